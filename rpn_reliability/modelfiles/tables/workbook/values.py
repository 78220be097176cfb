"""Turns a workbook's values into cells, in the same way for every kind of workbook."""

import math
from datetime import datetime

from openpyxl.utils.datetime import WINDOWS_EPOCH, from_excel

from rpn_reliability.modelfiles.tables.cells import Kind, Typed
from rpn_reliability.modelfiles.tables.workbook.number_formats import Notation, Shown
from rpn_reliability.wording import given

_PLAIN = Notation()
_MILLISECONDS_AN_HOUR = 3_600_000
# A larger number of days, shown as a time of day, is a moment since 1954 with its date left off.
_LONGEST_CLOCK = 20_000


def text_cell(text: str) -> str:
    return " ".join(text.split())


def _typed(text: str, kind: Kind) -> Typed:
    cell = Typed(text)
    cell.kind = kind
    return cell


def error_cell(text: str) -> Typed:
    return _typed(text_cell(text) or "#VALUE!", Kind.ERROR)


def unsaved_cell(formula: str) -> Typed:
    cell = _typed(text_cell(formula), Kind.UNSAVED)
    cell.is_formula = True
    return cell


def date_cell(moment: datetime) -> Typed:
    moment = moment.replace(tzinfo=None)
    cell = _typed(str(moment).removesuffix(" 00:00:00"), Kind.DATE)
    cell.moment = moment
    return cell


def number_cell(number: float, notation: Notation, epoch: datetime = WINDOWS_EPOCH) -> Typed:
    """Dates and times are numbers too: days since the epoch."""
    if not math.isfinite(number):
        return error_cell("#NUM!")
    if notation == _PLAIN:
        return _figure(number)
    is_figure = notation.shown in (Shown.NUMBER, Shown.PERCENTAGE)
    try:
        cell = _figure(number) if is_figure else _time(number, notation.shown, epoch)
    except (OverflowError, ValueError):
        return error_cell("#VALUE!")
    cell.exceeded, cell.before = notation.exceeded, notation.before
    cell.is_percentage = notation.shown is Shown.PERCENTAGE
    return cell


def _figure(number: float) -> Typed:
    # Excel shows fifteen digits, and so does `given`. The rest is the noise of binary fractions.
    return Typed(number if isinstance(number, int) else given(number))


def _time(days: float, shown: Shown, epoch: datetime) -> Typed:
    milliseconds = round(days * 24 * _MILLISECONDS_AN_HOUR)
    hours = milliseconds / _MILLISECONDS_AN_HOUR
    is_short_clock = shown is Shown.CLOCK and days < _LONGEST_CLOCK
    if shown is Shown.ELAPSED or is_short_clock or 0 <= hours < 24:
        return _typed(repr(hours), Kind.DURATION)
    moment = from_excel(days, epoch)
    return date_cell(moment) if isinstance(moment, datetime) else error_cell("#VALUE!")
