"""The command group. A command's module is imported only when it is needed."""

import os
from importlib import import_module

import click

COMMANDS = ("up", "api", "worker", "solve", "convert")
BLAS_THREADS = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS")
HELP = {"help_option_names": ["-h", "--help"], "max_content_width": 100}
EXAMPLES = """\b
Examples:
  farkas solve model.lp --sensitivity   solve here, with no server
  farkas convert model.mps model.lp     change a model's format
  farkas up                             start the service on port 8000
  farkas COMMAND --help                 see what a command takes
"""


class Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        # One solve takes one core. BLAS reads these when NumPy is first imported.
        os.environ.update(dict.fromkeys(BLAS_THREADS, "1"))
        command: click.Command = getattr(import_module(f"cli.{cmd_name}"), cmd_name)
        return command


@click.group(cls=Commands, epilog=EXAMPLES, context_settings=HELP)
@click.version_option(package_name="farkas", message="farkas %(version)s")
def main() -> None:
    """Solve linear programs, and prove the answers."""
