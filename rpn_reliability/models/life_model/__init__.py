"""Estimates of life from the times of failures and of survivors."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from rpn_reliability.errors import InputError
from rpn_reliability.models.chances import Floats
from rpn_reliability.models.input_checks import not_negative, positive
from rpn_reliability.models.mtbf_model import mean_life, two_sided
from rpn_reliability.models.roots import boundary
from rpn_reliability.models.weibull_model import Weibull, fit_weibull, misfit_warnings, why_no_fit
from rpn_reliability.wording import figure

_CURVE_POINTS = 200


@dataclass(frozen=True)
class Life:
    """An estimate is None where the data are too few for it."""

    failures: int
    survivors: int
    total_time: float
    ended_by_clock: bool
    confidence: float
    mtbf: float | None
    mtbf_interval: tuple[float, float | None]
    hazard_rate_mtbf: float | None = None
    least_squares_mtbf: float | None = None
    two_parameter_scale: float | None = None
    two_parameter_location: float | None = None
    truncated_at: float | None = None
    truncated_mtbf: float | None = None
    survival: tuple[tuple[float, float], ...] = ()
    """Up to 200 points (time, share surviving) of the product-limit estimate."""
    weibull: Weibull | None = None
    no_weibull: str | None = None
    """Why there is no Weibull fit, and so no test of the constant rate."""
    plotting_positions: tuple[tuple[float, float], ...] = ()
    """For a probability plot: the same times, each with the share failed halfway up its step."""
    warnings: tuple[str, ...] = ()


def hazard(gap: ArrayLike, at_risk: ArrayLike, failures: ArrayLike = 1) -> Floats:
    """Z: failures a unit of time for each item still working."""
    return np.asarray(np.divide(failures, np.multiply(gap, at_risk)), dtype=np.float64)


def mean_hazard(hazards: ArrayLike) -> float:
    return float(np.asarray(hazards).mean())


def surviving_share(units: int, failed: int) -> float:
    return (units - failed) / units


def least_squares_life(
    times: ArrayLike, log_survival: ArrayLike, squared_times: ArrayLike | None = None
) -> float | None:
    """θ of the line ln R = -t/θ. The book takes the sum of squares from other times."""
    moment = float(np.asarray(times) @ np.asarray(log_survival))
    squares = float(np.square(np.asarray(times if squared_times is None else squared_times)).sum())
    return -squares / moment if moment else None


def two_parameter(
    failures: Sequence[float] | Floats, others: ArrayLike, weight: int = 1
) -> tuple[float, float]:
    """Unbiased σ* and θ* from ordered failures. Each of the others stands for `weight` units."""
    if len(failures) < 2:
        raise InputError("two failures or more are needed")
    first, last = failures[0], failures[-1]
    beyond_first = np.clip(np.asarray(others, dtype=np.float64), first, last) - first
    exposure = np.subtract(failures, first).sum() + weight * beyond_first.sum()
    scale = float(exposure) / (len(failures) - 1)
    units = len(failures) + weight * int((np.asarray(others) >= first).sum())
    return scale, float(first) - scale / units


def truncated_scale(limit: float, mean: float) -> float | None:
    """σ of an exponential cut off at `limit`, from its mean. None from half the limit up."""
    share = positive("the mean", mean) / positive("the truncation point", limit)
    if share >= 0.5:
        return None
    shortfall = (limit - 2 * mean) / (2 * limit)

    def is_past(u: float) -> bool:
        # Near u = 0 the two terms of the mean cancel, so use their series.
        if u < 0.05:
            return u / 12 - u**3 / 720 + u**5 / 30240 > shortfall
        return 1 / u + math.exp(-u) / math.expm1(-u) < share

    return limit / boundary(is_past, 0, 2 / share)


def _times(what: str, values: Sequence[float]) -> Floats:
    times = np.sort(np.asarray(values, dtype=np.float64))
    for extreme in (*times[:1], *times[-1:], *times[times > 0][:1]):
        not_negative(what, float(extreme))
    return times


def _truncated(failed: Floats, survivors: int, limit: float | None) -> float | None:
    if limit is None:
        return None
    if survivors or not len(failed):
        raise InputError("a truncated sample holds failures only, and no survivors")
    if failed[-1] > limit:
        raise InputError(
            f"the failure at {figure(failed[-1])} lies past the truncation point {figure(limit)}"
        )
    return truncated_scale(limit, float(failed.mean()))


def _dead_on_arrival(failed: Floats) -> list[str]:
    if len(failed) < 3 or failed[0] or not failed[-1]:
        return []
    return [
        "a failure at time 0 rules out the test of a constant rate: if the unit was dead on "
        "arrival, leave it out and solve again"
    ]


def repaired_life(times: Sequence[float], failures: int, confidence: float) -> Life:
    """`times` has each repaired unit's whole time, and `failures` counts those of all units.

    The estimates that need the time of each failure are None.
    """
    total = math.fsum(times)
    return Life(
        failures=failures,
        survivors=len(times),
        total_time=total,
        ended_by_clock=True,
        confidence=confidence,
        mtbf=mean_life(total, failures) if failures else None,
        mtbf_interval=two_sided(total, failures, True, confidence),
        no_weibull="the time of each failure is not known",
    )


def life(
    failures: Sequence[float],
    survivors: Sequence[float] = (),
    *,
    confidence: float = 0.9,
    truncated_at: float | None = None,
) -> Life:
    """Give the mean time between failures, for a constant failure rate.

    `failures` are the times at which units failed, and `survivors` the times that other units ran
    without failing. `truncated_at` says that no longer life could have been seen. The result has
    `mtbf`, its two-sided interval at `confidence`, and the estimates of other methods. It also has
    a Weibull fit, and a warning if that shows the rate not to be constant.
    """
    failed, survived = _times("a failure time", failures), _times("a survivor's time", survivors)
    count, total = len(failed), float(failed.sum() + survived.sum())
    by_clock = len(survived) > 0 and (not count or bool(survived[-1] > failed[-1]))
    interval = two_sided(total, count, by_clock, confidence)

    at_risk = count - np.arange(count) + len(survived) - np.searchsorted(survived, failed)
    survival = np.cumprod(1 - 1 / at_risk)
    alive = survival > 0
    distinct, firsts, ties = np.unique(failed, return_index=True, return_counts=True)
    by_hazard = None
    if count and failed[0] > 0:
        by_hazard = 1 / mean_hazard(hazard(np.diff(distinct, prepend=0), at_risk[firsts], ties))
    scale, location = two_parameter(failed, survived) if count > 1 else (None, None)
    shown = np.unique(np.linspace(0, count - 1, min(count, _CURVE_POINTS)).round().astype(int))
    halfway = 1 - (survival[shown] + np.append(1, survival)[shown]) / 2
    mtbf = mean_life(total, count) if count else None
    no_fit = why_no_fit(failed) if truncated_at is None else "the sample is truncated"
    weibull = None if no_fit else fit_weibull(failed, survived, confidence)
    return Life(
        failures=count,
        survivors=len(survived),
        total_time=total,
        ended_by_clock=by_clock,
        confidence=confidence,
        mtbf=mtbf,
        mtbf_interval=interval,
        hazard_rate_mtbf=by_hazard,
        least_squares_mtbf=least_squares_life(failed[alive], np.log(survival[alive])),
        two_parameter_scale=scale,
        two_parameter_location=location,
        truncated_at=truncated_at,
        truncated_mtbf=_truncated(failed, len(survived), truncated_at),
        survival=tuple(zip(failed[shown].tolist(), survival[shown].tolist(), strict=True)),
        weibull=weibull,
        no_weibull=None if weibull else no_fit or "its scale would be too large to hold",
        plotting_positions=tuple(zip(failed[shown].tolist(), halfway.tolist(), strict=True)),
        warnings=(*misfit_warnings(weibull, mtbf, count), *_dead_on_arrival(failed)),
    )
