"""Intraclass correlation, ICC(1,1), from a one-way analysis of variance."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Context, Decimal
from itertools import chain, repeat
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.models.chances import Floats, risk_of
from rpn_reliability.models.input_checks import not_negative, positive
from rpn_reliability.models.intraclass_doubts import coarse_readings, wide_tolerance
from rpn_reliability.models.intraclass_forms import Form, f_factors, one_rater, six_forms
from rpn_reliability.models.intraclass_gauge import (
    Gauge,
    crossed,
    gauge_study,
    is_nested,
    why_unbalanced,
)
from rpn_reliability.models.intraclass_slips import outliers, times_repeated
from rpn_reliability.wording import joined

Score = float | Decimal | str
"""Text and decimals keep digits that a float would lose."""

_DIFFERENCES = Context(prec=40)
# Scores whose range is at most this share of their size lose digits if subtracted as floats.
_CROWDED = 1e-3
_FLOAT_DIGITS = 15


@dataclass(frozen=True)
class Intraclass:
    icc: float
    icc_interval: tuple[float, float]
    confidence: float
    f: float | None
    """None where every subject repeats its score exactly, or so nearly that F passes 1e308."""
    p: float
    subjects: int
    scores: int
    effective_group_size: float
    between_mean_square: float
    within_mean_square: float
    form: str = "ICC(1,1)"
    """The name that Shrout and Fleiss give to `icc`."""
    forms: dict[str, Form] | None = None
    """All six forms, where every subject has a score from every rater."""
    gauge: Gauge | None = None
    """Where several operators measured every part, or their own parts, equally often."""
    no_gauge: str | None = None
    """What the `raters` that were given lack for a balanced study."""
    warnings: tuple[str, ...] = ()


def _offsets(scores: list[Score]) -> NDArray[np.float64]:
    """Each score less the first. Where they share leading digits, subtract in decimal."""
    try:
        values = np.fromiter(map(float, scores), np.float64, len(scores))
    except ValueError as error:
        raise InputError(f"a score is not a number: {error}") from None
    if np.isnan(values).any():
        raise InputError("a score must be a number, not nan: leave out missing scores")
    largest = not_negative("the size of a score", float(np.abs(values).max()))
    if np.ptp(values) > _CROWDED * largest:
        return values - float(values[0])
    longest_text = max(map(len, map(str, scores)))
    if 1e-8 < largest < 1e15 and longest_text <= _FLOAT_DIGITS + 1:
        # Scores this short are whole numbers of some small unit, which floats subtract exactly.
        scale = 10.0 ** (_FLOAT_DIGITS - 1 - math.floor(math.log10(largest)))
        units = np.round(values * scale)
        if (units / scale == values).all():
            return np.asarray((units - float(units[0])) / scale)
    first = Decimal(str(scores[0]))
    differences = (_DIFFERENCES.subtract(Decimal(str(score)), first) for score in scores)
    return np.fromiter(map(float, differences), np.float64, len(scores))


class _OneWay(NamedTuple):
    """A one-way analysis of variance."""

    between_square: float
    between_df: int
    within_square: float
    within_df: int
    effective_group_size: float
    residuals: Floats


def _one_way(values: Floats, sizes: NDArray[np.int64]) -> _OneWay:
    """The values come subject by subject, and `sizes` says how many each subject has."""
    subjects, count = len(sizes), len(values)
    between_df, within_df = subjects - 1, count - subjects
    starts = np.cumsum(sizes) - sizes
    # Measuring each group from its own first score makes repeated scores cancel exactly.
    firsts = values[starts]
    within = values - np.repeat(firsts, sizes)
    shifts = np.add.reduceat(within, starts) / sizes
    residuals = within - np.repeat(shifts, sizes)
    return _OneWay(
        between_square=float(sizes @ (firsts + shifts - values.mean()) ** 2) / between_df,
        between_df=between_df,
        within_square=float((residuals**2).sum()) / within_df,
        within_df=within_df,
        effective_group_size=(count - float(sizes @ sizes) / count) / between_df,
        residuals=residuals,
    )


def _outlier_warnings(
    groups: Sequence[Sequence[Score]],
    raters: Sequence[Sequence[str]] | None,
    names: Sequence[str],
    found: Iterable[tuple[int, int]],
) -> list[str]:
    """`found` comes from `outliers`, which counts only the subjects that have scores."""
    scored = [subject for subject, group in enumerate(groups) if len(group)]
    listed = []
    for number, place in found:
        subject = scored[number]
        name = quoted(names[subject]) if names else subject + 1
        by_whom = f" by {quoted(raters[subject][place])}" if raters else ""
        listed.append(f"{groups[subject][place]} of subject {name}{by_whom}")
    if not listed:
        return []
    return [
        f"check for a slip in {joined(listed, most=5)}: so far from its subject's other "
        "scores, one score can decide the whole result"
    ]


def _repeat_warnings(
    groups: Sequence[Sequence[Score]], raters: Sequence[Sequence[str]] | None
) -> list[str]:
    def with_operators(subject: int) -> Iterable[tuple[str, Score]]:
        operators = raters[subject] if raters else repeat("")
        return zip(operators, groups[subject], strict=False)

    times = times_repeated(map(with_operators, range(len(groups))))
    if times <= 1:
        return []
    return [
        f"every score comes {times} times, or a multiple of that: if the rows were pasted "
        "more than once, remove the copies, which make the scores seem to agree too well"
    ]


def _is_meant_as_gauge_study(raters: Sequence[Sequence[str]], subjects: int, scores: int) -> bool:
    cells = sum(len(set(operators)) for operators in raters)
    operators_share_subjects = cells > subjects
    most_scores_are_repeated = cells < scores / 1.5
    return operators_share_subjects and most_scores_are_repeated


def _has_repeats(raters: Sequence[Sequence[str]]) -> bool:
    """In a balanced study, the first subject with scores tells for all."""
    operators = next(each for each in raters if len(each))
    return len(set(operators)) < len(operators)


def intraclass(
    groups: Sequence[Sequence[Score]],
    *,
    confidence: float = 0.95,
    by_rater: bool = False,
    raters: Sequence[Sequence[str]] | None = None,
    names: Sequence[str] = (),
    tolerance: float | None = None,
    pool: bool = False,
) -> Intraclass:
    """Give the share of the variance in some scores that lies between subjects.

    `groups` holds a list of scores for each subject. The lists may differ in length, and a score
    may be text or a Decimal to keep digits that a float would lose. The result has the correlation
    `icc`, its two-sided interval at `confidence`, and the F ratio with its p-value.

    `by_rater` says that each list has one score from each rater, in the same order. The result
    then has all six `forms`.

    `raters` names the operator of each score, in the shape of `groups`, and overrides `by_rater`.
    If each operator scored every subject once, the result has `forms`. If each did so equally
    often and more than once, it has `gauge`. So it does if each operator has as many subjects of
    their own, which is a nested study, and there `by_rater` still holds, for the trials. Otherwise
    `no_gauge` says what is missing. `names` are what the messages call the subjects.

    `tolerance` is the upper limit less the lower, against which the gauge is judged too. `pool`
    pools the interaction with the repeats if its p is above 0.25.
    """
    tail = risk_of(confidence) / 2
    if tolerance is not None:
        positive("the tolerance", tolerance)
    sizes = np.array([len(group) for group in groups if len(group)], dtype=np.int64)
    subjects, count = len(sizes), int(sizes.sum())
    if subjects < 2:
        raise InputError("there must be scores of two subjects or more")
    if count == subjects:
        raise InputError("some subject must have two scores or more")
    if raters is not None and list(map(len, raters)) != list(map(len, groups)):
        raise InputError("raters must name the operator of each score, in the shape of groups")
    names = list(names)
    if names and len(names) != len(groups):
        raise InputError("names must hold one name for each subject")
    has_equal_sizes = sizes.min() == sizes.max()
    if by_rater and raters is None and not has_equal_sizes:
        raise InputError("by_rater needs as many scores for each subject as there are raters")
    values = _offsets(list(chain.from_iterable(groups)))
    between_square, between_df, within_square, within_df, size, residuals = _one_way(values, sizes)
    if not between_square and not within_square:
        raise InputError("all the scores are equal, so there is no variance to share out")

    def correlation(scale: float) -> float:
        return one_rater(between_square * scale, within_square, size) or 0.0

    low, high = f_factors(between_df, within_df, tail)
    if not (low > 0 and math.isfinite(high)):
        raise InputError("the confidence is too close to 1 to compute an interval")
    f = between_square / within_square if within_square else math.inf
    warnings = _outlier_warnings(groups, raters, names, outliers(values, residuals, sizes))
    warnings += _repeat_warnings(groups, raters)
    forms = gauge = no_gauge = None
    if by_rater and has_equal_sizes and (raters is None or is_nested(raters)):
        forms = six_forms(values.reshape(subjects, -1), tail)
    if raters is not None:
        no_gauge = why_unbalanced(raters, names)
        if no_gauge:
            if _is_meant_as_gauge_study(raters, subjects, count):
                warnings.append(f"there is no gauge study: {no_gauge}")
        elif _has_repeats(raters):
            gauge = gauge_study(values, raters, tolerance, pool)
            warnings += coarse_readings(gauge)
            largest = max(abs(float(score)) for score in chain.from_iterable(groups))
            warnings += wide_tolerance(gauge, largest)
        else:
            forms = six_forms(crossed(values, raters)[:, :, 0], tail)
    return Intraclass(
        icc=correlation(1),
        icc_interval=(correlation(low), correlation(high)),
        confidence=confidence,
        f=f if math.isfinite(f) else None,
        p=float(special.fdtrc(between_df, within_df, f)) if math.isfinite(f) else 0.0,
        subjects=subjects,
        scores=count,
        effective_group_size=size,
        between_mean_square=between_square,
        within_mean_square=within_square,
        forms=forms,
        gauge=gauge,
        no_gauge=no_gauge,
        warnings=tuple(warnings),
    )
