"""The dependability vector of Jonsson and Asmussen, with availability and reliability."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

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
from rpn_reliability.models.markov_model.chains import NO_LEVEL, Chain, rate_matrix
from rpn_reliability.models.markov_model.paths import GroupedChain, Mask, reached_from, stopping_in
from rpn_reliability.models.markov_model.state_times import (
    Solver,
    sojourn_solver,
    times_once_entered,
)
from rpn_reliability.models.markov_model.transient import group_chances
from rpn_reliability.wording import Probability, figure


@dataclass(frozen=True)
class Level:
    failed: bool
    p: float
    """The chance of ever entering the level, or of starting in it."""
    u: float | None = None
    """For a working level, the expected time in it."""
    w: float | None = None
    """For a failed level, the mean life counted only over the lives that end in it."""
    v: float | None = None
    """For a failed level, mean life / p: the mean operating time between such failures.

    It is None where the level is never reached, or so rarely that the time passes 1e308.
    """
    chance_at_time: float | None = None
    """The chance of being at the level at `time`, if the chain stays at its first failed level."""


@dataclass(frozen=True)
class WorkingState:
    p: float
    """The chance of starting in the state, or of entering it before the first failure."""
    u: float
    """The expected time in it before the first failure."""


@dataclass(frozen=True)
class Dependability:
    mean_life: float
    levels: Mapping[str, Level]
    states: int
    """How many states can be reached."""
    warnings: tuple[str, ...] = ()
    start: str = ""
    """The state in which the chain began, given or chosen. Of several, the likeliest."""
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
    start_chances: Mapping[str, float] = field(default_factory=dict)
    each_state: Mapping[str, WorkingState] | None = None


class _Run:
    """The chain from its start until it first enters one of the absorbing states."""

    def __init__(self, chain: Chain, absorbing: Mask) -> None:
        rates = stopping_in(chain.rates, absorbing)
        self.start = chain.start_vector()
        self.absorbing = absorbing
        self.states = np.flatnonzero(reached_from(rates, self.start > 0) & ~absorbing)
        self.outflows = rates[self.states]
        self.rates = self.outflows[:, self.states]
        self.exits: Floats = self.outflows @ absorbing.astype(np.float64)
        inflow = self.start[self.states]
        # With no states, the run is over as it starts, and there is nothing to solve.
        self.solve: Solver = np.copy
        if len(inflow):
            self.solve = sojourn_solver(self.rates, self.exits, int(inflow.argmax()))
        self.times = self.solve(inflow)

    def flow(self, times: Floats, into: Mask) -> float:
        return float(times @ (self.outflows @ into.astype(np.float64)))

    def _chance_of_entering(self, ends: Mask) -> float:
        return self.flow(self.times, ends) + float(self.start[ends].sum())

    def _can_enter(self, ends: Mask) -> bool:
        return bool(self.start[ends].any() or (self.outflows @ ends.astype(np.float64)).any())

    def chance_of_ending(self, inside: Mask) -> float:
        """It is exactly 1 where the run can end nowhere else."""
        these, others = self.absorbing & inside, self.absorbing & ~inside
        elsewhere = self._chance_of_entering(others)
        there = 1 - elsewhere if elsewhere < NEAR_1 else self._chance_of_entering(these)
        can_go_either_way = self._can_enter(these) and self._can_enter(others)
        return Probability(there, elsewhere, is_certain=not can_go_either_way)

    def by_level(self, chain: Chain, reached: Mask) -> GroupedChain:
        """Its groups are the levels. The absorbing states of each level are merged into one."""
        ends = reached & self.absorbing
        end_levels, end_of = np.unique(chain.level_of[ends], return_inverse=True)
        new_number = np.zeros(len(reached), dtype=np.intp)
        new_number[self.states] = np.arange(len(self.states))
        new_number[ends] = len(self.states) + end_of
        level_of = np.append(chain.level_of[self.states], end_levels)
        flows = self.outflows.tocoo()
        rates = rate_matrix(flows.data, flows.row, new_number[flows.col], len(level_of))
        start = np.bincount(new_number, self.start, len(level_of)).astype(np.float64)
        return GroupedChain(rates, start, level_of, len(chain.level_names))


def _guess_start(chain: Chain, failed: Mask) -> tuple[int, str]:
    """A start for a chain that names none, and a warning that says how it was chosen."""
    # A rate of 0 and a transition out of a failed level lead nowhere. A state that cannot be
    # left is no start either, though nothing may lead into it.
    used = stopping_in(chain.rates, failed)
    origins = np.flatnonzero((used.sum(axis=0) == 0) & (used.sum(axis=1) > 0))
    start, why = 0, "the first state listed"
    if len(origins) == 1:
        start, why = int(origins[0]), "the one state that nothing leads into before a failure"
    elif len(origins) > 1:
        names = [chain.state_name(state) for state in origins.tolist()]
        why += f" (nothing leads into any of {some_names(names)})"
    return start, (
        f"no start is given, so the chain starts in {quoted(chain.state_name(start))}, {why}. "
        'To settle it, write start = "..." with the name of a state at the top of the file'
    )


def _check_guess(chain: Chain, failed: Mask, reached: Mask) -> None:
    """Refuse a guessed start that leaves a working state out of the chain's life."""
    start = chain.start_vector() > 0
    ever_reached = reached_from(stopping_in(chain.rates, np.zeros_like(failed)), start)
    leads_to_start = reached_from(sparse.csr_array(stopping_in(chain.rates, failed).T), start)
    # A state that only follows a failure is no sign of a bad guess, unless it leads to the guess.
    missed = np.flatnonzero(~failed & ~reached & (leads_to_start | ~ever_reached))
    if len(missed):
        names = some_names([chain.state_name(state) for state in missed.tolist()])
        raise InputError(f"the chain cannot reach {names} from its start before it fails")


