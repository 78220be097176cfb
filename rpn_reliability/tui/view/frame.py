"""Lays out one frame of the screen, for a terminal of any size."""

from enum import Enum, auto
from functools import cached_property, lru_cache
from typing import NamedTuple

from rich.console import RenderableType
from rich.text import Text

from rpn_reliability.machine.audit.findings import audit_of
from rpn_reliability.machine.core import DEFAULT_FUNCTIONS
from rpn_reliability.machine.keyboard.keypad import Clicks
from rpn_reliability.machine.state import FLAGS
from rpn_reliability.reports.progress import Progress
from rpn_reliability.tui import instant_keys
from rpn_reliability.tui.pacing import Shown
from rpn_reliability.tui.session.background_check import CheckResults
from rpn_reliability.tui.session.pages import INSTRUCTIONS, Page
from rpn_reliability.tui.session.settings import Speed
from rpn_reliability.tui.session.workspace import Workspace
from rpn_reliability.tui.view import keypad, messages, panels, seven_segments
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
from rpn_reliability.tui.view.clicks import EnterLine, clickable
from rpn_reliability.tui.view.guide import Guide

KEYPAD_COLUMNS, KEYPAD_ROWS = 120, 28
_SEGMENT_COLUMNS, _SEGMENT_ROWS = 62, 18
_TALL = 34
# Four borders, the large display and two lines of messages.
_ROWS_AROUND_A_PAGE = 9
_ROOMY_PANELS = 16
_LEAST_PANELS = 5
_USUAL_SO_FAR = 2
_GUIDE_AND_TAPE = 66
_STACK_WIDTH = 21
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
    """Take the terminal's size, and say whether there is room to draw the keypad."""
    return columns >= KEYPAD_COLUMNS and rows >= KEYPAD_ROWS


@lru_cache(maxsize=1)
def _page_lines(page: Page, width: int) -> list[Text]:
    """A long page is slow to wrap, and is drawn again at every keystroke."""
    return wrapped(page.body, width)


def _dimmed(drawn: str, cells: list[int], cell_width: int, style: str = "") -> Text:
    text = Text(drawn, style)
    for cell in cells:
        text.stylize(panels.UNSOUND_STYLE, cell * cell_width, (cell + 1) * cell_width)
    return text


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


