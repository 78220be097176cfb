"""What a fault tree's files define, and which definition each name stands for."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter

from rpn_reliability.errors import nearest, quoted, suggest
from rpn_reliability.modelfiles.fault_tree.elements import Element
from rpn_reliability.models.input_checks import MOST_NAMED, NAME
from rpn_reliability.wording import joined

GATE, EVENT, HOUSE = "gate", "basic-event", "house-event"
PARAMETER, GROUP = "parameter", "ccf-group"
REFERENCES = {GATE: (GATE,), EVENT: (EVENT,), HOUSE: (HOUSE,), "event": (GATE, EVENT, HOUSE)}
_KINDS = {f"define-{kind}": kind for kind in (GATE, EVENT, HOUSE, PARAMETER, GROUP)}
_CONTAINERS = ("define-fault-tree", "define-component", "model-data")


def _advice_on(unknown_tag: str) -> str:
    if unknown_tag == "include":
        return ": give that file with the others"
    return f": the definitions that are solved are {joined(list(_KINDS))}"


@dataclass(eq=False)
class Definition:
    kind: str
    element: Element
    scope: str
    """The names of the fault tree and the components around it, each followed by a dot."""
    is_private: bool
    name: str
    """Its name in the answer. A private name that is defined more than once becomes its path."""
    group: "Definition | None" = None
    """The common-cause group of which it is a member."""

    @property
    def path(self) -> str:
        return self.scope + self.element.name


def _define(table: dict[str, Definition], key: str, definition: Definition) -> None:
    first = table.setdefault(key, definition)
    if first is not definition:
        raise definition.element.error(f"{quoted(key)} is already defined on {first.element.place}")


class Names:
    """Definitions that may not share a public name or a path."""

    def __init__(self, definitions: list[Definition], warnings: dict[str, None]) -> None:
        self.all = definitions
        self._warnings = warnings
        self._public: dict[str, Definition] = {}
        self._by_path: dict[str, Definition] = {}
        self._with_name: dict[str, list[Definition]] = {}
        for each in definitions:
            if not each.is_private:
                _define(self._public, each.name, each)
            _define(self._by_path, each.path, each)
            self._with_name.setdefault(each.name, []).append(each)
        self.by_name: dict[str, Definition] = {}
        for each in definitions:
            if each.is_private and len(self._with_name[each.name]) > 1:
                each.name = each.path
            _define(self.by_name, each.name, each)

    def visible(self, name: str, scope: str, kinds: tuple[str, ...]) -> Definition | None:
        """A name in the same scope comes first, then a public one, and then a whole path."""
        places = (self._by_path, scope + name), (self._public, name), (self._by_path, name)
        for table, key in places:
            found = table.get(key)
            if found and found.kind in kinds:
                return found
        return None

    def private_named(self, name: str, kinds: tuple[str, ...]) -> list[Definition]:
        return [each for each in self._with_name.get(name, []) if each.kind in kinds]

    def meant_by(self, name: str, scope: str, kinds: tuple[str, ...]) -> Definition | None:
        """The visible definition, or else the only private one of that name."""
        if found := self.visible(name, scope, kinds):
            return found
        private = self.private_named(name, kinds)
        return private[0] if len(private) == 1 else None

    def find(self, reference: Element, holder: Definition, kinds: tuple[str, ...]) -> Definition:
        """The definition that a reference stands for. If there is none, the error says why."""
        name = reference.name
        if found := self.visible(name, holder.scope, kinds):
            return found
        same_named = self._with_name.get(name, [])
        private = self.private_named(name, kinds)
        if len(private) == 1:
            path = quoted(private[0].path, 200)
            self._warnings[f"{quoted(name)} is taken for {path}, although that is private"] = None
            return private[0]
        if private:
            cause = f"it is private, so write its path{suggest(e.path for e in private[:3])}"
        elif same_named:
            cause = f"it is defined as a {same_named[0].kind}"
        else:
            known = [each.name for each in self.all if each.kind in kinds]
            cause = (
                f"it has no definition{suggest(nearest(name, known, cutoff=0.8))}. "
                "If another file defines it, give that file too"
            )
        raise reference.error(
            f"the {holder.kind} {quoted(holder.name)} uses the {reference.tag} {quoted(name)}, "
            f"but {cause}"
        )


def _is_private(element: Element, inherited: bool) -> bool:
    role = element.attributes.get("role", "").lower()
    if role not in ("", "public", "private"):
        raise element.error(f"a role is public or private, not {quoted(role)}")
    return role == "private" if role else inherited


def _definition(kind: str, element: Element, scope: str, inherited: bool) -> Definition:
    if not re.fullmatch(NAME, element.name):
        raise element.error(
            f"{quoted(element.name)} is not a name, which holds only letters, digits and _ . -"
        )
    return Definition(kind, element, scope, _is_private(element, inherited), element.name)


class Definitions:
    def __init__(self, roots: Iterable[Element]) -> None:
        self.warnings: dict[str, None] = {}
        """A set that keeps its order."""
        self.members: dict[Definition, list[Definition]] = {}
        """The members of each common-cause group."""
        self._events: list[Definition] = []
        self._parameters: list[Definition] = []
        for root in roots:
            self._collect(root, "", False)
        self.events = Names(self._events, self.warnings)
        self.parameters = Names(self._parameters, self.warnings)

    def warn(self, warning: str) -> None:
        self.warnings[warning] = None

    def _collect(self, container: Element, scope: str, is_private: bool) -> None:
        for each in container.children:
            if each.tag in _CONTAINERS:
                name = re.sub(r"[^\w.-]|^[.-]", "_", each.name[:200])
                inner = f"{scope}{name}." if name else scope
                self._collect(each, inner, _is_private(each, is_private))
                continue
            if each.tag not in _KINDS:
                named = f" {quoted(each.name)}" if each.name else ""
                advice = _advice_on(each.tag)
                raise each.error(f"the {each.tag[:40]}{named} is not solved{advice}")
            definition = _definition(_KINDS[each.tag], each, scope, is_private)
            if definition.kind == GROUP:
                self._collect_members(definition)
            elif definition.kind == PARAMETER:
                self._parameters.append(definition)
            else:
                self._events.append(definition)

    def _collect_members(self, group: Definition) -> None:
        members = self.members[group] = []
        for part in group.element.children:
            if part.tag == "members":
                members += [
                    _definition(EVENT, each, group.scope, group.is_private)
                    for each in part.children
                ]
        if len(members) < 2:
            raise group.element.error(f"the group {quoted(group.name)} needs two or more members")
        for each in members:
            each.group = group
        self._events += members


def inputs_first(
    starts: Iterable[Definition], inputs_of: Callable[[Definition], list[Definition]]
) -> list[Definition]:
    """The starts and all that they use, each after its inputs. It needs no recursion."""
    inputs: dict[Definition, list[Definition]] = {}
    waiting = list(starts)[::-1]
    while waiting:
        each = waiting.pop()
        if each not in inputs:
            inputs[each] = inputs_of(each)
            waiting += inputs[each]
    try:
        return list(TopologicalSorter(inputs).static_order())
    except CycleError as error:
        first, *rest = reversed(error.args[1])
        way = ", which holds ".join(quoted(each.name) for each in rest[:MOST_NAMED])
        if len(rest) > MOST_NAMED:
            way += f", and so on back to {quoted(first.name)}"
        cause = f"the {first.kind} {quoted(first.name)} holds {way}, but nothing can hold itself"
        raise first.element.error(cause) from None
