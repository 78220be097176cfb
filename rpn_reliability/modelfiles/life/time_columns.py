"""Finds the columns that hold the times: one, a start and an end, or two lists."""

from collections.abc import Sequence
from dataclasses import replace

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.modelfiles.life import names
from rpn_reliability.modelfiles.life.counts import LARGEST_LIKELY_COUNT
from rpn_reliability.modelfiles.life.times import read_amounts
from rpn_reliability.modelfiles.tables import cells
from rpn_reliability.modelfiles.tables.cells import vocabulary
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.sheet import Sheet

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
    """End each failed unit's time at its failure, and give what `find_times` would."""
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


def find_times(sheet: Sheet, chosen: Sequence[str]) -> list[Column]:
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
