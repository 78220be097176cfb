"""A step's name as listings write it, and what is in doubt about it."""

import re
from functools import lru_cache
from typing import NamedTuple

from rpn_reliability.machine.instructions import INDIRECT, Instruction
from rpn_reliability.machine.keyboard.spellings import find_instruction, find_shifted, squeezed

SHIFT_KEYS = {"31": "f", "32": "g", "35": "h"}
_SHIFTED = re.compile(r"(?:\[([fgh])\]|([fgh])\s)\s*(.+)", re.IGNORECASE)
_ZERO_FOR_O = re.compile(r"^([SG]T|C|L)0(?=.)", re.IGNORECASE)
TO_R_DOUBT = (
    "that is polar to rectangular, but the HP-67 has it on the key for degrees to radians, "
    "so write P->R or D->R"
)
_RIVALS = {
    "sqr": ("x^2",),
    "^": ("ENTER",),
    "reg": ("CLREG", "PRREG"),
    "x<>y?": ("x<>y", "x<=y?", "x>y?", "x=y?"),
    "x<>0": ("x<0?", "x>0?", "x=0?"),
    "x<>0?": ("x<0?", "x>0?", "x=0?"),
}


class Name(NamedTuple):
    """What a name was read as."""

    instruction: Instruction
    doubt: str = ""
    """What to report if no key code bears the reading out."""
    rivals: tuple[str, ...] = ()
    """Other instructions that people mean by this name."""
    is_garbled: bool = False


def _doubt(shift: str, text: str, instruction: Instruction) -> str:
    # The HP-97 has only f, and uses it otherwise than the HP-67, so a stray f proves nothing.
    if shift in ("g", "h") and SHIFT_KEYS.get(instruction.hp67_keys[:2]) != shift:
        return f"it is not keyed with {shift}, so the name decides"
    if (shift, text.upper()) == ("f", "REG"):
        return "on an HP-97 it could also be PRREG"
    if squeezed(text) == "^" and not shift:
        return "it could also mean ENTER, so write y^x or ENTER"
    if text == "* *":
        return "it could also mean *, after a bullet or before a comment"
    if instruction.operand == "I" and text.endswith("i") and shift != "h":
        return f"a small i could also mean {instruction.mnemonic} {INDIRECT}"
    return ""


def _read_after_shift(shift: str, text: str) -> Name | None:
    instruction = find_shifted(shift, text)
    if instruction is None:
        mended = find_shifted(shift, _ZERO_FOR_O.sub(r"\1O", text))
        if mended is None:
            return None
        return Name(mended, "a zero stands for the letter O", is_garbled=True)
    # The HP-97 prints ->R for "to rectangular". After the HP-67's g it is "to radians".
    if not shift and instruction.name == "->R" and find_shifted("g", text) is not instruction:
        return Name(instruction, TO_R_DOUBT, rivals=("D->R",))
    rivals = _RIVALS.get(squeezed(text).casefold(), ())
    unshifted = find_instruction(text)
    if unshifted and unshifted is not instruction and not rivals:
        return Name(instruction, f"the shift key {shift} decides", (unshifted.name,))
    return Name(instruction, _doubt(shift, text, instruction), rivals)


@lru_cache(maxsize=4096)
def read_name(text: str) -> Name | None:
    """The name may follow its shift key."""
    if shifted := _SHIFTED.fullmatch(text):
        shift = (shifted[1] or shifted[2]).lower()
        if found := _read_after_shift(shift, shifted[3]):
            return found
    return _read_after_shift("", text)


def named(text: str) -> Instruction | None:
    found = read_name(text)
    return found.instruction if found else None
