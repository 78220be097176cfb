"""`:fix` and `:drop`: go back to before a line, and give the lines to be pressed from there."""

import re
from collections import deque
from pathlib import Path
from typing import NamedTuple

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.files import Source, read_bytes
from rpn_reliability.machine.instructions import used_steps
from rpn_reliability.tui.session.background_check import BackgroundCheck
from rpn_reliability.tui.session.calculator import Calculator
from rpn_reliability.tui.session.history import History, SessionSnapshot
from rpn_reliability.tui.session.notebook import Input, Line
from rpn_reliability.tui.session.notes import Notes

_MOST_MEGABYTES = 200
_STEP_JUMP = re.compile(r"(?i)go?to *\. *[0-9]")


class _Fix(NamedTuple):
    command: str
    before: SessionSnapshot
    outcome: str
    """The message for when the fix is done."""
    errors: set[int]
    """The numbers that the lines which showed Error will have after the fix."""
    first_number: int
    kept: int
    """How many lines of the notebook stay as they are."""
    data_writes: int


def _changed_file(line: Line) -> str:
    """What has become of a file that the line read, or nothing if all are as they were."""
    for name, checksum in line.checksums:
        try:
            data = read_bytes(Path(name), _MOST_MEGABYTES)
        except InputError as error:
            return f"{name} {error}"
        if Source(name, data).sha256 != checksum:
            return f"{name} has changed since"
    return ""


def _require_repeatable(lines: list[Line], first_number: int) -> None:
    """Refuse lines that cannot be worked again.

    The last such line is named, since fixing an earlier one would have to work it again.
    """
    for number, line in reversed(list(enumerate(lines, first_number))):
        if why := line.obstacle or _changed_file(line):
            raise InputError(
                f"nothing was changed, because line {number} cannot be worked again: {why}. "
                f"First change that line with :fix {number}, or take it out with :drop {number}"
            )


def _worked_again(count: int) -> str:
    if count == 0:
        return ""
    later = "the line after it was" if count == 1 else f"the {count} lines after it were"
    return f", and {later} worked again"


class Fixing:
    def __init__(
        self, calculator: Calculator, history: History, check: BackgroundCheck, notes: Notes
    ) -> None:
        self._calculator, self._history = calculator, history
        self._check, self._notes = check, notes
        self._fix: _Fix | None = None
        self._new: Input | None = None
        self._later: deque[tuple[int, Line]] = deque()
        """The lines that are still to be pressed again, with their numbers."""

    @property
    def command(self) -> str:
        """The command that is being carried out, if any is."""
        return self._fix.command if self._fix else ""

    def lines_from(self, number: str) -> list[Line]:
        """The line of that number in the present problem, and those after it."""
        lines = self._calculator.notebook.lines.after(self._check.lines_before_problem())
        if not lines:
            resumed = len(self._calculator.journal) > 1
            why = ", since none were kept with the work that it goes on from" if resumed else ""
            raise InputError(f"this problem has no lines to change{why}")
        if number not in map(str, range(1, len(lines) + 1)):
            numbers = f"lines 1 to {len(lines)}" if len(lines) > 1 else "only line 1"
            if not number:
                raise InputError(
                    f"type a line's number after the command: this problem has {numbers}"
                )
            raise InputError(f"there is no line {quoted(number)}: this problem has {numbers}")
        return lines[int(number) - 1 :]

    def begin(self, command: str, before: SessionSnapshot, number: str, new: Input | None) -> None:
        """Go back to before line `number`. `new` replaces that line, and None takes it out."""
        old, *later = self.lines_from(number)
        calculator = self._calculator
        first = int(number)
        _require_repeatable(later, first + 1)
        self._new = new
        self._later = deque(enumerate(later, first + 1))
        if new is None:
            outcome = f"Line {number}, {quoted(old.text)}, is taken out"
        else:
            outcome = f"Line {number} is changed from {quoted(old.text)}"
        outcome += f"{_worked_again(len(later))}. :undo takes that back."
        if before.walk:
            outcome += " You have left the sample."
        replaced = [old, *later] if new else later
        errors = {n for n, line in enumerate(replaced, first) if line.after.state.error}
        calculator.go_back(len(later) + 1)
        kept = len(calculator.notebook.lines)
        self._fix = _Fix(command, before, outcome, errors, first, kept, calculator.data_writes)

    def next_line(self) -> Input | None:
        """The next line to press. After the last one, this ends the fix and gives None."""
        self._notes.clear()
        if self._new:
            new, self._new = self._new, None
            return new
        if self._later:
            number, line = self._later.popleft()
            self._require_same_steps(number, line)
            return line.entered
        self._finish()
        return None

    def _require_same_steps(self, number: int, line: Line) -> None:
        """A line that names a step would edit or run another one, once the steps have moved."""
        steps_then = len(used_steps(line.before.state.program))
        steps_now = len(used_steps(self._calculator.state.program))
        if steps_then != steps_now and _STEP_JUMP.search(line.text):
            raise InputError(
                f"this would move the program's steps, and line {number} goes to one by its "
                "number: edit the program in PRGM mode instead"
            )

    def _finish(self) -> None:
        assert self._fix
        fix, self._fix = self._fix, None
        self._history.record(fix.command, fix.before)
        self._notes.say(fix.outcome)
        reworked = self._calculator.notebook.lines.after(fix.kept)
        for number, line in enumerate(reworked, fix.first_number):
            if line.after.state.error and number not in fix.errors:
                self._notes.warn(f"Line {number} now ends in Error.")
                break
        if self._calculator.data_writes != fix.data_writes:
            self._notes.warn("WDATA wrote its file again, and :undo cannot take that back.")

    def abandon(self) -> SessionSnapshot:
        """Give the snapshot to go back to, so that a fix is made whole or not at all."""
        assert self._fix
        fix, self._fix = self._fix, None
        return fix.before
