"""Applies a Plan to a table of lives. Each layout is one function, and none knows a header."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.modelfiles.life.ages import (
    Clock,
    RowAges,
    ages_of,
    clock_of,
    header_unit,
    read_ages,
)
from rpn_reliability.modelfiles.life.failures import Outcomes, failure_counts, is_entry, outcomes_of
from rpn_reliability.modelfiles.tables import cells
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.kind import Applied, use
from rpn_reliability.modelfiles.tables.plan import NONE, Plan, flag_of
from rpn_reliability.modelfiles.tables.reading import ColumnUse
from rpn_reliability.modelfiles.tables.sheet import Sheet
from rpn_reliability.models.life_model.records import LifeRecord
from rpn_reliability.models.life_model.trend import RepairHistory
from rpn_reliability.wording import counted, figure, thousands

_ROLES = ("failure_time", "survivor_time", "failed", "failures", "survived", "remaining", "end")
"""Those that a Plan gives with --column."""
_MOST_MODES = 50
_MOST_REPAIRS = 10_000_000
_MAY_SHARE = ({"--status", "--time"}, {"--status", "--mode"})
"""A failure's time or its mode may be what says that it failed."""
NO_MODE = "not given"
_SCALE = re.compile(r"(?i)[0-9%]|\b[km]\b|kilo\b|hundred|thousand|[mb]illion|\b(mio|tsd|log|ln)\b")
_Records = Callable[[Sequence[int]], list[LifeRecord]]
"""Gives the records of some rows."""


class Layout(NamedTuple):
    records: _Records
    uses: Sequence[ColumnUse]
    time_unit: str = ""
    repaired: bool = False
    remarks: Sequence[str] = ()
    outcomes: Outcomes | None = None


class Lives(NamedTuple):
    records: list[LifeRecord]
    repaired: bool
    """Whether only the number of failures and the total time mean anything."""
    groups: dict[str, list[LifeRecord]]
    """With --by, the records of each group."""
    time_unit: str
    """Such as "hours" or "the unit of 'Life (1000s)'". Empty if nothing names one."""
    modes: dict[str, list[LifeRecord]]
    """With --mode, the failures of each mode."""


def _refuse_others(plan: Plan, layout: str, *fields: str) -> None:
    for field in fields:
        if not plan.is_open(field) and getattr(plan, field) not in (NONE, "lives"):
            raise InputError(f"{flag_of(field)} does not go with {layout}")


_FOR_ROWS = ("entry", "last_good", "unit", "times", "failed")


def _time_unit(plan: Plan, column: Column | None, of_cells: str = "") -> str:
    """A header is quoted unless it has a unit and no scale, such as "Hours (1000s)" has."""
    if unit := plan.time_unit or of_cells:
        return unit
    if column is None or column.name.casefold() in ("", "time", "t"):
        return header_unit(column) if column else ""
    if header_unit(column) and not _SCALE.search(column.heading):
        return header_unit(column)
    return f"the unit of {quoted(column.name)}"


def _lists(
    sheet: Sheet, plan: Plan, failed: Sequence[Column], survived: Sequence[Column]
) -> _Records:
    """Each cell of these columns is a unit of its own."""
    columns = [*failed, *survived]
    read = read_ages(sheet, Clock(None, unit=plan.time_unit), *columns)

    def records(rows: Sequence[int]) -> list[LifeRecord]:
        found = []
        for column, ages in zip(columns, read, strict=True):
            for row in rows:
                if (age := ages.values[row]) is None:
                    continue
                if column in survived or row in ages.exceeded:
                    found.append(LifeRecord(age))
                else:
                    found.append(LifeRecord(0 if row in ages.before else age, age))
        return found

    return records


def _block(sheet: Sheet, plan: Plan) -> Layout:
    """Every number is a time of failure."""
    _refuse_others(plan, "--block", *_FOR_ROWS, "status", "count", "readouts", "nevada")
    unwanted = [*sheet.all_chosen(plan, "ignore"), sheet.chosen(plan, "by")]
    columns = [each for each in sheet.columns if each.holds_amounts and each not in unwanted]
    if not columns:
        raise sheet.refusal("no column holds numbers")
    uses = [use(each, "failure times") for each in columns]
    return Layout(_lists(sheet, plan, columns, []), uses, plan.time_unit or "")


