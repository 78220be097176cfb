"""Guesses the columns that count: units, failures, survivors, and the read-outs of a batch."""

import re
from collections.abc import Sequence
from itertools import pairwise

from rpn_reliability.modelfiles.life.ages import ages_of
from rpn_reliability.modelfiles.life.failures import failure_counts, outcomes_of
from rpn_reliability.modelfiles.life.guess_layout import group_sizes, has_layout, is_countdown
from rpn_reliability.modelfiles.life.guess_status import (
    are_flags,
    legend_of,
    read_given_status,
    status_columns,
)
from rpn_reliability.modelfiles.life.guess_times import is_measure
from rpn_reliability.modelfiles.life.layouts import batches, is_row_by_row
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.guessing import Fork, Way
from rpn_reliability.modelfiles.tables.plan import NONE, Plan
from rpn_reliability.modelfiles.tables.roles import has_word, largest_in
from rpn_reliability.modelfiles.tables.sheet import Sheet

_FAILURES = ("failed", "failures")
_LEFT_THE_TEST = {"suspended", "suspensions", "susp", "censored", "withdrawn"}
_PER_UNIT = ("each", "per")
_FRACTION = re.compile("[0-9]+ ?/ ?[0-9]+")
_FEW_ROWS = 5


def _columns_of_counts(sheet: Sheet, plan: Plan, *roles: str) -> list[Column]:
    """The free columns with these roles that hold counts, and not codes that a legend explains."""
    found = [each for each in sheet.free(plan, *roles) if each.whole_numbers or not each.sample]
    return [each for each in found if not (legend_of(sheet, each) or each.numbers_the_rows)]


def _are_failures_open(plan: Plan) -> bool:
    """Whether nothing says yet how many of each row failed."""
    return is_row_by_row(plan) and not (plan.status or plan.failed or plan.column)


def _time_words(sheet: Sheet, plan: Plan) -> set[str]:
    return {word for each in sheet.all_chosen(plan, "time") for word in each.words}


def counting_failures(sheet: Sheet, plan: Plan, column: Column) -> Plan:
    """The Plan in which this column counts the failures of each row.

    Ones and zeros need --column failures=, since under --status they would be read as a status.
    """
    if column.largest > 1 or sheet.chosen(plan, "count") or plan.status:
        return plan.filled(status=sheet.name_of(column))
    return plan.with_roles(failures=sheet.name_of(column))


def _size_of_batch(sheet: Sheet, plan: Plan, failures: Column) -> Plan | None:
    """The Plan with the column or the number that gives the batch's size, if the table has one."""
    if plan.population or sheet.chosen(plan, "count"):
        return plan
    for column in _columns_of_counts(sheet, plan, "group_size", "count"):
        if column.sample:
            return plan.filled(count=sheet.name_of(column))
    for column in _columns_of_counts(sheet, plan, "remaining", "survived"):
        left, failed = sheet.counts(column, 0), sheet.counts(failures, 0)
        if column.role == "remaining" or left == sorted(left, reverse=True):
            return plan.filled(population=left[0] + failed[0])
        return plan.with_roles(survived=sheet.name_of(column))
    told = max((largest_in(text, "population") for text in sheet.prose), default=0)
    return plan.filled(population=told) if told else None


def _with_readout_columns(sheet: Sheet, plan: Plan, candidates: Sequence[Column]) -> Plan:
    """The user gave --readouts, but may have left open the failures and the size of the batch."""
    if not candidates:
        return plan
    counted = plan.filled(status=sheet.name_of(candidates[0]))
    return _size_of_batch(sheet, counted, candidates[0]) or counted


def _rules_out_readouts(sheet: Sheet, plan: Plan) -> bool:
    has_start = len(plan.time) > 1
    is_time_per_unit = not _time_words(sheet, plan).isdisjoint(_PER_UNIT)
    are_counts_settled = bool(plan.status and plan.count) or plan.count == NONE
    return has_start or is_time_per_unit or are_counts_settled


