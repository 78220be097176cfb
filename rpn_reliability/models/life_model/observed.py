"""What was observed: the product-limit estimate, with limits that need no model of the life.

The limits are the beta product's (Fay, Brittain and Proschan, 2013). The share surviving is taken
as a product of beta variables, one for each age with failures, and that product as the beta
variable with the same mean and variance. The lower limit allows for one more failure, at the age
so far when the fewest units were at risk. Unless units came under watch late, that is the last.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from rpn_reliability.models.chances import Floats, risk_of
from rpn_reliability.models.life_model.estimates import Steps
from rpn_reliability.models.life_model.records import Lives
from rpn_reliability.models.life_model.weibull import B10_PERCENT, ReliabilityAt

_SCALE_PERCENT = -100 * math.expm1(-1)
_AGES_AT_ONCE = 2000
# So that 8 failures in 80 are a tenth, whichever way the product was rounded.
_ROUNDING = 1e-9

Limits = tuple[float | None, float | None]


@dataclass(frozen=True)
class ObservedLife:
    """The first ages at which the estimate and its limits reach a percentage failed.

    One that was not reached by the age of the oldest unit is None.
    """

    percent: float
    age: float | None
    interval: Limits


@dataclass(frozen=True)
class Observed:
    b10: float | None
    b10_interval: Limits
    b63: ObservedLife
    """The counterpart of the Weibull scale."""
    at: ReliabilityAt | None = None
    """None beyond the oldest unit."""
    b_life: ObservedLife | None = None

    @property
    def b10_life(self) -> ObservedLife:
        return ObservedLife(B10_PERCENT, self.b10, self.b10_interval)


def _moments(left: Floats, failed: Floats | float) -> Floats:
    """ln E(B) and ln(E(B²) / E(B)²) of B = Beta(left, failed). In a product, each adds up."""
    with np.errstate(divide="ignore"):
        spread = np.log1p(failed / (left * (left + failed + 1)))
        return np.array([-np.log1p(failed / left), spread])


def _beta(moments: Floats) -> tuple[Floats, Floats]:
    """The parameters for the share failed. They are NaN where that is certainly 0 or 1."""
    surviving, failed = np.exp(moments[0]), -np.expm1(moments[0])
    with np.errstate(divide="ignore", invalid="ignore"):
        size = failed / (surviving * np.expm1(moments[1])) - 1
    return failed * size, surviving * size


def _count_up_to(ages: Floats, counts: Floats, limits: Floats) -> Floats:
    order = np.argsort(ages, kind="stable")
    totals = np.append(0, np.cumsum(counts[order]))
    return np.asarray(totals[np.searchsorted(ages[order], limits, "right")])


class BetaProduct:
    """For exact times, with some units watched from new."""

    def __init__(self, lives: Lives, steps: Steps, confidence: float) -> None:
        self._lives, self._ages = lives, steps.ages
        self._tail = risk_of(confidence) / 2
        self._oldest = float(lives.last_good.max())
        # A unit that failed at its very age of entry is among those at risk.
        left = np.maximum(steps.at_risk - steps.failed, 0)
        self._log_surviving = np.append(0, np.cumsum(_moments(left, steps.failed)[0]))
        factors = _moments(left + 1, steps.failed)
        self._products = np.cumsum(np.pad(factors, ((0, 0), (1, 0))), axis=1)
        # The lower limit also falls just after a survivor leaves.
        self._changes = np.unique(np.append(0, lives.last_good))
        after = np.minimum(np.nextafter(self._changes, np.inf), self._oldest)
        self._fewest_at_risk = np.minimum.accumulate(self._at_risk(after))
        self._most_failed = _beta(self._product(self._changes) + _moments(self._fewest_at_risk, 1))
        self._least_failed = _beta(self._products[:, 1:])

    def _product(self, ages: Floats) -> Floats:
        return self._products[:, np.searchsorted(self._ages, ages, "right")]

    def _at_risk(self, ages: Floats) -> Floats:
        lives = self._lives
        # A survivor was still working at its own time, and a failure was not.
        gone = np.minimum(lives.failed, np.nextafter(lives.last_good, np.inf))
        entered = _count_up_to(lives.entry, lives.count, ages)
        return entered - _count_up_to(gone, lives.count, ages)

    def _with_one_more(self, ages: Floats) -> Floats:
        """The moments of the product at each age, with the further failure of the lower limit."""
        earlier = np.append(np.inf, self._fewest_at_risk)[np.searchsorted(self._changes, ages)]
        return self._product(ages) + _moments(np.minimum(self._at_risk(ages), earlier), 1)

    def band(self, ages: Sequence[float]) -> list[tuple[float, float]]:
        """The limits of the share failed by each age."""
        asked = np.array(ages, dtype=np.float64)
        least = special.betaincinv(*_beta(self._product(asked)), self._tail)
        most = special.betainccinv(*_beta(self._with_one_more(asked)), self._tail)
        least, most = np.nan_to_num(least, nan=0), np.nan_to_num(most, nan=1)
        return list(zip(least.tolist(), most.tolist(), strict=True))

    def at(self, age: float) -> ReliabilityAt | None:
        if age > self._oldest:
            return None
        ((least, most),) = self.band([age])
        log = float(self._log_surviving[np.searchsorted(self._ages, age, "right")])
        failed = abs(math.expm1(log))
        return ReliabilityAt(age, math.exp(log), (1 - most, 1 - least), failed, (least, most))

    def _first_age(
        self, ages: Floats, betas: tuple[Floats, Floats], share: float, chance: float
    ) -> float | None:
        """The first age by which this share has failed, with at least this chance."""
        a, b = betas
        mean = a / (a + b)
        deviation = np.sqrt(mean * (1 - mean) / (a + b + 1))
        # Cantelli's inequality rules out most of a large sample's ages at little cost.
        # Here and below the test is negated so that NaN, which means that all have failed, passes.
        possible = np.flatnonzero(~(mean + deviation / math.sqrt(chance) < share))
        for start in range(0, len(possible), _AGES_AT_ONCE):
            some = possible[start : start + _AGES_AT_ONCE]
            reached = some[~(special.betainc(a[some], b[some], share) > 1 - chance)]
            if len(reached):
                return float(ages[reached[0]])
        return None

    def b_life(self, percent: float) -> ObservedLife:
        share = percent / 100
        reached = self._ages[-np.expm1(self._log_surviving[1:]) >= share * (1 - _ROUNDING)]
        low = self._first_age(self._changes, self._most_failed, share, self._tail)
        high = self._first_age(self._ages, self._least_failed, share, 1 - self._tail)
        return ObservedLife(percent, float(reached[0]) if len(reached) else None, (low, high))

    def result(self, at: float | None, b_life: float | None) -> Observed:
        b10 = self.b_life(B10_PERCENT)
        return Observed(
            b10.age,
            b10.interval,
            self.b_life(_SCALE_PERCENT),
            None if at is None else self.at(at),
            None if b_life is None else self.b_life(b_life),
        )


def why_not_observed(lives: Lives) -> str | None:
    if lives.is_inspected:
        return "the failures were found at inspections, so their times are not known"
    if lives.entry.min() > 0:
        return "no unit was watched from new"
    return None
