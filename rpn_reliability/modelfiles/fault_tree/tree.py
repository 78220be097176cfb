"""Turns the gates of a fault tree into blocks, and its basic events into components.

An event is a failure, so an `or` gate is a series block and an `and` gate a parallel one.
"""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from rpn_reliability import models
from rpn_reliability.errors import InputError, quoted, unknown
from rpn_reliability.modelfiles.fault_tree.common_causes import MOST_IN_ALL, group_events
from rpn_reliability.modelfiles.fault_tree.definitions import (
    GATE,
    HOUSE,
    REFERENCES,
    Definition,
    Definitions,
    inputs_first,
)
from rpn_reliability.modelfiles.fault_tree.elements import Element, read_roots
from rpn_reliability.modelfiles.fault_tree.expressions import Expressions
from rpn_reliability.modelfiles.fault_tree.unused import unused_warnings
from rpn_reliability.models.input_checks import FigureError, not_negative, some_names
from rpn_reliability.wording import thousands

_CONSTANTS = ("constant", "bool")
_Outcome = str | bool
"""A block's structure. It is True or False where house events and constants settle the event."""


def _inputs_needed(formula: Element, holder: str) -> int:
    """How many of its inputs make the formula happen."""
    count = len(formula.children)
    if not count:
        raise formula.error(f"{holder} has an {formula.tag} with no inputs")
    if formula.tag != "atleast":
        if "min" in formula.attributes:
            raise formula.error(f"{holder} has an {formula.tag} with a min: write atleast")
        return 1 if formula.tag == "or" else count
    if "max" in formula.attributes:
        raise formula.error(f"{holder} has an atleast with a max, which is not solved")
    least = formula.attributes.get("min", "")
    if not re.fullmatch("[0-9]{1,9}", least) or not 1 <= int(least) <= count:
        raise formula.error(f"{holder} needs a min from 1 to {count}, not {quoted(least)}")
    return int(least)


