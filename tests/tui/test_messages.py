"""A message may quote a user's text, which must never reach the terminal as control codes."""

import pytest

from tests.terminal import Terminal
from tests.tui.bench import Bench


@pytest.mark.parametrize("method", ["say", "warn"])
def test_control_characters_in_a_message_are_spelled_out(method):
    bench = Bench()
    getattr(bench.workspace, method)("a\x1b[2Jb\x9bc\u202ed\ne")
    assert r"a\x1b[2Jb\x9bc\u202ed\ne" in bench.text


def test_an_escape_sequence_in_a_file_does_not_reach_the_terminal(tmp_path):
    (tmp_path / "odd.toml").write_text('"\\u001b]0;title\\u0007" = 1')
    with Terminal() as terminal:
        terminal.enter(":load odd.toml", "unknown field")
        terminal.wait_for(r"'\x1b]0;title\x07'")
        assert b"\x1b]0;title" not in terminal.raw
