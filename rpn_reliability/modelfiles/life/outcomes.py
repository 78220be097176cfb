"""How many units failed and survived in each row. Each layout is a function, tried in order."""

from collections.abc import Sequence
from itertools import pairwise
from operator import mul, sub
from typing import NamedTuple

from rpn_reliability.modelfiles.life import status
from rpn_reliability.modelfiles.life.times import RowAges
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.mutable_sheet import Sheet

_FAILURES = ("failed", "failures")
_LEFT_THE_TEST = {"suspended", "suspensions", "susp", "censored", "withdrawn"}


class Outcomes(NamedTuple):
    failed: Sequence[int]
    survived: Sequence[int]
    has_status: bool = True
    has_count: bool = True
    counted: Column | None = None
    """The column that counts each row's failures, if one does."""
    repaired: bool = False


def _count_column(sheet: Sheet) -> Column | None:
    numbers = [each for each in sheet.unused("number") if each.has_repeats]
    return sheet.count_column(sheet.amounts("count") or numbers)


def _counting(sheet: Sheet, *roles: str) -> list[Column]:
    found = [each for each in sheet.unused(*roles) if each.holds_amounts or not each.sample]
    is_settled = sheet.options.failed or sheet.options.status
    return [] if is_settled else [each for each in found if not status.legend_of(sheet, each)]


def _failed_and_survived(sheet: Sheet, ages: RowAges) -> Outcomes | None:
    """A count of the units that failed, and one of those that left the test or are still on it."""
    lost, kept = _counting(sheet, *_FAILURES), _counting(sheet, "survived", "remaining")
    if len(lost) != 1 or len(kept) != 1:
        return None
    failed, survived, column = sheet.counts(lost[0], 0), sheet.counts(kept[0], 0), kept[0]
    sheet.use(lost[0], "units that failed")
    sheet.use(column, "units that survived")
    drops = [a - b - gone for (a, b), gone in zip(pairwise(survived), failed[1:], strict=True)]
    falls = ages.rise and len(drops) > 1 and min(drops) >= 0 and any(failed[1:]) and survived[0] > 1
    is_rest = column.role == "remaining" or (falls and _LEFT_THE_TEST.isdisjoint(column.words))
    if is_rest and not sheet.options.count:
        if any(drops) or not ages.rise:
            doubt = "looks like the units still on test, but does not fall by each row's failures"
            meaning = "it counts those that left unfailed at each time"
            raise sheet.ask(f"{column.label} {doubt}", sheet.that(meaning, "--count", "none"))
        sheet.use(column, "units still on test", "only the last row's are survivors")
        survived = [*[0] * len(drops), survived[-1]]
    elif count := _count_column(sheet):
        if sheet.counts(count, 1) != [a + b for a, b in zip(failed, survived, strict=True)]:
            doubt = f"{count.label} is not the sum of {lost[0].label} and {column.label}"
            raise sheet.ask(doubt, sheet.that("it does not matter", "--count", "none"))
        sheet.use(count, "their sum")
    return Outcomes(failed, survived)


def _failure_counts(sheet: Sheet) -> Column | None:
    """The column that may say how many failed in each row, and not merely whether one did."""
    if (column := sheet.by_option("status")) and not sheet.options.failed:
        is_coded = column.role == "survived" or status.legend_of(sheet, column)
        is_many = column.largest > 1 and column.role != "status"
        counts = column.whole_numbers and not is_coded and (is_many or sheet.by_option("count"))
        return column if counts else None
    found = [each for each in _counting(sheet, *_FAILURES) if each.whole_numbers]
    for column in () if found else _counting(sheet, "running_total"):
        if not column.words.isdisjoint(_FAILURES):
            raise sheet.refusal(
                f"{column.label} is a running total: give the failures of each row alone, and the "
                "units that left the test unfailed in a column called Suspended"
            )
    return sheet.only(found, "the failures", "--status")


