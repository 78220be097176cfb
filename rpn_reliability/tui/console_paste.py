"""Finds the pastes among the keystrokes of a Windows console, which may not mark them.

prompt_toolkit's own guess ends a paste at each tab, and after about a thousand characters. So a
table from a spreadsheet would arrive in pieces, and a piece could pass for the whole.
"""

import re
import time
from collections.abc import Callable
from itertools import groupby

from prompt_toolkit.input import Input
from prompt_toolkit.key_binding import KeyPress
from prompt_toolkit.keys import Keys

_PAUSE_SECONDS = 0.05
"""A paste has ended when nothing more has come for so long."""
_MOST_TYPED_AT_ONCE = 8
"""If more keys than this arrive together, they were pasted."""
_BLANKS = (Keys.Tab, Keys.ControlM, Keys.ControlJ)
_SEVERAL_CELLS = re.compile(r"\S\s*[\r\n]\s*\S|\S\t+\S.*[\r\n]")


def _is_text(press: KeyPress) -> bool:
    return not isinstance(press.key, Keys) or press.key in _BLANKS


def _whole_burst(read: Callable[[], list[KeyPress]]) -> list[KeyPress]:
    burst = read()
    if len(burst) <= _MOST_TYPED_AT_ONCE:
        return burst
    while True:
        more = read()
        if not more:
            time.sleep(_PAUSE_SECONDS)
            more = read()
        burst += more
        # A moving mouse must not keep the paste waiting.
        if not any(map(_is_text, more)):
            return burst


def _with_pairs_joined(text: str) -> str:
    """The console sends a character such as an emoji as two keys, the halves of its UTF-16."""
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def keys_with_pastes(read: Callable[[], list[KeyPress]]) -> list[KeyPress]:
    """Text of several lines or cells that comes all at once is one paste."""
    keys = []
    for is_text, run in groupby(_whole_burst(read), _is_text):
        presses = list(run)
        text = "".join(press.data for press in presses)
        if is_text and _SEVERAL_CELLS.search(text):
            keys.append(KeyPress(Keys.BracketedPaste, _with_pairs_joined(text)))
        else:
            keys += presses
    return keys


def find_pastes(console: Input) -> None:
    reader = getattr(console, "console_input_reader", None)
    if reader is not None:
        reader.recognize_paste = False
        read = console.read_keys
        console.read_keys = lambda: keys_with_pastes(read)  # type: ignore[method-assign]
