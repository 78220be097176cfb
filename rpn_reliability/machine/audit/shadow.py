"""Does each instruction a second time, on 40-digit values.

The second values are in `State.shadow`, a state of their own, so that whatever copies the
calculator copies them too. The instruction's one line of source runs on it with true functions.
Values that the line only moved stay `Traced`; those that it computed come out as plain numbers,
and are then compared with the calculator's.
"""

from collections.abc import Callable
from decimal import Decimal, getcontext, setcontext
from functools import cache
from typing import Any

from rpn_reliability.machine.audit.namespace import TRUE_NAMESPACE
from rpn_reliability.machine.audit.traced import Doubt, keyed, result
from rpn_reliability.machine.audit.true_functions import NO_VALUE, TRUE
from rpn_reliability.machine.execution.single_steps import number_start, step_function
from rpn_reliability.machine.instructions import BY_CODE, Instruction
from rpn_reliability.machine.numeric.arithmetic import OperationError
from rpn_reliability.machine.state import STACK, State


@cache
def _true_step(code: int, lift: bool) -> Callable[[State], bool]:
    return step_function(BY_CODE[code].operation._replace(condition=""), lift, TRUE_NAMESPACE)


class Shadow(State):
    """Between instructions, all of its numbers are `Traced`. Its program is the last one run."""

    def follow_keying(self, state: State, lifts: bool) -> None:
        """Follow a digit that has just been keyed. Keyed numbers are exact."""
        number_start(lifts)(self, keyed(state.x))

    def follow_loading(self, values: dict[int, Decimal]) -> None:
        """Follow the loading of registers from a data card, whose numbers are exact."""
        for number, value in values.items():
            self.registers[number] = keyed(value)

    def follow(self, state: State, instruction: Instruction, step: int | None) -> None:
        """Follow an instruction that has just been done, before it changes the stack lift."""
        if not instruction.operation.source:
            return
        self.angle, self.notation, self.digits = state.angle, state.notation, state.digits
        if step:
            self.program = state.program
        machine_context = getcontext()
        setcontext(TRUE)
        try:
            self._repeat(state, instruction, step)
        finally:
            setcontext(machine_context)

    def _repeat(self, state: State, instruction: Instruction, step: int | None) -> None:
        operation = instruction.operation
        old_registers: list[Any] = self.registers[:]
        operands: list[Any] = [self.x, self.y][: operation.takes]
        for number in operation.takes_registers:
            operands.append(old_registers[number])
        try:
            _true_step(instruction.code, state.lift)(self)
        except OperationError:
            # The true count of points is too small for a mean or a deviation.
            self.x, self.y, self.lastx = NO_VALUE, NO_VALUE, self.x
        if type(self.x) is Decimal:
            self.x = result(self.x, state.x, operands, step, instruction)
        if type(self.y) is Decimal:
            self.y = result(self.y, state.y, operands, step, instruction)
        if Decimal not in map(type, self.registers):
            return
        for number, value in enumerate(self.registers):
            if type(value) is Decimal:
                on_machine = state.registers[number]
                # A register that was just cleared owes nothing to what it held.
                sources = [*operands, old_registers[number]] if operands or value else []
                self.registers[number] = result(value, on_machine, sources, step, instruction)


def begin_audit(state: State) -> None:
    """Start to audit a calculator. The numbers that it holds now are taken as exact."""

    def inherited(value: Decimal) -> Decimal:
        return keyed(value, Doubt.EARLIER_NUMBERS if value else None)

    stack: dict[str, Any] = {level: inherited(getattr(state, level)) for level in STACK}
    state.shadow = Shadow(**stack, registers=list(map(inherited, state.registers)))
