"""Excel workbooks, read by openpyxl. Each cell keeps its kind, and each row its marks."""

import io
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from itertools import islice
from typing import IO, Any, NamedTuple

import openpyxl
from defusedxml import DefusedXmlException, ElementTree
from openpyxl.cell import Cell, MergedCell
from openpyxl.reader.excel import ExcelReader
from openpyxl.utils import column_index_from_string

from rpn_reliability.errors import InputError, quoted, unknown
from rpn_reliability.files import MEGABYTE
from rpn_reliability.modelfiles.tables.cells import Kind, Row, Typed, is_value
from rpn_reliability.modelfiles.tables.questions import Question, choice
from rpn_reliability.wording import counted, given, thousands

MOST_UNPACKED_MEGABYTES = 100
MOST_PARTS = 2_000
MOST_CELLS = 2_000_000
_ROWS_SEARCHED = 100
_Rows = Iterator[tuple[Cell | MergedCell, ...]]


# openpyxl gives merged ranges and hidden rows only if it loads the whole sheet, which is slow.
_TAG, _PLACE = rb"<(?:\w+:)?", rb"([A-Z]{1,3})([0-9]{1,7})"
_RANGE = re.compile(_TAG + rb"""mergeCell\s+ref=["']%b:%b["']""" % (_PLACE, _PLACE))
_HIDDEN_ROW = re.compile(_TAG + rb"""row\s(?=[^>]*\bhidden=["'](?:1|true))[^>]*?\br=["']([0-9]+)""")
# Notes on cells, and tick boxes, are drawn in a part of their own.
_NOTES = re.compile(_TAG + rb"legacyDrawing\s")
_TALLEST_HEADER = 3


class Worksheet(NamedTuple):
    rows: list[Row]
    name: str
    other_sheets: tuple[str, ...]
    merged: frozenset[int]
    """The columns, counted from 1, in which merged cells were filled downwards."""
    marks: dict[int, str]
    """For the line of each row that is marked, "hidden" or "struck out"."""
    colours: dict[int, frozenset[str]]
    """For each line, those of its cells and their text, other than black and white."""
    has_notes: bool
    totals: frozenset[int] = frozenset()
    """The lines that the workbook itself calls a table's totals row."""
    hidden_columns: frozenset[int] = frozenset()
    """Counted from 1."""


def _fill_merged(rows: list[Row], xml: bytes) -> frozenset[int]:
    """Give a cell that is merged downwards to each of its rows, and say in which columns."""
    reaching: defaultdict[int, dict[int, str]] = defaultdict(dict)
    count, columns = sum(len(row.cells) for row in rows), set()
    for letters, first, _, last in _RANGE.findall(xml):
        place, top, bottom = column_index_from_string(letters.decode()) - 1, int(first), int(last)
        near = (cell for row in rows[max(top - 2, 0) : top] for cell in row.cells)
        is_header = bottom - top < _TALLEST_HEADER and not any(map(is_value, near))
        text = next((cell for row in rows[top - 1 : top] for cell in row.cells[place:]), "")
        for row in rows[top:bottom] if text and not is_header else ():
            reaching[row.line][place] = text
            count += max(place + 1 - len(row.cells), 1)
            _check_cells(count)
    for line, texts in reaching.items():
        cells = dict(enumerate(rows[line - 1].cells))
        filled = [place for place, cell in cells.items() if cell]
        # A row that has only text, such as a second note, goes on with the record above it.
        if filled and (filled[0] <= min(texts) or any(map(is_value, cells.values()))):
            cells |= texts
            rows[line - 1] = Row(line, [cells.get(place, "") for place in range(max(cells) + 1)])
            columns |= {place + 1 for place in texts}
    return frozenset(columns)


