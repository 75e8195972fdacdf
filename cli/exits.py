"""How `farkas solve` and `farkas convert` end. Scripts rely on these numbers."""

from enum import IntEnum

import click

from cli.terminal import printable


class Exit(IntEnum):
    OPTIMAL = 0
    REFUSED = 1
    USAGE = 2
    INFEASIBLE = 3
    UNBOUNDED = 4
    LIMIT = 5
    UNPROVEN = 6
    SERVICE = 7
    INTERRUPTED = 130

    @classmethod
    def of_status(cls, status: str) -> "Exit":
        return cls.LIMIT if status.endswith("_limit") else cls[status.upper()]


class RefusedError(click.ClickException):
    """The model, a change to it or a question is at fault."""

    exit_code = Exit.REFUSED

    def format_message(self) -> str:
        return "\n".join(map(printable, self.message.split("\n")))


class UnfitQuestionError(RefusedError):
    """The question is sound, but not for a result of this status."""


class ServiceError(RefusedError):
    exit_code = Exit.SERVICE
