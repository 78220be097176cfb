"""The seven-segment display. As on the HP-67, the decimal point has a cell to itself."""

from functools import cache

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
# By whether a segment leads up, down and sideways from the corner.
_LEFT_CORNERS, _RIGHT_CORNERS = " ╺╻┏╹┗┃┣", " ╸╻┓╹┛┃┫"


@cache
def _cell(character: str, ascii_only: bool) -> tuple[str, ...]:
    if character == ".":
        return ("   ", "   ", " . " if ascii_only else " ▪ ")
    a, b, c, d, e, f, g = (segment in _LIT.get(character, "") for segment in "abcdefg")
    if ascii_only:
        rows = ((False, a, False), (f, g, b), (e, d, c))
        return tuple(" |"[left] + " _"[middle] + " |"[right] for left, middle, right in rows)
    levels = ((a, False, f, False, b), (g, f, e, b, c), (d, e, False, c, False))
    return tuple(
        _LEFT_CORNERS[4 * left_up + 2 * left_down + bar]
        + " ━"[bar]
        + _RIGHT_CORNERS[4 * right_up + 2 * right_down + bar]
        for bar, left_up, left_down, right_up, right_down in levels
    )


def draw(display: str, ascii_only: bool) -> list[str]:
    """Three rows, four columns to a cell."""
    cells = [_cell(character, ascii_only) for character in display]
    return [" ".join(row) for row in zip(*cells, strict=True)]
