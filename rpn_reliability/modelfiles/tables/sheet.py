"""CSV files as spreadsheets save them: any separator, a title above the header, empty rows."""

import csv
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from difflib import get_close_matches
from itertools import islice
from typing import NamedTuple

from rpn_reliability.errors import InputError, located, quoted, unknown
from rpn_reliability.modelfiles.tables.numerals import (
    are_plain,
    decimal_mark,
    is_number,
    plain_number,
)

MOST_CELLS = 12_000_000
_DELIMITERS = ("\t", ";", ",", "|", " ")
_REMARK = ("# ", "```")
_SUMMARIES = ("total", "totals", "sum", "mean", "average")
_ROWS_SEARCHED = 40
_DECLARED = re.compile(r'"?sep=(.)"?\s*?[\r\n]', re.IGNORECASE)

Columns = Mapping[str, Sequence[str]]
"""Each field's other names. The first field is the one that a header must have."""


class _Start(NamedTuple):
    delimiter: str
    header: list[str]
    lines_before_data: int


def _folded(cell: str) -> str:
    """A column's name without its unit, case or punctuation."""
    return "_".join(re.findall(r"\w+", re.sub(r"[(\[][^()\[\]]*[)\]]", " ", cell[:80].casefold())))


def _field_of(cell: str, columns: Columns) -> str | None:
    name = _folded(cell)
    return next((field for field, others in columns.items() if name in (field, *others)), None)


def _raw_rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Each row, with the line on which it ends."""
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    try:
        for row in reader:
            yield reader.line_num, row
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: not valid CSV: {error}") from None


def _content(row: list[str]) -> list[str]:
    """The row's cells, or none if it is empty or a remark."""
    cells = list(map(str.strip, row))
    is_remark = any(cells) and cells[0].startswith(_REMARK) and not any(map(is_number, cells))
    return cells if any(cells) and not is_remark else []


def _rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    return ((line, cells) for line, row in _raw_rows(text, delimiter) if (cells := _content(row)))


def _with_row_below(
    rows: list[tuple[int, list[str]]],
) -> Iterator[tuple[int, list[str], list[str]]]:
    """Each row's line and cells, and the cells of the next. The last row stands below itself."""
    for (line, cells), (_, below) in zip(rows, [*rows[1:], *rows[-1:]], strict=True):
        yield line, cells, below


def _find_start(text: str, columns: Columns) -> _Start:
    declared = _DECLARED.match(text)
    delimiters = (declared[1],) if declared and declared[1] != '"' else _DELIMITERS
    heads = {each: list(islice(_rows(text[:200_000], each), _ROWS_SEARCHED)) for each in delimiters}
    key = next(iter(columns))
    best: tuple[tuple[bool, int, int, int], _Start] | None = None
    for delimiter, rows in heads.items():
        for line, cells, below in _with_row_below(rows):
            fields = {_field_of(cell, columns) for cell in cells} - {None}
            if delimiter == " " and (len(fields) < 2 or re.search(r"[,;|\t]", "".join(cells))):
                continue
            splits_alike = (len(cells) > 1) == (len(below) > 1)
            score = (splits_alike, len(fields), line, len(cells))
            if key in fields and (best is None or score > best[0]):
                best = (score, _Start(delimiter, cells, line))
    return best[1] if best else _without_known_header(heads)


def _numbers_its_columns(cells: list[str]) -> bool:
    """Whether a row is a header such as `rater, 1, 2, 3`."""
    counting = [str(n) for n in range(1, len(cells))]
    return len(cells) > 2 and not is_number(cells[0]) and cells[1:] == counting


def _without_known_header(heads: Mapping[str, list[tuple[int, list[str]]]]) -> _Start:
    def numbers(delimiter: str) -> int:
        return sum(any(map(is_number, cells[1:])) for _, cells in heads[delimiter])

    delimiter = max(heads, key=numbers)
    rows = heads[delimiter]
    header: list[str] = []
    for line, cells, below in _with_row_below(rows):
        if _numbers_its_columns(cells) and (is_number(below[0]) or not cells[0]):
            return _Start(delimiter, cells, line)
        if any(map(is_number, cells)):
            width = max(len(cells) for _, cells in rows)
            return _Start(delimiter, header if len(header) == width else [], line - 1)
        header = cells
    raise InputError("holds no numbers")


