"""The HP-97's thermal printer and its paper tape."""

from collections import deque
from decimal import Decimal
from typing import NamedTuple

from rpn_reliability.machine.entry import Entry
from rpn_reliability.machine.instructions import BY_CODE, Instruction
from rpn_reliability.machine.numeric.arithmetic import DIGITS
from rpn_reliability.machine.operations import LEVELS
from rpn_reliability.machine.registers import NAMES, PRIMARY
from rpn_reliability.machine.state import EMPTY_PROGRAM, NOTATIONS, STEPS, State

COLUMNS = 20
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


def _name(instruction: Instruction) -> str:
    """The four arithmetic signs stand one column in, as a register's letter does."""
    return instruction.printed + (" " if instruction.name in ("+", "-", "*", "/") else "")


def _step(step: int, instruction: Instruction, key_codes: str = "") -> str:
    return f"{step:03}{_name(instruction):>7}{key_codes}".rjust(COLUMNS)


def _wipes(instruction: Instruction, keyed: Entry | None) -> bool:
    return instruction.name == "CLX" and keyed is not None


def _has_result(instruction: Instruction) -> bool:
    """Whether it works on the stack or sets the display, even if x stays as it was."""
    moves = instruction.operation.stack_after(lift=True) != LEVELS and instruction.name != "ENTER"
    return moves or instruction.mnemonic in (*NOTATIONS, "DSP")


def _number(display: str) -> str:
    """On paper an exponent follows the last digit, and always has a sign."""
    mantissa, exponent = display[:-3].strip(), display[-3:]
    return mantissa if exponent.isspace() else mantissa + exponent.replace(" ", "+")


def _keyed(state: State) -> str:
    """The number being keyed, if any. It is never rounded, but FIX fills it with zeros."""
    entry = state.entry
    if entry is None:
        return ""
    if state.notation == "FIX" and entry.exponent is None:
        decimals = min(state.digits, DIGITS - len(entry.whole))
        entry = entry._replace(fraction=(entry.fraction or "").ljust(decimals, "0"))
    return _number(entry.show())


class Printer:
    """`print` and `print_program` work in every mode, and each `echo` only in some."""

    def __init__(self) -> None:
        self.mode = "MAN"
        self.tape: deque[Line] = deque(maxlen=TAPE_LINES)
        self.latest: list[tuple[Decimal, str]] = []
        """The values of the last print instruction, each with the name of its place."""

    def _write(self, text: str = "", mark: str = "", value: Decimal | None = None) -> None:
        self.tape.append(Line(f"{text:>15}{mark:>5}".rstrip(), value))

    def print(self, name: str, state: State) -> None:
        self.latest = []
        if name == "SPACE":
            self._write()
        elif name == "PRTX":
            self.latest = [(state.x, RESULT_MARK)]
            number = _keyed(state) or _number(state.shown(state.x))
            self._write(number, "" if state.entry else RESULT_MARK, state.x)
        elif name == "PRSTK":
            self._review(state, [(state.t, "T"), (state.z, "Z"), (state.y, "Y"), (state.x, "X")])
        elif name == "PRREG":
            self._review(state, [(state.registers[n], NAMES[n]) for n in PRIMARY])

    def _review(self, state: State, values: list[tuple[Decimal, str]]) -> None:
        self.latest = values
        self._write()
        for value, place in values:
            self._write(_number(state.shown(value)), f"{place} ", value)
        self._write()

    def print_program(self, state: State) -> None:
        """From the current step to the first of two R/S in a row, with key codes in MAN."""
        for step in range(state.step or 1, STEPS + 1):
            instruction = BY_CODE[state.program[step - 1]]
            codes = f"{instruction.hp97_keys:>10}" if self.mode == "MAN" else ""
            self._write(_step(step, instruction, codes))
            if state.program.startswith(EMPTY_PROGRAM[:2], step - 1):
                break

    def echo_key(self, instruction: Instruction, state: State) -> None:
        """Print a key, after the number that was keyed in for it."""
        is_silent = instruction.name in ("PRTX", "SPACE") or _wipes(instruction, state.entry)
        if self.mode != "MAN" and not is_silent:
            self._write(_keyed(state), _name(instruction))

    def echo_number(self, state: State) -> None:
        """Print a keyed number that ends with no key to print it."""
        if self.mode != "MAN" and state.entry:
            self._write(_keyed(state))

    def echo_step(self, step: int, instruction: Instruction) -> None:
        if self.mode == "TRACE":
            self._write(_step(step, instruction))

    def echo_result(self, instruction: Instruction, keyed: Entry | None, state: State) -> None:
        """`keyed` is the number that the instruction ended."""
        if self.mode == "TRACE" and _has_result(instruction) and not _wipes(instruction, keyed):
            self._write(_number(state.shown(state.x)), RESULT_MARK)

    def echo_error(self) -> None:
        if self.mode != "MAN":
            self._write(mark="ERROR")

    @property
    def values(self) -> list[Decimal]:
        return [line.value for line in self.tape if line.value is not None]
