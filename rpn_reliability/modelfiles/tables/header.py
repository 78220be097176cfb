"""Finds a table's delimiter and its header, below any title.

A header holds names and no values, and stands above rows that do hold values. So a row of data is
never one, whatever its first cell says.
"""

import re
from collections.abc import Callable, Container, Sequence
from contextlib import suppress
from itertools import groupby, islice, pairwise, zip_longest
from typing import NamedTuple

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.modelfiles.tables import delimited
from rpn_reliability.modelfiles.tables.cells import (
    Row,
    is_missing,
    is_moment,
    is_unit,
    is_value,
    shape,
)
from rpn_reliability.modelfiles.tables.numerals import are_plain, is_number
from rpn_reliability.modelfiles.tables.questions import Question, choice
from rpn_reliability.wording import thousands

IsKnown = Callable[[str], bool]
"""Tells whether a cell is the name of a column that the reader looks for."""

_LARGEST_RATING = 10
ROWS_SEARCHED = 60
_CHARACTERS_SEARCHED = 200_000
_ROWS_SEARCHED_FOR_ADVICE = 2_000
_GROUPED = re.compile("[1-9][0-9]{0,2}(,[0-9]{3})*")


class Start(NamedTuple):
    """How a table begins: its title, its header and its first rows of data."""

    delimiter: str
    above: list[Row]
    """The title, and whatever else comes before the header."""
    header: Row | None
    units: Row | None
    data: list[Row]
    """The first rows below all that."""
    spans: Row | None = None
    """The row just above the header, whose names may each span several columns."""


def _has_value(row: Row) -> bool:
    return any(map(is_value, row.cells))


def _is_remark(row: Row) -> bool:
    """A row such as `Date:, 2024-05-02` belongs to the title."""
    return delimited.is_remark(row.cells) or (row.cells[0].endswith(":") and _has_value(row))


def _filled_places(row: Row) -> set[int]:
    return {place for place, cell in enumerate(row.cells) if cell}


def _may_be_data(numbers: Sequence[int], below: Sequence[Sequence[str]]) -> bool:
    """Whether some whole numbers are like the values in the rows below them."""
    texts = [cell.replace(",", ".") for cells in below for cell in cells[1:] if cell]
    values = [float(text) for text in texts if are_plain([text])]
    if not values:
        return False
    margin = max(values) - min(values)
    if all(value.is_integer() for value in values):
        margin = max(margin, _LARGEST_RATING / 2)
    return min(values) - margin <= min(numbers) and max(numbers) <= max(values) + margin


def _numbers_its_columns(row: Row, data: Sequence[Row], is_known: IsKnown) -> bool:
    """Whether a row with numbers is a header all the same, such as `part, 1, 2, 3, mean`."""
    indent = min(min(_filled_places(each)) for each in data)
    cells = row.cells[indent:]
    below = [each.cells[indent:] for each in data if each.line > row.line]
    values = list(filter(is_value, cells))
    are_whole = all(re.fullmatch("[0-9]{1,9}", value) for value in values)
    if is_value(cells[0]) or not below or len(values) < 2 or not are_whole:
        return False
    corner = cells[0]
    numbers = list(map(int, values))
    # The numbers may start again, as in 1, 2, 3, 1, 2, 3 for two operators.
    first = numbers[0]
    rises = all(b > a or (b == first and a > first) for a, b in pairwise(numbers))
    counts = rises and all(b in (first, a + 1) for a, b in pairwise(numbers))
    if not corner:
        return rises
    if is_known(corner):
        counts_from_one = counts and first == 1
        return counts_from_one or (rises and not _may_be_data(numbers, below))
    if not counts or shape(corner) == shape(below[0][0]):
        return False
    if is_value(below[0][0]) or not _may_be_data(numbers, below):
        return True
    if first != 1:
        return False
    doubt = f"line {row.line}: {quoted(', '.join(cells))} could be a header or a row of data"
    as_header = choice("it is the header", "--header", str(row.line))
    raise Question(doubt, [as_header, choice("it is data", "--header", "0")])


def _dates_its_columns(row: Row, data: Sequence[Row]) -> bool:
    """Whether a row's only values are dates that stand above numbers, as months above returns."""
    places = [place for place, cell in enumerate(row.cells) if is_value(cell)]
    later_rows = [each for each in data if each.line > row.line]
    below = [cell for each in later_rows for cell in each.cells[places[0] :]]
    are_dates = len(places) > 1 and all(is_moment(row.cells[place]) for place in places)
    return are_dates and any(below) and not any(map(is_moment, below))


