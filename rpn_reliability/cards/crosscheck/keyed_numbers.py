"""The numbers that the user has keyed in, kept apart from anything that a program computed.

This is a second calculator with no program, on which the user's own keys are pressed again. Where
a program leaves a value, this one holds NaN, or for a result the twin's exact figure. So a twin
sees `2e-6 ENTER 3 *` as 6e-6, and never inherits a listing's mistake.
"""

import math
from collections.abc import Collection, Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from rpn_reliability.cards.crosscheck.events import CardLoaded
from rpn_reliability.cards.crosscheck.origins import Origin, Origins, Source
from rpn_reliability.cards.crosscheck.slips import (
    CannotFollowError,
    MissingNumberError,
    OutOfOrderError,
)
from rpn_reliability.cards.crosscheck.verdicts import Result
from rpn_reliability.machine.core import Machine
from rpn_reliability.machine.entry import key_in
from rpn_reliability.machine.execution.single_steps import continues_entry
from rpn_reliability.machine.instructions import BY_CODE, BY_NAME, INDIRECT, Instruction
from rpn_reliability.machine.operations import Kind
from rpn_reliability.machine.registers import NAMES
from rpn_reliability.machine.state import STACK, Status
from rpn_reliability.wording import counted, joined

UNKNOWN = Decimal("NaN")
_REACH_ANY_REGISTER = ("P<>S", "CLREG", "SUM+", "SUM-", "RCLSUM", "MEAN", "SDEV")
# A little over a half, for a figure that was rounded by the display and again by its reader.
_ROUNDING = 0.55
# A figure that was worked out has no last digit, and may come of others that were rounded.
_WORKED_ERROR = 1e-3


class Figure(NamedTuple):
    """A number that a card key takes."""

    value: float
    origin: Origin
    last_place: int

    def stands_for(self, true: float) -> bool:
        """Take the true value, and say whether this figure is that value to the digits keyed."""
        error = abs(self.value - true)
        if self.origin.source is not Source.KEYED:
            return error <= _WORKED_ERROR * abs(true)
        return error <= _ROUNDING * 10.0**self.last_place and bool(self.value) == bool(true)


def registers_used(steps: bytes) -> set[int]:
    """Give the numbers of the registers that a program may touch."""
    used: set[int] = set()
    for code in set(steps):
        instruction = BY_CODE[code]
        if instruction.name in _REACH_ANY_REGISTER or instruction.operand == INDIRECT:
            return set(range(len(NAMES)))
        if instruction.mnemonic.startswith(("STO", "RCL", "ISZ", "DSZ", "x<>I")):
            used.add(NAMES.index(instruction.operand or "I"))
    return used


