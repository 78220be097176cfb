"""The lines that were typed, each with the calculator as it stood before and after it."""

import re
from dataclasses import dataclass, replace
from enum import Enum
from typing import NamedTuple

from rpn_reliability.cards.crosscheck.events import Event
from rpn_reliability.cards.crosscheck.writers import Writers
from rpn_reliability.files import Source
from rpn_reliability.machine.state import State
from rpn_reliability.tui.session.log import Log
from rpn_reliability.tui.session.notes import Note

_BETWEEN_DIGITS = re.compile(r"(?<=\[[0-9.])\]\[(?=[0-9.]\])")
_MOVE = re.compile(r"\[GTO \.[0-9]{3}\]")


class Checkpoint(NamedTuple):
    """All that a line of keys can change, except the paper tape."""

    state: State
    mid_run: bool
    journal: Log[Event]
    table_sources: tuple[Source, ...] = ()
    register_sources: tuple[Source, ...] = ()
    writers: Writers = Writers()


class InputKind(Enum):
    """How a line came in. The values are in the saved state."""

    TYPED = "typed"
    PASTED = "pasted"
    CLICKED = "clicked"
    """By the mouse or by instant keys, a key at a time."""
    REFUSED = "refused"
    """It could not be read, so nothing of it was pressed."""


class Input(NamedTuple):
    text: str
    kind: InputKind = InputKind.TYPED
    continues_number: bool = False
    """Whether its first digits belong to the number that was being keyed."""
    pasted_table: str = ""
    """What its @paste stands for. Empty for the latest paste."""

    @property
    def is_pasted(self) -> bool:
        return self.kind is InputKind.PASTED


class Draft(NamedTuple):
    """What is known of a line as it begins."""

    page: int
    before: Checkpoint


@dataclass(frozen=True, eq=False)
class Line:
    entered: Input
    page: int
    before: Checkpoint
    after: Checkpoint
    notes: tuple[Note, ...] = ()
    """Its warnings, and how it read any table."""
    checksums: tuple[tuple[str, str], ...] = ()
    """The name and the SHA-256 of each file that it read."""
    obstacle: str = ""
    """Why its keys would not do the same if they were pressed again."""

    @property
    def is_refused(self) -> bool:
        return self.entered.kind is InputKind.REFUSED

    @property
    def text(self) -> str:
        """As one would type it. Clicks are kept as [5][0][ENTER], and read as 50 ENTER."""
        text = self.entered.text
        if self.entered.kind is not InputKind.CLICKED:
            return text
        return _BETWEEN_DIGITS.sub("", text)[1:-1].replace("][", " ")


def _joined(earlier: Line, later: Line) -> Line | None:
    """Two lines of clicks as one, or None if they stay apart.

    Clicks make one line up to the key that uses their numbers. Of several moves in the listing,
    only the last is kept.
    """
    both_clicked = (
        earlier.entered.kind is InputKind.CLICKED and later.entered.kind is InputKind.CLICKED
    )
    if not both_clicked or earlier.page != later.page:
        return None
    if earlier.notes or earlier.obstacle:
        return None
    first, second = earlier.entered.text, later.entered.text
    if _MOVE.fullmatch(first) and _MOVE.fullmatch(second):
        text = second
    elif later.entered.continues_number or first.endswith("[ENTER]"):
        text = first + second
    else:
        return None
    return replace(later, entered=earlier.entered._replace(text=text), before=earlier.before)


class Notebook(NamedTuple):
    """A page holds the lines since the card went in, or since `:new`.

    Lines of earlier pages stay in view, but cannot be changed or worked again.
    """

    lines: Log[Line] = Log()
    page: int = 0
    page_start: int = 0
    """How many lines stand on earlier pages."""
    start: Checkpoint | None = None
    """The calculator before the first line of this page, if there is one."""

    @property
    def last_line(self) -> Line | None:
        """The last line on this page, if it has any."""
        return self.lines.last if len(self.lines) > self.page_start else None

    def with_new_page(self) -> "Notebook":
        return Notebook(self.lines, self.page + 1, len(self.lines))

    def with_line(self, line: Line) -> "Notebook":
        lines = self.lines
        joined = _joined(lines.last, line) if lines else None
        if joined:
            lines = lines.before
            line = joined
        lines = lines.plus([line])
        if line.page != self.page:
            # The line turned the page itself, as by clearing the card's program.
            return Notebook(lines, self.page, len(lines))
        return Notebook(lines, self.page, self.page_start, self.start or line.before)

    def first(self, count: int) -> "Notebook":
        """The notebook as it was with so many lines. It must still be on this page."""
        start = self.start if count > self.page_start else None
        return self._replace(lines=self.lines.first(count), start=start)
