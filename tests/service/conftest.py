"""The application in this process, on a real Valkey. No worker runs, so jobs stay queued."""

import httpx
import pytest

from service.app import create_app
from settings import Settings
from tests.support.stack_redis import RedisServer


@pytest.fixture(scope="package")
def valkey(tmp_path_factory):
    server = RedisServer(tmp_path_factory.mktemp("valkey"))
    yield server
    server.kill()


@pytest.fixture
def connect(valkey):
    """`connect(max_rows=5)` is a client of an application with those settings, and no jobs."""
    valkey.client.flushall()

    def client(**settings):
        app = create_app(Settings(**{"redis_url": valkey.url} | settings))
        return httpx.Client(transport=httpx.WSGITransport(app), base_url="http://127.0.0.1:8000")

    return client


@pytest.fixture
def api(connect):
    return connect()
