"""What can be pressed: the instructions, and the keys and switches that no program can hold."""

from enum import Enum
from typing import NamedTuple

from rpn_reliability.machine.instructions import Instruction

LABEL_KEYS = "ABCDEabcde"


class Control(Enum):
    PRGM = "switch to program mode: keys become steps"
    RUN = "switch back to run mode"
    SST = "do one step; in PRGM mode, move to the next"
    BST = "move back one step"
    DEL = "in PRGM mode, delete the current step"
    CLPRGM = "in PRGM mode, clear the program, flags and modes"
    PRPRGM = "print the program from the current step: the HP-97's PRINT PRGM"


class LabelKey(NamedTuple):
    """A to E, or shifted, a to e."""

    label: str


class GoToStep(NamedTuple):
    step: int


Key = Instruction | Control | LabelKey | GoToStep


class Word(NamedTuple):
    """What was typed for one key, or for one number. A cancelled prefix has no keys."""

    text: str
    keys: tuple[Key, ...]
    is_number: bool = False


def key_name(key: Key) -> str:
    if isinstance(key, LabelKey):
        return key.label
    if isinstance(key, GoToStep):
        return f"GTO .{key.step:03}"
    return key.name
