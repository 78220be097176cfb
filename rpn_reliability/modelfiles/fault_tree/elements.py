"""The XML elements of a fault tree's files, each with its place."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from xml.sax import SAXParseException
from xml.sax.handler import ContentHandler
from xml.sax.xmlreader import AttributesImpl

from defusedxml import DefusedXmlException
from defusedxml.expatreader import create_parser

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.wording import thousands

MOST_ELEMENTS = 500_000
DEEPEST = 100
_REMARKS = ("label", "attributes")


def _place(line: int | None, file: str) -> str:
    return f"line {line} of {file}" if file else f"line {line}"


@dataclass(eq=False, slots=True)
class Element:
    tag: str
    attributes: dict[str, str]
    line: int
    file: str
    """The file's name, which is empty if the tree has only one file."""
    children: list["Element"] = field(default_factory=list)
    label: str = ""

    @property
    def name(self) -> str:
        return self.attributes.get("name", "")

    @property
    def place(self) -> str:
        return _place(self.line, self.file)

    def error(self, cause: object) -> InputError:
        return InputError(f"{self.place}: {cause}")

    def body(self, wanted: str) -> "Element":
        """Its only child. `wanted` is what an error calls that child, such as "formula"."""
        if len(self.children) != 1:
            count = len(self.children) or "none"
            raise self.error(f"{quoted(self.name or self.tag)} needs one {wanted}, and has {count}")
        return self.children[0]

    def truth(self) -> bool:
        value = self.attributes.get("value", "")
        if value.lower() not in ("true", "false", "1", "0"):
            raise self.error(f"a constant is true or false, not {quoted(value)}")
        return value.lower() in ("true", "1")

    def as_text(self) -> str:
        """An expression in one line, such as `exponential(lambda, system-mission-time)`."""
        if self.children:
            return f"{self.tag}({', '.join(each.as_text() for each in self.children)})"
        return self.name or self.attributes.get("value", self.tag)

    def walk(self) -> Iterator["Element"]:
        """Itself and all that it holds, in the order written."""
        waiting = [self]
        while waiting:
            element = waiting.pop()
            yield element
            waiting += reversed(element.children)


class _Elements(ContentHandler):
    """Builds the elements of one file. ElementTree is not used, since it drops their lines."""

    def __init__(self, text: str, file: str, count: int) -> None:
        super().__init__()
        self.open = [Element("", {}, 1, file)]
        self._file = file
        self.count = count
        self._parser = create_parser()
        self._parser.setContentHandler(self)
        try:
            # As text, it is not decoded again by what its declaration says.
            self._parser.feed(re.sub(r"<\?xml[^<>\n]*\?>", "", text, count=1))
            self._parser.close()
        except SAXParseException as error:
            cause = f"not valid XML: {error.getMessage()}"
            raise InputError(f"{_place(error.getLineNumber(), file)}: {cause}") from None
        except DefusedXmlException:
            cause = "XML entities and references to other files are not read"
            raise InputError(f"{_place(self._parser.getLineNumber(), file)}: {cause}") from None

    def startElement(self, name: str, attrs: AttributesImpl) -> None:
        attributes = {key.lower(): value.strip() for key, value in attrs.items()}
        tag = name.rpartition(":")[2].lower()
        element = Element(tag, attributes, self._parser.getLineNumber() or 1, self._file)
        self.count += 1
        if self.count > MOST_ELEMENTS:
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


def read_roots(texts: Mapping[str, str]) -> list[Element]:
    """The root of each file. The limit of elements is for all the files together."""
    roots = []
    count = 0
    for file, text in texts.items():
        elements = _Elements(text, file, count)
        count = elements.count
        (root,) = elements.open[0].children or elements.open
        if root.tag not in ("opsa-mef", "open-psa"):
            raise root.error(
                "is XML, but not a fault tree: those start with <opsa-mef> or <open-psa>"
            )
        roots.append(root)
    return roots
