"""`tasks.py`, which stands in for make on Windows."""

import runpy
import signal
import subprocess
import sys

import pytest

from tests.support import ROOT


@pytest.mark.parametrize(("system", "folder"), [("win32", "Scripts"), ("linux", "bin")])
def test_it_sets_up_once_and_then_runs(system, folder, monkeypatch, tmp_path):
    (tmp_path / "tasks.py").write_bytes((ROOT / "tasks.py").read_bytes())
    (tmp_path / "pyproject.toml").touch()
    (tmp_path / ".venv").mkdir()
    started = []
    monkeypatch.setattr(subprocess, "call", lambda command, **_: started.append(command) or 0)
    monkeypatch.setattr(signal, "signal", lambda *_: None)
    with monkeypatch.context() as pretending:
        pretending.setattr(sys, "platform", system)
        main = runpy.run_path(str(tmp_path / "tasks.py"))["main"]
    assert main("run", "keys", "2", "*") == main("test") == 0
    venv, install, compiling, run, test = started
    assert (venv[2], install[2], compiling[2], test[2]) == ("venv", "pip", "compileall", "pytest")
    assert run[-3:] == ["keys", "2", "*"]
    assert {each[0].parent.name for each in (install, compiling, run, test)} == {folder}
