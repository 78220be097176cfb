"""Each row's ages, from the columns that a Plan names. Only their notation is read here."""

import re
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from functools import lru_cache, partial
from itertools import chain, pairwise
from typing import Any, NamedTuple, cast

from rpn_reliability.errors import InputError, located, quoted
from rpn_reliability.modelfiles.tables import cells, dates
from rpn_reliability.modelfiles.tables.cells import Kind, Marked, Typed
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.kind import use
from rpn_reliability.modelfiles.tables.numerals import are_plain
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.reading import ColumnUse
from rpn_reliability.modelfiles.tables.roles import role_of
from rpn_reliability.modelfiles.tables.sheet import Sheet
from rpn_reliability.models.input_checks import not_negative
from rpn_reliability.wording import figure, joined

_FOR_A_SURVIVOR = "for a survivor, write the time that it ran, as in 1000+, or give --until END"
_NO_TIME = {*cells.NOT_GIVEN, "*", ".", "inf", "+inf", "-inf", "infinity", "∞"}
_FAR_YEAR = re.compile(r"(?<!:[0-9]{2}\.)\b[29]999\b")
_PER_HOUR = {"seconds": 3600, "minutes": 60, "days": 1 / 24, "weeks": 1 / 168}


class Ages(NamedTuple):
    values: list[float | None]
    """None for a cell with no time."""
    exceeded: frozenset[int] = frozenset()
    """The rows whose time is marked as outlived, as in 500+."""
    before: frozenset[int] = frozenset()
    """The rows whose time is marked as not reached, as in <100."""
    unit: str = ""
    """That of the cells themselves, if they have one."""


class Clock(NamedTuple):
    """What a Plan says of each row's ages."""

    time: Column | None
    start: Column | None = None
    """The date or the meter reading at which the age was 0."""
    until: Column | float | str | None = None
    """A column, an age or a date."""
    entry: Column | None = None
    last_good: Column | None = None
    day_first: bool | None = None
    unit: str | None = None
    removed: Column | None = None
    """Filled in for the survivors that left before --until."""


class RowAges(NamedTuple):
    times: list[float]
    goods: list[float]
    """For a row that failed, the last age at which it was seen working."""
    entries: list[float]
    survivors: frozenset[int]
    """The rows that are marked as survivors, or that have no time of their own."""
    before: frozenset[int]
    ends: list[float | None]
    """Each row's age at --until."""
    unit: str
    uses: list[ColumnUse]

    @property
    def later_than_end(self) -> list[int]:
        """The rows whose own time is past --until."""
        pairs = enumerate(zip(self.times, self.ends, strict=True))
        return [row for row, (time, end) in pairs if end is not None and time > end]

    @property
    def rise(self) -> bool:
        return all(earlier <= later for earlier, later in pairwise(self.times))


def header_unit(column: Column) -> str:
    """The unit of time that stands in a column's header, or below it."""
    long_words = [word for word in cells.words_of(column.heading) if len(word) > 1]
    words = [cells.unit_of(column.name, column.unit), *long_words, *cells.words_of(column.unit)]
    return next(filter(None, map(cells.TIME_UNITS.get, words)), "")


def _has_no_time(cell: str, is_open: bool) -> bool:
    """Where the Plan gives survivors an end, a word such as `runout` may stand for the time."""
    return cell.casefold() in _NO_TIME or (is_open and role_of(cell, "status") == "survived")


def _marked_time(cell: str, is_open: bool) -> Marked:
    if marked := cells.marked_number(cell):
        return marked
    if _has_no_time(cell, is_open):
        return Marked("")
    advice = f": {_FOR_A_SURVIVOR}" if cell[:1].isalpha() and cell != "nan" else ""
    raise InputError(f"{quoted(cell)} is not a number{advice}")


def _is_duration(cell: str) -> bool:
    """Text such as 12:30 is left as 12.5, which is right for hours and for minutes."""
    return cells.kind_of(cell) is Kind.DURATION or (cells.is_clock(cell) and cell.count(":") == 2)


