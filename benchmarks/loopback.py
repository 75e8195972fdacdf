"""An HTTP client that costs far less than the server it times, since they share the cores."""

import asyncio
import os
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple, Self

import orjson

START_SECONDS = 60


class Reply(NamedTuple):
    status: int
    body: bytes
    seconds: float

    def json(self) -> Any:
        return orjson.loads(self.body)


class Connection:
    def __init__(self, channel: socket.socket) -> None:
        self._channel = channel
        self._loop = asyncio.get_running_loop()

    @classmethod
    async def to(cls, port: int) -> Self:
        channel = socket.socket()
        channel.setblocking(False)
        channel.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        await asyncio.get_running_loop().sock_connect(channel, ("127.0.0.1", port))
        return cls(channel)

    async def request(self, method: str, path: str, body: bytes = b"") -> Reply:
        head = f"{method} {path} HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Length: {len(body)}\r\n\r\n"
        message = head.encode() + body
        started = time.perf_counter()
        await self._loop.sock_sendall(self._channel, message)
        received = b""
        while b"\r\n\r\n" not in received:
            received += await self._receive()
        headers, _, content = received.partition(b"\r\n\r\n")
        length = headers.lower().partition(b"content-length:")[2].partition(b"\r")[0]
        while len(content) < int(length or 0):
            content += await self._receive()
        return Reply(int(headers[9:12]), content, time.perf_counter() - started)

    def close(self) -> None:
        self._channel.close()

    async def _receive(self) -> bytes:
        if not (data := await self._loop.sock_recv(self._channel, 2**16)):
            raise ConnectionError("the server closed the connection")
        return data


async def connect_when_ready(port: int, path: str) -> Connection:
    async with asyncio.timeout(START_SECONDS):
        while True:
            with suppress(ConnectionError):
                connection = await Connection.to(port)
                if (await connection.request("GET", path)).status == 200:
                    return connection
                connection.close()
            await asyncio.sleep(0.1)


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port: int = probe.getsockname()[1]
    return port


@contextmanager
def running(module: str, role: str, **settings: object) -> Iterator[None]:
    """A process with these FARKAS_* settings and no others. It logs as usual, to nowhere."""
    environment = {name: text for name, text in os.environ.items() if "FARKAS_" not in name}
    environment |= {f"FARKAS_{name.upper()}": str(value) for name, value in settings.items()}
    process = subprocess.Popen(
        [sys.executable, "-m", module, role],
        env=environment,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    try:
        yield
    finally:
        process.terminate()
        process.wait()
