"""Guesses what multiplies the rates of a parts list: its quantities and its factors."""

import math
import re
from collections.abc import Sequence

from rpn_reliability.errors import quoted
from rpn_reliability.modelfiles.parts_list.designators import count_in
from rpn_reliability.modelfiles.parts_list.guess_rates import MULTIPLYING, is_total_rate
from rpn_reliability.modelfiles.parts_list.layouts import figure_column
from rpn_reliability.modelfiles.parts_list.products import (
    is_neutral,
    is_shown_as,
    multiplier,
    multipliers_between,
)
from rpn_reliability.modelfiles.parts_list.rate_units import says_per_cent, time_in
from rpn_reliability.modelfiles.parts_list.stated_totals import shares_omitting, total_omits
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.guessing import Fork, Way
from rpn_reliability.modelfiles.tables.plan import NONE, Plan
from rpn_reliability.modelfiles.tables.roles import role_of
from rpn_reliability.modelfiles.tables.sheet import Sheet
from rpn_reliability.wording import some_of

_LARGEST_LIKELY_COUNT = 1000
_FEWEST_SERIALS = 6
_MOST_COMPARED = 6
_ONLY_TOTAL = {"total", "sum", "subtotal", "line", "ext", "extended", "gesamt", "summe"}
_BASE = re.compile(r"\b(base|basic|generic|reference|ref)\b|(λ|lambda)[ _]?(b|g|0|ref)\b")
_FINAL = re.compile(r"predicted|adjusted|effective|final|total|(λ|lambda)[ _]?(p|ss)\b")


def _labels(columns: Sequence[Column]) -> str:
    return some_of([each.label for each in columns])


def _ignoring(sheet: Sheet, plan: Plan, columns: Sequence[Column]) -> Plan:
    return plan.ignoring(*map(sheet.name_of, columns))


def _with_factors(sheet: Sheet, plan: Plan, columns: Sequence[Column]) -> Plan:
    return plan.changed(factor=(*plan.factor, *map(sheet.name_of, columns)))


def _candidates(sheet: Sheet, plan: Plan) -> list[Column]:
    named = [sheet.chosen(plan, "count"), *sheet.all_chosen(plan, "factor")]
    found = [*filter(None, named), *sheet.amounts(plan, *MULTIPLYING)]
    # In an indented list, the levels give the total quantities.
    if not (plan.level or plan.count):
        found += sheet.amounts(plan, "total_count")
    return found


def _already_multiplied(sheet: Sheet, plan: Plan) -> list[Column]:
    """The columns that have already been multiplied into the rates."""
    column, are_lives = figure_column(sheet, plan)
    if are_lives:
        return []
    bases = sheet.amounts(plan, "rate", "", "condition")
    # --column takes the role from a column that is called a rate.
    bases = [each for each in bases if role_of(each.name, "parts", "common") in ("rate", "")]
    found = [
        multipliers_between(sheet, base, column, _candidates(sheet, plan)) or []
        for base in bases[:_MOST_COMPARED]
    ]
    return max(found, key=len, default=[])


def _is_a_time(column: Column) -> bool:
    """A rate times a time is a number of failures, and no total rate."""
    return bool(time_in(column.heading)) or role_of(column.name, "life") == "time"


def _multipliers_to_total(sheet: Sheet, plan: Plan) -> list[Column] | None:
    """The columns that turn the rates into a column of totals. None if there are no totals."""
    column, are_lives = figure_column(sheet, plan)
    if are_lives:
        return None
    totals = sheet.amounts(plan, "worked_out", "rate", "mode_rate") + sheet.amounts(plan, "")
    found = []
    for total in totals[:_MOST_COMPARED]:
        between = multipliers_between(sheet, column, total, _candidates(sheet, plan))
        if between is None or any(map(_is_a_time, between)):
            continue
        is_rate = total.role in ("rate", "mode_rate") or is_total_rate(total)
        # Any other product, such as a criticality, is evidence only for a quantity.
        is_quantity = len(between) == 1 and bool(between[0].largest)
        if is_rate or total.words <= _ONLY_TOTAL or is_quantity:
            found.append(between)
    return max(found, key=len, default=None)


