"""Excel workbooks, read by openpyxl and turned into tab-delimited text."""

import csv
import io
import warnings
import zipfile
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from itertools import islice

import openpyxl

from rpn_reliability.errors import InputError, quoted, unknown
from rpn_reliability.files import MEGABYTE

MOST_UNPACKED_MEGABYTES = 100
MOST_PARTS = 2_000
MOST_CELLS = 2_000_000
_ROWS_SEARCHED = 100
# Excel shows fifteen digits. The rest is the noise of binary fractions.
_DIGITS = 15

_Rows = Iterator[tuple[object, ...]]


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
        # Entities could grow without bound, and no workbook has any.
        if any(b"<!ENTITY" in archive.read(part) for part in parts):
            raise InputError("declares XML entities, which a workbook never does")


def _rows(book: openpyxl.Workbook, name: str) -> _Rows:
    sheet = book[name]
    # Some programs declare a wrong size, and openpyxl would stop there without a word.
    sheet.reset_dimensions()
    cells = 0
    for row in sheet.iter_rows(values_only=True):
        cells += max(len(row), 1)
        if cells > MOST_CELLS:
            raise InputError(f"has more than a workbook's limit of {MOST_CELLS:,} cells")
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


def _holds_numbers(book: openpyxl.Workbook, name: str) -> bool:
    cells = (_text(cell) for row in islice(_rows(book, name), _ROWS_SEARCHED) for cell in row)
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


def _as_text(values: _Rows, formulas: _Rows) -> str:
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    for number, (row, written) in enumerate(zip(values, formulas, strict=True), 1):
        for value, formula in zip(row, written, strict=True):
            if value is None and formula is not None and '""' not in str(formula):
                raise InputError(
                    f"line {number}: the formula {quoted(formula)} has no saved value: "
                    "open the workbook in a spreadsheet program, and save it again"
                )
        writer.writerow(map(_text, row))
    return text.getvalue()


def read_workbook(data: bytes, sheet: str | None) -> tuple[str, str]:
    """Give the name and the text of one sheet: that named, or the only one with numbers."""
    try:
        _check_size(data)
        with warnings.catch_warnings(action="ignore"):
            values, formulas = (
                openpyxl.load_workbook(
                    io.BytesIO(data), read_only=True, data_only=only, keep_links=False
                )
                for only in (True, False)
            )
            name = _chosen(values, sheet)
            return name, _as_text(_rows(values, name), _rows(formulas, name))
    except InputError:
        raise
    except Exception as error:  # noqa: BLE001 - the library has no one error for a damaged file
        raise InputError(f"is a damaged workbook: {quoted(error, 80)}") from None
