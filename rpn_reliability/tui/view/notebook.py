"""The notebook: the card's guide, the typed lines and the panels, or else the open page."""

from enum import Enum, auto
from functools import lru_cache

from rich.text import Text

from rpn_reliability.tui.session.pages import INSTRUCTIONS, Page
from rpn_reliability.tui.session.workspace import Workspace
from rpn_reliability.tui.view import messages, panel_layout, panels
from rpn_reliability.tui.view.boxes import fitted, heading, padded, wrapped
from rpn_reliability.tui.view.guide import Guide
from rpn_reliability.tui.view.panel_layout import PanelLayout
from rpn_reliability.tui.view.typed_lines import TypedLines

_TALL = 24
_WIDEST_PAGE = 110
_LEAST_NOTES = 3
_REMARKS_IF_TALL = 6
_REMARKS_IF_SHORT = 3
_LAST_LINES = 3
"""The rows that the rule and the lines before the latest get, even in a small terminal."""


@lru_cache(maxsize=1)
def _page_lines(page: Page, width: int) -> list[Text]:
    """A long page is slow to wrap, and is drawn again at every keystroke."""
    return wrapped(page.body, min(width, _WIDEST_PAGE))


class _Part(Enum):
    TITLE = auto()
    STEPS = auto()
    LINES = auto()
    SO_FAR = auto()
    TAPE = auto()
    PANELS = auto()
    GAPS = auto()


class _Room:
    """Shares out rows among the notebook's parts. Whichever asks first is served first."""

    def __init__(self, height: int) -> None:
        self.spare = height
        self._given: dict[_Part, int] = {}

    def __getitem__(self, part: _Part) -> int:
        return self._given.get(part, 0)

    def most_for(self, part: _Part) -> int:
        return self[part] + self.spare

    def grow(self, part: _Part, wanted: int, least: int = 0) -> None:
        """Let the part have as many of the wanted rows as are left, or none if too few are."""
        rows = min(wanted, self.most_for(part))
        if rows >= max(least, self[part]):
            self.spare -= rows - self[part]
            self._given[part] = rows


def _grow_lines(room: _Room, typed: TypedLines, most: int, with_earlier: bool = False) -> None:
    """Give the typed lines up to `most` rows, but no more than they would fill."""
    rows = typed.rows(min(most, room.most_for(_Part.LINES)), with_earlier)
    room.grow(_Part.LINES, len(rows))


