"""A diagram whose parts are each repaired on their own: how much of the time it is up."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from rpn_reliability.errors import quoted
from rpn_reliability.models.chances import CERTAIN, Chance
from rpn_reliability.models.input_checks import slow_repair_warnings
from rpn_reliability.models.system_model.modules import Node
from rpn_reliability.models.system_model.parts import Parts, part_error
from rpn_reliability.models.system_model.standby import Standby

NOT_A_TARGET = (
    "the target is a reliability over the mission_time, without repair, and not an availability. "
    "If you mean an availability, leave the target out, and compare the answer with it"
)
NOT_ALLOCATED = (
    "availability is not allocated. Give each part numbers for its mtbf and mttr, and vary them. "
    "To allocate a reliability over the mission_time, leave every mttr out"
)


class LongRun(NamedTuple):
    """A part or a block, in the steady state."""

    up: Chance
    outage_rate: float


def check_repair(parts: Parts, names: Collection[str], standbys: Mapping[str, Standby]) -> None:
    """Once one part is repaired, every part that can fail must be."""
    if not parts.repair_times:
        return
    repaired = next(iter(parts.repair_times))
    if standbys:
        cause = (
            "has an mttr, but the diagram has a standby block, and repaired cold spares are for "
            "solve markov. Leave every mttr out, or use parallel if the spares are always running"
        )
        raise part_error(repaired, cause, "mttr")
    if sought := [*parts.sought_reliabilities, *parts.sought_rates]:
        cause = f'has a "?" and {quoted(repaired)} has an mttr, but {NOT_ALLOCATED}'
        raise part_error(sought[0], cause)
    for name in names:
        never_fails = name in parts.lives and not parts.lives[name].rate
        if name not in parts.repair_times and not never_fails:
            raise part_error(
                name,
                f"has no mttr, but {quoted(repaired)} has one. For an availability every part "
                "needs an mttr, with a failure_rate or an mtbf",
            )


def repair_warnings(parts: Parts, has_target: bool, has_missions_only: bool) -> list[str]:
    if not parts.repair_times:
        return []
    warnings = [NOT_A_TARGET] if has_target else []
    if has_missions_only:
        warnings.append(
            "the availability is that of all missions together. "
            "For that of one mission, make it the structure"
        )
    slow = [name for name, mttr in parts.repair_times.items() if mttr * parts.lives[name].rate >= 1]
    return warnings + slow_repair_warnings(slow)


def part_in_the_long_run(name: str, parts: Parts) -> LongRun:
    rate = parts.lives[name].rate
    if not rate:
        return LongRun(CERTAIN, 0.0)
    down_over_up = rate * parts.repair_times[name]
    up = 1 / (1 + down_over_up)
    return LongRun(Chance(up, down_over_up * up), rate * up)


def long_run(node: Node, parts: Parts) -> LongRun:
    """A block goes down when one of its inputs does while that input alone keeps it up."""
    if isinstance(node, str):
        return part_in_the_long_run(node, parts)
    inputs = [long_run(each, parts) for each in node.inputs]
    chances = [each.up for each in inputs]
    importances = node.rule.importance(chances)
    outage_rate = 0.0
    for each, copies, importance in zip(inputs, node.rule.counts, importances, strict=True):
        outage_rate += copies * importance * each.outage_rate
    return LongRun(node.rule.chance(chances).as_floats(), float(outage_rate))
