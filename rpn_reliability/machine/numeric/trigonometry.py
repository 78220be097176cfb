"""Angles: the circular functions, their inverses and polar coordinates.

An angle is first reduced, exactly, to within an eighth of a turn of a right angle. So right
angles in DEG and GRD are exact, and floating point settles nearly every tenth digit.
"""

import math
from collections.abc import Callable
from decimal import Decimal, localcontext

from rpn_reliability.machine.numeric.arithmetic import (
    EXACT,
    ONE,
    PRECISE,
    TOO_LARGE,
    WIDE,
    ZERO,
    OperationError,
    certified,
)
from rpn_reliability.machine.numeric.functions import FLOAT_ERROR

_PI = Decimal("3.141592653589793238462643383279502884197")
PI = WIDE.plus(_PI)
_RIGHT_ANGLE = {"DEG": Decimal(90), "RAD": PRECISE.divide(_PI, 2), "GRD": Decimal(100)}
_RADIANS_PER_UNIT = {
    mode: PRECISE.divide(_RIGHT_ANGLE["RAD"], right) for mode, right in _RIGHT_ANGLE.items()
}


def _rounded(estimate: float, precise: Callable[[], Decimal]) -> Decimal:
    quick = certified(estimate, 4 * abs(estimate) * FLOAT_ERROR)
    if quick is not None:
        return quick
    with localcontext(PRECISE):
        value = precise()
    return +value


def _series(term: Decimal, order: int, radians: Decimal) -> Decimal:
    """The Taylor series of the cosine (from 1, order 0) or sine (from x, order 1)."""
    total = term
    for n in range(order + 2, 40, 2):
        term *= -radians * radians / (n * (n - 1))
        total += term
    return total


def _precise_sine_cosine(radians: Decimal) -> tuple[Decimal, Decimal]:
    return _series(radians, 1, radians), _series(ONE, 0, radians)


def _circular(angle: Decimal, mode: str, combine: Callable[[Decimal, Decimal], Decimal]) -> Decimal:
    """Round `combine(sine, cosine)`, which must be a product or a quotient."""
    rest = EXACT.remainder_near(angle, _RIGHT_ANGLE[mode])
    quadrant = int(EXACT.divide(EXACT.subtract(angle, rest), _RIGHT_ANGLE[mode])) % 4
    radians = PRECISE.multiply(rest, _RADIANS_PER_UNIT[mode])

    def turned(sine: Decimal, cosine: Decimal) -> Decimal:
        for _ in range(quadrant):
            sine, cosine = cosine, -sine
        return combine(sine, cosine)

    with localcontext(PRECISE):
        estimate = turned(Decimal(math.sin(radians)), Decimal(math.cos(radians)))
    return _rounded(float(estimate), lambda: turned(*_precise_sine_cosine(radians)))


def sin(angle: Decimal, mode: str, radius: Decimal = ONE) -> Decimal:
    return _circular(angle, mode, lambda sine, _: radius * sine)


def cos(angle: Decimal, mode: str, radius: Decimal = ONE) -> Decimal:
    return _circular(angle, mode, lambda _, cosine: radius * cosine)


def tan(angle: Decimal, mode: str) -> Decimal:
    return _circular(angle, mode, lambda sine, cosine: sine / cosine if cosine else TOO_LARGE)


def bearing(y: Decimal, x: Decimal, mode: str) -> Decimal:
    """The angle of the point (x, y)."""
    estimate = math.atan2(y or ZERO, x or ZERO)

    def precise() -> Decimal:
        # Turn the point back by the estimate; the angle that is left equals its own tangent.
        radians = Decimal(estimate)
        sine, cosine = _precise_sine_cosine(radians)
        return (radians + (y * cosine - x * sine) / (x * cosine + y * sine)) / per_unit

    per_unit = _RADIANS_PER_UNIT[mode]
    return _rounded(estimate / float(per_unit), precise) if estimate else ZERO


def _other_side(x: Decimal) -> Decimal:
    if abs(x) > 1:
        raise OperationError("inverse sine or cosine of a number beyond ±1")
    return PRECISE.sqrt(EXACT.subtract(ONE, EXACT.multiply(x, x)))


def asin(x: Decimal, mode: str) -> Decimal:
    return bearing(x, _other_side(x), mode)


def acos(x: Decimal, mode: str) -> Decimal:
    return bearing(_other_side(x), x, mode)


def distance(y: Decimal, x: Decimal) -> Decimal:
    return +PRECISE.sqrt(PRECISE.fma(y, y, PRECISE.multiply(x, x)))


def to_radians(x: Decimal) -> Decimal:
    return +PRECISE.multiply(x, _RADIANS_PER_UNIT["DEG"])


def to_degrees(x: Decimal) -> Decimal:
    return +PRECISE.divide(x, _RADIANS_PER_UNIT["DEG"])
