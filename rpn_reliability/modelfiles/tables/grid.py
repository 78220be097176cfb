"""Cuts a table into columns, and keeps the account of the rows that are left out."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from itertools import accumulate
from typing import TypeVar

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.modelfiles.tables import cells, delimited
from rpn_reliability.modelfiles.tables.cells import Row
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.delimited import Body
from rpn_reliability.modelfiles.tables.header import IsKnown, find_start
from rpn_reliability.modelfiles.tables.opening import open_rows
from rpn_reliability.modelfiles.tables.reading import Table
from rpn_reliability.wording import thousands

MOST_COLUMNS, MOST_CELLS = 5_000, 12_000_000
MOST_WARNINGS = 20
_Value = TypeVar("_Value")


def _padded(row: Row | None, width: int) -> list[str]:
    return [*(row.cells if row else ()), *[""] * width][:width]


def _carried_on(names: list[str]) -> list[str]:
    """Each blank takes the name before it."""
    return list(accumulate(names[1:], lambda before, own: own or before, initial=names[0]))


class Grid:
    def __init__(self, table: Table, sheet: str | None, is_known: IsKnown) -> None:
        source = open_rows(table, sheet, None)
        self.workbook = None if isinstance(source, str) else source
        body = source if isinstance(source, str) else source.rows
        self._start = start = find_start(body, is_known)
        self.header_line = start.header.line if start.header else None
        self.lines: list[int] = []
        self.prose = [" ".join(row.cells) for row in start.above]
        """The text above and below the table, which may explain its codes."""
        self.warnings: list[str] = []
        self._left_out: list[str] = []
        self._account_for_top()
        self.all_columns = self._read_columns(body)
        self._drop_footnotes()

    def _account_for_top(self) -> None:
        start = self._start
        numbered = [row for row in start.above if any(map(cells.is_amount, row.cells))]
        like_data = [row for row in numbered if cells.is_amount(next(filter(None, row.cells)))]
        if len(like_data) > 1:
            doubt = f"rows of data stand above the header in line {self.header_line}"
            advice = "keep one table in the file, with its header on top"
            raise InputError(f"line {like_data[0].line}: {doubt}: {advice}")
        names = start.header.cells if start.header else []
        if len(names) == 1 and cells.is_mistyped_number(names[0]):
            doubt = f"{quoted(names[0])} looks like a mistyped number, and not like a header"
            raise self.refusal(f"{doubt}: put it right, or name the column in words")
        if start.above:
            self._left_out.append(f"the text above line {(start.header or start.data[0]).line}")
        for row in numbered:
            self._leave_out_row(row, "it stands above the header")
        if start.units:
            self._left_out.append(f"line {start.units.line} (units)")

    def _read_columns(self, body: Body) -> list[Column]:
        delimiter, _, header, units, data, spans = self._start
        first_line = (units or header or Row(data[0].line - 1, [])).line + 1
        names = list(header.cells) if header else []
        widths = (len(row) for _, row in delimited.raw_rows(body, delimiter))
        width = len(names) if header and not self.workbook else max(widths)
        height = (body.count("\n") or body.count("\r")) if isinstance(body, str) else len(body)
        if width > MOST_COLUMNS or width * height > MOST_CELLS:
            limits = f"{thousands(MOST_COLUMNS)} columns or {thousands(MOST_CELLS)} cells"
            raise InputError(f"has more than the limit of {limits}")
        flat = self._cells(body, first_line, names, width)
        spanning = _carried_on(_padded(spans, width))
        heads = zip(_padded(header, width), _padded(units, width), spanning, strict=True)
        columns = []
        for place, (name, unit, span) in enumerate(heads):
            own = flat[place::width] if self.workbook else list(map(str.strip, flat[place::width]))
            if name or any(own):
                columns.append(Column(place + 1, str(name), own, unit=unit, span=span))
        return columns

    def _cells(self, body: Body, first_line: int, names: list[str], width: int) -> list[str]:
        """The cells of all rows. One flat list takes far less memory than a list for each row."""
        first_name, delimiter, flat = names[0] if names else "", self._start.delimiter, []
        if isinstance(body, str):
            flat = delimited.regular_cells(body, delimiter, first_line, width, first_name)
            self.lines = list(range(first_line, first_line + len(flat) // width))
        for line, row in () if flat else delimited.raw_rows(body, delimiter):
            if line < first_line:
                continue
            if len(row) != width or not row[0][:1].isalnum() or row[0].rstrip() == first_name:
                row = self._fitted(Row(line, delimited.content(row)), names, width)
            if row:
                flat += row
                self.lines.append(line)
        return flat

    def _fitted(self, row: Row, names: list[str], width: int) -> list[str]:
        """The row cut or padded to the table's width, or nothing if it is no row of the table."""
        if not row.cells:
            return []
        if row.cells == names and not any(map(cells.is_value, names)):
            self._left_out.append(f"line {row.line} (the header again)")
            return []
        if delimited.is_remark(row.cells):
            self._left_out.append(f"line {row.line} (a remark)")
            self.prose.append(" ".join(row.cells))
            return []
        if any(row.cells[width:]):
            has_commas = self._start.delimiter == ","
            advice = " (decimal commas need quotes or semicolons)" if has_commas else ""
            raise InputError(f"line {row.line}: has more values than the header's {width}{advice}")
        return _padded(row, width)

    def _drop_footnotes(self) -> None:
        """A sentence alone in the last row is no data, but it may say something that matters."""
        places = []
        for place in range(len(self.lines) - 1, 0, -1):
            first, *others = self.row(place)
            if cells.is_value(first) or len(first.split()) < 3 or any(others):
                break
            places.append(place)
            self.prose.append(first)
        self.drop_rows(places, "it is a note")

    def row(self, place: int) -> list[str]:
        return [column.cells[place] for column in self.all_columns]

    def _leave_out_row(self, row: Row, why: str) -> None:
        filled = list(filter(None, row.cells)) or [""]
        label, text = quoted(filled[0], 60), quoted(", ".join(filled), 60)
        self._left_out.append(f"line {row.line} ({label})")
        self.warn(f"line {row.line}: the row {text} is left out, since {why}")

    def drop_rows(self, places: Collection[int], why: str = "") -> None:
        """With a reason, each row gets a warning. Every column is replaced by a shorter one."""
        if not places:
            return
        for place in sorted(places) if why else ():
            self._leave_out_row(Row(self.lines[place], self.row(place)), why)
        kept = sorted({*range(len(self.lines))} - {*places})
        if not kept:
            raise InputError("has no rows of data")
        self.lines = [self.lines[place] for place in kept]
        self.all_columns = [replace(c, cells=[c.cells[n] for n in kept]) for c in self.all_columns]

    def fill_down(self, column: Column) -> None:
        if "" in column.distinct and column.cells[0]:
            filled = _carried_on(column.cells)
            self.all_columns[self.all_columns.index(column)] = replace(column, cells=filled)
            self._left_out.append(f"the gaps in {column.label} (each takes the name above)")

    def warn(self, warning: str, row: int | None = None) -> None:
        if len(self.warnings) < MOST_WARNINGS:
            self.warnings.append(warning if row is None else f"line {self.lines[row]}: {warning}")
        elif len(self.warnings) == MOST_WARNINGS:
            self.warnings.append("there are more such warnings about this file")

    def fail(self, row: int, cause: object) -> InputError:
        return InputError(f"line {self.lines[row]}: {cause}")

    def refusal(self, cause: str) -> InputError:
        return InputError(f"line {self.header_line or self.lines[0]}: {cause}")

    def converted(self, convert: Callable[[str], _Value], texts: Iterable[str]) -> list[_Value]:
        """A value for each row. An error gains the row's line."""
        values: list[_Value] = []
        for row, text in enumerate(texts):
            try:
                values.append(convert(text))
            except InputError as error:
                raise self.fail(row, error) from None
        return values
