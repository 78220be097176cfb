"""The `.hp97` XML of the RPNCalc emulator."""

import re
from collections.abc import Sequence
from xml.etree import ElementTree

from rpn_reliability.errors import InputError, located, quoted
from rpn_reliability.formats.assembler import Assembler
from rpn_reliability.formats.keycodes import choose, coded
from rpn_reliability.formats.program import Program
from rpn_reliability.machine.keyboard.keys import LABEL_KEYS
from rpn_reliability.machine.state import ANGLES, FLAGS, NOTATIONS, Status


def _parse(text: str) -> ElementTree.Element:
    # A document type could define entities that grow without bound, and the format has none.
    if "<!DOCTYPE" in text:
        raise InputError("has a DOCTYPE, which a .hp97 file never has")
    try:
        root = ElementTree.fromstring(re.sub(r"<\?xml[^<>]*\?>", "", text, count=1))
    except ElementTree.ParseError as error:
        cause = str(error).rpartition(": line")[0]
        raise InputError(f"line {error.position[0]}: not valid XML: {cause}") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if root.tag != "HP97Program":
        raise InputError(f"is XML of the kind {quoted(root.tag)}, not HP97Program")
    return root


def _text(root: ElementTree.Element, tag: str) -> str:
    return (root.findtext(tag) or "").strip()


def _mode(root: ElementTree.Element, tag: str, names: Sequence[str]) -> str:
    """The mode whose name begins as the file's word does: Radians is RAD, Fixed is FIX."""
    word = _text(root, tag) or names[0]
    for name in names:
        if word.upper().startswith(name[:2]):
            return name
    raise InputError(f"{tag}: {quoted(word)} is none of {', '.join(names)}")


def _status(root: ElementTree.Element) -> Status:
    digits = _text(root, "DisplaySize") or "2"
    if not re.fullmatch("[0-9]", digits):
        raise InputError(f"DisplaySize: {quoted(digits)} is not a digit")
    states = [(flag.text or "").strip().lower() for flag in root.findall("Flags/*")][:FLAGS]
    flags = tuple(number for number, state in enumerate(states) if state in ("true", "1"))
    return Status(
        _mode(root, "DisplayMode", NOTATIONS), int(digits), _mode(root, "AngleMode", ANGLES), flags
    )


def read_xml(text: str) -> Program:
    root = _parse(text)
    if _text(root, "IsProgram").lower() == "false":
        raise InputError("holds registers, not a program")
    assembler = Assembler(status=_status(root))
    assembler.legends = {key: _text(root, f"Label{key}") for key in LABEL_KEYS}
    for index, element in enumerate(root.iter("PgmInstruction")):
        name = element.get("Label", "").strip()
        code = " ".join(element.get(f"KeyCode{n}", "") for n in (3, 2, 1)).strip()
        if index == 0 and not code:
            continue
        with located(f"step {assembler.next_step:03}"):
            choice = choose(name, coded("hp97", code))
            if choice is None:
                raise InputError(f"unknown step {quoted(f'{name} {code}')}")
        assembler.add(choice, f"{name} {code}")
    if assembler.next_step == 1:
        raise InputError("holds no program steps")
    return assembler.program()