def _failures_in_groups(sheet: Sheet, ages: RowAges) -> Outcomes | None:
    """Each row is a group of units, with the failures among them."""
    options, column = sheet.options, _failure_counts(sheet)
    sizes = [each for each in sheet.unused("group_size") if each.largest and not options.count]
    if not (column and (size := sizes[0] if sizes else _count_column(sheet))):
        return None
    failed, units = sheet.counts(column, 0), sheet.counts(size, 1)
    is_chosen, is_flag = bool(options.status and options.count), max(failed) <= 1
    # Lots have several units each, where a list of ties has some rows of one.
    has_ties = is_flag and (1 in units or "event" in column.words)
    if has_ties and not is_chosen:
        return None
    is_total = "total" in ages.clock.time.words and not options.count
    is_each = not is_flag and not ages.clock.time.words.isdisjoint(("each", "per"))
    if not (is_chosen or is_total or is_each):
        both = ("--count", size, "--status", column)
        meaning = "all the units of a row ran for its time, as a lot of their own"
        answers = [sheet.that(meaning, *both)]
        answers += [sheet.that("1 means that they all failed", *both, "--failed", "1")] * is_flag
        answers += [sheet.that(f"{size.label} does not matter", "--count", "none")]
        raise sheet.ask(f"{column.label} counts failures, but other columns count too", *answers)
    if has_ties:
        sheet.warn(f"{column.label} counts failures: if 1 means that all failed, add --failed 1")
    how = "over its units' total time" if is_total else "each of whose units ran for the whole time"
    sheet.use(column, "failures", f"of a group, {how}")
    sheet.use(size, "group's size" if is_total else "count")
    return Outcomes(failed, [1] * len(units) if is_total else units, counted=column, repaired=True)


def _failures_counted(sheet: Sheet, ages: RowAges) -> Outcomes | None:
    """A repaired unit's failures over all its time, or else the units that failed at one time."""
    column = _failure_counts(sheet)
    if not column or column.largest <= 1 or {*status.status_columns(sheet)} - {column}:
        return None
    names = [c for c in sheet.columns if c.role == "identifier" or (c.number == 1 and c.holds_text)]
    is_repaired = bool(sheet.options.status) or any(not each.has_repeats for each in names)
    is_named_ties = column.role == "failed" or ages.clock.time.role == "failure_time"
    is_ties = is_named_ties and not is_repaired
    if ages.rise and not (is_repaired or is_ties):
        raise sheet.ask(
            f"{column.label} could count two things",
            sheet.that("so many units failed at each time", "--count", column),
            sheet.that("a repaired unit failed so often over all its time", "--status", column),
        )
    meaning = "at that time" if is_ties else "of a repaired unit, in all its time"
    sheet.use(column, "failures", meaning)
    failed, has_count = sheet.counts(column, 0), bool(sheet.options.count)
    survived = [int(not is_ties)] * len(failed)
    return Outcomes(failed, survived, has_count=has_count, counted=column, repaired=not is_ties)


def _by_status(sheet: Sheet, ages: RowAges) -> Outcomes:
    """A status for each row, or marks on its time, or else every unit failed. Perhaps a count."""
    many = [each for each in _counting(sheet, *_FAILURES) if each.largest > 1]
    count = _count_column(sheet) or (many[0] if many and not sheet.options.count else None)
    if count:
        sheet.use(count, "count")
    statuses, rows = status.read_statuses(sheet, ages.clock.failure), range(len(ages.times))
    may_fail = ages.clock.time.role != "survivor_time"
    failed = statuses[0].rows if statuses else [may_fail and n not in ages.survivors for n in rows]
    for each in statuses:
        if (own := each.rows) != failed:
            first, other = statuses[0].column, each.column
            answers = (sheet.that(f"{c.label} is right", "--status", c) for c in (first, other))
            row = next(row for row in rows if own[row] != failed[row])
            raise sheet.ask(f"{first.label} and {other.label} disagree", *answers, row=row)
        if each.column is not ages.clock.failure:
            sheet.use(each.column, "status", each.meaning)
    for row in sorted(ages.survivors | ages.before):
        if failed[row] == (row in ages.survivors):
            marked, truth = ("survivor", "failed") if failed[row] else ("failure", "survived")
            raise sheet.fail(row, f"the time is marked as a {marked}'s, but the unit {truth}")
    if statuses and all(each.is_guess for each in statuses):
        status.check_guess(sheet, statuses[0], ages.times)
    sizes = sheet.counts(count, 1) if count else [1] * len(failed)
    if count:
        sheet.use(count, "count")
    lost = list(map(mul, sizes, failed))
    kept = list(map(sub, sizes, lost))
    has_status = bool(statuses or ages.survivors or ages.last_good or sheet.options.status)
    return Outcomes(lost, kept, has_status, has_count=bool(count or sheet.options.count))


def read_outcomes(sheet: Sheet, ages: RowAges) -> Outcomes:
    for layout in (_failed_and_survived, _failures_in_groups, _failures_counted):
        if outcomes := layout(sheet, ages):
            return outcomes
    return _by_status(sheet, ages)
