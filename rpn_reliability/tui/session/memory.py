"""All that the screen remembers at one moment: what `:undo` goes back to and what is saved."""

from dataclasses import replace
from typing import NamedTuple

from rpn_reliability.cards.crosscheck.events import Event
from rpn_reliability.cards.keycard.card import Card
from rpn_reliability.cards.keycard.reader import Keycard
from rpn_reliability.formats.program import Program, with_steps
from rpn_reliability.machine.printer import Line
from rpn_reliability.machine.state import EMPTY_PROGRAM, State

LOOSE_CARD = Card("program", Keycard(), Program(b""))
"""Stands in for the card of a program that has none."""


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
    program_in_file: bool = False
    """Whether program memory is as it was read from a file or saved to one."""
    card_in_file: bool = False
    """The same for the card's program, which `:edit` and MERGE replace."""

    @property
    def program_to_save(self) -> Program:
        """What is in program memory, with the card's comments, title, legends and modes."""
        card = self.card or LOOSE_CARD
        card = replace(card, program=with_steps(card.program, self.state.program))
        return replace(
            card.labelled_program, status=card.status or self.state.status._replace(flags=())
        )