def _in_one_unit(sheet: Sheet, column: Column, marked: list[Marked], unit: str) -> list[Marked]:
    """A duration is converted to the column's unit. Any other unit in a cell must be that."""
    for row, (cell, own) in enumerate(zip(column.cells, marked, strict=True)):
        if not own.unit:
            continue
        if unit in _PER_HOUR and _is_duration(cell):
            number = f"{float(own.number) * _PER_HOUR[unit]:.15g}"
            marked[row] = own._replace(number=Typed(number), unit=unit)
        elif unit and cells.is_clock(cell) and not _is_duration(cell):
            marked[row] = own._replace(unit=unit)
        elif unit and own.unit != unit and not _is_duration(cell):
            raise sheet.fail(row, f"this time is in {own.unit}, and others in {unit}: use one unit")
        unit = unit or own.unit
    return marked


def _marked(sheet: Sheet, column: Column, clock: Clock) -> list[Marked]:
    """Nothing if all its cells are plain numbers, which is quick to tell."""
    if are_plain(column.cells) and not (sheet.workbook and any(map(_has_marks, column.cells))):
        return []
    tails = [cell.partition(",")[2] for cell in column.cells] if len(sheet.columns) == 1 else []
    is_list = (len(tails) == 1 and "," in tails[0]) or (len(tails) > 2 and {*tails} <= {"0", "1"})
    if is_list and not sheet.decimal:
        doubt = f"{quoted(column.cells[0])} could be one number or several"
        advice = "give each column a name and each time a row, or give --decimal comma"
        raise sheet.fail(0, f"{doubt}: {advice}")
    if (
        not sheet.header_line
        and column.cells[0].isalpha()
        and not _has_no_time(column.cells[0], True)
    ):
        advice = f"if this row is the header, give --header {sheet.lines[0]}"
        raise sheet.fail(0, f"{quoted(column.cells[0])} is not a number: {advice}")
    marked = sheet.converted(partial(_marked_time, is_open=clock.until is not None), column.cells)
    return _in_one_unit(sheet, column, marked, clock.unit or header_unit(column))


def _has_marks(cell: str) -> bool:
    return isinstance(cell, Typed) and (cell.exceeded or cell.before or cell.kind is Kind.DURATION)


def _amounts(sheet: Sheet, columns: Sequence[Column], clock: Clock) -> list[Ages]:
    units = {header_unit(each) for each in columns} - {""}
    if len(units) > 1 and not clock.unit:
        raise sheet.refusal(f"the times are in {joined(sorted(units))}: use one unit")
    marks = [_marked(sheet, each, clock) for each in columns]
    texts = ([m.number for m in own] or c.cells for own, c in zip(marks, columns, strict=True))
    found = []
    for numbers, own in zip(sheet.numbers(*texts), marks, strict=True):
        times = [float(text) if text else None for text in numbers]
        for pick in (min, max):
            extreme = pick(filter(None, times), default=0.0)
            try:
                not_negative("a time", extreme)
            except InputError as error:
                raise sheet.fail(times.index(extreme), error) from None
        exceeded = frozenset(row for row, each in enumerate(own) if each.exceeded)
        before = frozenset(row for row, each in enumerate(own) if each.before)
        unit = next((each.unit for each in own if each.unit), "")
        found.append(Ages(times, exceeded, before, unit))
    return found


def date_order(sheet: Sheet, clock: Clock, columns: Sequence[Column]) -> bool | None:
    """Whether the day comes first, or None if no date leaves that open."""
    if clock.day_first is not None:
        return clock.day_first
    pairs = (pair for each in columns for pair in zip(sheet.lines, each.cells, strict=True))
    until = [(sheet.lines[0], clock.until)] if isinstance(clock.until, str) else []
    return dates.is_day_first(chain(pairs, until))


def is_no_end(cell: str) -> bool:
    """Databases write a date in the year 9999 for an end that has not come."""
    return bool(_FAR_YEAR.search(cell)) and cells.is_moment(cell)


