"""Everything that the calculator remembers."""

from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any, NamedTuple, Protocol, Self

from rpn_reliability.machine import display
from rpn_reliability.machine.entry import Entry
from rpn_reliability.machine.instructions import Instruction
from rpn_reliability.machine.numeric.arithmetic import ZERO
from rpn_reliability.machine.registers import NAMES

STEPS = 224
FLAGS = 4
RETURN_LEVELS = 3
EMPTY_PROGRAM = bytes(STEPS)
ANGLES = ("DEG", "RAD", "GRD")
NOTATIONS = ("FIX", "SCI", "ENG")
STACK = ("x", "y", "z", "t", "lastx")


class Status(NamedTuple):
    """The flags and modes that a program card sets. The defaults are those of power-on."""

    notation: str = "FIX"
    digits: int = 2
    angle: str = "DEG"
    flags: tuple[int, ...] = ()


class Follower(Protocol):
    """What the calculator needs of the audit's `Shadow`, which is itself built on `State`."""

    x: Decimal
    program: bytes

    def copy(self) -> Self: ...
    def follow_keying(self, state: "State", lifts: bool) -> None: ...
    def follow_loading(self, values: dict[int, Decimal]) -> None: ...
    def follow(self, state: "State", instruction: Instruction, step: int | None) -> None: ...


@dataclass(slots=True)
class State:
    x: Decimal = ZERO
    y: Decimal = ZERO
    z: Decimal = ZERO
    t: Decimal = ZERO
    lastx: Decimal = ZERO
    registers: list[Decimal] = field(default_factory=lambda: [ZERO] * len(NAMES))
    flags: list[bool] = field(default_factory=lambda: [False] * FLAGS)
    notation: str = "FIX"
    digits: int = 2
    angle: str = "DEG"
    lift: bool = True
    entry: Entry | None = None
    error: str | None = None
    program: bytes = EMPTY_PROGRAM
    step: int = 0
    returns: list[int] = field(default_factory=list)
    # Until a program is loaded or keyed in, A to E are ordinary function keys.
    programmed: bool = False
    editing: bool = False
    merging: bool = False
    # The last word typed was a number, so another number gets an ENTER before it.
    after_number: bool = False
    # While the audit is on, the 40-digit second values of the stack and the registers.
    shadow: Follower | None = field(default=None, compare=False)

    @property
    def numbers(self) -> list[Any]:
        """The stack and the registers. In the audit's state they are not plain decimals."""
        return [*(getattr(self, level) for level in STACK), *self.registers]

    def copy(self) -> Self:
        return replace(
            self,
            registers=self.registers[:],
            flags=self.flags[:],
            returns=self.returns[:],
            shadow=self.shadow.copy() if self.shadow else None,
        )

    @property
    def status(self) -> Status:
        flags = tuple(number for number, is_set in enumerate(self.flags) if is_set)
        return Status(self.notation, self.digits, self.angle, flags)

    def set_status(self, status: Status) -> None:
        self.notation, self.digits, self.angle = status.notation, status.digits, status.angle
        self.flags = [number in status.flags for number in range(FLAGS)]

    def call_from(self, return_step: int) -> None:
        """Remember where a subroutine returns to. A fourth call drops the oldest."""
        self.returns.append(return_step)
        del self.returns[:-RETURN_LEVELS]

    def shown(self, value: Decimal) -> str:
        """A value in the current display setting."""
        return display.show(value, self.notation, self.digits)


def filled(steps: bytes) -> bytes:
    """The whole of program memory: these steps, then R/S. Any past the last step fall off."""
    return (steps + EMPTY_PROGRAM)[:STEPS]


def following(step: int) -> int:
    """After the last step comes the first."""
    return step % STEPS + 1


def preceding(step: int, count: int = 1) -> int:
    """Before the first step comes the last."""
    return (step - count - 1) % STEPS + 1
