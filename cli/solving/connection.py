"""Requests to a service, each safe to repeat, with its errors turned into the command's."""

import ipaddress
import json
import time
import uuid
from collections.abc import Mapping
from http import HTTPStatus
from http.client import HTTPException
from typing import Any, NamedTuple
from urllib.error import HTTPError
from urllib.parse import urlencode, urlsplit
from urllib.request import HTTPRedirectHandler, ProxyHandler, Request, build_opener

import click

from cli.exits import RefusedError, ServiceError, UnfitQuestionError

TRIES = 8
TIMEOUT = 120
LONGEST_PAUSE = 10

_PASSING = {429, 502, 503, 504}
_REFUSALS = {400: RefusedError, 409: UnfitQuestionError, 413: RefusedError, 422: RefusedError}


class Reply(NamedTuple):
    status: int
    body: bytes


class _NoRedirects(HTTPRedirectHandler):
    """Following one would hand the key to another host, and turn a POST into a GET."""

    def redirect_request(self, *_: Any, **__: Any) -> None:
        return None


class Connection:
    def __init__(self, url: str, key: str | None) -> None:
        self.url = (url if "://" in url else f"http://{url}").rstrip("/")
        direct = [ProxyHandler({})] if _is_loopback(_host_of(self.url)) else []
        self._opener = build_opener(_NoRedirects(), *direct)
        key = (key or "").strip()
        if not (key.isascii() and key.isprintable()):
            raise click.UsageError("FARKAS_API_KEY holds a character that no key has.")
        self._headers = {"Authorization": f"Bearer {key}"} if key else {}
        self._reached = False

    def request(
        self, path: str, query: Mapping[str, Any], body: bytes | None = None, tries: int = TRIES
    ) -> Reply:
        """A GET, or with a body a POST. A service that was never reached is not waited for."""
        request = Request(f"{self.url}{path}?{_encoded(query)}", body, self._headers)
        if body is not None:
            request.add_header("Content-Type", "application/octet-stream")
            request.add_header("Idempotency-Key", uuid.uuid4().hex)
        for attempt in range(1, tries + 1):
            pause = 2.0**attempt / 8
            try:
                with self._opener.open(request, timeout=TIMEOUT) as response:
                    self._reached = True
                    return Reply(response.status, response.read())
            except HTTPError as error:
                failure = self._explained(error)
                if error.code not in _PASSING:
                    break
                asked = error.headers.get("Retry-After", "")
                pause = float(asked) if asked.isdecimal() else pause
            except (OSError, HTTPException) as error:
                cause = getattr(error, "reason", error)
                failure = ServiceError(f"{self.url} does not answer: {cause}. Is it running?")
                # urllib wraps a failure to connect or to send, but not a reply that breaks off.
                if not (self._reached or isinstance(error, ConnectionError)):
                    break
            if attempt < tries:
                time.sleep(min(pause, LONGEST_PAUSE))
        raise failure

    def _explained(self, error: HTTPError) -> RefusedError:
        try:
            problem = json.loads(error.read())
            lines = [_placed(fault) for fault in problem.get("errors", ())] or [problem["detail"]]
        except (ValueError, LookupError, AttributeError, OSError, HTTPException):
            moved = error.headers.get("Location")
            advice = f"It points to {moved}." if moved else "Is it a Farkas service?"
            return ServiceError(f"{self.url} answers {error.code} {error.reason}. {advice}")
        if error.code == HTTPStatus.UNAUTHORIZED:
            lines = ["The service wants a valid key. Put it in FARKAS_API_KEY."]
        return _REFUSALS.get(error.code, ServiceError)("\n".join(lines))


def _host_of(url: str) -> str:
    try:
        parts = urlsplit(url)
        plain = url.isascii() and not (parts.username or parts.query or parts.port == 0)
        if parts.scheme in ("http", "https") and parts.hostname and plain:
            return parts.hostname
    except ValueError:
        pass
    raise click.UsageError("--url takes an address such as http://127.0.0.1:8000.")


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _encoded(query: Mapping[str, Any]) -> str:
    given = {
        name: str(value).lower() if isinstance(value, bool) else value
        for name, value in query.items()
        if value is not None
    }
    return urlencode(given, doseq=True, errors="replace")


def _placed(fault: Mapping[str, Any]) -> str:
    place = fault.get("pointer") or fault.get("parameter")
    if fault.get("line"):
        place = f"line {fault['line']}"
    return f"{place}: {fault['message']}" if place else str(fault["message"])
