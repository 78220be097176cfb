"""Leaves out the rows that are no data: totals, means, limits and targets."""

import math
import statistics
from collections import Counter
from collections.abc import Callable, Sequence
from decimal import Decimal
from itertools import accumulate, islice, takewhile

from rpn_reliability.errors import quoted
from rpn_reliability.modelfiles.tables import cells
from rpn_reliability.modelfiles.tables.cells import Typed, is_missing, shape, words_of
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.mutable_sheet import Sheet
from rpn_reliability.modelfiles.tables.roles import mentions, role_of

_WORKINGS: dict[str, Callable[[Sequence[float]], float]] = {
    "total": math.fsum,
    "mean": statistics.fmean,
    "range": lambda values: max(values) - min(values),
    "standard deviation": statistics.stdev,
}
_FEWEST_MATCHES = 3
_TELLING_DIGITS = 4
_LABEL_COLUMNS = 3
# Among more rows than this, a sum or an unusual label is looked for only at the foot.
_MOST_SEARCHED, _FOOT = 5_000, 12


def _series_shape(labels: Sequence[str]) -> str | None:
    """The shape that most labels have, if they are numbered or lettered like P1, P2, P3."""
    for form, count in Counter(map(shape, labels)).most_common(1):
        if count > max(1, len(labels) / 2) and (form == shape("A") or "0" in form):
            return form
    return None


def _labelled_rows(sheet: Sheet, column: Column, names_rows: bool) -> dict[int, str]:
    """The role of each row's label. A row with a status is data, whatever it is called."""
    labels = column.distinct if len(column.distinct) < _MOST_SEARCHED else column.cells[-_FOOT:]
    roles = {cell: role for cell in labels if (role := role_of(cell, "row").removeprefix("named_"))}
    found = {}
    for place, cell in enumerate(column.cells if roles else ()):
        if cell in roles:
            row = sheet.row(place)
            has_status = any(role_of(each, "status") in ("failed", "survived") for each in row)
            is_first = names_rows or not any(map(cells.is_value, row[: row.index(cell)]))
            is_code = roles[cell] == "short_summary" and column.tally[cell] > 1
            if roles[cell] == "total" or (is_first and not has_status and not is_code):
                found[place] = roles[cell]
    return found


def _references(sheet: Sheet, column: Column, roles: dict[int, str], names_rows: bool) -> set[int]:
    """Limits and targets, where the other labels show that they are not more of the same."""
    found = {place: role for place, role in roles.items() if role in ("limit", "reference")}
    others = [label for label in column.sample if not role_of(label, "row")] if found else []
    if len(others) < 2:
        return set()
    is_series = _series_shape(others) is not None
    shared = {word for label in others for word in words_of(label)}
    last = max(place for place in range(len(column.cells)) if place not in roles)

    def is_reference(place: int) -> bool:
        if found[place] == "limit":
            # Beside `Oven temp`, `Ambient temp` is one more thing that was measured.
            return is_series or (names_rows and shared.isdisjoint(words_of(column.cells[place])))
        numbers = list(filter(cells.is_amount, sheet.row(place)))
        return is_series and (place > last or len(numbers) > 1 == len({*numbers}))

    return set(filter(is_reference, found))


def _warn_of_exclusions(sheet: Sheet) -> None:
    """A column such as `Valid`, or a remark such as `DNP`, may say that a row does not count."""
    for column in sheet.columns:
        if column.is_constant or column.name.casefold() in sheet.given_names:
            continue
        advice = f"remove any such row, or give --ignore {quoted(sheet.option(column))}"
        texts = column.sample if column.has_words and column.holds_text else []
        is_flag = texts or (column.largest == 1 and column.role != "count")
        if is_flag and mentions(column.name, "inclusion"):
            sheet.warn(f"{column.label} may mark rows that do not count, but all do: {advice}")
        elif cell := next((each for each in texts if mentions(each, "exclusion")), ""):
            doubt = f"{quoted(cell)} may mark a row that does not count, but it does"
            sheet.warn(f"{doubt}: {advice}", column.cells.index(cell))


