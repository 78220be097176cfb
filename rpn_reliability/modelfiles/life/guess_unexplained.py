"""Guesses the roles of the columns that no header explains.

A column is in doubt only if its cells could fill a role that the Plan has left open.
"""

import statistics
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from rpn_reliability.errors import InputError
from rpn_reliability.modelfiles.life import guess_status as status
from rpn_reliability.modelfiles.life.ages import ages_of, read_ages, timing_of
from rpn_reliability.modelfiles.life.failures import failure_counts, outcomes_of
from rpn_reliability.modelfiles.life.guess_counts import counting_failures
from rpn_reliability.modelfiles.life.guess_layout import LARGEST_LIKELY_COUNT, like_columns
from rpn_reliability.modelfiles.life.guess_repairs import are_times_between
from rpn_reliability.modelfiles.life.guess_times import is_measure, with_time
from rpn_reliability.modelfiles.life.layouts import has_status, is_row_by_row
from rpn_reliability.modelfiles.tables.cells import is_value, shape
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.guessing import Fork, Way
from rpn_reliability.modelfiles.tables.plan import NONE, Plan
from rpn_reliability.modelfiles.tables.roles import has_word
from rpn_reliability.modelfiles.tables.sheet import Sheet

FEW = 8
"""The most words that a status has, or groups that a table is likely to hold."""
_MOST_CODES = 3
# Ages this many times below the usual time could hardly move the answer.
_NEGLIGIBLE_AGE = 50
_HARMLESS = ("note", "condition", "numbering", "other_time", "cause", "identifier")
# Costs of ways. A role that costs more than `_LEFT_OUT` is offered after leaving the column out.
_LIKELY, _LEFT_OUT, _UNLIKELY = 1, 2, 2.5


def _marks_the_longest_times(column: Column, times: Sequence[float]) -> bool:
    """Whether the rows that share the longest time have a mark that no other row has."""
    longest = max(times)
    last = [cell for cell, age in zip(column.cells, times, strict=True) if age == longest]
    others = {cell for cell, age in zip(column.cells, times, strict=True) if age != longest}
    is_uniform = len({*last}) == 1 or others == {""}
    return len(last) > 1 and bool(others) and others.isdisjoint(last) and is_uniform


def _holds_few_codes(column: Column, has_texts: bool) -> bool:
    """Whether it has as few different values as a status, and no header that rules one out."""
    if column.role in _HARMLESS and not (column.role == "condition" and has_texts):
        return False
    most = FEW if has_texts else _MOST_CODES
    if not 1 < len(column.distinct) <= most or column.is_prose or column.holds_dates:
        return False
    return column.has_repeats or column.has_gaps or status.are_flags(column)


def _as_status(sheet: Sheet, plan: Plan, column: Column) -> list[Way]:
    ages = ages_of(sheet, plan)
    if plan.status or has_status(plan, ages) or column.role in ("numbering", "other_time"):
        return []
    has_known_words = any(status.word_meaning(cell) for cell in column.sample[:FEW])
    if column.role == "condition" and not has_known_words:
        return []
    texts = [cell for cell in column.sample if not is_value(cell) and len(cell) > 1]
    may_mark = bool(texts) and column.role != "identifier"
    marks_end = may_mark and _marks_the_longest_times(column, ages.times)
    if marks_end or any(map(status.hints_at_survival, texts)) or status.lists_failures(column):
        return status.ways_to_read(sheet, plan, column, cost=0)
    if not _holds_few_codes(column, has_texts=bool(texts)):
        return []
    has_two_values = len(column.distinct) == 2
    is_named = has_word(column.name, "failure") or has_word(column.name, "status")
    looks_like_status = has_known_words or status.are_flags(column) or column.has_gaps
    if (is_named and has_two_values) or looks_like_status:
        return status.ways_to_read(sheet, plan, column, cost=0.3)
    if any(each.role == "failure_time" for each in sheet.all_chosen(plan, "time")):
        return []
    # A status has two values. More words more often say what was repaired.
    is_pair = has_two_values and not plan.unit and column.largest <= 2
    return status.ways_to_read(sheet, plan, column, cost=1.5 if is_pair else _UNLIKELY)


def _is_unexplained_number(column: Column) -> bool:
    if not column.holds_amounts or column.role in _HARMLESS or column.numbers_the_rows:
        return False
    is_small = 0 < min(column.whole_numbers, default=0) <= _MOST_CODES
    is_mass = column.role == "weight" and not is_small
    return not (is_measure(column) or is_mass)


