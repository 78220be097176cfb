"""Installs the lowest runtime versions that pyproject.toml declares, and runs the product on them.

It needs only the standard library, and makes its own environment in .venv-lowest.
"""

import os
import re
import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv-lowest"
PYTHON = str(ENVIRONMENT / "bin" / "python")
RPN67 = str(ENVIRONMENT / "bin" / "rpn67")
# Without a wheel pip would try to compile numpy and scipy, and fail with a compiler's message.
INSTALL = [PYTHON, "-m", "pip", "install", "--disable-pip-version-check", "--only-binary=:all:"]
LIST_MODELS = "from rpn_reliability.reports.solve import MODELS; print(*MODELS)"


def lowest_version(requirement: str) -> str:
    """Take a requirement such as `scipy>=1.12,<2`, and give its lowest version."""
    found = re.search(r">=\s*([\w.]+)", requirement)
    if found is None:
        sys.exit(f"pyproject.toml: '{requirement}' needs a lowest version, written with >=")
    return found[1]


def pinned(requirement: str) -> str:
    """Take a requirement, and give one that only its lowest version meets."""
    name = re.split(r"[\s<>=!~]", requirement)[0]
    return f"{name}=={lowest_version(requirement)}"


def attempt(command: list[str], folder: str) -> subprocess.CompletedProcess[str]:
    """Run a command in the folder, out of reach of the checkout and of the user's own files."""
    variables = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    variables["RPN67_HOME"] = folder
    return subprocess.run(command, cwd=folder, env=variables, capture_output=True, text=True)


def run(command: list[str], folder: str) -> str:
    """Run a command and give its output. If it fails, show why and end the check."""
    done = attempt(command, folder)
    if done.returncode:
        sys.exit(f"{done.stdout}{done.stderr}lowest versions: this failed: {' '.join(command)}")
    return done.stdout


def python_is_too_new(pins: list[str], oldest_python: str, folder: str) -> bool:
    """Say whether the pins have wheels for the oldest Python that we support, but not this one."""

    def have_wheels(python: str) -> bool:
        trial = [*INSTALL, "--dry-run", "--target", folder, "--python-version", python, *pins]
        return attempt(trial, folder).returncode == 0

    this_python = f"{sys.version_info.major}.{sys.version_info.minor}"
    return not have_wheels(this_python) and have_wheels(oldest_python)


def main(folder: str) -> None:
    """Run the whole check, with the folder as a scratch space."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    pins = [pinned(requirement) for requirement in project["dependencies"]]
    oldest_python = lowest_version(project["requires-python"])
    print("lowest versions:", *pins, flush=True)
    venv.create(ENVIRONMENT, clear=True, symlinks=True, with_pip=True)
    installed = attempt([*INSTALL, "--quiet", *pins, str(ROOT)], folder)
    if installed.returncode:
        if not python_is_too_new(pins, oldest_python, folder):
            sys.exit(f"{installed.stderr}lowest versions: they could not be installed")
        print(
            f"lowest versions: NOT CHECKED. Python {sys.version.split()[0]} is too new for their "
            f"wheels. To check them, run: make lowest PYTHON=python{oldest_python}"
        )
        return
    print("replay:", run([RPN67, "replay"], folder).splitlines()[-1])
    for model in run([PYTHON, "-c", LIST_MODELS], folder).split():
        print(f"{model}:", run([RPN67, "solve", model, "--example"], folder).splitlines()[0])
    run([RPN67, "solve", "life", "--example", "--report", "life.html"], folder)
    if "<svg" not in Path(folder, "life.html").read_text("utf-8"):
        sys.exit("lowest versions: the report of life has no plot")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(scratch)
