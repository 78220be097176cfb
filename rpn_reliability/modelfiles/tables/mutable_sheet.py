"""The roles of a table's columns, the account of their uses, and the questions about them."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache

from rpn_reliability.errors import InputError, quoted, unknown
from rpn_reliability.modelfiles.tables import cells, numerals
from rpn_reliability.modelfiles.tables.cells import Kind, Typed, kind_of
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.grid import Grid
from rpn_reliability.modelfiles.tables.plan import Plan, flag_of
from rpn_reliability.modelfiles.tables.questions import Choice, Question, choice
from rpn_reliability.modelfiles.tables.reading import ColumnUse, Reading, Table
from rpn_reliability.modelfiles.tables.roles import ranked_role, role_of, roles_in
from rpn_reliability.models.input_checks import whole
from rpn_reliability.wording import counted, joined, some_of

_ROWS_SHOWN = 5


class Sheet(Grid):
    """Within `with Sheet(...)`, a Question gains the table's first rows."""

    def __init__(self, table: Table, options: Plan, section: str) -> None:
        """`section` is the part of `roles.toml` that gives the columns their roles."""
        self.options, self._section = options, section
        super().__init__(table, options.sheet, self._is_known)
        self._uses: dict[int, ColumnUse] = {}
        self._ignored = {self.named("--ignore", name).number for name in options.ignore}
        self._give_roles()
        with self:
            self._account_for_marked_rows()
        self._require_saved_values()

    def __enter__(self) -> "Sheet":
        return self

    def __exit__(self, _: object, error: BaseException | None, __: object) -> None:
        if isinstance(error, Question):
            head = [each.name or str(each.number) for each in self.all_columns]
            error.rows = [head, *map(self.row, range(len(self.lines))[:_ROWS_SHOWN])]

    @property
    def given_names(self) -> set[str]:
        return {name.casefold() for _, name in self.options.named_columns() if not name.isdigit()}

    def _is_known(self, name: str) -> bool:
        return name.casefold() in self.given_names or bool(role_of(name, self._section))

    def _give_roles(self) -> None:
        """A role that --column gives to one column is taken from any other."""
        chosen = {}
        for role, _, name in (each.partition("=") for each in self.options.column):
            if (role := role.strip().casefold()) not in roles_in(self._section):
                raise InputError(f"--column: {unknown('role', role, roles_in(self._section))}")
            chosen[self.named("--column", name)] = role
        for column in self.all_columns:
            role = role_of(column.name, self._section, "common")
            column.role = chosen.get(column, "condition" if role in chosen.values() else role)

    def _account_for_marked_rows(self) -> None:
        marks = self.workbook.marks if self.workbook else {}
        places = [place for place, line in enumerate(self.lines if marks else ()) if line in marks]
        if not places or self.options.rows == "all":
            return
        how = joined(sorted({marks[self.lines[place]] for place in places}), "or")
        lines = some_of([str(self.lines[place]) for place in places])
        if self.options.rows is None:
            doubt = f"{counted(len(places), 'row')} (line {lines}) may not count, being {how}"
            ways = {"visible": "they do not count", "all": "they do"}
            raise Question(doubt, [choice(way, "--rows", rows) for rows, way in ways.items()])
        self._left_out.append(f"line {lines} ({how})")
        self.drop_rows(places)

    def _require_saved_values(self) -> None:
        for column in self.columns if self.workbook else ():
            for row, cell in enumerate(column.cells):
                if kind_of(cell) is Kind.UNSAVED:
                    advice = "open the workbook in a spreadsheet program, and save it again"
                    raise self.fail(row, f"the formula {quoted(cell)} has no saved value: {advice}")

    @property
    def columns(self) -> list[Column]:
        """All but those that --ignore names."""
        return [each for each in self.all_columns if each.number not in self._ignored]

    def unused(self, *roles: str) -> list[Column]:
        """The columns that nothing has used yet, with one of these roles if any are given."""
        free = (each for each in self.columns if each.number not in self._uses)
        return [each for each in free if not roles or each.role in roles]

    def amounts(self, *roles: str) -> list[Column]:
        """Those of `unused` that hold numbers."""
        return [each for each in self.unused(*roles) if each.holds_amounts]

    def named(self, option: str, wanted: str) -> Column:
        """The column that an option names, by its name or by its number."""
        folds = (str.strip, cells.words_of, lambda name: cells.words_of(cells.without_asides(name)))
        for fold in folds:
            found = [c for c in self.all_columns if c.name and fold(c.name) == fold(wanted)]
            if len(found) > 1:
                advice = f"give {option} the number of one, such as {found[0].number}"
                raise self.refusal(f"{len(found)} columns are called {quoted(wanted)}: {advice}")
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
        return self.named(flag_of(field), name) if name and name != "none" else None

    def only(self, columns: Sequence[Column], what: str, option: str) -> Column | None:
        if len(columns) > 1:
            doubt = f"{columns[0].label} and {columns[1].label} could both be {what}"
            raise self.ask(doubt, *(self.that(f"{c.label} is", option, c) for c in columns))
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
        numbers = {use.number for use in self._uses.values() if use.role == role}
        return [each for each in self.all_columns if each.number in numbers]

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

    def ask(self, doubt: str, *answers: Choice, row: int | None = None) -> Question:
        line = self.header_line or self.lines[0] if row is None else self.lines[row]
        return Question(f"line {line}: {doubt}", answers)

    def that(self, meaning: str, *words: str | Column) -> Choice:
        """An answer to a question."""
        return choice(meaning, *(w if isinstance(w, str) else self.option(w) for w in words))

    def ignoring(self, column: Column) -> Choice:
        return self.that("it does not matter", "--ignore", column)

    def warn_of_unused(self, column: Column) -> None:
        self.warn(f"the column {column.label.removeprefix('column ')} is not used")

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
        pairs = (pair for column in columns for pair in zip(self.lines, column, strict=True))
        texts = ((line, cell) for line, cell in pairs if not isinstance(cell, Typed))
        mark = chosen or numerals.decimal_mark(texts, delimiter)
        return [self._rewritten(column, mark) for column in columns]

    def _rewritten(self, column: list[str], mark: str) -> list[str]:
        text = "\n".join(column)
        if mark == "." or "." not in text:
            quick = (text.replace(",", ".") if mark == "," else text).split("\n")
            if len(quick) == len(column) and numerals.are_plain(quick):
                return quick

        def plain(cell: str) -> str:
            is_ready = not cell or kind_of(cell) in (Kind.NUMBER, Kind.DURATION)
            return cell if is_ready else numerals.plain_number(cell, mark)

        return self.converted(plain, column)

    def given(self, *columns: Column) -> list[list[str]]:
        """The columns' numbers, with a blank for each mark of a missing value."""
        return self.numbers(*(each.without_marks for each in columns))

    def counts(self, column: Column, blank: int | None) -> list[int]:
        """Whole numbers, with `blank` for a cell that has none, unless that is None."""

        @cache
        def count(text: str) -> int:
            if not text and blank is None:
                raise InputError(f"{column.label} has no number: write it in every row")
            return whole("a count", float(text or blank or 0))

        self.require_unmerged(column)
        (texts,) = self.numbers([cell if cell.strip("-–—") else "" for cell in column.cells])
        return self.converted(count, texts)

    def reading(self, remark: str = "") -> Reading:
        unused = [each.label for each in self.all_columns if each.number not in self._uses]
        left_out = (*unused, *self._left_out)
        roles: defaultdict[tuple[str, str], list[str]] = defaultdict(list)
        for use in self._uses.values():
            label = quoted(use.name) if use.name else f"column {use.number}"
            roles[use.role, use.meaning].append(label)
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