def drop_labelled_rows(sheet: Sheet, *naming_roles: str) -> None:
    """A label stands in one of the first columns, or in one with a role that names the rows."""
    roles: dict[int, str] = {}
    references: set[int] = set()
    for number, column in enumerate(sheet.all_columns):
        names_rows = column.role in naming_roles
        if column.has_words and (number < _LABEL_COLUMNS or names_rows):
            own = _labelled_rows(sheet, column, names_rows)
            roles |= own
            if naming_roles and (names_rows or not number):
                references |= _references(sheet, column, own, names_rows)
    summaries = {place for place, role in roles.items() if role in ("total", "summary")}
    last_rows = takewhile(roles.__contains__, reversed(range(len(sheet.lines))))
    foot = [place for place in last_rows if roles[place] not in ("limit", "reference")]
    # `Max` may be a person, but not beside `Min` or `Mean`.
    if len({sheet.row(place)[0] for place in foot}) > 1:
        summaries.update(foot)
    lines = {sheet.lines[place] for place in references}
    sheet.drop_rows(summaries, "it sums up other rows")
    places = [place for place, line in enumerate(sheet.lines if lines else ()) if line in lines]
    sheet.drop_rows(places, "it gives a limit, a target or a condition of the test")
    _warn_of_exclusions(sheet)


def _stands_out(sheet: Sheet, place: int, above: Sequence[int], column: Column) -> bool:
    """Whether a row has a gap, a formula or capitals, where none of the rows above it has."""

    def looks(row: int) -> list[bool]:
        is_formula = isinstance(cell := column.cells[row], Typed) and cell.is_formula
        texts = [each.cells[row] for each in sheet.all_columns if each.role != "note"]
        capitals = (t.isupper() and len(t) > 3 and not any(map(str.isdigit, t)) for t in texts)
        return [is_formula, *map(is_missing, texts), *capitals]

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


def drop_sums(sheet: Sheet, column: Column, ways: Sequence[Sequence[float]], fewest: int) -> bool:
    """Leave out totals whatever their label, and say whether there were any.

    `ways` value the rows, first as the column does. With two, as in a parts list, a sum may
    also stand above its rows.
    """
    down = range(len(sheet.lines))
    for order in (down, down[::-1])[: len(ways)] if sheet.options.rows != "all" else ():
        # The first sum is of all rows before it. That is quick to rule out in a long table.
        later = ways[0][:: order.step][fewest:]
        running = (islice(accumulate(way[:: order.step]), fewest - 1, None) for way in ways)
        if not any(any(map(math.isclose, later, sums)) for sums in running):
            continue
        # A row that equals a sum by chance must not hide the total of all.
        found = _sums(order, ways, max(len(order) - 1, fewest)) or _sums(order, ways, fewest)
        # One figure may equal a sum by chance. It hardly can if the list ends with a sum.
        ends_list = len(found.get(order[-1], ())) > _FEWEST_MATCHES
        # Nor can a rate of many digits.
        digits = Decimal(f"{ways[0][order[-1]]:.12g}").normalize().as_tuple().digits
        ends_list |= len(ways) > 1 and order[-1] in found and len(digits) >= _TELLING_DIGITS
        # In a log, where round times recur, a last row that repeats the others' cells is data.
        ends_list &= len(ways) > 1 or all(c.tally[c.cells[-1]] == 1 for c in sheet.all_columns)
        places = [n for n in found if ends_list or _stands_out(sheet, n, found[n], column)]
        if places:
            sheet.drop_rows(places, "it is the sum of the others (--rows all keeps it)")
            return True
    return False


def warn_of_odd_labels(sheet: Sheet, column: Column, taken_for: str) -> None:
    """Warn of each label in words among labels such as P1, P2, P3, and of any like `Nominal`."""
    labels, form = column.sample, _series_shape(column.sample)
    is_series = sum(shape(label) == form for label in labels) >= _FEWEST_MATCHES
    for label in labels:
        words = words_of(label)
        is_worded = any(len(word) > 2 for word in words) and not any(map(str.isdigit, words))
        if role_of(label, "row") == "limit" or (is_series and is_worded):
            doubt = f"{quoted(label)} is unlike the other labels, but is taken for {taken_for}"
            sheet.warn(f"{doubt}: if it is not one, remove its row", column.cells.index(label))


def working_of(results: Sequence[str], groups: Sequence[Sequence[str]]) -> str:
    """The name of the working that gives each result from its group of numbers, if one does."""
    filled = (list(filter(None, group)) for group in groups)
    pairs = [(r, group) for r, group in zip(results, filled, strict=True) if r and len(group) > 1]
    if sum(len(set(group)) > 1 for _, group in pairs) < min(_FEWEST_MATCHES, len(results)):
        return ""
    shown = max(-int(Decimal(result).as_tuple().exponent) for result, _ in pairs)
    given = max(-int(Decimal(cell).as_tuple().exponent) for _, group in pairs for cell in group)
    # Rounded to no more digits than the data, a mean is just what one more score would be.
    slack = 0.51 * 10.0 ** -min(shown, 12) if shown > given else 0.0
    for name, work in _WORKINGS.items():
        worked = ((work(list(map(float, group))), float(result)) for result, group in pairs)
        if all(math.isclose(*pair, abs_tol=slack) for pair in worked):
            return name
    return ""