def find_readouts(sheet: Sheet, plan: Plan) -> Plan | Fork:
    """Rising times, each with its failures, may be inspections of one batch."""
    given = failure_counts(sheet, plan)
    if has_layout(plan) or plan.failed or plan.column:
        return plan
    if given:
        new = [given]
    else:
        new = [each for each in _columns_of_counts(sheet, plan, *_FAILURES) if each.sample]
    running = _columns_of_counts(sheet, plan, "running_total")
    totals = [each for each in running if has_word(each.name, "failures")]
    if plan.readouts == "total":
        return _with_readout_columns(sheet, plan, totals or new)
    if plan.readouts:
        return _with_readout_columns(sheet, plan, new)
    if _rules_out_readouts(sheet, plan) or not (new or totals):
        return plan

    column = (new or totals)[0]
    runs = batches(ages_of(sheet, plan).times, range(len(sheet.lines)))
    sized = _size_of_batch(sheet, plan, column)
    has_column_of_sizes = bool(sized and sized.count)
    if min(map(len, runs)) < 2 or (len(runs) > 1 and not has_column_of_sizes):
        return plan
    if not sized and not new:
        advice = "give --readouts total, and the number of units with --population"
        raise sheet.refusal(f"{column.label} is a running total: {advice}")
    if not sized:
        return plan
    is_named = bool(totals) or any(has_word(name, "readout") for name in _time_words(sheet, plan))
    is_one_batch = _is_one_batch(sheet, sized)
    # Beside its survivors, or as ones and zeros, the column has a plainer meaning.
    has_survivors = bool(_columns_of_counts(sheet, plan, "remaining", "survived"))
    is_status = are_flags(column) and not (has_column_of_sizes and is_one_batch)
    fits = is_one_batch and not has_survivors and not is_status
    if not (is_named or fits):
        return plan

    readouts = sized.filled(readouts="new" if new else "total", status=sheet.name_of(column))
    if plan.last_good:
        # Each read-out's interval starts at the one before, so no column need say that.
        readouts = readouts.changed(last_good=None).ignoring(plan.last_good)
    cost = 1.5 if _names_lots(sheet, plan) else 0
    ways = [Way(readouts, "the times are read-outs of a batch", cost)]
    if new:
        ways.append(Way(plan, "the times are no read-outs", 1))
    return Fork(f"{column.label} may count the failures at each read-out", ways, must_ask=True)


def find_countdown(sheet: Sheet, plan: Plan) -> Plan | Fork:
    """Read-outs may give only how many units are left."""
    if has_layout(plan) or plan.status or plan.column:
        return plan
    survivors = _columns_of_counts(sheet, plan, "remaining", "survived")
    rest = [each for each in survivors if is_countdown(sheet, each)]
    if (
        _columns_of_counts(sheet, plan, *_FAILURES)
        or not rest
        or not ages_of(sheet, plan).are_rising
    ):
        return plan
    doubt = f"{rest[0].label} looks like the units that were left at each read-out"
    if ages_of(sheet, plan).times[0] == 0:
        plan = plan.filled(population=sheet.counts(rest[0], None)[0])
    if not plan.population:
        raise sheet.refusal(f"{doubt}: give --population, to say how many there were at first")
    readouts = plan.filled(readouts="new").with_roles(remaining=sheet.name_of(rest[0]))
    return Fork(doubt, [Way(readouts, "all the others had failed")], must_ask=True)


def _names_lots(sheet: Sheet, plan: Plan) -> bool:
    """Whether each row has a name of its own, which the read-outs of one batch do not."""
    names = [each for each in sheet.free(plan, "condition", "identifier") if each.holds_text]
    return any(not each.has_repeats for each in names)


def _is_one_batch(sheet: Sheet, plan: Plan) -> bool:
    """Whether the number of units on test never grows, except where the times start again."""
    size = sheet.chosen(plan, "count")
    if not size:
        return True
    counts = [count or 0 for count in sheet.values(size)]
    runs = batches(ages_of(sheet, plan).times, range(len(counts)))
    steps = [(counts[a], counts[b]) for run in runs for a, b in pairwise(run)]
    return all(before >= after for before, after in steps) and min(counts) > 1


