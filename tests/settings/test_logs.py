import json
import logging

import pytest

from settings import Settings
from settings.logs import Formatter

SETTINGS = Settings(redis_url="redis://:p%40ssword@localhost", api_keys=("the-api-key-of-ann",))


def line(message, *, as_json, **attributes):
    record = logging.makeLogRecord({"msg": message, "levelname": "INFO"} | attributes)
    return Formatter("api", SETTINGS.secrets, as_json=as_json).format(record)


def test_an_event_is_a_json_object_with_its_fields():
    event = json.loads(line("solved", as_json=True, job="abc", seconds=0.5))
    expected = {"level": "info", "role": "api", "message": "solved", "job": "abc", "seconds": 0.5}
    assert event.items() >= expected.items()


@pytest.mark.parametrize("as_json", [True, False])
@pytest.mark.parametrize("secret", ["p%40ssword", "p@ssword", "the-api-key-of-ann"])
def test_no_secret_reaches_a_message_a_field_or_a_traceback(secret, as_json):
    error = (ValueError, ValueError(secret), None)
    written = line(f"got {secret}", as_json=as_json, cause=[secret], exc_info=error)
    assert secret not in written
    assert written.count("[secret]") == 3


@pytest.mark.parametrize("as_json", [True, False])
def test_a_users_text_cannot_forge_a_line_or_drive_the_terminal(as_json):
    assert line("a\nb", as_json=as_json, model="\x1b[2J\r\u2028").isprintable()
