"""The magnetic card: sides of 34 records, each of seven hexadecimal digits."""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from rpn_reliability.errors import InputError, located
from rpn_reliability.formats.datafile import read_value
from rpn_reliability.formats.program import Registers
from rpn_reliability.machine.instructions import BY_CODE, used_steps
from rpn_reliability.machine.registers import NAMES, PRIMARY
from rpn_reliability.machine.state import ANGLES, FLAGS, Status

RECORDS = 34
RECORD_DIGITS = 7
STEPS_A_SIDE = 112
_RECORD_BITS = 4 * RECORD_DIGITS
_RECORD_SIZE = 1 << _RECORD_BITS
_STEPS_A_WORD = 7
_DATA_KINDS, _PROGRAM_KINDS = (1, 2), (3, 4)
_WORDS = 16
_NUMBER = re.compile(r"([09])([0-9])([0-9]{9})([09][0-9]{2})")
# Each side's registers, from its last word back. Side 2 starts with six words that are no numbers.
SIDE_REGISTERS = (PRIMARY, tuple(n for n in range(len(NAMES)) if n not in PRIMARY))
_NOTATION_CODES = {"FIX": "22", "SCI": "00", "ENG": "40"}
NOTATION_BY_CODE = {code: name for name, code in _NOTATION_CODES.items()}


class Side(NamedTuple):
    """One side of a card: its number, 1 or 2, and either 112 steps or some registers."""

    number: int
    needs_other: bool
    modes: str
    """The five digits of the header that hold the flags and modes."""
    steps: bytes
    registers: Registers


class Place(NamedTuple):
    """Which side of which kind of card."""

    number: int
    is_data: bool

    @property
    def other(self) -> "Place":
        return self._replace(number=2 if self.number == 1 else 1)


class CardFile(NamedTuple):
    """What one file holds of a card: a side or both, and what is written on the card."""

    sides: list[Side]
    title: str
    legends: dict[str, str]

    @property
    def lone_side(self) -> Place | None:
        """Which side the file holds, if the card has another that is not in the file."""
        side, *others = self.sides
        if others or not side.needs_other:
            return None
        return Place(side.number, is_data=not side.steps)


def read_modes(modes: str) -> Status:
    flags, angle, digits = (int(digit, 16) for digit in modes[:3])
    notation = NOTATION_BY_CODE.get(modes[3:])
    if angle >= len(ANGLES) or digits > 9 or not notation:
        raise InputError(f"record 0: {modes} is no valid angle and display setting")
    set_flags = tuple(flag for flag in range(FLAGS) if flags & (8 >> flag))
    return Status(notation, digits, ANGLES[angle], set_flags)


def read_number(word: str) -> Decimal:
    """A word is a sign, ten digits, and an exponent to which 1000 is added if it is negative."""
    match = _NUMBER.fullmatch(word)
    if match is None:
        raise InputError(f"{word} is not a number")
    sign = "-" if match[1] == "9" else ""
    exponent = int(match[4]) - 1000 if match[4][0] == "9" else int(match[4])
    return read_value(f"{sign}{match[2]}.{match[3]}e{exponent}")


def _number_word(value: Decimal) -> int:
    if not value:
        return 0
    digits, exponent = f"{value.copy_abs():.9e}".replace(".", "").split("e")
    return int(f"{9 if value < 0 else 0}{digits}{int(exponent) % 1000:03}", 16)


def read_side(records: Sequence[int]) -> Side:
    """A damaged side is refused."""
    if len(records) != RECORDS:
        raise InputError(f"has {len(records)} records, where a side of a card has {RECORDS}")
    total = sum(records[:-1]) % _RECORD_SIZE
    if total != records[-1]:
        raise InputError(
            f"record 33: bad checksum: it says {records[-1]:07x}, the records sum to {total:07x}"
        )
    header = f"{records[0]:07x}"
    kind = int(header[0], 16)
    if kind not in _DATA_KINDS + _PROGRAM_KINDS:
        raise InputError(f"record 0: {header[0]} is no kind of card")
    side = (kind - 1) % 2
    pairs = zip(records[1:-1:2], records[2:-1:2], strict=True)
    words = [high << _RECORD_BITS | low for high, low in pairs]
    steps, registers = b"", {}
    if kind in _DATA_KINDS:
        for number, word in zip(SIDE_REGISTERS[side], reversed(words), strict=False):
            with located(f"register {NAMES[number]}"):
                registers[number] = read_number(f"{word:014x}")
    else:
        steps = b"".join(word.to_bytes(_STEPS_A_WORD, "little") for word in words)
    for step, code in enumerate(steps, side * STEPS_A_SIDE + 1):
        if code not in BY_CODE:
            raise InputError(f"step {step:03}: unknown step, byte {code:02X}")
    needs_other = side == 1 or header[1] != "1"
    return Side(side + 1, needs_other, header[2:], steps, registers)


def _records(kinds: Sequence[int], words: Sequence[int], status: Status) -> list[list[int]]:
    flags = sum(8 >> flag for flag in status.flags)
    notation = _NOTATION_CODES[status.notation]
    modes = f"{flags:x}{ANGLES.index(status.angle)}{status.digits}{notation}"
    is_one_sided = "1" if len(kinds) == 1 else "0"
    sides = []
    for side, kind in enumerate(kinds):
        records = [int(f"{kind}{is_one_sided}{modes}", 16)]
        for word in words[side * _WORDS :][:_WORDS]:
            records += divmod(word, _RECORD_SIZE)
        sides.append([*records, sum(records) % _RECORD_SIZE])
    return sides


def write_sides(steps: bytes, status: Status) -> list[list[int]]:
    """A program that passes step 112 takes two sides."""
    starts = range(0, 2 * STEPS_A_SIDE, _STEPS_A_WORD)
    words = [int.from_bytes(steps[start : start + _STEPS_A_WORD], "little") for start in starts]
    needs_side_2 = len(used_steps(steps)) > STEPS_A_SIDE
    kinds = _PROGRAM_KINDS if needs_side_2 else _PROGRAM_KINDS[:1]
    return _records(kinds, words, status)


def write_data_sides(registers: Sequence[Decimal], status: Status) -> list[list[int]]:
    """Side 2 is written only if a secondary register is not zero."""
    first, second = (
        [_number_word(registers[n]) for n in reversed(side)] for side in SIDE_REGISTERS
    )
    filling = [0] * (_WORDS - len(second))
    kinds = _DATA_KINDS if any(second) else _DATA_KINDS[:1]
    return _records(kinds, first + filling + second, status)
