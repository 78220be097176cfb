"""Figures, counts and lists as people read and write them. Every layer takes them from here."""

import math
from collections.abc import Callable, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from typing import Self

MANTISSA = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)"
UNSIGNED_NUMBER = rf"{MANTISSA}(?:[eE][-+]?[0-9]+)?"
NUMBER = rf"[-+]?{UNSIGNED_NUMBER}"
"""The pattern of a number as it is typed or stands in a file, such as `-2.5e-6`."""

_RELIABLE_DECIMALS = 14
"""Next to 1, the decimals of a float that rounding errors leave untouched."""
TOO_NEAR_1 = 1e-12
"""A chance with a smaller complement is written as 1 less that complement."""
LEAST_CHANCE = 1e-300
_LEAST_P = 1e-12
DOWN, UP = -1, 1


class Probability(float):
    """A result that keeps the complement which a float loses next to 1. JSON has the float alone.

    Unless it `is_certain`, a 0 on either side stands for a chance too small for a float.
    """

    complement: float
    is_certain: bool

    # The defaults are for copy and pickle, which fill in the fields afterwards.
    def __new__(cls, value: float, complement: float = 0, is_certain: bool = False) -> Self:
        self = super().__new__(cls, value)
        self.complement, self.is_certain = complement, is_certain
        return self


def figure(value: float | None, digits: int = 6) -> str:
    """A result, to so many significant digits.

    From a million up to 1e9 it is written whole, since every method here gives nine digits.
    """
    if value is None:
        return "none"
    if max(10**digits, 1e6) <= abs(value) < 1e9:
        return f"{value:.0f}"
    return f"{value:.{digits}g}"


def rough(value: float | None) -> str:
    """An estimate for a sentence: three digits, or the whole number."""
    if value is not None and 100 <= value < 1e9:
        return f"{value:.0f}"
    return figure(value, 3)


def number(value: float, digits: int = 10) -> str:
    """A figure as it could be typed at the calculator: `1200`, `0.95`, `2e-6`."""
    mantissa, _, exponent = f"{rounded(value, digits):.10g}".partition("e")
    return f"{mantissa}e{int(exponent)}" if exponent else mantissa


def given(value: float | str | None) -> str:
    """An input with all its digits, or nothing if it was not given."""
    if value is None:
        return ""
    if isinstance(value, str):
        return value
    could_round_to_1 = 1 - 1e-15 < value < 1
    return str(value) if could_round_to_1 else figure(value, 15)


def in_full(value: float) -> str:
    """A number with as many digits as it takes to tell it from every other."""
    text = figure(value, 15)
    return text if float(text) == value else str(value).removesuffix(".0")


def refused(value: float, is_allowed: Callable[[float], bool], digits: int = 12) -> str:
    """A number that breaks a rule. It is written in full if rounding would hide that it does."""
    text = figure(value, digits)
    return in_full(value) if is_allowed(float(text)) else text


def rounded(value: float, digits: int = 10) -> float:
    """Round to significant digits. At ten, values that differ only by rounding error are equal."""
    return float(f"{value:.{digits}g}")


def safely(side: int, value: float, digits: int = 6) -> float:
    """A limit rounded DOWN or UP, so that as `figure` or `rough` writes it, it still holds.

    A side of 0 leaves the value as it is.
    """
    if not side:
        return value
    without_noise = Decimal(f"{value:.12g}")
    if abs(value) < 1e9:
        # Every digit before the point is written, so none of them is rounded away.
        digits = max(digits, without_noise.adjusted() + 1)
    rounding = ROUND_CEILING if side == UP else ROUND_FLOOR
    return float(Context(digits, rounding).plus(without_noise))


def chance(value: float | None, complement: float | None = None, side: int = 0) -> str:
    """A probability, with enough digits to tell it from 1.

    Near 1 it shows four digits of the `complement`, 1 - value, which must have been computed
    separately. A `Probability` brings its own complement. With none, the digits end before the
    float's rounding error. For a limit, `side` says whether it is rounded DOWN or UP.
    """
    if isinstance(value, Probability):
        complement = value.complement
        if min(value, complement) < LEAST_CHANCE and not value.is_certain:
            return f"below {LEAST_CHANCE}" if value < 0.5 else f"within {LEAST_CHANCE} of 1"
    if not value:
        return figure(value)
    if value <= 0.999:
        return figure(safely(side, value))
    if complement is None:
        least = 10**-_RELIABLE_DECIMALS if value < 1 else 0
        complement = max(round(1 - value, _RELIABLE_DECIMALS), least)
    elif 0 < complement < TOO_NEAR_1:
        return f"1 - {figure(safely(-side, complement))}"
    four_digits = Decimal(f"{safely(-side, complement, 4):.4g}")
    return str(Context(prec=20).subtract(1, four_digits))


def p_value(p: float) -> str:
    return f"p < {_LEAST_P}" if p < _LEAST_P else f"p = {figure(p, 2)}"


def percent(share: float, digits: int = 15) -> str:
    return f"{figure(100 * share, digits)}%"


def one_sided(confidence: float) -> str:
    """The words that follow every limit that stands alone."""
    return f"with {percent(confidence)} confidence, one-sided"


def span(interval: tuple[float | None, float | None]) -> str:
    """The limits are rounded outwards."""
    low, high = interval
    if low:
        low = safely(DOWN, low)
    if high:
        high = safely(UP, high)
    if high is None or math.isinf(high):
        return "none" if low is None else f"{figure(low)} or more"
    return f"up to {figure(high)}" if low is None else f"{figure(low)} to {figure(high)}"


def thousands(count: float) -> str:
    return f"{count:,}"


def counted(count: float, noun: str, write: Callable[[float], str] = thousands) -> str:
    """`1 failure`, `1,200 failures`. A verdict passes `number`, to echo a count as it was typed."""
    return f"{write(count)} {noun}{'' if count == 1 else 's'}"


def joined(words: Sequence[str], last: str = "and", most: int | None = None) -> str:
    """`a, b and c`, or past `most` words `a, b and 7 more`."""
    if most is not None and len(words) > most:
        words = [*words[:most], f"{thousands(len(words) - most)} more"]
    if len(words) < 2:
        return "".join(words)
    return f"{', '.join(words[:-1])} {last} {words[-1]}"


def sentence(clause: str) -> str:
    return f"{clause[0].upper()}{clause[1:]}."


def some_of(words: Sequence[str], most: int = 8) -> str:
    """`a, b, c`, or past `most` words `a, b and 7 more`."""
    return joined(words, most=most) if len(words) > most else ", ".join(words)
