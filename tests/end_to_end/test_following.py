"""Waiting for a job, watching it and stopping it."""

import asyncio
import json
import resource

import pytest

from benchmarks.loopback import Connection
from tests.support.json_models import FURNITURE
from tests.support.replies import accepted, solved
from tests.support.stack_jobs import ENDLESS


@pytest.fixture
def endless(http):
    """The links of a job that does not end by itself."""
    links = accepted(http.post("/v1/jobs", json=ENDLESS))["links"]
    yield links
    http.delete(links["self"])


def events_of(http, link):
    with http.stream("GET", link) as reply:
        assert reply.headers["Content-Type"] == "text/event-stream"
        for line in reply.iter_lines():
            if line.startswith("event: "):
                name = line.removeprefix("event: ")
            elif line.startswith("data: "):
                yield name, json.loads(line.removeprefix("data: "))


def test_events_show_progress_until_the_job_is_cancelled(http, endless):
    events = events_of(http, endless["events"])
    assert next(events)[0] == "state"
    first, second = (next(job for name, job in events if name == "progress") for _ in range(2))
    assert first["progress"]["iterations"] <= second["progress"]["iterations"]
    assert http.post(endless["cancel"]).json()["state"] == "cancelled"
    name, job = list(events)[-1]
    assert (name, job["state"]) == ("state", "cancelled")


def test_events_end_with_a_problem_when_the_job_is_deleted(http, endless):
    events = events_of(http, endless["events"])
    next(events)
    http.delete(endless["self"])
    name, problem = list(events)[-1]
    assert (name, problem["status"]) == ("problem", 404)


def test_an_ended_job_has_one_event(http):
    [(name, job)] = events_of(http, solved(http, FURNITURE)["links"]["self"] + "/events")
    assert (name, job["state"], job["result"]["objective"]) == ("state", "done", 9600)


def test_a_thousand_clients_wait_on_one_subscription_while_others_are_served(stack, endless):
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, min(4096, hard)), hard))

    async def crowd():
        clients = [await Connection.to(stack.settings["port"]) for _ in range(1000)]
        waits = [
            asyncio.create_task(c.request("GET", endless["self"] + "?wait=60")) for c in clients
        ]
        assert (await asyncio.to_thread(solved, stack.http, FURNITURE))["result"][
            "objective"
        ] == 9600
        assert stack.redis.pubsub_numsub("farkas:endings")[0][1] == 1
        assert not any(wait.done() for wait in waits)
        stack.http.post(endless["cancel"])
        replies = await asyncio.gather(*waits)
        for client in clients:
            client.close()
        return {reply.json()["state"] for reply in replies}

    assert asyncio.run(crowd()) == {"cancelled"}
