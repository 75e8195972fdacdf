"""Time the service over loopback, each figure beside its peer in the same run.

    python -m benchmarks.service [small] [upload] [health]

small   a two-variable model, against an empty task through gunicorn, Redis and Celery
upload  a JSON model of a million nonzeros from POST to 202, against orjson's parse of it
health  /healthz with 1,000 clients waiting and during a large upload, against an idle server
"""

import argparse
import asyncio
import resource
import statistics
import tempfile
import time
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import orjson

from benchmarks.loopback import Connection, Reply, connect_when_ready, free_port, running
from benchmarks.measuring import best_time, print_heading, print_row

FURNITURE = (Path(__file__).parents[1] / "examples/furniture.json").read_bytes()
ROUNDS = 5
CLIENTS = 16
WAITERS = 1000
ENTRIES_A_ROW = 50
NUMBERS: dict[str, Callable[[Any], Any]] = {
    "whole numbers": lambda values: np.ceil(9 * values).astype(int),
    "4 decimals": lambda values: np.round(1 + values, 4),
    "17 digits": lambda values: values,
}


class Stack:
    def __init__(self, folder: str) -> None:
        self.port, self._folder = free_port(), folder

    def redis_url(self, database: int) -> str:
        return f"unix://{self._folder}/valkey.sock?db={database}"


@contextmanager
def farkas() -> Iterator[Stack]:
    with tempfile.TemporaryDirectory() as folder:
        stack = Stack(folder)
        with running("cli", "up", port=stack.port, data=folder):
            yield stack


def expect(reply: Reply, status: int) -> Reply:
    if reply.status != status:
        raise SystemExit(f"HTTP {reply.status}, not {status}: {reply.body[:300]!r}")
    return reply


def report(what: str, ours: float, peer: float, unit: str, target: str) -> None:
    print_row([what, f"{ours:,.1f} {unit}", f"{peer:,.1f} {unit}", f"{ours / peer:.2f}", target])


