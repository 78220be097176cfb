"""Finds the columns that multiply to another. That is good evidence of what each one is."""

import math
from collections.abc import Sequence
from decimal import Decimal
from itertools import combinations, islice

from rpn_reliability.modelfiles.parts_list.rate_units import power_in, says_per_cent
from rpn_reliability.modelfiles.tables.cells import is_percentage
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.sheet import Sheet

_ROWS_COMPARED = 40
_MOST_MULTIPLIERS = 8
_ROUNDING, _COARSEST_ROUNDING = 0.005, 0.2
# A row or two may be a subtotal, or have been changed by hand.
_SHARE_THAT_MUST_MATCH = 0.75


def is_shown_as(shown: float, worked: float) -> bool:
    """Whether a cell could be the worked figure, after rounding."""
    last_digit = 10.0 ** min(int(Decimal(repr(shown)).normalize().as_tuple().exponent), 0)
    slack = min(0.51 * last_digit, _COARSEST_ROUNDING * abs(shown))
    return math.isclose(shown, worked, rel_tol=_ROUNDING, abs_tol=slack)


def multiplier(sheet: Sheet, column: Column, row: int) -> float | None:
    """The cell's number. Under a header that says per cent, 50 gives 0.5."""
    value = sheet.values(column)[row]
    if value and says_per_cent(column.heading) and not is_percentage(column.cells[row]):
        return value / 100
    return value


def is_neutral(sheet: Sheet, column: Column) -> bool:
    """Whether it would change nothing as a quantity or a factor."""
    values = sheet.values(column)
    filled = [row for row, value in enumerate(values) if value is not None]
    return bool(filled) and all(multiplier(sheet, column, row) == 1 for row in filled)


def multipliers_between(
    sheet: Sheet, base: Column, product: Column, columns: Sequence[Column]
) -> list[Column] | None:
    """Those of the columns that turn `base` into `product`, or None if no choice of them does."""
    bases, products = sheet.values(base), sheet.values(product)
    filled = (row for row, pair in enumerate(zip(bases, products, strict=True)) if all(pair))
    rows = list(islice(filled, _ROWS_COMPARED))
    if len(rows) < min(2, len(sheet.lines)):
        return None
    others = [each for each in columns if each not in (base, product)]
    others.sort(key=lambda each: each.role not in ("count", "factor", "share"))
    others = [each for each in others if not is_neutral(sheet, each)][:_MOST_MULTIPLIERS]
    values = {each: [multiplier(sheet, each, row) or 1 for row in rows] for each in others}
    scales = {1, 10.0 ** (power_in(base.heading) - power_in(product.heading))}

    def matches(chosen: Sequence[Column], scale: float) -> int:
        count = 0
        for place, row in enumerate(rows):
            worked = (bases[row] or 0) * scale * math.prod(values[each][place] for each in chosen)
            shown = products[row] or 0
            # The ratio rules out most rows, and is far quicker than `is_shown_as`.
            if 0.5 < worked / shown < 2 and is_shown_as(shown, worked):
                count += 1
        return count

    best = None
    most = _SHARE_THAT_MUST_MATCH * len(rows)
    for size in range(len(others) + 1):
        for chosen in combinations(others, size):
            count = max(matches(chosen, scale) for scale in scales)
            if count == len(rows):
                return list(chosen)
            if count > most:
                best, most = list(chosen), count
    return best
