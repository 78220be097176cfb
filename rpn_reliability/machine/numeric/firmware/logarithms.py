"""Logarithms. A number w below 1 is multiplied by 2, 1.1, 1.01 and so on, each as often as it
stays at most 1. Then -ln w is the sum of those factors' logarithms, which are in a table.
"""

from decimal import Decimal

from rpn_reliability.machine.numeric.firmware.pairs import (
    PAIR_ONE,
    PAIR_ZERO,
    TEN_UNITS,
    UNIT,
    Pair,
    divided_digits,
    normal,
    pair_of,
    quotient,
    rounded,
)

LN_10 = 2_302_585_092_994
# Level j has ln(1 + 10⁻ʲ) in units of 10⁻¹²⁻ʲ, so that every level keeps twelve digits.
FACTOR_LOGARITHMS = (
    693_147_180_560,
    953_101_798_043,
    995_033_085_317,
    999_500_333_084,
    999_950_003_333,
    999_995_000_033,
    *(UNIT - 5 * 10 ** (11 - level) for level in range(6, 12)),
)
LEVELS_USED = 7


def _minus_ln(shortfall: Pair) -> Pair:
    """This is -ln w, where `shortfall` is 1 - w. Working on the shortfall keeps digits near 1."""
    first = -shortfall[1] - 1
    left = shortfall[0] // 10
    sums: list[int] = []
    for level in range(first, min(first + LEVELS_USED, len(FACTOR_LOGARITHMS))):
        if sums:
            left *= 10
        shift, times = 10**level, 0
        while (smaller := left + left // shift - UNIT) >= 0:
            left = smaller
            times += 1
        sums.append(times * FACTOR_LOGARITHMS[level])
    # What is left is so small that it is its own logarithm.
    total = left + sums.pop()
    for level_sum in reversed(sums):
        total = total // 10 + level_sum
    return total, -first


def ln_magnitude(x: Pair) -> Pair:
    """The pair must be normal and not zero. ln x is negative if the exponent is."""
    digits, exponent = x
    if x == PAIR_ONE:
        return PAIR_ZERO
    if exponent == 0:
        # w is 1/x, whose shortfall is (x - 1) / x.
        excess, place = normal(digits - UNIT, 0)
        return normal(*_minus_ln(normal(divided_digits(excess, digits, -place), place)))
    if exponent == -1:
        return normal(*_minus_ln(normal(TEN_UNITS - digits, -1)))
    # x is w times a power of ten.
    minus_ln_w, _ = _minus_ln((TEN_UNITS - digits, -1))
    return normal(abs((exponent + 1) * LN_10 - minus_ln_w), 0)


def ln(x: Decimal) -> Decimal:
    """x must be positive."""
    pair = pair_of(x)
    return rounded(ln_magnitude(pair), negative=pair[1] < 0)


def log(x: Decimal) -> Decimal:
    """x must be positive."""
    pair = pair_of(x)
    return rounded(quotient(ln_magnitude(pair), (LN_10, 0)), negative=pair[1] < 0)
