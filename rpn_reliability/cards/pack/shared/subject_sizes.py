"""Finds subjects of a gauge study that were run together, or cut in two.

Sizes may differ for good reasons. So a size only raises the doubt, and the scores must bear it out.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import chain, pairwise

from rpn_reliability.cards.crosscheck.notices import with_cure

Subjects = Sequence[Sequence[float]]
_SIGNIFICANCE = 0.01
_MOSTLY = 0.7


def _scatter(subjects: Subjects) -> float:
    """The sum of the squares within the subjects."""
    total = 0.0
    for scores in subjects:
        mean = sum(scores) / len(scores)
        total += sum((score - mean) ** 2 for score in scores)
    return total


def _differ(parts: Subjects, others: Subjects) -> bool:
    """An F test of the parts' means, against the scatter within the parts and the others."""
    from scipy import special

    within = _scatter([*parts, *others])
    between = _scatter([list(chain.from_iterable(parts))]) - _scatter(parts)
    if not within:
        return between > 0
    within_df = sum(len(scores) - 1 for scores in (*parts, *others))
    f = max(between, 0) / (len(parts) - 1) / (within / within_df)
    return bool(special.fdtrc(len(parts) - 1, within_df, f) < _SIGNIFICANCE)


def _run_together(subjects: Subjects, usual: int, regular: Subjects) -> str:
    for place, scores in enumerate(subjects, 1):
        if len(scores) == usual or len(scores) % usual:
            continue
        parts = [scores[start : start + usual] for start in range(0, len(scores), usual)]
        if _differ(parts, regular):
            return with_cure(
                f"subject {place} has {len(scores)} scores where {usual} is usual, and they look "
                f"like those of {len(parts)} subjects",
                "press B after the last score of each",
            )
    return ""


def _cut_in_two(subjects: Subjects, usual: int, regular: Subjects) -> str:
    """That two subjects are alike says something only where subjects differ as a rule."""
    is_balanced = len(regular) >= max(2, _MOSTLY * (len(subjects) - 2))
    if not (is_balanced and _differ(subjects, [])):
        return ""
    for place, pair in enumerate(pairwise(subjects), 1):
        if sum(map(len, pair)) == usual and not _differ(pair, regular):
            return with_cure(
                f"subjects {place} and {place + 1} have only the usual {usual} scores between "
                "them, and those look like one subject's",
                "press B only after a subject's last score",
            )
    return ""


def size_warnings(subjects: Subjects) -> list[str]:
    sizes = Counter(len(scores) for scores in subjects if len(scores) > 1)
    most = max(sizes.values(), default=0)
    for usual in sorted(size for size, count in sizes.items() if count == most):
        regular = [scores for scores in subjects if len(scores) == usual]
        for find in (_run_together, _cut_in_two):
            if warning := find(subjects, usual, regular):
                return [warning]
    return []
