"""Reads a parts list: each part's failure rate or MTBF, and perhaps its quantity and group."""

import re
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from rpn_reliability.errors import quoted
from rpn_reliability.modelfiles.tables.cells import TIME_UNITS, folded, words_of
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.mutable_sheet import Sheet
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.reading import Reading, Table
from rpn_reliability.modelfiles.tables.roles import mentions
from rpn_reliability.modelfiles.tables.rows import drop_labelled_rows, drop_sums
from rpn_reliability.wording import figure

# How a header says that its rates are not per hour, and the power of ten that makes them so.
_SCALES = {
    -9: re.compile(r"\bfits?\b|10\^?-?9|1?e[-+]?0?9|10⁻?⁹|billion"),
    -6: re.compile(
        r"fpmh|10\^?-?6|1?e[-+]?0?6|1[, ]?000[, ]?000(?![, ]?0)|10⁻?⁶|million|\bmh(rs?)?\b|ppm"
    ),
    -3: re.compile(r"\b1[, ]?000 ?[a-z]|10\^-?3|1?e[-+]?0?3|10⁻?³|thousand|\bkh"),
}
_OTHER_SCALE = re.compile(r"%|[0-9]")
_MULTIPLE = re.compile(r"(?:[02-9]|[0-9]1|ten|hundred)[ -]?(?:thousand|[mb]illion)")
_SURELY_A_LIFE = 1
_HIGHEST_LIKELY_RATE = 0.001
_LARGEST_LIKELY_COUNT = 1000


class ListedPart(NamedTuple):
    figure: Decimal
    """Its failure rate, or its MTBF if the list gives those."""
    quantity: int
    group: str
    name: str


@dataclass(frozen=True)
class PartsList:
    parts: list[ListedPart]
    are_lives: bool
    has_groups: bool
    reading: Reading
    warnings: list[str]


def has_scale(column: Column) -> bool:
    """Whether a header says that its rates are in FIT or per million hours."""
    return any(sign.search(column.heading.casefold()) for sign in _SCALES.values())


def warn_of_time_unit(sheet: Sheet, column: Column) -> None:
    units = {TIME_UNITS.get(word) for word in words_of(column.heading)} - {"hours"}
    for unit in sorted(filter(None, units)) if column.role in ("rate", "mtbf") else ():
        sheet.warn(f"{column.label} is not in hours, so the mission time must be in {unit} too")


def row_names(sheet: Sheet) -> list[str]:
    """What the table calls each row, or nothing. Words are better names than numbers."""
    columns = [each for each in sheet.unused() if each.role != "condition" and not each.is_constant]
    named = [
        each for each in columns if each.holds_text or each.role in ("identifier", "numbering")
    ]
    named.sort(key=lambda each: (each.has_gaps or each.has_repeats, not each.holds_text))
    if not named:
        return []
    sheet.use(named[0], "name")
    return list(map(str, named[0].cells))


def _figure_column(sheet: Sheet) -> tuple[Column, bool]:
    """The column of failure rates or of MTBFs, and whether it holds MTBFs."""
    numbers = sheet.amounts()
    rates, lives = ([each for each in numbers if each.role == role] for role in ("rate", "mtbf"))
    rates = [] if any(each.startswith("mtbf") for each in sheet.options.column) else rates
    found = rates or lives or [each for each in numbers if not each.name]
    if len(found) == 1:
        return found[0], not rates and bool(lives)
    answers = [
        sheet.that(f"{each.label} holds {what}", *sheet.as_role(role, each))
        for each in found or sheet.amounts("", "worked_out") or numbers
        for role, what in (("rate", "failure rates"), ("mtbf", "MTBFs"))
        if each.role in (role, "") or not found
    ]
    doubt = "several columns could be" if found else "no column is called"
    doubt += " the failure rate or the MTBF"
    raise sheet.ask(doubt, *answers) if answers else sheet.refusal(doubt)


