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
    """Whether it has a count in every row, which only falls, as that of a batch's survivors."""
    if not column.whole_numbers or column.has_gaps or len(column.distinct) < 3:
        return False
    counts = [count or 0 for count in sheet.values(column)]
    return counts == sorted(counts, reverse=True)


def _list_columns(sheet: Sheet, plan: Plan) -> tuple[Column, Column] | None:
    """Those of the failures' and of the survivors' times, unless they may be counts or flags."""
    lists = [each for each in sheet.free(plan) if each.holds_amounts or not each.sample]
    failed = [each for each in lists if each.role in ("failure_time", "failed", "failures")]
    survived = [each for each in lists if each.role in ("survivor_time", "survived")]
    if len(survived) != 1:
        return None
    kept, timed = survived[0], sheet.free(plan, "time")
    is_list = kept.sample and all(number > LARGEST_LIKELY_COUNT for number in kept.whole_numbers)
    if not failed and (is_list or kept.role == "survivor_time" or any(c.has_gaps for c in timed)):
        failed = timed
    if len(failed) != 1 or {*timed} - {*failed}:
        return None
    has_numbers = any(not each.role and not each.runs_like_serials for each in lists if each.sample)
    for each in (failed[0], kept):
        is_flag = 0 in each.whole_numbers or each.largest == 1
        may_count = has_numbers and not each.has_gaps and each.has_repeats
        if "time" not in each.role and (is_flag or may_count):
            return None
    if is_countdown(sheet, kept) and not failed[0].has_gaps and "time" not in kept.role:
        return None
    gaps = list(map(is_missing, failed[0].cells))
    # A list has no gaps. Beside a full column, gaps mean that the same units stand in both.
    return (failed[0], kept) if gaps == sorted(gaps) or kept.has_gaps else None


def find_two_lists(sheet: Sheet, plan: Plan) -> Plan | Fork:
    if "survivor_time" in plan.roles:
        for column in sheet.free(plan, *_NOT_FOR_LISTS):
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
    if not all(values) or any(len({*own}) < len(own) / 2 or max(own) <= 1 for own in values):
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
    return [
        Way(
            block,
            "every number is a time of failure",
            cost=-1 if len(columns) > 2 and not columns[0].name else 0.55,
        )
    ]


def group_sizes(sheet: Sheet, plan: Plan) -> list[Column]:
    """`Shipped` or `Installed` heads either dates or the sizes of groups."""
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
    return fit and len({*filled}) > min(2, len(rows) - 1) and (max(steps) <= 0 or min(steps) >= 0)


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
    for shipped in [given] if given else sized or [c for c in full if not c.counts_up]:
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
