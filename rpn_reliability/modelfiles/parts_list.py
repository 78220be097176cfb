"""Reads a parts list: each part's failure rate or MTBF, and perhaps its quantity and group."""

import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from rpn_reliability.errors import quoted
from rpn_reliability.modelfiles.tables.cells import TIME_UNITS, is_missing, vocabulary, words_of
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.reading import Reading
from rpn_reliability.modelfiles.tables.sheet import Sheet
from rpn_reliability.modelfiles.tables.source import TableText
from rpn_reliability.modelfiles.tables.summaries import drop_summary_rows

_RATE = vocabulary("failures rate rates lambda λ fit fits fpmh fr ausfallrate")
_LIFE = vocabulary("mtbf mttf")
_QUANTITY = vocabulary("qty quantity count n copies pcs anzahl")
_GROUP = vocabulary("group block stage subsystem function gruppe")
_LABELS = vocabulary("part name item component description note notes comment id no nr ref")
_WORKED_OUT = vocabulary("total sum extended ext")
# How a header says that its rates are not per hour, and the power of ten that makes them so.
_SCALES = {
    -9: re.compile(r"\bfits?\b|10\^?-?9|1?e[-+]?0?9|10⁻?⁹|billion"),
    -6: re.compile(r"fpmh|10\^?-?6|1?e[-+]?0?6|10⁻?⁶|million|\bmh(rs?)?\b|ppm"),
}
_OTHER_SCALE = re.compile(r"%|[0-9]|thousand|\bkh")
_SURELY_A_LIFE = 1


class ListedPart(NamedTuple):
    figure: Decimal
    """Its failure rate, or its MTBF if the list gives those."""
    quantity: int
    group: str


@dataclass(frozen=True)
class PartsList:
    parts: list[ListedPart]
    are_lives: bool
    has_groups: bool
    reading: Reading
    warnings: list[str]


def _only(sheet: Sheet, columns: list[Column], role: str) -> Column | None:
    if len(columns) > 1:
        raise sheet.refusal(
            f"{columns[0].label} and {columns[1].label} could both be the {role}: keep one"
        )
    return columns[0] if columns else None


def _figure_column(sheet: Sheet, quantity: Column | None) -> Column:
    numeric = [each for each in sheet.undecided if each.holds_amounts and each is not quantity]
    own = [each for each in numeric if not each.is_called(_WORKED_OUT)] or numeric
    rates = [each for each in own if each.is_called(_RATE)]
    lives = [each for each in own if each.is_called(_LIFE)]
    unnamed = [each for each in own if not each.name]
    found = _only(sheet, rates or lives or unnamed, "failure rate")
    if found is None:
        raise sheet.refusal("no column is called failure rate or MTBF: name one so")
    sheet.leave_out(*lives, *(each for each in numeric if each.is_called(_WORKED_OUT)))
    return found


def has_scale(column: Column) -> bool:
    """Tell whether a header says that its rates are in FIT or per million hours."""
    return any(sign.search(f"{column.name} {column.unit}".casefold()) for sign in _SCALES.values())


def warn_of_time_unit(sheet: Sheet, column: Column) -> None:
    """Warn if a column of rates or mean lives is in some unit of time other than hours."""
    units = {TIME_UNITS.get(word) for word in words_of(f"{column.name} {column.unit}")}
    for unit in sorted(filter(None, units - {"hours"})) if column.is_called(_RATE | _LIFE) else ():
        sheet.warn(f"{column.label} is not in hours, so the mission time must be in {unit} too")


def is_quantity(column: Column) -> bool:
    """Tell whether a column is named like the quantity of each part."""
    return column.is_called(_QUANTITY) and not column.is_called(_RATE)


def _power_of_ten(sheet: Sheet, column: Column) -> int:
    header = f"{column.name} {column.unit}".casefold()
    power = next((power for power, sign in _SCALES.items() if sign.search(header)), 0)
    is_life = column.is_called(_LIFE) and not column.is_called(_RATE)
    if (power and is_life) or (not power and _OTHER_SCALE.search(header.replace("1/", ""))):
        raise sheet.refusal(f"the unit of {column.label} is not known: give its figures per hour")
    return power


def _filled(sheet: Sheet, column: Column, what: str) -> list[str]:
    for row, cell in enumerate(column.cells):
        if is_missing(cell):
            raise sheet.fail(row, f"the {what} is missing: write it in every row")
    return column.cells


def _group_name(cell: str) -> str:
    """One spelling for what reads alike, since a second spelling would put a spare in series."""
    name = " ".join(unicodedata.normalize("NFKC", cell).casefold().split())
    return name.rstrip(".,;:") or name


def _quantities(sheet: Sheet, column: Column | None) -> list[int]:
    if column is None:
        return [1] * len(sheet.lines)
    sheet.require_unmerged(column)
    sheet.use(column, "quantity")
    (texts,) = sheet.numbers([_filled(sheet, column, "quantity")])
    for row, text in enumerate(texts):
        if not (float(text).is_integer() and 0 <= float(text) < 1e10):
            raise sheet.fail(row, f"the quantity must be a whole number, not {quoted(text)}")
    return [int(float(text)) for text in texts]


def read_parts_list(table: TableText, with_groups: bool) -> PartsList:
    """Take a table, and give its parts. Without `with_groups`, any groups are left out."""
    known = _RATE | _LIFE | _QUANTITY | _GROUP
    sheet = Sheet(table, lambda name: not known.isdisjoint(words_of(name)))
    drop_summary_rows(sheet, lambda _: False)
    group = _only(sheet, [each for each in sheet.columns if each.is_called(_GROUP)], "group")
    groups = [""] * len(sheet.lines)
    if group and with_groups:
        sheet.use(group, "group")
        groups = list(map(_group_name, _filled(sheet, group, "group")))
    quantity = _only(sheet, list(filter(is_quantity, sheet.undecided)), "quantity")
    column = _figure_column(sheet, quantity)
    are_lives, power = (
        not column.is_called(_RATE) and bool(column.name),
        _power_of_ten(sheet, column),
    )
    sheet.use(column, "MTBF" if are_lives else "failure rate", f"times 1e{power}" if power else "")
    warn_of_time_unit(sheet, column)
    (texts,) = sheet.numbers([_filled(sheet, column, "figure")])
    figures = [Decimal(text).scaleb(power) for text in texts]
    for row, figure in enumerate(figures):
        if figure < 0 or (are_lives and not figure):
            raise sheet.fail(row, f"{quoted(column.cells[row])} is no failure rate or MTBF")
    if not are_lives and max(figures) >= _SURELY_A_LIFE:
        sheet.warn(
            f"{column.label} is taken as failures per hour, but reaches {max(figures):g}: if it "
            "holds something else, call it MTBF, FIT or 'failures per million hours'"
        )
    sheet.leave_out(*(each for each in sheet.undecided if each.is_called(_LABELS) or not each.name))
    parts = list(map(ListedPart, figures, _quantities(sheet, quantity), groups))
    return PartsList(parts, are_lives, any(groups), sheet.reading(), sheet.warnings)
