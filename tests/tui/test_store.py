import errno
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from rpn_reliability.tui.session import state_store
from rpn_reliability.tui.session.state_store import StateStore
from tests.tui.bench import Bench, as_saved

HOME = Path("home")


def memory(line):
    return Bench(line).workspace.remember()


@pytest.mark.parametrize(
    ("content", "aside"),
    [
        (b'{"format": 1, "mach', "state-damaged.json"),
        (b"", "state-damaged.json"),
        (b'{"format": 3}', "state-newer.json"),
    ],
)
@pytest.mark.parametrize("loads_first", [True, False])
def test_a_file_that_cannot_be_read_is_set_aside(content, aside, loads_first):
    HOME.mkdir()
    (HOME / "state.json").write_bytes(content)
    warnings = []
    store = StateStore(HOME, warnings.append)
    assert not (loads_first and store.load())
    store.save(memory("7"), [])
    assert (HOME / aside).read_bytes() == content
    assert aside in warnings[0]
    assert store.load()[0].state.x == 7


def test_a_full_disk_loses_nothing(monkeypatch):
    warnings = []
    store = StateStore(HOME, warnings.append)
    store.save(memory("7"), [])

    def no_space(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", no_space)
    for _ in range(2):
        store.save(memory("8"), [])
    assert len(warnings) == 1
    assert "no space left" in warnings[0]
    assert store.load()[0].state.x == 7
    assert os.listdir(HOME) == ["state.json"]


def test_two_calculators_cannot_corrupt_it():
    warnings, memories = [], [memory(":card 4"), memory("8")]

    def keep_saving(each):
        store = StateStore(HOME, warnings.append)
        for _ in range(40):
            store.save(each, [])
            assert as_saved(store.load()[0]) in map(as_saved, memories)

    with ThreadPoolExecutor(2) as pool:
        list(pool.map(keep_saving, memories))
    if sys.platform == "win32":
        # Windows will not replace a file while the other calculator reads it.
        warnings = [each for each in warnings if "cannot be written" not in each]
    assert warnings == []


@pytest.fixture
def small_files_are_long(monkeypatch):
    monkeypatch.setattr(state_store, "_SMALL_FILE", 0)


def test_a_long_state_is_added_to_and_opens_whole(small_files_are_long):
    store, bench = StateStore(HOME, pytest.fail), Bench(":card 7", "a", *["5 b"] * 150)
    lengths = []
    for line in ("1 b", "2 b", ":undo", ":fix 152 3 b", "4", "b", ":new", "6 b", ":undo", ":undo"):
        memory = bench.enter(line).workspace.remember()
        store.save(memory, [line])
        loaded, history = state_store.read_state(store.path)
        assert (as_saved(loaded), history) == (as_saved(memory), [line])
        lengths.append(store.path.read_bytes().count(b"\n"))
    assert lengths[:4] == [0, 1, 2, 3]
    assert 0 in lengths[4:]


def test_half_an_update_leaves_the_state_before_it(small_files_are_long):
    store, bench = StateStore(HOME, pytest.fail), Bench(*["1 +"] * 100)
    for line in ("1 +", "2 +", "4 +"):
        store.save(bench.enter(line).workspace.remember(), [])
    store.path.write_bytes(store.path.read_bytes()[:-9])
    assert store.load()[0].state.x == 103
