"""Borders, and text cut or padded to fit within them."""

import io
from collections.abc import Iterable, Sequence

from rich.console import Console, RenderableType
from rich.text import Text

BORDER = "dim"


def fitted(text: Text, width: int, align: str = "left") -> Text:
    text = Text().append(text)
    text.truncate(max(width, 0), overflow="ellipsis" if width > 1 else "crop")
    text.align("center" if align == "center" else "left", max(width, 0))
    return text


def wrapped(body: RenderableType, width: int) -> list[Text]:
    """The body as lines that fit this width, with a blank at each side."""
    console = Console(file=io.StringIO(), width=width - 2, markup=False)
    lines = console.render_lines(body, pad=False)
    return [Text.assemble(" ", *((s.text, s.style or "") for s in line)) for line in lines]


def border(title: str | Text, width: int, tail: str | Text = "") -> Text:
    """A stretch of border with a title at its left, and perhaps another at its right."""
    right = Text.assemble(" ", tail, " ") if tail else Text()
    name = Text(title, "bold") if isinstance(title, str) else title
    left = Text.assemble(" ", name, " ") if name else Text()
    left.truncate(max(width - right.cell_len, 1), overflow="ellipsis")
    rule = "─" * (width - left.cell_len - right.cell_len)
    return fitted(Text.assemble(left, (rule, BORDER), right), width)


def edged(left: str, middle: Text, right: str) -> Text:
    return Text.assemble((left, BORDER), middle, (right, BORDER))


def parted(sign: str, parts: Iterable[Text]) -> Text:
    return Text.assemble((sign, BORDER)).join(parts)


def padded(lines: Sequence[Text], height: int) -> list[Text]:
    return [*lines, *[Text()] * height][: max(height, 0)]


def walled(lines: Sequence[Text], width: int, height: int) -> list[Text]:
    return [edged("│", fitted(line, width), "│") for line in padded(lines, height)]
