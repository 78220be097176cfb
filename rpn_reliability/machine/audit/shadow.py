"""Does each instruction a second time, on 40-digit values.

The second values are in `State.shadow`, a state of their own, so that whatever copies the
calculator copies them too. The instruction's one line of source runs on it with true functions.
Values that the line only moved stay `Traced`; those that it computed come out as plain numbers,
and are then compared with the calculator's.

Where rounding turns a test, a spare calculator is steered along the true path until it stops.
When the calculator stops too, only the numbers on which both agree are still vouched for.

A turn is reported only once it has changed a number that is shown. So a loop that ends a round
early at the same answer raises no alarm, until someone recalls its count of rounds.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from decimal import Decimal, Inexact, getcontext, setcontext
from functools import cache
from operator import attrgetter
from typing import Any, NamedTuple

from rpn_reliability.machine.audit import true_path, turns
from rpn_reliability.machine.audit.namespace import TRUE_NAMESPACE
from rpn_reliability.machine.audit.traced import Doubt, Loss, Traced, keyed, paired, result
from rpn_reliability.machine.audit.true_functions import NO_VALUE, TRUE, WITHOUT_GUARD
from rpn_reliability.machine.execution.single_steps import number_start, step_function
from rpn_reliability.machine.instructions import BY_CODE, INDIRECT, Instruction
from rpn_reliability.machine.numeric.arithmetic import ONE, OperationError
from rpn_reliability.machine.operations import Kind
from rpn_reliability.machine.registers import INDEX, PRIMARY
from rpn_reliability.machine.state import STACK, State, following

_JUMPS = (Kind.GOTO, Kind.CALL, Kind.RETURN)
_SHOWING = ("PRTX", "PAUSE", "PRSTK", "PRREG", "WDATA")
_COUNTER_STEP = keyed(ONE)
_is_exact, _rough = attrgetter("is_exact"), attrgetter("rough")


class _Plan(NamedTuple):
    """What is known of an instruction before it runs."""

    work: Callable[[State], bool]
    uses_registers: bool
    is_indirect: bool
    can_turn: bool


@cache
def _plan(code: int, lift: bool) -> _Plan:
    instruction = BY_CODE[code]
    operation = instruction.operation
    is_indirect = instruction.operand == INDIRECT
    return _Plan(
        work=step_function(operation._replace(condition=""), lift, TRUE_NAMESPACE),
        uses_registers=bool(re.search(r"\br\b", operation.source)),
        is_indirect=is_indirect,
        can_turn=is_indirect or operation.kind is Kind.TEST or instruction.name in turns.CUTS,
    )


def _work(values: State, plan: _Plan) -> None:
    try:
        plan.work(values)
    except OperationError:
        # The true count of points is too small for a mean or a deviation.
        values.x, values.y, values.lastx = NO_VALUE, NO_VALUE, values.x


@dataclass
class Shadow(State):
    """Between instructions, all of its numbers are `Traced`. Its program is the last one run."""

    first_turn: Loss | None = None
    """The turn to report: the first that has changed a number which was shown."""
    unreported: frozenset[Loss] = frozenset()
    """The turns that have changed no such number yet."""
    printed: tuple[Traced, ...] = ()
    """What the run has printed or paused on since it went astray, after the last value before."""
    astray: Loss | None = None
    """The turn at which the present run left the true path."""
    true_end: State | None = None
    """The spare calculator as the true path left it, if that is known."""
    other_step: Loss | None = None
    """The turn after which the true path waits at another step."""
    other_flags: Loss | None = None
    """The turn after which the true path may have other flags."""
    other_modes: dict[str, Loss] = field(default_factory=dict)
    """The same for each mode. Copies share it, so it is replaced and never changed."""
    steers_from: turns.TurnedTest | None = None
    """Set if it is the spare calculator's, and makes that take the true path from this test on."""

    def take_turn(self, state: State) -> Loss | None:
        """The turn to report, now that the user sees the display. Each is given once."""
        if self.astray:
            self._report(self.astray)
        # After an Error, any number may have been its cause.
        self._show(self.numbers if state.error else [self.x])
        turn, self.first_turn = self.first_turn, None
        return turn

    def _report(self, turn: Loss) -> None:
        if turn in self.unreported:
            self.unreported -= {turn}
            self.first_turn = self.first_turn or turn

    def _show(self, values: Iterable[Any]) -> None:
        if not self.unreported:
            return
        for value in values:
            if turn := value.spoiling_turn:
                self._report(turn)

    def _print(self, name: str) -> None:
        values: list[Any] = [self.x]
        if name == "PRSTK":
            values = [self.t, self.z, self.y, self.x]
        elif name == "PRREG":
            values = [self.registers[number] for number in PRIMARY]
        elif name == "WDATA":
            values = self.registers
        self._show(values)
        if not (self.astray or self.steers_from):
            self.printed = (values[-1],)
        elif self.astray and (self.true_end is None or len(self.printed) > true_path.LONGEST):
            self._report(self.astray)
        else:
            self.printed += tuple(values)

    def follow_keying(self, state: State, lifts: bool) -> None:
        """Follow a digit that has just been keyed. Keyed numbers are exact."""
        number_start(lifts)(self, keyed(state.x))

    def follow_loading(self, values: dict[int, Decimal]) -> None:
        """Follow the loading of registers from a data card, whose numbers are exact."""
        for number, value in values.items():
            self.registers[number] = keyed(value)

    def follow(self, state: State, instruction: Instruction, step: int | None) -> None:
        """Follow an instruction that has just been done, before it changes the stack lift."""
        operation = instruction.operation
        plan = _plan(instruction.code, state.lift)
        if not step:
            self._rejoin(state, None)
            if operation.kind in _JUMPS:
                self.other_step = None
        elif self.program != state.program:
            self.program = state.program
            self.other_step = self.other_flags = None
            self.other_modes = {}
        elif self.other_step or (self.other_flags and instruction.mnemonic == "F?"):
            self.astray = self.astray or self.other_step or self.other_flags
        if operation.source or plan.can_turn:
            self.angle, self.notation, self.digits = state.angle, state.notation, state.digits
            old: tuple[Any, ...] = self.x, self.y, self.registers[INDEX]
            machine_context = getcontext()
            setcontext(TRUE)
            try:
                new = self._repeat(state, instruction, plan, step)
                if self.other_modes:
                    self._doubt_modes(state, instruction, len(new))
                if plan.can_turn:
                    self._watch(state, instruction, step, old, new)
            finally:
                setcontext(machine_context)
        if operation.kind is Kind.CONTROL and instruction.name in _SHOWING:
            self._print(instruction.name)
        if (self.astray or self.unreported) and _shows_x(state, instruction, step):
            self._rejoin(state, self.true_end)
            self._show([self.x])

    def _doubt_modes(self, state: State, instruction: Instruction, results: int) -> None:
        """Results that depend on a mode which the true path may have set otherwise are unknown."""
        self.other_modes = {
            mode: turn
            for mode, turn in self.other_modes.items()
            if self.program == state.program and not turns.sets(instruction, mode)
        }
        for mode, turn in self.other_modes.items():
            if not turns.reads(instruction, mode):
                continue
            for level in ("x", "y")[:results]:
                setattr(self, level, paired(NO_VALUE, NO_VALUE, getattr(state, level), turn))

    def _watch(
        self,
        state: State,
        instruction: Instruction,
        step: int | None,
        old: tuple[Traced, ...],
        new: list[Traced],
    ) -> None:
        """Note any turn. `old` holds x, y and I before the instruction, and `new` its results."""
        x, y, index = old
        operation = instruction.operation
        if instruction.name.endswith(INDIRECT) and turns.changes_whole_part(index):
            if self.steers_from:
                raise true_path.PathUnknownError
            turn = self._note_turn(step, instruction, [index])
            self.astray = self.astray or turn
        elif operation.kind is Kind.TEST and (operation.takes or new):
            self._watch_test(state, instruction, step, new[0] if new else x, y)
        elif new and turns.changes_cut(instruction, x, new[0]):
            new[0].loss = self._note_turn(step, instruction, [x])

    def _watch_test(
        self, state: State, test: Instruction, step: int | None, x: Traced, y: Traced
    ) -> None:
        own, true = turns.outcomes(test, x, y)
        if step and (first := self.steers_from):
            if step == first.step and first.has_closed(turns.gap(test, x, y), true is not None):
                true = first.held
            if true is None:
                raise true_path.PathUnknownError
            state.step = true_path.step_after_test(step, true)
        elif own != true and not self.astray:
            turn = self._note_turn(step, test, [x, y] if test.operation.takes == 2 else [x])
            if not step:
                self.other_step = turn
                self._report(turn)
                return
            if true is not None:
                turned = turns.TurnedTest(step, turns.gap(test, x, y), own)
                self.true_end = _true_end(state, turned)
            self.astray = turn

    def _note_turn(
        self, step: int | None, instruction: Instruction, operands: list[Traced]
    ) -> Loss:
        """A turn that only follows from an earlier one is put down to that."""
        earlier = (operand.loss for operand in operands if operand.loss and operand.loss.is_turn)
        turn = next(earlier, Loss(step, instruction.name))
        self.unreported |= {turn}
        return turn

    def _repeat(
        self, state: State, instruction: Instruction, plan: _Plan, step: int | None
    ) -> list[Traced]:
        """The result holds the values that the instruction computed."""
        operation = instruction.operation
        x: Any = self.x
        y: Any = self.y
        old_registers: list[Any] = self.registers[:] if plan.uses_registers else []
        TRUE.clear_flags()
        _work(self, plan)
        kinds = list(map(type, self.registers)) if plan.uses_registers else []
        in_registers = Decimal in kinds
        if not (in_registers or type(self.x) is Decimal or type(self.y) is Decimal):
            return []
        was_rounded = TRUE.flags[Inexact]
        numbers = [n for n, kind in enumerate(kinds) if kind is Decimal] if in_registers else ()
        operands = [x, y][: operation.takes]
        if operation.takes_registers:
            operands += [old_registers[n] for n in operation.takes_registers]
        elif operation.kind is Kind.TEST:
            operands.append(_COUNTER_STEP)
        # Whole numbers, and others that needed no rounding, have nothing to lose.
        is_plain = not was_rounded and all(map(_is_exact, operands))
        is_plain &= type(self.x) is Traced or self.x == state.x
        is_plain &= type(self.y) is Traced or self.y == state.y
        for n in numbers:
            is_plain &= self.registers[n] == state.registers[n] and old_registers[n].is_exact
        rough = self if is_plain else self._work_roughly(x, y, old_registers, plan)
        new = []
        for level in ("x", "y"):
            if type(getattr(self, level)) is Decimal:
                values = getattr(self, level), getattr(rough, level), getattr(state, level)
                new.append(result(values, operands, step, instruction, was_rounded))
                setattr(self, level, new[-1])
        for number in numbers:
            value = self.registers[number]
            values = value, rough.registers[number], state.registers[number]
            # A register that was just cleared owes nothing to what it held.
            sources = [*operands, old_registers[number]] if operands or value else []
            new.append(result(values, sources, step, instruction, was_rounded))
            self.registers[number] = new[-1]
        return new

    def _work_roughly(self, x: Traced, y: Traced, registers: list[Traced], plan: _Plan) -> State:
        """Do the instruction without guard digits, to learn what the second values have lost."""
        rough = State(x.rough, y.rough, registers=list(map(_rough, registers)), flags=self.flags)
        if plan.is_indirect:
            # An address is the calculator's own, which only the traced value knows.
            rough.registers[INDEX] = registers[INDEX]
        rough.angle, rough.notation, rough.digits = self.angle, self.notation, self.digits
        setcontext(WITHOUT_GUARD)
        _work(rough, plan)
        # Even π, which nothing computes, must lose its guard digits.
        rough.x = +rough.x
        setcontext(TRUE)
        return rough

    def _rejoin(self, state: State, end: State | None) -> None:
        """If the run has gone astray, take the second values from the end of the true path."""
        turn = self.astray
        if not turn:
            return
        trues = [keyed(NO_VALUE)] * len(self.numbers)
        if end and isinstance(end.shadow, Shadow):
            trues = end.shadow.numbers
            if not turns.show_alike(end.shadow.printed, self.printed):
                self._report(turn)
        self.printed = ()
        numbers: list[Decimal] = [
            turns.after_turn(turn, *pair) for pair in zip(trues, self.numbers, strict=True)
        ]
        self.x, self.y, self.z, self.t, self.lastx, *self.registers = numbers
        is_at_same_step = end and (end.step, end.returns) == (state.step, state.returns)
        self.other_step = None if is_at_same_step else turn
        if not (end and end.flags == state.flags):
            self.other_flags = turn
        self.other_modes = self.other_modes | dict.fromkeys(turns.modes_in_doubt(state, end), turn)
        self.astray = self.true_end = None


def _shows_x(state: State, instruction: Instruction, step: int | None) -> bool:
    """Whether the instruction was pressed by hand, or has ended the run."""
    if not step or instruction.name == "R/S":
        return True
    return instruction.operation.kind is Kind.RETURN and state.step == following(step)


def _true_end(state: State, turned: turns.TurnedTest) -> State | None:
    spare = state.copy()
    assert isinstance(spare.shadow, Shadow)
    spare.step = true_path.step_after_test(turned.step, not turned.held)
    spare.lift = True
    spare.shadow.steers_from = turned
    return true_path.run_to_end(spare)


def begin_audit(state: State) -> None:
    """Start to audit a calculator. The numbers that it holds now are taken as exact."""

    def inherited(value: Decimal) -> Decimal:
        return keyed(value, Doubt.EARLIER_NUMBERS if value else None)

    stack: dict[str, Any] = {level: inherited(getattr(state, level)) for level in STACK}
    state.shadow = Shadow(**stack, registers=list(map(inherited, state.registers)))
