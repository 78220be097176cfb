"""Cuts delimited text into rows."""

import csv
import io
import re
from collections.abc import Container, Iterator, Sequence
from itertools import repeat
from operator import itemgetter

from rpn_reliability.errors import InputError
from rpn_reliability.modelfiles.tables.cells import Row, Typed
from rpn_reliability.modelfiles.tables.numerals import is_number

Body = str | Sequence[Row]
"""Delimited text, or the rows of a workbook."""
DELIMITERS = ("\t", ";", ",", "|", " ")
_DECLARED = re.compile(r'"?sep=([^"\r\n])"?\s*?[\r\n]', re.IGNORECASE)
_REMARK = ("# ", "```")
_RULE = re.compile(r"[-=_:]{3,}")


def declared_delimiter(text: str) -> str | None:
    """The one that a first line such as `sep=;` names."""
    declared = _DECLARED.match(text)
    return declared[1] if declared else None


def raw_rows(body: Body, delimiter: str) -> Iterator[tuple[int, Sequence[str]]]:
    """Each row as it stands, with the line on which it ends."""
    if not isinstance(body, str):
        yield from body
        return
    reader = csv.reader(io.StringIO(body, newline=None), delimiter=delimiter, skipinitialspace=True)
    try:
        for row in reader:
            yield reader.line_num, row
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: not valid CSV: {error}") from None


def regular_cells(text: str, delimiter: str, start: int, width: int, first_name: str) -> list[str]:
    """All cells from line `start` on in one list, if the text is regular enough to cut at once.

    That needs no quotes, and `width` cells in each row, of which the first starts with a letter or
    a digit and is not the header's `first_name`. For any other text the list is empty.
    """
    if '"' in text or delimiter == " ":
        return []
    unified = text.replace("\r\n", "\n").replace("\r", "\n")
    lines = unified.rstrip("\n").split("\n")[start - 1 :]
    if set(map(str.count, lines, repeat(delimiter))) != {width - 1}:
        return []
    if max(map(len, lines)) > csv.field_size_limit():
        return []
    cells = delimiter.join(lines).split(delimiter)
    firsts = cells[::width]
    if "" in firsts or not "".join(map(itemgetter(0), firsts)).isalnum():
        return []
    return [] if first_name in map(str.rstrip, firsts) else cells


def is_remark(cells: Sequence[str]) -> bool:
    """Whether a row is a comment. A header such as `# of failures` is none."""
    first = cells[0]
    if not first.startswith(_REMARK) or any(map(is_number, cells)):
        return False
    return not re.match(r"(?i)# (of |fail|units|susp)", first) or not any(cells[1:])


def content(row: Sequence[str]) -> list[str]:
    """A row's trimmed cells, or none if it is empty or only a ruled line."""
    cells = [cell if isinstance(cell, Typed) else cell.strip() for cell in row]
    return [] if all(not cell or _RULE.fullmatch(cell) for cell in cells) else cells


def rows_from(
    body: Body, delimiter: str, first_line: int, skipped: Container[int]
) -> Iterator[Row]:
    """The rows that have content and are not skipped, from a line on."""
    for line, row in raw_rows(body, delimiter):
        cells = content(row)
        if cells and line >= first_line and line not in skipped:
            yield Row(line, cells)
