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
    """The ages in one column."""

    values: list[float | None]
    """None for a cell with no time."""
    exceeded: frozenset[int] = frozenset()
    """The rows whose time is marked as outlived, as in 500+."""
    before: frozenset[int] = frozenset()
    """The rows whose time is marked as not reached, as in <100."""
    unit: str = ""
    """That of the cells themselves, if they have one."""


class Timing(NamedTuple):
    """The columns and options of a Plan that give each row's ages."""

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
    """Each row's ages, from all the columns of a Timing."""

    times: list[float]
    last_goods: list[float]
    """For a row that failed, the last age at which it was seen working. It may be its time."""
    entries: list[float]
    survivors: frozenset[int]
    """The rows that are marked as survivors, or that have no time of their own."""
    before: frozenset[int]
    """The rows that are marked as having failed before their time."""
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
    def are_rising(self) -> bool:
        return all(earlier <= later for earlier, later in pairwise(self.times))


def header_unit(column: Column) -> str:
    """The unit of time that stands in a column's header, or below it."""
    long_words = [word for word in cells.words_of(column.heading) if len(word) > 1]
    words = [cells.unit_of(column.name, column.unit), *long_words, *cells.words_of(column.unit)]
    return next(filter(None, map(cells.TIME_UNITS.get, words)), "")


def _has_no_time(cell: str, has_until: bool) -> bool:
    """Where the Plan gives survivors an end, a word such as `runout` may stand for the time."""
    return cell.casefold() in _NO_TIME or (has_until and role_of(cell, "status") == "survived")


def _marked_time(cell: str, has_until: bool) -> Marked:
    if marked := cells.marked_number(cell):
        return marked
    if _has_no_time(cell, has_until):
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


def _refuse_list(sheet: Sheet, column: Column) -> None:
    """A table's only column may be several, whose commas were taken for decimal commas."""
    if len(sheet.columns) > 1 or sheet.decimal:
        return
    after_commas = [cell.partition(",")[2] for cell in column.cells]
    is_one_row_of_times = len(after_commas) == 1 and "," in after_commas[0]
    are_statuses = len(after_commas) > 2 and set(after_commas) <= {"0", "1"}
    if is_one_row_of_times or are_statuses:
        doubt = f"{quoted(column.cells[0])} could be one number or several"
        advice = "give each column a name and each time a row, or give --decimal comma"
        raise sheet.fail(0, f"{doubt}: {advice}")


def _marked(sheet: Sheet, column: Column, timing: Timing) -> list[Marked]:
    """Each cell's number and marks. Empty if all are plain numbers, which is quick to tell."""
    if column.is_plain and not (sheet.workbook and any(map(_has_marks, column.cells))):
        return []
    _refuse_list(sheet, column)
    first = column.cells[0]
    if not sheet.header_line and first.isalpha() and not _has_no_time(first, has_until=True):
        advice = f"if this row is the header, give --header {sheet.lines[0]}"
        raise sheet.fail(0, f"{quoted(first)} is not a number: {advice}")
    marked = sheet.converted(
        partial(_marked_time, has_until=timing.until is not None), column.cells
    )
    return _in_one_unit(sheet, column, marked, timing.unit or header_unit(column))


def _has_marks(cell: str) -> bool:
    if not isinstance(cell, Typed):
        return False
    return cell.exceeded or cell.before or cell.kind is Kind.DURATION


def _values(column: Column, numbers: list[str]) -> list[float | None]:
    """A full column of plain numbers has been read already."""
    known = column.plain_values if numbers is column.cells else None
    if known is not None and len(known) == len(numbers):
        return list(known)
    return [float(text) if text else None for text in numbers]


def _amounts(sheet: Sheet, columns: Sequence[Column], timing: Timing) -> list[Ages]:
    units = {header_unit(each) for each in columns} - {""}
    if len(units) > 1 and not timing.unit:
        raise sheet.refusal(f"the times are in {joined(sorted(units))}: use one unit")
    marks = [_marked(sheet, each, timing) for each in columns]
    texts = []
    for column, own in zip(columns, marks, strict=True):
        texts.append([each.number for each in own] if own else column.cells)
    found = []
    for column, numbers, own in zip(columns, sheet.numbers(*texts), marks, strict=True):
        times = _values(column, numbers)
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


