"""Running `farkas solve` and `farkas convert` in tests."""

import json

from click.testing import CliRunner

from cli.main import main
from tests.support.stack import ROOT

EXAMPLES = ROOT / "examples"


def farkas(*arguments, input=None, key=None):
    """In this process, which saves starting Python. `input` may be a value to write as JSON."""
    if isinstance(input, dict):
        input = json.dumps(input)
    runner = CliRunner(env={"FARKAS_API_KEY": key}, catch_exceptions=False)
    return runner.invoke(main, [str(argument) for argument in arguments], input)


def lines_of(run):
    """What it printed, with one blank between words."""
    return [" ".join(line.split()) for line in run.stdout.splitlines()]
