"""A calculator with a card in it and the card's twin beside it."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from rpn_reliability.machine.core import Machine

if TYPE_CHECKING:
    from rpn_reliability.cards.crosscheck.checker import Checker
    from rpn_reliability.cards.crosscheck.events import Event
    from rpn_reliability.cards.crosscheck.verdicts import Finding
    from rpn_reliability.cards.keycard.card import Card


class CheckedMachine:
    """Checks each key as it is pressed. Without a card it does not import the cross-check."""

    def __init__(self, card: "Card | None" = None) -> None:
        self.machine = Machine()
        self.on_finding: Callable[[Finding], None] = lambda finding: None
        self.show_outcome: Callable[[], None] = lambda: None
        """Tells the twin that the user has seen where the keys so far have led."""
        self.report_not_pressed: Callable[[str], None] = lambda text: None
        self.checker: Checker | None = None
        """It has followed every key so far. It is None if the card is not checked."""
        if card and card.keycard.is_checked:
            from rpn_reliability.cards.crosscheck import watched_machine
            from rpn_reliability.cards.pack import checker_for

            self.checker = checker_for(card, on_screen=False)
            watched = watched_machine.WatchedMachine(self._follow)
            self.machine = watched
            self.show_outcome = watched.show_outcome
            self.report_not_pressed = watched.report_not_pressed
        if card:
            self.machine.load_program(card.program.steps, card.status, card.program.registers)

    def _follow(self, event: "Event") -> None:
        if self.checker and (finding := self.checker.feed(event)):
            self.on_finding(finding)

    @property
    def finding(self) -> "Finding | None":
        """What the twin makes of the result on display."""
        if self.checker is None or self.checker.latest is None:
            return None
        return self.checker.latest.on_display(self.machine.state)

    def can_join_x(self) -> bool:
        return self.checker is None or self.checker.can_join_x

    @property
    def remarks(self) -> list[str]:
        """The remarks at the latest card key."""
        return self.checker.remarks if self.checker else []


def not_checked(how_to_audit: str | None) -> str:
    """The message for a program without a check. `how_to_audit` is None if the audit is on."""
    reason = "this program is not checked"
    if how_to_audit is None:
        return f"{reason}; the audit finds rounding errors, but not a wrong program"
    return f"{reason}; {how_to_audit} for its sound digits"
