"""Redis servers for tests: the Valkey of `farkas up`, or any other program with the same flags."""

import redis

from cli.valkey import server_program
from tests.support.stack import Program, eventually, free_port


class RedisServer(Program):
    def __init__(self, folder, *flags, program=None, password=None):
        folder.mkdir(parents=True, exist_ok=True)
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self.client = redis.Redis.from_url(self.url, password=password)
        command = [program or server_program(), "--bind", "127.0.0.1", "--port", self.port]
        command += ["--dir", folder, "--save", "", "--appendonly", "yes", "--appendfsync", "no"]
        if password:
            command += ["--requirepass", password, "--masterauth", password]
        super().__init__([*command, *flags], folder / "log")

    def start(self):
        super().start()
        eventually(self.client.ping)


def job_keys(client):
    """Every key but those that describe the service as a whole."""
    lasting = {b"farkas:counters", b"farkas:workers", b"farkas:slots"}
    return set(client.keys()) - lasting
