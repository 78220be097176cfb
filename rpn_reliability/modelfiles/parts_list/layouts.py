"""Applies a Plan to a parts list. It knows no names of headers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.modelfiles.named_columns import names_of, refuse_other_roles
from rpn_reliability.modelfiles.parts_list import designators, levels, rate_units
from rpn_reliability.modelfiles.parts_list.rate_units import RateUnit
from rpn_reliability.modelfiles.tables.cells import NOT_GIVEN, folded, is_missing, is_percentage
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.kind import Applied, use
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.reading import ColumnUse
from rpn_reliability.modelfiles.tables.sheet import Sheet
from rpn_reliability.wording import counted, figure

_MOST_OF_A_PART = 10**15


@dataclass(frozen=True)
class ListedPart:
    figure: Decimal
    """Its failure rate, or its MTBF if the list gives those, for a single unit of time."""
    quantity: int
    """Its own quantity, times those of the assemblies above it."""
    factors: tuple[Decimal, ...]
    """The factors that multiply its rate, without any that are 1."""
    group: str
    name: str = field(compare=False)
    line: int = field(compare=False)

    def rate(self, is_life: bool) -> float:
        """The failure rate of the whole row."""
        own = 1 / self.figure if is_life else self.figure
        return float(math.prod(self.factors, start=own * self.quantity))


class Parts(NamedTuple):
    parts: list[ListedPart]
    are_lives: bool
    has_groups: bool
    unit: RateUnit
    """The unit in which to give a total rate."""


def figure_column(sheet: Sheet, plan: Plan) -> tuple[Column, bool]:
    """The column of failure rates, or else that of MTBFs, and whether it holds MTBFs."""
    rates, lives = sheet.with_role(plan, "rate"), sheet.with_role(plan, "mtbf")
    column = rates or lives
    if not column:
        raise InputError("give either --column rate=COLUMN or --column mtbf=COLUMN")
    return column, not rates


def _units_in_column(sheet: Sheet, column: Column, rows: Sequence[int]) -> list[RateUnit]:
    named = filter(rate_units.names_unit, column.distinct)
    known = {cell: rate_units.unit_in(cell) for cell in named}
    units: list[RateUnit] = []
    for row in rows:
        unit = known.get(column.cells[row])
        if not unit:
            cause = f"{quoted(column.cells[row])} is no unit such as FIT, FPMH or per hour"
            raise sheet.fail(row, cause)
        if units and unit.time != units[0].time:
            raise sheet.fail(row, f"{column.label} mixes {units[0].time} and {unit.time}: use one")
        units.append(unit)
    return units


def _units(sheet: Sheet, plan: Plan, column: Column, rows: Sequence[int]) -> list[RateUnit]:
    """The unit of each row's figure in the column."""
    if of_units := sheet.with_role(plan, "rate_unit"):
        if plan.rate_unit:
            raise InputError("give either --rate-unit or --column rate_unit=COLUMN")
        return _units_in_column(sheet, of_units, rows)
    unit = rate_units.NAMED.get(plan.rate_unit or "") or rate_units.unit_in(column.heading)
    if unit and plan.rate_unit == "year":
        unit = unit._replace(is_per_cent=rate_units.says_per_cent(column.heading))
    if not unit:
        raise sheet.refusal(
            f"the unit of {column.label} is not known: give --rate-unit, or convert it"
        )
    return [unit] * len(rows)


def _numbers(sheet: Sheet, column: Column, rows: Sequence[int], what: str) -> list[Decimal]:
    (texts,) = sheet.given(column)
    for row in rows:
        if not texts[row]:
            advice = "write it for every part. For a list with assemblies give --level"
            # Any other figure in the row may be a quantity or an MTBF, which would be lost.
            others = [each for each in sheet.columns if not each.runs_like_serials]
            if all(sheet.values(each)[row] in (None, 0, 1) for each in others):
                advice += f", and for a row that does not count --skip {sheet.lines[row]}"
            raise sheet.fail(row, f"{column.label} is missing: {advice}")
        if float(texts[row]) < 0 or (what == "MTBF" and not float(texts[row])):
            raise sheet.fail(row, f"{quoted(column.cells[row])} is no {what}")
    return [Decimal(texts[row]) for row in rows]


