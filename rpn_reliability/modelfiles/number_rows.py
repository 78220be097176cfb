"""Reads a table as rows of numbers for a card's keys: as they stand, or by their columns' roles."""

from collections.abc import Sequence
from dataclasses import dataclass

from rpn_reliability.errors import quoted
from rpn_reliability.modelfiles.parts_list import has_scale, row_names, warn_of_time_unit
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.mutable_sheet import Sheet
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.reading import Reading, Table
from rpn_reliability.modelfiles.tables.roles import role_of
from rpn_reliability.modelfiles.tables.rows import drop_labelled_rows


@dataclass(frozen=True)
class NumberRows:
    rows: list[tuple[str, ...]]
    names: list[str]
    reading: Reading
    warnings: list[str]


def _finished(sheet: Sheet, columns: Sequence[Column]) -> NumberRows:
    for column in columns:
        sheet.require_filled(column)
    rows = list(zip(*sheet.numbers(*(each.cells for each in columns)), strict=True))
    return NumberRows(rows, row_names(sheet), sheet.reading(), sheet.warnings)


def _warn_of_survivors(sheet: Sheet) -> None:
    for column in sheet.unused():
        is_status = role_of(column.name, "life") == "status"
        words = (cell for cell in column.sample if is_status or len(cell) > 1)
        survivors = [cell for cell in words if role_of(cell, "status") == "survived"]
        if survivors and not column.is_constant:
            doubt = f"{quoted(survivors[0])} may mark a survivor, but each row is keyed in alike"
            sheet.warn(f"{doubt}: for life data, use solve life", column.cells.index(survivors[0]))


def read_number_rows(table: Table, options: Plan) -> NumberRows:
    """From left to right, but for the columns that only name the rows, or as --score says."""
    with Sheet(table, options, "parts") as sheet:
        drop_labelled_rows(sheet)
        numbers = [each for each in sheet.columns if each.holds_amounts]
        columns = [each for each in numbers if each.role not in ("identifier", "numbering")]
        columns = [sheet.named("--score", name) for name in options.score] or columns or numbers
        if not columns:
            raise sheet.refusal("no column holds numbers")
        for column in columns:
            if len(columns) > 1 and column.counts_up and len(column.cells) > 3 and not column.name:
                sheet.warn(
                    f"{column.label} is keyed in too: if it only numbers the rows, give --ignore"
                )
            if has_scale(column):
                sheet.warn(
                    f"{column.label} is keyed in as it stands, and is not made a rate per hour: "
                    "convert the column, or the answer will be wrong"
                )
            if column.role == "count":
                sheet.warn(f"{column.label} is keyed in as a number, and does not repeat its row")
            warn_of_time_unit(sheet, column)
            sheet.use(column, "numbers")
        _warn_of_survivors(sheet)
        return _finished(sheet, columns)


def read_named_columns(
    table: Table, options: Plan, section: str, roles: Sequence[str]
) -> NumberRows:
    """In the order of `roles`, which is also that of a table without a header."""
    with Sheet(table, options, section) as sheet:
        drop_labelled_rows(sheet)
        columns = [each for each in sheet.columns if each.holds_amounts]
        if sheet.header_line or options.column or len(columns) != len(roles):
            return _finished(sheet, sheet.required(roles))
        for column, role in zip(columns, roles, strict=True):
            sheet.use(column, role)
        return _finished(sheet, columns)
