"""Draws the HP-67's keys. The legends come from the key codes in the instruction table.

As on the real keys, h's legend is in black on the key's front, and those of f and g stand below.
"""

from functools import cache
from typing import NamedTuple

from rich.text import Text

from rpn_reliability.machine.instructions import INDIRECT
from rpn_reliability.machine.keyboard.keypad import ROWS, Clicks, can_follow, leading_on
from rpn_reliability.machine.keyboard.keys import Control, GoToStep, LabelKey, key_name
from rpn_reliability.tui.instant_keys import SHOWN_LETTERS
from rpn_reliability.tui.view import colours
from rpn_reliability.tui.view.boxes import centred
from rpn_reliability.tui.view.clicks import PressKey, clickable

WIDTH = 60
_COLUMN, _DIGIT_COLUMN = 12, 16
_LEGENDS = {"DSZ I": "DSZ", "ISZ I": "ISZ", "DSZ (i)": INDIRECT, "ISZ (i)": INDIRECT}
_IN_ASCII = str.maketrans(
    {"⇄": "<>", "√": "SQRT ", "⁻": "-", "≤": "<=", "≠": "!=", "ˣ": "^X", "²": "^2", "→": "->"}
)
# The printer cuts these names short.
_IN_FULL = (
    "MEAN", "SDEV", "PAUSE", "WDATA", "MERGE", "CLREG", "FRAC", "PRSTK", "PRREG", "SPACE", "PI",
    "STO I", "RCL I",
)  # fmt: skip


@cache
def legend(shift: str, cap: str) -> str:
    """What the keypad prints for a key after a shift key."""
    keys = leading_on((shift, cap))
    if not keys:
        return ""
    if len(keys) > 1:
        mnemonic, _, operand = key_name(keys[0]).partition(" ")
        return "f" if operand.islower() else mnemonic
    if isinstance(keys[0], Control | LabelKey | GoToStep):
        return key_name(keys[0])
    name = keys[0].name
    return name if name in _IN_FULL else _LEGENDS.get(name, keys[0].printed)


def _next_meaning(waiting: Clicks, cap: str) -> str:
    keys = leading_on((*waiting, cap))
    if len(waiting) == 1 and waiting[0] in colours.SHIFT_KEYS:
        words = legend(waiting[0], cap)
        # These blue legends only finish the gold ones beside them.
        return f"{legend('f', cap)} {words}" if words in ("f", INDIRECT) else words
    return key_name(keys[0]) if len(keys) == 1 else cap


def _is_digit_key(cap: str) -> bool:
    return cap.isdigit() or cap in (".", "R/S")


class _Face(NamedTuple):
    top: str
    front: str
    colours: colours.KeyColours


def _own_colours(cap: str) -> colours.KeyColours:
    if cap in colours.SHIFT_KEYS:
        return colours.SHIFT_KEYS[cap]
    return colours.DIGIT_KEY if _is_digit_key(cap) else colours.FUNCTION_KEY


def _face(cap: str, waiting: Clicks, instant: bool) -> _Face:
    """What stands on the key's top and front. While a prefix waits, it is what the key will do."""
    own = _own_colours(cap)
    letter = SHOWN_LETTERS.get(cap, "") if instant else ""
    if not waiting:
        return _Face(f"{cap} {letter}".strip(), legend("h", cap), own)
    if can_follow(waiting, cap):
        shift = waiting[0] if len(waiting) == 1 else ""
        return _Face(_next_meaning(waiting, cap), letter, colours.SHIFT_KEYS.get(shift, own))
    return _Face(cap, "", own if cap in waiting else colours.IDLE_KEY)


def _column_width(cap: str) -> int:
    if _is_digit_key(cap):
        return _DIGIT_COLUMN
    return 2 * _COLUMN if cap == "ENTER" else _COLUMN


def _spelled(text: str, ascii_only: bool) -> str:
    return text.translate(_IN_ASCII) if ascii_only else text


def _legends_below(cap: str, ascii_only: bool) -> Text:
    legends = []
    for shift, ink in (("f", colours.GOLD), ("g", colours.BLUE)):
        if words := legend(shift, cap):
            legends.append(Text(_spelled(words, ascii_only), clickable(PressKey(cap, shift), ink)))
    return Text(" ").join(legends)


def _key(cap: str, waiting: Clicks, instant: bool, flat: bool, ascii_only: bool) -> list[Text]:
    """A key and the legends below it. A flat key has one line, with its front beside its top."""
    column = _column_width(cap)
    width = column - (2 if flat else 3)
    face = _face(cap, waiting, instant)
    top = _spelled(face.top, ascii_only)
    front = _spelled(face.front, ascii_only)
    has_h_legend = bool(front) and not waiting
    front_click = PressKey(cap, "h") if has_h_legend else PressKey(cap)
    top_style = clickable(PressKey(cap), f"bold {face.colours.ink} on {face.colours.top}")
    front_style = clickable(front_click, f"{face.colours.ink} on {face.colours.front}")
    if flat:
        front_width = max(len(front), width // 2) if has_h_legend else 0
        top_width = width - front_width
        if len(top) > top_width:
            top = cap
        line = Text.assemble((top.center(top_width), top_style))
        if has_h_legend:
            line.append(front.center(front_width), front_style)
        lines = [line]
    else:
        lines = [Text(top.center(width), top_style), Text(front.center(width), front_style)]
    lines.append(Text() if waiting else _legends_below(cap, ascii_only))
    return [centred(line, column) for line in lines]


def draw(waiting: Clicks, instant: bool, row_height: int, ascii_only: bool = False) -> list[Text]:
    """Each row of keys takes two, three or four lines."""
    flat = row_height == 2
    lines = []
    for row in ROWS:
        keys = [_key(cap, waiting, instant, flat, ascii_only) for cap in row.split()]
        lines += [Text().join(parts) for parts in zip(*keys, strict=True)]
        if row_height == 4 and row != ROWS[-1]:
            lines.append(Text())
    return lines
