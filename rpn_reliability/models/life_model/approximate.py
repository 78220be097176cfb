"""Weibull limits that hold only with many failures: the profile likelihood's, and Fisher's."""

import math

import numpy as np
from scipy import special

from rpn_reliability.models.chances import Floats
from rpn_reliability.models.life_model.likelihood import LOG_SHAPES, FixedShape, root

_NODES, _POINTS = 40, 4001
_POINTS_ON_THE_CUT = 9
_STEP = 1e-5


def floor_of(best: FixedShape, tail: float) -> float:
    """The least log-likelihood within the limits."""
    return best.most() - float(special.ndtri(tail)) ** 2 / 2


class _LargeSample:
    def __init__(self, best: FixedShape) -> None:
        self._best = best

    def p_constant_rate(self) -> float:
        deviance = 2 * (self._best.most() - self._best.data.at(0).most())
        return float(special.chdtrc(1, max(deviance, 0)))


class Profile(_LargeSample):
    """A figure's limits are its extremes on the edge of the region of likely shapes and rates."""

    def __init__(self, best: FixedShape, tail: float) -> None:
        super().__init__(best)
        data, middle = best.data, best.log_shape
        floor = floor_of(best, tail)
        self._low = root(lambda at: data.at(at).most() - floor, middle, (LOG_SHAPES[0], middle))
        self._high = root(lambda at: floor - data.at(at).most(), middle, (middle, LOG_SHAPES[1]))

        def log_shapes(places: Floats) -> Floats:
            # The edge turns sharply at its ends, and is smooth against this sine.
            return np.interp(np.sin(places * math.pi / 2), (-1, 1), (self._low, self._high))

        # The edge is worked out at a few nodes, and interpolated at many places.
        nodes = np.polynomial.chebyshev.chebpts1(_NODES)
        places = np.linspace(-1, 1, _POINTS)
        edge = [data.at(each).rates_above(floor) for each in log_shapes(nodes)]
        series = np.polynomial.chebyshev.chebfit(nodes, edge, _NODES - 1)
        self._rates = np.polynomial.chebyshev.chebval(places, series)
        self._shapes = np.exp(log_shapes(places))

    def shapes(self) -> tuple[float, float]:
        low = -math.inf if self._low == LOG_SHAPES[0] else self._low
        high = math.inf if self._high == LOG_SHAPES[1] else self._high
        return low, high

    def ages(self, log_hazard: float) -> tuple[float, float]:
        ages = (log_hazard - self._rates) / self._shapes
        low, high = float(ages.min()), float(ages.max())
        if self._low <= LOG_SHAPES[0]:
            # The region is cut off at the least shape, and an extreme on the cut is no limit.
            on_the_cut = ages[:, :_POINTS_ON_THE_CUT]
            if low in on_the_cut:
                low = -math.inf
            if high in on_the_cut:
                high = math.inf
        return low, high

    def hazards(self, log_age: float) -> tuple[float, float]:
        hazards = self._rates + self._shapes * log_age
        return float(hazards.min()), float(hazards.max())


class Fisher(_LargeSample):
    """Normal limits from the observed information, as most programs give them."""

    def __init__(self, best: FixedShape, tail: float) -> None:
        super().__init__(best)
        self._normal_deviate = -float(special.ndtri(tail))
        self._rate = best.best_rate()

        def slopes(by_shape: float, by_rate: float) -> Floats:
            return np.array(best.data.at(best.log_shape + by_shape).slopes(self._rate + by_rate))

        steps = _STEP * np.eye(2)
        information = [(slopes(*-step) - slopes(*step)) / (2 * _STEP) for step in steps]
        self._covariance = np.linalg.inv(information) if np.linalg.det(information) > 0 else None

    def _around(self, value: float, *gradient: float) -> tuple[float, float]:
        if self._covariance is None:
            return -math.inf, math.inf
        variance = np.array(gradient) @ self._covariance @ np.array(gradient)
        margin = self._normal_deviate * math.sqrt(abs(variance))
        return value - margin, value + margin

    def shapes(self) -> tuple[float, float]:
        return self._around(self._best.log_shape, 1, 0)

    def ages(self, log_hazard: float) -> tuple[float, float]:
        log_age = (log_hazard - self._rate) / self._best.shape
        return self._around(log_age, log_age, 1 / self._best.shape)

    def hazards(self, log_age: float) -> tuple[float, float]:
        rise = self._best.shape * log_age
        return self._around(self._rate + rise, rise, 1)
