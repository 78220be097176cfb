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
_CLOSE_CALL, _MORE_SAMPLES, _MORE_LIVES = (0.015, 0.12), 1800, 400_000
_NEWTON_STEPS, _LEAST_EXPOSURE = 30, 1e-12
_HAZARDS = (1e-200, 1e200)

# A larger sample is simulated with this many units, of which at least so many fail. Its curves
# are compared while this share of the units is at risk, since the smaller samples go no further.
_MOST_UNITS, _THINNED_FAILURES, _THINNED_AT_RISK = 2000, 60, 0.02

# A misfit matters if this many failures would show it, or if the share that failed early is out
# by this factor, beyond three standard errors.
_ENOUGH_FAILURES, _FACTOR, _EARLY_FAILURES = 500, 1.25, 10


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


def _refitted(ages: Floats, failed: NDArray[np.bool_], entries: Floats, is_free: bool) -> Floats:
    """The cumulative hazard at each age since the first entry, by each sample's own fit.

    `Likelihood` fits one sample at a time, which is too slow for hundreds. This is Newton's method
    on its equation for exact times.
    """
    last = np.log(ages[:, -1:])
    logs, late = np.log(ages) - last, np.log(entries[entries > 0]) - last
    failures = failed.sum(axis=1, keepdims=True)
    mean_log = (logs * failed).sum(axis=1, keepdims=True) / failures
    terms = np.hstack([logs, late])
    signs = np.append(np.ones(logs.shape[1]), -np.ones(late.shape[1]))[:, np.newaxis]
    shapes = np.ones_like(last)
    for _ in range(_NEWTON_STEPS if is_free else 0):
        powers = np.exp(shapes * terms)
        exposure, weighted = np.maximum(powers @ signs, _LEAST_EXPOSURE), powers * terms
        mean = weighted @ signs / exposure
        variance = (weighted * terms) @ signs / exposure - mean**2
        slope = np.maximum(1 / shapes + shapes * variance, 1e-9)
        step = np.clip((1 / shapes + mean_log - mean) / slope, -1, 1)
        shapes = np.clip(shapes * np.exp(step), 1e-3, 1e6)
        if np.abs(step).max() < 1e-2:
            break
    powers = np.exp(shapes * terms)
    unseen = powers[:, [logs.shape[1]]] if entries[0] > 0 else 0
    exposure = np.maximum(powers @ signs, _LEAST_EXPOSURE)
    return np.asarray((powers[:, : logs.shape[1]] - unseen) * failures / exposure)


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
        """As the data were, since rounding alone takes a sample further from its fit."""
        logs = np.minimum((np.log(hazards) - self._rate) / self._best.shape, 100)
        steps = np.maximum(np.round(np.exp(logs) * (self._best.data.longest / self._step)), 1)
        return np.maximum(self.hazards(steps * self._step), self._entries)

    def distances(self, samples: int, chooser: np.random.Generator) -> Floats:
        """Those of the samples that had enough failures to be tested, times their units."""
        size = (samples, self.units)
        lives = self._entries + chooser.standard_exponential(size)
        if self._step:
            lives = self._rounded(lives)
        stays = self._left_at_entry + chooser.standard_exponential(size)
        exits = self._exits[np.searchsorted(self._leaving, stays)]
        testable = (lives <= exits).sum(axis=1) >= _FEWEST_FAILURES
        if not testable.any():
            return np.empty(0)
        lives, exits = lives[testable], exits[testable]
        ages = np.maximum(np.minimum(lives, exits), _HAZARDS[0])
        order = np.argsort(ages, axis=1)
        ages, failed = (np.take_along_axis(each, order, 1) for each in (ages, lives <= exits))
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


def _is_out_early(steps: Steps, hazards: Floats) -> bool:
    """A few weak units add little to the distance, yet decide a figure such as B1."""
    so_far = np.cumsum(steps.failed)
    early = (so_far >= _EARLY_FAILURES) & (steps.before > 0.5)
    seen = np.cumsum(steps.failed / steps.at_risk)[early]
    error = np.sqrt(np.cumsum(steps.failed / steps.at_risk / steps.at_risk))[early] / seen
    gaps = np.abs(np.log(seen / np.clip(hazards[early], *_HAZARDS)))
    return bool((gaps > math.log(_FACTOR) + 3 * error).any())


def _p_of(distance: float, simulated: Floats) -> float:
    return (1 + int((~(simulated < distance)).sum())) / (1 + len(simulated))


def goodness_of_fit(lives: Lives, steps: Steps, best: FixedShape, is_free: bool) -> Goodness:
    """Unless the shape `is_free`, it was given, and the samples keep it too."""
    if reason := _why_untested(lives, steps):
        return Goodness(untested=reason)
    design, failures = _Design(lives, best, is_free), best.data.failures
    last = _last_compared(lives, design)
    compared = int(np.searchsorted(steps.ages, last, "right"))
    if steps.failed[:compared].sum() < max(_FEWEST_FAILURES, failures / 2):
        return Goodness(untested="most failures are among the few oldest units of a large sample")
    unseen = design.hazards(lives.entry.min(keepdims=True))
    hazards = design.hazards(steps.ages) - unseen
    ends = np.append(hazards[:compared], design.hazards(np.array([last])) - unseen)
    surviving = np.append(1, steps.before * (1 - steps.failed / steps.at_risk))
    distance = lives.units * float(_distance(ends, surviving[: compared + 1]))

    chooser = np.random.default_rng(_SEED)
    simulated = design.distances(_SAMPLES, chooser)
    if len(simulated) < _SAMPLES or _CLOSE_CALL[0] < _p_of(distance, simulated) < _CLOSE_CALL[1]:
        more = min(_MORE_SAMPLES, _MORE_LIVES // design.units)
        simulated = np.append(simulated, design.distances(more, chooser))
    if len(simulated) < _SAMPLES / 2:
        return Goodness(untested="samples of the fitted life have too few failures")
    p = _p_of(distance, simulated)
    if p >= SIGNIFICANCE:
        return Goodness(p)
    is_large = _p_of(distance * min(1, _ENOUGH_FAILURES / failures), simulated) < SIGNIFICANCE
    return Goodness(p, misfits=is_large or _is_out_early(steps, hazards))
