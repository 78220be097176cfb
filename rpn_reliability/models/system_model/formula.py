"""A module whose inputs are used more than once, and the orders in which to decide them."""

from collections import Counter
from collections.abc import Callable, Iterator
from typing import NamedTuple

_MOST_WEIGHINGS = 10_000_000
"""Minato's order weighs every term again for each input. So many take about half a second."""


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


def _heaviest_first(formula: Formula) -> tuple[int, ...]:
    """Minato's order: each vote shares its weight equally among the terms that it has left."""
    size = formula.inputs + len(formula.votes)
    users: list[list[int]] = [[] for _ in range(size)]
    remaining: dict[int, list[int]] = {}
    for number, vote in reversed([*enumerate(formula.votes, formula.inputs)]):
        remaining[number] = [*vote.terms]
        for term in vote.terms:
            users[term].append(number)
    order, waiting = [], [*range(formula.inputs)]
    while waiting:
        weights = [0.0] * size
        weights[-1] = 1.0
        for number, terms in remaining.items():
            share = weights[number] / len(terms)
            for term in terms:
                weights[term] += share
        heaviest = max(waiting, key=weights.__getitem__)
        waiting.remove(heaviest)
        order.append(heaviest)
        taken_out = [heaviest]
        for term in taken_out:
            for user in users[term]:
                remaining[user].remove(term)
                if not remaining[user]:
                    del remaining[user]
                    taken_out.append(user)
    return tuple(order)


def orders(formula: Formula) -> Iterator[tuple[int, ...]]:
    """The order decides a decision diagram's size, and no one order suits every formula."""
    weights, uses = [1] * formula.inputs, formula.uses()
    if formula.inputs * uses.total() <= _MOST_WEIGHINGS:
        yield _heaviest_first(formula)
    yield tuple(range(formula.inputs))
    for vote in formula.votes:
        weights.append(sum(weights[term] for term in vote.terms))
    # A vote's own inputs and then its heaviest terms; the most used; and of those the lightest.
    yield _depth_first(formula, lambda term: (weights[term] * uses[term] > 1, -weights[term]))
    yield _depth_first(formula, lambda term: (-uses[term], 0))
    yield _depth_first(formula, lambda term: (-uses[term], weights[term]))


def spread(formula: Formula, order: tuple[int, ...]) -> int:
    """How far apart an order puts the first and last input under a vote, added over the votes."""
    firsts = [0] * formula.inputs
    for level, number in enumerate(order):
        firsts[number] = level
    lasts = firsts.copy()
    for vote in formula.votes:
        firsts.append(min(firsts[term] for term in vote.terms))
        lasts.append(max(lasts[term] for term in vote.terms))
    return sum(lasts) - sum(firsts)
