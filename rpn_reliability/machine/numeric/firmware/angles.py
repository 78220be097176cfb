"""Angles: their units, and how any angle is brought down to at most an eighth of a turn."""

from decimal import Decimal
from typing import NamedTuple

from rpn_reliability.machine.numeric.firmware.pairs import (
    UNIT,
    Pair,
    normal,
    pair_of,
    product,
    quotient,
    rounded,
)

HALF_PI = 1_570_796_326_795
QUARTER_PI = 5 * HALF_PI
"""The digits of π/4, to go with an exponent of -1."""
_FORTY_FIVE = 45 * UNIT // 10
# Level j has arctan 10⁻ʲ in units of 10⁻¹³⁻ʲ. The firmware's level 2 is two units too large.
TURN_ANGLES = {
    1: 9_966_865_249_116,
    2: 9_999_666_686_667,
    3: 9_999_996_666_669,
    4: 9_999_999_966_667,
    5: 9_999_999_999_667,
    6: 9_999_999_999_997,
}
LAST_LEVEL = 6


class Reduced(NamedTuple):
    quadrant: int
    reflected: bool
    """Whether `radians` is measured back from the end of the quadrant, not on from its start."""
    radians: Pair


def reduced(angle: Decimal, mode: str) -> Reduced:
    """The magnitude is reduced to its quadrant and its distance from the nearest axis."""
    digits, exponent = pair_of(angle)
    # From here on, the angle is scaled so that an eighth of a turn has an exponent of 0.
    if mode == "RAD":
        eighth, exponent = QUARTER_PI, exponent + 1
    else:
        eighth, exponent = _FORTY_FIVE, exponent - 1
        if mode == "GRD":
            digits -= digits // 10
    quadrant, reflected = 0, False
    if exponent >= 0:
        quadrant, digits = divmod(digits * 10**exponent % (8 * eighth), 2 * eighth)
        reflected = digits >= eighth
        digits, exponent = normal(2 * eighth - digits if reflected else digits, 0)
    if mode != "RAD":
        digits, exponent = product(quotient((digits, exponent), (eighth, 0)), (QUARTER_PI, 0))
    return Reduced(quadrant, reflected, (digits, exponent - 1))


def in_mode(radians: Pair, mode: str) -> Pair:
    """Degrees are found as nine tenths of the grads."""
    if mode == "RAD":
        return radians
    digits, exponent = quotient(radians, (HALF_PI, -2))
    if mode == "DEG":
        digits -= digits // 10
    return digits, exponent


def to_radians(degrees: Decimal) -> Decimal:
    return rounded(
        product(quotient(pair_of(degrees), (_FORTY_FIVE, 2)), (QUARTER_PI, 0)), degrees < 0
    )


def to_degrees(radians: Decimal) -> Decimal:
    return rounded(
        product(quotient(pair_of(radians), (QUARTER_PI, -2)), (_FORTY_FIVE, 0)), radians < 0
    )
