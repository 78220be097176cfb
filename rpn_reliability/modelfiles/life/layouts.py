"""Applies a Plan to a table of lives. Each layout is one function, and none knows a header."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, chain, pairwise
from typing import Any, NamedTuple

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.modelfiles.life.ages import (
    RowAges,
    Timing,
    ages_of,
    header_unit,
    read_ages,
    timing_of,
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


_ROW_BY_ROW_FIELDS = ("entry", "last_good", "unit", "times", "failed")


def _time_unit(plan: Plan, column: Column | None, unit_in_cells: str = "") -> str:
    """A header that has no unit, or a scale as in "Hours (1000s)", is quoted in place of one."""
    if unit := plan.time_unit or unit_in_cells:
        return unit
    if column is None:
        return ""
    unit = header_unit(column)
    says_nothing = column.name.casefold() in ("", "time", "t")
    if says_nothing or (unit and not _SCALE.search(column.heading)):
        return unit
    return f"the unit of {quoted(column.name)}"


def _lists(
    sheet: Sheet, plan: Plan, failed: Sequence[Column], survived: Sequence[Column]
) -> _Records:
    """Each cell of these columns is a unit of its own."""
    columns = [*failed, *survived]
    read = read_ages(sheet, Timing(None, unit=plan.time_unit), *columns)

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
    _refuse_others(plan, "--block", *_ROW_BY_ROW_FIELDS, "status", "count", "readouts", "nevada")
    unwanted = [*sheet.all_chosen(plan, "ignore"), sheet.chosen(plan, "by")]
    columns = [each for each in sheet.columns if each.holds_amounts and each not in unwanted]
    if not columns:
        raise sheet.refusal("no column holds numbers")
    uses = [use(each, "failure times") for each in columns]
    return Layout(_lists(sheet, plan, columns, []), uses, plan.time_unit or "")


def _two_lists(sheet: Sheet, plan: Plan, survived: Column) -> Layout:
    """The failures' times in one column, and the survivors' in another."""
    layout = "two lists: put all the times in one column, with a status"
    _refuse_others(plan, layout, *_ROW_BY_ROW_FIELDS, "time", "status", "count", "readouts")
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
    _refuse_others(plan, "--nevada", *_ROW_BY_ROW_FIELDS, "time", "status", "population", "until")
    shipped = sheet.chosen(plan, "count")
    periods = returns_columns(sheet, plan, shipped) if shipped else []
    if not (shipped and periods):
        raise sheet.refusal("--nevada needs --count, to name the units shipped before the returns")
    sizes = sheet.counts(shipped, None)
    returns = [sheet.counts(each, 0) for each in periods]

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
    """The failures at each read-out, the column that gives them, and its meaning in words."""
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
    _refuse_others(plan, "--readouts", *_ROW_BY_ROW_FIELDS)
    size = sheet.chosen(plan, "count")
    ages = ages_of(sheet, plan)
    failures, counted_in, how = _failures_at_readouts(sheet, plan)
    is_total = plan.readouts == "total" and "remaining" not in plan.roles
    withdrawn = sheet.with_role(plan, "survived")
    withdrawals = sheet.counts(withdrawn, 0) if withdrawn else [0] * len(failures)
    sizes = sheet.counts(size, 0) if size else [0] * len(failures)

    def batch(rows: Sequence[int]) -> Iterator[LifeRecord]:
        age = 0.0
        so_far = 0
        left = sizes[rows[0]]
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
            yield LifeRecord(ages.times[row], count=withdrawals[row])
            age = ages.times[row]
            so_far += new
            left -= taken_off + new + withdrawals[row]
            if size and left < 0:
                raise sheet.fail(row, f"more units have failed or left than {size.label} gives")
        yield LifeRecord(max(age, ages.ends[rows[-1]] or 0), count=max(left, 0))

    def records(rows: Sequence[int]) -> list[LifeRecord]:
        runs = batches(ages.times, rows)
        if len(runs) > 1 and not size:
            advice = "put them in order, or name the size of each batch with --count"
            raise sheet.fail(runs[1][0], f"the read-outs do not rise here: {advice}")
        found = chain.from_iterable(map(batch, runs))
        return [record for record in found if record.count]

    uses = [*ages.uses, use(counted_in, "failures", how)]
    if size:
        uses.append(use(size, "units on test"))
    if withdrawn:
        uses.append(use(withdrawn, "units taken off"))
    return Layout(records, uses, _time_unit(plan, timing_of(sheet, plan).time, ages.unit))


def rows_by(sheet: Sheet, column: Column, rows: Sequence[int]) -> dict[str, list[int]]:
    """These rows, grouped by their name in the column."""
    sheet.require_filled(column)
    names, found = column.names, defaultdict(list)
    for row in rows:
        found[names[row]].append(row)
    return found


def _require_cumulative(
    sheet: Sheet, name: str, rows: Sequence[int], times: Sequence[float], outcomes: Outcomes
) -> None:
    """A unit's rows may come in any order, but it cannot fail after it was last seen."""
    last_seen = max((times[row] for row in rows if not outcomes.failed[row]), default=None)
    if last_seen is None or last_seen == max(times[row] for row in rows):
        return
    for before, row in pairwise(rows):
        if times[row] < times[before]:
            fall = f"falls from {figure(times[before])} to {figure(times[row])}"
            advice = "put its rows in order, or give --times between if each starts at a repair"
            raise sheet.fail(row, f"the age of {name} {fall}: {advice}")


