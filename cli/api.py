"""`farkas api`."""

import logging
from typing import Any

import click

from cli import roles

log = logging.getLogger(__name__)


@click.command()
@roles.host_flag
@roles.port_flag
@roles.open_flag
@click.option("--socket", "descriptor", type=int, hidden=True, help="A socket that `up` has bound.")
def api(descriptor: int | None, **flags: Any) -> None:
    """Run the API, on the Redis at FARKAS_REDIS_URL."""
    settings = roles.prepare("api", flags)
    if descriptor is None:
        descriptor = roles.listen(settings).detach()
        log.info("listening", extra={"address": roles.address(settings)})
    roles.leave_working_directory()
    from cli.gunicorn import Server

    Server(settings, descriptor).run()
