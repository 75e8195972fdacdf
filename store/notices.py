"""Waking those who wait for a task. One subscription to a channel serves a whole process.

A notice can be lost with its connection, so it only ever prompts a new look at the record.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import redis

from store.scripts import PREFIX

CHANGES, ENDINGS = f"{PREFIX}changes", f"{PREFIX}endings"
PING_SECONDS = 5.0
RECONNECT_SECONDS = 0.25


class Notices:
    def __init__(self, client: redis.Redis, channel: str) -> None:
        self._client = client
        self._channel = channel
        self._watchers: dict[str, set[threading.Event]] = {}
        self._lock = threading.Lock()
        self._listening = False

    @contextmanager
    def watch(self, task_id: str) -> Iterator[threading.Event]:
        """An event that is set whenever the channel names the task."""
        event = threading.Event()
        with self._lock:
            self._watchers.setdefault(task_id, set()).add(event)
            first, self._listening = not self._listening, True
        if first:
            threading.Thread(target=self._listen, name="notices", daemon=True).start()
        try:
            yield event
        finally:
            with self._lock:
                self._watchers[task_id].remove(event)
                if not self._watchers[task_id]:
                    del self._watchers[task_id]

    def _listen(self) -> None:
        client: Any = self._client
        while True:
            with suppress(redis.RedisError, OSError), client.pubsub() as subscription:
                subscription.subscribe(self._channel)
                self._relay(subscription)
            time.sleep(RECONNECT_SECONDS)

    def _relay(self, subscription: Any) -> None:
        """Returns when the server has gone silent."""
        pinged = False
        while (message := _next_message(subscription.connection)) or not pinged:
            pinged = message is None
            if message is None:
                subscription.ping()
            elif message[0] == b"message":
                self._wake(message[2].decode())
            elif message[0] == b"subscribe":
                # Anything may have happened while nobody listened.
                for task_id in list(self._watchers):
                    self._wake(task_id)

    def _wake(self, task_id: str) -> None:
        with self._lock:
            events = list(self._watchers.get(task_id, ()))
        for event in events:
            event.set()


def _next_message(connection: Any) -> Any:
    """None after a silence. Every process hears of every task, so `get_message` costs too much."""
    with suppress(redis.TimeoutError):
        return connection.read_response(timeout=PING_SECONDS, disconnect_on_error=False)
    return None