def _power_of_ten(sheet: Sheet, column: Column, are_lives: bool) -> int:
    header = column.heading.casefold()
    power = next((power for power, sign in _SCALES.items() if sign.search(header)), 0)
    if _MULTIPLE.search(header) or (not power and _OTHER_SCALE.search(header.replace("1/", ""))):
        raise sheet.refusal(f"the unit of {column.label} is not known: give its figures per hour")
    return -power if are_lives else power - 2 * ("%" in header)


def _doubt_rates(sheet: Sheet, column: Column, most: float) -> None:
    """Only the header gives the rates their unit, but a title or another column may name one."""
    texts = [*sheet.prose, *(each.sample[0] for each in sheet.unused() if each.holds_text)]
    scales = [text.strip() for text in texts if mentions(text, "scale")]
    if scales and most > _HIGHEST_LIKELY_RATE and not has_scale(column):
        doubt = f"{quoted(scales[0], 60)} names another unit"
    elif most >= _SURELY_A_LIFE:
        doubt = f"reaches {figure(most)}"
    else:
        return
    advice = "if it holds something else, call it MTBF, FIT or 'failures per million hours'"
    sheet.warn(f"{column.label} is taken as failures per hour, but {doubt}: {advice}")


def _account_for_open_columns(sheet: Sheet, has_quantity: bool) -> None:
    for column in sheet.unused("", "factor"):
        if not column.holds_amounts or column.is_constant or column.runs_like_serials:
            continue
        if not (has_quantity or column.role) and 1 < column.largest <= _LARGEST_LIKELY_COUNT:
            answer = sheet.that("it is the quantity of each part", "--count", column)
            doubt = f"{column.label} could change the answer"
            raise sheet.ask(doubt, answer, sheet.ignoring(column))
        sheet.warn_of_unused(column)


def _read(sheet: Sheet, with_groups: bool) -> PartsList:
    options = sheet.options
    sheet.forget_uses()
    named_groups = sheet.unused("group") if with_groups else []
    group = sheet.by_option("by") or sheet.only(named_groups, "the group", "--by")
    quantity = sheet.count_column([each for each in sheet.unused("count") if each.sample])
    for used, role in ((group, "group"), (quantity, "quantity")):
        if used:
            sheet.use(used, role)
    column, are_lives = _figure_column(sheet)
    (texts,) = sheet.given(column)
    sizes = sheet.counts(quantity, 1) if quantity else [1] * len(texts)
    extended = [c for c in sheet.all_columns if c.role == "worked_out" and c.holds_amounts]
    for summed in extended if are_lives else [column, *extended]:
        rates = [float(text or 0) for text in sheet.given(summed)[0]]
        totals = [rate * size for rate, size in zip(rates, sizes, strict=True)]
        if drop_sums(sheet, summed, [rates, totals], fewest=2):
            return _read(sheet, with_groups)
    for needed in filter(None, (column, group)):
        sheet.require_filled(needed)
    power = _power_of_ten(sheet, column, are_lives)
    sheet.use(column, "MTBF" if are_lives else "failure rate", f"times 1e{power}" if power else "")
    warn_of_time_unit(sheet, column)
    figures = [Decimal(text).scaleb(power) for text in texts]
    for row, each in enumerate(figures):
        if each < 0 or (are_lives and not each):
            raise sheet.fail(row, f"{quoted(column.cells[row])} is no failure rate or MTBF")
    if not are_lives:
        _doubt_rates(sheet, column, float(max(figures)))
    _account_for_open_columns(sheet, bool(quantity or options.count))
    blank = [""] * len(figures)
    quantities = sheet.counts(quantity, None) if quantity else [1] * len(figures)
    groups = list(map(folded, group.cells)) if group else blank
    parts = list(map(ListedPart, figures, quantities, groups, row_names(sheet) or blank))
    return PartsList(parts, are_lives, bool(group), sheet.reading(), sheet.warnings)


def read_parts_list(table: Table, options: Plan, with_groups: bool) -> PartsList:
    with Sheet(table, options, "parts") as sheet:
        drop_labelled_rows(sheet)
        return _read(sheet, with_groups)