def _two_lists(sheet: Sheet, plan: Plan, survived: Column) -> Layout:
    """The failures' times in one column, and the survivors' in another."""
    layout = "two lists: put all the times in one column, with a status"
    _refuse_others(plan, layout, *_FOR_ROWS, "time", "status", "count", "readouts")
    if plan.until and plan.population is None:
        raise InputError("--until does not go with two lists: give --time, and --column end=")
    failed = sheet.with_role(plan, "failure_time")
    uses = [use(failed, "failure times")] if failed else []
    records = _lists(sheet, plan, [failed] if failed else [], [survived])
    return Layout(records, [*uses, use(survived, "survivors' times")], _time_unit(plan, failed))


def returns_columns(sheet: Sheet, plan: Plan, shipped: Column) -> list[Column]:
    unwanted = [*sheet.all_chosen(plan, "ignore"), sheet.chosen(plan, "by")]
    later = [each for each in sheet.columns if each.number > shipped.number]
    return [each for each in later if each not in unwanted and not each.holds_text]


def _nevada(sheet: Sheet, plan: Plan) -> Layout:
    """A row for each shipment, and a column for each period's returns."""
    _refuse_others(plan, "--nevada", *_FOR_ROWS, "time", "status", "population", "until")
    shipped = sheet.chosen(plan, "count")
    periods = returns_columns(sheet, plan, shipped) if shipped else []
    if not (shipped and periods):
        raise sheet.refusal("--nevada needs --count, to name the units shipped before the returns")
    sizes, returns = sheet.counts(shipped, None), [sheet.counts(each, 0) for each in periods]

    def records(rows: Sequence[int]) -> list[LifeRecord]:
        found = []
        for row in rows:
            pairs = zip(periods, returns, strict=True)
            own = [
                counts[row] for column, counts in pairs if not cells.is_missing(column.cells[row])
            ]
            if plan.readouts == "total":
                own = [later - earlier for earlier, later in pairwise([0, *own])]
            if min(own, default=0) < 0:
                raise sheet.fail(row, "the returns fall, which a total so far cannot")
            if sum(own) > sizes[row]:
                raise sheet.fail(
                    row, f"more units came back than the {sizes[row]} that were shipped"
                )
            found += [LifeRecord(age, age + 1, count=n) for age, n in enumerate(own) if n]
            if own and sizes[row] > sum(own):
                found.append(LifeRecord(len(own), count=sizes[row] - sum(own)))
        return found

    meaning = "a row's first filled cell is its first period"
    role = "returns so far" if plan.readouts == "total" else "returns"
    uses = [use(shipped, "units shipped"), *(use(each, role, meaning) for each in periods)]
    return Layout(records, uses, plan.time_unit or "periods")


def batches(times: Sequence[float], rows: Sequence[int]) -> list[list[int]]:
    """The rows of each batch. A new one begins where the time stops rising."""
    found = [[rows[0]]]
    for before, row in pairwise(rows):
        if times[row] > times[before]:
            found[-1].append(row)
        else:
            found.append([row])
    return found


def _failures_at_readouts(sheet: Sheet, plan: Plan) -> tuple[list[int], Column, str]:
    """With the column that gives them, and how it does."""
    if column := failure_counts(sheet, plan):
        how = "so far" if plan.readouts == "total" else "since the last read-out"
        return sheet.counts(column, 0), column, how
    rest = sheet.with_role(plan, "remaining")
    if not (rest and plan.population):
        raise sheet.refusal(
            "--readouts needs --status, to name the column that counts the failures"
        )
    left = [plan.population, *sheet.counts(rest, None)]
    return [before - after for before, after in pairwise(left)], rest, "the fall of these units"


