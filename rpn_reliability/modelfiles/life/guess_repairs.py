"""Guesses whether times that are in order are the ages of repaired units, and not lives."""

from collections.abc import Sequence
from itertools import pairwise

from rpn_reliability.modelfiles.life.ages import ages_of
from rpn_reliability.modelfiles.life.failures import failure_counts, outcomes_of
from rpn_reliability.modelfiles.life.layouts import is_row_by_row, rows_by
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.guessing import Fork, Way
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.roles import has_word
from rpn_reliability.modelfiles.tables.sheet import Sheet

_SHORTEST_LOG = 4


def are_times_between(sheet: Sheet, plan: Plan) -> bool:
    """Whether the header says that the times are those between failures."""
    return any(not c.words.isdisjoint(("between", "tbf")) for c in sheet.all_chosen(plan, "time"))


def find_units_in_groups(sheet: Sheet, plan: Plan) -> Plan | Fork:
    """Whoever wants an answer for each repaired unit may well name only --by."""
    by = sheet.chosen(plan, "by")
    is_settled = plan.unit or plan.times or plan.count or plan.column or not is_row_by_row(plan)
    if not by or by.role != "identifier" or is_settled or failure_counts(sheet, plan):
        return plan
    ages = ages_of(sheet, plan)
    groups = rows_by(sheet, by, range(len(sheet.lines))).values()
    steps = [(ages.times[a], ages.times[b]) for rows in groups for a, b in pairwise(rows)]
    if len(steps) < _SHORTEST_LOG or any(earlier > later for earlier, later in steps):
        return plan
    failed = outcomes_of(sheet, plan, ages).failed
    doubt = f"the times only rise for each {by.label}, as the ages of a repaired unit do"
    log = Way(plan.changed(unit=plan.by), "each is a repaired unit, with its age so far")
    lives = Way(plan.changed(times="lives"), "each row is a unit of its own")
    each_ends_unfailed = not any(failed[rows[-1]] for rows in groups)
    others_are_failures = all(failed[row] for rows in groups for row in rows[:-1])
    if each_ends_unfailed and others_are_failures:
        return Fork(doubt, [log, lives])
    return Fork(f"{doubt}, but are read as lives (if not, give --unit too)", [lives])


def _speaks_of_repairs(sheet: Sheet, columns: Sequence[Column]) -> bool:
    if any(has_word(text, "repair") for text in (*sheet.prose, *(each.name for each in columns))):
        return True
    notes = [each.sample for each in columns if each.role in ("", "note") and each.holds_text]
    return any(sum(has_word(text, "repaired") for text in own) > len(own) / 2 for own in notes)


def find_repair_log(sheet: Sheet, plan: Plan) -> Plan | Fork:
    """Times in order, where no column names the units, may be one machine's meter."""
    if plan.unit and are_times_between(sheet, plan):
        return plan.filled(times="between")
    is_settled = (
        plan.times or plan.unit or plan.count or plan.entry or plan.last_good or plan.column
    )
    if is_settled or plan.population or len(plan.time) != 1 or not is_row_by_row(plan):
        return plan
    ages = ages_of(sheet, plan)
    (time,) = sheet.all_chosen(plan, "time")
    # A log may have its newest entry on top.
    is_in_order = ages.are_rising or all(
        earlier >= later for earlier, later in pairwise(ages.times)
    )
    if len(ages.times) < _SHORTEST_LOG or not is_in_order or are_times_between(sheet, plan):
        return plan
    others = sheet.free(plan)
    failed = outcomes_of(sheet, plan, ages).failed
    names_units = any(each.role == "identifier" and not each.is_constant for each in others)
    are_repairs = all(failed[:-1] if ages.are_rising else failed[1:])
    if names_units or failure_counts(sheet, plan) or not are_repairs:
        return plan
    is_dated = any(each.holds_dates and not each.has_repeats for each in others)
    is_meter = has_word(time.name, "odometer")
    doubt = f"{time.label} is in order, as the meter of one repaired unit is"
    log = Way(plan.changed(times="cumulative"), "it is one repaired unit's age at each failure")
    lives = Way(plan.changed(times="lives"), "each row is a unit of its own")
    if _speaks_of_repairs(sheet, others) or (is_meter and is_dated):
        return Fork(doubt, [log, lives])
    if (is_dated or is_meter) and time.role != "failure_time":
        return Fork(f"{doubt}, but is read as lives (if not, give --times cumulative)", [lives])
    return plan
