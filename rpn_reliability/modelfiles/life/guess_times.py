"""Guesses the columns that give each row's ages."""

import statistics
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, combinations, islice, permutations

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.modelfiles.life.ages import (
    Timing,
    ages_of,
    date_order,
    header_unit,
    is_no_end,
    moment_of,
)
from rpn_reliability.modelfiles.life.guess_layout import as_block, has_layout, like_columns
from rpn_reliability.modelfiles.life.guess_status import are_flags, status_columns
from rpn_reliability.modelfiles.tables import cells, dates
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.guessing import Fork, Way
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.questions import Question
from rpn_reliability.modelfiles.tables.roles import has_word
from rpn_reliability.modelfiles.tables.sheet import Sheet
from rpn_reliability.modelfiles.tables.sums import significant_digits, unlabelled_sums
from rpn_reliability.modelfiles.tables.totals import rows_named, skipping
from rpn_reliability.wording import joined

_TIME = "the time that each unit ran"
_MOST_TRIED = 6
_FEWEST_SUMMED = 3
_MOST_COMPARED = 200
_CORRELATED = 0.6


def _time_columns(sheet: Sheet, plan: Plan, *roles: str) -> list[Column]:
    """Columns that could be times. None is below 0, and beside a date 14:30 is a time of day."""
    has_dates = any(each.holds_dates for each in sheet.columns)
    found = []
    for column in sheet.free(plan, *roles):
        is_named = column.role == "failure_time" and any(map(cells.is_amount, column.sample))
        is_of_day = has_dates and all(map(cells.is_time_of_day, column.sample))
        below_zero = sum(cell[0] in "-−" for cell in column.sample)
        if is_of_day or below_zero > 1:
            continue
        if column.holds_amounts or is_named:
            found.append(column)
    return found


def _date_columns(sheet: Sheet, plan: Plan, *roles: str) -> list[Column]:
    return [each for each in sheet.free(plan, *roles) if any(map(cells.is_moment, each.sample[:9]))]


def is_measure(column: Column) -> bool:
    """Whether its header gives it a unit that is none of time."""
    return bool(cells.unit_of(column.name, column.unit)) and not has_word(column.heading, "time")


def _is_time(cell: str) -> bool:
    return cells.is_value(cell) and not is_no_end(cell)


def lacks_times(column: Column) -> bool:
    return column.has_gaps or not all(map(_is_time, column.sample))


def with_time(sheet: Sheet, plan: Plan, *columns: Column) -> Plan:
    return plan.changed(time=tuple(map(sheet.name_of, columns)))


def find_other_ages(sheet: Sheet, plan: Plan) -> Plan | Fork:
    """The ages at entry and the last good ages, where a header names them."""
    for role in ("entry", "last_good"):
        named = [each for each in sheet.free(plan, role) if each.sample and not each.holds_text]
        if not named or not plan.is_open(role) or has_layout(plan):
            continue
        what = f"the {role.replace('_', ' ')} age"
        ways = [
            Way(plan.changed(**{role: sheet.name_of(c)}), f"{c.label} is {what}") for c in named
        ]
        if len(ways) > 1:
            return Fork(f"several columns could be {what}", ways)
        plan = ways[0].plan
    return plan


def _cost_as_time(plan: Plan, column: Column, cost: float) -> float:
    """The cost, raised by each thing that speaks against the column as the time."""
    if column.has_gaps and not plan.last_good:
        cost += 1
    if not has_word(column.heading, "time"):
        cost += 1
    if has_word(column.name, "odometer"):
        cost += 1
    if column.runs_like_serials:
        cost += 0.5
    if column.is_constant or len(column.distinct) <= len(column.cells) / 4:
        cost += 1
    return cost


def _each_as_time(sheet: Sheet, plan: Plan, columns: Sequence[Column], cost: float) -> list[Way]:
    """A way for each column to be the time. Of two that fit alike, the earlier is likelier."""
    ways = []
    for place, column in enumerate(columns[:_MOST_TRIED]):
        # To choose one column is to say that its rivals do not matter.
        rivals = [each for each in columns if each is not column and each.role.endswith("time")]
        chosen = with_time(sheet, plan, column).ignoring(*map(sheet.name_of, rivals))
        own_cost = _cost_as_time(plan, column, cost + place / 10)
        ways.append(Way(chosen, f"{column.label} is {_TIME}", own_cost))
    return ways


