"""Builds a formula's binary decision diagram, within limits of time and memory."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from rpn_reliability.errors import InputError
from rpn_reliability.models.input_checks import Progress, no_progress
from rpn_reliability.models.system_model import truth_table
from rpn_reliability.models.system_model.decision_diagram import Diagram
from rpn_reliability.models.system_model.formula import Formula, orders, spread
from rpn_reliability.wording import thousands

MOST_STEPS = 30_000_000
MOST_NODES = 12_000_000
"""The nodes that may be held at once. Making one is a step."""
_FIRST_ROOM = 2**15
"""An attempt's room is the number of nodes that it may make."""
_RIVALS_FIRST_ROOM = 2**11
"""Where the first order needs more than its room, the others mostly do too."""
_LATER_ROOMS = (2**15, 2**18, 2**21)
"""The nodes that each round allows an order. The leader has the last round's at once."""
_HEAD_START = 2.5
"""The first order leads unless it has so many times the spread of another, as on a long grid."""


class TooEntangledError(InputError):
    def __init__(self, limit: int, unit: str) -> None:
        super().__init__(
            "the shared parts are too entangled to solve exactly: the decision diagram passes "
            f"the limit of {thousands(limit)} {unit}"
        )


class Work:
    """The steps that one problem may take, over all its diagrams."""

    def __init__(self, progress: Progress = no_progress) -> None:
        self.steps = 0
        self._progress = progress
        self._done = 0.0

    def spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps > MOST_STEPS:
            raise TooEntangledError(MOST_STEPS, "steps")

    def report_progress(self, share: float) -> None:
        self._done = max(self._done, share)
        self._progress(self._done)


@contextmanager
def recursion_room(levels: int) -> Iterator[None]:
    """Raise the recursion limit for a while.

    Recursion is twice as fast as a stack of our own, and plain Python calls use no C stack.
    """
    before = sys.getrecursionlimit()
    sys.setrecursionlimit(before + levels)
    try:
        yield
    finally:
        sys.setrecursionlimit(before)


class _Race:
    """An order that runs out of room starts afresh when it is given more."""

    def __init__(self, formula: Formula, work: Work) -> None:
        self.formula, self.work = formula, work
        self.joins: dict[tuple[int, ...], int] = {}
        """How far each order has got."""
        self._rooms: dict[tuple[int, ...], int] = {}

    def run(self, order: tuple[int, ...], room: int) -> Diagram | None:
        try:
            from rpn_reliability.models.system_model.diagram_attempt import Attempt
        except ImportError as error:
            cause = f"the library oxidd, which cannot be loaded here: {error}"
            raise InputError(f"so many shared parts need {cause}") from None

        room = min(room, MOST_NODES)
        if room <= self._rooms.get(order, 0):
            return None
        attempt = Attempt(self.formula, order, room)
        diagram = attempt.run(self.work.report_progress)
        self.work.spend(attempt.nodes)
        self._rooms[order] = room
        self.joins[order] = attempt.joins
        return diagram


def build(formula: Formula, work: Work) -> Diagram:
    """Several orders race, since a bad one can cost a thousand times as much as a good one."""
    if truth_table.is_small(formula):
        return truth_table.small_diagram(formula, next(orders(formula)))
    race = _Race(formula, work)
    room = _FIRST_ROOM
    for order in orders(formula):
        if diagram := race.run(order, room):
            return diagram
        room = _RIVALS_FIRST_ROOM
    spreads = {order: spread(formula, order) for order in race.joins}
    ranked = sorted(spreads, key=spreads.__getitem__)
    leader = next(iter(spreads))
    if spreads[leader] > _HEAD_START * spreads[ranked[0]]:
        leader = ranked[0]
    if diagram := race.run(leader, _LATER_ROOMS[-1]):
        return diagram
    for room in _LATER_ROOMS:
        for order in ranked:
            if diagram := race.run(order, room):
                return diagram
    furthest = max(race.joins, key=race.joins.__getitem__)
    if diagram := race.run(furthest, MOST_NODES):
        return diagram
    raise TooEntangledError(MOST_NODES, "nodes")
