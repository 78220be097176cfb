"""Chances of working and of failing, carried side by side so that neither is lost next to 1.

Every formula here adds and multiplies positive terms only. A value is one float, or an array
with an entry for each of several times.
"""

import sys
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rpn_reliability.models.input_checks import not_negative, proper_fraction
from rpn_reliability.wording import Probability

Floats = NDArray[np.float64]
Value = float | Floats

NEAR_1 = 1e-3
"""A chance this near 1 is taken from its complement, in which rounding errors stay small."""


def _as_probability(value: Value, complement: Value) -> float:
    if complement < NEAR_1:
        value = 1 - complement
    # Below the smallest normal float a product stops shrinking, so that is taken as 0.
    return min(float(value), 1.0) if value >= sys.float_info.min else 0.0


class Chance(NamedTuple):
    works: Value
    fails: Value

    @property
    def opposite(self) -> "Chance":
        return Chance(self.fails, self.works)

    def gain_over(self, worse: "Chance") -> Value:
        """The difference in reliability, taken on the side where it does not cancel."""
        gain = np.where(worse.fails < 0.5, worse.fails - self.fails, self.works - worse.works)
        return np.maximum(gain, 0.0)

    @property
    def reliability(self) -> float:
        """The chance of working, where there is only one."""
        return _as_probability(self.works, self.fails)

    @property
    def unreliability(self) -> float:
        """The chance of failing, where there is only one."""
        return _as_probability(self.fails, self.works)

    def probability(self, is_certain: bool = False) -> Probability:
        """The chance of working, as a result for a report."""
        return Probability(self.reliability, self.unreliability, is_certain)

    def as_floats(self) -> "Chance":
        """Only for single values, not arrays."""
        return Chance(self.reliability, self.unreliability)


CERTAIN = Chance(1.0, 0.0)


def from_reliability(reliability: float) -> Chance:
    """The complement comes from the decimal digits, so 0.999999999 fails with 1e-9 exactly."""
    units = round(reliability * 1e15)
    if units / 1e15 == reliability:  # The usual case, and much quicker.
        return Chance(reliability, (1e15 - units) / 1e15)
    if reliability > 1 - NEAR_1:
        return Chance(reliability, float(1 - Decimal(str(reliability))))
    return Chance(reliability, float(1 - reliability))


def risk_of(confidence: float) -> float:
    """Check a confidence, and give 1 less it."""
    return float(from_reliability(proper_fraction("the confidence", confidence)).fails)


def from_exposure(exposure: Value) -> Chance:
    """The exposure is the cumulative hazard, such as a failure rate times a time."""
    return Chance(np.exp(-exposure), -np.expm1(-exposure))


def for_mission(failure_rate: float, time: float) -> Chance:
    exposure = not_negative("a failure rate", failure_rate) * not_negative("the time", time)
    return from_exposure(exposure).as_floats()


def in_series(chances: Iterable[Chance]) -> Chance:
    """The blocks must be independent."""
    works, fails = CERTAIN
    for each in chances:
        works, fails = works * each.works, fails + works * each.fails
    return Chance(works, fails)


def in_parallel(chances: Iterable[Chance]) -> Chance:
    """The blocks must be independent."""
    return in_series(each.opposite for each in chances).opposite


def log_of_working(chance: Chance) -> Floats:
    """The logarithm keeps all its digits for a chance near 1."""
    with np.errstate(divide="ignore"):
        near_one = np.log1p(-np.minimum(chance.fails, 0.5))
        return np.where(chance.fails < 0.5, near_one, np.log(chance.works))


def series_of(count: Value, chance: Chance) -> Chance:
    """Independent copies that must all work. A count of 1/n gives the share of one in n."""
    if np.isscalar(count) and count in (0, 1):
        return chance if count else CERTAIN
    return from_exposure(-count * log_of_working(chance))


def parallel_of(count: Value, chance: Chance) -> Chance:
    return series_of(count, chance.opposite).opposite


def required_in_series(target: float, rest: float) -> float | None:
    """What one block needs for a series to reach the target. None if no block could."""
    if rest > 0 and rest >= target:
        return target / rest
    return None
