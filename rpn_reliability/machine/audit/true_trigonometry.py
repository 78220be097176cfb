"""The circular functions and their inverses to 40 digits, with the true π.

An angle is first reduced to within an eighth of a turn of a right angle, so that right angles
are exact in every mode.
"""

import math
from decimal import Decimal

from rpn_reliability.machine.audit.true_functions import DIGITS, TRUE, add, or_no_value, polynomial
from rpn_reliability.machine.numeric.arithmetic import EXACT, ONE, ZERO

# Long enough to reduce the calculator's largest angle and keep 40 digits.
_PI = Decimal(
    "3.141592653589793238462643383279502884197169399375105820974944592307816406286"
    "208998628034825342117067982148086513282306647093844609550582231725359408128"
)
PI = TRUE.plus(_PI)
_RIGHT_ANGLE = {"DEG": Decimal(90), "RAD": EXACT.divide(_PI, 2), "GRD": Decimal(100)}
_RADIANS_PER_UNIT = {
    mode: TRUE.divide(_RIGHT_ANGLE["RAD"], right) for mode, right in _RIGHT_ANGLE.items()
}
# Taylor's series of sin x / x in x², from its last term: enough for x up to π/4.
_SINE_TERMS = [TRUE.divide((-1) ** n, math.factorial(2 * n + 1)) for n in reversed(range(19))]


def _sine_and_cosine(angle: Decimal, mode: str) -> tuple[Decimal, Decimal]:
    right_angle = _RIGHT_ANGLE[mode]
    rest = EXACT.remainder_near(angle, right_angle)
    quadrants = int(EXACT.divide_int(EXACT.subtract(angle, rest), right_angle))
    if quadrants and rest.adjusted() < min(angle.adjusted(), 6) - DIGITS:
        # Only the guard digits keep this from being a multiple of the right angle.
        rest = ZERO
    radians = rest * _RADIANS_PER_UNIT[mode]
    sine = radians * polynomial(_SINE_TERMS, radians * radians)
    cosine = (ONE - sine * sine).sqrt()
    for _ in range(quadrants % 4):
        sine, cosine = cosine, -sine
    return sine, cosine


@or_no_value
def sin(angle: Decimal, mode: str) -> Decimal:
    return _sine_and_cosine(angle, mode)[0]


@or_no_value
def cos(angle: Decimal, mode: str) -> Decimal:
    return _sine_and_cosine(angle, mode)[1]


@or_no_value
def tan(angle: Decimal, mode: str) -> Decimal:
    sine, cosine = _sine_and_cosine(angle, mode)
    return sine / cosine


@or_no_value
def _bearing(y: Decimal, x: Decimal, mode: str) -> Decimal:
    if not y and x >= 0:
        return ZERO
    estimate = +Decimal(math.atan2(y or ZERO, x or ZERO))
    # Turn the point back by the estimate. The angle that is left equals its own tangent.
    sine, cosine = _sine_and_cosine(estimate, "RAD")
    return (estimate + (y * cosine - x * sine) / (x * cosine + y * sine)) / _RADIANS_PER_UNIT[mode]


def _other_side(x: Decimal) -> Decimal:
    return (add(ONE, -x) * add(ONE, x)).sqrt()


def asin(x: Decimal, mode: str) -> Decimal:
    return _bearing(x, _other_side(x), mode)


def acos(x: Decimal, mode: str) -> Decimal:
    return _bearing(_other_side(x), x, mode)


def atan(x: Decimal, mode: str) -> Decimal:
    return _bearing(x, ONE, mode)


def to_polar(y: Decimal, x: Decimal, mode: str) -> tuple[Decimal, Decimal]:
    """The radius comes first, and then the angle."""
    return (x * x + y * y).sqrt(), _bearing(y, x, mode)


def to_rectangular(angle: Decimal, radius: Decimal, mode: str) -> tuple[Decimal, Decimal]:
    return radius * cos(angle, mode), radius * sin(angle, mode)


def to_radians(degrees: Decimal) -> Decimal:
    return degrees * _RADIANS_PER_UNIT["DEG"]


def to_degrees(radians: Decimal) -> Decimal:
    return radians / _RADIANS_PER_UNIT["DEG"]
