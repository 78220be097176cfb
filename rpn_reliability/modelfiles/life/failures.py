"""How many units failed and survived in each row, as a Plan says."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise
from operator import sub
from types import MappingProxyType
from typing import NamedTuple

from rpn_reliability.errors import quoted
from rpn_reliability.modelfiles.life.ages import RowAges
from rpn_reliability.modelfiles.tables.cells import is_missing
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.kind import use
from rpn_reliability.modelfiles.tables.plan import ANY, BLANK, Plan
from rpn_reliability.modelfiles.tables.reading import ColumnUse
from rpn_reliability.modelfiles.tables.sheet import Sheet
from rpn_reliability.wording import some_of

Meanings = dict[str, bool]
"""Whether each different cell of a status means a failure."""


class Outcomes(NamedTuple):
    failed: Sequence[int]
    survived: Sequence[int]
    uses: Sequence[ColumnUse]
    repaired: bool = False
    """Whether the failures came at any age up to the row's time."""
    statuses: Mapping[int, Meanings] = MappingProxyType({})
    """By the number of the column."""


def code_of(cell: str) -> str:
    """One spelling for `F` and `f`, and for `1` and `1.0`."""
    return re.sub(r"(?<=[0-9])[.,]0+$", "", cell.strip().casefold())


def is_entry(cell: str) -> bool:
    """Whether a cell records a failure. A code of 0 says that there was none, as a blank does."""
    return not is_missing(cell) and code_of(cell) != "0"


def _means_any_entry(column: Column, values: Sequence[str]) -> bool:
    return ANY in map(code_of, values) and ANY not in map(code_of, column.distinct)


def meanings_of(sheet: Sheet, column: Column, values: Sequence[str]) -> Meanings:
    """`values` are those of --failed."""
    if _means_any_entry(column, values):
        return {cell: is_entry(cell) for cell in column.distinct}
    codes = set(map(code_of, column.distinct))
    wanted = set()
    for value in map(code_of, values):
        means_blank = value in (BLANK, "empty") and value not in codes
        code = "" if means_blank else value
        # A column of zeros alone may go with --failed 1: then no unit failed.
        are_flags = {code, *codes} <= {"0", "1"}
        if code not in codes and not are_flags:
            found = quoted(some_of([cell or BLANK for cell in column.distinct]), 100)
            cause = f"--failed {quoted(value)} is not in {column.label}: it has {found}"
            if "," in value:
                cause += ". Give --failed once for each value"
            raise sheet.refusal(cause)
        wanted.add(code)
    return {cell: code_of(cell) in wanted for cell in column.distinct}


def in_words(meanings: Meanings) -> str:
    """Such as "1 = failed; 0 = survived"."""
    parts = []
    for kind, is_failure in (("failed", True), ("survived", False)):
        cells = some_of([cell or BLANK for cell, own in meanings.items() if own is is_failure])
        if cells not in ("", kind):
            parts.append(f"{cells} = {kind}")
    return "; ".join(parts)


def failure_counts(sheet: Sheet, plan: Plan) -> Column | None:
    """The column that says how many failed in each row, and not merely whether one did."""
    status = sheet.chosen(plan, "status")
    if status and status.holds_amounts and not plan.failed:
        return status
    return sheet.with_role(plan, "failures")


def _two_counts(sheet: Sheet, plan: Plan, ages: RowAges, failures: Column) -> Outcomes:
    """The units that failed at each time, and those that left the test then or are still on it."""
    failed = sheet.counts(failures, 0)
    uses = [use(failures, "units that failed")]
    survived = [0] * len(failed)
    if survivors := sheet.with_role(plan, "survived"):
        survived = sheet.counts(survivors, 0)
        uses.append(use(survivors, "units that survived"))
    elif remaining := sheet.with_role(plan, "remaining"):
        on_test = sheet.counts(remaining, 0)
        for row, (before, after) in enumerate(pairwise(on_test), 1):
            # Those that went without failing were last seen at this time.
            survived[row] = before - after - failed[row]
            if survived[row] < 0 or ages.times[row] < ages.times[row - 1]:
                cause = "does not fall by each row's failures, as the units still on test would"
                raise sheet.fail(row, f"{remaining.label} {cause}")
        survived[-1] += on_test[-1]
        uses.append(use(remaining, "units still on test", "only the last row's are survivors"))
    return Outcomes(failed, survived, uses)


def _failures_over_time(sheet: Sheet, plan: Plan, column: Column) -> Outcomes:
    """Each row is a repaired unit or a lot, with all the failures in its time."""
    failed = sheet.counts(column, 0)
    size = sheet.chosen(plan, "count")
    if not size:
        uses = [use(column, "failures", "of a repaired unit, in all its time")]
        return Outcomes(failed, [1] * len(failed), uses, repaired=True)
    meaning = "of a group, each of whose units ran for the whole time"
    uses = [use(column, "failures", meaning), use(size, "count")]
    return Outcomes(failed, sheet.counts(size, 1), uses, repaired=True)


def _by_status(sheet: Sheet, plan: Plan, ages: RowAges) -> Outcomes:
    """A row's units all failed, unless its status or a mark on its time says otherwise."""
    status, count = sheet.chosen(plan, "status"), sheet.chosen(plan, "count")
    uses, statuses = [], {}
    if status:
        statuses[status.number] = meanings = meanings_of(sheet, status, plan.failed)
        failed = list(map(meanings.__getitem__, status.cells))
        is_any = _means_any_entry(status, plan.failed)
        meaning = "an entry = failed; none = survived" if is_any else in_words(meanings)
        uses.append(use(status, "status", meaning))
    elif plan.failed:
        raise sheet.refusal("--failed needs --status, to name the column that holds it")
    else:
        failed = [row not in ages.survivors for row in range(len(ages.times))]
    for row in sorted(ages.survivors | ages.before):
        if failed[row] and row in ages.survivors:
            cause = "the unit failed, but its time is missing or marked as a survivor's"
            raise sheet.fail(row, cause)
        if not failed[row] and row not in ages.survivors:
            raise sheet.fail(row, "the time is marked as a failure's, but the unit survived")
    sizes = [1] * len(failed)
    if count:
        sizes = sheet.counts(count, 1)
        uses.append(use(count, "count"))
    failures = [size if has_failed else 0 for size, has_failed in zip(sizes, failed, strict=True)]
    return Outcomes(failures, list(map(sub, sizes, failures)), uses, statuses=statuses)


def outcomes_of(sheet: Sheet, plan: Plan, ages: RowAges) -> Outcomes:
    if failures := sheet.with_role(plan, "failed"):
        return _two_counts(sheet, plan, ages, failures)
    if column := failure_counts(sheet, plan):
        return _failures_over_time(sheet, plan, column)
    return _by_status(sheet, plan, ages)
