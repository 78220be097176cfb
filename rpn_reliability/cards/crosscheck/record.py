"""The one record of the user's numbers: where each came from, where it is, and what became of it.

The user's own keys are pressed again here, on a calculator with no program. Where a program leaves
a value, this one holds NaN, or for a result the twin's exact figure. So a twin sees
`2e-6 ENTER 3 *` as 6e-6, and never inherits a listing's mistake. The record only notes what
happened; `slips.py` judges it.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from enum import Enum

from rpn_reliability.cards.crosscheck.events import CardLoaded
from rpn_reliability.cards.crosscheck.numbers import Figure, Number, PerCent, Source, Usage
from rpn_reliability.cards.crosscheck.verdicts import Result
from rpn_reliability.cards.crosscheck.writers import PROGRAM, USER, Writers
from rpn_reliability.machine.core import Machine
from rpn_reliability.machine.entry import key_in
from rpn_reliability.machine.execution.single_steps import continues_entry
from rpn_reliability.machine.instructions import BY_CODE, BY_NAME, INDIRECT, Instruction
from rpn_reliability.machine.operations import LEVELS, NEW, Kind, after_push
from rpn_reliability.machine.registers import INDEX, NAMES, PRIMARY
from rpn_reliability.machine.state import STACK, Status

_UNKNOWN = Decimal("NaN")
_REACH_ANY_REGISTER = ("P<>S", "CLREG", "SUM+", "SUM-", "RCLSUM", "MEAN", "SDEV")


class StackAfterRun(Enum):
    """What a run is known to leave above its result. The values name the old levels, from Y up."""

    UNKNOWN = ""
    LIFTED = "x"
    """The old X is in Y, as after RCL."""
    DROPPED = "ztt"
    """The run took X and Y, as + does."""


def _registers_used(steps: bytes) -> set[str]:
    used: set[str] = set()
    for code in set(steps):
        instruction = BY_CODE[code]
        if instruction.name in _REACH_ANY_REGISTER or instruction.operand == INDIRECT:
            return set(NAMES)
        if instruction.mnemonic.startswith(("STO", "RCL", "ISZ", "DSZ", "x<>I")):
            used.add(instruction.operand or "I")
    return used


def _per_cent_in(instruction: Instruction, taken: Sequence[Number]) -> PerCent | None:
    """The use of the key % that the instruction's result comes from, if there is one."""
    is_per_cent_key = instruction.name == "%"
    for each in taken:
        # A per cent that is combined with its base, as in `200 5 % +`, was meant as the key.
        if each.per_cent and (is_per_cent_key or each.per_cent.base not in taken):
            return each.per_cent
    if not is_per_cent_key or taken[0].source is not Source.KEYED:
        return None
    typed, base = taken
    is_from_user = base.source in (Source.KEYED, Source.WORKED) and not base.from_leftover
    return PerCent(typed.value, base, base_is_own=is_from_user and base.usage is not Usage.USED)


def _lone_operator(instruction: Instruction, taken: Sequence[Number], y: Decimal) -> str:
    """The operator that the user gave only one number, such as the - in `100 - 0.5`, or nothing."""
    if len(taken) == 2 and taken[1].source is Source.EARLIER:
        are_both_earlier = taken[0].source is Source.EARLIER and bool(y)
        # Adding to an empty stack is the usual way to begin a sum.
        begins_a_sum = instruction.name == "+" and not y
        if not (are_both_earlier or begins_a_sum):
            return instruction.name
    return next((each.lone_operator for each in taken if each.lone_operator), "")


def _swapped(name: str) -> str:
    """Where P<>S moves a register."""
    return f"S{name}" if name.isdigit() else name.removeprefix("S")


