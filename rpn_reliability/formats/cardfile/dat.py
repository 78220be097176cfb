"""x11-calc's saved state, `.dat`: the HP-67's memory, a register of 14 digits on each line."""

import re

from rpn_reliability.errors import InputError, located, quoted
from rpn_reliability.formats.assembler import Assembler
from rpn_reliability.formats.cardfile.magnetic import NOTATION_BY_CODE, read_number
from rpn_reliability.formats.keycodes import Choice
from rpn_reliability.formats.program import Program, Registers, without_filling
from rpn_reliability.machine.instructions import BY_CODE, step_names
from rpn_reliability.machine.registers import NAMES
from rpn_reliability.machine.state import ANGLES, Status
from rpn_reliability.text import lines_of

_WORDS = 64
_WORD = re.compile(r"(?:0[0-9a-f],){13}0[0-9a-f]")
# A spreadsheet that has saved the file may have changed the commas, and added quotes.
_VALUE = re.compile(r'[^\s,;"]+')
_STEP_WORDS = range(47, 15, -1)
_STATUS_WORD = 62
_REGISTER_WORDS = dict(enumerate("0123456789ABCDEI")) | {48 + n: f"S{n}" for n in range(10)}
_USES_ANGLES = {"SIN", "COS", "TAN", "ASIN", "ACOS", "ATAN", "->P", "->R"}


def _words(text: str) -> dict[int, str]:
    """The 14 digits of each word of memory, by their line. Newer releases add more lines."""
    words: dict[int, str] = {}
    for number, line in enumerate(lines_of(text), 1):
        values = ",".join(_VALUE.findall(line)).lower()
        if not values:
            continue
        if not _WORD.fullmatch(values):
            raise InputError(f"line {number}: {quoted(line)} is not 14 values such as 0a,")
        words[number] = values[1::3]
        if len(words) == _WORDS:
            return words
    raise InputError(
        f"has {len(words)} lines, where x11-calc's state of an HP-67 has {_WORDS} or more: "
        "it is cut short, or is another model's"
    )


def _status(word: str) -> Status:
    if word[6] != "1":
        raise InputError("lacks the HP-67's mark: this is x11-calc's state of another model")
    notation = NOTATION_BY_CODE.get(word[8:10])
    if not (notation and re.fullmatch("[0-9]..[01]{4}", word[7:])):
        raise InputError(f"{word} holds no valid display setting and flags of an HP-67")
    flags = tuple(number for number, digit in enumerate(word[10:]) if digit == "1")
    return Status(notation, int(word[7]), "DEG", flags)


def read(text: str) -> Program | Registers:
    """A file that has no program gives its registers alone."""
    by_line = _words(text)
    lines, words = list(by_line), list(by_line.values())
    with located(f"line {lines[_STATUS_WORD]}"):
        assembler = Assembler(status=_status(words[_STATUS_WORD]))
    for place, name in _REGISTER_WORDS.items():
        with located(f"line {lines[place]}: register {name}"):
            assembler.registers[NAMES.index(name)] = read_number(words[place])
    for place in _STEP_WORDS:
        for code in reversed(bytes.fromhex(words[place])):
            if code not in BY_CODE:
                step = f"line {lines[place]}: step {assembler.next_step:03}"
                raise InputError(f"{step}: unknown step, byte {code:02X}")
            assembler.add(Choice(BY_CODE[code]))
    names = set(step_names(assembler.program().steps))
    if names & _USES_ANGLES and not names & set(ANGLES):
        assembler.notes.append(
            "the file does not say how angles are measured, so degrees are assumed: "
            "press RAD or GRD first if the program needs it"
        )
    return without_filling(assembler.program()) if names else assembler.registers
