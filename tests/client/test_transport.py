"""The client behind a proxy that misbehaves as told, in front of the real service."""

import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

import pytest

from farkas_client import Client, InvalidRequestError, ServiceError, UnreachableError
from tests.support.documents import FURNITURE

LOST_REPLY = "lost reply"


class Relay(BaseHTTPRequestHandler):
    def do_POST(self):
        mishap = self.server.mishaps.pop(0) if self.server.mishaps else None
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        if isinstance(mishap, int):
            self.reply(mishap, b"<h1>Not now</h1>", {"Retry-After": "7"})
            return
        headers = {name: value for name, value in self.headers.items() if name != "Host"}
        answer = self.server.http.request(self.command, self.path, content=body, headers=headers)
        self.server.answers.append(answer.json())
        if mishap != LOST_REPLY:
            self.reply(answer.status_code, answer.content, {})

    do_GET = do_POST

    def reply(self, status, body, headers):
        self.send_response_only(status)
        for name, value in {**headers, "Content-Length": len(body)}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)


@pytest.fixture
def proxy(http):
    with ThreadingHTTPServer(("127.0.0.1", 0), Relay) as server:
        server.http, server.mishaps, server.answers = http, [], []
        server.client = Client(f"http://127.0.0.1:{server.server_port}", retries=3)
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


@pytest.fixture(autouse=True)
def pauses(monkeypatch):
    taken = []
    for module in ("transport", "job"):
        clock = SimpleNamespace(sleep=taken.append, monotonic=lambda: 0)
        monkeypatch.setattr(f"farkas_client.{module}.time", clock)
    return taken


def test_a_lost_reply_makes_no_second_job(proxy):
    proxy.mishaps += [LOST_REPLY, LOST_REPLY]
    job = proxy.client.submit(FURNITURE)
    assert [answer["id"] for answer in proxy.answers] == [job.id] * 3


@pytest.mark.parametrize("status", [429, 502, 503, 504])
def test_a_postponed_request_waits_as_long_as_it_is_told(proxy, pauses, status):
    proxy.mishaps.append(status)
    assert proxy.client.solve(FURNITURE).result.status == "optimal"
    assert len(pauses) == 1
    assert 7 <= pauses[0] < 8


def test_a_question_is_asked_again_until_it_is_answered(proxy, pauses):
    job = proxy.client.solve(FURNITURE)
    proxy.mishaps += [202] * 5
    assert job.sensitivity()["objective"] == pytest.approx(9600)
    assert pauses == [7] * 5


def test_retries_come_to_an_end(proxy):
    proxy.mishaps += [503] * 5
    with pytest.raises(ServiceError, match="Service Unavailable"):
        proxy.client.submit(FURNITURE)
    assert proxy.mishaps == [503]


def test_a_refused_model_is_not_sent_again(proxy):
    with pytest.raises(InvalidRequestError):
        proxy.client.submit({"objective": 1})
    assert len(proxy.answers) == 1


def test_a_silent_address_is_named_after_growing_pauses(pauses):
    with socket.socket() as bound_but_deaf:
        bound_but_deaf.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{bound_but_deaf.getsockname()[1]}"
        with pytest.raises(UnreachableError, match=url):
            Client(url, retries=3).submit(FURNITURE)
    assert len(pauses) == 3
    assert pauses == sorted(pauses)


def test_a_url_needs_its_scheme():
    with pytest.raises(ValueError, match="must start with http"):
        Client("farkas.example")
