"""Who may call.

With keys, a key is the whole defence: a browser never adds one by itself. With none, a foreign
page could reach this service through its visitor's browser, directly (`Origin` shows that) or by
pointing its own name at this machine (`Host` shows that).
"""

import hashlib
import hmac
import ipaddress
from functools import lru_cache

from flask import Flask, Response, g, request

from schemas.errors import describe
from service.errors import ProblemError
from settings import Settings
from store import owner_of

PREFLIGHT_HEADERS = {
    "Access-Control-Allow-Methods": "GET, POST, DELETE",
    "Access-Control-Allow-Headers": "Authorization, Content-Type, Idempotency-Key",
    "Access-Control-Max-Age": "600",
}


class Gate:
    def __init__(self, settings: Settings) -> None:
        self._owners = {_digest(key): owner_of(key) for key in settings.api_keys}
        self._hosts = {name.lower() for name in (settings.host, *settings.allowed_hosts)}
        self._checks_host = bool(settings.allowed_hosts) or not settings.api_keys
        self._origins = set(settings.allowed_origins)

    def register(self, app: Flask) -> None:
        app.before_request(self._admit)
        app.after_request(self._add_headers)

    def _admit(self) -> Response | None:
        host, origin = request.environ.get("HTTP_HOST", "").lower(), _origin()
        if self._checks_host:
            self._check_host(host)
        if origin in self._origins:
            if request.method == "OPTIONS":
                return Response(status=204, headers=PREFLIGHT_HEADERS)
        elif origin and not self._owners and origin.partition("://")[2] != host:
            raise ProblemError(
                403,
                f"A page from {describe(origin)} may not use this service. "
                "To allow it, add it to FARKAS_ALLOWED_ORIGINS.",
            )
        if _is_api(request.path):
            g.owner = self._identify() if self._owners else owner_of(None)
        return None

    def _check_host(self, host: str) -> None:
        name = host[1:].partition("]")[0] if host.startswith("[") else host.partition(":")[0]
        if name not in self._hosts and not _cannot_be_rebound(name):
            raise ProblemError(
                403,
                f"This service does not answer to the name {describe(name)}. "
                "To allow it, add it to FARKAS_ALLOWED_HOSTS.",
            )

    def _identify(self) -> str:
        scheme, _, key = request.environ.get("HTTP_AUTHORIZATION", "").partition(" ")
        if scheme.lower() != "bearer":
            raise _unauthorised("Send your API key in the header Authorization: Bearer KEY.")
        # Digests have one length, and every one is compared, so the time tells nothing.
        given = _digest(key.strip())
        found = [
            owner for known, owner in self._owners.items() if hmac.compare_digest(given, known)
        ]
        if not found:
            raise _unauthorised("This API key is not known here. Ask the operator for one.")
        return found[0]

    def _add_headers(self, response: Response) -> Response:
        headers = response.headers
        headers["X-Content-Type-Options"] = "nosniff"
        if _is_api(request.path):
            headers["Cache-Control"] = "no-store"
        if self._origins:
            response.vary.add("Origin")
            if (origin := _origin()) in self._origins:
                headers["Access-Control-Allow-Origin"] = origin
                headers["Access-Control-Expose-Headers"] = "Location, Retry-After, Farkas-Renamed"
        return response


def _origin() -> str:
    return str(request.environ.get("HTTP_ORIGIN", "")).lower()


def _is_api(path: str) -> bool:
    return path.startswith("/v1/") or path == "/v1"


@lru_cache(maxsize=64)
def _cannot_be_rebound(name: str) -> bool:
    """No stranger's DNS decides where an address, or localhost, leads. Browsers always name one."""
    try:
        ipaddress.ip_address(name)
    except ValueError:
        return name in ("", "localhost") or name.endswith(".localhost")
    return True


def _digest(key: str) -> bytes:
    return hashlib.sha256(key.encode()).digest()


def _unauthorised(detail: str) -> ProblemError:
    return ProblemError(401, detail, headers={"WWW-Authenticate": "Bearer"})
