"""A tree of independent modules: its chance of working, and the importance of its parts."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from rpn_reliability.models.chances import Chance
from rpn_reliability.models.system_model.gates import Rule


class Module(NamedTuple):
    rule: Rule
    inputs: tuple["Module | str", ...]


Node = Module | str


def evaluate(node: Node, part: Callable[[str], Chance]) -> Chance:
    """Give the chances of a module, from a function that gives those of each part."""
    if isinstance(node, str):
        return part(node)
    return node.rule.chance(evaluate(each, part) for each in node.inputs)


def importance(root: Node, parts: Mapping[str, Chance]) -> dict[str, float]:
    """Birnbaum's importance of each name: of one copy, and the largest if its copies differ."""
    known: dict[int, Chance] = {}

    def chance(node: Node) -> Chance:
        if isinstance(node, str):
            return parts[node]
        if id(node) not in known:
            known[id(node)] = node.rule.chance(list(map(chance, node.inputs))).as_floats()
        return known[id(node)]

    found: dict[str, float] = {}
    waiting = [(root, 1.0)]
    while waiting:
        node, weight = waiting.pop()
        if isinstance(node, str):
            found[node] = max(found.get(node, 0.0), weight)
        else:
            shares = node.rule.importance(list(map(chance, node.inputs)))
            waiting += [(each, weight * s) for each, s in zip(node.inputs, shares, strict=True)]
    return found
