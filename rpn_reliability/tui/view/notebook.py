"""The notebook: the card's guide, the panels or the open page, and below them the answer."""

from functools import lru_cache

from rich.text import Text

from rpn_reliability.tui.session.background_check import CheckResults
from rpn_reliability.tui.session.pages import INSTRUCTIONS, Page
from rpn_reliability.tui.session.workspace import Workspace
from rpn_reliability.tui.view import messages, panels
from rpn_reliability.tui.view.boxes import fitted, heading, padded, wrapped
from rpn_reliability.tui.view.guide import Guide

_TALL = 24
_AIRY = 18
_STACK_WIDTH, _STACK_HEIGHT = 21, 6
_REGISTERS_WIDTH = 29
_THREE_COLUMNS = 76
_LEAST_NOTES = 3


@lru_cache(maxsize=1)
def _page_lines(page: Page, width: int) -> list[Text]:
    """A long page is slow to wrap, and is drawn again at every keystroke."""
    return wrapped(page.body, width)


def _side_by_side(columns: list[list[Text]], height: int) -> list[Text]:
    """Each column is as wide as its heading."""
    widths = [column[0].cell_len for column in columns]
    rows = zip(*(padded(column, height) for column in columns), strict=True)
    return [Text("  ").join(map(fitted, row, widths)) for row in rows]


def _spaced(parts: list[list[Text]], gaps: int) -> list[Text]:
    """A blank line goes before each part, from the last one up, while there are lines to spare."""
    lines: list[Text] = []
    for n, part in enumerate(filter(None, reversed(parts))):
        lines[:0] = [Text(), *part] if n < gaps else part
    return lines


