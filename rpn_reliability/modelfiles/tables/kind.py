"""What each kind of table supplies to the reader: its guess, its `apply` and its doubts."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, NamedTuple, TypeVar

from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.guessing import Step
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.reading import ColumnUse
from rpn_reliability.modelfiles.tables.sheet import Sheet

_Records = TypeVar("_Records")


def use(column: Column, role: str, meaning: str = "") -> ColumnUse:
    return ColumnUse(column.number, column.name, role, meaning)


@dataclass(frozen=True)
class Applied(Generic[_Records]):
    """What a Plan gives when it is applied to a Sheet."""

    records: _Records
    """Two Plans that give equal records are the same reading."""
    uses: Sequence[ColumnUse]
    total: str
    """What the rows come to, such as "6 units: 3 failed and 3 survived, in 87,180 hours"."""
    remarks: Sequence[str] = ()
    """For the line that says how the table was read."""
    warnings: Sequence[str] = ()
    """These are about the data, and are given even if the Plan is sure."""
    outcomes: Mapping[int, Mapping[str, str]] = field(default_factory=dict)
    """For the picture: by a column's number, what each of its cells comes to, such as "failed"."""


class Doubt(NamedTuple):
    """Something in the table that speaks against a Plan."""

    text: str
    settled_by: tuple[str, ...] = ()
    """Fields of the Plan. If the user gave any of them, nothing is said."""
    despite_no_guess: bool = False
    """Whether it is told with --no-guess too, since no choice of columns answers it."""


@dataclass(frozen=True)
class Kind(Generic[_Records]):
    section: str
    """The part of `roles.toml` that knows its headers."""
    steps: Sequence[Step]
    no_guess_steps: Sequence[Step]
    """The few steps that are taken with --no-guess."""
    apply: Callable[[Sheet, Plan], Applied[_Records]]
    doubts: Callable[[Sheet, Plan, Applied[_Records]], Iterable[Doubt]]
