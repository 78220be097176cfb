"""A document as one HTML file, which has no script and loads nothing."""

from collections.abc import Iterable, Iterator, Sequence
from html import escape
from pathlib import Path

from rpn_reliability.reports.document.outline import (
    Answer,
    Bullets,
    Command,
    Heading,
    Paragraph,
    Part,
    Picture,
)
from rpn_reliability.reports.report import Table
from rpn_reliability.text import lines_of, printable

_STYLE = Path(__file__).with_name("style.css")
_POLICY = "default-src 'none'; style-src 'unsafe-inline'"
_ROWS_KEPT_TOGETHER = 15
_LONGEST_UNBROKEN = 20


def _text(text: str) -> str:
    return escape(printable(text), quote=False)


def _element(tag: str, content: str, css_class: str = "") -> str:
    attribute = f' class="{css_class}"' if css_class else ""
    return f"<{tag}{attribute}>{content}</{tag}>"


def _cell_class(cell: str, header: str) -> str:
    if header.startswith(">"):
        return "number"
    return "brief" if len(cell) <= _LONGEST_UNBROKEN else ""


def _cells(tag: str, cells: Iterable[str], headers: Sequence[str]) -> str:
    return "".join(
        _element(tag, _text(cell), _cell_class(cell, header))
        for cell, header in zip(cells, headers, strict=False)
    )


def _table(table: Table) -> Iterator[str]:
    names = [header.removeprefix(">") for header in table.headers]
    css_classes = ["columns" if any(names) else "facts"]
    if len(table.rows) <= _ROWS_KEPT_TOGETHER:
        css_classes.append("short")
    yield f'<table class="{" ".join(css_classes)}">'
    if any(names):
        yield f"<thead><tr>{_cells('th', names, table.headers)}</tr></thead>"
    yield "<tbody>"
    for number, row in enumerate(table.rows):
        css_class = "alarm" if number in table.alarms else ""
        yield _element("tr", _cells("td", row, table.headers), css_class)
    yield "</tbody></table>"


def _part(part: Part) -> str:
    match part:
        case Heading(text, level):
            return _element(f"h{level}", _text(text))
        case Answer(text, is_found):
            return _element("p", _text(text), "answer" if is_found else "answer none")
        case Paragraph(text):
            return _element("p", _text(text))
        case Bullets(items, are_warnings):
            listed = "\n".join(_element("li", _text(item)) for item in items)
            return _element("ul", listed, "warnings" if are_warnings else "")
        case Command(text):
            return _element("pre", _element("code", "\n".join(map(_text, lines_of(text)))))
        case Picture(caption, svg):
            return _element("figure", svg + _element("figcaption", _text(caption)))
        case Table():
            return "\n".join(_table(part))


def html_files(title: str, parts: Iterable[Part], path: Path) -> dict[Path, str]:
    lines = [
        "<!DOCTYPE html>",
        '<html lang="en">',
        "<head>",
        '<meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        _element("title", _text(title)),
        _element("style", f"\n{_STYLE.read_text('utf-8')}"),
        "</head>",
        "<body>",
        *map(_part, parts),
        "</body>",
        "</html>\n",
    ]
    return {path: "\n".join(lines)}
