"""Runs the cross-check on a thread of its own, so that no key waits for scipy."""

import threading
from collections import deque
from collections.abc import Callable
from typing import NamedTuple

from rpn_reliability.cards.crosscheck.checker import Checker
from rpn_reliability.cards.crosscheck.events import Event, TrackLost
from rpn_reliability.cards.crosscheck.verdicts import Finding, Result
from rpn_reliability.cards.keycard.card import Card
from rpn_reliability.cards.pack import checker_for
from rpn_reliability.reports.progress import Progress, progress_of
from rpn_reliability.tui.session.log import Log
from rpn_reliability.tui.session.pages import Page
from rpn_reliability.tui.session.solving import checker_after
from rpn_reliability.tui.session.workspace import Workspace


def checker_of(workspace: Workspace) -> Checker | None:
    """A new checker that has followed the keys, slowly. The background's belongs to its thread."""
    card = workspace.calculator.checked_card
    if card is None:
        return None
    workspace.calculator.settle()
    return checker_after(card, workspace.calculator.journal)


_KEPT = 200


class Slips(NamedTuple):
    """Places in the journal."""

    began: int | None = None
    """Where the slip began that now spoils the problem."""
    ended: int = -1
    """Where the slip before it came to an end."""

    def after(self, place: int, is_spoiled: bool) -> "Slips":
        if is_spoiled == (self.began is not None):
            return self
        return Slips(place, self.ended) if is_spoiled else Slips(None, place)

    def began_since(self, place: int) -> bool:
        """Whether there is a slip now, and going back to that place would leave none."""
        return self.began is not None and self.ended < place <= self.began


class CheckResults(NamedTuple):
    journal: Log[Event] = Log()
    findings: tuple[tuple[int, Finding], ...] = ()
    """The most recent, each with its place in the journal."""
    latest: Finding | None = None
    failure: str = ""
    card: Card | None = None
    progress: Progress = Progress()
    working: frozenset[str] = frozenset()
    """The names of those findings that are only a step on the way to an answer."""
    caution: str = ""
    slip: str = ""
    """What has spoiled the problem, and how to go on."""
    slips: Slips = Slips()

    def are_for(self, journal: Log[Event]) -> bool:
        return self.journal == journal

    def in_place_of(self, page: Page) -> Page:
        """The page, or what a slip leaves of it."""
        return page.after_slip if self.slip and page.after_slip else page


class _Request(NamedTuple):
    card: Card
    journal: Log[Event]


class BackgroundCheck:
    def __init__(self, on_results: Callable[[], None]) -> None:
        self.results = CheckResults()
        self._on_results = on_results
        self._wanted: _Request | None = None
        self._wake = threading.Event()
        self._following: tuple[Card, Checker] | None = None

    def start(self) -> None:
        threading.Thread(target=self._serve, daemon=True).start()

    def ask(self, card: Card, journal: Log[Event]) -> None:
        """Replace any request not yet begun, and return at once. `results` gets the answer."""
        self._wanted = _Request(card, journal)
        self._wake.set()

    def follow(self, workspace: Workspace) -> None:
        calculator = workspace.calculator
        calculator.settle()
        if card := calculator.checked_card:
            self.ask(card, calculator.journal)

    def _serve(self) -> None:
        while self._wake.wait():
            self._wake.clear()
            self.catch_up()
            self._on_results()

    def catch_up(self) -> None:
        if self._wanted is None:
            return
        card, journal = self._wanted
        try:
            self.results = self._check(card, journal)
        except Exception as error:  # noqa: BLE001 - the screen must outlive its cross-check
            self._following, self.results = None, CheckResults(journal, failure=repr(error))

    def _check(self, card: Card, journal: Log[Event]) -> CheckResults:
        before = self.results
        if before.card is card and before.are_for(journal):
            return before._replace(journal=journal)
        goes_on = journal.grew_from(before.journal)
        if self._following is None or self._following[0] is not card or not goes_on:
            self._following, before = (card, checker_for(card)), CheckResults()
        checker, findings = self._following[1], deque(before.findings, _KEPT)
        working, slips = before.working, before.slips
        for place, event in enumerate(journal.after(len(before.journal)), len(before.journal)):
            if finding := checker.feed(event):
                findings.append((place, finding))
                if isinstance(finding.expected, Result) and checker.is_working(finding):
                    working |= {finding.expected.name}
            # The track is lost for a reason that may lie further back, such as an edit.
            is_lost = isinstance(event, TrackLost)
            slips = Slips(began=-1) if is_lost else slips.after(place, bool(checker.slip))
        return CheckResults(
            journal,
            tuple(findings),
            checker.latest,
            card=card,
            progress=progress_of(card, checker),
            working=working,
            caution=checker.caution,
            slip=checker.slip,
            slips=slips,
        )
