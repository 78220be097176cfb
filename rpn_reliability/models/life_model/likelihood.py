"""The one likelihood of a Weibull life, for every kind of record.

The cumulative hazard at an age t is e^rate × (t / longest)^shape, where `longest` is the largest
age in the data. So in this package a "rate" is a logarithm: that of the hazard at `longest`.
All the work is in logarithms, so that no power of an age can overflow.
"""

import math
from collections.abc import Callable

import numpy as np

from rpn_reliability.models.chances import Floats
from rpn_reliability.models.life_model.records import Lives

LOG_SHAPES = (-7.0, 40.0)
"""The search for a shape stays within these logarithms."""
_LARGEST_EXPONENT = 709


def exp(exponent: float) -> float:
    """It gives infinity where `math.exp` would raise an error."""
    return math.exp(exponent) if exponent < _LARGEST_EXPONENT else math.inf


def root(
    rising: Callable[[float], float], start: float, ends: tuple[float, float] | None = None
) -> float:
    """Where a rising function is 0, or the one of the `ends` that the search reached first."""
    from scipy.optimize import brentq

    low, high = ends or (-1e300, 1e300)
    step = 0.5 if rising(start) < 0 else -0.5
    # The steps double until they cross the root.
    while True:
        further = min(max(start + step, low), high)
        # A step too small to change the float is no sign of an end.
        if further == start and abs(step) >= math.ulp(start):
            return start
        has_crossed = (rising(further) < 0) == (step < 0)
        if has_crossed:
            return float(brentq(rising, start, further, xtol=1e-13, maxiter=500))
        start = further
        step *= 2


class _Spans:
    """Stretches of age, with the logarithm of end^shape − start^shape for each."""

    def __init__(self, start: Floats, end: Floats, count: Floats, longest: float) -> None:
        kept = end > start
        start, end, self.count = start[kept], end[kept], count[kept]
        self._log_ends = np.log(end / longest)
        self._late = np.flatnonzero(start)
        self._widths = np.log1p((end - start)[self._late] / start[self._late])

    def logs(self, shape: float) -> Floats:
        logs: Floats = shape * self._log_ends
        if len(self._late):
            logs[self._late] += np.log(-np.expm1(-shape * self._widths))
        return logs

    def slopes(self, shape: float) -> Floats:
        """The derivatives of `logs` by the logarithm of the shape."""
        slopes: Floats = shape * self._log_ends
        slopes[self._late] += _chance_slope(shape * self._widths)
        return slopes


def _chance_slope(hazards: Floats) -> Floats:
    """h / (e^h − 1), which is the derivative of ln(1 − e^−h) by ln h."""
    bounded = np.clip(hazards, 1e-300, 700)
    return np.asarray(bounded / np.expm1(bounded))


class Likelihood:
    def __init__(self, lives: Lives) -> None:
        failures = lives.failures
        exact = failures[failures.failed == failures.last_good]
        self.longest = float(max(lives.last_good.max(), failures.failed.max(initial=0)))
        self.failures, self.exact = failures.units, exact.units
        self.log_times = float(exact.count @ np.log(exact.failed / self.longest))
        """The sum over the exact failures."""
        self.working = _Spans(lives.entry, lives.last_good, lives.count, self.longest)
        self.failing = _Spans(failures.last_good, failures.failed, failures.count, self.longest)

    def log_age(self, age: float) -> float:
        return math.log(age / self.longest)

    def at(self, log_shape: float) -> "FixedShape":
        return FixedShape(self, log_shape)

    def best(self) -> "FixedShape":
        """At the likeliest shape, or at one of the `LOG_SHAPES` if the data settle none."""

        def rising(log_shape: float) -> float:
            trial = self.at(log_shape)
            return -trial.slopes(trial.best_rate())[0]

        return self.at(root(rising, 0.0, LOG_SHAPES))


class FixedShape:
    """The log-likelihood at one shape, as a function of the rate."""

    def __init__(self, data: Likelihood, log_shape: float) -> None:
        self.data, self.log_shape, self.shape = data, log_shape, math.exp(log_shape)
        logs = data.working.logs(self.shape)
        largest = float(logs.max())
        self._powers = np.exp(logs - largest)
        self.log_exposure = largest + math.log(data.working.count @ self._powers)
        """ln S, where S sums age^shape over all the time that units were seen working."""
        self._failing = data.failing.logs(self.shape)

    def _hazards(self, rate: float) -> Floats:
        return np.asarray(np.exp(np.clip(rate + self._failing, -700, 700)))

    def value(self, rate: float) -> float:
        data = self.data
        exact = data.exact * (self.log_shape + rate - math.log(data.longest))
        exact += (self.shape - 1) * data.log_times
        # Where a hazard is too small for a float, its chance is the hazard itself.
        too_small = np.minimum(rate + self._failing + 700, 0)
        chances = np.log(-np.expm1(-self._hazards(rate))) + too_small
        return exact + float(data.failing.count @ chances) - self._expected(rate)

    def _expected(self, rate: float) -> float:
        return math.exp(min(rate + self.log_exposure, 500))

    def _rate_slope(self, rate: float) -> float:
        inspected = float(self.data.failing.count @ _chance_slope(self._hazards(rate)))
        return self.data.exact + inspected - self._expected(rate)

    def slopes(self, rate: float) -> tuple[float, float]:
        """The derivatives of `value` by the logarithm of the shape, and by the rate."""
        data, shape = self.data, self.shape
        mean = np.average(data.working.slopes(shape), weights=data.working.count * self._powers)
        failing = (data.failing.count * _chance_slope(self._hazards(rate))) @ data.failing.slopes(
            shape
        )
        by_shape = data.exact + shape * data.log_times + failing - self._expected(rate) * mean
        return float(by_shape), self._rate_slope(rate)

    def best_rate(self) -> float:
        """There must be a failure."""
        if_exact = math.log(self.data.failures) - self.log_exposure
        if not len(self._failing):
            return if_exact
        return root(lambda rate: -self._rate_slope(rate), min(if_exact, -self._failing.min()))

    def most(self) -> float:
        """The greatest log-likelihood at this shape. Without failures it is 0, at no hazard."""
        return self.value(self.best_rate()) if self.data.failures else 0.0

    def rates_above(self, floor: float) -> tuple[float, float]:
        """The range of rates whose value is at least `floor`."""
        best = self.best_rate()
        if self.value(best) <= floor:
            return best, best
        low = root(lambda rate: self.value(rate) - floor, best, (-1e300, best))
        return low, root(lambda rate: floor - self.value(rate), best, (best, 1e300))
