"""The 26 storage registers: their names, indirect addressing and the statistics sums."""

from decimal import Decimal

from rpn_reliability.machine.numeric.arithmetic import (
    ONE,
    ZERO,
    OperationError,
    add,
    clamp,
    overflows,
    plain,
)

NAMES = (*"0123456789", *(f"S{n}" for n in range(10)), *"ABCDEI")
INDEX = NAMES.index("I")
PRIMARY = tuple(n for n, name in enumerate(NAMES) if not name.startswith("S"))
SUM_X, SUM_X2, SUM_Y, SUM_Y2, SUM_XY, COUNT = range(NAMES.index("S4"), NAMES.index("A"))

Registers = list[Decimal]


def _index(r: Registers, largest: int) -> int:
    number = abs(int(r[INDEX]))
    if number > largest:
        raise OperationError(f"I is {plain(r[INDEX])}, outside 0 to {largest}")
    return number


def indirect(r: Registers) -> int:
    """Give the number of the register that I names."""
    return _index(r, INDEX)


def indirect_digits(r: Registers) -> int:
    """Give the number of decimals that I names."""
    return _index(r, 9)


def storable(value: Decimal) -> Decimal:
    """Give a result as a register can hold it. Overflow is an Error."""
    if overflows(value):
        raise OperationError("overflow in storage arithmetic")
    return clamp(value)


def clear_primary(r: Registers) -> None:
    """Clear every register but S0 to S9."""
    for number in PRIMARY:
        r[number] = ZERO


def accumulate(r: Registers, y: Decimal, x: Decimal, sign: int) -> Decimal:
    """Add a point to the sums, or with a sign of -1 take it out. Returns the count."""
    terms = (x, x * x, y, y * y, x * y, ONE)
    r[SUM_X : COUNT + 1] = [
        clamp(add(total, sign * clamp(term)))
        for total, term in zip(r[SUM_X : COUNT + 1], terms, strict=True)
    ]
    return r[COUNT]


def means(r: Registers) -> tuple[Decimal, Decimal]:
    """Give the means of x and of y from the sums."""
    if not r[COUNT]:
        raise OperationError("mean of no data")
    return r[SUM_X] / r[COUNT], r[SUM_Y] / r[COUNT]


def deviations(r: Registers) -> tuple[Decimal, Decimal]:
    """Give the sample standard deviations of x and of y from the sums."""
    count = r[COUNT]
    if count <= 1:
        raise OperationError("standard deviation of fewer than two points")

    def deviation(total: Decimal, squares: Decimal) -> Decimal:
        return abs(add(squares, -(total * total / count)) / add(count, -ONE)).sqrt()

    return deviation(r[SUM_X], r[SUM_X2]), deviation(r[SUM_Y], r[SUM_Y2])
