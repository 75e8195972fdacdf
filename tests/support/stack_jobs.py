"""Jobs of a chosen length, and ways to watch them."""

from benchmarks.planted import ENDLESS as ENDLESS
from benchmarks.planted import planted
from tests.support.stack import eventually

SMALL = planted(5, seed=0)


def submit(api, body, **query):
    return api.http.post("/v1/jobs", json=body, params=query).raise_for_status().json()


def look(api, job, **query):
    return api.http.get(f"/v1/jobs/{job['id']}", params=query).json()


def under_way(api, job, attempt=1):
    """The job, once its solver is at work on this attempt."""

    def working():
        now = look(api, job)
        assert not now.get("finished_at"), f"it has ended already: {now}"
        return now.get("progress") and now["attempts"] == attempt and now

    return eventually(working)


def ended(api, job):
    """The job, which must end within 30 s of the service being whole."""
    api.await_ready()
    now = look(api, job, wait=30)
    assert now.get("finished_at"), now
    return now


def runners(worker):
    """Of a `farkas worker` process."""
    return eventually(lambda: [r for consumer in worker.children() for r in consumer.children()])


def busy_runner(worker):
    def only_one_computing():
        found = [runner for runner in runners(worker) if runner.status() == "running"]
        return len(found) == 1 and found[0]

    return eventually(only_one_computing)


def outcomes(client):
    """How often any job has ended."""
    counters = client.hgetall("farkas:counters")
    return sum(int(count) for name, count in counters.items() if name.startswith(b"outcome:"))
