"""Opens a table's file: as a workbook's sheet, or as text."""

from typing import TYPE_CHECKING

from rpn_reliability.errors import InputError
from rpn_reliability.modelfiles.tables.encodings import decoded

if TYPE_CHECKING:
    from rpn_reliability.modelfiles.tables.workbook import Worksheet

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def open_rows(table: str | bytes, sheet: str | None, encoding: str | None) -> "str | Worksheet":
    """The encoding is only for the bytes of a text: a workbook names its own."""
    if isinstance(table, bytes) and table.startswith((_ZIP, _OLD_EXCEL)):
        from rpn_reliability.modelfiles.tables.workbook import read_workbook

        return read_workbook(table, sheet)
    if sheet is not None:
        raise InputError("is not a workbook, so it has no sheet for --sheet to choose")
    return table if isinstance(table, str) else decoded(table, encoding)