def _gives_the_time(sheet: Sheet, plan: Plan, column: Column) -> bool:
    """Whether the time is the difference of this column and another, as of a meter's readings."""
    if not column.holds_amounts:
        return False
    own, times = sheet.values(column), ages_of(sheet, plan).times
    for other in sheet.amounts(plan):
        rows = zip(own, sheet.values(other), times, strict=True)
        gaps = [(abs(a - b), time) for a, b, time in rows if a is not None and b is not None]
        if len(gaps) > 2 and all(abs(gap - time) <= time / 1000 for gap, time in gaps):
            return True
    return False


def _as_age(sheet: Sheet, plan: Plan, column: Column) -> Iterator[Way]:
    timing = timing_of(sheet, plan)
    times = ages_of(sheet, plan).times
    starts_are_dates = timing.start is not None and timing.start.holds_dates
    is_date = starts_are_dates and column.holds_dates and not column.role
    is_setting = column.is_constant and not column.role
    is_number = _is_unexplained_number(column) and not is_setting
    if not (is_date or is_number) or column.role in ("group_size", "remaining"):
        return
    name = sheet.name_of(column)
    is_timed = has_word(column.heading, "time")
    if is_number and is_timed and column.role != "running_total" and not plan.until:
        other = with_time(sheet, plan.ignoring(*plan.time), column)
        yield Way(other, f"{column.label} is the time that each unit ran", _UNLIKELY + 0.5)
    looks_like_counts = 0 < column.largest <= LARGEST_LIKELY_COUNT and not is_timed
    if failure_counts(sheet, plan) or (plan.count and looks_like_counts):
        return
    try:
        own = read_ages(sheet, timing if is_date else timing._replace(start=None), column)[0].values
    except InputError:
        return
    pairs = [(age, time) for age, time in zip(own, times, strict=True) if age is not None]
    if not pairs or any(age > time for age, time in pairs):
        return
    if max(age for age, _ in pairs) * _NEGLIGIBLE_AGE <= statistics.median(times):
        return
    is_code = 0 < column.largest <= FEW or column.runs_like_serials
    cost = _UNLIKELY if is_code and not is_timed else _LIKELY
    is_one_interval = len({round(time - age, 6) for age, time in pairs}) <= len(pairs) / 3
    if column.has_gaps and not (plan.status or plan.column or plan.until):
        meaning = f"{column.label} gives the ages of the units that failed"
        yield Way(plan.with_roles(failure_time=name), meaning, cost - 0.6)
    if not plan.entry:
        meaning = f"{column.label} is the age at which each unit came under watch"
        yield Way(plan.changed(entry=name), meaning, cost)
    if not plan.last_good:
        meaning = f"{column.label} is the last age at which a unit was seen working"
        yield Way(plan.changed(last_good=name), meaning, cost + (-0.5 if is_one_interval else 0.5))


def _counted_failures(sheet: Sheet, plan: Plan) -> Column | None:
    """The column that counts each row's failures, in all its time or at its end."""
    count = sheet.chosen(plan, "count")
    if count and count.role in ("failed", "failures") and not plan.status:
        return count
    return failure_counts(sheet, plan)


def _as_count(sheet: Sheet, plan: Plan, column: Column) -> Iterator[Way]:
    if not column.largest or not _is_unexplained_number(column) or has_word(column.heading, "time"):
        return
    name = sheet.name_of(column)
    is_small = column.largest <= LARGEST_LIKELY_COUNT
    if failures := _counted_failures(sheet, plan):
        yield from _beside_failures(sheet, plan, column, failures)
        return
    if column.is_constant and not column.role:
        return
    may_count = column.largest > 1 and (is_small or 1 in column.whole_numbers or column.role)
    if may_count and not plan.count and "failed" not in plan.roles:
        cost = _LIKELY + 0.2 if 1 in column.whole_numbers else _UNLIKELY
        if column.tally["1"] >= len(column.cells) / 4:
            cost = _LIKELY - 0.5
        yield Way(plan.changed(count=name), f"{column.label} counts the units in each row", cost)
    if not is_small or plan.status or has_status(plan, ages_of(sheet, plan)):
        return
    is_no_count = plan.count == NONE and 0 not in column.whole_numbers
    if not is_no_count and (sheet.chosen(plan, "count") or column.largest > 1):
        cost = _LIKELY - 0.6 if 0 in column.whole_numbers else _UNLIKELY + 0.1
        meaning = f"{column.label} counts the failures in each row"
        yield Way(counting_failures(sheet, plan, column), meaning, cost)


