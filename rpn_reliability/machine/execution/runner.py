"""Executes instructions: one at a time, or as a running program.

A program is stepped until some place in it has been reached often enough to be worth compiling;
from then on a trace runs from that place. Both ways give the same state, step for step. While
the audit is on, every step is taken singly, for the audit to follow.
"""

from collections import Counter
from collections.abc import Callable
from decimal import DecimalException, localcontext, setcontext
from enum import Enum
from typing import TYPE_CHECKING

from rpn_reliability.machine.entry import key_in
from rpn_reliability.machine.execution.single_steps import (
    continues_entry,
    number_start,
    single_step,
)
from rpn_reliability.machine.instructions import BY_CODE, INDIRECT, LABELS, Instruction, find_label
from rpn_reliability.machine.numeric.arithmetic import (
    STRICT,
    WIDE,
    OperationError,
    clamp,
    overflows,
    plain,
)
from rpn_reliability.machine.operations import Kind
from rpn_reliability.machine.printer import Printer
from rpn_reliability.machine.registers import INDEX
from rpn_reliability.machine.state import State, following, preceding

if TYPE_CHECKING:
    from rpn_reliability.machine.execution.traces import Trace

VISITS_BEFORE_COMPILING = 40
_FARTHEST_BACK = 999


class Halt(Enum):
    """Why the runner came back."""

    STOPPED = "the program stopped, or the calculator shows Error"
    STEPPED = "a single step is done"
    BREAKPOINT = "the next step has a breakpoint"
    PAUSE = "the program pauses"
    PRINTED = "the program has printed values, which the HP-67 would stay to show"
    WDATA = "the program writes its registers to a card"
    BUDGET = "the steps allowed are used up"


_HALTS = {"R/S": Halt.STOPPED, "PAUSE": Halt.PAUSE, "WDATA": Halt.WDATA}
_HALTS |= dict.fromkeys(("PRTX", "PRSTK", "PRREG"), Halt.PRINTED)


