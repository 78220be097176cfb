"""The exact optimum of a redundancy problem, by merging cost-reliability frontiers up the tree.

A frontier holds the designs that no cheaper design matches. On a large tree these run to
millions, so they are pruned by a Lagrangian bound:

1. The `price` is the ln R that one unit of cost buys at the budget. It is the slope there of the
   frontier's convex hull.
2. The worth of a partial design is its ln R, less the price times its cost. Its loss is how far
   that falls below the greatest worth that the same units can have.
3. A whole design falls short of the hull by at least the losses of its parts.

So a search keeps only the partial designs that lose at most some `slack`. Its result is exact if
the best design found falls short of the hull by no more than that slack.
"""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rpn_reliability.errors import quoted
from rpn_reliability.models.allocate_model.tree import (
    COST_DECIMALS,
    MOST_COPIES,
    Design,
    Options,
    Tree,
)
from rpn_reliability.models.chances import Floats
from rpn_reliability.models.input_checks import FigureError, Progress
from rpn_reliability.wording import thousands

MOST_CANDIDATES = 40_000_000
_FULL_FRONTIER_CANDIDATES = 1_000_000
_MOST_AT_ONCE = 4_000_000
# A module and its components in series are equally reliable, whatever the last bit says.
_TIE = 1e-13

Indices = NDArray[np.intp]


class ExactLimitError(FigureError):
    """The problem is sound, but past a limit of the exact method. `cause` names the limit."""

    def __init__(self, cause: str, cure: str, *names: str) -> None:
        super().__init__(f"{cause}: {cure}", *names)
        self.cause = cause


class _TooLargeError(Exception):
    pass


class _Frontier(NamedTuple):
    costs: Floats
    logs: Floats
    picks: Indices
    """For each point, its place among the candidates that it was chosen from."""


def _frontier_of(costs: Floats, logs: Floats, allowed: NDArray[np.bool_]) -> _Frontier:
    """Of the allowed candidates, those that are more reliable than all cheaper ones, by cost."""
    picks = np.flatnonzero(allowed)
    if len(picks):
        picks = picks[np.argsort(costs[picks], kind="stable")]
        ordered = logs[picks]
        best_so_far = np.maximum.accumulate(ordered)
        beats_cheaper = np.append(True, ordered[1:] > best_so_far[:-1] * (1 - _TIE))
        picks = picks[beats_cheaper]
        is_last_at_its_cost = np.append(np.diff(costs[picks]) > 0, True)
        picks = picks[is_last_at_its_cost]
    return _Frontier(costs[picks], logs[picks], picks)


def _hull(costs: Floats, logs: Floats) -> Options:
    front = _frontier_of(costs, logs, np.isfinite(costs))
    kept: list[tuple[float, float]] = []
    for cost, log in zip(front.costs.tolist(), front.logs.tolist(), strict=True):
        while len(kept) > 1:
            (cost_a, log_a), (cost_b, log_b) = kept[-2:]
            if (log_b - log_a) * (cost - cost_b) >= (log - log_b) * (cost_b - cost_a):
                break
            kept.pop()
        kept.append((cost, log))
    return Options(*np.array(kept).T)


def _hull_in_series(hulls: Sequence[Options]) -> Options:
    """Buy the children's improvements in the order of their value for money."""
    extra_costs = np.concatenate([np.diff(hull.costs) for hull in hulls])
    extra_logs = np.concatenate([np.diff(hull.logs) for hull in hulls])
    order = np.argsort(-extra_logs / extra_costs, kind="stable")
    costs = np.cumsum(np.append(sum(hull.costs[0] for hull in hulls), extra_costs[order]))
    # Summing from the reliable end keeps the small logarithms there accurate.
    best = sum(hull.logs[-1] for hull in hulls)
    return Options(costs, np.cumsum(np.append(best, -extra_logs[order][::-1]))[::-1])


def convex_hulls(tree: Tree) -> dict[int, Options]:
    """A unit's hull is that of its designs' costs and reliabilities."""
    hulls: dict[int, Options] = {}
    for unit in tree.upward:
        ways = [tree.options[unit]]
        if tree.children[unit]:
            ways.append(_hull_in_series([hulls[child] for child in tree.children[unit]]))
        costs = np.concatenate([way.costs for way in ways])
        logs = np.concatenate([way.logs for way in ways])
        hulls[unit] = _hull(costs, logs)
    return hulls


