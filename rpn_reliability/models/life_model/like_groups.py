"""How large the likelihood ratios between groups run when the groups are in truth alike.

With few failures they run larger than their χ² distribution says. Dividing each by the excess of
its mean (Bartlett's correction) mends that. The mean comes from simulated sets of groups that all
have the pooled life, with the sizes, ages at entry and survivors of the real ones.

An age is held as the logarithm of the pooled life's cumulative hazard there, so that the simulated
life has the shape 1. With exact times the best scale at a shape has a formula, and so all three
fits (pooled, one shape, each its own) are read from one table of likelihoods over a grid of shapes.

Failures that were found at inspections are simulated with exact times. A record does not say when
a unit would have been inspected next, and coarser times inflate the ratios no more than exact ones.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special

from rpn_reliability.models.chances import Floats
from rpn_reliability.models.life_model.likelihood import FixedShape
from rpn_reliability.models.life_model.records import Lives

SHARED_LOG_SHAPES = (-2.0, 3.0)
"""How far from the pooled shape one that the groups share is looked for."""

_SEED = 67
# The ratios of many units vary less about their mean, so fewer sets will do.
_FEWEST_SETS, _MOST_SETS, _UNITS_IN_ALL_SETS = 25, 400, 120_000
_SMALL_GROUP, _LARGEST_GROUP, _UNITS_FOR_A_FAILURE = 100, 2000, 4
# Fine near the true shape, where many failures make a sharp peak, and wide enough for the very
# large shape of two failures that nearly tie.
_LOG_SHAPES = 0.25 * np.sinh(0.25 * np.arange(-13, 18))


class Inflation(NamedTuple):
    """The mean of each likelihood ratio in like groups, over its degrees of freedom."""

    life: float = 1.0
    scale: float = 1.0


class _Design(NamedTuple):
    """The units of one simulated group, and how long each is watched."""

    entry: Floats
    end: Floats
    is_open: NDArray[np.bool_]
    """The unit failed at its `end`, so how much longer it would have been watched is unknown."""
    leaving_ages: Floats
    leaving_hazard: Floats
    """The reversed product-limit curve, as a cumulative hazard of leaving the watch unfailed."""
    weight: float
    """How many real units each stands for."""


class _Sums(NamedTuple):
    """All that the likelihood needs to know of a group. Each array has a row for each set."""

    failures: Floats
    failure_ages: Floats
    """The sum of the ages at which units failed."""
    log_exposure: Floats
    """At each shape β, ln Σ (age^β − entry^β)."""

    def pooled_with(self, other: "_Sums") -> "_Sums":
        return _Sums(
            self.failures + other.failures,
            self.failure_ages + other.failure_ages,
            np.logaddexp(self.log_exposure, other.log_exposure),
        )


def _log_hazards(ages: Floats, pooled: FixedShape) -> Floats:
    logs: Floats = pooled.best_rate() + pooled.shape * np.log(ages / pooled.data.longest)
    return logs


def _leaving(entry: Floats, end: Floats, count: Floats, left: Floats) -> tuple[Floats, Floats]:
    """The `leaving_ages` and `leaving_hazard` of a design. `left` counts each row's survivors."""
    ages, place = np.unique(end, return_inverse=True)
    entered = np.bincount(np.searchsorted(ages, entry, "right"), count, len(ages) + 1)[:-1]
    ended = np.bincount(place, count)
    watched = np.cumsum(entered - ended) + ended
    share = np.bincount(place, left) / np.maximum(watched, 1)
    # Where all leave, the hazard stays finite, so that units that enter later can still be drawn.
    return ages, np.cumsum(-np.log1p(-np.minimum(share, 1 - 1e-12)))


def _design(lives: Lives, pooled: FixedShape) -> _Design:
    """A large group is thinned to fewer units, which stand for several each if few would fail."""
    has_failed = np.isfinite(lives.failed)
    entry = _log_hazards(lives.entry, pooled)
    end = _log_hazards(np.where(has_failed, lives.failed, lives.last_good), pooled)
    leaving = _leaving(entry, end, lives.count, np.where(has_failed, 0, lives.count))
    exposure = np.exp(_log_hazards(lives.last_good, pooled)) - np.exp(entry)
    expected = float(np.nan_to_num(lives.count @ exposure))
    wanted = min(max(_UNITS_FOR_A_FAILURE * expected, _SMALL_GROUP), _LARGEST_GROUP)
    size = min(lives.units, int(wanted))
    step = lives.units / size
    rows = np.searchsorted(np.cumsum(lives.count), (np.arange(size) + 0.5) * step)
    # The weight is as large as it can be while most of the simulated units still survive.
    most_weight = lives.units / (_UNITS_FOR_A_FAILURE * max(expected, 1e-9))
    weight = min(max(most_weight, 1), step)
    return _Design(entry[rows], end[rows], has_failed[rows], *leaving, weight)


