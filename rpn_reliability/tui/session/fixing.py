"""`:fix` and `:drop`: go back to before a line, and give the lines to be pressed from there."""

from collections import deque
from pathlib import Path
from typing import NamedTuple

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.files import Source, read_bytes
from rpn_reliability.tui.session.background_check import BackgroundCheck
from rpn_reliability.tui.session.calculator import Calculator
from rpn_reliability.tui.session.history import History, Memory
from rpn_reliability.tui.session.notebook import Input, Line
from rpn_reliability.tui.session.notes import Notes

_MOST_MEGABYTES = 200


class _Fix(NamedTuple):
    command: str
    before: Memory
    outcome: str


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
    """The last obstacle is named, since that is the one that can be mended first."""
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
        self._to_press: deque[Input] = deque()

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
                raise InputError(f"type a line's number after the command: there are {numbers}")
            raise InputError(f"there is no line {quoted(number)}: this problem has {numbers}")
        return lines[int(number) - 1 :]

    def begin(self, command: str, before: Memory, number: str, new: Input | None) -> None:
        """Without a new line, the old one is taken out."""
        old, *later = self.lines_from(number)
        _require_repeatable(later, int(number) + 1)
        self._to_press = deque(line.entered for line in later)
        outcome = f"Line {number}, {quoted(old.text)}, is taken out"
        if new:
            self._to_press.appendleft(new)
            outcome = f"Line {number} is changed from {quoted(old.text)}"
        outcome += f"{_worked_again(len(later))}. :undo takes that back."
        self._fix = _Fix(command, before, outcome)
        self._calculator.go_back(len(later) + 1)

    def next_line(self) -> Input | None:
        """After the last one, this ends the fix and gives None."""
        assert self._fix
        self._notes.clear()
        if self._to_press:
            return self._to_press.popleft()
        fix, self._fix = self._fix, None
        self._history.record(fix.command, fix.before)
        self._notes.say(fix.outcome)
        return None

    def abandon(self) -> Memory:
        """Give the moment to go back to, so that a fix is made whole or not at all."""
        assert self._fix
        fix, self._fix = self._fix, None
        return fix.before