class _Search:
    """One pass up the tree, keeping what loses at most `slack` at the given price.

    `allowance` is how many more candidates may be looked at.
    """

    def __init__(
        self, tree: Tree, hulls: dict[int, Options], price: float, slack: float, allowance: int
    ) -> None:
        self.tree, self.price, self.slack, self.allowance = tree, price, slack, allowance
        self.least = {unit: float(hull.costs[0]) for unit, hull in hulls.items()}
        """The cost of each unit's cheapest design."""
        self.worth = {
            unit: float((hull.logs - price * hull.costs).max()) for unit, hull in hulls.items()
        }
        """The greatest worth of any design of each unit."""
        self.fronts: dict[int, _Frontier] = {}
        self.merges: dict[int, list[Indices]] = {}
        """For each unit, the `picks` of the frontier after each of its children was added."""
        for unit in tree.upward:
            self.fronts[unit] = self._front(unit)
        self.top = self.fronts[tree.root]

    def _keep(self, costs: Floats, logs: Floats, worth: float, least: float) -> _Frontier:
        # Whatever is not yet included will cost at least its cheapest design.
        spare = self.tree.limit - self.least[self.tree.root] + least
        is_affordable = costs <= spare * (1 + 1e-12)
        loses_little = worth - logs + self.price * costs <= self.slack
        return _frontier_of(costs.round(COST_DECIMALS), logs, is_affordable & loses_little)

    def _front(self, unit: int) -> _Frontier:
        children = self.tree.children[unit]
        own = self.tree.options[unit]
        # The series of children starts as one empty design. Without children there is none.
        costs = logs = np.zeros(1 if children else 0)
        worth = least = 0.0
        self.merges[unit] = []
        extra_for_building = sum(self.least[child] for child in children) - self.least[unit]
        for child in children:
            front = self.fronts[child]
            candidates = len(costs) * len(front.costs)
            self.allowance -= candidates
            if self.allowance < 0 or candidates > _MOST_AT_ONCE:
                raise _TooLargeError
            worth += self.worth[child]
            least += self.least[child]
            costs, logs, picks = self._keep(
                np.add.outer(front.costs, costs).ravel(),
                np.add.outer(front.logs, logs).ravel(),
                worth,
                least - extra_for_building,
            )
            self.merges[unit].append(picks)
        joined = np.append(own.costs, costs), np.append(own.logs, logs)
        return self._keep(*joined, self.worth[unit], self.least[unit])

    def design(self, point: int) -> Design:
        """Follow the picks down the tree, from a point on the root's frontier."""
        design: Design = {}
        waiting = [(self.tree.root, point)]
        while waiting:
            unit, point = waiting.pop()
            pick = int(self.fronts[unit].picks[point])
            # A unit's own options come first among its candidates, and then its children's designs.
            own_options = len(self.tree.options[unit].costs)
            if pick < own_options:
                design[unit] = pick + 1
                continue
            point = pick - own_options
            merges = self.merges[unit]
            for place in reversed(range(len(merges))):
                points_before = len(merges[place - 1]) if place else 1
                child_point, point = divmod(int(merges[place][point]), points_before)
                waiting.append((self.tree.children[unit][place], child_point))
        return design


def _bounded_search(tree: Tree, hulls: dict[int, Options], progress: Progress) -> Design:
    costs, logs = hulls[tree.root]
    below = max(int(np.searchsorted(costs, tree.limit, side="right")) - 1, 0)
    above = min(below + 1, len(costs) - 1)
    price = 0.0
    if costs[above] != costs[below]:
        price = float((logs[above] - logs[below]) / (costs[above] - costs[below]))
    ceiling = float(logs[below] + price * (tree.limit - costs[below]))
    rounding = 1e-11 * (abs(ceiling) + price * tree.limit)
    # The hull's own point below the budget is a real design, so no more slack is ever needed.
    enough = ceiling - float(logs[below])
    slack = enough / 256
    allowance = MOST_CANDIDATES
    while True:
        search = _Search(tree, hulls, price, slack + rounding, allowance)
        if len(search.top.logs):
            enough = min(enough, ceiling - float(search.top.logs[-1]))
            if enough <= slack + rounding:
                return search.design(len(search.top.logs) - 1)
        slack = min(4 * slack, enough)
        allowance = search.allowance - len(tree.names)
        progress(slack / enough if enough else 1)


class Optimum(NamedTuple):
    design: Design
    frontier: Options
    is_complete: bool
    """Whether the frontier has all its points, and not only those on its convex hull."""


def _unpruned_optimum(tree: Tree, hulls: dict[int, Options]) -> Optimum:
    search = _Search(tree, hulls, price=0.0, slack=np.inf, allowance=_FULL_FRONTIER_CANDIDATES)
    costs, logs, _ = search.top
    if len(costs):
        design = search.design(len(costs) - 1)
    else:
        # The budget is the least cost to within rounding, which has ruled out every design.
        design = tree.cheapest()
        costs, logs = np.array([tree.cost(design)]), np.array([tree.log_reliability(design)])
    return Optimum(design, Options(costs, logs), is_complete=True)


def optimum(tree: Tree, hulls: dict[int, Options], progress: Progress) -> Optimum:
    """The best design within the budget."""
    use_tabu = "use --method tabu for a good design that may not be the best"
    if tree.sampled:
        name = tree.names[tree.sampled[0]]
        cause = (
            f"unit {quoted(name)} could use more than the limit of {thousands(MOST_COPIES)} copies"
        )
        raise ExactLimitError(cause, use_tabu, name)
    with suppress(_TooLargeError):
        return _unpruned_optimum(tree, hulls)
    try:
        best = _bounded_search(tree, hulls, progress)
    except _TooLargeError:
        cause = (
            "too many designs are nearly equal to solve exactly, past the limit of "
            f"{thousands(MOST_CANDIDATES)} candidates"
        )
        raise ExactLimitError(cause, f"round the prices, or {use_tabu}") from None
    costs, logs = hulls[tree.root]
    cheaper = costs.round(COST_DECIMALS) < tree.cost(best)
    points = Options(
        np.append(costs[cheaper].round(COST_DECIMALS), tree.cost(best)),
        np.append(logs[cheaper], tree.log_reliability(best)),
    )
    return Optimum(best, points, is_complete=False)
