"""What only a real process shows: its imports, its terminal, its signals and its pipes."""

import json
import os
import pty
import signal
import subprocess
import sys
from importlib.metadata import version

import pytest

from cli.main import COMMANDS
from tests.support.commands import EXAMPLES, farkas
from tests.support.documents import market_split
from tests.support.stack import FARKAS, environment, eventually

FURNITURE = EXAMPLES / "furniture.lp"
MATHEMATICS = {"numpy", "scipy", "marshmallow", "solver"}
SERVER = {"celery", "flask", "gevent", "gunicorn", "redis"}


def imported_by(*arguments):
    command = [sys.executable, "-X", "importtime", *FARKAS[1:], *arguments]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    modules = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "click" in modules
    return modules


def test_the_version_is_that_of_the_distribution():
    assert farkas("--version").stdout == f"farkas {version('farkas')}\n"


def test_the_help_lists_every_command():
    assert all(f"\n  {command} " in farkas("--help").stdout for command in COMMANDS)
    assert farkas("slove").exit_code == 2


def test_help_and_a_remote_solve_load_neither_mathematics_nor_server(stack):
    for arguments in (["--help"], ["solve", FURNITURE, "--url", stack.url]):
        assert not imported_by(*arguments) & (MATHEMATICS | SERVER)


def test_a_solve_loads_no_server_and_a_conversion_no_solver():
    assert not imported_by("solve", FURNITURE) & SERVER
    assert not imported_by("convert", FURNITURE, "-", "--to=mps") & {*SERVER, "solver.solve"}


@pytest.mark.parametrize("remote", [False, True], ids=["here", "on a service"])
def test_a_terminal_shows_progress_until_ctrl_c_stops_the_solve(remote, stack, tmp_path):
    (model := tmp_path / "hard.json").write_text(
        json.dumps(market_split() | {"name": "interrupted"})
    )
    screen, terminal = pty.openpty()
    command = [*FARKAS, "solve", model, *(["--url", stack.url] if remote else [])]
    process = subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=terminal,
        env=environment(),
        # A test run in the background would pass on its ignoring of SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    os.close(terminal)
    with os.fdopen(screen, "rb", buffering=0) as shown:
        try:
            seen = b""
            while b" nodes" not in seen:
                seen += shown.read(999)
            process.send_signal(signal.SIGINT)
            while b"Interrupted." not in seen:
                seen += shown.read(999)
            assert (process.communicate()[0], process.returncode) == (b"", 130)
        finally:
            process.kill()
    assert b"\r\x1b[KInterrupted." in seen
    if remote:
        cancelled = "/v1/jobs?state=cancelled"
        eventually(lambda: "interrupted" in stack.http.get(cancelled).text)


def test_a_reader_that_leaves_early_causes_no_traceback():
    reading, writing = os.pipe()
    os.close(reading)
    run = subprocess.run([*FARKAS, "solve", FURNITURE], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert run.stderr == b""


def test_a_terminal_that_lacks_a_letter_gets_it_spelled_out():
    run = subprocess.run(
        [*FARKAS, "solve", "-"],
        input="min\n 椅\nend".encode(),
        capture_output=True,
        env=environment() | {"PYTHONIOENCODING": "latin-1"},
        check=True,
    )
    assert rb"\u6905" in run.stdout
