import pytest

from settings import Settings
from solver.model import Model
from solver.result import Result, Status
from store import Store, Submission
from store.tasks import Tasks
from tests.support.stack_redis import RedisServer


class Bench:
    """The API's store and one worker's, on an empty Valkey."""

    def __init__(self, server, **settings):
        self.redis = server.client
        self.settings = Settings(**{"redis_url": server.url, "workers": 1} | settings)
        self.store = Store(self.settings)
        self.tasks = Tasks(self.settings, "worker")

    def submit(self, owner="ann", *, columns=1, **arguments):
        return self.store.submit(Submission(Model.build([1.0] * columns)), owner, **arguments)

    def get(self, job):
        return self.store.get(job.id, job.owner)

    def start(self, job, token="token"):
        return self.tasks.claim(job.id, token).lease

    def finish(self, lease, objective=1.0):
        return self.tasks.finish(lease, Result(Status.OPTIMAL, objective=objective))

    def done(self, **arguments):
        job = self.submit(**arguments)
        self.finish(self.start(job))
        return self.get(job)


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    running = RedisServer(tmp_path_factory.mktemp("valkey"))
    yield running
    running.kill()


@pytest.fixture
def bench_with(server):
    server.client.config_set("maxmemory", 0)
    server.client.flushall()
    return lambda **settings: Bench(server, **settings)


@pytest.fixture
def bench(bench_with):
    return bench_with()
