"""Cuts a block diagram into independent modules, so that only entangled parts cost anything.

A block is a module when no part inside it is also written outside it. Modules combine by the
plain formulas of `gates`; what remains becomes a decision diagram with modules as its inputs.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from rpn_reliability.errors import InputError
from rpn_reliability.models.system_model.conditioning import (
    MOST_SHARED_PARTS,
    Conditioned,
    counting_work,
)
from rpn_reliability.models.system_model.decision_diagram import (
    Builder,
    Diagram,
    Formula,
    TooEntangledError,
)
from rpn_reliability.models.system_model.gates import Rule, independent_rule
from rpn_reliability.models.system_model.modules import Module, Node
from rpn_reliability.models.system_model.parser import Block, Copies, contents, width
from rpn_reliability.wording import thousands

MOST_DECISION_STEPS = 500_000
_WORTH_CONDITIONING = 2_000


class _Alone(NamedTuple):
    """Copies of something that shares nothing."""

    node: Node
    copies: int = 1


class _Tangle(NamedTuple):
    """A gate, or with no inputs a part, that shares parts with something outside it."""

    shared: dict[str, int]
    """How often it mentions each such part."""
    needed: int = 0
    inputs: tuple["_Tangle | _Alone", ...] = ()
    weight: int = 1


_Piece = _Alone | _Tangle


def _clusters(tangles: Sequence[_Tangle]) -> list[list[_Tangle]]:
    """The tangles in groups that share no part with one another."""
    users: defaultdict[str, list[int]] = defaultdict(list)
    for index, tangle in enumerate(tangles):
        for name in tangle.shared:
            users[name].append(index)
    clusters, seen = [], set()
    for start in range(len(tangles)):
        members = [] if start in seen else [start]
        seen.add(start)
        for index in members:
            for name in tangles[index].shared:
                fresh = [other for other in users.pop(name, ()) if other not in seen]
                seen.update(fresh)
                members += fresh
        if members:
            clusters.append([tangles[index] for index in members])
    return clusters


def _joined(needed: int, pieces: Sequence[_Alone]) -> _Alone:
    counts = [piece.copies for piece in pieces]
    if counts == [1]:
        return pieces[0]
    return _Alone(Module(independent_rule(needed, counts), tuple(piece.node for piece in pieces)))


class _Planner:
    def __init__(self) -> None:
        self.steps_left = MOST_DECISION_STEPS
        self.diagrams: dict[Formula | int, Diagram] = {}
        self.rules: dict[tuple[int, ...], Rule] = {}

    def plan(self, block: Block) -> Node:
        totals = Counter(contents(block)[0])
        if totals.total() == len(totals):
            return self.unshared(block)
        piece = self.piece(block, totals)
        assert isinstance(piece, _Alone)
        return piece.node

    def unshared(self, block: Block) -> Node:
        """Where no name is written twice, every gate is a module as it stands."""
        if isinstance(block, str):
            return block
        if isinstance(block, Copies):
            return self.plan(block.block)
        nodes, counts = [], []
        for each in block.inputs:
            nodes.append(each if isinstance(each, str) else self.unshared(each))
            counts.append(each.count if isinstance(each, Copies) else 1)
        if counts == [1]:
            return nodes[0]
        shape = (block.needed, *counts)
        if shape not in self.rules:
            self.rules[shape] = independent_rule(block.needed, counts)
        return Module(self.rules[shape], tuple(nodes))

    def piece(self, block: Block, totals: Counter[str]) -> _Piece:
        if isinstance(block, str):
            return _Alone(block) if totals[block] == 1 else _Tangle({block: 1})
        if isinstance(block, Copies):
            return _Alone(self.plan(block.block), block.count)
        pieces = [self.piece(each, totals) for each in block.inputs]
        alone = [piece for piece in pieces if isinstance(piece, _Alone)]
        tangles = [piece for piece in pieces if isinstance(piece, _Tangle)]
        if not tangles:
            return _joined(block.needed, alone)
        is_series = block.needed == width(block.inputs)
        if not is_series and block.needed > 1:
            return self.tangled(block.needed, pieces, totals)
        # Series and parallel may be regrouped freely, so each cluster is solved by itself.
        still_open: list[_Piece] = []
        for cluster in _clusters(tangles):
            joined = self.tangled(len(cluster) if is_series else 1, cluster, totals)
            if isinstance(joined, _Alone):
                alone.append(joined)
            else:
                still_open.append(joined)
        rest = [_joined(sum(p.copies for p in alone) if is_series else 1, alone)] if alone else []
        if not still_open:
            return rest[0]
        return self.tangled(len(still_open + rest) if is_series else 1, still_open + rest, totals)

    def tangled(self, needed: int, pieces: Sequence[_Piece], totals: Counter[str]) -> _Piece:
        if len(pieces) == 1:
            return pieces[0]
        seen: dict[str, int] = {}
        weight = 0
        for piece in pieces:
            if isinstance(piece, _Tangle):
                for name, count in piece.shared.items():
                    seen[name] = seen.get(name, 0) + count
                weight += piece.weight
        shared = {name: count for name, count in seen.items() if count < totals[name]}
        tangle = _Tangle(shared, needed, tuple(pieces), weight + len(pieces))
        return tangle if shared else _Alone(self.decide(tangle))

    def rule(self, formula: Formula | int, shared: list[int], allowed: int) -> Rule:
        if len(shared) <= MOST_SHARED_PARTS and counting_work(formula) > _WORTH_CONDITIONING << len(
            shared
        ):
            return Conditioned(formula, shared)
        if formula not in self.diagrams:
            builder = Builder(allowed)
            try:
                self.diagrams[formula] = Diagram(builder, builder.build(formula))
            finally:
                self.steps_left -= allowed - builder.steps_left
        return self.diagrams[formula]

    def decide(self, tangle: _Tangle) -> Module:
        # The order of the inputs decides a diagram's size: try the heaviest blocks first, and
        # then the order as written.
        for heaviest_first in (True, False):
            inputs: list[Node] = []
            numbers: dict[str, int] = {}
            allowed = self.steps_left // 2 if heaviest_first else self.steps_left
            with suppress(TooEntangledError):
                formula = _formula(tangle, inputs, numbers, heaviest_first)
                return Module(self.rule(formula, list(numbers.values()), allowed), tuple(inputs))
        raise InputError(
            "the shared parts are too entangled to solve exactly: the decision diagram passes "
            f"the limit of {thousands(MOST_DECISION_STEPS)} steps"
        )


def _formula(
    tangle: _Tangle, inputs: list[Node], numbers: dict[str, int], heaviest_first: bool
) -> Formula | int:
    """Number the inputs in the order met, appending each to `inputs`."""
    if not tangle.inputs:
        (name,) = tangle.shared
        if name not in numbers:
            numbers[name] = len(inputs)
            inputs.append(name)
        return numbers[name]
    pieces = list(tangle.inputs)
    if heaviest_first:
        pieces.sort(key=lambda piece: -piece.weight if isinstance(piece, _Tangle) else -math.inf)
    terms: list[Formula | int] = []
    for piece in pieces:
        if isinstance(piece, _Tangle):
            terms.append(_formula(piece, inputs, numbers, heaviest_first))
        elif len(inputs) + piece.copies > MOST_DECISION_STEPS:
            raise TooEntangledError
        else:
            terms += range(len(inputs), len(inputs) + piece.copies)
            inputs += [piece.node] * piece.copies
    return Formula(tangle.needed, tuple(terms))


def plan(block: Block) -> Node:
    """Cut a parsed diagram into a tree of independent modules."""
    return _Planner().plan(block)
