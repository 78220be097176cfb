"""Builds a formula's binary decision diagram, within limits of time and memory."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from rpn_reliability.errors import InputError
from rpn_reliability.models.input_checks import Progress, no_progress
from rpn_reliability.models.system_model.decision_diagram import FAILED, WORKING, Diagram
from rpn_reliability.models.system_model.formula import Formula, Vote, orders
from rpn_reliability.wording import thousands

MOST_STEPS = 30_000_000
MOST_NODES = 12_000_000
"""Nodes and remembered joins that may be held at once. They take about 1.4 GB."""
_TURN = 50_000
_MOST_REMEMBERED = 500_000
_LEADERS_SHARE = 4
SPREAD = 1_000_000_007
"""Two node numbers make the one key `a * SPREAD + b`, which is much smaller than a tuple."""


class TooEntangledError(InputError):
    def __init__(self, limit: int, unit: str) -> None:
        super().__init__(
            "the shared parts are too entangled to solve exactly: the decision diagram passes "
            f"the limit of {thousands(limit)} {unit}"
        )


class Work:
    """The steps that one problem may take, over all its diagrams."""

    def __init__(self, progress: Progress = no_progress) -> None:
        self.steps, self._progress, self._done = 0, progress, 0.0

    def spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps > MOST_STEPS:
            raise TooEntangledError(MOST_STEPS, "steps")

    def reach(self, share: float) -> None:
        self._done = max(self._done, share)
        self._progress(self._done)


@contextmanager
def recursion_room(levels: int) -> Iterator[None]:
    """Recursion is twice as fast as a stack of our own, and plain Python calls use no C stack."""
    before = sys.getrecursionlimit()
    sys.setrecursionlimit(before + levels)
    try:
        yield
    finally:
        sys.setrecursionlimit(before)


class _TurnOverError(Exception):
    pass


class _Builder:
    """Builds in one order of the inputs, a turn at a time. Nodes are numbers."""

    def __init__(self, formula: Formula, order: tuple[int, ...]) -> None:
        self.formula, self.order, self.steps = formula, order, 0
        self.levels = [len(order), len(order), *range(len(order))]
        self.lows = [FAILED, WORKING] + [FAILED] * len(order)
        self.highs = [FAILED, WORKING] + [WORKING] * len(order)
        self.built = [node for _, node in sorted((at, n) for n, at in enumerate(order, 2))]
        self._nodes = [{FAILED * SPREAD + WORKING: n} for n in range(2, len(order) + 2)]
        self._joined: tuple[dict[int, int], dict[int, int]] = {}, {}
        self._steps_left = 0
        self.costs = [0]
        """The steps that it took to build no vote, the first, the first two, and so on."""

    @property
    def size(self) -> int:
        return len(self.levels) + sum(map(len, self._joined))

    def _join(self, decisive: int, a: int, b: int) -> int:
        """Two nodes in series if FAILED is decisive, or in parallel if WORKING is."""
        if a > b:
            a, b = b, a
        if a <= WORKING or a == b:
            return a if a == decisive else b
        if (node := self._joined[decisive].get(pair := a * SPREAD + b)) is not None:
            return node
        levels, lows, highs = self.levels, self.lows, self.highs
        if (level := levels[a]) > levels[b]:
            level, a, b = levels[b], b, a
        if level < levels[b]:
            low, high = self._join(decisive, lows[a], b), self._join(decisive, highs[a], b)
        else:
            low = self._join(decisive, lows[a], lows[b])
            high = self._join(decisive, highs[a], highs[b])
        new = len(levels)
        node = low if low == high else self._nodes[level].setdefault(low * SPREAD + high, new)
        if node == new:
            levels.append(level)
            lows.append(low)
            highs.append(high)
        self._joined[decisive][pair] = node
        self._steps_left -= 1
        if not self._steps_left:
            raise _TurnOverError
        return node

    def _vote(self, vote: Vote) -> int:
        # Joining from the lowest level up keeps each join short.
        terms = sorted((self.built[term] for term in vote.terms), key=self.levels.__getitem__)
        at_least = {0: WORKING}
        for taken, term in enumerate(reversed(terms), 1):
            fewest = max(1, vote.needed - (len(terms) - taken))
            for count in range(min(taken, vote.needed), fewest - 1, -1):
                with_it = self._join(FAILED, term, at_least[count - 1])
                at_least[count] = self._join(WORKING, with_it, at_least.get(count, FAILED))
        return at_least[vote.needed]

    def take_turn(self, work: Work) -> Diagram | None:
        """A vote that is cut short starts again next turn, and finds its joins remembered."""
        self._steps_left = allowed = max(_TURN, min(self.steps // 4, 10 * _TURN))
        with suppress(_TurnOverError), recursion_room(len(self.order)):
            for vote in self.formula.votes[len(self.costs) - 1 :]:
                self.built.append(self._vote(vote))
                self.costs.append(self.steps + allowed - self._steps_left)
                for joined in self._joined:
                    if len(joined) > _MOST_REMEMBERED:
                        joined.clear()
        self.steps += allowed - self._steps_left
        work.spend(allowed - self._steps_left)
        if self._steps_left:
            return Diagram(self.order, self.levels, self.lows, self.highs, self.built[-1])
        work.reach(len(self.costs) / (len(self.formula.votes) + 1))
        return None


def _whose_turn(builders: Sequence[_Builder]) -> _Builder:
    """The leader has been the cheapest over the votes that all have built."""
    common = min(len(each.costs) for each in builders) - 1
    leader = min(builders, key=lambda each: each.costs[common])
    return min(builders, key=lambda each: each.steps / (_LEADERS_SHARE if each is leader else 1))


def build(formula: Formula, work: Work) -> Diagram:
    """Several orders race, since a bad one can cost a thousand times as much as a good one."""
    racing: dict[tuple[int, ...], _Builder] = {}
    for order in orders(formula):
        if order not in racing:
            racing[order] = _Builder(formula, order)
            if diagram := racing[order].take_turn(work):
                return diagram
    while racing:
        if diagram := _whose_turn([*racing.values()]).take_turn(work):
            return diagram
        if sum(each.size for each in racing.values()) > MOST_NODES:
            del racing[min(racing.values(), key=lambda each: (len(each.costs), -each.size)).order]
    raise TooEntangledError(MOST_NODES, "nodes")
