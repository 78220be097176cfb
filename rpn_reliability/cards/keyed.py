"""The numbers that the user has keyed in, kept apart from anything that a program computed.

This is a second calculator with no program, on which the user's own keys are pressed again. Where
a program leaves a value, this one holds NaN, or for a result the twin's exact figure. So a twin
sees `2e-6 ENTER 3 *` as 6e-6, and never inherits a listing's mistake.
"""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from rpn_reliability.machine.core import Machine
from rpn_reliability.machine.instructions import BY_CODE, BY_NAME, INDIRECT, Instruction
from rpn_reliability.machine.operations import Kind
from rpn_reliability.machine.registers import NAMES
from rpn_reliability.machine.state import STACK, Status

UNKNOWN = Decimal("NaN")
_REACH_ANY_REGISTER = ("P<>S", "CLREG", "SUM+", "SUM-", "RCLSUM", "MEAN", "SDEV")


class CannotFollowError(Exception):
    """The twin has lost track of the problem. The message says why."""


def registers_used(steps: bytes) -> set[int]:
    used: set[int] = set()
    for code in set(steps):
        instruction = BY_CODE[code]
        if instruction.name in _REACH_ANY_REGISTER or instruction.operand == INDIRECT:
            return set(range(len(NAMES)))
        if instruction.mnemonic.startswith(("STO", "RCL", "ISZ", "DSZ", "x<>I")):
            used.add(NAMES.index(instruction.operand or "I"))
    return used


class Keyed:
    def __init__(self) -> None:
        self._machine = Machine()
        self.state = self._machine.state

    def _known(self, value: Decimal, what: str) -> float:
        if value.is_nan():
            raise CannotFollowError(f"{what} was left by the program, not keyed in")
        return float(value)

    @property
    def x(self) -> float:
        return self.stack(1)[0]

    def stack(self, count: int) -> list[float]:
        """The last numbers keyed, in the order in which they were keyed."""
        names = STACK[count - 1 :: -1]
        return [self._known(getattr(self.state, n), f"the number in {n.upper()}") for n in names]

    def register(self, name: str) -> float:
        return self._known(self.state.registers[NAMES.index(name)], f"register {name}")

    def store(self, name: str, value: float) -> None:
        self.state.registers[NAMES.index(name)] = Decimal(str(value))

    def flag(self, number: int) -> bool:
        return self.state.flags[number]

    def start_from(self, lift: str, flags: str, *values: str) -> None:
        self.state.lift = lift == "1"
        self.state.set_status(Status(flags=tuple(map(int, flags))))
        self._set_stack(list(map(Decimal, values[: len(STACK)])))
        self.state.registers[:] = map(Decimal, values[len(STACK) :])

    def _set_stack(self, values: Sequence[Decimal]) -> None:
        for name, value in zip(STACK, [*values, *[UNKNOWN] * len(STACK)], strict=False):
            setattr(self.state, name, value)

    def end_entry(self) -> None:
        self.state.entry = None

    def press(self, instruction: Instruction) -> None:
        kind = instruction.operation.kind
        if kind in (Kind.GOTO, Kind.RETURN) or instruction.name in ("PAUSE", "WDATA"):
            instruction = BY_NAME["LBL 0"]  # does to the stack what they do, and nothing else
        elif kind is Kind.CONTROL:
            if instruction.name != "SPACE":
                self.end_entry()
            return
        try:
            self._machine.press(instruction)
        except (ArithmeticError, ValueError):
            self.state.error = "an unknown number was used"
        if self.state.error:
            self.state.error, self.state.entry = None, None
            raise CannotFollowError("a key worked on a number that the program left")

    def after_run(self, result: float | None, drops_stack: bool, spoiled: Iterable[int]) -> None:
        state = self.state
        x = UNKNOWN if result is None else Decimal(repr(float(result)))
        self._set_stack([x, state.z, state.t, state.t] if drops_stack else [x])
        state.lift, state.entry = True, None
        for number in spoiled:
            state.registers[number] = UNKNOWN
