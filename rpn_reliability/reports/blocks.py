"""A block diagram as plain data, for a report to draw."""

from collections.abc import Sequence
from typing import NamedTuple


class Box(NamedTuple):
    name: str
    is_shared: bool = False
    """Whether the same part also stands elsewhere in the diagram."""


class Chain(NamedTuple):
    """Blocks from left to right."""

    blocks: Sequence["Shape"]


class Branches(NamedTuple):
    """Blocks one above another."""

    blocks: Sequence["Shape"]


class Frame(NamedTuple):
    """A block with a label, such as "2 of 3 needed"."""

    block: "Shape"
    label: str


Shape = Box | Chain | Branches | Frame


class Diagram(NamedTuple):
    title: str
    shape: Shape | None
    """None if it has too many parts to draw."""
    note: str = ""
