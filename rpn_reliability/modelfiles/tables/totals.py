"""Guesses which rows are no data: notes, totals, means, limits and targets.

A label alone drops no row. Its figures must add up, or the workbook must say so, or the row must
lack what the rows of data have.
"""

import math
import statistics
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from itertools import accumulate, islice, takewhile
from operator import mul
from typing import NamedTuple

from rpn_reliability.errors import quoted
from rpn_reliability.modelfiles.tables import cells
from rpn_reliability.modelfiles.tables.cells import Typed, is_missing, shape, words_of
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
_NAMES = ("identifier", "numbering")
_FEWEST_MATCHES = 3
_TELLING_DIGITS = 4
# Among more labels than this, an unusual one is looked for only at the foot.
_MOST_SEARCHED, _FOOT = 5_000, 12
# A total that was typed in, and that a later change has left behind.
_STALE = 0.15
# Past this a variance overflows.
_LARGEST_SQUARED = 1e150


def skipping(sheet: Sheet, plan: Plan, places: Sequence[int], why: str) -> Fork:
    """The guess that these rows are no data. `why` follows "as"."""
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
        is_entry = first.endswith(":") and not role_of(first, "row")
        if cells.is_value(first) or not (is_sentence or is_entry):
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


def _labels(sheet: Sheet, naming_roles: Sequence[str]) -> dict[int, _Label]:
    """By its row, each label that could be a total's. It stands at the left, or names the rows."""
    found: dict[int, _Label] = {}
    for number, column in enumerate(sheet.columns):
        names_rows = column.role in naming_roles
        if not column.has_words or not (number < _LABEL_COLUMNS or names_rows):
            continue
        texts = column.distinct if len(column.distinct) < _MOST_SEARCHED else column.cells[-_FOOT:]
        roles = {text: role for text in texts if (role := role_of(text, "row"))}
        for place, text in enumerate(column.cells if roles else ()):
            if text not in roles or place in found:
                continue
            row = sheet.row(place)
            # An appraiser called C is no censored unit.
            words = [each.cells[place] for each in sheet.columns if each.role != "rater"]
            has_status = any(role_of(cell, "status") in ("failed", "survived") for cell in words)
            is_first = names_rows or not any(map(cells.is_value, row[:number]))
            is_code = roles[text] == "short_summary" and column.tally[text] > 1
            is_total = roles[text] == "total" or (roles[text] == "named_total" and not has_status)
            if is_total or (is_first and not has_status and not is_code):
                found[place] = _Label(column, text, roles[text])
    # A label alone in its row may belong to a figure alone in the next.
    for place, label in list(found.items()):
        rows = [
            list(filter(None, sheet.row(n))) for n in (place, place + 1) if n < len(sheet.lines)
        ]
        if [len(row) for row in rows] == [1, 1] and cells.is_amount(rows[1][0]):
            found.setdefault(place + 1, label)
    return found


def _is_shown_as(value: float, worked: float) -> bool:
    """Whether a cell with this value is the worked figure, to the digits that it shows."""
    places = max(-int(Decimal(repr(value)).normalize().as_tuple().exponent), 0)
    return math.isclose(value, worked, rel_tol=1e-9, abs_tol=0.51 * 10.0**-places)


