"""When a process ends: on request, or with its parent."""

import ctypes
import os
import signal
import sys

PR_SET_PDEATHSIG = 1
STOP_SIGNALS = (signal.SIGTERM, signal.SIGINT, signal.SIGHUP)


class StopRequest:
    """Turns the signals that ask a process to end into a flag."""

    def __init__(self) -> None:
        self.made = False
        for number in STOP_SIGNALS:
            # Under nohup, a closed terminal is no reason to stop.
            if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:
                signal.signal(number, self._note)

    def _note(self, *_: object) -> None:
        self.made = True

    @staticmethod
    def ignore() -> None:
        """For a child that its parent will end."""
        for number in STOP_SIGNALS:
            signal.signal(number, signal.SIG_IGN)


def end_with_parent(parent: int, how: signal.Signals) -> None:
    """Call it just after a fork. Only Linux can do this, even if the parent is killed."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, ctypes.c_ulong(how))
    if os.getppid() != parent:
        os._exit(1)
