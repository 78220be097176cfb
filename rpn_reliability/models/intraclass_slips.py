"""Signs that scores were mistyped, or pasted twice."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray
from scipy import special

from rpn_reliability.models.chances import Floats

_WILD_DEVIATIONS, _FALSE_ALARMS = 10, 1e-4
# Each further value in a cell at least halves the chance that all counts share a factor.
_TELLING_VALUES = 10


def wild_scores(
    values: Floats, residuals: Floats, sizes: NDArray[np.int64]
) -> Iterator[tuple[int, int]]:
    """The subject and place of each score that lies far beyond the scatter of other subjects."""
    starts, repeated = np.cumsum(sizes) - sizes, np.flatnonzero(sizes > 1)
    squares = np.add.reduceat(residuals**2, starts)
    worst = np.maximum.reduceat(residuals**2, starts) * sizes / np.maximum(sizes - 1, 1)
    # The wildest tenth are kept out of the yardstick, or they would hide each other.
    calm = repeated[np.argsort(worst[repeated])][: -max(len(repeated) // 10, 1)]
    if not (df := int((sizes[calm] - 1).sum())):
        return
    step = np.diff(np.unique(values)).min()
    variance = max(squares[calm].sum() / df, step**2 / 4)
    limit = max(_WILD_DEVIATIONS, -special.stdtrit(df, _FALSE_ALARMS / len(values)))
    wild = worst > limit**2 * variance
    # If many are wild, the scatter only differs from subject to subject.
    for subject in () if wild[calm].any() else np.flatnonzero(wild):
        own = values[starts[subject] :][: sizes[subject]]
        middle = np.median(own if len(own) > 2 else values)
        yield int(subject), int(np.abs(own - middle).argmax())


def copies(subjects: Iterable[Iterable[tuple[str, object]]]) -> int:
    """How often every (operator, score) of each subject is repeated, or 1 if it may be chance."""
    factor = further = 0
    for scores in subjects:
        counts = Counter(scores)
        if (factor := math.gcd(factor, *counts.values())) == 1:
            return 1
        further += len(counts) - len({operator for operator, _ in counts})
    return factor if further >= _TELLING_VALUES else 1
