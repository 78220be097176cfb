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
    """Inputs and gates are both terms, and go by number. The inputs come first, as written.

    The gates are numbered on from `inputs`. Each comes after its terms, and the last is the whole.
    """

    inputs: int
    gates: tuple[FormulaGate, ...]

    def uses(self) -> Counter[int]:
        return Counter(term for gate in self.gates for term in gate.terms)


def _depth_first(formula: Formula, rank: Callable[[int], tuple[int, int]]) -> tuple[int, ...]:
    met: dict[int, None] = {}
    waiting = [formula.inputs + len(formula.gates) - 1]
    while waiting:
        term = waiting.pop()
        if term in met:
            continue
        met[term] = None
        if term >= formula.inputs:
            gate = formula.gates[term - formula.inputs]
            in_order = sorted(gate.terms, key=rank)
            waiting += reversed(in_order)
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
    order = []
    waiting = list(range(formula.inputs))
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
    uses = formula.uses()
    if formula.inputs * uses.total() <= _MOST_WEIGHINGS:
        yield _heaviest_first(formula)
    yield tuple(range(formula.inputs))
    # A term's weight is the number of inputs under it, with repeats.
    weights = [1] * formula.inputs
    for gate in formula.gates:
        weights.append(sum(weights[term] for term in gate.terms))

    def own_inputs_then_heaviest(term: int) -> tuple[int, int]:
        is_own_input = weights[term] == 1 and uses[term] == 1
        return (0 if is_own_input else 1), -weights[term]

    yield _depth_first(formula, own_inputs_then_heaviest)
    # The most used terms go first. Among equals the order is as written, or the lightest first.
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
