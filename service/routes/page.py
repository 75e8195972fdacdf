"""The web page: static files that use the public API like any other client."""

import mimetypes
from pathlib import Path

from flask import Blueprint, Response

# The page loads only its own files, and the browser refuses to read any string as markup.
CONTENT_SECURITY_POLICY = "; ".join(
    [
        "default-src 'none'",
        "script-src 'self'",
        "style-src 'self'",
        "img-src 'self'",
        "connect-src 'self'",
        "base-uri 'none'",
        "form-action 'none'",
        "frame-ancestors 'none'",
        "require-trusted-types-for 'script'",
        "trusted-types 'none'",
    ]
)

# Browsers run a module only under this type, and a system's own table may give another.
mimetypes.add_type("text/javascript", ".js")

blueprint = Blueprint(
    "page", __name__, static_folder=Path(__file__).parents[1] / "static", static_url_path="/static"
)


@blueprint.get("/")
def index() -> Response:
    return blueprint.send_static_file("index.html")


@blueprint.after_request
def protect(response: Response) -> Response:
    response.headers["Content-Security-Policy"] = CONTENT_SECURITY_POLICY
    response.headers["X-Content-Type-Options"] = "nosniff"
    response.headers["Referrer-Policy"] = "no-referrer"
    return response
