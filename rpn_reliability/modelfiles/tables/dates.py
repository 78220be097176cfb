"""Dates as spreadsheets write them."""

import re
from collections.abc import Iterable
from datetime import datetime

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.modelfiles.tables.questions import Question, choice

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_CLOCK = (
    r"(?:[T ,]+(?P<hour>[0-9]{1,2}):(?P<minute>[0-9]{2})(?::(?P<second>[0-9]{2})(?:\.[0-9]+)?)?"
    r" ?(?P<half>[ap]m)?Z?)?"
)
_SHORT, _YEAR = "[0-9]{1,2}", "(?P<year>[0-9]{4}|[0-9]{2})"
_NAME = rf"(?P<name>{'|'.join(_MONTHS)})[a-z]{{0,6}}\.?"
_DAY = rf"(?P<day>{_SHORT})(?:st|nd|rd|th|\.)?"
_ORDERS = (
    rf"(?P<year>[0-9]{{4}})[-/.](?P<month>{_SHORT})[-/.](?P<day>{_SHORT})",
    rf"(?P<first>{_SHORT})[-/.](?P<next>{_SHORT})[-/.]{_YEAR}",
    rf"{_DAY}[-/ ]?{_NAME}[-/, ]*{_YEAR}",
    rf"{_NAME}[-/ ]{_DAY}[-/, ]+{_YEAR}",
)
_FORMS = [re.compile(order + _CLOCK, re.IGNORECASE) for order in _ORDERS]
_LONGEST = 40
_FIRST_SHORT_YEAR = 69


def _parts(cell: str) -> dict[str, str]:
    """The named groups of the first form that fits. Empty if the cell is no date."""
    if len(cell) <= _LONGEST:
        for form in _FORMS:
            if match := form.fullmatch(cell):
                return match.groupdict("")
    return {}


def is_date(cell: str) -> bool:
    return bool(_parts(cell))


def dates_in(text: str) -> list[str]:
    """The dates that stand anywhere in a title or a note."""
    found = []
    for order in _ORDERS:
        pattern = rf"(?<![\w./-]){order}(?![\w/-])"
        found += [match[0] for match in re.finditer(pattern, text[:500], re.IGNORECASE)]
    return found


def is_day_first(cells: Iterable[tuple[int, str]]) -> bool | None:
    """Whether the day comes before the month, judged from cells that come with their lines.

    It is None if the order does not matter, and raises a Question if no date settles it.
    """
    doubtful: tuple[int, str] | None = None
    for line, cell in cells:
        parts = _parts(cell)
        first, second = int(parts.get("first", 0)), int(parts.get("next", 0))
        if max(first, second) > len(_MONTHS):
            return first > second
        if first != second:
            doubtful = doubtful or (line, cell)
    if doubtful:
        line, cell = doubtful
        ways = [choice(f"the {part} comes first", f"--{part}-first") for part in ("day", "month")]
        raise Question(f"line {line}: in {quoted(cell)} day and month cannot be told apart", ways)
    return None


def read_date(cell: str, day_first: bool | None) -> datetime:
    """A year of two digits lies from 1969 to 2068."""
    if not (parts := _parts(cell)):
        raise InputError(f"{quoted(cell)} is not a date")
    if "first" in parts:
        order = ("day", "month") if day_first else ("month", "day")
        parts |= zip(order, (parts["first"], parts["next"]), strict=True)
    month = _MONTHS.index(parts["name"].lower()) + 1 if "name" in parts else int(parts["month"])
    year = int(parts["year"])
    if len(parts["year"]) == 2:
        year += 1900 if year >= _FIRST_SHORT_YEAR else 2000
    hour, minute, second = (int(parts[name] or 0) for name in ("hour", "minute", "second"))
    if parts["half"]:
        hour = hour % 12 + (12 if parts["half"].lower() == "pm" else 0)
    try:
        return datetime(year, month, int(parts["day"]), hour, minute, second)
    except ValueError:
        first = "day" if day_first else "month"
        how = f" with the {first} first" if "first" in parts else ""
        raise InputError(f"{quoted(cell)} is not a possible date{how}") from None
