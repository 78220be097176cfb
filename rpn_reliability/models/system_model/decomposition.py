"""Cuts a block diagram into independent modules, so that only entangled parts cost anything.

A block is a module when no part inside it is also written outside it. Modules combine by the
plain formulas of `gates`; what remains becomes a decision diagram with modules as its inputs.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

from rpn_reliability.models.system_model.conditioning import Conditioned, is_worth_conditioning
from rpn_reliability.models.system_model.diagram_builder import TooEntangledError, Work, build
from rpn_reliability.models.system_model.formula import Formula, FormulaGate
from rpn_reliability.models.system_model.gates import Rule, independent_rule
from rpn_reliability.models.system_model.modules import Module, Node
from rpn_reliability.models.system_model.parser import Block, Copies, Gate, mentions, width

MOST_INPUTS = 500_000

_Shared = str | Gate


class _Independent(NamedTuple):
    """Copies of something that shares nothing."""

    node: Node
    copies: int = 1


@dataclass(eq=False, slots=True)
class _SharedGate:
    """A gate over pieces that are not independent, or the one node that several places share."""

    needed: int
    inputs: Sequence["_SharedGate | _Independent"]


class _Dependent(NamedTuple):
    """Something that shares a part or a named block with something outside it."""

    gate: _SharedGate
    shared: dict[int, _Shared]
    """Each mention of a shared thing inside it, by a number that no other mention has."""


_Piece = _Independent | _Dependent


def _clusters(dependents: Sequence[_Dependent]) -> list[list[_Dependent]]:
    """The dependents in groups that share nothing with one another."""
    if len(dependents) == 1:
        return [list(dependents)]
    last_user: dict[_Shared, int] = {}
    neighbours: list[set[int]] = [set() for _ in dependents]
    for index, dependent in enumerate(dependents):
        names = dict.fromkeys(dependent.shared.values(), index)
        for earlier in set(map(last_user.get, names)):
            if earlier is not None:
                neighbours[index].add(earlier)
                neighbours[earlier].add(index)
        last_user |= names
    clusters = []
    seen: set[int] = set()
    for start in range(len(dependents)):
        if start in seen:
            continue
        members = [start]
        seen.add(start)
        for member in members:
            members += neighbours[member] - seen
            seen |= neighbours[member]
        clusters.append([dependents[index] for index in sorted(members)])
    return clusters


def _joined(needed: int, pieces: Sequence[_Independent]) -> _Independent:
    counts = [piece.copies for piece in pieces]
    if counts == [1]:
        return pieces[0]
    return _Independent(
        Module(independent_rule(needed, counts), tuple(piece.node for piece in pieces))
    )


class _Scope:
    """A diagram, or one copy of a block: the place within which a name is one shared thing."""

    def __init__(self, block: Block) -> None:
        self.times = Counter(each for each in mentions(block) if not isinstance(each, Copies))
        """How often each part and each gate is written."""
        self.pieces: dict[_Shared, _Dependent] = {}


class Planner:
    def __init__(self, work: Work) -> None:
        self.work = work
        self._mention = count()
        self._rules: dict[Formula | tuple[int, ...], Rule] = {}

    def plan(self, block: Block) -> Node:
        """Cut a diagram into a tree of independent modules."""
        scope = _Scope(block)
        each_is_written_once = scope.times.total() == len(scope.times)
        if each_is_written_once:
            return self._unshared(block)
        piece = self._piece(block, scope)
        assert isinstance(piece, _Independent)
        return piece.node

    def _unshared(self, block: Block) -> Node:
        """Where no name is written twice, every gate is a module as it stands."""
        if isinstance(block, str):
            return block
        if isinstance(block, Copies):
            return self.plan(block.block)
        nodes, counts = [], []
        for each in block.inputs:
            nodes.append(each if isinstance(each, str) else self._unshared(each))
            counts.append(each.count if isinstance(each, Copies) else 1)
        if counts == [1]:
            return nodes[0]
        key = (block.needed, *counts)
        if key not in self._rules:
            self._rules[key] = independent_rule(block.needed, counts)
        return Module(self._rules[key], tuple(nodes))

    def _piece(self, block: Block, scope: _Scope) -> _Piece:
        if isinstance(block, Copies):
            return _Independent(self.plan(block.block), block.count)
        if block not in scope.pieces:
            piece = _Independent(block) if isinstance(block, str) else self._gate(block, scope)
            if scope.times[block] == 1:
                return piece
            if isinstance(piece, _Independent):
                piece = _Dependent(_SharedGate(1, [piece]), {})
            scope.pieces[block] = piece
        gate, shared = scope.pieces[block]
        return _Dependent(gate, {**shared, next(self._mention): block})

    def _gate(self, gate: Gate, scope: _Scope) -> _Piece:
        pieces = [self._piece(each, scope) for each in gate.inputs]
        independent = [piece for piece in pieces if isinstance(piece, _Independent)]
        dependents = [piece for piece in pieces if isinstance(piece, _Dependent)]
        if not dependents:
            return _joined(gate.needed, independent)
        is_series = gate.needed == width(gate.inputs)
        if not is_series and gate.needed > 1:
            return self._gate_over(gate.needed, pieces, scope)
        # Series and parallel may be regrouped freely, so each cluster is solved by itself.
        still_dependent: list[_Piece] = []
        for cluster in _clusters(dependents):
            joined = self._gate_over(len(cluster) if is_series else 1, cluster, scope)
            if isinstance(joined, _Independent):
                independent.append(joined)
            else:
                still_dependent.append(joined)
        remaining: list[_Piece] = []
        if independent:
            needed = sum(piece.copies for piece in independent) if is_series else 1
            remaining.append(_joined(needed, independent))
        remaining += still_dependent
        return self._gate_over(len(remaining) if is_series else 1, remaining, scope)

    def _gate_over(self, needed: int, pieces: Sequence[_Piece], scope: _Scope) -> _Piece:
        """The gate is solved here if it holds every mention of the things that it shares."""
        if len(pieces) == 1:
            return pieces[0]
        shared: dict[int, _Shared] = {}
        for piece in pieces:
            if isinstance(piece, _Dependent):
                shared |= piece.shared
        self.work.spend(len(shared))
        gate = _SharedGate(
            needed, [piece.gate if isinstance(piece, _Dependent) else piece for piece in pieces]
        )
        mentions_in_scope = sum(map(scope.times.__getitem__, set(shared.values())))
        if len(shared) < mentions_in_scope:
            return _Dependent(gate, shared)
        formula, inputs = _formula(gate)
        if formula not in self._rules:
            is_wide = is_worth_conditioning(formula)
            self._rules[formula] = Conditioned(formula) if is_wide else build(formula, self.work)
        return _Independent(Module(self._rules[formula], inputs))


def _formula(whole: _SharedGate) -> tuple[Formula, tuple[Node, ...]]:
    """The inputs are numbered in the order met."""
    inputs: list[Node] = []
    gates: list[tuple[int, list[int]]] = []
    numbers: dict[_SharedGate, int] = {}

    def number(gate: _SharedGate) -> int:
        """Until the inputs are counted, the gates go by -1, -2 and so on."""
        terms: list[int] = []
        for each in gate.inputs:
            if isinstance(each, _SharedGate):
                terms.append(numbers[each] if each in numbers else number(each))
            elif len(inputs) + each.copies > MOST_INPUTS:
                raise TooEntangledError(MOST_INPUTS, "inputs")
            else:
                terms += range(len(inputs), len(inputs) + each.copies)
                inputs.extend([each.node] * each.copies)
        if len(terms) == 1:
            numbers[gate] = terms[0]
        else:
            gates.append((gate.needed, terms))
            numbers[gate] = -len(gates)
        return numbers[gate]

    number(whole)
    renumbered = []
    for needed, terms in gates:
        final_terms = tuple(term if term >= 0 else len(inputs) - 1 - term for term in terms)
        renumbered.append(FormulaGate(needed, final_terms))
    return Formula(len(inputs), tuple(renumbered)), tuple(inputs)
