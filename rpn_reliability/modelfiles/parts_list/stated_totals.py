"""Compares a reading with the sheet's own figures: its total, and each row's share of it."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress

from rpn_reliability.modelfiles.parts_list.products import is_shown_as
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.sheet import Sheet

_TOTAL = re.compile(
    r"(?:grand |system )?(?:total|sum|summe|gesamt)(?: (?:failure rate|rate|fit|λ))?:?"
    r"((?: [0-9][0-9.,e+%-]*)+)(?: fit)?",
    re.IGNORECASE,
)
_SCALES = (1, 1e3, 1e6, 1e9, 1e-3, 1e-6, 1e-9)


def column_sum(sheet: Sheet, column: Column) -> float:
    return math.fsum(filter(None, sheet.values(column)))


def stated_total(sheet: Sheet) -> list[str]:
    """The figures of the one row that is called the total, and that has been left out."""
    rows = [match[1] for text in sheet.prose if (match := _TOTAL.fullmatch(text.strip()))]
    if len(rows) != 1:
        return []
    return [text for text in rows[0].split() if not text.endswith("%")]


def any_shows(texts: Sequence[str], worked: float) -> bool:
    """Whether one of the texts is that figure, with either decimal mark and in any unit."""
    shown = []
    for text in texts:
        for plain in (text.replace(",", ""), text.replace(".", "").replace(",", ".")):
            with suppress(ValueError):
                shown.append(float(plain))
    finite = filter(math.isfinite, shown)
    return any(is_shown_as(each, worked * scale) for each in finite for scale in _SCALES)


def _weighted(sheet: Sheet, column: Column, count: Column) -> list[float]:
    pairs = zip(sheet.values(column), sheet.values(count), strict=True)
    return [(rate or 0) * (quantity or 0) for rate, quantity in pairs]


def total_omits(sheet: Sheet, column: Column, count: Column) -> bool:
    """Whether the stated total is the sum of the rates without their quantities."""
    texts = stated_total(sheet)
    with_quantities = sum(_weighted(sheet, column, count))
    return any_shows(texts, column_sum(sheet, column)) and not any_shows(texts, with_quantities)


def _are_shares_of(shares: Sequence[float | None], rates: Sequence[float | None]) -> bool:
    total = sum(filter(None, rates))
    pairs = list(zip(shares, rates, strict=True))
    if not total:
        return False
    # The shares may be fractions or per cents.
    for whole in (1, 100):
        if all(abs((share or 0) / whole - (rate or 0) / total) < 0.006 for share, rate in pairs):
            return True
    return False


def shares_omitting(sheet: Sheet, plan: Plan, column: Column, count: Column) -> Column | None:
    """A column with each row's share of the total, if it was worked without the quantities."""
    for other in sheet.amounts(plan, "", "worked_out"):
        shares = sheet.values(other)
        fits_without = _are_shares_of(shares, sheet.values(column))
        if fits_without and not _are_shares_of(shares, _weighted(sheet, column, count)):
            return other
    return None
