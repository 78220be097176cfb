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


class _Alone(NamedTuple):
    """Copies of something that shares nothing."""

    node: Node
    copies: int = 1


@dataclass(eq=False, slots=True)
class _Shape:
    """A gate over pieces that are not independent, or the one node that several places share."""

    needed: int
    inputs: Sequence["_Shape | _Alone"]


class _Tangle(NamedTuple):
    """Something that shares a part or a named block with something outside it."""

    shape: _Shape
    shared: dict[int, _Shared]
    """Each mention of a shared thing inside it, by a number that no other mention has."""


_Piece = _Alone | _Tangle


def _clusters(tangles: Sequence[_Tangle]) -> list[list[_Tangle]]:
    """The tangles in groups that share nothing with one another."""
    if len(tangles) == 1:
        return [list(tangles)]
    last_user: dict[_Shared, int] = {}
    neighbours: list[set[int]] = [set() for _ in tangles]
    for index, tangle in enumerate(tangles):
        names = dict.fromkeys(tangle.shared.values(), index)
        for earlier in set(map(last_user.get, names)):
            if earlier is not None:
                neighbours[index].add(earlier)
                neighbours[earlier].add(index)
        last_user |= names
    clusters = []
    seen: set[int] = set()
    for start in range(len(tangles)):
        if start in seen:
            continue
        members = [start]
        seen.add(start)
        for member in members:
            members += neighbours[member] - seen
            seen |= neighbours[member]
        clusters.append([tangles[index] for index in sorted(members)])
    return clusters


def _joined(needed: int, pieces: Sequence[_Alone]) -> _Alone:
    counts = [piece.copies for piece in pieces]
    if counts == [1]:
        return pieces[0]
    return _Alone(Module(independent_rule(needed, counts), tuple(piece.node for piece in pieces)))


class _Scope:
    """A diagram, or one copy of a block: the place within which a name is one shared thing."""

    def __init__(self, block: Block) -> None:
        self.times = Counter(each for each in mentions(block) if not isinstance(each, Copies))
        self.pieces: dict[_Shared, _Tangle] = {}


class Planner:
    def __init__(self, work: Work) -> None:
        self.work, self._mention = work, count()
        self._rules: dict[Formula | tuple[int, ...], Rule] = {}

    def plan(self, block: Block) -> Node:
        """Cut a diagram into a tree of independent modules."""
        scope = _Scope(block)
        if scope.times.total() == len(scope.times):
            return self._unshared(block)
        piece = self._piece(block, scope)
        assert isinstance(piece, _Alone)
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
        shape = (block.needed, *counts)
        if shape not in self._rules:
            self._rules[shape] = independent_rule(block.needed, counts)
        return Module(self._rules[shape], tuple(nodes))

    def _piece(self, block: Block, scope: _Scope) -> _Piece:
        if isinstance(block, Copies):
            return _Alone(self.plan(block.block), block.count)
        if block not in scope.pieces:
            piece = _Alone(block) if isinstance(block, str) else self._gate(block, scope)
            if scope.times[block] == 1:
                return piece
            if isinstance(piece, _Alone):
                piece = _Tangle(_Shape(1, [piece]), {})
            scope.pieces[block] = piece
        shape, shared = scope.pieces[block]
        return _Tangle(shape, {**shared, next(self._mention): block})

    def _gate(self, gate: Gate, scope: _Scope) -> _Piece:
        pieces = [self._piece(each, scope) for each in gate.inputs]
        alone = [piece for piece in pieces if isinstance(piece, _Alone)]
        tangles = [piece for piece in pieces if isinstance(piece, _Tangle)]
        if not tangles:
            return _joined(gate.needed, alone)
        is_series = gate.needed == width(gate.inputs)
        if not is_series and gate.needed > 1:
            return self._tangled(gate.needed, pieces, scope)
        # Series and parallel may be regrouped freely, so each cluster is solved by itself.
        still_open: list[_Piece] = []
        for cluster in _clusters(tangles):
            joined = self._tangled(len(cluster) if is_series else 1, cluster, scope)
            if isinstance(joined, _Alone):
                alone.append(joined)
            else:
                still_open.append(joined)
        rest = [_joined(sum(p.copies for p in alone) if is_series else 1, alone)] if alone else []
        if not still_open:
            return rest[0]
        return self._tangled(len(still_open + rest) if is_series else 1, rest + still_open, scope)

    def _tangled(self, needed: int, pieces: Sequence[_Piece], scope: _Scope) -> _Piece:
        if len(pieces) == 1:
            return pieces[0]
        shared: dict[int, _Shared] = {}
        for piece in pieces:
            if isinstance(piece, _Tangle):
                shared |= piece.shared
        self.work.spend(len(shared))
        shape = _Shape(needed, [p.shape if isinstance(p, _Tangle) else p for p in pieces])
        if len(shared) < sum(map(scope.times.__getitem__, set(shared.values()))):
            return _Tangle(shape, shared)
        formula, inputs = _formula(shape)
        if formula not in self._rules:
            is_wide = is_worth_conditioning(formula)
            self._rules[formula] = Conditioned(formula) if is_wide else build(formula, self.work)
        return _Alone(Module(self._rules[formula], inputs))


def _formula(whole: _Shape) -> tuple[Formula, tuple[Node, ...]]:
    """The inputs are numbered in the order met."""
    inputs: list[Node] = []
    gates: list[tuple[int, list[int]]] = []
    numbers: dict[_Shape, int] = {}

    def number(shape: _Shape) -> int:
        """Until the inputs are counted, the gates go by -1, -2 and so on."""
        terms: list[int] = []
        for each in shape.inputs:
            if isinstance(each, _Shape):
                terms.append(numbers[each] if each in numbers else number(each))
            elif len(inputs) + each.copies > MOST_INPUTS:
                raise TooEntangledError(MOST_INPUTS, "inputs")
            else:
                terms += range(len(inputs), len(inputs) + each.copies)
                inputs.extend([each.node] * each.copies)
        if len(terms) > 1:
            gates.append((shape.needed, terms))
        numbers[shape] = terms[0] if len(terms) == 1 else -len(gates)
        return numbers[shape]

    number(whole)
    renumbered = (
        FormulaGate(needed, tuple(term if term >= 0 else len(inputs) - 1 - term for term in terms))
        for needed, terms in gates
    )
    return Formula(len(inputs), tuple(renumbered)), tuple(inputs)
