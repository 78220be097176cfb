"""Finds each row's age: in a column of times, or from a start and an end."""

from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from functools import partial
from itertools import pairwise, permutations
from typing import Any, NamedTuple, cast

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.modelfiles.tables import cells, dates
from rpn_reliability.modelfiles.tables.cells import Kind, Marked, Typed
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.mutable_sheet import Sheet
from rpn_reliability.modelfiles.tables.numerals import are_plain
from rpn_reliability.modelfiles.tables.plan import flag_of
from rpn_reliability.modelfiles.tables.roles import has_word, role_of
from rpn_reliability.models.input_checks import not_negative
from rpn_reliability.wording import joined

_FOR_A_SURVIVOR = "for a survivor, write the time that it ran, as in 1000+"
_TIME = "the time that each unit ran"
_MOST_OFFERED = 6


class Ages(NamedTuple):
    values: list[float | None]
    """None for a blank cell."""
    exceeded: frozenset[int] = frozenset()
    """The rows whose time is marked as outlived, as in 500+."""
    before: frozenset[int] = frozenset()
    """The rows whose time is marked as not reached, as in <100."""


class Clock(NamedTuple):
    """The columns that give a row's age."""

    time: Column
    start: Column | None = None
    """The date or the meter reading at which the age was 0."""
    failure: Column | None = None
    """Filled in only for the units that failed. The others' age is in `time`."""


class RowAges(NamedTuple):
    clock: Clock
    times: list[float]
    goods: list[float]
    """For a row that failed, the last age at which it was seen working."""
    entries: list[float]
    survivors: frozenset[int]
    """The rows that are marked as survivors, or that have a last good age and no time."""
    before: frozenset[int]
    last_good: Column | None

    @property
    def rise(self) -> bool:
        return all(earlier <= later for earlier, later in pairwise(self.times))

    @property
    def are_gaps(self) -> bool:
        return not self.clock.time.words.isdisjoint(("between", "tbf"))


def _require_one_unit(sheet: Sheet, units: Sequence[str]) -> None:
    first = next(filter(None, units), "")
    for row, unit in enumerate(units):
        if unit and unit != first:
            raise sheet.fail(row, f"this time is in {unit}, and others in {first}: use one unit")


def _use_unit_columns(sheet: Sheet) -> None:
    """A column that gives each time's unit must always give the same."""
    for column in sheet.unused():
        units = [cell.casefold() in cells.TIME_UNITS for cell in column.sample]
        is_shift = column.role == "condition" or max(map(len, column.sample), default=0) < 2
        if sum(units) > len(units) / 3 and not is_shift:
            written = (cell.casefold() for cell in column.cells)
            _require_one_unit(sheet, [cells.TIME_UNITS.get(cell, cell) for cell in written])
            sheet.use(column, "unit of time")


def _marked_time(cell: str) -> Marked:
    if marked := Marked("") if cell.casefold() in cells.NOT_GIVEN else cells.marked_number(cell):
        return marked
    advice = f": {_FOR_A_SURVIVOR}" if cell[:1].isalpha() and cell != "nan" else ""
    raise InputError(f"{quoted(cell)} is not a number{advice}")


def _compare_with_header(sheet: Sheet, column: Column, marked: Sequence[Marked]) -> None:
    """A unit in a cell, as in `2 days`, must be that of the cells that have none."""
    spelled = (n for n, m in enumerate(marked) if m.unit and not cells.is_clock(column.cells[n]))
    if (row := next(spelled, None)) is None:
        return
    words = [cells.unit_of(column.name, column.unit), *(w for w in column.words if len(w) > 1)]
    named, unit = {*map(cells.TIME_UNITS.get, words)} - {None}, marked[row].unit
    if named and unit not in named:
        raise sheet.fail(row, f"this time is in {unit}, unlike {column.label}: use one unit")
    if not named and unit != "hours" and any(m.number and not m.unit for m in marked):
        sheet.warn(f"the times without a unit are taken to be in {unit}, like this one", row)