def _goes_up_and_down(sheet: Sheet, column: Column) -> bool:
    values = [value for value in sheet.values(column) if value is not None]
    return values not in (sorted(values), sorted(values, reverse=True))


def _named_time(sheet: Sheet, plan: Plan) -> Plan | Fork | None:
    named = _time_columns(sheet, plan, "time", "failure_time", "survivor_time")
    # Hours that are called accumulated, but go up and down, are each unit's own.
    totals = [
        each for each in _time_columns(sheet, plan, "running_total") if has_word(each.name, "time")
    ]
    named = named or [each for each in totals if _goes_up_and_down(sheet, each)]
    failures = [each for each in named if each.role == "failure_time"]
    if len(named) == 2 and len(failures) == 1 and failures[0].tally["0"] > 1:
        advice = "if it stands for a unit that has not failed, clear it; if not, give --time"
        raise sheet.refusal(f"{failures[0].label} holds 0 more than once: {advice}")
    # The end for the survivors is found later.
    if len(named) == 2 and len(failures) == 1 and lacks_times(failures[0]):
        named = failures
    if len(named) == 1 and named[0].role == "survivor_time" and not status_columns(sheet, plan):
        return plan.filled(until=sheet.name_of(named[0]))
    # Beside a lower and an upper bound, T is more often an age of truncation.
    is_one_letter = len(named) == 1 and len(named[0].name) == 1
    if is_one_letter and _as_bounds(sheet, plan, _time_columns(sheet, plan, ""), 0):
        return _any_time(sheet, plan)
    if len(named) < 2:
        return with_time(sheet, plan, *named) if named else None
    return _among_named_times(sheet, plan, named)


def _among_named_times(sheet: Sheet, plan: Plan, named: Sequence[Column]) -> Fork:
    if len({each.name for each in named}) == 1:
        # One of them alone would be half the data.
        if not (ways := as_block(sheet, plan)):
            advice = "if these are tables side by side, put one below the other"
            raise sheet.refusal(f"{len(named)} columns are called {named[0].label}: {advice}")
        return Fork(f"{len(named)} columns are called {named[0].label}", ways, must_ask=True)
    advice = ""
    if all(each.name.casefold() in ("days", "hours", "minutes", "seconds") for each in named):
        advice = " (if they are parts of one time, add them up in one column)"
    doubt = f"{joined([each.label for each in named], most=4)} could each be the time{advice}"
    named = sorted(named, key=lambda each: each.role != "failure_time")
    ways = _each_as_time(sheet, plan, named, 0)
    if len({header_unit(each) for each in named}) == 1:
        ways += [*as_block(sheet, plan), *_as_bounds(sheet, plan, named, 2)]
    return Fork(doubt, ways, must_ask=True)


def _is_before(sheet: Sheet, first: Column, second: Column) -> bool:
    pairs = zip(sheet.values(first), sheet.values(second), strict=True)
    full = [(a, b) for a, b in pairs if a is not None and b is not None]
    return bool(full) and all(a <= b for a, b in full) and any(a < b for a, b in full)


def _pair_ways(sheet: Sheet, plan: Plan, first: Column, second: Column, cost: float) -> list[Way]:
    """The three ways to read two ages in each row, of which the first is never the later."""
    statuses = status_columns(sheet, plan)
    # Ranges that follow on from each other, or that have one width, are inspections.
    pairs = zip(sheet.values(first), sheet.values(second), strict=True)
    widths = {round(b - a, 6) for a, b in pairs if a is not None and b is not None}
    are_ranges = len({*first.cells} & {*second.cells}) > 1 or len(widths) == 1
    are_inspections = are_ranges or not statuses or lacks_times(second)
    # Statistical programs take ages at entry, with a status of ones and zeros.
    are_bare = not has_word(f"{first.heading} {second.heading}", "meter")
    is_named_entry = "initial" in first.words or first.words >= {"at", "start"}
    is_entry = is_named_entry or (are_bare and any(map(are_flags, statuses)))
    timed = with_time(sheet, plan, second)
    name = sheet.name_of(first)
    return [
        Way(
            with_time(sheet, plan, first, second),
            f"each unit was new at the meter's reading in {first.label}",
            cost + 1,
        ),
        Way(
            timed.changed(entry=name),
            f"each unit was as old as {first.label} when it came under watch",
            cost + (0.5 if is_entry else 1.5),
        ),
        Way(
            timed.changed(last_good=name),
            f"each unit failed between {first.label} and {second.label}",
            cost + (0 if are_inspections else 2),
        ),
    ]


