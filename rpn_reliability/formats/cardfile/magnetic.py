"""The magnetic card: sides of 34 records, each of seven hexadecimal digits."""

from collections.abc import Sequence
from typing import NamedTuple

from rpn_reliability.errors import InputError
from rpn_reliability.machine.instructions import BY_CODE, used_steps
from rpn_reliability.machine.state import ANGLES, FLAGS, Status

RECORDS = 34
RECORD_DIGITS = 7
STEPS_A_SIDE = 112
_RECORD_BITS = 4 * RECORD_DIGITS
_RECORD_SIZE = 1 << _RECORD_BITS
_STEPS_A_WORD = 7
_FIRST_SIDE, _SECOND_SIDE = 3, 4
_DATA_SIDES = (1, 2)
NOTATION_CODES = {"FIX": "22", "SCI": "00", "ENG": "40"}


class Side(NamedTuple):
    """One side of a card: its number, 1 or 2, and its 112 steps."""

    number: int
    needs_other: bool
    status: Status
    steps: bytes


class CardFile(NamedTuple):
    """What one file holds of a card: a side or both, and what is written on the card."""

    sides: list[Side]
    title: str
    legends: dict[str, str]

    @property
    def lone_side(self) -> int | None:
        """The number of the file's side, if the card has another that is not in the file."""
        return self.sides[0].number if len(self.sides) == 1 and self.sides[0].needs_other else None


def _read_status(header: str) -> Status:
    flags, angle, digits = (int(digit, 16) for digit in header[2:5])
    notations = [name for name, code in NOTATION_CODES.items() if code == header[5:]]
    if angle >= len(ANGLES) or digits > 9 or not notations:
        raise InputError(f"record 0: {header} holds no valid angle and display setting")
    set_flags = tuple(flag for flag in range(FLAGS) if flags & (8 >> flag))
    return Status(notations[0], digits, ANGLES[angle], set_flags)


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
    if kind in _DATA_SIDES:
        raise InputError(
            "record 0: this card holds registers, which are not read from .crd or .hpp"
        )
    if kind not in (_FIRST_SIDE, _SECOND_SIDE):
        raise InputError(f"record 0: {header[0]} is no kind of card")
    steps = b"".join(
        (high << _RECORD_BITS | low).to_bytes(_STEPS_A_WORD, "little")
        for high, low in zip(records[1:-1:2], records[2:-1:2], strict=True)
    )
    side = kind - _FIRST_SIDE
    for step, code in enumerate(steps, side * STEPS_A_SIDE + 1):
        if code not in BY_CODE:
            raise InputError(f"step {step:03}: unknown step, byte {code:02X}")
    return Side(side + 1, side == 1 or header[1] != "1", _read_status(header), steps)


def write_sides(steps: bytes, status: Status) -> list[list[int]]:
    """A program that passes step 112 takes two sides."""
    kinds = [_FIRST_SIDE] if len(used_steps(steps)) <= STEPS_A_SIDE else [_FIRST_SIDE, _SECOND_SIDE]
    flags = sum(8 >> flag for flag in status.flags)
    modes = f"{flags:x}{ANGLES.index(status.angle)}{status.digits}{NOTATION_CODES[status.notation]}"
    is_whole = "1" if len(kinds) == 1 else "0"
    sides = []
    for kind in kinds:
        records = [int(f"{kind}{is_whole}{modes}", 16)]
        first = (kind - _FIRST_SIDE) * STEPS_A_SIDE
        for start in range(first, first + STEPS_A_SIDE, _STEPS_A_WORD):
            word = int.from_bytes(steps[start : start + _STEPS_A_WORD], "little")
            records += divmod(word, _RECORD_SIZE)
        sides.append([*records, sum(records) % _RECORD_SIZE])
    return sides
