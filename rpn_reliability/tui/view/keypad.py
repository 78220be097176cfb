"""Draws the HP-67's keypad. The legends come from the key codes in the instruction table."""

from functools import cache

from rich.text import Text

from rpn_reliability.machine.instructions import INDIRECT
from rpn_reliability.machine.keyboard.keypad import ROWS, Clicks, leading_on
from rpn_reliability.machine.keyboard.keys import Control, GoToStep, LabelKey, key_name
from rpn_reliability.tui.instant_keys import SHOWN_LETTERS
from rpn_reliability.tui.view.clicks import EnterLine, PressKey, clickable

WIDTH = 45
# The h key is black on the real one. The terminal's own colour shows on any background.
_SHIFT_COLOURS = {"f": "yellow", "g": "cyan", "h": "default"}
_SHORT_LEGENDS = {"MEAN": "MEAN", "PAUSE": "PAUSE", "DSZ I": "DSZ", "ISZ I": "ISZ"}
_SHORT_LEGENDS |= {"DSZ (i)": INDIRECT, "ISZ (i)": INDIRECT}


def legend(shift: str, cap: str) -> str:
    keys = leading_on((shift, cap))
    if len(keys) > 1:
        mnemonic, _, operand = key_name(keys[0]).partition(" ")
        return "f" if operand.islower() else mnemonic
    if not keys or isinstance(keys[0], Control | LabelKey | GoToStep):
        return key_name(keys[0]) if keys else ""
    return _SHORT_LEGENDS.get(keys[0].name, keys[0].printed)


def _centred(text: Text, width: int) -> Text:
    text.align("center", width)
    return text


def _shifted(shift: str, cap: str, waiting: Clicks) -> Text:
    """A legend, which does its function when clicked, and stands out while its shift waits."""
    style = _SHIFT_COLOURS[shift]
    if waiting == (shift,):
        style += " bold underline"
    elif shift == "h" or waiting:
        style += " dim"
    return Text.assemble((legend(shift, cap), clickable(PressKey(cap, shift), style)))


def _key_lines(cap: str, width: int, waiting: Clicks, instant: bool) -> list[Text]:
    f, g, h = (_shifted(shift, cap, waiting) for shift in _SHIFT_COLOURS)
    colour = "green" if cap in waiting else _SHIFT_COLOURS.get(cap, "")
    name = f"{cap} {SHOWN_LETTERS[cap]}" if instant and cap in SHOWN_LETTERS else cap
    top = Text.assemble((f"{name:^{width - 2}}", f"reverse bold {colour}"))
    lines = [_centred(line, width) for line in (Text(" ").join(filter(None, (f, g))), top, h)]
    lines[1].stylize(clickable(PressKey(cap)))
    return lines


@cache
def draw(editing: bool, waiting: Clicks, roomy: bool, instant: bool) -> list[Text]:
    """The switch, then each row of keys with its f and g legends above and h below."""
    switch = Text()
    for name in ("PRGM", "RUN"):
        chosen = editing == (name == "PRGM")
        switch.append(f" {name} ", clickable(EnterLine(name), "reverse" if chosen else "dim"))
    switch.append(f"   {' '.join(waiting)}", "green")
    lines = [Text(" ").append(switch)]
    for row in ROWS:
        caps = row.split()
        keys = (_key_lines(cap, WIDTH // len(caps), waiting, instant) for cap in caps)
        if roomy:
            lines.append(Text())
        lines += [Text().join(parts) for parts in zip(*keys, strict=True)]
    return lines
