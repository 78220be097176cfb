"""A calculator that reports what its user does, for a twin to follow."""

from collections.abc import Callable
from decimal import Decimal

from rpn_reliability.cards.crosscheck import events
from rpn_reliability.cards.crosscheck.writers import USER, Contents, Writers, mark_of
from rpn_reliability.machine.core import Machine
from rpn_reliability.machine.execution.runner import Halt
from rpn_reliability.machine.instructions import BY_NAME, INDIRECT, Instruction
from rpn_reliability.machine.keyboard.keys import Control, Key, LabelKey
from rpn_reliability.machine.operations import Kind
from rpn_reliability.machine.registers import DataCard
from rpn_reliability.machine.state import State, Status
from rpn_reliability.text import printable


def goes_to_label(instruction: Instruction) -> bool:
    return instruction.operation.kind is Kind.GOTO and instruction.operand != INDIRECT


class WatchedMachine(Machine):
    def __init__(self, report: Callable[[events.Event], None]) -> None:
        super().__init__()
        self._report = report
        self.loaded_program = self.state.program
        # A run that was interrupted, or is being stepped through, has started and not stopped.
        self.mid_run = False
        self.writers = Writers()

    def restore(self, state: State) -> None:
        super().restore(state)
        self.writers = Writers()

    @property
    def _card(self) -> str:
        """The mark of the loaded card, or USER if its program has been cleared."""
        return mark_of(self.loaded_program) if self.state.programmed else USER

    def load_program(
        self,
        steps: bytes,
        status: Status | None = None,
        registers: dict[int, Decimal] | None = None,
    ) -> None:
        super().load_program(steps, status, registers)
        self.loaded_program = self.state.program
        self.mid_run = False
        self.writers = self.writers.with_registers(registers or (), self._card)
        self._report_contents()

    def report_afresh(self, why: str) -> None:
        """Begin a new record of events, in which the problem so far is lost."""
        self._report_contents()
        self._report(events.TrackLost(why))

    def edit_program(self, steps: bytes) -> None:
        super().edit_program(steps)
        self._abandon_run()
        self._report(events.ProgramEdited())

    def end_number(self) -> None:
        super().end_number()
        self._report(events.NumberEnded())

    def show_outcome(self) -> None:
        """Report that the user has seen where the keys so far have led."""
        self._report(events.OutcomeSeen())

    def report_not_pressed(self, text: str) -> None:
        """Report words that were typed but not pressed. In PRGM mode they belong to no problem."""
        if text and not self.state.editing:
            self._report(events.NotPressed(printable(text.strip())))

    def begin_table(self) -> None:
        self._report(events.TableBegan())

    def end_table(self, table: events.TableEnded) -> None:
        self._report(table)

    def _report_contents(self) -> None:
        state = self.state
        held = Contents.of(self.state)
        writers = self.writers.as_seen_by(self._card, held)
        flags = state.status.flags
        self._report(events.CardLoaded(state.lift, flags, held.stack, held.registers, writers))

    def load_registers(self, values: dict[int, Decimal]) -> None:
        super().load_registers(values)
        self._abandon_run()
        self.writers = self.writers.with_registers(values, USER)
        held = Contents.of(self.state)
        writers = self.writers.as_seen_by(self._card, held)
        self._report(events.DataLoaded(held.registers, isinstance(values, DataCard), writers))

    def _abandon_run(self) -> None:
        if self.mid_run:
            self.mid_run = False
            self._report(events.TrackLost("a run was left unfinished"))

    def press(self, key: Key) -> None:
        self._press(key)
        # The program lacks the label, or the key only cleared an Error.
        if isinstance(key, LabelKey) and self.state.programmed and not self.running:
            self.report_not_pressed(key.label)

    def _press(self, key: Key) -> None:
        state = self.state
        key = self.meaning(key)
        old_program, old_step, old_lift = state.program, state.step, state.lift
        was_idle = not (state.error or state.editing)
        before = Contents.of(state)
        super().press(key)
        was_executed = was_idle and not state.error
        instruction = key if isinstance(key, Instruction) and was_executed else None
        if self.running:
            self._started(instruction)
            return
        was_edited = state.program != old_program
        has_moved = state.step != old_step
        if instruction or has_moved or was_edited:
            self._abandon_run()
        if instruction:
            after = Contents.of(state)
            self.writers = self.writers.after_key(instruction, before, after, self._card)
            self._report(events.KeyPressed(instruction))
        elif state.lift and not old_lift:
            # BST, GTO .nnn and CLPRGM do to the stack what a label does, and nothing else.
            self._report(events.KeyPressed(BY_NAME["LBL 0"]))
        elif key is not Control.SST and state.entry is None:
            self._report(events.NumberEnded())
        if was_edited:
            self._report(events.ProgramEdited())
        elif has_moved and not (instruction and goes_to_label(instruction)):
            self._report(events.ProgramMoved())

    def _started(self, instruction: Instruction | None) -> None:
        label = instruction.operand if instruction else ""
        if label:
            self._abandon_run()
        if not self.mid_run:
            self._report(events.RunStarted(label or None))
        if self.state.program != self.loaded_program:
            self._report(events.TrackLost("the program was edited"))
        self.mid_run = True

    def run(self, budget: int) -> Halt:
        state = self.state
        before = Contents.of(self.state)
        halt = super().run(budget)
        self.writers = self.writers.after_run(before, Contents.of(state))
        if halt is Halt.STOPPED:
            self.mid_run = False
            x = None if state.error else state.x
            self._report(events.RunStopped(x, state.notation, state.digits))
        return halt
