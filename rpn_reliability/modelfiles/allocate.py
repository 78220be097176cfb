"""Units for `allocate`: unit, parent, reliability, price and lambda, and their bounds."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from difflib import get_close_matches

from rpn_reliability import models
from rpn_reliability.errors import InputError, quoted, unknown
from rpn_reliability.modelfiles.tables.cells import vocabulary, without_asides, words_of
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.reading import Reading
from rpn_reliability.modelfiles.tables.sheet import Sheet
from rpn_reliability.modelfiles.tables.source import TableText
from rpn_reliability.models.input_checks import FigureError

_COLUMNS = {
    "unit": ("name", "id", "item"),
    "parent": ("parent_unit",),
    "reliability": ("r",),
    "price": ("cost",),
    "lambda": ("λ",),
}
_LOOSER_NAMES = {
    "unit": ("component", "part", "module", "element", "unit_name", "component_name", "part_name"),
    "parent": ("parent_id", "parent_name", "assembly", "parent_assembly", "belongs_to", "part_of"),
    "reliability": ("unit_reliability",),
    "price": ("unit_price", "unit_cost", "price_each", "cost_each"),
    "lambda": ("cost_factor",),
}
_BOUNDS = {
    "min": ("min", "minimum", "min_copies", "minimum_copies", "min_qty", "min_count", "at_least"),
    "max": ("max", "maximum", "max_copies", "maximum_copies", "max_qty", "max_count", "at_most"),
}
_NOTES = vocabulary("note notes comment comments remark remarks description serial sn")
_COUNTS = vocabulary("qty quantity count copies")
_NOT_GIVEN = ("", "-", "–", "—", "none", "n/a", "na")


@dataclass(frozen=True)
class UnitsFile:
    units: "list[models.Unit]"
    lines: dict[str, int]
    reading: Reading
    warnings: list[str]

    @contextmanager
    def naming_lines(self) -> Iterator[None]:
        """Within the block, an error about a unit gains that unit's line."""
        try:
            yield
        except FigureError as error:
            if not error.names:
                raise
            raise InputError(f"line {self.lines[error.names[0]]}: {error}") from None


def _folded(name: str) -> str:
    return "_".join(words_of(without_asides(name)))


def _field_of(name: str) -> str | None:
    folded = _folded(name)
    fields = (f for f in _COLUMNS if folded in (f, *_COLUMNS[f], *_LOOSER_NAMES[f]))
    return next(fields, None)


def _columns(sheet: Sheet) -> dict[str, Column]:
    """The column of each field. A field's own name comes before its other names."""
    found = {}
    for field in _COLUMNS:
        named = [each for each in sheet.columns if _field_of(each.name) == field]
        for better in ((field, *_COLUMNS[field]), (field,)):
            named = [each for each in named if _folded(each.name) in better] or named
        if len(named) > 1 and field != "unit":
            raise sheet.refusal(f"{named[0].label} and {named[1].label} could both be the {field}")
        if not named:
            others = [each.name for each in sheet.columns if not _field_of(each.name)]
            for name in others:
                if get_close_matches(_folded(name), [field], cutoff=0.7):
                    raise sheet.refusal(str(unknown("column", name, [field])))
            raise sheet.refusal(
                f"no column is called {quoted(field)}: the table needs {', '.join(_COLUMNS)}, "
                "as --show-example shows"
            )
        found[field] = named[0]
        sheet.use(named[0], field)
    return found


def _given(sheet: Sheet, columns: Sequence[Column]) -> list[list[str]]:
    """The columns' numbers as plain text, with a blank for each that is not given."""
    return sheet.numbers(
        [["" if cell.casefold() in _NOT_GIVEN else cell for cell in each.cells] for each in columns]
    )


def _bound(sheet: Sheet, which: str) -> list[int | None]:
    """Each unit's least or greatest number of copies, if it has one."""
    named = [each for each in sheet.columns if _folded(each.name) in _BOUNDS[which]]
    if len(named) > 1:
        raise sheet.refusal(f"{named[0].label} and {named[1].label} could both be the {which}")
    if not named:
        return [None] * len(sheet.lines)
    sheet.use(named[0], which)
    (texts,) = _given(sheet, named)
    for row, text in enumerate(texts):
        if text and not float(text).is_integer():
            raise sheet.fail(row, f"the {which} must be a whole number of copies, not {text}")
    return [int(float(text)) if text else None for text in texts]


