"""Reads text listings: plain, numbered, or with the key codes of either model."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from rpn_reliability.errors import InputError, located, quoted
from rpn_reliability.formats.keycodes import MODELS
from rpn_reliability.formats.listing.columns import in_one_column
from rpn_reliability.formats.listing.hp65 import hp65_note
from rpn_reliability.formats.listing.layouts import vote, without_extra_columns
from rpn_reliability.formats.listing.lines import Line, listing_lines
from rpn_reliability.formats.listing.numbering import Row, is_numbered
from rpn_reliability.formats.listing.prose import start_of_prose
from rpn_reliability.formats.listing.recounting import recounted
from rpn_reliability.formats.listing.rows import RowReader, prose_note, run_of
from rpn_reliability.formats.listing.run_on import refuse_broken_run
from rpn_reliability.formats.listing.step_lines import NAMES_ONLY, Layout
from rpn_reliability.formats.names import TO_R_DOUBT
from rpn_reliability.formats.program import Program

_MODEL = re.compile(r"\bHP[-‑– ]?([69]7)\b(?:/([69]7)\b)?", re.IGNORECASE)


def _without_prose_below(lines: list[Line], notes: list[str]) -> list[Line]:
    start = start_of_prose(lines)
    if start is None:
        return lines
    first = next(line.whole for line in lines if line.row.line == start)
    notes.append(prose_note(start, first))
    return [line for line in lines if line.row.line < start or not line.whole.words]


def _starts_with_codes(lines: Sequence[Line]) -> bool:
    """Whether what looks like a step number is a key code, as in `31 25 11 LBL A`."""
    bodies = [line.whole for line in lines if line.whole.text[0].isdigit()]
    layouts = [Layout("code name", model) for model in MODELS]
    return any(all(body.agreeing(layout) for body in bodies) for layout in layouts)


def _numbered_rows(lines: Sequence[Line], notes: list[str]) -> list[Row] | None:
    """The rows with one step in each, or None if the listing has no step numbers."""
    if not any(line.row.number is not None and line.row.body.words for line in lines):
        return None
    rows = in_one_column([line.row for line in lines])
    if not is_numbered(rows) or _starts_with_codes(lines):
        return None
    steps = [row for row in rows if row.number is not None and row.body.words]
    last = steps[-1]
    are_plain_numbers = not (last.is_padded or last.mark or len(last.digits) == 3)
    is_one_line = steps[0].line == last.line
    runs = (run_of(row.body) for row in steps if not row.body.is_confirmed)
    if are_plain_numbers and is_one_line and any(runs):
        return None
    cuts = len(rows) - len(lines)
    is_doubtful = cuts == 1 or (cuts > 1 and is_one_line)
    if are_plain_numbers and is_doubtful:
        notes.append(
            f"line {last.line}: the {last.digits} before {quoted(last.body.text)} was taken for a "
            "step number, since it is the next in the count"
        )
    return rows


def _with_step_numbers(lines: list[Line], notes: list[str]) -> list[Line]:
    """The lines, numbered afresh if they have numbers that do not count their steps."""
    rows = _numbered_rows(_without_prose_below(lines, []), []) or []
    counts_steps = len({row.number for row in rows} - {None}) > 1
    if counts_steps:
        return lines
    return recounted(lines, notes) or lines


def _refuse_empty(lines: Sequence[Line]) -> InputError:
    worded = [line for line in lines if line.whole.words]
    for line in worded:
        with located(f"holds no program steps: line {line.row.line}"):
            refuse_broken_run(line.whole.code_text)
    for line in worded:
        with located(f"holds no program steps: line {line.row.line}"):
            line.whole.read(NAMES_ONLY)
    return InputError("holds no program steps")


def _model_in_heading(text: str) -> str:
    """The calculator that the top of the listing names, unless it names both or neither."""
    models: set[str] = set()
    for numbers in _MODEL.findall(text[:500]):
        models.update(f"hp{number}" for number in numbers if number)
    return models.pop() if len(models) == 1 else ""


def _read_lines(lines: list[Line], model: str, notes: list[str]) -> Program:
    lines = _without_prose_below(_with_step_numbers(lines, notes), notes)
    if rows := _numbered_rows(lines, notes):
        rows = without_extra_columns(rows, notes)
        bodies = [row.body for row in rows if row.number is not None and row.body.words]
        reader = RowReader(vote(bodies, model, numbered=True), notes)
        reader.read_numbered(rows)
    else:
        rows = [Row(line.row.line, None, line.whole) for line in lines]
        rows = without_extra_columns(rows, notes)
        bodies = [row.body for row in rows if row.body.words]
        reader = RowReader(vote(bodies, model, numbered=False), notes)
        reader.read_plain({row.line: row.body for row in rows})
    if reader.assembler.next_step == 1:
        raise _refuse_empty(lines)
    program = reader.program()
    if model == "hp97":
        # The HP-97 has only one meaning for ->R.
        repairs = tuple(each for each in program.repairs if each.why != TO_R_DOUBT)
        return replace(program, repairs=repairs)
    return program


# Each new cross-check compares its card with the bundled listing, and reading one takes 20 ms.
@lru_cache(32)
def read_listing(text: str) -> Program:
    """A refusal names the line and the cause."""
    notes: list[str] = []
    lines = listing_lines(text, notes)
    other_machine = hp65_note(lines)
    if other_machine:
        notes.append(other_machine)
    try:
        return _read_lines(lines, _model_in_heading(text), notes)
    except InputError as error:
        if other_machine:
            raise InputError(f"{error}; {other_machine}") from None
        raise
