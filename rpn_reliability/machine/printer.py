"""The HP-97's thermal printer and its paper tape."""

from collections import deque
from decimal import Decimal
from typing import NamedTuple

from rpn_reliability.machine import registers
from rpn_reliability.machine.instructions import Instruction
from rpn_reliability.machine.state import State

TAPE_LINES = 10_000
MODES = {
    "MAN": "print on request only",
    "NORM": "also print the keys pressed",
    "TRACE": "also print each result and program step",
}
RESULT_MARK = "***"


class Line(NamedTuple):
    text: str
    value: Decimal | None = None
    """Set on lines that a print instruction made."""


def _line(number: str, mark: str) -> str:
    return f"{number.rstrip():>15} {mark:>5}".rstrip()


class Printer:
    def __init__(self) -> None:
        self.mode = "MAN"
        self.tape: deque[Line] = deque(maxlen=TAPE_LINES)
        self.latest: list[tuple[Decimal, str]] = []
        """The values of the last print instruction, each with the name of its place."""

    def print(self, name: str, state: State) -> None:
        values: list[tuple[Decimal, str]] = []
        if name == "SPACE":
            self.tape.append(Line(""))
        elif name == "PRTX":
            values = [(state.x, RESULT_MARK)]
        elif name == "PRSTK":
            values = [(state.t, "T"), (state.z, "Z"), (state.y, "Y"), (state.x, "X")]
        elif name == "PRREG":
            values = [(state.registers[n], registers.NAMES[n]) for n in registers.PRIMARY]
        self.tape.extend(Line(_line(state.shown(value), mark), value) for value, mark in values)
        self.latest = values

    def echo_key(self, instruction: Instruction, state: State) -> None:
        """Print a key, after the number that was keyed in for it."""
        if self.mode != "MAN":
            number = state.shown(state.x) if state.entry else ""
            self.tape.append(Line(_line(number, instruction.printed)))

    def echo_step(self, step: int, instruction: Instruction) -> None:
        if self.mode == "TRACE":
            self.tape.append(Line(_line(f"{step:03}", instruction.printed)))

    def echo_result(self, state: State, before: Decimal) -> None:
        if self.mode == "TRACE" and state.entry is None and state.x != before:
            self.tape.append(Line(_line(state.shown(state.x), RESULT_MARK)))

    @property
    def values(self) -> list[Decimal]:
        return [line.value for line in self.tape if line.value is not None]
