"""`:solve`: the page that waits for the native model, and the page that then takes its place."""

from rich.text import Text

from rpn_reliability.cards.crosscheck.checker import Checker
from rpn_reliability.cards.pack import checker_for
from rpn_reliability.errors import InputError
from rpn_reliability.text import printable
from rpn_reliability.tui.session.pages import Page
from rpn_reliability.tui.session.workspace import Workspace

_TITLE = "The native model's answer"


class SolvePage(Page):
    """Stands open until the next line. The background check puts its answer in `CheckResults`."""

    def __init__(self, error_shows: bool) -> None:
        super().__init__(_TITLE, Text("Solving...", "dim"), full=False)
        self._error_shows = error_shows

    def answer(self, checker: Checker) -> Page:
        from rpn_reliability.reports.native import native_report
        from rpn_reliability.reports.terminal import as_page

        try:
            return Page(_TITLE, as_page(native_report(checker.solve(self._error_shows))))
        except InputError as error:
            return not_solved(str(error))


def not_solved(why: str) -> Page:
    return Page(_TITLE, Text(f"Not solved: {printable(why)}.", "bold yellow"), full=False)


def checker_of(workspace: Workspace) -> Checker | None:
    """A new checker that has followed the keys, slowly. The background's belongs to its thread."""
    card = workspace.calculator.checked_card
    if card is None:
        return None
    workspace.calculator.settle()
    checker = checker_for(card)
    for event in workspace.calculator.journal:
        checker.feed(event)
    return checker
