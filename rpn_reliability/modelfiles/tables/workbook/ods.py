"""OpenDocument's .ods workbooks, as LibreOffice saves them.

The file gives like rows and like cells once, with a count. A sheet usually ends in a million empty
rows, so only what is filled is ever repeated here, and only up to the limit on cells.
"""

import re
from bisect import bisect_left
from collections.abc import Iterator
from datetime import datetime
from xml.etree.ElementTree import Element, fromstring, iterparse

from rpn_reliability.modelfiles.tables.workbook import values
from rpn_reliability.modelfiles.tables.workbook.archive import Archive
from rpn_reliability.modelfiles.tables.workbook.number_formats import Shown
from rpn_reliability.modelfiles.tables.workbook.ods_styles import Styles
from rpn_reliability.modelfiles.tables.workbook.worksheet import (
    TOP_ROWS,
    Draft,
    Merge,
    Style,
    password_error,
)

MANIFEST_PART = "META-INF/manifest.xml"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_SHEET, _ROW, _COLUMN = f"{_TABLE}table", f"{_TABLE}table-row", f"{_TABLE}table-column"
_CELL, _COVERED_CELL = f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell"
_BLANKS = (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break")
_DURATION = re.compile(
    r"(-)?P(?:0+Y)?(?:0+M)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?)?"
)


def is_ods(archive: Archive) -> bool:
    return MANIFEST_PART in archive.namelist() or "content.xml" in archive.namelist()


class Ods:
    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        self._styles = Styles()
        parts = archive.namelist()
        if MANIFEST_PART in parts and b"encryption-data" in archive.read(MANIFEST_PART):
            raise password_error()
        # LibreOffice calculates on loading unless an office program saved the file.
        about = fromstring(archive.read("meta.xml")) if "meta.xml" in parts else Element("none")
        program = about.findtext(".//{*}generator", "")
        self.asks_for_calculation = "office" not in program.casefold()
        if "styles.xml" in parts:
            for styles in fromstring(archive.read("styles.xml")).iterfind(f"{_OFFICE}styles"):
                self._styles.add(styles)
        # All sheets are in one part, so one pass takes the top of each.
        self._tops: dict[str, list[list[str]]] = {}
        reader = _SheetReader(self._styles)
        for name, element in self._elements():
            if element.tag == _SHEET:
                self._tops[name] = reader.draft.rows
                reader = _SheetReader(self._styles)
            elif element.tag == _ROW and reader.line <= TOP_ROWS:
                reader.add_row(element, most_repeats=1)
        self.names = list(self._tops)

    def top_rows(self, name: str) -> list[list[str]]:
        return self._tops[name]

    def read(self, name: str) -> Draft:
        reader = _SheetReader(self._styles)
        for sheet, element in self._elements():
            if sheet != name:
                continue
            if element.tag == _SHEET:
                break
            if element.tag == _ROW:
                reader.add_row(element)
            else:
                reader.add_columns(element)
        return reader.draft

    def _elements(self) -> Iterator[tuple[str, Element]]:
        """With the sheet's name: each of its columns and rows, and at last the sheet itself."""
        # A drawing may hold a table of its own, inside the sheet.
        names: list[str] = []
        is_workbook = False
        with self._archive.open("content.xml") as part:
            for event, element in iterparse(part, ("start", "end")):
                if event == "start":
                    is_workbook = is_workbook or element.tag == f"{_OFFICE}spreadsheet"
                    if element.tag == _SHEET:
                        names.append(element.get(f"{_TABLE}name", ""))
                elif element.tag in (_ROW, _COLUMN, _SHEET):
                    if is_workbook and len(names) == 1 and not _is_link(names[0]):
                        yield names[0], element
                    if element.tag == _SHEET:
                        names.pop()
                    element.clear()
                elif element.tag == f"{_OFFICE}automatic-styles":
                    self._styles.add(element)


class _SheetReader:
    def __init__(self, styles: Styles) -> None:
        self.draft = Draft()
        self.line = 1
        self._styles = styles
        # For each run of like columns, its last column and the style of its cells.
        self._last_columns: list[int] = []
        self._column_styles: list[str] = []

    def add_columns(self, element: Element) -> None:
        first = self._last_columns[-1] + 1 if self._last_columns else 1
        columns = range(first, first + _count(element, "number-columns-repeated"))
        self._last_columns.append(columns[-1])
        self._column_styles.append(element.get(f"{_TABLE}default-cell-style-name", "Default"))
        if _is_hidden(element):
            self.draft.hidden_columns.append(columns)

    def add_row(self, row: Element, most_repeats: int | None = None) -> None:
        lines = range(self.line, self.line + _count(row, "number-rows-repeated"))
        self.line = lines.stop
        if _is_hidden(row):
            self.draft.hidden_rows.append(lines)
        next_column = 1
        for element in row:
            if element.tag not in (_CELL, _COVERED_CELL):
                continue
            columns = range(next_column, next_column + _count(element, "number-columns-repeated"))
            next_column = columns.stop
            # What a merged cell covers is not seen, though it may still hold a value.
            if element.tag == _CELL:
                row_style = row.get(f"{_TABLE}default-cell-style-name")
                self._add_cells(element, lines[:most_repeats], columns[:most_repeats], row_style)

    def _add_cells(
        self, element: Element, lines: range, columns: range, row_style: str | None
    ) -> None:
        if element.find(f"{_OFFICE}annotation") is not None:
            self.draft.has_notes = True
        formula = element.get(f"{_TABLE}formula", "").removeprefix("of:").strip()
        own_style = element.get(f"{_TABLE}style-name") or row_style
        height = _count(element, "number-rows-spanned")
        for column in columns:
            style = self._styles.named(own_style or self._column_style(column))
            cell = _cell(element, style)
            if cell == "" or (cell is None and not formula):
                return
            for line in lines:
                if formula:
                    self.draft.put_formula(line, column, formula, cell, style)
                elif cell:
                    self.draft.put(line, column, cell, style)
                if height > 1:
                    self.draft.merges.append(Merge(column, line, line + height - 1))

    def _column_style(self, column: int) -> str:
        run = bisect_left(self._last_columns, column)
        return self._column_styles[run] if run < len(self._column_styles) else "Default"


def _count(element: Element, attribute: str) -> int:
    return max(int(element.get(_TABLE + attribute, 1)), 1)


def _is_hidden(element: Element) -> bool:
    return element.get(f"{_TABLE}visibility") in ("collapse", "filter")


def _is_link(name: str) -> bool:
    """Whether a table only holds what a link to another file last gave."""
    return not name or (name.startswith("'") and "'#" in name)


def _cell(element: Element, style: Style) -> str | None:
    """None if no value was saved."""
    kind = element.get(f"{_OFFICE}value-type")
    if element.get(f"{_CALC}value-type") == "error":
        return values.error_cell(_text(element) or "")
    if saved := element.get(f"{_OFFICE}value"):
        number = float(saved)
        notation = style.number_format.notation(number)
        if kind == "percentage":
            notation = notation._replace(shown=Shown.PERCENTAGE)
        return values.number_cell(number, notation)
    if saved := element.get(f"{_OFFICE}date-value"):
        return values.date_cell(datetime.fromisoformat(saved))
    if saved := element.get(f"{_OFFICE}time-value"):
        days = _days(saved)
        notation = style.number_format.notation(days)
        if notation.shown is not Shown.CLOCK:
            notation = notation._replace(shown=Shown.ELAPSED)
        return values.number_cell(days, notation)
    if saved := element.get(f"{_OFFICE}boolean-value"):
        return str(saved in ("true", "1"))
    return _text(element)


def _days(duration: str) -> float:
    if not (match := _DURATION.fullmatch(duration)):
        raise ValueError(f"{duration} is not a duration")
    days, hours, minutes, seconds = (float(part or 0) for part in match.groups()[1:])
    total = days + (hours * 3600 + minutes * 60 + seconds) / 86_400
    return -total if match[1] else total


def _text(cell: Element) -> str | None:
    saved, paragraphs = cell.get(f"{_OFFICE}string-value"), cell.findall(f"{_TEXT}p")
    if saved is None and not paragraphs:
        return None
    return values.text_cell(saved or " ".join(map(_words, paragraphs)))


def _words(element: Element) -> str:
    if element.tag in _BLANKS:
        return " "
    return (element.text or "") + "".join(_words(each) + (each.tail or "") for each in element)
