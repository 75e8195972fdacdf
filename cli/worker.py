"""`farkas worker`."""

import os
from typing import Any

import click

from cli import roles


@click.command()
@roles.workers_flag
def worker(**flags: Any) -> None:
    """Run a worker, on the Redis at FARKAS_REDIS_URL."""
    settings = roles.prepare("worker", flags)
    # Celery puts the working directory first on the import path.
    os.chdir("/")
    from worker.keeper import Keeper

    Keeper(settings).run()
