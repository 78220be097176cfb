"""Ten-digit decimal numbers: their range, their rounding and the firmware's addition.

Instructions compute in the current decimal context. One step at a time they run under `WIDE`,
and `clamp` then brings the result into range. Compiled traces run under `STRICT`, which traps
whatever `clamp` would have changed and so hands that step back.
"""

from decimal import (
    ROUND_DOWN,
    ROUND_HALF_UP,
    Context,
    Decimal,
    DivisionByZero,
    InvalidOperation,
    Overflow,
    Subnormal,
)

DIGITS = 10
MAX_EXPONENT = 99
ZERO = Decimal(0)
ONE = Decimal(1)
LARGEST = Decimal("9.999999999e99")
TOO_LARGE = Decimal("1e100")

_FAULTS = [DivisionByZero, InvalidOperation]
WIDE = Context(DIGITS, ROUND_HALF_UP, -999_999, 999_999, traps=_FAULTS)
STRICT = Context(
    DIGITS, ROUND_HALF_UP, -MAX_EXPONENT, MAX_EXPONENT, traps=[*_FAULTS, Overflow, Subnormal]
)
# Holds any sum, product or remainder of two of the calculator's numbers without rounding.
EXACT = Context(260, ROUND_HALF_UP, -999_999, 999_999, traps=_FAULTS)

_ADDER_PLACES = 12
NEVER_CUT = _ADDER_PLACES - DIGITS + 1


class OperationError(ArithmeticError):
    """The calculator shows Error. The message is the cause."""


def overflows(value: Decimal) -> bool:
    return value.adjusted() > MAX_EXPONENT and bool(value)


def clamp(value: Decimal) -> Decimal:
    """Overflow gives the largest number; underflow and negative zero give zero."""
    if not value or value.adjusted() < -MAX_EXPONENT:
        return ZERO
    return LARGEST.copy_sign(value) if value.adjusted() > MAX_EXPONENT else value


def unit(exponent: int) -> Decimal:
    """Ten to a power."""
    return Decimal((0, (1,), exponent))


def add(a: Decimal, b: Decimal) -> Decimal:
    """Add as the firmware does, cutting the smaller operand to the width of its adder."""
    gap = a.adjusted() - b.adjusted()
    if -NEVER_CUT <= gap <= NEVER_CUT or not a or not b:
        return a + b
    large, small = (a, b) if gap > 0 else (b, a)
    return large + small.quantize(unit(large.adjusted() - _ADDER_PLACES), ROUND_DOWN, EXACT)


def plain(value: Decimal) -> str:
    """A calculator's number is written as briefly as can be: `0.5`, `1200`, `7.2e-8`."""
    return written(clamp(value))


def written(value: Decimal) -> str:
    """Any number is written as briefly as can be, to its first ten digits."""
    value = (value or ZERO).normalize(WIDE)
    if -7 < value.adjusted() < DIGITS:
        return f"{value:f}"
    return f"{value:e}".replace("e+", "e")
