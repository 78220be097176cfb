"""Collects steps one at a time into a program."""

from rpn_reliability.errors import InputError
from rpn_reliability.formats.keycodes import Choice
from rpn_reliability.formats.program import Program, Repair, too_many_steps
from rpn_reliability.machine.state import STEPS, Status
from rpn_reliability.text import one_line


class Assembler:
    def __init__(self, title: str = "", status: Status | None = None) -> None:
        self.title, self.status = title, status
        self.legends: dict[str, str] = {}
        self._steps = bytearray()
        self._comments: dict[int, str] = {}
        self._headings: dict[int, list[str]] = {}
        self._repairs: list[Repair] = []

    @property
    def next_step(self) -> int:
        return len(self._steps) + 1

    def expect(self, number: int) -> None:
        """Refuse a step number that is not the next one."""
        if number > self.next_step:
            raise InputError(f"step {self.next_step:03} is missing before step {number:03}")
        if number < self.next_step:
            raise InputError(f"step {number:03} comes again, after step {self.next_step - 1:03}")

    def add(self, choice: Choice, read: str = "", comment: str = "") -> None:
        step = self.next_step
        if step > STEPS:
            raise too_many_steps()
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
        )
