"""What the XML formats share: safe parsing, and modes written as words."""

import re
from collections.abc import Callable, Sequence
from xml.etree import ElementTree

from defusedxml import DTDForbidden
from defusedxml.ElementTree import fromstring

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.wording import thousands

MOST_CHARACTERS = 1_000_000
Element = ElementTree.Element


def parse(text: str, root_tag: str, mend: Callable[[str], str]) -> Element:
    """The root must be `root_tag`, and the namespaces are taken off all tags.

    `mend` makes valid XML of the text as its emulator writes it.
    """
    if len(text) > MOST_CHARACTERS:
        raise InputError(
            f"passes the limit of {thousands(MOST_CHARACTERS)} characters for a card in XML"
        )
    try:
        root = fromstring(re.sub(r"<\?xml[^<>]*\?>", "", mend(text), count=1), forbid_dtd=True)
    except DTDForbidden:
        raise InputError("has a DOCTYPE, which a card in XML never has") from None
    except ElementTree.ParseError as error:
        cause = str(error).rpartition(": line")[0]
        raise InputError(f"line {error.position[0]}: not valid XML: {cause}") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if root.tag != root_tag:
        raise InputError(f"is XML of the kind {quoted(root.tag)}, not HP97Program or CardDataset")
    return root


def text_of(parent: Element, path: str) -> str:
    """A missing element has empty text."""
    return (parent.findtext(path) or "").strip()


def mode(parent: Element, path: str, names: Sequence[str]) -> str:
    """The name begins as the element's word does, as RAD for Radians, or else is the first."""
    word = text_of(parent, path) or names[0]
    for name in names:
        if word.upper().startswith(name[:2]):
            return name
    raise InputError(f"{path}: {quoted(word)} is none of {', '.join(names)}")


def display_digits(parent: Element, path: str) -> int:
    digits = text_of(parent, path) or "2"
    if not re.fullmatch("[0-9]", digits):
        raise InputError(f"{path}: {quoted(digits)} is not a digit")
    return int(digits)


def is_set(flag: str) -> bool:
    """A word that says neither true nor false is refused."""
    word = flag.strip().lower()
    if word not in ("true", "1", "false", "0", ""):
        raise InputError(f"the flag {quoted(flag)} is neither true nor false")
    return word in ("true", "1")