def _marked(sheet: Sheet, column: Column) -> list[Marked]:
    """Nothing if all its cells are plain numbers, which is quick to tell."""
    if are_plain(column.cells) and not sheet.workbook:
        return []
    tails = [cell.partition(",")[2] for cell in column.cells] if len(sheet.columns) == 1 else []
    is_list = (len(tails) == 1 and "," in tails[0]) or (len(tails) > 2 and {*tails} <= {"0", "1"})
    if is_list and not sheet.options.decimal:
        doubt = f"{quoted(column.cells[0])} could be one number or several"
        advice = "give each column a name and each time a row, or give --decimal comma"
        raise sheet.fail(0, f"{doubt}: {advice}")
    marked = sheet.converted(_marked_time, column.cells)
    _require_one_unit(sheet, [each.unit for each in marked])
    _compare_with_header(sheet, column, marked)
    return marked


def _amounts(sheet: Sheet, columns: Sequence[Column]) -> list[Ages]:
    words = (cells.words_of(each.heading) for each in columns)
    units = [next(filter(None, map(cells.TIME_UNITS.get, each)), "") for each in words]
    if len({*units} - {""}) > 1:
        raise sheet.refusal(f"the times are in {joined(sorted({*units} - {''}))}: use one unit")
    marks = [_marked(sheet, each) for each in columns]
    texts = ([m.number for m in own] or c.cells for own, c in zip(marks, columns, strict=True))
    found = []
    for numbers, own in zip(sheet.numbers(*texts), marks, strict=True):
        times = [float(text) if text else None for text in numbers]
        for extreme in (pick(filter(None, times), default=0.0) for pick in (min, max)):
            try:
                not_negative("a time", extreme)
            except InputError as error:
                raise sheet.fail(times.index(extreme), error) from None
        exceeded = frozenset(row for row, each in enumerate(own) if each.exceeded)
        found.append(Ages(times, exceeded, frozenset(n for n, m in enumerate(own) if m.before)))
    return found


def _day_first(sheet: Sheet, columns: Iterable[Column]) -> bool | None:
    pairs = (pair for each in columns for pair in zip(sheet.lines, each.cells, strict=True))
    return dates.is_day_first(pairs) if sheet.options.day_first is None else sheet.options.day_first


def _moment(cell: str, day_first: bool | None) -> datetime | None:
    if isinstance(cell, Typed) and cell.kind is Kind.DATE:
        return cell.moment
    return None if cells.is_missing(cell) else dates.read_date(cell, day_first)


def _since(sheet: Sheet, starts: Sequence[Any], ends: Sequence[Any]) -> list[float | None]:
    """The differences of two meter readings, or of two dates in days."""
    ages = []
    for row, (start, end) in enumerate(zip(starts, ends, strict=True)):
        if start is None:
            raise sheet.fail(row, "the start is missing")
        if end is not None and end < start:
            raise sheet.fail(row, "the end comes before the start")
        age = None if end is None else end - start
        ages.append(age / timedelta(days=1) if isinstance(age, timedelta) else age)
    return ages


def read_ages(sheet: Sheet, start: Column | None, *columns: Column) -> list[Ages]:
    """The columns are read together, since they share their unit, decimal mark and date order."""
    if start and start.holds_dates:
        moment = partial(_moment, day_first=_day_first(sheet, [start, *columns]))
        starts, *others = (sheet.converted(moment, each.cells) for each in (start, *columns))
        return [Ages(_since(sheet, starts, ends)) for ends in others]
    if start:
        zeros, *found = _amounts(sheet, [start, *columns])
        return [each._replace(values=_since(sheet, zeros.values, each.values)) for each in found]
    for column in columns:
        if column.holds_dates:
            advice = "name a start and an end with --time START --time END"
            raise sheet.refusal(f"{column.label} holds dates: {advice}")
    return _amounts(sheet, columns)


def _timed(sheet: Sheet, *roles: str) -> list[Column]:
    """Beside a date, 14:30 is a time of day."""
    has_dates = any(each.holds_dates for each in sheet.columns)
    found = sheet.amounts(*roles)
    return [c for c in found if not (has_dates and all(map(cells.is_time_of_day, c.sample)))]


def _dated(sheet: Sheet, *roles: str) -> list[Column]:
    return [each for each in sheet.unused(*roles) if each.holds_dates]


