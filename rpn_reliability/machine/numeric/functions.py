"""The function keys: what each refuses, and which method gives its ten digits."""

import math
from decimal import ROUND_DOWN, ROUND_HALF_DOWN, ROUND_UP, Context, Decimal, InvalidOperation

from rpn_reliability.machine.numeric.arithmetic import (
    DIGITS,
    ONE,
    TOO_LARGE,
    WIDE,
    ZERO,
    OperationError,
)
from rpn_reliability.machine.numeric.firmware import (
    exponentials,
    inverse_circular,
    logarithms,
    pairs,
)

PI = Decimal("3.141592654")
_LARGEST_FACTORIAL = 69

# How far the firmware's unrounded result may lie from the true one, relative to it. The bounds
# are measured, not proved: `make shortcuts` holds them against the firmware's methods.
_LOGARITHM_ERROR = 2.5e-11
_EXP_ERROR, _EXP_ERROR_PER_UNIT = 3e-12, 2e-14
# Closer to 1 than this, a float has too few digits of the argument's distance from 1.
_SMALLEST_QUICK_LOGARITHM = 1e-3
_LARGEST_QUICK_EXPONENT = 225.0

# A quotient that the firmware rounds up from below a tie is an exact tie as a long quotient.
_long_quotient = Context(DIGITS + 7, ROUND_UP, WIDE.Emin, WIDE.Emax).divide
_rounded_ties_down = Context(DIGITS, ROUND_HALF_DOWN, WIDE.Emin, WIDE.Emax).plus
to_seven_digits = Context(7, ROUND_DOWN, WIDE.Emin, WIDE.Emax).plus
_JUST_OVER_ONE = Decimal("1.0000000000000001")


def divide(y: Decimal, x: Decimal) -> Decimal:
    """The firmware rounds correctly, except that just below a tie it may go up."""
    if to_seven_digits(x) == x:
        # So short a divisor cannot bring a quotient that close to a tie.
        return y / x
    long = _long_quotient(y, x)
    result = +long
    if result == _rounded_ties_down(long):
        return result
    return pairs.rounded(pairs.quotient(pairs.pair_of(y), pairs.pair_of(x)), result < 0)


def reciprocal(x: Decimal) -> Decimal:
    """A slightly larger dividend shows more quickly that no tie is near."""
    result = ONE / x
    return result if result == _JUST_OVER_ONE / x else divide(ONE, x)


def certified(estimate: float, relative_error: float) -> Decimal | None:
    """The result is the value's ten digits, or None if the error leaves them open.

    Rounding is monotonic, so where both ends of the interval round alike, so does the value.
    """
    error = estimate * relative_error
    low = f"{estimate - error:.9e}"
    return +Decimal(low) if low == f"{estimate + error:.9e}" else None


def _quick_logarithm(estimate: float) -> Decimal | None:
    if abs(estimate) < _SMALLEST_QUICK_LOGARITHM:
        return None
    return certified(estimate, _LOGARITHM_ERROR)


def _positive(x: Decimal) -> float:
    if x <= ZERO:
        raise OperationError("logarithm of a number that is not positive")
    return float(x)


def ln(x: Decimal) -> Decimal:
    """Floating point serves where it settles the firmware's digits, as in `log` and `exp`."""
    return _quick_logarithm(math.log(_positive(x))) or logarithms.ln(x)


def log(x: Decimal) -> Decimal:
    return _quick_logarithm(math.log10(_positive(x))) or logarithms.log(x)


def exp(x: Decimal) -> Decimal:
    exponent = float(x)
    if abs(exponent) > _LARGEST_QUICK_EXPONENT:
        return exponentials.exp(x)
    error = _EXP_ERROR + _EXP_ERROR_PER_UNIT * abs(exponent)
    return certified(math.exp(exponent), error) or exponentials.exp(x)


def power(y: Decimal, x: Decimal) -> Decimal:
    if not y:
        if x <= 0:
            raise OperationError("zero to a power that is not positive")
        return ZERO
    if y < 0 and fraction(x):
        raise OperationError("negative number to a fractional power")
    magnitude = exponentials.power(abs(y), x)
    return -magnitude if y < 0 and int(x) % 2 else magnitude


def _within_one(x: Decimal) -> Decimal:
    if abs(x) > ONE:
        raise OperationError("inverse sine or cosine of a number beyond ±1")
    return x


def asin(x: Decimal, mode: str) -> Decimal:
    return inverse_circular.asin(_within_one(x), mode)


def acos(x: Decimal, mode: str) -> Decimal:
    return inverse_circular.acos(_within_one(x), mode)


def factorial(x: Decimal) -> Decimal:
    """The firmware rounds this correctly."""
    if x < 0 or fraction(x):
        raise OperationError("factorial of a negative or fractional number")
    return +TOO_LARGE if x > _LARGEST_FACTORIAL else +Decimal(math.factorial(int(x)))


def integer_part(x: Decimal) -> Decimal:
    return x.to_integral_value(ROUND_DOWN)


def fraction(x: Decimal) -> Decimal:
    try:
        return x % ONE
    except InvalidOperation:  # The integer part alone has more than ten digits.
        return ZERO


def root(x: Decimal) -> Decimal:
    """The firmware rounds a square root correctly."""
    if x < ZERO:
        raise OperationError("square root of a negative number")
    return x.sqrt()
