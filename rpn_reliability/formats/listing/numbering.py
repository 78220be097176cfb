"""Finds the step numbers of a listing, in one column or in two."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from rpn_reliability.formats.listing.step_lines import COMMENT_MARK, StepLine

_NUMBERED = re.compile(r"\s*([0-9]{1,3})(?:[.:)]?(?:\s+|$)|[:)]|(?<=[0-9]{3})(?:-|(?=[*▶])))")
_SPREADSHEET_ROW = re.compile(r"(?:[0-9]{3}|[0-9]{1,2}(?=.[^0-9]))([,;])")
_LATER_NUMBER = re.compile(r"(?<=\s)([0-9]{3})[.:]?(?=\s|$)")
_NARROWEST_COLUMN = 2


class Row(NamedTuple):
    line: int
    number: int | None
    body: StepLine
    padded: bool = False
    """Whether the number has a leading zero, as no number in prose does."""


def without_rules(text: str) -> str:
    """A row of a Markdown table or a spreadsheet, with tabs between its cells."""
    if text.startswith("|"):
        return text.replace("|", "\t")
    row = _SPREADSHEET_ROW.match(text)
    return text.replace(row[1], "\t") if row else text


def split_number(line: int, text: str) -> Row:
    match = _NUMBERED.match(text)
    if match is None:
        return Row(line, None, StepLine(text.strip()))
    return Row(line, int(match[1]), StepLine(text[match.end() :].strip()), match[1][0] == "0")


def is_numbered(rows: Sequence[Row]) -> bool:
    """Whether lines start with step numbers, rather than with digit steps or key codes."""
    numbers = [row.number for row in rows if row.number is not None and row.body.words]
    unnumbered = sum(row.number is None and row.body.bare_name() is not None for row in rows)
    counting = sum(later == earlier + 1 for earlier, later in pairwise(numbers))
    if len(numbers) <= 2:
        return numbers[:1] == [1] and not unnumbered
    return counting >= len(numbers) / 3 and len(numbers) > unnumbered


def _later_numbers(row: Row) -> Iterator[re.Match[str]]:
    return _LATER_NUMBER.finditer(COMMENT_MARK.split(row.body.text, maxsplit=1)[0])


def _column_offset(rows: Sequence[Row]) -> int | None:
    offsets = Counter(
        int(match[1]) - row.number
        for row in rows
        if row.number is not None
        for match in _later_numbers(row)
    )
    for offset, count in offsets.most_common(1):
        return offset if count >= 2 and offset >= _NARROWEST_COLUMN else None
    return None


def in_one_column(rows: Sequence[Row]) -> list[Row]:
    """Where each line holds two steps a fixed distance apart, the second goes in its place."""
    offset = _column_offset(rows)
    if offset is None:
        return list(rows)
    single: list[Row] = []
    waiting: list[Row] = []
    for row in rows:
        if row.number is None:
            single.append(row)
            continue
        if waiting and row.number > (waiting[0].number or 0):
            single, waiting = single + waiting, []
        cuts = (m.start() for m in _later_numbers(row) if int(m[1]) == row.number + offset)
        if (cut := next(cuts, None)) is not None:
            waiting.append(split_number(row.line, row.body.text[cut:]))
            row = row._replace(body=StepLine(row.body.text[:cut].strip()))
        single.append(row)
    return single + waiting
