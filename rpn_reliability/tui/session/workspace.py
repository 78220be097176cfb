"""The calculator on the screen, with its card, its journal and its undo. No terminal here."""

from collections import deque
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import TYPE_CHECKING, NamedTuple

from rich.console import RenderableType

from rpn_reliability.cards.crosscheck.events import Event
from rpn_reliability.cards.crosscheck.watched_machine import WatchedMachine
from rpn_reliability.cards.keycard.card import Card
from rpn_reliability.cards.keycard.reader import Keycard
from rpn_reliability.errors import InputError
from rpn_reliability.formats.datafile import save_data
from rpn_reliability.formats.program import Program, merged, with_steps
from rpn_reliability.machine.instructions import used_steps
from rpn_reliability.machine.state import State
from rpn_reliability.text import printable
from rpn_reliability.tui.session.backups import Backups, same_program
from rpn_reliability.tui.session.memory import LOOSE_CARD, Memory, Walk

if TYPE_CHECKING:
    from rpn_reliability.cards.pack.shared.tables import DataEntry

UNDO_LINES = 200
MOST_EVENTS = 300_000
FRESH = "--fresh"
INSTRUCTIONS = "Instructions"
PASTE = "paste"
"""The name that stands for the latest pasted table, as in @paste."""


@dataclass(frozen=True, eq=False)
class Page:
    """Text that covers the panels, or if `full` the display too, until the next line."""

    title: str
    body: RenderableType
    full: bool = True


class Speed(Enum):
    NORMAL = "programs run at full speed, and each printed value shows for a moment"
    FAST = "programs run at full speed, and printed values only go to the tape"
    REAL = "programs run at about the original's pace"


class Offer(Enum):
    """How a pasted table would be keyed in."""

    AS_THE_CARD_TAKES_IT = auto()
    WITH_A_KEY = auto()


class Note(NamedTuple):
    text: str
    is_warning: bool = False


class UndoStep(NamedTuple):
    line: str
    memory: Memory


