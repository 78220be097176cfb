"""Fills in what a Plan leaves open, step by step, and follows each way where a step hesitates.

So every guess is a whole Plan. Nobody is asked about one column while another is still in doubt.
"""

import heapq
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import count
from typing import NamedTuple

from rpn_reliability.errors import InputError
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.questions import Question
from rpn_reliability.modelfiles.tables.sheet import Sheet


class Way(NamedTuple):
    """One way to settle a step's doubt."""

    plan: Plan
    meaning: str = ""
    """What it supposes, to follow "if", such as "'Z' counts the units in each row"."""
    cost: float | None = None
    """The less likely, the higher. Without one, it is the way's place in its list."""


class Fork(NamedTuple):
    """A step's doubt. With one way it leads to a warning, and with several to a refusal."""

    doubt: str
    ways: Sequence[Way]
    must_ask: bool = False
    """Whether the user must be asked even if there is only one way."""
    settled_by: tuple[str, ...] = ()
    """Fields of the Plan. If the user gave all of them, no way is taken, and the doubt is told."""


Step = Callable[[Sheet, Plan], Plan | Fork]
"""It fills in open fields. After a Fork it is taken again, unless the way changed nothing."""


class Guess(NamedTuple):
    """A Plan that is being filled in, with all that was supposed on the way."""

    plan: Plan
    cost: float = 0
    questions: tuple[str, ...] = ()
    """The doubts that had several ways, or that must be asked."""
    meanings: tuple[str, ...] = ()
    """What it supposes in answer to them."""
    doubts: tuple[str, ...] = ()
    """The doubts that had only one way, which was taken."""
    must_ask: bool = False
    error: InputError | None = None
    """Why it could not be made whole."""


def _branches(guess: Guess, fork: Fork, given: Plan) -> list[Guess]:
    ways = [way for way in fork.ways if way.plan.keeps(given)]
    is_settled = bool(fork.settled_by) and not any(map(given.is_open, fork.settled_by))
    if is_settled or not ways:
        return [guess._replace(doubts=(*guess.doubts, fork.doubt))]
    if len(ways) == 1 and not fork.must_ask:
        return [guess._replace(plan=ways[0].plan, doubts=(*guess.doubts, fork.doubt))]
    costs = [place if way.cost is None else way.cost for place, way in enumerate(ways)]
    return [
        guess._replace(
            plan=way.plan,
            cost=guess.cost + cost - min(costs),
            questions=(*guess.questions, fork.doubt),
            meanings=(*guess.meanings, way.meaning),
            must_ask=guess.must_ask or fork.must_ask,
        )
        for way, cost in zip(ways, costs, strict=True)
    ]


class _Waiting(NamedTuple):
    """The cheapest guess goes on first. Among equals it is the one that is nearest to whole."""

    cost: float
    steps_left: int
    arrival: int
    guess: Guess


def guesses(
    sheet_for: Callable[[tuple[int, ...]], Sheet], start: Guess, given: Plan, steps: Sequence[Step]
) -> Iterator[Guess]:
    """Whole Plans, the likeliest first. `sheet_for` gives the Sheet without some lines."""
    waiting: list[_Waiting] = []
    arrivals = count()

    def wait(guess: Guess, steps_left: int) -> None:
        heapq.heappush(waiting, _Waiting(guess.cost, steps_left, next(arrivals), guess))

    wait(start, len(steps))
    while waiting:
        _, steps_left, _, guess = heapq.heappop(waiting)
        if steps_left == 0:
            yield guess
            continue
        step = steps[-steps_left]
        try:
            outcome = step(sheet_for(guess.plan.skip), guess.plan)
        except Question:
            raise
        except InputError as error:
            yield guess._replace(error=error)
            continue
        if isinstance(outcome, Plan):
            wait(guess._replace(plan=outcome), steps_left - 1)
            continue
        for branch in _branches(guess, outcome, given):
            repeats_step = branch.plan != guess.plan
            wait(branch, steps_left if repeats_step else steps_left - 1)


def sheets_of(sheet: Sheet) -> Callable[[tuple[int, ...]], Sheet]:
    """Leaving out rows copies every column, so it is done once for each set of lines."""
    return cache(sheet.without)