class Frame:
    def __init__(self, view: View, columns: int, rows: int) -> None:
        self.view, self.workspace, self.rows = view, view.workspace, rows
        self.with_keypad = has_keypad(columns, rows)
        beside = keypad.WIDTH + 2 if self.with_keypad else 0
        self.width = max(columns - 2 - beside, 4)
        self._most_scroll = self._first = self._home = 0

    def scrolled_by(self, lines: int) -> int:
        """Take a number of lines to move, and give the workspace's `scroll` after that move."""
        self.lines()
        return max(0, min(self._first + lines, self._most_scroll)) - self._home

    def _wrapped(self, body: RenderableType) -> list[Text]:
        return wrapped(body, self.width)

    def _modes(self) -> Text:
        state = self.workspace.state
        mode = "PRGM" if state.editing else "RUN"
        if self.view.activity:
            mode = self.view.activity.name
        flags = "".join(str(n) if state.flags[n] else "·" for n in range(FLAGS))
        return Text.assemble(
            (mode, "" if mode == "RUN" else "bold reverse yellow"),
            "  SLOW" if self.workspace.settings.speed is Speed.REAL else "",
            "  AUDIT" if self.workspace.audit.is_on else "",
            "  MERGE" if state.merging else "",
            f"  {state.angle}  {state.notation} {state.digits}  flags {flags}",
        )

    @cached_property
    def _open_page(self) -> Page | None:
        return self.workspace.pages.page and self.view.results.in_place_of(
            self.workspace.pages.page
        )

    @cached_property
    def _progress(self) -> Progress:
        """Until the check has caught up, this is as it was a moment ago, so that nothing jumps."""
        results = self.view.results
        return results.progress if results.card is self.workspace.card else Progress()

    @cached_property
    def _guide(self) -> Guide | None:
        card = self.workspace.card
        if card is None or not card.has_instructions:
            return None
        return Guide(card, self._progress, self.width)

    @property
    def _wants_panels(self) -> bool:
        return self.workspace.pages.pinned or panels.needs_listing(self.workspace)

    def _instructions_need_room(self) -> bool:
        """Whether the instructions are in view, and the large display would cut them short."""
        page, guide = self.workspace.pages.page, self._guide
        if guide is None or (page.title != INSTRUCTIONS if page else self._wants_panels):
            return False
        room = self.rows - _ROWS_AROUND_A_PAGE - len(self._legends())
        return len(guide.steps) + max(len(guide.example), _USUAL_SO_FAR) > room

    def _display(self) -> list[Text]:
        cells = self.workspace.machine.display
        audit = audit_of(self.workspace.state)
        unsound = audit.unsound_cells(cells) if audit else []
        if self.view.shown:
            cells, unsound = self.workspace.state.shown(self.view.shown.value), []
        is_small = self.width < _SEGMENT_COLUMNS or self.rows < _SEGMENT_ROWS
        if is_small or self._instructions_need_room():
            return [Text.assemble(" ", _dimmed(cells, unsound, 1), style="bold red")]
        lines = [
            Text.assemble(
                " ", _dimmed(row, unsound, seven_segments.CELL_WIDTH), "  ", style="bold red"
            )
            for row in seven_segments.draw(cells, self.view.ascii_only)
        ]
        if lines[-1].cell_len + len(cells) <= self.width:
            lines[-1].append(_dimmed(cells, unsound, 1, "not bold"))
        return lines

    def _legends(self) -> list[Text]:
        card, width = self.workspace.card, self.width // 5
        legends = card.legends if card else {}
        if not self.workspace.state.programmed:
            legends = DEFAULT_FUNCTIONS
        if self.view.ascii_only:
            legends = {key: text.replace("→", "->") for key, text in legends.items()}
        shifted = [f"{key}: {legends[key]}" if key in legends else "" for key in "abcde"]
        shifted = [text if len(text) < width else text.replace(": ", ":") for text in shifted]
        rows = [
            (shifted, "yellow", "abcde"),
            ([legends.get(key, "") for key in "ABCDE"], "bold", "ABCDE"),
            ([f"{key} (F{n})" for n, key in enumerate("ABCDE", 1)], "dim", "ABCDE"),
        ]
        return [
            Text().join(
                fitted(Text(text, clickable(EnterLine(key), style)), width - 1, "center") + " "
                for text, key in zip(texts, keys, strict=True)
            )
            for texts, style, keys in rows
            if any(texts)
        ]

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
        if page.title == INSTRUCTIONS and self._guide:
            return [*self._guide.steps, *self._guide.example, *lines]
        return lines

    def _middle(self, height: int) -> list[Text]:
        """All between the legends and the messages, the borders above and below included."""
        inner, bottom, page, guide = (
            height - 2,
            border("", self.width),
            self._open_page,
            self._guide,
        )
        how = [*guide.steps, *guide.example] if guide else []
        if guide and guide.so_far:
            how = guide.steps + padded(guide.so_far, max(len(guide.so_far), len(guide.example)))
        least = _ROOMY_PANELS if self._wants_panels else _LEAST_PANELS
        if page:
            lines = self._scrolled(page.title, self._page(page), inner)
        elif guide and not self.workspace.pages.pinned and inner - len(how) > least:
            lines, _ = self._panels(inner - len(how) - 1)
            lines += self._section(guide.title, how, len(how))
        elif guide and not self._wants_panels:
            lines, bottom = self._guide_alone(guide, inner)
        else:
            lines, bottom = self._panels(inner)
        return [*lines, edged("├", bottom, "┤")]

    def _all_wrapped(self, texts: list[Text]) -> list[Text]:
        return [line for text in texts for line in self._wrapped(text)]

    def _messages(self, most: int) -> list[Text]:
        """The verdict is shown whole, at the cost of the panels if need be."""
        usual = 5 if self.rows >= _TALL else 2
        earlier, urgent = messages.verdicts(self.workspace, self.view.results)
        lines = self._all_wrapped(urgent + messages.audit(self.workspace))
        room_for_notes = max(self.rows // 3 - len(lines), _LEAST_NOTES)
        lines += self._all_wrapped(messages.notes(self.workspace, usual + 1))[-room_for_notes:]
        height = max(min(max(usual, len(lines)), most), 1)
        for text in reversed(earlier if self.rows >= _TALL else []):
            if len(longer := self._wrapped(text) + lines) > height:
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
        if self._guide is None:
            return Text(_FOOTER, "dim")
        other = "instructions" if self._wants_panels else "stack and program"
        return Text(f"{_FOOTER}  F6 {other}", "dim")

    def lines(self) -> list[Text]:
        """Give the whole frame as lines of styled text, from top to bottom."""
        workspace = self.workspace
        title = workspace.card.heading if workspace.card else "HP-67/97"
        if workspace.card and workspace.state.program != workspace.machine.loaded_program:
            title += " (edited)"
        head = [] if self._open_page and self._open_page.full else self._display() + self._legends()
        top = [
            edged("╭", border(title, self.width, self._modes()), "╮"),
            *walled(head, self.width, len(head)),
        ]
        end = [
            *self._messages(self.rows - len(top) - 1),
            edged("╰", border(self._footer(), self.width), "╯"),
        ]
        room = self.rows - len(top) - len(end)
        lines = (top + (self._middle(room) if room > 2 else []) + end)[: self.rows]
        if self.with_keypad:
            lines = [a + b for a, b in zip(lines, self._keypad(len(lines)), strict=True)]
        return lines
