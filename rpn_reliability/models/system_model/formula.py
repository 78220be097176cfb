"""A module whose inputs are used more than once, and the orders in which to decide them."""

from collections import Counter
from collections.abc import Callable, Iterator
from typing import NamedTuple

_MOST_WEIGHINGS = 10_000_000
"""Minato's order weighs every term again for each input. So many take about half a second."""


class FormulaGate(NamedTuple):
    """Works while `needed` of its terms do."""

    needed: int
    terms: tuple[int, ...]


class Formula(NamedTuple):
    """A term below `inputs` is an input, and the gates are numbered on from there.

    Inputs are numbered as written. Each gate comes after its terms, and the last is the whole.
    """

    inputs: int
    gates: tuple[FormulaGate, ...]

    def uses(self) -> Counter[int]:
        return Counter(term for gate in self.gates for term in gate.terms)


def _depth_first(formula: Formula, rank: Callable[[int], tuple[int, int]]) -> tuple[int, ...]:
    met: dict[int, None] = {}
    waiting = [formula.inputs + len(formula.gates) - 1]
    while waiting:
        if (term := waiting.pop()) not in met:
            met[term] = None
            if term >= formula.inputs:
                waiting += sorted(formula.gates[term - formula.inputs].terms, key=rank)[::-1]
    return tuple(term for term in met if term < formula.inputs)


def _heaviest_first(formula: Formula) -> tuple[int, ...]:
    """Minato's order: each gate shares its weight equally among the terms that it has left."""
    size = formula.inputs + len(formula.gates)
    users: list[list[int]] = [[] for _ in range(size)]
    remaining: dict[int, list[int]] = {}
    for number, gate in reversed([*enumerate(formula.gates, formula.inputs)]):
        remaining[number] = [*gate.terms]
        for term in gate.terms:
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
    for gate in formula.gates:
        weights.append(sum(weights[term] for term in gate.terms))
    # A gate's own inputs and then its heaviest terms; the most used; and of those the lightest.
    yield _depth_first(formula, lambda term: (weights[term] * uses[term] > 1, -weights[term]))
    yield _depth_first(formula, lambda term: (-uses[term], 0))
    yield _depth_first(formula, lambda term: (-uses[term], weights[term]))


def spread(formula: Formula, order: tuple[int, ...]) -> int:
    """How far apart an order puts the first and last input under a gate, added over the gates."""
    firsts = [0] * formula.inputs
    for level, number in enumerate(order):
        firsts[number] = level
    lasts = firsts.copy()
    for gate in formula.gates:
        firsts.append(min(firsts[term] for term in gate.terms))
        lasts.append(max(lasts[term] for term in gate.terms))
    return sum(lasts) - sum(firsts)
