"""The HP-67's keypad: where its keys lie, their legends, and what a run of clicks means.

A key is known by its code, row then column. The legends and the meanings both come from the key
codes in the instruction table.
"""

from functools import cache

from rich.text import Text

from rpn_reliability.machine.instructions import BY_CODE, BY_NAME, INDIRECT
from rpn_reliability.machine.keyboard.keys import Control, GoToStep, Key, LabelKey, key_name
from rpn_reliability.machine.state import STEPS
from rpn_reliability.tui.view.clicks import EnterLine, PressKey, clickable

WIDTH = 45
ROWS = (
    "A B C D E",
    "Σ+ GTO DSP (i) SST",
    "f g STO RCL h",
    "ENTER CHS EEX CLX",
    "- 7 8 9",
    "+ 4 5 6",
    "× 1 2 3",
    "÷ 0 . R/S",
)
CAPS = {f"{r}{c}": cap for r, row in enumerate(ROWS, 1) for c, cap in enumerate(row.split(), 1)}
_SHIFT_COLOURS = {"f": "yellow", "g": "cyan", "h": "white"}
_SHORT_LEGENDS = {"MEAN": "MEAN", "PAUSE": "PAUSE", "DSZ I": "DSZ", "ISZ I": "ISZ"}
_SHORT_LEGENDS |= {"DSZ (i)": INDIRECT, "ISZ (i)": INDIRECT}
_TO_A_STEP = ("GTO", ".")

Clicks = tuple[str, ...]


@cache
def _meanings() -> dict[Clicks, Key]:
    """By the caps of the keys clicked. The code of a digit is the digit, not its place."""
    meanings: dict[Clicks, Key] = {
        tuple(CAPS.get(code, code[1]) for code in each.hp67_keys.split()): each
        for each in BY_CODE.values()
    }
    for label in "ABCDE":
        meanings |= {(label,): LabelKey(label), ("f", label): LabelKey(label.lower())}
    return meanings | {
        ("(i)",): BY_NAME["RCL (i)"],
        ("SST",): Control.SST,
        ("h", "SST"): Control.BST,
        ("h", "CLX"): Control.DEL,
        ("f", "CLX"): Control.CLPRGM,
    }


def _leading_on(clicks: Clicks) -> list[Key]:
    return [key for keys, key in _meanings().items() if keys[: len(clicks)] == clicks]


def after_click(clicks: Clicks, cap: str) -> tuple[Key | None, Clicks]:
    """The key that the clicks now make, or else the clicks that still wait for more."""
    clicks = (*clicks, cap)
    digits = "".join(clicks[2:])
    if clicks[:2] == _TO_A_STEP and (digits.isdigit() or not digits):
        if len(digits) < 3:
            return None, clicks
        return GoToStep(int(digits)) if int(digits) <= STEPS else None, ()
    if clicks in _meanings():
        return _meanings()[clicks], ()
    # A key that cannot follow its prefix cancels the prefix and acts alone.
    return (None, clicks) if _leading_on(clicks) else after_click((), cap)


def _legend(shift: str, cap: str) -> str:
    keys = _leading_on((shift, cap))
    if len(keys) > 1:
        mnemonic, _, operand = key_name(keys[0]).partition(" ")
        return "f" if operand.islower() else mnemonic
    if not keys or isinstance(keys[0], Control | LabelKey | GoToStep):
        return key_name(keys[0]) if keys else ""
    return _SHORT_LEGENDS.get(keys[0].name, keys[0].printed)


def _centred(text: Text, width: int) -> Text:
    text.align("center", width)
    return text


def _key_lines(cap: str, width: int, waiting: Clicks) -> tuple[Text, Text, Text]:
    f, g, h = (Text(_legend(shift, cap), colour) for shift, colour in _SHIFT_COLOURS.items())
    colour = "green" if cap in waiting else _SHIFT_COLOURS.get(cap, "")
    face = Text.assemble((f"{cap:^{width - 2}}", f"reverse bold {colour}"))
    h.stylize("dim")
    lines = [_centred(line, width) for line in (Text(" ").join(filter(None, (f, g))), face, h)]
    for line in lines:
        line.stylize(clickable(PressKey(cap)))
    return lines[0], lines[1], lines[2]


@cache
def draw(editing: bool, waiting: Clicks, roomy: bool) -> list[Text]:
    """The switch, then each row of keys with its f and g legends above and h below."""
    switch = Text()
    for name in ("PRGM", "RUN"):
        chosen = editing == (name == "PRGM")
        switch.append(f" {name} ", clickable(EnterLine(name), "reverse" if chosen else "dim"))
    switch.append(f"   {' '.join(waiting)}", "green")
    lines = [Text(" ").append(switch)]
    for row in ROWS:
        caps = row.split()
        keys = (_key_lines(cap, WIDTH // len(caps), waiting) for cap in caps)
        if roomy:
            lines.append(Text())
        lines += [Text().join(parts) for parts in zip(*keys, strict=True)]
    return lines