class Sheet:
    def __init__(self, text: str, columns: Columns) -> None:
        self.known = columns
        self.delimiter, self.header, before = _find_start(text, columns)
        self.header_line = before
        self.lines: list[int] = []
        width = len(self.header) or max(len(cells) for _, cells in _rows(text, self.delimiter))
        if width * (text.count("\n") or text.count("\r")) > MOST_CELLS:
            raise InputError(f"has more than the limit of {MOST_CELLS:,} cells")
        # One flat list holds a million rows in far less memory than a list for each.
        cells: list[str] = []
        for line, row in _raw_rows(text, self.delimiter):
            if line <= before or row == self.header:
                continue
            if len(row) != width or not row[0].isalnum():
                row = self._fitted(_content(row), width, line)
            if row:
                cells += row
                self.lines.append(line)
        if not self.lines:
            raise InputError("has no rows below its header")
        self.columns = [list(map(str.strip, cells[n::width])) for n in range(width)]
        while not any(self.columns[0]) and not any(self.header[:1]):
            del self.columns[0], self.header[:1]

    def _fitted(self, row: list[str], width: int, line: int) -> list[str]:
        if any(row[width:]):
            advice = " (decimal commas need quotes or semicolons)" if self.delimiter == "," else ""
            raise InputError(f"line {line}: has more values than the header's {width}{advice}")
        return row and (row + [""] * width)[:width]

    def drop_summary(self) -> tuple[str, ...]:
        """Take away the rows of totals or means at the foot, with a warning for each."""
        warnings: tuple[str, ...] = ()
        while len(self.lines) > 1:
            label = next(column[-1] for column in self.columns if column[-1])
            if _folded(label) not in _SUMMARIES:
                break
            warnings += (f"line {self.lines.pop()}: the row {quoted(label)} is not used",)
            for column in self.columns:
                column.pop()
        return warnings

    def fields(self, wanted: Sequence[str] = ()) -> dict[str, int]:
        """Where each known field stands. The field's own name comes before its other names."""
        places: dict[str, int] = {}
        named = [
            (n, _field_of(cell, self.known), _folded(cell)) for n, cell in enumerate(self.header)
        ]
        for n, field, name in sorted(named, key=lambda each: each[1] != each[2]):
            if wanted and field not in wanted:
                continue
            if field in places and _folded(self.header[places[field]]) == name:
                raise InputError(f"line {self.header_line}: two columns are called {quoted(name)}")
            if field:
                places.setdefault(field, n)
        return places

    def unused(self, places: Mapping[str, int], also_used: Sequence[int] = ()) -> tuple[str, ...]:
        """Warnings for the columns that are left out. One that looks misspelt is refused."""
        used = {*places.values(), *also_used}
        others = [cell for n, cell in enumerate(self.header) if n not in used and cell]
        lacking = [field for field in self.known if field not in places]
        for cell in others:
            if get_close_matches(_folded(cell), lacking, cutoff=0.7):
                with located(f"line {self.header_line}"):
                    raise unknown("column", cell, lacking)
        return tuple(f"the column {quoted(cell)} is not used" for cell in others)

    def numbers(self, places: Sequence[int]) -> list[list[str]]:
        """Those columns with each number written plainly. Blank cells stay blank."""
        columns = [self.columns[n] for n in places]
        plain = [are_plain(column) for column in columns]
        if all(plain) and self.delimiter != ";":
            return columns
        cells = (pair for column in columns for pair in zip(self.lines, column, strict=True))
        mark = decimal_mark(cells, self.delimiter)
        return [self._rewritten(column, mark) for column in columns]

    def _rewritten(self, column: list[str], mark: str) -> list[str]:
        joined = "\n".join(column)
        if mark == "." or "." not in joined:
            quick = (joined.replace(",", ".") if mark == "," else joined).split("\n")
            if len(quick) == len(column) and are_plain(quick):
                return quick
        rewritten = []
        for row, cell in enumerate(column):
            try:
                rewritten.append(cell and plain_number(cell, mark))
            except InputError as error:
                raise self.fail(row, error) from None
        return rewritten

    def fail(self, row: int, cause: object) -> InputError:
        return InputError(f"line {self.lines[row]}: {cause}")