def _beside_failures(sheet: Sheet, plan: Plan, column: Column, failures: Column) -> Iterator[Way]:
    """Other whole numbers, beside a count of failures, may be a lot's size or its survivors."""
    name, failures_name = sheet.name_of(column), sheet.name_of(failures)
    if plan.count and plan.count != failures_name:
        return
    bare = plan.changed(status=None, column=(), count=None)
    pairs = zip(sheet.values(column), sheet.values(failures), strict=True)
    holds_the_failures = all((size or 0) >= (failed or 0) for size, failed in pairs)
    says_more = not column.is_constant or column.largest > failures.largest
    if holds_the_failures and says_more and column.largest > 1:
        meaning = f"each row is a lot of {column.label} units, which all ran for its time"
        yield Way(bare.changed(count=name, status=failures_name), meaning, _LIKELY)
    if not column.is_constant:
        meaning = f"{column.label} counts the units that left unfailed"
        yield Way(bare.with_roles(failed=failures_name, survived=name), meaning, _LIKELY + 0.2)


class _Event(NamedTuple):
    age: float
    failures: int


def _may_name_repaired_units(column: Column) -> bool:
    is_unexplained = not column.role and not column.is_prose
    are_names = (column.role == "identifier" or is_unexplained) and not column.holds_dates
    return are_names and column.has_repeats and not column.has_gaps


def _ages_rise(events: Sequence[_Event]) -> bool:
    return all(earlier.age < later.age for earlier, later in pairwise(events))


def _fails_until_its_end(events: Sequence[_Event]) -> bool:
    """Whether every event of a unit is a failure, except perhaps the latest."""
    return all(event.failures for event in sorted(events)[:-1])


def _as_units(sheet: Sheet, plan: Plan, column: Column) -> Iterator[Way]:
    is_settled = plan.count or plan.unit or plan.times or plan.column or failure_counts(sheet, plan)
    if is_settled or are_times_between(sheet, plan) or not _may_name_repaired_units(column):
        return
    ages = ages_of(sheet, plan)
    failed = outcomes_of(sheet, plan, ages).failed
    units: defaultdict[str, list[_Event]] = defaultdict(list)
    for name, age, count in zip(column.cells, ages.times, failed, strict=True):
        units[name].append(_Event(age, count))
    is_named = column.role == "identifier"
    rises = all(map(_ages_rise, units.values()))
    ends_once = all(map(_fails_until_its_end, units.values()))

    # Numbers repeat by chance, and a place on a machine has had many units.
    is_chance = column.holds_amounts and not is_named and len(column.cells) < 1.5 * len(units)
    has_serials = any(not each.has_repeats for each in sheet.free(plan, "identifier"))
    if is_chance or (has_serials and not rises):
        return
    # Two failures on one day are rare, where like units of a group often share their time.
    duplicates = sum(len(events) - len(set(events)) for events in units.values())
    if column.is_constant:
        is_numbered = "0" in shape(column.cells[0])
        fits = is_named and is_numbered and rises and len(column.cells) > 2
    elif is_named:
        fits = duplicates <= len(units) / 4
    else:
        has_many_rows = len(units) >= 3 and len(column.cells) >= 2 * len(units)
        rises_only_within_units = rises and not ages.are_rising
        fits = duplicates == 0 and (ends_once or (rises_only_within_units and has_many_rows))
    if not fits:
        return
    is_likely = (ends_once or rises) if is_named else (rises and not ages.are_rising)
    cost = _LIKELY if is_likely and not plan.until else _UNLIKELY
    meaning = f"{column.label} names repaired units, and the time is a unit's age so far"
    yield Way(plan.changed(unit=sheet.name_of(column)), meaning, cost)


def explain_columns(sheet: Sheet, plan: Plan) -> Plan | Fork:
    """Asks about one unexplained column at a time, first the one most likely to have a role."""
    if not is_row_by_row(plan):
        return plan
    block = like_columns(sheet, plan) if len(sheet.amounts(plan)) > 1 else []
    claims = {}
    for column in sheet.free(plan):
        roles = (_as_status, _as_age, _as_count, _as_units)
        ways = [way for role in roles for way in role(sheet, plan, column)]
        is_explained = column in block and not column.name
        if ways and not (is_explained or _gives_the_time(sheet, plan, column)):
            claims[column] = ways
    if not claims:
        return plan
    column = min(claims, key=lambda each: min(way.cost or 0 for way in claims[each]))
    left_out = Way(
        plan.ignoring(sheet.name_of(column)), f"{column.label} does not matter", _LEFT_OUT
    )
    doubt = f"cannot tell what {column.label} holds, and it could change the answer"
    return Fork(doubt, [*claims[column], left_out], settled_by=("time", "status", "count"))