def _check_size(data: bytes) -> None:
    """A small archive can unpack to any size. zipfile never gives more than a part declares."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        if len(parts) > MOST_PARTS:
            raise InputError(f"has more than the limit of {thousands(MOST_PARTS)} parts")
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
        raise InputError(f"has more than a workbook's limit of {thousands(MOST_CELLS)} cells")


def _rows(book: openpyxl.Workbook, name: str) -> _Rows:
    sheet = book[name]
    # Some programs declare a wrong size, and openpyxl would stop there without a word.
    sheet.reset_dimensions()
    cells = 0
    for row in sheet.iter_rows():
        cells += max(len(row), 1)
        _check_cells(cells)
        yield row


@lru_cache
def _marks_as_exceeded(number_format: str) -> bool:
    """Whether the format shows 500 as `500+` or as `>500`."""
    shown = re.sub(r'\[[^\[\]]*\]|_.|["\\ ]', "", number_format[:255]).partition(";")[0]
    return shown.endswith("+") or shown.startswith((">", "≥"))


def _typed(value: object) -> tuple[str, Kind | None]:
    match value:
        case None | bool() | str():
            return "" if value is None else " ".join(str(value).split()), None
        case date():
            return str(value).removesuffix(" 00:00:00"), Kind.DATE
        case time():
            return _typed(datetime.combine(date.min, value) - datetime.min)
        case timedelta():
            return repr(value / timedelta(hours=1)), Kind.DURATION
    # Excel shows fifteen digits, and so does `given`. The rest is the noise of binary fractions.
    return given(value) if isinstance(value, float) else str(value), Kind.NUMBER


def _cell(cell: Cell | MergedCell, written: Cell | MergedCell) -> str:
    value, is_formula = cell.value, written.data_type == "f"
    text, kind = _typed(value)
    if cell.data_type == "e":
        kind = Kind.ERROR
    # A formula whose saved value is an empty text is marked as text.
    elif is_formula and value is None and cell.data_type not in ("s", "str"):
        text, kind = str(getattr(written.value, "text", written.value)), Kind.UNSAVED
    if kind is None:
        return text
    typed = Typed(text)
    typed.kind, typed.is_formula = kind, is_formula
    if isinstance(value, date):
        typed.moment = datetime.fromisoformat(value.isoformat())
    # Some programs name a style that they never wrote.
    with suppress(IndexError):
        typed.exceeded = kind is Kind.NUMBER and _marks_as_exceeded(cell.number_format)
    return typed


def _is_struck_out(cell: Cell | MergedCell) -> bool:
    with suppress(IndexError):
        return cell.value is not None and bool(cell.font.strike)
    return False


def _colours(row: tuple[Cell | MergedCell, ...]) -> frozenset[str]:
    found = set()
    for cell in (cell for cell in row if cell.value is not None and cell.has_style):
        with suppress(IndexError):
            both = (cell.font.color, getattr(cell.fill, "fgColor", None))
            found |= {str(colour.value)[-6:] for colour in both if colour}
    # A theme's first two colours are white and black.
    return frozenset(found - {"000000", "FFFFFF", "0", "1"})


def _holds_numbers(book: openpyxl.Workbook, name: str) -> bool:
    values = (cell.value for row in islice(_rows(book, name), _ROWS_SEARCHED) for cell in row)
    return any(str(value)[:1].isdigit() for value in values)


def _chosen(book: openpyxl.Workbook, wanted: str | None) -> str:
    names = [sheet.title for sheet in book.worksheets]
    if wanted is not None:
        numbered = {str(number): name for number, name in enumerate(names, 1)}
        named = {name.strip().casefold(): name for name in names[::-1]}
        if found := (numbered | named).get(wanted.strip().casefold()):
            return found
        raise unknown("sheet", wanted, names)
    filled = [name for name in names if _holds_numbers(book, name)]
    if len(filled) > 1:
        answers = [choice(f"the data are in {quoted(name)}", "--sheet", name) for name in filled]
        raise Question(f"has numbers in {counted(len(filled), 'sheet')}", answers)
    return (filled or names)[0]


def _opened(data: bytes, data_only: bool) -> ExcelReader:
    reader = ExcelReader(io.BytesIO(data), read_only=True, data_only=data_only, keep_links=False)
    reader.archive = _Archive(io.BytesIO(data))
    reader.read()
    return reader


def _worksheet(values: ExcelReader, formulas: ExcelReader, name: str) -> Worksheet:
    parts = {sheet.name: link.target for sheet, link in values.parser.find_sheets()}
    # Without its zero bytes, a tag in UTF-16 reads as it does in UTF-8.
    xml = values.archive.read(parts[name]).replace(b"\0", b"")
    rows, marks = [], {int(line): "hidden" for line in _HIDDEN_ROW.findall(xml)}
    colours = {}
    pairs = zip(_rows(values.wb, name), _rows(formulas.wb, name), strict=True)
    for line, (row, written) in enumerate(pairs, 1):
        rows.append(Row(line, list(map(_cell, row, written))))
        if own := _colours(row):
            colours[line] = own
        if any(map(_is_struck_out, row)):
            marks[line] = "struck out"
    others = tuple(each for each in values.wb.sheetnames if each != name)
    merged = _fill_merged(rows, xml)
    return Worksheet(rows, name, others, merged, marks, colours, bool(_NOTES.search(xml)))


def read_workbook(data: bytes, sheet: str | None) -> Worksheet:
    """The sheet that is named, or the only one with numbers."""
    try:
        _check_size(data)
        with warnings.catch_warnings(action="ignore"):
            values, formulas = _opened(data, data_only=True), _opened(data, data_only=False)
            return _worksheet(values, formulas, _chosen(values.wb, sheet))
    except InputError:
        raise
    except Exception as error:  # noqa: BLE001 - the library has no one error for a damaged file
        if isinstance(error.__cause__ or error, DefusedXmlException):
            raise InputError("declares XML entities, which a workbook never does") from None
        raise InputError(f"is a damaged workbook: {quoted(error, 80)}") from None
