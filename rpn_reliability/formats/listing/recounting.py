"""Numbers the steps afresh where they have line numbers: 10, 20, 30, or Markdown's 1., 1., 1."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from rpn_reliability.errors import InputError
from rpn_reliability.formats.listing.lines import Line
from rpn_reliability.formats.listing.step_lines import StepLine

_NUMBERED = re.compile(r"[(\[]?([0-9]{1,5})(?:([:)\]])\s*|([.\-–]?)\s+)(\S.*)")
_ROUND = 5


class _Entry(NamedTuple):
    """A line that starts with a number, and its place among the listing's lines."""

    place: int
    digits: str
    mark: str
    body: StepLine

    @property
    def number(self) -> int:
        return int(self.digits)


def _entries(lines: Sequence[Line]) -> list[_Entry]:
    entries = []
    for place, line in enumerate(lines):
        match = _NUMBERED.fullmatch(line.whole.text)
        if match is None:
            continue
        body = StepLine(match[4])
        if body.words:
            entries.append(_Entry(place, match[1], match[2] or match[3], body))
    return entries


def _numbered_steps(lines: Sequence[Line], entries: Sequence[_Entry]) -> list[_Entry]:
    """The entries that hold a step, if they outnumber the other steps and are surely no digits."""
    steps = [
        entry
        for entry in entries
        if entry.body.leading_name() or (entry.mark and entry.body.starts_with_step)
    ]
    # In `24 RTN`, the number is a key code.
    places = {entry.place for entry in steps if not lines[entry.place].whole.is_confirmed}
    others = sum(bool(line.whole.likely_step) for n, line in enumerate(lines) if n not in places)
    if len(places) <= max(others, 1):
        return []
    first = steps[0]
    is_padded = len(first.digits) > 2 and first.digits[0] == "0"
    if not (first.mark or is_padded or first.body.starts_with_label):
        return []
    return [entry for entry in steps if entry.mark == first.mark]


def _with_mistyped(steps: Sequence[_Entry], entries: Sequence[_Entry]) -> list[_Entry]:
    """The steps, and the entries among and next to them that are numbered in the same way."""
    alike = {entry.place: entry for entry in entries if entry.mark == steps[0].mark}
    start, end = steps[0].place, steps[-1].place
    while start - 1 in alike and alike[start - 1].number <= alike[start].number:
        start -= 1
    while end + 1 in alike and alike[end + 1].number >= alike[end].number:
        end += 1
    return [entry for place, entry in alike.items() if start <= place <= end]


def recounted(lines: Sequence[Line], notes: list[str]) -> list[Line] | None:
    """Step numbers replace the line numbers. Lines that have none give None.

    Numbers that go up in fives or tens get a line in `notes`, and uneven ones are refused.
    """
    entries = _entries(lines)
    steps = _numbered_steps(lines, entries)
    if len(steps) < 2:
        return None
    steps = _with_mistyped(steps, entries)
    first, stride = steps[0], steps[1].number - steps[0].number
    # A key code that agrees with its name settles the step, whatever stands before them.
    if not first.mark and stride < _ROUND and all(entry.body.agreed for entry in steps):
        return None
    is_count = stride == 1 and first.number <= 1
    is_round = stride > 0 and stride % _ROUND == 0
    is_known_stride = is_count or is_round or stride == 0
    for before, entry in pairwise(steps):
        if entry.number - before.number != stride or not is_known_stride:
            raise InputError(
                f"line {lines[entry.place].row.line}: the number {entry.digits} follows "
                f"{before.digits}, so steps may be missing: number the steps 1, 2, 3 and so on, "
                "or not at all"
            )
    if is_round or not (is_count or first.mark):
        notes.append(
            f"line {lines[first.place].row.line}: {first.digits}, {steps[1].digits} and so on "
            "were taken for line numbers, and the steps are numbered from 1"
        )
    counted = list(lines)
    first_number = first.number if is_count else 1
    for number, entry in enumerate(steps, first_number):
        line = lines[entry.place].row.line
        counted[entry.place] = Line.of(line, f"{number:03} {entry.body.text}")
    return counted
