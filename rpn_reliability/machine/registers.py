"""The 26 storage registers: their names, and indirect addressing."""

from decimal import Decimal
from math import trunc

from rpn_reliability.machine.numeric.arithmetic import (
    ZERO,
    OperationError,
    clamp,
    overflows,
    plain,
)

NAMES = (*"0123456789", *(f"S{n}" for n in range(10)), *"ABCDEI")
INDEX = NAMES.index("I")
PRIMARY = tuple(n for n, name in enumerate(NAMES) if not name.startswith("S"))
SUM_X, SUM_X2, SUM_Y, SUM_Y2, SUM_XY, COUNT = range(NAMES.index("S4"), NAMES.index("A"))
_MOST_DECIMALS = 9

Registers = list[Decimal]


class DataCard(dict[int, Decimal]):
    """A magnetic card's registers. Unlike a data file, it heeds MERGE and enables stack lift."""


def _outside(r: Registers, largest: int) -> OperationError:
    return OperationError(f"I is {plain(r[INDEX])}, outside 0 to {largest}")


def indirect(r: Registers) -> int:
    number = abs(trunc(r[INDEX]))  # Quicker than int.
    if number > INDEX:
        raise _outside(r, INDEX)
    return number


def indirect_digits(r: Registers) -> int:
    number = abs(int(r[INDEX]))
    if number > _MOST_DECIMALS:
        raise _outside(r, _MOST_DECIMALS)
    return number


def storable(value: Decimal) -> Decimal:
    """Overflow is an Error."""
    if overflows(value):
        raise OperationError("overflow in storage arithmetic")
    return clamp(value)


def clear_primary(r: Registers) -> None:
    """Clear every register but S0 to S9."""
    for number in PRIMARY:
        r[number] = ZERO