class _Labelled:
    """The labelled rows of a Sheet, beside its rows of data."""

    def __init__(self, sheet: Sheet, naming_roles: Sequence[str]) -> None:
        self.sheet, self.labels = sheet, _labels(sheet, naming_roles)
        rows = range(len(sheet.lines)) if self.labels else ()
        self.data = [place for place in rows if place not in self.labels]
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

    def _workings(self, place: int, column: Column) -> Iterator[float]:
        sheet, is_total = self.sheet, "total" in self.labels[place].role
        values = sheet.values(column)
        for run in self._runs(place):
            own = [value for row in run if (value := values[row]) is not None]
            if len(own) < 2 or max(map(abs, own)) > _LARGEST_SQUARED:
                continue
            yield math.fsum(own)
            if not is_total:
                yield from (work(own) for work in _SUMMARIES)
            for quantity in sheet.columns:
                if is_total and quantity is not column and quantity.role == "count":
                    counts = [sheet.values(quantity)[row] or 0 for row in run]
                    yield math.fsum(map(mul, counts, (values[row] or 0 for row in run)))

    def _figures(self, place: int) -> Iterator[tuple[Column, float]]:
        for column in self.sheet.columns:
            if column.holds_amounts and column.role not in _NAMES and not column.numbers_the_rows:
                value = self.sheet.values(column)[place]
                if value is not None:
                    yield column, value

    def adding_up(self, place: int) -> list[bool]:
        """For each figure of the row, whether it is worked from other rows."""
        return [
            any(_is_shown_as(value, worked) for worked in self._workings(place, column))
            for column, value in self._figures(place)
        ]

    def is_worked_out(self, place: int) -> bool:
        """There are many summaries, so that one figure may well equal one of them by chance."""
        adds_up = self.adding_up(place)
        return sum(adds_up) > (0 if self.labels[place].role == "total" else len(adds_up) / 2)

    def nearly_adds_up(self, place: int) -> bool:
        near = [
            any(math.isclose(value, each, rel_tol=_STALE) for each in self._workings(place, column))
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
            is_unlike = {word for each in others for word in words_of(each)}.isdisjoint(
                words_of(text)
            )
            return self.breaks_series(place) or (names_rows and is_unlike)
        numbers = list(filter(cells.is_amount, self.sheet.row(place)))
        is_one_figure = len(numbers) > 1 and len({*numbers}) == 1
        return self.breaks_series(place) and (self.is_at_foot(place) or is_one_figure)

    def is_no_data(self, place: int) -> bool | None:
        """None where the label speaks for it, but nothing else does."""
        role = self.labels[place].role
        if role in ("limit", "reference"):
            return self.is_reference(place)
        if role == "short_summary":
            # `Max` may be a person, but not beside `Min` or `Mean`.
            is_worked = self.is_worked_out(place) and all(self.adding_up(place))
            has_company = len(self.sheet.lines) - self.data[-1] > 2
            return self.is_at_foot(place) and (has_company or is_worked)
        if role == "named_total":
            adds_up = self.adding_up(place)
            lacks = self.has_gap(place) or self.breaks_series(place)
            if all(adds_up) or (lacks and (any(adds_up) or self.is_at_foot(place))):
                return True
            return None if lacks or self.nearly_adds_up(place) else False
        if self.has_gap(place) or self.breaks_series(place) or self.is_worked_out(place):
            return True
        return None


def labelled_totals(sheet: Sheet) -> list[int]:
    """The rows that are called a total or a mean, and that bear their name out."""
    rows = _Labelled(sheet, ())
    summaries = [
        place for place, label in rows.labels.items() if label.role in ("total", "summary")
    ]
    return [
        place
        for place in summaries
        if rows.data and (rows.has_gap(place) or rows.is_worked_out(place))
    ]


def skip_labelled(sheet: Sheet, plan: Plan, naming_roles: Sequence[str] = ()) -> Plan | Fork:
    """`naming_roles` are those of the columns that name the rows, in this kind of table."""
    totals = sheet.workbook.totals if sheet.workbook else frozenset()
    if places := [
        place for place, line in enumerate(sheet.lines if totals else ()) if line in totals
    ]:
        return skipping(sheet, plan, places, "the table's own row of totals")
    rows = _Labelled(sheet, naming_roles)
    verdicts = {place: rows.is_no_data(place) for place in rows.labels if rows.data}
    if places := [place for place, verdict in verdicts.items() if verdict]:
        are_limits = all(rows.labels[place].role in ("limit", "reference") for place in places)
        return skipping(sheet, plan, places, "a limit or a target" if are_limits else "a summary")
    if places := [place for place, verdict in verdicts.items() if verdict is None]:
        named, lines = rows_named(sheet, places), [sheet.lines[place] for place in places]
        ways = [
            Way(plan.skipping(lines), "it is a summary, and left out"),
            Way(plan, "it counts like any other row"),
        ]
        return Fork(f"{named} could be a summary, but the figures do not bear that out", ways)
    return plan


def _stands_out(sheet: Sheet, place: int, above: Sequence[int], column: Column) -> bool:
    """Whether a row has a gap, a formula, capitals or a blank line above, unlike those before."""

    def looks(row: int) -> list[bool]:
        cell = column.cells[row]
        is_formula = isinstance(cell, Typed) and cell.is_formula
        is_apart = row > 0 and sheet.lines[row] > sheet.lines[row - 1] + 1
        texts = [each.cells[row] for each in sheet.columns if each.role != "note"]
        capitals = (t.isupper() and len(t) > 3 and not any(map(str.isdigit, t)) for t in texts)
        return [is_formula, is_apart, *map(is_missing, texts), *capitals]

    usual = zip(*map(looks, above), strict=True)
    return any(own and not any(others) for own, others in zip(looks(place), usual, strict=True))


def _sums(order: range, ways: Sequence[Sequence[float]], fewest: int) -> dict[int, list[int]]:
    """Each row that sums the rows since the last sum, or all so far, with the last of those."""
    found: dict[int, list[int]] = {}
    data: list[int] = []
    since, totals = [0.0] * len(ways), [0.0] * len(ways)
    for place in order:
        value = ways[0][place]
        is_sum = any(math.isclose(value, each) for each in (*since, *totals))
        if is_sum and value and len(data) >= fewest:
            found[place], since = data[-_FOOT:], [0.0] * len(ways)
            continue
        data.append(place)
        for way, values in enumerate(ways):
            since[way] += values[place]
            totals[way] += values[place]
    return found


def significant_digits(value: float) -> int:
    return len(Decimal(f"{value:.12g}").normalize().as_tuple().digits)


def unlabelled_sums(
    sheet: Sheet, column: Column, ways: Sequence[Sequence[float]], fewest: int
) -> list[int]:
    """The rows that sum at least `fewest` others, whatever their label.

    `ways` value the rows, first as the column does. With two, as in a parts list, a sum may
    also stand above its rows.
    """
    down = range(len(sheet.lines))
    for order in (down, down[::-1])[: len(ways)]:
        # The first sum is of all rows before it. That is quick to rule out in a long table.
        later = ways[0][:: order.step][fewest:]
        running = (islice(accumulate(way[:: order.step]), fewest - 1, None) for way in ways)
        if not any(any(map(math.isclose, later, sums)) for sums in running):
            continue
        # A row that equals a sum by chance must not hide the total of all.
        found = _sums(order, ways, max(len(order) - 1, fewest)) or _sums(order, ways, fewest)
        # One figure may equal a sum by chance. It hardly can if the list ends with a sum.
        last = order[-1]
        ends_list = len(found.get(last, ())) > _FEWEST_MATCHES
        if len(ways) > 1:
            # Nor can a rate of many digits.
            ends_list |= last in found and significant_digits(ways[0][last]) >= _TELLING_DIGITS
        else:
            # In a log, where round times recur, a last row that repeats the others' cells is data.
            ends_list &= all(each.tally[each.cells[-1]] == 1 for each in sheet.columns)
        # The rows of one part's modes may add up too, as 50%, 30% and 20% do, but share its name.
        names = next((each for each in sheet.columns if each.holds_text), None)
        if names and len(ways) > 1 and last in found:
            ends_list &= (
                not names.cells[last] or names.cells[last] != names.cells[last - order.step]
            )
        places = [n for n in found if ends_list or _stands_out(sheet, n, found[n], column)]
        if places:
            return places
    return []
