"""Excel's older .xls workbooks, read by xlrd."""

import io
import struct
from collections.abc import Iterator
from typing import Any

import xlrd
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH
from xlrd.compdoc import CompDoc

from rpn_reliability.errors import InputError
from rpn_reliability.modelfiles.tables.workbook import values
from rpn_reliability.modelfiles.tables.workbook.number_formats import BUILT_IN, number_format
from rpn_reliability.modelfiles.tables.workbook.worksheet import (
    TOP_ROWS,
    Draft,
    Merge,
    Style,
    password_error,
    unusual_colours,
)

# The kinds of record that xlrd does not report, as [MS-XLS] numbers them.
_BEGIN, _END, _SHEET, _FORMULA = 0x0809, 0x000A, 0x0085, 0x0006
_PASSWORD, _NOTE, _UNCALCULATED, _CALCULATED_BY = 0x002F, 0x001C, 0x005E, 0x01C1
_PLAIN = Style()


class _Container(CompDoc):  # type: ignore[misc]
    """xlrd would follow a damaged chain of sectors round and round, until memory ran out."""

    def _get_stream(
        self,
        data: bytes,
        base: int,
        chain: list[int],
        size: int,
        start: int,
        *more: Any,
        **named: Any,
    ) -> Any:
        sector, seen = start, set()
        while 0 <= sector < len(chain):
            if sector in seen:
                raise ValueError("its sectors go round in a loop")
            seen.add(sector)
            sector = chain[sector]
        return super()._get_stream(data, base, chain, size, start, *more, **named)


def _workbook_stream(data: bytes) -> bytes:
    container = _Container(data, logfile=io.StringIO())
    if any(entry.name == "EncryptedPackage" for entry in container.dirlist):
        raise password_error()
    for name in ("Workbook", "Book"):
        if stream := container.get_named_stream(name):
            return bytes(stream)
    raise InputError("is an Office file, but not a workbook: save the table as .xlsx or CSV")


def _records(stream: bytes, start: int) -> Iterator[tuple[int, bytes]]:
    """The kind and content of each record of one sheet, or of the workbook's own at 0."""
    depth = 0
    while True:
        kind, size = struct.unpack_from("<HH", stream, start)
        yield kind, stream[start + 4 : start + 4 + size]
        start += 4 + size
        # A chart begins and ends inside its sheet.
        if kind == _BEGIN:
            depth += 1
        elif kind == _END:
            depth -= 1
        if depth <= 0:
            return


class Xls:
    def __init__(self, data: bytes) -> None:
        self._stream = _workbook_stream(data)
        records = list(_records(self._stream, 0))
        kinds = {kind for kind, _ in records}
        if _PASSWORD in kinds:
            raise password_error()
        self._book = xlrd.open_workbook(
            file_contents=self._stream,
            logfile=io.StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
        )
        self.names: list[str] = self._book.sheet_names()
        sheets = [struct.unpack_from("<IxB", body) for kind, body in records if kind == _SHEET]
        # Charts and macros have a sort other than 0.
        starts = [start for start, sort in sheets if sort == 0]
        self._starts = dict(zip(self.names, starts, strict=True))
        # Excel calculates on loading unless the file says which release of it did so last.
        self.asks_for_calculation = _CALCULATED_BY not in kinds
        self._epoch = MAC_EPOCH if self._book.datemode else WINDOWS_EPOCH
        self._styles = dict(enumerate(map(self._style, self._book.xf_list)))

    def read(self, name: str) -> Draft:
        return self._draft(name, None)

    def top_rows(self, name: str) -> list[list[str]]:
        return self._draft(name, TOP_ROWS).rows

    def _style(self, style: Any) -> Style:
        book = self._book
        written = book.format_map.get(style.format_key)
        own_code = written.format_str if written else ""
        code = own_code or BUILT_IN.get(style.format_key) or "General"
        font = book.font_list[style.font_index]
        used = [font.colour_index]
        if style.background.fill_pattern:
            used.append(style.background.pattern_colour_index)
        colours = (bytes(book.colour_map.get(each) or ()).hex() for each in used)
        return Style(number_format(code), bool(font.struck_out), unusual_colours(colours))

    def _draft(self, name: str, last_line: int | None) -> Draft:
        sheet = self._book.sheet_by_name(name)
        self._book.unload_sheet(name)
        draft = Draft()
        formulas = set()
        for kind, body in _records(self._stream, self._starts[name]):
            if kind == _FORMULA:
                formulas.add(struct.unpack_from("<HH", body))
            elif kind == _NOTE:
                draft.has_notes = True
            elif kind == _UNCALCULATED:
                self.asks_for_calculation = True
        for row in range(sheet.nrows)[:last_line]:
            self._read_row(sheet, row, formulas, draft)
        for row, layout in sheet.rowinfo_map.items():
            if layout.hidden:
                draft.hidden_rows.append(range(row + 1, row + 2))
        for column, layout in sheet.colinfo_map.items():
            if layout.hidden or layout.width == 0:
                draft.hidden_columns.append(range(column + 1, column + 2))
        for top, bottom, left, _ in sheet.merged_cells:
            draft.merges.append(Merge(left + 1, top + 1, bottom))
        return draft

    def _read_row(self, sheet: Any, row: int, formulas: set[Any], draft: Draft) -> None:
        """xlrd counts rows and columns from 0."""
        for column, kind in enumerate(sheet.row_types(row)):
            if kind in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                continue
            style = self._styles.get(sheet.cell_xf_index(row, column), _PLAIN)
            cell = self._cell(kind, sheet.cell_value(row, column), style)
            if (row, column) not in formulas:
                draft.put(row + 1, column + 1, cell, style)
            elif cell:
                draft.put_formula(row + 1, column + 1, "=…", cell, style)
            else:
                # Where other programs leave a 0 in the place of a result, xlwt leaves empty text.
                draft.placeholders[row + 1, column + 1] = "=…"

    def _cell(self, kind: int, value: Any, style: Style) -> str:
        if kind == xlrd.XL_CELL_TEXT:
            return values.text_cell(value)
        if kind == xlrd.XL_CELL_BOOLEAN:
            return str(bool(value))
        if kind == xlrd.XL_CELL_ERROR:
            return values.error_cell(xlrd.error_text_from_code.get(value, ""))
        return values.number_cell(value, style.number_format.notation(value), self._epoch)
