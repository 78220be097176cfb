"""Warns of definitions that nothing refers to, since a slip in a name leaves one behind."""

from rpn_reliability.errors import quoted
from rpn_reliability.modelfiles.fault_tree.definitions import (
    EVENT,
    GATE,
    PARAMETER,
    REFERENCES,
    Definition,
    Definitions,
)
from rpn_reliability.models.input_checks import MOST_NAMED, some_names


def _referred_to(definitions: Definitions) -> set[Definition]:
    """The definitions that any gate or expression uses, even outside the top event."""
    found: set[Definition | None] = set()
    for holder in [*definitions.events.all, *definitions.parameters.all, *definitions.members]:
        for each in holder.element.walk():
            if each.tag == PARAMETER:
                found.add(definitions.parameters.meant_by(each.name, holder.scope, (PARAMETER,)))
            elif each.tag in REFERENCES and holder.kind == GATE:
                found.add(definitions.events.meant_by(each.name, holder.scope, REFERENCES["event"]))
    return {each for each in found if each}


def _look_alike_warnings(unused: list[Definition], used: list[Definition]) -> list[str]:
    by_spelling = {(each.kind, each.element.name.casefold()): each for each in used}
    warnings = []
    for each in unused:
        if other := by_spelling.get((each.kind, each.element.name.casefold())):
            warnings.append(
                f"the {each.kind} {quoted(each.element.name)} on {each.element.place} is not "
                f"used, but {quoted(other.element.name)} on {other.element.place} is"
            )
    return warnings[:MOST_NAMED]


def unused_warnings(definitions: Definitions) -> list[str]:
    used = _referred_to(definitions)
    everything = [*definitions.events.all, *definitions.parameters.all]
    unused = [each for each in everything if each not in used and each.kind != GATE]
    idle_groups = [
        group for group, members in definitions.members.items() if used.isdisjoint(members)
    ]
    warnings = []
    for group in idle_groups[:MOST_NAMED]:
        members = some_names([each.name for each in definitions.members[group]])
        warnings.append(
            f"the common-cause group {quoted(group.name)} has no effect: "
            f"no gate uses its members {members}"
        )
    named = set(idle_groups[:MOST_NAMED])
    if events := [each.name for each in unused if each.kind == EVENT and each.group not in named]:
        warnings.append(f"no gate uses {some_names(events)}")
    used_in_order = [each for each in everything if each in used]
    return warnings + _look_alike_warnings(unused, used_in_order)
