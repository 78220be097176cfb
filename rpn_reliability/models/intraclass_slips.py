"""Signs that scores were mistyped, or pasted twice."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray
from scipy import special

from rpn_reliability.models.chances import Floats

# An outlier lies at least so many standard deviations out, and further in a small study, so that
# the chance of a false alarm stays this low.
_OUTLIER_DEVIATIONS, _FALSE_ALARM_CHANCE = 10, 1e-4
# An operator's scores of one subject may take several values. Each beyond the first at least
# halves the chance that all the counts share a factor by accident.
_ENOUGH_FURTHER_VALUES = 10


def outliers(
    values: Floats, residuals: Floats, sizes: NDArray[np.int64]
) -> Iterator[tuple[int, int]]:
    """The subject and place of each score that lies far beyond the scatter of other subjects."""
    starts = np.cumsum(sizes) - sizes
    squares = np.add.reduceat(residuals**2, starts)
    worst = np.maximum.reduceat(residuals**2, starts) * sizes / np.maximum(sizes - 1, 1)
    # The usual scatter is measured without the worst tenth, or outliers would hide each other.
    repeated = np.flatnonzero(sizes > 1)
    left_out = max(len(repeated) // 10, 1)
    ordinary = repeated[np.argsort(worst[repeated])][:-left_out]
    df = int((sizes[ordinary] - 1).sum())
    if not df:
        return
    step = np.diff(np.unique(values)).min()
    variance = max(squares[ordinary].sum() / df, step**2 / 4)
    limit = max(_OUTLIER_DEVIATIONS, -special.stdtrit(df, _FALSE_ALARM_CHANCE / len(values)))
    has_outlier = worst > limit**2 * variance
    if has_outlier[ordinary].any():
        # So many outliers only show that the scatter differs from subject to subject.
        return
    for subject in np.flatnonzero(has_outlier):
        own = values[starts[subject] :][: sizes[subject]]
        # Of two scores, the outlier is the one that lies further from all the other subjects.
        middle = np.median(own if len(own) > 2 else values)
        yield int(subject), int(np.abs(own - middle).argmax())


def times_repeated(subjects: Iterable[Iterable[tuple[str, object]]]) -> int:
    """How often every (operator, score) of each subject is repeated, or 1 if it may be chance."""
    factor = further_values = 0
    for scores in subjects:
        counts = Counter(scores)
        factor = math.gcd(factor, *counts.values())
        if factor == 1:
            return 1
        operators = {operator for operator, _ in counts}
        further_values += len(counts) - len(operators)
    return factor if further_values >= _ENOUGH_FURTHER_VALUES else 1