def _readouts(sheet: Sheet, plan: Plan) -> Layout:
    """Inspections of a batch. Its size is --population, or the count in its first row."""
    _refuse_others(plan, "--readouts", *_FOR_ROWS)
    size, ages = sheet.chosen(plan, "count"), ages_of(sheet, plan)
    failures, counted_in, how = _failures_at_readouts(sheet, plan)
    is_total = plan.readouts == "total" and "remaining" not in plan.roles
    withdrawn = sheet.with_role(plan, "survived")
    gone = sheet.counts(withdrawn, 0) if withdrawn else [0] * len(failures)
    sizes = sheet.counts(size, 0) if size else [0] * len(failures)

    def batch(rows: Sequence[int]) -> Iterator[LifeRecord]:
        age, so_far, left = 0.0, 0, sizes[rows[0]]
        for row in rows:
            new = failures[row] - so_far if is_total else failures[row]
            if new < 0:
                raise sheet.fail(
                    row, f"{counted_in.label} gives fewer failures than the row before"
                )
            # Fewer units on test than were left: the others were taken off at the last read-out.
            taken_off = max(left - sizes[row], 0) if sizes[row] else 0
            yield LifeRecord(age, count=taken_off)
            yield LifeRecord(age, ages.times[row], count=new)
            yield LifeRecord(ages.times[row], count=gone[row])
            age, so_far, left = ages.times[row], so_far + new, left - taken_off - new - gone[row]
            if size and left < 0:
                raise sheet.fail(row, f"more units have failed or left than {size.label} gives")
        yield LifeRecord(max(age, ages.ends[rows[-1]] or 0), count=max(left, 0))

    def records(rows: Sequence[int]) -> list[LifeRecord]:
        runs = batches(ages.times, rows)
        if len(runs) > 1 and not size:
            advice = "put them in order, or name the size of each batch with --count"
            raise sheet.fail(runs[1][0], f"the read-outs do not rise here: {advice}")
        return [record for run in runs for record in batch(run) if record.count]

    uses = [*ages.uses, use(counted_in, "failures", how)]
    for column, role in ((size, "units on test"), (withdrawn, "units taken off")):
        if column:
            uses.append(use(column, role))
    return Layout(records, uses, _time_unit(plan, clock_of(sheet, plan).time, ages.unit))


def rows_by(sheet: Sheet, column: Column, rows: Sequence[int]) -> dict[str, list[int]]:
    sheet.require_filled(column)
    names, found = column.names, defaultdict(list)
    for row in rows:
        found[names[row]].append(row)
    return found


def _require_cumulative(
    sheet: Sheet, name: str, rows: Sequence[int], times: Sequence[float], read: Outcomes
) -> None:
    """A unit's rows may come in any order, but it cannot fail after it was last seen."""
    last_seen = max((times[row] for row in rows if not read.failed[row]), default=None)
    if last_seen is None or last_seen == max(times[row] for row in rows):
        return
    for before, row in pairwise(rows):
        if times[row] < times[before]:
            fall = f"falls from {figure(times[before])} to {figure(times[row])}"
            advice = "put its rows in order, or give --times between if each starts at a repair"
            raise sheet.fail(row, f"the age of {name} {fall}: {advice}")


def histories_of(sheet: Sheet, plan: Plan, rows: Sequence[int]) -> dict[str, RepairHistory]:
    """By its name, each repaired unit among some rows. A row is an event in its life."""
    ages, unit = ages_of(sheet, plan), sheet.chosen(plan, "unit")
    read = outcomes_of(sheet, plan, ages)
    histories = {}
    for name, own in (rows_by(sheet, unit, rows) if unit else {"": rows}).items():
        times = [ages.times[row] for row in own]
        if plan.times == "between":
            times = list(accumulate(times))
        else:
            _require_cumulative(sheet, quoted(name) if unit else "the unit", own, ages.times, read)
        if sum(read.failed[row] for row in own) > _MOST_REPAIRS:
            raise sheet.fail(
                own[0], f"a unit has more than the limit of {thousands(_MOST_REPAIRS)} failures"
            )
        failures = [
            age for row, age in zip(own, times, strict=True) for _ in range(read.failed[row])
        ]
        latest = max(*times, *(ages.ends[row] or 0 for row in own))
        histories[name] = RepairHistory(failures, latest, min(ages.entries[row] for row in own))
    return histories