class FaultTree:
    """`texts` is one file's text, or the text of each of several files by its name."""

    def __init__(
        self,
        texts: str | Mapping[str, str],
        top: str | None = None,
        mission_time: float | None = None,
    ) -> None:
        if mission_time is not None:
            not_negative("--mission-time", mission_time)
        roots = read_roots({"": texts} if isinstance(texts, str) else texts)
        self._definitions = Definitions(roots)
        self._events = self._definitions.events
        self._expressions = Expressions(self._definitions.parameters, mission_time)
        self._targets: dict[Element, Definition] = {}
        self._outcomes: dict[Definition, _Outcome] = {}
        self._origins = {name: each.element for name, each in self._events.by_name.items()}
        self._causes: dict[str, list[str]] = {}
        """For each member of a common-cause group, the events that fail it."""
        self._labels: dict[str, str] = {}
        """The labels of the events that common-cause groups are turned into."""
        self.blocks: dict[str, str] = {}
        self.chances: dict[str, float] = {}

        gates = [each for each in self._events.all if each.kind == GATE]
        if not gates:
            raise roots[0].error(
                "the fault tree has no gate: if another file holds the gates, give that file too"
            )
        starts = gates if top is None else [self._named_top(top, gates)]
        for each in inputs_first(starts, self._inputs):
            self._outcomes[each] = self._outcome(each)
        used = set(self._targets.values())
        top_gate = self._only_top([each for each in starts if each not in used])
        self.top = top_gate.name
        self.is_settled = isinstance(self._outcomes[top_gate], bool)
        """If so, the top event stands as the only basic event, with the chance 0 or 1."""
        self._add_blocks_and_chances(top_gate)
        self.mission_time = mission_time if self._expressions.uses_time else None
        self.has_repair = self._expressions.has_repair
        """If so, the top event's chance is an unavailability."""
        self.warnings = [*self._definitions.warnings, *self._expressions.warnings()]
        self.warnings += unused_warnings(self._definitions)
        if self.is_settled:
            self.warnings.append(
                f"house events and constants settle {quoted(self.top)}, so no basic event matters"
            )

    def _named_top(self, name: str, gates: list[Definition]) -> Definition:
        found = self._events.by_name.get(name) or self._events.visible(name, "", (GATE,))
        if found is None or found.kind != GATE:
            if private := self._events.private_named(name, (GATE,)):
                paths = some_names([each.path for each in private])
                raise InputError(f"--top: {quoted(name)} is private, so write its path: {paths}")
            raise InputError(f"--top: {unknown('gate', name, [each.name for each in gates])}")
        return found

    def _only_top(self, tops: list[Definition]) -> Definition:
        if len(tops) > 1:
            raise tops[1].element.error(
                f"no gate uses {some_names([each.name for each in tops])}, but a fault tree has "
                f"one top event: choose it, as in --top {tops[0].name}"
            )
        return tops[0]

    def _inputs(self, gate: Definition) -> list[Definition]:
        """What the gate refers to, which is also noted in `_targets`."""
        if gate.kind != GATE:
            return []
        inputs = []
        for each in gate.element.body("formula").walk():
            if each.tag in REFERENCES:
                kinds = REFERENCES.get(each.attributes.get("type", ""), REFERENCES[each.tag])
                self._targets[each] = self._events.find(each, gate, kinds)
                inputs.append(self._targets[each])
        return inputs

    def _outcome(self, definition: Definition) -> _Outcome:
        element = definition.element
        if definition.kind == GATE:
            return self._structure(element.children[0], f"the gate {quoted(definition.name)}")
        if definition.kind != HOUSE:
            return definition.name
        if not element.children:
            self._definitions.warn(
                f"the house event {quoted(definition.name)} has no value, so it is false"
            )
            return False
        constant = element.body("constant")
        if constant.tag not in _CONSTANTS:
            raise constant.error(
                f"the house event {quoted(definition.name)} holds {quoted(constant.tag)}, "
                'which is not solved: give a constant, such as <constant value="true"/>'
            )
        return constant.truth()

    def _structure(self, formula: Element, holder: str) -> _Outcome:
        if formula.tag in REFERENCES and not formula.children:
            target = self._targets[formula]
            outcome = self._outcomes[target]
            return outcome if isinstance(outcome, bool) else target.name
        if formula.tag in _CONSTANTS and not formula.children:
            return formula.truth()
        if formula.tag not in ("and", "or", "atleast"):
            raise formula.error(
                f"{holder} holds {quoted(formula.tag)}, which is not solved: "
                "only and, or and atleast are"
            )
        outcomes = [self._structure(each, holder) for each in formula.children]
        least = _inputs_needed(formula, holder) - outcomes.count(True)
        inputs = [each for each in outcomes if isinstance(each, str)]
        if least < 1:
            return True
        if least > len(inputs):
            return False
        if formula.tag != "atleast":
            for name, times in Counter(inputs).items():
                if times > 1:
                    self._definitions.warn(
                        f"{holder} lists {quoted(name)} twice, and it counts once"
                    )
            kind = "series" if formula.tag == "or" else "parallel"
            return f"{kind}({', '.join(dict.fromkeys(inputs))})"
        if len(set(inputs)) < len(inputs):
            written = [
                self._written(each) for each in formula.children if each.tag not in _CONSTANTS
            ]
            if len(set(written)) < len(written):
                raise formula.error(f"{holder} lists an input of atleast twice")
        # The gate happens if `least` inputs fail, so the block needs all but `least` - 1 of them.
        return f"k_of({len(inputs) - least + 1}, {', '.join(inputs)})"

    def _reached(self, top: Definition) -> set[Definition]:
        """The gates and events that house events and constants have not cut off."""
        reached, waiting = {top}, [top]
        while waiting:
            # Only the names are left once "series(", "k_of(2" and the like are taken out.
            structure = re.sub(r"k_of\(\d+|\w+\(|[,)]", " ", str(self._outcomes[waiting.pop()]))
            inputs = {self._events.by_name[name] for name in structure.split()} - reached
            reached |= inputs
            waiting += [each for each in inputs if each.kind == GATE]
        return reached

    def _add_blocks_and_chances(self, top: Definition) -> None:
        if self.is_settled:
            self.chances[top.name] = float(self._outcomes[top])
            return
        reached = self._reached(top)
        for each in self._events.all:
            if each not in reached or each.group:
                continue
            if each.kind == GATE:
                self.blocks[each.name] = str(self._outcomes[each])
            else:
                expression = each.element.body("probability")
                self.chances[each.name] = self._expressions.probability(expression, each)
        for group, members in self._definitions.members.items():
            if not reached.isdisjoint(members):
                self._add_group(group, members, reached)
        for member, causes in self._causes.items():
            self.blocks[member] = f"series({', '.join(causes)})"

    def _add_group(
        self, group: Definition, members: list[Definition], reached: set[Definition]
    ) -> None:
        for failed, chance in group_events(
            group, members, self._expressions, self._definitions.warn
        ):
            if reached.isdisjoint(failed):
                continue
            names = [each.name for each in failed]
            suffix = "all" if len(failed) == len(members) else "-".join(names)
            name = f"{group.name}.{suffix}"
            while name in self._origins:
                name += "_"
            self._origins[name] = group.element
            self.chances[name] = chance
            if len(names) > 1:
                self._labels[name] = f"a common cause of {', '.join(names)}"
            else:
                self._labels[name] = f"{names[0]} by itself"
            for each in failed:
                if each in reached:
                    self._causes.setdefault(each.name, []).append(name)
        if len(self._labels) > MOST_IN_ALL:
            limit = thousands(MOST_IN_ALL)
            raise group.element.error(f"the common-cause groups pass the limit of {limit} events")

    def _written(self, formula: Element) -> str:
        if formula.tag in REFERENCES:
            return self._targets[formula].name
        if formula.tag in _CONSTANTS:
            return str(formula.truth()).lower()
        least = f"{formula.attributes['min']} of " if formula.tag == "atleast" else ""
        return f"{formula.tag}({least}{', '.join(map(self._written, formula.children))})"

    def formula(self, gate: str) -> str:
        """The gate in the tree's own words."""
        if gate in self._causes:
            return f"or({', '.join(self._causes[gate])})"
        return self._written(self._origins[gate].children[0])

    def given_as(self, event: str) -> str:
        """The expression behind a basic event's chance, or nothing for a plain number."""
        origin = self._origins[event]
        if event in self._labels:
            figures = [each.as_text() for each in origin.children if each.tag != "members"]
            return f"{origin.attributes['model']} group '{origin.name}': {', '.join(figures)}"
        if self.is_settled or "value" in origin.children[0].attributes:
            return ""
        return origin.children[0].as_text()

    @property
    def house_events(self) -> dict[str, bool]:
        """The house events under the top event, with their values."""
        return {
            each.name: bool(is_true)
            for each, is_true in self._outcomes.items()
            if each.kind == HOUSE
        }

    @property
    def parameters(self) -> dict[Definition, float]:
        """The parameters that went into the answer, with their values."""
        return self._expressions.parameters()

    def label(self, name: str) -> str:
        return self._labels.get(name) or " ".join(self._origins[name].label.split())

    @property
    def components(self) -> "dict[str, models.Part]":
        return {name: models.Part(unreliability=each) for name, each in self.chances.items()}

    @contextmanager
    def naming_lines(self) -> Iterator[None]:
        """Within the block, an error about a gate or an event gains its line."""
        try:
            yield
        except FigureError as error:
            name = error.names[1] if len(error.names) > 1 else self.top
            raise self._origins[name].error(error) from None
