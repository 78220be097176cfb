"""A running program: its slices of steps, its pauses, and the keys that go into a pause."""

import time

from rpn_reliability.machine.execution.runner import Halt
from rpn_reliability.machine.instructions import BY_NAME
from rpn_reliability.machine.keyboard.keys import Key
from rpn_reliability.machine.keyboard.words import read_keys
from rpn_reliability.tui.pacing import Pacing
from rpn_reliability.tui.session.settings import Speed
from rpn_reliability.tui.session.workspace import Workspace
from rpn_reliability.wording import thousands

PAUSE_SECONDS = 1.0
_TYPING_SECONDS = 2.0
_NOTICEABLE_SECONDS = 0.04
_SLICE_STEPS = 400
_REVIEWS = (BY_NAME["PRSTK"], BY_NAME["PRREG"])


class ProgramRun:
    def __init__(self, workspace: Workspace, max_steps: int | None) -> None:
        self.workspace, self.machine, self._max_steps = workspace, workspace.machine, max_steps
        self.pacing = Pacing()
        self._run_began, self._run_began_at = 0, 0.0
        self._pause_ends = 0.0
        self._keying_in_pause = False

    @property
    def pausing(self) -> bool:
        return time.monotonic() < self._pause_ends

    def press(self, key: Key) -> None:
        """Any key may start a run, so steps and time count from each."""
        state = self.workspace.state
        is_printing = key in _REVIEWS and not (state.editing or state.error)
        self.machine.press(key)
        if is_printing:
            self.pacing.show(self.machine.printer.latest, self.workspace.settings.speed)
        self._run_began, self._run_began_at = self.machine.runner.steps_run, time.thread_time()

    def hold_pause(self) -> None:
        """A keystroke prolongs a pause, as on the real one, and stops printed values showing."""
        self.pacing.skip()
        if self.pausing:
            self._pause_ends = time.monotonic() + _TYPING_SECONDS

    def is_noticeable(self) -> bool:
        """Whether a line typed now is meant for the running program, and not for after it."""
        spent = time.thread_time() - self._run_began_at
        is_slow = (
            self.pausing or self.pacing.is_waiting or self.workspace.settings.speed is Speed.REAL
        )
        return self.machine.running and (is_slow or spent > _NOTICEABLE_SECONDS)

    def go_on(self) -> str | None:
        """Run a slice of steps. If the run must then be stopped, say why."""
        budget, speed = _SLICE_STEPS, self.workspace.settings.speed
        if speed is Speed.REAL:
            budget = 1
            self.pacing.count_step()
        if self._keying_in_pause:
            self._keying_in_pause = False
            self.machine.resume()
        if self._max_steps is not None:
            budget = min(budget, self._run_began + self._max_steps - self.machine.runner.steps_run)
            if budget <= 0:
                return f"Stopped by the limit of {thousands(self._max_steps)} steps"
        halt = self.machine.run(budget)
        if halt is Halt.PAUSE and self.machine.running:
            self._pause_ends = time.monotonic() + PAUSE_SECONDS
        elif halt is Halt.PRINTED:
            self.pacing.show(self.machine.printer.latest, speed)
        return "Breakpoint" if halt is Halt.BREAKPOINT else None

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
            # The next digit may belong to the same number, so that ends only with the pause.
            self.workspace.calculator.set_running(True)
            self._keying_in_pause = True
        else:
            machine.resume()
        self._pause_ends = time.monotonic() + PAUSE_SECONDS

    def end(self) -> None:
        self.workspace.calculator.set_running(False)
        self._keying_in_pause, self._pause_ends = False, 0.0
        self.pacing.skip()
