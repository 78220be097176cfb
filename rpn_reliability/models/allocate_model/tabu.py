"""The tabu search of Jang and Kim (2014) for multi-level redundancy allocation.

On a very large problem it starts from `greedy_design`.
"""

import math
import random
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from rpn_reliability.models.allocate_model.tree import Design, Options, Tree
from rpn_reliability.models.input_checks import Progress

STARTS = 5
PATIENCE = 200
"""A search ends after so many rounds without a better design."""
RESIZE_EVERY = 20
"""The tabu list gets a new random length after so many rounds."""
FIRST_THRESHOLD = 0.01
"""The paper's near-feasibility threshold at the start, as a share of the budget."""
MOST_CHANGES = 4_000_000
"""How many changes a bounded search may weigh. A limit of time would not be repeatable."""
_LARGEST_LOG = 700
# Shares of the budget are sums of decimal prices, which do not add exactly in binary.
_ROUNDING = 1 + 1e-13


def _shares(hulls: Sequence[Options], money: float) -> tuple[list[float], float]:
    """What each of some units in series may spend, and the ln R that this buys."""
    if not hulls:
        return [], -math.inf
    # Sorted, the steps along all the hulls come in the order of their value for money.
    steps = []
    for child, hull in enumerate(hulls):
        values = np.diff(hull.logs) / np.diff(hull.costs)
        steps += [(-value, child, point) for point, value in enumerate(values.tolist(), 1)]
    reached = [0] * len(hulls)
    left = money * _ROUNDING - math.fsum(hull.costs[0] for hull in hulls)
    if left < 0:
        return [], -math.inf
    for _, child, point in sorted(steps):
        costs = hulls[child].costs
        extra = costs[point] - costs[reached[child]]
        if point > reached[child] and extra <= left:
            reached[child] = point
            left -= extra
    bought = list(zip(hulls, reached, strict=True))
    shares = [float(hull.costs[point]) for hull, point in bought]
    return shares, math.fsum(hull.logs[point] for hull, point in bought)


def greedy_design(tree: Tree, hulls: Mapping[int, Options]) -> Design:
    """The design is within the budget. `hulls` has each unit's convex hull."""
    design: Design = {}
    waiting = [(tree.root, tree.budget)]
    for unit, money in waiting:
        children, own = tree.children[unit], tree.options[unit]
        shares, log = _shares([hulls[child] for child in children], money)
        affordable = np.flatnonzero(own.costs <= money * _ROUNDING)
        if len(affordable) and own.logs[affordable[-1]] >= log:
            design[unit] = int(affordable[-1]) + 1
        elif shares:
            waiting += zip(children, shares, strict=True)
        else:
            return tree.cheapest()
    return design if tree.cost(design) <= tree.limit else tree.cheapest()


class Point(NamedTuple):
    """The totals of a design, or the change in them. The key stands for it in the tabu list."""

    cost: float
    log: float
    key: int


class Move(NamedTuple):
    removed: Design
    added: Design


def _covering(tree: Tree, unit: int) -> list[int]:
    """The nearest units below this one that have figures."""
    found, waiting = [], list(tree.children[unit])
    for each in waiting:
        if len(tree.options[each].costs):
            found.append(each)
        else:
            waiting += tree.children[each]
    return found


class Neighbourhood:
    def __init__(self, tree: Tree, generator: random.Random) -> None:
        self.changes_left = math.inf
        self.points = [
            [
                Point(float(cost), float(log), generator.getrandbits(60))
                for cost, log in zip(options.costs, options.logs, strict=True)
            ]
            for options in tree.options
        ]
        self.below = {
            unit: _covering(tree, unit)
            for unit in tree.upward
            if tree.children[unit] and self.points[unit]
        }

    def moves(self, design: Design) -> Iterator[Move]:
        for unit, copies in design.items():
            # The first move: one copy more or fewer.
            for count in (copies + 1, copies - 1):
                if 1 <= count <= len(self.points[unit]):
                    yield Move({unit: copies}, {unit: count})
        # The second move: a module for its parts, or the parts for their module.
        for module, parts in self.below.items():
            if module in design:
                for count in range(1, design[module] + 1):
                    added = {part: min(count, len(self.points[part])) for part in parts}
                    yield Move({module: design[module]}, added)
            elif all(part in design for part in parts):
                removed = {part: design[part] for part in parts}
                for count in range(1, min(max(removed.values()), len(self.points[module])) + 1):
                    yield Move(removed, {module: count})

    def after(self, point: Point, move: Move) -> Point:
        """Each unit that the move removes or adds is counted off `changes_left`."""
        cost, log, key = point
        self.changes_left -= len(move.removed) + len(move.added)
        for sign, units in ((-1, move.removed), (1, move.added)):
            for unit, copies in units.items():
                change = self.points[unit][copies - 1]
                cost += sign * change.cost
                log += sign * change.log
                key ^= change.key
        return Point(cost, log, key)

    def totals(self, design: Design) -> Point:
        return self.after(Point(0.0, 0.0, 0), Move({}, design))


