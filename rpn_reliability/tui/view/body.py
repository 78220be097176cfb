"""The calculator as one body: its modes, the display, the card's strip and the keys."""

from functools import lru_cache

from rich.text import Text

from rpn_reliability.machine.audit.findings import audit_of
from rpn_reliability.machine.core import DEFAULT_FUNCTIONS
from rpn_reliability.machine.display import WIDTH as CELLS
from rpn_reliability.machine.keyboard.keypad import ROWS, Clicks
from rpn_reliability.machine.state import FLAGS
from rpn_reliability.tui.pacing import Shown
from rpn_reliability.tui.session.settings import Speed
from rpn_reliability.tui.session.workspace import Workspace
from rpn_reliability.tui.view import keypad, panels, seven_segments
from rpn_reliability.tui.view.boxes import centred, fitted, heading, wrapped
from rpn_reliability.tui.view.clicks import EnterLine, clickable
from rpn_reliability.tui.view.colours import (
    BLACK,
    BROWN,
    CASE,
    CREAM,
    GOLD,
    GREY,
    OLIVE,
    RED,
    SILVER,
    WHITE,
)

_WALLS = 4
WIDTH = keypad.WIDTH + _WALLS
_CASE_LINES = 3
"""The top of the case, the line with the PRGM switch, and the bottom."""
_DIGITS_WIDTH = CELLS * seven_segments.CELL_WIDTH
_CASE = f"{SILVER} on {CASE}"
_LIT = f"bold {RED} on {BLACK}"

_Legends = tuple[tuple[str, str], ...]


def _in_case(line: Text, width: int) -> Text:
    return Text.assemble(("│ ", GREY), fitted(line, width), (" │", GREY), style=_CASE)


def _dimmed(drawn: str, cells: list[int], cell_width: int, style: str = "") -> Text:
    text = Text(drawn, style)
    for cell in cells:
        text.stylize(panels.UNSOUND_STYLE, cell * cell_width, (cell + 1) * cell_width)
    return text


def _wrapped_legend(legend: str, column: int) -> list[str]:
    # One cell of the column is for the rule, unless a word would have to be broken for that.
    has_long_word = any(len(word) == column for word in legend.split())
    width = column if has_long_word else column - 1
    return [line.plain.strip() for line in wrapped(Text(legend), width)]


def _strip_row(legends: dict[str, str], keys: str, column: int, ink: str, rule: str) -> list[Text]:
    """A legend that is too long for its column goes on in the next line."""
    cells = [_wrapped_legend(legends.get(key, ""), column) for key in keys]
    lines = [Text() for _ in range(max(map(len, cells)))]
    for key, parts in zip(keys, cells, strict=True):
        separator = " " if key == keys[-1] else rule
        for row, line in enumerate(lines):
            words = Text(parts[row] if row < len(parts) else "")
            width = max(words.cell_len, column - 1)
            line.append(centred(words, width).plain, clickable(EnterLine(key), ink))
            line.append(separator * (column - width), OLIVE)
    return lines


