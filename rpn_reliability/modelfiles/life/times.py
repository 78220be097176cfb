"""Reads times: as numbers, as hours and minutes, or from dates."""

from collections.abc import Sequence
from datetime import timedelta
from typing import NamedTuple

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.modelfiles.life import names
from rpn_reliability.modelfiles.tables import cells, dates
from rpn_reliability.modelfiles.tables.cells import Marked
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.numerals import are_plain
from rpn_reliability.modelfiles.tables.sheet import Sheet
from rpn_reliability.models.input_checks import not_negative

_FOR_A_SURVIVOR = "for a survivor, write the time that it ran, as in 1000+"


class Times(NamedTuple):
    values: list[float | None]
    """None for a blank cell."""
    exceeded: frozenset[int] = frozenset()
    """The rows whose time is marked as outlived, as in 500+."""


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
    if len(sheet.columns) > 1:
        return
    tails = [cell.partition(",")[2] for cell in column.cells]
    is_list = len(tails) == 1 and "," in tails[0]
    if is_list or (len(tails) > 2 and {*tails} <= {"0", "1"}):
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
