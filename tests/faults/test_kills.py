"""`farkas up` with one of its parts killed while a job is being solved."""

import signal

import httpx
import pytest

from store.scripts import QUEUE
from tests.support.stack import alive, eventually
from tests.support.stack_jobs import (
    ENDLESS,
    SMALL,
    busy_runner,
    ended,
    look,
    outcomes,
    submit,
    under_way,
)


@pytest.fixture(scope="module")
def up(start_module_stack):
    return start_module_stack(workers=1, lease_seconds=2, max_attempts=3)


@pytest.mark.parametrize(
    ("find_victim", "attempts"),
    [
        pytest.param(lambda up: busy_runner(up.child("worker")), 2, id="runner"),
        pytest.param(lambda up: up.child("worker").children()[0], 2, id="consumer"),
        pytest.param(lambda up: up.child("worker"), 2, id="worker"),
        pytest.param(lambda up: up.child("api").children()[0], 1, id="api process"),
        pytest.param(lambda up: up.child("api"), 1, id="api"),
        pytest.param(lambda up: up.child("valkey"), 1, id="valkey"),
    ],
)
def test_a_job_ends_once_with_the_right_answer_whatever_is_killed(up, slow, find_victim, attempts):
    before = outcomes(up.redis)
    job = under_way(up, submit(up, slow.body))
    victim = find_victim(up)
    family = [victim, *victim.children(recursive=True)]
    victim.kill()
    eventually(lambda: not any(map(alive, family)))
    job = ended(up, job)
    assert slow.solved_by(job)
    assert job["attempts"] == attempts
    assert outcomes(up.redis) == before + 1
    assert SMALL.solved_by(ended(up, submit(up, SMALL.body)))


def test_a_job_whose_message_dies_with_the_consumer_is_sent_again(up):
    up.await_ready()
    consumer = up.child("worker").children()[0]
    consumer.suspend()
    job = submit(up, SMALL.body)
    up.redis.delete(QUEUE)
    consumer.kill()
    assert SMALL.solved_by(ended(up, job))


def test_a_consumer_that_hangs_is_replaced(up):
    up.await_ready()
    up.child("worker").children()[0].suspend()
    assert SMALL.solved_by(ended(up, submit(up, SMALL.body)))


def test_an_api_killed_between_storing_and_replying_loses_and_doubles_nothing(up, slow):
    request = {"json": slow.body | {"name": "once"}, "headers": {"Idempotency-Key": "once"}}
    with pytest.raises(httpx.ReadTimeout):
        up.http.post("/v1/jobs?wait=60", timeout=httpx.Timeout(10, read=0.3), **request)

    def made():
        return [job for job in up.http.get("/v1/jobs").json()["jobs"] if job["name"] == "once"]

    (stored,) = eventually(made)
    up.child("api").children()[0].kill()
    assert slow.solved_by(ended(up, stored))
    assert up.http.post("/v1/jobs", **request).json()["id"] == stored["id"]
    assert len(made()) == 1


def test_a_job_that_keeps_killing_its_process_fails_and_harms_no_other(up):
    job, others = submit(up, ENDLESS), []
    for attempt in (1, 2, 3):
        under_way(up, job, attempt)
        busy_runner(up.child("worker")).send_signal(signal.SIGSEGV)
        others.append(ended(up, submit(up, SMALL.body)))
    job = ended(up, job)
    assert job["state"] == "failed"
    assert "The process that ran it died. It was tried 3 times." in str(job["error"])
    assert all(SMALL.solved_by(other) and other["attempts"] == 1 for other in others)


def test_a_frozen_runner_loses_its_job_to_another(up, slow):
    job = under_way(up, submit(up, slow.body))
    frozen = busy_runner(up.child("worker"))
    frozen.suspend()
    job = ended(up, job)
    frozen.resume()
    assert slow.solved_by(job)
    assert job["attempts"] == 2


def test_nothing_outlives_a_killed_launcher_and_a_restart_has_every_job(up, slow):
    done = ended(up, submit(up, SMALL.body))
    running = under_way(up, submit(up, slow.body))
    queued = submit(up, slow.body)
    family = up.family()
    up.process.kill()
    eventually(lambda: not any(map(alive, family)))
    up.process.wait()
    up.start()
    assert slow.solved_by(ended(up, running))
    assert slow.solved_by(ended(up, queued))
    assert look(up, done) == done
