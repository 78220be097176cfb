"""Workbooks. Each cell keeps its kind, and each row its marks, whatever program saved them.

Start reading at `worksheet.py`, which has the limits and the rule for merged cells. `xlsx.py`,
`xls.py` and `ods.py` each read one kind of file into its `Draft`. They share what a number format
means (`number_formats.py`), and how a value becomes a cell (`values.py`).
"""

import warnings

from defusedxml import DefusedXmlException

from rpn_reliability.errors import InputError, quoted, unknown
from rpn_reliability.modelfiles.tables.questions import Question, choice
from rpn_reliability.modelfiles.tables.workbook import ods, xlsx
from rpn_reliability.modelfiles.tables.workbook.archive import Archive
from rpn_reliability.modelfiles.tables.workbook.worksheet import Book, Draft, Worksheet
from rpn_reliability.wording import counted

__all__ = ["Worksheet", "read_workbook"]


def read_workbook(data: bytes, sheet: str | None) -> Worksheet:
    """The sheet that is named, or the only one with numbers."""
    try:
        with warnings.catch_warnings(action="ignore"):
            book = _opened(data)
            name = _chosen(book, sheet)
            others = tuple(each for each in book.names if each != name)
            draft = book.read(name)
            if _is_uncalculated(book, draft, others):
                draft.mark_as_uncalculated()
            return draft.finished(name, others)
    except InputError:
        raise
    except DefusedXmlException:
        raise InputError("declares XML entities, which a workbook never does") from None
    except Exception as error:  # noqa: BLE001 - the libraries have no one error for a damaged file
        cause = f": {quoted(error, 80)}" if str(error) else ""
        raise InputError(f"is a damaged workbook{cause}") from None


def _opened(data: bytes) -> Book:
    if not data.startswith(b"PK"):
        from rpn_reliability.modelfiles.tables.workbook.xls import Xls

        return Xls(data)
    archive = Archive(data)
    if xlsx.WORKBOOK_PART in archive.namelist():
        return xlsx.Xlsx(data)
    if ods.is_ods(archive):
        return ods.Ods(archive)
    raise InputError("is an archive, but not an .xlsx or .ods workbook: save it as .xlsx or CSV")


def _holds_numbers(rows: list[list[str]]) -> bool:
    return any(cell[:1].isdigit() for row in rows for cell in row)


def _chosen(book: Book, wanted: str | None) -> str:
    names = list(book.names)
    if not names:
        raise InputError("has no sheet with cells: save the table as .xlsx or CSV")
    if wanted is not None:
        numbered = {str(number): name for number, name in enumerate(names, 1)}
        named = {name.strip().casefold(): name for name in names[::-1]}
        if found := (numbered | named).get(wanted.strip().casefold()):
            return found
        raise unknown("sheet", wanted, names)
    if len(names) == 1:
        return names[0]
    # The top rows are quick to read, and are enough unless a long title fills them.
    filled = [name for name in names if _holds_numbers(book.top_rows(name))]
    if not filled:
        filled = [name for name in names if _holds_numbers(book.read(name).rows)]
    if len(filled) > 1:
        answers = [choice(f"the data are in {quoted(name)}", "--sheet", name) for name in filled]
        raise Question(f"has numbers in {counted(len(filled), 'sheet')}", answers)
    return (filled or names)[0]


def _is_uncalculated(book: Book, draft: Draft, other_sheets: tuple[str, ...]) -> bool:
    """Whether the formulas were never calculated. Some programs then save a 0 for each of them."""
    if not (book.asks_for_calculation and draft.placeholders) or draft.has_results:
        return False
    return not any(book.read(name).has_results for name in other_sheets)
