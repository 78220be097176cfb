"""Guesses which rows are no data: notes, totals, means, limits and targets.

A label alone drops no row. Its figures must add up, or the workbook must say so, or the row must
lack what the rows of data have.
"""

import math
import statistics
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from enum import Enum
from itertools import takewhile
from typing import NamedTuple

from rpn_reliability.errors import quoted
from rpn_reliability.modelfiles.tables import cells
from rpn_reliability.modelfiles.tables.cells import is_missing, shape, words_of
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.guessing import Fork, Way
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.roles import role_of
from rpn_reliability.modelfiles.tables.sheet import Sheet
from rpn_reliability.wording import some_of

_SUMMARIES: tuple[Callable[[Sequence[float]], float], ...] = (
    statistics.fmean,
    statistics.median,
    statistics.stdev,
    statistics.pstdev,
    statistics.variance,
    lambda values: max(values) - min(values),
    min,
    max,
    len,
)
_LABEL_COLUMNS = 3
_NAMING_ROLES = ("identifier", "numbering")

# Among more labels than this, an unusual one is looked for only at the foot.
_MOST_SEARCHED, _FOOT = 5_000, 12
# A total that was typed in may be out of date, and so off by this share.
_STALE_TOLERANCE = 0.15
# Past this a variance overflows.
_LARGEST_SQUARED = 1e150


def skipping(sheet: Sheet, plan: Plan, places: Sequence[int], why: str) -> Fork:
    """The guess that these rows are no data. `why` ends the sentence "it is left out as ..."."""
    lines = [sheet.lines[place] for place in sorted(places)]
    verb = "is" if len(lines) == 1 else "are"
    return Fork(
        f"{rows_named(sheet, places)} {verb} left out as {why}", [Way(plan.skipping(lines))]
    )


def rows_named(sheet: Sheet, places: Sequence[int]) -> str:
    """Such as "line 7 ('Total')"."""
    names = []
    for place in sorted(places):
        filled = list(filter(None, sheet.row(place))) or [""]
        labels = [cell for cell in filled[:_LABEL_COLUMNS] if role_of(cell, "row")]
        names.append(f"{sheet.lines[place]} ({quoted((labels or filled)[0], 30)})")
    return f"{'line' if len(names) == 1 else 'lines'} {some_of(names, 3)}"


def skip_notes(sheet: Sheet, plan: Plan) -> Plan | Fork:
    """A sentence alone in the last rows is no data, and nor is a row such as `Checked by:, Ann`."""
    places = []
    for place in range(len(sheet.lines) - 1, 0, -1):
        first, *others = sheet.row(place)
        is_sentence = len(first.split()) > 2 and not any(others)
        is_caption = first.endswith(":") and not role_of(first, "row")
        if cells.is_value(first) or not (is_sentence or is_caption):
            break
        places.append(place)
    return skipping(sheet, plan, places, "a note") if places else plan


class _Label(NamedTuple):
    column: Column
    text: str
    role: str
    """From the section [row] of `roles.toml`."""


def series_shape(labels: Sequence[str]) -> str | None:
    """The shape that most labels have, if they are numbered or lettered like P1, P2, P3."""
    for form, count in Counter(map(shape, labels)).most_common(1):
        if count > max(1, len(labels) / 2) and (form == shape("A") or "0" in form):
            return form
    return None


def _has_status(sheet: Sheet, place: int) -> bool:
    # An appraiser called C is no censored unit.
    words = [each.cells[place] for each in sheet.columns if each.role != "rater"]
    return any(role_of(word, "status") in ("failed", "survived") for word in words)


def _may_label_its_row(sheet: Sheet, place: int, label: _Label, names_rows: bool) -> bool:
    """Whether a cell such as `Total` or `Max` speaks of its row, and is not one of its data."""
    if label.role == "total":
        return True
    if _has_status(sheet, place):
        return False
    if label.role == "named_total":
        return True
    if label.role == "short_summary" and label.column.tally[label.text] > 1:
        return False
    cells_before = sheet.row(place)[: sheet.columns.index(label.column)]
    return names_rows or not any(map(cells.is_value, cells_before))