def histories_of(sheet: Sheet, plan: Plan, rows: Sequence[int]) -> dict[str, RepairHistory]:
    """The history of each repaired unit among these rows, by its name. Each row is an event."""
    ages = ages_of(sheet, plan)
    unit = sheet.chosen(plan, "unit")
    outcomes = outcomes_of(sheet, plan, ages)
    rows_of_units = rows_by(sheet, unit, rows) if unit else {"": list(rows)}
    histories = {}
    for name, own in rows_of_units.items():
        times = [ages.times[row] for row in own]
        if plan.times == "between":
            times = list(accumulate(times))
        else:
            label = quoted(name) if unit else "the unit"
            _require_cumulative(sheet, label, own, ages.times, outcomes)
        if sum(outcomes.failed[row] for row in own) > _MOST_REPAIRS:
            cause = f"a unit has more than the limit of {thousands(_MOST_REPAIRS)} failures"
            raise sheet.fail(own[0], cause)
        failures: list[float] = []
        for row, age in zip(own, times, strict=True):
            failures += [age] * outcomes.failed[row]
        end = max(*times, *(ages.ends[row] or 0 for row in own))
        entry = min(ages.entries[row] for row in own)
        histories[name] = RepairHistory(failures, end, entry)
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


def _units(ages: RowAges, outcomes: Outcomes) -> _Records:
    """Each row is a unit, or several equal ones. Equal rows become one record."""

    def records(rows: Sequence[int]) -> list[LifeRecord]:
        columns: list[Sequence[Any]] = [
            ages.times,
            ages.last_goods,
            ages.entries,
            outcomes.failed,
            outcomes.survived,
        ]
        if len(rows) < len(ages.times):
            columns = [[column[row] for row in rows] for column in columns]
        tally = Counter(zip(*columns, strict=True))
        found = []
        for (age, last_good, entry, failed, survived), repeats in tally.items():
            if failed and outcomes.repaired:
                # A repaired unit's time is counted once, as that of a survivor.
                found.append(LifeRecord(age, age, age, failed * repeats))
            elif failed:
                found.append(LifeRecord(last_good, age, entry, failed * repeats))
            if survived:
                found.append(LifeRecord(age, None, entry, survived * repeats))
        return found

    return records


def has_status(plan: Plan, ages: RowAges) -> bool:
    """Whether anything says which units failed. If nothing does, all are taken to have failed."""
    is_named = plan.status not in (None, NONE) or bool(plan.column) or bool(plan.last_good)
    return is_named or bool(ages.survivors)


def is_repair_log(plan: Plan) -> bool:
    """Whether each row is an event in the life of a repaired unit."""
    return bool(plan.unit) or plan.times in ("cumulative", "between")


def _row_by_row(sheet: Sheet, plan: Plan) -> Layout:
    ages = ages_of(sheet, plan)
    outcomes = outcomes_of(sheet, plan, ages)
    unit = sheet.chosen(plan, "unit")
    if unit and plan.times == "lives":
        raise InputError("--unit is for repaired units: with --times lives, give --by or --ignore")
    uses = [*ages.uses, *outcomes.uses]
    remarks = []
    if not has_status(plan, ages):
        remarks.append("no status, so every unit failed")
    if is_repair_log(plan):
        records = _repairs(sheet, plan)
        if not plan.until and all(outcomes.failed):
            remarks.append("each record ends with its last failure, unless --until says otherwise")
        how = "between failures" if plan.times == "between" else "cumulative"
        if unit:
            uses.append(use(unit, "unit", f"its times are {how}"))
        else:
            remarks.append(f"one repaired unit, whose times are {how}")
    else:
        records = _units(ages, outcomes)
    timing = timing_of(sheet, plan)
    column = timing.until if isinstance(timing.until, Column) else timing.time
    time_unit = _time_unit(plan, None if timing.start else column, ages.unit)
    repaired = is_repair_log(plan) or outcomes.repaired
    return Layout(records, uses, time_unit, repaired, remarks, outcomes)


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
        matches = sheet.matching(name)
        if not matches:
            continue
        column = matches[0]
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
        ends = {timing_of(sheet, plan).until}
    else:
        ends = set(ages_of(sheet, plan).ends)
    end = ends.pop()
    if ends or not isinstance(end, float):
        raise InputError("--population needs one age for all the others: give --until AGE")
    return end


def _unlisted(sheet: Sheet, plan: Plan, lives: Lives) -> LifeRecord | None:
    """The survivors that are missing from a known population, if there are any."""
    if plan.population is None:
        return None
    if lives.groups:
        raise InputError("--population is for all the units, and so does not go with --by")
    # Each repaired unit has one record as a survivor, beside those of its failures.
    records = [each for each in lives.records if each.failed is None or not lives.repaired]
    listed = sum(each.count for each in records)
    if listed > plan.population:
        raise InputError(f"--population {plan.population} is less than the {listed} units listed")
    end = _end_of_the_unlisted(sheet, plan)
    return LifeRecord(end, count=plan.population - listed) if listed < plan.population else None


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
    time = 0.0
    is_inspected = False
    for last_good, failed_by, entry, count in lives.records:
        time += (last_good - entry) * count
        if failed_by is None:
            survived += count
        else:
            failed += count
            is_inspected = is_inspected or failed_by > last_good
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
    layout = layout_of(sheet, plan)
    rows = range(len(sheet.lines))
    uses, remarks = list(layout.uses), list(layout.remarks)
    groups = {}
    if by := sheet.chosen(plan, "by"):
        groups = {name: layout.records(own) for name, own in rows_by(sheet, by, rows).items()}
        uses.insert(0, use(by, "group"))
    modes = {}
    if mode := sheet.chosen(plan, "mode"):
        modes = _modes(sheet, plan, mode, layout)
        uses.append(use(mode, "mode of failure"))
    records = list(chain.from_iterable(groups.values())) or layout.records(rows)
    lives = Lives(records, layout.repaired, groups, layout.time_unit, modes)
    if others := _unlisted(sheet, plan, lives):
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
