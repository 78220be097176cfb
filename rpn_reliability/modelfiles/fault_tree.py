"""A fault tree in the Open-PSA exchange format, read as a system's blocks and components.

An event is a failure, so an `or` gate is a series block and an `and` gate a parallel one.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from xml.sax import SAXParseException
from xml.sax.handler import ContentHandler
from xml.sax.xmlreader import AttributesImpl

from defusedxml import DefusedXmlException
from defusedxml.expatreader import create_parser

from rpn_reliability import models
from rpn_reliability.errors import InputError, quoted, unknown
from rpn_reliability.models.input_checks import NAME, FigureError, some_names
from rpn_reliability.wording import NUMBER, thousands

MOST_ELEMENTS = 500_000
DEEPEST = 100
_CONTAINERS = ("define-fault-tree", "define-component", "model-data")
_REMARKS = ("label", "attributes")
_GATE, _EVENT = "define-gate", "define-basic-event"
_REFERENCES = {"gate": (_GATE,), "basic-event": (_EVENT,), "event": (_GATE, _EVENT)}


@dataclass
class _Element:
    tag: str
    attributes: dict[str, str]
    line: int
    children: list["_Element"] = field(default_factory=list)
    label: str = ""

    @property
    def name(self) -> str:
        return self.attributes.get("name", "")

    def error(self, cause: object) -> InputError:
        return InputError(f"line {self.line}: {cause}")


class _Elements(ContentHandler):
    """ElementTree would not keep the lines."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self.open, self._count = [_Element("", {}, 1)], 0
        self._parser = create_parser()
        self._parser.setContentHandler(self)
        try:
            # As text, it is not decoded again by what its declaration says.
            self._parser.feed(re.sub(r"<\?xml[^<>\n]*\?>", "", text, count=1))
            self._parser.close()
        except SAXParseException as error:
            cause = f"not valid XML: {error.getMessage()}"
            raise InputError(f"line {error.getLineNumber()}: {cause}") from None
        except DefusedXmlException:
            cause = "XML entities and references to other files are not read"
            raise InputError(f"line {self._parser.getLineNumber()}: {cause}") from None

    def startElement(self, name: str, attrs: AttributesImpl) -> None:
        attributes = {key.lower(): value.strip() for key, value in attrs.items()}
        tag = name.rpartition(":")[2].lower()
        element = _Element(tag, attributes, self._parser.getLineNumber() or 1)
        self._count += 1
        if self._count > MOST_ELEMENTS:
            raise element.error(f"passes the limit of {thousands(MOST_ELEMENTS)} XML elements")
        if len(self.open) > DEEPEST:
            raise element.error(f"elements are nested deeper than the limit of {DEEPEST}")
        if tag not in _REMARKS:
            self.open[-1].children.append(element)
        self.open.append(element)

    def characters(self, content: str) -> None:
        if self.open[-1].tag == "label":
            self.open[-2].label += content

    def endElement(self, name: str) -> None:
        self.open.pop()


def _definitions(container: _Element) -> Iterator[_Element]:
    for each in container.children:
        yield from _definitions(each) if each.tag in _CONTAINERS else [each]


def _body(definition: _Element, wanted: str) -> _Element:
    if len(definition.children) != 1:
        count = len(definition.children) or "none"
        raise definition.error(f"{quoted(definition.name)} needs one {wanted}, and has {count}")
    return definition.children[0]


def _probability(event: _Element) -> float:
    body, name = _body(event, "probability"), quoted(event.name)
    if body.tag not in ("float", "int") or body.children:
        raise body.error(
            f"{name} has the expression {quoted(body.tag)}, which is not solved: "
            'give a fixed probability, such as <float value="0.001"/>'
        )
    value = body.attributes.get("value", "")
    if not re.fullmatch(NUMBER, value) or not 0 <= float(value) <= 1:
        raise body.error(
            f"{name} needs a probability from 0 to 1, such as 0.001 or 1e-3, not {quoted(value)}"
        )
    return float(value)


