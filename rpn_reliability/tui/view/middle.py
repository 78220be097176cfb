"""The middle of the frame: the panels, the card's guide or the open page, and their scrolling."""

from functools import lru_cache
from typing import NamedTuple

from rich.text import Text

from rpn_reliability.cards.keycard.card import Card
from rpn_reliability.reports import card_pages
from rpn_reliability.reports.progress import Progress
from rpn_reliability.tui.session.background_check import CheckResults
from rpn_reliability.tui.session.pages import INSTRUCTIONS, Page
from rpn_reliability.tui.session.workspace import Workspace
from rpn_reliability.tui.view import panels
from rpn_reliability.tui.view.boxes import (
    BORDER,
    border,
    edged,
    fitted,
    padded,
    parted,
    walled,
    wrapped,
)
from rpn_reliability.wording import joined

_ROOMY_PANELS = 16
_LEAST_PANELS = 5
_USUAL_SO_FAR = 2
_GUIDE_AND_TAPE = 66
_STACK_WIDTH = 21


class Guide:
    def __init__(self, card: Card, progress: Progress, width: int) -> None:
        self._progress, self._width = progress, width
        self._steps = [
            wrapped(step, width) for step in card_pages.steps(card.keycard, progress.steps)
        ]
        self.steps = [line for step in self._steps for line in step]
        example = card.keycard.example
        self.example = wrapped(card_pages.example(example), width) if example else []

    @property
    def title(self) -> str:
        """The title, which names the marked steps in case they are out of view."""
        if not self._progress.steps:
            return INSTRUCTIONS
        steps = joined([str(step) for step in self._progress.steps], "or")
        return f"{INSTRUCTIONS}: next is step {steps}"

    @property
    def so_far(self) -> list[Text]:
        parts = {"Entered": self._progress.entered, "Waiting for a key": self._progress.waiting}
        texts = [Text.assemble((f"{name}: ", "bold"), said) for name, said in parts.items() if said]
        return wrapped(Text(". ").join(texts), self._width) if texts else []

    def first_line(self, height: int) -> int:
        """The line to start at, so that the next steps show in this height."""
        marked = self._progress.steps
        if not marked:
            return 0
        end = sum(map(len, self._steps[: marked[-1]]))
        starts = [sum(map(len, self._steps[:n])) for n in range(marked[0])]
        return next((each for each in starts if each + height >= end), starts[-1])


@lru_cache(maxsize=1)
def _page_lines(page: Page, width: int) -> list[Text]:
    """A long page is slow to wrap, and is drawn again at every keystroke."""
    return wrapped(page.body, width)


class _Column(NamedTuple):
    top: Text
    """Its stretch of the border above."""
    lines: list[Text]


def _side_by_side(columns: list[_Column], height: int) -> tuple[list[Text], Text]:
    """The columns under their border, and the border that goes below them."""
    widths = [column.top.cell_len for column in columns]
    body = [
        parted("│", map(fitted, row, widths))
        for row in zip(*(padded(column.lines, height) for column in columns), strict=True)
    ]
    top = parted("┬", (column.top for column in columns))
    bottom = Text("┴".join("─" * width for width in widths), BORDER)
    return [edged("├", top, "┤"), *walled(body, top.cell_len, height)], bottom


