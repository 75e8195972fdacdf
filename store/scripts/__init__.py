"""The Lua scripts. Each is atomic, reads Redis's own clock, and is safe to repeat.

The four files make one program, whose first argument names the function of `script` to run.
"""

import hashlib
from importlib.resources import files
from typing import NamedTuple

PREFIX = "farkas:"
QUEUE = f"{PREFIX}celery"
TASK_NAME = "farkas.run"


class Program(NamedTuple):
    source: str
    digest: str


def _program(first_line: str) -> Program:
    parts = ("keys", "transitions", "api", "worker")
    source = "\n".join(
        [
            first_line,
            f"local PREFIX, QUEUE, TASK_NAME = '{PREFIX}', '{QUEUE}', '{TASK_NAME}'",
            *(files(__name__).joinpath(f"{part}.lua").read_text("utf-8") for part in parts),
            "return script[ARGV[1]](unpack(ARGV, 6))",
        ]
    )
    return Program(source, hashlib.sha1(source.encode(), usedforsecurity=False).hexdigest())


# A full Redis takes no new work, but what it has accepted must still end, be read and be removed.
UNLESS_FULL = _program("#!lua")
EVEN_IF_FULL = _program("#!lua flags=allow-oom")
