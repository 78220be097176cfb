"""`:sample`: a walk through a sample problem, one stop at a time."""

from collections.abc import Sequence

from rpn_reliability.cards.keycard.reader import Sample, Stop
from rpn_reliability.errors import InputError
from rpn_reliability.machine.display import compact
from rpn_reliability.machine.state import State
from rpn_reliability.reports.card_pages import SOURCE_NAMES
from rpn_reliability.tui.session.calculator import Calculator
from rpn_reliability.tui.session.history import SamplePlace
from rpn_reliability.tui.session.notes import Notes


class SampleWalk:
    def __init__(self, calculator: Calculator, notes: Notes) -> None:
        self._calculator, self._notes = calculator, notes
        self.place: SamplePlace | None = None

    def go_to(self, place: SamplePlace | None) -> None:
        self.place = place

    def leave(self) -> None:
        self.place = None

    @property
    def _samples(self) -> Sequence[Sample]:
        card = self._calculator.card
        return card.keycard.samples if card else ()

    @property
    def next_stop(self) -> Stop | None:
        if self.place is None or not self._samples:
            return None
        return self._samples[self.place.sample].stops[self.place.stop]

    @property
    def prompt(self) -> str:
        place, stop = self.place, self.next_stop
        if place is None or stop is None:
            return ""
        aim = f" ({stop.name})" if stop.name else ""
        line = f"Line {place.stop + 1} of {len(self._samples[place.sample].stops)}"
        return f"{line}: press Enter to run  {stop.keys} {aim}"

    def begin(self, number: str, forced: bool) -> None:
        """Clear the calculator, load its card again, and start that sample, or else the first."""
        calculator, card = self._calculator, self._calculator.card
        if card is None or not card.keycard.samples:
            raise InputError("there is no sample problem here: type :card to choose a card")
        choices = [str(n + 1) for n in range(len(card.keycard.samples))]
        if number and number not in choices:
            raise InputError(f"this card's samples are {', '.join(choices)}")
        calculator.keep_program(forced, successor=card.program)
        calculator.machine.restore(State())
        calculator.load(card)
        self.place = SamplePlace(choices.index(number or "1"))
        sample = card.keycard.samples[self.place.sample]
        self._notes.say(f"{sample.title} ({SOURCE_NAMES[sample.source]}). {sample.problem}")

    def advance(self) -> None:
        """After a stop's keys: compare the display with the sample, and move on."""
        stop, walk = self.next_stop, self.place
        if stop is None or walk is None:
            return
        name = stop.name or stop.keys
        if compact(self._calculator.machine.display) != stop.shows:
            self._notes.warn(f"{name}: the sample expects {stop.shows}")
        elif stop.printed:
            self._notes.say(f"{name}: {stop.shows}. The source prints {stop.printed}.")
        else:
            self._notes.say(f"{name}: {stop.shows}, as in the sample.")
        self.place = walk._replace(stop=walk.stop + 1)
        if self.place.stop == len(self._samples[walk.sample].stops):
            self.place = None
            is_last = walk.sample + 1 == len(self._samples)
            more = "" if is_last else f", or :sample {walk.sample + 2}"
            self._notes.say(f"That ends the sample. Now try your own numbers{more}.")