@lru_cache(maxsize=4)
def _strip(legends: _Legends, is_card: bool, width: int) -> list[Text]:
    """With no card in it, the case itself has the legends of A to E."""
    if is_card:
        ink, paper, rule = f"bold {BLACK}", f"on {CREAM}", "│"
    else:
        ink, paper, rule = WHITE, "", " "
    by_key = dict(legends)
    lines = []
    if any(key.islower() for key in by_key):
        lines += _strip_row(by_key, "abcde", width // 5, BROWN, rule)
    lines += _strip_row(by_key, "ABCDE", width // 5, ink, rule)
    return [_in_case(Text.assemble(centred(line, width), style=paper), width) for line in lines]


@lru_cache(maxsize=4)
def _top_keys(small_keys: str, width: int) -> Text:
    """A to E alone, with the function key for each, and the small keys that the card uses."""
    line = Text()
    column = width // 5
    for number, key in enumerate("ABCDE", 1):
        cap = Text(style=clickable(EnterLine(key), f"{BLACK} on {OLIVE}"))
        if column > 10:
            cap.append(f"  {key}  ", "bold")
            cap.append(f"F{number} ")
        else:
            cap.append(key, "bold")
        small = key.lower() if key.lower() in small_keys else " "
        both = Text.assemble(" ", cap, " ", (small, clickable(EnterLine(key.lower()), GOLD)))
        line.append(centred(both, column))
    return _in_case(centred(line, width), width)


@lru_cache(maxsize=16)
def _keys(waiting: Clicks, instant: bool, row_height: int, ascii_only: bool) -> list[Text]:
    lines = keypad.draw(waiting, instant, row_height, ascii_only)
    return [_in_case(line, keypad.WIDTH) for line in lines]


def _key_row_height(lines: int) -> int:
    """How many lines each row of keys gets, if there are so many for the keypad."""
    if lines >= 4 * len(ROWS) + 3:
        return 4
    if lines >= 3 * len(ROWS):
        return 3
    return 2


class Body:
    def __init__(
        self, workspace: Workspace, activity: str, shown: Shown | None, ascii_only: bool, width: int
    ) -> None:
        self._workspace, self._activity, self._shown = workspace, activity, shown
        self._ascii_only = ascii_only
        self._width = max(width - _WALLS, 5)
        legends = workspace.card.legends if workspace.card else {}
        self._legends = legends if workspace.state.programmed else DEFAULT_FUNCTIONS

    def _top(self) -> Text:
        workspace, state = self._workspace, self._workspace.state
        mode = self._activity or ("PRGM" if state.editing else "RUN")
        flags = "".join(str(n) if state.flags[n] else "·" for n in range(FLAGS))
        modes = Text.assemble(
            (mode, SILVER if mode == "RUN" else f"bold {BLACK} on {GOLD}"),
            "  SLOW" if workspace.settings.speed is Speed.REAL else "",
            "  AUDIT" if workspace.audit.is_on else "",
            "  MERGE" if state.merging else "",
            f"  {state.angle}  {state.notation} {state.digits}  flags {flags}",
        )
        name = heading(Text("HP-67", f"bold {WHITE}"), self._width, modes, GREY)
        return Text.assemble(("╭ ", GREY), name, (" ╮", GREY), style=_CASE)

    def _bottom(self) -> Text:
        return Text(f"╰{'─' * (self._width + 2)}╯", f"{GREY} on {CASE}")

    def _display_line(self, line: Text) -> Text:
        return _in_case(Text.assemble(fitted(line, self._width), style=_LIT), self._width)

    def _display(self, large: bool) -> list[Text]:
        state = self._workspace.state
        if self._shown:
            cells = state.shown(self._shown.value)
            unsound = []
        else:
            cells = self._workspace.machine.display
            audit = audit_of(state)
            unsound = audit.unsound_cells(cells) if audit else []
        if not large:
            return [self._display_line(_dimmed(cells, unsound, 1))]
        lines = [
            Text.assemble(" ", _dimmed(row, unsound, seven_segments.CELL_WIDTH))
            for row in seven_segments.draw(cells, self._ascii_only)
        ]
        if self._width > _DIGITS_WIDTH + CELLS:
            lines[-1].append(" ").append(_dimmed(cells, unsound, 1, "not bold"))
        return [self._display_line(line) for line in lines]

    def _card(self) -> list[Text]:
        arrow = "->" if self._ascii_only else "→"
        legends = tuple((key, text.replace("→", arrow)) for key, text in self._legends.items())
        return _strip(legends, self._workspace.state.programmed, self._width) if legends else []

    def _switch(self, waiting: Clicks) -> Text:
        line = Text()
        mode = "PRGM" if self._workspace.state.editing else "RUN"
        for name in ("PRGM", "RUN"):
            style = f"{BLACK} on {SILVER}" if name == mode else f"{SILVER} on {BLACK}"
            line.append(f" {name} ", clickable(EnterLine(name), style))
        prefix = f"{' '.join(waiting)} waits for a key. Esc takes it back." if waiting else ""
        left = fitted(Text(prefix, f"bold {WHITE}"), self._width - line.cell_len)
        return _in_case(Text.assemble(left, line), self._width)

    def whole(self, waiting: Clicks, height: int) -> list[Text]:
        """With the keypad. Spare lines go to the keys first, and then round the display."""
        display = self._display(large=True)
        card = self._card()
        spare = height - len(display) - len(card) - _CASE_LINES
        instant = self._workspace.settings.instant
        keys = _keys(waiting, instant, _key_row_height(spare), self._ascii_only)
        spare -= len(keys)
        if spare >= 2:
            display = [self._display_line(Text()), *display, self._display_line(Text())]
            spare -= 2
        gap = _in_case(Text(), self._width)
        lines = [self._top(), *display]
        if spare >= 2:
            lines.append(gap)
        lines.append(self._switch(waiting))
        if spare >= 1:
            lines.append(gap)
        lines += card
        if spare >= 3:
            lines.append(gap)
        lines += keys
        return [*lines[: height - 1], self._bottom()]

    def without_keypad(self, most: int) -> list[Text]:
        """At most so many lines. To fit, the digits become small, and then the strip goes."""
        if most <= 0:
            return []
        small_keys = "".join(key for key in self._legends if key.islower())
        below = [*self._card(), _top_keys(small_keys, self._width), self._bottom()]
        large = self._width >= _DIGITS_WIDTH and most >= len(below) + 4
        lines = [self._top(), *self._display(large)]
        if len(lines) + len(below) <= most:
            return lines + below
        return lines[-most:]
