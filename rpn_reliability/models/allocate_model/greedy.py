"""A good redundancy design at once: buy improvements in the order of their value for money."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from rpn_reliability.models.allocate_model.tree import Design, Options, Tree

# Shares of the budget are sums of decimal prices, which do not add exactly in binary.
_ROUNDING = 1 + 1e-13


def _shares(hulls: Sequence[Options], money: float) -> tuple[list[float], float]:
    """What each of some units in series may spend, and the ln R that this buys."""
    steps = [
        (-value, child, point)
        for child, hull in enumerate(hulls)
        for point, value in enumerate((np.diff(hull.logs) / np.diff(hull.costs)).tolist(), 1)
    ]
    reached = [0] * len(hulls)
    left = money * _ROUNDING - math.fsum(hull.costs[0] for hull in hulls)
    if left < 0:
        return [], -math.inf
    for _, child, point in sorted(steps):
        costs = hulls[child].costs
        extra = costs[point] - costs[reached[child]]
        if point > reached[child] and extra <= left:
            reached[child], left = point, left - extra
    bought = list(zip(hulls, reached, strict=True))
    shares = [float(hull.costs[point]) for hull, point in bought]
    return shares, math.fsum(hull.logs[point] for hull, point in bought)


def greedy_design(tree: Tree, hulls: Mapping[int, Options]) -> Design:
    """The design is within the budget. `hulls` has each unit's convex hull."""
    design: Design = {}
    waiting = [(tree.root, tree.budget)]
    for unit, money in waiting:
        children, own = tree.children[unit], tree.options[unit]
        shares, log = _shares([hulls[c] for c in children], money) if children else ([], -math.inf)
        affordable = np.flatnonzero(own.costs <= money * _ROUNDING)
        if len(affordable) and own.logs[affordable[-1]] >= log:
            design[unit] = int(affordable[-1]) + 1
        elif shares:
            waiting += zip(children, shares, strict=True)
        else:
            return tree.cheapest()
    return design if tree.cost(design) <= tree.limit else tree.cheapest()
