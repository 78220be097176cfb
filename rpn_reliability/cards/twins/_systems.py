"""What the twins that hand a block diagram to the model `system` have in common."""

from collections.abc import Iterable, Mapping, Sequence

from rpn_reliability import models
from rpn_reliability.cards.crosscheck.problem import Solution


def gate(kind: str, blocks: Iterable[str]) -> str:
    """Take "series" or "parallel" and some blocks, and give the structure that joins them."""
    return f"{kind}({', '.join(blocks)})"


def numbered(noun: str, values: Sequence[float]) -> dict[str, float]:
    """Take a noun and values, and give the values by names such as part1 and part2."""
    return {f"{noun}{place}": value for place, value in enumerate(values, 1)}


def of_rates(structure: str, rates: Mapping[str, float], time: float, problem: str) -> Solution:
    """Take a structure, its parts' failure rates, the mission time and its words, and solve it."""
    parts = {name: models.Part(failure_rate=rate) for name, rate in rates.items()}
    result = models.system(structure, parts, mission_time=time)
    remark = "The parts are numbered in the order in which you typed them."
    return Solution("system", result, problem, result.warnings, [remark])