async def small(stack: Stack, arguments: argparse.Namespace) -> None:
    port = free_port()
    peer = {"redis_url": stack.redis_url(1), "port": port}
    with (
        running("benchmarks.empty_task", "api", **peer),
        running("benchmarks.empty_task", "worker", **peer),
    ):
        (await connect_when_ready(port, "/")).close()
        targets = [(stack.port, "/v1/jobs?wait=30"), (port, "/")]
        medians: list[list[float]] = [[], []]
        rates: list[list[float]] = [[], []]
        for _ in range(ROUNDS):
            for side, target in enumerate(targets):
                started = time.perf_counter()
                clients = (post_in_turn(*target, arguments.jobs // CLIENTS) for _ in range(CLIENTS))
                ended = sum(map(len, await asyncio.gather(*clients)))
                rates[side].append(ended / (time.perf_counter() - started))
                medians[side].append(1000 * statistics.median(await post_in_turn(*target, 100)))
    ours, theirs = map(statistics.median, medians)
    report("a small job, POST to the answer", ours, theirs, "ms", "at most 2")
    ours, theirs = map(statistics.median, rates)
    report(f"small jobs from {CLIENTS} clients", ours, theirs, "/s", "at least 0.5")


async def post_in_turn(port: int, path: str, count: int) -> list[float]:
    connection = await Connection.to(port)
    replies = [expect(await connection.request("POST", path, FURNITURE), 200) for _ in range(count)]
    connection.close()
    if any(reply.json()["state"] != "done" for reply in replies):
        raise SystemExit("a job did not end as done")
    return [reply.seconds for reply in replies]


def large_model(nonzeros: int, named: bool, numbers: Callable[[Any], Any]) -> bytes:
    random = np.random.default_rng(0)
    rows, band = nonzeros // ENTRIES_A_ROW, nonzeros // ENTRIES_A_ROW // 10
    # One entry in each band of columns, so that no two share a place.
    columns = random.integers(band, size=(rows, ENTRIES_A_ROW)) + band * np.arange(ENTRIES_A_ROW)
    data, rhs = numbers(random.random(columns.shape)), numbers(random.random(rows))
    cost = numbers(random.random(band * ENTRIES_A_ROW))
    if not named:
        row = np.arange(rows).repeat(ENTRIES_A_ROW)
        matrix = {
            "shape": [rows, len(cost)],
            "row": row,
            "col": columns.ravel(),
            "data": data.ravel(),
        }
        return orjson.dumps(
            {"c": cost, "A_ub": matrix, "b_ub": rhs}, option=orjson.OPT_SERIALIZE_NUMPY
        )
    names = np.array([f"flow_{column}" for column in range(len(cost))], dtype=object)
    constraints = [
        {
            "name": f"limit_{row}",
            "terms": dict(zip(names[columns[row]], data[row].tolist(), strict=True)),
            "op": "<=",
            "rhs": rhs.item(row),
        }
        for row in range(rows)
    ]
    objective = dict(zip(names, cost.tolist(), strict=True))
    return orjson.dumps({"objective": objective, "constraints": constraints})


async def post_and_delete(connection: Connection, body: bytes) -> float:
    reply = expect(await connection.request("POST", "/v1/jobs", body), 202)
    expect(await connection.request("DELETE", reply.json()["links"]["self"]), 204)
    return reply.seconds


async def upload(stack: Stack, arguments: argparse.Namespace) -> None:
    connection = await Connection.to(stack.port)
    for spelling in ("matrix", "named"):
        for style, numbers in NUMBERS.items():
            body = large_model(arguments.nonzeros, spelling == "named", numbers)
            ours, theirs = [], []
            for _ in range(ROUNDS):
                ours.append(await post_and_delete(connection, body))
                await asyncio.sleep(0.3)  # until the worker has let go of it
                theirs.append(parse_time(body))
            what = f"{spelling} JSON, {style}, {len(body) / 1e6:.0f} MB, POST to 202"
            report(
                what,
                1000 * statistics.median(ours),
                1000 * statistics.median(theirs),
                "ms",
                "at most 3",
            )


def parse_time(body: bytes) -> float:
    return best_time(lambda: lambda: orjson.loads(body)).seconds


async def health(stack: Stack, arguments: argparse.Namespace) -> None:
    """One API process, so that it bears the whole load, and no worker, so that jobs wait."""
    port = free_port()
    body = large_model(10 * arguments.nonzeros, True, NUMBERS["4 decimals"])
    with running("cli", "api", redis_url=stack.redis_url(2), port=port, api_processes=1):
        probe, other = await connect_when_ready(port, "/healthz"), await Connection.to(port)
        idle = await probe_during(probe, asyncio.sleep(3))
        links = expect(await other.request("POST", "/v1/jobs", FURNITURE), 202).json()["links"]
        waiters = [await Connection.to(port) for _ in range(WAITERS)]
        waiting = asyncio.gather(*(w.request("GET", links["self"] + "?wait=60") for w in waiters))
        await asyncio.sleep(3)
        crowded = await probe_during(probe, asyncio.sleep(6))
        await other.request("POST", links["cancel"])
        if any(reply.json()["state"] != "cancelled" for reply in await waiting):
            raise SystemExit("a waiter did not see the job end")
        loaded = await probe_during(probe, post_and_delete(other, body))
    for what, times in (
        (f"{WAITERS:,} waiters", crowded),
        (f"a {len(body) / 1e6:.0f} MB upload", loaded),
    ):
        for name, figure in ("median", statistics.median), ("worst", max):
            report(f"/healthz under {what}, {name}", figure(times), figure(idle), "ms", "")


async def probe_during(probe: Connection, load: Awaitable[object]) -> list[float]:
    """The milliseconds that each health check took."""
    task, times = asyncio.ensure_future(load), []
    while not task.done():
        times.append(1000 * expect(await probe.request("GET", "/healthz"), 200).seconds)
        await asyncio.sleep(0.01)
    await task
    return times


PARTS = {part.__name__: part for part in (small, upload, health)}


async def run(arguments: argparse.Namespace) -> None:
    with farkas() as stack:
        (await connect_when_ready(stack.port, "/readyz")).close()
        print_heading(["what", "Farkas", "peer", "ratio", "target"])
        for name in arguments.parts or PARTS:
            await PARTS[name](stack, arguments)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("parts", nargs="*", help="all of them by default")
    parser.add_argument("--jobs", type=int, default=800, help="in each round of `small`")
    parser.add_argument(
        "--nonzeros", type=int, default=1_000_000, help="`health` sends ten times as many"
    )
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"there is no part {unknown.pop()}; choose from {', '.join(PARTS)}")
    most_files = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(4 * WAITERS, most_files), most_files))
    asyncio.run(run(arguments))


if __name__ == "__main__":
    main()
