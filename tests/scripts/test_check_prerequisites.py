import subprocess
import sys

import pytest

from tests.support.stack import ROOT


def check(python, compiler):
    script = ROOT / "scripts/check-prerequisites.sh"
    return subprocess.run(["sh", script, python, compiler], capture_output=True, text=True)


def test_a_machine_that_has_built_the_solver_passes_in_silence(system_program):
    finished = check(sys.executable, system_program("cc"))
    assert (finished.returncode, finished.stderr) == (0, "")


@pytest.mark.parametrize(
    ("handicap", "words"),
    [
        ("sys.version_info = (3, 10)", "is older"),
        ("sys.modules['ensurepip'] = None", "apt install python3-venv"),
        ("import sysconfig; sysconfig.get_path = lambda _: '/absent'", "apt install python3-dev"),
    ],
)
def test_a_python_that_will_not_do_is_told_what_it_lacks(tmp_path, handicap, words):
    python = tmp_path / "python"
    python.write_text(f'#!/bin/sh\nexec "{sys.executable}" -c "import sys; {handicap}; $2"\n')
    python.chmod(0o755)
    finished = check(python, "cc")
    assert finished.returncode == 1
    assert words in finished.stderr


@pytest.mark.parametrize(
    ("python", "compiler"),
    [("absent-program", "cc"), (sys.executable, "absent-program")],
    ids=["python", "compiler"],
)
def test_a_missing_program_gets_one_clear_line(python, compiler):
    finished = check(python, compiler)
    (line,) = finished.stderr.splitlines()
    assert finished.returncode == 1
    assert "'absent-program' was not found" in line
