"""The width of the tolerance, from columns of a lower and an upper limit, or from its own."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.modelfiles.tables.cells import unit_of
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.sheet import Sheet

MEANINGS = {"lower": "lower limit", "upper": "upper limit", "tolerance": "tolerance"}
"""By the role that --column gives."""
_SIGNED = re.compile(r"±|\+|(?<!\w)[-−](?![^\W\d])|plus|minus", re.IGNORECASE)


def limit_columns(sheet: Sheet, plan: Plan) -> dict[str, Column]:
    return {role: column for role in MEANINGS if (column := sheet.with_role(plan, role))}


def only_number(sheet: Sheet, column: Column) -> Decimal:
    """The column's one number, which may stand in every row or only in some."""
    if not column.sample:
        raise InputError(f"{column.label} is empty")
    if not column.holds_amounts:
        raise InputError(f"{column.label} holds {quoted(column.sample[0])}, and not one number")
    (texts,) = sheet.given(column)
    first, *others = dict.fromkeys(map(Decimal, filter(None, dict.fromkeys(texts))))
    if others:
        raise InputError(
            f"{column.label} differs between rows ({first} and {others[0]}), "
            "but a study has one tolerance"
        )
    return first


def _whole_width(sheet: Sheet, column: Column) -> Decimal:
    for text in (column.heading.strip(), *column.sample):
        if _SIGNED.search(text):
            raise InputError(
                f"the tolerance is written with a sign, as {quoted(text)}, and so is not the "
                "whole width (that of ±0.5 is 1)"
            )
        if "%" in text:
            raise InputError(f"the tolerance is a percentage, as in {quoted(text)}")
    width = only_number(sheet, column)
    if width <= 0:
        raise InputError(f"{column.label} is {width}, but a tolerance is more than 0")
    return width


def _between_limits(sheet: Sheet, columns: Mapping[str, Column]) -> Decimal:
    filled = [each for each in columns.values() if each.sample]
    if len(filled) < 2:
        only = filled[0] if filled else next(iter(columns.values()))
        raise InputError(f"{only.label} is a limit on one side only, which has no width")
    lower, upper = columns["lower"], columns["upper"]
    width = only_number(sheet, upper) - only_number(sheet, lower)
    if width <= 0:
        raise InputError(f"{upper.label} is not above {lower.label}")
    return width


def _check_units(limits: Sequence[Column], scored: Sequence[Column]) -> None:
    units = {
        unit: each for each in (*limits, *scored[:1]) if (unit := unit_of(each.name, each.unit))
    }
    if len(units) > 1:
        column, other, *_ = units.values()
        raise InputError(f"{column.label} and {other.label} have different units")


def width_of(sheet: Sheet, columns: Mapping[str, Column], scored: Sequence[Column]) -> float:
    """`columns` are by role. An InputError says why they give no width."""
    if "tolerance" in columns:
        if len(columns) > 1:
            raise InputError("name either the limits or the tolerance, and not both")
        width = _whole_width(sheet, columns["tolerance"])
    else:
        width = _between_limits(sheet, columns)
    _check_units(list(columns.values()), scored)
    return float(width)