class NotebookView:
    def __init__(self, workspace: Workspace, width: int, rows: int) -> None:
        self._workspace, self._width, self._rows = workspace, width, rows
        card = workspace.card
        page = workspace.pages.page
        results = workspace.check.results
        self.guide = Guide(card, results, width) if card and card.has_instructions else None
        self.wants_panels = workspace.pages.pinned or panels.needs_listing(workspace)
        on_guide = page.title == INSTRUCTIONS if page else not self.wants_panels
        self._open_guide = self.guide if on_guide else None
        self._page = results.in_place_of(page) if page else None
        self._audit = messages.audit(workspace)
        self._said = messages.verdicts(workspace) + self._audit
        if page and page.is_other_problem:
            self._said = []
        self._answer = self._laid_out(self._said)
        room_for_notes = max(rows // 3 - len(self._answer), _LEAST_NOTES)
        self._notes = self._notes_within(room_for_notes, fewest=1)
        # `lines` sets these two, and `scrolled_by` reads them.
        self._first = 0
        self._most_scroll = 0

    @property
    def _guide_shares_room(self) -> bool:
        """Whether a guide stands above the typed lines, until it is scrolled to fill the page."""
        guide = self._open_guide
        return guide is not None and (guide.knows_next_step or self._page is None)

    @property
    def _shows_lines(self) -> bool:
        """Whether the typed lines show. If not, a page or the whole guide covers them."""
        if self._open_guide is None:
            return self._page is None
        return self._guide_shares_room and self._workspace.pages.scroll <= 0

    def _laid_out(self, texts: list[Text]) -> list[Text]:
        return [line for text in texts for line in messages.laid_out(text, self._width)]

    def _notes_within(self, height: int, fewest: int) -> list[Text]:
        """The notes. To fit, older remarks are left out, down to `fewest`. Warnings all stay."""
        at_best = _REMARKS_IF_TALL if self._rows > _TALL else _REMARKS_IF_SHORT
        for most in range(at_best, fewest - 1, -1):
            lines = self._laid_out(messages.notes(self._workspace, most))
            if len(lines) <= height:
                break
        return lines

    @property
    def least_height(self) -> int:
        """What the answer and the warnings need."""
        return len(self._answer) + len(self._notes_within(0, fewest=0))

    def scrolled_by(self, lines: int) -> int:
        """The pages' `scroll` after a move from what `lines` last drew.

        At -1 the typed lines have the whole notebook, and below that the latest are scrolled out
        of view. From 1 on, a guide that stood above those lines is a page with all its steps.
        """
        scroll = self._workspace.pages.scroll
        if self._shows_lines:
            if scroll != 0:
                return max(min(scroll + lines, 0), -self._most_scroll)
            if lines > 0:
                return 1 if self._open_guide else 0
            return -1 if self._workspace.calculator.notebook.lines else 0
        first = max(0, min(self._first + lines, self._most_scroll))
        if not self._guide_shares_room:
            return first
        is_leaving_the_top = lines < 0 and self._first == 0
        return 0 if is_leaving_the_top else first + 1

    def _title(self, tail: str = "") -> Text:
        workspace, card = self._workspace, self._workspace.card
        title = Text(card.heading if card else "HP-67/97", "bold")
        if card and card.other_listing:
            # The file's name must show even where the card's title has no room.
            title = Text.assemble((f"{card.other_listing} on ", "bold yellow"), title)
        if card and workspace.state.program != workspace.machine.loaded_program:
            title.append(" (edited)")
        elif workspace.calculator.program.steps and not workspace.calculator.checked_card:
            title.append(" (not checked)", "not bold dim")
        fits = len(title) + len(tail) + 2 <= self._width
        return heading(title, self._width, Text(tail if fits else "", "dim"))

    def _scrolled(
        self, lines: list[Text], wanted: int, height: int
    ) -> tuple[list[Text], list[str]]:
        """The lines from the wanted one on, and the keys that lead to the others."""
        self._most_scroll = max(len(lines) - height, 0)
        self._first = max(0, min(wanted, self._most_scroll))
        keys = []
        if self._first > 0:
            keys.append("PgUp")
        if self._first < self._most_scroll:
            keys.append("PgDn for more")
        return padded(lines[self._first :], height), keys

    def _open_page(self, page: Page, height: int) -> list[Text]:
        pages = self._workspace.pages
        above = [] if page.full else [self._title()]
        height -= len(above) + 1
        if pages.picked is None:
            lines = _page_lines(page, self._width)
            wanted = pages.scroll
        else:
            cards = panels.card_list(pages.offered, pages.picked, self._width)
            lines = [row for card in cards for row in card]
            wanted = sum(map(len, cards[: pages.picked + 1])) - height
        shown, keys = self._scrolled(lines, wanted, height)
        tail = Text(", ".join([*keys, "Esc closes"]), "cyan")
        return [*above, heading(page.title, self._width, tail), *shown]

    def _whole_guide(self, guide: Guide, height: int) -> list[Text]:
        so_far = guide.so_far[: height // 3] or guide.diagram(height // 3)
        lines = guide.in_full
        if not so_far:
            lines += guide.example
        if self._page:
            lines += _page_lines(self._page, self._width)
        wanted = self._workspace.pages.scroll
        if self._guide_shares_room:
            wanted -= 1  # The first step of scrolling only made the guide a page.
        shown, keys = self._scrolled(lines, wanted, height - len(so_far) - 1)
        if self._guide_shares_room and not keys:
            keys = ["PgUp"]
        return [self._title(", ".join(keys)), *shown, *so_far]

    def _below_lines(self) -> list[Text]:
        """The audit's message. The verdict too, if the saved state had no line to set it beside."""
        has_line = self._workspace.calculator.notebook.last_line is not None
        return self._laid_out(self._audit) if has_line else self._answer

    def _with_guide(self, guide: Guide, typed: TypedLines, height: int) -> list[Text]:
        """The order in which the parts ask for room is the order of their importance."""
        workspace, width = self._workspace, self._width
        below = self._below_lines()
        so_far = guide.so_far
        layout = PanelLayout(workspace, width, is_under_guide=True)
        least_panels = panel_layout.LEAST_HEIGHT
        room = _Room(height - len(below))

        # What the user needs in order to go on.
        room.grow(_Part.LINES, typed.least_height)
        room.grow(_Part.STEPS, guide.least_height)
        room.grow(_Part.SO_FAR, len(so_far) or len(guide.progress.diagram))
        _grow_lines(room, typed, typed.least_height + _LAST_LINES)
        room.grow(_Part.TITLE, 1)
        if not so_far:
            so_far = guide.diagram(min(room.most_for(_Part.SO_FAR), height // 2))
        room.grow(_Part.SO_FAR, len(so_far))
        if panels.newly_printed(workspace, 1):
            room.grow(_Part.TAPE, 2, least=2)

        # A fair share for each part.
        _grow_lines(room, typed, height // 2 if height < _TALL else height // 3)
        tape_lines = max(min(room.most_for(_Part.TAPE) - 1, height // 4), 0)
        tape = layout.tape(panels.newly_printed(workspace, tape_lines), width)
        room.grow(_Part.TAPE, len(tape))
        room.grow(_Part.STEPS, guide.brief_height)
        has_begun = so_far or below or typed.least_height
        if not has_begun:
            so_far = guide.example
            room.grow(_Part.SO_FAR, len(so_far), least=len(so_far))
        if height >= _TALL:
            room.grow(_Part.PANELS, least_panels, least=least_panels)
        stack_line = panels.stack_in_a_line(workspace)
        if not room[_Part.PANELS] and len(stack_line) <= width:
            room.grow(_Part.PANELS, 1)

        # Each part in full, and then the lines of earlier problems.
        _grow_lines(room, typed, height)
        room.grow(_Part.STEPS, len(guide.in_full))
        room.grow(_Part.PANELS, layout.numbers_height, least=least_panels)
        room.grow(_Part.GAPS, 3, least=3)
        _grow_lines(room, typed, room[_Part.LINES] + height // 5, with_earlier=True)
        useful = layout.useful_height(room.most_for(_Part.PANELS))
        room.grow(_Part.PANELS, useful, least=least_panels)
        _grow_lines(room, typed, height, with_earlier=True)

        gap = [Text()] if room[_Part.GAPS] else []
        top = []
        if room[_Part.TITLE]:
            is_cut = room[_Part.STEPS] < len(guide.in_full)
            top.append(self._title("PgDn: all steps" if is_cut else ""))
        top += [*guide.steps(room[_Part.STEPS]), *gap]
        top += [*typed.rows(room[_Part.LINES], with_earlier=True), *below]
        top += [*gap, *so_far[: room[_Part.SO_FAR]]]
        numbers = []
        if room[_Part.PANELS] >= least_panels:
            numbers = layout.rows(room[_Part.PANELS])
        elif room[_Part.PANELS]:
            numbers = [stack_line]
        return padded(top, height - len(tape) - len(numbers)) + tape + numbers

    def _with_panels(self, typed: TypedLines, height: int) -> list[Text]:
        """The layout without a guide, or while the user is at work on the program."""
        workspace = self._workspace
        below = self._below_lines()
        layout = PanelLayout(workspace, self._width, is_under_guide=False)
        room = _Room(height - len(below))
        room.grow(_Part.LINES, typed.least_height)
        room.grow(_Part.TITLE, 1)
        room.grow(_Part.PANELS, panel_layout.LEAST_HEIGHT + 1, least=2)
        is_at_work = workspace.state.editing or workspace.machine.mid_run or workspace.pages.pinned
        share = height // 3 if is_at_work else height // 2
        _grow_lines(room, typed, max(share, typed.least_height + 1), with_earlier=True)
        if height >= _TALL:
            room.grow(_Part.GAPS, 1)
        room.grow(_Part.PANELS, layout.useful_height(room.most_for(_Part.PANELS)), least=2)
        room.grow(_Part.LINES, room.most_for(_Part.LINES))
        top = [self._title()] if room[_Part.TITLE] else []
        top += [*typed.rows(room[_Part.LINES], with_earlier=True), *below]
        numbers = layout.rows(room[_Part.PANELS]) if room[_Part.PANELS] else []
        return padded(top, height - len(numbers)) + numbers

    def _with_lines(self, height: int) -> list[Text] | None:
        """A layout that shows the typed lines, or None if not even the latest has room."""
        scroll = self._workspace.pages.scroll
        skipped = max(-scroll - 1, 0)
        typed = TypedLines(self._workspace, self._width, height, skipped)
        # Scrolling ends where the first line has come into view.
        self._most_scroll = skipped + typed.hidden_above(height - 1) + 1
        if scroll < 0:
            rows = typed.rows(height - 1, with_earlier=True)
            return padded([self._title("PgDn, or Esc"), *rows], height)
        if typed.least_height + len(self._below_lines()) > height:
            return None
        if self._open_guide:
            return self._with_guide(self._open_guide, typed, height)
        return self._with_panels(typed, height)

    def _messages_alone(self, height: int) -> list[Text]:
        """The longest message loses its end, so that a long verdict cannot hide a warning."""
        texts = self._said + messages.notes(self._workspace, 0)
        parts = [messages.laid_out(text, self._width) for text in texts]
        while parts and sum(map(len, parts)) > height:
            longest = max(parts, key=len)
            if len(longest) <= 1:
                break
            longest.pop()
            longest[-1] = Text.assemble(fitted(longest[-1], self._width - 1), "…")
        lines = [line for part in parts for line in part]
        return padded(lines[max(len(lines) - height, 0) :], height)

    def lines(self, height: int) -> list[Text]:
        guide, notes = self._open_guide, self._notes
        wanted = len(self._answer) + (guide.least_height if guide else 0)
        if len(notes) + wanted > height:
            notes = self._notes_within(height - wanted, fewest=0)
        if len(notes) + len(self._answer) >= height:
            return self._messages_alone(height)
        if notes and height >= _TALL:
            notes = [Text(), *notes]
        above = height - len(notes)
        if self._shows_lines:
            lines = self._with_lines(above)
            return self._messages_alone(height) if lines is None else lines + notes
        above -= len(self._answer)
        if guide:
            lines = self._whole_guide(guide, above)
        else:
            assert self._page
            lines = self._open_page(self._page, above)
        return padded(lines, above) + self._answer + notes
