"""The screen's calculator on a terminal that cannot draw, such as one with TERM=dumb.

It takes the same lines and commands, and prints what the screen would have shown.
"""

import sys
import time

from rich.text import Text

from rpn_reliability.cards.keycard.card import Card
from rpn_reliability.machine.display import compact
from rpn_reliability.machine.printer import Line
from rpn_reliability.reports import card_pages
from rpn_reliability.reports.terminal import console
from rpn_reliability.text import printable
from rpn_reliability.tui.editor import Editor
from rpn_reliability.tui.line_runner import LineRunner
from rpn_reliability.tui.session.autosave import Autosave
from rpn_reliability.tui.session.pages import INSTRUCTIONS
from rpn_reliability.tui.session.settings import Speed
from rpn_reliability.tui.session.workspace import Workspace
from rpn_reliability.tui.starting import start_with
from rpn_reliability.tui.view import messages, panels
from rpn_reliability.tui.view.boxes import wrapped
from rpn_reliability.tui.view.screen_wording import as_on_screen

_NOTICE = "This terminal cannot draw the screen, so each line gets its answer as plain text."
_POLL_SECONDS = 0.02


class _PlainScreen:
    def __init__(self, card: Card | None, fresh: bool, max_steps: int | None) -> None:
        self.workspace = Workspace()
        self.workspace.settings.set_speed(Speed.FAST)
        self.autosave = Autosave(self.workspace)
        self.history = start_with(self.workspace, self.autosave, card, fresh)
        self.line_runner = LineRunner(self.workspace, max_steps, lambda: None)
        self.editor = Editor(self.workspace)
        self._last_printed: Line | None = None
        self._new_tape()  # What the saved state had on its tape is not printed again.

    def carry_out(self, line: str) -> None:
        runner = self.line_runner
        if line.strip().lower().startswith(":instant"):
            self.workspace.notes.clear()
            self.workspace.warn("Instant keys need a terminal that can draw the screen.")
            return
        self.history.append(line)
        runner.submit(line)
        try:
            while runner.busy:
                runner.work()
                if runner.run.pausing:
                    print(compact(self.workspace.machine.display), flush=True)
                while runner.run.pausing or runner.run.pacing.is_waiting:
                    time.sleep(_POLL_SECONDS)
        except KeyboardInterrupt:
            runner.interrupt()
        if self.workspace.requests.take_editor():
            self.editor.edit()
        self.autosave.save(self.history)

    def _new_tape(self) -> list[Text]:
        """The lines that the printer has added since the last call."""
        lines = list(self.workspace.machine.printer.tape)
        seen = 0
        for count, line in enumerate(lines, 1):
            if line is self._last_printed:
                seen = count
                break
        self._last_printed = lines[-1] if lines else None
        return [Text(line.text) for line in lines[seen:]]

    def _page_lines(self, width: int) -> list[Text]:
        workspace, pages = self.workspace, self.workspace.pages
        if pages.picked is not None:
            cards = panels.card_list(pages.offered, pages.picked, width)
            return [row for card in cards for row in card]
        if pages.page is None:
            return []
        if workspace.card and pages.page.title == INSTRUCTIONS:
            return wrapped(card_pages.instructions(workspace.card), width)
        return wrapped(workspace.check.results.in_place_of(pages.page).body, width)

    def show(self) -> None:
        workspace, out = self.workspace, console()
        workspace.check.wait()
        if workspace.pages.page:
            out.print(*self._page_lines(out.width), sep="\n")
        workspace.notes.show_unseen()
        page = workspace.pages.page
        said = [] if page and page.is_other_problem else messages.verdicts(workspace)
        said += messages.audit(workspace)
        said += messages.notes(workspace, len(workspace.notes.latest))
        for line in [*self._new_tape(), Text(compact(workspace.machine.display)), *said]:
            out.print(as_on_screen(line), soft_wrap=True)


def open_plain_screen(card: Card | None, fresh: bool, max_steps: int | None) -> int:
    screen = _PlainScreen(card, fresh, max_steps)
    print(_NOTICE)
    while not screen.workspace.requests.wants_to_quit:
        screen.show()
        try:
            screen.carry_out(printable(input("> ")))
        except KeyboardInterrupt:
            print()
        except EOFError:
            print()
            break
    for line in screen.autosave.closing_messages():
        print(printable(line), file=sys.stderr)
    return 0
