"""A binary decision diagram: the exact chance of a block whose inputs are used more than once."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rpn_reliability.models.chances import Chance, Floats

Numbers = NDArray[np.int32]

FAILED, WORKING = 0, 1
_CELLS_AT_ONCE = 4_000_000


class _Level(NamedTuple):
    """The nodes that decide one input, and where their branches lead."""

    input: int
    nodes: slice
    lows: NDArray[np.intp]
    highs: NDArray[np.intp]


class Diagram:
    """A node decides one input: its low branch is for failed, and its high one for working.

    Nodes are numbered from the lowest level up, so that numpy can work a level at once.
    """

    def __init__(
        self, order: Sequence[int], levels: Numbers, lows: Numbers, highs: Numbers
    ) -> None:
        """The arrays start with FAILED and WORKING, and hold only nodes that the root leads to."""
        kept = np.argsort(-levels, kind="stable")
        numbers = np.empty(len(kept), np.intp)
        numbers[kept] = np.arange(len(kept))
        self.counts = [1] * len(order)
        self.lows, self.highs = numbers[lows[kept]], numbers[highs[kept]]
        self.decided = np.append(order, len(order))[levels[kept]]
        """For each node, the input that it decides."""
        edges = [*(np.flatnonzero(np.diff(self.decided)) + 1).tolist(), len(kept)]
        self._levels = []
        for start, end in pairwise(edges):
            nodes = slice(start, end)
            number = int(self.decided[start])
            self._levels.append(_Level(number, nodes, self.lows[nodes], self.highs[nodes]))

    def _node_chances(self, inputs: Floats) -> Floats:
        """Both arrays have a row for each input or node: its two chances, at each of some times."""
        chances = np.zeros((len(self.lows), *inputs.shape[1:]))
        chances[WORKING, 0] = chances[FAILED, 1] = 1
        for number, nodes, lows, highs in self._levels:
            up, down = chances.take(highs, 0), chances.take(lows, 0)
            chances[nodes] = inputs[number, 0] * up + inputs[number, 1] * down
        return chances

    def chance(self, inputs: Iterable[Chance]) -> Chance:
        given = [side for each in inputs for side in each]
        if all(isinstance(side, float) for side in given):
            return Chance(*self._node_chances(np.array(given).reshape(-1, 2))[-1].tolist())
        table = np.array(np.broadcast_arrays(*given))
        by_time = table.reshape(len(given) // 2, 2, -1)
        # A large diagram takes its times a few at once.
        span = max(1, _CELLS_AT_ONCE // len(self.lows))
        pieces = [
            self._node_chances(by_time[..., start : start + span])[-1].copy()
            for start in range(0, by_time.shape[-1], span)
        ]
        return Chance(*np.hstack(pieces).reshape(2, *table.shape[1:]))

    def importance(self, inputs: Sequence[Chance]) -> Sequence[float]:
        chances = self._node_chances(np.array([[*each] for each in inputs]))
        # For each node, the chance that the path from the root passes through it.
        reach = np.zeros(len(chances))
        reach[-1] = 1
        for number, nodes, lows, highs in reversed(self._levels):
            np.add.at(reach, highs, reach[nodes] * inputs[number].works)
            np.add.at(reach, lows, reach[nodes] * inputs[number].fails)
        up = Chance(*chances.take(self.highs, 0).T)
        down = Chance(*chances.take(self.lows, 0).T)
        return [*np.bincount(self.decided, reach * up.gain_over(down))[:-1].tolist()]