def _are_thousands(rows: Sequence[Row]) -> bool:
    """Whether rows that were cut at their commas are one column of numbers such as 1,200."""
    texts = [",".join(row.cells) for row in rows]
    if not texts or not all(map(_GROUPED.fullmatch, texts)):
        return False
    firsts = [int(row.cells[0]) for row in rows]
    are_numbered = len(rows) > 2 and all(b == a + 1 for a, b in pairwise(firsts))
    is_ragged = len({len(row.cells) for row in rows}) > 1
    return is_ragged or (max(firsts) < 100 and not are_numbered)


def _coverage(row: Row, data: Sequence[Row]) -> float:
    """The share of the data's columns that the row has a name for."""
    used = set().union(*map(_filled_places, data))
    named = {place for place in _filled_places(row) if not is_missing(row.cells[place])}
    return len(used & named) / len(used)


def _is_row_of_units(row: Row, above: Row, data: Sequence[Row]) -> bool:
    if all(cell in ("", "-", "–", "—") for cell in row.cells):
        return True
    places_of_values: set[int] = set()
    for each in data:
        places_of_values.update(place for place, cell in enumerate(each.cells) if is_value(cell))
    over_values = [cell for place, cell in enumerate(row.cells) if place in places_of_values]
    texts = [cell for cell in over_values if not is_missing(cell)]
    are_units = bool(texts) and all(map(is_unit, texts))
    return are_units and _coverage(above, data) >= _coverage(row, data)


def _is_second_half(row: Row, above: Row, data: Sequence[Row]) -> bool:
    """Whether a header goes on in this row, below names that span several columns."""
    used = set().union(*map(_filled_places, data))
    upper, lower = _filled_places(above), _filled_places(row)
    both_have_gaps = not used <= lower and not used <= upper
    both_have_names = len(upper) > 1 and len(lower) > 1
    return both_have_names and both_have_gaps and used <= upper | lower


def _known_names(row: Row, is_known: IsKnown) -> int:
    return sum(map(is_known, row.cells))


def _header_among(names: list[Row], data: list[Row], is_known: IsKnown) -> tuple[Row, Row | None]:
    """Of some rows without values, the header and any row of units below it."""
    if len(names) > 1:
        above, last = names[-2:]
        if _is_second_half(last, above, data):
            halves = zip_longest(above.cells, last.cells, fillvalue="")
            return Row(last.line, [lower or upper for upper, lower in halves]), None
        known_above, known_last = _known_names(above, is_known), _known_names(last, is_known)
        if known_above and known_above >= known_last and _is_row_of_units(last, above, data):
            return above, last
    # A row of data with a mistyped number has no value either, but it has the other rows' words.
    words = {(place, cell) for row in data for place, cell in enumerate(row.cells) if cell}

    def merit(row: Row) -> tuple[float, bool, int]:
        is_unlike_data = words.isdisjoint(enumerate(row.cells))
        return _coverage(row, data), is_unlike_data, _known_names(row, is_known)

    header = max(reversed(names), key=merit)
    after = next((row for row in names if row.line > header.line), None)
    if after and _is_row_of_units(after, header, data):
        return header, after
    return header, None


def _is_header_with_values(row: Row, kept: list[Row], data: list[Row], is_known: IsKnown) -> bool:
    """Whether the first full row with values is a header of dates or of numbers."""
    if _dates_its_columns(row, data):
        return True
    # Below a full row of names comes data. Below a row with gaps may come the header's second half.
    widest = max(len(_filled_places(each)) for each in data)
    is_indented = min(_filled_places(row)) > min(_filled_places(data[-1]))
    full_coverage = 1 if is_indented else (widest - 1) / widest
    above = [each for each in kept if each.line < row.line]
    if above and len(_filled_places(above[-1])) > 1 and _coverage(above[-1], data) >= full_coverage:
        return False
    return _numbers_its_columns(row, data, is_known)


class _Candidate(NamedTuple):
    """A row that may be the header."""

    header: Row
    units: Row | None
    coverage: float
    known_names: int

    def merit(self) -> tuple[float, ...]:
        return self.known_names > 0, self.coverage, self.known_names, -self.header.line


