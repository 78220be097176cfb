"""Runs the cross-check on a thread of its own, so that no key waits for scipy."""

import threading
from collections.abc import Callable
from typing import NamedTuple
from weakref import WeakKeyDictionary

from rpn_reliability.cards.crosscheck.events import Event
from rpn_reliability.cards.keycard.card import Card
from rpn_reliability.tui.session.calculator import Calculator
from rpn_reliability.tui.session.check_results import CheckResults, JournalChecker, Outcome
from rpn_reliability.tui.session.log import Log
from rpn_reliability.tui.session.notebook import Line, Notebook


class _Request(NamedTuple):
    card: Card
    journal: Log[Event]
    notebook: Notebook


class BackgroundCheck:
    def __init__(self, calculator: Calculator) -> None:
        self.results = CheckResults()
        self._calculator = calculator
        self._outcomes: WeakKeyDictionary[Line, Outcome] = WeakKeyDictionary()
        self._wanted: _Request | None = None
        self._journal_checker: JournalChecker | None = None
        self._wake = threading.Event()
        self._working = threading.Lock()

    def start(self, on_results: Callable[[], None]) -> None:
        threading.Thread(target=self._serve, args=[on_results], daemon=True).start()

    def ask(self) -> None:
        """Replace any request not yet begun, and return at once. `results` gets the answer."""
        calculator = self._calculator
        calculator.flush_events()
        if card := calculator.checked_card:
            self._wanted = _Request(card, calculator.journal, calculator.notebook)
            self._wake.set()

    def wait(self) -> None:
        """Bring the results up to date before returning."""
        self.ask()
        self._catch_up()

    @property
    def is_up_to_date(self) -> bool:
        line = self._calculator.notebook.last_line
        has_outcome = line is None or line in self._outcomes or bool(self.results.failure)
        return has_outcome and self.results.journal == self._calculator.journal

    def outcome(self, line: Line) -> Outcome | None:
        """None if the line has no check, or the check has not come to it."""
        return self._outcomes.get(line)

    def last_outcome(self) -> Outcome | None:
        """The outcome of the last line on the notebook's present page, if there is one."""
        line = self._calculator.notebook.last_line
        return self.outcome(line) if line else None

    def lines_before_problem(self) -> int:
        """Only the cross-check knows where a card's key began a new problem, so this waits."""
        notebook = self._calculator.notebook
        if self._calculator.checked_card:
            self.wait()
        outcome = self.last_outcome()
        return outcome.lines_before_problem if outcome else notebook.page_start

    def _serve(self, on_results: Callable[[], None]) -> None:
        while self._wake.wait():
            self._wake.clear()
            self._catch_up()
            on_results()

    def _catch_up(self) -> None:
        with self._working:
            if (request := self._wanted) is None:
                return
            try:
                self.results = self._check(request)
            except Exception as error:  # noqa: BLE001 - the screen must outlive its cross-check
                self._journal_checker = None
                self.results = CheckResults(request.journal, failure=repr(error))

    def _check(self, request: _Request) -> CheckResults:
        if self._journal_checker is None or not self._journal_checker.can_follow(
            request.card, request.journal
        ):
            self._journal_checker = JournalChecker(request.card)
        self._outcomes.update(self._journal_checker.follow_lines(request.notebook))
        return self._journal_checker.results(request.journal)
