import time

import pytest
from scipy import sparse

from benchmarks.planted import planted
from solver.model import Model
from solver.solve import solve
from tests.support.stack import FARKAS, Api, Program
from tests.support.stack_redis import RedisServer

SLOW_CPU_SECONDS = 0.8


@pytest.fixture(scope="session")
def slow():
    """A model with a known optimum that takes long enough, here, to be caught in mid-solve."""
    rows = 400
    while True:
        candidate = planted(rows, seed=1)
        entries, sides = candidate.body["A_eq"], candidate.body["b_eq"]
        matrix = sparse.coo_array(
            (entries["data"], (entries["row"], entries["col"])), entries["shape"]
        )
        started = time.thread_time()
        solve(Model.build(candidate.body["c"], matrix, sides, sides))
        if time.thread_time() - started > SLOW_CPU_SECONDS:
            return candidate
        rows += rows // 4


class Cluster:
    """Separately started processes, each with a log of its own."""

    def __init__(self, folder):
        self.folder = folder
        self.programs = []
        self.settings = {"lease_seconds": 2}

    def add(self, make, *arguments, **options):
        self.programs.append(make(self.folder / str(len(self.programs)), *arguments, **options))
        return self.programs[-1]

    def redis(self, *flags, **options):
        server = self.add(RedisServer, *flags, **options)
        self.settings.setdefault("redis_url", server.url)
        return server

    def api(self, **settings):
        return self.add(Api, **self.settings | settings)

    def worker(self, **settings):
        settings = {"workers": 1} | self.settings | settings
        return self.add(lambda log: Program([*FARKAS, "worker"], log, **settings))


@pytest.fixture
def cluster(tmp_path):
    running = Cluster(tmp_path)
    yield running
    for program in reversed(running.programs):
        program.kill()
