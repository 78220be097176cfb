"""Multi-level redundancy allocation: the most reliable design within a budget."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from rpn_reliability.errors import unknown
from rpn_reliability.models.checks import Progress, rate_warnings
from rpn_reliability.models.frontiers import optimum
from rpn_reliability.models.tabu import tabu_search
from rpn_reliability.models.units import Tree, Unit

METHODS = ("exact", "tabu")


@dataclass(frozen=True)
class Allocation:
    """The figures of the design are None where even the cheapest passes the budget."""

    method: str
    budget: float
    least_cost: float
    reliability: float | None = None
    unreliability: float | None = None
    cost: float | None = None
    allocation: Mapping[str, int] | None = None
    optimum: float | None = None
    gap: float | None = None
    """How far the reliability falls short of the optimum, as a share of it."""
    frontier: tuple[tuple[float, float], ...] = ()
    """Points (cost, reliability), each the best for its cost."""
    frontier_complete: bool = True
    warnings: tuple[str, ...] = ()


def allocate(
    units: Sequence[Unit],
    budget: float,
    *,
    method: str = "exact",
    seed: int = 0,
    components_only: bool = False,
    progress: Progress = lambda share: None,
) -> Allocation:
    """Choose which units to use whole, and how many parallel copies of each."""
    if method not in METHODS:
        raise unknown("method", method, METHODS)
    tree = Tree(units, budget, components_only)
    warnings = rate_warnings(
        {unit.name: unit.reliability for unit in units},
        "if it is one, give exp(-rate × mission time) instead",
    )
    least_cost = tree.cost(tree.cheapest())
    if least_cost > tree.limit:
        return Allocation(method, budget, least_cost, warnings=tuple(warnings))
    best, frontier, complete = optimum(tree, progress)
    design = tabu_search(tree, seed, progress) if method == "tabu" else best
    log, best_log = tree.log_reliability(design), tree.log_reliability(best)
    gap = -math.expm1(log - best_log)
    return Allocation(
        method=method,
        budget=budget,
        least_cost=least_cost,
        reliability=math.exp(log),
        unreliability=abs(math.expm1(log)),
        cost=tree.cost(design),
        allocation={tree.names[unit]: design[unit] for unit in sorted(design)},
        optimum=math.exp(best_log),
        gap=gap if gap > 1e-12 else 0.0,
        frontier=tuple(zip(frontier.costs.tolist(), np.exp(frontier.logs).tolist(), strict=True)),
        frontier_complete=complete,
        warnings=tuple(warnings),
    )
