"""Excel's .xlsx workbooks, Strict ones too.

openpyxl reads the list of sheets, the styles and the tables. The cells are read here, in one pass:
openpyxl needs one for the values and another for the formulas, and when it streams a sheet it
leaves out what is hidden or merged.
"""

import re
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from typing import Any
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipInfo

from openpyxl.packaging.manifest import Manifest
from openpyxl.packaging.relationship import get_dependents
from openpyxl.reader.workbook import WorkbookParser
from openpyxl.styles.stylesheet import Stylesheet
from openpyxl.utils import column_index_from_string, range_boundaries
from openpyxl.utils.datetime import from_ISO8601
from openpyxl.xml.constants import REL_NS, SHARED_STRINGS, SHEET_MAIN_NS

from rpn_reliability.modelfiles.tables.workbook import values
from rpn_reliability.modelfiles.tables.workbook.archive import Archive
from rpn_reliability.modelfiles.tables.workbook.number_formats import (
    BUILT_IN,
    Shown,
    number_format,
)
from rpn_reliability.modelfiles.tables.workbook.worksheet import (
    TOP_ROWS,
    Draft,
    Merge,
    Style,
    unusual_colours,
)

WORKBOOK_PART = "xl/workbook.xml"
_STYLES_PART = "xl/styles.xml"
_STRICT_NAMES = {
    "http://purl.oclc.org/ooxml/spreadsheetml/main": SHEET_MAIN_NS,
    "http://purl.oclc.org/ooxml/officeDocument/relationships": REL_NS,
}
_TRUE = ("1", "true")
_ESCAPE = re.compile(r"_x((?![dD][89a-fA-F]|0000)[0-9a-fA-F]{4})_")
_PLAIN = Style()


class _UsualNames(Archive):
    """Gives a Strict workbook's parts the usual namespaces, the only ones that openpyxl knows."""

    def read(self, name: str | ZipInfo, pwd: bytes | None = None) -> bytes:
        xml = super().read(name)
        for strict, usual in _STRICT_NAMES.items():
            xml = xml.replace(strict.encode(), usual.encode())
        return xml

    def tree(self, name: str) -> Any:
        return fromstring(self.read(name))


