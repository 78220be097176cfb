"""Guesses the layouts that have no one column of times: two lists, a block and a Nevada table."""

import statistics
from itertools import pairwise

from rpn_reliability.modelfiles.life.layouts import returns_columns
from rpn_reliability.modelfiles.tables.cells import is_missing
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.guessing import Fork, Way
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.roles import has_word, role_of
from rpn_reliability.modelfiles.tables.sheet import Sheet

LARGEST_LIKELY_COUNT = 100
_ALIKE = 8
"""The columns of a block have medians within this factor of each other."""
_NARROW = 1.2
_NOT_FOR_LISTS = {
    "count": "a count",
    "group_size": "a count",
    "entry": "an age at entry",
    "last_good": "a last good age",
}


def has_layout(plan: Plan) -> bool:
    """Whether the Plan has a layout that needs no column of times."""
    return plan.block or plan.nevada or "survivor_time" in plan.roles


def is_countdown(sheet: Sheet, column: Column) -> bool:
    """Whether every row has a count, and it never rises, like the survivors of a batch."""
    if not column.whole_numbers or column.has_gaps or len(column.distinct) < 3:
        return False
    counts = [count or 0 for count in sheet.values(column)]
    return counts == sorted(counts, reverse=True)


def _is_named_as_times(column: Column) -> bool:
    return column.role in ("time", "failure_time", "survivor_time")


def _list_columns(sheet: Sheet, plan: Plan) -> tuple[Column, Column] | None:
    """The columns of the failures' times and of the survivors' times, if the table is two lists."""
    lists = [each for each in sheet.free(plan) if each.holds_amounts or not each.sample]
    of_failures = [each for each in lists if each.role in ("failure_time", "failed", "failures")]
    of_survivors = [each for each in lists if each.role in ("survivor_time", "survived")]
    if len(of_survivors) != 1:
        return None
    survived = of_survivors[0]
    of_times = sheet.free(plan, "time")
    if not of_failures:
        are_large = all(number > LARGEST_LIKELY_COUNT for number in survived.whole_numbers)
        holds_times = survived.role == "survivor_time" or (survived.sample and are_large)
        if holds_times or any(each.has_gaps for each in of_times):
            of_failures = of_times
    if len(of_failures) != 1 or not set(of_times) <= set(of_failures):
        return None
    failed = of_failures[0]

    # A column that is not named as times may hold flags or counts.
    unexplained = [each for each in lists if each.sample and not each.role]
    has_other_numbers = any(not each.runs_like_serials for each in unexplained)
    for column in (failed, survived):
        is_flag = 0 in column.whole_numbers or column.largest == 1
        may_count = has_other_numbers and not column.has_gaps and column.has_repeats
        if not _is_named_as_times(column) and (is_flag or may_count):
            return None
    if is_countdown(sheet, survived) and not failed.has_gaps and not _is_named_as_times(survived):
        return None
    # A list has gaps only at its end. Others, beside a full column, mean that a row is one unit.
    gaps = list(map(is_missing, failed.cells))
    has_gaps_only_at_end = gaps == sorted(gaps)
    return (failed, survived) if has_gaps_only_at_end or survived.has_gaps else None


def find_two_lists(sheet: Sheet, plan: Plan) -> Plan | Fork:
    if "survivor_time" in plan.roles:
        misfits = sheet.free(plan, *_NOT_FOR_LISTS)
        if misfits:
            column = misfits[0]
            doubt = f"{column.label} looks like {_NOT_FOR_LISTS[column.role]}, which needs all the"
            doubt += " times in one column, with a status"
            way = Way(plan.ignoring(sheet.name_of(column)), f"{column.label} does not matter")
            return Fork(doubt, [way], must_ask=True)
    if has_layout(plan) or plan.time or plan.status or plan.readouts:
        return plan
    if not (lists := _list_columns(sheet, plan)):
        return plan
    failed, survived = map(sheet.name_of, lists)
    return find_two_lists(sheet, plan.with_roles(failure_time=failed, survivor_time=survived))


def like_columns(sheet: Sheet, plan: Plan) -> list[Column]:
    """The columns of a block, if all the table's numbers look like more of the same."""
    numbers = [each for each in sheet.columns if each.holds_amounts and not each.numbers_the_rows]
    numbers = [each for each in numbers if each not in sheet.all_chosen(plan, "ignore")]
    roles = {each.role for each in numbers}
    if len(numbers) < 2 or len(roles) > 1 or not roles <= {"", "time", "failure_time"}:
        return []
    values = [[value for value in sheet.values(each) if value is not None] for each in numbers]
    for own in values:
        is_mostly_repeats = len(set(own)) < len(own) / 2
        if not own or is_mostly_repeats or max(own) <= 1:
            return []
    # Serial numbers and settings lie close together, where lives spread.
    if len(values) == 2 and max(values[0]) < _NARROW * min(values[0]):
        return []
    medians = [statistics.median(own) for own in values]
    overall = statistics.median(medians)
    alike = [overall / _ALIKE <= median <= overall * _ALIKE for median in medians]
    return numbers if all(alike) else []


