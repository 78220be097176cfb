"""Finds subjects of a gauge study that were run together, or cut in two.

Subjects may have different numbers of scores for good reasons. So an unusual number is only warned
of if the scores themselves point the same way.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import chain, pairwise

from rpn_reliability.cards.crosscheck.notices import with_cure

Subjects = Sequence[Sequence[float]]
_SIGNIFICANCE = 0.01
_LEAST_REGULAR_SHARE = 0.7


def _within_sum_of_squares(subjects: Subjects) -> float:
    """The squared distances of the scores from their own subject's mean, added up."""
    total = 0.0
    for scores in subjects:
        mean = sum(scores) / len(scores)
        total += sum((score - mean) ** 2 for score in scores)
    return total


def _means_differ(parts: Subjects, others: Subjects) -> bool:
    """An F test of the parts' means, against the scatter within the parts and the others."""
    from scipy import special

    within = _within_sum_of_squares([*parts, *others])
    between = _within_sum_of_squares([list(chain.from_iterable(parts))]) - _within_sum_of_squares(
        parts
    )
    if not within:
        return between > 0
    within_df = sum(len(scores) - 1 for scores in (*parts, *others))
    f = max(between, 0) / (len(parts) - 1) / (within / within_df)
    return bool(special.fdtrc(len(parts) - 1, within_df, f) < _SIGNIFICANCE)


def _run_together(subjects: Subjects, usual: int, regular: Subjects) -> str:
    for place, scores in enumerate(subjects, 1):
        is_multiple = len(scores) != usual and len(scores) % usual == 0
        if not is_multiple:
            continue
        parts = [scores[start : start + usual] for start in range(0, len(scores), usual)]
        if _means_differ(parts, regular):
            return with_cure(
                f"subject {place} has {len(scores)} scores where {usual} is usual, and they look "
                f"like those of {len(parts)} subjects",
                "press B after the last score of each",
            )
    return ""


def _cut_in_two(subjects: Subjects, usual: int, regular: Subjects) -> str:
    """A warning of two short neighbours that look like one subject, or nothing."""
    # That two subjects are alike says something only where subjects differ as a rule.
    is_balanced = len(regular) >= max(2, _LEAST_REGULAR_SHARE * (len(subjects) - 2))
    if not (is_balanced and _means_differ(subjects, [])):
        return ""
    for place, pair in enumerate(pairwise(subjects), 1):
        if sum(map(len, pair)) == usual and not _means_differ(pair, regular):
            return with_cure(
                f"subjects {place} and {place + 1} have only the usual {usual} scores between "
                "them, and those look like one subject's",
                "press B only after a subject's last score",
            )
    return ""


def size_warnings(subjects: Subjects) -> list[str]:
    sizes = Counter(len(scores) for scores in subjects if len(scores) > 1)
    most = max(sizes.values(), default=0)
    commonest_sizes = sorted(size for size, count in sizes.items() if count == most)
    for usual in commonest_sizes:
        regular = [scores for scores in subjects if len(scores) == usual]
        for find in (_run_together, _cut_in_two):
            if warning := find(subjects, usual, regular):
                return [warning]
    return []