def moment_of(cell: str, day_first: bool | None, is_open: bool = False) -> datetime | None:
    if is_no_end(cell):
        return None
    if isinstance(cell, Typed) and cell.kind is Kind.DATE:
        return cell.moment
    if cells.is_missing(cell) or (not dates.is_date(cell) and _has_no_time(cell, is_open)):
        return None
    return dates.read_date(cell, day_first)


def _since(sheet: Sheet, starts: Sequence[Any], ends: Sequence[Any]) -> list[float | None]:
    """The differences of two meter readings, or of two dates in days."""
    ages = []
    for row, (start, end) in enumerate(zip(starts, ends, strict=True)):
        if start is None:
            raise sheet.unreadable(row, "the start is missing")
        if end is not None and end < start:
            raise sheet.fail(row, "the end comes before the start")
        age = None if end is None else end - start
        ages.append(age / timedelta(days=1) if isinstance(age, timedelta) else age)
    return ages


def read_ages(sheet: Sheet, clock: Clock, *columns: Column) -> list[Ages]:
    """The columns are read together, since they share their unit, decimal mark and date order."""
    start = clock.start
    if start and start.holds_dates:
        day_first = date_order(sheet, clock, [start, *columns])
        moment = partial(moment_of, day_first=day_first, is_open=clock.until is not None)
        starts, *others = (sheet.converted(moment, each.cells) for each in (start, *columns))
        return [Ages(_since(sheet, starts, ends), unit="days") for ends in others]
    for column in columns:
        if column.holds_dates:
            advice = "name a start and an end with --time START --time END, or add a column of ages"
            raise sheet.refusal(f"{column.label} holds dates: {advice}")
    if start:
        zeros, *found = _amounts(sheet, [start, *columns], clock)
        return [each._replace(values=_since(sheet, zeros.values, each.values)) for each in found]
    return _amounts(sheet, columns, clock)


def _until(sheet: Sheet, text: str | None) -> Column | float | str | None:
    if text is None or dates.is_date(text):
        return text
    if are_plain([text]) and text:
        with located("--until"):
            return not_negative("an age", float(text))
    return sheet.named("--until", text)


def clock_of(sheet: Sheet, plan: Plan) -> Clock:
    *starts, time = [None, *sheet.all_chosen(plan, "time")]
    if len(plan.time) > 2:
        raise InputError("--time takes one column of times, or twice a start and an end")
    until = _until(sheet, plan.until)
    if failure := sheet.with_role(plan, "failure_time"):
        time, until = failure, time or until
    if time is None and not isinstance(until, Column):
        raise sheet.refusal("no column is named as the time that each unit ran: give --time")
    entry, last_good = sheet.chosen(plan, "entry"), sheet.chosen(plan, "last_good")
    start, removed = starts[-1] if starts else None, sheet.with_role(plan, "end")
    return Clock(time, start, until, entry, last_good, plan.day_first, plan.time_unit, removed)


def _fixed_ends(sheet: Sheet, clock: Clock) -> list[float | None]:
    """Each row's age at an end that is the same for all."""
    start, until = clock.start, clock.until
    if not isinstance(until, str):
        return [until if isinstance(until, float) else None] * len(sheet.lines)
    if not (start and start.holds_dates):
        raise InputError("--until with a date needs the dates: give --time START --time END")
    day_first = date_order(sheet, clock, [each for each in (start, clock.time) if each])
    with located("--until"):
        end = dates.read_date(until, day_first)
    starts = sheet.converted(partial(moment_of, day_first=day_first), start.cells)
    for row, moment in enumerate(starts):
        if moment and moment > end:
            raise sheet.fail(row, f"{start.label} is later than --until {until}")
    return _since(sheet, starts, [end] * len(starts))


