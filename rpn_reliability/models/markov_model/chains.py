"""Markov chains whose states are grouped into service levels, from components or from a list."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from rpn_reliability.errors import InputError, quoted, unknown
from rpn_reliability.models.chances import Floats
from rpn_reliability.models.input_checks import (
    MOST_NAMED,
    FigureError,
    no_rate_warnings,
    not_negative,
    slow_repair_warnings,
)
from rpn_reliability.wording import figure

MOST_COMPONENTS = 18
NO_LEVEL = -1
_SUM_TOLERANCE = 1e-9


@dataclass(frozen=True)
class Repairable:
    """A component of a chain. Its repair rate is 0 if it is never repaired."""

    name: str
    failure_rate: float
    repair_rate: float


@dataclass(frozen=True)
class Chain:
    """A chain for `markov`, from `component_chain` or `listed_chain`. Its fields are internal."""

    rates: sparse.csr_array
    level_names: tuple[str, ...]
    level_of: NDArray[np.int64]
    start: Mapping[int, float]
    """The chance of starting in each of the states that were named."""
    state_name: Callable[[int], str]
    is_listed: bool = False
    start_is_open: bool = False
    """No start was given, so `markov` chooses one when it knows which levels are failed."""
    warnings: tuple[str, ...] = ()
    components: tuple[Repairable, ...] = ()

    def start_vector(self) -> Floats:
        chances = np.zeros(len(self.level_of))
        chances[list(self.start)] = list(self.start.values())
        chances /= chances.sum()
        return chances


def rate_matrix(
    flows: ArrayLike, sources: ArrayLike, targets: ArrayLike, size: int
) -> sparse.csr_array:
    # A sparse array keeps the index type that it is given, and before scipy 1.15 the graph
    # routines take 32-bit indices only.
    ends = (np.asarray(sources, dtype=np.int32), np.asarray(targets, dtype=np.int32))
    return sparse.csr_array((np.asarray(flows, dtype=np.float64), ends), shape=(size, size))


def _in_two_levels(state: str, first: str, second: str, place: int) -> FigureError:
    message = f"the state {quoted(state)} is in two levels, {quoted(first)} and {quoted(second)}"
    return FigureError(message, "levels", second, str(place))


def _selection(pattern: str, names: Sequence[str], *where: str) -> tuple[slice, ...]:
    """For each component, its working state (0), its failed state (1) or both."""
    symbols = "".join(pattern.split())
    if len(symbols) != len(names):
        raise FigureError(
            f"the pattern {quoted(pattern)} needs a sign for each of {len(names)} components",
            *where,
        )
    chosen = []
    for symbol, name in zip(symbols, names, strict=True):
        working, failed = ("1", name[:1].upper()), ("0", name[:1].lower())
        if symbol not in ("*", *working, *failed):
            raise FigureError(
                f"in the pattern {quoted(pattern)}, {quoted(symbol)} stands where {quoted(name)} "
                f"belongs: write {working[1]} or 1 for working, {failed[1]} or 0 for failed, or *",
                *where,
            )
        if symbol == "*":
            chosen.append(slice(None))
        elif symbol in working and symbol != "0":  # A name may begin with 0.
            chosen.append(slice(0, 1))
        else:
            chosen.append(slice(1, 2))
    return tuple(chosen)


def _start_chances(
    start: str | Mapping[str, float], state_called: Callable[[str], int]
) -> dict[int, float]:
    if isinstance(start, str):
        start = {start: 1.0}
    chances: dict[int, float] = {}
    for name, chance in start.items():
        state = state_called(name)
        if state in chances:
            raise FigureError(f"the start gives the state {quoted(name)} twice", "start", name)
        what = f"the chance of starting in {quoted(name)}"
        chances[state] = float(not_negative(what, chance, "start", name))
    total = math.fsum(chances.values())
    if abs(total - 1) > _SUM_TOLERANCE:
        cure = ": write 90% as 0.9" if round(total) == 100 else ""
        raise FigureError(
            f"the chances in start add up to {figure(total, 12)}, not to 1{cure}", "start"
        )
    return chances


class _ComponentStates:
    """A state's number has a bit for each component, which is set if that has failed."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names = names
        self.numbers = np.arange(1 << len(names))
        self.bits = [1 << place for place in reversed(range(len(names)))]
        self._symbols = [_symbols(name) for name in names]

    def name(self, state: int) -> str:
        return "".join(
            failed if state & bit else working
            for (working, failed), bit in zip(self._symbols, self.bits, strict=True)
        )

    def matching(self, pattern: str, *where: str) -> NDArray[np.int64]:
        grid = self.numbers.reshape((2,) * len(self._names))
        return grid[_selection(pattern, self._names, *where)].ravel()

    def start_called(self, pattern: str) -> int:
        chosen = self.matching(pattern, "start", pattern)
        if len(chosen) != 1:
            cause = f"the start {quoted(pattern)} must be one state, without *"
            raise FigureError(cause, "start", pattern)
        return int(chosen[0])


def _symbols(name: str) -> tuple[str, str]:
    """How a state's name shows the component working, and failed."""
    working, failed = name[:1].upper(), name[:1].lower()
    return ("1", "0") if working == failed else (working, failed)


