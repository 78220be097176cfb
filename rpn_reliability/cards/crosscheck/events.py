"""A calculator that reports what its user does, for a twin to follow."""

from collections.abc import Callable
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from rpn_reliability.machine.core import Machine
from rpn_reliability.machine.execution.runner import Halt
from rpn_reliability.machine.instructions import INDIRECT, Instruction
from rpn_reliability.machine.keyboard.keys import Control, Key
from rpn_reliability.machine.operations import Kind
from rpn_reliability.machine.state import Status

RESUME = "R/S"
ERROR = "Error"
EDITED = "edited"
SEEN = "seen"


class Happened(StrEnum):
    """Saved state holds these values, so they never change."""

    LOAD = "load"  # lift, flags, then x y z t lastx and the registers, as the card went in
    DATA = "data"  # the registers, after a data file was read
    KEY = "key"  # an instruction's name, done from the keyboard
    ENTERED = "entered"  # a key did nothing but end a number; or the outcome was SEEN
    MOVED = "moved"  # the program was moved to a step that no label marks, or was EDITED
    START = "start"  # a run began at this label, or with R/S
    STOP = "stop"  # it ended: x or Error, then the notation and digits
    LOST = "lost"  # why no twin could follow any further


class Event(NamedTuple):
    happened: Happened
    details: tuple[str, ...] = ()


def goes_to_label(instruction: Instruction) -> bool:
    return instruction.operation.kind is Kind.GOTO and instruction.operand != INDIRECT


class WatchedMachine(Machine):
    def __init__(self, report: Callable[[Event], None]) -> None:
        super().__init__()
        self._report = report
        self.loaded_program = self.state.program
        # A run that was interrupted, or is being stepped through, has started and not stopped.
        self.mid_run = False

    def _tell(self, happened: Happened, *details: object) -> None:
        self._report(Event(happened, tuple(map(str, details))))

    def load_program(self, steps: bytes, status: Status | None = None) -> None:
        super().load_program(steps, status)
        self.loaded_program, self.mid_run = self.state.program, False
        self._report_contents()

    def report_afresh(self, why: str) -> None:
        """Begin a new record of events, in which the problem so far is lost."""
        self._report_contents()
        self._tell(Happened.LOST, why)

    def edit_program(self, steps: bytes) -> None:
        super().edit_program(steps)
        self._abandon_run()
        self._tell(Happened.MOVED, EDITED)

    def end_number(self) -> None:
        super().end_number()
        self._tell(Happened.ENTERED)

    def show_outcome(self) -> None:
        """Report that the user has seen where the keys so far have led."""
        self._tell(Happened.ENTERED, SEEN)

    def _report_contents(self) -> None:
        state = self.state
        flags = "".join(map(str, state.status.flags))
        stack = (state.x, state.y, state.z, state.t, state.lastx)
        self._tell(Happened.LOAD, int(state.lift), flags, *stack, *state.registers)

    def load_registers(self, values: dict[int, Decimal]) -> None:
        super().load_registers(values)
        self._abandon_run()
        self._tell(Happened.DATA, *self.state.registers)

    def _abandon_run(self) -> None:
        if self.mid_run:
            self.mid_run = False
            self._tell(Happened.LOST, "a run was left unfinished")

    def press(self, key: Key) -> None:
        state, key = self.state, self.meaning(key)
        program, step = state.program, state.step
        was_idle = not (state.error or state.editing)
        super().press(key)
        instruction = key if isinstance(key, Instruction) and was_idle and not state.error else None
        if self.running:
            self._started(instruction)
            return
        if instruction or state.step != step or state.program != program:
            self._abandon_run()
        if instruction:
            self._tell(Happened.KEY, instruction.name)
        elif key is not Control.SST:
            self._tell(Happened.ENTERED)
        if state.program != program:
            self._tell(Happened.MOVED, EDITED)
        elif state.step != step and not (instruction and goes_to_label(instruction)):
            self._tell(Happened.MOVED)

    def _started(self, instruction: Instruction | None) -> None:
        label = instruction.operand if instruction else ""
        if label:
            self._abandon_run()
        if not self.mid_run:
            self._tell(Happened.START, label or RESUME)
        if self.state.program != self.loaded_program:
            self._tell(Happened.LOST, "the program was edited")
        self.mid_run = True

    def run(self, budget: int) -> Halt:
        halt, state = super().run(budget), self.state
        if halt is Halt.STOPPED:
            self.mid_run = False
            self._tell(
                Happened.STOP, ERROR if state.error else state.x, state.notation, state.digits
            )
        return halt
