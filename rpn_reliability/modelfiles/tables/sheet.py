"""A table's columns, and a record of which of them were used for what."""

from collections import defaultdict
from collections.abc import Sequence

from rpn_reliability.errors import InputError, quoted, unknown
from rpn_reliability.modelfiles.tables import delimited
from rpn_reliability.modelfiles.tables.cells import (
    is_amount,
    is_mistyped_number,
    is_value,
    without_asides,
    words_of,
)
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.delimited import Row
from rpn_reliability.modelfiles.tables.header import IsKnown, find_start
from rpn_reliability.modelfiles.tables.numerals import are_plain, decimal_mark, plain_number
from rpn_reliability.modelfiles.tables.reading import ColumnUse, Reading, some_of
from rpn_reliability.modelfiles.tables.source import MOST_CELLS, TableText

MOST_COLUMNS = 5_000
MOST_WARNINGS = 20


def _row_text(cells: Sequence[str]) -> str:
    return quoted(", ".join(filter(None, cells)), 60)


def _role_text(role: str, meaning: str, labels: Sequence[str]) -> str:
    named = role if list(labels) == [quoted(role)] else f"{role} = {some_of(labels)}"
    return f"{named} ({meaning})" if meaning else named


class Sheet:
    def __init__(self, table: TableText, is_known: IsKnown) -> None:
        self._start = start = find_start(table, is_known)
        self._sheet_name, self.delimiter = table.sheet, start.delimiter
        self._merged = table.merged
        self.header_line = start.header.line if start.header else None
        self.lines: list[int] = []
        self.prose = [" ".join(row.cells) for row in start.above]
        """The text above and below the table, which may explain its codes."""
        self.warnings: list[str] = []
        self._left_out: list[str] = []
        self._uses: dict[Column, ColumnUse] = {}
        self._harmless: set[Column] = set()
        self._account_for_top()
        self.columns = self._read_columns(table.text)
        self._drop_footnotes()

    def _account_for_top(self) -> None:
        start = self._start
        numbered = [row for row in start.above if any(map(is_amount, row.cells))]
        like_data = [row for row in numbered if is_amount(next(filter(None, row.cells)))]
        if len(like_data) > 1:
            raise InputError(
                f"line {like_data[0].line}: rows of data stand above the header in line "
                f"{self.header_line}: keep one table in the file, with its header on top"
            )
        if (
            start.header
            and len(start.header.cells) == 1
            and is_mistyped_number(start.header.cells[0])
        ):
            raise InputError(
                f"line {start.header.line}: {quoted(start.header.cells[0])} looks like a mistyped "
                "number, and not like a header: put it right, or name the column in words"
            )
        if start.above:
            self._left_out.append(f"the text above line {(start.header or start.data[0]).line}")
        for row in numbered:
            self.leave_out_row(row, "it stands above the header")
        if start.units:
            self._left_out.append(f"line {start.units.line} (units)")

    def _read_columns(self, text: str) -> list[Column]:
        header, units, data = self._start[2:]
        first_line = (units or header or Row(data[0].line - 1, [])).line + 1
        names = header.cells if header else []
        width = len(names) or max(len(row) for _, row in delimited.raw_rows(text, self.delimiter))
        if width > MOST_COLUMNS or width * (text.count("\n") or text.count("\r")) > MOST_CELLS:
            raise InputError(
                f"has more than the limit of {MOST_COLUMNS:,} columns or {MOST_CELLS:,} cells"
            )
        cells = self._cells(text, first_line, names, width)
        names, unit_names = (self._padded(each, width) for each in (names, units and units.cells))
        columns = (
            Column(n + 1, names[n], unit_names[n], list(map(str.strip, cells[n::width])))
            for n in range(width)
        )
        return [column for column in columns if column.name or any(column.cells)]

    def _cells(self, text: str, first_line: int, names: list[str], width: int) -> list[str]:
        """The cells of all rows. One flat list takes far less memory than a list for each row."""
        first_name = names[0] if names else ""
        if cells := delimited.regular_cells(text, self.delimiter, first_line, width, first_name):
            self.lines = list(range(first_line, first_line + len(cells) // width))
            return cells
        for line, row in delimited.raw_rows(text, self.delimiter):
            if line < first_line:
                continue
            if len(row) != width or not row[0][:1].isalnum() or row[0].rstrip() == first_name:
                row = self._fitted(Row(line, delimited.content(row)), names, width)
            if row:
                cells += row
                self.lines.append(line)
        return cells

    @staticmethod
    def _padded(cells: list[str] | None, width: int) -> list[str]:
        return [*(cells or ()), *[""] * width][:width]

    def _fitted(self, row: Row, names: list[str], width: int) -> list[str]:
        """The row cut or padded to the table's width, or nothing if it is no row of the table."""
        if not row.cells:
            return []
        if row.cells == names and not any(map(is_value, names)):
            self._left_out.append(f"line {row.line} (the header again)")
            return []
        if delimited.is_remark(row.cells):
            self._left_out.append(f"line {row.line} (a remark)")
            self.prose.append(" ".join(row.cells))
            return []
        if any(row.cells[width:]):
            advice = " (decimal commas need quotes or semicolons)" if self.delimiter == "," else ""
            raise InputError(f"line {row.line}: has more values than the header's {width}{advice}")
        return self._padded(row.cells, width)

    def row(self, place: int) -> Row:
        return Row(self.lines[place], [column.cells[place] for column in self.columns])

    def _drop_footnotes(self) -> None:
        """A sentence alone in the last row is no data, but it may say something that matters."""
        places = []
        for place in range(len(self.lines) - 1, 0, -1):
            first, *others = cells = self.row(place).cells
            if any(map(is_value, cells)) or len(first.split()) < 3 or any(others):
                break
            places.append(place)
            self.prose.append(first)
        self.drop_rows(places, "it is a note")

    def leave_out_row(self, row: Row, why: str) -> None:
        self._left_out.append(f"line {row.line} ({_row_text(row.cells[:1] or row.cells)})")
        self.warn(f"line {row.line}: the row {_row_text(row.cells)} is left out, since {why}")

    def drop_rows(self, places: Sequence[int], why: str) -> None:
        """Take rows out of every column, with a warning for each."""
        if not places:
            return
        dropped = set(places)
        for place in sorted(dropped):
            self.leave_out_row(self.row(place), why)
        kept = [place for place in range(len(self.lines)) if place not in dropped]
        if not kept:
            raise InputError("has no rows of data")
        self.lines = [self.lines[place] for place in kept]
        self.columns = [
            Column(each.number, each.name, each.unit, [each.cells[place] for place in kept])
            for each in self.columns
        ]

    def with_cells(self, column: Column, cells: list[str]) -> Column:
        """Give a column other cells, and give back the column that takes its place."""
        changed = Column(column.number, column.name, column.unit, cells)
        self.columns[self.columns.index(column)] = changed
        return changed

    def warn(self, warning: str) -> None:
        if len(self.warnings) < MOST_WARNINGS:
            self.warnings.append(warning)
        elif len(self.warnings) == MOST_WARNINGS:
            self.warnings.append("there are more such warnings about this file")

    def named(self, option: str, wanted: str) -> Column:
        """Give the column that an option names, by its name or by its number."""
        for fold in (str.strip, words_of, lambda name: words_of(without_asides(name))):
            found = [each for each in self.columns if each.name and fold(each.name) == fold(wanted)]
            if len(found) > 1:
                raise self.refusal(
                    f"{len(found)} columns are called {quoted(wanted)}: give {option} the number "
                    f"of one, such as {found[0].number}"
                )
            if found:
                return found[0]
        for column in self.columns:
            if str(column.number) == wanted:
                return column
        names = [each.name or str(each.number) for each in self.columns]
        raise InputError(f"{option}: {unknown('column', wanted, names)}")

    def use(self, column: Column, role: str, meaning: str = "") -> None:
        self._uses[column] = ColumnUse(column.number, column.name, role, meaning)

    def require_unmerged(self, column: Column) -> None:
        """Refuse merged cells in a column of counts or scores, where one may stand for all."""
        if column.number in self._merged:
            raise self.refusal(
                f"{column.label} has merged cells, whose number could hold for each of their "
                "rows or for all together: unmerge them, and give each row its own"
            )

    def leave_out(self, *columns: Column) -> None:
        """Mark columns as understood and not needed. Any other unused one gets a warning."""
        self._harmless.update(columns)

    @property
    def undecided(self) -> list[Column]:
        """The columns that are neither used nor known to be harmless."""
        return [each for each in self.columns if not (each in self._uses or each in self._harmless)]

    def reading(self, remark: str = "") -> Reading:
        """Give the record of how the table was read, and warn of columns that were passed over."""
        for column in self.undecided:
            if any(column.cells):
                self.warn(f"the column {column.label.removeprefix('column ')} is not used")
        unused = [each.label for each in self.columns if each not in self._uses]
        left_out = (*unused, *self._left_out)
        roles: defaultdict[tuple[str, str], list[str]] = defaultdict(list)
        for column, use in self._uses.items():
            roles[use.role, use.meaning].append(column.label)
        parts = [_role_text(role, meaning, labels) for (role, meaning), labels in roles.items()]
        if any(column.number in self._merged for column in self._uses):
            parts.append("a merged cell holds for each of its rows")
        parts += filter(None, [remark, f"left out: {some_of(left_out) or 'nothing'}"])
        rows = f"{len(self.lines):,} row" if len(self.lines) == 1 else f"{len(self.lines):,} rows"
        of_sheet = "" if self._sheet_name is None else f" of sheet {quoted(self._sheet_name)}"
        return Reading(
            f"Read {rows}{of_sheet}: {'; '.join(parts)}.",
            self._sheet_name,
            self.header_line,
            len(self.lines),
            tuple(self._uses.values()),
            left_out,
        )

    def numbers(self, columns: Sequence[list[str]]) -> list[list[str]]:
        """Give those cells with each number written plainly. Blank cells stay blank."""
        if self.delimiter != ";" and all(map(are_plain, columns)):
            return list(columns)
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
        """Give the error for a fault in one row."""
        return InputError(f"line {self.lines[row]}: {cause}")

    def refusal(self, cause: str) -> InputError:
        """Give the error for a doubt about the columns."""
        return InputError(f"line {self.header_line or self.lines[0]}: {cause}")
