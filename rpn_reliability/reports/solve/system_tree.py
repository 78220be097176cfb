"""What a report says of a fault tree, in the words of gates and events, and its drawing."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from rpn_reliability.models.system_model.parser import Block, Gate, contents, parse
from rpn_reliability.reports.report import Event, Report, Tree
from rpn_reliability.reports.solve.system_report import system_report
from rpn_reliability.wording import chance, figure

if TYPE_CHECKING:
    from rpn_reliability.models.system_model.solve import System

_TITLE = "The fault tree"
_MOST_NAMES = 60
_FORMULAS = (
    "With P the probability of an input, an AND gate has ΠP, and an OR gate has 1 − Π(1 − P). For "
    "at least k of n it is the sum over the ways that k or more happen. An event that stands in "
    "several places is allowed for exactly.",
    "The unreliability, or with repair the unavailability, is the top event's P.",
    "Birnbaum's importance is the top event's P if the basic event happens, minus its P if that "
    "does not.",
    "An event's share of the failures is its importance times its P, over the top event's P. It is "
    "the share that would go if it never happened, so the shares need not add up to 100%.",
)
_CUT_SETS = (
    "A minimal cut set is a set of basic events that together bring about the top event, and has "
    "no event to spare. Its chance is ΠP. The sets overlap, so their chances may add up to more "
    "than the top event's P."
)
_REPAIRED = (
    "Some events are repaired or tested, so this is the chance of being failed at that moment. "
    "The chance of having failed at any time until then is higher."
)
_ASSUMPTIONS = (
    "Each basic event is the failure of a part, and the top event is the failure of the system.",
    "Basic events happen independently. A common cause counts only if the tree has it, as an "
    "event or in a common-cause group.",
)


def _as_availability(report: Report) -> Report:
    names = {"reliability": "availability", "unreliability": "unavailability"}
    figures, *others = report.tables
    figures = figures._replace(
        rows=[(names.get(name, name), value) for name, value in figures.rows],
        lead_rows=[(names.get(name, name), value) for name, value in figures.lead_rows],
    )
    return report._replace(tables=[figures, *others], remarks=[*report.remarks, _REPAIRED])


def fault_tree_report(
    result: "System", top: str, mission_time: float | None, has_repair: bool
) -> Report:
    answer = f"The top event '{top}' has a chance of {chance(result.unreliability)}"
    if mission_time is not None:
        answer += f" at the time {figure(mission_time)}"
    report = system_report(replace(result, maintenance_reliability=None))
    if has_repair:
        answer += ", as an unavailability"
        report = _as_availability(report)
    return report._replace(
        headline=answer,
        answer=f"{answer}.",
        title="Fault tree",
        formulas=[*_FORMULAS, _CUT_SETS] if result.cut_sets else _FORMULAS,
        assumptions=_ASSUMPTIONS,
    )


def _legend(repeated: Collection[str], gates: Collection[str]) -> str:
    """It explains only the symbols that are drawn."""
    sentences = [
        "A circle marks a basic event.",
        "The number in a box is that event's probability.",
    ]
    if repeated:
        sentences.append("An event in a thick border stands in several places.")
    if any(name in gates for name in repeated):
        sentences.append("A triangle marks a gate that is drawn in full elsewhere.")
    return " ".join(sentences)


def fault_tree_drawing(
    top: str, structures: Mapping[str, str], chances: Mapping[str, float | None]
) -> Tree:
    """Draw the tree from the very blocks that were solved. `chances` are those that are known."""
    gates: dict[str, Block] = {}
    mentions = [top]
    # The list grows as the loop goes down the tree.
    for name in mentions:
        if name in structures and name not in gates:
            gates[name], _standbys = parse(structures[name])
            inputs, _copies = contents(gates[name])
            mentions += inputs
        if len(mentions) > _MOST_NAMES:
            return Tree(_TITLE, None)
    repeated = {name for name, times in Counter(mentions).items() if times > 1}
    drawn: set[str] = set()

    def event(block: Block) -> Event:
        if isinstance(block, Gate):
            # A block that needs k of n fails on n - k + 1.
            least = len(block.inputs) - block.needed + 1
            return Event("", [event(each) for each in block.inputs], least)
        assert isinstance(block, str), "a fault tree has no copies"
        probability = chance(chances[block]) if block in chances else ""
        box = Event(block, is_shared=block in repeated, probability=probability)
        if block not in gates or block in drawn:
            return box._replace(is_drawn_elsewhere=block in gates)
        drawn.add(block)
        body = event(gates[block])
        if body.name:  # the gate only passes on one other event
            return box._replace(causes=[body])
        return box._replace(causes=body.causes, least=body.least)

    return Tree(_TITLE, event(top), _legend(repeated, gates))
