"""What the pictures share: their look, and SVG that can stand in a page or in a file by itself."""

import re
from xml.etree import ElementTree

from rpn_reliability.text import printable

INK = "#1b1f24"
FONTS = "Helvetica, Arial, sans-serif"
_NAMESPACE = "http://www.w3.org/2000/svg"


def drawable(text: str) -> str:
    """A user's text as one line, without the characters that XML forbids."""
    return re.sub("[\ufffe\uffff]", "\ufffd", printable(text))


def for_page(source: str, prefix: str) -> str:
    """Make matplotlib's SVG a bare element whose ids all start with the prefix.

    Pictures in one page would otherwise share their ids and their style sheets.
    """
    root = ElementTree.fromstring(source)
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
        attributes = {name.rpartition("}")[2]: value for name, value in element.items()}
        for name in attributes.keys() & {"href", "clip-path"}:
            attributes[name] = attributes[name].replace("#", f"#{prefix}")
        if "id" in attributes:
            attributes["id"] = prefix + attributes["id"]
        element.attrib = attributes
    for parent in list(root.iter()):
        parent[:] = [child for child in parent if child.tag not in ("metadata", "style")]
    root.set("stroke-linejoin", "round")
    return ElementTree.tostring(root, encoding="unicode")


def as_file(element: str) -> str:
    return element.replace("<svg ", f'<svg xmlns="{_NAMESPACE}" ', 1) + "\n"
