"""The lock that gives each window a state file of its own. These tests need no terminal."""

import subprocess
import sys

from rpn_reliability.tui.session.state_store import StateStore

HOLD = """
import sys
from pathlib import Path
from rpn_reliability.tui.session.state_store import StateStore
store = StateStore(Path(sys.argv[1]), print)
store.claim()
print(store.path.name, flush=True)
sys.stdin.read()
"""


def claimed(folder):
    store = StateStore(folder, print)
    store.claim()
    return store


def test_each_window_takes_the_first_free_file(tmp_path):
    first, second = claimed(tmp_path), claimed(tmp_path)
    assert (first.path.name, second.path.name) == ("state.json", "state-window-2.json")
    first.release()
    assert claimed(tmp_path).path.name == "state.json"


def test_another_process_holds_its_file_until_it_is_killed(tmp_path):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", HOLD, tmp_path], text=True, **pipes) as other:
        assert other.stdout.readline() == "state.json\n"
        assert claimed(tmp_path).path.name == "state-window-2.json"
        other.kill()
    assert claimed(tmp_path).path.name == "state.json"
