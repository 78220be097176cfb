"""Reads a table of lives as the model's records."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from rpn_reliability.errors import quoted
from rpn_reliability.modelfiles.life import doubts, status, times
from rpn_reliability.modelfiles.life.outcomes import read_outcomes
from rpn_reliability.modelfiles.tables.cells import is_missing
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.mutable_sheet import Sheet
from rpn_reliability.modelfiles.tables.plan import Plan, flag_of
from rpn_reliability.modelfiles.tables.reading import Reading, Table
from rpn_reliability.modelfiles.tables.rows import drop_labelled_rows, drop_sums
from rpn_reliability.models.life_model.records import LifeRecord
from rpn_reliability.wording import figure

_GROUPS_DIFFER = 0.01
_FAILURES_FOR_A_SCALE, _FAILURES_FOR_A_SHAPE = 3, 5
_FEWEST_SUMMED = 3
_NOT_FOR_LISTS = {
    "count": "a count",
    "group_size": "a count",
    "entry": "an age at entry",
    "last_good": "a last good age",
}


@dataclass(frozen=True)
class LifeFile:
    records: list[LifeRecord]
    repaired: bool
    """Whether only the number of failures and the total time mean anything."""
    groups: dict[str, list[LifeRecord]]
    """With --by, the records of each group."""
    reading: Reading
    warnings: list[str]


def _list_columns(sheet: Sheet) -> tuple[Column, Column] | None:
    """Those of the failures' and of the survivors' times, unless they may be counts or flags."""
    options, lists = sheet.options, [c for c in sheet.columns if c.holds_amounts or not c.sample]
    failed = [each for each in lists if each.role in ("failure_time", "failed", "failures")]
    survived = [each for each in lists if each.role in ("survivor_time", "survived")]
    if len(survived) != 1 or options.time or options.status or options.by:
        return None
    kept, timed = survived[0], sheet.unused("time")
    is_list = kept.sample and all(n > doubts.LARGEST_LIKELY_COUNT for n in kept.whole_numbers)
    if not failed and (is_list or sheet.unused("survivor_time") or any(c.has_gaps for c in timed)):
        failed = timed
    if len(failed) != 1 or {*timed} - {*failed}:
        return None
    has_numbers = any(not each.role and not each.runs_like_serials for each in lists if each.sample)
    for each in (failed[0], kept):
        is_flag = 0 in each.whole_numbers or each.largest == 1
        may_count = has_numbers and not each.has_gaps and each.has_repeats
        if "time" not in each.role and (is_flag or may_count):
            return None
    gaps = list(map(is_missing, failed[0].cells))
    # A list has no gaps. Beside a full column, gaps mean that the same units stand in both.
    return (failed[0], kept) if gaps == sorted(gaps) or kept.has_gaps else None


def _two_lists(sheet: Sheet, failed: Column, survived: Column) -> LifeFile:
    lost, kept = times.read_ages(sheet, None, failed, survived)
    if lost.exceeded:
        raise sheet.fail(min(lost.exceeded), "a failure time is marked as a survivor's")
    sheet.use(failed, "failure times")
    sheet.use(survived, "survivors' times")
    needs = "needs all the times in one column, with a status"
    for field in ("count", "entry", "last_good", "unit"):
        if sheet.by_option(field):
            raise sheet.refusal(f"{flag_of(field)} {needs}")
    for column in sheet.unused(*_NOT_FOR_LISTS):
        doubt = f"{column.label} looks like {_NOT_FOR_LISTS[column.role]}, which {needs}"
        raise sheet.ask(doubt, sheet.ignoring(column))
    rows = ((row, age) for row, age in enumerate(lost.values) if age is not None)
    failures = [LifeRecord(0 if row in lost.before else age, age) for row, age in rows]
    survivors = [LifeRecord(age) for age in kept.values if age is not None]
    doubts.warn_of_prose(sheet, len(failures), len(survivors))
    return LifeFile(failures + survivors, False, {}, sheet.reading(), sheet.warnings)


class _Rows:
    """A row for each unit or group, or for each time that a unit was repaired or read."""

    def __init__(self, sheet: Sheet) -> None:
        doubts.require_one_role(sheet)
        self.sheet, self.ages = sheet, times.read_row_ages(sheet)
        has_status = any(not c.has_gaps and c.largest < 2 for c in status.status_columns(sheet))
        may_sum = not (has_status or self.ages.clock.start or self.ages.survivors)
        if may_sum and drop_sums(sheet, self.ages.clock.time, [self.ages.times], _FEWEST_SUMMED):
            self.ages = times.read_row_ages(sheet)
        self.outcomes = read_outcomes(sheet, self.ages)
        self.unit = sheet.by_option("unit")
        self.repaired = self.outcomes.repaired or bool(self.unit)
        if self.unit:
            units = self._rows_by(self.unit, range(len(sheet.lines)))
            doubts.require_cumulative(sheet, units, self.ages, self.outcomes)
            sheet.use(self.unit, "unit", "its times are cumulative")

    def records(self, rows: Sequence[int]) -> list[LifeRecord]:
        """Like rows become one record."""
        (_, ages, goods, entries, *_), (lost, kept, *_) = self.ages, self.outcomes
        figures: list[Sequence[Any]] = [ages, goods, entries, lost, kept]
        if len(rows) < len(ages):
            figures = [[each[row] for row in rows] for each in figures]
        tally = Counter(zip(*figures, strict=True))
        records = []
        for (age, good, entry, failed, survived), alike in tally.items():
            if failed:
                # A repaired unit's time is counted once, as that of a survivor.
                good, since = (age, age) if self.repaired else (good, entry)
                records.append(LifeRecord(good, age, since, failed * alike))
            if survived and not self.unit:
                records.append(LifeRecord(age, None, entry, survived * alike))
        for own in self._rows_by(self.unit, rows).values() if self.unit else ():
            latest, earliest = max(ages[n] for n in own), min(entries[n] for n in own)
            records.append(LifeRecord(latest, None, earliest))
        return records

    def _rows_by(self, column: Column, rows: Sequence[int]) -> dict[str, list[int]]:
        self.sheet.require_filled(column)
        names, found = column.names, defaultdict(list)
        for row in rows:
            found[names[row]].append(row)
        return found

    def groups(self, column: Column) -> dict[str, list[LifeRecord]]:
        by_name = self._rows_by(column, range(len(column.cells)))
        return {name: self.records(rows) for name, rows in by_name.items()}


def _p_of_groups(groups: Sequence[Sequence[LifeRecord]], repaired: bool) -> float:
    """The test needs failures. With few, groups drawn by lot would often seem to differ."""
    from rpn_reliability.models.life_model.groups import compare_groups

    failures = [sum(each.count for each in group if each.failed is not None) for group in groups]
    is_scant = sum(failures) < _FAILURES_FOR_A_SCALE * len(groups)
    same_life, same_scale = compare_groups(groups, 1 if repaired or is_scant else None)
    p = same_scale if same_life is None or min(failures) < _FAILURES_FOR_A_SHAPE else same_life
    return 1 if p is None else p


def _warn_of_groups(sheet: Sheet, rows: _Rows) -> None:
    for column in sheet.unused("", "condition", "identifier"):
        if 1 < len(column.distinct) <= doubts.FEW and column.has_repeats and not column.has_gaps:
            p = _p_of_groups(list(rows.groups(column).values()), rows.repaired)
            if p < _GROUPS_DIFFER:
                doubt = f"the groups in {column.label} differ (p = {figure(p, 2)}), but are pooled"
                advice = "gives an answer for each, and --ignore pools them on purpose"
                sheet.warn(f"{doubt}: --by {quoted(sheet.option(column))} {advice}")


def _row_by_row(sheet: Sheet) -> LifeFile:
    rows, by = _Rows(sheet), sheet.by_option("by")
    doubts.test_the_rest(sheet, rows.ages, rows.outcomes)
    if not by:
        _warn_of_groups(sheet, rows)
    elif by.role == "cause":
        advice = "to count them as survivors, give --status and --failed in place of --by"
        sheet.warn(f"each group of {by.label} lacks the units that failed otherwise: {advice}")
    remark = "no status, so every unit " + ("failed" if any(rows.outcomes.failed) else "survived")
    reading = sheet.reading("" if rows.outcomes.has_status else remark)
    records, groups = rows.records(range(reading.rows)), rows.groups(by) if by else {}
    return LifeFile(records, rows.repaired, groups, reading, sheet.warnings)


def read_life(table: Table, options: Plan) -> LifeFile:
    with Sheet(table, options, "life") as sheet:
        drop_labelled_rows(sheet, "identifier")
        lists = _list_columns(sheet)
        return _two_lists(sheet, *lists) if lists else _row_by_row(sheet)
