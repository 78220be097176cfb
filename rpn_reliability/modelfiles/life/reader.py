"""Reads failures and survivors from a table, or refuses it with the option that would settle it."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, compress, repeat
from operator import not_

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.modelfiles.life import counts, hints, names, status, time_columns, times
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.labels import drop_reference_rows
from rpn_reliability.modelfiles.tables.reading import Reading
from rpn_reliability.modelfiles.tables.sheet import Sheet
from rpn_reliability.modelfiles.tables.source import TableText
from rpn_reliability.modelfiles.tables.summaries import drop_summary_rows

MOST_UNITS = 5_000_000
_FEWEST_SUMMED = 4


@dataclass(frozen=True)
class LifeOptions:
    """What the user says of the columns. "none" says that there is no status, or no count."""

    time: Sequence[str] = ()
    status: str | None = None
    failed: Sequence[str] = ()
    count: str | None = None
    day_first: bool | None = None


@dataclass(frozen=True)
class LifeFile:
    failures: list[float]
    survivors: list[float]
    reading: Reading
    warnings: list[str]
    repairs: int | None = None
    """For repaired units, how often they failed. `survivors` then holds each unit's whole time."""


def _check_total(units: int) -> None:
    if units > MOST_UNITS:
        raise InputError(f"has more than the limit of {MOST_UNITS:,} units")


def _repeated(times: Sequence[float], sizes: Sequence[int]) -> list[float]:
    return list(chain.from_iterable(map(repeat, times, sizes)))


