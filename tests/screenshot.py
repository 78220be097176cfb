"""Makes the README's picture from the running program: `make screenshot`."""

import re
import sys
import tempfile
from html import escape
from itertools import groupby
from pathlib import Path

from tests.terminal import Terminal

CELL_WIDTH, CELL_HEIGHT, MARGIN = 9, 18, 12
PAPER = "#15171c"
INKS = {
    "default": "#d8dbe2",
    "white": "#d8dbe2",
    "red": "#ff4a3d",
    "green": "#6fd08c",
    "brown": "#e6c15a",
    "cyan": "#5fc4dc",
    "brightblack": "#838a99",
}
# Lines are drawn, so that they join up in any font: the arms up, down, left and right.
ARMS = {"─━": "lr", "│┃": "ud", "╭┏": "dr", "╮┓": "dl", "╰┗": "ur", "╯┛": "ul", "├┣": "udr"}
ARMS |= {"┤┫": "udl", "┬": "dlr", "┴": "ulr", "╺": "r", "╸": "l", "╻": "d", "╹": "u"}
HEAVY = "━┃┏┓┗┛┣┫╺╸╻╹"
MOVES = {"u": "v-9", "d": "v9", "l": "h-4.5", "r": "h4.5"}


def _run(cells, column, row):
    """The SVG of a stretch of cells in one style."""
    first, top = cells[0], MARGIN + row * CELL_HEIGHT
    ink = INKS[first.fg]
    if first.reverse:
        size = f'width="{len(cells) * CELL_WIDTH}" height="{CELL_HEIGHT}"'
        yield f'<rect x="{MARGIN + column * CELL_WIDTH}" y="{top}" {size} rx="3" fill="{ink}"/>'
        ink = PAPER
    strokes = {1: "", 4: ""}
    for number, cell in enumerate(cells, column):
        middle = MARGIN + (number + 0.5) * CELL_WIDTH
        arms = next((arms for signs, arms in ARMS.items() if cell.data in signs), "")
        for arm in arms:
            strokes[4 if cell.data in HEAVY else 1] += f"M{middle:g} {top + 9}{MOVES[arm]}"
    for width, path in strokes.items():
        if path:
            yield f'<path d="{path}" stroke="{ink}" stroke-width="{width}" stroke-linecap="round"/>'
    weight = ' font-weight="bold"' * first.bold
    for word in re.finditer(f"[^ {''.join(ARMS)}]+", "".join(cell.data for cell in cells)):
        place = f'x="{MARGIN + (column + word.start()) * CELL_WIDTH}" y="{top + 14}"'
        yield f'<text {place} fill="{ink}"{weight}>{escape(word[0])}</text>'


def as_svg(screen):
    width, height = screen.columns * CELL_WIDTH, screen.lines * CELL_HEIGHT
    parts = [
        '<svg xmlns="http://www.w3.org/2000/svg" font-size="15" '
        'font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" '
        f'viewBox="0 0 {width + 2 * MARGIN} {height + 2 * MARGIN}">',
        f'<rect width="100%" height="100%" rx="8" fill="{PAPER}"/>',
    ]
    for row in range(screen.lines):
        column = 0
        cells = (screen.buffer[row][n] for n in range(screen.columns))
        for _, group in groupby(cells, lambda cell: (cell.fg, cell.bold, cell.reverse)):
            run = list(group)
            parts += _run(run, column, row)
            column += len(run)
    return "\n".join([*parts, "</svg>\n"])


def main(path):
    with (
        tempfile.TemporaryDirectory() as home,
        Terminal("--card", "binomial", columns=128, rows=29, RPN67_HOME=home) as terminal,
    ):
        terminal.enter(":tape NORM", "set to NORM")
        terminal.enter("DSP 4 50 3 A .95 E", "0.8522 agrees", "50 trials")
        Path(path).write_text(as_svg(terminal.screen), encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1])