def _level_of(states: _ComponentStates, levels: Mapping[str, Sequence[str]]) -> NDArray[np.int64]:
    level_of = np.full(len(states.numbers), NO_LEVEL)
    for number, (level, patterns) in enumerate(levels.items()):
        for place, pattern in enumerate(patterns):
            chosen = states.matching(pattern, "levels", level, str(place))
            owners = level_of[chosen]
            taken = chosen[(owners != NO_LEVEL) & (owners != number)]
            if len(taken):
                first_level = list(levels)[level_of[taken[0]]]
                raise _in_two_levels(states.name(taken[0]), first_level, level, place)
            level_of[chosen] = number
    return level_of


def _checked_rate(kind: str, name: str, rate: float) -> float:
    what = f"the {kind} rate of {quoted(name)}"
    return float(not_negative(what, rate, "components", name, f"{kind}_rate"))


def _component_rates(
    states: _ComponentStates, components: Sequence[Repairable]
) -> sparse.csr_array:
    """From each state there is one transition for each component, which fails or is repaired."""
    numbers = states.numbers
    flows = [
        np.where(numbers & bit, part.repair_rate, part.failure_rate)
        for part, bit in zip(components, states.bits, strict=True)
    ]
    sources = np.tile(numbers, len(components))
    targets = np.concatenate([numbers ^ bit for bit in states.bits])
    return rate_matrix(np.concatenate(flows), sources, targets, len(numbers))


def component_chain(
    failure_rates: Mapping[str, float],
    levels: Mapping[str, Sequence[str]],
    *,
    repair_rates: Mapping[str, float] | None = None,
    start: str | Mapping[str, float] | None = None,
) -> Chain:
    """Make a chain of components that fail, and are perhaps repaired, independently.

    `failure_rates` and `repair_rates` go by each component's name. `levels` gives each level its
    patterns of states: in `aB*`, A has failed, B works, and C does either. The chain begins in the
    state `start`, or with every component working. `start` may also give several states each a
    chance, and these must add up to 1.
    """
    names = list(failure_rates)
    repairs = repair_rates or {}
    if not 1 <= len(names) <= MOST_COMPONENTS:
        raise FigureError(
            f"a chain takes 1 to {MOST_COMPONENTS} components, not {len(names)}", "components"
        )
    for name in repairs:
        if name not in failure_rates:
            raise unknown("component", name, names)
    states = _ComponentStates(names)
    level_of = _level_of(states, levels)
    components = tuple(
        Repairable(
            name,
            _checked_rate("failure", name, failure_rates[name]),
            _checked_rate("repair", name, repairs.get(name, 0.0)),
        )
        for name in names
    )
    slow = [part.name for part in components if 0 < part.repair_rate <= part.failure_rate]
    start_chances = {0: 1.0}
    if start is not None and start != "":
        start_chances = _start_chances(start, states.start_called)
    return Chain(
        _component_rates(states, components),
        tuple(levels),
        level_of,
        start_chances,
        states.name,
        warnings=tuple(no_rate_warnings(failure_rates, None) + slow_repair_warnings(slow)),
        components=components,
    )


def listed_chain(
    transitions: Iterable[tuple[str, str, float]],
    levels: Mapping[str, Sequence[str]],
    *,
    start: str | Mapping[str, float] | None = None,
) -> Chain:
    """Make a chain of named states from transitions (from, to, rate) and each level's states.

    `start` is a state, or gives several states each a chance. Without it, `markov` takes the one
    working state that nothing leads into or, failing that, the first state listed in the levels.
    It warns of either choice, and refuses one that does not lead to every working state.
    """
    level_names = tuple(levels)
    owner: dict[str, int] = {}
    for number, (level, states) in enumerate(levels.items()):
        for place, state in enumerate(states):
            if owner.setdefault(state, number) != number:
                raise _in_two_levels(state, level_names[owner[state]], level, place)
    index = {state: number for number, state in enumerate(owner)}
    sources, targets, flows = [], [], []
    for place, (source, target, rate) in enumerate(transitions):
        where = ("transitions", str(place))
        for end, state in (("from", source), ("to", target)):
            if state not in index:
                cause = f"{unknown('state', state, index)}: it is in no level"
                raise FigureError(cause, *where, end)
        if source == target:
            raise FigureError(f"a transition leads from {quoted(source)} to itself", *where, "to")
        what = f"the rate from {quoted(source)} to {quoted(target)}"
        flows.append(float(not_negative(what, rate, *where, "rate")))
        sources.append(index[source])
        targets.append(index[target])
    if not flows:
        raise InputError("the chain has no transitions")

    def state_called(name: str) -> int:
        if name not in index:
            raise FigureError(str(unknown("start state", name, index)), "start", name)
        return index[name]

    rates = rate_matrix(flows, sources, targets, len(index))
    names = list(index)
    repeats = Counter(zip(sources, targets, strict=True)).most_common(MOST_NAMED)
    first = {0: 1.0} if start is None else _start_chances(start, state_called)
    return Chain(
        rates,
        level_names,
        np.array([*owner.values()]),
        first,
        names.__getitem__,
        is_listed=True,
        start_is_open=start is None,
        warnings=tuple(
            f"the transition from {quoted(names[source])} to {quoted(names[target])} is listed "
            f"{count} times, and its rates are added"
            for (source, target), count in repeats
            if count > 1
        ),
    )
