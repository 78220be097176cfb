"""Totals, means and ranges, which a spreadsheet puts beside or below its data."""

import math
import re
import statistics
from collections.abc import Callable, Sequence
from decimal import Decimal

from rpn_reliability.modelfiles.tables.cells import is_value, vocabulary, without_asides, words_of
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.sheet import Sheet

SURE_WORDS = vocabulary(
    "total totals subtotal sum mean means average averages avg xbar median range ranges std stdev "
    "stddev deviation variance minimum maximum mtbf mttf summe gesamt mittelwert moyenne"
)
DOUBTFUL_WORDS = vocabulary("max min n count sd r var cv overall")
"""These are also names of people, parts and raters."""
_FILLERS = vocabulary(
    "grand standard dev of all the column row time hours life part parts score value"
)
_LAST_WORDS = vocabulary("total subtotal avg")
_PERCENTILE_LIFE = re.compile(r"(?i)[bl][0-9]{1,2} life")
_WORKINGS: dict[str, Callable[[Sequence[float]], float]] = {
    "total": math.fsum,
    "mean": statistics.fmean,
    "range": lambda values: max(values) - min(values),
    "standard deviation": statistics.stdev,
}
_FEWEST_MATCHES = 3
_FOOT = 12
_LABEL_COLUMNS = 3


def _label_kind(cell: str) -> frozenset[str] | None:
    words = [word for word in words_of(without_asides(cell)) if word not in _FILLERS]
    if words == ["x", "bar"] or words[:1] == ["subtotal"] or not _LAST_WORDS.isdisjoint(words[-1:]):
        return SURE_WORDS
    if _PERCENTILE_LIFE.fullmatch(cell):
        return SURE_WORDS
    if words and set(words) <= SURE_WORDS:
        return SURE_WORDS
    return DOUBTFUL_WORDS if len(words) == 1 and words[0] in DOUBTFUL_WORDS else None


def drop_summary_rows(sheet: Sheet, names_rows: Callable[[Column], bool]) -> None:
    """Take out the rows that are labelled as totals, means and the like.

    A label comes before the row's values, or stands in a column for which `names_rows` holds.
    """
    sure: set[int] = set()
    doubtful: set[int] = set()
    for number, column in enumerate(sheet.columns):
        if (number >= _LABEL_COLUMNS and not names_rows(column)) or not column.has_words:
            continue
        texts = (cell for cell in column.distinct if cell[:1].isalpha() or cell[-1:].isalpha())
        kinds = {cell: kind for cell in texts if (kind := _label_kind(cell))}
        for place, cell in enumerate(column.cells if kinds else ()):
            if cell in kinds and (
                names_rows(column) or not any(map(is_value, sheet.row(place).cells[:number]))
            ):
                (sure if kinds[cell] is SURE_WORDS else doubtful).add(place)
    foot = len(sheet.lines)
    while foot - 1 in sure | doubtful and foot > len(sheet.lines) - _FOOT:
        foot -= 1
    block = set(range(foot, len(sheet.lines)))
    if len(block) > 1 and (block & sure or len({sheet.row(n).cells[0] for n in block}) > 1):
        sure |= block
    sheet.drop_rows(sorted(sure), "it sums up other rows")


def _decimals(cell: str) -> int:
    return -int(Decimal(cell).as_tuple().exponent)


def working_of(results: Sequence[str], groups: Sequence[Sequence[str]]) -> str:
    """Name the working that gives each result from its group of plain numbers, if one does."""
    pairs = [
        (result, [cell for cell in group if cell])
        for result, group in zip(results, groups, strict=True)
        if result and sum(map(bool, group)) > 1
    ]
    if sum(len(set(group)) > 1 for _, group in pairs) < min(_FEWEST_MATCHES, len(results)):
        return ""
    shown = max(_decimals(result) for result, _ in pairs)
    given = max(_decimals(cell) for _, group in pairs for cell in group)
    # Rounded to no more digits than the data, a mean is just what one more score would be.
    slack = 0.51 * 10.0 ** -min(shown, 12) if shown > given else 0.0
    for name, work in _WORKINGS.items():
        if all(
            math.isclose(work(list(map(float, group))), float(result), abs_tol=slack)
            for result, group in pairs
        ):
            return name
    return ""
