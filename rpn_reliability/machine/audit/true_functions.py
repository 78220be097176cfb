"""Functions to 40 digits, as mathematics defines them.

They work in `TRUE`, which has five guard digits and raises nothing: what has no value is NaN.
"""

import math
from collections.abc import Callable, Sequence
from decimal import ROUND_HALF_EVEN, Context, Decimal
from functools import lru_cache, wraps
from typing import ParamSpec

from rpn_reliability.machine import display
from rpn_reliability.machine.numeric.arithmetic import ONE, WIDE, ZERO, overflows
from rpn_reliability.machine.numeric.functions import integer_part

DIGITS = 40
TRUE = Context(DIGITS + 5, ROUND_HALF_EVEN, WIDE.Emin, WIDE.Emax, traps=[])
NO_VALUE = Decimal("NaN")
WITHOUT_GUARD = Context(DIGITS, ROUND_HALF_EVEN, WIDE.Emin, WIDE.Emax, traps=[])
_LN_10 = TRUE.ln(10)
_LARGEST_FACTORIAL = 1000
_LARGEST_SPLIT_EXPONENT = 1000
_NO_TIME = Decimal("1e-25")
# Taylor's series of e^x, from its last term: enough for x up to 0.005.
_EXP_TERMS = [TRUE.divide(1, math.factorial(n)) for n in reversed(range(15))]

_Arguments = ParamSpec("_Arguments")


def or_no_value(function: Callable[_Arguments, Decimal]) -> Callable[_Arguments, Decimal]:
    """The function then gives NaN where it would raise, as when it is given NaN."""

    @wraps(function)
    def guarded(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> Decimal:
        try:
            return function(*args, **kwargs)
        except (ArithmeticError, ValueError):
            return NO_VALUE

    return guarded


def settled(x: Decimal) -> Decimal:
    """Drop the guard digits, so that 3 × (1/3) is whole where that matters."""
    return WITHOUT_GUARD.plus(x)


def add(a: Decimal, b: Decimal) -> Decimal:
    """The sum is zero if the terms cancel but for their guard digits."""
    total = a + b
    if a and total.is_finite() and total.adjusted() < a.adjusted() - DIGITS:
        return ZERO
    return total


@or_no_value
def ln(x: Decimal) -> Decimal:
    # Decimal's own ln is several times slower than correcting a float with one exponential.
    estimate = math.log(x) if abs(x.adjusted()) < 300 else 0.0
    if abs(estimate) < 1e-3:
        return settled(x).ln() if abs(x - ONE) < Decimal("1e-39") else x.ln()
    guess = +Decimal(estimate)
    power_of_guess = exp(guess)
    return guess + 2 * (x - power_of_guess) / (x + power_of_guess)


def log(x: Decimal) -> Decimal:
    return ln(x) / _LN_10


def polynomial(terms: Sequence[Decimal], x: Decimal) -> Decimal:
    """The terms go from the highest power down."""
    total = ZERO
    for term in terms:
        total = total * x + term
    return total


_remembered_exp = lru_cache(maxsize=4096)(TRUE.exp)


def exp(x: Decimal) -> Decimal:
    if not abs(x) < _LARGEST_SPLIT_EXPONENT:
        return x.exp()
    # The few leading digits recur, and what is left of x needs only a short series.
    leading = round(x, 2)
    return _remembered_exp(leading) * polynomial(_EXP_TERMS, x - leading)


def ten_to(x: Decimal) -> Decimal:
    return exp(x * _LN_10)


def power(y: Decimal, x: Decimal) -> Decimal:
    if not y:
        return ZERO if x > 0 else NO_VALUE
    whole = x.to_integral_value()
    if settled(x) == whole:
        return y**whole
    return exp(x * ln(y))


@or_no_value
def factorial(x: Decimal) -> Decimal:
    """Where x is whole only on the calculator, this is Γ(x + 1), to about 13 digits."""
    if settled(x) == int(settled(x)) and x <= _LARGEST_FACTORIAL:
        return +Decimal(math.factorial(int(settled(x))))
    return exp(Decimal(math.lgamma(x + 1)))


def fraction(x: Decimal) -> Decimal:
    return x - integer_part(x)


@or_no_value
def round_as_shown(x: Decimal, notation: str, digits: int) -> Decimal:
    return x if overflows(x) else display.round_as_shown(x, notation, digits)


def _minutes_and_seconds(seconds: Decimal, per_minute: int) -> tuple[Decimal, Decimal]:
    """A whole minute stays whole, though a division has left its last digits a little short."""
    minutes = (seconds + _NO_TIME.copy_sign(seconds)) // per_minute
    return minutes, seconds - minutes * per_minute


def _seconds(hms: Decimal) -> Decimal:
    hours_and_minutes, seconds = _minutes_and_seconds(hms * 10_000, 100)
    hours, minutes = divmod(hours_and_minutes, 100)
    return hours * 3600 + minutes * 60 + seconds


def _written(seconds: Decimal) -> Decimal:
    all_minutes, rest = _minutes_and_seconds(seconds, 60)
    hours, minutes = divmod(all_minutes, 60)
    return hours + minutes / 100 + rest / 10_000


def _is_whole_hours(x: Decimal) -> bool:
    return x.adjusted() >= DIGITS


def to_hms(hours: Decimal) -> Decimal:
    return hours if _is_whole_hours(hours) else _written(hours * 3600)


def from_hms(hms: Decimal) -> Decimal:
    return hms if _is_whole_hours(hms) else _seconds(hms) / 3600


def add_hms(y: Decimal, x: Decimal) -> Decimal:
    return to_hms(add(from_hms(y), from_hms(x)))
