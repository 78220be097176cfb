"""Keeps the audit in step with `:audit`, through undo, resets and samples.

People ask for the audit once they have seen a doubtful result. So when it begins, the latest lines
are worked again on a spare calculator, and the audit covers what is already on display.
"""

from collections.abc import Callable
from itertools import islice
from typing import NamedTuple

from rpn_reliability.errors import InputError, StepLimitError
from rpn_reliability.machine.audit.findings import take_warning
from rpn_reliability.machine.audit.shadow import begin_audit
from rpn_reliability.machine.core import Machine
from rpn_reliability.machine.keyboard.typed_line import LineStoppedError, TypedLine
from rpn_reliability.machine.keyboard.words import read_keys
from rpn_reliability.machine.state import State
from rpn_reliability.tui.session.calculator import Calculator
from rpn_reliability.tui.session.notebook import Input, Notebook

# About a second of auditing, during which the screen waits.
MOST_STEPS_AGAIN = 100_000
_MOST_LINES_AGAIN = 200


class _Line(NamedTuple):
    entered: Input
    before: State


def _replayed(entered: Input, state: State, most_steps: int) -> Machine | None:
    """A spare calculator after a line, or None if the line takes too long or is not just keys."""
    machine = Machine(state)
    try:
        words = read_keys(entered.text)
        line = TypedLine(
            machine,
            words,
            warn=lambda _: None,
            stops_at_error=lambda: True,
            continues_number=entered.continues_number,
        )
        machine.press_all(line.keys, most_steps)
    except LineStoppedError:
        pass
    except (InputError, StepLimitError):
        return None
    return machine


def _repeatable_lines(notebook: Notebook, after: State) -> list[_Line]:
    """The latest lines, as far back as each gives the same numbers when it is worked again."""
    lines: list[_Line] = []
    steps_left = MOST_STEPS_AGAIN
    for line in islice(reversed(notebook.lines), _MOST_LINES_AGAIN):
        if steps_left <= 0:
            break
        if line.is_refused:
            continue
        before = line.before.state.copy()
        before.shadow = None
        machine = _replayed(line.entered, before.copy(), steps_left)
        if machine is None or machine.state.numbers != after.numbers:
            break
        lines.insert(0, _Line(line.entered, before))
        after = before
        steps_left -= machine.runner.steps_run
    return lines


class Audit:
    """Only this class sets a state's `shadow`, which holds the audit's more exact values."""

    def __init__(self, calculator: Calculator) -> None:
        self._calculator = calculator
        self.is_on = False

    def switch(self, on: bool) -> None:
        self.is_on = on

    def warn_of_changed_branch(self, warn: Callable[[str], None]) -> None:
        """Warn if rounding has made the program take another branch."""
        if warning := take_warning(self._calculator.state):
            warn(warning)

    def apply_setting(self) -> None:
        """Begin or end the audit of the present state, as `is_on` says."""
        state = self._calculator.state
        if not self.is_on:
            state.shadow = None
        elif state.shadow is None:
            lines = _repeatable_lines(self._calculator.notebook, state)
            first = lines[0].before if lines else state
            begin_audit(first)
            shadow = first.shadow
            for line in lines:
                line.before.shadow = shadow
                _replayed(line.entered, line.before, MOST_STEPS_AGAIN)
            state.shadow = shadow
