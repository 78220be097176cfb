"""A fault tree as it is to be drawn, taken from the very blocks that were solved."""

from collections import Counter
from collections.abc import Mapping

from rpn_reliability.models.system_model.parser import Block, Gate, contents, parse
from rpn_reliability.reports.report import Event, Tree

_TITLE = "The fault tree"
_MOST_NAMES = 60
_KEY = (
    "A circle marks a basic event, and a triangle a gate that is drawn in full elsewhere. "
    "An event in a thick border stands in several places."
)


def fault_tree_drawing(top: str, structures: Mapping[str, str]) -> Tree:
    gates: dict[str, Block] = {}
    mentions = [top]
    for name in mentions:
        if name in structures and name not in gates:
            gates[name] = parse(structures[name])[0]
            mentions += contents(gates[name])[0]
        if len(mentions) > _MOST_NAMES:
            return Tree(_TITLE, None)
    times = Counter(mentions)
    drawn: set[str] = set()

    def event(block: Block) -> Event:
        if isinstance(block, Gate):
            # A block that needs k of n fails on n - k + 1.
            least = len(block.inputs) - block.needed + 1
            return Event("", [event(each) for each in block.inputs], least)
        assert isinstance(block, str), "a fault tree has no copies"
        is_shared = times[block] > 1
        if block not in gates or block in drawn:
            return Event(block, is_shared=is_shared, is_drawn_elsewhere=block in gates)
        drawn.add(block)
        body = event(gates[block])
        if body.name:
            return Event(block, [body], is_shared=is_shared)
        return body._replace(name=block, is_shared=is_shared)

    return Tree(_TITLE, event(top), _KEY)