def _check(chain: Chain, failed: Mask) -> Mask:
    """Refuse a chain without a finite life. Returns the states that can be reached."""
    name = chain.state_name
    starts = chain.start_vector() > 0
    if failed[starts].all():
        names = some_names([name(state) for state in np.flatnonzero(starts).tolist()])
        raise FigureError(f"the start {names} is in a failed level", "start")
    rates = stopping_in(chain.rates, failed)
    reached = reached_from(rates, starts)
    in_no_level = np.flatnonzero(reached & (chain.level_of == NO_LEVEL))
    if len(in_no_level):
        state = in_no_level[0]
        raise FigureError(f"the state {quoted(name(state))} is in no level", "levels")
    if not (reached & failed).any():
        raise InputError("the chain can never fail: no failed level can be reached from the start")
    trapped = np.flatnonzero(reached & ~reached_from(sparse.csr_array(rates.T), failed))
    if len(trapped):
        state = trapped[0]
        raise InputError(f"the chain can never fail once it is in the state {quoted(name(state))}")
    return reached


def _each_state(chain: Chain, life: _Run) -> dict[str, WorkingState]:
    p, u = np.zeros((2, len(chain.level_of)))
    u[life.states] = life.times
    p[life.states] = life.times / times_once_entered(life.rates, life.exits)
    # Rounding must not take a chance past what is known of it.
    p = np.clip(p, life.start, 1)
    working = np.flatnonzero(~life.absorbing & (chain.level_of != NO_LEVEL))
    by_level = working[np.argsort(chain.level_of[working], kind="stable")].tolist()
    return {chain.state_name(n): WorkingState(float(p[n]), float(u[n])) for n in by_level}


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


def _with_reliability(
    result: Dependability, up: Floats, down: Floats, time: float
) -> Dependability:
    times = np.linspace(0, time, len(up))
    curve = tuple(zip(times.tolist(), up.tolist(), strict=True)) if time else ()
    return replace(
        result,
        reliability_at_time=float(up[-1]),
        unreliability_at_time=float(down[-1]),
        curve=curve,
    )