def _rise_together(sheet: Sheet, first: Column, second: Column) -> bool:
    """Whether the columns are correlated, as two ages of one unit would be."""
    pairs = zip(sheet.values(first), sheet.values(second), strict=True)
    full = [(a, b) for a, b in islice(pairs, _MOST_COMPARED) if a is not None and b is not None]
    try:
        return statistics.correlation(*zip(*full, strict=True)) > _CORRELATED
    except (statistics.StatisticsError, TypeError, OverflowError):
        return True


def _as_bounds(sheet: Sheet, plan: Plan, columns: Sequence[Column], cost: float) -> list[Way]:
    """The ways to read the first two neighbouring columns that could be two ages of one unit."""
    for first, second in combinations(columns[:_MOST_TRIED], 2):
        is_few = 0 < first.largest < _MOST_TRIED or first.numbers_the_rows
        if second.number == first.number + 1 and not is_few and _is_before(sheet, first, second):
            if not _rise_together(sheet, first, second):
                cost += 3
            return _pair_ways(sheet, plan, first, second, cost)
    return []


def _start_and_end(sheet: Sheet, plan: Plan) -> Plan | Fork | None:
    starts, failures = (
        _date_columns(sheet, plan, "start"),
        _date_columns(sheet, plan, "failure_time", "failed"),
    )
    ends = _date_columns(sheet, plan, "end")
    if len(failures) == 1 and lacks_times(failures[0]):
        ends = failures
    ends = ends or failures
    if len(starts) == 1 and len(ends) == 1:
        return with_time(sheet, plan, starts[0], ends[0])
    starts = _time_columns(sheet, plan, "start")
    ends = _time_columns(sheet, plan, "end") or _time_columns(sheet, plan, "failure_time")
    if len(starts) != 1 or len(ends) != 1:
        return None
    ways = _pair_ways(sheet, plan, starts[0], ends[0], 0)
    labels = f"{starts[0].label} and {ends[0].label}"
    if min(ways, key=lambda way: way.cost or 0) is ways[0]:
        others = "--entry or --last-good takes the first for an age"
        return Fork(f"{labels} are taken for readings of a meter ({others})", ways[:1])
    return Fork(f"{labels} could be read in three ways", ways, must_ask=True)


def _only_numbers(sheet: Sheet, plan: Plan) -> Plan | Fork | None:
    """Where no name says so, the times are the only numbers that are nothing else."""
    found = [each for each in _time_columns(sheet, plan, "") if not each.numbers_the_rows]
    found = [each for each in found if not is_measure(each)] or found
    is_alone = len(sheet.free(plan)) == 1 and len(sheet.columns) - len(plan.ignore) == 1
    if is_alone:
        found = _time_columns(
            sheet, plan, "", "failed", "failures", "survived", "condition", "number"
        )
    named = [each for each in found if has_word(each.heading, "time")]
    others_are_flags = all(each.whole_numbers and each.largest < 2 for each in {*found} - {*named})
    if len(named) == 1 and others_are_flags:
        return with_time(sheet, plan, *named)
    if len(found) != 1 or len(_date_columns(sheet, plan)) > 1:
        return None
    guess = with_time(sheet, plan, *found)
    if is_alone or not found[0].name:
        return guess
    return Fork(f"no column is named as a time, so {found[0].label} is taken for it", [Way(guess)])


def _date_pairs(sheet: Sheet, plan: Plan) -> Iterator[Way]:
    for start, end in permutations(_date_columns(sheet, plan)[:_MOST_TRIED], 2):
        are_named_otherwise = start.role in ("end", "failure_time") or end.role in (
            "start",
            "other_time",
        )
        if are_named_otherwise or start.has_gaps:
            continue
        objections = [
            start.role != "start",
            end.role not in ("end", "failure_time", "failed"),
            start.number > end.number,
            end.is_constant,
        ]
        cost = objections.count(True)
        meaning = f"each unit ran from {start.label} to {end.label}"
        yield Way(with_time(sheet, plan, start, end), meaning, cost)