def find_two_counts(sheet: Sheet, plan: Plan) -> Plan | Fork:
    """One column counts the failures, and another the units that left or are still on test."""
    of_failures = _columns_of_counts(sheet, plan, *_FAILURES)
    of_survivors = _columns_of_counts(sheet, plan, "survived", "remaining")
    if not _are_failures_open(plan) or len(of_failures) != 1 or len(of_survivors) != 1:
        return plan
    failures, survivors = of_failures[0], of_survivors[0]
    failed, survived = sheet.counts(failures, 0), sheet.counts(survivors, 0)
    plan = plan.with_roles(failed=sheet.name_of(failures))
    name, label = sheet.name_of(survivors), survivors.label
    as_withdrawn = Way(plan.with_roles(survived=name), f"{label} left unfailed at each time")
    as_remaining = Way(plan.with_roles(remaining=name), f"{label} are the units still on test")

    # Units that are still on test fall in number by each row's failures, or by more.
    extra_falls = [survived[row - 1] - survived[row] - failed[row] for row in range(1, len(failed))]
    are_rising = ages_of(sheet, plan).are_rising
    falls_enough = len(extra_falls) > 1 and min(extra_falls) >= 0 and any(failed[1:])
    counts_down = are_rising and falls_enough and survived[0] > 1
    is_named_withdrawn = not _LEFT_THE_TEST.isdisjoint(survivors.words)
    if plan.count:
        return as_withdrawn.plan
    if survivors.role == "remaining" or (counts_down and not is_named_withdrawn):
        if are_rising and not any(extra_falls):
            return as_remaining.plan
        doubt = "looks like the units still on test, but does not fall by each row's failures"
        return Fork(f"{label} {doubt}", [as_remaining, as_withdrawn], must_ask=True)
    for count in sheet.amounts(plan, "count"):
        if sheet.counts(count, 1) != [a + b for a, b in zip(failed, survived, strict=True)]:
            doubt = f"{count.label} is not the sum of {failures.label} and {label}"
            way = Way(as_withdrawn.plan.filled(count=NONE), f"{count.label} does not matter")
            return Fork(doubt, [way], must_ask=True)
    return as_withdrawn.plan


def _quantity_columns(sheet: Sheet, plan: Plan) -> list[Column]:
    numbers = [each for each in sheet.amounts(plan, "number") if each.has_repeats]
    return [each for each in sheet.amounts(plan, "count") if not is_measure(each)] or numbers


def _grows_with(times: Sequence[float], sizes: Sequence[int]) -> bool:
    """Whether the times are more alike once they are shared among each row's units."""
    if len(times) < 3 or not (all(times) and all(sizes)):
        return False
    each = [time / size for time, size in zip(times, sizes, strict=True)]
    return max(each) / min(each) < max(times) / min(times) / 2


def is_status_of_ties(column: Column, size: Column) -> bool:
    """Whether ones and zeros beside a count more likely say if all those units failed.

    Lots have several units each, where a list of tied times has some rows of one.
    """
    return column.largest <= 1 and (1 in size.whole_numbers or "event" in column.words)


def _as_lots(sheet: Sheet, plan: Plan, column: Column, size: Column) -> Plan | Fork:
    """Each row may be a lot, with the failures among its units."""
    is_flag = column.largest <= 1
    words = _time_words(sheet, plan)
    if is_status_of_ties(column, size):
        return plan
    counted = plan.filled(count=sheet.name_of(size))
    lots = counting_failures(sheet, counted, column)
    alone = plan.filled(count=NONE).ignoring(sheet.name_of(size))
    if "total" in words and not plan.count:
        return counting_failures(sheet, alone, column)
    if not is_flag and not words.isdisjoint(_PER_UNIT):
        return lots
    ways = [Way(lots, f"each row is a lot of {size.label} units, which all ran for its time")]
    if is_flag:
        meaning = f"1 in {column.label} means that all the row's units failed"
        ways.append(Way(lots.changed(failed=("1",)), meaning))
    if not plan.count:
        as_totals = counting_failures(sheet, alone, column)
        is_likely = _grows_with(ages_of(sheet, plan).times, sheet.counts(size, 1))
        meaning = "the time is already the total of the row's units"
        ways.append(Way(as_totals, meaning, -1 if is_likely else len(ways)))
        ways.append(Way(alone, f"{size.label} does not matter"))
    doubt = f"{column.label} counts failures, but other columns count too"
    return Fork(doubt, ways, must_ask=True)


def _without_size(sheet: Sheet, plan: Plan, column: Column) -> Plan | Fork:
    """The column counts a repaired unit's failures, or else the units that failed at one time."""
    names = [c for c in sheet.columns if c.role == "identifier" or (c.number == 1 and c.holds_text)]
    has_names = any(not each.has_repeats for each in names)
    # This overrides a count of "none", which only said that another column is no lot's size.
    ties = plan.changed(count=sheet.name_of(column))
    repairs = counting_failures(sheet, plan, column)
    ways = [
        Way(ties, f"{column.label} counts the units that ended at each time"),
        Way(repairs, "each row is a repaired unit, with its failures"),
    ]
    if has_names:
        ways.reverse()
    fork = Fork(f"{column.label} could count two things", ways)
    if any(each is not column for each in status_columns(sheet, plan)):
        return fork if has_names or 0 in column.whole_numbers else ties
    if has_names:
        return repairs
    times = sheet.all_chosen(plan, "time")
    if column.role == "failed" or any(each.role == "failure_time" for each in times):
        return ties
    return fork if ages_of(sheet, plan).are_rising else repairs


