"""Numbers as reports give them."""

import math
from decimal import Context, Decimal

_DIGITS = 6
_SOUND_DECIMALS = 14
TOO_NEAR_1 = 1e-12
"""A chance with a smaller complement is written as 1 less that complement."""


def figure(value: float | None) -> str:
    """Six digits, or a whole number of up to nine, which every method here earns."""
    if value is None:
        return "none"
    return f"{value:.0f}" if 10**_DIGITS <= abs(value) < 1e9 else f"{value:.{_DIGITS}g}"


def chance(value: float | None, complement: float | None = None) -> str:
    """A probability, with enough digits to tell it from 1.

    Near 1 they are four digits of `complement`, which must have been computed for itself. Without
    one they stop short of the float's rounding error.
    """
    if value is None or value <= 0.999:
        return figure(value)
    if complement is None:
        least = 10**-_SOUND_DECIMALS if value < 1 else 0
        complement = max(round(1 - value, _SOUND_DECIMALS), least)
    elif 0 < complement < TOO_NEAR_1:
        return f"1 - {figure(complement)}"
    return str(Context(prec=20).subtract(1, Decimal(f"{complement:.4g}")))


def for_ranking(value: float) -> float:
    """A value without its rounding error, so that equals keep the order in which they came."""
    return float(f"{value:.10g}")


def percent(share: float) -> str:
    """Give a share as a percentage, such as 95%."""
    return f"{100 * share:.10g}%"


def span(interval: tuple[float | None, float | None]) -> str:
    """Give an interval, either of whose ends may be missing."""
    low, high = interval
    if high is None or math.isinf(high):
        return "none" if low is None else f"{figure(low)} or more"
    return f"up to {figure(high)}" if low is None else f"{figure(low)} to {figure(high)}"


def given(value: float | str | None) -> str:
    """Give an input with all its digits, or nothing if it was not given."""
    if value is None:
        return ""
    return value if isinstance(value, str) else f"{value:.15g}"


def counted(count: int, thing: str) -> str:
    """Give a count with its noun, such as "1 failure" or "3 failures"."""
    return f"1 {thing}" if count == 1 else f"{count:,} {thing}s"
