"""Teenix's `.hpp` container: lines of text with every byte XOR 0x55."""

import re
from collections.abc import Sequence

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.formats.cardfile.magnetic import RECORD_DIGITS, RECORDS, CardFile, read_side
from rpn_reliability.formats.program import Program
from rpn_reliability.text import ascii_stand_in, lines_of

_MASK = bytes(byte ^ 0x55 for byte in range(256))
_MAGIC = "NeWe"
_HEADER_LINES = 5
_PADDING = 21
_LONGEST_NAME = 20
_DIGITS = _PADDING + (RECORDS + 1) * RECORD_DIGITS


def _digits(lines: Sequence[str]) -> list[int]:
    filled = [(n, line.strip()) for n, line in enumerate(lines, _HEADER_LINES + 1) if line.strip()]
    if len(filled) == 1 and re.fullmatch(r"[0-9a-fA-F]+", filled[0][1]):
        return [int(digit, 16) for digit in filled[0][1]]
    for number, line in filled:
        if not re.fullmatch(r"0?[0-9]|1[0-5]", line):
            raise InputError(f"line {number}: {quoted(line)} is not a digit of a card")
    return [int(line) for _, line in filled]


def _record(digits: Sequence[int]) -> int:
    """The digits are hexadecimal, and the lowest comes first."""
    return sum(digit << 4 * place for place, digit in enumerate(digits))


def read(data: bytes) -> CardFile:
    lines = lines_of(data.translate(_MASK).decode("cp1252", errors="replace"))
    if len(lines) <= _HEADER_LINES:
        raise InputError(f"line {len(lines)}: the file ends within its heading")
    if lines[2].strip() not in ("67", "97"):
        raise InputError(f"line 3: the card is for model {quoted(lines[2])}, not the HP-67")
    digits = _digits(lines[_HEADER_LINES:])
    if len(digits) != _DIGITS:
        raise InputError(f"has {len(digits)} digits, where a side of a card has {_DIGITS}")
    starts = range(_PADDING, _DIGITS - RECORD_DIGITS, RECORD_DIGITS)
    records = [_record(digits[start : start + RECORD_DIGITS]) for start in starts]
    return CardFile([read_side(records)], lines[4], {})


def _heading(title: str, style: str) -> list[str]:
    """The model, the picture and the card's name. Teenio takes only the HP-97's form."""
    if style == "hp97":
        name = "".join(map(ascii_stand_in, title))
        return ["97", "", name[:_LONGEST_NAME].rstrip()]
    return ["67", "blank.bmp", title[:_LONGEST_NAME].rstrip()]


def write(records: Sequence[int], program: Program, style: str) -> bytes:
    digits = [0] * _PADDING
    for record in (*records, records[-1]):
        digits += [record >> 4 * k & 15 for k in range(RECORD_DIGITS)]
    lines = [*_heading(program.title, style), *map(str, digits)]
    body = "".join(f"{line}\r\n" for line in lines).encode("cp1252", errors="replace")
    return (f"{_MAGIC}\r{len(body)}\r".encode() + body).translate(_MASK)
