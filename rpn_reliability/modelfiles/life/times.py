"""Finds the times in a table, and reads them: as numbers, as hours and minutes, or from dates."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta
from typing import NamedTuple

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.modelfiles.life import names
from rpn_reliability.modelfiles.life.counts import LARGEST_LIKELY_COUNT
from rpn_reliability.modelfiles.tables import cells, dates
from rpn_reliability.modelfiles.tables.cells import Marked, vocabulary
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.numerals import are_plain
from rpn_reliability.modelfiles.tables.sheet import Sheet
from rpn_reliability.models.input_checks import not_negative

_START = vocabulary(
    "start started begin began install installed installation commissioned commissioning fitted "
    "from in on entry deployed shipped sold delivered service einbau"
)
_END = names.FAILURE | vocabulary(
    "end ended removed removal stop stopped to until out off exit last returned replaced ausbau"
)
_METER_START = vocabulary("start begin beginning initial install installed installation")
_METER_END = vocabulary("end ending final finish stop removal removed")
_PARTS_OF_A_TIME = vocabulary("days hours minutes seconds")
_FOR_A_SURVIVOR = "for a survivor, write the time that it ran, as in 1000+"


class Times(NamedTuple):
    values: list[float | None]
    """None for a blank cell."""
    exceeded: frozenset[int] = frozenset()
    """The rows whose time is marked as outlived, as in 500+."""


def _labels(columns: Sequence[Column]) -> str:
    return " and ".join(each.label for each in columns[:4])


def side_by_side(sheet: Sheet) -> tuple[Column, Column] | None:
    """Give the column of failure times and that of survivors' times, if the table has both."""
    amounts = [each for each in sheet.columns if each.holds_amounts or not each.sample]
    timed = [each for each in amounts if names.is_time(each)]
    if any(names.says_failed(each) is None for each in timed):
        return None
    pool = timed if len(timed) > 1 else amounts
    failed = [each for each in pool if names.says_failed(each)]
    survived = [each for each in pool if names.says_failed(each) is False]
    if len(failed) != 1 or len(survived) != 1 or not {*timed} <= {*failed, *survived}:
        return None
    if not timed and any(_may_be_time(each) for each in amounts):
        return None
    if any(each.is_called(names.NUMBER | names.COUNT) for each in (*failed, *survived)):
        return None
    if _has_gaps_within(failed[0]) and not any(map(cells.is_missing, survived[0].distinct)):
        # A list has no gaps. These are the units of the other column, of which some failed.
        return None
    unnamed = [each for each in (*failed, *survived) if each not in timed]
    return None if any(_may_count(each, timed) for each in unnamed) else (failed[0], survived[0])


def _has_gaps_within(column: Column) -> bool:
    gaps = list(map(cells.is_missing, column.cells))
    return gaps != sorted(gaps)


def _may_count(column: Column, timed: Sequence[Column]) -> bool:
    """Whether a column called Suspended, say, may hold flags or counts, and not a list of times."""
    numbers = column.whole_numbers
    if not numbers:
        return bool(timed) and not column.sample
    return min(numbers) == 0 or (bool(timed) and max(numbers) <= LARGEST_LIKELY_COUNT)


def _may_be_time(column: Column) -> bool:
    other_names = names.STATUS | names.CODE | names.COUNT | names.NUMBER | names.OTHER_TIME
    return (
        column.holds_amounts
        and not column.is_called(other_names | names.BESIDE_THE_POINT | names.REMARK)
        and not names.is_identifier(column)
        and names.says_failed(column) is None
    )


def _start_and_end(sheet: Sheet, dated: Sequence[Column]) -> list[Column]:
    ends = [each for each in dated if each.is_called(_END)]
    starts = [each for each in dated if each.is_called(_START) and each not in ends]
    if len(dated) == 2:
        return list(dated[::-1] if starts == [dated[1]] or ends == [dated[0]] else dated)
    if len(starts) == len(ends) == 1 and not any(map(cells.is_missing, ends[0].distinct)):
        return [*starts, *ends]
    raise sheet.refusal(
        f"{_labels(dated)} hold dates: name the start and the end with --time START --time END"
    )


