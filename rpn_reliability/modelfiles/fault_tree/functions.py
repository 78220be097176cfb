"""The arithmetic, distributions and laws of time that an expression may use."""

import math
import operator
from collections.abc import Callable
from functools import reduce
from typing import NamedTuple

from rpn_reliability.errors import InputError


class Function(NamedTuple):
    counts: tuple[int, ...] | None
    """How many arguments it may have, or None for one or more."""
    value: Callable[..., float]

    def takes(self, count: int) -> bool:
        return count > 0 if self.counts is None else count in self.counts


def _needs(holds: bool, wanted: str) -> None:
    if not holds:
        raise InputError(wanted)


def _exponential(rate: float, time: float) -> float:
    _needs(min(rate, time) >= 0, "a rate and a time of 0 or more")
    return -math.expm1(-rate * time)


def _glm(on_demand: float, rate: float, repair_rate: float, time: float) -> float:
    """The chance that a repaired part is down. It may also have failed on demand, at the start."""
    _needs(0 <= on_demand <= 1, "a first argument from 0 to 1")
    _needs(min(rate, repair_rate, time) >= 0, "rates and a time of 0 or more")
    both = rate + repair_rate
    if not both:
        return on_demand
    return min(rate / both * _exponential(both, time) + on_demand * math.exp(-both * time), 1.0)


def _weibull(scale: float, shape: float, shift: float, time: float) -> float:
    _needs(min(scale, shape) > 0, "a scale and a shape above 0")
    _needs(min(shift, time) >= 0, "times of 0 or more")
    try:
        return -math.expm1(-math.pow(max(time - shift, 0) / scale, shape))
    except OverflowError:
        return 1.0


def _falls_on_a_test(interval: float, first: float, time: float) -> bool:
    """An interval such as 8760 / 52 is not exact, and its rounding must not choose the side."""
    tests_since_first = max(round((time - first) / interval), 0)
    return math.isclose(first + tests_since_first * interval, time, rel_tol=1e-9)


def chance_before_test(rate: float, interval: float, first: float, time: float) -> float:
    """The chance just before a periodic test that falls at this time, or 0 if none does."""
    if not _falls_on_a_test(interval, first, time):
        return 0.0
    return _exponential(rate, first if time < first + interval / 2 else interval)


def _periodic_test(rate: float, interval: float, first: float, time: float) -> float:
    _needs(interval > 0 and first >= 0, "an interval above 0, and a first test at 0 or later")
    if _falls_on_a_test(interval, first, time):
        return _exponential(rate, 0)
    return _exponential(rate, time if time < first else (time - first) % interval)


def _uniform(low: float, high: float) -> float:
    _needs(low <= high, "its lower limit first")
    return (low + high) / 2


def _normal(mean: float, deviation: float) -> float:
    _needs(deviation >= 0, "a standard deviation of 0 or more")
    return mean


def _lognormal(first: float, spread: float, level: float | None = None) -> float:
    """The mean of a lognormal distribution.

    Three arguments are its mean, an error factor and a level. Two are the mean and the standard
    deviation of its logarithm.
    """
    if level is None:
        return math.exp(_normal(first, spread) + spread**2 / 2)
    _needs(first > 0 and spread >= 1, "a mean above 0, and an error factor of 1 or more")
    _needs(0 < level < 1, "a level between 0 and 1")
    return first


def _gamma(shape: float, scale: float) -> float:
    _needs(min(shape, scale) > 0, "arguments above 0")
    return shape * scale


def _beta(alpha: float, beta: float) -> float:
    _needs(min(alpha, beta) > 0, "arguments above 0")
    return alpha / (alpha + beta)


def _histogram(*figures: float) -> float:
    """The mean, from the lowest value and then each bin's upper limit and weight."""
    limits, weights = [figures[0], *figures[1::2]], figures[2::2]
    _needs(min(weights, default=-1) >= 0, "bins with weights of 0 or more")
    middles = map(_uniform, limits, limits[1:])
    return sum(m * weight for m, weight in zip(middles, weights, strict=True)) / sum(weights)


def _in_turn(operation: Callable[[float, float], float]) -> Function:
    return Function(None, lambda *values: reduce(operation, values))


_OF_ONE_ARGUMENT = "exp log log10 sqrt floor ceil sin cos tan asin acos atan sinh cosh tanh"
DISTRIBUTIONS = {
    "uniform-deviate": Function((2,), _uniform),
    "normal-deviate": Function((2,), _normal),
    "lognormal-deviate": Function((2, 3), _lognormal),
    "gamma-deviate": Function((2,), _gamma),
    "beta-deviate": Function((2,), _beta),
    "histogram": Function(None, _histogram),
}
"""Each gives its mean."""
FUNCTIONS = {
    "pi": Function((0,), lambda: math.pi),
    "neg": Function((1,), operator.neg),
    "abs": Function((1,), abs),
    "add": _in_turn(operator.add),
    "sub": _in_turn(operator.sub),
    "mul": _in_turn(operator.mul),
    "div": _in_turn(operator.truediv),
    "min": _in_turn(min),
    "max": _in_turn(max),
    "mean": Function(None, lambda *values: sum(values) / len(values)),
    "pow": Function((2,), math.pow),
    "mod": Function((2,), math.fmod),
    **{name: Function((1,), getattr(math, name)) for name in _OF_ONE_ARGUMENT.split()},
    "exponential": Function((2,), _exponential),
    "glm": Function((4,), _glm),
    "weibull": Function((4,), _weibull),
    "periodic-test": Function((4,), _periodic_test),
    **DISTRIBUTIONS,
}