def _with_chances_at(result: Dependability, life: GroupedChain, time: float) -> Dependability:
    """Add the reliability and each level's chance, or as much of that as can be computed."""
    failed = np.array([level.failed for level in result.levels.values()])
    try:
        chances = group_chances(life, time)
    except InputError as reason:
        # A level that has all but died out may not settle, though the reliability does.
        sides = replace(life, group_of=failed[life.group_of].astype(np.int64), groups=2)
        try:
            up, down = group_chances(sides, time).T
        except InputError as cause:
            return _warned(result, f"the reliability at {figure(time)} is left out: {cause}")
        result = _warned(result, f"each level's chance at {figure(time)} is left out: {reason}")
        return _with_reliability(result, up, down, time)
    levels = {}
    last = chances[-1]
    for number, (name, level) in enumerate(result.levels.items()):
        is_certain = not time or number not in life.group_of
        chance = Probability(last[number], float(np.delete(last, number).sum()), is_certain)
        levels[name] = replace(level, chance_at_time=chance)
    up, down = chances[:, ~failed].sum(axis=1), chances[:, failed].sum(axis=1)
    total = up + down
    return _with_reliability(replace(result, levels=levels), up / total, down / total, time)


def _levels(
    chain: Chain, failed: Sequence[str], life: _Run, reached: Mask, progress: Progress
) -> dict[str, Level]:
    """`life` is the run until the first failure."""
    with np.errstate(all="ignore"):
        mean_life = float(life.times.sum())
        # The sum of time × age, in units of the mean life so that it cannot overflow.
        aged = life.solve(life.times / mean_life)
        share_that_fails = life.flow(life.times, life.absorbing) / life.start[life.states].sum()
    if not abs(share_that_fails - 1) < 1e-7:
        raise InputError("the mean life is too long to compute: the chain all but never fails")
    levels = {}
    for number, name in enumerate(chain.level_names):
        progress(number / len(chain.level_names))
        inside = chain.level_of == number
        if name in failed:
            p = life.chance_of_ending(inside)
            w = life.flow(aged, inside) * mean_life
            v = mean_life / p if p else math.inf
            levels[name] = Level(failed=True, p=p, w=w, v=v if math.isfinite(v) else None)
        else:
            p = 0.0
            if (inside & reached).any():
                p = _Run(chain, life.absorbing | inside).chance_of_ending(inside)
            levels[name] = Level(failed=False, p=p, u=float(life.times[inside[life.states]].sum()))
    return levels


def _level_warnings(chain: Chain, levels: Mapping[str, Level], reached: Mask) -> list[str]:
    too_rare = [
        f"the level {quoted(name)} is so rare that the time between such failures "
        "is too long to compute"
        for name, level in levels.items()
        if level.failed and level.p and level.v is None
    ]
    never_reached = [
        f"the level {quoted(name)} is never reached"
        for number, (name, level) in enumerate(levels.items())
        if not level.p and not reached[chain.level_of == number].any()
    ]
    return too_rare + never_reached


def markov(
    chain: Chain,
    failed: Sequence[str],
    *,
    progress: Progress = no_progress,
    time: float | None = None,
    each_state: bool = False,
) -> Dependability:
    """Give the time spent at each working level of a chain, and the risk of each failed one.

    `chain` comes from `component_chain` or `listed_chain`, and `failed` names the levels at which
    life ends. The result has the mean life, the figures of each level and the availability in the
    long run. With `time` it also has the availability, the reliability and each level's chance at
    that time, and the curve of reliability until then. With `each_state` it has the figures of
    every working state. `progress` is told what share is done.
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
        chain = replace(chain, start={start: 1.0})
        warnings.append(guess)
        try:
            reached = _check(chain, is_failed)
            _check_guess(chain, is_failed, reached)
        except InputError as error:
            # The guess may be the whole cause, so the refusal must mention it.
            raise InputError(f"{error}; {guess}") from None
    else:
        reached = _check(chain, is_failed)
    with np.errstate(all="ignore"):
        run = _Run(chain, is_failed)
    levels = _levels(chain, failed, run, reached, progress)
    warnings += _level_warnings(chain, levels, reached)
    start_chances = {chain.state_name(state): chance for state, chance in chain.start.items()}
    result = Dependability(
        mean_life=float(run.times.sum()),
        levels=levels,
        states=int(reached.sum()),
        warnings=tuple(warnings),
        start=max(start_chances, key=start_chances.__getitem__),
        time=time,
        start_chances=start_chances,
    )
    with np.errstate(all="ignore"):
        if each_state:
            result = replace(result, each_state=_each_state(chain, run))
        result = _with_availability(result, chain, is_failed)
        if time is not None:
            result = _with_availability_at(result, chain, is_failed, time)
            result = _with_chances_at(result, run.by_level(chain, reached), time)
    return result
