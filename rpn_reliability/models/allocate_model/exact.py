"""The exact optimum of a redundancy problem, by merging cost-reliability frontiers up the tree.

A frontier holds the designs that no cheaper design matches. On a large tree these run to
millions, so they are pruned by a bound. Price reliability at the slope of the frontier's convex
hull at the budget; then any design falls short of the hull by at least the sum of what each of
its parts loses at that price. Keeping only parts that lose little is exact as soon as the best
design found falls short by no more than that.
"""

from collections.abc import Sequence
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


def _best_first(costs: Floats, logs: Floats, allowed: NDArray[np.bool_]) -> _Frontier:
    picks = np.flatnonzero(allowed)
    picks = picks[np.argsort(costs[picks], kind="stable")]
    ordered = logs[picks]
    record = np.maximum.accumulate(ordered)
    picks = picks[np.append(True, ordered[1:] > record[:-1] * (1 - _TIE))[: len(picks)]]
    picks = picks[np.append(np.diff(costs[picks]) > 0, True)[: len(picks)]]
    return _Frontier(costs[picks], logs[picks], picks)


def _hull(costs: Floats, logs: Floats) -> Options:
    front = _best_first(costs, logs, np.isfinite(costs))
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
        hulls[unit] = _hull(*map(np.concatenate, zip(*ways, strict=True)))
    return hulls


class _Search:
    """One pass up the tree, keeping what loses at most `slack` at the given price."""

    def __init__(
        self, tree: Tree, hulls: dict[int, Options], price: float, slack: float, allowance: int
    ) -> None:
        self.tree, self.price, self.slack, self.allowance = tree, price, slack, allowance
        self.least = {unit: float(hull.costs[0]) for unit, hull in hulls.items()}
        self.worth = {unit: float((h.logs - price * h.costs).max()) for unit, h in hulls.items()}
        self.fronts: dict[int, _Frontier] = {}
        self.merges: dict[int, list[Indices]] = {}
        for unit in tree.upward:
            self.fronts[unit] = self._front(unit)
        self.top = self.fronts[tree.root]

    def _keep(self, costs: Floats, logs: Floats, worth: float, least: float) -> _Frontier:
        # Whatever is not yet included will cost at least its cheapest design.
        spare = self.tree.limit - self.least[self.tree.root] + least
        allowed = (costs <= spare * (1 + 1e-12)) & (worth - logs + self.price * costs <= self.slack)
        return _best_first(costs.round(COST_DECIMALS), logs, allowed)

    def _front(self, unit: int) -> _Frontier:
        children, own = self.tree.children[unit], self.tree.options[unit]
        costs = logs = np.zeros(1 if children else 0)
        worth = least = 0.0
        self.merges[unit] = []
        waiting = sum(self.least[child] for child in children) - self.least[unit]
        for child in children:
            front = self.fronts[child]
            candidates = len(costs) * len(front.costs)
            self.allowance -= candidates
            if self.allowance < 0 or candidates > _MOST_AT_ONCE:
                raise _TooLargeError
            worth, least = worth + self.worth[child], least + self.least[child]
            costs, logs, picks = self._keep(
                np.add.outer(front.costs, costs).ravel(),
                np.add.outer(front.logs, logs).ravel(),
                worth,
                least - waiting,
            )
            self.merges[unit].append(picks)
        joined = np.append(own.costs, costs), np.append(own.logs, logs)
        return self._keep(*joined, self.worth[unit], self.least[unit])

    def design(self, point: int) -> Design:
        design: Design = {}
        waiting = [(self.tree.root, point)]
        while waiting:
            unit, point = waiting.pop()
            pick, own = int(self.fronts[unit].picks[point]), len(self.tree.options[unit].costs)
            if pick < own:
                design[unit] = pick + 1
                continue
            point, merges = pick - own, self.merges[unit]
            for n in reversed(range(len(merges))):
                child_point, point = divmod(int(merges[n][point]), len(merges[n - 1]) if n else 1)
                waiting.append((self.tree.children[unit][n], child_point))
        return design


def _bounded_search(tree: Tree, hulls: dict[int, Options], progress: Progress) -> Design:
    costs, logs = hulls[tree.root]
    below = max(int(np.searchsorted(costs, tree.limit, side="right")) - 1, 0)
    above = min(below + 1, len(costs) - 1)
    price = float((logs[above] - logs[below]) / (costs[above] - costs[below] or 1))
    ceiling = float(logs[below] + price * (tree.limit - costs[below]))
    rounding = 1e-11 * (abs(ceiling) + price * tree.limit)
    # The hull's own point below the budget is a real design, so no more slack is ever needed.
    enough = ceiling - float(logs[below])
    slack, allowance = enough / 256, MOST_CANDIDATES
    while True:
        search = _Search(tree, hulls, price, slack + rounding, allowance)
        if len(search.top.logs):
            enough = min(enough, ceiling - float(search.top.logs[-1]))
            if enough <= slack + rounding:
                return search.design(len(search.top.logs) - 1)
        slack, allowance = min(4 * slack, enough), search.allowance - len(tree.names)
        progress(slack / enough if enough else 1)


def optimum(
    tree: Tree, hulls: dict[int, Options], progress: Progress
) -> tuple[Design, Options, bool]:
    """The best design within the budget, frontier points, and whether those are all of them."""
    use_tabu = "use --method tabu for a good design that may not be the best"
    if tree.sampled:
        name = tree.names[tree.sampled[0]]
        cause = (
            f"unit {quoted(name)} could use more than the limit of {thousands(MOST_COPIES)} copies"
        )
        raise ExactLimitError(cause, use_tabu, name)
    try:
        search = _Search(tree, hulls, 0.0, np.inf, _FULL_FRONTIER_CANDIDATES)
        if not len(search.top.costs):
            # The budget is the least cost to within rounding, which has ruled out every design.
            only = tree.cheapest()
            return only, Options(*np.array([[tree.cost(only)], [tree.log_reliability(only)]])), True
        return search.design(len(search.top.costs) - 1), Options(*search.top[:2]), True
    except _TooLargeError:
        pass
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
    return best, points, False
