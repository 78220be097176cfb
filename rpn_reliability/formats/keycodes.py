"""Key codes, and the choice between a name and a code that disagree."""

from functools import cache
from typing import NamedTuple

from rpn_reliability.formats.names import read_name
from rpn_reliability.machine.instructions import BY_CODE, Instruction
from rpn_reliability.machine.keyboard.spellings import squeezed

MODELS = ("hp67", "hp97")
_LOOK_ALIKES = str.maketrans("oil|¡!sb", "01111158", "()*?")
# What a scan loses: the dots of ÷, the stroke of ≠, the corners of D.
_FADED = (("/", "+"), ("/", "-"), ("!=", "="), ("D", "0"), ("0", "D"))


class Choice(NamedTuple):
    instruction: Instruction
    why: str = ""
    """Empty where there was nothing to choose."""


def keys_on(model: str, instruction: Instruction) -> str:
    """The model is `hp67` or `hp97`."""
    return instruction.hp67_keys if model == "hp67" else instruction.hp97_keys


@cache
def _by_keys(model: str) -> dict[str, Instruction]:
    return {squeezed(keys_on(model, each)): each for each in BY_CODE.values()}


def coded(model: str, code: str) -> Instruction | None:
    code = squeezed(code).replace(",", "")
    if model == "hp67" and not code.startswith("-"):
        code = code.replace("-", "")
    return _by_keys(model).get(code)


def _outline(name: str) -> str:
    return squeezed(name).casefold().translate(_LOOK_ALIKES) or name


def _looks_like(by_name: Instruction, by_code: Instruction, scanned: bool) -> bool:
    shapes = [by_code.name]
    if scanned:
        shapes += [by_code.name.replace(sharp, faded) for sharp, faded in _FADED]
    # The star of STO* is a sign, not the printer's mark of a label.
    same_sign = ("*" in by_name.name) == ("*" in by_code.name)
    return same_sign and _outline(by_name.name) in map(_outline, shapes)


def _has_small_label(name: str, by_name: Instruction, by_code: Instruction) -> bool:
    """Whether the code lacks only the shift of a small label, as Teenix's codes for GTO do."""
    is_small = by_name.operand in tuple("abcde") and not name.islower()
    return is_small and by_code.name == by_name.name.upper()


def choose(name: str, by_code: Instruction | None, scanned: bool = False) -> Choice | None:
    """Settle a step that should have both a name and a code, or return None if neither does."""
    found = read_name(name)
    if by_code is None:
        why = "no readable key code, so the name decides"
        return Choice(found.instruction, found.doubt or why) if found else None
    if found is None or found.is_garbled:
        return Choice(by_code, "the name is unreadable, so the key code decides")
    by_name = found.instruction
    if by_name is by_code:
        return Choice(by_code)
    if by_code.name in found.rivals:
        return Choice(by_code, "the name has two meanings, so the key code decides")
    if not scanned and _has_small_label(name, by_name, by_code):
        return Choice(by_name, f"the label is small, so it overrules the code of {by_code.name}")
    if _looks_like(by_name, by_code, scanned):
        return Choice(by_code, "the name looks like the key code's own, so the code decides")
    return Choice(by_name, f"the name is clean, so it overrules the key code of {by_code.name}")


def choose_by_name(name: str) -> Choice | None:
    """Settle a step that has a name alone, or return None if the name is unknown."""
    found = read_name(name)
    return Choice(found.instruction, found.doubt) if found else None