class Notebook:
    def __init__(self, workspace: Workspace, results: CheckResults, width: int, rows: int) -> None:
        self._workspace, self._results, self._width = workspace, results, width
        card, page = workspace.card, workspace.pages.page
        self.guide = Guide(card, results, width) if card and card.has_instructions else None
        self.wants_panels = workspace.pages.pinned or panels.needs_listing(workspace)
        on_guide = page.title == INSTRUCTIONS if page else not self.wants_panels
        self._open_guide = self.guide if on_guide else None
        self._page = page and results.in_place_of(page)
        self._said = messages.verdicts(workspace, results, "\n") + messages.audit(workspace)
        self._answer = self._laid_out(self._said)
        self._rows = rows
        self._notes = self._notes_within(max(rows // 3 - len(self._answer), _LEAST_NOTES), 1)
        self._first = self._most_scroll = 0

    def _laid_out(self, texts: list[Text]) -> list[Text]:
        return [line for text in texts for line in messages.laid_out(text, self._width)]

    def _notes_within(self, height: int, fewest: int) -> list[Text]:
        """Older remarks give way, down to the `fewest`. Warnings never do."""
        for most in range(6 if self._rows > _TALL else 3, fewest - 1, -1):
            lines = self._laid_out(messages.notes(self._workspace, most))
            if len(lines) <= height:
                break
        return lines

    @property
    def least_height(self) -> int:
        """What the answer and the warnings need."""
        return len(self._answer) + len(self._notes_within(0, 0))

    def scrolled_by(self, lines: int) -> int:
        """The pages' `scroll` after a move from what `lines` last drew.

        A guide that knows the next step is brief at 0, and from 1 on is a page with all its steps.
        """
        first = max(0, min(self._first + lines, self._most_scroll))
        if not (self._open_guide and self._open_guide.knows_next_step):
            return first
        if not self._workspace.pages.scroll:
            return int(lines > 0)
        return 0 if lines < 0 and not self._first else first + 1

    def _title(self, tail: str = "") -> Text:
        workspace = self._workspace
        title = workspace.card.heading if workspace.card else "HP-67/97"
        if workspace.card and workspace.state.program != workspace.machine.loaded_program:
            title += " (edited)"
        fits = len(title) + len(tail) + 2 <= self._width
        return heading(title, self._width, Text(tail if fits else "", "dim"))

    def _scrolled(
        self, lines: list[Text], wanted: int, height: int
    ) -> tuple[list[Text], list[str]]:
        """The lines from the wanted one on, and the keys that lead to the others."""
        self._most_scroll = max(len(lines) - height, 0)
        first = self._first = max(0, min(wanted, self._most_scroll))
        keys = ["PgUp"] * bool(first) + ["PgDn for more"] * (first < self._most_scroll)
        return padded(lines[first:], height), keys

    def _open_page(self, page: Page, height: int) -> list[Text]:
        pages = self._workspace.pages
        above = [] if page.full else [self._title()]
        height -= len(above) + 1
        if pages.picked is None:
            lines, wanted = _page_lines(page, self._width), pages.scroll
        else:
            lines = panels.card_list(pages.offered, pages.picked, self._width)
            wanted = pages.picked - height + 1
        shown, keys = self._scrolled(lines, wanted, height)
        tail = Text(", ".join([*keys, "Esc closes"]), "cyan")
        return [*above, heading(page.title, self._width, tail), *shown]

    def _tape(self, lines: list[Text], width: int) -> list[Text]:
        title = f"Tape {self._workspace.machine.printer.mode}"
        return [heading(title, width), *lines] if lines else []

    def _stack(self, width: int, height: int) -> list[Text]:
        levels = panels.stack(self._workspace)
        lowest = levels if height > len(levels) else levels[:-1][1 - max(height, 2) :]
        return [heading("Stack", width), *lowest]

    def _registers(self, width: int, height: int) -> list[Text]:
        is_spoiled = self._results.slips.began is not None
        lines = panels.registers(self._workspace, height - 1, is_spoiled)
        return [heading("Registers", width), *(lines or [Text("all empty", "dim")])]

    def _program(self, width: int, height: int) -> list[Text]:
        return [heading("Program", width), *panels.program(self._workspace, width, height - 1)]

    def _panels(self, height: int) -> list[Text]:
        """The stack and tape, and the registers and the program once there is something in them."""
        workspace, state, spare = self._workspace, self._workspace.state, self._width
        has_program = bool(workspace.calculator.program.steps or state.editing or state.step)
        has_registers = any(state.registers) or workspace.pages.pinned
        below: list[Text] = []
        if has_program and spare < _THREE_COLUMNS and height >= 3 * _STACK_HEIGHT:
            wanted = max(_STACK_HEIGHT, 1 + sum(map(bool, state.registers)))
            wanted = height if workspace.machine.printer.tape else wanted
            listed = height - min(wanted, height // 2) - 1
            below = [Text(), *padded(self._program(spare, listed), listed)]
            height, has_program = height - len(below), False
        elif has_program and (spare < _THREE_COLUMNS or (state.editing and spare < 100)):
            has_registers = False
        narrow = _STACK_WIDTH if has_program or has_registers else spare
        left = self._stack(narrow, height)
        left += self._tape(panels.tape(workspace, height - len(left) - 1), narrow)
        columns, spare = [left], spare - _STACK_WIDTH - 2
        if has_registers and spare >= _STACK_WIDTH:
            width = min(spare // 2, _REGISTERS_WIDTH + 4) if has_program else spare
            columns.append(self._registers(width, height))
            spare -= width + 2
        if has_program and spare >= 16:
            columns.append(self._program(spare, height))
        return _side_by_side(columns, height) + below

    def _whole_guide(self, guide: Guide, height: int) -> list[Text]:
        so_far = guide.so_far[: height // 3]
        lines = guide.in_full + guide.example * (not so_far)
        lines += _page_lines(self._page, self._width) if self._page else []
        wanted = self._workspace.pages.scroll - guide.knows_next_step
        shown, keys = self._scrolled(lines, wanted, height - len(so_far) - 1)
        return [self._title(", ".join(keys or ["PgUp"] * guide.knows_next_step)), *shown, *so_far]

    def _brief_guide(self, guide: Guide, height: int) -> list[Text]:
        """Each part takes what it needs of the lines that are left, the most wanted first."""
        workspace, width = self._workspace, self._width
        spare = height - len(self._answer) - guide.least_height
        title = [self._title("PgDn: all steps")] * (spare > 0)
        spare -= len(title)
        so_far = guide.so_far[: max(spare, 0)]
        if not (so_far or self._answer) and len(guide.example) <= spare:
            so_far = guide.example
        spare -= len(so_far)
        tape = self._tape(
            panels.newly_printed(workspace, max(min(spare - 1, height // 3), 0)), width
        )
        spare -= len(tape)
        steps = guide.steps(guide.least_height + spare, is_airy=spare >= _AIRY)
        spare -= len(steps) - guide.least_height
        stack = [line for line in [panels.stack_in_a_line(workspace)] if len(line) <= width]
        if height >= _TALL and spare > _STACK_HEIGHT + 4:
            stack = self._stack(width, _STACK_HEIGHT - 1)
        stack *= spare >= len(stack)
        spare -= len(stack)
        earlier: list[Text] = []
        for text in messages.earlier_answers(workspace, self._results) if height >= _TALL else ():
            if len(more := earlier + messages.laid_out(text, width)) > spare - 6:
                break
            earlier = more
        earlier = [Text("Earlier", "dim"), *earlier] if earlier else []
        top = title + _spaced([steps, so_far, self._answer, earlier], spare - len(earlier))
        return padded(top, height - len(tape) - len(stack)) + tape + stack

    def _messages_alone(self, height: int) -> list[Text]:
        """The longest message loses its end, so that a long verdict cannot hide a warning."""
        texts = self._said + messages.notes(self._workspace, 0)
        parts = [messages.laid_out(text, self._width) for text in texts]
        while sum(map(len, parts)) > height and len(longest := max(parts, key=len)) > 1:
            longest.pop()
            longest[-1] = Text.assemble(fitted(longest[-1], self._width - 1), "…")
        lines = [line for part in parts for line in part]
        return padded(lines[max(len(lines) - height, 0) :], height)

    def lines(self, height: int) -> list[Text]:
        guide, notes = self._open_guide, self._notes
        wanted = len(self._answer) + (guide.least_height if guide else 0)
        if len(notes) + wanted > height:
            notes = self._notes_within(height - wanted, 0)
        if len(notes) + len(self._answer) >= height:
            return self._messages_alone(height)
        if notes and height >= _TALL:
            notes = [Text(), *notes]
        height -= len(notes)
        if guide and guide.knows_next_step and not self._workspace.pages.scroll:
            return self._brief_guide(guide, height) + notes
        height -= len(self._answer)
        if guide:
            lines = self._whole_guide(guide, height)
        elif self._page:
            lines = self._open_page(self._page, height)
        else:
            top = [self._title(), *[Text()] * (height >= _TALL)]
            lines = top + self._panels(height - len(top) - 1)
        return padded(lines, height) + self._answer + notes