class Workspace:
    def __init__(self) -> None:
        self._events: list[Event] = []
        self.machine = WatchedMachine(self._events.append)
        self.machine.write_data = lambda _: self.write_data()
        self.card: Card | None = None
        self.journal: tuple[Event, ...] = ()
        self.line_start = 0
        self.walk: Walk | None = None
        self.past: deque[UndoStep] = deque(maxlen=UNDO_LINES)
        self._future: list[UndoStep] = []
        self._aligned: tuple[Program, bytes, Program] | None = None
        self._data_file: str | None = None
        self.backups = Backups(self.announce)

        self.notes: deque[Note] = deque(maxlen=20)
        self.unseen: list[str] = []
        """Announcements that no frame has shown yet."""
        self.page: Page | None = None
        self.scroll = 0
        self.picked: int | None = None
        """The place of the cursor while a list of cards is open."""
        self.offered: list[str] = []
        """The names of the cards in that list."""
        self.tables: dict[str, DataEntry] = {}
        """The tables that were keyed in, by the names of their files."""
        self.pasted: str | None = None
        """The text of the latest table that was pasted."""
        self.offer: Offer | None = None
        """Set while the next line answers whether to key that table in."""
        self.pinned = self.auditing = self.instant = False
        self.speed = Speed.NORMAL
        self.wants_editor = self.wants_to_quit = False

    def say(self, text: object, is_warning: bool = False) -> None:
        """Take a message, and add it to the notes on the screen as printable text."""
        self.notes.append(Note(printable(str(text)), is_warning))

    def warn(self, text: object) -> None:
        """Take a message, and add it to the notes on the screen as a warning."""
        self.say(text, is_warning=True)

    def announce(self, text: str) -> None:
        """Warn of something that must be seen, even if more lines follow before the next frame."""
        self.warn(text)
        self.unseen.append(text)

    def show_unseen(self) -> None:
        """Put the unseen announcements last among the notes, where a frame is sure to show them."""
        for text in self.unseen:
            with suppress(ValueError):
                self.notes.remove(Note(printable(text), is_warning=True))
            self.warn(text)
        self.unseen.clear()

    def open(self, page: Page | None) -> None:
        """Take a page and show it from its top. None closes the page or list that is open."""
        self.page, self.scroll, self.picked = page, 0, None

    @property
    def state(self) -> State:
        return self.machine.state

    @property
    def program(self) -> Program:
        """What is in program memory, with the card's comments on the steps that remain."""
        source, steps = (self.card or LOOSE_CARD).program, self.state.program
        if self._aligned is None or self._aligned[0] is not source or self._aligned[1] != steps:
            self._aligned = source, steps, with_steps(source, steps)
        return self._aligned[2]

    @property
    def program_to_save(self) -> Program:
        """Give the program in memory, with the comments, title, legends and modes of its card."""
        return Memory(self.state, self.card).program_to_save

    def settle(self) -> None:
        """Move what has happened into the journal. Only a twin needs one."""
        if len(self.journal) > MOST_EVENTS:
            self.journal, self.line_start = (), 0
            self._events.clear()
            self.machine.report_afresh("too many keys were pressed to keep track of")
        if self._events and self.card and self.card.keycard.is_checked:
            self.journal += tuple(self._events)
        self._events.clear()

    def keep_program(self, forced: bool, successor: Program | None = None) -> None:
        """Make sure that a file holds the program, which `successor` is about to replace.

        If none can be written this raises an InputError, or if `forced` only warns.
        """
        if successor and same_program(successor, self.program):
            return
        try:
            self.backups.keep(self.remember())
        except InputError as error:
            trouble = f"Your program is in no file, and {error}."
            if not forced:
                raise InputError(
                    f"{trouble} Nothing was changed. Use :save FILE first, or give the program up "
                    "with ! after the command's name, as in :reset!"
                ) from None
            self.announce(f"{trouble} :undo brings it back, and :save FILE then keeps it.")

    @property
    def merges_at_end(self) -> bool:
        """Whether the next card will follow the whole program, and so replace none of it."""
        return self.state.merging and self.state.step >= len(used_steps(self.state.program))

    def load(self, card: Card) -> None:
        """Take a card, and put its program in memory. After MERGE it joins the program there.

        The journal starts afresh, and any sample under way ends.
        """
        if self.state.merging:
            program = merged(self.program, self.state.step, card.program)
            name = f"{self.card.name} + {card.name}" if self.card else card.name
            self.machine.load_program(card.program.steps, registers=card.program.registers)
            self.card = Card(name, Keycard(), program)
        else:
            self._events.clear()
            self.machine.load_program(card.program.steps, card.status, card.program.registers)
            self.machine.runner.breakpoints.clear()
            self.card = card
        self.journal, self.line_start, self.walk = (), 0, None

    def replace_program(self, program: Program) -> None:
        """Take an edited listing. To the twin this is an edit like any made in PRGM mode."""
        self.card = replace(self.card or LOOSE_CARD, program=program)
        self.machine.edit_program(program.steps)

    def write_data(self, name: str | None = None) -> None:
        """Write the registers to the named data file, by default the last one, and say where.

        If there has been none yet, a new file is made in the current folder.
        """
        self._data_file = save_data(self.state.registers, name or self._data_file)
        self.say(f"Wrote the registers to {self._data_file}. :load reads them back.")

    def remember(self) -> Memory:
        """Give a snapshot of the calculator, its card and its journal, which `restore` takes."""
        self.settle()
        machine = self.machine
        return Memory(
            self.state.copy(),
            self.card,
            machine.loaded_program,
            machine.mid_run,
            self.journal,
            tuple(machine.printer.tape),
            machine.printer.mode,
            frozenset(machine.runner.breakpoints),
            self.walk,
            self.backups.is_in_file(self.program),
            self.card is not None and self.backups.is_in_file(self.card.program),
        )

    def restore(self, memory: Memory) -> None:
        """Take a snapshot from `remember`, and put the calculator, card and journal back."""
        machine = self.machine
        machine.restore(memory.state.copy())
        machine.loaded_program, machine.mid_run = memory.loaded_program, memory.mid_run
        machine.printer.tape.clear()
        machine.printer.tape.extend(memory.tape)
        machine.printer.mode = memory.printer_mode
        machine.runner.breakpoints = set(memory.breakpoints)
        self.card, self.journal, self.walk = memory.card, memory.journal, memory.walk
        self.line_start = len(self.journal)
        self._events.clear()
        if memory.program_in_file:
            self.backups.note_in_file(self.program)
        if memory.card and memory.card_in_file:
            self.backups.note_in_file(memory.card.program)

    def record(self, line: str, before: Memory) -> None:
        """Make a line undoable, if it changed anything."""
        if self.remember() != before:
            self.past.append(UndoStep(line, before))
            self._future.clear()

    def travel(self, back: bool, forced: bool = False) -> str | None:
        """Undo or redo one line, and return it."""
        source, target = (self.past, self._future) if back else (self._future, self.past)
        if not source:
            return None
        if not back and source[-1].line == FRESH:
            self.keep_program(forced)
        line, memory = source.pop()
        target.append(UndoStep(line, self.remember()))
        self.restore(memory)
        return line
