"""Units for `allocate`: unit, parent, reliability, price and lambda, and their bounds."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal

from rpn_reliability import models
from rpn_reliability.errors import InputError, quoted
from rpn_reliability.modelfiles.tables.cells import NOT_GIVEN
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.mutable_sheet import Sheet
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.reading import Reading, Table
from rpn_reliability.modelfiles.tables.roles import role_of
from rpn_reliability.models.input_checks import FigureError, some_names

_ROLES = ("unit", "parent", "reliability", "price", "lambda")
_WITH_REMARK = re.compile(r"([^(]+)\(.*\)")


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


def _bound(sheet: Sheet, which: str) -> list[int | None]:
    """Each unit's least or greatest number of copies, if it has one."""
    if not sheet.unused(which):
        return [None] * len(sheet.lines)
    (texts,) = sheet.given(*sheet.required([which]))
    for row, text in enumerate(texts):
        if text and not float(text).is_integer():
            raise sheet.fail(row, f"the {which} must be a whole number of copies, not {text}")
    return [int(float(text)) if text else None for text in texts]


def _uses(sheet: Sheet, limited: Sequence[str]) -> list[dict[str, float]]:
    """What one copy of each unit takes of each limited thing."""
    uses: list[dict[str, float]] = [{} for _ in sheet.lines]
    for name in limited:
        column = sheet.named("--limit", name)
        if column in sheet.unused():
            sheet.use(column, f"limited {name}")
        for own, text in zip(uses, *sheet.given(column), strict=True):
            if text:
                own[name] = float(text)
    return uses


def _figures(sheet: Sheet, columns: Sequence[Column]) -> list[list[float | None]]:
    """The reliabilities, prices and lambdas, with None for each that is not given."""
    texts, column = sheet.given(*columns), columns[0]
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
        if role_of(unit.name, "row") in ("total", "named_total") and unit.parent:
            sheet.warn(f"line {line}: {quoted(unit.name)} is taken for a unit, not for a sum")
    if small:
        sheet.warn(
            f"line {small[0]}: a lambda below 1 looks like a failure rate, but lambda is a cost: "
            "x copies cost price * x + lambda ^ x. Write 0 if copies cost only their price"
        )


def _warn_of_open_columns(sheet: Sheet) -> None:
    for column in sheet.unused("", "copies"):
        if column.role and column.largest > 1:
            sheet.warn(
                f"{column.label} is not used, so the system needs just one of each unit: if it "
                "needs several, give each a row"
            )
        elif not column.role and column.holds_amounts and not column.runs_like_serials:
            sheet.warn_of_unused(column)


def _parents(sheet: Sheet, names: Sequence[str], cells: Sequence[str]) -> list[str | None]:
    """The unit that each cell means. A remark may be left off, as in `1` for `1(system)`."""
    exact, in_any_case = set(names), {name.casefold(): name for name in names}
    without_remark: dict[str, list[str]] = {}
    for name in dict.fromkeys(names):
        if match := _WITH_REMARK.fullmatch(name):
            without_remark.setdefault(match[1].strip().casefold(), []).append(name)

    def meant(row: int, cell: str) -> str | None:
        if cell in exact:
            return cell
        # A column of numbers with a gap in it often comes back as 11.0 for 11.
        folded = cell.casefold().removesuffix(".0")
        if folded in NOT_GIVEN:
            return None
        if folded in in_any_case:
            return in_any_case[folded]
        units = without_remark.get(folded, [cell])
        if len(units) > 1:
            cause = f"the parent {quoted(cell)} could be any of {some_names(units)}"
            raise sheet.fail(row, f"{cause}: write its whole name")
        return units[0]

    return [meant(row, cell) for row, cell in enumerate(cells)]


def read_units(table: Table, options: Plan, limited: Sequence[str] = ()) -> UnitsFile:
    """`limited` names the columns that have limits."""
    with Sheet(table, options, "units") as sheet:
        return _read(sheet, limited)


def _read(sheet: Sheet, limited: Sequence[str]) -> UnitsFile:
    unit, parent, *columns = sheet.required(_ROLES)
    names = list(map(str, unit.cells))
    if "" in names:
        raise sheet.fail(names.index(""), "the unit has no name")
    lines = dict(zip(names, sheet.lines, strict=True))
    parents = _parents(sheet, names, list(map(str, parent.cells)))
    figures = _figures(sheet, columns)
    fewest, most, uses = _bound(sheet, "min"), _bound(sheet, "max"), _uses(sheet, limited)
    units = list(map(models.Unit, names, parents, *figures, fewest, most, uses))
    _warn_of_odd_units(sheet, units)
    _warn_of_open_columns(sheet)
    return UnitsFile(units, lines, sheet.reading(), sheet.warnings)
