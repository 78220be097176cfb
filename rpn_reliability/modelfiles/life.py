"""Times for `life`: a time column, and perhaps a status and a count."""

from typing import NamedTuple

from rpn_reliability.errors import InputError, quoted, unknown
from rpn_reliability.modelfiles.tables.sheet import Columns, Sheet
from rpn_reliability.models.input_checks import not_negative, whole

MOST_UNITS = 5_000_000
_COLUMNS: Columns = {
    "time": (
        *("times", "t", "hours", "cycles", "miles", "km", "days", "life", "age", "duration"),
        *("operating_time", "time_to_failure", "failure_time", "ttf"),
    ),
    "status": ("state", "event", "outcome", "result", "failed", "failure"),
    "censored": ("suspended", "survived"),
    "count": ("quantity", "qty", "units"),
}
_FAILED = ("failed", "failure", "fail", "f")
_SURVIVED = (
    "survived",
    "survivor",
    "censored",
    "suspended",
    "suspension",
    "running",
    "ok",
    "s",
    "c",
)
_YES, _NO = ("1", "yes", "y", "true"), ("0", "no", "n", "false")


class Times(NamedTuple):
    failures: list[float]
    survivors: list[float]
    warnings: tuple[str, ...]


def _has_failed(cell: str, yes_means_failed: bool) -> bool:
    word = cell.casefold()
    if word in _YES or word in _NO:
        return (word in _YES) == yes_means_failed
    if word not in _FAILED and word not in _SURVIVED:
        raise unknown("status", cell, ("failed", "survived"))
    return word in _FAILED


def read_times(text: str) -> Times:
    sheet = Sheet(text, _COLUMNS)
    places = sheet.fields()
    if "time" not in places:
        if len(sheet.columns) > 1:
            found = f" among {quoted(', '.join(sheet.header))}" if sheet.header else ""
            raise InputError(f"line {sheet.header_line or 1}: no column is called time{found}")
        places = {"time": 0}
    times = Times([], [], sheet.drop_summary() + sheet.unused(places))
    status = places.get("status", places.get("censored"))
    numbers = sheet.numbers([places[field] for field in ("time", "count") if field in places])
    for row, cell in enumerate(numbers[0]):
        try:
            if not cell:
                raise InputError("the time is missing")
            time = not_negative("a time", float(cell))
            count = whole("a count", float(numbers[1][row] or 1)) if "count" in places else 1
            failed = status is None or _has_failed(sheet.columns[status][row], "status" in places)
            if len(times.failures) + len(times.survivors) + count > MOST_UNITS:
                raise InputError(f"there are more than the limit of {MOST_UNITS:,} units")
        except InputError as error:
            raise sheet.fail(row, error) from None
        (times.failures if failed else times.survivors).extend([time] * count)
    return times