def _proven_multipliers(sheet: Sheet, plan: Plan) -> list[Column]:
    """The free columns that a column of totals shows to multiply the rates."""
    to_total = _multipliers_to_total(sheet, plan)
    if to_total is None:
        return []
    return [each for each in to_total if each in sheet.free(plan)]


def _sums_modes(sheet: Sheet, plan: Plan, column: Column) -> bool:
    """Whether the column is the total of one part's safe and dangerous rates."""
    modes = [sheet.values(each) for each in sheet.amounts(plan, "mode_rate")]
    return len(modes) > 1 and all(
        is_shown_as(total or 0, math.fsum(filter(None, rates)))
        for total, *rates in zip(sheet.values(column), *modes, strict=True)
    )


def _as_count(sheet: Sheet, plan: Plan, column: Column) -> Way:
    return Way(plan.changed(count=sheet.name_of(column)), f"{column.label} is the quantity")


def _named_count(sheet: Sheet, plan: Plan, count: Column) -> Plan | Fork:
    column, are_lives = figure_column(sheet, plan)
    counting = _as_count(sheet, plan, count)
    without = plan.changed(count=NONE)
    if count.is_role_given or is_neutral(sheet, count):
        return counting.plan
    if count in _already_multiplied(sheet, plan):
        doubt = f"{column.label} already holds {count.label}, and is not multiplied by it again"
        return Fork(doubt, [Way(without)])
    if count in _proven_multipliers(sheet, plan):
        return counting.plan
    ways = [Way(without, f"{column.label} is for the whole row"), counting]
    if not are_lives:
        if shares := shares_omitting(sheet, plan, column, count):
            return Fork(f"{shares.label} is worked from {column.label} without {count.label}", ways)
        if total_omits(sheet, column, count):
            return Fork(f"the sheet's total adds up {column.label} without {count.label}", ways)
    if role_of(column.name, "parts") == "worked_out" and not _sums_modes(sheet, plan, column):
        return Fork(f"{column.label} may already hold {count.label}", ways)
    if count.runs_like_serials and len(sheet.lines) >= _FEWEST_SERIALS:
        doubt = f"{count.label} is named like a count, but runs like serial numbers"
        return Fork(doubt, [counting, Way(without, "it only numbers the rows")])
    return counting.plan


def find_count(sheet: Sheet, plan: Plan) -> Plan | Fork:
    if plan.count:
        return plan
    named = [each for each in sheet.free(plan, "count") if each.sample]
    if not named and not plan.level:
        named = sheet.amounts(plan, "total_count")
    proven = _proven_multipliers(sheet, plan)
    if len(named) == 1 and not any(each.role == "total_count" for each in proven):
        return _named_count(sheet, plan, named[0])
    proven = [each for each in proven if each.largest and each.role in ("count", "total_count", "")]
    if proven:
        return _as_count(sheet, plan, max(proven, key=lambda each: each in named)).plan
    if named:
        ways = [_as_count(sheet, plan, each) for each in named]
        both = _with_factors(sheet, ways[0].plan, named[1:])
        ways.append(Way(both, "they multiply each other"))
        return Fork(f"{_labels(named)} could each be the quantity", ways)
    return plan


def find_unnamed_count(sheet: Sheet, plan: Plan) -> Plan | Fork:
    if plan.count:
        return plan
    for column in sheet.amounts(plan, ""):
        is_like_counts = 1 < column.largest <= _LARGEST_LIKELY_COUNT
        is_other = column.is_constant or column.runs_like_serials or says_per_cent(column.heading)
        if is_like_counts and not is_other:
            ignored = Way(_ignoring(sheet, plan, [column]), f"{column.label} does not matter")
            ways = [_as_count(sheet, plan, column), ignored]
            return Fork(f"{column.label} could change the answer", ways)
    return plan


