"""Sine, cosine and tangent. The angle is taken apart into arctan 0.1, arctan 0.01 and so on,
and a vector is turned through each of them by shifts and additions. Its slope is the tangent,
and the sine follows as tan / √(1 + tan²).
"""

from decimal import Decimal

from rpn_reliability.machine.numeric.arithmetic import TOO_LARGE
from rpn_reliability.machine.numeric.firmware.angles import (
    LAST_LEVEL,
    TURN_ANGLES,
    Reduced,
    reduced,
)
from rpn_reliability.machine.numeric.firmware.pairs import (
    PAIR_ONE,
    PAIR_ZERO,
    TEN_UNITS,
    UNIT,
    Pair,
    fixed,
    normal,
    pair_of,
    product,
    quotient,
    rounded,
    square_root,
)

# An angle with this exponent or less, in radians, is its own tangent and its own sine.
_TINY = -8


def _turned(radians: Pair) -> tuple[Pair, Pair]:
    """The result is the rise and the run of a vector at this angle."""
    left, exponent = radians
    if exponent == -1:
        left *= 10
    first = max(1, -exponent - 1)
    counts = {}
    for level in range(first, LAST_LEVEL + 1):
        counts[level], left = divmod(left if level == first else left * 10, TURN_ANGLES[level])
    while first < LAST_LEVEL and not counts[first]:
        first += 1
    # The angle that is left is its own tangent. The rise is kept 10ʲ times too large at level j.
    rise, run = left, UNIT
    for level in range(LAST_LEVEL, first - 1, -1):
        rise //= 10
        shift = 100**level
        for _ in range(counts[level]):
            rise, run = rise + run, run - rise // shift
    return (rise, -first), (run - 1, 0)


def _ratio(radians: Pair, cotangent: bool) -> Pair | None:
    """The angle must be reduced. An infinite tangent or cotangent is None."""
    rise, run = _turned(radians)
    if not cotangent:
        return quotient(rise, run)
    return quotient(run, rise) if rise[0] else None


def hypotenuse(ratio: Pair) -> Pair:
    """This is √(1 + ratio²)."""
    digits, exponent = product(ratio, ratio)
    if exponent < 0:
        return square_root((fixed(digits, exponent) + UNIT, 0))
    if exponent < 12:
        digits, exponent = normal(digits + 10 ** (12 - exponent), exponent)
    return square_root((digits, exponent))


def _side_and_hypotenuse(ratio: Pair) -> tuple[Pair, Pair]:
    """The side is the ratio, rounded to 11 digits."""
    digits, exponent = ratio
    side = (digits + 50) // 100 * 100
    if side < TEN_UNITS:
        return (side, exponent), hypotenuse(ratio)
    # When the rounding carries, the firmware goes on with what is left of the last two digits.
    tens, units = divmod(digits % 100, 10)
    return (UNIT, exponent + 1), hypotenuse((UNIT + 20 * (tens - 5) + units, exponent + 1))


def _is_steep(angle: Reduced) -> bool:
    """If the nearest axis is the upright one, tan is the reduced angle's cot."""
    return (angle.quadrant % 2 == 1) != angle.reflected


def _sine(radians: Pair, cotangent: bool) -> Pair:
    """The angle must be reduced. From its cotangent, the result is its cosine."""
    if radians[1] <= _TINY:
        return PAIR_ONE if cotangent else radians
    ratio = _ratio(radians, cotangent)
    return PAIR_ONE if ratio is None else quotient(*_side_and_hypotenuse(ratio))


def _sine_is_negative(angle: Decimal, quadrant: int) -> bool:
    return (quadrant >= 2) != (angle < 0)


def _cosine_is_negative(quadrant: int) -> bool:
    return quadrant in (1, 2)


def sin(angle: Decimal, mode: str) -> Decimal:
    small = reduced(angle, mode)
    return rounded(_sine(small.radians, _is_steep(small)), _sine_is_negative(angle, small.quadrant))


def cos(angle: Decimal, mode: str) -> Decimal:
    small = reduced(angle, mode)
    return rounded(_sine(small.radians, not _is_steep(small)), _cosine_is_negative(small.quadrant))


def tan(angle: Decimal, mode: str) -> Decimal:
    """At a right angle this overflows."""
    small = reduced(angle, mode)
    if small.radians[1] > _TINY:
        ratio = _ratio(small.radians, _is_steep(small))
    else:
        ratio = quotient(PAIR_ONE, small.radians) if _is_steep(small) else small.radians
    if ratio is None:
        return +TOO_LARGE
    return rounded(ratio, (small.quadrant % 2 == 1) != (angle < 0))


def _sides(small: Reduced, radius: Pair) -> tuple[Pair, Pair]:
    """The sides are the magnitudes of x and y."""
    if small.radians[1] <= _TINY:
        short = product(small.radians, radius)
        return (short, radius) if _is_steep(small) else (radius, short)
    ratio = _ratio(small.radians, not _is_steep(small))
    if ratio is None:
        return radius, PAIR_ZERO
    side, slant = _side_and_hypotenuse(ratio)
    y = quotient(radius, slant)
    return product(y, side), y


def to_rectangular(angle: Decimal, radius: Decimal, mode: str) -> tuple[Decimal, Decimal]:
    small, backwards = reduced(angle, mode), radius < 0
    x, y = _sides(small, pair_of(radius))
    return (
        rounded(x, _cosine_is_negative(small.quadrant) != backwards),
        rounded(y, _sine_is_negative(angle, small.quadrant) != backwards),
    )