def _start(rows: list[Row], delimiter: str, is_known: IsKnown) -> Start | None:
    """How the rows divide into title, header and data. None if they hold no values."""
    kept = [row for row in rows if not _is_remark(row)]
    data = [row for row in kept if _has_value(row)]
    if not data:
        return None
    widest = max(len(_filled_places(row)) for row in data)
    first_full = next(row for row in data if len(_filled_places(row)) > widest / 2)
    if _is_header_with_values(first_full, kept, data, is_known):
        data.remove(first_full)

    # Runs of rows with values and without them alternate. Each run without may hold the header.
    runs = [list(run) for _, run in groupby(kept, lambda row: row in data)]
    candidates = []
    for names, below in pairwise(runs):
        if names[0] in data:
            continue
        header, units = _header_among(names, below, is_known)
        coverage, known = _coverage(header, data), _known_names(header, is_known)
        is_split = len(header.cells) > 1 or widest == 1
        fits_by_names = known > 0 and is_split and coverage >= 0.5
        fits_by_place = header.line <= first_full.line and coverage > 0.5 and delimiter != " "
        if fits_by_names or fits_by_place:
            candidates.append(_Candidate(header, units, coverage, known))
    if not candidates:
        above = [row for row in rows if row.line < data[0].line]
        return Start(delimiter, above, header=None, units=None, data=data)

    best = max(candidates, key=_Candidate.merit)
    above = [row for row in rows if row.line < best.header.line]
    spans = above[-1] if above and len(_filled_places(above[-1])) > 1 else None
    below = [row for row in data if row.line > best.header.line]
    return Start(delimiter, above, best.header, best.units, below, spans)


def _has_known_names(start: Start, is_known: IsKnown) -> bool:
    return start.header is not None and _known_names(start.header, is_known) > 0


def _most_rows_of_rivals(start: Start, starts: list[Start], is_known: IsKnown) -> int:
    """The most rows of data that any delimiter finds.

    Cut at its blanks, a long title such as `Channel 3 checked` looks like data. So rows above a
    header with known names count only if they have such a header of their own.
    """
    is_named = _has_known_names(start, is_known)
    counts = []
    for rival in starts:
        rows = rival.data
        if start.header and is_named and not _has_known_names(rival, is_known):
            rows = [row for row in rows if row.line >= start.header.line]
        counts.append(len(rows))
    return max(counts)


def _merits(start: Start, starts: list[Start], is_known: IsKnown) -> tuple[int, ...]:
    """How well one delimiter cuts the table, for sorting. What matters most comes first."""
    header = start.header
    is_punctuation = start.delimiter != " "
    finds_most_rows = len(start.data) > _most_rows_of_rivals(start, starts, is_known) / 2

    delimiters = set(";\t|" if is_punctuation else ";\t|,")
    cells = [cell for row in start.data for cell in row.cells]
    leaves_no_delimiter = all(delimiters.isdisjoint(cell) or is_number(cell) for cell in cells)

    has_known_header = is_wider_than_header = False
    if header:
        lines_of_data = {row.line for each in starts for row in each.data}
        has_known_header = _known_names(header, is_known) > 0 and header.line not in lines_of_data
        is_wider_than_header = all(any(row.cells[len(header.cells) :]) for row in start.data)
    splits_rows = is_punctuation and any(len(row.cells) > 1 for row in start.data)
    return (
        finds_most_rows,
        leaves_no_delimiter,
        has_known_header,
        splits_rows and not is_wider_than_header,
        not is_wider_than_header,
        header is not None,
        len(start.data),
        is_punctuation,
        len((header or start.data[0]).cells),
    )


def _likeliest(starts: list[Start], is_known: IsKnown) -> Start | None:
    return max(starts, key=lambda start: _merits(start, starts, is_known), default=None)


def _delimiters(table: delimited.Body) -> Sequence[str]:
    fixed = delimited.declared_delimiter(table) if isinstance(table, str) else "\t"
    return (fixed,) if fixed else delimited.DELIMITERS


def _first_rows(
    table: delimited.Body, delimiter: str, first_line: int, skipped: Container[int]
) -> list[Row]:
    """The rows among which a header is looked for."""
    rows = delimited.rows_from(table, delimiter, first_line, skipped)
    found = list(islice(rows, ROWS_SEARCHED))
    # A header shows only by the data below it, and a row of units may stand between the two.
    if not all(map(_has_value, found[-2:])):
        found += islice(rows, 2)
    return found


def _without_title(rows: list[Row], found: Sequence[Start], is_known: IsKnown) -> list[Row]:
    """Rows that were cut at their blanks, less those that only then look like a header or data.

    These are remarks such as `# Sensor 1` and `Operator: J. Smith`, and lines such as `Gain 1: 2.1`
    above the header that another delimiter has found.
    """
    headers = [each.header for each in found if _has_known_names(each, is_known)]
    end_of_title = max((header.line for header in headers if header), default=0)
    kept = []
    for row in rows:
        first, *rest = row.cells
        is_comment = first == "#" and _has_value(row) and not is_value(rest[0])
        starts_with_label = first.endswith(":") and any(rest)
        has_label = any(cell.endswith((":", "=")) for cell in row.cells)
        if not (is_comment or starts_with_label or (has_label and row.line < end_of_title)):
            kept.append(row)
    return kept