def _failure_or_end(sheet: Sheet, chosen: list[Column]) -> Clock | None:
    """`Hours to failure` with gaps beside `Test hours`, or `Failed on` beside `Last seen`."""
    failures, ends = _timed(sheet, "failure_time"), _timed(sheet, "time", "survivor_time")
    starts, start = _dated(sheet, "start"), None
    if not (failures or ends) and len(starts) == 1:
        failures, start = _dated(sheet, "failure_time", "failed"), starts[0]
        ends = _dated(sheet, "end", "survivor_time")
    if len(failures) != 1 or len(ends) != 1 or not failures[0].has_gaps:
        return None
    is_meant = len(chosen) in (0, 2 if start else 1) and {*chosen} <= {start, *failures, *ends}
    return Clock(ends[0], start, failures[0]) if is_meant else None


def _named_time(sheet: Sheet) -> Clock | None:
    found = _timed(sheet, "time", "failure_time", "survivor_time")
    if len(found) < 2:
        return Clock(found[0]) if found else None
    advice = ""
    if len({each.name for each in found}) == 1:
        advice = " (if these are tables side by side, put one below the other)"
    elif all(each.name.casefold() in ("days", "hours", "minutes", "seconds") for each in found):
        advice = " (if they are parts of one time, add them up in one column)"
    doubt = f"{joined([each.label for each in found])} all look like times{advice}"
    raise _which_time(sheet, doubt, found)


def _start_and_end(sheet: Sheet) -> Clock | None:
    for kind in (_dated, _timed):
        starts, ends = kind(sheet, "start"), kind(sheet, "end") or kind(sheet, "failure_time")
        ends = ends or (_dated(sheet, "failed") if kind is _dated else [])
        if len(starts) == len(ends) == 1:
            return Clock(ends[0], starts[0])
    return None


def _only_numbers(sheet: Sheet) -> Clock | None:
    """Where no name says so, the times are the only numbers that are nothing else."""
    found = [each for each in _timed(sheet, "") if not each.numbers_the_rows]
    if len(sheet.columns) == 1 and not sheet.columns[0].holds_dates:
        found = _timed(sheet, "", "failed", "failures", "survived", "condition", "number")
    named = [each for each in found if has_word(each.heading, "time")]
    are_flags = all(each.whole_numbers and each.largest < 2 for each in {*found} - {*named})
    if len(named) == 1 and are_flags:
        return Clock(named[0])
    if len(found) != 1 or len(_dated(sheet)) > 1:
        return None
    if found[0].name and len(sheet.columns) > 1:
        sheet.warn(f"no column is named as a time, so {found[0].label} is taken for it")
    return Clock(found[0])


def _which_time(sheet: Sheet, doubt: str, numbers: Sequence[Column]) -> InputError:
    answers = [sheet.that(f"{each.label} is {_TIME}", "--time", each) for each in numbers]
    for start, end in [*permutations(_dated(sheet), 2), *([numbers] if len(numbers) == 2 else [])]:
        if start.role not in ("end", "failure_time") and end.role != "start":
            meaning = f"each ran from {start.label} to {end.label}"
            answers.append(sheet.that(meaning, "--time", start, "--time", end))
    if not answers:
        return sheet.refusal(f"{doubt}: add {_TIME}, or name it with --time")
    return sheet.ask(doubt, *answers[: 2 * _MOST_OFFERED])


def _find_clock(sheet: Sheet) -> Clock:
    chosen = [sheet.named("--time", name) for name in sheet.options.time]
    if len(chosen) > 2:
        raise InputError("--time takes one column of times, or twice a start and an end")
    clock = _failure_or_end(sheet, chosen) or (Clock(*chosen[::-1]) if chosen else None)
    if clock := clock or _named_time(sheet) or _start_and_end(sheet) or _only_numbers(sheet):
        return clock
    numbers = [each for each in sheet.amounts() if each.role != "identifier"]
    numbers.sort(key=lambda each: bool(each.role))
    doubt = f"no column is named as {_TIME}"
    if totals := sheet.amounts("running_total"):
        doubt = f"{totals[0].label} looks like one system's running total"
        doubt += ", and not the time between failures"
    raise _which_time(sheet, doubt, numbers[:_MOST_OFFERED])


def _doubt_meter(sheet: Sheet, start: Column, end: Column) -> None:
    """A start and an end in numbers. Ranges that follow on from each other are inspections."""
    ways = {
        "--time": "they are readings of a meter, and each unit was new at the first",
        "--entry": "each unit was already so old when it came under watch",
        "--last-good": "they are the inspections between which units failed",
    }
    answers = (sheet.that(way, option, start, "--time", end) for option, way in ways.items())
    question = sheet.ask(f"{start.label} and {end.label} could be read in three ways", *answers)
    is_range = len({*start.cells} & {*end.cells}) > 1
    may_be_entry = "initial" in start.words or start.words >= {"at", "start"}
    if is_range or may_be_entry or not sheet.unused("status", "failed", "survived"):
        raise question
    sheet.warn(f"{question}. The first is taken")