def as_block(sheet: Sheet, plan: Plan) -> list[Way]:
    """The way to read the table as a block of lives, if it may be one."""
    columns = like_columns(sheet, plan)
    if not columns or sheet.free(plan, "status", "failed", "survived"):
        return []
    others = [each for each in sheet.amounts(plan) if each not in columns]
    block = plan.changed(block=True).ignoring(*map(sheet.name_of, others))
    is_likely = len(columns) > 2 and not columns[0].name
    return [Way(block, "every number is a time of failure", cost=-1 if is_likely else 0.55)]


def group_sizes(sheet: Sheet, plan: Plan) -> list[Column]:
    """The columns that give the size of each row's group. `Shipped` does unless it holds dates."""
    starts = [each for each in sheet.free(plan, "start") if has_word(each.name, "shipped")]
    sizes = [each for each in starts if len(each.words) == 1 and not sheet.free(plan, "end")]
    return [each for each in (*sheet.free(plan, "group_size"), *sizes) if each.largest]


def _is_summary(column: Column) -> bool:
    return role_of(column.name, "row") in ("total", "named_total", "summary") or "%" in column.name


def _is_staircase(sheet: Sheet, shipped: Column, periods: list[Column]) -> bool:
    """Whether each later shipment has been out for fewer periods, and few of its units are back."""
    if len(periods) < 2 or not all(each.whole_numbers or not each.sample for each in periods):
        return False
    rows = list(zip(*map(sheet.values, periods), strict=True))
    filled = [sum(value is not None for value in row) for row in rows]
    steps = {later - earlier for earlier, later in pairwise(filled)}
    sizes = [size or 0 for size in sheet.values(shipped)]
    fit = all(sum(filter(None, row)) <= size for row, size in zip(rows, sizes, strict=True))
    has_several_lengths = len(set(filled)) > min(2, len(rows) - 1)
    runs_one_way = max(steps) <= 0 or min(steps) >= 0
    return fit and has_several_lengths and runs_one_way


def has_zeros_before_shipment(sheet: Sheet, periods: list[Column]) -> bool:
    """Whether the rows of returns are full, and each begins with one more 0 than the last."""
    rows = list(zip(*map(sheet.values, periods), strict=True))
    if len(rows) < 3 or len(periods) < 3 or any(None in row for row in rows):
        return False
    return any(rows[0]) and not any(any(row[:place]) for place, row in enumerate(rows))


def _nevada_ways(sheet: Sheet, plan: Plan, shipped: Column, periods: list[Column]) -> list[Way]:
    """Returns that never fall along a row may be the totals so far."""
    shipment = f"each row is a shipment of {shipped.label} units"
    ways = [Way(plan, f"{shipment}, with each period's new returns", 1)]
    cells = zip(*map(sheet.values, periods), strict=True)
    rows = [[value for value in row if value is not None] for row in cells]
    if max(map(len, rows)) > 2 and all(row == sorted(row) for row in rows):
        # Totals are mostly listed by age, so that every row starts in the first column.
        is_by_age = not periods[0].has_gaps
        totals = plan.filled(readouts="total")
        ways.append(Way(totals, f"{shipment}, with its returns so far", 0 if is_by_age else 2))
    return ways


def find_nevada(sheet: Sheet, plan: Plan) -> Plan | Fork:
    is_other = plan.block or plan.time or plan.status or plan.column
    if is_other or len(sheet.lines) < 2 or len(sheet.columns) < 3:
        return plan
    given = sheet.chosen(plan, "count")
    full = [each for each in sheet.free(plan) if each.largest > 1 and not each.has_gaps]
    sized = [each for each in full if each.role in ("group_size", "count", "start")]
    if given:
        candidates = [given]
    elif sized:
        candidates = sized
    else:
        candidates = [each for each in full if not each.counts_up]
    for shipped in candidates:
        later = [each for each in sheet.free(plan) if each.number > shipped.number]
        summaries = map(sheet.name_of, filter(_is_summary, later))
        nevada = plan.filled(nevada=True, count=sheet.name_of(shipped)).ignoring(*summaries)
        if plan.nevada:
            return nevada
        periods = returns_columns(sheet, nevada, shipped)
        if _is_staircase(sheet, shipped, periods):
            ways = _nevada_ways(sheet, nevada, shipped, periods)
            return Fork("this looks like a Nevada table", ways, must_ask=True)
        if shipped in sized and has_zeros_before_shipment(sheet, periods):
            advice = "clear the cells of the periods before each shipment went out"
            raise sheet.refusal(
                f"this looks like a Nevada table that is filled with zeros: {advice}"
            )
    return plan