class KeyedNumbers:
    def __init__(self, inputs: Sequence[str], guarded: Collection[int]) -> None:
        """The user stores into the registers named `inputs`. The program uses those `guarded`."""
        self._inputs, self._guarded = inputs, guarded
        self._machine = Machine()
        self.state = self._machine.state
        self.origins = Origins(Source.EARLIER)
        self._stored: dict[str, Origin] = {}
        self.stores_in_doubt = False
        """Set by an unused number, which may have been meant for a register, until a store."""

    def _figure(self, level: int) -> Figure:
        value: Decimal = getattr(self.state, STACK[level])
        exponent = value.as_tuple().exponent
        last_place = exponent if isinstance(exponent, int) else 0
        return Figure(float(value), self.origins.levels[level], last_place)

    def figures(self, *names: str, carried: bool = False) -> list[Figure]:
        """Take a number for each name, in the order in which they were keyed.

        With `carried`, a result of the card's may stand for one. Too few is a slip, and a number
        that was stored as another input does not count.
        """
        figures = [self._figure(level) for level in reversed(range(len(names)))]
        sources = [figure.origin.source for figure in figures]
        allowed = {Source.KEYED, Source.WORKED} | ({Source.RESULT} if carried else set())
        # Numbers from before the card count only together: one alone is likely a leftover.
        if set(sources) == {Source.EARLIER} and any(figure.value for figure in figures):
            allowed.add(Source.EARLIER)
        stored = [self._stored.get(name) for name in self._inputs]
        found = sum(each.origin.source in allowed and each.origin not in stored for each in figures)
        if Source.SPILLED in sources:
            raise CannotFollowError(
                "the stack holds only four numbers, so one was lost or a key was pressed too often"
            )
        if Source.REPLACED in sources:
            raise CannotFollowError(
                "a number from before the Error was still on the stack, and so was used twice"
            )
        if carried and len(names) > 1 and Source.PROGRAM in sources:
            raise OutOfOrderError("one of the numbers was left over by the program, not typed")
        if found < len(names):
            some = f"only {counted(found, 'number')}" if found else "no new number"
            raise MissingNumberError(f"takes {joined(names)}, but found {some} before it")
        for name, figure in zip(names, figures, strict=True):
            if math.isnan(figure.value):
                raise CannotFollowError(
                    f"{name} is a number left over by the program{self._in_use}"
                )
            figure.origin.used = True
        return figures

    @property
    def _in_use(self) -> str:
        if not 0 < len(self._guarded) < len(NAMES):
            return ""
        names = [NAMES[number] for number in sorted(self._guarded)]
        return f", which overwrites registers {joined(names)}"

    def numbers(self, *names: str) -> list[float]:
        """Take a name for each number wanted, and give their values in the order keyed.

        As in `figures`, they are marked as used, and too few is a slip.
        """
        return [figure.value for figure in self.figures(*names)]

    def number(self, name: str) -> float:
        """Give the number in X and mark it as used. If it is missing, the slip calls it `name`."""
        return self.numbers(name)[0]

    def register(self, name: str, what: str) -> float:
        """Take a register's name and what it holds, and give the input that the user stored there.

        One that was never stored is a slip.
        """
        value, origin = self.state.registers[NAMES.index(name)], self._stored.get(name)
        if self.stores_in_doubt:
            raise OutOfOrderError("the inputs must be stored first")
        if value.is_nan() or (origin and origin.source is Source.RESULT):
            raise CannotFollowError(
                f"STO {name} stored a result as {what}, not a number that you typed"
            )
        if not value and origin is None:
            raise CannotFollowError(f"{what} was never stored with STO {name}")
        return float(value)

    def stored(self, name: str, or_found: bool) -> float | None:
        """Take a register's name, and give the number that the user stored there, or None.

        With `or_found`, one that was there before the card or came from a data file counts too.
        """
        value = self.state.registers[NAMES.index(name)]
        counts = name in self._stored or (or_found and bool(value))
        return float(value) if counts and not value.is_nan() else None

    def store(self, name: str, value: float) -> None:
        """Put a value from the twin into the named register, where it counts as stored."""
        self.state.registers[NAMES.index(name)] = Decimal(str(value))
        self._note_store(name, Origin(Source.WORKED))

    def _note_store(self, name: str, origin: Origin) -> None:
        self._stored[name], self.stores_in_doubt = origin, False

    def load_registers(self, values: Iterable[Decimal]) -> None:
        """Take a value for every register, and forget which ones the user had stored by hand."""
        self.state.registers[:] = values
        self._stored, self.stores_in_doubt = {}, False

    def flag(self, number: int) -> bool:
        """Take a flag's number, and say whether that flag is set."""
        return self.state.flags[number]

    def start_from(self, loaded: CardLoaded) -> None:
        """Take the event of loading a card, and start from the stack, flags and registers in it."""
        self.state.lift = loaded.lift
        self.state.set_status(Status(flags=loaded.flags))
        self._set_stack(loaded.stack)
        self.origins = Origins(Source.EARLIER)
        self.load_registers(loaded.registers)

    def _set_stack(self, values: Sequence[Decimal]) -> None:
        for name, value in zip(STACK, [*values, *[UNKNOWN] * len(STACK)], strict=False):
            setattr(self.state, name, value)

    def end_entry(self) -> None:
        """End the number being keyed, so that the next digit starts a new one."""
        self.state.entry = None

    def press(self, instruction: Instruction) -> None:
        """Take an instruction that the user pressed, and repeat it here without running a program.

        If it ends in an error, the stack becomes unknown and this raises a CannotFollowError.
        """
        kind = instruction.operation.kind
        if kind in (Kind.GOTO, Kind.RETURN) or instruction.name in ("PAUSE", "WDATA"):
            instruction = BY_NAME["LBL 0"]  # does to the stack what they do, and nothing else
        elif kind is Kind.CONTROL:
            if instruction.name != "SPACE":
                self.end_entry()
            return
        self._follow_origins(instruction)
        try:
            self._machine.press(instruction)
        except (ArithmeticError, ValueError):
            self.state.error = "an unknown number was used"
        if self.state.error:
            self.state.error, self.state.entry = None, None
            self._set_stack([])
            raise CannotFollowError("a key used a number that was left over by the program")
        self.origins.note_x(self.state.x)

    def _follow_origins(self, instruction: Instruction) -> None:
        state = self.state
        if not continues_entry(instruction, state.entry):
            self.origins.follow(instruction, state.lift)
        elif key_in(state.entry, instruction.name)[1]:
            self.origins.begin_number(lifts=state.lift or state.entry is not None)
        if instruction.mnemonic.startswith("STO"):
            self._note_store(instruction.operand, self.origins.levels[0])
            self.origins.replace_stranded(self.origins.levels[:1])
        elif instruction.name == "CLREG":
            self._stored.clear()
            self.origins.excuse_unused()

    def after_run(self, result: Result | None, drops_stack: bool) -> None:
        """Take the result that the program stopped on, if it is known, and put it in X.

        The rest of the stack drops if `drops_stack` is true, and otherwise becomes unknown.
        """
        state, exact = self.state, result.exact if result else None
        x = UNKNOWN if exact is None else Decimal(repr(float(exact)))
        self._set_stack([x, state.z, state.t, state.t] if drops_stack else [x])
        self.origins.after_run(None if exact is None else result, drops_stack)
        state.lift, state.entry = True, None
        for number in self._guarded:
            state.registers[number] = UNKNOWN
