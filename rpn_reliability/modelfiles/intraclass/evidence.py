"""What the figures themselves say of a reading. It ranks guesses, and is never the answer."""

import math
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from statistics import StatisticsError, correlation, fmean, stdev

from rpn_reliability.modelfiles.intraclass.layouts import subjects_in
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.sheet import Sheet

Groups = dict[str, list[float]]
_ROWS_COMPARED = 2_000
# The squares of larger numbers could overflow.
_LARGEST = 1e70
_FEWEST_MATCHES, _FEWEST_SUBJECTS = 3, 4
_PRECISE, _RELATED = 0.8, 0.5
_FAR = 4


def by_subject(sheet: Sheet, subject: Column | None, columns: Iterable[Column]) -> Groups:
    """Each subject's numbers in the first rows. Without a column of subjects, each row is one."""
    subjects = subjects_in(subject) if subject else sheet.lines
    top = list(map(str, subjects[:_ROWS_COMPARED]))
    groups: Groups = {}
    for column in columns:
        for subject_name, value in zip(top, sheet.values(column), strict=False):
            if value is not None and abs(value) < _LARGEST:
                groups.setdefault(subject_name, []).append(value)
    return groups


def by_name_and_subject(
    sheet: Sheet, subject: Column, columns: Iterable[Column], names_from: Column
) -> dict[str, Groups]:
    """What `by_subject` gives for the rows of each name in the column `names_from`."""
    top = list(zip(names_from.names[:_ROWS_COMPARED], subjects_in(subject), strict=False))
    parts: dict[str, Groups] = {}
    for column in columns:
        for (name, subject_name), value in zip(top, sheet.values(column), strict=False):
            if value is not None and abs(value) < _LARGEST:
                parts.setdefault(name, {}).setdefault(subject_name, []).append(value)
    return parts


def numbers_in(sheet: Sheet, columns: Iterable[Column]) -> list[float]:
    return [value for own in by_subject(sheet, None, columns).values() for value in own]


def by_column(sheet: Sheet, columns: Iterable[Column]) -> Groups:
    groups = {str(each.number): numbers_in(sheet, [each]) for each in columns}
    return {number: own for number, own in groups.items() if own}


def _variance_within(groups: Groups) -> float:
    squares = []
    for own in groups.values():
        mean = fmean(own)
        squares += [(value - mean) ** 2 for value in own]
    return math.fsum(squares) / (len(squares) - len(groups))


def agreement(groups: Groups) -> float | None:
    """The share of the variance that lies between the groups. It is below 0 where ICC(1,1) is.

    None unless there are two groups, and some with several numbers.
    """
    everything = [value for own in groups.values() for value in own]
    if len(groups) < 2 or len(everything) == len(groups):
        return None
    variance = _variance_within({"": everything})
    return 1 - _variance_within(groups) / variance if variance else 0.0


def is_other_quantity(usual: Groups, other: Groups) -> bool:
    """Whether `usual` tells its subjects well apart, and `other` is not the same quantity."""
    shared = [subject_name for subject_name in usual if subject_name in other]
    if len(shared) < _FEWEST_SUBJECTS or (agreement(usual) or 0) < _PRECISE:
        return False
    ours = [fmean(usual[name]) for name in shared]
    theirs = [fmean(other[name]) for name in shared]
    gaps = [a - b for a, b in zip(ours, theirs, strict=True)]
    if abs(fmean(gaps)) > _FAR * (max(ours) - min(ours)):
        return True
    try:
        is_unrelated = correlation(ours, theirs) < _RELATED
    except StatisticsError:
        return False
    return is_unrelated and stdev(gaps) > _FAR * math.sqrt(_variance_within(usual))


def _decimals(number: str) -> int:
    return -int(Decimal(number).as_tuple().exponent)


def _range(values: Sequence[float]) -> float:
    return max(values) - min(values)


_STATISTICS: dict[str, Callable[[Sequence[float]], float]] = {
    "total": math.fsum,
    "mean": fmean,
    "range": _range,
    "standard deviation": stdev,
}


def summary_statistic(results: Sequence[str], groups: Sequence[Sequence[str]]) -> str:
    """The name of the statistic that gives each result from its group of numbers, if one does."""
    filled = (list(filter(None, group)) for group in groups)
    pairs = [(r, group) for r, group in zip(results, filled, strict=True) if r and len(group) > 1]
    if sum(len(set(group)) > 1 for _, group in pairs) < min(_FEWEST_MATCHES, len(results)):
        return ""
    if any(abs(float(cell)) > _LARGEST for _, group in pairs for cell in group):
        return ""
    result_decimals = max(_decimals(result) for result, _ in pairs)
    data_decimals = max(_decimals(cell) for _, group in pairs for cell in group)
    # Rounded to no more digits than the data, a mean is just what one more score would be.
    slack = 0.51 * 10.0 ** -min(result_decimals, 12) if result_decimals > data_decimals else 0.0
    for name, statistic in _STATISTICS.items():
        worked = ((statistic(list(map(float, group))), float(result)) for result, group in pairs)
        if all(math.isclose(*pair, abs_tol=slack) for pair in worked):
            return name
    return ""
