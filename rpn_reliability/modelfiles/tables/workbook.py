"""Excel workbooks, read by openpyxl and turned into tab-delimited text."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from itertools import islice
from typing import IO, Any, NamedTuple

import openpyxl
from defusedxml import DefusedXmlException, ElementTree
from openpyxl.cell import Cell, MergedCell
from openpyxl.reader.excel import ExcelReader

from rpn_reliability.errors import InputError, quoted, unknown
from rpn_reliability.files import MEGABYTE
from rpn_reliability.modelfiles.tables.merged import MergedCells

MOST_UNPACKED_MEGABYTES = 100
MOST_PARTS = 2_000
MOST_CELLS = 2_000_000
_ROWS_SEARCHED = 100
# Excel shows fifteen digits. The rest is the noise of binary fractions.
_DIGITS = 15

_Rows = Iterator[tuple[Cell | MergedCell, ...]]


class SheetText(NamedTuple):
    text: str
    name: str
    other_sheets: tuple[str, ...]
    merged: frozenset[int]


def _check_size(data: bytes) -> None:
    """A small archive can unpack to any size. zipfile never gives more than a part declares."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        if len(parts) > MOST_PARTS:
            raise InputError(f"has more than the limit of {MOST_PARTS:,} parts")
        if sum(part.file_size for part in parts) > MOST_UNPACKED_MEGABYTES * MEGABYTE:
            raise InputError(f"unpacks to more than the limit of {MOST_UNPACKED_MEGABYTES} MB")
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError("is an archive, but not an .xlsx workbook: save it as .xlsx or CSV")


class _Archive(zipfile.ZipFile):
    """Gives out a part only once defusedxml has read up to its first tag, past any entities.

    openpyxl's own use of defusedxml is not enough: lxml displaces it, and a variable turns it off.
    """

    def open(self, name: str | zipfile.ZipInfo, *arguments: Any, **options: Any) -> IO[bytes]:
        with super().open(name) as part:
            try:
                next(ElementTree.iterparse(part, ["start"]))
            except ElementTree.ParseError as error:
                # On an OSError openpyxl leaves out a picture, and stops for any other part.
                raise OSError(f"{part.name}: {error}") from None
        return super().open(name, *arguments, **options)


def _check_cells(cells: int) -> None:
    if cells > MOST_CELLS:
        raise InputError(f"has more than a workbook's limit of {MOST_CELLS:,} cells")


def _rows(book: openpyxl.Workbook, name: str) -> _Rows:
    sheet = book[name]
    # Some programs declare a wrong size, and openpyxl would stop there without a word.
    sheet.reset_dimensions()
    cells = 0
    for row in sheet.iter_rows():
        cells += max(len(row), 1)
        _check_cells(cells)
        yield row


def _text(value: object) -> str:
    match value:
        case None:
            return ""
        case float():
            return f"{value:.{_DIGITS}g}"
        case datetime():
            return value.isoformat(" ", "seconds")
        case date() | time():
            return value.isoformat()
        case timedelta():
            minutes, seconds = divmod(round(value.total_seconds()), 60)
            return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return " ".join(str(value).split())


@lru_cache
def _marks_as_exceeded(number_format: str) -> bool:
    """Whether the format shows 500 as `500+` or as `>500`."""
    shown = re.sub(r'\[[^\[\]]*\]|_.|["\\ ]', "", number_format[:255]).partition(";")[0]
    return shown.endswith("+") or shown.startswith((">", "≥"))


def _shown(cell: Cell | MergedCell) -> str:
    text = _text(cell.value)
    try:
        is_marked = isinstance(cell.value, int | float) and _marks_as_exceeded(cell.number_format)
    except IndexError:
        # Some programs name a style that they never wrote.
        return text
    return f"{text}+" if is_marked else text


def _holds_numbers(book: openpyxl.Workbook, name: str) -> bool:
    cells = (_text(cell.value) for row in islice(_rows(book, name), _ROWS_SEARCHED) for cell in row)
    return any(cell[:1].isdigit() for cell in cells)


def _chosen(book: openpyxl.Workbook, wanted: str | None) -> str:
    names = [sheet.title for sheet in book.worksheets]
    if wanted is not None:
        for name in names:
            if name.strip().casefold() == wanted.strip().casefold():
                return name
        if wanted in [str(number + 1) for number in range(len(names))]:
            return names[int(wanted) - 1]
        raise unknown("sheet", wanted, names)
    filled = [name for name in names if _holds_numbers(book, name)]
    if len(filled) > 1:
        listed = quoted(", ".join(filled), 200)
        raise InputError(f"has numbers in {len(filled)} sheets, {listed}: choose one with --sheet")
    return (filled or names)[0]


def _as_text(values: _Rows, formulas: _Rows, merged: MergedCells) -> str:
    text, count = io.StringIO(), 0
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    for number, (row, written) in enumerate(zip(values, formulas, strict=True), 1):
        for cell, formula in zip(row, (each.value for each in written), strict=True):
            if cell.value is None and formula is not None and '""' not in str(formula):
                raise InputError(
                    f"line {number}: the formula {quoted(formula)} has no saved value: "
                    "open the workbook in a spreadsheet program, and save it again"
                )
        cells = merged.filled(number, list(map(_shown, row)))
        count += len(cells)
        _check_cells(count)
        writer.writerow(cells)
        if text.tell() > MOST_UNPACKED_MEGABYTES * MEGABYTE:
            raise InputError(f"unpacks to more than the limit of {MOST_UNPACKED_MEGABYTES} MB")
    return text.getvalue()


def _opened(data: bytes, data_only: bool) -> ExcelReader:
    reader = ExcelReader(io.BytesIO(data), read_only=True, data_only=data_only, keep_links=False)
    reader.archive = _Archive(io.BytesIO(data))
    reader.read()
    return reader


def _merged_cells(reader: ExcelReader, name: str) -> MergedCells:
    parts = {sheet.name: link.target for sheet, link in reader.parser.find_sheets()}
    # Without its zero bytes, a tag in UTF-16 reads as it does in UTF-8.
    return MergedCells(reader.archive.read(parts[name]).replace(b"\0", b""))


def read_workbook(data: bytes, sheet: str | None) -> SheetText:
    """Give the text of one sheet: that named, or the only one with numbers."""
    try:
        _check_size(data)
        with warnings.catch_warnings(action="ignore"):
            values, formulas = _opened(data, data_only=True), _opened(data, data_only=False)
            name = _chosen(values.wb, sheet)
            merged = _merged_cells(values, name)
            text = _as_text(_rows(values.wb, name), _rows(formulas.wb, name), merged)
            others = tuple(each for each in values.wb.sheetnames if each != name)
            return SheetText(text, name, others, frozenset(merged.columns))
    except InputError:
        raise
    except Exception as error:  # noqa: BLE001 - the library has no one error for a damaged file
        if isinstance(error.__cause__ or error, DefusedXmlException):
            raise InputError("declares XML entities, which a workbook never does") from None
        raise InputError(f"is a damaged workbook: {quoted(error, 80)}") from None
