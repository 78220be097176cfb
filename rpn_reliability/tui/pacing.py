"""Runs a program in slices, and waits: in a pause, for printed values, or to keep the pace."""

import time
from collections import deque
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from rpn_reliability.machine.execution.runner import Halt
from rpn_reliability.machine.instructions import BY_NAME
from rpn_reliability.machine.keyboard.keys import Key
from rpn_reliability.machine.keyboard.words import read_keys
from rpn_reliability.machine.printer import RESULT_MARK
from rpn_reliability.tui.session.settings import Speed
from rpn_reliability.tui.session.workspace import Workspace
from rpn_reliability.wording import thousands

REAL_STEPS_A_SECOND = 12
AT_BREAKPOINT = "Breakpoint"
_SECONDS_SHOWN = 1.5
_REAL_SECONDS_FOR_X = 5.0
PAUSE_SECONDS = 1.0
_TYPING_SECONDS = 2.0
_NOTICEABLE_SECONDS = 0.04
_SLICE_STEPS = 400
_PRINTING_KEYS = (BY_NAME["PRSTK"], BY_NAME["PRREG"])


class Shown(NamedTuple):
    """A value that stays on the display for a moment."""

    value: Decimal
    place: str
    """The name of its register or stack level."""
    until: float


class Pacing:
    """Keeps the times until which printed values show, and at which the next step is due."""

    def __init__(self) -> None:
        self._to_show: deque[Shown] = deque()
        self._next_step_at = 0.0

    @property
    def shown(self) -> Shown | None:
        now = time.monotonic()
        return next((each for each in self._to_show if each.until > now), None)

    @property
    def is_waiting(self) -> bool:
        return self.shown is not None or time.monotonic() < self._next_step_at

    def show(self, values: Iterable[tuple[Decimal, str]], speed: Speed) -> None:
        self.skip()
        if speed is Speed.FAST:
            return
        until = time.monotonic()
        for value, mark in values:
            is_x = mark == RESULT_MARK
            until += _REAL_SECONDS_FOR_X if is_x and speed is Speed.REAL else _SECONDS_SHOWN
            self._to_show.append(Shown(value, "X" if is_x else mark, until))

    def skip(self) -> bool:
        """Stop showing printed values, and tell whether any was being shown."""
        was_showing = self.shown is not None
        self._to_show.clear()
        return was_showing

    def count_step(self) -> None:
        """Make the next step wait as long as the original took for one."""
        period = 1 / REAL_STEPS_A_SECOND
        # Counting from when the step was due keeps the pace, though each wait runs a little over.
        self._next_step_at = max(self._next_step_at, time.monotonic() - period / 2) + period


class ProgramRun:
    def __init__(self, workspace: Workspace, max_steps: int | None) -> None:
        self.workspace, self.machine, self._max_steps = workspace, workspace.machine, max_steps
        self.pacing = Pacing()
        self._steps_at_start = 0
        self._cpu_time_at_start = 0.0
        self._pause_ends = 0.0
        self._keying_in_pause = False

    @property
    def _is_fixing(self) -> bool:
        return bool(self.workspace.fixing.command)

    @property
    def _speed(self) -> Speed:
        """Nobody wants to watch the lines that a fix works again."""
        return Speed.FAST if self._is_fixing else self.workspace.settings.speed

    @property
    def pausing(self) -> bool:
        return time.monotonic() < self._pause_ends

    def press(self, key: Key) -> None:
        """Press a key. It may start a run, so the steps and the time are counted from here."""
        state = self.workspace.state
        is_printing = key in _PRINTING_KEYS and not (state.editing or state.error)
        self.machine.press(key)
        if is_printing:
            self.pacing.show(self.machine.printer.latest, self._speed)
        self._steps_at_start = self.machine.runner.steps_run
        self._cpu_time_at_start = time.thread_time()

    def hold_pause(self) -> None:
        """A keystroke prolongs a pause, as on the real one, and stops printed values showing."""
        self.pacing.skip()
        if self.pausing:
            self._pause_ends = time.monotonic() + _TYPING_SECONDS

    def is_noticeable(self) -> bool:
        """Whether the user can have seen a program running, and so may be typing to stop it."""
        spent = time.thread_time() - self._cpu_time_at_start
        is_real = self._speed is Speed.REAL
        is_slow = is_real or self.pausing or self.pacing.is_waiting
        return self.machine.running and (is_slow or spent > _NOTICEABLE_SECONDS)

    def go_on(self) -> str | None:
        """Run a slice of steps. If the run must then be stopped, say why."""
        budget, speed = _SLICE_STEPS, self._speed
        if speed is Speed.REAL:
            budget = 1
            self.pacing.count_step()
        if self._keying_in_pause:
            self._keying_in_pause = False
            self.machine.resume()
        if self._max_steps is not None:
            steps_taken = self.machine.runner.steps_run - self._steps_at_start
            budget = min(budget, self._max_steps - steps_taken)
            if budget <= 0:
                return f"Stopped by the limit of {thousands(self._max_steps)} steps"
        halt = self.machine.run(budget)
        if halt is Halt.PAUSE and self.machine.running and not self._is_fixing:
            self._pause_ends = time.monotonic() + PAUSE_SECONDS
        elif halt is Halt.PRINTED:
            self.pacing.show(self.machine.printer.latest, speed)
        return AT_BREAKPOINT if halt is Halt.BREAKPOINT else None

    def key_into_pause(self, text: str, clicked: bool) -> None:
        machine = self.machine
        self.workspace.calculator.set_running(False)
        self._keying_in_pause = False
        self.workspace.notes.clear()
        for key in machine.keys_of(read_keys(text)):
            machine.press(key)
            if machine.running or machine.state.error:
                self._pause_ends = 0.0
                return
        if clicked and machine.state.entry:
            # The next click may add a digit, so the number stays open until the pause ends.
            self.workspace.calculator.set_running(True)
            self._keying_in_pause = True
        else:
            machine.resume()
        self._pause_ends = time.monotonic() + PAUSE_SECONDS

    def end(self) -> None:
        self.workspace.calculator.set_running(False)
        self._keying_in_pause = False
        self._pause_ends = 0.0
        self.pacing.skip()