def _any_time(sheet: Sheet, plan: Plan) -> Fork:
    numbers = [
        each for each in _time_columns(sheet, plan) if each.role not in ("identifier", "numbering")
    ]
    numbers = [each for each in numbers if not each.numbers_the_rows and not are_flags(each)]
    unknown = [each for each in numbers if each.role in ("", "start", "end", "time")]
    unknown.sort(key=is_measure)
    is_block = len(like_columns(sheet, plan)) > 2
    ways = [
        *as_block(sheet, plan),
        *_as_bounds(sheet, plan, unknown, 1.5 if is_block else 0),
        *_date_pairs(sheet, plan),
        *_each_as_time(sheet, plan, unknown, 0.5),
        *_each_as_time(sheet, plan, [each for each in numbers if each.role == "condition"], 4),
    ]
    doubt = f"no column is named as {_TIME}"
    for column in sheet.amounts(plan, "running_total"):
        if has_word(column.heading, "time"):
            meaning = f"{column.label} is one repaired unit's age at each failure"
            timed = with_time(sheet, plan, column)
            ways.append(Way(timed.filled(times="cumulative"), meaning, 0))
            ways.append(Way(timed.filled(times="lives"), f"{column.label} is {_TIME}", 0.2))
    if not ways:
        raise sheet.refusal(f"{doubt}: add one, or name it with --time")
    return Fork(doubt, ways, must_ask=True)


def find_time(sheet: Sheet, plan: Plan) -> Plan | Fork:
    has_survivors_alone = plan.until and sheet.matching(plan.until) and not sheet.amounts(plan)
    if plan.time or has_layout(plan):
        return plan
    if has_survivors_alone and not _date_columns(sheet, plan):
        return plan
    for find in (_named_time, _start_and_end, _only_numbers):
        if found := find(sheet, plan):
            return found
    return _any_time(sheet, plan)


def _last_dates(sheet: Sheet, plan: Plan, columns: Sequence[Column]) -> Iterator[Way]:
    """Ways to end the records: on a date in the title, or on the latest date that they hold."""
    with suppress(InputError):
        day_first = date_order(sheet, Timing(None, day_first=plan.day_first), columns)
        listed = (cell for each in columns for cell in each.distinct)
        latest = max(filter(None, (moment_of(cell, day_first, has_until=True) for cell in listed)))
        for text in chain.from_iterable(map(dates.dates_in, sheet.prose)):
            moment = dates.read_date(text, day_first)
            if moment >= latest:
                meaning = f"the units with no end still ran on {text}"
                yield Way(plan.changed(until=f"{moment:%Y-%m-%d}"), meaning, 0)
        meaning = "the records end on their latest date; if they end later, change --until"
        yield Way(plan.changed(until=str(latest).removesuffix(" 00:00:00")), meaning, 2)


def _failures_beside(sheet: Sheet, plan: Plan, time: Column) -> Plan | Fork:
    """The user named the whole length of a test, beside the ages of those that failed."""
    find = _date_columns if time.holds_dates else _time_columns
    failures = [each for each in find(sheet, plan, "failure_time") if lacks_times(each)]
    if len(failures) != 1 or plan.status or plan.column:
        return plan
    doubt = f"{failures[0].label} is taken for the units that failed, and {time.label} for the rest"
    return Fork(doubt, [Way(plan.with_roles(failure_time=sheet.name_of(failures[0])))])


def _outlasts_the_times(sheet: Sheet, plan: Plan, column: Column) -> bool:
    """Records cannot have ended before a failure that they hold."""
    try:
        ages = ages_of(sheet, plan.changed(until=sheet.name_of(column)))
    except Question:
        raise
    except InputError:
        return False
    return column.role == "end" or not ages.later_than_end


