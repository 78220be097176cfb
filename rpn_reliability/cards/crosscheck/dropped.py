"""Notices data that a new start drops before any answer has used them."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from rpn_reliability.cards.crosscheck.twin import Effect
from rpn_reliability.wording import joined, number

_MOST_NAMED = 5


class _Press(NamedTuple):
    key: str
    effect: Effect
    figures: Sequence[float]


class Dropped:
    def __init__(self) -> None:
        self._unanswered: list[_Press] = []
        self.warning = ""
        """For the answers of the problem that took their place."""

    def taken(self, key: str, effect: Effect, figures: Sequence[float]) -> None:
        if figures and effect is not Effect.ASKS:
            self._unanswered.append(_Press(key, effect, figures))

    def settled(self) -> None:
        """An answer has used the data, or the user has been told to type them again."""
        self._unanswered = []

    def _is_correction(self, key: str, figures: Sequence[float]) -> bool:
        """Whether one press came before, which was no part of a list and differs by one figure."""
        earlier, *others = self._unanswered
        changed = (Counter(earlier.figures) - Counter(figures)).total()
        return (
            not others and earlier.effect is not Effect.ADDS and (earlier.key != key or changed < 2)
        )

    def new_start(self, key: str, figures: Sequence[float] = ()) -> None:
        if not self._unanswered:
            self.warning = ""
        elif not self._is_correction(key, figures):
            lost = [number(each) for press in self._unanswered for each in press.figures]
            self.warning = (
                f"{key} began a new problem, so this answer leaves out what was typed before it: "
                f"{joined(lost, most=_MOST_NAMED)}"
            )
            # Where each number of a list gets the starting key, the next start must name them all.
            if any(press.key != key for press in self._unanswered):
                self.settled()
