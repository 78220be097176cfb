"""What a single cell can be: a value, a unit, a mark for a missing value, or a name."""

import re
import unicodedata
from collections.abc import Sequence
from datetime import datetime
from enum import Enum
from typing import NamedTuple

from rpn_reliability.modelfiles.tables.dates import is_date
from rpn_reliability.modelfiles.tables.numerals import is_number


class Kind(Enum):
    NUMBER = "a number, whose text is as Python writes it"
    DATE = "a date"
    DURATION = "a duration, whose text is its hours"
    ERROR = "an error such as #DIV/0!"
    UNSAVED = "a formula with no saved value, whose text is the formula"


class Typed(str):
    """A workbook's cell that is not text. Every other cell is a plain `str`."""

    kind = Kind.NUMBER
    moment: datetime
    """Only a date has it."""
    exceeded = False
    """Whether its format shows 500 as `500+`."""
    before = False
    """Whether its format shows 100 as `<100`."""
    is_percentage = False
    """Whether its format shows 0.03 as `3%`. Its text is still 0.03."""
    is_formula = False


class Row(NamedTuple):
    line: int
    cells: Sequence[str]


def kind_of(cell: str) -> Kind | None:
    return cell.kind if isinstance(cell, Typed) else None


def vocabulary(text: str) -> frozenset[str]:
    return frozenset(text.split())


MISSING = vocabulary("na n/a n.a. #n/a nan null none missing nd n.d. - – — -- --- . * ?") | {""}
NOT_GIVEN = ("", "-", "–", "—", "none", "n/a", "na")
"""Marks that leave a figure out on purpose."""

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
    "bar hz rpm ft oz lbf ms kv kohm khz ml w kw vdc vac ksi usd eur gbp $ € £ rh db degc"
)
_SAME_UNITS = {"inch": "in", "inches": "in", "um": "μm", "lbs": "lb", "c": "°c"}
_OTHER_UNITS = _MEASURES | vocabulary("pcs points unit units text date f/s s/f y/n")
_RATE_UNIT = re.compile(
    r"fits?|fpmh|(failures? ?|f ?|% ?|[0-9x×^e⁻⁶⁹ -]{1,9})?(per |/).{0,12}(h|hrs?|hours?|yr|year)"
)
_MARKED_NUMBER = re.compile(
    r"(?P<sign>[<≤>≥])?=? ?(?P<number>[-+−]?[0-9.][0-9.,'’eE\u00a0\u202f +-]*?)"
    r" ?(?P<unit>[^\W\d_]+)?\.? ?(?P<plus>\+)?"
)
_DURATION = re.compile(r"([0-9]{1,9}):([0-5][0-9])(?::([0-5][0-9](?:\.[0-9]+)?))?(\+)?")
_WHOLE = re.compile(r"([0-9]{1,15}|[1-9][0-9]{0,2}(?:[, ][0-9]{3}){1,4})(?:[.,]0)?")
_LONGEST_VALUE = 60


class Marked(NamedTuple):
    """A number with its marks, as in `500+`, `>500`, `<100`, `215 h` and `215:30`."""

    number: str
    unit: str = ""
    exceeded: bool = False
    before: bool = False


def marked_number(cell: str) -> Marked | None:
    if isinstance(cell, Typed):
        unit = "hours" if cell.kind is Kind.DURATION else ""
        is_figure = cell.kind in (Kind.NUMBER, Kind.DURATION)
        return Marked(cell, unit, cell.exceeded, cell.before) if is_figure else None
    if clock := _DURATION.fullmatch(cell):
        hours = int(clock[1]) + int(clock[2]) / 60 + float(clock[3] or 0) / 3600
        return Marked(Typed(repr(hours)), "hours", bool(clock[4]))
    match = _MARKED_NUMBER.fullmatch(cell) if len(cell) <= _LONGEST_VALUE else None
    if not match or not is_number(match["number"].strip()):
        return None
    unit = (match["unit"] or "").casefold()
    if unit and unit not in TIME_UNITS:
        return None
    exceeded = match["sign"] in (">", "≥") or bool(match["plus"])
    before = match["sign"] in ("<", "≤")
    return Marked(match["number"].strip(), TIME_UNITS.get(unit, ""), exceeded, before)


