"""A workbook's sheet as the table reader sees it, and the draft from which it is made."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from rpn_reliability.errors import InputError
from rpn_reliability.modelfiles.tables.cells import Kind, Row, Typed, is_value, kind_of
from rpn_reliability.modelfiles.tables.workbook.number_formats import NumberFormat
from rpn_reliability.modelfiles.tables.workbook.values import unsaved_cell
from rpn_reliability.wording import thousands

MOST_CELLS = 2_000_000
TOP_ROWS = 100
_TALLEST_HEADER = 3


class Worksheet(NamedTuple):
    rows: list[Row]
    name: str
    other_sheets: tuple[str, ...]
    merged: frozenset[int]
    """The columns, counted from 1, in which merged cells were filled downwards."""
    marks: dict[int, str]
    """For the line of each row that is marked, "hidden" or "struck out"."""
    colours: dict[int, frozenset[str]]
    """For each line, the colours of its cells and their text, other than black and white."""
    has_notes: bool
    totals: frozenset[int] = frozenset()
    """The lines that the workbook itself calls a table's totals row."""
    hidden_columns: frozenset[int] = frozenset()
    """The hidden columns that hold anything, counted from 1."""


class Style(NamedTuple):
    number_format: NumberFormat = NumberFormat()
    is_struck_out: bool = False
    colours: frozenset[str] = frozenset()


def unusual_colours(colours: Iterable[str]) -> frozenset[str]:
    """Of colours given as RRGGBB, or by another name, those that are neither black nor white."""
    return frozenset(each.upper() for each in colours) - {"", "000000", "FFFFFF"}


class Merge(NamedTuple):
    column: int
    top: int
    bottom: int


def check_cells(count: int) -> None:
    if count > MOST_CELLS:
        raise InputError(f"has more than a workbook's limit of {thousands(MOST_CELLS)} cells")


def password_error() -> InputError:
    return InputError("is a workbook with a password: save it without one")


@dataclass
class Draft:
    """Gathers a sheet as it is read. Lines and columns count from 1.

    Empty cells are not kept, so their formatting counts towards no limit.
    """

    rows: list[list[str]] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    totals: list[range] = field(default_factory=list)
    has_notes: bool = False
    has_results: bool = False
    """Whether any formula holds something other than 0."""
    placeholders: dict[tuple[int, int], str] = field(default_factory=dict)
    """The formulas that hold 0, which may only stand in for a result, by line and column."""
    _struck_out: set[int] = field(default_factory=set)
    _colours: dict[int, frozenset[str]] = field(default_factory=dict)
    _size: int = 0

    def put(self, line: int, column: int, cell: str, style: Style) -> None:
        if not cell:
            return
        if line > len(self.rows):
            self._grow(line - len(self.rows) - 1)
            self.rows += ([] for _ in range(line - len(self.rows)))
        row = self.rows[line - 1]
        if column > len(row):
            self._grow(column - len(row))
            row += [""] * (column - len(row))
        row[column - 1] = cell
        if style.is_struck_out:
            self._struck_out.add(line)
        if style.colours:
            self._colours[line] = style.colours.union(self._colours.get(line, ()))

    def put_formula(
        self, line: int, column: int, formula: str, result: str | None, style: Style
    ) -> None:
        """The result is None if the file holds none."""
        if result is None:
            result = unsaved_cell(formula)
        elif kind_of(result) in (Kind.NUMBER, Kind.DURATION) and float(result) == 0:
            self.placeholders[line, column] = formula
        else:
            self.has_results = True
        if isinstance(result, Typed):
            result.is_formula = True
        self.put(line, column, result, style)

    def mark_as_uncalculated(self) -> None:
        for (line, column), formula in self.placeholders.items():
            self.put(line, column, unsaved_cell(formula), Style())

    def finished(self, name: str, other_sheets: tuple[str, ...]) -> Worksheet:
        merged = self._fill_merged()
        rows = [Row(line, cells) for line, cells in enumerate(self.rows, 1)]
        hidden = [line for line in _within(self.hidden_rows, len(rows)) if self.rows[line - 1]]
        marks = dict.fromkeys(hidden, "hidden") | dict.fromkeys(self._struck_out, "struck out")
        totals = frozenset(_within(self.totals, len(rows)))
        return Worksheet(
            rows,
            name,
            other_sheets,
            merged,
            marks,
            self._colours,
            self.has_notes,
            totals,
            self._filled_hidden_columns(),
        )

    def _grow(self, cells: int) -> None:
        self._size += cells
        check_cells(self._size)

    def _filled_hidden_columns(self) -> frozenset[int]:
        if not self.hidden_columns:
            return frozenset()
        filled = {column for row in self.rows for column, cell in enumerate(row, 1) if cell}
        return frozenset(filled.intersection(_within(self.hidden_columns, max(filled, default=0))))

    def _merged_text(self, merge: Merge) -> str:
        """What the lower rows of a merged cell share: nothing, if it belongs to a header."""
        column, top, bottom = merge
        if bottom <= top or top > len(self.rows) or column > len(self.rows[top - 1]):
            return ""
        top_row_and_above = self.rows[max(top - 2, 0) : top]
        has_values = any(is_value(cell) for row in top_row_and_above for cell in row)
        is_header = bottom - top < _TALLEST_HEADER and not has_values
        return "" if is_header else self.rows[top - 1][column - 1]

    def _fill_merged(self) -> frozenset[int]:
        """Give a cell that is merged downwards to each of its rows, and say in which columns."""
        covered: defaultdict[int, dict[int, str]] = defaultdict(dict)
        for merge in self.merges:
            if text := self._merged_text(merge):
                for line in range(merge.top + 1, min(merge.bottom, len(self.rows)) + 1):
                    covered[line][merge.column] = text
                    self._grow(max(merge.column - len(self.rows[line - 1]), 1))
        columns: set[int] = set()
        for line, texts in covered.items():
            row = self.rows[line - 1]
            # A row that has only text, such as a second note, goes on with the record above it.
            if any(row[: min(texts)]) or any(map(is_value, row)):
                row += [""] * (max(texts) - len(row))
                for column, text in texts.items():
                    row[column - 1] = text
                columns.update(texts)
        return frozenset(columns)


def _within(spans: Iterable[range], last: int) -> list[int]:
    """The numbers from 1 to the last that lie in any of the spans, however long those are."""
    numbers: list[int] = []
    start = 1
    for span in sorted(spans, key=lambda span: span.start):
        numbers += range(max(span.start, start), min(span.stop, last + 1))
        start = max(start, span.stop)
    return numbers


class Book(Protocol):
    """What each kind of workbook gives."""

    @property
    def names(self) -> Sequence[str]:
        """Those of the sheets that have cells."""

    @property
    def asks_for_calculation(self) -> bool:
        """Whether the file leaves its formulas to be calculated when it is next opened."""

    def read(self, name: str) -> Draft: ...

    def top_rows(self, name: str) -> list[list[str]]:
        """The first `TOP_ROWS` rows, or about so many."""
