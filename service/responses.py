"""Making a response."""

from collections.abc import Mapping

from flask import Response

from schemas.encoding import encode

POLL_SOON = {"Retry-After": "1"}


def json_response(
    value: object, status: int = 200, headers: Mapping[str, str] | None = None
) -> Response:
    """`value` may also be JSON that is already encoded."""
    body = value if isinstance(value, bytes) else encode(value)
    return Response(body, status, headers, content_type="application/json")
