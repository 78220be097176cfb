"""A tree of independent modules: its chance of working, and the importance of its parts."""

from collections.abc import Callable, Mapping, Sequence
from itertools import compress
from typing import NamedTuple

from rpn_reliability.models.chances import CERTAIN, Chance
from rpn_reliability.models.system_model.gates import Rule


class Module(NamedTuple):
    rule: Rule
    inputs: tuple["Module | str", ...]


Node = Module | str


def evaluate(node: Node, part: Callable[[str], Chance]) -> Chance:
    if isinstance(node, str):
        return part(node)
    return node.rule.chance(evaluate(each, part) for each in node.inputs)


def chance_and_importance(
    root: Node, parts: Mapping[str, Chance]
) -> tuple[Chance, dict[str, float]]:
    """A name's Birnbaum importance is that of one copy, and the largest if the copies differ."""
    if isinstance(root, str):
        return parts[root], {root: 1.0}
    # Modules go by their id, since hashing one would walk through all that it holds.
    own_chance: dict[int, Chance] = {}
    input_chances: dict[int, list[Chance]] = {}

    def chance(module: Module) -> Chance:
        key = id(module)
        if key not in own_chance:
            inputs = [parts[n] if isinstance(n, str) else chance(n) for n in module.inputs]
            input_chances[key] = inputs
            own_chance[key] = module.rule.chance(inputs).as_floats()
        return own_chance[key]

    whole = chance(root)
    found: dict[str, float] = {}
    waiting = [(root, 1.0)]
    for module, weight in waiting:
        shares = module.rule.importance(input_chances[id(module)])
        for node, share in zip(module.inputs, shares, strict=True):
            if not isinstance(node, str):
                waiting.append((node, weight * share))
            elif weight * share >= found.get(node, 0.0):
                found[node] = weight * share
    return whole, found


def single_points(root: Node) -> set[str]:
    """The leaves that fail the whole by themselves."""
    # With all inputs working, one has an importance of 1 if it is a single point, and else 0.
    fatal: dict[Rule, Sequence[float]] = {}
    nodes = [root]
    for node in nodes:
        if isinstance(node, Module):
            if node.rule not in fatal:
                fatal[node.rule] = node.rule.importance([CERTAIN] * len(node.inputs))
            nodes += compress(node.inputs, fatal[node.rule])
    return {node for node in nodes if isinstance(node, str)}