def failure_and_end(sheet: Sheet, chosen: Sequence[str]) -> tuple[Column, Column] | None:
    """Give a column that only the failed units fill, and one that says when each was last seen.

    They are such as `Hours to failure` and `Test hours`, or `Failed on` and `Last seen`.
    """
    timed = [each for each in sheet.columns if names.is_time(each) and each.holds_amounts]
    pool = timed or [each for each in sheet.columns if each.holds_dates]
    failed = [each for each in pool if names.says_failed(each)]
    others = [each for each in pool if each not in failed]
    if not timed:
        starts = [each for each in others if each.is_called(_START) and not each.is_called(_END)]
        others = [each for each in others if each not in starts] if len(starts) == 1 else []
    if len(failed) != 1 or len(others) != 1 or others[0].is_called(_METER_START):
        return None
    if timed and len(chosen) > 1:
        return None
    if chosen and sheet.named("--time", chosen[-1]) not in (*failed, *others):
        return None
    pairs = zip(failed[0].cells, others[0].cells, strict=True)
    ends_of_survivors = [end for failure, end in pairs if cells.is_missing(failure)]
    if not ends_of_survivors or any(map(cells.is_missing, ends_of_survivors)):
        return None
    return failed[0], others[0]


def until_failure(sheet: Sheet, failure: Column, end: Column) -> list[Column]:
    """End each failed unit's time at its failure, and give what `time_columns` would."""
    if failure.holds_amounts:
        failures, ends = read_amounts(sheet, [_blanked(failure), _blanked(end)])
        for row, (at, last) in enumerate(zip(failures.values, ends.values, strict=True)):
            if at and last and at > last:
                raise sheet.fail(row, f"{failure.label} is past {end.label}: keep one of them")
    pairs = zip(failure.cells, end.cells, strict=True)
    end = sheet.with_cells(end, [last if cells.is_missing(at) else at for at, last in pairs])
    if not end.holds_dates:
        return [end]
    return [next(c for c in sheet.columns if c.holds_dates and c not in (failure, end)), end]


def _blanked(column: Column) -> Column:
    return replace(column, cells=["" if cells.is_missing(cell) else cell for cell in column.cells])


def _among_several(sheet: Sheet, timed: Sequence[Column]) -> list[Column]:
    """Of several columns of times, a start and an end. Any others are refused."""
    starts = [each for each in timed if each.is_called(_METER_START)]
    ends = [each for each in timed if each.is_called(_METER_END) and each not in starts]
    if len(timed) == 2 and len(starts) == len(ends) == 1:
        return [*starts, *ends]
    units = {cells.TIME_UNITS.get(" ".join(each.words), "") for each in timed}
    if len({each.name for each in timed}) == 1 and timed[0].name:
        advice = "if these are tables side by side, put one below the other"
        advice += f"; if not, choose one by its number, as in --time {timed[0].number}"
    elif len(units) == len(timed) and units <= _PARTS_OF_A_TIME:
        advice = "if they are parts of one time, add them up in one column"
        advice += "; if each is the whole time, choose one with --time COLUMN"
    else:
        advice = "name the time that each unit ran with --time COLUMN"
        advice += ", or a start and an end with --time START --time END"
    raise sheet.refusal(f"{_labels(timed)} all look like times: {advice}")


def time_columns(sheet: Sheet, chosen: Sequence[str]) -> list[Column]:
    """Give the column of times, or the two columns of a start and an end."""
    if chosen:
        if len(chosen) > 2:
            raise InputError("--time takes one column of times, or twice a start and an end")
        columns = [sheet.named("--time", name) for name in chosen]
        sheet.leave_out(*filter(names.is_time, sheet.columns))
        return columns
    dated = [each for each in sheet.columns if each.holds_dates]
    timed = [each for each in sheet.columns if names.is_time(each) and each.holds_amounts]
    if dated:
        # Beside a date, 14:30 is a time of day.
        timed = [each for each in timed if cells.clock_hours(each.sample[0]) is None]
    if len(timed) > 1:
        return _among_several(sheet, timed)
    if timed:
        return timed
    if len(dated) > 1:
        return _start_and_end(sheet, dated)
    return [_only_numbers(sheet)]


