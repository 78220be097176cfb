"""Reads a table as rows of numbers, from left to right, whatever they mean."""

from dataclasses import dataclass

from rpn_reliability.modelfiles.parts_list import has_scale, is_quantity, warn_of_time_unit
from rpn_reliability.modelfiles.tables.cells import is_missing, vocabulary
from rpn_reliability.modelfiles.tables.numerals import is_number
from rpn_reliability.modelfiles.tables.reading import Reading
from rpn_reliability.modelfiles.tables.sheet import Sheet
from rpn_reliability.modelfiles.tables.source import TableText
from rpn_reliability.modelfiles.tables.summaries import drop_summary_rows

_NUMBERING = vocabulary("no nr id serial sn index row item")


@dataclass(frozen=True)
class NumberRows:
    rows: list[tuple[str, ...]]
    reading: Reading
    warnings: list[str]


def read_number_rows(table: TableText, wants_quantity: bool = False) -> NumberRows:
    """Take a table, and give each row's numbers. Columns of text or dates are left out.

    A column that looks like quantities gets a warning, unless the reader wants one.
    """
    sheet = Sheet(table, lambda _: False)
    drop_summary_rows(sheet, lambda _: False)
    columns = [each for each in sheet.columns if each.holds_amounts and not each.holds_dates]
    if not columns:
        raise sheet.refusal("no column holds numbers")
    sheet.leave_out(*(each for each in sheet.columns if not any(map(is_number, each.sample))))
    for column in columns:
        for row, cell in enumerate(column.cells):
            if is_missing(cell):
                raise sheet.fail(row, f"{column.label} has no number, and every row needs one")
        if len(columns) > 1 and (
            column.is_called(_NUMBERING)
            or (column.counts_up and len(column.cells) > 3 and not column.name)
        ):
            sheet.warn(f"{column.label} is keyed in too: if it only numbers the rows, take it out")
        if has_scale(column):
            sheet.warn(
                f"{column.label} is keyed in as it stands, and is not made a rate per hour: "
                "convert the column, or the answer will be wrong"
            )
        if is_quantity(column) and not wants_quantity:
            sheet.warn(f"{column.label} is keyed in as a number, and does not repeat its row")
        warn_of_time_unit(sheet, column)
        sheet.use(column, "numbers")
    rows = list(zip(*sheet.numbers([each.cells for each in columns]), strict=True))
    return NumberRows(rows, sheet.reading(), sheet.warnings)
