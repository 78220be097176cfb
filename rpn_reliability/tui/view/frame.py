"""Lays out one frame of the screen, for a terminal of any size."""

import io
from enum import Enum, auto
from functools import cached_property, lru_cache
from typing import NamedTuple

from rich.console import Console, RenderableType
from rich.text import Text

from rpn_reliability.machine.audit.findings import audit_of
from rpn_reliability.machine.core import DEFAULT_FUNCTIONS
from rpn_reliability.machine.state import FLAGS
from rpn_reliability.reports import card_pages
from rpn_reliability.tui.session.background_check import CheckResults
from rpn_reliability.tui.session.workspace import INSTRUCTIONS, Page, Workspace
from rpn_reliability.tui.view import keypad, messages, panels, seven_segments
from rpn_reliability.tui.view.boxes import BORDER, border, edged, fitted, padded, parted, walled
from rpn_reliability.tui.view.clicks import EnterLine, clickable

KEYPAD_COLUMNS, KEYPAD_ROWS = 120, 28
_SEGMENT_COLUMNS, _SEGMENT_ROWS = 62, 18
_TALL = 34
# Four borders, the large display and two lines of messages.
_ROWS_AROUND_A_PAGE = 9
_ROOMY_PANELS = 16
_STACK_WIDTH = 21
_LEAST_NOTES = 3
_FOOTER = ":help  :card  :sample  :undo  :quit  F6 instructions"


class Activity(Enum):
    """What a program is doing while a line is being carried out."""

    RUNNING = auto()
    PAUSE = auto()


class View(NamedTuple):
    workspace: Workspace
    results: CheckResults
    activity: Activity | None = None
    hint: str = ""
    clicks: keypad.Clicks = ()
    ascii_only: bool = False


def has_keypad(columns: int, rows: int) -> bool:
    """Take the terminal's size, and say whether there is room to draw the keypad."""
    return columns >= KEYPAD_COLUMNS and rows >= KEYPAD_ROWS


def _wrapped(body: RenderableType, width: int) -> list[Text]:
    console = Console(file=io.StringIO(), width=width - 2, markup=False)
    lines = console.render_lines(body, pad=False)
    return [Text.assemble(" ", *((s.text, s.style or "") for s in line)) for line in lines]


@lru_cache(maxsize=1)
def _page_lines(page: Page, width: int) -> list[Text]:
    """A long page is slow to wrap, and is drawn again at every keystroke."""
    return _wrapped(page.body, width)


def _dimmed(drawn: str, cells: list[int], cell_width: int, style: str = "") -> Text:
    text = Text(drawn, style)
    for cell in cells:
        text.stylize(panels.UNSOUND_STYLE, cell * cell_width, (cell + 1) * cell_width)
    return text


