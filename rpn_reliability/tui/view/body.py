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
_DIGITS_WIDTH = CELLS * seven_segments.CELL_WIDTH
_CASE = f"{SILVER} on {CASE}"
_LIT = f"bold {RED} on {BLACK}"

_Legends = tuple[tuple[str, str], ...]


def _walled(line: Text, width: int) -> Text:
    return Text.assemble(("│ ", GREY), fitted(line, width), (" │", GREY), style=_CASE)


def _dimmed(drawn: str, cells: list[int], cell_width: int, style: str = "") -> Text:
    text = Text(drawn, style)
    for cell in cells:
        text.stylize(panels.UNSOUND_STYLE, cell * cell_width, (cell + 1) * cell_width)
    return text


def _strip_row(legends: dict[str, str], keys: str, column: int, ink: str, rule: str) -> list[Text]:
    """A legend that is too long for its column goes on in the next line."""
    texts = [legends.get(key, "") for key in keys]
    # Rather than be broken, a long word takes the place of the rule beside it.
    cells = [wrapped(Text(text), column - (column not in map(len, text.split()))) for text in texts]
    lines = [Text() for _ in range(max(map(len, cells)))]
    for key, parts in zip(keys, cells, strict=True):
        for n, line in enumerate(lines):
            words = Text(parts[n].plain.strip() if n < len(parts) else "")
            width = max(words.cell_len, column - 1)
            line.append(centred(words, width).plain, clickable(EnterLine(key), ink))
            line.append((" " if key == keys[-1] else rule) * (column - width), OLIVE)
    return lines


@lru_cache(maxsize=4)
def _strip(legends: _Legends, is_card: bool, width: int) -> list[Text]:
    """With no card in it, the case itself has the legends of A to E."""
    named, lines, rule = dict(legends), [], "│" if is_card else " "
    if any(key.islower() for key in named):
        lines += _strip_row(named, "abcde", width // 5, BROWN, rule)
    lines += _strip_row(named, "ABCDE", width // 5, f"bold {BLACK}" if is_card else WHITE, rule)
    paper = f"on {CREAM}" if is_card else ""
    return [_walled(Text.assemble(centred(line, width), style=paper), width) for line in lines]


@lru_cache(maxsize=4)
def _top_keys(small_keys: str, width: int) -> Text:
    """A to E alone, with the function key for each, and the small keys that the card uses."""
    line, column = Text(), width // 5
    for n, key in enumerate("ABCDE", 1):
        cap = Text(style=clickable(EnterLine(key), f"{BLACK} on {OLIVE}"))
        cap.append(f"  {key}  " if column > 10 else key, "bold")
        cap.append(f"F{n} " if column > 10 else "")
        small = key.lower() if key.lower() in small_keys else " "
        both = Text.assemble(" ", cap, " ", (small, clickable(EnterLine(key.lower()), GOLD)))
        line.append(centred(both, column))
    return _walled(centred(line, width), width)


@lru_cache(maxsize=16)
def _keys(waiting: Clicks, instant: bool, row_height: int, ascii_only: bool) -> list[Text]:
    lines = keypad.draw(waiting, instant, row_height, ascii_only)
    return [_walled(line, keypad.WIDTH) for line in lines]


class Body:
    def __init__(
        self, workspace: Workspace, activity: str, shown: Shown | None, ascii_only: bool, width: int
    ) -> None:
        self._workspace, self._activity, self._shown = workspace, activity, shown
        self._ascii_only, self._width = ascii_only, max(width - _WALLS, 5)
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

    def _glass(self, line: Text) -> Text:
        return _walled(Text.assemble(fitted(line, self._width), style=_LIT), self._width)

    def _display(self, large: bool) -> list[Text]:
        state, cells = self._workspace.state, self._workspace.machine.display
        audit = audit_of(state)
        unsound = audit.unsound_cells(cells) if audit else []
        if self._shown:
            cells, unsound = state.shown(self._shown.value), []
        if not large:
            return [self._glass(_dimmed(cells, unsound, 1))]
        lines = [
            Text.assemble(" ", _dimmed(row, unsound, seven_segments.CELL_WIDTH))
            for row in seven_segments.draw(cells, self._ascii_only)
        ]
        if self._width > _DIGITS_WIDTH + CELLS:
            lines[-1].append(" ").append(_dimmed(cells, unsound, 1, "not bold"))
        return [self._glass(line) for line in lines]

    def _card(self) -> list[Text]:
        arrow = "->" if self._ascii_only else "→"
        legends = tuple((key, text.replace("→", arrow)) for key, text in self._legends.items())
        return _strip(legends, self._workspace.state.programmed, self._width) if legends else []

    def _switch(self, waiting: Clicks) -> Text:
        line = Text()
        for name in ("PRGM", "RUN"):
            is_on = self._workspace.state.editing == (name == "PRGM")
            style = f"{BLACK} on {SILVER}" if is_on else f"{SILVER} on {BLACK}"
            line.append(f" {name} ", clickable(EnterLine(name), style))
        prefix = f"{' '.join(waiting)} waits for a key. Esc takes it back." if waiting else ""
        left = fitted(Text(prefix, f"bold {WHITE}"), self._width - line.cell_len)
        return _walled(Text.assemble(left, line), self._width)

    def whole(self, waiting: Clicks, height: int) -> list[Text]:
        """With the keypad. Spare lines go to the keys first, and then round the display."""
        display, card = self._display(large=True), self._card()
        spare = height - len(display) - len(card) - 3
        row_height = max(min(spare // len(ROWS), 3), 2) + (spare >= 4 * len(ROWS) + 3)
        keys = _keys(waiting, self._workspace.settings.instant, row_height, self._ascii_only)
        spare -= len(keys)
        if spare >= 2:
            display, spare = [self._glass(Text()), *display, self._glass(Text())], spare - 2
        gap = [_walled(Text(), self._width)]
        above, under_card, under_glass = gap * (spare > 0), gap * (spare > 2), gap * (spare > 1)
        lines = [self._top(), *display, *under_glass, self._switch(waiting), *above]
        lines += [*card, *under_card, *keys]
        return [*lines[: height - 1], self._bottom()]

    def without_keypad(self, most: int) -> list[Text]:
        """In too few lines the digits become small, and then the strip goes."""
        small_keys = "".join(key for key in self._legends if key.islower())
        below = [*self._card(), _top_keys(small_keys, self._width), self._bottom()]
        large = self._width >= _DIGITS_WIDTH and most >= len(below) + 4
        lines = [self._top(), *self._display(large)]
        return lines + below if len(lines) + len(below) <= most else lines[-most:] * (most > 0)
