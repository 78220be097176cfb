"""Key codes, and the choice between a name and a code that disagree."""

import re
from functools import cache
from typing import NamedTuple

from rpn_reliability.machine.instructions import BY_CODE, Instruction
from rpn_reliability.machine.keyboard.spellings import find_instruction, squeezed

MODELS = ("hp67", "hp97")
_SHIFTED = re.compile(r"(?:\[([fgh])\]|([fgh])\s)\s*(.+)", re.IGNORECASE)
_LOOK_ALIKES = str.maketrans("oil|¡!sb", "01111158", "()*?")
# What a scan loses: the dots of ÷, the stroke of ≠, the corners of D.
_FADED = (("/", "+"), ("/", "-"), ("!=", "="), ("D", "0"), ("0", "D"))


class Choice(NamedTuple):
    instruction: Instruction
    why: str = ""
    """Empty where there was nothing to choose."""


def keys_on(model: str, instruction: Instruction) -> str:
    return instruction.hp67_keys if model == "hp67" else instruction.hp97_keys


@cache
def _by_keys(model: str) -> dict[str, Instruction]:
    return {squeezed(keys_on(model, each)): each for each in BY_CODE.values()}


def coded(model: str, code: str) -> Instruction | None:
    code = squeezed(code).replace(",", "")
    if model == "hp67" and not code.startswith("-"):
        code = code.replace("-", "")
    return _by_keys(model).get(code)


def named(name: str) -> Instruction | None:
    """The instruction of a name as listings write it, perhaps after its shift key."""
    shifted = _SHIFTED.fullmatch(name)
    if shifted is None:
        return find_instruction(name)
    if (shifted[1] or shifted[2]).lower() == "h" and shifted[3].upper() == "REG":
        return find_instruction("PRREG")
    return find_instruction(shifted[3]) or find_instruction(name)


def _outline(name: str) -> str:
    return squeezed(name).casefold().translate(_LOOK_ALIKES) or name


def _looks_like(by_name: Instruction, by_code: Instruction, scanned: bool) -> bool:
    shapes = [by_code.name]
    if scanned:
        shapes += [by_code.name.replace(sharp, faded) for sharp, faded in _FADED]
    # The star of STO* is a sign, not the printer's mark of a label.
    same_sign = ("*" in by_name.name) == ("*" in by_code.name)
    return same_sign and _outline(by_name.name) in map(_outline, shapes)


def choose(name: str, by_code: Instruction | None, scanned: bool = False) -> Choice | None:
    """Settle a step that should have both a name and a code, or return None if neither does."""
    by_name = named(name)
    if by_code is None:
        return by_name and Choice(by_name, "no readable key code, so the name decides")
    if by_name is None:
        return Choice(by_code, "the name is unreadable, so the key code decides")
    if by_name is by_code:
        return Choice(by_code)
    if _looks_like(by_name, by_code, scanned):
        return Choice(by_code, "the name looks like the key code's own, so the code decides")
    return Choice(by_name, f"the name is clean, so it overrules the key code of {by_code.name}")