def _repairs(sheet: Sheet, plan: Plan) -> _Records:
    """A repaired unit's time is counted once, as that of a survivor."""

    def records(rows: Sequence[int]) -> list[LifeRecord]:
        found = []
        for failures, end, entry, _ in histories_of(sheet, plan, rows).values():
            found += [LifeRecord(age, age, age, count) for age, count in Counter(failures).items()]
            found.append(LifeRecord(end, None, entry))
        return found

    return records


def _units(ages: RowAges, read: Outcomes) -> _Records:
    """Each row is a unit, or several like ones. Like rows become one record."""

    def records(rows: Sequence[int]) -> list[LifeRecord]:
        figures: list[Sequence[Any]] = [ages.times, ages.goods, ages.entries, *read[:2]]
        if len(rows) < len(ages.times):
            figures = [[each[row] for row in rows] for each in figures]
        found = []
        for (age, good, entry, failed, survived), alike in Counter(
            zip(*figures, strict=True)
        ).items():
            if failed and read.repaired:
                # A repaired unit's time is counted once, as that of a survivor.
                found.append(LifeRecord(age, age, age, failed * alike))
            elif failed:
                found.append(LifeRecord(good, age, entry, failed * alike))
            if survived:
                found.append(LifeRecord(age, None, entry, survived * alike))
        return found

    return records


def has_status(plan: Plan, ages: RowAges) -> bool:
    """Whether anything but the lack of it says which units failed."""
    is_named = plan.status not in (None, NONE) or bool(plan.column) or bool(plan.last_good)
    return is_named or bool(ages.survivors)


def is_log(plan: Plan) -> bool:
    """Whether each row is an event in the life of a repaired unit."""
    return bool(plan.unit) or plan.times in ("cumulative", "between")


def _row_by_row(sheet: Sheet, plan: Plan) -> Layout:
    ages = ages_of(sheet, plan)
    read, unit = outcomes_of(sheet, plan, ages), sheet.chosen(plan, "unit")
    uses, remarks = [*ages.uses, *read.uses], []
    if not has_status(plan, ages):
        remarks.append("no status, so every unit failed")
    how = "between failures" if plan.times == "between" else "cumulative"
    if unit and plan.times == "lives":
        raise InputError("--unit is for repaired units: with --times lives, give --by or --ignore")
    if is_log(plan) and not plan.until and all(read.failed):
        remarks.append("each record ends with its last failure, unless --until says otherwise")
    if unit:
        uses.append(use(unit, "unit", f"its times are {how}"))
    elif is_log(plan):
        remarks.append(f"one repaired unit, whose times are {how}")
    records = _repairs(sheet, plan) if is_log(plan) else _units(ages, read)
    clock = clock_of(sheet, plan)
    column = clock.until if isinstance(clock.until, Column) else clock.time
    time_unit = _time_unit(plan, None if clock.start else column, ages.unit)
    return Layout(records, uses, time_unit, is_log(plan) or read.repaired, remarks, read)


def is_row_by_row(plan: Plan) -> bool:
    return not (plan.block or plan.nevada or plan.readouts or "survivor_time" in plan.roles)


def layout_of(sheet: Sheet, plan: Plan) -> Layout:
    for role in plan.roles:
        if role not in _ROLES:
            raise InputError(f"--column {role}= only helps a guess: leave out --no-guess")
    if plan.block:
        return _block(sheet, plan)
    if plan.nevada:
        return _nevada(sheet, plan)
    if survived := sheet.with_role(plan, "survivor_time"):
        return _two_lists(sheet, plan, survived)
    return _readouts(sheet, plan) if plan.readouts else _row_by_row(sheet, plan)


def _require_one_role(sheet: Sheet, plan: Plan) -> None:
    taken: dict[Column, str] = {}
    for flag, name in plan.named_columns():
        if flag == "--ignore" or (flag == "--by" and name == plan.unit):
            continue
        for column in sheet.matching(name)[:1]:
            if column in taken and {flag, taken[column]} not in _MAY_SHARE:
                raise sheet.refusal(f"{flag} and {taken[column]} both name {column.label}")
            taken[column] = flag


