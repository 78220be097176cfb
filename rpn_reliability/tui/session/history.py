"""A snapshot of the calculator, as it is saved, and the snapshots that `:undo` goes through."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from rpn_reliability.cards.crosscheck.events import Event
from rpn_reliability.cards.crosscheck.writers import Writers
from rpn_reliability.cards.keycard.card import Card
from rpn_reliability.cards.keycard.reader import Keycard
from rpn_reliability.files import Source
from rpn_reliability.formats.program import Program, with_steps
from rpn_reliability.machine.printer import Line
from rpn_reliability.machine.state import EMPTY_PROGRAM, State
from rpn_reliability.tui.session.log import Log
from rpn_reliability.tui.session.notebook import Notebook

PLACEHOLDER_CARD = Card("program", Keycard(), Program(b""))
"""Stands in for the card of a program that has none."""
UNDO_LINES = 200
FRESH = "--fresh"
"""Stands in the history for a start with that option, which `:undo` can take back."""


class SamplePlace(NamedTuple):
    """How far `:sample` has come."""

    sample: int
    stop: int = 0


class SessionSnapshot(NamedTuple):
    """All that undo restores, and that the saved state is written from."""

    state: State
    card: Card | None = None
    loaded_program: bytes = EMPTY_PROGRAM
    mid_run: bool = False
    journal: Log[Event] = Log()
    """What happened since the card went in. The cross-check is rebuilt from this."""
    tape: tuple[Line, ...] = ()
    printer_mode: str = "MAN"
    breakpoints: frozenset[int] = frozenset()
    walk: SamplePlace | None = None
    program_in_file: bool = False
    """Whether program memory is as it was read from a file or saved to one."""
    card_in_file: bool = False
    """The same for the card's program, which `:edit` and MERGE replace."""
    table_sources: tuple[Source, ...] = ()
    """The tables that were keyed since the card went in. Saved state keeps no sources."""
    register_sources: tuple[Source, ...] = ()
    notebook: Notebook = Notebook()
    writers: Writers = Writers()

    @property
    def program_to_save(self) -> Program:
        """What is in program memory, with the card's comments, title, legends and modes."""
        card = self.card or PLACEHOLDER_CARD
        card = replace(card, program=with_steps(card.program, self.state.program))
        status = card.status or self.state.status._replace(flags=())
        return replace(card.labelled_program, status=status)


class UndoStep(NamedTuple):
    line: str
    snapshot: SessionSnapshot


class History:
    def __init__(
        self, remember: Callable[[], SessionSnapshot], restore: Callable[[SessionSnapshot], None]
    ) -> None:
        self._remember, self._restore = remember, restore
        self.past: deque[UndoStep] = deque(maxlen=UNDO_LINES)
        self._future: list[UndoStep] = []

    @property
    def line_to_redo(self) -> str | None:
        return self._future[-1].line if self._future else None

    def record(self, line: str, before: SessionSnapshot) -> None:
        """Make a line undoable, if it changed anything."""
        if self._remember() != before:
            self.past.append(UndoStep(line, before))
            self._future.clear()

    def undo(self) -> str | None:
        """Take back one line and return it, or None if there is none."""
        if not self.past:
            return None
        line, snapshot = self.past.pop()
        self._future.append(UndoStep(line, self._remember()))
        self._restore(snapshot)
        return line

    def redo(self) -> str | None:
        """Bring back the line that was last undone and return it, or None if there is none."""
        if not self._future:
            return None
        line, snapshot = self._future.pop()
        self.past.append(UndoStep(line, self._remember()))
        self._restore(snapshot)
        return line
