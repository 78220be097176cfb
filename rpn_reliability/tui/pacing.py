"""When a running program waits: to show what it printed, or to keep the original's pace."""

import time
from collections import deque
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from rpn_reliability.machine.printer import RESULT_MARK
from rpn_reliability.tui.session.settings import Speed

REAL_STEPS_A_SECOND = 12
_SECONDS_SHOWN = 1.5
_REAL_SECONDS_FOR_X = 5.0


class Shown(NamedTuple):
    """A value that stays on the display for a moment."""

    value: Decimal
    place: str
    until: float


class Pacing:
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
        until = time.monotonic()
        for value, mark in values if speed is not Speed.FAST else ():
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
