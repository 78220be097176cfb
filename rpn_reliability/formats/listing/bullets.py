"""Takes the bullets and quotation marks off a listing that is written as a list.

`-`, `*` and `+` are also steps, so they count as bullets only where most steps follow one.
"""

import re
from typing import NamedTuple

from rpn_reliability.errors import quoted
from rpn_reliability.formats.listing.numbering import split_number, without_rules
from rpn_reliability.formats.listing.run_on import split_steps
from rpn_reliability.formats.listing.step_lines import StepLine
from rpn_reliability.formats.names import named

BULLET = re.compile(r"([-−–—*+·](?=\s)|[>•◦‣⁃▪■●○\uf0b7])(\s*)(.*)")
_DEEPEST = 4


class _Item(NamedTuple):
    """A line on which a step follows a mark."""

    line: int
    mark: str
    gap: str


def _holds_step(text: str) -> bool:
    text = without_rules(text).strip()
    bodies = (StepLine(text), StepLine(text.strip("`*")), split_number(0, text).body)
    return any(body.starts_with_step or split_steps(body.code_text) for body in bodies)


def _fits_either_way(text: str, mark: str, rest: str) -> bool:
    """Whether the mark may well belong to the step, as in `* LBL A`, `+ 61` and `+  add`."""
    body, sign = StepLine(text), named(mark)
    repeats = sign is not None and StepLine(rest).is_only(sign)
    return repeats or body.is_confirmed or named(body.code_text) is not None


def _innermost(text: str) -> str:
    for _ in range(_DEEPEST):
        if bullet := BULLET.fullmatch(text):
            text = bullet[3]
    return text


def _bullets(texts: dict[int, str], notes: list[str]) -> set[str]:
    """The marks that are bullets. A listing that has them on only some steps gets a note."""
    items: list[_Item] = []
    bare: list[int] = []
    for line, text in texts.items():
        bullet = BULLET.fullmatch(text)
        if bullet is None:
            body = StepLine(text)
            if body.bare_name() or split_steps(body.code_text) or body.is_confirmed:
                bare.append(line)
        elif _holds_step(_innermost(text)) and not _fits_either_way(text, bullet[1], bullet[3]):
            items.append(_Item(line, bullet[1], bullet[2]))
    if items and bare and bare[0] < items[0].line:
        # Below a step, a sign and a wide gap are arithmetic with a comment.
        items = [item for item in items if len(item.gap) < 2 or not named(item.mark)]
    if len(items) <= len(bare):
        return set()
    sign = next((item for item in items if named(item.mark)), None)
    has_label = any(StepLine(_innermost(text)).starts_with_label for text in texts.values())
    is_lone_item = len(items) == 1 and not has_label
    if sign and (bare or is_lone_item):
        is_run_on = not bare or any(len(split_steps(texts[line])) > 1 for line in bare)
        reading = "a step" if is_run_on else "a bullet"
        notes.append(
            f"line {sign.line}: the {quoted(sign.mark)} that starts this line and others like it "
            f"could be a bullet or a step, and was taken for {reading}: write one step on each "
            "line, without bullets"
        )
        if is_run_on:
            return set()
    return {item.mark for item in items}


def without_bullets(texts: dict[int, str], notes: list[str]) -> dict[int, str]:
    """The texts go by line number. A sign that could be a bullet or a step gets a note."""
    for _ in range(_DEEPEST):
        found = {line: BULLET.fullmatch(text) for line, text in texts.items()}
        marks = _bullets(texts, notes) if any(found.values()) else set()
        if not marks:
            break
        texts = texts | {
            line: bullet[3] for line, bullet in found.items() if bullet and bullet[1] in marks
        }
    return texts
