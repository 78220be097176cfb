"""Angles from ratios. A vector with the given slope is turned down to the axis through
arctan 0.1, arctan 0.01 and so on, and the angle is the sum of those turns.
"""

from decimal import Decimal

from rpn_reliability.machine.numeric.arithmetic import LARGEST, MAX_EXPONENT, ZERO
from rpn_reliability.machine.numeric.firmware.angles import (
    HALF_PI,
    LAST_LEVEL,
    QUARTER_PI,
    TURN_ANGLES,
    in_mode,
)
from rpn_reliability.machine.numeric.firmware.circular import hypotenuse
from rpn_reliability.machine.numeric.firmware.pairs import (
    PAIR_ONE,
    PAIR_ZERO,
    TEN_UNITS,
    UNIT,
    Pair,
    divided_digits,
    fixed,
    normal,
    pair_of,
    product,
    quotient,
    rounded,
    square_root,
)


def _arctangent(tangent: Pair) -> Pair:
    """The tangent must be below 1, and the angle is in radians."""
    rise, exponent = tangent
    if not rise or -exponent > LAST_LEVEL:
        return tangent
    run, sums = UNIT, []
    # The rise is kept 10ʲ times too large at level j.
    for level in range(-exponent, LAST_LEVEL + 1):
        if level > -exponent:
            rise *= 10
        shift, times = 100**level, 0
        while rise >= run:
            rise, run = rise - run, run + rise // shift
            times += 1
        sums.append(times * TURN_ANGLES[level])
    # The slope that is left is its own angle.
    total = divided_digits(10 * rise, run, rise - run)
    for level_sum in reversed(sums):
        total = (total + level_sum) // 10
    return total, exponent


def _angle(tangent: Pair | None, mode: str, from_upright: bool, past_upright: bool) -> Pair:
    """None stands for an infinite tangent.

    With `from_upright` it is taken from a right angle; then with `past_upright` one is added.
    """
    if tangent is None:
        radians, from_upright = PAIR_ZERO, not from_upright
    elif tangent == PAIR_ONE:
        radians = QUARTER_PI, -1
    elif tangent[1] < 0 or tangent == PAIR_ZERO:
        radians = _arctangent(tangent)
    else:
        radians, from_upright = _arctangent(quotient(PAIR_ONE, tangent)), not from_upright
    if from_upright:
        radians = normal(HALF_PI - fixed(*radians), 0)
    if past_upright:
        radians = HALF_PI + fixed(*radians), 0
    return in_mode(radians, mode)


def _tangent_of_sine(sine: Decimal) -> Pair | None:
    """This is x / √((1 + x)(1 - x)), which is infinite at 1."""
    x = pair_of(sine)
    if x == PAIR_ZERO:
        return x
    if x == PAIR_ONE:
        return None
    tenths = fixed(x[0], x[1] + 1)
    one_plus, one_minus = (UNIT + tenths // 10, 0), normal(TEN_UNITS - tenths, -1)
    return quotient(x, square_root(product(one_plus, one_minus)))


def atan(x: Decimal, mode: str) -> Decimal:
    angle = _angle(pair_of(x), mode, from_upright=False, past_upright=False)
    return rounded(angle, negative=x < 0)


def asin(x: Decimal, mode: str) -> Decimal:
    """x must be from -1 to 1."""
    angle = _angle(_tangent_of_sine(x), mode, from_upright=False, past_upright=False)
    return rounded(angle, negative=x < 0)


def acos(x: Decimal, mode: str) -> Decimal:
    """x must be from -1 to 1."""
    return rounded(_angle(_tangent_of_sine(x), mode, from_upright=x >= 0, past_upright=x < 0))


def to_polar(y: Decimal, x: Decimal, mode: str) -> tuple[Decimal, Decimal]:
    """The radius comes first, and then the angle."""
    if not x and not y:
        return ZERO, ZERO
    tangent = quotient(pair_of(y), pair_of(x)) if x else None
    below = y < 0
    if tangent is None or tangent[1] > MAX_EXPONENT:
        tangent, radius = pair_of(LARGEST), abs(y)
    elif tangent[1] < -MAX_EXPONENT:
        tangent, radius, below = PAIR_ZERO, abs(x), False
    else:
        radius = rounded(product(hypotenuse(tangent), pair_of(x)))
    return radius, rounded(_angle(tangent, mode, from_upright=x < 0, past_upright=x < 0), below)
