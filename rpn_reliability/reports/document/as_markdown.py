"""A document as Markdown, with tables as GitHub writes them and pictures in files beside it."""

import os
import re
from collections.abc import Iterable, Iterator
from html import escape
from pathlib import Path
from urllib.parse import quote

from rpn_reliability.reports.document.outline import (
    Answer,
    Bullets,
    Command,
    Heading,
    Paragraph,
    Part,
    Picture,
)
from rpn_reliability.reports.document.svg import as_file
from rpn_reliability.reports.report import Table
from rpn_reliability.text import lines_of, printable

_MARKUP = re.compile(
    r"[\\`*\[\]|#$~{}]"
    r"|(?<![^\W_])_|_(?![^\W_])"  # an underscore, unless it stands within a word
    r"|:(?=//)|(?<=www)\.|@(?=\w)"  # what would turn an address into a link
)
# It matches up to the sign that would start a list, which is where the backslash goes.
_LIST_MARK = re.compile(r"^(\d+(?=[.)](?: |$))|(?=[-+=]))")


def _text(text: str) -> str:
    return escape(_MARKUP.sub(r"\\\g<0>", printable(text).strip()), quote=False)


def _line(text: str) -> str:
    """Text that starts a line, where a number or a dash would start a list."""
    return _LIST_MARK.sub(r"\1\\", _text(text))


def _row(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"


def _table(table: Table) -> Iterator[str]:
    yield _row(_text(header.removeprefix(">")) for header in table.headers)
    yield _row("---:" if header.startswith(">") else "---" for header in table.headers)
    for number, row in enumerate(table.rows):
        cells = [_text(cell) for cell in row]
        if number in table.alarms:
            cells = [f"**{cell}**" if cell else "" for cell in cells]
        yield _row(cells)


def _code(text: str) -> str:
    longest_run = max(map(len, re.findall("`+", text)), default=0)
    fence = "`" * max(3, longest_run + 1)
    return "\n".join([fence, *map(printable, lines_of(text)), fence])


def _part(part: Heading | Answer | Paragraph | Bullets | Command | Table) -> str:
    match part:
        case Heading(text, level):
            return f"{'#' * level} {_text(text)}"
        case Answer(text):
            return f"**{_text(text)}**"
        case Paragraph(text):
            return _line(text)
        case Bullets(items):
            return "\n".join(f"- {_line(item)}" for item in items)
        case Command(text):
            return _code(text)
        case Table():
            return "\n".join(_table(part))


def markdown_files(parts: Iterable[Part], path: Path) -> dict[Path, str]:
    """The text of the document and of each of its pictures, by their paths."""
    blocks: list[str] = []
    pictures: dict[Path, str] = {}
    for part in parts:
        if isinstance(part, Picture):
            beside = path.with_name(f"{path.stem}-figure-{len(pictures) + 1}.svg")
            pictures[beside] = as_file(part.svg)
            link = quote(os.fsencode(beside.name))
            blocks += [f"![Figure {len(pictures)}]({link})", _line(part.caption)]
        else:
            blocks.append(_part(part))
    return {path: "\n\n".join(blocks) + "\n", **pictures}
