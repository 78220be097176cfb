"""Estimates of life that need no Weibull fit: the share surviving, and the book's methods."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from rpn_reliability.errors import InputError
from rpn_reliability.models.chances import Floats
from rpn_reliability.models.input_checks import positive
from rpn_reliability.models.life_model.records import Lives
from rpn_reliability.models.roots import boundary

Points = tuple[tuple[float, float], ...]

_CURVE_POINTS = 200
_TURNBULL_ROUNDS = 200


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
    if squared_times is None:
        squared_times = times
    squares = float(np.square(squared_times).sum())
    return -squares / moment if moment else None


def two_parameter(lives: Lives) -> tuple[float, float]:
    """Unbiased σ* and θ*, from exact times."""
    failures = lives.failures
    if failures.units < 2:
        raise InputError("two failures or more are needed")
    first, last = failures.failed.min(), failures.failed.max()
    exposure = lives.count @ (np.clip(lives.last_good, first, last) - first)
    scale = float(exposure) / (failures.units - 1)
    return scale, float(first) - scale / lives[lives.last_good >= first].units


def truncated_scale(limit: float, mean: float) -> float | None:
    """σ of an exponential cut off at `limit`, from its mean. None from half the limit up."""
    share = positive("the mean", mean) / positive("the truncation point", limit)
    if share >= 0.5:
        return None
    shortfall = (limit - 2 * mean) / (2 * limit)

    def is_past(u: float) -> bool:
        """`u` is the limit over σ."""
        # Near u = 0 the two terms of the mean cancel, so use their series.
        if u < 0.05:
            return u / 12 - u**3 / 720 + u**5 / 30240 > shortfall
        return 1 / u + math.exp(-u) / math.expm1(-u) < share

    return limit / boundary(is_past, 0, 2 / share)


def _stirling_remainder(x: Floats) -> Floats:
    exact = special.gammaln(x) - (x - 0.5) * np.log(x) + x - math.log(2 * math.pi) / 2
    return np.where(x < 100, exact, (1 / 12 - (1 / 360 - 1 / (1260 * x**2)) / x**2) / x)


class Steps:
    """The product-limit estimate: at each age with failures, how many failed and were at risk.

    A failure between two inspections is shared among the ages in between, by Turnbull's method.
    """

    def __init__(self, lives: Lives) -> None:
        self._is_inspected = lives.is_inspected
        failures, survivors = lives.failures, lives.survivors
        self.ages = np.unique(failures.failed)
        last = np.searchsorted(self.ages, failures.failed)
        first = np.minimum(self._after(failures.last_good), last)
        # At each age: the units that have come under watch, less the survivors that have left.
        watched = self._running_total(np.minimum(self._entering(failures), first), failures.count)
        watched += self._running_total(self._entering(survivors), survivors.count)
        watched -= self._running_total(self._after(survivors.last_good), survivors.count)
        self.failed = np.bincount(last, failures.count, len(self.ages)).astype(np.float64)
        self._update_curve(watched)
        if self._is_inspected:
            for _ in range(_TURNBULL_ROUNDS):
                self._share_out(failures.count, first, last)
                self._update_curve(watched)

    def _share_out(self, counts: Floats, first: NDArray[np.intp], last: NDArray[np.intp]) -> None:
        """Share each failure among its possible ages, `first` to `last`, by the curve so far."""
        # The small term keeps an age open that the steps before it have ruled out.
        chances = self.before * self.failed / self.at_risk + 1e-9
        sums = np.append(0, np.cumsum(chances))
        weights = counts / (sums[last + 1] - sums[first])
        self.failed = chances * (
            self._running_total(first, weights) - self._running_total(last + 1, weights)
        )

    def _after(self, ages: Floats) -> NDArray[np.intp]:
        """For each age, the place of the first step that comes later."""
        return np.searchsorted(self.ages, ages, "right")

    def _entering(self, lives: Lives) -> NDArray[np.intp]:
        """A unit that was watched from new was at risk even at the age of 0."""
        return np.where(lives.entry > 0, self._after(lives.entry), 0)

    def _running_total(self, places: NDArray[np.intp], counts: Floats) -> Floats:
        return np.cumsum(np.bincount(places, counts, len(self.ages) + 1), dtype=np.float64)[:-1]

    def _update_curve(self, watched: Floats) -> None:
        left = np.maximum(watched - np.cumsum(self.failed), 0)
        self.at_risk = np.maximum(left + self.failed, 1e-300)
        self.before = np.append(1, np.cumprod(1 - self.failed / self.at_risk))[:-1]
        """The share surviving just before each age."""

    def curves(self, start: float) -> tuple[Points, Points]:
        """The share surviving, and the share failed for a probability plot, at up to 200 ages.

        `start` is the share that had survived when the first unit came under watch.
        """
        if self._is_inspected:
            steps = np.flatnonzero(self.failed > 0.01)
            steps = steps[spread_places(len(steps))]
            failed = middle = self.failed[steps]
        else:
            ends = np.cumsum(self.failed)
            ranks = spread_places(int(self.failed.sum())) + 1
            steps = np.searchsorted(ends, ranks)
            failed = ranks - (ends - self.failed)[steps]
            middle = failed - 0.5
        ages = self.ages[steps].tolist()
        before = start * self.before[steps]
        surviving = (before * (1 - failed / self.at_risk[steps])).tolist()
        halfway = (1 - before * (1 - middle / self.at_risk[steps])).tolist()
        positions = ((age, share) for age, share in zip(ages, halfway, strict=True) if share < 1)
        return tuple(zip(ages, surviving, strict=True)), tuple(positions)

    def hazard_rate_life(self) -> float | None:
        if not len(self.ages) or not self.ages[0]:
            return None
        return 1 / mean_hazard(hazard(np.diff(self.ages, prepend=0), self.at_risk, self.failed))

    def least_squares_life(self) -> float | None:
        """Each of the failures at one age is a point of its own, unless it leaves no survivor."""
        points = np.minimum(self.failed, self.at_risk - 1)
        kept = points > 0
        ages, points, at_risk = self.ages[kept], points[kept], self.at_risk[kept]
        # The sum of ln(1 − j / at risk) over a step's points, in a form that does not cancel.
        left = at_risk - points
        logs = -(left - 0.5) * np.log1p(-points / at_risk) - points
        logs += _stirling_remainder(at_risk) - _stirling_remainder(left)
        logs += points * np.log(self.before[kept])
        return least_squares_life(ages, logs, ages * np.sqrt(points))


def spread_places(count: int) -> NDArray[np.intp]:
    """The places of the points that a curve shows: all, or 200 that are evenly spread."""
    return np.unique(np.linspace(0, count - 1, min(count, _CURVE_POINTS)).round().astype(np.intp))
