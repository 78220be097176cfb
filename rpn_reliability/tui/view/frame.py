"""Lays out one frame of the screen, for a terminal of any size."""

from enum import Enum, auto
from typing import NamedTuple

from rich.text import Text

from rpn_reliability.machine.keyboard.keypad import Clicks
from rpn_reliability.tui import instant_keys
from rpn_reliability.tui.pacing import Shown
from rpn_reliability.tui.session.background_check import CheckResults
from rpn_reliability.tui.session.workspace import Workspace
from rpn_reliability.tui.view import head, keypad, messages
from rpn_reliability.tui.view.boxes import (
    border,
    edged,
    walled,
    wrapped,
)
from rpn_reliability.tui.view.middle import Middle

KEYPAD_COLUMNS, KEYPAD_ROWS = 120, 28
_SEGMENT_COLUMNS, _SEGMENT_ROWS = 62, 18
_TALL = 34
# Four borders, the large display and two lines of messages.
_ROWS_AROUND_A_PAGE = 9
_LEAST_NOTES = 3
_FOOTER = ":help  :card  :sample  :solve  :undo  :quit"


class Activity(Enum):
    """What a program is doing while a line is being carried out."""

    RUNNING = auto()
    PAUSE = auto()


class View(NamedTuple):
    workspace: Workspace
    results: CheckResults
    activity: Activity | None = None
    hint: str = ""
    clicks: Clicks = ()
    ascii_only: bool = False
    shown: Shown | None = None
    """A printed value that has the display for a moment."""


def has_keypad(columns: int, rows: int) -> bool:
    return columns >= KEYPAD_COLUMNS and rows >= KEYPAD_ROWS


class Frame:
    def __init__(self, view: View, columns: int, rows: int) -> None:
        self.view, self.workspace, self.rows = view, view.workspace, rows
        self.with_keypad = has_keypad(columns, rows)
        beside = keypad.WIDTH + 2 if self.with_keypad else 0
        self.width = max(columns - 2 - beside, 4)
        self._middle = Middle(view.workspace, view.results, self.width)

    def scrolled_by(self, lines: int) -> int:
        """The pages' `scroll` after a move by so many lines."""
        self.lines()
        return self._middle.scrolled_by(lines)

    def _head(self) -> list[Text]:
        view, width = self.view, self.width
        if self._middle.page and self._middle.page.full:
            return []
        legends = head.key_legends(view.workspace, width, view.ascii_only)
        room = self.rows - _ROWS_AROUND_A_PAGE - len(legends)
        is_tight = width < _SEGMENT_COLUMNS or self.rows < _SEGMENT_ROWS
        small = is_tight or self._middle.instructions_need_more(room)
        return head.display(view.workspace, view.shown, width, small, view.ascii_only) + legends

    def _all_wrapped(self, texts: list[Text]) -> list[Text]:
        return [line for text in texts for line in wrapped(text, self.width)]

    def _messages(self, most: int) -> list[Text]:
        """The verdict is shown whole, at the cost of the panels if need be."""
        usual = 5 if self.rows >= _TALL else 2
        earlier, urgent = messages.verdicts(self.workspace, self.view.results)
        lines = self._all_wrapped(urgent + messages.audit(self.workspace))
        room_for_notes = max(self.rows // 3 - len(lines), _LEAST_NOTES)
        lines += self._all_wrapped(messages.notes(self.workspace, usual + 1))[-room_for_notes:]
        height = max(min(max(usual, len(lines)), most), 1)
        for text in reversed(earlier if self.rows >= _TALL else []):
            if len(longer := wrapped(text, self.width) + lines) > height:
                break
            lines = longer
        return walled(lines, self.width, height)

    def _keypad(self, height: int) -> list[Text]:
        keys = keypad.draw(
            self.workspace.state.editing,
            self.view.clicks,
            height >= _TALL + 1,
            self.workspace.settings.instant,
        )
        shifts = Text.assemble(("f", "yellow"), (" g", "cyan"), " above, h below")
        return [
            edged("╭", border("HP-67", keypad.WIDTH, shifts), "╮"),
            *walled(keys, keypad.WIDTH, height - 2),
            edged("╰", border("", keypad.WIDTH), "╯"),
        ]

    def _footer(self) -> Text:
        if self.view.shown:
            return Text(f"Printed {self.view.shown.place}. Any key goes on at once.", "bold cyan")
        if self.view.hint:
            return Text(self.view.hint, "cyan")
        if self.view.activity:
            return Text("Ctrl-C or R/S stops the program", "cyan")
        if self.workspace.settings.instant:
            return Text(instant_keys.REMINDER, "dim")
        if self._middle.guide is None:
            return Text(_FOOTER, "dim")
        other = "instructions" if self._middle.wants_panels else "stack and program"
        return Text(f"{_FOOTER}  F6 {other}", "dim")

    def lines(self) -> list[Text]:
        workspace = self.workspace
        title = workspace.card.heading if workspace.card else "HP-67/97"
        if workspace.card and workspace.state.program != workspace.machine.loaded_program:
            title += " (edited)"
        display = self._head()
        modes = head.modes(workspace, self.view.activity.name if self.view.activity else "")
        top = [
            edged("╭", border(title, self.width, modes), "╮"),
            *walled(display, self.width, len(display)),
        ]
        end = [
            *self._messages(self.rows - len(top) - 1),
            edged("╰", border(self._footer(), self.width), "╯"),
        ]
        room = self.rows - len(top) - len(end)
        lines = (top + (self._middle.lines(room) if room > 2 else []) + end)[: self.rows]
        if self.with_keypad:
            lines = [a + b for a, b in zip(lines, self._keypad(len(lines)), strict=True)]
        return lines