def _only_numbers(sheet: Sheet) -> Column:
    """Where no name says so, the times are the only numbers that are nothing else."""
    amounts = [each for each in sheet.columns if each.holds_amounts]
    if len(sheet.columns) == 1 and not sheet.columns[0].holds_dates:
        return sheet.columns[0]
    possible = list(filter(_may_be_time, amounts)) or [
        each
        for each in amounts
        if names.says_failed(each) and not each.is_called(names.NUMBER) and len(amounts) == 1
    ]
    if len(possible) == 1 and not any(each.holds_dates for each in sheet.columns):
        if possible[0].name:
            sheet.warn(f"no column is named as a time, so {possible[0].label} is taken for it")
        return possible[0]
    found = ", ".join(each.name or str(each.number) for each in sheet.columns)
    raise sheet.refusal(
        f"no column is called time among {quoted(found, 100)}: name the times with --time COLUMN"
    )


def require_own_times(sheet: Sheet, column: Column) -> None:
    """Refuse times that run on from one failure to the next, which must not be added up."""
    if column.is_called(names.CUMULATIVE):
        raise sheet.refusal(
            f"{column.label} looks like one system's running total: give the times between its "
            f"failures, or if each row is a unit of its own, --time {column.option}"
        )


def _require_one_unit(sheet: Sheet, units: Sequence[str]) -> None:
    first = next(filter(None, units), "")
    for row, unit in enumerate(units):
        if unit and unit != first:
            raise sheet.fail(row, f"this time is in {unit}, and others in {first}: use one unit")


def check_unit_columns(sheet: Sheet) -> None:
    """A column that gives each time's unit is harmless only if it is always the same."""
    for column in sheet.undecided:
        units = [cell.casefold() in cells.TIME_UNITS for cell in column.sample]
        if units and sum(units) > len(units) / 3 and max(map(len, column.sample)) > 1:
            written = (cell.casefold() for cell in column.cells)
            _require_one_unit(sheet, [cells.TIME_UNITS.get(cell, cell) for cell in written])
            sheet.leave_out(column)


def _require_one_number_a_cell(sheet: Sheet, column: Column) -> None:
    """With one name above it, `215,1` could be a decimal comma, or a time and a status."""
    tails = [cell.partition(",")[2] for cell in column.cells]
    is_list = len(tails) == 1 and "," in tails[0]
    if len(sheet.columns) == 1 and (is_list or (len(tails) > 2 and {*tails} <= {"0", "1"})):
        raise sheet.fail(
            0,
            f"{quoted(column.cells[0])} could be one number or several: give each column a name "
            "and each time a row, or write decimal points",
        )


def _named_unit(column: Column) -> str:
    words = cells.words_of(f"{column.name} {column.unit}")
    return next((cells.TIME_UNITS[word] for word in words if word in cells.TIME_UNITS), "")


def _require_one_named_unit(sheet: Sheet, columns: Sequence[Column]) -> None:
    named = [_named_unit(column) for column in columns]
    if all(named) and len({*named}) > 1:
        raise sheet.refusal(f"the times are in {' and '.join(named)}: use one unit")


def read_amounts(sheet: Sheet, columns: Sequence[Column]) -> list[Times]:
    """Read columns of times together, since they share their unit and their decimal mark."""
    _require_one_named_unit(sheet, columns)
    texts, marks = [], []
    for column in columns:
        _require_one_number_a_cell(sheet, column)
        marked = [] if are_plain(column.cells) else [_marked(cell) for cell in column.cells]
        _require_one_unit(sheet, [each.unit for each in marked])
        texts.append([each.number for each in marked] or column.cells)
        marks.append(frozenset(row for row, each in enumerate(marked) if each.exceeded))
    return [
        Times(_checked(sheet, numbers), exceeded)
        for numbers, exceeded in zip(sheet.numbers(texts), marks, strict=True)
    ]


