"""Finds the step numbers of a listing."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from rpn_reliability.formats.listing.step_lines import StepLine
from rpn_reliability.machine.keyboard.spellings import LABEL_MARKS

_NUMBERED = re.compile(
    rf"\s*([0-9]{{1,3}})(\.?(?=\s|$)|[:)\-–]|\.?(?=[{LABEL_MARKS}]\W?(?i:LBL))|(?<=[0-9]{{3}})(?=\*))"
)
_SPREADSHEET_ROW = re.compile(r"(?:[0-9]{3}|[0-9]{1,2}(?=.[^0-9]))([,;])")


class Row(NamedTuple):
    """A line of a listing, or one cell of a line, parted into its step number and the rest."""

    line: int
    number: int | None
    body: StepLine
    digits: str = ""
    """The number as it is written."""
    mark: str = ""
    """The point, colon, bracket or dash after the number."""

    @property
    def is_padded(self) -> bool:
        """Whether the number has a leading zero, as no number in prose does."""
        return len(self.digits) > 1 and self.digits[0] == "0"


def without_rules(text: str) -> str:
    """A row of a Markdown table or a spreadsheet gets tabs between its cells."""
    if text.startswith("|"):
        return text.replace("|", "\t")
    row = _SPREADSHEET_ROW.match(text)
    return text.replace(row[1], "\t") if row else text


def split_number(line: int, text: str) -> Row:
    """The text need not start with a number."""
    match = _NUMBERED.match(text)
    if match is None:
        return Row(line, None, StepLine(text.strip()))
    return Row(line, int(match[1]), StepLine(text[match.end() :].strip()), match[1], match[2])


def is_numbered(rows: Sequence[Row]) -> bool:
    """Step numbers go up by one, which tells them from digit steps and key codes."""
    filled = [row for row in rows if row.number is not None and row.body.words]
    numbers = [row.number or 0 for row in filled]
    unnumbered = sum(row.number is None and row.body.bare_name() is not None for row in rows)
    counting = sum(later == earlier + 1 for earlier, later in pairwise(numbers))
    if len(numbers) <= 2:
        from_zero = numbers == [0, 1] or (numbers == [0] and filled[0].is_padded)
        return (numbers[:1] == [1] or from_zero) and not unnumbered
    return counting >= len(numbers) / 3 and len(numbers) > unnumbered