def find_end(sheet: Sheet, plan: Plan) -> Plan | Fork:
    """Where some rows have no time, their units survived until something else says."""
    if not plan.time or plan.until or has_layout(plan):
        return plan
    columns = sheet.all_chosen(plan, "time")
    time = columns[-1]
    if not lacks_times(time):
        return _failures_beside(sheet, plan, time)
    if plan.last_good:
        return plan
    is_dated = len(columns) > 1 and columns[0].holds_dates
    find = _date_columns if is_dated else _time_columns
    blanks = [row for row, cell in enumerate(time.cells) if not _is_time(cell)]
    others = [c for c in find(sheet, plan) if all(cells.is_value(c.cells[row]) for row in blanks)]
    named = [each for each in others if each.role in ("time", "survivor_time", "end", "as_of")]
    if len(named) == 1 and time.role in ("failure_time", "failed", "end"):
        return plan.changed(until=sheet.name_of(named[0]))
    ways = []
    for column in others:
        is_likely = column in named or column.is_constant or has_word(column.heading, "meter")
        is_open = column.role in ("", "time", "survivor_time", "end")
        if (is_dated or is_open) and _outlasts_the_times(sheet, plan, column):
            meaning = f"the units with no {time.label} survived until {column.label}"
            cost = 0.0 if is_likely else 1.0
            ways.append(Way(plan.changed(until=sheet.name_of(column)), meaning, cost))
        if not is_dated and not column.role and _is_before(sheet, column, time):
            meaning = f"{column.label} is the last age at which a unit was seen working"
            cost = 1.5 if status_columns(sheet, plan) else -0.5
            ways.append(Way(plan.changed(last_good=sheet.name_of(column)), meaning, cost))
        if not (is_dated or column.role or column.has_gaps or column.is_constant):
            ways += _each_as_time(sheet, plan.ignoring(*plan.time), [column], 0)
    if is_dated:
        ways += _last_dates(sheet, plan, columns)
    if not (ways and blanks):
        return plan
    return Fork(f"line {sheet.lines[blanks[0]]} has nothing in {time.label}", ways, must_ask=True)


def find_removals(sheet: Sheet, plan: Plan) -> Plan:
    """Some of the survivors may have been taken out of service before the records end."""
    if not (plan.until and plan.time) or has_layout(plan) or "end" in plan.roles:
        return plan
    time = sheet.all_chosen(plan, "time")[-1]
    find = _date_columns if len(plan.time) > 1 and not time.holds_amounts else _time_columns
    for column in find(sheet, plan, "end", "survivor_time"):
        pairs = zip(time.cells, column.cells, strict=True)
        if column.has_gaps and any(_is_time(end) and not _is_time(own) for own, end in pairs):
            return plan.with_roles(end=sheet.name_of(column))
    return plan


def find_time_unit(sheet: Sheet, plan: Plan) -> Plan | Fork:
    """A column may give each time's unit, and must then always give the same."""
    for column in sheet.free(plan):
        are_units = [cell.casefold() in cells.TIME_UNITS for cell in column.sample]
        # A shift may be called Days, and a single letter may be anything.
        is_shift = column.role == "condition" or max(map(len, column.sample), default=0) < 2
        if sum(are_units) <= len(are_units) / 3 or is_shift:
            continue
        units = [cells.TIME_UNITS.get(cell.casefold(), cell) for cell in column.cells]
        first = next(filter(None, units))
        for row, unit in enumerate(units):
            if unit and unit != first:
                raise sheet.fail(
                    row, f"this time is in {unit}, and others in {first}: use one unit"
                )
        guess = plan.filled(time_unit=first)
        for time in sheet.all_chosen(plan, "time"):
            if time.holds_dates:
                return plan
            if header_unit(time) not in ("", first) and guess != plan:
                doubt = f"{time.label} and {column.label} give different units, and {quoted(first)}"
                return Fork(f"{doubt} is taken", [Way(guess)])
        return guess
    return plan


def skip_sums(sheet: Sheet, plan: Plan) -> Plan | Fork:
    """A row without a label may be the total of the times."""
    statuses = status_columns(sheet, plan)
    has_status = any(not each.has_gaps and each.largest < 2 for each in statuses)
    if len(plan.time) != 1 or plan.rows == "all" or has_status or plan.times or has_layout(plan):
        return plan
    try:
        ages = ages_of(sheet, plan)
    except Question:
        raise
    except InputError:
        return plan
    (column,) = sheet.all_chosen(plan, "time")
    places = unlabelled_sums(sheet, column, ages.times, _FEWEST_SUMMED)
    places = [place for place in places if place not in ages.survivors]
    if not places:
        return plan
    # Round times, such as those of inspections, often add up by chance.
    is_round = max(map(significant_digits, ages.times)) == 1
    has_no_blank_line = len(sheet.lines) == sheet.lines[-1] - sheet.lines[0] + 1
    if is_round and has_no_blank_line:
        line = sheet.lines[places[0]]
        doubt = f"{rows_named(sheet, places)} is the sum of the others, but is taken for a unit"
        return Fork(f"{doubt} (--skip {line} leaves it out)", [Way(plan)])
    return skipping(sheet, plan, places, "the sum of the others")
