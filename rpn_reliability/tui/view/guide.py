"""The guide for someone using a card: its instructions, the next step and the numbers so far."""

from rich.text import Text

from rpn_reliability.cards.keycard.card import Card
from rpn_reliability.reports import card_pages
from rpn_reliability.reports.progress import Progress
from rpn_reliability.tui.session.pages import INSTRUCTIONS
from rpn_reliability.tui.view.boxes import wrapped
from rpn_reliability.wording import joined


class Guide:
    def __init__(self, card: Card, progress: Progress, width: int) -> None:
        self._progress, self._width = progress, width
        self._steps = [
            wrapped(step, width) for step in card_pages.steps(card.keycard, progress.steps)
        ]
        self.steps = [line for step in self._steps for line in step]
        example = card.keycard.example
        self.example = wrapped(card_pages.example(example), width) if example else []

    @property
    def title(self) -> str:
        """The title, which names the marked steps in case they are out of view."""
        if not self._progress.steps:
            return INSTRUCTIONS
        steps = joined([str(step) for step in self._progress.steps], "or")
        return f"{INSTRUCTIONS}: next is step {steps}"

    @property
    def so_far(self) -> list[Text]:
        parts = {"Entered": self._progress.entered, "Waiting for a key": self._progress.waiting}
        texts = [Text.assemble((f"{name}: ", "bold"), said) for name, said in parts.items() if said]
        return wrapped(Text(". ").join(texts), self._width) if texts else []

    def first_line(self, height: int) -> int:
        """The line to start at, so that the next steps show in this height."""
        marked = self._progress.steps
        if not marked:
            return 0
        end = sum(map(len, self._steps[: marked[-1]]))
        starts = [sum(map(len, self._steps[:n])) for n in range(marked[0])]
        return next((each for each in starts if each + height >= end), starts[-1])
