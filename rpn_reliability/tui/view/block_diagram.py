"""The block diagram that the card `blocks` has built so far, as text.

─┬─[0.97]─┬─[0.995]─ = 0.992612
 └─[0.92]─┘
─[0.9]─ not joined yet
"""

from collections.abc import Sequence

from rich.cells import cell_len
from rich.text import Text

from rpn_reliability.reports.progress import Piece
from rpn_reliability.reports.report import Box, Branches, Chain, Frame, Shape
from rpn_reliability.wording import chance

Rows = list[str]
"""The rows of a drawing. All are equally wide, and the wire enters and leaves in the first."""


def _width(rows: Rows) -> int:
    return cell_len(rows[0])


def _widened(rows: Rows, width: int) -> Rows:
    more = width - _width(rows)
    return [rows[0] + "─" * more, *(row + " " * more for row in rows[1:])]


def _in_a_row(blocks: Sequence[Rows]) -> Rows:
    rows = []
    for place in range(max(map(len, blocks))):
        cells = (each[place] if place < len(each) else " " * _width(each) for each in blocks)
        rows.append(("─" if place == 0 else " ").join(cells))
    return rows


def _branches(blocks: Sequence[Rows]) -> Rows:
    width = max(map(_width, blocks))
    rows = []
    for place, block in enumerate(blocks):
        is_last = place == len(blocks) - 1
        left, right = "├┤"
        if place == 0:
            left, right = "┬┬"
        elif is_last:
            left, right = "└┘"
        side = " " if is_last else "│"
        first, *others = _widened(block, width)
        rows.append(f"{left}─{first}─{right}")
        rows += (f"{side} {row} {side}" for row in others)
    return rows


def _framed(block: Rows, label: str) -> Rows:
    width = max(_width(block), cell_len(label) + 4)
    rule = f" {label} ".center(width - 2, "─")
    return [*_widened(block, width), f"╰{rule}╯"]


def _rows(shape: Shape) -> Rows:
    match shape:
        case Box(name):
            return [f"[{name}]"]
        case Chain(blocks):
            return _in_a_row(list(map(_rows, blocks)))
        case Branches(blocks):
            return _branches(list(map(_rows, blocks)))
        case Frame(block, label):
            return _framed(_rows(block), label)


def _caption(piece: Piece, has_result: bool) -> Text:
    """The text after a piece: its value, and a warning if it is not yet part of the result."""
    if piece.target is not None:
        caption = Text(f" = {chance(piece.target)} if ? = {chance(piece.value)}")
    elif piece.shape == Box(piece.text):
        caption = Text()  # A single block has its value inside it.
    else:
        caption = Text(f" = {chance(piece.value)}")
    if not piece.is_joined and has_result:
        caption.append(" not joined yet", "yellow")
    return caption


def _in_full(piece: Piece, caption: Text, width: int) -> list[Text] | None:
    """The piece as a drawing, or None if it has none or is too wide."""
    if piece.shape is None:
        return None
    first, *others = _rows(piece.shape)
    lines = [Text(f"─{first}─") + caption, *(Text(f" {row}".rstrip()) for row in others)]
    return lines if lines[0].cell_len <= width else None


def _in_one_line(piece: Piece, caption: Text, width: int) -> Text:
    """The piece as a formula. If that is too long, it is cut so that the caption stays."""
    line = Text(piece.text)
    line.truncate(max(width - caption.cell_len, 1), overflow="ellipsis")
    line += caption
    line.truncate(width, overflow="ellipsis")
    return line


def drawn(diagram: Sequence[Piece], width: int, height: int) -> list[Text]:
    """At most `height` lines, the oldest piece first. The newest pieces get the room first."""
    if width < 1 or height < 1:
        return []
    has_result = any(piece.is_joined for piece in diagram)
    pieces = diagram[-height:]
    spare_rows = height - len(pieces)
    lines: list[Text] = []
    for piece in reversed(pieces):
        caption = _caption(piece, has_result)
        own = _in_full(piece, caption, width)
        if own is None or len(own) - 1 > spare_rows:
            own = [_in_one_line(piece, caption, width)]
        spare_rows -= len(own) - 1
        lines[:0] = own
    return lines
