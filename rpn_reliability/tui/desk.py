"""The calculator on the screen, with its card, its journal and its undo. No terminal here."""

from collections import deque
from dataclasses import dataclass, field, replace

from rich.console import RenderableType
from rich.text import Text

from rpn_reliability.cards.case import Card
from rpn_reliability.cards.keycard import Keycard
from rpn_reliability.cards.watch import Event, WatchedMachine
from rpn_reliability.formats.datafile import save_data
from rpn_reliability.formats.program import Program, merged, with_steps
from rpn_reliability.machine.state import State
from rpn_reliability.text import printable
from rpn_reliability.tui.memory import Memory, Walk

UNDO_LINES = 200
MOST_EVENTS = 50_000
WARNING = "bold yellow"


@dataclass
class Page:
    """Text that covers the panels, or if `full` the display too, until the next line."""

    title: str
    body: RenderableType
    full: bool = True
    wrapped: dict[int, list[Text]] = field(default_factory=dict)
    """Its lines for each width that it has been drawn at."""


class Desk:
    def __init__(self) -> None:
        self._events: list[Event] = []
        self.machine = WatchedMachine(self._events.append)
        self.machine.write_data = lambda _: self.write_data()
        self.card: Card | None = None
        self.journal: tuple[Event, ...] = ()
        self.line_start = 0
        self.walk: Walk | None = None
        self._past: deque[tuple[str, Memory]] = deque(maxlen=UNDO_LINES)
        self._future: list[tuple[str, Memory]] = []
        self._aligned: tuple[Program, bytes, Program] | None = None
        self._data_file: str | None = None

        self.notes: deque[tuple[str, str]] = deque(maxlen=20)
        self.page: Page | None = None
        self.scroll = 0
        self.picked: int | None = None
        """The card under the cursor while the card case is open."""
        self.pinned = False
        self.wants_editor = self.wants_to_quit = False

    def say(self, text: object, style: str = "") -> None:
        self.notes.append((printable(str(text)), style))

    def warn(self, text: object) -> None:
        self.say(text, WARNING)

    def open(self, page: Page | None) -> None:
        self.page, self.scroll, self.picked = page, 0, None

    @property
    def state(self) -> State:
        return self.machine.state

    @property
    def program(self) -> Program:
        """What is in program memory, with the card's comments on the steps that remain."""
        source, steps = self.card.program if self.card else _NO_PROGRAM, self.state.program
        if self._aligned is None or self._aligned[0] is not source or self._aligned[1] != steps:
            self._aligned = source, steps, with_steps(source, steps)
        return self._aligned[2]

    @property
    def program_to_save(self) -> Program:
        card = replace(self.card or _LOOSE_CARD, program=self.program)
        return replace(
            card.labelled_program, status=card.status or self.state.status._replace(flags=())
        )

    def settle(self) -> None:
        """Move what has happened into the journal. Only a twin needs one."""
        if len(self.journal) > MOST_EVENTS:
            self.journal, self.line_start = (), 0
            self._events.clear()
            self.machine.report_afresh("too many keys were pressed to keep track of")
        if self._events and self.card and self.card.face.twin:
            self.journal += tuple(self._events)
        self._events.clear()

    def load(self, card: Card) -> None:
        if self.state.merging:
            program = merged(self.program, self.state.step, card.program)
            name = f"{self.card.name} + {card.name}" if self.card else card.name
            self.machine.load_program(card.program.steps)
            self.card = Card(name, Keycard(), program)
        else:
            self._events.clear()
            self.machine.load_program(card.program.steps, card.status)
            self.machine.runner.breakpoints.clear()
            self.card = card
        self.journal, self.line_start, self.walk = (), 0, None

    def replace_program(self, program: Program) -> None:
        """Take an edited listing. To the twin this is an edit like any made in PRGM mode."""
        self.card = replace(self.card or _LOOSE_CARD, program=program)
        self.machine.edit_program(program.steps)

    def write_data(self, name: str | None = None) -> None:
        self._data_file = save_data(self.state.registers, name or self._data_file)
        self.say(f"Wrote the registers to {self._data_file}. :load reads them back.")

    def remember(self) -> Memory:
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
        )

    def restore(self, memory: Memory) -> None:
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

    def record(self, line: str, before: Memory) -> None:
        """Make a line undoable, if it changed anything."""
        if self.remember() != before:
            self._past.append((line, before))
            self._future.clear()

    def travel(self, back: bool) -> str | None:
        """Undo or redo one line, and return it."""
        source, target = (self._past, self._future) if back else (self._future, self._past)
        if not source:
            return None
        line, memory = source.pop()
        target.append((line, self.remember()))
        self.restore(memory)
        return line


_NO_PROGRAM = Program(b"")
_LOOSE_CARD = Card("program", Keycard(), _NO_PROGRAM)
