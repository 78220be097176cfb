"""The availability of a chain that goes on through its failed states."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.models.chances import Floats
from rpn_reliability.models.input_checks import some_names
from rpn_reliability.models.markov_model.chains import NO_LEVEL, Chain, Repairable
from rpn_reliability.models.markov_model.paths import (
    GroupedChain,
    Mask,
    closed_classes,
    reached_from,
    stopping_in,
)
from rpn_reliability.models.markov_model.state_times import sojourn_solver
from rpn_reliability.models.markov_model.transient import group_chances
from rpn_reliability.wording import thousands

_AN_AVERAGE = (
    "The long-run availability is their average, weighted by the chance of each, and any one "
    "system may do better or worse"
)


class Availability(NamedTuple):
    up: float
    down: float
    warnings: tuple[str, ...] = ()
    certain: bool = False
    """Whether no state that is down is possible. A `down` of 0 may only be too small to hold."""


def _split(chances: Floats, down: Mask, possible: Mask, warnings: Iterable[str]) -> Availability:
    up_share, down_share = float(chances[~down].sum()), float(chances[down].sum())
    total = up_share + down_share
    certain = not down[possible].any()
    return Availability(up_share / total, down_share / total, tuple(warnings), certain)


def _no_way_back(state: str) -> InputError:
    return InputError(f"there is no way back to a working level from the state {quoted(state)}")


def _changes(part: Repairable, time: float) -> Floats:
    """The chances that a component works and that it has failed. The time may be infinite.

    The first row is for one that started working, and the second for one that started failed.
    """
    total = part.failure_rate + part.repair_rate
    if not total:
        return np.eye(2)
    settled: Floats = np.array([part.repair_rate, part.failure_rate]) / total
    return np.eye(2) * math.exp(-total * time) - settled * math.expm1(-total * time)


def _after(chances: Floats, changes: Iterable[Floats]) -> Floats:
    """Apply each component's changes in turn. Each turn moves its axis from first to last."""
    for change in changes:
        chances = (chances.reshape(2, -1).T @ change).ravel()
    return chances


def _unlisted_warnings(chain: Chain, failed: Mask, possible: Mask) -> list[str]:
    """Warn that states in no level count as failed, or refuse where the levels do not imply it."""
    unlisted = np.flatnonzero(possible & (chain.level_of == NO_LEVEL))
    if not len(unlisted):
        return []
    # A state counts as failed by implication if only some of its failures make a failed state.
    grid = failed.reshape((2,) * len(chain.components))
    for axis in range(grid.ndim):
        grid = np.logical_or.accumulate(grid, axis=axis)
    implied = grid.ravel()
    working = ~failed & (chain.level_of != NO_LEVEL)
    if implied[working].any() or not implied[unlisted].all():
        raise InputError(
            f"after a failure the chain can reach the state "
            f"{quoted(chain.state_name(unlisted[0]))}, which is in no level. Put it in one"
        )
    return [
        f"availability counts each state in no level, such as "
        f"{quoted(chain.state_name(unlisted[0]))}, as failed, since the system is down with only "
        "some of its failures. To settle it, put each state in a level"
    ]


def _long_run_warnings(components: Sequence[Repairable], possible: Mask) -> list[str]:
    never_repaired, stuck_either_way = [], []
    grid = possible.reshape((2,) * len(components))
    for axis, part in enumerate(components):
        if part.repair_rate:
            continue
        working, failed = np.moveaxis(grid, axis, 0)
        if part.failure_rate:
            never_repaired.append(part.name)
        elif working.any() and failed.any():
            stuck_either_way.append(part.name)
    warnings = []
    if never_repaired:
        warnings.append(
            f"with no repair rate, {some_names(never_repaired)} will fail for good, and the "
            "long-run availability is that of what remains. The availability at a given time "
            "differs"
        )
    if stuck_either_way:
        warnings.append(
            f"with no rates, {some_names(stuck_either_way)} will stay working in some systems and "
            f"failed in others. {_AN_AVERAGE}"
        )
    return warnings


