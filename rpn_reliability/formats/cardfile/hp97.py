"""The `.hp97` XML of the RPNCalc emulator, which holds a program or else registers."""

import re

from rpn_reliability.errors import InputError, located, quoted
from rpn_reliability.formats.assembler import Assembler
from rpn_reliability.formats.cardfile.xml_text import (
    Element,
    display_digits,
    is_set,
    mode,
    parse,
    text_of,
)
from rpn_reliability.formats.datafile import read_value
from rpn_reliability.formats.keycodes import choose, coded
from rpn_reliability.formats.program import Program, Registers
from rpn_reliability.machine.keyboard.keys import LABEL_KEYS
from rpn_reliability.machine.registers import NAMES
from rpn_reliability.machine.state import ANGLES, FLAGS, NOTATIONS, Status

_FREE_TEXT = re.compile(
    r'(?<=\sLabel=")[^"\r\n]{1,40}(?=")'
    r"|(?<=<Label([A-Ea-e])>)(?!<!\[CDATA\[)[^\r\n]{0,200}?(?=</Label\1>)"
)
_BARE_AMPERSAND = re.compile(r"&(?!(?:lt|gt|amp|quot|apos|#[0-9]+|#x[0-9a-fA-F]+);)")
_NOT_ZERO = re.compile(r"-?[0.]*[1-9]")


def _escaped(match: re.Match[str]) -> str:
    """The Android emulator writes names and legends as they are, with any < and &."""
    return _BARE_AMPERSAND.sub("&amp;", match[0]).replace("<", "&lt;").replace(">", "&gt;")


def _status(root: Element) -> Status:
    states = [is_set(flag.text or "") for flag in root.findall("Flags/*")][:FLAGS]
    return Status(
        mode(root, "DisplayMode", NOTATIONS),
        display_digits(root, "DisplaySize"),
        mode(root, "AngleMode", ANGLES),
        tuple(number for number, state in enumerate(states) if state),
    )


def _registers(root: Element) -> Registers:
    elements = root.findall("Registers/*")
    if len(elements) != len(NAMES):
        raise InputError(f"holds {len(elements)} registers, where a card has {len(NAMES)}")
    values: Registers = {}
    for number, element in enumerate(elements):
        with located(f"register {NAMES[number]}"):
            values[number] = read_value((element.text or "").strip())
    return values


def read(text: str) -> Program | Registers:
    root = parse(text, "HP97Program", lambda xml: _FREE_TEXT.sub(_escaped, xml))
    if text_of(root, "IsProgram").lower() == "false":
        return _registers(root)
    assembler = Assembler(status=_status(root))
    assembler.legends = {key: text_of(root, f"Label{key}") for key in LABEL_KEYS}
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
    values = [(each.text or "").strip() for each in root.findall("Registers/*")]
    if any(_NOT_ZERO.match(value) for value in values):
        assembler.notes.append("its registers are left out, since it is marked as a program card")
    return assembler.program()
