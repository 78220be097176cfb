"""Makes the README's pictures from the running program: `make screenshot`."""

import re
import sys
import tempfile
from html import escape
from itertools import groupby
from pathlib import Path

from tests.terminal import Terminal

CELL_WIDTH, CELL_HEIGHT, MARGIN = 9, 18, 12
DARK = {"paper": "15171c", "default": "d8dbe2", "red": "ff5f56", "green": "6fd08c"}
DARK |= {"cyan": "5fc4dc", "brown": "e6c15a"}
# Lines are drawn, so that they join up in any font: the arms up, down, left and right.
ARMS = {"─━": "lr", "│┃": "ud", "╭┏": "dr", "╮┓": "dl", "╰┗": "ur", "╯┛": "ul", "┣": "udr"}
ARMS |= {"┫": "udl", "╺": "r", "╸": "l", "╻": "d", "╹": "u"}
HEAVY = "━┃┏┓┗┛┣┫╺╸╻╹"
MOVES = {"u": "v-9", "d": "v9", "l": "h-4.5", "r": "h4.5"}
# Each line, what shows once it is done, and for how many seconds.
FILM = (
    (":card hazard-rate", "▶ Press a", 3),
    ("a 110 b", "(110)", 1.5),
    ("3500 b", "(110, 3500)", 1.5),
    ("560 b c", "1390.00 agrees", 4),
    (":fix 2 350 b", "340.00 agrees", 6),
)


def _colours(cell, theme):
    ink, paper = cell.fg, "paper" if cell.bg == "default" else cell.bg
    ink, paper = (paper, ink) if cell.reverse else (ink, paper)
    return theme.get(ink, ink), theme.get(paper, paper)


def _runs(cells, key):
    column = 0
    for style, group in groupby(cells, key):
        text = "".join(cell.data for cell in group)
        yield style, column, text
        column += len(text)


def _strokes(text, column, ink):
    paths = {1: "", 4: ""}
    for found in re.finditer(f"─+|[{''.join(ARMS)}]", text):
        sign, left = found[0][0], (column + found.start()) * CELL_WIDTH
        if sign == "─":
            paths[1] += f"M{left} 9h{len(found[0]) * CELL_WIDTH}"
        else:
            arms = next(arms for signs, arms in ARMS.items() if sign in signs)
            paths[4 if sign in HEAVY else 1] += "".join(f"M{left + 4.5} 9{MOVES[a]}" for a in arms)
    for width, path in paths.items():
        if path:
            yield f'<path d="{path}" stroke="#{ink}" stroke-width="{width}"/>'


def _row(cells, theme):
    """The backgrounds of one line of the screen, and its text."""
    fills, marks = [], []
    for paper, column, text in _runs(cells, lambda cell: _colours(cell, theme)[1]):
        if paper != theme["paper"]:
            size = f'width="{len(text) * CELL_WIDTH}" height="{CELL_HEIGHT}"'
            fills.append(f'<rect x="{column * CELL_WIDTH}" {size} fill="#{paper}"/>')
    for (ink, bold), column, text in _runs(cells, lambda c: (_colours(c, theme)[0], c.bold)):
        marks += _strokes(text, column, ink)
        sign = f"[^ {''.join(ARMS)}]"
        for words in re.finditer(f"{sign}+( {sign}+)*", text):
            place = f'x="{(column + words.start()) * CELL_WIDTH}" y="14"'
            look = f'textLength="{len(words[0]) * CELL_WIDTH}" fill="#{ink}"' + ' class="b"' * bold
            marks.append(f"<text {place} {look}>{escape(words[0])}</text>")
    return "".join(fills), "".join(marks)


def picture(screen, theme=DARK):
    lines = (screen.buffer[row] for row in range(screen.lines))
    return [_row([line[n] for n in range(screen.columns)], theme) for line in lines]


def _shown_between(start, end, total):
    if end - start == total:
        return ""
    times = f'keyTimes="0;{start / total:.4f};{end / total:.4f}" dur="{total:g}s"'
    steps = 'values="hidden;visible;hidden" calcMode="discrete" repeatCount="indefinite"'
    return f'<animate attributeName="visibility" {times} {steps}/>'


def as_svg(scenes, columns, theme=DARK):
    """A scene is a picture and its seconds. A line is written once for as long as it stays."""
    rows, total = len(scenes[0][0]), sum(seconds for _, seconds in scenes)
    width, height = columns * CELL_WIDTH + 2 * MARGIN, rows * CELL_HEIGHT + 2 * MARGIN
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" font-size="15" '
        'font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" stroke-linecap="round">',
        "<style>.b{font-weight:bold}g rect{shape-rendering:crispEdges}</style>",
        f'<rect width="100%" height="100%" rx="8" fill="#{theme["paper"]}"/>',
    ]
    for layer in (0, 1):
        for row in range(rows):
            end, place = 0, f'transform="translate({MARGIN} {MARGIN + row * CELL_HEIGHT})"'
            for drawn, same in groupby(scenes, lambda scene, r=row, n=layer: scene[0][r][n]):
                start, end = end, end + sum(seconds for _, seconds in same)
                hidden = ' visibility="hidden"' * bool(start)
                if drawn:
                    timing = _shown_between(start, end, total)
                    parts.append(f"<g {place}{hidden}>{timing}{drawn}</g>")
    return "\n".join([*parts, "</svg>\n"])


def _settled(terminal, line, *shown):
    terminal.enter(line, *shown)
    terminal.wait_until(lambda: terminal.text.endswith("›") and "checking" not in terminal.text)


def _still(terminal):
    _settled(terminal, ":card binomial", "▶ Type the number")
    _settled(terminal, "DSP 4 50 3 A", "Entered")
    _settled(terminal, "D", "agrees")
    _settled(terminal, ".95 E", "0.8522, rounded up")
    return [(picture(terminal.screen), 1)]


def _film(terminal):
    scenes = []
    for line, shown, seconds in FILM:
        words = line.split()
        for count, word in enumerate(words, 1):
            terminal.send(f" {word}" if count > 1 else word)
            terminal.wait_for(f"› {' '.join(words[:count])}")
            scenes.append((picture(terminal.screen), 0.5))
        _settled(terminal, "", shown)
        scenes.append((picture(terminal.screen), seconds))
    return scenes


def main(folder):
    for name, play, columns, rows in (("screen", _still, 120, 40), ("session", _film, 80, 24)):
        with tempfile.TemporaryDirectory() as home:
            colours = {"NO_COLOR": "", "PROMPT_TOOLKIT_COLOR_DEPTH": "DEPTH_8_BIT"}
            with Terminal(columns=columns, rows=rows, RPN67_HOME=home, **colours) as terminal:
                Path(folder, f"{name}.svg").write_text(as_svg(play(terminal), columns), "utf-8")


if __name__ == "__main__":
    main(sys.argv[1])