def _figures(
    sheet: Sheet, column: Column, rows: Sequence[int], units: Sequence[RateUnit], are_lives: bool
) -> list[Decimal]:
    numbers = _numbers(sheet, column, rows, "MTBF" if are_lives else "failure rate")
    figures = []
    for row, number, unit in zip(rows, numbers, units, strict=True):
        if are_lives:
            figures.append(number.scaleb(-unit.power))
        elif is_percentage(column.cells[row]):
            figures.append(number.scaleb(unit.power))
        else:
            figures.append(number.scaleb(unit.exponent))
    return figures


def _rates_or_lives(
    sheet: Sheet, rates: Column, lives: Column, rows: Sequence[int], units: Sequence[RateUnit]
) -> list[Decimal]:
    """Each row's failure rate, which is 1 / MTBF where it gives none."""
    unit = rate_units.unit_in(lives.heading)
    if not unit or unit.time != units[0].time:
        raise sheet.refusal(f"{lives.label} must be in {units[0].time}, as {rates.label} is")
    rated = {row: own for row, own in zip(rows, units, strict=True) if rates.without_marks[row]}
    others = [row for row in rows if row not in rated]
    given = _figures(sheet, rates, list(rated), list(rated.values()), are_lives=False)
    mtbfs = _figures(sheet, lives, others, [unit] * len(others), are_lives=True)
    found = dict(zip(rated, given, strict=True))
    for row, mtbf in zip(others, mtbfs, strict=True):
        found[row] = 1 / mtbf
    return [found[row] for row in rows]


def _factors(sheet: Sheet, column: Column, rows: Sequence[int]) -> list[Decimal]:
    """Not every factor applies to every kind of part, so a blank or a dash is 1."""
    filled = [row for row in rows if column.cells[row].casefold() not in NOT_GIVEN]
    factors = dict(zip(filled, _numbers(sheet, column, filled, "factor"), strict=True))
    if rate_units.says_per_cent(column.heading):
        for row in filled:
            if not is_percentage(column.cells[row]):
                factors[row] = factors[row].scaleb(-2)
    return [factors.get(row, Decimal(1)) for row in rows]


def _quantities(sheet: Sheet, plan: Plan, parent_rows: Sequence[int | None]) -> list[int]:
    """An assembly without a quantity is there once."""
    column = sheet.chosen(plan, "count")
    if not column:
        return [1] * len(sheet.lines)
    assemblies = set(parent_rows)
    for row, cell in enumerate(column.cells):
        if is_missing(cell) and row not in assemblies:
            advice = f"write it in every row, or give --skip {sheet.lines[row]} if this is no part"
            raise sheet.fail(row, f"{column.label} has no number: {advice}")
    are_designators = column.holds_text and all(map(designators.count_in, column.cells))
    own = [*map(designators.count_in, column.cells)] if are_designators else sheet.counts(column, 1)
    quantities = levels.total_quantities(own, parent_rows)
    for row, quantity in enumerate(quantities):
        if quantity > _MOST_OF_A_PART:
            raise sheet.fail(row, "with its assemblies, the quantity is past the limit of 1e15")
    return quantities


def _refuse_double_use(sheet: Sheet, multiplied: Sequence[Column | None]) -> None:
    for column in multiplied:
        if column and multiplied.count(column) > 1:
            raise sheet.refusal(f"{column.label} is named twice, and would multiply twice")


