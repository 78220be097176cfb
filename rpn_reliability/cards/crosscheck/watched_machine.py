"""A calculator that reports what its user does, for a twin to follow."""

from collections.abc import Callable, Sequence
from decimal import Decimal

from rpn_reliability.cards.crosscheck import events
from rpn_reliability.machine.core import Machine
from rpn_reliability.machine.execution.runner import Halt
from rpn_reliability.machine.instructions import BY_NAME, INDIRECT, Instruction
from rpn_reliability.machine.keyboard.keys import Control, Key
from rpn_reliability.machine.operations import Kind
from rpn_reliability.machine.registers import DataCard
from rpn_reliability.machine.state import Status


def goes_to_label(instruction: Instruction) -> bool:
    return instruction.operation.kind is Kind.GOTO and instruction.operand != INDIRECT


class WatchedMachine(Machine):
    def __init__(self, report: Callable[[events.Event], None]) -> None:
        super().__init__()
        self._report = report
        self.loaded_program = self.state.program
        # A run that was interrupted, or is being stepped through, has started and not stopped.
        self.mid_run = False

    def load_program(
        self,
        steps: bytes,
        status: Status | None = None,
        registers: dict[int, Decimal] | None = None,
    ) -> None:
        super().load_program(steps, status, registers)
        self.loaded_program, self.mid_run = self.state.program, False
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

    def begin_table(self) -> None:
        self._report(events.TableBegan())

    def end_table(self, names: Sequence[str]) -> None:
        self._report(events.TableEnded(tuple(names)))

    def _report_contents(self) -> None:
        state = self.state
        stack = (state.x, state.y, state.z, state.t, state.lastx)
        registers = tuple(state.registers)
        self._report(events.CardLoaded(state.lift, state.status.flags, stack, registers))

    def load_registers(self, values: dict[int, Decimal]) -> None:
        super().load_registers(values)
        self._abandon_run()
        self._report(events.DataLoaded(tuple(self.state.registers), isinstance(values, DataCard)))

    def _abandon_run(self) -> None:
        if self.mid_run:
            self.mid_run = False
            self._report(events.TrackLost("a run was left unfinished"))

    def press(self, key: Key) -> None:
        state, key = self.state, self.meaning(key)
        program, step, lift = state.program, state.step, state.lift
        was_idle = not (state.error or state.editing)
        super().press(key)
        instruction = key if isinstance(key, Instruction) and was_idle and not state.error else None
        if self.running:
            self._started(instruction)
            return
        if instruction or state.step != step or state.program != program:
            self._abandon_run()
        if instruction:
            self._report(events.KeyPressed(instruction))
        elif state.lift and not lift:
            # BST, GTO .nnn and CLPRGM do to the stack what a label does, and nothing else.
            self._report(events.KeyPressed(BY_NAME["LBL 0"]))
        elif key is not Control.SST and state.entry is None:
            self._report(events.NumberEnded())
        if state.program != program:
            self._report(events.ProgramEdited())
        elif state.step != step and not (instruction and goes_to_label(instruction)):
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
        halt, state = super().run(budget), self.state
        if halt is Halt.STOPPED:
            self.mid_run = False
            x = None if state.error else state.x
            self._report(events.RunStopped(x, state.notation, state.digits))
        return halt
