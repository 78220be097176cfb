"""Tells how the lines of a listing are laid out.

Listings put their fields in any order, and `51` can be a byte, a code of either model or a
comment. So the lines on which name and code agree vote, and all are read in the winning layout.
"""

from collections.abc import Sequence

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.formats.keycodes import MODELS
from rpn_reliability.formats.listing.numbering import Row
from rpn_reliability.formats.listing.step_lines import NAMES_ONLY, PAIRED, Layout, StepLine

_MOST_EXTRA_COLUMNS = 3
_NEARLY_ALL = 0.8
_SEPARATORS = tuple("-–—:=|")
_SIDES = (*"12AB", "S1", "S2")


def _codes_only(lines: Sequence[StepLine], hint: str, numbered: bool) -> Layout | None:
    read = {model: [line.bare_code(model) for line in lines] for model in MODELS}
    counts = {model: sum(map(bool, found)) for model, found in read.items()}
    model = max(MODELS, key=lambda each: (counts[each], each == hint))
    # Without step numbers, a lone 51 is a number unless codes of several keys stand near it.
    long_codes = any(
        found and len(line.words) > 1 for line, found in zip(lines, read[model], strict=True)
    )
    names = sum(bool(line.bare_name()) for line in lines)
    if counts[model] <= names:
        return None
    if not (numbered or long_codes):
        # Numbers alone make no program, so under the name of a model they are its codes.
        return Layout("code", hint) if hint and not names else None
    if counts["hp67"] == counts["hp97"] and read["hp67"] != read["hp97"] and not hint:
        raise InputError("the key codes fit both models: put HP-67 or HP-97 on a line above them")
    return Layout("code", model)


def _byte_fits(line: StepLine) -> bool:
    found = line.bare_name(1, loose=True)
    if found is None:
        return line.byte is not None and len(line.words) == 1 and not line.words[0].isdigit()
    return found.instruction is line.byte


def vote(lines: Sequence[StepLine], hint: str, numbered: bool) -> Layout:
    """The hint is the model that the lines' heading names, if any."""
    votes = {layout: sum(bool(line.agreeing(layout)) for line in lines) for layout in PAIRED}
    layout = max(PAIRED, key=lambda each: (votes[each], each.model == hint))
    if votes[layout] > sum(bool(line.bare_name()) for line in lines) / 3:
        return layout
    if sum(map(_byte_fits, lines)) > len(lines) / 3:
        return Layout(byte=True)
    return _codes_only(lines, hint, numbered) or NAMES_ONLY


def _after_words(body: StepLine, count: int) -> StepLine:
    return StepLine(body.text.split(maxsplit=count)[-1]) if len(body.words) > count else body


def _starts_with_side(bodies: Sequence[StepLine]) -> bool:
    """Whether the lines start with the side of the card or a separator, and the step follows."""
    if not all(len(body.words) > 1 and body.words[0] in _SIDES + _SEPARATORS for body in bodies):
        return False
    following = [_after_words(body, 1) for body in bodies]
    # In `1 01`, the 1 is the step.
    steps = sum(
        rest.starts_with_step and (rest.agreed is not None or body.agreed is None)
        for body, rest in zip(bodies, following, strict=True)
    )
    return steps >= max(2, _NEARLY_ALL * len(bodies))


def _extra_columns(bodies: Sequence[StepLine]) -> int:
    """How many words stand before a name and a key code that agree, on most of the lines."""
    half = len(bodies) / 2
    if sum(len(body.words) > 2 for body in bodies) <= half:
        return 0
    for count in range(_MOST_EXTRA_COLUMNS + 1):
        if sum(_after_words(body, count).agreed is not None for body in bodies) > half:
            return count
    return 0


def without_extra_columns(rows: Sequence[Row], notes: list[str]) -> list[Row]:
    """Columns that stand before the step, such as the card's side, are dropped.

    A column that is neither the side nor a separator gets a line in `notes`.
    """
    is_numbered = any(row.number is not None for row in rows)
    filled = [row for row in rows if row.body.words and bool(row.number) == is_numbered]
    steps = [row for row in filled if row.is_padded] or filled
    bodies = [row.body for row in steps]
    if is_numbered and _starts_with_side(bodies):
        count = 1
    else:
        count = _extra_columns(bodies)
        if count == 0:
            return list(rows)
        first = next(row for row in steps if _after_words(row.body, count).agreed)
        cell = quoted(" ".join(first.body.words[:count]))
        notes.append(
            f"line {first.line}: the column that holds {cell} is left out, "
            "since a name and a key code that agree follow it"
        )
    shortened = (row._replace(body=_after_words(row.body, count)) for row in rows)
    return [
        short if row.number is not None or short.body.agreed else row
        for row, short in zip(rows, shortened, strict=True)
    ]
