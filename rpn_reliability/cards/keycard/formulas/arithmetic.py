"""A formula's arithmetic.

It is decimal, with enough digits to add the calculator's smallest number to 1. In binary floating
point, `1 - exp(-1e-20)` would be 0 just as it is on the calculator, and so confirm a wrong answer.
"""

import operator
from collections.abc import Callable
from decimal import Context, Decimal

from rpn_reliability.wording import figure

LONG = Context(prec=130, Emax=99_999, Emin=-99_999)
_RELIABLE_DIGITS = Context(prec=120)
_NOISE = Decimal("1e-120")


class NoValueError(ArithmeticError):
    """The formula has no value for these figures, so the calculator should show Error."""


class SenselessError(NoValueError):
    """A figure makes no sense, such as a probability of 2."""


class OutOfReachError(ArithmeticError):
    """The formula may have a value, but it is past a limit of what is worked out here."""


def shown(value: Decimal) -> str:
    return figure(float(value), 10)


def settled(value: Decimal) -> Decimal:
    """Drop the last ten digits, which hold rounding errors, so that `1 / 3 * 3` is whole again."""
    return _RELIABLE_DIGITS.plus(value)


def whole(what: str, value: Decimal, error: type[NoValueError] = NoValueError) -> Decimal:
    """The value as a whole number from 0 up. Any other value raises `error`."""
    value = settled(value)
    if value < 0 or value != value.to_integral_value():
        raise error(f"{what} must be a whole number from 0 up, not {shown(value)}")
    return value


def add(a: Decimal, b: Decimal) -> Decimal:
    """The sum is 0 if the terms cancel but for rounding."""
    total = a + b
    return total if abs(total) > _NOISE * abs(a) else Decimal(0)


def divide(a: Decimal, b: Decimal) -> Decimal:
    if not b:
        raise NoValueError("these figures lead to a division by zero")
    return a / b


def power(base: Decimal, exponent: Decimal) -> Decimal:
    """As on the calculator, 0^0 has no value."""
    exponent = settled(exponent)
    if not base and exponent <= 0:
        raise NoValueError(f"these figures lead to 0 to the power {shown(exponent)}")
    if base < 0 and exponent != exponent.to_integral_value():
        raise NoValueError("these figures lead to a fractional power of a negative number")
    return base**exponent


OPERATORS: dict[str, Callable[[Decimal, Decimal], Decimal]] = {
    "+": add,
    "-": lambda a, b: add(a, -b),
    "*": operator.mul,
    "/": divide,
}
COMPARISONS: dict[str, Callable[[Decimal, Decimal], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "==": operator.eq,
    "!=": operator.ne,
}
