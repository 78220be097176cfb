"""Hours, minutes and seconds, written H.MMSS. The digits after the hours are scaled by 60/100,
and then those after the minutes; or the other way round.
"""

from decimal import Decimal

from rpn_reliability.machine.numeric.arithmetic import add, clamp, overflows
from rpn_reliability.machine.numeric.firmware.pairs import pair_of, rounded

# A number with this exponent or more has no digit after the point.
_WHOLE = 9


def to_hms(hours: Decimal) -> Decimal:
    """The result has no more decimal places than the hours had."""
    digits, exponent = pair_of(hours)
    if exponent >= _WHOLE:
        return hours
    hour = 10 ** (12 - exponent)
    for whole in (hour, hour // 100):
        digits -= 4 * (digits % whole // 10)
        digits = (digits + 500) // 1000 * 1000
    return rounded((digits, exponent), hours < 0)


def _five_thirds(value: int) -> int:
    """The firmware takes 5/3 as 1 + 0.6 + 0.06 + 0.006 + …"""
    term = value - 4 * (value // 10)
    while term:
        value += term
        term //= 10
    return value


def from_hms(hms: Decimal) -> Decimal:
    """Minutes and seconds may pass 59."""
    digits, exponent = pair_of(hms)
    if exponent >= _WHOLE:
        return hms
    hour = 10 ** (12 - exponent)
    after_hours, seconds = digits % hour, digits % (hour // 100)
    minutes = (after_hours - seconds) // 10 + _five_thirds(seconds // 10)
    return rounded((digits - after_hours + 10 * _five_thirds(minutes), exponent), hms < 0)


def add_hms(y: Decimal, x: Decimal) -> Decimal:
    """Add two times in H.MMSS, by way of decimal hours."""
    hours = add(from_hms(y), from_hms(x))
    return hours if overflows(hours) else to_hms(clamp(hours))
