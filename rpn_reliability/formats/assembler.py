"""Collects steps one at a time into a program."""

from rpn_reliability.errors import InputError
from rpn_reliability.formats.keycodes import Choice
from rpn_reliability.formats.program import Program, Registers, Repair
from rpn_reliability.machine.state import STEPS, Status
from rpn_reliability.text import one_line


class Assembler:
    """A program in the making. A reader sets its legends, notes and registers directly."""

    def __init__(self, title: str = "", status: Status | None = None) -> None:
        self.title, self.status = title, status
        self.legends: dict[str, str] = {}
        self.first_number = 1
        self.notes: list[str] = []
        self.registers: Registers = {}
        self._steps = bytearray()
        self._comments: dict[int, str] = {}
        self._headings: dict[int, list[str]] = {}
        self._repairs: list[Repair] = []

    @property
    def next_step(self) -> int:
        """The number that the next step will get."""
        return len(self._steps) + 1

    @property
    def next_number(self) -> int:
        """The number that the file should give the next step."""
        return len(self._steps) + self.first_number

    def expect(self, number: int) -> None:
        """Refuse a step number that is not the next one."""
        expected = self.next_number
        if number > expected:
            raise InputError(f"step {expected:03} is missing before step {number:03}")
        if number < expected:
            raise InputError(f"step {number:03} comes again, after step {expected - 1:03}")

    def add(self, choice: Choice, read: str = "", comment: str = "") -> None:
        """Add a step. Any choice that was made is reported with the text that was `read`."""
        step = self.next_step
        if step > STEPS:
            raise InputError(f"step {step} does not fit: the calculator holds {STEPS} steps")
        self._steps.append(choice.instruction.code)
        if comment:
            self._comments[step] = one_line(comment)
        if choice.why:
            self._repairs.append(Repair(step, one_line(read), choice.instruction.name, choice.why))

    def add_heading(self, text: str) -> None:
        self._headings.setdefault(self.next_step, []).append(one_line(text))

    def program(self) -> Program:
        return Program(
            bytes(self._steps),
            one_line(self.title),
            self.status,
            {key: one_line(legend) for key, legend in self.legends.items() if legend.strip()},
            self._comments,
            {step: tuple(lines) for step, lines in self._headings.items()},
            tuple(self._repairs),
            tuple(map(one_line, self.notes)),
            self.registers,
        )
