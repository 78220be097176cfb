"""The firmware's working numbers: 13 digits that are cut, and rounded only once, at the end.

The pair (m, e) stands for m × 10^(e - 12), and has no sign. It is normal when m has exactly 13
digits, so 3 is (3_000_000_000_000, 0).
"""

from decimal import Decimal
from math import isqrt

Pair = tuple[int, int]

UNIT = 10**12
TEN_UNITS = 10 * UNIT
PAIR_ZERO = (0, 0)
PAIR_ONE = (UNIT, 0)


def pair_of(value: Decimal) -> Pair:
    """The pair is normal, and holds only the magnitude."""
    if not value:
        return PAIR_ZERO
    exponent = value.adjusted()
    return abs(int(value.scaleb(12 - exponent))), exponent


def rounded(pair: Pair, negative: bool = False) -> Decimal:
    digits, exponent = pair
    return Decimal(-digits if negative else digits).scaleb(exponent - 12)


def normal(digits: int, exponent: int) -> Pair:
    """Cut or pad the digits to 13, and give them with the exponent that keeps their value."""
    while digits >= TEN_UNITS:
        digits //= 10
        exponent += 1
    if not digits:
        return PAIR_ZERO
    while digits < UNIT:
        digits *= 10
        exponent -= 1
    return digits, exponent


def fixed(digits: int, exponent: int) -> int:
    """The result counts whole units of 10⁻¹², and the rest is cut off."""
    shift: int = 10 ** abs(exponent)
    return digits * shift if exponent >= 0 else digits // shift


def product(a: Pair, b: Pair) -> Pair:
    """The product is cut to 13 digits."""
    return normal(a[0] * b[0] // UNIT, a[1] + b[1])


def divided_digits(dividend: int, divisor: int, tag: int) -> int:
    """The result is nearly UNIT × dividend / divisor.

    For its last three digits, the firmware's long division reaches into the part of a register that
    holds the exponent. `tag` is what lies there, and it disturbs those digits a little.
    """
    leading, remainder = divmod(dividend * 10**9, divisor)
    divisor += tag % 1000 - divisor % 1000
    remainder += 1000
    while remainder >= divisor:
        remainder -= 1000
    return 1000 * leading + 1000 * remainder // divisor


def quotient(a: Pair, b: Pair) -> Pair:
    """Neither pair need be normal."""
    exponent = a[1] - b[1]
    return normal(divided_digits(a[0], b[0], exponent), exponent)


def square_root(pair: Pair) -> Pair:
    """The pair must be normal. Its root is cut to 12 digits."""
    digits, exponent = pair
    scaled = digits * 10**11 if exponent % 2 else (digits - digits % 2) * 10**10
    return 10 * isqrt(scaled), exponent // 2
