"""Shrout and Fleiss's six intraclass correlations, for subjects that every rater has scored."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special

from rpn_reliability.models.chances import Floats

# A mean square this much smaller than the scores' own is only the rounding of floats.
_NOISE = 1e-26


@dataclass(frozen=True)
class Form:
    """A figure is None where its formula divides by zero or by a negative number."""

    icc: float | None
    interval: tuple[float | None, float | None]


class _ErrorModel(NamedTuple):
    """What counts as disagreement in one of Shrout and Fleiss's three cases."""

    mean_square: float
    df: float
    rater_share: float = 0.0


def _ratio(numerator: float, denominator: float) -> float | None:
    return numerator / denominator if denominator > 0 else None


def mean_square(deviations: Floats, scores: Floats, df: int) -> float:
    """A deviation, such as that of a row's mean, counts once for each score that it covers.

    The scores must have been scaled so that the largest deviation from their mean is about 1.
    """
    value = float(np.square(np.broadcast_to(deviations, scores.shape)).sum()) / df
    return value if value > _NOISE else 0.0


def one_rater(between: float, error: float, raters: float, rater_share: float = 0) -> float | None:
    """The correlation of single scores, from the mean squares of subjects and of error.

    `rater_share` is the variance between raters, where that counts as disagreement.
    """
    return _ratio(between - error, between + (raters - 1) * error + raters * rater_share)


def f_factors(between_df: float, error_df: float, tail: float) -> tuple[float, float]:
    """The factors on the subjects' mean square that lead to the ends of an interval."""
    low, high = special.fdtri(error_df, between_df, tail), special.fdtri(between_df, error_df, tail)
    with np.errstate(divide="ignore"):
        return float(low), float(1 / high)


def _agreement_df(
    between: float, by_raters: float, error: float, subjects: int, raters: int
) -> float:
    """Satterthwaite's degrees of freedom for the interval of ICC(2,1)."""
    icc = one_rater(between, error, raters, (by_raters - error) / subjects) or 0
    first = raters * icc * by_raters
    second = (subjects * (1 + (raters - 1) * icc) - raters * icc) * error
    error_df = (subjects - 1) * (raters - 1)
    spread = first**2 / (raters - 1) + second**2 / error_df
    if spread == 0 or first + second == 0:
        return error_df
    return (first + second) ** 2 / spread


def six_forms(scores: Floats, tail: float) -> dict[str, Form]:
    """The scores have a row for each subject and a column for each rater."""
    subjects, raters = scores.shape
    centred = scores - scores.mean()
    centred /= np.abs(centred).max()
    rows, columns = centred.mean(axis=1, keepdims=True), centred.mean(axis=0, keepdims=True)
    within_df, error_df = subjects * (raters - 1), (subjects - 1) * (raters - 1)
    between = mean_square(rows, scores, subjects - 1)
    by_raters = mean_square(columns, scores, raters - 1)
    within = mean_square(centred - rows, scores, within_df)
    error = mean_square(centred - rows - columns, scores, error_df)
    agreement_df = _agreement_df(between, by_raters, error, subjects, raters)
    models = {
        1: _ErrorModel(within, within_df),
        2: _ErrorModel(error, agreement_df, rater_share=(by_raters - error) / subjects),
        3: _ErrorModel(error, error_df),
    }
    single, mean = {}, {}
    for number, (noise, df, rater_share) in models.items():
        squares = [between * factor for factor in (1, *f_factors(subjects - 1, df, tail))]
        icc, low, high = (one_rater(each, noise, raters, rater_share) for each in squares)
        single[f"ICC({number},1)"] = Form(icc, (low, high))
        icc, low, high = (_ratio(each - noise, each + rater_share) for each in squares)
        mean[f"ICC({number},k)"] = Form(icc, (low, high))
    return single | mean
