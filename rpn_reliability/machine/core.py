"""The calculator as its keyboard and card reader see it."""

from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal

from rpn_reliability.errors import InputError, StepLimitError
from rpn_reliability.machine import display
from rpn_reliability.machine.execution.runner import Halt, Runner
from rpn_reliability.machine.execution.single_steps import continues_entry
from rpn_reliability.machine.instructions import BY_CODE, BY_NAME, Instruction, used_steps
from rpn_reliability.machine.keyboard.keys import Control, GoToStep, Key, LabelKey, Word
from rpn_reliability.machine.operations import Kind
from rpn_reliability.machine.printer import Printer
from rpn_reliability.machine.registers import DataCard
from rpn_reliability.machine.state import (
    EMPTY_PROGRAM,
    STEPS,
    State,
    Status,
    filled,
    following,
    preceding,
)
from rpn_reliability.wording import thousands

MAX_STEPS = 10_000_000
DATA_ENTRY_FLAG = 3
DEFAULT_FUNCTIONS = {"A": "1/x", "B": "SQRT", "C": "y^x", "D": "RDN", "E": "x<>y"}


class Machine:
    """A key that starts the program only sets `running`; the caller then calls `run`, in slices
    as small as it likes, and so stays in charge of time."""

    def __init__(self, state: State | None = None) -> None:
        self.state = state or State()
        self.printer = Printer()
        self.runner = Runner(self.state, self.printer)
        self.running = False
        self.last_instruction: Instruction | None = None
        """The last key pressed that was an instruction, in RUN mode."""
        self._just_called = False
        self.write_data: Callable[[list[Decimal]], None] | None = None

    def restore(self, state: State) -> None:
        self.state = self.runner.state = state
        self.running, self.last_instruction = False, None

    @property
    def display(self) -> str:
        state = self.state
        if state.error:
            return display.ERROR
        if state.editing:
            keys = BY_CODE[state.program[state.step - 1]].hp67_keys if state.step else ""
            return f" {state.step:03}{keys:>11}"
        return state.entry.show() if state.entry else state.shown(state.x)

    def meaning(self, key: Key) -> Key:
        """The instruction that a label key stands for at present; any other key unchanged."""
        if not isinstance(key, LabelKey):
            return key
        function = None if self.state.programmed else DEFAULT_FUNCTIONS.get(key.label)
        return BY_NAME[function or f"GSB {key.label}"]

    def keys_of(self, words: Iterable[Word]) -> Iterator[Key]:
        for word in words:
            if word.is_number and self.state.after_number:
                yield BY_NAME["ENTER"]
            yield from word.keys
            self.state.after_number = word.is_number

    def enter(self, words: Iterable[Word], max_steps: int = MAX_STEPS) -> None:
        """Press the words' keys, and wait for each run that they start. PAUSE does not wait."""
        self.press_all(self.keys_of(words), max_steps)

    def press_all(self, keys: Iterable[Key], max_steps: int) -> None:
        for key in keys:
            self.press(key)
            limit = self.runner.steps_run + max_steps
            while self.running and self.runner.steps_run < limit:
                self.run(limit - self.runner.steps_run)
            if self.running:
                self.interrupt()
                raise StepLimitError(
                    f"stopped at step {self.state.step:03} by the limit of {thousands(max_steps)} "
                    "steps"
                )

    def press(self, key: Key) -> None:
        state = self.state
        key = self.meaning(key)
        state.after_number = False
        is_mode_switch = key in (Control.PRGM, Control.RUN)
        # MERGE must be the last key before the card. The mode switch is no key.
        if not is_mode_switch:
            state.merging = False
        if is_mode_switch:
            state.editing = key is Control.PRGM
            state.entry = state.error = None
        elif state.error:
            state.error = None
        elif isinstance(key, GoToStep):
            state.step = key.step
            state.entry = None
            state.lift = True
        elif key is Control.BST:
            state.step = preceding(state.step or 1)
            state.entry = None
            if not state.editing:
                state.lift = True
        elif key is Control.PRPRGM:
            self.end_number()
            self.printer.print_program(state)
        elif state.editing:
            self._edit(key)
        elif isinstance(key, Instruction):
            self._execute(key)
        elif key is Control.SST:
            self._single_step()

    def run(self, budget: int) -> Halt:
        # A label key stops for a breakpoint on the label itself; R/S and SST move off one.
        at_breakpoint = self._just_called and self.state.step in self.runner.breakpoints
        self._just_called = False
        halt = Halt.BREAKPOINT if at_breakpoint else self.runner.run(budget)
        if halt in (Halt.STOPPED, Halt.STEPPED, Halt.BREAKPOINT) or self.runner.open_calls == 0:
            self.running = False
        self._serve_card_writer(halt)
        return halt

    def interrupt(self) -> None:
        """Stop a run, but not inside a number of its own, which R/S would then cut in two."""
        state = self.state
        for _ in range(STEPS):
            upcoming = BY_CODE[state.program[state.step - 1]]
            if not (self.running and state.entry and continues_entry(upcoming, state.entry)):
                break
            self.run(1)
        self.running = False

    def end_number(self) -> None:
        """End the number being keyed, so that the next digit begins another."""
        self.printer.echo_number(self.state)
        self.state.entry = None

    def resume(self) -> None:
        """Go on after keys were pressed during a PAUSE."""
        self.state.entry, self.state.after_number = None, False
        self.running = not self.state.editing

    def _serve_card_writer(self, halt: Halt | None) -> None:
        if halt is Halt.WDATA and self.write_data:
            self.write_data(self.state.registers)

    def load_program(
        self,
        steps: bytes,
        status: Status | None = None,
        registers: dict[int, Decimal] | None = None,
    ) -> None:
        """Read a program card. After MERGE it follows the current step, and the modes stay.

        Unlike a data card, the registers that come with a program do not set flag 3.
        """
        state = self.state
        kept = state.program[: state.step] if state.merging else b""
        if len(kept + used_steps(steps)) > STEPS:
            raise InputError(f"merged after step {state.step:03}, it would pass step {STEPS}")
        state.program = filled(kept + steps)
        self._fill_registers(registers or {})
        if not state.merging:
            state.step, state.returns = 0, []
            if status:
                state.set_status(status)
        state.programmed = True
        self._card_read()

    def edit_program(self, steps: bytes) -> None:
        """Replace the steps, as a series of edits in PRGM mode would."""
        state = self.state
        state.program, state.step, state.returns = filled(steps), 0, []
        state.programmed, state.entry = True, None

    def load_registers(self, values: dict[int, Decimal]) -> None:
        """Read a data card."""
        self._fill_registers(values)
        self.state.flags[DATA_ENTRY_FLAG] = True
        if isinstance(values, DataCard):
            self.state.lift = True
        self._card_read()

    def _fill_registers(self, values: dict[int, Decimal]) -> None:
        for number, value in values.items():
            self.state.registers[number] = value
        if self.state.shadow:
            self.state.shadow.follow_loading(values)

    def _card_read(self) -> None:
        state = self.state
        state.entry = state.error = self.last_instruction = None
        state.editing = state.merging = state.after_number = self.running = False

    def _execute(self, instruction: Instruction) -> None:
        state, kind = self.state, instruction.operation.kind
        self.last_instruction = instruction
        if kind is Kind.ENTRY:
            state.flags[DATA_ENTRY_FLAG] = True
        if not continues_entry(instruction, state.entry):
            self.printer.echo_key(instruction, state)
        if instruction.name == "R/S":
            state.entry = None
            self._start()
            return
        if kind is Kind.RETURN:
            state.step, state.returns = 0, []
        self._serve_card_writer(self.runner.key(instruction))
        if kind is Kind.CALL and not state.error:
            state.returns, self._just_called = [], True
            self._start()

    def _start(self, stepping: bool = False) -> None:
        self.running = True
        self.runner.open_calls = 0 if stepping else None

    def _single_step(self) -> None:
        state = self.state
        if BY_CODE[state.program[(state.step or 1) - 1]].operation.kind is Kind.ENTRY:
            state.flags[DATA_ENTRY_FLAG] = True
        self._start(stepping=True)

    def _move_breakpoints(self, after: int, by: int) -> None:
        moved = {step + by if step > after else step for step in self.runner.breakpoints}
        self.runner.breakpoints = moved - {STEPS + 1}

    def _edit(self, key: Key) -> None:
        state = self.state
        program, step = state.program, state.step
        if isinstance(key, Instruction) and step < STEPS:
            state.program = filled(program[:step] + bytes([key.code]) + program[step:])
            state.step, state.programmed = step + 1, True
            self._move_breakpoints(after=step, by=1)
        elif key is Control.SST:
            state.step = following(step)
        elif key is Control.DEL and step:
            state.program = filled(program[: step - 1] + program[step:])
            state.step = step - 1
            self.runner.breakpoints.discard(step)
            self._move_breakpoints(after=step, by=-1)
        elif key is Control.CLPRGM:
            state.program, state.step, state.returns = EMPTY_PROGRAM, 0, []
            state.programmed, state.lift = False, True
            state.set_status(Status())
