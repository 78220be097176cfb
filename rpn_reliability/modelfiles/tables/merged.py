"""Cells that a workbook merges downwards, whose value holds for each of their rows."""

import re
from collections import defaultdict

from openpyxl.utils import column_index_from_string

from rpn_reliability.modelfiles.tables.cells import is_value

# openpyxl gives the ranges only if it loads the whole sheet, and then makes a cell for each place.
_RANGE = re.compile(
    rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]{1,3})([0-9]{1,7}):[A-Z]{1,3}([0-9]{1,7})["']"""
)
_TALLEST_HEADER = 3


class MergedCells:
    """Fills the rows of one sheet, which must be given in order."""

    def __init__(self, sheet_xml: bytes) -> None:
        self.columns: set[int] = set()
        """Those in which anything was filled, counted from 1."""
        self._starts: defaultdict[int, dict[int, int]] = defaultdict(dict)
        """For each top row, the last row of the range at each place."""
        for match in _RANGE.finditer(sheet_xml):
            top, bottom = int(match[2]), int(match[3])
            if bottom > top:
                self._starts[top][column_index_from_string(match[1].decode()) - 1] = bottom
        self._open: dict[int, tuple[int, str]] = {}
        self._above: list[str] = []

    def filled(self, line: int, cells: list[str]) -> list[str]:
        """Take a row's cells, and give them with the values that reach down into it."""
        if self._open and any(cells):
            self._open = {place: each for place, each in self._open.items() if each[0] >= line}
            if self._open and not self._only_goes_on(cells):
                cells = cells + [""] * (max(self._open) + 1 - len(cells))
                for place, (_, text) in self._open.items():
                    cells[place] = text
                    self.columns.add(place + 1)
        if starts := self._starts.get(line):
            may_be_header = not any(map(is_value, cells + self._above))
            for place, bottom in starts.items():
                is_header = may_be_header and bottom - line < _TALLEST_HEADER
                if place < len(cells) and cells[place] and not is_header:
                    self._open[place] = bottom, cells[place]
        self._above = cells
        return cells

    def _only_goes_on(self, cells: list[str]) -> bool:
        """Whether the row is one more line of the record above it, such as a second note."""
        first = next(place for place, cell in enumerate(cells) if cell)
        return min(self._open) < first and not any(map(is_value, cells))