class Runner:
    def __init__(self, state: State, printer: Printer) -> None:
        self.state, self.printer = state, printer
        self.breakpoints: set[int] = set()
        self.after_step: Callable[[int, Instruction], None] | None = None
        self.steps_run = 0
        # Under SST, the subroutines that must end before the step is over. Otherwise None.
        self.open_calls: int | None = None
        self._compiled_for: tuple[bytes, frozenset[int]] = b"", frozenset()
        self._traces: dict[tuple[int, bool], Trace] = {}
        self._visits: Counter[tuple[int, bool]] = Counter()

    def key(self, instruction: Instruction) -> Halt | None:
        """Do an instruction from the keyboard."""
        with localcontext(WIDE):
            return self._attempt(instruction, stored_at=None)

    def run(self, budget: int) -> Halt:
        watched = self.after_step or self.printer.mode == "TRACE" or self.state.shadow
        use_traces = not watched and self.open_calls is None
        wanted = self.state.program, frozenset(self.breakpoints)
        if self._compiled_for != wanted:
            self._compiled_for = wanted
            self._traces.clear()
            self._visits.clear()
        state, left = self.state, budget
        state.step = state.step or 1
        halt = None
        with localcontext(WIDE):
            while halt is None and left:
                before = left
                if use_traces:
                    left = self._run_traces(left)
                if left and (left == before or state.step not in self.breakpoints):
                    left -= 1
                    halt = self._step()
                if halt is None and self.open_calls == 0:
                    halt = Halt.STEPPED
                if halt in (None, Halt.PRINTED) and state.step in self.breakpoints:
                    halt = Halt.BREAKPOINT
        self.steps_run += budget - left
        return halt or Halt.BUDGET

    def _run_traces(self, left: int) -> int:
        state, traces = self.state, self._traces
        setcontext(STRICT)
        while state.entry is None:
            place = (state.step, state.lift)
            trace = traces.get(place) or self._compile_if_hot(place)
            if trace is None:
                break
            before, left = left, trace(state, left)
            if left == before or state.step in self.breakpoints:
                break
        setcontext(WIDE)
        return left

    def _compile_if_hot(self, place: tuple[int, bool]) -> "Trace | None":
        self._visits[place] += 1
        if self._visits[place] >= VISITS_BEFORE_COMPILING:
            from rpn_reliability.machine.execution.traces import compile_trace

            with localcontext(WIDE):
                self._traces[place] = compile_trace(*self._compiled_for, *place)
        return self._traces.get(place)

    def _step(self) -> Halt | None:
        state = self.state
        step = state.step
        instruction = BY_CODE[state.program[step - 1]]
        self.printer.echo_step(step, instruction)
        state.step = following(step)
        halt = self._attempt(instruction, stored_at=step)
        if self.open_calls is not None:
            nesting = {Kind.CALL: 1, Kind.RETURN: -1}.get(instruction.operation.kind, 0)
            self.open_calls = max(0, self.open_calls + nesting)
        if self.after_step:
            self.after_step(step, instruction)
        return halt

    def _attempt(self, instruction: Instruction, stored_at: int | None) -> Halt | None:
        state, keyed = self.state, self.state.entry
        try:
            if continues_entry(instruction, state.entry):
                return self._key_in(instruction.name)
            if instruction.operation.kind is Kind.CONTROL:
                self.printer.print(instruction.name, state)
            if instruction.operation.ends_entry:
                state.entry = None
            halt = self._execute(instruction, stored_at)
        except (OperationError, DecimalException) as error:
            cause = str(error) if isinstance(error, OperationError) else "division by zero"
            place = "from the keyboard" if stored_at is None else f"at step {stored_at:03}"
            state.error = f"{cause} ({instruction.name} {place})"
            state.step = stored_at or state.step
            self.printer.echo_error()
            return Halt.STOPPED
        self.printer.echo_result(instruction, keyed, state)
        if state.shadow:
            state.shadow.follow(state, instruction, stored_at)
        state.lift = instruction.operation.lift.after(state.lift)
        return halt

    def _key_in(self, key: str) -> Halt | None:
        state = self.state
        entry, begins = key_in(state.entry, key)
        lifts = begins and (state.lift or state.entry is not None)
        number_start(lifts)(state, entry.value)
        state.entry = entry if entry.in_range else None
        state.lift = True
        halt = self._settle()
        if state.shadow:
            state.shadow.follow_keying(state, lifts)
        return halt

    def _execute(self, instruction: Instruction, stored_at: int | None) -> Halt | None:
        state, kind = self.state, instruction.operation.kind
        if kind is Kind.CONTROL:
            return _HALTS.get(instruction.name)
        if kind is Kind.RETURN:
            if not state.returns:
                return Halt.STOPPED
            state.step = state.returns.pop()
        elif kind in (Kind.GOTO, Kind.CALL):
            target = self._target(instruction.operand, stored_at or state.step or 1)
            if kind is Kind.CALL:
                state.call_from(state.step)
            state.step = target
        elif not single_step(instruction.code, state.lift)(state):
            state.step = following(state.step)
        return self._settle()

    def _settle(self) -> Halt | None:
        """Bring results into range. An overflow stops a running program."""
        state = self.state
        overflowed = overflows(state.x) or overflows(state.y)
        state.x, state.y = clamp(state.x), clamp(state.y)
        return Halt.STOPPED if overflowed else None

    def _target(self, label: str, here: int) -> int:
        state = self.state
        if label == INDIRECT:
            index = int(state.registers[INDEX])
            if -_FARTHEST_BACK <= index < 0:
                return preceding(here, -index)
            if not 0 <= index < len(LABELS):
                raise OperationError(f"I is {plain(state.registers[INDEX])}, which names no label")
            label = LABELS[index]
        state.step = state.step or 1
        target = find_label(state.program, label, state.step)
        if target is None:
            raise OperationError(f"the program has no label {label}")
        return target