def is_percentage(cell: str) -> bool:
    """Whether the cell is shown with a per cent sign. A workbook's number is then the fraction."""
    return cell.is_percentage if isinstance(cell, Typed) else cell.rstrip().endswith("%")


def is_clock(cell: str) -> bool:
    return kind_of(cell) is Kind.DURATION or bool(_DURATION.fullmatch(cell))


def is_time_of_day(cell: str) -> bool:
    marked = marked_number(cell) if is_clock(cell) else None
    return marked is not None and float(marked.number) < 24


def is_amount(cell: str) -> bool:
    """Whether the cell is a number, with or without marks such as those of `500+` and `215 h`."""
    return is_number(cell) or marked_number(cell) is not None


def is_moment(cell: str) -> bool:
    return cell.kind is Kind.DATE if isinstance(cell, Typed) else is_date(cell)


def is_value(cell: str) -> bool:
    """Whether the cell belongs to a row of data, and not to a header."""
    return isinstance(cell, Typed) or is_amount(cell) or is_date(cell)


def is_mistyped_number(cell: str) -> bool:
    """Whether a cell such as 1O0 or 2e-5x would be a number, but for one character."""
    if not cell[:1].isdigit() and cell[:1] not in tuple("Ol.-'"):
        return False
    shortened = (cell[:n] + cell[n + 1 :] for n in range(min(len(cell), _LONGEST_VALUE)))
    return any(map(is_number, shortened))


def whole_number(cell: str) -> int | None:
    """The cell's whole number, which may be written like `12.0` or `1,200`. Otherwise None."""
    match = _WHOLE.fullmatch(cell)
    return int(re.sub(r"\D", "", match[1])) if match else None


def is_missing(cell: str) -> bool:
    return cell.casefold() in MISSING


def is_unit(cell: str) -> bool:
    """Whether the cell could stand in a row of units below a header."""
    text = cell.casefold()
    is_bracketed = text[:1] + text[-1:] in ("()", "[]")
    is_known = text in TIME_UNITS or text in _OTHER_UNITS or bool(_RATE_UNIT.fullmatch(text))
    return is_bracketed or "=" in text or is_known


def unit_named(text: str) -> str:
    """The unit of measure that some text is, in one spelling, or ""."""
    word = text.strip("()[] ").casefold()
    word = _SAME_UNITS.get(word, word)
    return TIME_UNITS.get(word) or (word if word in _MEASURES else "")


def unit_of(name: str, below: str) -> str:
    """The unit of measure in a header's brackets, or in the row of units below it."""
    bracketed = re.findall(r"[(\[]([^()\[\]]*)[)\]]", name[:200])
    return next(filter(None, map(unit_named, [below, *bracketed])), "")


def shape(label: str) -> str:
    """What the labels of a series share: P1 and P12 have one shape, and so have A and B."""
    return "letter" if len(label) == 1 and not label.isdigit() else re.sub(r"[0-9]+", "0", label)


def words_of(name: str) -> list[str]:
    """A name's words in lower case. It is split at punctuation, digits and inner capitals."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:200]).replace("#", " no ")
    return re.findall(r"[^\W\d_]+|[0-9]+", parted.casefold())


def folded(name: str) -> str:
    """One spelling for names that read alike, such as `Pump A` and `PUMP  A.`."""
    plain = " ".join(unicodedata.normalize("NFKC", name).casefold().split())
    return plain.rstrip(".,;:") or plain


def without_brackets(name: str) -> str:
    return re.sub(r"[(\[][^()\[\]]*[)\]]", " ", name[:200])
