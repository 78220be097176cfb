"""Finds the rows that are sums of other rows by their figures alone, whatever their label."""

import math
from collections.abc import Sequence
from decimal import Decimal
from itertools import accumulate, islice

from rpn_reliability.modelfiles.tables.cells import Typed, is_missing
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.sheet import Sheet

_FEWEST_BY_CHANCE = 3
"""A row may well equal the sum of this many others by chance."""
_TELLING_DIGITS = 4
_ROWS_COMPARED = 12

_Series = Sequence[Sequence[float]]
"""The figures that may have been added up. The column's own values come first."""


def significant_digits(value: float) -> int:
    return len(Decimal(f"{value:.12g}").normalize().as_tuple().digits)


def _is_in_capitals(text: str) -> bool:
    return text.isupper() and len(text) > 3 and not any(map(str.isdigit, text))


def _stands_out(sheet: Sheet, place: int, others: Sequence[int], column: Column) -> bool:
    """Whether a row has a gap, a formula, capitals or a blank line above, unlike the others."""

    def traits(row: int) -> list[bool]:
        cell = column.cells[row]
        is_formula = isinstance(cell, Typed) and cell.is_formula
        is_apart = row > 0 and sheet.lines[row] > sheet.lines[row - 1] + 1
        texts = [each.cells[row] for each in sheet.columns if each.role != "note"]
        return [is_formula, is_apart, *map(is_missing, texts), *map(_is_in_capitals, texts)]

    is_usual = map(any, zip(*map(traits, others), strict=True))
    return any(own and not usual for own, usual in zip(traits(place), is_usual, strict=True))


def _may_hold_a_sum(order: range, series: _Series, fewest: int) -> bool:
    """The first sum is that of all rows before it, which is quick to rule out in a long table."""
    later_values = series[0][:: order.step][fewest:]
    for figures in series:
        running_sums = islice(accumulate(figures[:: order.step]), fewest - 1, None)
        if any(map(math.isclose, later_values, running_sums)):
            return True
    return False


def _sums(order: range, series: _Series, fewest: int) -> dict[int, list[int]]:
    """Each row that is a subtotal or the total so far, with the last rows of data before it."""
    found: dict[int, list[int]] = {}
    data: list[int] = []
    subtotals, totals = [0.0] * len(series), [0.0] * len(series)
    for place in order:
        value = series[0][place]
        is_sum = any(math.isclose(value, each) for each in (*subtotals, *totals))
        if is_sum and value and len(data) >= fewest:
            found[place] = data[-_ROWS_COMPARED:]
            subtotals = [0.0] * len(series)
            continue
        data.append(place)
        for number, figures in enumerate(series):
            subtotals[number] += figures[place]
            totals[number] += figures[place]
    return found


def _ends_with_a_total(sheet: Sheet, order: range, series: _Series, summed: Sequence[int]) -> bool:
    """Whether the last row, which equals the sum of the `summed` rows, hardly does so by chance."""
    last = order[-1]
    sums_many = len(summed) > _FEWEST_BY_CHANCE
    is_parts_list = len(series) > 1
    if not is_parts_list:
        # In a log, where round times recur, a last row that repeats the others' cells is data.
        return sums_many and all(each.tally[each.cells[-1]] == 1 for each in sheet.columns)
    # The rows of one part's modes may add up too, as 50%, 30% and 20% do, but share its name.
    names = next((each.cells for each in sheet.columns if each.holds_text), None)
    if names and names[last] and names[last] == names[last - order.step]:
        return False
    return sums_many or significant_digits(series[0][last]) >= _TELLING_DIGITS


def unlabelled_sums(
    sheet: Sheet,
    column: Column,
    values: Sequence[float],
    fewest: int,
    row_totals: Sequence[float] | None = None,
) -> list[int]:
    """The rows whose value in the column is the sum of at least `fewest` others.

    A parts list gives `row_totals`, which are its values times its quantities. A sum may then be
    one of those, and may also stand above its rows.
    """
    downwards = range(len(sheet.lines))
    series, orders = [values], [downwards]
    if row_totals is not None:
        series.append(row_totals)
        orders.append(downwards[::-1])
    for order in orders:
        if not _may_hold_a_sum(order, series, fewest):
            continue
        # The total of all is tried first, so that a row that is a sum by chance cannot hide it.
        found = _sums(order, series, max(len(order) - 1, fewest)) or _sums(order, series, fewest)
        if order[-1] in found and _ends_with_a_total(sheet, order, series, found[order[-1]]):
            return list(found)
        if places := [place for place in found if _stands_out(sheet, place, found[place], column)]:
            return places
    return []
