"""What a single cell can be: a value, a unit, a mark for a missing value, or a name."""

import re
from typing import NamedTuple

from rpn_reliability.modelfiles.tables.dates import is_date
from rpn_reliability.modelfiles.tables.numerals import is_number


def vocabulary(text: str) -> frozenset[str]:
    """Give the words of some text as a set."""
    return frozenset(text.split())


MISSING = vocabulary("na n/a n.a. #n/a nan null none missing nd n.d. - – — -- --- . * ?")
_SPELLINGS = {
    "hours": "h hr hrs hour hours std stunden heures horas",
    "days": "d day days tage jours",
    "minutes": "min mins minute minutes",
    "seconds": "s sec secs second seconds",
    "weeks": "wk wks week weeks",
    "months": "mo month months",
    "years": "yr yrs year years",
    "cycles": "cyc cycle cycles zyklen",
    "kilocycles": "kcycles kilocycles",
    "miles": "mi mile miles",
    "km": "km kms kilometres kilometers",
}
TIME_UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}
_MEASURES = vocabulary(
    "mm cm m um µm μm nm in inch mil g kg mg lb n kn v mv a ma ohm °c °f c k % pa kpa mpa psi "
    "bar hz rpm ft oz lbf ms kv kohm khz ml"
)
_SAME_UNITS = {"inch": "in", "inches": "in", "um": "μm", "lbs": "lb", "c": "°c"}
_OTHER_UNITS = _MEASURES | vocabulary("pcs usd eur $ € points unit units text date f/s s/f y/n")
_MARKED_NUMBER = re.compile(
    r"(?P<above>[>≥]=?)? ?(?P<number>[-+−]?[0-9.][0-9.,'’eE\u00a0\u202f +-]*?)"
    r" ?(?P<unit>[^\W\d_]+)?\.? ?(?P<plus>\+)?"
)
_DURATION = re.compile(r"([0-9]{1,9}):([0-5][0-9])(?::([0-5][0-9]))?")
_LONGEST_VALUE = 60


class Marked(NamedTuple):
    """A number, perhaps with a unit, and perhaps marked as exceeded: `500+`, `>500`, `215 h`."""

    number: str
    unit: str = ""
    exceeded: bool = False


def marked_number(cell: str) -> Marked | None:
    """Give the parts of a cell that is a number with marks, or None for any other cell."""
    match = _MARKED_NUMBER.fullmatch(cell) if len(cell) <= _LONGEST_VALUE else None
    if match is None or not is_number(match["number"].strip()):
        return None
    unit = (match["unit"] or "").casefold()
    if unit and unit not in TIME_UNITS:
        return None
    return Marked(
        match["number"].strip(), TIME_UNITS.get(unit, ""), bool(match["above"] or match["plus"])
    )


def clock_hours(cell: str) -> float | None:
    """Give the hours in a cell such as `215:30` or `215:30:15`, or None for any other cell."""
    match = _DURATION.fullmatch(cell)
    return match and int(match[1]) + int(match[2]) / 60 + int(match[3] or 0) / 3600


def is_amount(cell: str) -> bool:
    """Tell whether the cell is a number, with or without marks, or hours and minutes."""
    return is_number(cell) or marked_number(cell) is not None or clock_hours(cell) is not None


def is_value(cell: str) -> bool:
    """Tell whether the cell is an amount or a date, and so belongs to a row of data."""
    return is_amount(cell) or is_date(cell)


def is_mistyped_number(cell: str) -> bool:
    """Tell whether a cell such as 1O0 or 2e-5x would be a number, but for one character."""
    if not cell[:1].isdigit() and cell[:1] not in tuple("Ol.-'"):
        return False
    shortened = (cell[:n] + cell[n + 1 :] for n in range(min(len(cell), _LONGEST_VALUE)))
    return any(map(is_number, shortened))


def is_missing(cell: str) -> bool:
    """Tell whether the cell is blank, or a usual mark for a missing value."""
    return not cell or cell.casefold() in MISSING


def is_unit(cell: str) -> bool:
    """Tell whether the cell could stand in a row of units below a header."""
    text = cell.casefold()
    is_aside = text[:1] + text[-1:] in ("()", "[]")
    return is_aside or "=" in text or text in TIME_UNITS or text in _OTHER_UNITS


def unit_named(text: str) -> str:
    """Give the unit of measure that some text is, in one spelling, or "" if it is none."""
    word = text.strip("()[] ").casefold()
    word = _SAME_UNITS.get(word, word)
    return TIME_UNITS.get(word) or (word if word in _MEASURES else "")


def shape(label: str) -> str:
    """Give what the labels of a series share: P1 and P12 have one shape, and so have A and B."""
    return "letter" if len(label) == 1 and not label.isdigit() else re.sub(r"[0-9]+", "0", label)


def words_of(name: str) -> list[str]:
    """Give a name's words in small letters, parted at signs, digits and inner capitals."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:200]).replace("#", " no ")
    return re.findall(r"[^\W\d_]+|[0-9]+", parted.casefold())


def without_asides(name: str) -> str:
    """Give a name without what stands in brackets."""
    return re.sub(r"[(\[][^()\[\]]*[)\]]", " ", name[:200])
