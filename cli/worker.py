"""`farkas worker`."""

from typing import Any

import click

from cli import roles


@click.command()
@roles.workers_flag
def worker(**flags: Any) -> None:
    """Run a worker, on the Redis at FARKAS_REDIS_URL."""
    settings = roles.prepare("worker", flags)
    roles.leave_working_directory()
    from worker.keeper import Keeper

    Keeper(settings).run()
