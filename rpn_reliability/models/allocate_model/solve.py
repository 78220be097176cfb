"""Multi-level redundancy allocation: the most reliable design within a budget."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from rpn_reliability.errors import InputError, unknown
from rpn_reliability.models.allocate_model.exact import ExactLimitError, convex_hulls, optimum
from rpn_reliability.models.allocate_model.tabu import greedy_design, tabu_search
from rpn_reliability.models.allocate_model.tree import COST_DECIMALS, Design, Options, Tree, Unit
from rpn_reliability.models.input_checks import Progress, no_progress, rate_warnings
from rpn_reliability.wording import TOO_NEAR_1, Probability

METHODS = ("exact", "tabu")


@dataclass(frozen=True)
class Allocation:
    """The figures of the design are None where no design is within the budget and the limits."""

    method: str
    budget: float
    least_cost: float
    reliability: float | None = None
    unreliability: float | None = None
    cost: float | None = None
    allocation: Mapping[str, int] | None = None
    optimum: float | None = None
    gap: float | None = None
    """How far the reliability falls short of the optimum, as a share of it.

    This and `optimum` are None where tabu search ran on a problem too large to solve exactly.
    """
    frontier: tuple[tuple[float, float], ...] = ()
    """Points (cost, reliability), each the best for its cost."""
    frontier_complete: bool = True
    warnings: tuple[str, ...] = ()
    upper_bound: float | None = None
    """Where the optimum is unknown, a reliability that it cannot pass, if one is known."""
    limits: Mapping[str, float] = field(default_factory=dict)
    used: Mapping[str, float] = field(default_factory=dict)
    """How much the design takes of each thing in `limits`."""
    as_good_as_perfect: bool = False
    """The search stopped within 1e-12 of 1, so the design may not be the very best."""


def _points(frontier: Options) -> tuple[tuple[float, float], ...]:
    return tuple(zip(frontier.costs.tolist(), np.exp(frontier.logs).tolist(), strict=True))


def _reliability(tree: Tree, design: Design) -> Probability:
    log = tree.log_reliability(design)
    is_certain = all(tree.units[unit].reliability == 1 for unit in design)
    return Probability(math.exp(log), abs(math.expm1(log)), is_certain)


def _with_design(result: Allocation, tree: Tree, design: Design) -> Allocation:
    works = _reliability(tree, design)
    is_near_1 = works.complement < TOO_NEAR_1 and not works.is_certain
    if is_near_1 and (result.method == "tabu" or tree.stops_short()):
        warning = (
            f"the search stopped because the design is as good as perfect, within {TOO_NEAR_1} "
            "of 1. A still more reliable one may fit the budget"
        )
        result = replace(result, as_good_as_perfect=True, warnings=(*result.warnings, warning))
    return replace(
        result,
        reliability=works,
        unreliability=Probability(works.complement, float(works), works.is_certain),
        cost=tree.cost(design),
        allocation={
            tree.names[unit]: int(tree.copies[unit][option - 1])
            for unit, option in sorted(design.items())
        },
        used=tree.used(design),
    )


def _without_optimum(result: Allocation, tree: Tree, hull: Options, cause: str) -> Allocation:
    """Say that the optimum is unknown, and add what the convex hull of all designs proves."""
    warning = (
        "the distance from the optimum is unknown, so a better design may exist. "
        f"The exact method cannot tell, because {cause}"
    )
    result = replace(result, frontier_complete=False, warnings=(*result.warnings, warning))
    if tree.sampled:
        # The hull then leaves out some designs, so it proves nothing.
        return result
    within = hull.costs <= tree.limit
    return replace(
        result,
        frontier=_points(Options(hull.costs[within].round(COST_DECIMALS), hull.logs[within])),
        upper_bound=math.exp(np.interp(tree.limit, hull.costs, hull.logs)),
    )


def _under_limits(result: Allocation, tree: Tree, progress: Progress) -> Allocation:
    """Solve with limits besides cost. A frontier would need a search for each of its points."""
    try:
        design: Design | None = optimum(tree, convex_hulls(tree), progress).design
    except ExactLimitError:
        design = None
    if design is None or not tree.allows(design):
        from rpn_reliability.models.allocate_model.limited import limited_optimum

        design = limited_optimum(tree)
    if design is None:
        return result
    result = _with_design(result, tree, design)
    return replace(result, optimum=result.reliability, gap=0.0, frontier_complete=False)


def allocate(
    units: Sequence[Unit],
    budget: float,
    *,
    method: str = "exact",
    seed: int = 0,
    components_only: bool = False,
    progress: Progress = no_progress,
    limits: Mapping[str, float] | None = None,
) -> Allocation:
    """Give the most reliable design within `budget`: which units to use whole, and their copies.

    `units` form one tree. With `components_only`, only its leaves may be copied. The `method`
    "exact" refuses a problem past its limits. "tabu" searches from the random `seed`, and on such a
    problem still gives a design, with a warning and no `optimum` or `gap`. `progress` is told what
    share of the work is done.

    `limits` bounds the sum of each named figure of `Unit.uses` times the copies. Only the exact
    method takes them.
    """
    if method not in METHODS:
        raise unknown("method", method, METHODS)
    if limits and method == "tabu":
        raise InputError("tabu search takes no limit but the budget: use the exact method")
    tree = Tree(units, budget, components_only, limits)
    warnings = rate_warnings(
        {unit.name: unit.reliability for unit in units},
        "if it is one, give exp(-rate × mission time) instead",
    )
    result = Allocation(
        method, budget, tree.cost(tree.cheapest()), warnings=tuple(warnings), limits=tree.limits
    )
    if result.least_cost > tree.limit:
        return result
    if limits:
        return _under_limits(result, tree, progress)
    hulls = convex_hulls(tree)
    try:
        best, frontier, complete = optimum(tree, hulls, progress)
    except ExactLimitError as refusal:
        if method == "exact":
            raise
        design = tabu_search(tree, seed, progress, greedy_design(tree, hulls))
        result = _with_design(result, tree, design)
        return _without_optimum(result, tree, hulls[tree.root], refusal.cause)
    design = tabu_search(tree, seed, progress) if method == "tabu" else best
    best_log = tree.log_reliability(best)
    gap = -math.expm1(tree.log_reliability(design) - best_log)
    return replace(
        _with_design(result, tree, design),
        optimum=_reliability(tree, best),
        gap=gap if gap > 1e-12 else 0.0,
        frontier=_points(frontier),
        frontier_complete=complete,
    )
