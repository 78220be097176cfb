"""The test of fit: the Anderson-Darling distance of the product-limit curve from the Weibull life.

Its p is the share of samples of the fitted life that lie as far from their own fits. Ages are
measured by the fitted cumulative hazard, on which that life is a constant rate of 1. Arrays of
samples have a row for each, in order of age.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rpn_reliability.models.chances import Floats
from rpn_reliability.models.life_model.estimates import Steps
from rpn_reliability.models.life_model.likelihood import FixedShape
from rpn_reliability.models.life_model.records import Lives
from rpn_reliability.models.life_model.weibull import SIGNIFICANCE

_SEED = 67
_FEWEST_FAILURES = 3
_SAMPLES = 200
# A p within this range is worked out from more samples, as far as their size allows.
_CLOSE_CALL = (0.015, 0.12)
_MORE_SAMPLES, _MORE_LIVES = 1800, 400_000
_NEWTON_STEPS, _LEAST_EXPOSURE = 30, 1e-12
_HAZARDS = (1e-200, 1e200)

_MOST_UNITS = 2000
"""A larger sample is thinned: it is simulated with only this many units."""
_THINNED_FAILURES = 60
"""A thinned sample keeps at least so many failures, if the real one has them."""
_THINNED_AT_RISK = 0.02
"""Curves are compared while this share of the units is at risk, as thinned ones go no further."""

_ENOUGH_FAILURES = 500
"""A misfit matters if a sample with only so many failures would show it."""
_EARLY_FACTOR, _EARLY_FAILURES = 1.25, 10
"""It also matters if the early failures are out by this factor, beyond three standard errors."""


class Goodness(NamedTuple):
    p: float | None = None
    untested: str | None = None
    """Why there is no p."""
    misfits: bool = False


def _distance(hazards: Floats, surviving: Floats) -> Floats:
    """∫ (observed − F)² / (F (1 − F)) dF, where `surviving` holds up to each of the `hazards`."""
    hazards = np.clip(hazards, *_HAZARDS)
    shares = -np.expm1(-hazards)
    # Nothing has failed before the first age, so the first logarithm counts for nothing.
    logs = (1 - surviving[..., 1:]) ** 2 * np.diff(np.log(shares))
    rises = surviving**2 * np.diff(hazards, prepend=0)
    return np.asarray(logs.sum(axis=-1) + rises.sum(axis=-1) - shares[..., -1])


def _fitted_shapes(log_ages: Floats, signs: Floats, mean_log_failure: Floats) -> Floats:
    """Each sample's shape, by Newton's method on the likelihood equation for exact times.

    `Likelihood` fits one sample at a time, which is too slow for hundreds. In `signs`, a last age
    has 1, since it adds to the exposure, and an age at entry has -1.
    """
    shapes = np.ones_like(mean_log_failure)
    for _ in range(_NEWTON_STEPS):
        powers = np.exp(shapes * log_ages)
        exposure = np.maximum(powers @ signs, _LEAST_EXPOSURE)
        weighted = powers * log_ages
        mean = weighted @ signs / exposure
        variance = (weighted * log_ages) @ signs / exposure - mean**2
        slope = np.maximum(1 / shapes + shapes * variance, 1e-9)
        step = np.clip((1 / shapes + mean_log_failure - mean) / slope, -1, 1)
        shapes = np.clip(shapes * np.exp(step), 1e-3, 1e6)
        if np.abs(step).max() < 1e-2:
            break
    return shapes


def _refitted(ages: Floats, failed: NDArray[np.bool_], entries: Floats, is_free: bool) -> Floats:
    """The cumulative hazard at each age since the first entry, by each sample's own fit."""
    units = ages.shape[1]
    log_oldest = np.log(ages[:, -1:])
    log_ends = np.log(ages) - log_oldest
    log_entries = np.log(entries[entries > 0]) - log_oldest
    log_ages = np.hstack([log_ends, log_entries])
    signs = np.append(np.ones(units), -np.ones(log_entries.shape[1]))[:, np.newaxis]
    failures = failed.sum(axis=1, keepdims=True)
    shapes = np.ones_like(log_oldest)
    if is_free:
        mean_log_failure = (log_ends * failed).sum(axis=1, keepdims=True) / failures
        shapes = _fitted_shapes(log_ages, signs, mean_log_failure)
    powers = np.exp(shapes * log_ages)
    at_first_entry = powers[:, [units]] if entries[0] > 0 else 0
    exposure = np.maximum(powers @ signs, _LEAST_EXPOSURE)
    return np.asarray((powers[:, :units] - at_first_entry) * failures / exposure)


