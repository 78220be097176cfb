"""`:solve`: the work goes on in the background, and the lines that follow wait for its answer."""

import threading
from collections.abc import Callable, Iterable
from concurrent.futures import Future, wait
from functools import partial

from rich.text import Text

from rpn_reliability.cards.crosscheck.checker import Checker
from rpn_reliability.cards.crosscheck.events import Event
from rpn_reliability.cards.keycard.card import Card
from rpn_reliability.cards.pack import checker_for
from rpn_reliability.errors import InputError, quoted
from rpn_reliability.text import printable
from rpn_reliability.tui.session.calculator import Calculator
from rpn_reliability.tui.session.notes import Notes
from rpn_reliability.tui.session.pages import Page, Pages

_TITLE = "The fuller answer"
_PATIENCE_SECONDS = 0.03


def checker_after(card: Card, journal: Iterable[Event]) -> Checker:
    """A new checker that has followed the whole journal, which can be slow."""
    checker = checker_for(card)
    for event in journal:
        checker.feed(event)
    return checker


def _not_solved(why: str) -> Page:
    return Page(_TITLE, Text(f"Not solved: {printable(why)}.", "bold yellow"), full=False)


def _card_answer(card: Card, journal: Iterable[Event], error_shows: bool) -> Page:
    from rpn_reliability.reports.native import native_report
    from rpn_reliability.reports.terminal import as_page

    try:
        checker = checker_after(card, journal)
        return Page(_TITLE, as_page(native_report(checker.solve(error_shows), checker.names)))
    except InputError as error:
        return _not_solved(str(error))
    except Exception as error:  # noqa: BLE001 - the screen must outlive the model
        return _not_solved(f"the model failed with {error!r}")


def _in_background(work: Callable[[], Page]) -> Future[Page]:
    """Unlike an executor's thread, this one does not hold up the program's end."""
    future: Future[Page] = Future()
    threading.Thread(target=lambda: future.set_result(work()), daemon=True).start()
    return future


class Solving:
    def __init__(self, calculator: Calculator, notes: Notes, pages: Pages) -> None:
        self._calculator, self._notes, self._pages = calculator, notes, pages
        self._awaited: Future[Page] | None = None

    @property
    def is_busy(self) -> bool:
        return self._awaited is not None

    def solve_card(self, card: Card) -> None:
        """Give the problem that was keyed into the card to its model."""
        calculator = self._calculator
        calculator.settle()
        work = partial(_card_answer, card, calculator.journal, bool(calculator.state.error))
        self._awaited = _in_background(work)
        self._pages.open(Page(_TITLE, Text("Solving...", "dim"), full=False))

    def go_on(self) -> None:
        """Wait a moment for the work, and show its outcome if it has ended."""
        awaited = self._awaited
        if awaited and wait([awaited], _PATIENCE_SECONDS).done:
            self._awaited = None
            self._pages.open(awaited.result())

    def say_that_it_waits(self, line: str) -> None:
        self._notes.say(f"{quoted(line)} waits for the answer.")

    def give_up(self) -> None:
        if self.is_busy:
            self._awaited = None
            self._pages.close()
            self._notes.warn("Given up: nothing was solved.")