def _labels(sheet: Sheet, naming_roles: Sequence[str]) -> dict[int, _Label]:
    """By its row, each label that could be a total's. It stands at the left, or names the rows."""
    found: dict[int, _Label] = {}
    for number, column in enumerate(sheet.columns):
        names_rows = column.role in naming_roles
        if not column.has_words or not (number < _LABEL_COLUMNS or names_rows):
            continue
        texts = column.distinct if len(column.distinct) < _MOST_SEARCHED else column.cells[-_FOOT:]
        roles = {text: role for text in texts if (role := role_of(text, "row"))}
        if not roles:
            continue
        for place, text in enumerate(column.cells):
            if text in roles and place not in found:
                label = _Label(column, text, roles[text])
                if _may_label_its_row(sheet, place, label, names_rows):
                    found[place] = label
    # A label alone in its row may belong to a figure alone in the next.
    for place, label in list(found.items()):
        if place + 1 == len(sheet.lines):
            continue
        own = list(filter(None, sheet.row(place)))
        below = list(filter(None, sheet.row(place + 1)))
        if len(own) == 1 and len(below) == 1 and cells.is_amount(below[0]):
            found.setdefault(place + 1, label)
    return found


def _is_shown_as(value: float, worked: float) -> bool:
    """Whether a cell with this value is the worked figure, to the digits that it shows."""
    places = max(-int(Decimal(repr(value)).normalize().as_tuple().exponent), 0)
    return math.isclose(value, worked, rel_tol=1e-9, abs_tol=0.51 * 10.0**-places)


class _Verdict(Enum):
    DATA = "the row is data, in spite of its label"
    NO_DATA = "the row is what its label says"
    IN_DOUBT = "only the label says that the row is no data"


class _Labelled:
    """The labelled rows of a Sheet, beside its rows of data."""

    def __init__(self, sheet: Sheet, naming_roles: Sequence[str]) -> None:
        self.sheet = sheet
        self.labels = _labels(sheet, naming_roles)
        self.data: list[int] = []
        """The rows without a label. They are listed only if some row has one, to save time."""
        if self.labels:
            self.data = [place for place in range(len(sheet.lines)) if place not in self.labels]
        self._naming_roles = naming_roles

    def _runs(self, place: int) -> Iterator[list[int]]:
        """The rows that one could sum up: those just above it, just below it, and all."""

        def is_data(row: int) -> bool:
            return row not in self.labels

        above = place - 1
        while above >= 0 and not is_data(above):
            above -= 1
        yield list(takewhile(is_data, range(above, -1, -1)))
        yield list(takewhile(is_data, range(place + 1, len(self.sheet.lines))))
        if place < _FOOT or place >= len(self.sheet.lines) - _FOOT:
            yield self.data

    def _summaries_of(self, place: int, column: Column) -> Iterator[float]:
        """The figures that this row could show in the column, if it sums up other rows."""
        is_total = self.labels[place].role in ("total", "named_total")
        values = self.sheet.values(column)
        for run in self._runs(place):
            numbers = [value for row in run if (value := values[row]) is not None]
            if len(numbers) < 2 or max(map(abs, numbers)) > _LARGEST_SQUARED:
                continue
            yield math.fsum(numbers)
            if not is_total:
                yield from (statistic(numbers) for statistic in _SUMMARIES)
                continue
            for quantity in self.sheet.columns:
                if quantity.role == "count" and quantity is not column:
                    counts = self.sheet.values(quantity)
                    yield math.fsum((counts[row] or 0) * (values[row] or 0) for row in run)

    def _figures(self, place: int) -> Iterator[tuple[Column, float]]:
        for column in self.sheet.columns:
            if (
                column.holds_amounts
                and column.role not in _NAMING_ROLES
                and not column.numbers_the_rows
            ):
                value = self.sheet.values(column)[place]
                if value is not None:
                    yield column, value

    def figures_that_add_up(self, place: int) -> list[bool]:
        """For each figure of the row, whether it is worked from other rows."""
        return [
            any(_is_shown_as(value, worked) for worked in self._summaries_of(place, column))
            for column, value in self._figures(place)
        ]

    def is_worked_out(self, place: int) -> bool:
        adds_up = self.figures_that_add_up(place)
        if self.labels[place].role == "total":
            return any(adds_up)
        # There are many statistics, so that one figure may well equal one of them by chance.
        return sum(adds_up) > len(adds_up) / 2

    def nearly_adds_up(self, place: int) -> bool:
        near = [
            any(
                math.isclose(value, each, rel_tol=_STALE_TOLERANCE)
                for each in self._summaries_of(place, column)
            )
            for column, value in self._figures(place)
        ]
        return place == len(self.sheet.lines) - 1 and bool(near) and all(near)

    def has_gap(self, place: int) -> bool:
        """Whether it has no figure, or lacks a cell that every row of data has."""
        saved = (
            cell for cell in self.sheet.row(place) if cells.kind_of(cell) is not cells.Kind.UNSAVED
        )
        if not any(map(cells.is_value, saved)):
            return True
        for column in self.sheet.columns:
            if column.role != "note" and is_missing(column.cells[place]):
                gaps = (is_missing(column.cells[row]) for row in self.data[:_MOST_SEARCHED])
                if not any(gaps):
                    return True
        return False

    def _other_labels(self, place: int) -> list[str]:
        return [text for text in self.labels[place].column.sample if not role_of(text, "row")]

    def breaks_series(self, place: int) -> bool:
        """Whether it lacks a name like P1, P2, P3, which the rows of data have."""
        label = self.labels[place]
        is_own = label.column.cells[place] == label.text
        return is_own and series_shape(self._other_labels(place)) not in (None, shape(label.text))

    def is_at_foot(self, place: int) -> bool:
        return bool(self.data) and place > self.data[-1]

    def is_reference(self, place: int) -> bool:
        """Whether a limit or a target is not just one more of the things that the rows name."""
        column, text, role = self.labels[place]
        others = self._other_labels(place)
        names_rows = column.role in self._naming_roles
        is_label = names_rows or column is self.sheet.columns[0]
        if not (self._naming_roles and is_label) or len(others) < 2:
            return False
        if role == "limit":
            # Beside `Oven temp`, `Ambient temp` is one more thing that was measured.
            other_words = {word for each in others for word in words_of(each)}
            is_unlike = other_words.isdisjoint(words_of(text))
            return self.breaks_series(place) or (names_rows and is_unlike)
        numbers = list(filter(cells.is_amount, self.sheet.row(place)))
        is_one_figure = len(numbers) > 1 and len({*numbers}) == 1
        return self.breaks_series(place) and (self.is_at_foot(place) or is_one_figure)

    def _is_short_summary(self, place: int) -> bool:
        """`Max` may be a person, but not at the foot beside `Min` or `Mean`."""
        is_worked_out = self.is_worked_out(place) and all(self.figures_that_add_up(place))
        labelled_at_foot = len(self.sheet.lines) - 1 - self.data[-1]
        return self.is_at_foot(place) and (labelled_at_foot > 1 or is_worked_out)

    def _verdict_on_named_total(self, place: int) -> _Verdict:
        """`Total pressure probe` may be a part."""
        adds_up = self.figures_that_add_up(place)
        is_unlike_data = self.has_gap(place) or self.breaks_series(place)
        if all(adds_up):
            return _Verdict.NO_DATA
        if is_unlike_data and (any(adds_up) or self.is_at_foot(place)):
            return _Verdict.NO_DATA
        if is_unlike_data or self.nearly_adds_up(place):
            return _Verdict.IN_DOUBT
        return _Verdict.DATA

    def verdict(self, place: int) -> _Verdict:
        role = self.labels[place].role
        if role in ("limit", "reference"):
            return _Verdict.NO_DATA if self.is_reference(place) else _Verdict.DATA
        if role == "short_summary":
            return _Verdict.NO_DATA if self._is_short_summary(place) else _Verdict.DATA
        if role == "named_total":
            return self._verdict_on_named_total(place)
        if self.has_gap(place) or self.breaks_series(place) or self.is_worked_out(place):
            return _Verdict.NO_DATA
        return _Verdict.IN_DOUBT


