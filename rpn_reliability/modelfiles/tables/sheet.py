"""A table's cells, cut into columns. A Sheet never changes, and gives no column a use."""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import TYPE_CHECKING, TypeVar

from rpn_reliability.errors import InputError, quoted, unknown
from rpn_reliability.modelfiles.tables import cells, numerals
from rpn_reliability.modelfiles.tables.cells import Kind, Row, Typed, kind_of
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.plan import NONE, Plan, flag_of
from rpn_reliability.modelfiles.tables.questions import Question
from rpn_reliability.models.input_checks import whole

if TYPE_CHECKING:
    from rpn_reliability.modelfiles.tables.workbook import Worksheet

_Value = TypeVar("_Value")
_ROWS_COMPARED = 200
_SPELLINGS: tuple[Callable[[str], object], ...] = (
    str.strip,
    cells.words_of,
    lambda name: cells.words_of(cells.without_brackets(name)),
)
"""Ever looser ways to compare a header with a name that was typed."""


def _bare_numbers(column: Column) -> list[str]:
    """Each cell's number without marks such as + or a unit, and "" for any other cell."""
    if not column.has_words:
        return column.without_marks
    numbers = {"": ""}
    for cell in column.distinct:
        marked = cells.marked_number(cell)
        number = marked.number if marked else cell
        numbers[cell] = number if numerals.is_number(number) else ""
    return [numbers[cell] for cell in column.without_marks]


