"""Heavy work goes to a real thread, so that the event loop keeps answering."""

from collections.abc import Callable
from contextvars import copy_context
from functools import cache
from typing import ParamSpec, TypeVar

from gevent import monkey
from gevent.threadpool import ThreadPool

P = ParamSpec("P")
T = TypeVar("T")

THREADS = 4


@cache
def _pool() -> ThreadPool:
    # Not the hub's own pool: looking up Redis's address must not queue behind uploads.
    return ThreadPool(THREADS)


def offload(function: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
    if not monkey.is_module_patched("socket"):
        return function(*args, **kwargs)
    outcome: list[T] = []
    failure: list[Exception] = []

    def run() -> None:
        # Caught here, as the pool would log a refused model as a crash.
        try:
            outcome.append(function(*args, **kwargs))
        except Exception as error:
            failure.append(error)

    _pool().apply(copy_context().run, (run,))
    if failure:
        raise failure.pop()
    return outcome[0]


def offload_if(heavy: bool, function: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
    """Light work is done at once, so that it never waits for a thread."""
    return offload(function, *args, **kwargs) if heavy else function(*args, **kwargs)
