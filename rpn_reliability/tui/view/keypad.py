"""Draws the HP-67's keys. The legends come from the key codes in the instruction table.

As on the real keys, h's legend is in black on the key's front, and those of f and g stand below.
"""

from functools import cache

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
    keys = leading_on((shift, cap))
    if len(keys) > 1:
        mnemonic, _, operand = key_name(keys[0]).partition(" ")
        return "f" if operand.islower() else mnemonic
    if not keys or isinstance(keys[0], Control | LabelKey | GoToStep):
        return key_name(keys[0]) if keys else ""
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


def _face(cap: str, waiting: Clicks, instant: bool) -> tuple[str, str, colours.Plastic]:
    """What stands on the key's top and front. While a prefix waits, it is what the key will do."""
    own = colours.DIGIT_KEY if _is_digit_key(cap) else colours.FUNCTION_KEY
    own = colours.SHIFT_KEYS.get(cap, own)
    letter = SHOWN_LETTERS.get(cap, "") if instant else ""
    if not waiting:
        return f"{cap} {letter}".strip(), legend("h", cap), own
    if can_follow(waiting, cap):
        shift = waiting[0] if len(waiting) == 1 else ""
        return _next_meaning(waiting, cap), letter, colours.SHIFT_KEYS.get(shift, own)
    return cap, "", own if cap in waiting else colours.IDLE_KEY


def _key(cap: str, waiting: Clicks, instant: bool, flat: bool, ascii_only: bool) -> list[Text]:
    """A flat key has one line, with its front beside its top."""
    column = _DIGIT_COLUMN if _is_digit_key(cap) else _COLUMN * (2 if cap == "ENTER" else 1)
    width = column - (2 if flat else 3)
    name, words, plastic = _face(cap, waiting, instant)
    spelling = _IN_ASCII if ascii_only else {}
    name, words = name.translate(spelling), words.translate(spelling)
    top = clickable(PressKey(cap), f"bold {plastic.ink} on {plastic.top}")
    shift = "h" if words and not waiting else ""
    front = clickable(PressKey(cap, shift), f"{plastic.ink} on {plastic.front}")
    if flat:
        beside = max(len(words), width // 2) if shift else 0
        name = name if len(name) <= width - beside else cap
        parts = (name.center(width - beside), top), (words.center(beside) if shift else "", front)
        lines = [Text.assemble(*parts)]
    else:
        lines = [Text(name.center(width), top), Text(words.center(width), front)]
    below = (
        Text(legend(each, cap).translate(spelling), clickable(PressKey(cap, each), ink))
        for each, ink in (("f", colours.GOLD), ("g", colours.BLUE))
        if legend(each, cap) and not waiting
    )
    return [centred(line, column) for line in (*lines, Text(" ").join(below))]


def draw(waiting: Clicks, instant: bool, row_height: int, ascii_only: bool = False) -> list[Text]:
    """Each row of keys takes two, three or four lines."""
    lines = []
    for row in ROWS:
        keys = (_key(cap, waiting, instant, row_height == 2, ascii_only) for cap in row.split())
        lines += [Text().join(parts) for parts in zip(*keys, strict=True)]
        lines += [Text()] * (row_height == 4 and row != ROWS[-1])
    return lines
