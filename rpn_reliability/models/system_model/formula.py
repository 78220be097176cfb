"""A module whose inputs are used more than once, and the orders in which to decide them."""

from collections import Counter
from collections.abc import Callable, Iterator
from typing import NamedTuple


class Vote(NamedTuple):
    """Works while `needed` of its terms do."""

    needed: int
    terms: tuple[int, ...]


class Formula(NamedTuple):
    """A term below `inputs` is an input, and the votes are numbered on from there.

    Inputs are numbered as written. Each vote comes after its terms, and the last is the whole.
    """

    inputs: int
    votes: tuple[Vote, ...]

    def uses(self) -> Counter[int]:
        return Counter(term for vote in self.votes for term in vote.terms)


def _depth_first(formula: Formula, rank: Callable[[int], tuple[int, int]]) -> tuple[int, ...]:
    met: dict[int, None] = {}
    waiting = [formula.inputs + len(formula.votes) - 1]
    while waiting:
        if (term := waiting.pop()) not in met:
            met[term] = None
            if term >= formula.inputs:
                waiting += sorted(formula.votes[term - formula.inputs].terms, key=rank)[::-1]
    return tuple(term for term in met if term < formula.inputs)


def orders(formula: Formula) -> Iterator[tuple[int, ...]]:
    """The order decides a decision diagram's size, and no one order suits every formula."""
    yield tuple(range(formula.inputs))
    weights, uses = [1] * formula.inputs, formula.uses()
    for vote in formula.votes:
        weights.append(sum(weights[term] for term in vote.terms))
    # A vote's own inputs and then its heaviest terms; the most used; and of those the lightest.
    yield _depth_first(formula, lambda term: (weights[term] * uses[term] > 1, -weights[term]))
    yield _depth_first(formula, lambda term: (-uses[term], 0))
    yield _depth_first(formula, lambda term: (-uses[term], weights[term]))
