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
    """Whether even a single way is too bold to take unasked."""
    settled_by: tuple[str, ...] = ()
    """Fields of the Plan. If the user gave all of them, no way is taken, and the doubt is told."""


Step = Callable[[Sheet, Plan], Plan | Fork]
"""It fills in open fields. After a Fork it is taken again, unless the way changed nothing."""


class Guess(NamedTuple):
    plan: Plan
    cost: float = 0
    questions: tuple[str, ...] = ()
    """The doubts that had several ways, or that must be asked."""
    meanings: tuple[str, ...] = ()
    """What it supposes in answer to them."""
    doubts: tuple[str, ...] = ()
    """Those that had one way."""
    must_ask: bool = False
    error: InputError | None = None
    """Why it could not be made whole."""


def _branches(guess: Guess, fork: Fork, given: Plan) -> list[Guess]:
    ways = [way for way in fork.ways if way.plan.keeps(given)]
    if not ways or (fork.settled_by and not any(map(given.is_open, fork.settled_by))):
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


def guesses(
    sheet_for: Callable[[tuple[int, ...]], Sheet], start: Guess, given: Plan, steps: Sequence[Step]
) -> Iterator[Guess]:
    """Whole Plans, the likeliest first. `sheet_for` gives the Sheet without some lines."""
    order = count()
    waiting = [(start.cost, 0, next(order), start)]
    while waiting:
        # Among equals the guess that has gone furthest goes on, so that one is soon whole.
        _, minus_done, _, guess = heapq.heappop(waiting)
        done = -minus_done
        if done == len(steps):
            yield guess
            continue
        try:
            outcome = steps[done](sheet_for(guess.plan.skip), guess.plan)
        except Question:
            raise
        except InputError as error:
            yield guess._replace(error=error)
            continue
        if isinstance(outcome, Plan):
            heapq.heappush(
                waiting, (guess.cost, -done - 1, next(order), guess._replace(plan=outcome))
            )
            continue
        for branch in _branches(guess, outcome, given):
            is_done = branch.plan == guess.plan
            heapq.heappush(waiting, (branch.cost, -done - is_done, next(order), branch))


def sheets_of(sheet: Sheet) -> Callable[[tuple[int, ...]], Sheet]:
    """Leaving out rows copies every column, so it is done once for each set of lines."""
    return cache(sheet.without)