def _draw(
    design: _Design, sets: int, random: np.random.Generator
) -> tuple[Floats, NDArray[np.bool_]]:
    """The last age of each unit in each set, and whether it failed then."""
    size = (sets, len(design.end))
    life = np.logaddexp(design.entry, np.log(random.exponential(1 / design.weight, size)))
    before = np.append(0, design.leaving_hazard)[np.searchsorted(design.leaving_ages, design.end)]
    place = np.searchsorted(design.leaving_hazard, before + random.exponential(1, size))
    end = np.where(design.is_open, np.append(design.leaving_ages, np.inf)[place], design.end)
    return np.minimum(life, end), life < end


def _simulate(design: _Design, sets: int, shapes: Floats, random: np.random.Generator) -> _Sums:
    ages, failed = _draw(design, sets, random)
    # A unit that was never watched adds nothing, and must not set the scale of the sum.
    is_watched = ages > design.entry
    oldest = np.where(is_watched, ages, -np.inf).max(axis=1, keepdims=True)
    below = np.where(is_watched, ages - oldest, -np.inf)
    terms = np.exp(shapes[:, None, None] * below)
    if np.isfinite(design.entry).any():
        terms *= -np.expm1(shapes[:, None, None] * np.where(is_watched, design.entry - ages, 0))
    log_exposure = oldest * shapes + np.log(design.weight * terms.sum(axis=2).T)
    return _Sums(failed.sum(axis=1), np.where(failed, ages, 0).sum(axis=1), log_exposure)


def _likelihoods(sums: _Sums, shapes: Floats) -> Floats:
    """The log-likelihood at each shape's best scale, without the terms that every fit shares."""
    count, ages = sums.failures[:, None], sums.failure_ages[:, None]
    values = special.xlogy(count, count * shapes) + shapes * ages - count * sums.log_exposure
    return np.where(count > 0, values, 0.0)


def _peaks(values: Floats, log_shapes: Floats) -> Floats:
    """The top of the parabola through the highest point of each row and its neighbours."""
    highest: Floats = values.max(axis=1)
    if len(log_shapes) == 1:
        return highest
    best = values.argmax(axis=1)
    near = np.clip(best, 1, len(log_shapes) - 2)[:, None] + np.arange(-1, 2)
    steps = np.diff(log_shapes[near])
    slopes = np.diff(np.take_along_axis(values, near, axis=1)) / steps
    bend = (slopes[:, 1] - slopes[:, 0]) / steps.sum(axis=1)
    slope = slopes[:, 0] + bend * steps[:, 0]
    is_peak = (near[:, 1] == best) & (bend < 0)
    return np.where(is_peak, highest - slope**2 / (4 * bend), highest)


def _excess(gains: Floats, freedom: int) -> float:
    """The mean likelihood ratio over its degrees of freedom, but never less than 1.

    A smaller mean comes from groups that seldom have a failure at all, and does not make large
    ratios any rarer.
    """
    gains = gains[np.isfinite(gains)]
    return max(2 * float(gains.mean()) / freedom, 1.0) if len(gains) else 1.0


@np.errstate(all="ignore")  # Ages of 0 have no logarithm; sets that give no ratio are left out.
def inflation(groups: Sequence[Lives], pooled: FixedShape, *, is_shape_free: bool) -> Inflation:
    """`pooled` is the fit of all the groups together."""
    random = np.random.default_rng(_SEED)
    designs = [_design(lives, pooled) for lives in groups]
    units = sum(len(design.end) for design in designs)
    sets = min(max(_UNITS_IN_ALL_SETS // units, _FEWEST_SETS), _MOST_SETS)
    log_shapes = _LOG_SHAPES if is_shape_free else np.zeros(1)
    shapes = np.exp(log_shapes)
    together = _Sums(np.zeros(sets), np.zeros(sets), np.full((sets, len(shapes)), -math.inf))
    # These are sums of the groups' log-likelihoods, with a row for each set.
    own_scales = np.zeros((sets, len(shapes)))
    own_lives = np.zeros(sets)
    unfitted = np.zeros((sets, len(shapes)))
    unfitted_groups = np.zeros(sets)
    for design in designs:
        sums = _simulate(design, sets, shapes, random)
        together = together.pooled_with(sums)
        values = _likelihoods(sums, shapes)
        own_scales += values
        has_fit = sums.failures >= 2
        own_lives += np.where(has_fit, _peaks(values, log_shapes), 0)
        unfitted[~has_fit] += values[~has_fit]
        unfitted_groups[~has_fit] += 1
    # A group that has no fit keeps the pooled shape, and the mean gain of one parameter.
    own_lives += unfitted[:, np.argmin(abs(log_shapes))] + unfitted_groups / 2
    one_life = _peaks(_likelihoods(together, shapes), log_shapes)
    is_near = (log_shapes >= SHARED_LOG_SHAPES[0]) & (log_shapes <= SHARED_LOG_SHAPES[1])
    one_shape = _peaks(own_scales[:, is_near], log_shapes[is_near])
    fewest_failures = 2 if is_shape_free else 1
    is_tested = together.failures >= fewest_failures
    freedom = len(groups) - 1
    return Inflation(
        life=_excess((own_lives - one_life)[is_tested], 2 * freedom),
        scale=_excess((one_shape - one_life)[is_tested], freedom),
    )