def labelled_totals(sheet: Sheet) -> list[int]:
    """The rows that are called a total or a mean, and whose cells confirm it."""
    rows = _Labelled(sheet, ())
    if not rows.data:
        return []
    named = [place for place, label in rows.labels.items() if label.role in ("total", "summary")]
    return [place for place in named if rows.has_gap(place) or rows.is_worked_out(place)]


def skip_labelled(sheet: Sheet, plan: Plan, naming_roles: Sequence[str] = ()) -> Plan | Fork:
    """`naming_roles` are those of the columns that name the rows, in this kind of table."""
    if sheet.workbook and sheet.workbook.totals:
        places = [place for place, line in enumerate(sheet.lines) if line in sheet.workbook.totals]
        if places:
            return skipping(sheet, plan, places, "the table's own row of totals")
    rows = _Labelled(sheet, naming_roles)
    if not rows.data:
        return plan
    verdicts = {place: rows.verdict(place) for place in rows.labels}
    if places := [place for place, verdict in verdicts.items() if verdict is _Verdict.NO_DATA]:
        are_limits = all(rows.labels[place].role in ("limit", "reference") for place in places)
        return skipping(sheet, plan, places, "a limit or a target" if are_limits else "a summary")
    if places := [place for place, verdict in verdicts.items() if verdict is _Verdict.IN_DOUBT]:
        named = rows_named(sheet, places)
        lines = [sheet.lines[place] for place in places]
        ways = [
            Way(plan.skipping(lines), "it is a summary, and left out"),
            Way(plan, "it counts like any other row"),
        ]
        return Fork(f"{named} could be a summary, but the figures do not bear that out", ways)
    return plan
