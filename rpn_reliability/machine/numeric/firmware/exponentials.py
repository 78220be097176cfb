"""Exponentials and powers. The exponent is taken apart into ln 10, ln 2, ln 1.1 and so on, and
the result is built as the product of 10, 2, 1.1 and so on, each as many times.
"""

from decimal import Decimal

from rpn_reliability.machine.numeric.arithmetic import MAX_EXPONENT, TOO_LARGE, ZERO
from rpn_reliability.machine.numeric.firmware.logarithms import (
    FACTOR_LOGARITHMS,
    LEVELS_USED,
    LN_10,
    ln_magnitude,
)
from rpn_reliability.machine.numeric.firmware.pairs import UNIT, Pair, fixed, pair_of, rounded


def _e_to(exponent: int, negative: bool) -> Decimal:
    """The exponent counts units of 10⁻¹²."""
    tens, left = divmod(exponent, LN_10)
    if tens > MAX_EXPONENT:
        return ZERO if negative else +TOO_LARGE
    if negative:
        tens, left = -tens - 1, LN_10 - left
    counts = []
    for level in range(LEVELS_USED):
        times, left = divmod(left * 10 if level else left, FACTOR_LOGARITHMS[level])
        counts.append(times)
    # e to the tiny power that is left is 1 plus that power. Only the excess over 1 is kept.
    excess = left
    for level in reversed(range(LEVELS_USED)):
        shift = 10**level
        for _ in range(counts[level]):
            excess += excess // shift + UNIT
        if level:
            excess //= 10
    return rounded((excess + UNIT, tens))


def _times(logarithm: Pair, x: Decimal) -> int:
    """The product with |x| counts units of 10⁻¹². It alone may keep 14 digits."""
    digits, exponent = pair_of(x)
    return fixed(logarithm[0] * digits // UNIT, logarithm[1] + exponent)


def exp(x: Decimal) -> Decimal:
    return _e_to(fixed(*pair_of(x)), negative=x < 0)


def ten_to(x: Decimal) -> Decimal:
    return _e_to(_times((LN_10, 0), x), negative=x < 0)


def power(y: Decimal, x: Decimal) -> Decimal:
    """y must be positive. A whole x is treated like any other."""
    return _e_to(_times(ln_magnitude(pair_of(y)), x), negative=(x < 0) != (y < 1))
