"""Rows whose label shows that they are no data: limits, targets and conditions of the test."""

import re
from collections import Counter
from collections.abc import Callable, Sequence

from rpn_reliability.errors import quoted
from rpn_reliability.modelfiles.tables.cells import (
    is_amount,
    is_missing,
    shape,
    vocabulary,
    without_asides,
    words_of,
)
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.sheet import Sheet

_SURE = vocabulary(
    "usl lsl ucl lcl utl ltl tolerance tolerances tol spec specs specification limit limits "
    "nominal temp temperature humidity requirement toleranz sollwert nennmaß"
)
_DOUBTFUL = vocabulary("target reference ref master goal required design ambient resolution")
"""These could also be the name of a part."""
_FILLERS = vocabulary(
    "upper lower max min high low plus minus control room relative value size dimension life "
    "mtbf hours c f"
)
_ANY = re.compile("|".join(sorted(_SURE | _DOUBTFUL)), re.IGNORECASE)
_SHORTEST_SERIES = 3


def _reference_words(label: str) -> set[str]:
    """The telling words of a label such as `Upper spec limit`, or none for any other label."""
    words = set(words_of(without_asides(label))) - _FILLERS
    return words if words <= _SURE | _DOUBTFUL else set()


def _series_shape(labels: Sequence[str]) -> str | None:
    """The shape that most labels have, if they are numbered or lettered like P1, P2, P3."""
    for form, count in Counter(map(shape, labels)).most_common(1):
        if count > max(1, len(labels) / 2) and (form == shape("A") or "0" in form):
            return form
    return None


def _stands_alone(sheet: Sheet, column: Column, place: int) -> bool:
    """A label that repeats, or has a status beside it, names a setting: `Nominal` voltage, say."""
    texts = [cell for cell in sheet.row(place).cells if not (is_missing(cell) or is_amount(cell))]
    return len(texts) == 1 and column.tally[texts[0]] == 1


def _reference_rows(sheet: Sheet, column: Column, names_rows: bool) -> list[int]:
    hinted = filter(_ANY.search, column.distinct)
    found = {label: words for label in hinted if (words := _reference_words(label))}
    others = [label for label in column.sample if label not in found]
    if not found or len(others) < 2:
        return []
    is_series = _series_shape(others) is not None
    shared = {word for label in others for word in words_of(label)}
    last_other = max(place for place, cell in enumerate(column.cells) if cell not in found)
    places = []
    for place, cell in enumerate(column.cells):
        if cell not in found or not (names_rows or _stands_alone(sheet, column, place)):
            continue
        if found[cell] & _SURE:
            # Beside `Oven temp`, `Ambient temp` is one more thing that was measured.
            is_reference = is_series or (names_rows and found[cell].isdisjoint(shared))
        else:
            numbers = list(filter(is_amount, sheet.row(place).cells))
            is_constant = len(numbers) > 1 and len(set(numbers)) == 1
            is_reference = is_series and (place > last_other or is_constant)
        if is_reference:
            places.append(place)
    return places


def drop_reference_rows(sheet: Sheet, names_rows: Callable[[Column], bool]) -> None:
    """Take out the rows that are labelled as a limit, a target or a condition of the test.

    A label stands in the first column, or in one for which `names_rows` holds.
    """
    places: set[int] = set()
    for column in sheet.columns:
        if (column is sheet.columns[0] or names_rows(column)) and column.has_words:
            places.update(_reference_rows(sheet, column, names_rows(column)))
    sheet.drop_rows(sorted(places), "it gives a limit, a target or a condition of the test")


def warn_of_odd_labels(sheet: Sheet, column: Column, taken_for: str) -> None:
    """Warn of each label in words among labels such as P1, P2, P3, and of any like `Nominal`."""
    labels = column.sample
    form = _series_shape(labels)
    is_series = sum(shape(label) == form for label in labels) >= _SHORTEST_SERIES
    for label in labels:
        words = words_of(label)
        is_worded = any(len(word) > 2 for word in words) and not any(map(str.isdigit, words))
        if _reference_words(label) & _SURE or (is_series and is_worded):
            sheet.warn(
                f"line {sheet.lines[column.cells.index(label)]}: {quoted(label)} is unlike the "
                f"other labels, but is taken for {taken_for}: if it is not one, remove its row"
            )
