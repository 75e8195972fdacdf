"""The floor under a job: a request that sends an empty Celery task, and waits until it has run.

It has Farkas's own gunicorn and Celery settings, and stores nothing.
"""

import secrets
import sys
from typing import Any

from cli import roles
from cli.gunicorn import Server
from settings import Settings

TASK = "nothing"


class EmptyServer(Server):
    def load(self) -> Any:
        # Imported only now, after gevent has patched the standard library.
        from flask import Flask

        from store.connection import connect
        from worker.consumer import make_app

        app, redis, celery = (
            Flask(__name__),
            connect(self._settings),
            make_app(self._settings, TASK),
        )
        celery.conf.broker_pool_limit = 100

        @app.route("/", methods=["GET", "POST"])
        def run() -> dict[str, str]:
            token = secrets.token_hex(16)
            celery.send_task(TASK, [token], ignore_result=True)
            redis.blpop([token])
            return {"state": "done"}

        return app


def work(settings: Settings) -> None:
    from store.connection import connect
    from worker.consumer import make_app
    from worker.keeper import SPARE_RUNNERS

    redis = connect(settings)
    celery: Any = make_app(settings, TASK)

    def report(token: str) -> None:
        redis.lpush(token, 1)

    celery.task(name=TASK)(report)
    quiet = ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    celery.worker_main(["worker", f"--concurrency={settings.workers + SPARE_RUNNERS}", *quiet])


if __name__ == "__main__":
    chosen = Settings.from_environment()
    if sys.argv[1] == "api":
        EmptyServer(chosen, roles.listen(chosen).detach()).run()
    else:
        work(chosen)