def _moved(design: Design, move: Move) -> Design:
    return {unit: n for unit, n in design.items() if unit not in move.removed} | move.added


def _random_start(tree: Tree, neighbourhood: Neighbourhood, generator: random.Random) -> Design:
    """A random walk from the cheapest design that stays within the budget."""
    design = tree.cheapest()
    for _ in range(min(2 * len(tree.names), 400)):
        if neighbourhood.changes_left <= 0:
            break
        point = neighbourhood.totals(design)
        moves = list(neighbourhood.moves(design))
        neighbourhood.changes_left -= len(moves)
        generator.shuffle(moves)
        for move in moves:
            if neighbourhood.after(point, move).cost <= tree.limit:
                design = _moved(design, move)
                break
    return design


def _next_threshold(threshold: float, tabu: Sequence[Point], tree: Tree) -> float:
    """It widens while the search stays within the budget, and narrows while it does not."""
    feasible_share = sum(each.cost <= tree.limit for each in tabu) / len(tabu)
    if tabu[-1].cost <= tree.limit:
        threshold *= 1 + feasible_share / 2
    else:
        threshold *= (1 + feasible_share) / 2
    # The penalty is divided by it, so it must not be 0 even if the budget is.
    return min(max(threshold, 1e-9 * tree.budget), tree.budget) or 1.0


def _search_from(
    design: Design, tree: Tree, neighbourhood: Neighbourhood, generator: random.Random
) -> Design:
    best = design
    point = neighbourhood.totals(design)
    best_feasible = best_of_all = point.log
    threshold = FIRST_THRESHOLD * tree.budget or 1.0
    units = len(tree.names)
    tabu: deque[Point] = deque([point])
    rounds = idle = 0
    while idle < PATIENCE and neighbourhood.changes_left > 0:
        if rounds % RESIZE_EVERY == 0:
            tabu = deque(tabu, maxlen=generator.randint(units, 3 * units))
        # Equation 1, divided by the best reliability so that a long series cannot underflow.
        penalty = -math.expm1(best_feasible - best_of_all) / threshold
        forbidden = {each.key for each in tabu}
        chosen, top_score = None, -math.inf
        for move in neighbourhood.moves(design):
            there = neighbourhood.after(point, move)
            excess = max(there.cost - tree.limit, 0.0)
            score = math.expm1(min(there.log - best_of_all, _LARGEST_LOG)) - penalty * excess
            if score > top_score and there.key not in forbidden:
                chosen, top_score = move, score
        if chosen is None:
            break
        design = _moved(design, chosen)
        point = neighbourhood.totals(design)
        tabu.append(point)
        rounds += 1
        idle += 1
        best_of_all = max(best_of_all, point.log)
        if point.cost <= tree.limit and point.log > best_feasible * (1 - 1e-12):
            best, best_feasible = design, point.log
            idle = 0
        threshold = _next_threshold(threshold, tabu, tree)
    return best


def tabu_search(tree: Tree, seed: int, progress: Progress, first: Design | None = None) -> Design:
    """The best design found from random starts, as in the paper.

    On a large tree a random start is too far from a good design to reach one in reasonable time.
    So a `first` design is searched from before them, and all the work stays within MOST_CHANGES.
    """
    generator = random.Random(seed)
    neighbourhood = Neighbourhood(tree, generator)
    found = []
    if first:
        neighbourhood.changes_left = MOST_CHANGES
        found.append(_search_from(first, tree, neighbourhood, generator))
    for start in range(STARTS):
        if neighbourhood.changes_left <= 0:
            break
        progress(1 - neighbourhood.changes_left / MOST_CHANGES if first else start / STARTS)
        found.append(
            _search_from(
                _random_start(tree, neighbourhood, generator), tree, neighbourhood, generator
            )
        )
    return max(found, key=lambda each: (round(tree.log_reliability(each), 14), -tree.cost(each)))
