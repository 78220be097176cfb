"""The card's instructions: the step to do now in full, and the others as far as there is room."""

from functools import lru_cache

from rich.text import Text

from rpn_reliability.cards.keycard.card import Card
from rpn_reliability.cards.keycard.reader import Example
from rpn_reliability.reports import card_pages
from rpn_reliability.reports.card_pages import KEY_IN_PROSE, KEY_STYLE
from rpn_reliability.reports.progress import Progress
from rpn_reliability.tui.session.check_results import CheckResults
from rpn_reliability.tui.view.block_diagram import drawn
from rpn_reliability.tui.view.boxes import hanging, shortened, wrapped


@lru_cache(maxsize=64)
def _step(words: str, width: int, is_next: bool, is_dim: bool) -> list[Text]:
    """Steps have no numbers, which could be taken for those of the lines below them."""
    mark = Text("▶ ", "bold cyan") if is_next else Text("· ", "dim")
    text = Text(words, "dim" if is_dim else "")
    if not is_dim:
        text.highlight_regex(KEY_IN_PROSE, KEY_STYLE)
    return hanging(mark, wrapped(text, width - len(mark)))


@lru_cache(maxsize=2)
def _example(example: Example, width: int) -> list[Text]:
    return wrapped(card_pages.example(example), width)


class Guide:
    def __init__(self, card: Card, results: CheckResults, width: int) -> None:
        self._keycard, self._width = card.keycard, width
        # Until the check has caught up, this is as it was a moment ago, so that nothing jumps.
        is_followed = results.card is card
        self.progress = results.progress if is_followed else Progress()
        self._step_numbers = range(1, len(card.keycard.instructions) + 1)
        is_starting = card.keycard.twin and not is_followed and not results.failure
        next_steps = (1,) if is_starting else self.progress.steps
        self._next_steps = [place for place in next_steps if place in self._step_numbers]

    @property
    def knows_next_step(self) -> bool:
        return bool(self._next_steps) or self.progress.is_finished

    def _rows(self, place: int, may_be_dim: bool = True) -> list[Text]:
        is_dim = may_be_dim and self.knows_next_step and place not in self._next_steps
        words = self._keycard.instructions[place - 1]
        return _step(words, self._width, place in self.progress.steps, is_dim)

    @property
    def in_full(self) -> list[Text]:
        return [row for place in self._step_numbers for row in self._rows(place, may_be_dim=False)]

    @property
    def least_height(self) -> int:
        """The rows that the steps which may come next need in full."""
        return sum(len(self._rows(place)) for place in self._next_steps)

    @property
    def brief_height(self) -> int:
        """`least_height`, and one row for each other step."""
        return self.least_height + len(self._step_numbers) - len(self._next_steps)

    def steps(self, height: int) -> list[Text]:
        """The steps in at most `height` rows. Those farthest from the next one are cut first."""
        here = (
            len(self._step_numbers)
            if self.progress.is_finished
            else min(self._next_steps, default=0)
        )
        others = [place for place in self._step_numbers if place not in self._next_steps]
        # The half makes a later step win over an earlier one that is as near.
        others.sort(key=lambda place: abs(place - here - 0.5))
        heights = dict.fromkeys(self._step_numbers, 0)
        # Each pass names the steps that may grow, and to how many rows at most.
        for places, most in (
            (self._next_steps, 1),
            (self._next_steps, height),
            (others, 1),
            (others, height),
        ):
            for place in places:
                spare = height - sum(heights.values())
                wanted = min(len(self._rows(place)), most)
                heights[place] = max(min(wanted, heights[place] + spare), 0)
        rows = []
        for place in self._step_numbers:
            rows += shortened(self._rows(place), heights[place], self._width)
        return rows

    @property
    def example(self) -> list[Text]:
        return _example(self._keycard.example, self._width) if self._keycard.example else []

    def diagram(self, height: int) -> list[Text]:
        return drawn(self.progress.diagram, self._width, height)

    @property
    def so_far(self) -> list[Text]:
        """What has been entered so far, in words. A block diagram is drawn instead."""
        if self.progress.diagram:
            return []
        parts = {"Entered": self.progress.entered, "Waiting for a key": self.progress.waiting}
        texts = [Text.assemble((f"{name}: ", "bold"), said) for name, said in parts.items() if said]
        return wrapped(Text(". ").join(texts), self._width) if texts else []
