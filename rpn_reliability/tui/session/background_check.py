"""Runs the cross-check on a thread of its own, so that no key waits for scipy."""

import threading
from collections import deque
from collections.abc import Callable
from typing import NamedTuple

from rpn_reliability.cards.catalog import Card
from rpn_reliability.cards.crosscheck.checker import Checker
from rpn_reliability.cards.crosscheck.events import Event
from rpn_reliability.cards.crosscheck.verdicts import Finding

_KEPT = 200


class CheckResults(NamedTuple):
    journal: tuple[Event, ...] = ()
    findings: tuple[tuple[int, Finding], ...] = ()
    """The most recent, each with its place in the journal."""
    latest: Finding | None = None
    failure: str = ""


class BackgroundCheck:
    def __init__(self, on_results: Callable[[], None]) -> None:
        self.results = CheckResults()
        self._on_results = on_results
        self._wanted: tuple[Card, tuple[Event, ...]] | None = None
        self._wake = threading.Event()
        self._following: tuple[Card, Checker] | None = None

    def start(self) -> None:
        """Start the thread, which calls `on_results` after each check."""
        threading.Thread(target=self._serve, daemon=True).start()

    def ask(self, card: Card, journal: tuple[Event, ...]) -> None:
        """Take a card and its journal for the thread to check, and return at once.

        This replaces any request not yet begun. The answer appears in `results`.
        """
        self._wanted = card, journal
        self._wake.set()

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

    def _check(self, card: Card, journal: tuple[Event, ...]) -> CheckResults:
        before = self.results
        goes_on = journal[: len(before.journal)] == before.journal
        if self._following is None or self._following[0] is not card or not goes_on:
            self._following, before = (card, Checker(card)), CheckResults()
        checker, findings = self._following[1], deque(before.findings, _KEPT)
        for place in range(len(before.journal), len(journal)):
            if finding := checker.feed(journal[place]):
                findings.append((place, finding))
        return CheckResults(journal, tuple(findings), checker.latest)
