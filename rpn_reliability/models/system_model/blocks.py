"""Puts named blocks in the place of their names."""

from collections.abc import Mapping
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.models.input_checks import FigureError
from rpn_reliability.models.system_model.parser import Block, Copies, Gate, part_counts
from rpn_reliability.wording import thousands

MOST_WRITTEN_OUT = 1_000_000
DEEPEST_NAMED = 500


class _Filled(NamedTuple):
    block: Block
    height: int
    """How many gates deep it is. A part adds no level."""


class NamedBlocks:
    def __init__(self, written: Mapping[str, Block]) -> None:
        self.written = written
        self.used: set[str] = set()
        self._shared: dict[str, _Filled] = {}
        self._size = 0
        holds = {name: written.keys() & part_counts(block) for name, block in written.items()}
        try:
            TopologicalSorter({name: sorted(inner) for name, inner in holds.items()}).prepare()
        except CycleError as error:
            first, *rest = reversed(error.args[1])
            way = ", which holds ".join(map(quoted, rest))
            cause = f"{quoted(first)} holds {way}, but nothing can hold itself"
            raise FigureError(cause, "blocks", first) from None

    def put_in(self, block: Block) -> Block:
        """A name becomes the same gate wherever it is written, except inside copies."""
        return self._filled(block, self._shared, 1).block if self.written else block

    def _filled(self, block: Block, shared: dict[str, _Filled], depth: int) -> _Filled:
        """`shared` has the named blocks that have been put in already, outside any copies."""
        if isinstance(block, Copies):
            inner, height = self._filled(block.block, {}, depth)
            return _Filled(Copies(block.count, inner), height)
        self._size += 1
        if self._size > MOST_WRITTEN_OUT:
            limit = thousands(MOST_WRITTEN_OUT)
            raise InputError(f"written out, the blocks pass the limit of {limit} names and gates")
        if isinstance(block, Gate):
            _check_depth(depth)
            filled = [self._filled(each, shared, depth + 1) for each in block.inputs]
            inputs, heights = zip(*filled, strict=True)
            return _Filled(Gate(block.needed, inputs), 1 + max(heights))
        if block not in self.written:
            return _Filled(block, 0)
        if block not in shared:
            self.used.add(block)
            body = self.written[block]
            gate = body if isinstance(body, Gate) else Gate(1, (body,))
            shared[block] = self._filled(gate, shared, depth)
        _check_depth(depth + shared[block].height - 1)
        return shared[block]


def _check_depth(depth: int) -> None:
    if depth > DEEPEST_NAMED:
        raise InputError(f"gates or blocks are nested deeper than the limit of {DEEPEST_NAMED}")
