"""The card's instructions: the step to do now in full, and the others in a line each."""

from functools import lru_cache

from rich.text import Text

from rpn_reliability.cards.keycard.card import Card
from rpn_reliability.cards.keycard.reader import Example
from rpn_reliability.reports import card_pages
from rpn_reliability.reports.card_pages import KEY_IN_PROSE, KEY_STYLE
from rpn_reliability.reports.progress import Progress
from rpn_reliability.tui.session.background_check import CheckResults
from rpn_reliability.tui.view.boxes import hanging, wrapped


@lru_cache(maxsize=64)
def _step(place: int, words: str, width: int, is_next: bool, in_full: bool) -> list[Text]:
    mark = Text(f"{'▶' if is_next else ' '}{place:>2}  ", "bold cyan" if is_next else "dim")
    room = width - len(mark)
    if in_full:
        text = Text(words)
        text.highlight_regex(KEY_IN_PROSE, KEY_STYLE)
        return hanging(mark, wrapped(text, room))
    first, *rest = wrapped(Text(words), room - 1)
    return hanging(mark, [Text(first.plain.rstrip() + "…" * bool(rest), "dim")])


@lru_cache(maxsize=2)
def _example(example: Example, width: int) -> list[Text]:
    return wrapped(card_pages.example(example), width)


class Guide:
    def __init__(self, card: Card, results: CheckResults, width: int) -> None:
        self._keycard, self._width = card.keycard, width
        # Until the check has caught up, this is as it was a moment ago, so that nothing jumps.
        is_followed = results.card is card
        self._progress = results.progress if is_followed else Progress()
        self._places = range(1, len(card.keycard.instructions) + 1)
        is_starting = card.keycard.twin and not is_followed and not results.failure
        now = (1,) if is_starting else self._progress.steps
        self._now = [place for place in now if place in self._places]

    @property
    def knows_next_step(self) -> bool:
        return bool(self._now) or self._progress.is_finished

    def _lines(self, place: int, in_full: bool) -> list[Text]:
        words, is_next = self._keycard.instructions[place - 1], place in self._progress.steps
        return _step(place, words, self._width, is_next, in_full)

    @property
    def in_full(self) -> list[Text]:
        return [line for place in self._places for line in self._lines(place, True)]

    @property
    def least_height(self) -> int:
        return sum(len(self._lines(place, True)) for place in self._now)

    def steps(self, height: int, is_airy: bool) -> list[Text]:
        """If they do not all fit, those farthest from the next step give way."""
        shown = {place: self._lines(place, place in self._now) for place in self._places}
        others = [place for place in self._places if place not in self._now]
        here = self._now[0] if self._now else len(self._places)
        others.sort(key=lambda place: abs(place - here - 0.5))
        choices = self._now[1:]
        while sum(map(len, shown.values())) > height and (others or choices):
            if others:
                del shown[others.pop()]
            else:
                place = choices.pop()
                shown[place] = self._lines(place, False)
        lines: list[Text] = []
        for place, own in shown.items():
            stands_apart = is_airy and lines and (place in self._now or place - 1 in self._now)
            lines += [Text(), *own] if stands_apart else own
        return lines[: max(height, 0)]

    @property
    def example(self) -> list[Text]:
        return _example(self._keycard.example, self._width) if self._keycard.example else []

    @property
    def so_far(self) -> list[Text]:
        parts = {"Entered": self._progress.entered, "Waiting for a key": self._progress.waiting}
        texts = [Text.assemble((f"{name}: ", "bold"), said) for name, said in parts.items() if said]
        return wrapped(Text(". ").join(texts), self._width) if texts else []