def date_order(sheet: Sheet, timing: Timing, columns: Sequence[Column]) -> bool | None:
    """Whether the day comes first, or None if no date leaves that open."""
    if timing.day_first is not None:
        return timing.day_first
    dated = [zip(sheet.lines, each.cells, strict=True) for each in columns]
    until = [(sheet.lines[0], timing.until)] if isinstance(timing.until, str) else []
    return dates.is_day_first(chain(*dated, until))


def is_no_end(cell: str) -> bool:
    """Databases write a date in the year 9999 for an end that has not come."""
    return bool(_FAR_YEAR.search(cell)) and cells.is_moment(cell)


def moment_of(cell: str, day_first: bool | None, has_until: bool = False) -> datetime | None:
    if is_no_end(cell):
        return None
    if isinstance(cell, Typed) and cell.kind is Kind.DATE:
        return cell.moment
    if cells.is_missing(cell) or (not dates.is_date(cell) and _has_no_time(cell, has_until)):
        return None
    return dates.read_date(cell, day_first)


def _ages_since(sheet: Sheet, starts: Sequence[Any], ends: Sequence[Any]) -> list[float | None]:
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


def read_ages(sheet: Sheet, timing: Timing, *columns: Column) -> list[Ages]:
    """The columns are read together, since they share their unit, decimal mark and date order."""
    start = timing.start
    if start and start.holds_dates:
        day_first = date_order(sheet, timing, [start, *columns])
        moment = partial(moment_of, day_first=day_first, has_until=timing.until is not None)
        starts, *others = (sheet.converted(moment, each.cells) for each in (start, *columns))
        return [Ages(_ages_since(sheet, starts, ends), unit="days") for ends in others]
    for column in columns:
        if column.holds_dates:
            advice = "name a start and an end with --time START --time END, or add a column of ages"
            raise sheet.refusal(f"{column.label} holds dates: {advice}")
    if start:
        zeros, *found = _amounts(sheet, [start, *columns], timing)
        return [
            each._replace(values=_ages_since(sheet, zeros.values, each.values)) for each in found
        ]
    return _amounts(sheet, columns, timing)


def _until(sheet: Sheet, text: str | None) -> Column | float | str | None:
    if text is None or dates.is_date(text):
        return text
    if are_plain([text]) and text:
        with located("--until"):
            return not_negative("an age", float(text))
    return sheet.named("--until", text)


def timing_of(sheet: Sheet, plan: Plan) -> Timing:
    times = sheet.all_chosen(plan, "time")
    if len(times) > 2:
        raise InputError("--time takes one column of times, or twice a start and an end")
    start = times[0] if len(times) == 2 else None
    time = times[-1] if times else None
    until = _until(sheet, plan.until)
    if failure_time := sheet.with_role(plan, "failure_time"):
        # Beside the times of the failures, --time gives the ends of the survivors.
        until = time or until
        time = failure_time
    if time is None and not isinstance(until, Column):
        raise sheet.refusal("no column is named as the time that each unit ran: give --time")
    return Timing(
        time=time,
        start=start,
        until=until,
        entry=sheet.chosen(plan, "entry"),
        last_good=sheet.chosen(plan, "last_good"),
        day_first=plan.day_first,
        unit=plan.time_unit,
        removed=sheet.with_role(plan, "end"),
    )


def _fixed_ends(sheet: Sheet, timing: Timing) -> list[float | None]:
    """Each row's age at an end that is the same for all."""
    start, until = timing.start, timing.until
    if not isinstance(until, str):
        return [until if isinstance(until, float) else None] * len(sheet.lines)
    if not (start and start.holds_dates):
        raise InputError("--until with a date needs the dates: give --time START --time END")
    day_first = date_order(sheet, timing, [each for each in (start, timing.time) if each])
    with located("--until"):
        end = dates.read_date(until, day_first)
    starts = sheet.converted(partial(moment_of, day_first=day_first), start.cells)
    for row, moment in enumerate(starts):
        if moment and moment > end:
            raise sheet.fail(row, f"{start.label} is later than --until {until}")
    return _ages_since(sheet, starts, [end] * len(starts))


