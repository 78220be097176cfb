import gc
import json
import os
import sys
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from rpn_reliability.cli import main
from tests.support import has_oxidd, skip_without_oxidd
from tests.sweeps import WHOLE, sampled

# As in the command itself. The threads of several test processes would only wait on each other.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile(
    "seeded",
    derandomize=True,
    max_examples=100 if WHOLE else 10,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_itemcollected(item):
    if "rounds" in item.fixturenames or hasattr(item.function, "hypothesis"):
        item.add_marker("sweep")


def pytest_addoption(parser):
    parser.addoption("--all-cases", action="store_true", help="run every case of the slow tests")


def pytest_collection_modifyitems(config, items):
    """Keep every fourth case of the slow tests, unless all are wanted or tests were picked."""
    is_picked = config.option.keyword or config.args != config.getini("testpaths")
    if WHOLE or is_picked or config.getoption("--all-cases"):
        return
    slow = [item for item in items if item.get_closest_marker("slow")]
    left_out = set(slow) - set(slow[::4])
    items[:] = [item for item in items if item not in left_out]
    config.hook.pytest_deselected(items=list(left_out))


def pytest_collection_finish():
    # Otherwise garbage is collected very often, through every test and library each time.
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture
def rounds():
    """Gives how many of a sweep's rounds to run now. `make sweeps` finds the tests that ask."""
    return sampled


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture(autouse=True)
def private_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("RPN67_HOME", str(tmp_path / "home"))
    for name in ("NO_COLOR", "FORCE_COLOR", "COLUMNS", "LC_ALL", "VISUAL"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture(autouse=True)
def large_diagrams(monkeypatch):
    """Any test may come to need the library, and is skipped at that moment."""
    if not has_oxidd():
        race = "rpn_reliability.models.system_model.diagram_builder._Race"
        monkeypatch.setattr(race, skip_without_oxidd)


@pytest.fixture
def posix_quotes(monkeypatch):
    """For a test that spells out a command. `test_shell.py` has the form for Windows."""
    monkeypatch.setattr("rpn_reliability.shell.IS_WINDOWS", False)


@pytest.fixture
def rpn67(capsys, monkeypatch):
    """Runs the command in this process. One string is split at blanks."""

    def run(*arguments):
        words = arguments[0].split() if len(arguments) == 1 else list(map(str, arguments))
        monkeypatch.setattr(sys, "argv", ["rpn67", *words])
        with pytest.raises(SystemExit) as stopped:
            main()
        return Outcome(stopped.value.code, *capsys.readouterr())

    return run
