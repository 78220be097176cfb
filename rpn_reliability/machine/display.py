"""The 15 cells: sign, ten digits and a point, exponent sign, two exponent digits."""

import re
from decimal import ROUND_HALF_UP, Decimal

from rpn_reliability.machine.numeric.arithmetic import DIGITS, EXACT, ZERO, clamp, overflows, unit

WIDTH = 15
ERROR = " Error".ljust(WIDTH)
_WITH_EXPONENT = re.compile(r"(-?[0-9]*\.[0-9]*)( ?-| )([0-9]{2})")


def cells(negative: bool, mantissa: str, exponent: str = "") -> str:
    """Lay out a sign, digits and an exponent in the display's cells."""
    return f"{'-' if negative else ' '}{mantissa:<11}{exponent:>3}"


def compact(display: str) -> str:
    """The display without its empty cells: `8.058 -07`."""
    return " ".join(display.split())


def written(display: str) -> str:
    """A display as a sentence has it: `7.3e-8` for `7.300000000-08`. Other text is unchanged."""
    match = _WITH_EXPONENT.fullmatch(compact(display))
    if match is None:
        return compact(display)
    mantissa = match[1].rstrip("0").rstrip(".")
    exponent = int(match[2].strip() + match[3])
    return f"{mantissa}e{exponent}" if exponent else mantissa


def _to_place(value: Decimal, place: int) -> Decimal:
    rounded = value.quantize(unit(place), ROUND_HALF_UP, EXACT)
    if overflows(value):
        return clamp(value)
    # Where rounding would reach 1e100, the firmware takes one more digit.
    return _to_place(value, place - 1) if overflows(rounded) else rounded


def _fixed_place(value: Decimal, digits: int) -> int:
    """The last place that FIX shows: it gives up decimals to stay within ten digits."""
    return max(-digits, value.adjusted() - DIGITS + 1)


def _fits_fix(value: Decimal, digits: int) -> bool:
    return not value or (value.adjusted() < DIGITS and bool(_to_place(value, -digits)))


def last_place(value: Decimal, notation: str, digits: int) -> int:
    """The power of ten of the last digit shown."""
    value = value or ZERO
    if notation != "FIX":
        return value.adjusted() - digits
    if _fits_fix(value, digits):
        return _fixed_place(value, digits)
    return value.adjusted() - DIGITS + 1


def round_as_shown(value: Decimal, notation: str, digits: int) -> Decimal:
    """What RND gives. Unlike the display, FIX lets a small number round to zero."""
    if notation == "FIX":
        return _to_place(value, _fixed_place(value, digits))
    return _to_place(value, last_place(value, notation, digits))


def _with_point(value: Decimal) -> str:
    text = f"{value.copy_abs():f}"
    return text if "." in text else text + "."


def show(value: Decimal, notation: str, digits: int) -> str:
    value = value or ZERO
    # Rounding can carry into a new leading digit, which moves the last place: so round twice.
    for _ in range(2):
        fixed = notation == "FIX" and _fits_fix(value, digits)
        value = _to_place(value or ZERO, last_place(value, notation, digits))
    if fixed:
        return cells(value < 0, _with_point(value))
    exponent = value.adjusted() if value else 0
    if notation == "ENG":
        exponent -= exponent % 3
    sign = "-" if exponent < 0 else " "
    return cells(
        value < 0, _with_point(value.scaleb(-exponent, EXACT)), f"{sign}{abs(exponent):02}"
    )