def _use_clock(sheet: Sheet, clock: Clock, marks: Ages) -> None:
    time, start, failure = clock
    meanings = ["+ or > marks a survivor"] * bool(marks.exceeded)
    meanings += ["< marks a failure before that time"] * bool(marks.before)
    meanings += ["read as hours:minutes"] * any(map(cells.is_clock, time.sample[:1]))
    if start and start.holds_dates:
        meanings = ["times are in days"]
        if (day_first := _day_first(sheet, filter(None, clock))) is not None:
            meanings.append("day first" if day_first else "month first")
    elif start and not sheet.options.time:
        _doubt_meter(sheet, start, time)
    if start:
        sheet.use(start, "start")
    if failure:
        sheet.use(failure, "end for those that failed")
    role = "end for the survivors" if failure else "end" if start else "time"
    sheet.use(time, role, ", ".join(meanings))


def _missing_time(sheet: Sheet, row: int, clock: Clock) -> InputError:
    label, *others = sheet.row(row)
    if not any(others) and any(role_of(word, "status") for word in label.split() if len(word) > 2):
        advice = "remove its row, and give each unit a status"
        return sheet.fail(row, f"{quoted(label)} looks like the heading of a group: {advice}")
    filled = [c for c in sheet.amounts("", "remaining") if c.cells[row] and not c.runs_like_serials]
    ways = [sheet.that(f"{c.label} is the last age seen working", "--last-good", c) for c in filled]
    if ways:
        return sheet.ask(f"the time is missing ({_FOR_A_SURVIVOR})", *ways, row=row)
    if clock.start:
        return sheet.fail(row, "the end is missing: for a survivor, give the day last seen")
    return sheet.fail(row, f"the time is missing: {_FOR_A_SURVIVOR}")


def _age_column(sheet: Sheet, role: str) -> Column | None:
    named = [each for each in sheet.unused(role) if each.sample and not each.holds_text]
    what = f"{role.replace('_', ' ')} age"
    if column := sheet.by_option(role) or sheet.only(named, f"the {what}", flag_of(role)):
        sheet.use(column, what)
    return column


def read_row_ages(sheet: Sheet) -> RowAges:
    sheet.forget_uses()
    for field in ("by", "unit", "status", "count"):
        if column := sheet.by_option(field):
            sheet.use(column, "group" if field == "by" else field)
    entry, last_good = _age_column(sheet, "entry"), _age_column(sheet, "last_good")
    clock, blank = _find_clock(sheet), Ages([None] * len(sheet.lines))
    wanted = [clock.time, clock.failure, entry, last_good]
    read = iter(read_ages(sheet, clock.start, *filter(None, wanted)))
    ends, failures, entries, goods = (next(read) if each else blank for each in wanted)
    _use_clock(sheet, clock, ends)
    _use_unit_columns(sheet)
    times, survivors = ends.values[:], set(ends.exceeded)
    for row, end in enumerate(ends.values if any(wanted[1:]) else ()):
        at, good = failures.values[row], goods.values[row]
        survivors |= {row} if at is None and end is None else set()
        times[row] = time = next((age for age in (at, end, good) if age is not None), None)
        for column, age, limit in [
            (clock.failure, at, None if clock.start else end),
            (entry, entries.values[row], time),
            (last_good, good, time),
        ]:
            if column and age and limit is not None and age > limit:
                advice = "correct it, or --ignore it"
                raise sheet.fail(row, f"{column.label} is past {clock.time.label}: {advice}")
    if None in times:
        raise _missing_time(sheet, times.index(None), clock)
    ages = cast("list[float]", times)
    before, since = ends.before | failures.before, [age or 0.0 for age in entries.values]
    known = [age or 0.0 for age in goods.values] if last_good else ages
    if before and not last_good:
        known = [0.0 if row in before else age for row, age in enumerate(ages)]
    return RowAges(clock, ages, known, since, frozenset(survivors), before, last_good)
