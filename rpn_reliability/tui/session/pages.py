"""What covers the panels: a page or the list of cards, and how far it is scrolled."""

from dataclasses import dataclass

from rich.console import RenderableType
from rich.text import Text

INSTRUCTIONS = "Instructions"


@dataclass(frozen=True, eq=False)
class Page:
    """Text that covers the panels, or if `full` the display too, until the next line."""

    title: str
    body: RenderableType
    full: bool = True
    after_slip: "Page | None" = None
    """The page to show instead if the cross-check finds the problem spoiled."""
    is_other_problem: bool = False
    """Whether it answers another problem, so that the calculator's verdict would mislead."""


class Pages:
    def __init__(self) -> None:
        self.page: Page | None = None
        self.scroll = 0
        self.offered: list[str] = []
        self.picked: int | None = None
        """The place of the cursor in `offered`, while that list of cards is open."""
        self.pinned = False
        """Whether the panels were asked for in place of the card's instructions."""

    def open(self, page: Page | None, scroll: int = 0) -> None:
        self.page = page
        self.scroll = scroll
        self.picked = None

    def close(self) -> None:
        self.open(None)

    def offer_cards(self, names: list[str], first: str | None) -> None:
        self.open(Page("Cards", Text()))
        self.offered = names
        self.picked = names.index(first) if first in names else 0

    def move_cursor(self, lines: int) -> None:
        if self.picked is not None:
            self.picked = max(0, min(self.picked + lines, len(self.offered) - 1))

    def scroll_to(self, line: int) -> None:
        self.scroll = line

    def pin(self, pinned: bool) -> None:
        self.pinned = pinned
