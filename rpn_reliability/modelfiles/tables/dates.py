"""Dates as spreadsheets write them."""

import re
from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

from rpn_reliability.errors import InputError, quoted

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_CLOCK = (
    r"(?:[T ,]+(?P<hour>[0-9]{1,2}):(?P<minute>[0-9]{2})(?::(?P<second>[0-9]{2})(?:\.[0-9]+)?)?"
    r" ?(?P<half>[ap]m)?Z?)?"
)
_SHORT, _YEAR = "[0-9]{1,2}", "(?P<year>[0-9]{4}|[0-9]{2})"
_NAME = rf"(?P<name>{'|'.join(_MONTHS)})[a-z]{{0,6}}\.?"
_DAY = rf"(?P<day>{_SHORT})(?:st|nd|rd|th|\.)?"
_FORMS = [
    re.compile(form + _CLOCK, re.IGNORECASE)
    for form in (
        rf"(?P<year>[0-9]{{4}})[-/.](?P<month>{_SHORT})[-/.](?P<day>{_SHORT})",
        rf"(?P<first>{_SHORT})[-/.](?P<next>{_SHORT})[-/.]{_YEAR}",
        rf"{_DAY}[-/ ]?{_NAME}[-/, ]*{_YEAR}",
        rf"{_NAME}[-/ ]{_DAY}[-/, ]+{_YEAR}",
    )
]
_LONGEST = 40
_FIRST_SHORT_YEAR = 69


def _parts(cell: str) -> dict[str, str] | None:
    for form in _FORMS if len(cell) <= _LONGEST else ():
        if match := form.fullmatch(cell):
            return match.groupdict("")
    return None


def is_date(cell: str) -> bool:
    """Tell whether the cell is written as a date, with or without a time of day."""
    return _parts(cell) is not None


class DateOrder(NamedTuple):
    day_first: bool | None
    """None where no date begins with its day or its month as a number."""

    @property
    def description(self) -> str:
        if self.day_first is None:
            return ""
        return "day first" if self.day_first else "month first"


def date_order(cells: Iterable[tuple[int, str]], day_first: bool | None) -> DateOrder:
    """Take cells with their lines, and settle whether 01/02/2024 has its day first."""
    doubtful: tuple[int, str] | None = None
    for line, cell in cells:
        parts = _parts(cell) or {}
        if "first" not in parts:
            continue
        first, second = int(parts["first"]), int(parts["next"])
        if day_first is not None:
            return DateOrder(day_first)
        if max(first, second) > len(_MONTHS):
            return DateOrder(first > second)
        if first != second:
            doubtful = doubtful or (line, cell)
    if doubtful:
        raise InputError(
            f"line {doubtful[0]}: in {quoted(doubtful[1])} day and month cannot be told apart: "
            "give --day-first or --month-first"
        )
    return DateOrder(None)


def read_date(cell: str, order: DateOrder) -> datetime:
    """Give the moment that a cell names. A year of two digits lies from 1969 to 2068."""
    parts = _parts(cell)
    if parts is None:
        raise InputError(f"{quoted(cell)} is not a date" if cell else "a date is missing")
    if "first" in parts:
        day, month = int(parts["first"]), int(parts["next"])
        if not order.day_first:
            day, month = month, day
    else:
        day = int(parts["day"])
        month = _MONTHS.index(parts["name"].lower()) + 1 if "name" in parts else int(parts["month"])
    year = int(parts["year"])
    if len(parts["year"]) == 2:
        year += 1900 if year >= _FIRST_SHORT_YEAR else 2000
    hour, minute, second = (int(parts[name] or 0) for name in ("hour", "minute", "second"))
    if parts["half"]:
        hour = hour % 12 + (12 if parts["half"].lower() == "pm" else 0)
    try:
        return datetime(year, month, day, hour, minute, second)
    except ValueError:
        how = f" with the {order.description}" if "first" in parts and order.description else ""
        raise InputError(f"{quoted(cell)} is not a possible date{how}") from None
