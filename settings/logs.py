"""One line an event on standard error, as JSON or as text, and never with a secret in it."""

import json
import logging
import sys
from datetime import UTC, datetime

from settings.table import Settings

BUILT_IN = {*vars(logging.makeLogRecord({})), "message", "asctime", "data"}
LIBRARIES = ("celery", "kombu", "gunicorn.error", "redis")


class Formatter(logging.Formatter):
    """Whatever a call passes as `extra` becomes a field."""

    def __init__(self, role: str, secrets: tuple[str, ...], *, as_json: bool) -> None:
        super().__init__()
        self._role = role
        self._secrets = sorted(secrets, key=len, reverse=True)
        self._as_json = as_json

    def format(self, record: logging.LogRecord) -> str:
        moment = datetime.fromtimestamp(record.created, UTC)
        level, message = record.levelname.lower(), self._redact(record.getMessage())
        fields = {
            name: value if isinstance(value, int | float | None) else self._redact(str(value))
            for name, value in vars(record).items()
            if name not in BUILT_IN
        }
        if record.exc_info:
            fields["traceback"] = self._redact(self.formatException(record.exc_info))
        if self._as_json:
            time = moment.isoformat(timespec="milliseconds")
            head = {"time": time, "level": level, "role": self._role, "pid": record.process}
            return json.dumps(head | {"message": message} | fields)
        traceback = str(fields.pop("traceback", "")).splitlines()
        pairs = "".join(f" {name}={value}" for name, value in fields.items())
        first = f"{moment.astimezone():%H:%M:%S} {level:7} {self._role:6} {message}{pairs}"
        return "\n    ".join(_printable(line) for line in (first, *traceback))

    def _redact(self, text: str) -> str:
        for secret in self._secrets:
            text = text.replace(secret, "[secret]")
        return text


def _printable(text: str) -> str:
    """A user's text must not start a line of its own, or drive the terminal."""
    return text if text.isprintable() else text.encode("unicode_escape").decode()


def configure(settings: Settings, role: str) -> None:
    as_json = settings.log_format == "json" or (
        settings.log_format == "auto" and not sys.stderr.isatty()
    )
    handler = logging.StreamHandler()
    handler.setFormatter(Formatter(role, settings.secrets, as_json=as_json))
    logging.basicConfig(level=settings.log_level.upper(), handlers=[handler], force=True)
    logging.captureWarnings(True)
    for name in LIBRARIES:
        logging.getLogger(name).setLevel(max(logging.root.level, logging.WARNING))
    crashes = logging.getLogger("crash")
    sys.excepthook = lambda *error: crashes.critical("the process crashed", exc_info=error)
