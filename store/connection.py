"""Reaching Redis: the client, the scripts, and data too large for one command."""

import secrets
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple
from urllib.parse import unquote, urlsplit

import hiredis
import redis
from redis.backoff import ConstantBackoff
from redis.exceptions import NoScriptError, OutOfMemoryError, RedisError, ResponseError
from redis.retry import Retry
from redis.sentinel import Sentinel

from settings import Settings
from store.errors import FullError, UnavailableError
from store.records import Heads
from store.scripts import EVEN_IF_FULL, PREFIX, UNLESS_FULL

CHUNK_BYTES = 2**20
"""Stored data is a list of chunks, so that no command holds Redis up for long."""
CHUNKS_A_READ = 16
REPLY_SECONDS = 10.0
CONNECT_SECONDS = 2.0
MOST_CONNECTIONS = 10_000
SENTINEL_PORT = 26379


class SentinelAddress(NamedTuple):
    servers: list[tuple[str, int]]
    name: str
    db: int
    username: str | None
    password: str | None

    @classmethod
    def parse(cls, url: str) -> "SentinelAddress":
        location, name, *db = url.removeprefix("sentinel://").split("/")
        login, _, servers = location.rpartition("@")
        username, _, password = login.partition(":")
        parts = [urlsplit(f"//{server}") for server in servers.split(",")]
        return cls(
            [(part.hostname or "", part.port or SENTINEL_PORT) for part in parts],
            name,
            int(db[0]) if db else 0,
            unquote(username) or None,
            unquote(password) or None,
        )


def connect(settings: Settings) -> redis.Redis:
    """A client that repeats a command once after a broken connection, as every script allows."""
    url = settings.required_redis_url()
    options: dict[str, Any] = {
        "socket_timeout": REPLY_SECONDS,
        "socket_connect_timeout": CONNECT_SECONDS,
        "max_connections": MOST_CONNECTIONS,
        "retry": Retry(ConstantBackoff(0.05), 1, (redis.ConnectionError,)),
        "protocol": 2,
    }
    if not url.startswith("sentinel://"):
        return redis.Redis.from_url(url, **options)
    address = SentinelAddress.parse(url)
    sentinel: Any = Sentinel(address.servers, sentinel_kwargs=sentinel_options(settings))
    client: redis.Redis = sentinel.master_for(
        address.name, db=address.db, username=address.username, password=address.password, **options
    )
    return client


def sentinel_options(settings: Settings) -> dict[str, Any]:
    return {"password": settings.sentinel_password, "socket_timeout": CONNECT_SECONDS}


@contextmanager
def reaching_redis() -> Iterator[None]:
    try:
        yield
    except OutOfMemoryError as error:
        raise FullError from error
    except RedisError as error:
        raise UnavailableError("The job store cannot be reached. Try again shortly.") from error


class Connection:
    def __init__(self, settings: Settings) -> None:
        self.client = connect(settings)
        self._idle: deque[Any] = deque()
        self._policy = (
            round(settings.lease_seconds * 1000),
            round(settings.retention_seconds * 1000),
            settings.max_attempts,
            settings.max_queued_jobs,
        )

    def run(self, script: str, *arguments: str | bytes | float, even_if_full: bool = True) -> Any:
        program = EVEN_IF_FULL if even_if_full else UNLESS_FULL
        with reaching_redis():
            try:
                return self._send("EVALSHA", program.digest, 0, script, *self._policy, *arguments)
            except NoScriptError:
                return self._send("EVAL", program.source, 0, script, *self._policy, *arguments)

    def _send(self, *command: Any) -> Any:
        """As `execute_command`, whose pool and bookkeeping cost more than a script does."""
        message = [hiredis.pack_command(command)]
        try:
            channel = self._idle.pop()
        except IndexError:
            channel = self.client.connection_pool.get_connection()

        def exchange() -> Any:
            if not channel.is_connected:
                channel.connect()
            # Either call closes the channel if it is cut short, so no reply is ever left over.
            channel.send_packed_command(message)
            return channel.read_response()

        try:
            return channel.retry.call_with_retry(exchange, lambda _: channel.disconnect())
        finally:
            self._idle.append(channel)

    def hazards(self) -> list[str]:
        """How the server's own configuration can lose jobs, as far as it will tell."""
        with reaching_redis():
            try:
                facts: Any = self.client.info("memory", "persistence")
            except ResponseError:
                return []
        found = []
        if facts.get("aof_enabled") == 0:
            found.append("Redis loses jobs when it is killed: set appendonly yes")
        if facts.get("maxmemory_policy", "").startswith("allkeys"):
            found.append("Redis drops jobs when it is full: set maxmemory-policy noeviction")
        return found

    @contextmanager
    def staged(self, data: bytes, *, even_if_full: bool) -> Iterator[tuple[str, int, bytes]]:
        """The three script arguments that stand for `data`.

        All chunks but the last are sent ahead, to a key that expires unless a script adopts it.
        """
        ahead = max(len(data) - 1, 0) // CHUNK_BYTES
        upload = f"{PREFIX}upload:{secrets.token_hex(16)}" if ahead else ""
        try:
            for index in range(ahead):
                chunk = data[index * CHUNK_BYTES : (index + 1) * CHUNK_BYTES]
                self.run("stage", upload, index, chunk, even_if_full=even_if_full)
            yield upload, ahead, data[ahead * CHUNK_BYTES :]
        finally:
            if ahead:
                with suppress(RedisError):
                    self.client.unlink(upload)

    def complete(self, task_id: str, parts: Sequence[str], heads: Heads) -> list[bytearray] | None:
        """Fetch what follows the heads that a script has returned. None if the data is gone."""
        contents = []
        for part, (length, head) in zip(parts, heads, strict=True):
            if length == 0:
                return None
            data = bytearray(head)
            for first in range(1, length, CHUNKS_A_READ):
                with reaching_redis():
                    chunks: Any = self.client.lrange(
                        f"{PREFIX}task:{task_id}:{part}", first, first + CHUNKS_A_READ - 1
                    )
                if not chunks:
                    return None
                data += b"".join(chunks)
            contents.append(data)
        return contents


def as_record(reply: Sequence[bytes]) -> dict[str, str]:
    texts = map(bytes.decode, reply)
    return dict(zip(texts, texts, strict=True))