@dataclass(frozen=True, eq=False)
class Sheet:
    columns: tuple[Column, ...]
    lines: Sequence[int]
    """The line of each row, in the file or the workbook's sheet."""
    header_line: int | None
    above: tuple[Row, ...]
    """The title, and whatever else stands above the table."""
    prose: tuple[str, ...]
    """The text above and below the table, which may explain its codes."""
    left_out: tuple[str, ...]
    """What is no row of the table, in words."""
    delimiter: str
    decimal: str | None
    """That of --decimal."""
    workbook: "Worksheet | None"

    def row(self, place: int) -> list[str]:
        return [column.cells[place] for column in self.columns]

    def without(self, lines: Collection[int], why: str = "") -> "Sheet":
        """A Sheet without the rows on these lines. `why` replaces their text in `left_out`."""
        unwanted = set(lines)
        if unwanted.isdisjoint(self.lines):
            return self
        kept = []
        prose, left_out = list(self.prose), list(self.left_out)
        for place, line in enumerate(self.lines):
            if line not in unwanted:
                kept.append(place)
                continue
            filled = list(filter(None, self.row(place))) or [""]
            left_out.append(f"line {line} ({why or quoted(filled[0], 60)})")
            if not why and not cells.is_value(filled[0]):
                prose.append(" ".join(filled))
        if not kept:
            raise InputError("has no rows of data")
        columns = (replace(each, cells=[each.cells[n] for n in kept]) for each in self.columns)
        return replace(
            self,
            columns=tuple(each for each in columns if each.name or any(each.cells)),
            lines=[self.lines[place] for place in kept],
            prose=tuple(prose),
            left_out=tuple(left_out),
        )

    # Columns by name.

    def matching(self, wanted: str) -> list[Column]:
        """The columns with this header, or else the one with this number, as `3` or `column 3`."""
        for spelling in _SPELLINGS:
            key = spelling(wanted)
            found = [each for each in self.columns if each.name and spelling(each.name) == key]
            if found and key:
                return found
        number = wanted.casefold().removeprefix("column ")
        return [each for each in self.columns if str(each.number) == number]

    def named(self, flag: str, wanted: str) -> Column:
        found = self.matching(wanted)
        if len(found) > 1:
            advice = f"give {flag} the number of one, such as {found[0].number}"
            raise self.refusal(f"{len(found)} columns are called {quoted(wanted)}: {advice}")
        if not found:
            names = [each.name or str(each.number) for each in self.columns]
            raise InputError(f"{flag}: {unknown('column', wanted, names)}")
        return found[0]

    def name_of(self, column: Column) -> str:
        """How an option names the column: by its header where that is safe in any shell."""
        for name in (column.name, str(column.number)):
            is_word = name.casefold() in (NONE, "rows", "columns", "header")
            is_safe = name.isprintable() and not re.search(r"""^[-@]|['"]""", name)
            if is_safe and not is_word and self.matching(name) == [column]:
                return name
        return f"column {column.number}"

    def chosen(self, plan: Plan, field: str) -> Column | None:
        """The column that a field of the Plan names, unless it is open or says "none"."""
        name = getattr(plan, field)
        return None if name in (None, NONE) else self.named(flag_of(field), name)

    def all_chosen(self, plan: Plan, field: str) -> list[Column]:
        return [self.named(flag_of(field), name) for name in getattr(plan, field)]

    def with_role(self, plan: Plan, role: str) -> Column | None:
        """The column that the Plan names with --column ROLE=COLUMN."""
        name = plan.roles.get(role)
        return None if name is None else self.named("--column", name)

    def free(self, plan: Plan, *roles: str) -> list[Column]:
        """The columns that the Plan does not name, with one of these roles if any are given."""
        named = {column for _, name in plan.named_columns() for column in self.matching(name)}
        found = [each for each in self.columns if each not in named]
        return [each for each in found if each.role in roles] if roles else found

    def amounts(self, plan: Plan, *roles: str) -> list[Column]:
        """Those of `free` that hold numbers."""
        return [each for each in self.free(plan, *roles) if each.holds_amounts]

    # Errors.

    def fail(self, row: int, cause: object) -> InputError:
        """An error about one row, which names its line."""
        return InputError(f"line {self.lines[row]}: {cause}")

    def refusal(self, cause: str) -> InputError:
        """An error about the whole table, which names the header's line."""
        return InputError(f"line {self.header_line or self.lines[0]}: {cause}")

    def unreadable(self, row: int, cause: object) -> InputError:
        """Like `fail`, but it suggests --skip if the row holds one text and nothing else."""
        filled = list(filter(None, self.row(row)))
        if len(filled) == 1 and filled[0][0].isalpha() and len(self.columns) > 1:
            cause = f"{cause}; if this row is no data, give --skip {self.lines[row]}"
        return self.fail(row, cause)

    def require_filled(self, column: Column) -> None:
        if not column.has_gaps:
            return
        for row, cell in enumerate(column.cells):
            if not cell or (column.holds_amounts and cells.is_missing(cell)):
                advice = f"write it in every row, or give --skip {self.lines[row]}"
                raise self.fail(row, f"{column.label} is missing: {advice}")

    def require_unmerged(self, column: Column) -> None:
        """In a column of counts or scores, a merged number may stand for all its rows together."""
        if self.workbook and column.number in self.workbook.merged:
            raise self.refusal(
                f"{column.label} has merged cells, whose number could hold for each of their "
                "rows or for all together: unmerge them, and give each row its own"
            )

    # Numbers.

    def converted(self, convert: Callable[[str], _Value], texts: Iterable[str]) -> list[_Value]:
        """A value for each row. An error gains the row's line."""
        values: list[_Value] = []
        for row, text in enumerate(texts):
            try:
                values.append(convert(text))
            except InputError as error:
                raise self.unreadable(row, error) from None
        return values

    def _are_plain(self, texts: list[str]) -> bool:
        for column in self.columns:
            if column.cells is texts:
                return column.is_plain
        return numerals.are_plain(texts)

    def numbers(self, *columns: list[str]) -> list[list[str]]:
        """The cells with each number as Python writes it. The columns share one decimal mark."""
        chosen = numerals.MARKS.get(self.decimal or "")
        expects_point = chosen == "." or (not chosen and self.delimiter != ";")
        if expects_point and all(map(self._are_plain, columns)):
            if not chosen:
                self._doubt_points(columns)
            return list(columns)
        mark = chosen or self._decimal_mark(columns)
        return [self._rewritten(column, mark) for column in columns]

    def _text_cells(self, columns: Iterable[Sequence[str]]) -> Iterable[tuple[int, str]]:
        """Each cell that is text, with its line."""
        for column in columns:
            for line, cell in zip(self.lines, column, strict=False):
                if not isinstance(cell, Typed):
                    yield line, cell

    def _doubt_points(self, columns: Sequence[list[str]]) -> None:
        for column in columns:
            numerals.doubt_points(list(self._text_cells([column[:_ROWS_COMPARED]])))

    def _decimal_mark(self, columns: Sequence[list[str]]) -> str:
        """Where these columns leave it in doubt, the table's other numbers may settle it."""
        try:
            return numerals.decimal_mark(self._text_cells(columns), self.delimiter)
        except Question:
            # A name or a version such as 2.1 is not written with the table's decimal mark.
            prices = [each.cells for each in self.columns if numerals.are_prices(each.sample)]
            return numerals.decimal_mark(self._text_cells([*columns, *prices]), self.delimiter)

    def _rewritten(self, column: list[str], mark: str) -> list[str]:
        # Most columns can be rewritten all at once, which is far quicker than cell by cell.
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

    @cached_property
    def _known_values(self) -> dict[int, list[float | None]]:
        return {}

    def values(self, column: Column) -> list[float | None]:
        """Each cell's number, or None if it has none. It serves guesses, and so never fails."""
        if column.number not in self._known_values:
            texts = _bare_numbers(column)
            try:
                (texts,) = self.numbers(texts)
            except InputError:
                texts = [""] * len(texts)
            self._known_values[column.number] = [float(text) if text else None for text in texts]
        return self._known_values[column.number]
