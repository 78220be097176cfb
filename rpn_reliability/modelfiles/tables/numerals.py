"""Numbers as spreadsheets write them: decimal points or commas, grouping marks, per cent."""

import math
import re
import statistics
from collections.abc import Iterable, Sequence
from decimal import Decimal

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.modelfiles.tables.questions import Question, choice
from rpn_reliability.wording import MANTISSA

MARKS = {"point": ".", "comma": ","}
_PLAIN = re.compile(rf"[-+]?{MANTISSA}([eE][-+]?[0-9]{{1,3}})?")
_NOT_PLAIN = re.compile(r"[^0-9.eE+\-\n]")
_BLANK_GROUPS = re.compile(r"[-+]?[0-9]{1,3}([ '’\u00a0\u2009\u202f][0-9]{3})+([.,][0-9]*)?")
_CURRENCY = "$€£¥ \u00a0"
_GROUPED = r"[-+]?[1-9][0-9]{0,2}([%s][0-9]{3})+([^0-9%s][0-9]*)?"
_GROUPED_BY = {mark: re.compile(_GROUPED % (mark, mark)) for mark in ".,"}
_EITHER_WAY = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_CENTS = re.compile(r"[-+]?[0-9.,]*[0-9][.,][0-9]{2}")
# The square root of a thousand. Numbers this many times larger than 1.2 are nearer to 1200.
_NEARER_TO_THOUSANDS = 31


def _bare(cell: str) -> str:
    """The cell without a currency, a per cent sign, or blanks between its thousands."""
    text = cell.replace("−", "-").lstrip("'").strip(_CURRENCY).removesuffix("%").strip(_CURRENCY)
    return re.sub(r"[^-+0-9.,]", "", text) if _BLANK_GROUPS.fullmatch(text) else text


def _with_point(text: str, mark: str) -> str | None:
    """The number written plainly, if it is one where `mark` is the decimal mark."""
    other = "," if mark == "." else "."
    if other in text:
        if not _GROUPED_BY[other].fullmatch(text):
            return None
        text = text.replace(other, "")
    text = text.replace(",", ".")
    return text if _PLAIN.fullmatch(text) else None


def is_number(cell: str) -> bool:
    """Whether the cell is a number, with either decimal mark."""
    return any(_with_point(_bare(cell), mark) for mark in ".,")


def plain_values(cells: list[str]) -> list[float] | None:
    """The values of the filled cells, if all are finite numbers with no comma or other sign."""
    if _NOT_PLAIN.search("\n".join(cells)):
        return None
    try:
        values = list(map(float, filter(None, cells)))
    except ValueError:
        return None
    return values if math.isfinite(sum(values)) else None


def are_plain(cells: list[str]) -> bool:
    return plain_values(cells) is not None


def are_prices(cells: Sequence[str]) -> bool:
    """Whether all are numbers, and some have two decimals, which only a decimal mark can give."""
    has_cents = any(_CENTS.fullmatch(_bare(cell)) for cell in cells)
    return has_cents and all(map(is_number, cells))


def _either_way(line: int, cell: str, likelier: str) -> Question:
    plain = _bare(cell).replace(",", ".")
    names = sorted(MARKS, key=lambda name: name != likelier)
    ways = [choice(f"decimals follow a {name}", "--decimal", name) for name in names]
    either = f"{plain} or {plain.replace('.', '')}"
    return Question(f"line {line}: {quoted(cell)} could be {either}", ways)


def doubt_points(cells: Sequence[tuple[int, str]]) -> None:
    """Among plain numbers such as 850 and 940, the point in 1.200 may mark thousands."""
    dotted = [(line, cell) for line, cell in cells if "." in cell]
    others = [float(cell) for _, cell in cells if cell and "." not in cell]
    if dotted and others and all(_EITHER_WAY.fullmatch(cell) for _, cell in dotted):
        usual = statistics.median(float(cell) for _, cell in dotted)
        if statistics.median(others) > _NEARER_TO_THOUSANDS * usual and max(others) < 1000:
            raise _either_way(*dotted[0], likelier="comma")


def decimal_mark(cells: Iterable[tuple[int, str]], delimiter: str) -> str:
    """The file's decimal mark, from its first number that can be read in one way only."""
    doubtful: tuple[int, str] | None = None
    for line, cell in cells:
        if "," not in cell and "." not in cell:
            continue
        text = _bare(cell)
        if _EITHER_WAY.fullmatch(text):
            # A semicolon between fields is the sign of a decimal comma.
            expected_mark = "," if delimiter == ";" else "."
            if expected_mark not in text:
                doubtful = doubtful or (line, cell)
        elif marks := [mark for mark in ".," if _with_point(text, mark)]:
            return marks[0]
    if doubtful:
        raise _either_way(*doubtful, likelier="comma" if delimiter == ";" else "point")
    return "," if delimiter == ";" else "."


def plain_number(cell: str, mark: str) -> str:
    """The number as Python writes it. `mark` is the file's decimal mark."""
    text = _with_point(_bare(cell), mark)
    if text is None and is_number(cell):
        kind = "point" if mark == "." else "comma"
        raise InputError(f"{quoted(cell)} does not use the decimal {kind} of the other numbers")
    if text is None or not math.isfinite(float(text)):
        raise InputError(f"{quoted(cell)} is not a number")
    return str(Decimal(f"{Decimal(text):f}e-2")) if cell.endswith("%") else text
