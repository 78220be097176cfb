"""The Weibull fit of `life`, and its test of a constant failure rate."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from rpn_reliability.models.chances import Floats
from rpn_reliability.wording import figure

SIGNIFICANCE = 0.05
B10_SHARE = 0.1
_B10_LOG_HAZARD = math.log(-math.log1p(-B10_SHARE))
# With fewer failures the test cries wolf about twice as often as its p says.
_FEW_FAILURES = 6
_LARGEST_EXPONENT = 709


@dataclass(frozen=True)
class Weibull:
    """The intervals are two-sided. An upper end too large for a float is None."""

    shape: float
    scale: float
    shape_interval: tuple[float, float | None]
    scale_interval: tuple[float, float | None]
    b10: float
    """The age by which a tenth of the units have failed."""
    b10_interval: tuple[float, float | None]
    p_constant_rate: float

    @property
    def rejects_constant_rate(self) -> bool:
        """Whether the data speak against a shape of 1."""
        return self.p_constant_rate < SIGNIFICANCE

    def share_failed(self, age: float) -> float:
        """Give the share of the units that the fit expects to have failed by an age."""
        return (
            -math.expm1(-_exp(self.shape * math.log(age / self.scale))) if age / self.scale else 0.0
        )


def _exp(exponent: float) -> float:
    return math.exp(exponent) if exponent < _LARGEST_EXPONENT else math.inf


def exponential_b10(mtbf: float) -> float:
    """A tenth have failed by this age, if the failure rate is constant."""
    return mtbf * math.exp(_B10_LOG_HAZARD)


def why_no_fit(failed: Floats) -> str | None:
    """The failure times must be in order."""
    if len(failed) < 2:
        return "there is only one failure" if len(failed) else "there are no failures"
    if failed[0] == failed[-1]:
        return "all the failures have the same time"
    if not failed[0]:
        return "a unit failed at time 0, which no Weibull life allows"
    return None


def _best_shape(log_failed: Floats, log_ages: Floats) -> float:
    """Solve the likelihood's equation, from which the scale has been eliminated."""
    from scipy.optimize import brentq

    mean_log = float(log_failed.mean())

    def slope(log_shape: float) -> float:
        weights = np.exp(math.exp(log_shape) * log_ages)
        return float(weights @ log_ages / weights.sum()) - mean_log - math.exp(-log_shape)

    # No logarithm is above 0, so the slope is still negative at this shape. It only rises.
    low = -math.log(-mean_log) - 1
    high = low + 2
    while slope(high) < 0:
        low, high = high, high + 2
    return math.exp(brentq(slope, low, high, xtol=1e-13))


def fit_weibull(failed: Floats, survived: Floats, confidence: float) -> Weibull | None:
    """The fit has the greatest likelihood. `why_no_fit` must have accepted the failure times.

    It is None if its scale is too large for a float.
    """
    count, ages = len(failed), np.concatenate([failed, survived[survived > 0]])
    # As shares of the longest age, no power of the ages can overflow.
    longest = float(ages.max())
    log_ages = np.log(ages / longest)
    log_failed = log_ages[:count]
    shape = _best_shape(log_failed, log_ages)

    def log_scale_for(shape: float) -> float:
        return math.log(np.exp(shape * log_ages).sum() / count) / shape

    def log_likelihood(shape: float) -> float:
        own = math.log(shape) + shape * (float(log_failed.mean()) - log_scale_for(shape))
        return count * own

    log_scale = log_scale_for(shape)
    log_hazards = shape * (log_ages - log_scale)
    weighted = log_hazards * np.exp(log_hazards)
    # The observed information of ln shape and of shape × ln scale.
    cross = -float(weighted.sum())
    covariance = np.linalg.inv([[count + float(weighted @ log_hazards), cross], [cross, count]])
    normal = -float(special.ndtri((1 - confidence) / 2))

    def interval(logarithm: float, *gradient: float) -> tuple[float, float | None]:
        margin = normal * math.sqrt(np.array(gradient) @ covariance @ np.array(gradient))
        upper = _exp(logarithm + margin)
        return _exp(logarithm - margin), upper if upper < math.inf else None

    log_scale += math.log(longest)
    if log_scale >= _LARGEST_EXPONENT:
        return None
    log_b10 = log_scale + _B10_LOG_HAZARD / shape
    deviance = max(2 * (log_likelihood(shape) - log_likelihood(1)), 0)
    return Weibull(
        shape=shape,
        scale=_exp(log_scale),
        shape_interval=interval(math.log(shape), 1, 0),
        scale_interval=interval(log_scale, 0, 1 / shape),
        b10=_exp(log_b10),
        b10_interval=interval(log_b10, -_B10_LOG_HAZARD / shape, 1 / shape),
        p_constant_rate=float(special.chdtrc(1, deviance)),
    )


def _rough(value: float) -> str:
    return f"{value:.0f}" if 100 <= value < 1e9 else figure(value, 3)


def misfit(fit: Weibull, mtbf: float) -> str:
    """Say in plain words how the data depart from a constant rate with this MTBF."""
    trend = "rises with age (wear-out)" if fit.shape > 1 else "falls with age (early failures)"
    return (
        f"failure rate is not constant: it {trend}. A tenth of the units fail by "
        f"{_rough(fit.b10)}, not by the {_rough(exponential_b10(mtbf))} that an MTBF of "
        f"{figure(mtbf)} implies"
    )


def misfit_warnings(fit: Weibull | None, mtbf: float | None, failures: int) -> list[str]:
    if fit is None or mtbf is None or not fit.rejects_constant_rate:
        return []
    advice = (
        "Plan replacements from the Weibull figures, not from the MTBF"
        if fit.shape > 1
        else "Look for faults of manufacture, consider burn-in, and do not predict from the MTBF"
    )
    evidence = f"Weibull shape {figure(fit.shape, 3)}, p = {figure(fit.p_constant_rate, 2)}"
    if failures < _FEW_FAILURES:
        evidence += f", though {failures} failures are few for this test"
    return [f"the {misfit(fit, mtbf)} ({evidence}). {advice}"]
