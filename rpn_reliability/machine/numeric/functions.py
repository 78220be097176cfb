"""Logarithms, powers and the other functions of one or two numbers, correctly rounded.

Each tries binary floating point first. FLOAT_ERROR bounds the relative error of one conversion
or library call with room to spare (it is nine half-units in the last place); where the bound
leaves the tenth digit open, slow decimal arithmetic decides.
"""

import math
from decimal import ROUND_DOWN, Decimal

from rpn_reliability.machine.numeric.arithmetic import (
    ONE,
    PRECISE,
    TOO_LARGE,
    ZERO,
    OperationError,
    add,
    certified,
)

FLOAT_ERROR = 1e-15
_EXPONENT_BEYOND_RANGE = 240.0
_LARGEST_FACTORIAL = 69


def _positive(x: Decimal) -> float:
    if x <= 0:
        raise OperationError("logarithm of a number that is not positive")
    return float(x)


def ln(x: Decimal) -> Decimal:
    estimate = math.log(_positive(x))
    return certified(estimate, (1 + abs(estimate)) * FLOAT_ERROR) or +PRECISE.ln(x)


def log(x: Decimal) -> Decimal:
    estimate = math.log10(_positive(x))
    return certified(estimate, (1 + abs(estimate)) * FLOAT_ERROR) or +PRECISE.log10(x)


def _quick_exp(exponent: float, error: float) -> Decimal | None:
    """e to a power that is known to within `error`."""
    if abs(exponent) > _EXPONENT_BEYOND_RANGE:
        return +TOO_LARGE if exponent > 0 else ZERO
    estimate = math.exp(exponent)
    return certified(estimate, estimate * (error + FLOAT_ERROR))


def exp(x: Decimal) -> Decimal:
    exponent = float(x)
    quick = _quick_exp(exponent, abs(exponent) * FLOAT_ERROR)
    return +PRECISE.exp(x) if quick is None else quick


def power(y: Decimal, x: Decimal) -> Decimal:
    if not y:
        if x <= 0:
            raise OperationError("zero to a power that is not positive")
        return ZERO
    if y < 0:
        if x != integer_part(x):
            raise OperationError("negative number to a fractional power")
        return -power(-y, x) if int(x) % 2 else power(-y, x)
    if y == ONE:
        return ONE
    times = float(x)
    exponent = times * math.log(float(y))
    quick = _quick_exp(exponent, (abs(times) + 2 * abs(exponent)) * FLOAT_ERROR)
    return +PRECISE.power(y, x) if quick is None else quick


def factorial(x: Decimal) -> Decimal:
    if x < 0 or x != integer_part(x):
        raise OperationError("factorial of a negative or fractional number")
    return +TOO_LARGE if x > _LARGEST_FACTORIAL else +Decimal(math.factorial(int(x)))


def integer_part(x: Decimal) -> Decimal:
    return x.to_integral_value(ROUND_DOWN)


def percent_change(y: Decimal, x: Decimal) -> Decimal:
    return add(x, -y) / y * 100


def root(x: Decimal) -> Decimal:
    if x < 0:
        raise OperationError("square root of a negative number")
    return x.sqrt()