def _marked(cell: str) -> Marked:
    if cell in ("-", "–", "—"):
        return Marked("")
    if (hours := cells.clock_hours(cell.removesuffix("+"))) is not None:
        # With an exponent, no mark in it can be taken for one of thousands.
        return Marked(f"{round(hours * 1e12)}e-12", "hours and minutes", cell.endswith("+"))
    return cells.marked_number(cell) or Marked(cell)


def _checked(sheet: Sheet, numbers: Sequence[str]) -> list[float | None]:
    times = [float(text) if text else None for text in numbers]
    given = [time for time in times if time] or [0.0]
    for extreme in (min(given), max(given)):
        try:
            not_negative("a time", extreme)
        except InputError as error:
            raise sheet.fail(times.index(extreme), error) from None
    return times


def _days_between(sheet: Sheet, start: Column, end: Column, day_first: bool | None) -> Times:
    both = (pair for each in (start, end) for pair in zip(sheet.lines, each.cells, strict=True))
    order = dates.date_order(both, day_first)
    days: list[float | None] = []
    for row, (first, last) in enumerate(zip(start.cells, end.cells, strict=True)):
        try:
            if not last:
                raise InputError("the end is missing: for a survivor, give the day last seen")
            span = dates.read_date(last, order) - dates.read_date(first, order)
        except InputError as error:
            raise sheet.fail(row, error) from None
        if span < timedelta(0):
            raise sheet.fail(row, f"the end, {quoted(last)}, comes before the start")
        days.append(span / timedelta(days=1))
    sheet.use(start, "start")
    sheet.use(end, "end", ", ".join(filter(None, ["times are in days", order.description])))
    return Times(days)


def _missing_time(sheet: Sheet, row: int) -> InputError:
    label, *others = sheet.row(row).cells
    if not any(others) and len(label) > 2 and names.speaks_of_outcome(label):
        return sheet.fail(
            row,
            f"{quoted(label)} looks like the heading of a group: remove its row, and say failed "
            "or survived for each unit in a column called Status",
        )
    return sheet.fail(row, f"the time is missing: {_FOR_A_SURVIVOR}")


def _refuse_words_for_times(sheet: Sheet, column: Column) -> None:
    for cell in column.sample if column.has_words else ():
        if not cells.is_amount(cell) and names.speaks_of_outcome(cell):
            cause = f"{quoted(cell)} is not a number: {_FOR_A_SURVIVOR}"
            raise sheet.fail(column.cells.index(cell), cause)


def read_times(sheet: Sheet, columns: Sequence[Column], day_first: bool | None) -> Times:
    """Give each row's time, from one column or from the two of a start and an end."""
    if len(columns) == 2 and columns[0].holds_dates:
        return _days_between(sheet, columns[0], columns[1], day_first)
    _refuse_words_for_times(sheet, columns[-1])
    *starts, times = read_amounts(sheet, columns)
    for each in (*starts, times):
        if None in each.values:
            raise _missing_time(sheet, each.values.index(None))
    if not starts:
        meanings = ["+ or > marks a survivor"] if times.exceeded else []
        if cells.clock_hours(columns[0].cells[0]) is not None:
            meanings.append("read as hours:minutes")
        sheet.use(columns[0], "time", ", ".join(meanings))
        return times
    sheet.use(columns[0], "start")
    sheet.use(columns[1], "end")
    spans = [(b or 0) - (a or 0) for a, b in zip(starts[0].values, times.values, strict=True)]
    if min(spans) < 0:
        raise sheet.fail(spans.index(min(spans)), "the end comes before the start")
    return Times(list(spans), times.exceeded)