def _uses(sheet: Sheet, clock: Clock, ages: Ages) -> Iterator[ColumnUse]:
    time, start, until = clock.time, clock.start, clock.until
    meanings = []
    if start and start.holds_dates:
        meanings.append("times are in days")
        day_first = date_order(sheet, clock, [each for each in (start, time) if each])
        if day_first is not None:
            meanings.append("day first" if day_first else "month first")
    elif time and any(map(_is_duration, time.sample[:1])):
        meanings.append(f"durations, in {ages.unit}")
    elif time and any(map(cells.is_clock, time.sample[:1])):
        meanings.append("12:30 is read as 12.5")
    elif clock.unit:
        meanings.append(f"in {clock.unit}")
    if ages.exceeded:
        meanings.append("+ or > marks a survivor")
    if ages.before:
        meanings.append("< marks a failure before that time")
    if until is not None and not isinstance(until, Column):
        meanings.append(f"survivors run until {until if isinstance(until, str) else figure(until)}")
    if clock.entry:
        yield use(clock.entry, "entry age")
    if clock.last_good:
        yield use(clock.last_good, "last good age")
    if start:
        yield use(start, "start")
    if time:
        role = "end" if start else "time"
        yield use(
            time,
            "end for those that failed" if isinstance(until, Column) else role,
            ", ".join(meanings),
        )
    if isinstance(until, Column):
        yield use(until, "end for the survivors")
    if clock.removed:
        yield use(clock.removed, "end for those that were removed")


def _require_order(
    sheet: Sheet,
    column: Column,
    ages: Sequence[float | None],
    limits: Sequence[float | None],
    of: Column,
) -> None:
    for row, (age, limit) in enumerate(zip(ages, limits, strict=True)):
        if age is not None and limit is not None and age > limit:
            raise sheet.fail(row, f"{column.label} is past {of.label}: correct it, or --ignore it")


def _missing_time(sheet: Sheet, row: int, clock: Clock) -> InputError:
    label, *others = sheet.row(row)
    if not any(others) and any(role_of(word, "status") for word in label.split() if len(word) > 2):
        advice = "remove its row, and give each unit a status"
        return sheet.fail(row, f"{quoted(label)} looks like the heading of a group: {advice}")
    if clock.start:
        advice = "for a survivor, give the day last seen, or --until DATE"
        return sheet.unreadable(row, f"the end is missing: {advice}")
    return sheet.unreadable(row, f"the time is missing: {_FOR_A_SURVIVOR}")


# The guess and the doubts ask for the same ages as the layout, and a million take a second.
@lru_cache(maxsize=1)
def row_ages(sheet: Sheet, clock: Clock) -> RowAges:
    blank = Ages([None] * len(sheet.lines))
    until = clock.until if isinstance(clock.until, Column) else None
    wanted = [clock.time, until, clock.entry, clock.last_good, clock.removed]
    read = iter(read_ages(sheet, clock, *filter(None, wanted)))
    own, last, entries, goods, removals = (next(read) if each else blank for each in wanted)
    ends = last.values if until else _fixed_ends(sheet, clock)
    times, survivors = own.values[:], set(own.exceeded)
    if None in times:
        for row, (time, end, good) in enumerate(zip(times, ends, goods.values, strict=True)):
            if time is None:
                known_ends = (age for age in (removals.values[row], end, good) if age is not None)
                times[row] = next(known_ends, None)
                survivors.add(row)
    if None in times:
        raise _missing_time(sheet, times.index(None), clock)
    latest = cast("Column", clock.time or until)
    if until and not clock.start:
        _require_order(sheet, latest, own.values, ends, until)
    for column, earlier in ((clock.entry, entries), (clock.last_good, goods)):
        if column:
            _require_order(sheet, column, earlier.values, times, latest)
    ages = known = cast("list[float]", times)
    if clock.last_good:
        known = [age or 0.0 for age in goods.values]
    elif own.before:
        known = [0.0 if row in own.before else age for row, age in enumerate(ages)]
    since = [age or 0.0 for age in entries.values]
    uses = list(_uses(sheet, clock, own))
    return RowAges(ages, known, since, frozenset(survivors), own.before, ends, own.unit, uses)


def ages_of(sheet: Sheet, plan: Plan) -> RowAges:
    return row_ages(sheet, clock_of(sheet, plan))