def _meaning_of_times(sheet: Sheet, timing: Timing, ages: Ages) -> str:
    time, start, until = timing.time, timing.start, timing.until
    meanings = []
    if start and start.holds_dates:
        meanings.append("times are in days")
        day_first = date_order(sheet, timing, [each for each in (start, time) if each])
        if day_first is not None:
            meanings.append("day first" if day_first else "month first")
    elif time and any(map(_is_duration, time.sample[:1])):
        meanings.append(f"durations, in {ages.unit}")
    elif time and any(map(cells.is_clock, time.sample[:1])):
        meanings.append("12:30 is read as 12.5")
    elif timing.unit:
        meanings.append(f"in {timing.unit}")
    if ages.exceeded:
        meanings.append("+ or > marks a survivor")
    if ages.before:
        meanings.append("< marks a failure before that time")
    if until is not None and not isinstance(until, Column):
        meanings.append(f"survivors run until {until if isinstance(until, str) else figure(until)}")
    return ", ".join(meanings)


def _uses(sheet: Sheet, timing: Timing, ages: Ages) -> Iterator[ColumnUse]:
    time, start, until = timing.time, timing.start, timing.until
    meaning = _meaning_of_times(sheet, timing, ages)
    if timing.entry:
        yield use(timing.entry, "entry age")
    if timing.last_good:
        yield use(timing.last_good, "last good age")
    if start:
        yield use(start, "start")
    if time and isinstance(until, Column):
        yield use(time, "end for those that failed", meaning)
    elif time:
        yield use(time, "end" if start else "time", meaning)
    if isinstance(until, Column):
        yield use(until, "end for the survivors")
    if timing.removed:
        yield use(timing.removed, "end for those that were removed")


def _require_order(
    sheet: Sheet,
    column: Column,
    ages: Sequence[float | None],
    limits: Sequence[float | None],
    limit_column: Column,
) -> None:
    for row, (age, limit) in enumerate(zip(ages, limits, strict=True)):
        if age is not None and limit is not None and age > limit:
            advice = "correct it, or --ignore it"
            raise sheet.fail(row, f"{column.label} is past {limit_column.label}: {advice}")


def _missing_time(sheet: Sheet, row: int, timing: Timing) -> InputError:
    label, *others = sheet.row(row)
    names_a_status = any(role_of(word, "status") for word in label.split() if len(word) > 2)
    if names_a_status and not any(others):
        advice = "remove its row, and give each unit a status"
        return sheet.fail(row, f"{quoted(label)} looks like the heading of a group: {advice}")
    if timing.start:
        advice = "for a survivor, give the day last seen, or --until DATE"
        return sheet.unreadable(row, f"the end is missing: {advice}")
    return sheet.unreadable(row, f"the time is missing: {_FOR_A_SURVIVOR}")


# The guess and the doubts ask for the same ages as the layout, and a million take a second.
@lru_cache(maxsize=1)
def row_ages(sheet: Sheet, timing: Timing) -> RowAges:
    until = timing.until if isinstance(timing.until, Column) else None
    wanted = [timing.time, until, timing.entry, timing.last_good, timing.removed]
    read = iter(read_ages(sheet, timing, *filter(None, wanted)))
    blank = Ages([None] * len(sheet.lines))
    own, untils, entries, last_goods, removals = (next(read) if each else blank for each in wanted)
    ends = untils.values if until else _fixed_ends(sheet, timing)

    filled = list(own.values)
    survivors = set(own.exceeded)
    if None in filled:
        for row, time in enumerate(own.values):
            if time is None:
                last_seen = (removals.values[row], ends[row], last_goods.values[row])
                filled[row] = next((age for age in last_seen if age is not None), None)
                survivors.add(row)
    if None in filled:
        raise _missing_time(sheet, filled.index(None), timing)
    times = cast("list[float]", filled)

    time_column = cast("Column", timing.time or until)
    if until and not timing.start:
        _require_order(sheet, time_column, own.values, ends, until)
    if timing.entry:
        _require_order(sheet, timing.entry, entries.values, times, time_column)
    if timing.last_good:
        _require_order(sheet, timing.last_good, last_goods.values, times, time_column)

    if timing.last_good:
        seen_working = [age or 0.0 for age in last_goods.values]
    elif own.before:
        seen_working = [0.0 if row in own.before else age for row, age in enumerate(times)]
    else:
        seen_working = times
    return RowAges(
        times=times,
        last_goods=seen_working,
        entries=[age or 0.0 for age in entries.values],
        survivors=frozenset(survivors),
        before=own.before,
        ends=ends,
        unit=own.unit,
        uses=list(_uses(sheet, timing, own)),
    )


def ages_of(sheet: Sheet, plan: Plan) -> RowAges:
    return row_ages(sheet, timing_of(sheet, plan))
