"""The dependability vector of Jonsson and Asmussen, with availability and reliability."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from rpn_reliability.errors import InputError, quoted, unknown
from rpn_reliability.models.chances import NEAR_1, Floats
from rpn_reliability.models.input_checks import (
    FigureError,
    Progress,
    no_progress,
    not_negative,
    some_names,
)
from rpn_reliability.models.markov_model.availability import availability_at, long_run_availability
from rpn_reliability.models.markov_model.chains import NO_LEVEL, Chain
from rpn_reliability.models.markov_model.paths import Course, Mask, reached_from, stopping_in
from rpn_reliability.models.markov_model.state_times import Solver, sojourn_solver
from rpn_reliability.models.markov_model.transient import up_and_down
from rpn_reliability.wording import Probability, figure


@dataclass(frozen=True)
class Level:
    failed: bool
    p: float
    """The chance of ever entering the level."""
    u: float | None = None
    """For a working level, the expected time in it."""
    w: float | None = None
    """For a failed level, the mean life counted only over the lives that end in it."""
    v: float | None = None
    """For a failed level, mean life / p: the mean operating time between such failures.

    It is None where the level is never reached, or so rarely that the time passes 1e308.
    """


@dataclass(frozen=True)
class Dependability:
    mean_life: float
    levels: Mapping[str, Level]
    states: int
    """How many states can be reached."""
    warnings: tuple[str, ...] = ()
    start: str = ""
    """The state in which the chain began, whether it was given or chosen."""
    availability: float | None = None
    """The share of time at a working level in the long run, with repair after each failure."""
    unavailability: float | None = None
    """1 - availability. Like the other two complements, it keeps its digits when it is small."""
    no_availability: str | None = None
    """Why `availability` is None, if it is."""
    time: float | None = None
    availability_at_time: float | None = None
    """The chance of being at a working level at `time`."""
    unavailability_at_time: float | None = None
    reliability_at_time: float | None = None
    """The chance of having entered no failed level by `time`."""
    unreliability_at_time: float | None = None
    curve: tuple[tuple[float, float], ...] = ()
    """Pairs of a time and the reliability then, from 0 to `time`."""
    always_available: bool = False
    """Whether failures cease in the long run, so that an `unavailability` of 0 is exact."""


class _Run:
    """The chain from its start until it first enters one of the absorbing states."""

    def __init__(self, chain: Chain, absorbing: Mask) -> None:
        rates = stopping_in(chain.rates, absorbing)
        start = np.arange(len(absorbing)) == chain.start
        self.states = np.flatnonzero(reached_from(rates, start) & ~absorbing)
        self.outflows, self.absorbing = rates[self.states], absorbing
        self.course = course = Course(
            self.outflows[:, self.states],
            self.outflows @ absorbing.astype(np.float64),
            int(np.searchsorted(self.states, chain.start)),
            down=np.zeros(len(self.states), dtype=np.bool_),
        )
        self.solve: Solver = sojourn_solver(course.rates, course.exits, course.start)
        self.times = self.solve(start[self.states].astype(np.float64))

    def flow(self, times: Floats, into: Mask) -> float:
        return float(times @ (self.outflows @ into.astype(np.float64)))

    def chance_of_ending(self, inside: Mask) -> float:
        """It is exactly 1 where the run can end nowhere else."""
        ends = [self.absorbing & inside, self.absorbing & ~inside]
        there, elsewhere = (self.flow(self.times, each) for each in ends)
        is_certain = not all((self.outflows @ each.astype(np.float64)).any() for each in ends)
        return Probability(1 - elsewhere if elsewhere < NEAR_1 else there, elsewhere, is_certain)


def _guess_start(chain: Chain, failed: Mask) -> tuple[int, str]:
    """A start for a chain that names none, and a warning that says how it was chosen."""
    # A rate of 0 and a transition out of a failed level lead nowhere. A state that cannot be
    # left is no start either, though nothing may lead into it.
    used = stopping_in(chain.rates, failed)
    origins = np.flatnonzero((used.sum(axis=0) == 0) & (used.sum(axis=1) > 0))
    start, why = chain.start, "the first state listed"
    if len(origins) == 1:
        start, why = int(origins[0]), "the one state that nothing leads into before a failure"
    elif len(origins) > 1:
        names = [chain.state_name(state) for state in origins.tolist()]
        why += f" (nothing leads into any of {some_names(names)})"
    return start, (
        f"no start is given, so the chain starts in {quoted(chain.state_name(start))}, {why}. "
        'To settle it, write start = "..." with the name of a state at the top of the file'
    )


def _check(chain: Chain, failed: Mask) -> Mask:
    """Refuse a chain without a finite life. Returns the states that can be reached."""
    name = chain.state_name
    if failed[chain.start]:
        raise FigureError(f"the start {quoted(name(chain.start))} is in a failed level", "start")
    rates = stopping_in(chain.rates, failed)
    reached = reached_from(rates, np.arange(len(failed)) == chain.start)
    homeless = np.flatnonzero(reached & (chain.level_of == NO_LEVEL))
    if len(homeless):
        state = homeless[0]
        raise FigureError(f"the state {quoted(name(state))} is in no level", "levels")
    if not (reached & failed).any():
        raise InputError("the chain can never fail: no failed level can be reached from the start")
    trapped = np.flatnonzero(reached & ~reached_from(sparse.csr_array(rates.T), failed))
    if len(trapped):
        state = trapped[0]
        raise InputError(f"the chain can never fail once it is in the state {quoted(name(state))}")
    return reached


def _warned(result: Dependability, *warnings: str) -> Dependability:
    return replace(result, warnings=tuple(dict.fromkeys(result.warnings + warnings)))


def _with_availability(result: Dependability, chain: Chain, failed: Mask) -> Dependability:
    try:
        up, down, warnings, certain = long_run_availability(chain, failed)
    except InputError as reason:
        return replace(result, no_availability=str(reason))
    result = replace(result, availability=up, unavailability=down, always_available=certain)
    return _warned(result, *warnings)


def _with_availability_at(
    result: Dependability, chain: Chain, failed: Mask, time: float
) -> Dependability:
    try:
        up, down, warnings, _ = availability_at(chain, failed, time)
    except InputError as reason:
        return _warned(result, f"the availability at {figure(time)} is left out: {reason}")
    return _warned(replace(result, availability_at_time=up, unavailability_at_time=down), *warnings)


def _with_reliability_at(result: Dependability, life: Course, time: float) -> Dependability:
    try:
        chances = up_and_down(life, time)
    except InputError as reason:
        return _warned(result, f"the reliability at {figure(time)} is left out: {reason}")
    up, down = chances[-1].tolist()
    times = np.linspace(0, time, len(chances))
    curve = tuple(zip(times.tolist(), chances[:, 0].tolist(), strict=True)) if time else ()
    return replace(result, reliability_at_time=up, unreliability_at_time=down, curve=curve)


def markov(
    chain: Chain,
    failed: Sequence[str],
    *,
    progress: Progress = no_progress,
    time: float | None = None,
) -> Dependability:
    """Give the time spent at each working level of a chain, and the risk of each failed one.

    `chain` comes from `component_chain` or `listed_chain`, and `failed` names the levels at which
    life ends. The result has the mean life, the figures of each level and the availability in the
    long run. With `time` it also has the availability and the reliability at that time, and the
    curve of reliability until then. `progress` is told what share of the work is done.
    """
    if time is not None:
        time = float(not_negative("the time", time))
    for place, level in enumerate(failed):
        if level not in chain.level_names:
            raise FigureError(str(unknown("level", level, chain.level_names)), "failed", str(place))
    is_failed = np.isin(chain.level_of, [chain.level_names.index(level) for level in failed])
    warnings = list(chain.warnings)
    if chain.start_is_open:
        start, guess = _guess_start(chain, is_failed)
        chain = replace(chain, start=start)
        warnings.append(guess)
    try:
        reached = _check(chain, is_failed)
    except InputError as error:
        if chain.start_is_open:
            # The guess may be the whole cause, so the refusal must mention it.
            raise InputError(f"{error}; {guess}") from None
        raise
    with np.errstate(all="ignore"):
        run = _Run(chain, is_failed)
        mean_life = float(run.times.sum())
        # The sum of time × age, in units of the mean life so that it cannot overflow.
        aged = run.solve(run.times / mean_life)
        ends = run.flow(run.times, is_failed)
    if not abs(ends - 1) < 1e-7:
        raise InputError("the mean life is too long to compute: the chain all but never fails")
    levels = {}
    for number, name in enumerate(chain.level_names):
        progress(number / len(chain.level_names))
        inside = chain.level_of == number
        if name in failed:
            p, w = run.chance_of_ending(inside), run.flow(aged, inside) * mean_life
            v = mean_life / p if p else math.inf
            levels[name] = Level(True, p, w=w, v=v if math.isfinite(v) else None)
            if p and math.isinf(v):
                warnings.append(
                    f"the level {quoted(name)} is so rare that the time between such failures "
                    "is too long to compute"
                )
            continue
        p = float(inside[chain.start])
        if not p and (inside & reached).any():
            p = _Run(chain, is_failed | inside).chance_of_ending(inside)
        levels[name] = Level(False, p, u=float(run.times[inside[run.states]].sum()))
    warnings += [
        f"the level {quoted(name)} is never reached"
        for number, (name, level) in enumerate(levels.items())
        if not level.p and not reached[chain.level_of == number].any()
    ]
    result = Dependability(
        mean_life,
        levels,
        int(reached.sum()),
        tuple(warnings),
        chain.state_name(chain.start),
        time=time,
    )
    with np.errstate(all="ignore"):
        result = _with_availability(result, chain, is_failed)
        if time is not None:
            result = _with_availability_at(result, chain, is_failed, time)
            result = _with_reliability_at(result, run.course, time)
    return result
