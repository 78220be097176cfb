"""What the twins that hand a block diagram to the model `system` have in common."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import TypeVar

from rpn_reliability import models
from rpn_reliability.cards.crosscheck.notices import Notice, with_hint
from rpn_reliability.cards.crosscheck.numbers import Figure
from rpn_reliability.cards.crosscheck.slips import CannotFollowError
from rpn_reliability.cards.crosscheck.twin import Solution
from rpn_reliability.models.input_checks import (
    DOUBTFUL_RELIABILITY,
    is_no_rate,
    looks_like_a_rate,
    looks_like_a_reliability,
)
from rpn_reliability.wording import figure, number

T = TypeVar("T")
WITH_NO_KEY = "write @FILE with no key after it"
"""The advice for a table of MTBFs, on a card that turns a parts list's MTBFs into rates."""
_HOPELESS = 0.001
"""Nobody designs for a reliability below this."""
_LIKELY_CHANCE_OF_FAILING = 0.2
_BRIEF_MISSION = 0.005
"""In hours this is 18 seconds. It can be meant in years, but then the rates are not small."""


def _is_inverted(rate: float) -> bool:
    return isinstance(rate, Figure) and rate.origin.is_inverted


def what_it_may_be(rate: float) -> str:
    """A hint of what the user may have typed in the place of this failure rate."""
    if rate > 1 and _is_inverted(rate):
        return Notice(
            "it comes of 1/x, which is only for an MTBF, so leave that key out after a rate",
            "a rate may have been entered as an MTBF",
        )
    if rate > 1:
        return Notice(
            "if that is an MTBF, press 1/x after it to make it a rate",
            "an MTBF may have been entered as a rate",
        )
    if looks_like_a_reliability(rate):
        return Notice(
            "this card takes failures per unit of time, and the card blocks takes reliabilities",
            "a reliability may have been entered as a rate",
        )
    return "check that the rates and the mission time have the same unit of time"


def require_rate(
    rate: float, time: float | None, typed: float | None = None, for_a_table: str = ""
) -> None:
    """A figure that is surely a mean life or a reliability is a slip.

    If the rate is a sum, `typed` is the largest figure that went into it. `for_a_table` says
    what to do with a table of MTBFs, between whose rows no 1/x can be pressed.
    """
    if is_no_rate(rate, time):
        how_long = "long" if time is None else f"for {number(time)}"
        typed = typed or rate
        hint = what_it_may_be(typed)
        if for_a_table and typed > 1 and not _is_inverted(typed):
            hint = f"{hint}; for a table of MTBFs, {for_a_table}"
        raise CannotFollowError(
            f"nothing survives {how_long} at a failure rate of {number(rate)} ({hint})",
            typed.origin.typed_at if isinstance(typed, Figure) else None,
        )


def rate_warning(rate: float) -> str:
    """A warning of a rate that is too high for any mission, or nothing."""
    if not is_no_rate(rate, None):
        return ""
    return with_hint(f"{number(rate)} is very high for a failure rate", what_it_may_be(rate))


def mission_warning(
    highest_rate: float, time: float, reliability: float, typed: float | None = None
) -> str:
    """A warning that the rates and the mission time do not fit together, or nothing.

    A rate is judged by its result, since its size depends on the unit of time. If the highest rate
    is a sum, `typed` is the largest figure that went into it.
    """
    if not time:
        return "the mission time is 0, so nothing can fail"
    if time < _BRIEF_MISSION and looks_like_a_rate(highest_rate):
        return f"the mission time is only {number(time)}, which looks like a failure rate"
    least = DOUBTFUL_RELIABILITY if looks_like_a_reliability(highest_rate) else _HOPELESS
    if math.exp(-highest_rate * time) < least:
        doubt = f"at a failure rate of {number(highest_rate)} almost nothing survives"
    elif reliability < least:
        doubt = f"the system has a chance of only {figure(reliability, 2)} to survive"
    else:
        return ""
    return with_hint(f"{doubt} for {number(time)}", what_it_may_be(typed or highest_rate))


def chance_of_failing_warning(reliability: float, as_a_group: float) -> str:
    """A warning that a reliability is too low to be meant as one, or nothing.

    `as_a_group` is the reliability of its copies in parallel, which may make up for a poor block.
    """
    is_hopeless = 0 < reliability <= _LIKELY_CHANCE_OF_FAILING and as_a_group < 0.5
    if not (is_hopeless or looks_like_a_rate(reliability)):
        return ""
    return (
        f"{number(reliability)} looks like a failure rate or a chance of failing, but was taken "
        "as a reliability"
    )


def structure_text(kind: str, blocks: Iterable[str]) -> str:
    return f"{kind}({', '.join(blocks)})"


def numbered(noun: str, values: Sequence[T]) -> dict[str, T]:
    """The values by names such as part1 and part2."""
    return {f"{noun}{place}": value for place, value in enumerate(values, 1)}


def solution_from_rates(
    structure: str, rates: Mapping[str, float], time: float, problem: str
) -> Solution:
    parts = {name: models.Part(failure_rate=rate) for name, rate in rates.items()}
    result = models.system(structure, parts, mission_time=time)
    remark = "The parts are numbered in the order in which they were given."
    warning = mission_warning(max(rates.values()), time, result.reliability or 0.0)
    warnings = list(result.warnings)
    if warning:
        warnings.append(warning)
    return Solution("system", result, problem, warnings, [remark], parts=rates, structure=structure)