class Record:
    def __init__(self, steps: bytes, inputs: Sequence[str]) -> None:
        self.input_registers = inputs
        """The registers that the user stores into."""
        used_by_program = _registers_used(steps) - set(inputs)
        self.program_registers = [name for name in NAMES if name in used_by_program]
        """The other registers that the program may touch."""
        self._machine = Machine()
        self.state = self._machine.state
        self.levels = [Number(Source.EARLIER) for _ in LEVELS]
        """The number in each level of the stack, from x up."""
        self.stored: dict[str, Number] = {}
        """The number that the user stored in each register, under this card."""
        self.strays: dict[str, str] = {}
        """The writer of each register that still holds what another card or a program left."""
        self._last_x_strayed_from = ""
        self.last_result: Number | None = None
        """What the latest run left in X."""
        self.event_index = -1
        """The index of the event that is being followed."""
        self.last_stop = -1
        """The event index at which the latest run stopped."""
        self.flags_set_at: dict[str, int] = {}
        """The event index of the user's latest SF for each flag."""
        self.pushed_off: list[Number] = []
        """What has left the top of the stack since the last run."""
        self.taken: list[Figure] = []
        """What the latest card key took."""
        self.registers_read: set[str] = set()
        """The user's registers that the latest card key worked from."""
        self._entered: list[Number] = []
        self._newly_keyed: list[Number] = []
        self._last_key = ""
        self._cleared_x: Number | None = None
        """What the latest CLX or CLREG left in X."""
        self.passed_over_by = ""
        """The card key that ran without taking some of the numbers before it."""
        self.passing_over_was_seen = False
        """Whether a line has ended since then."""
        self.stores_in_doubt = False
        """Whether a passed-over number may have been meant for a register. STO ends the doubt."""

    def with_usage(self, usage: Usage) -> list[Number]:
        return [number for number in self._entered if number.usage is usage]

    @property
    def waiting(self) -> list[Number]:
        return self.with_usage(Usage.WAITING)

    @property
    def pending(self) -> list[Number]:
        """The user's numbers that wait for a key, except those from a result or a leftover."""
        return [each for each in self.waiting if not (each.result or math.isnan(each.value))]

    @property
    def has_own_x(self) -> bool:
        """Whether X was typed or worked out under this card, and has not been cleared since."""
        in_x = self.levels[0]
        return in_x.source is not Source.EARLIER and in_x is not self._cleared_x

    @property
    def stored_inputs(self) -> list[float]:
        return [self.register(name) for name in self.input_registers]

    def newly_keyed(self) -> list[float]:
        """The numbers that were keyed since this was last asked."""
        keyed = self._newly_keyed
        self._newly_keyed = []
        return [each.value for each in keyed]

    def figures(self, count: int) -> list[Figure]:
        """The lowest levels of the stack, in the order in which they were keyed."""
        figures = []
        for level in reversed(range(count)):
            value: Decimal = getattr(self.state, STACK[level])
            figure = Figure(value)
            exponent = value.as_tuple().exponent
            figure.origin = self.levels[level]
            figure.last_place = exponent if isinstance(exponent, int) else 0
            figures.append(figure)
        return figures

    def register(self, name: str) -> float:
        """The value in a register, or NaN if the program has written an unknown number there."""
        return float(self.state.registers[NAMES.index(name)])

    def use(self, numbers: Iterable[Number]) -> None:
        for number in numbers:
            number.is_only_stored = False
            if number.usage is Usage.WAITING:
                number.usage = Usage.USED

    def excuse(self, numbers: Iterable[Number]) -> None:
        """These numbers were never used, and need no message."""
        for number in numbers:
            number.usage = Usage.EXCUSED

    def pass_over(self, numbers: Iterable[Number], key: str) -> None:
        if not self.passed_over_by:
            self.passed_over_by = key
            self.passing_over_was_seen = False
        self.stores_in_doubt = True
        for number in numbers:
            number.usage = Usage.PASSED_OVER

    def mend(self, numbers: Iterable[Number]) -> None:
        """These numbers were passed over, and the user has keyed them again."""
        self.excuse(numbers)
        self.stores_in_doubt = False

    def give_up_mending(self) -> None:
        self.excuse(self.with_usage(Usage.PASSED_OVER))
        self.passed_over_by = ""

    def withdraw_if_typed_again(self, offered: Sequence[Number]) -> None:
        """Withdraw the numbers that an Error left unused, if `offered` repeats all of them.

        They are still on the calculator's stack, so a key that takes one later is a slip.
        """
        left_by_error = [each for each in self.waiting if each.left_by_error]
        fresh = [each for each in offered if not each.left_by_error]
        for old in left_by_error:
            sources = (Source.KEYED, old.source)
            copies = [new for new in fresh if new.value == old.value and new.source in sources]
            if not copies:
                return
            fresh.remove(copies[0])
        for old in left_by_error:
            old.usage = Usage.EXCUSED
            old.source = Source.REPLACED

    def end_line(self, last_key_failed: bool) -> None:
        if last_key_failed:
            self.withdraw_if_typed_again(self.waiting)
        for number in self.levels:
            number.seen = True
        for number in self.waiting:
            number.seen = True
            if last_key_failed:
                number.left_by_error = True
        self.passing_over_was_seen = True

    def end_entry(self) -> None:
        self.state.entry = None

    def start_from(self, loaded: CardLoaded) -> None:
        self.state.lift = loaded.lift
        self.state.set_status(Status(flags=loaded.flags))
        self._set_stack(loaded.stack)
        strayed_from = ["the stack" if writer == PROGRAM else "" for writer in loaded.writers.stack]
        self.levels = [Number(Source.EARLIER, strayed_from=each) for each in strayed_from[:-1]]
        self._last_x_strayed_from = strayed_from[-1]
        self._entered = []
        self._last_key = ""
        self.load_registers(loaded.registers, loaded.writers)

    def load_registers(self, values: Iterable[Decimal], writers: Writers) -> None:
        self.state.registers[:] = values
        self.stored = {}
        self.stores_in_doubt = False
        by_name = zip(NAMES, writers.registers, strict=True)
        self.strays = {name: writer for name, writer in by_name if writer != USER}

    def store(self, name: str, value: float) -> None:
        """For a value that the card itself puts into one of the user's registers."""
        self.state.registers[NAMES.index(name)] = Decimal(str(value))
        self.stored[name] = Number(Source.WORKED, value)
        self.stores_in_doubt = False
        self.strays.pop(name, None)

    def press(self, instruction: Instruction) -> bool:
        """Repeat a key of the user's. False means that it failed, and the stack is now unknown."""
        kind = instruction.operation.kind
        if kind in (Kind.GOTO, Kind.RETURN) or instruction.name in ("PAUSE", "WDATA"):
            instruction = BY_NAME["LBL 0"]  # does to the stack what they do, and nothing else
        elif kind is Kind.CONTROL:
            if instruction.operation.ends_entry:
                self.end_entry()
            return True
        self._follow(instruction)
        try:
            self._machine.press(instruction)
        except (ArithmeticError, ValueError):
            self.state.error = "an unknown number was used"
        if self.state.error:
            self.state.error = None
            self.state.entry = None
            self._set_stack([])
            return False
        self.levels[0].value = float(self.state.x)
        return True

    def after_run(
        self, result: Result | None, stack_after: StackAfterRun, kept: Mapping[str, float]
    ) -> None:
        """Put the twin's result into X, and mark what else the program changed as unknown.

        Of the program's registers, only those in `kept` hold a known figure.
        """
        if result is None or result.exact is None:
            x = _UNKNOWN
            number = Number(Source.PROGRAM)
        else:
            x = Decimal(repr(float(result.exact)))
            number = Number(Source.RESULT, result.exact, result=result)
        known_levels = stack_after.value
        self._set_stack([x, *(getattr(self.state, level) for level in known_levels)])
        self._move(NEW + known_levels, number)
        while len(self.levels) < len(LEVELS):
            self.levels.append(Number(Source.PROGRAM, is_leftover=True))
        self.excuse(each for each in self.waiting if each not in self.levels)

        self.pushed_off = []
        self.last_result = number
        self.last_stop = self.event_index
        self.state.lift = True
        self.end_entry()
        self._last_key = ""
        self._last_x_strayed_from = ""
        for name in self.program_registers:
            self.strays.pop(name, None)
            self.state.registers[NAMES.index(name)] = Decimal(str(kept.get(name, _UNKNOWN)))

    def _set_stack(self, values: Sequence[Decimal]) -> None:
        """The values fill the stack from X up, and the rest of it becomes unknown."""
        for index, name in enumerate(STACK):
            setattr(self.state, name, values[index] if index < len(values) else _UNKNOWN)

    def _follow(self, instruction: Instruction) -> None:
        """Note what a key is about to do to the numbers. The calculator has not done it yet."""
        x_was_waiting = self.levels[0].usage is Usage.WAITING
        self._follow_stack(instruction)
        if instruction.name in ("CLX", "CLREG"):
            self._cleared_x = self.levels[0]
        if instruction.mnemonic.startswith("STO"):
            self._follow_store(instruction)
            self.levels[0].is_only_stored = x_was_waiting and instruction.mnemonic == "STO"
        elif instruction.mnemonic == "RCL":
            if recalled := self.stored.get(self._register_of(instruction)):
                recalled.is_only_stored = False
        elif instruction.mnemonic == "SF":
            self.flags_set_at[instruction.operand] = self.event_index
        elif instruction.name == "CLREG":
            self.stored.clear()
            self.excuse([*self.waiting, *self.levels])
            for number in PRIMARY:
                self.strays.pop(NAMES[number], None)
        elif instruction.name == "P<>S":
            self.strays = {_swapped(name): writer for name, writer in self.strays.items()}

    def _follow_stack(self, instruction: Instruction) -> None:
        state = self.state
        if not continues_entry(instruction, state.entry):
            self._last_key = instruction.name
            # A change of sign finishes a number, and does not use it.
            if instruction.name != "CHS":
                self._operate(instruction)
            return
        _, begins_number = key_in(state.entry, instruction.name)
        if begins_number:
            lifts = state.lift or state.entry is not None
            keyed = Number(Source.KEYED, follows=self._last_key, typed_at=self.event_index)
            self._enter(after_push(lifts), keyed)
            self._newly_keyed.append(keyed)

    def _register_of(self, instruction: Instruction) -> str:
        """The register that STO or RCL names, or nothing if I points to none."""
        if instruction.operand != INDIRECT:
            return instruction.operand
        index = self.state.registers[INDEX]
        if index.is_finite() and abs(index) < len(NAMES):
            return NAMES[abs(int(index))]
        return ""

    def _follow_store(self, instruction: Instruction) -> None:
        name = self._register_of(instruction)
        self.stored[name] = self.levels[0]
        self.stores_in_doubt = False
        self.withdraw_if_typed_again(self.levels[:1])
        if instruction.mnemonic == "STO":
            self.strays.pop(name, None)

    def _stray_source(self, instruction: Instruction, taken: Sequence[Number]) -> str:
        """Where an earlier program left the number that the instruction works from, or nothing.

        What the user once stored by hand is theirs if they recall it, under any card.
        """
        recalled = [NAMES[number] for number in instruction.operation.takes_registers]
        if instruction.mnemonic == "RCL":
            recalled = [self._register_of(instruction)]
        elif instruction.name == "x<>I":
            recalled = ["I"]
        elif instruction.name == "LSTX":
            return self._last_x_strayed_from
        for name in recalled:
            if self.strays.get(name) == PROGRAM:
                return f"register {name}"
        return next((each.strayed_from for each in taken if each.strayed_from), "")

    def _operate(self, instruction: Instruction) -> None:
        operation = instruction.operation
        taken = self.levels[: operation.takes]
        leaves = operation.stack_after(self.state.lift)
        # This looks at whether the numbers are still unused, so it must come first.
        per_cent = _per_cent_in(instruction, taken)
        self.use(self.levels[:1] if instruction.name == "CLX" else taken)
        unusable = [each for each in taken if each.source in (Source.COPY_OF_T, Source.REPLACED)]
        if NEW not in leaves:
            self._move(leaves, self.levels[0])
        elif unusable:
            self._move(leaves, Number(unusable[0].source))
        else:
            new = self._worked_number(instruction, taken, per_cent)
            if operation.saves_last_x:
                self._last_x_strayed_from = self.levels[0].strayed_from
            self._enter(leaves, new)

    def _worked_number(
        self, instruction: Instruction, taken: Sequence[Number], per_cent: PerCent | None
    ) -> Number:
        """The number that the instruction makes. It inherits the history of those it takes."""
        typed_at = [each.typed_at for each in taken if each.typed_at is not None]
        y_is_result = len(taken) == 2 and taken[1].source is Source.RESULT
        was_inverted = any(each.is_inverted for each in taken)
        return Number(
            Source.WORKED,
            usage=Usage.WAITING if taken else Usage.EXCUSED,
            result=next((each.result for each in taken if each.result), None),
            from_leftover=any(each.is_leftover or each.from_leftover for each in taken),
            typed_at=min(typed_at, default=self.event_index),
            per_cent=per_cent,
            lone_operator=_lone_operator(instruction, taken, self.state.y),
            has_result_as_y=y_is_result or any(each.has_result_as_y for each in taken),
            is_inverted=not was_inverted if instruction.name == "1/x" else was_inverted,
            strayed_from=self._stray_source(instruction, taken),
        )

    def _enter(self, leaves: str, new: Number) -> None:
        self._move(leaves, new)
        unsettled = (Usage.WAITING, Usage.PASSED_OVER)
        self._entered = [*(each for each in self._entered if each.usage in unsettled), new]

    def _move(self, leaves: str, new: Number) -> None:
        """Rearrange the stack. `leaves` names the old level, or NEW, that each level gets."""
        z, t = self.levels[2:]
        self.levels = [new if old == NEW else self.levels[LEVELS.index(old)] for old in leaves]
        if t not in self.levels and t.usage is Usage.WAITING:
            self.pushed_off.append(t)
        # Only a stack filled with one number by ENTER is meant to give that number again.
        is_given = t.source in (Source.KEYED, Source.WORKED, Source.RESULT)
        if leaves.endswith("tt") and t is not z and is_given:
            self.levels[-1] = Number(Source.COPY_OF_T)
