"""A child process that is started again when it dies, and does not outlive us."""

import logging
import math
import os
import signal
import subprocess
import time
from collections.abc import Sequence
from contextlib import suppress
from functools import partial

from worker.lifetime import end_with_parent

RESTART_SECONDS = 1.0
"""The least time between two starts."""

log = logging.getLogger(__name__)


class Child:
    def __init__(self, name: str, command: Sequence[str], inherits: Sequence[int] = ()) -> None:
        self.name = name
        self.deaths = 0
        self._command = command
        self._inherits = inherits
        self._process: subprocess.Popen[bytes] | None = None
        self._started = -math.inf

    def keep_running(self) -> None:
        if self._process and (code := self._process.poll()) is not None:
            log.warning("%s died", self.name, extra={"exit": code})
            self.deaths += 1
            self._clear_away()
        if not self._process and time.monotonic() - self._started >= RESTART_SECONDS:
            self._started = time.monotonic()
            # In a session of its own, a child does not see Ctrl-C: we choose who stops first.
            self._process = subprocess.Popen(
                self._command,
                stdin=subprocess.DEVNULL,
                pass_fds=self._inherits,
                start_new_session=True,
                preexec_fn=partial(end_with_parent, os.getpid(), signal.SIGTERM),
            )

    def ask_to_stop(self) -> None:
        if self._process:
            self._process.terminate()

    def await_stop(self, seconds: float) -> None:
        if self._process:
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(seconds)
            self._clear_away()

    def _clear_away(self) -> None:
        """Kill whatever is left of the child and its own children."""
        assert self._process
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._process.pid, signal.SIGKILL)
        self._process.wait()
        self._process = None