def _unused_factors(sheet: Sheet, factors: Sequence[Column], assemblies: set[int]) -> list[str]:
    warnings = []
    for column in factors:
        values = sheet.values(column)
        neutral = (None, 1, 100) if rate_units.says_per_cent(column.heading) else (None, 1)
        if rows := [row for row in sorted(assemblies) if values[row] not in neutral]:
            warnings.append(
                f"line {sheet.lines[rows[0]]}: {column.label} of an assembly is not used, since "
                "only the lowest rows count"
            )
    return warnings


def _total(found: Parts) -> str:
    parts = counted(sum(part.quantity for part in found.parts), "part")
    if found.has_groups:
        return f"{parts} in {counted(len({part.group for part in found.parts}), 'group')}"
    rate = sum(part.rate(found.are_lives) for part in found.parts)
    return (
        f"{parts}, with a total rate of {figure(rate / 10**found.unit.exponent)} {found.unit.name}"
    )


def _uses(sheet: Sheet, plan: Plan, unit: RateUnit) -> list[ColumnUse]:
    column, are_lives = figure_column(sheet, plan)
    others = {
        "MTBF": None if are_lives else sheet.with_role(plan, "mtbf"),
        "unit": sheet.with_role(plan, "rate_unit"),
        "quantity": sheet.chosen(plan, "count"),
        "group": sheet.chosen(plan, "by"),
        "level": sheet.chosen(plan, "level"),
    }
    meaning = ""
    if not others["unit"] and unit != rate_units.PER_HOUR:
        meaning = f"in {unit.span}" if are_lives else unit.name
    uses = [use(column, "MTBF" if are_lives else "failure rate", meaning)]
    uses += [use(each, role) for role, each in others.items() if each]
    return uses + [use(each, "factor") for each in sheet.all_chosen(plan, "factor")]


def apply(sheet: Sheet, plan: Plan) -> Applied[Parts]:
    refuse_other_roles(plan, ("rate", "mtbf", "rate_unit", "name"))
    column, are_lives = figure_column(sheet, plan)
    level, count, group = (sheet.chosen(plan, each) for each in ("level", "count", "by"))
    factors = sheet.all_chosen(plan, "factor")
    # A list of rates may have a second column, for the rows that give an MTBF instead.
    lives = None if are_lives else sheet.with_role(plan, "mtbf")
    _refuse_double_use(sheet, [column, lives, count, *factors])
    parent_rows = levels.parents(sheet, level) if level else [None] * len(sheet.lines)
    assemblies = {row for row in parent_rows if row is not None}
    rows = [row for row in range(len(sheet.lines)) if row not in assemblies]

    units = _units(sheet, plan, column, rows)
    if lives:
        figures = _rates_or_lives(sheet, column, lives, rows, units)
    else:
        figures = _figures(sheet, column, rows, units, are_lives)
    multipliers = [_factors(sheet, each, rows) for each in factors]
    quantities = _quantities(sheet, plan, parent_rows)
    names, naming = names_of(sheet, plan, "name")
    parts = []
    for place, row in enumerate(rows):
        if group and not group.cells[row]:
            raise sheet.fail(row, f"{group.label} is missing: write it in every row")
        parts.append(
            ListedPart(
                figure=figures[place],
                quantity=quantities[row],
                factors=tuple(each[place] for each in multipliers if each[place] != 1),
                group=folded(group.cells[row]) if group else "",
                name=names[row] if names else "",
                line=sheet.lines[row],
            )
        )

    unit = units[0]
    uses = _uses(sheet, plan, unit)
    if are_lives:
        # A list of MTBFs has no unit of rate, and a rate per hour is mostly zeros.
        unit = rate_units.NAMED["million"] if unit.time == "hours" else RateUnit(time=unit.time)
    found = Parts(parts, are_lives, bool(group), unit)
    remarks = ["only the lowest rows count"] if assemblies else []
    warnings = rate_units.time_warnings(column, unit.time)
    warnings += _unused_factors(sheet, factors, assemblies)
    return Applied(found, [*uses, *naming], _total(found), remarks, warnings)
