"""Lawless's conditional limits, which hold with as few as two failures.

Each shape β gets the weight β^(r − 2 + k) Π t^β / S(β)^r, for r failures at the times t. The term k
is the share of units that are survivors at another time than the last failure. With k = 0 the
limits are exact, and k moves them towards the form that is exact when the clock ends a test.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy import special

from rpn_reliability.models.chances import Floats
from rpn_reliability.models.life_model.likelihood import FixedShape, root
from rpn_reliability.models.life_model.records import Lives

# Shapes whose weight is below e^-30 of the tail in question are left out.
_NEGLIGIBLE = 30
_MOST_POINTS = 20_000
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(96)
# With more distinct times than this, ln S is interpolated, which is as exact and far quicker.
_MOST_SUMMED, _DEGREE = 500, 96


def _area(height: Callable[[Floats], Floats], start: float, end: float) -> float:
    half = (end - start) / 2
    return abs(half) * float(_WEIGHTS @ height(start + half * (_NODES + 1)))


class Conditional:
    def __init__(self, best: FixedShape, lives: Lives, tail: float) -> None:
        self._best, self._data, self._tail = best, best.data, tail
        survivors = lives.survivors
        others = survivors[survivors.last_good != lives.failures.failed.max()]
        # One more than the power of β above, since the integrals run over ln β.
        self._power = self._data.failures - 1 + others.units / lives.units
        self._peak = float(self._log_weights(best.log_shape, best.log_exposure))
        self._low = self._reach(best.log_shape, -1)
        self._high = self._reach(best.log_shape, 1)
        self._log_exposures = self._exposures_between(self._low, self._high)
        self._total = _area(self._weights, self._low, self._high)

    def _log_weights(self, log_shapes: Floats | float, log_exposures: Floats | float) -> Floats:
        own = self._power * log_shapes + np.exp(log_shapes) * self._data.log_times
        return np.asarray(own - self._data.failures * log_exposures)

    def _weights(self, log_shapes: Floats) -> Floats:
        return np.exp(self._log_weights(log_shapes, self._log_exposures(log_shapes)) - self._peak)

    def _reach(self, start: float, direction: int) -> float:
        """The log shape beyond which the weight is negligible. The direction is -1 or 1."""

        def log_weight(log_shape: float) -> float:
            return float(self._log_weights(log_shape, self._data.at(log_shape).log_exposure))

        floor = log_weight(start) - _NEGLIGIBLE + math.log(self._tail)
        distance = 1 / self._data.failures
        while log_weight(start + direction * distance) > floor:
            distance *= 1.5
        return start + direction * distance

    def _exposures_between(self, start: float, end: float) -> Callable[[Floats], Floats]:
        working = self._data.working

        def summed(log_shapes: Floats) -> Floats:
            # The longest age gives a term of 1, and no term is larger.
            return np.log(np.exp(np.outer(np.exp(log_shapes), working.logs(1))) @ working.count)

        def one_by_one(log_shapes: Floats) -> Floats:
            return np.array([self._data.at(each).log_exposure for each in log_shapes])

        if len(working.count) <= _MOST_SUMMED:
            return summed
        degree = _DEGREE if abs(end - start) > 1 else _DEGREE // 6
        return np.polynomial.Chebyshev.interpolate(one_by_one, degree, sorted((start, end)))

    def shapes(self) -> tuple[float, float]:
        ends = (self._low, self._high)
        wanted = self._tail * self._total
        start = self._best.log_shape
        return (
            root(lambda at: _area(self._weights, self._low, at) - wanted, start, ends),
            root(lambda at: wanted - _area(self._weights, at, self._high), start, ends),
        )

    def p_constant_rate(self) -> float:
        """Twice the smaller tail at a shape of 1, so that it never disagrees with the interval."""
        end = self._reach(0.0, -1 if self._best.log_shape > 0 else 1)
        exposures = self._exposures_between(0.0, end)

        def weights(log_shapes: Floats) -> Floats:
            return np.exp(self._log_weights(log_shapes, exposures(log_shapes)) - self._peak)

        beyond = _area(weights, 0, end)
        return max(0.0, 2 * min(beyond / self._total, 1 - beyond / self._total))

    def _quantiles(
        self, rates: Callable[[Floats, float], Floats], start: float, log_hazard: float
    ) -> tuple[float, float]:
        """`rates` gives each shape's rate at a value of the figure, and falls as that rises."""
        failures, best = self._data.failures, self._best
        # The further the figure's hazard is from the data's, the more sharply it turns with shape.
        sharpness = math.sqrt(failures) * (abs(log_hazard - best.best_rate()) + 3)
        points = int(min(2.5 * sharpness * (self._high - self._low), _MOST_POINTS))
        log_shapes = np.linspace(self._low, self._high, points)
        shapes, log_exposures = np.exp(log_shapes), self._log_exposures(log_shapes)
        weights = self._weights(log_shapes)

        def chance(tail: Callable[[int, Floats], Floats], value: float) -> float:
            expected = np.exp(np.minimum(rates(shapes, value) + log_exposures, 700))
            return float(weights @ tail(failures, expected) / weights.sum())

        return (
            root(lambda value: chance(special.gammaincc, value) - self._tail, start),
            root(lambda value: self._tail - chance(special.gammainc, value), start),
        )

    def ages(self, log_hazard: float) -> tuple[float, float]:
        # In units of 1 / shape, the root is found to the same precision however steep the life is.
        unit = 1 / self._best.shape
        start = log_hazard - self._best.best_rate()
        low, high = self._quantiles(
            lambda shapes, age: log_hazard - shapes * age * unit, start, log_hazard
        )
        return low * unit, high * unit

    def hazards(self, log_age: float) -> tuple[float, float]:
        estimate = self._best.best_rate() + self._best.shape * log_age
        # The rate rises with the hazard, so the search is for the hazard's negative logarithm.
        low, high = self._quantiles(
            lambda shapes, negated: -negated - shapes * log_age, -estimate, estimate
        )
        return -high, -low
