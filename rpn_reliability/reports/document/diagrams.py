"""Block diagrams as SVG. Lengths are in pixels."""

import math
import unicodedata
from collections.abc import Iterable, Sequence
from html import escape
from typing import NamedTuple

from rpn_reliability.reports.document.svg import FONTS, INK, drawable
from rpn_reliability.reports.report import Box, Branches, Chain, Frame, Shape

_FONT_SIZE = 12
_BOX_HEIGHT = 26
_WIRE = 10
_GAP = 8
_LABEL_HEIGHT = 20
_PAGE_WIDTH = 660
# Shrunk to the page from this size, the names are still about six points high.
_WIDEST, _TALLEST = 960, 860


class _Drawn(NamedTuple):
    """A block whose wire enters at (0, 0) and leaves at (width, 0)."""

    svg: str
    width: float
    above: float
    below: float


def moved(svg: str, x: float, y: float) -> str:
    return f'<g transform="translate({x:g} {y:g})">{svg}</g>'


def wire(path: str) -> str:
    return f'<path d="{path}" fill="none" stroke="{INK}"/>'


def text_width(text: str) -> int:
    """A generous guess, since the reader's browser chooses the font."""

    def ems(character: str) -> float:
        if character in "mwMW" or unicodedata.east_asian_width(character) in "WF":
            return 1
        return 0.75 if character.isupper() else 0.58

    return math.ceil(_FONT_SIZE * sum(map(ems, drawable(text))))


def label(text: str, x: float, y: float) -> str:
    return f'<text x="{x:g}" y="{y:g}" text-anchor="middle">{escape(drawable(text))}</text>'


def _box(box: Box) -> _Drawn:
    width = max(text_width(box.name) + 14, 36)
    half = _BOX_HEIGHT / 2
    fill = 'fill="#ffe9b3" stroke-width="2"' if box.is_shared else 'fill="#edf3fa"'
    rect = f'<rect y="{-half:g}" width="{width}" height="{_BOX_HEIGHT}" {fill} stroke="{INK}"/>'
    return _Drawn(rect + label(box.name, width / 2, 4), width, half, half)


def _chain(blocks: Sequence[_Drawn]) -> _Drawn:
    parts = [blocks[0].svg]
    x = blocks[0].width
    for block in blocks[1:]:
        parts += [wire(f"M{x:g} 0h{2 * _WIRE}"), moved(block.svg, x + 2 * _WIRE, 0)]
        x += 2 * _WIRE + block.width
    above = max(each.above for each in blocks)
    below = max(each.below for each in blocks)
    return _Drawn("".join(parts), x, above, below)


def _branches(blocks: Sequence[_Drawn]) -> _Drawn:
    width = max(each.width for each in blocks) + 2 * _WIRE
    height = sum(each.above + each.below + _GAP for each in blocks) - _GAP
    middle = (blocks[0].above + height - blocks[-1].below) / 2
    parts = []
    top = -middle
    for block in blocks:
        x, y = (width - block.width) / 2, top + block.above
        parts += [wire(f"M0 0V{y:g}h{x:g}M{width:g} 0V{y:g}h{-x:g}"), moved(block.svg, x, y)]
        top = y + block.below + _GAP
    return _Drawn("".join(parts), width, middle, height - middle)


def _frame(block: _Drawn, text: str) -> _Drawn:
    width = max(block.width, text_width(text)) + 2 * _WIRE
    x = (width - block.width) / 2
    above = block.above + _LABEL_HEIGHT
    below = block.below + _GAP
    parts = [
        f'<rect y="{-above:g}" width="{width:g}" height="{above + below:g}" rx="5" fill="none" '
        'stroke="#8a939e" stroke-dasharray="3 3"/>',
        label(text, width / 2, 14 - above),
        wire(f"M0 0h{x:g}M{width:g} 0h{-x:g}"),
        moved(block.svg, x, 0),
    ]
    return _Drawn("".join(parts), width, above, below)


def _drawn(shape: Shape) -> _Drawn:
    match shape:
        case Box():
            return _box(shape)
        case Chain(blocks):
            return _chain([*map(_drawn, blocks)])
        case Branches(blocks):
            return _branches([*map(_drawn, blocks)])
        case Frame(block, text):
            return _frame(_drawn(block), text)


def _rows(blocks: Iterable[_Drawn]) -> list[_Drawn]:
    """A long series goes on in the next row, as a line of text does."""
    rows: list[_Drawn] = []
    for block in blocks:
        if rows and rows[-1].width + block.width + 6 * _WIRE <= _PAGE_WIDTH:
            rows[-1] = _chain([rows[-1], block])
        else:
            rows.append(block)
    return rows


def _terminal(x: float, y: float) -> str:
    """The dot at which the diagram starts or ends."""
    return f'<circle cx="{x:g}" cy="{y:g}" r="3"/>'


def diagram_svg(shape: Shape) -> str | None:
    """None if a page could not show it legibly."""
    in_series = shape.blocks if isinstance(shape, Chain) else [shape]
    rows = _rows(map(_drawn, in_series))
    margin = 2 * _WIRE
    y = rows[0].above + _GAP
    parts = [_terminal(4, y), wire(f"M4 {y:g}H{margin}")]
    for row, following in zip(rows, [*rows[1:], None], strict=True):
        end = f"M{margin + row.width:g} {y:g}"
        parts.append(moved(row.svg, margin, y))
        if following is None:
            parts.append(wire(f"{end}h{margin - 4}"))
            parts.append(_terminal(row.width + 2 * margin - 4, y))
        else:
            # The wire runs back to the left between the two rows.
            between = y + row.below + 1.5 * _GAP
            y = between + 1.5 * _GAP + following.above
            parts.append(wire(f"{end}h{_WIRE}V{between:g}H{_WIRE}V{y:g}H{margin}"))
    width = max(row.width for row in rows) + 2 * margin
    height = y + rows[-1].below + _GAP
    return page_svg("".join(parts), width, height)


def page_svg(drawing: str, width: float, height: float) -> str | None:
    """None if it is too large for a page."""
    if width > _WIDEST or height > _TALLEST:
        return None
    return (
        f'<svg width="{width:g}" height="{height:g}" viewBox="0 0 {width:g} {height:g}" '
        f'font-family="{FONTS}" font-size="{_FONT_SIZE}" fill="{INK}">'
        f'<rect width="100%" height="100%" fill="#fff"/>{drawing}</svg>'
    )
