"""All that the screen remembers at one moment: what `:undo` goes back to and what is saved."""

from typing import NamedTuple

from rpn_reliability.cards.case import Card
from rpn_reliability.cards.watch import Event
from rpn_reliability.machine.printer import Line
from rpn_reliability.machine.state import EMPTY_PROGRAM, State


class Walk(NamedTuple):
    """How far `:sample` has come."""

    sample: int
    stop: int = 0


class Memory(NamedTuple):
    state: State
    card: Card | None = None
    loaded_program: bytes = EMPTY_PROGRAM
    mid_run: bool = False
    journal: tuple[Event, ...] = ()
    """What happened since the card went in. The twin's state is rebuilt from this."""
    tape: tuple[Line, ...] = ()
    printer_mode: str = "MAN"
    breakpoints: frozenset[int] = frozenset()
    walk: Walk | None = None
