import errno
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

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
    assert warnings == []