def find_designators(sheet: Sheet, plan: Plan) -> Plan | Fork:
    if plan.count:
        return plan
    rates, _ = figure_column(sheet, plan)
    for column in sheet.free(plan):
        several = [cell for cell in column.sample if column.holds_text and count_in(cell) > 1]
        if not several or is_total_rate(rates):
            continue
        doubt = f"{column.label} lists several parts in a row, as in {quoted(several[0], 30)}"
        if not all(map(count_in, column.cells)):
            return Fork(f"{doubt}, but each row counts once: add the quantities", [Way(plan)])
        return Fork(f"{doubt}, and each of them counts", [_as_count(sheet, plan, column)])
    return plan


def find_second_count(sheet: Sheet, plan: Plan) -> Plan | Fork:
    """Beside `Qty per board`, a column `Boards` multiplies too."""
    count = sheet.chosen(plan, "count")
    holder = re.search(r"(?:\bper |/ ?)(\w+)", count.name.casefold()) if count else None
    if not holder:
        return plan
    for column in sheet.amounts(plan, "", "count"):
        if f"{holder[1]}s" in column.words and not is_neutral(sheet, column):
            ways = [
                Way(
                    _with_factors(sheet, plan, [column]), f"{column.label} multiplies the quantity"
                ),
                Way(_ignoring(sheet, plan, [column]), f"{column.label} does not matter"),
            ]
            return Fork(f"{column.label} could change the answer", ways)
    return plan


def _require_fractions(sheet: Sheet, factors: Sequence[Column]) -> None:
    for column in factors:
        if column.role != "share" and "duty" not in column.words:
            continue
        for row in range(len(sheet.lines)):
            if (multiplier(sheet, column, row) or 0) > 1:
                advice = "if it is in per cent, add (%) to its header; or give --factor or --ignore"
                raise sheet.fail(row, f"{column.label} is over 1: {advice}")


def find_factors(sheet: Sheet, plan: Plan) -> Plan | Fork:
    """Where --factor names some, any other factor is left to the doubts."""
    if plan.factor:
        return plan
    column, are_lives = figure_column(sheet, plan)
    free = sheet.amounts(plan)
    if within := [each for each in _already_multiplied(sheet, plan) if each in free]:
        plan = _ignoring(sheet, plan, within)
        free = sheet.amounts(plan)
    to_total = _multipliers_to_total(sheet, plan)
    has_totals = to_total is not None
    proven = [each for each in free if each in to_total] if to_total else []
    named = [each for each in free if each.role in ("factor", "share", "other_factor")]
    unproven = [each for each in named if each not in proven and not is_neutral(sheet, each)]
    if not unproven:
        return _with_factors(sheet, plan, proven)
    _require_fractions(sheet, unproven)
    with_all = _with_factors(sheet, plan, [*proven, *unproven])
    heading = column.name.casefold()
    is_final = bool(_FINAL.search(heading)) and any(each.role != "share" for each in unproven)
    # Totals that do without a factor speak against it, and so does a header such as `Adjusted`.
    is_unlikely = has_totals or is_final
    if is_unlikely or are_lives:
        doubted = unproven
    else:
        doubted = [each for each in unproven if each.role == "other_factor"]
    if doubted:
        sure = [each for each in unproven if each not in doubted]
        without = _ignoring(sheet, _with_factors(sheet, plan, [*proven, *sure]), doubted)
        ways = [
            Way(with_all, f"the rates are still to be multiplied by {_labels(doubted)}"),
            Way(without, f"the rates are not to be multiplied by {_labels(doubted)}"),
        ]
        if is_unlikely:
            ways.reverse()
        return Fork(f"{_labels(doubted)} could multiply the rates", ways)
    if _BASE.search(heading) or all(each.is_role_given for each in unproven):
        return with_all
    return Fork(f"each rate is multiplied by {_labels(unproven)}", [Way(with_all)])
