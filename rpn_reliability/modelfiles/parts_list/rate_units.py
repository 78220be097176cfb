"""The unit of a failure rate or an MTBF, as a header, a cell or --rate-unit writes it."""

import re
from typing import NamedTuple

from rpn_reliability.modelfiles.tables.cells import TIME_UNITS, words_of
from rpn_reliability.modelfiles.tables.column import Column

# How a text says that rates are not per hour, and the power of ten that makes them so.
_SCALES = {
    -9: re.compile(r"\bfits?\b|fpbh|10\^?-?9|1?e[-+]?0?9|10⁻?⁹|billion"),
    -6: re.compile(
        r"fpmh|10\^?-?6|1?e[-+]?0?6|1[, ]?000[, ]?000(?![, ]?0)|10⁻?⁶|million|\bmio\b"
        r"|\bmh(rs?)?\b|ppm"
    ),
    -3: re.compile(r"\b1[, ]?000 ?[a-z]|10\^-?3|1?e[-+]?0?3|10⁻?³|thousand|\bkh"),
}
_MULTIPLE = re.compile(r"(?:[02-9]|[0-9]1|ten|hundred)[ -]?(?:thousand|[mb]illion)")
_PER_CENT = re.compile(r"%|\bper ?cent|\bpct\b")
_SIZES = {-3: "thousand", -6: "million", -9: "billion"}


class RateUnit(NamedTuple):
    power: int = 0
    """The scale as a power of ten: -6 for failures per million hours, and -9 for FIT."""
    is_per_cent: bool = False
    time: str = "hours"

    @property
    def exponent(self) -> int:
        """The power of ten that makes a rate one for a single unit of time."""
        return self.power - 2 if self.is_per_cent else self.power

    @property
    def span(self) -> str:
        """Such as "million hours"."""
        return f"{_SIZES[self.power]} {self.time}" if self.power else self.time

    @property
    def name(self) -> str:
        """The words that follow a rate, such as "per million hours"."""
        if self == NAMED["fit"]:
            return "FIT"
        per = f"per {self.span if self.power else self.time.removesuffix('s')}"
        return f"% {per}" if self.is_per_cent else per


PER_HOUR = RateUnit()
NAMED = {
    "hour": PER_HOUR,
    "thousand": RateUnit(-3),
    "million": RateUnit(-6),
    "fit": RateUnit(-9),
    "percent-thousand": RateUnit(-3, is_per_cent=True),
    "year": RateUnit(time="years"),
}
"""By the values of --rate-unit."""


def _plain(text: str) -> str:
    return re.sub(r"_|(?<=[a-z])(?=FIT)", " ", text).casefold()


def says_per_cent(text: str) -> bool:
    return bool(_PER_CENT.search(_plain(text)))


def power_in(text: str) -> int:
    """The power of ten of a scale that the text names, such as -9 for FIT, or else 0."""
    return next((power for power, sign in _SCALES.items() if sign.search(_plain(text))), 0)


def time_in(text: str) -> str:
    """The unit of time that the text names, or "". Of several, hours are taken last."""
    # In λ d and λ s, the letter is a subscript.
    words = [word for word in words_of(text) if word not in ("d", "s") or f"/{word}" in text]
    words += re.findall(r"\((d|s)\)", text)
    if "afr" in words:
        return "years"
    units = sorted({TIME_UNITS[word] for word in words if word in TIME_UNITS})
    for unit in units:
        if unit != "hours":
            return unit
    return "hours" if units else ""


def names_unit(text: str) -> bool:
    return bool(power_in(text) or time_in(text))


def unit_in(text: str) -> RateUnit | None:
    """Per hour if the text names no unit, and None if it seems to name one that is not known."""
    power = power_in(text)
    plain = _plain(text)
    if says_per_cent(text) and time_in(text) == "years" and not re.search("[0-9]", plain):
        return RateUnit(is_per_cent=True, time="years")
    has_other_scale = not power and re.search(r"%|[0-9]", plain.replace("1/", ""))
    if has_other_scale or _MULTIPLE.search(plain):
        return None
    is_per_cent = power != 0 and says_per_cent(text)
    return RateUnit(power, is_per_cent, time_in(text) or "hours")


def time_warnings(column: Column, time: str) -> list[str]:
    if time in ("", "hours"):
        return []
    return [f"{column.label} is not in hours, so the mission time must be in {time} too"]
