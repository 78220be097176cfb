"""Opens a table, which may be delimited text or a sheet of a workbook."""

from pathlib import Path
from typing import NamedTuple

from rpn_reliability.errors import InputError
from rpn_reliability.files import decode, read_bytes

MOST_MEGABYTES = 50
MOST_CELLS = 12_000_000
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


class TableText(NamedTuple):
    text: str
    sheet: str | None = None
    """The name of the workbook's sheet. Its text then has a line for each row, and tabs."""
    other_sheets: tuple[str, ...] = ()
    merged: frozenset[int] = frozenset()
    """The columns, counted from 1, in which merged cells were filled downwards."""


def table_from_bytes(data: bytes, sheet: str | None = None) -> TableText:
    """Give the table in a file's bytes. `sheet` chooses among those of a workbook."""
    if data.startswith(_ZIP):
        from rpn_reliability.modelfiles.tables.workbook import read_workbook

        return TableText(*read_workbook(data, sheet))
    if data.startswith(_OLD_EXCEL):
        raise InputError(
            "is an old .xls workbook, or one with a password: save it as .xlsx or CSV, without one"
        )
    if sheet is not None:
        raise InputError("is not a workbook, so it has no sheet for --sheet to choose")
    return TableText(decode(data))


def open_table(path: Path, sheet: str | None = None) -> TableText:
    """Give the table in a file, or in standard input."""
    return table_from_bytes(read_bytes(path, MOST_MEGABYTES), sheet)
