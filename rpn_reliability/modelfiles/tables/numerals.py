"""Numbers as spreadsheets write them: decimal points or commas, grouping marks, per cent."""

import math
import re
from collections.abc import Iterable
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


def _bare(cell: str) -> str:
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
    """With either decimal mark."""
    return any(_with_point(_bare(cell), mark) for mark in ".,")


def are_plain(cells: list[str]) -> bool:
    """Whether the cells, all at once, are finite numbers with no comma or other sign."""
    if _NOT_PLAIN.search("\n".join(cells)):
        return False
    try:
        return math.isfinite(sum(map(float, filter(None, cells))))
    except ValueError:
        return False


def decimal_mark(cells: Iterable[tuple[int, str]], delimiter: str) -> str:
    """The file's decimal mark, from its first number that can be read in one way only."""
    doubtful: tuple[int, str] | None = None
    for line, cell in cells:
        if "," not in cell and "." not in cell:
            continue
        text = _bare(cell)
        if _EITHER_WAY.fullmatch(text):
            # A semicolon between fields is the sign of a decimal comma.
            if ("," in text) != (delimiter == ";"):
                doubtful = doubtful or (line, cell)
        elif marks := [mark for mark in ".," if _with_point(text, mark)]:
            return marks[0]
    if doubtful:
        line, cell = doubtful
        plain = _bare(cell).replace(",", ".")
        ways = [choice(f"decimals follow a {name}", "--decimal", name) for name in MARKS]
        either = f"{plain} or {plain.replace('.', '')}"
        raise Question(f"line {line}: {quoted(cell)} could be {either}", ways)
    return "," if delimiter == ";" else "."


def plain_number(cell: str, mark: str) -> str:
    """As Python writes it, where `mark` is the file's decimal mark."""
    text = _with_point(_bare(cell), mark)
    if text is None and is_number(cell):
        kind = "point" if mark == "." else "comma"
        raise InputError(f"{quoted(cell)} does not use the decimal {kind} of the other numbers")
    if text is None or not math.isfinite(float(text)):
        raise InputError(f"{quoted(cell)} is not a number")
    return str(Decimal(f"{Decimal(text):f}e-2")) if cell.endswith("%") else text
