"""The data file that WDATA writes: a heading, then `name = value` for each register."""

import re
from decimal import Decimal

from rpn_reliability.errors import InputError, located, quoted, unknown
from rpn_reliability.formats.program import Registers
from rpn_reliability.machine.numeric.arithmetic import WIDE, clamp, plain
from rpn_reliability.machine.registers import NAMES
from rpn_reliability.text import lines_of
from rpn_reliability.wording import MANTISSA

FORMAT = 1
_HEADING = re.compile(r"^\W*rpn67 registers, format ([0-9]{1,4})", re.IGNORECASE | re.MULTILINE)
_NUMBER = re.compile(rf"[-+]?{MANTISSA}(e[-+]?[0-9]{{1,3}})?", re.IGNORECASE)


def is_data(text: str) -> bool:
    return _HEADING.search(text[:1000]) is not None


def write_data(values: Registers) -> bytes:
    """The file sets these registers and leaves the others alone."""
    lines = (f"{each}\n" for each in assignments(values))
    return f"# rpn67 registers, format {FORMAT}\n{''.join(lines)}".encode()


def read_value(text: str) -> Decimal:
    if not _NUMBER.fullmatch(text):
        raise InputError(f"{quoted(text)} is not a number such as 0.95 or 7.2e-8")
    value = WIDE.create_decimal(text)
    if clamp(value) != value:
        raise InputError(f"{quoted(text)} is beyond the calculator's range")
    return clamp(value)


def read_data(text: str) -> Registers:
    """The file may leave some registers out."""
    heading = _HEADING.search(text)
    if heading is None:
        raise InputError("is not a data file that WDATA wrote")
    if int(heading[1]) > FORMAT:
        raise InputError(f"is in format {heading[1]}, from a newer rpn67")
    first = len(lines_of(text[: heading.end()]))
    values: Registers = {}
    for number, line in enumerate(lines_of(text)[first:], first + 1):
        with located(f"line {number}"):
            read_assignment(line.partition("#")[0], values)
    return values


def read_assignment(text: str, values: Registers) -> None:
    """Add to the values the register that text such as "R1 = 2.5" sets. Blank text sets none."""
    if not text.strip():
        return
    name, _, value = (part.strip() for part in text.partition("="))
    known = [f"R{each}" for each in NAMES]
    if name.upper() not in known:
        raise unknown("register", name, known)
    register = known.index(name.upper())
    if register in values:
        raise InputError(f"{name} is given twice")
    values[register] = read_value(value)


def assignments(values: Registers) -> list[str]:
    """`read_assignment` reads these texts back."""
    return [f"R{NAMES[number]} = {plain(value)}" for number, value in sorted(values.items())]
