"""What a twin tells of the problem keyed so far: its numbers, and the native model's answer."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple


class InputList(NamedTuple):
    """One of a problem's lists. It is the twin's own, so it costs nothing and may still grow."""

    noun: str
    """What one row is, such as "failure time"."""
    rows: Sequence[float | Sequence[float]]
    columns: Sequence[str] = ()
    """The names of a row's figures. A single name stands for a group of any size."""

    def figures(self, which: slice) -> list[Sequence[float]]:
        """Take a slice of the rows, and give the figures of each, even if it is a single number."""
        return [row if isinstance(row, Sequence) else [row] for row in self.rows[which]]


class Inputs(NamedTuple):
    """The numbers that the card's keys have taken."""

    figures: Mapping[str, float | str | None] = {}
    """The single figures by name. One that has not been keyed yet is None."""
    lists: Sequence[InputList] = ()


class Solution(NamedTuple):
    model: str
    """The model's name, as in `rpn67 solve`."""
    result: object
    problem: str
    """What was solved, in the words of a verdict."""
    warnings: Sequence[str] = ()
    remarks: Sequence[str] = ()
    lists: Sequence[InputList] = ()
    """Any inputs that are gathered only to solve the problem."""
