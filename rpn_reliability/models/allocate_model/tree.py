"""The tree of a multi-level redundancy problem, and what copies of a unit cost and give."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rpn_reliability.errors import InputError, quoted, unknown
from rpn_reliability.models.chances import (
    Floats,
    from_reliability,
    log_of_working,
    parallel_of,
)
from rpn_reliability.models.input_checks import FigureError, not_negative, probability, whole
from rpn_reliability.models.roots import first_count
from rpn_reliability.wording import rounded

MOST_COPIES = 1_000
COST_DECIMALS = 9
# Decimal figures do not add exactly in binary.
_ROUNDING = 1 + 1e-12

Design = dict[int, int]
"""For each unit that is used whole, by its place in the tree's list, its option counted from 1.

The tree's `copies` gives each option's number of copies.
"""
Counts = NDArray[np.int64]


@dataclass(frozen=True)
class Unit:
    """A system, module or component. Without figures it can only be left to its children."""

    name: str
    parent: str | None = None
    reliability: float | None = None
    price: float | None = None
    cost_base: float | None = None
    """λ in the cost price·x + λˣ of x copies."""
    min_copies: int | None = None
    max_copies: int | None = None
    """These bound the copies of a unit that is bought whole. A maximum of 0 forbids that."""
    uses: Mapping[str, float] = field(default_factory=dict, hash=False)
    """What one copy takes of each limited thing, such as weight."""


def cost_of(price: float, cost_base: float, copies: ArrayLike) -> Floats:
    """x copies cost price·x + λˣ. `copies` may be an array."""
    counts = np.asarray(copies, dtype=np.float64)
    with np.errstate(over="ignore"):
        return price * counts + np.power(float(cost_base), counts)


class Options(NamedTuple):
    """The cost and ln R of each choice, such as 1, 2, 3 ... copies."""

    costs: Floats
    logs: Floats


_LEFT_TO_CHILDREN = (np.empty(0, np.int64), Options(np.empty(0), np.empty(0)))


def _most_copies(price: float, base: float, useful: int, limit: float) -> int:
    """The most useful copies that cost no more than the limit, or 1 if none do."""

    def is_past(copies: int) -> bool:
        # With a lambda below 1 the cost may fall before it rises.
        cost = cost_of(price, base, copies)
        return bool(cost > limit and cost >= cost_of(price, base, copies - 1))

    most = first_count(is_past, 1, useful + 1) - 1
    return most if cost_of(price, base, most) <= limit else 1


def _copies_to_try(price: float, base: float, fewest: int, useful: int, limit: float) -> Counts:
    """Every affordable number from `fewest` to `useful`, or a sample if they are too many."""
    last = fewest + MOST_COPIES - 1
    if useful > last:
        most = _most_copies(price, base, useful, limit)
        if most > last:
            return np.unique(np.geomspace(fewest, most, MOST_COPIES).round().astype(np.int64))
    copies = np.arange(fewest, min(useful, last) + 1)
    affordable = np.flatnonzero(cost_of(price, base, copies) <= limit)
    if not len(affordable):
        return copies[:1]
    return copies[: affordable[-1] + 1]


def _bound(unit: Unit, which: str, copies: int) -> int:
    try:
        return whole(f"the {which} of {quoted(unit.name)}", copies)
    except FigureError as error:
        raise FigureError(str(error), unit.name) from None


def _use(unit: Unit, name: str) -> float:
    """How much one copy takes of a limited thing."""
    what = f"the {quoted(name)} of {quoted(unit.name)}"
    if unit.reliability is None and unit.uses.get(name):
        raise FigureError(
            f"{what} would not count, since only units that are bought whole do: if it is a "
            "housing's own, give the housing a row below this unit, with a reliability of 1",
            unit.name,
        )
    if unit.reliability is None:
        return 0.0
    if name not in unit.uses:
        raise FigureError(f"{what} is missing: write 0 if it has none", unit.name)
    return not_negative(what, unit.uses[name], unit.name)


def _copies_allowed(unit: Unit, limits: Mapping[str, float]) -> tuple[int, float]:
    """The fewest and the most, by the unit's own bounds and by the limits."""
    stated_min = _bound(unit, "min", unit.min_copies or 0)
    fewest = max(stated_min, 1)
    most = math.inf if unit.max_copies is None else _bound(unit, "max", unit.max_copies)
    if stated_min > most:
        raise FigureError(f"the min of {quoted(unit.name)} is more than its max", unit.name)
    for name, limit in limits.items():
        if use := _use(unit, name):
            most = min(most, max(limit * _ROUNDING // use, fewest))
    return fewest, most


def _options(unit: Unit, limit: float, limits: Mapping[str, float]) -> tuple[Counts, Options]:
    """The numbers of copies worth trying, and what each costs and gives."""
    name = quoted(unit.name)
    if unit.reliability is None and unit.price is None and unit.cost_base is None:
        if (unit.min_copies or 0) > 1:
            raise FigureError(f"unit {name} has a min but no figures", unit.name)
        return _LEFT_TO_CHILDREN
    if unit.reliability is None or unit.price is None or unit.cost_base is None:
        raise FigureError(
            f"unit {name} needs all of reliability, price and lambda, or none", unit.name
        )
    chance = from_reliability(
        probability(f"the reliability of {name}", unit.reliability, unit.name)
    )
    if unit.reliability < 1e-9:
        raise FigureError(
            f"the reliability of {name} must be at least 1e-9: it is the chance of working, "
            "not a failure rate",
            unit.name,
        )
    price = not_negative(f"the price of {name}", unit.price, unit.name)
    base = not_negative(f"the lambda of {name}", unit.cost_base, unit.name)
    # Past this many copies a float cannot tell the reliability from 1.
    useful = math.ceil(-40 / math.log(chance.fails)) if chance.fails else 1
    fewest, allowed = _copies_allowed(unit, limits)
    if not allowed:
        return _LEFT_TO_CHILDREN
    useful = int(max(min(useful, allowed), fewest))
    copies = _copies_to_try(price, base, fewest, useful, limit)
    logs = log_of_working(parallel_of(copies.astype(np.float64), chance))
    return copies, Options(cost_of(price, base, copies), logs)


class Tree:
    """Units by number. `upward` lists every unit after all of its children.

    `limit` is the budget with a margin for rounding, and `limits` are those besides cost.

    `sampled` lists the units that could use more than MOST_COPIES. Their options are only some of
    the numbers of copies, in equal ratios. `copies` gives the number for each option of each unit.
    """

    def __init__(
        self,
        units: Sequence[Unit],
        budget: float,
        components_only: bool,
        limits: Mapping[str, float] | None = None,
    ) -> None:
        self.units, self.names = units, [unit.name for unit in units]
        self.budget = not_negative("the budget", budget)
        self.limit = budget * _ROUNDING
        self.limits = {
            name: not_negative(f"the limit of {quoted(name)}", limit)
            for name, limit in (limits or {}).items()
        }
        self.uses = {name: [_use(unit, name) for unit in units] for name in self.limits}
        self.parents = self._parents(units)
        self.children: list[list[int]] = [[] for _ in units]
        for number, parent in enumerate(self.parents):
            if parent is not None:
                self.children[parent].append(number)
        downward = self._downward()
        self.root = downward[0]
        self.upward = downward[::-1]
        choices = [_options(unit, self.limit, self.limits) for unit in units]
        self.copies = [copies for copies, _ in choices]
        self.options = [options for _, options in choices]
        for number, name in enumerate(self.names):
            if not self.children[number] and not len(self.options[number].costs):
                if units[number].max_copies == 0:
                    raise FigureError(f"unit {quoted(name)} has a max of 0 and no children", name)
                raise FigureError(f"unit {quoted(name)} has neither figures nor children", name)
            if components_only and self.children[number]:
                self.copies[number], self.options[number] = _LEFT_TO_CHILDREN
        self.sampled = [n for n, each in enumerate(self.copies) if (np.diff(each) > 1).any()]

    def _parents(self, units: Sequence[Unit]) -> list[int | None]:
        if not units:
            raise InputError("there are no units")
        numbers: dict[str, int] = {}
        for number, unit in enumerate(units):
            if numbers.setdefault(unit.name, number) != number:
                raise FigureError(f"unit {quoted(unit.name)} is listed twice", unit.name)
        for unit in units:
            if unit.parent is not None and unit.parent not in numbers:
                raise FigureError(str(unknown("parent", unit.parent, numbers)), unit.name)
        return [None if unit.parent is None else numbers[unit.parent] for unit in units]

    def _downward(self) -> list[int]:
        """Every unit, after its parent. Units that do not form one tree are refused."""
        roots = [number for number, parent in enumerate(self.parents) if parent is None]
        downward = roots.copy()
        for number in downward:
            downward += self.children[number]
        if unreached := set(range(len(self.units))) - set(downward):
            raise self._cycle(min(unreached))
        if len(roots) > 1:
            first, second = self.names[roots[0]], self.names[roots[1]]
            raise FigureError(
                f"{quoted(first)} and {quoted(second)} both have no parent: give them one, "
                "with blank figures if they are simply in series",
                second,
            )
        return downward

    def _cycle(self, number: int) -> FigureError:
        """The parents of a unit that no root leads to must come round in a cycle."""
        places: dict[int, int] = {}
        while number not in places:
            places[number] = len(places)
            parent = self.parents[number]
            assert parent is not None
            number = parent
        ring = [self.names[each] for each in list(places)[places[number] :]]
        chain = " → ".join([*ring, ring[0]])
        return FigureError(f"the parents form a cycle: {quoted(chain, 200)}", ring[0])

    def stops_short(self) -> bool:
        """Whether a unit could have more copies than are tried, since it is all but perfect."""
        for unit, copies in zip(self.units, self.copies, strict=True):
            if not len(copies) or unit.reliability == 1:
                continue
            _, most_allowed = _copies_allowed(unit, self.limits)
            cost_of_one_more = cost_of(unit.price or 0, unit.cost_base or 0, copies[-1] + 1)
            if copies[-1] < most_allowed and cost_of_one_more <= self.limit:
                return True
        return False

    def cost(self, design: Design) -> float:
        total = math.fsum(self.options[unit].costs[option - 1] for unit, option in design.items())
        return round(total, COST_DECIMALS)

    def log_reliability(self, design: Design) -> float:
        return math.fsum(self.options[unit].logs[option - 1] for unit, option in design.items())

    def used(self, design: Design) -> dict[str, float]:
        """How much it takes of each limited thing."""
        copies = {unit: self.copies[unit][option - 1] for unit, option in design.items()}
        return {
            name: rounded(math.fsum(uses[unit] * count for unit, count in copies.items()), 14)
            for name, uses in self.uses.items()
        }

    def allows(self, design: Design) -> bool:
        """Whether it is within the budget and every limit."""
        within = (
            amount <= self.limits[name] * _ROUNDING for name, amount in self.used(design).items()
        )
        return self.cost(design) <= self.limit and all(within)

    def cheapest(self) -> Design:
        """The design of least cost, whatever the budget."""
        least: dict[int, float] = {}
        cheaper_whole: Design = {}
        for unit in self.upward:
            children, costs = self.children[unit], self.options[unit].costs
            least[unit] = sum(least[child] for child in children) if children else math.inf
            if len(costs) and costs.min() <= least[unit]:
                least[unit] = float(costs.min())
                cheaper_whole[unit] = int(costs.argmin()) + 1
        design: Design = {}
        needed = [self.root]
        for unit in needed:
            if unit in cheaper_whole:
                design[unit] = cheaper_whole[unit]
            else:
                needed += self.children[unit]
        return design
