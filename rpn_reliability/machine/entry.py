"""A number while it is being keyed in."""

from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from rpn_reliability.machine.display import cells
from rpn_reliability.machine.numeric.arithmetic import DIGITS, clamp


def _sign(is_negative: bool) -> str:
    return "-" if is_negative else ""


class Entry(NamedTuple):
    whole: str = ""
    fraction: str | None = None
    negative: bool = False
    exponent: str | None = None
    negative_exponent: bool = False
    exponent_is_whole: bool = False
    """Whether a typed line has given all the digits that follow the EEX key. The machine takes no
    notice: it tells the next line that only CHS may still belong to this number."""

    @property
    def awaits_exponent(self) -> bool:
        return self.exponent == "00" and not self.exponent_is_whole

    @property
    def is_zero(self) -> bool:
        """Whether the mantissa has had no digit keyed but zeros."""
        return not (self.whole + (self.fraction or "")).strip("0")

    @property
    def mantissa(self) -> str:
        if self.is_zero and self.exponent is not None:
            return "1."
        return f"{self.whole}.{self.fraction or ''}"

    @property
    def value(self) -> Decimal:
        """The number as keyed, which may be out of the calculator's range."""
        if self.exponent is None:
            return Decimal(f"{_sign(self.negative)}0{self.whole}.{self.fraction or ''}")
        sign, exponent_sign = _sign(self.negative), _sign(self.negative_exponent)
        return Decimal(f"{sign}0{self.mantissa}e{exponent_sign}{self.exponent or 0}")

    @property
    def in_range(self) -> bool:
        return self.exponent is None or clamp(self.value) == self.value

    def keyed(self, key: str) -> "Entry":
        """The entry after a digit, the point, EEX or CHS."""
        if key == "EEX":
            return self._replace(exponent=self.exponent or "00")
        if key == "CHS":
            if self.exponent is not None:
                return self._replace(negative_exponent=not self.negative_exponent)
            return self if self.is_zero else self._replace(negative=not self.negative)
        if self.exponent is not None:
            return self if key == "." else self._replace(exponent=self.exponent[1] + key)
        if key == ".":
            return self._replace(fraction=self.fraction or "")
        if len(self.whole) + len(self.fraction or "") >= DIGITS:
            return self
        if self.fraction is None:
            return Entry(self.whole + key, None, self.negative)
        return Entry(self.whole, self.fraction + key, self.negative)

    def show(self) -> str:
        exponent = _sign(self.negative_exponent) + (self.exponent or "")
        return cells(self.negative, self.mantissa, exponent)


# The cross-check presses each key a second time, just after the calculator.
@lru_cache(maxsize=16)
def key_in(entry: Entry | None, key: str) -> tuple[Entry, bool]:
    """The entry after a key, and whether that key began a new number."""
    if key == "EEX" and (entry is None or entry.is_zero):
        return Entry().keyed(key), True
    return (entry or Entry()).keyed(key), entry is None