class Middle:
    def __init__(self, workspace: Workspace, results: CheckResults, width: int) -> None:
        self.workspace, self.width = workspace, width
        card, page = workspace.card, workspace.pages.page
        self.page = page and results.in_place_of(page)
        # Until the check has caught up, this is as it was a moment ago, so that nothing jumps.
        self._progress = results.progress if results.card is card else Progress()
        self.guide = Guide(card, self._progress, width) if card and card.has_instructions else None
        self._most_scroll = self._first = self._home = 0

    def scrolled_by(self, lines: int) -> int:
        """The pages' `scroll` after a move from what `lines` last drew."""
        return max(0, min(self._first + lines, self._most_scroll)) - self._home

    @property
    def wants_panels(self) -> bool:
        return self.workspace.pages.pinned or panels.needs_listing(self.workspace)

    def instructions_need_more(self, room: int) -> bool:
        """Whether the instructions are in view, and so many rows would cut them short."""
        page, guide = self.workspace.pages.page, self.guide
        if guide is None or (page.title != INSTRUCTIONS if page else self.wants_panels):
            return False
        return len(guide.steps) + max(len(guide.example), _USUAL_SO_FAR) > room

    def _panels(self, height: int) -> tuple[list[Text], Text]:
        """The stack and tape, the registers and the program, and the border that goes below."""
        workspace, spare = self.workspace, self.width - _STACK_WIDTH - 1
        left = panels.stack(workspace)[-height:] if height < 5 else panels.stack(workspace)
        if workspace.machine.printer.tape:
            left += [border(self._tape_title, _STACK_WIDTH)]
        left += panels.tape(workspace, height - len(left))
        columns = [_Column(border("Stack", _STACK_WIDTH), left)]
        if spare >= 40 and not (workspace.state.editing and spare < 85):
            width = min(max(spare // 2 + 1, 20), 32)
            columns.append(_Column(border("Registers", width), panels.registers(workspace, height)))
            spare -= width + 1
        if spare >= 16:
            columns.append(
                _Column(border("Program", spare), panels.program(workspace, spare, height))
            )
        else:
            columns = [_Column(border("Stack", self.width), left)]
        return _side_by_side(columns, height)

    @property
    def _tape_title(self) -> str:
        return f"Tape {self.workspace.machine.printer.mode}"

    def _guide_alone(self, guide: Guide, height: int) -> tuple[list[Text], Text]:
        """The guide in place of the panels, with any tape beside it, and the border below."""
        workspace, width = self.workspace, self.width
        tape = panels.tape(workspace, height) if width >= _GUIDE_AND_TAPE else []
        if tape and workspace.card:
            width -= _STACK_WIDTH + 1
            guide = Guide(workspace.card, self._progress, width)
        so_far = guide.so_far[: max(height // 2, 1)]
        lines = guide.steps if so_far else guide.steps + guide.example
        stack = panels.stack_in_a_line(workspace)
        if len(lines) + len(so_far) < height and stack.cell_len <= width:
            so_far.append(stack)
        room = height - len(so_far)
        # Scrolling counts from the place that shows the next step.
        self._home = min(guide.first_line(room), max(len(lines) - room, 0))
        shown, tail = self._scroll_to(self._home + workspace.pages.scroll, lines, room)
        top = border(guide.title, width, Text(", ".join(tail), "cyan"))
        columns = [_Column(top, padded(shown, room) + so_far)]
        if tape:
            columns.append(_Column(border(self._tape_title, _STACK_WIDTH), tape))
        return _side_by_side(columns, height)

    def _scroll_to(
        self, wanted: int, lines: list[Text], height: int
    ) -> tuple[list[Text], list[str]]:
        """The lines from the wanted one on, and the keys that lead to the others."""
        self._most_scroll = max(len(lines) - height, 0)
        first = self._first = max(0, min(wanted, self._most_scroll))
        keys = ["PgUp"] if first else []
        if first < self._most_scroll:
            keys.append("PgDn for more")
        return lines[first:], keys

    def _scrolled(self, title: str, lines: list[Text], height: int) -> list[Text]:
        picked = self.workspace.pages.picked
        wanted = self.workspace.pages.scroll if picked is None else picked - height + 1
        shown, keys = self._scroll_to(wanted, lines, height)
        return self._section(title, shown, height, Text(", ".join([*keys, "Esc closes"]), "cyan"))

    def _section(
        self, title: str, lines: list[Text], height: int, tail: str | Text = ""
    ) -> list[Text]:
        return [
            edged("├", border(title, self.width, tail), "┤"),
            *walled(lines, self.width, height),
        ]

    def _page(self, page: Page) -> list[Text]:
        if self.workspace.pages.picked is not None:
            return panels.card_list(
                self.workspace.pages.offered, self.workspace.pages.picked, self.width
            )
        lines = _page_lines(page, self.width)
        if page.title == INSTRUCTIONS and self.guide:
            return [*self.guide.steps, *self.guide.example, *lines]
        return lines

    def lines(self, height: int) -> list[Text]:
        """All between the legends and the messages, the borders above and below included."""
        inner, page, guide = height - 2, self.page, self.guide
        bottom = border("", self.width)
        how = [*guide.steps, *guide.example] if guide else []
        if guide and guide.so_far:
            how = guide.steps + padded(guide.so_far, max(len(guide.so_far), len(guide.example)))
        least = _ROOMY_PANELS if self.wants_panels else _LEAST_PANELS
        if page:
            lines = self._scrolled(page.title, self._page(page), inner)
        elif guide and not self.workspace.pages.pinned and inner - len(how) > least:
            lines, _ = self._panels(inner - len(how) - 1)
            lines += self._section(guide.title, how, len(how))
        elif guide and not self.wants_panels:
            lines, bottom = self._guide_alone(guide, inner)
        else:
            lines, bottom = self._panels(inner)
        return [*lines, edged("├", bottom, "┤")]