class Frame:
    def __init__(self, view: View, columns: int, rows: int) -> None:
        self.view, self.workspace, self.rows = view, view.workspace, rows
        self.with_keypad = has_keypad(columns, rows)
        beside = keypad.WIDTH + 2 if self.with_keypad else 0
        self.width = max(columns - 2 - beside, 4)
        self._most_scroll = 0

    def most_scroll(self) -> int:
        """Give the number of lines by which the open page can be scrolled."""
        self.lines()
        return self._most_scroll

    def _wrapped(self, body: RenderableType) -> list[Text]:
        return _wrapped(body, self.width)

    def _modes(self) -> Text:
        state = self.workspace.state
        mode = "PRGM" if state.editing else "RUN"
        if self.view.activity:
            mode = self.view.activity.name
        flags = "".join(str(n) if state.flags[n] else "·" for n in range(FLAGS))
        return Text.assemble(
            (mode, "" if mode == "RUN" else "bold reverse yellow"),
            "  AUDIT" if self.workspace.auditing else "",
            "  MERGE" if state.merging else "",
            f"  {state.angle}  {state.notation} {state.digits}  flags {flags}",
        )

    @cached_property
    def _instructions(self) -> list[Text]:
        card = self.workspace.card
        if card is None or not card.has_instructions:
            return []
        return self._wrapped(card_pages.instructions(card))

    def _instructions_need_room(self) -> bool:
        """Whether the instructions are in view, and the large display would cut them short."""
        page = self.workspace.page
        in_view = page.title == INSTRUCTIONS if page else self.workspace.pinned
        room = self.rows - _ROWS_AROUND_A_PAGE - len(self._legends())
        return in_view and len(self._instructions) > room

    def _display(self) -> list[Text]:
        cells = self.workspace.machine.display
        audit = audit_of(self.workspace.state)
        unsound = audit.unsound_cells(cells) if audit else []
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
        shifted = [text if len(text) <= width else text.replace(": ", ":") for text in shifted]
        rows = [
            (shifted, "yellow", "abcde"),
            ([legends.get(key, "") for key in "ABCDE"], "bold", "ABCDE"),
            ([f"{key} (F{n})" for n, key in enumerate("ABCDE", 1)], "dim", "ABCDE"),
        ]
        return [
            Text().join(
                fitted(Text(text, clickable(EnterLine(key), style)), width, "center")
                for text, key in zip(texts, keys, strict=True)
            )
            for texts, style, keys in rows
            if any(texts)
        ]

    def _panels(self, height: int) -> tuple[list[Text], Text]:
        """The stack and tape, the registers and the program, and the border that goes below."""
        workspace, spare = self.workspace, self.width - _STACK_WIDTH - 1
        left = panels.stack(workspace)[-height:] if height < 5 else panels.stack(workspace)
        left += [border(f"Tape {workspace.machine.printer.mode}", _STACK_WIDTH)]
        columns = [("Stack", _STACK_WIDTH, left + panels.tape(workspace, height - len(left)))]
        if spare >= 40 and not (workspace.state.editing and spare < 85):
            width = min(max(spare // 2 + 1, 20), 32)
            columns.append(("Registers", width, panels.registers(workspace, height)))
            spare -= width + 1
        if spare >= 16:
            columns.append(("Program", spare, panels.program(workspace, spare, height)))
        else:
            columns = [("Stack", self.width, columns[0][2])]
        widths = [width for _, width, _ in columns]
        top = parted("┬", (border(title, width) for title, width, _ in columns))
        body = [
            parted("│", map(fitted, row, widths))
            for row in zip(*(padded(lines, height) for _, _, lines in columns), strict=True)
        ]
        bottom = Text("┴".join("─" * width for width in widths), BORDER)
        return [edged("├", top, "┤"), *walled(body, self.width, height)], bottom

    def _scrolled(self, title: str, lines: list[Text], height: int, leave: str) -> list[Text]:
        picked = self.workspace.picked
        wanted = self.workspace.scroll if picked is None else picked - height + 1
        self._most_scroll = max(len(lines) - height, 0)
        first = max(0, min(wanted, self._most_scroll))
        keys = [leave]
        if first < self._most_scroll:
            keys.insert(0, "PgDn for more")
        if first:
            keys.insert(0, "PgUp")
        return self._section(title, lines[first:], height, Text(", ".join(keys), "cyan"))

    def _section(
        self, title: str, lines: list[Text], height: int, tail: str | Text = ""
    ) -> list[Text]:
        return [
            edged("├", border(title, self.width, tail), "┤"),
            *walled(lines, self.width, height),
        ]

    def _page(self, page: Page) -> list[Text]:
        if self.workspace.picked is not None:
            return panels.card_list(self.workspace.offered, self.workspace.picked, self.width)
        return _page_lines(page, self.width)

    def _middle(self, height: int) -> list[Text]:
        """All between the legends and the messages, the borders above and below included."""
        workspace, inner, bottom = self.workspace, height - 2, border("", self.width)
        how = self._instructions
        if workspace.page:
            lines = self._scrolled(
                workspace.page.title, self._page(workspace.page), inner, "Esc closes"
            )
        elif how and inner - len(how) > _ROOMY_PANELS:
            lines, _ = self._panels(inner - len(how) - 1)
            lines += self._section(INSTRUCTIONS, how, len(how))
        elif how and workspace.pinned:
            lines = self._scrolled(INSTRUCTIONS, how, inner, "F6 closes")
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
        keys = keypad.draw(self.workspace.state.editing, self.view.clicks, height >= _TALL + 1)
        shifts = Text.assemble(("f", "yellow"), (" g", "cyan"), " above, h below")
        return [
            edged("╭", border("HP-67", keypad.WIDTH, shifts), "╮"),
            *walled(keys, keypad.WIDTH, height - 2),
            edged("╰", border("", keypad.WIDTH), "╯"),
        ]

    def _footer(self) -> Text:
        if self.view.hint:
            return Text(self.view.hint, "cyan")
        if self.view.activity:
            return Text("Ctrl-C or R/S stops the program", "cyan")
        return Text(_FOOTER, "dim")

    def lines(self) -> list[Text]:
        """Give the whole frame as lines of styled text, from top to bottom."""
        workspace = self.workspace
        title = workspace.card.heading if workspace.card else "HP-67/97"
        if workspace.card and workspace.state.program != workspace.machine.loaded_program:
            title += " (edited)"
        head = [] if workspace.page and workspace.page.full else self._display() + self._legends()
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