def _guessed_start(
    table: delimited.Body, is_known: IsKnown, skipped: Container[int]
) -> Start | None:
    found: list[Start] = []
    for delimiter in _delimiters(table):
        rows = _first_rows(table[:_CHARACTERS_SEARCHED], delimiter, 1, skipped)
        if delimiter == " " and any(len(start.data) > len(rows) / 2 for start in found):
            break
        if delimiter == " ":
            rows = _without_title(rows, found, is_known)
        if delimiter == "," and _are_thousands(rows):
            continue
        if start := _start(rows, delimiter, is_known):
            found.append(start)
    return _likeliest(found, is_known)


def _given_start(
    table: delimited.Body, is_known: IsKnown, line: int, skipped: Container[int]
) -> Start | None:
    """With the header on this line, or with none if it is 0."""
    found = []
    for delimiter in _delimiters(table):
        rows = _first_rows(table, delimiter, line - 1, skipped)
        above = [row for row in rows if row.line < line]
        header = next((row for row in rows if row.line == line), None)
        below = [row for row in rows if row.line > line]
        data = list(filter(_has_value, below))
        if not data or (line and not header):
            continue
        if header is None:
            found.append(Start(delimiter, [], None, None, below))
            continue
        has_units = below[0] not in data and _is_row_of_units(below[0], header, data)
        spans = next((row for row in above if len(_filled_places(row)) > 1), None)
        found.append(Start(delimiter, above, header, below[0] if has_units else None, data, spans))
    return _likeliest(found, is_known)


def _nothing_found(table: delimited.Body, skipped: Container[int]) -> InputError:
    """If a limit ended the search before the end of the table, the error names that limit."""
    if len(_first_rows(table[:_CHARACTERS_SEARCHED], "\t", 1, skipped)) > ROWS_SEARCHED:
        searched = f"{ROWS_SEARCHED} rows"
    elif len(table) > _CHARACTERS_SEARCHED and isinstance(table, str):
        searched = f"{thousands(_CHARACTERS_SEARCHED)} characters"
    else:
        return InputError("has no rows with numbers")
    limit = f"in its first {searched}, which is the limit for finding a header"
    return InputError(f"has no rows with numbers {limit}: give --header LINE for a later one")


def advice_on_late_header(table: delimited.Body, is_known: IsKnown, skipped: Sequence[int]) -> str:
    """For a table that is refused: which later row may be its header, if one may be.

    A title with numbers in it can be taken for data, so the refusal itself is about the title.
    """
    unwanted = set(skipped)
    start = _guessed_start(table, is_known, unwanted)
    if start is None:
        return ""
    known_so_far = _known_names(start.header, is_known) if start.header else 0
    for delimiter in _delimiters(table):
        rows = islice(delimited.rows_from(table, delimiter, 1, unwanted), _ROWS_SEARCHED_FOR_ADVICE)
        for place, (row, below) in enumerate(pairwise(rows)):
            if start.header and row.line <= start.header.line:
                continue
            if _has_value(row) or not _has_value(below) or _coverage(row, [below]) <= 0.5:
                continue
            known = _known_names(row, is_known)
            if place < ROWS_SEARCHED:
                is_repeat = start.header is not None and row.cells == start.header.cells
                if known >= max(known_so_far, 1) and not is_repeat and delimiter != " ":
                    return f"If the header is line {row.line}, give --header {row.line}"
                continue
            has_several_names = delimiter != " " and len(_filled_places(row)) > 1
            if known > known_so_far or (has_several_names and start.header is None):
                limit = f"A header is looked for only in the first {ROWS_SEARCHED} rows"
                return f"{limit}: if it is line {row.line}, give --header {row.line}"
    return ""


def find_start(
    table: delimited.Body, is_known: IsKnown, line: int | None = None, skipped: Sequence[int] = ()
) -> Start:
    """`line` is the value of --header, if that was given."""
    unwanted = set(skipped)
    if line is None:
        if start := _guessed_start(table, is_known, unwanted):
            return start
        raise _nothing_found(table, unwanted)
    # A guess that agrees with --header is better, since it can also join a header of two rows.
    with suppress(Question):
        start = _guessed_start(table, is_known, unwanted)
        if start and (start.header.line if start.header else 0) == line:
            return start
    if start := _given_start(table, is_known, line, unwanted):
        return start
    raise InputError(f"--header {line}: that line is empty, or has no rows with numbers below it")
