"""Pastes in a Windows console, played with a stand-in for its reader."""

from types import SimpleNamespace

import pytest
from prompt_toolkit.key_binding import KeyPress
from prompt_toolkit.keys import Keys

from rpn_reliability.tui.console_paste import find_pastes

NAMED = {"\t": Keys.Tab, "\r": Keys.ControlM, "\n": Keys.ControlJ, "\x03": Keys.ControlC}


def keys_read(*bursts):
    waiting = [[KeyPress(NAMED.get(sign, sign), sign) for sign in burst] for burst in bursts]
    reader = SimpleNamespace(recognize_paste=True)
    console = SimpleNamespace(
        console_input_reader=reader, read_keys=lambda: waiting.pop(0) if waiting else []
    )
    find_pastes(console)
    assert not reader.recognize_paste
    return [(press.key, press.data) for press in console.read_keys()]


def test_a_table_with_tabs_is_one_paste_however_it_is_cut():
    pieces = ["Hours\tStatus\r100\tfai", "led\r250\t", "", "running\r"]
    assert keys_read(*pieces) == [(Keys.BracketedPaste, "".join(pieces))]


def test_another_key_ends_the_paste():
    assert keys_read("1\r2\r\x03") == [(Keys.BracketedPaste, "1\r2\r"), (Keys.ControlC, "\x03")]


@pytest.mark.parametrize("typed", ["5\r", ":ca\t", "2 3 + 4 * 5 -\r"])
def test_quick_typing_stays_typing(typed):
    assert keys_read(typed) == [(NAMED.get(sign, sign), sign) for sign in typed]


def test_a_character_that_comes_in_two_halves_is_joined():
    pasted = keys_read("Fan \ud83c\udf00\t2\rPump\t1\r")
    assert pasted == [(Keys.BracketedPaste, "Fan \U0001f300\t2\rPump\t1\r")]
