"""A table's columns, and the account of which of them were used for what."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import TYPE_CHECKING

from rpn_reliability.errors import InputError, quoted, unknown
from rpn_reliability.files import decode
from rpn_reliability.modelfiles.tables import cells, delimited, numerals
from rpn_reliability.modelfiles.tables.cells import Kind, Row, Typed, kind_of
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.header import find_start
from rpn_reliability.modelfiles.tables.questions import Choice, Question, TableOptions, choice
from rpn_reliability.modelfiles.tables.reading import ColumnUse, Reading, Table, some_of
from rpn_reliability.modelfiles.tables.roles import ranked_role, role_of, roles_in
from rpn_reliability.models.input_checks import whole
from rpn_reliability.wording import counted, joined, thousands

if TYPE_CHECKING:
    from rpn_reliability.modelfiles.tables.workbook import Worksheet

MOST_COLUMNS, MOST_CELLS = 5_000, 12_000_000
MOST_WARNINGS = 20
_ROWS_SHOWN = 5
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def _opened(table: Table, sheet: str | None) -> "str | Worksheet":
    if isinstance(table, bytes) and table.startswith(_ZIP):
        from rpn_reliability.modelfiles.tables.workbook import read_workbook

        return read_workbook(table, sheet)
    if isinstance(table, bytes) and table.startswith(_OLD_EXCEL):
        raise InputError(
            "is an old .xls workbook, or one with a password: save it as .xlsx or CSV, without one"
        )
    if sheet is not None:
        raise InputError("is not a workbook, so it has no sheet for --sheet to choose")
    return table if isinstance(table, str) else decode(table)


def _row_text(row: Sequence[str]) -> str:
    return quoted(", ".join(filter(None, row)), 60)


def _padded(row: Row | None, width: int) -> list[str]:
    return [*(row.cells if row else ()), *[""] * width][:width]


def _carried_on(names: list[str]) -> list[str]:
    """Each blank takes the name before it."""
    return list(accumulate(names[1:], lambda before, own: own or before, initial=names[0]))


class Sheet:
    """Within `with Sheet(...)`, a Question gains the table's first rows."""

    def __init__(self, table: Table, options: TableOptions, section: str) -> None:
        """`section` is the part of `roles.toml` that gives the columns their roles."""
        self.options, self._section = options, section
        source = _opened(table, options.sheet)
        self.workbook = None if isinstance(source, str) else source
        body = source if isinstance(source, str) else source.rows
        self._start = start = find_start(body, self._is_known)
        self.header_line = start.header.line if start.header else None
        self.lines: list[int] = []
        self.prose = [" ".join(row.cells) for row in start.above]
        """The text above and below the table, which may explain its codes."""
        self.warnings: list[str] = []
        self._left_out: list[str] = []
        self._uses: dict[int, ColumnUse] = {}
        self._account_for_top()
        self.all_columns = self._read_columns(body)
        self._ignored = {self.named("--ignore", name).number for name in options.ignore}
        self._take_roles_from_options()
        self._drop_footnotes()
        with self:
            self._account_for_workbook()

    def __enter__(self) -> "Sheet":
        return self

    def __exit__(self, _: object, error: BaseException | None, __: object) -> None:
        if isinstance(error, Question):
            head = [each.name or str(each.number) for each in self.all_columns]
            error.rows = [head, *map(self.row, range(len(self.lines))[:_ROWS_SHOWN])]

    def _is_known(self, name: str) -> bool:
        return name.casefold() in self.options.names or bool(role_of(name, self._section))

    def _account_for_top(self) -> None:
        start = self._start
        numbered = [row for row in start.above if any(map(cells.is_amount, row.cells))]
        like_data = [row for row in numbered if cells.is_amount(next(filter(None, row.cells)))]
        if len(like_data) > 1:
            raise InputError(
                f"line {like_data[0].line}: rows of data stand above the header in line "
                f"{self.header_line}: keep one table in the file, with its header on top"
            )
        names = start.header.cells if start.header else []
        if len(names) == 1 and cells.is_mistyped_number(names[0]):
            raise self.refusal(
                f"{quoted(names[0])} looks like a mistyped number, and not like a header: "
                "put it right, or name the column in words"
            )
        if start.above:
            self._left_out.append(f"the text above line {(start.header or start.data[0]).line}")
        for row in numbered:
            self._leave_out_row(row, "it stands above the header")
        if start.units:
            self._left_out.append(f"line {start.units.line} (units)")

    def _rows(self, body: str | Sequence[Row]) -> Iterable[tuple[int, Sequence[str]]]:
        return delimited.raw_rows(body, self._start.delimiter) if isinstance(body, str) else body

    def _read_columns(self, body: str | Sequence[Row]) -> list[Column]:
        _, _, header, units, data, spans = self._start
        first_line = (units or header or Row(data[0].line - 1, [])).line + 1
        names = list(header.cells) if header else []
        width = (
            len(names)
            if header and not self.workbook
            else max(len(row) for _, row in self._rows(body))
        )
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
                role = role_of(name, self._section, "common")
                columns.append(Column(place + 1, str(name), own, role, unit, span))
        return columns

    def _cells(
        self, body: str | Sequence[Row], first_line: int, names: list[str], width: int
    ) -> list[str]:
        """The cells of all rows. One flat list takes far less memory than a list for each row."""
        first_name, flat = names[0] if names else "", []
        if isinstance(body, str):
            flat = delimited.regular_cells(
                body, self._start.delimiter, first_line, width, first_name
            )
            self.lines = list(range(first_line, first_line + len(flat) // width))
        for line, row in () if flat else self._rows(body):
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

    def _take_roles_from_options(self) -> None:
        chosen = {}
        for role, _, name in (each.partition("=") for each in self.options.column):
            if (role := role.strip().casefold()) not in roles_in(self._section):
                raise InputError(f"--column: {unknown('role', role, roles_in(self._section))}")
            chosen[self.named("--column", name)] = role
        for column in self.all_columns:
            column.role = chosen.get(
                column, "condition" if column.role in chosen.values() else column.role
            )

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

    def _account_for_workbook(self) -> None:
        marks = self.workbook.marks if self.workbook else {}
        places = [place for place, line in enumerate(self.lines if marks else ()) if line in marks]
        how = joined(sorted({marks[self.lines[place]] for place in places}), "or")
        lines = some_of([str(self.lines[place]) for place in places])
        if places and self.options.rows is None:
            raise Question(
                f"{counted(len(places), 'row')} (line {lines}) may not count, being {how}",
                [
                    choice("they do not count", "--rows", "visible"),
                    choice("they do", "--rows", "all"),
                ],
            )
        if places and self.options.rows == "visible":
            self._left_out.append(f"line {lines} ({how})")
            self.drop_rows(places)
        for column in self.columns if self.workbook else ():
            for row, cell in enumerate(column.cells):
                if kind_of(cell) is Kind.UNSAVED:
                    advice = "open the workbook in a spreadsheet program, and save it again"
                    raise self.fail(row, f"the formula {quoted(cell)} has no saved value: {advice}")

    def row(self, place: int) -> list[str]:
        return [column.cells[place] for column in self.all_columns]

    def _leave_out_row(self, row: Row, why: str) -> None:
        self._left_out.append(f"line {row.line} ({_row_text(row.cells[:1] or row.cells)})")
        self.warn(f"line {row.line}: the row {_row_text(row.cells)} is left out, since {why}")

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
        self.all_columns = [
            replace(each, cells=[each.cells[n] for n in kept]) for each in self.all_columns
        ]

    @property
    def columns(self) -> list[Column]:
        """All but those that --ignore names."""
        return [each for each in self.all_columns if each.number not in self._ignored]

    def unused(self, *roles: str) -> list[Column]:
        """The columns that nothing has used yet, with one of these roles if any are given."""
        free = (each for each in self.columns if each.number not in self._uses)
        return [each for each in free if not roles or each.role in roles]

    def named(self, option: str, wanted: str) -> Column:
        """The column that an option names, by its name or by its number."""
        folds = (str.strip, cells.words_of, lambda name: cells.words_of(cells.without_asides(name)))
        for fold in folds:
            found = [
                each for each in self.all_columns if each.name and fold(each.name) == fold(wanted)
            ]
            if len(found) > 1:
                raise self.refusal(
                    f"{len(found)} columns are called {quoted(wanted)}: give {option} the number "
                    f"of one, such as {found[0].number}"
                )
            if found:
                return found[0]
        for column in self.all_columns:
            if str(column.number) == wanted:
                return column
        names = [each.name or str(each.number) for each in self.all_columns]
        raise InputError(f"{option}: {unknown('column', wanted, names)}")

    def option(self, column: Column) -> str:
        """How an option names the column."""
        alike = [each for each in self.all_columns if each.name.strip() == column.name.strip()]
        is_plain = column.name.casefold() not in ("", "none") and not column.name.startswith("-")
        return column.name if is_plain and len(alike) == 1 else str(column.number)

    def by_option(self, field: str) -> Column | None:
        """The column that one of the `options` names, unless that says "none"."""
        name = getattr(self.options, field)
        return self.named(f"--{field.replace('_', '-')}", name) if name and name != "none" else None

    def only(self, columns: Sequence[Column], what: str, option: str) -> Column | None:
        if len(columns) > 1:
            answers = (self.that(f"{each.label} is", option, each) for each in columns)
            raise self.ask(
                f"{columns[0].label} and {columns[1].label} could both be {what}", *answers
            )
        return columns[0] if columns else None

    def count_column(self, named: Sequence[Column]) -> Column | None:
        """That of --count, or else the one that is named like a count, if its content agrees."""
        if self.options.count:
            return self.by_option("count")
        column = self.only(named, "the count", "--count")
        if column and column.runs_like_serials and len(self.lines) > _ROWS_SHOWN:
            doubt = f"{column.label} is named like a count, but runs like serial numbers"
            raise self.ask(doubt, self.that("it counts", "--count", column), self.ignoring(column))
        return column

    def as_role(self, role: str, column: Column) -> tuple[str, str]:
        return "--column", f"{role}={self.option(column)}"

    def use(self, column: Column, role: str, meaning: str = "") -> None:
        self._uses.pop(column.number, None)
        self._uses[column.number] = ColumnUse(column.number, column.name, role, meaning)

    def forget_uses(self) -> None:
        self._uses.clear()

    def used(self, role: str) -> list[Column]:
        return [
            c
            for c in self.all_columns
            if c.number in self._uses and self._uses[c.number].role == role
        ]

    def required(self, roles: Sequence[str]) -> list[Column]:
        """A column for each role. Of two that fit, that with the likelier name is taken."""
        for role in roles:
            ranks = {each: ranked_role(each.name, self._section)[0] for each in self.unused(role)}
            found = [each for each in ranks if ranks[each] == min(ranks.values())]
            if len(found) != 1:
                doubt = "several columns could be" if found else "no column is called"
                doubt += f" {quoted(role)}, and the table needs {', '.join(roles)}"
                others = found or [each for each in self.unused() if each.role not in roles]
                answers = [self.that(f"it is {c.label}", *self.as_role(role, c)) for c in others]
                raise self.ask(doubt, *answers) if answers else self.refusal(doubt)
            self.use(found[0], role)
        return [self.used(role)[0] for role in roles]

    def warn(self, warning: str) -> None:
        if len(self.warnings) < MOST_WARNINGS:
            self.warnings.append(warning)
        elif len(self.warnings) == MOST_WARNINGS:
            self.warnings.append("there are more such warnings about this file")

    def fail(self, row: int, cause: object) -> InputError:
        return InputError(f"line {self.lines[row]}: {cause}")

    def refusal(self, cause: str) -> InputError:
        return InputError(f"line {self.header_line or self.lines[0]}: {cause}")

    def ask(self, doubt: str, *answers: Choice, row: int | None = None) -> Question:
        line = self.header_line or self.lines[0] if row is None else self.lines[row]
        return Question(f"line {line}: {doubt}", answers)

    def that(self, meaning: str, *words: str | Column) -> Choice:
        """An answer to a question."""
        return choice(meaning, *(w if isinstance(w, str) else self.option(w) for w in words))

    def ignoring(self, column: Column) -> Choice:
        return self.that("it does not matter", "--ignore", column)

    def fill_down(self, column: Column) -> None:
        if "" in column.distinct and column.cells[0]:
            filled = _carried_on(column.cells)
            self.all_columns[self.all_columns.index(column)] = replace(column, cells=filled)
            self._left_out.append(f"the gaps in {column.label} (each takes the name above)")

    def require_filled(self, column: Column) -> None:
        for row, cell in enumerate(column.cells if column.has_gaps else ()):
            if not cell or (column.holds_amounts and cells.is_missing(cell)):
                raise self.fail(row, f"{column.label} is missing: write it in every row")

    def require_unmerged(self, column: Column) -> None:
        """In a column of counts or scores, a merged number may stand for all its rows together."""
        if self.workbook and column.number in self.workbook.merged:
            raise self.refusal(
                f"{column.label} has merged cells, whose number could hold for each of their "
                "rows or for all together: unmerge them, and give each row its own"
            )

    def numbers(self, *columns: list[str]) -> list[list[str]]:
        """Those cells with each number written plainly. They share one decimal mark."""
        delimiter, chosen = self._start.delimiter, numerals.MARKS.get(self.options.decimal or "")
        has_point = chosen == "." if chosen else delimiter != ";"
        if has_point and all(map(numerals.are_plain, columns)):
            return list(columns)
        texts = (
            (line, cell)
            for column in columns
            for line, cell in zip(self.lines, column, strict=True)
            if not isinstance(cell, Typed)
        )
        mark = chosen or numerals.decimal_mark(texts, delimiter)
        return [self._rewritten(column, mark) for column in columns]

    def _rewritten(self, column: list[str], mark: str) -> list[str]:
        text = "\n".join(column)
        if mark == "." or "." not in text:
            quick = (text.replace(",", ".") if mark == "," else text).split("\n")
            if len(quick) == len(column) and numerals.are_plain(quick):
                return quick
        rewritten = []
        for row, cell in enumerate(column):
            try:
                is_ready = not cell or kind_of(cell) in (Kind.NUMBER, Kind.DURATION)
                rewritten.append(cell if is_ready else numerals.plain_number(cell, mark))
            except InputError as error:
                raise self.fail(row, error) from None
        return rewritten

    def given(self, *columns: Column) -> list[list[str]]:
        """The columns' numbers, with a blank for each mark of a missing value."""
        marks = {cell for each in columns for cell in each.distinct if cells.is_missing(cell)} - {
            ""
        }
        if not marks:
            return self.numbers(*(each.cells for each in columns))
        return self.numbers(*(["" if c in marks else c for c in each.cells] for each in columns))

    def counts(self, column: Column, blank: int | None) -> list[int]:
        """Whole numbers, with `blank` for a cell that has none, unless that is None."""
        self.require_unmerged(column)
        (texts,) = self.numbers([cell if cell.strip("-–—") else "" for cell in column.cells])
        counts = {}
        for text in dict.fromkeys(texts):
            try:
                if not text and blank is None:
                    raise InputError(f"{column.label} has no number: write it in every row")
                counts[text] = whole("a count", float(text or blank or 0))
            except InputError as error:
                raise self.fail(texts.index(text), error) from None
        return list(map(counts.__getitem__, texts))

    def reading(self, remark: str = "") -> Reading:
        unused = [each.label for each in self.all_columns if each.number not in self._uses]
        left_out = (*unused, *self._left_out)
        roles: defaultdict[tuple[str, str], list[str]] = defaultdict(list)
        for use in self._uses.values():
            roles[use.role, use.meaning].append(
                quoted(use.name) if use.name else f"column {use.number}"
            )
        parts = []
        for (role, meaning), labels in roles.items():
            named = role if labels == [quoted(role)] else f"{role} = {some_of(labels)}"
            parts.append(f"{named} ({meaning})" if meaning else named)
        if self.workbook and not self.workbook.merged.isdisjoint(self._uses):
            parts.append("a merged cell holds for each of its rows")
        parts += filter(None, [remark, f"left out: {some_of(left_out) or 'nothing'}"])
        name, rows = self.workbook and self.workbook.name, len(self.lines)
        of_sheet = f" of sheet {quoted(name)}" if name else ""
        summary = f"Read {counted(rows, 'row')}{of_sheet}: {'; '.join(parts)}."
        return Reading(summary, name, self.header_line, rows, tuple(self._uses.values()), left_out)