class Xlsx:
    def __init__(self, data: bytes) -> None:
        self._archive = archive = Archive(data)
        self._parts = _UsualNames(data)
        parser = WorkbookParser(self._parts, WORKBOOK_PART, keep_links=False)
        parser.parse()
        self._epoch = parser.wb.epoch
        self._sheet_parts = {
            sheet.name: link.target
            for sheet, link in parser.find_sheets()
            if "chartsheet" not in link.Type and link.target in archive.namelist()
        }
        self.names = list(self._sheet_parts)
        root = fromstring(archive.read(WORKBOOK_PART))
        # openpyxl's own value is of no use, since it is true where the file says nothing.
        requests = (each.get("fullCalcOnLoad") for each in root.iterfind("{*}calcPr"))
        self.asks_for_calculation = any(request in _TRUE for request in requests)
        self._tags = _Tags(root.tag.removesuffix("workbook"))
        self._styles = self._read_styles()
        self._texts = list(self._shared_texts())

    def read(self, name: str) -> Draft:
        draft = self._draft(name, None)
        draft.totals += self._totals_rows(self._sheet_parts[name])
        return draft

    def top_rows(self, name: str) -> list[list[str]]:
        return self._draft(name, TOP_ROWS).rows

    def _read_styles(self) -> dict[str, Style]:
        """By the number that a cell gives for its style."""
        if _STYLES_PART not in self._archive.namelist():
            return {}
        sheet: Any = Stylesheet.from_tree(self._parts.tree(_STYLES_PART))
        codes = BUILT_IN | sheet.custom_formats
        fonts, fills = dict(enumerate(sheet.fonts)), dict(enumerate(sheet.fills))
        styles = {}
        for number, style in enumerate(sheet.cellXfs.xf):
            # Some programs name a font or a fill that they never wrote.
            font, fill = fonts.get(style.fontId), fills.get(style.fillId)
            colours = (getattr(font, "color", None), getattr(fill, "fgColor", None))
            styles[str(number)] = Style(
                number_format(codes.get(style.numFmtId) or "General"),
                bool(font and font.strike),
                unusual_colours(map(_colour_name, colours)),
            )
        return styles

    def _shared_texts(self) -> Iterator[str]:
        manifest: Any = Manifest.from_tree(self._parts.tree("[Content_Types].xml"))
        if (entry := manifest.find(SHARED_STRINGS)) is None:
            return
        with self._archive.open(entry.PartName.lstrip("/")) as part:
            for _, element in iterparse(part):
                if element.tag == self._tags.shared_text:
                    yield self._text_in(element)
                    element.clear()

    def _text_in(self, element: Element) -> str:
        """Plain text, or runs in several fonts. A guide to its pronunciation is left out."""
        text = element.findtext(self._tags.text, "")
        for run in element.findall(self._tags.run):
            text += run.findtext(self._tags.text, "")
        return _unescaped(text)

    def _totals_rows(self, sheet_part: str) -> Iterator[range]:
        folder, _, file = sheet_part.rpartition("/")
        links = f"{folder}/_rels/{file}.rels"
        if links not in self._archive.namelist():
            return
        for link in get_dependents(self._parts, links).find(f"{REL_NS}/table"):
            if link.target in self._archive.namelist():
                table = fromstring(self._archive.read(link.target))
                bottom = range_boundaries(table.attrib["ref"])[3] or 0
                yield range(bottom + 1 - int(table.get("totalsRowCount", 0)), bottom + 1)

    def _draft(self, name: str, last_line: int | None) -> Draft:
        draft = Draft()
        line = 0
        tags = self._tags
        layout_tags = {tags.column, tags.merge, tags.notes}
        with self._archive.open(self._sheet_parts[name]) as part:
            for _, element in iterparse(part):
                if element.tag == tags.row:
                    line = int(float(element.get("r", line + 1)))
                    if last_line and line > last_line:
                        break
                    self._read_row(element, line, draft)
                    element.clear()
                elif element.tag in layout_tags:
                    self._read_layout(element, draft)
        return draft

    def _read_layout(self, element: Element, draft: Draft) -> None:
        if element.tag == self._tags.notes:
            draft.has_notes = True
        elif element.tag == self._tags.merge:
            left, top, _, bottom = range_boundaries(element.attrib["ref"])
            if left and top and bottom:
                draft.merges.append(Merge(left, top, bottom))
        elif _is_hidden(element, "width"):
            first, last = int(element.attrib["min"]), int(element.attrib["max"])
            draft.hidden_columns.append(range(first, last + 1))

    def _read_row(self, row: Element, line: int, draft: Draft) -> None:
        if line < 1:
            raise ValueError(f"a row has the number {line}")
        if _is_hidden(row, "ht"):
            draft.hidden_rows.append(range(line, line + 1))
        column = 0
        for element in row:
            place = element.get("r")
            column = column_index_from_string(place.rstrip("0123456789")) if place else column + 1
            if len(element) == 0:
                continue
            style = self._styles.get(element.get("s", "0"), _PLAIN)
            cell = self._cell(element, style)
            if (formula := element.find(self._tags.formula)) is not None:
                # Only the first of the cells that share a formula has its text.
                draft.put_formula(line, column, f"={formula.text or '…'}", cell, style)
            elif cell:
                draft.put(line, column, cell, style)

    def _cell(self, element: Element, style: Style) -> str | None:
        """None if no value was saved."""
        kind, saved = element.get("t", "n"), element.findtext(self._tags.value)
        if kind == "inlineStr":
            inline = element.find(self._tags.inline_text)
            return None if inline is None else self._text_in(inline)
        if kind == "str":
            return _unescaped(saved or "")
        if not saved:
            return "" if kind == "s" else None
        if kind == "n":
            number = int(saved) if saved.isdigit() else float(saved)
            return values.number_cell(number, style.number_format.notation(number), self._epoch)
        if kind == "s":
            return self._texts[int(saved)]
        if kind == "b":
            return str(saved in _TRUE)
        if kind == "d":
            return self._iso_cell(saved, style)
        return values.error_cell(saved) if kind == "e" else _unescaped(saved)

    def _iso_cell(self, saved: str, style: Style) -> str:
        """A Strict workbook spells out its dates and times, and a duration as a date near 1900."""
        value = from_ISO8601(saved)
        if isinstance(value, time):
            value = datetime.combine(date.min, value) - datetime.min
        if isinstance(value, timedelta):
            days = value / timedelta(days=1)
            notation = style.number_format.notation(days)._replace(shown=Shown.ELAPSED)
            return values.number_cell(days, notation)
        moment = datetime.fromisoformat(str(value))
        days = (moment - self._epoch) / timedelta(days=1)
        notation = style.number_format.notation(days)
        if notation.shown in (Shown.CLOCK, Shown.ELAPSED):
            return values.number_cell(days, notation, self._epoch)
        return values.date_cell(moment)


class _Tags:
    """The tags that are read, in the workbook's own namespace."""

    def __init__(self, namespace: str) -> None:
        self.row = f"{namespace}row"
        self.column = f"{namespace}col"
        self.merge = f"{namespace}mergeCell"
        # Notes on cells, and tick boxes, are drawn in a part of their own.
        self.notes = f"{namespace}legacyDrawing"
        self.value = f"{namespace}v"
        self.formula = f"{namespace}f"
        self.shared_text = f"{namespace}si"
        self.inline_text = f"{namespace}is"
        self.run = f"{namespace}r"
        self.text = f"{namespace}t"


def _is_hidden(element: Element, size: str) -> bool:
    return element.get("hidden") in _TRUE or element.get(size) in ("0", "0.0")


def _unescaped(text: str) -> str:
    """Excel writes a carriage return as `_x000D_`."""
    if "_x" in text:
        text = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
    return values.text_cell(text)


def _colour_name(colour: Any) -> str:
    name = str(colour.value)[-6:] if colour else ""
    # A theme's first two colours are white and black.
    return "" if name in ("0", "1") else name
