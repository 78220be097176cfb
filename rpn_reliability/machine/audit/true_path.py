"""Runs a spare calculator along the path that a program would take without rounding.

Its shadow does the steering: at each test it sets the next step by the second values.
"""

from contextlib import suppress

from rpn_reliability.machine.execution.runner import Halt, Runner
from rpn_reliability.machine.instructions import BY_CODE
from rpn_reliability.machine.numeric.arithmetic import LARGEST, ONE
from rpn_reliability.machine.printer import Printer
from rpn_reliability.machine.state import State, following

# The true path may never end, as when a loop waits for a sum to stop growing.
LONGEST = 20_000


class PathUnknownError(Exception):
    """The second values cannot say which way the true path goes on."""


def step_after_test(step: int, holds: bool) -> int:
    return following(step) if holds else following(following(step))


def run_to_end(spare: State) -> State | None:
    """The spare calculator once it has stopped, or None if the true path has no known end."""
    runner = Runner(spare, Printer())
    with suppress(PathUnknownError):
        while (left := LONGEST - runner.steps_run) > 0:
            if runner.run(left) is not Halt.STOPPED:
                continue
            if not spare.error:
                return None if spare.x.copy_abs() == LARGEST else spare
            _divide_anyway(runner)
    return None


def _divide_anyway(runner: Runner) -> None:
    """Get past an Error if it is a division by a number that only rounding has made zero.

    The secant method meets one as soon as two of its values agree in ten digits.
    """
    spare = runner.state
    assert spare.shadow is not None
    divisor, true_divisor = spare.x, spare.shadow.x
    divides = BY_CODE[spare.program[spare.step - 1]].name in ("/", "1/x")
    if not divides or true_divisor.is_nan() or not true_divisor:
        raise PathUnknownError
    # Its own quotient is of no account, since only the second values are read.
    spare.x, spare.error = ONE, None
    runner.run(1)
    spare.lastx = divisor
