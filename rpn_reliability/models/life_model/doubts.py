"""Warnings about life data, and about Weibull shapes, that look mistaken."""

import math
from collections.abc import Sequence

import numpy as np

from rpn_reliability.models.life_model import weibull
from rpn_reliability.models.life_model.records import NO_FLAGS, Lives
from rpn_reliability.wording import counted, given, rough, span

BELIEVABLE_SHAPES = (0.01, 100)

# Times look like those of inspections if there are so many failures, so many of them to each
# time, and if the steps between the times average this share of the times themselves.
_MANY_TIED, _TO_EACH_TIME, _COARSE_STEP = 10, 3, 0.1


def dead_on_arrival(lives: Lives) -> list[str]:
    failures = lives.failures
    others_could_be_fitted = failures.units >= 3 and failures.failed.any()
    if not (weibull.fails_at_zero(lives) and others_could_be_fitted):
        return []
    return [
        "a failure at time 0 rules out the test of a constant rate: if the unit was dead on "
        "arrival, leave it out and solve again"
    ]


def flags_for_times(failures: Sequence[float], survivors: Sequence[float]) -> list[str]:
    """Other libraries take one list of times, and a second list that flags the failures."""
    if len(failures) != len(survivors) or len(failures) < 2:
        return []
    first_is_flags = set(failures) <= {0, 1}
    second_is_flags = set(survivors) <= {0, 1}
    if first_is_flags == second_is_flags:
        return []
    return [f"a list of only 0 and 1 was taken as times. If these are states, {NO_FLAGS}"]


def heavy_ties(lives: Lives) -> list[str]:
    """Ties do no harm where the steps between the times are small beside the times themselves."""
    exact = lives[(lives.failed == lives.last_good) & (lives.failed > 0)]
    ages, places = np.unique(exact.failed, return_inverse=True)
    if exact.units < max(_MANY_TIED, _TO_EACH_TIME * len(ages)):
        return []
    relative_steps = np.diff(ages, prepend=0) / ages
    if exact.count @ relative_steps[places] < _COARSE_STEP * exact.units:
        return []
    return [
        f"{counted(exact.units, 'failure')} share only {counted(len(ages), 'time')}, and were "
        "taken to have happened exactly then. If they were found at inspections, these figures are "
        "wrong: add a column for the age last seen working, and name it with --last-good"
    ]


def steep_shape(shape: float) -> list[str]:
    if shape <= BELIEVABLE_SHAPES[1]:
        return []
    return [
        f"the fitted shape of {rough(shape)} is beyond belief for a life: the failures lie so "
        "close together that they may share one cause, or one inspection. Do not rely on the "
        "Weibull figures or their limits"
    ]


def doubted_shape(lives: Lives, shape: float) -> list[str]:
    """Warn if the data speak against a shape that was given."""
    best = weibull.likeliest(lives)
    doubt = f"the data speak against the shape of {given(shape)} that was given"
    if best == weibull.TOO_CLOSE:
        return [f"{doubt}: nearly all the failures have the same time"]
    if isinstance(best, str):
        return []
    shapes = weibull.Fit(best, lives, 1 - weibull.SIGNIFICANCE, "auto").shapes()
    if shapes is None or shapes[0] <= shape <= (shapes[1] or math.inf):
        return []
    return [f"{doubt}: their own 95% interval for it is {span(shapes)}"]