def _uses(sheet: Sheet, limited: Sequence[str]) -> list[dict[str, float]]:
    """What one copy of each unit takes of each limited thing."""
    uses: list[dict[str, float]] = [{} for _ in sheet.lines]
    for name in limited:
        alike = [each for each in sheet.columns if _folded(each.name) == _folded(name)]
        column = alike[0] if len(alike) == 1 else sheet.named("--limit", name)
        if column in sheet.undecided:
            sheet.use(column, f"limited {name}")
        for own, text in zip(uses, *_given(sheet, [column]), strict=True):
            if text:
                own[name] = float(text)
    return uses


def _figures(sheet: Sheet, columns: dict[str, Column]) -> list[list[float | None]]:
    """The reliabilities, prices and lambdas, with None for each that is not given."""
    texts = _given(sheet, [columns[field] for field in ("reliability", "price", "lambda")])
    column = columns["reliability"]
    past_one = [row for row, text in enumerate(texts[0]) if text and 1 < float(text) <= 100]
    if past_one and re.search(r"(?i)%|per ?cent", column.name + column.unit):
        sheet.use(column, "reliability", "per cent")
        texts[0] = [
            text if not text or cell.endswith("%") else str(Decimal(text) / 100)
            for text, cell in zip(texts[0], column.cells, strict=True)
        ]
    elif past_one:
        cell = column.cells[past_one[0]]
        raise sheet.fail(
            past_one[0],
            f"the reliability {quoted(cell)} is over 1: if it is in per cent, call the column "
            "'reliability (%)'",
        )
    return [[float(text) if text else None for text in each] for each in texts]


def _warn_of_odd_units(sheet: Sheet, units: "list[models.Unit]") -> None:
    small = []
    for line, unit in zip(sheet.lines, units, strict=True):
        if unit.price == 0 and unit.cost_base is not None and unit.cost_base <= 1:
            sheet.warn(
                f"line {line}: more copies of {quoted(unit.name)} cost nothing, so it can be "
                "copied without end: if it cannot be bought whole, leave its figures blank"
            )
        if unit.cost_base and 0 < unit.cost_base < 1:
            small.append(line)
        if _folded(unit.name) in ("total", "sum", "subtotal", "grand_total") and unit.parent:
            sheet.warn(f"line {line}: {quoted(unit.name)} is taken for a unit, not for a sum")
    if small:
        sheet.warn(
            f"line {small[0]}: a lambda below 1 looks like a failure rate, but lambda is a cost: "
            "x copies cost price * x + lambda ^ x. Write 0 if copies cost only their price"
        )


def _account_for_other_columns(sheet: Sheet) -> None:
    for column in sheet.undecided:
        if column.is_called(_NOTES):
            sheet.leave_out(column)
        elif column.is_called(_COUNTS) and max(column.whole_numbers, default=0) > 1:
            sheet.leave_out(column)
            sheet.warn(
                f"{column.label} is not used, so the system needs just one of each unit: if it "
                "needs several, give each a row"
            )


def read_units(table: TableText, limited: Sequence[str] = ()) -> UnitsFile:
    """Take a table and the names of the columns that have limits, and give its units."""
    sheet = Sheet(table, lambda name: _field_of(name) is not None)
    columns = _columns(sheet)
    names, parents = columns["unit"].cells, columns["parent"].cells
    if "" in names:
        raise sheet.fail(names.index(""), "the unit has no name")
    lines = dict(zip(names, sheet.lines, strict=True))
    in_any_case = {name.casefold(): name for name in names}

    def parent_called(cell: str) -> str | None:
        if cell in lines:
            return cell
        # A column of numbers with a gap in it often comes back as 11.0 for 11.
        folded = cell.casefold().removesuffix(".0")
        return None if folded in _NOT_GIVEN else in_any_case.get(folded, cell)

    reliabilities, prices, lambdas = _figures(sheet, columns)
    fewest, most, uses = _bound(sheet, "min"), _bound(sheet, "max"), _uses(sheet, limited)
    units = [
        models.Unit(
            name,
            parent_called(parents[n]),
            reliabilities[n],
            prices[n],
            lambdas[n],
            fewest[n],
            most[n],
            uses[n],
        )
        for n, name in enumerate(names)
    ]
    _warn_of_odd_units(sheet, units)
    _account_for_other_columns(sheet)
    return UnitsFile(units, lines, sheet.reading(), sheet.warnings)