class _Reader:
    def __init__(self, table: TableText, options: LifeOptions) -> None:
        chosen = {*options.time, options.status, options.count}
        self.sheet = Sheet(table, lambda name: names.is_known(name) or name in chosen)
        self.table, self.options = table, options
        self.entries: list[status.Status] = []
        """The status that a column of failure times gives, by being filled or not."""
        self.is_assumed = False
        """Whether every unit is taken to have failed, though nothing says so."""
        drop_summary_rows(self.sheet, names.is_identifier)
        drop_reference_rows(self.sheet, names.is_serial)

    def read(self) -> LifeFile:
        sheet, options = self.sheet, self.options
        if not (options.time or options.status) and (pair := time_columns.side_by_side(sheet)):
            return self._two_lists(*pair)
        if pair := time_columns.failure_and_end(sheet, options.time):
            self.entries = [status.by_entry(pair[0])]
            columns = time_columns.until_failure(sheet, *pair)
        else:
            columns = time_columns.find_times(sheet, options.time)
        found = times.read_times(sheet, columns, options.day_first)
        self.time, self.exceeded = columns[-1], found.exceeded
        self.times = [time or 0.0 for time in found.values]
        if len(columns) > 1:
            hints.refuse_inspections(sheet, *columns[:2])
        if pair:
            unit = "times are in days" if self.time.holds_dates else ""
            sheet.use(pair[0], "end for those that failed", unit)
            sheet.use(self.time, "end for the survivors")
        times.check_unit_columns(sheet)
        if options.count and options.count.casefold() != "none":
            sheet.use(sheet.named("--count", options.count), "count")
        return self._by_counted_outcomes() or self._by_status()

    def _two_lists(self, failed: Column, survived: Column) -> LifeFile:
        sheet = self.sheet
        first, second = times.read_amounts(sheet, [failed, survived])
        if first.exceeded:
            raise sheet.fail(min(first.exceeded), "a failure time is marked as a survivor's")
        sheet.use(failed, "failure times")
        sheet.use(survived, "survivors' times")
        for column in sheet.undecided:
            if column.is_called(names.COUNT) or counts.doubtful_count(column):
                raise sheet.refusal(
                    f"{column.label} looks like a count beside two lists of times: put all the "
                    "times in one column, with a status and a count"
                )
        failures, survivors = (
            [t for t in each.values if t is not None] for each in (first, second)
        )
        return self._finished(failures, survivors)

    def _by_counted_outcomes(self) -> LifeFile | None:
        """Layouts in which a row says how many failed, and not whether it did."""
        sheet, options = self.sheet, self.options
        if options.failed or (options.status or "").casefold() == "none":
            return None
        failed, survived = (counts.outcome_counts(sheet, kind) for kind in (True, False))
        if options.status:
            failed, survived = [sheet.named("--status", options.status)], []
        if len(failed) == len(survived) == 1:
            return self._two_counts(failed[0], survived[0])
        size = self._group_size() if failed else None
        counted = [each for each in failed if max(each.whole_numbers, default=0) > 1]
        if not counted and size:
            # One failure among 77 units is not 77 failures.
            is_group = counts.is_group_size(size)
            counted = [
                each
                for each in failed
                if each.holds_amounts
                and (is_group or each.is_called(names.NUMBER | {"failures", "fails"}))
            ]
        if not counted or (options.status and not names.says_failed(counted[0])):
            return None
        if counted[0].is_called(names.CUMULATIVE):
            raise sheet.refusal(
                f"{counted[0].label} is a running total: give the failures of each row alone, "
                "and the units that left the test unfailed in a column called Suspended"
            )
        if len(failed) > 1 or survived:
            raise sheet.refusal(
                f"{counted[0].label} counts failures, but other columns count too: keep the time "
                "with one count of failed and one of surviving units"
            )
        failures = counts.read_counts(sheet, counted[0], blank=0)
        if size and size is not counted[0]:
            return self._groups(counted[0], sum(failures), size)
        if not size and (
            options.status or counts.are_repairs(sheet, counted[0], self.times, self.time)
        ):
            sheet.use(counted[0], "failures", "of a repaired unit, over all its time")
            return self._finished([], self.times, repairs=sum(failures))
        sheet.use(counted[0], "units that failed")
        if any(map(status.doubtful_status, sheet.undecided)):
            sheet.use(counted[0], "count")
            return self._by_status(failures)
        doubtful = next(filter(counts.doubtful_count, sheet.undecided), None)
        if doubtful and not options.count:
            raise counts.unclear_groups(sheet, counted[0], doubtful)
        return self._spread(failures, [0] * len(failures), "no unit survived")

    def _group_size(self) -> Column | None:
        sheet, chosen = self.sheet, self.options.count
        sizes = list(filter(counts.is_group_size, sheet.undecided))
        if chosen:
            sheet.leave_out(*sizes)
        return counts.count_column(sheet, chosen) or (sizes[0] if sizes and not chosen else None)

    def _groups(self, failed: Column, failures: int, size: Column) -> LifeFile:
        """Each row is a group of units, with the failures of them all."""
        sheet, options = self.sheet, self.options
        if self.time.is_called({"total"}) and not options.count:
            sheet.leave_out(size)
            sheet.use(failed, "failures", "of a group, over the total time of its units")
            return self._finished([], self.times, repairs=failures)
        is_plain = names.is_per_unit(self.time) and not names.is_per_unit(failed)
        if not (is_plain or (options.count and options.status)):
            raise counts.unclear_groups(sheet, failed, size)
        sheet.use(size, "count")
        sheet.use(failed, "failures", "of a group, each of whose units ran for the whole time")
        sizes = counts.read_counts(sheet, size, blank=1)
        _check_total(sum(sizes))
        return self._finished([], _repeated(self.times, sizes), repairs=failures)

    def _two_counts(self, failed: Column, survived: Column) -> LifeFile:
        sheet = self.sheet
        failures, survivors = (counts.read_counts(sheet, each, 0) for each in (failed, survived))
        sheet.use(failed, "units that failed")
        sheet.use(survived, "units that survived")
        totals = [a + b for a, b in zip(failures, survivors, strict=True)]
        still_there = all(a - b == c for a, b, c in zip(survivors, failures[1:], survivors[1:]))  # noqa: B905
        is_rest = counts.counts_the_rest(survived)
        is_falling = all(a - b >= c for a, b, c in zip(survivors, failures[1:], survivors[1:]))  # noqa: B905
        is_in_order = self.times == sorted(self.times)
        is_like_rest = is_falling and is_in_order and len(survivors) > 2 and any(failures[1:])
        is_like_rest = is_like_rest and not survived.is_called(counts.LEFT_THE_TEST)
        if (is_rest and not (still_there and is_in_order)) or (is_like_rest and not still_there):
            raise sheet.refusal(
                f"{survived.label} looks like the units still on test, but does not fall by each "
                "row's failures: give instead a column called Suspended, for the units that left "
                "the test unfailed at each time"
            )
        if is_rest or (
            still_there and len(survivors) > 2 and any(failures[1:]) and survivors[0] > 1
        ):
            # The column tells how many are still on test, so only the last of them leave it.
            survivors = [*[0] * (len(survivors) - 1), survivors[-1]]
            sheet.use(survived, "units still on test", "only the last row's are survivors")
        elif count := counts.count_column(sheet, self.options.count):
            if counts.read_counts(sheet, count, 1) != totals:
                raise sheet.refusal(
                    f"{count.label} is not the sum of {failed.label} and {survived.label}: "
                    "give --count none to leave it out"
                )
            sheet.leave_out(count)
        return self._spread(failures, survivors)

    def _statuses(self) -> list[status.Status]:
        sheet, options = self.sheet, self.options
        columns = status.status_columns(sheet)
        if options.status:
            sheet.leave_out(*columns)
            is_none = options.status.casefold() == "none"
            columns = [] if is_none else [sheet.named("--status", options.status)]
        elif options.failed:
            columns = columns or list(filter(status.doubtful_status, sheet.undecided))
        if options.failed and len(columns) != 1:
            raise sheet.refusal("--failed needs --status, to name the column that holds it")
        if not (columns or options.status or self.entries):
            dated = status.failure_dates(sheet)
            for column in dated:
                sheet.warn(
                    f"the units with no date in {column.label} are taken for survivors: "
                    f"--status {column.option} confirms this"
                )
            return list(map(status.by_entry, dated))
        is_chosen = bool(options.status)
        return [status.read_status(sheet, each, options.failed, is_chosen) for each in columns]

    def _failed_rows(self, statuses: Sequence[status.Status]) -> list[bool]:
        sheet = self.sheet
        if not statuses:
            all_survived = names.says_failed(self.time) is False and not self.time.is_called(
                {"running", "working", "operational", "pass", "suspension"}
            )
            all_survived = all_survived or self.time.words == ["suspension", "time"]
            return [not all_survived and row not in self.exceeded for row in range(len(self.times))]
        first, *others = ([each.failed[cell] for cell in each.column.cells] for each in statuses)
        for other, each in zip(others, statuses[1:], strict=True):
            if other != first:
                row = next(n for n, failed in enumerate(other) if failed != first[n])
                labels = f"{statuses[0].column.label} and {each.column.label}"
                raise sheet.fail(row, f"{labels} disagree: choose one with --status")
        for row in sorted(self.exceeded):
            if first[row]:
                raise sheet.fail(row, "the time is marked as a survivor's, but the unit failed")
        for each in statuses:
            if each not in self.entries:
                sheet.use(each.column, "status", each.meaning)
        if all(each.is_guess for each in statuses):
            status.check_guess(sheet, statuses[0], self.times)
        return first

    def _by_status(self, sizes: list[int] | None = None) -> LifeFile:
        sheet, options = self.sheet, self.options
        statuses = self._statuses()
        statuses += [] if options.status else self.entries
        failed = self._failed_rows(statuses)
        if not options.time:
            time_columns.require_own_times(sheet, self.time)
        if sizes is None and (count := counts.count_column(sheet, options.count)):
            sizes = counts.read_counts(sheet, count, blank=1)
            sheet.use(count, "count")
        self._refuse_doubts(bool(statuses or options.status), bool(sizes or options.count))
        self._warn_of_repeated_units()
        for column in sheet.undecided:
            if column.is_called(names.STATUS) and not any(column.cells) and not statuses:
                sheet.warn(f"{column.label} is empty, so every unit is taken to have failed")
        if not sizes and not statuses:
            self._warn_of_total()
        if not sizes and not options.count:
            hints.warn_of_grouped_rows(sheet)
        remark = ""
        if not statuses and not self.exceeded:
            remark = "no status, so every unit " + ("failed" if failed[0] else "survived")
            self.is_assumed = failed[0] and not options.status
        if not sizes:
            _check_total(len(failed))
            failures, survivors = (
                compress(self.times, failed),
                compress(self.times, map(not_, failed)),
            )
            return self._finished(list(failures), list(survivors), remark)
        return self._spread(
            [size if is_it else 0 for size, is_it in zip(sizes, failed, strict=True)],
            [0 if is_it else size for size, is_it in zip(sizes, failed, strict=True)],
            remark,
        )

    def _refuse_doubts(self, has_status: bool, has_count: bool) -> None:
        for column in self.sheet.undecided:
            ways = []
            if not has_count and counts.doubtful_count(column):
                ways.append(f"--count {column.option} if it counts units, or else --count none")
            if not has_status and (
                status.doubtful_status(column)
                or (not self.exceeded and status.sets_apart_the_longest(column, self.times))
            ):
                ways.append(f"{status.how_to_name(column)}, or else --status none")
            if ways:
                raise self.sheet.refusal(
                    f"{column.label} could change the answer: give {'; and '.join(ways)}"
                )

    def _warn_of_repeated_units(self) -> None:
        for column in self.sheet.undecided:
            if names.is_serial(column) and column.has_repeats and len(column.distinct) > 1:
                label, rows = Counter(filter(None, column.cells)).most_common(1)[0]
                if rows > 1:
                    self.sheet.warn(
                        f"the unit {quoted(label)} has several rows, and each is taken as a life "
                        "of its own: each time must count from the unit's last repair"
                    )

    def _warn_of_total(self) -> None:
        *others, last = self.times
        if len(others) >= _FEWEST_SUMMED and math.isclose(math.fsum(others), last):
            line = self.sheet.lines[-1]
            self.sheet.warn(f"line {line} is the sum of the others: if it is a total, remove it")

    def _spread(self, failed: Sequence[int], survived: Sequence[int], remark: str = "") -> LifeFile:
        """Take how many units failed and survived at each row's time, and list every unit."""
        _check_total(sum(failed) + sum(survived))
        failures, survivors = (_repeated(self.times, sizes) for sizes in (failed, survived))
        return self._finished(failures, survivors, remark)

    def _finished(
        self,
        failures: list[float],
        survivors: list[float],
        remark: str = "",
        repairs: int | None = None,
    ) -> LifeFile:
        sheet = self.sheet
        harmless = names.REMARK | names.CAUSE | names.BESIDE_THE_POINT | names.OTHER_TIME
        for column in sheet.undecided:
            is_row_number = column.counts_up and not column.has_repeats
            if column.is_called(harmless) or names.is_identifier(column) or is_row_number:
                sheet.leave_out(column)
        hints.check_sheet_names(sheet, self.table, self.is_assumed)
        hints.warn_of_prose(sheet, len(failures), len(survivors))
        if self.is_assumed:
            hints.warn_of_tied_end(sheet, failures)
        reading = sheet.reading(remark)
        return LifeFile(failures, survivors, reading, sheet.warnings, repairs)


def read_life(table: TableText, options: LifeOptions | None = None) -> LifeFile:
    """Take a table of lives, and give the times of its failures and of its survivors."""
    return _Reader(table, options or LifeOptions()).read()
