"""Reads a table of lives as the model's records."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import compress

from rpn_reliability.modelfiles.life import (
    guess_counts,
    guess_layout,
    guess_repairs,
    guess_status,
    guess_times,
    guess_unexplained,
)
from rpn_reliability.modelfiles.life.ages import ages_of
from rpn_reliability.modelfiles.life.doubts import doubts
from rpn_reliability.modelfiles.life.failures import failure_counts, is_entry, outcomes_of
from rpn_reliability.modelfiles.life.layouts import (
    Lives,
    apply,
    histories_of,
    is_repair_log,
    is_row_by_row,
    layout_of,
    rows_by,
)
from rpn_reliability.modelfiles.tables.kind import Kind
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.reader import Read, read
from rpn_reliability.modelfiles.tables.reading import Reading, Table
from rpn_reliability.modelfiles.tables.sheet import Sheet
from rpn_reliability.modelfiles.tables.totals import skip_labelled, skip_notes
from rpn_reliability.models.life_model.records import LifeRecord
from rpn_reliability.models.life_model.trend import RepairHistory

_SORTED_BY_CHANCE = 4

LIFE = Kind(
    section="life",
    steps=(
        guess_status.refuse_taken,
        skip_notes,
        partial(skip_labelled, naming_roles=("identifier",)),
        guess_layout.find_two_lists,
        guess_layout.find_nevada,
        guess_times.find_other_ages,
        guess_times.find_time,
        guess_times.find_end,
        guess_times.find_removals,
        guess_times.find_time_unit,
        guess_times.skip_sums,
        guess_counts.refuse_fractions,
        guess_counts.read_status_or_counts,
        guess_counts.find_readouts,
        guess_counts.find_countdown,
        guess_counts.find_two_counts,
        guess_counts.find_failure_counts,
        guess_status.find_status,
        guess_status.status_from_mode,
        guess_status.check_sheet_name,
        guess_counts.find_count,
        guess_unexplained.explain_columns,
        guess_counts.find_population,
        guess_repairs.find_units_in_groups,
        guess_repairs.find_repair_log,
    ),
    no_guess_steps=(guess_status.read_given_status, guess_status.status_from_mode),
    apply=apply,
    doubts=doubts,
)


@dataclass(frozen=True)
class LifeFile:
    records: list[LifeRecord]
    repaired: bool
    """Whether only the number of failures and the total time mean anything."""
    groups: dict[str, list[LifeRecord]]
    """With --by, the records of each group."""
    time_unit: str
    """Such as "hours" or "the unit of 'Life (1000s)'". Empty if nothing names one."""
    modes: dict[str, list[LifeRecord]]
    """With --mode, the failures of each mode."""
    possible_modes: list[str]
    """The names of the columns that might be given to --mode."""
    pooled: dict[str, list[list[LifeRecord]]]
    """By its name, the groups of each unused column that might be given to --by."""
    histories: dict[str, dict[str, RepairHistory]]
    """By their names, the repaired units of each group, if their failures have ages."""
    reading: Reading
    warnings: list[str]


def _pooled(found: Read[Lives]) -> Iterator[tuple[str, list[list[LifeRecord]]]]:
    """For each unused column that might be given to --by: its name, and its groups' records."""
    sheet, plan = found.sheet, found.plan
    if plan.no_guess or plan.by or plan.mode or plan.population or plan.times == "cumulative":
        return
    for column in sheet.free(plan, "", "condition", "identifier"):
        is_few = 1 < len(column.distinct) <= guess_unexplained.FEW
        if is_few and column.has_repeats and not column.has_gaps and is_row_by_row(plan):
            groups = rows_by(sheet, column, range(len(sheet.lines))).values()
            yield sheet.name_of(column), list(map(layout_of(sheet, plan).records, groups))


def _possible_modes(found: Read[Lives]) -> Iterator[str]:
    """A column that is named for causes, or that has a few words for the failures alone."""
    sheet, plan = found.sheet, found.plan
    if plan.mode or plan.by or found.records.repaired or not is_row_by_row(plan):
        return
    unused = sheet.free(
        plan.changed(status=None, ignore=()), "", "cause", "note", "status", "failed"
    )
    for column in unused:
        if not (column.role == "cause" or column.holds_text) or len(column.sample) < 2:
            continue
        # Of a status with two words, one is the survivors', and one word makes no modes.
        is_plain_status = column is sheet.chosen(plan, "status") and len(column.distinct) == 2
        if is_plain_status and any(each.failed is None for each in found.records.records):
            continue
        failed = outcomes_of(sheet, plan, ages_of(sheet, plan)).failed
        of_failures = set(compress(column.cells, failed))
        of_others = {cell for cell, own in zip(column.cells, failed, strict=True) if not own}
        is_few = 1 < len(of_failures) <= guess_unexplained.FEW and all(map(is_entry, of_failures))
        names_causes = column.role == "cause" and len(of_failures) > 1
        is_for_failures_alone = is_few and bool(of_others) and of_others.isdisjoint(of_failures)
        if names_causes or is_for_failures_alone:
            yield sheet.name_of(column)


def _may_be_a_repair_log(sheet: Sheet, plan: Plan) -> bool:
    """Whether lives are called times between failures, and may be one unit's as they came."""
    is_plain = not (plan.times or plan.population or plan.entry or plan.last_good or plan.column)
    if not (is_plain and guess_repairs.are_times_between(sheet, plan)) or sheet.chosen(
        plan, "count"
    ):
        return False
    has_names = any(not each.is_constant for each in sheet.free(plan, "identifier"))
    times = ages_of(sheet, plan).times
    # Textbooks sort their times, which would look like the strongest trend.
    is_sorted = len(times) > _SORTED_BY_CHANCE and times == sorted(times)
    return not (is_sorted or (has_names and not plan.by))


def _histories(found: Read[Lives]) -> dict[str, dict[str, RepairHistory]]:
    """The repaired units of each group of --by. Without --by, the one group is called ""."""
    sheet, plan = found.sheet, found.plan
    if not is_row_by_row(plan) or failure_counts(sheet, plan):
        return {}
    if not is_repair_log(plan):
        if not _may_be_a_repair_log(sheet, plan):
            return {}
        plan = plan.changed(times="between")
    rows = range(len(sheet.lines))
    by = sheet.chosen(plan, "by")
    groups = rows_by(sheet, by, rows) if by else {"": list(rows)}
    histories = {name: histories_of(sheet, plan, own) for name, own in groups.items()}
    # The others of a known population ran to the end without failing.
    others = plan.population - len(histories[""]) if plan.population else 0
    if others:
        end = found.records.records[-1].last_good
        histories[""]["the others"] = RepairHistory((), end, count=others)
    return histories


def read_life(table: Table, options: Plan) -> LifeFile:
    found = read(table, options, LIFE)
    lives = found.records
    return LifeFile(
        records=lives.records,
        repaired=lives.repaired,
        groups=lives.groups,
        time_unit=lives.time_unit,
        modes=lives.modes,
        possible_modes=list(_possible_modes(found)),
        pooled=dict(_pooled(found)),
        histories=_histories(found),
        reading=found.reading,
        warnings=found.warnings,
    )
