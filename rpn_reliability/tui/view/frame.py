"""Lays out one frame of the screen, for a terminal of any size."""

from enum import Enum, auto
from typing import NamedTuple

from rich.text import Text

from rpn_reliability.machine.keyboard.keypad import Clicks
from rpn_reliability.tui import instant_keys
from rpn_reliability.tui.pacing import Shown
from rpn_reliability.tui.session.workspace import Workspace
from rpn_reliability.tui.view import body
from rpn_reliability.tui.view.boxes import fitted, padded
from rpn_reliability.tui.view.notebook import NotebookView

KEYPAD_COLUMNS, KEYPAD_ROWS = 120, 28
_GUTTER = 2
_PAGE_WIDTH, _WIDEST_NOTEBOOK = 78, 140
_LEAST_NOTEBOOK = 7
_FOOTER = ":help  :card  :sample  :solve  :fix  :undo  :quit"


class Activity(Enum):
    """What a program is doing while a line is being carried out."""

    RUNNING = auto()
    PAUSE = auto()


class View(NamedTuple):
    workspace: Workspace
    activity: Activity | None = None
    hint: str = ""
    clicks: Clicks = ()
    ascii_only: bool = False
    shown: Shown | None = None
    """A printed value that has the display for a moment."""


def has_keypad(columns: int, rows: int) -> bool:
    return columns >= KEYPAD_COLUMNS and rows >= KEYPAD_ROWS


class Frame:
    """The calculator stands beside the notebook, or without its keypad above it."""

    def __init__(self, view: View, columns: int, rows: int) -> None:
        self.view, self.columns, self.rows = view, columns, rows
        self.workspace = view.workspace
        pages = self.workspace.pages
        page = self.workspace.check.results.in_place_of(pages.page) if pages.page else None
        self._has_full_page = page is not None and page.full
        beside = columns - body.WIDTH - _GUTTER - 1
        needs_width = self._has_full_page and pages.picked is None and beside < _PAGE_WIDTH
        self._with_keypad = has_keypad(columns, rows) and not needs_width
        width = min(beside if self._with_keypad else columns - 2, _WIDEST_NOTEBOOK)
        self._notebook = NotebookView(view.workspace, max(width, 4), rows)

    def scrolled_by(self, lines: int) -> int:
        """The pages' `scroll` after a move by so many lines."""
        self.lines()  # Only by laying the frame out do we learn how far it can scroll.
        return self._notebook.scrolled_by(lines)

    def _footer(self) -> Text:
        if self.view.shown:
            return Text(f"Printed {self.view.shown.place}. Any key goes on at once.", "bold cyan")
        if status := self.workspace.solving.status:
            return Text(status, "bold cyan")
        if self.view.hint:
            return Text(self.view.hint, "cyan")
        if self.view.activity:
            return Text("Ctrl-C or R/S stops the program", "cyan")
        if self.workspace.settings.instant:
            return Text(instant_keys.REMINDER, "dim")
        if self._notebook.guide is None:
            return Text(_FOOTER, "dim")
        other = "instructions" if self._notebook.wants_panels else "stack and program"
        return Text(f"{_FOOTER}  F6 {other}", "dim")

    def _body(self, width: int) -> body.Body:
        view = self.view
        activity = view.activity.name if view.activity else ""
        return body.Body(view.workspace, activity, view.shown, view.ascii_only, width)

    def _side_by_side(self, height: int) -> list[Text]:
        left = padded(self._body(body.WIDTH).whole(self.view.clicks, height), height)
        return [
            Text.assemble(case or " " * body.WIDTH, " " * _GUTTER, line)
            for case, line in zip(left, self._notebook.lines(height), strict=True)
        ]

    def _one_above_the_other(self, height: int) -> list[Text]:
        top = []
        if not self._has_full_page:
            most = max(height - _LEAST_NOTEBOOK, min(height, 2))
            most = min(most, height - self._notebook.least_height)
            top = self._body(self.columns).without_keypad(most)
        return top + [Text.assemble(" ", line) for line in self._notebook.lines(height - len(top))]

    def lines(self) -> list[Text]:
        height = self.rows - 1
        lay_out = self._side_by_side if self._with_keypad else self._one_above_the_other
        lines = [*lay_out(height), Text.assemble(" ", self._footer())]
        return [fitted(line, self.columns) for line in lines]
