"""The package installs, and works, away from the checkout."""

import shutil
import site
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from tests.support import ROOT
from tests.sweeps import WHOLE

OFFLINE = ["--quiet", "--no-deps", "--no-build-isolation", "--no-index"]


def run(*command, **options):
    return subprocess.check_output(list(map(str, command)), text=True, **options)


def wheel():
    run(sys.executable, "-m", "pip", "wheel", *OFFLINE, ROOT)
    return next(Path().glob("*.whl"))


def git_url():
    clone = Path("clone").resolve()
    shutil.copytree(ROOT, clone, ignore=shutil.ignore_patterns(".*", "__pycache__", "tests"))
    author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for arguments in (["init", "-q"], ["add", "."], [*author, "commit", "-qm", "test"]):
        run("git", *arguments, cwd=clone)
    return f"git+{clone.as_uri()}"


ONLY_WHOLE = [pytest.mark.sweep, pytest.mark.skipif(not WHOLE, reason="make sweeps runs it")]


@pytest.mark.parametrize("source", [wheel, pytest.param(git_url, marks=ONLY_WHOLE)])
@pytest.mark.slow
def test_it_installs_and_replays(source, monkeypatch):
    pytest.importorskip("hatchling", reason="it builds the wheel, and comes with the dev extra")
    monkeypatch.delenv("PYTHONPATH", raising=False)
    home = Path("env").resolve()
    venv.create(home)
    # Borrow the libraries, so that nothing is downloaded. The checkout stays out of reach.
    libraries = Path(sysconfig.get_path("purelib", vars={"base": home}))
    (libraries / "borrowed.pth").write_text("\n".join(site.getsitepackages()))
    programs = Path(sysconfig.get_path("scripts", vars={"base": home}))
    options = ["--ignore-installed", "--no-compile", *OFFLINE]
    run(programs / "python", "-m", "pip", "install", *options, source())
    where = run(programs / "python", "-c", "import rpn_reliability as r; print(r.__file__)")
    assert where.startswith(str(home))
    assert run(programs / "rpn67", "replay").endswith("results pass.\n")
    assert "MTBF" in run(programs / "rpn67", "solve", "life", "--example")