def _written(formula: _Element) -> str:
    if formula.tag in _REFERENCES:
        return formula.name
    least = f"{formula.attributes['min']} of " if formula.tag == "atleast" else ""
    return f"{formula.tag}({least}{', '.join(map(_written, formula.children))})"


class FaultTree:
    def __init__(self, text: str) -> None:
        (root,) = _Elements(text).open[0].children or [_Element("", {}, 1)]
        if root.tag != "opsa-mef":
            raise root.error("is XML, but not a fault tree: those start with <opsa-mef>")
        self._defined: dict[str, _Element] = {}
        self._used: set[str] = set()
        others = []
        for each in _definitions(root):
            if each.tag in (_GATE, _EVENT):
                self._define(each)
            else:
                others.append(each)
        defined = self._defined.items()
        self.chances = {name: _probability(e) for name, e in defined if e.tag == _EVENT}
        for each in others:
            named = f" {quoted(each.name)}" if each.name else ""
            raise each.error(
                f"the {each.tag[:40]}{named} is not solved: only gates and basic events are"
            )
        self.blocks = {
            name: self._structure(_body(gate, "formula"), name)
            for name, gate in defined
            if gate.tag == _GATE
        }
        if not self.blocks:
            raise root.error("the fault tree has no gate")
        # Without a top, some gates hold one another, which the model refuses by their names.
        self.top, *more = [name for name in self.blocks if name not in self._used] or self.blocks
        if more and self.top not in self._used:
            raise self._defined[more[0]].error(
                f"no gate uses {some_names([self.top, *more])}, but a fault tree has one top "
                "event: join them under one gate, or keep each in a file of its own"
            )

    def _define(self, element: _Element) -> None:
        if not re.fullmatch(NAME, element.name):
            raise element.error(
                f"{quoted(element.name)} is not a name, which holds only letters, digits and _ . -"
            )
        first = self._defined.setdefault(element.name, element)
        if first is not element:
            raise element.error(f"{quoted(element.name)} is already defined on line {first.line}")

    def _structure(self, formula: _Element, gate: str) -> str:
        holder = f"the gate {quoted(gate)}"
        if formula.tag in _REFERENCES and not formula.children:
            kinds, found = _REFERENCES[formula.tag], self._defined.get(formula.name)
            if found is None or found.tag not in kinds:
                known = [name for name, each in self._defined.items() if each.tag in kinds]
                raise formula.error(f"{holder} has an {unknown(formula.tag, formula.name, known)}")
            self._used.add(formula.name)
            return formula.name
        if formula.tag not in ("and", "or", "atleast"):
            raise formula.error(
                f"{holder} holds {quoted(formula.tag)}, which is not solved: "
                "only and, or and atleast are"
            )
        written = [self._structure(each, gate) for each in formula.children]
        inputs = list(dict.fromkeys(written))
        if not inputs:
            raise formula.error(f"{holder} has an {formula.tag} with no inputs")
        if formula.tag != "atleast":
            return f"{'series' if formula.tag == 'or' else 'parallel'}({', '.join(inputs)})"
        if len(inputs) < len(written):
            raise formula.error(f"{holder} lists an input of atleast twice")
        if "max" in formula.attributes:
            raise formula.error(f"{holder} has an atleast with a max, which is not solved")
        least = formula.attributes.get("min", "")
        if not re.fullmatch("[0-9]{1,9}", least) or not 1 <= int(least) <= len(inputs):
            raise formula.error(
                f"{holder} needs a min from 1 to {len(inputs)}, not {quoted(least)}"
            )
        return f"k_of({len(inputs) - int(least) + 1}, {', '.join(inputs)})"

    def formula(self, gate: str) -> str:
        """The gate in the tree's own words."""
        return _written(self._defined[gate].children[0])

    def label(self, name: str) -> str:
        return " ".join(self._defined[name].label.split())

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
            raise self._defined[name].error(error) from None