def refuse_fractions(sheet: Sheet, plan: Plan) -> Plan:
    """A qualification report writes 1/77 for one failure among 77 units."""
    status = sheet.chosen(plan, "status")
    columns = [status] if status else sheet.free(plan)
    for column in columns:
        are_fractions = column.has_words and all(map(_FRACTION.fullmatch, column.sample))
        is_named = has_word(column.name, "failures") or column.role == "status"
        if are_fractions and any(is_named or cell.startswith("0/") for cell in column.sample):
            advice = "put them in two columns, called Failures and Sample size"
            raise sheet.refusal(f"{column.label} holds both failures and units: {advice}")
    return plan


def read_status_or_counts(sheet: Sheet, plan: Plan) -> Plan | Fork:
    """Ones and zeros that the user named may count the failures of lots, which is settled later."""
    column = sheet.chosen(plan, "status")
    if column and column.role == "failures" and column.whole_numbers and not plan.count:
        sizes = [*group_sizes(sheet, plan), *_quantity_columns(sheet, plan)]
        if sizes and 1 not in sizes[0].whole_numbers:
            return plan
    return read_given_status(sheet, plan)


def find_failure_counts(sheet: Sheet, plan: Plan) -> Plan | Fork:
    given = None
    if is_row_by_row(plan) and failure_counts(sheet, plan):
        given = sheet.chosen(plan, "status")
    found = [each for each in _columns_of_counts(sheet, plan, *_FAILURES) if each.sample]
    if given and plan.count:
        return plan
    if not given and not (found and _are_failures_open(plan)):
        return plan
    many = [each for each in found if each.largest > 1]
    if len(many) > 1 and not given:
        ways = []
        for column in many:
            others = [sheet.name_of(each) for each in many if each is not column]
            ways.append(Way(plan.ignoring(*others), f"{column.label} counts the failures"))
        return Fork("several columns could count the failures", ways)
    column = given or (many or found)[0]
    sizes = [*group_sizes(sheet, plan), *_quantity_columns(sheet, plan)]
    if size := sheet.chosen(plan, "count"):
        return _as_lots(sheet, plan, column, size)
    if sizes and not plan.count:
        return _as_lots(sheet, plan, column, sizes[0])
    if given or not many:
        return plan
    return _without_size(sheet, plan, column)


def find_count(sheet: Sheet, plan: Plan) -> Plan | Fork:
    columns = _quantity_columns(sheet, plan)
    if plan.count or not columns or not is_row_by_row(plan) or "failed" in plan.roles:
        return plan
    ways = [
        Way(plan.filled(count=sheet.name_of(each)), f"{each.label} counts the units in each row")
        for each in columns
    ]
    if len(ways) > 1:
        return Fork(f"{columns[0].label} and {columns[1].label} could both be the count", ways)
    (column,) = columns
    if column.runs_like_serials and len(sheet.lines) > _FEW_ROWS:
        serials = Way(plan.ignoring(sheet.name_of(column)), f"{column.label} does not matter")
        doubt = f"{column.label} is named like a count, but runs like serial numbers"
        return Fork(doubt, [serials, *ways])
    has_serials = any(not each.has_repeats for each in sheet.free(plan, "identifier"))
    if has_serials and has_word(column.name, "frequency") and 1 not in column.whole_numbers:
        setting = Way(plan.ignoring(sheet.name_of(column)), f"{column.label} does not matter")
        return Fork(f"{column.label} could be a count or a setting of the test", [setting, *ways])
    return ways[0].plan


def find_population(sheet: Sheet, plan: Plan) -> Plan | Fork:
    """A list of failures alone may have a title that says how many ran, and for how long."""
    if not sheet.prose or plan.population or plan.unit or plan.by or not is_row_by_row(plan):
        return plan
    ages = ages_of(sheet, plan)
    outcomes = outcomes_of(sheet, plan, ages)
    failures = sum(outcomes.failed)
    size = max(largest_in(text, "population") for text in sheet.prose)
    if others := max(largest_in(text, "more") for text in sheet.prose):
        size = others + failures
    end = max(largest_in(text, "duration") for text in sheet.prose)
    is_end_known = plan.until or end >= max(ages.times)
    if any(outcomes.survived) or size <= failures or not is_end_known:
        return plan
    whole = plan.filled(population=size, until=str(end))
    ways = [
        Way(whole, f"there were {size} units, and the others ran until {whole.until}"),
        Way(plan, "the rows are all the units"),
    ]
    return Fork("the text beside the table speaks of more units than it lists", ways)
