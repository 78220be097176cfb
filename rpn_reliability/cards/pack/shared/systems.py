"""What the twins that hand a block diagram to the model `system` have in common."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TypeVar

from rpn_reliability import models
from rpn_reliability.cards.crosscheck.slips import CannotFollowError
from rpn_reliability.cards.crosscheck.twin import Solution
from rpn_reliability.models.input_checks import is_no_rate
from rpn_reliability.wording import number

T = TypeVar("T")


def require_rate(rate: float, time: float | None) -> None:
    """A figure that is surely a mean life or a reliability is a slip."""
    if is_no_rate(rate, time):
        hint = "if that is an MTBF, press 1/x after it to make it a rate"
        if rate <= 1:
            hint = (
                "this card takes failures per unit of time, and the card blocks takes reliabilities"
            )
        how_long = "long" if time is None else f"for {number(time)}"
        raise CannotFollowError(
            f"nothing survives {how_long} at a failure rate of {number(rate)} ({hint})"
        )


def gate(kind: str, blocks: Iterable[str]) -> str:
    return f"{kind}({', '.join(blocks)})"


def numbered(noun: str, values: Sequence[T]) -> dict[str, T]:
    """The values by names such as part1 and part2."""
    return {f"{noun}{place}": value for place, value in enumerate(values, 1)}


def of_rates(structure: str, rates: Mapping[str, float], time: float, problem: str) -> Solution:
    parts = {name: models.Part(failure_rate=rate) for name, rate in rates.items()}
    result = models.system(structure, parts, mission_time=time)
    remark = "The parts are numbered in the order in which they were given."
    return Solution(
        "system", result, problem, result.warnings, [remark], parts=rates, structure=structure
    )
