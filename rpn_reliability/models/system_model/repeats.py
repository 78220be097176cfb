"""Finds a part or block written twice in one block, where two alike were probably meant.

A name written twice is one shared part. That is how a bridge is drawn, but there the name stands
in different blocks. Side by side in one block, it is nearly always a slip for `2 * name`.
"""

from collections import Counter
from collections.abc import Hashable, Mapping

from rpn_reliability.models.input_checks import MOST_NAMED, some_names
from rpn_reliability.models.system_model.parser import (
    Block,
    Copies,
    Gate,
    contents,
    part_counts,
    width,
)
from rpn_reliability.wording import thousands

_LONGEST = 60


def _has_shared_part(block: Block) -> bool:
    """Copies are new parts wherever they are written, so only a name outside them is shared."""
    if isinstance(block, Gate):
        return any(map(_has_shared_part, block.inputs))
    return isinstance(block, str)


def _has_name_twice(block: Block) -> bool:
    """A quick look that spares most large diagrams the full search."""
    names, copies = contents(block)
    return len(set(names)) < len(names) or any(_has_name_twice(each.block) for each in copies)


def _adds_nothing(inner: Gate, is_inside_parallel: bool) -> bool:
    """Whether the gate holds only one block, or is a parallel inside a parallel."""
    return inner.needed == 1 and (is_inside_parallel or width(inner.inputs) == 1)


def _flattened(gate: Gate) -> Gate:
    """The same gate without brackets that change nothing, as in parallel(a, parallel(a, b))."""
    # Two paths in series may well share a part, so only spares are gathered.
    is_parallel = gate.needed == 1 and width(gate.inputs) > 1
    inputs: list[Block] = []
    waiting = list(reversed(gate.inputs))
    while waiting:
        each = waiting.pop()
        if isinstance(each, Gate) and _adds_nothing(each, is_parallel):
            waiting += reversed(each.inputs)
        else:
            inputs.append(each)
    return Gate(gate.needed, tuple(inputs))


class _Repeats:
    """The blocks that one diagram repeats, each with the number of times that it is written."""

    def __init__(self, diagram: Block) -> None:
        self.found: dict[int, tuple[Block, int]] = {}
        self._numbers: dict[Hashable, int] = {}
        self._number(diagram)

    def _number(self, block: Block) -> int:
        """A number that equal blocks share, in whatever order their inputs are written."""
        shape: Hashable
        if isinstance(block, str):
            shape = block
        elif isinstance(block, Copies):
            shape = (block.count, self._number(block.block))
        else:
            block = _flattened(block)
            inputs = list(map(self._number, block.inputs))
            if len(set(inputs)) < len(inputs):
                self._note(block, inputs)
            shape = (block.needed, tuple(sorted(inputs)))
        return self._numbers.setdefault(shape, len(self._numbers))

    def _note(self, gate: Gate, inputs: list[int]) -> None:
        times = Counter(inputs)
        for number, block in zip(inputs, gate.inputs, strict=True):
            if times[number] > 1 and number not in self.found and _has_shared_part(block):
                self.found[number] = (block, times[number])


def _written(block: Block) -> str:
    if isinstance(block, str):
        return block
    if isinstance(block, Copies):
        return f"{block.count} * {_written(block.block)}"
    inputs = ", ".join(map(_written, block.inputs))
    if block.needed == width(block.inputs):
        return f"series({inputs})"
    return f"parallel({inputs})" if block.needed == 1 else f"k_of({block.needed}, {inputs})"


def _warning(place: str, block: Block, times: int) -> str:
    text = _written(block)
    if len(text) > _LONGEST:
        text = f"{text[:_LONGEST]}..."
    meaning = "one and the same part" if isinstance(block, str) else "the same parts each time"
    return (
        f"{place}: '{text}' is written {thousands(times)} times in one block, which means "
        f"{meaning}. For {thousands(times)} separate ones, write {times} * {text}"
    )


def repeat_warnings(diagrams: Mapping[str, Block]) -> list[str]:
    """Only the first few repeats are named. Diagrams go by their place in the file."""
    repeats = []
    for place, diagram in diagrams.items():
        if _has_name_twice(diagram):
            repeats += [(place, repeat) for repeat in _Repeats(diagram).found.values()]
    warnings = [_warning(place, *repeat) for place, repeat in repeats[:MOST_NAMED]]
    if len(repeats) > MOST_NAMED:
        warnings.append(
            f"{thousands(len(repeats) - MOST_NAMED)} more are repeated in one block likewise"
        )
    return warnings


def copied_part_warnings(diagram: Block) -> list[str]:
    """A part that stands by itself, and also in a copied block, was probably meant to be one."""
    names, copies = contents(diagram)
    copied: set[str] = set()
    for each in copies:
        if isinstance(each.block, Gate):
            copied.update(part_counts(each.block))
    both = [name for name in dict.fromkeys(names) if name in copied]
    if not both:
        return []
    return [
        f"{some_names(both)}: written both inside and outside a copied block, so each copy has a "
        "separate one. If they all share one part, take it out of the copied block. If not, "
        "give the outer one a name of its own"
    ]