def _end_of_the_unlisted(sheet: Sheet, plan: Plan) -> float:
    if plan.until is None and plan.readouts:
        return max(ages_of(sheet, plan).times)
    if plan.until is None:
        raise InputError("--population needs --until AGE, to say how long the others have run")
    if plan.block or "survivor_time" in plan.roles:
        plan = Plan(time=(sheet.name_of(sheet.columns[0]),), until=plan.until)
        ends = {clock_of(sheet, plan).until}
    else:
        ends = set(ages_of(sheet, plan).ends)
    end = ends.pop()
    if ends or not isinstance(end, float):
        raise InputError("--population needs one age for all the others: give --until AGE")
    return end


def _unlisted(sheet: Sheet, plan: Plan, lives: Lives) -> Iterator[LifeRecord]:
    """The survivors that make up a known population."""
    if plan.population is None:
        return
    if lives.groups:
        raise InputError("--population is for all the units, and so does not go with --by")
    records = [each for each in lives.records if each.failed is None or not lives.repaired]
    listed = sum(each.count for each in records)
    if listed > plan.population:
        raise InputError(f"--population {plan.population} is less than the {listed} units listed")
    end = _end_of_the_unlisted(sheet, plan)
    if listed < plan.population:
        yield LifeRecord(end, count=plan.population - listed)


def _modes(sheet: Sheet, plan: Plan, column: Column, layout: Layout) -> dict[str, list[LifeRecord]]:
    _refuse_others(plan, "--mode", "by")
    if layout.repaired or layout.outcomes is None:
        raise InputError("--mode needs a row for each life, and not repaired units, lots or lists")
    rows = defaultdict(list)
    for row, (name, failed) in enumerate(zip(column.names, layout.outcomes.failed, strict=True)):
        if failed:
            rows[name if is_entry(name) else NO_MODE].append(row)
    if len(rows) > _MOST_MODES:
        raise sheet.refusal(f"{column.label} has more than the limit of {_MOST_MODES} modes")
    return {
        name: [each for each in layout.records(own) if each.failed is not None]
        for name, own in rows.items()
    }


def _total(lives: Lives) -> str:
    failed = survived = 0
    time, is_inspected = 0.0, False
    for good, found, entry, count in lives.records:
        time += (good - entry) * count
        if found is None:
            survived += count
        else:
            failed += count
            is_inspected = is_inspected or found > good
    unit = lives.time_unit if " " not in lives.time_unit else ""
    amount = thousands(round(time)) if 1000 <= time < 1e15 else figure(time, 4)
    in_all = f"{amount} {unit}" if unit else f"a total time of {amount}"
    if lives.repaired:
        return f"{counted(failed, 'failure')} of {counted(survived, 'unit')}, in {in_all}"
    units = counted(failed + survived, "unit")
    if is_inspected:
        found_failed = f"{thousands(failed)} failed between inspections"
        return f"{units}: {found_failed}, and {thousands(survived)} survived"
    return f"{units}: {thousands(failed)} failed and {thousands(survived)} survived, in {in_all}"


def apply(sheet: Sheet, plan: Plan) -> Applied[Lives]:
    _require_one_role(sheet, plan)
    layout, rows = layout_of(sheet, plan), range(len(sheet.lines))
    uses, remarks, groups = list(layout.uses), list(layout.remarks), {}
    if by := sheet.chosen(plan, "by"):
        groups = {name: layout.records(own) for name, own in rows_by(sheet, by, rows).items()}
        uses.insert(0, use(by, "group"))
    modes = {}
    if mode := sheet.chosen(plan, "mode"):
        modes = _modes(sheet, plan, mode, layout)
        uses.append(use(mode, "mode of failure"))
    records = [each for own in groups.values() for each in own] or layout.records(rows)
    lives = Lives(records, layout.repaired, groups, layout.time_unit, modes)
    for others in list(_unlisted(sheet, plan, lives)):
        records.append(others)
        remarks.append(f"{thousands(others.count)} more survived to {figure(others.last_good)}")
    if not records:
        raise sheet.refusal("the table holds no units")
    statuses = layout.outcomes.statuses if layout.outcomes else {}
    outcomes = {
        number: {cell: "failed" if failed else "survived" for cell, failed in meanings.items()}
        for number, meanings in statuses.items()
    }
    return Applied(lives, uses, _total(lives), remarks, outcomes=outcomes)