def _rounding_step(lives: Lives) -> float:
    """The step to which the failures' times were rounded, if ties show that they were, or 0."""
    failures = lives.failures
    ages = np.unique(failures.failed)
    if not 1 < len(ages) < failures.units:
        return 0
    step = float(np.diff(ages, prepend=0).min())
    return step if np.allclose(ages / step, np.round(ages / step), rtol=0, atol=0.01) else 0


class _Design:
    """How units came under watch and left it, from which like samples are drawn."""

    def __init__(self, lives: Lives, best: FixedShape, is_free: bool) -> None:
        self._best, self._is_free, self._rate = best, is_free, best.best_rate()
        self.units = min(lives.units, _MOST_UNITS)
        self.is_thinned = self.units < lives.units
        # A thinned sample ages faster, to keep enough failures. Where few fail, that only
        # multiplies the distance by the pace.
        failures = best.data.failures
        self._pace = max(1, min(failures, _THINNED_FAILURES) * lives.units / failures / self.units)

        self._step = 0 if self.is_thinned else _rounding_step(lives)

        order = np.argsort(lives.entry, kind="stable")
        ranks = (np.arange(self.units) + 0.5) * lives.units / self.units
        entries = lives.entry[order][np.searchsorted(np.cumsum(lives.count[order]), ranks)]
        self._entries = self._pace * self.hazards(entries)

        # The reversed product-limit curve, in which the survivors are the events.
        is_survivor = np.isinf(lives.failed)
        ends = np.where(is_survivor, lives.last_good, np.nextafter(lives.last_good, 0))
        events = np.where(is_survivor, ends, np.inf)
        leaving = Steps(Lives(ends, events, np.minimum(lives.entry, ends), lives.count))
        staying = np.maximum(1 - leaving.failed / leaving.at_risk, 1e-20)
        self._leaving = np.cumsum(-np.log(staying))
        self._exits = np.append(self._pace * self.hazards(leaving.ages), np.inf)
        before_entry = np.searchsorted(leaving.ages, entries)
        self._left_at_entry = np.append(0, self._leaving)[before_entry]

    def hazards(self, ages: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            logs = self._rate + self._best.shape * np.log(ages / self._best.data.longest)
        return np.asarray(np.exp(np.minimum(logs, math.log(_HAZARDS[1]))))

    def _rounded(self, hazards: Floats) -> Floats:
        """Round the ages as the data were, since that alone takes a sample further from its fit."""
        logs = np.minimum((np.log(hazards) - self._rate) / self._best.shape, 100)
        steps = np.maximum(np.round(np.exp(logs) * (self._best.data.longest / self._step)), 1)
        return np.maximum(self.hazards(steps * self._step), self._entries)

    def distances(self, samples: int, generator: np.random.Generator) -> Floats:
        """Draw samples, and give the test statistic of each that has enough failures for it."""
        size = (samples, self.units)
        lives = self._entries + generator.standard_exponential(size)
        if self._step:
            lives = self._rounded(lives)
        stays = self._left_at_entry + generator.standard_exponential(size)
        exits = self._exits[np.searchsorted(self._leaving, stays)]
        testable = (lives <= exits).sum(axis=1) >= _FEWEST_FAILURES
        if not testable.any():
            return np.empty(0)
        lives, exits = lives[testable], exits[testable]
        ages = np.maximum(np.minimum(lives, exits), _HAZARDS[0])
        order = np.argsort(ages, axis=1)
        ages = np.take_along_axis(ages, order, 1)
        failed = np.take_along_axis(lives <= exits, order, 1)
        at_risk = np.searchsorted(self._entries, ages, "right") - np.arange(self.units)
        after = np.cumprod(1 - failed / np.maximum(at_risk, 1), axis=1)
        surviving = np.hstack([np.ones((len(ages), 1)), after[:, :-1]])
        hazards = _refitted(ages, failed, self._entries, self._is_free)
        if self.is_thinned:
            is_compared = at_risk >= _THINNED_AT_RISK * at_risk.max(axis=1, keepdims=True)
            hazards = np.minimum(hazards, (hazards * is_compared).max(axis=1, keepdims=True))
        return self.units / self._pace * _distance(hazards, surviving)


def _why_untested(lives: Lives, steps: Steps) -> str | None:
    failures = lives.failures.units
    if lives.is_inspected:
        return "the failures were found at inspections"
    if failures < _FEWEST_FAILURES:
        return f"it takes {_FEWEST_FAILURES} failures or more"
    if 2 * len(steps.ages) <= failures:
        return "too many failures share their times, and rounded times never fit"
    return None


def _last_compared(lives: Lives, design: _Design) -> float:
    """The last time, or in a thinned sample the last at which enough units were at risk."""
    if not design.is_thinned:
        return float(lives.last_good.max())
    exits = Steps(Lives(lives.last_good, lives.last_good, lives.entry, lives.count))
    return float(exits.ages[exits.at_risk >= _THINNED_AT_RISK * exits.at_risk.max()][-1])


def _misfits_early(steps: Steps, hazards: Floats) -> bool:
    """A few weak units add little to the distance, yet decide a figure such as B1."""
    so_far = np.cumsum(steps.failed)
    early = (so_far >= _EARLY_FAILURES) & (steps.before > 0.5)
    seen = np.cumsum(steps.failed / steps.at_risk)[early]
    error = np.sqrt(np.cumsum(steps.failed / steps.at_risk / steps.at_risk))[early] / seen
    gaps = np.abs(np.log(seen / np.clip(hazards[early], *_HAZARDS)))
    return bool((gaps > math.log(_EARLY_FACTOR) + 3 * error).any())


def _p_of(distance: float, simulated: Floats) -> float:
    # A distance of NaN counts as large, so that it cannot raise an alarm.
    as_large = len(simulated) - int((simulated < distance).sum())
    return (1 + as_large) / (1 + len(simulated))


def goodness_of_fit(lives: Lives, steps: Steps, best: FixedShape, is_free: bool) -> Goodness:
    """Unless the shape `is_free`, it was given, and the samples keep it too."""
    if reason := _why_untested(lives, steps):
        return Goodness(untested=reason)
    design = _Design(lives, best, is_free)
    failures = best.data.failures
    last = _last_compared(lives, design)
    compared = int(np.searchsorted(steps.ages, last, "right"))
    if steps.failed[:compared].sum() < max(_FEWEST_FAILURES, failures / 2):
        return Goodness(untested="most failures are among the few oldest units of a large sample")
    unseen = design.hazards(lives.entry.min(keepdims=True))
    hazards = design.hazards(steps.ages) - unseen
    ends = np.append(hazards[:compared], design.hazards(np.array([last])) - unseen)
    surviving = np.append(1, steps.before * (1 - steps.failed / steps.at_risk))
    distance = lives.units * float(_distance(ends, surviving[: compared + 1]))

    generator = np.random.default_rng(_SEED)
    simulated = design.distances(_SAMPLES, generator)
    is_close_call = _CLOSE_CALL[0] < _p_of(distance, simulated) < _CLOSE_CALL[1]
    if is_close_call or len(simulated) < _SAMPLES:
        more = min(_MORE_SAMPLES, _MORE_LIVES // design.units)
        simulated = np.append(simulated, design.distances(more, generator))
    if len(simulated) < _SAMPLES / 2:
        return Goodness(untested="samples of the fitted life have too few failures")
    p = _p_of(distance, simulated)
    if p >= SIGNIFICANCE:
        return Goodness(p)
    is_large = _p_of(distance * min(1, _ENOUGH_FAILURES / failures), simulated) < SIGNIFICANCE
    return Goodness(p, misfits=is_large or _misfits_early(steps, hazards))
