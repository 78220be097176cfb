"""Numbers as reports give them."""

import math

_DIGITS = 6


def figure(value: float | None) -> str:
    """Give a number to six digits."""
    if value is None:
        return "none"
    return f"{value:.0f}" if 10**_DIGITS <= abs(value) < 1e10 else f"{value:.{_DIGITS}g}"


def chance(value: float | None) -> str:
    """A probability, with enough digits to tell it from 1."""
    if value is None or not 0.999 < value < 1:
        return figure(value)
    nines = -math.floor(math.log10(1 - value)) - 1
    return f"{value:.{min(nines + 4, 16)}g}"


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
