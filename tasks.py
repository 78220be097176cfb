"""Runs the calculator or its tests from a clone, on any system and without make.

    py tasks.py run [ARGUMENTS]
    py tasks.py test [ARGUMENTS]

The first use installs the project into .venv. `setup` does only that.
"""

import signal
import subprocess
import sys
from pathlib import Path

OLDEST_PYTHON = (3, 11)
ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
READY = ENVIRONMENT / ".ready"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")


def set_up() -> None:
    if READY.exists() and READY.stat().st_mtime >= (ROOT / "pyproject.toml").stat().st_mtime:
        return
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("Python 3.11 or later is needed, as in: make PYTHON=python3.12, or py -3.12")
    print("Setting up .venv, which takes a minute the first time.", file=sys.stderr, flush=True)
    install = ["pip", "install", "--quiet", "--disable-pip-version-check", "--editable", ".[dev]"]
    for command in (
        [sys.executable, "-m", "venv", ENVIRONMENT],
        [PYTHON, "-m", *install],
        [PYTHON, "-m", "compileall", "-q", "rpn_reliability"],
    ):
        if subprocess.call(command, cwd=ROOT, stdout=sys.stderr):
            sys.exit("Setting up .venv failed: the cause is above.")
    READY.touch()


def main(task: str = "", *arguments: str) -> int:
    if task not in ("run", "test", "setup"):
        sys.exit(__doc__)
    set_up()
    # Ctrl-C is for the program that is started here.
    signal.signal(signal.SIGINT, lambda *_: None)
    if task == "run":
        return subprocess.call([PYTHON, "-P", "-m", "rpn_reliability", *arguments])
    if task == "test":
        pytest = ["pytest", "-q", "-n", "auto", "--dist", "worksteal"]
        return subprocess.call([PYTHON, "-m", *pytest, *arguments], cwd=ROOT)
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
