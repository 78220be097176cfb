"""A binary decision diagram: the exact chance of a block whose inputs are written twice."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from rpn_reliability.models.chances import Chance

FAILED, WORKING = 0, 1
_BELOW_ALL = 1 << 60
_CELLS_AT_ONCE = 4_000_000


class TooEntangledError(Exception):
    """Building the diagram has used up the steps allowed."""


class Formula(NamedTuple):
    """Works while `needed` of its terms do. A term is a formula, or the number of an input."""

    needed: int
    terms: tuple["Formula | int", ...]


class Builder:
    """Nodes are numbers, each after its two children. An input's number is its level."""

    def __init__(self, steps: int) -> None:
        self.steps_left = steps
        self.nodes: list[tuple[int, int, int]] = [(_BELOW_ALL, 0, 0), (_BELOW_ALL, 1, 1)]
        self._numbers: dict[tuple[int, int, int], int] = {}
        self._done: dict[tuple[int, int, int], int] = {}

    def _node(self, level: int, low: int, high: int) -> int:
        if low == high:
            return low
        node = (level, low, high)
        if node not in self._numbers:
            self._numbers[node] = len(self.nodes)
            self.nodes.append(node)
        return self._numbers[node]

    def _known(self, task: tuple[int, int, int]) -> int | None:
        test, then, otherwise = task
        if test == WORKING or then == otherwise:
            return then
        if test == FAILED:
            return otherwise
        return test if (then, otherwise) == (WORKING, FAILED) else self._done.get(task)

    def _choose(self, task: tuple[int, int, int]) -> int:
        """If the first then the second, else the third. A stack stands in for deep recursion."""
        nodes, stack = self.nodes, [task]
        while (result := self._known(task)) is None:
            a, b, c = top = stack[-1]
            (level_a, low_a, high_a), (level_b, low_b, high_b) = nodes[a], nodes[b]
            level_c, low_c, high_c = nodes[c]
            level = min(level_a, level_b, level_c)
            if level_a > level:
                low_a = high_a = a
            if level_b > level:
                low_b = high_b = b
            if level_c > level:
                low_c = high_c = c
            if (low := self._known(lows := (low_a, low_b, low_c))) is None:
                stack.append(lows)
            elif (high := self._known(highs := (high_a, high_b, high_c))) is None:
                stack.append(highs)
            else:
                self._done[top] = self._node(level, low, high)
                stack.pop()
                self._spend(1)
        return result

    def _spend(self, steps: int) -> None:
        self.steps_left -= steps
        if self.steps_left < 0:
            raise TooEntangledError

    def build(self, formula: Formula | int) -> int:
        """The formula may be an input number. The result is the number of its top node."""
        if isinstance(formula, int):
            return self._node(formula, FAILED, WORKING)
        terms = list(map(self.build, formula.terms))
        # Joining from the lowest level up keeps each join short.
        terms.sort(key=lambda node: self.nodes[node][0])
        at_least = {0: WORKING}
        for taken, term in enumerate(reversed(terms), 1):
            fewest = max(1, formula.needed - (len(terms) - taken))
            for count in range(min(taken, formula.needed), fewest - 1, -1):
                at_least[count] = self._choose(
                    (term, at_least[count - 1], at_least.get(count, FAILED))
                )
        return at_least[formula.needed]


def _some_times(chance: Chance, times: slice) -> Chance:
    return Chance(np.asarray(chance.works)[times], np.asarray(chance.fails)[times])


class Diagram:
    def __init__(self, builder: Builder, root: int) -> None:
        needed = {FAILED, WORKING, root}
        for number in range(root, WORKING, -1):
            if number in needed:
                needed.update(builder.nodes[number][1:])
        renumbered = {old: new for new, old in enumerate(sorted(needed))}
        kept = (builder.nodes[old] for old in renumbered if old > WORKING)
        self.nodes = [(at, renumbered[low], renumbered[high]) for at, low, high in kept]

    def _node_chances(self, inputs: Sequence[Chance]) -> list[Chance]:
        chances = [Chance(0.0, 1.0), Chance(1.0, 0.0)]
        for variable, low, high in self.nodes:
            (works, fails), down, up = inputs[variable], chances[low], chances[high]
            chances.append(
                Chance(works * up.works + fails * down.works, works * up.fails + fails * down.fails)
            )
        return chances

    def chance(self, inputs: Iterable[Chance]) -> Chance:
        given = list(inputs)
        times = max(np.size(each.works) for each in given)
        span = max(1, _CELLS_AT_ONCE // len(self.nodes))
        if times <= span:
            return self._node_chances(given)[-1]
        # Every node holds an array, so a large diagram takes its times a few at once.
        pieces = [
            self._node_chances([_some_times(each, slice(n, n + span)) for each in given])[-1]
            for n in range(0, times, span)
        ]
        return Chance(*map(np.concatenate, zip(*pieces, strict=True)))

    def importance(self, inputs: Sequence[Chance]) -> Sequence[float]:
        chances = self._node_chances(inputs)
        reach = [0.0] * (len(chances) - 1) + [1.0]
        importance = [0.0] * len(inputs)
        for number in range(len(chances) - 1, WORKING, -1):
            variable, low, high = self.nodes[number - 2]
            importance[variable] += reach[number] * chances[high].gain_over(chances[low])
            reach[low] += reach[number] * float(inputs[variable].fails)
            reach[high] += reach[number] * float(inputs[variable].works)
        return importance
