"""The machine with its card, journal and notebook. Only this file sets the machine's fields."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from rpn_reliability.cards.crosscheck.events import Event, ProgramEdited
from rpn_reliability.cards.crosscheck.watched_machine import WatchedMachine
from rpn_reliability.cards.keycard.card import Card
from rpn_reliability.cards.keycard.reader import Keycard
from rpn_reliability.errors import InputError
from rpn_reliability.files import Source
from rpn_reliability.formats.program import Program, Registers, merged, with_steps
from rpn_reliability.formats.writing import save_data
from rpn_reliability.machine import printer
from rpn_reliability.machine.instructions import used_steps
from rpn_reliability.machine.registers import INDEX, DataCard
from rpn_reliability.machine.state import State
from rpn_reliability.tui.session.backups import Backups, same_program
from rpn_reliability.tui.session.history import PLACEHOLDER_CARD, SessionSnapshot
from rpn_reliability.tui.session.log import Log
from rpn_reliability.tui.session.notebook import Checkpoint, Draft, Input, Line, Notebook
from rpn_reliability.tui.session.notes import Note, Notes

MOST_EVENTS = 300_000
MOST_LINES = 50_000


class _CachedProgram(NamedTuple):
    """The last value of `Calculator.program`, with what it was made from."""

    source: Program
    steps: bytes
    program: Program


class Calculator:
    def __init__(self, notes: Notes) -> None:
        self._notes = notes
        self._events: list[Event] = []
        self.machine = WatchedMachine(self._on_event)
        self.machine.write_data = lambda _: self.write_data()
        self.card: Card | None = None
        self.journal: Log[Event] = Log()
        self.notebook = Notebook()
        self.table_sources: tuple[Source, ...] = ()
        self.register_sources: tuple[Source, ...] = ()
        self.backups = Backups(notes.announce)
        self._cached: _CachedProgram | None = None
        self._data_file: str | None = None
        self.data_writes = 0

    @property
    def checked_card(self) -> Card | None:
        return self.card if self.card and self.card.keycard.is_checked else None

    @property
    def state(self) -> State:
        return self.machine.state

    @property
    def program(self) -> Program:
        """What is in program memory, with the card's comments on the steps that remain."""
        source = (self.card or PLACEHOLDER_CARD).program
        steps = self.state.program
        if self._cached is None or self._cached.source is not source or self._cached.steps != steps:
            self._cached = _CachedProgram(source, steps, with_steps(source, steps))
        return self._cached.program

    @property
    def program_to_save(self) -> Program:
        return SessionSnapshot(self.state, self.card).program_to_save

    def _on_event(self, event: Event) -> None:
        self._events.append(event)
        if isinstance(event, ProgramEdited):
            self._drop_card_without_program()

    def _drop_card_without_program(self) -> None:
        if self.card is None or used_steps(self.state.program):
            return
        if self.card.name != PLACEHOLDER_CARD.name:
            self._notes.say(
                f"The card {self.card.name} went with its program. :undo brings both back."
            )
        self.card = None
        self._turn_page()

    def _turn_page(self) -> None:
        """Start an empty journal. The lines typed so far stay in view, but cannot be fixed."""
        self.journal = Log()
        self.table_sources = ()
        self.notebook = self.notebook.with_new_page()

    def lose_track(self, why: str) -> None:
        """Start a journal in which the problem so far has no verdict, for this reason."""
        self._turn_page()
        self._events.clear()
        self.machine.report_afresh(why)

    def flush_events(self) -> None:
        """Move the machine's new events into the journal. Without a check they are dropped."""
        if len(self.journal) > MOST_EVENTS:
            self.lose_track("too many keys were pressed to keep track of")
        if self._events and self.checked_card:
            self.journal = self.journal.plus(self._events)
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
            self._notes.announce(f"{trouble} :undo brings it back, and :save FILE then keeps it.")

    @property
    def merges_at_end(self) -> bool:
        """Whether the next card will follow the whole program, and so replace none of it."""
        return self.state.merging and self.state.step >= len(used_steps(self.state.program))

    def load(self, card: Card) -> None:
        """After MERGE the program joins the one in memory. The journal starts afresh."""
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
        self._turn_page()

    def load_registers(self, values: Registers, sources: Sequence[Source]) -> int:
        """Return how many were set, which after MERGE may be only some of a data card's."""
        if self.state.merging and isinstance(values, DataCard):
            last = abs(int(self.state.registers[INDEX]))
            values = DataCard({number: each for number, each in values.items() if number <= last})
        self.machine.load_registers(values)
        self.register_sources += tuple(sources)
        return len(values)

    def note_tables(self, sources: Sequence[Source]) -> None:
        self.table_sources += tuple(sources)

    def replace_program(self, program: Program) -> None:
        """The cross-check takes this as an edit, like any made in PRGM mode."""
        self.card = replace(self.card or PLACEHOLDER_CARD, program=replace(program, sources=()))
        self.notebook = self.notebook.with_new_page()
        self.machine.edit_program(program.steps)

    def write_data(self, name: str | None = None) -> None:
        """Without a name this uses the last file, or else a new one in the current folder."""
        self._data_file, where = save_data(self.state, name or self._data_file)
        self.data_writes += 1
        self._notes.say(f"Wrote the registers to {where}. :load reads them back.")

    def remember(self) -> SessionSnapshot:
        self.flush_events()
        machine = self.machine
        return SessionSnapshot(
            state=self.state.copy(),
            card=self.card,
            loaded_program=machine.loaded_program,
            mid_run=machine.mid_run,
            journal=self.journal,
            tape=tuple(machine.printer.tape),
            printer_mode=machine.printer.mode,
            breakpoints=frozenset(machine.runner.breakpoints),
            program_in_file=self.backups.is_in_file(self.program),
            card_in_file=self.card is not None and self.backups.is_in_file(self.card.program),
            table_sources=self.table_sources,
            register_sources=self.register_sources,
            notebook=self.notebook,
            writers=machine.writers,
        )

    def restore(self, snapshot: SessionSnapshot) -> None:
        machine = self.machine
        machine.restore(snapshot.state.copy())
        machine.loaded_program = snapshot.loaded_program
        machine.mid_run = snapshot.mid_run
        machine.writers = snapshot.writers
        machine.printer.tape.clear()
        machine.printer.tape.extend(snapshot.tape)
        machine.printer.mode = snapshot.printer_mode
        machine.runner.breakpoints = set(snapshot.breakpoints)
        self.card = snapshot.card
        self.journal = snapshot.journal
        self.notebook = snapshot.notebook
        self.table_sources = snapshot.table_sources
        self.register_sources = snapshot.register_sources
        self._events.clear()
        if snapshot.program_in_file:
            self.backups.note_in_file(self.program)
        if snapshot.card and snapshot.card_in_file:
            self.backups.note_in_file(snapshot.card.program)
        if snapshot.loaded_program != snapshot.state.program:
            # A state from release 1.1 may hold a card whose program was cleared.
            self._drop_card_without_program()

    def _checkpoint(self) -> Checkpoint:
        self.flush_events()
        return Checkpoint(
            self.state.copy(),
            self.machine.mid_run,
            self.journal,
            self.table_sources,
            self.register_sources,
            self.machine.writers,
        )

    def begin_line(self) -> Draft:
        last = self.notebook.last_line
        before = last.after if last else self._checkpoint()
        return Draft(self.notebook.page, before)

    def write_line(
        self, draft: Draft, entered: Input, notes: tuple[Note, ...] = (), obstacle: str = ""
    ) -> None:
        """Put a line that has ended into the notebook."""
        if len(self.notebook.lines) >= MOST_LINES:
            self.notebook = Notebook(page=self.notebook.page + 1)
            self._notes.announce("The notebook was full, and starts again. No number has changed.")
        before, after = draft.before, self._checkpoint()
        new_sources = [
            *after.table_sources[len(before.table_sources) :],
            *after.register_sources[len(before.register_sources) :],
        ]
        checksums = tuple((each.name, each.sha256) for each in new_sources if each.path)
        pasted = next((each.data.decode() for each in new_sources if each.path is None), "")
        entered = entered._replace(pasted_table=pasted)
        line = Line(entered, draft.page, before, after, notes, checksums, obstacle)
        self.notebook = self.notebook.with_line(line)

    def go_back(self, count: int) -> None:
        """Take out the last `count` lines and all that they did. Only their printout stays."""
        if self.machine.printer.tape:
            self.machine.printer.tape.append(
                printer.Line(" worked again ".center(printer.COLUMNS, "-"))
            )
        kept = len(self.notebook.lines) - count
        before = self.notebook.lines.first(kept + 1).last.before
        self.notebook = self.notebook.first(kept)
        self.machine.restore(before.state.copy())
        self.machine.mid_run = before.mid_run
        self.machine.writers = before.writers
        self.journal = before.journal
        self.table_sources = before.table_sources
        self.register_sources = before.register_sources
        self._events.clear()

    def begin_afresh(self) -> None:
        """Empty the stack and registers. The program and the display's setting stay."""
        machine, state = self.machine, self.state
        card = self.card or PLACEHOLDER_CARD
        loaded = machine.loaded_program
        status = state.status._replace(flags=card.status.flags if card.status else ())
        machine.restore(State())
        self._events.clear()
        machine.load_program(state.program, status, card.program.registers)
        # Loading has changed these two. An edited program must still count as edited, and
        # with no program the keys A to E must keep their default functions.
        machine.loaded_program = loaded
        machine.state.programmed = state.programmed
        self.register_sources = ()
        self._turn_page()

    def begin_step(self) -> None:
        """In PRGM mode, let a number follow another with no ENTER between them."""
        self.state.after_number = False

    def cancel_merge(self) -> None:
        self.state.merging = False

    def set_running(self, running: bool) -> None:
        self.machine.running = running

    def set_printer(self, mode: str) -> None:
        self.machine.printer.mode = mode

    def clear_tape(self) -> None:
        self.machine.printer.tape.clear()

    def set_breakpoints(self, steps: set[int]) -> None:
        self.machine.runner.breakpoints = steps