def _of_components(chain: Chain, failed: Mask, time: float) -> Availability:
    """Components with their own crews are independent, so their chances multiply."""
    down = failed | (chain.level_of == NO_LEVEL)
    start = chain.start_vector()
    changes = [_changes(part, time) for part in chain.components]
    # These states have a chance, though it may be too small for a float.
    possible = _after(np.sign(start), map(np.sign, changes)) > 0
    warnings = []
    if math.isinf(time):
        if down[possible].all():
            raise _no_way_back(chain.state_name(int(possible.argmax())))
        warnings += _long_run_warnings(chain.components, possible)
    warnings += _unlisted_warnings(chain, failed, possible)
    return _split(_after(start, changes), down, possible, warnings)


def _onward(chain: Chain, failed: Mask) -> tuple[GroupedChain, NDArray[np.intp]]:
    """A listed chain that does not stop at a failure, and the states that it can reach.

    Its groups are up, then down.
    """
    rates = stopping_in(chain.rates, np.zeros_like(failed))
    start = chain.start_vector()
    states = np.flatnonzero(reached_from(rates, start > 0))
    down = failed[states].astype(np.int64)
    return GroupedChain(rates[states][:, states], start[states], down, groups=2), states


def _times_within(rates: sparse.csr_array, inside: Mask, inflow: Floats) -> Floats:
    """The time in each state of a set, until what flows into the set has left it."""
    times = np.zeros(len(inside))
    states = np.flatnonzero(inside)
    if len(states):
        outflows, entering = rates[states], inflow[states]
        exits = outflows @ (~inside).astype(np.float64)
        solve = sojourn_solver(outflows[:, states], exits, int(entering.argmax()))
        times[states] = solve(entering)
        if not abs(times[states] @ exits / entering.sum() - 1) < 1e-9:
            raise InputError("the rates lie too far apart for it to be computed")
    return times


def _of_listed(chain: Chain, failed: Mask) -> Availability:
    """Weigh the steady state of each closed class by the chance of ending in that class."""
    onward, states = _onward(chain, failed)
    rates = onward.rates
    down = failed[states]
    labels, closed = closed_classes(rates)
    hopeless = closed & ~np.isin(labels, labels[~down])
    if hopeless.any():
        raise _no_way_back(chain.state_name(states[hopeless.argmax()]))
    # Each class has an anchor: the working state in it that is the likeliest start. Its steady
    # state follows from the time spent in each state between two visits to the anchor.
    candidates = np.flatnonzero(closed & ~down)
    candidates = candidates[np.argsort(-onward.start[candidates], kind="stable")]
    anchors = candidates[np.unique(labels[candidates], return_index=True)[1]]
    anchored = np.isin(np.arange(len(states)), anchors)
    weights = anchored.astype(np.float64)
    times = weights + _times_within(rates, closed & ~anchored, rates.T @ weights)
    shares = np.where(closed, times / np.bincount(labels, times)[labels], 0.0)
    warnings = []
    if len(anchors) > 1:
        passing = _times_within(rates, ~closed, onward.start)
        shares *= np.bincount(labels, onward.start + rates.T @ passing)[labels]
        names = some_names([chain.state_name(state) for state in states[anchors]])
        warnings.append(
            f"the chain ends in one of {thousands(len(anchors))} groups of states that it never "
            f"leaves (those of {names}). {_AN_AVERAGE}"
        )
    elif not down[closed].any():
        warnings.append(
            f"after a failure the chain reaches the state "
            f"{quoted(chain.state_name(states[anchors[0]]))} and never fails again, so the "
            "long-run availability is 1. Check that no transition is missing"
        )
    return _split(shares, down, closed, warnings)


def long_run_availability(chain: Chain, failed: Mask) -> Availability:
    """The shares of time up and down. If they cannot be given, an `InputError` says why."""
    if chain.is_listed:
        return _of_listed(chain, failed)
    return _of_components(chain, failed, math.inf)


def availability_at(chain: Chain, failed: Mask, time: float) -> Availability:
    """The chances of being up and down. If they cannot be given, an `InputError` says why."""
    if not chain.is_listed:
        return _of_components(chain, failed, time)
    onward, _ = _onward(chain, failed)
    up, down = group_chances(onward, time)[-1].tolist()
    return Availability(up, down)
