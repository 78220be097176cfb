"""The seven-segment display. As on the HP-67, the decimal point has a cell to itself."""

from functools import cache
from typing import NamedTuple

CELL_WIDTH = 4
# Clockwise from the top a b c d e f, and g in the middle.
_LIT = {
    "0": "abcdef",
    "1": "bc",
    "2": "abdeg",
    "3": "abcdg",
    "4": "bcfg",
    "5": "acdfg",
    "6": "acdefg",
    "7": "abc",
    "8": "abcdefg",
    "9": "abcdfg",
    "-": "g",
    "E": "adefg",
    "r": "eg",
    "o": "cdeg",
}
# The key names the lit segments that meet at a corner: u for up, d for down and s for sideways.
_LEFT_CORNERS = {"": " ", "u": "╹", "d": "╻", "s": "╺", "ud": "┃", "us": "┗", "ds": "┏", "uds": "┣"}
_RIGHT_CORNERS = _LEFT_CORNERS | {"s": "╸", "us": "┛", "ds": "┓", "uds": "┫"}


class _Row(NamedTuple):
    """The segments that touch one row of a cell. A dash stands where there is none."""

    bar: str
    up_left: str
    up_right: str
    down_left: str
    down_right: str


_ROWS = (
    _Row("a", "-", "-", "f", "b"),
    _Row("g", "f", "b", "e", "c"),
    _Row("d", "e", "c", "-", "-"),
)


def _drawn_row(row: _Row, lit: str, ascii_only: bool) -> str:
    def if_lit(segment: str, sign: str, otherwise: str = "") -> str:
        return sign if segment in lit else otherwise

    if ascii_only:
        left, right = if_lit(row.up_left, "|", " "), if_lit(row.up_right, "|", " ")
        return left + if_lit(row.bar, "_", " ") + right
    left = if_lit(row.up_left, "u") + if_lit(row.down_left, "d") + if_lit(row.bar, "s")
    right = if_lit(row.up_right, "u") + if_lit(row.down_right, "d") + if_lit(row.bar, "s")
    return _LEFT_CORNERS[left] + if_lit(row.bar, "━", " ") + _RIGHT_CORNERS[right]


@cache
def _cell(character: str, ascii_only: bool) -> tuple[str, ...]:
    if character == ".":
        return ("   ", "   ", " . " if ascii_only else " ▪ ")
    return tuple(_drawn_row(row, _LIT.get(character, ""), ascii_only) for row in _ROWS)


def draw(display: str, ascii_only: bool) -> list[str]:
    """Three rows, four columns to a cell."""
    cells = [_cell(character, ascii_only) for character in display]
    return [" ".join(row) for row in zip(*cells, strict=True)]
