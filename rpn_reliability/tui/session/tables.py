"""Tables on the screen: the offer to key in a pasted one, and those that were keyed in."""

from collections.abc import Callable, Sequence
from enum import Enum, auto
from typing import TYPE_CHECKING

from rpn_reliability.errors import InputError
from rpn_reliability.files import Source, note_source, noting_sources
from rpn_reliability.machine.keyboard.keys import Word
from rpn_reliability.machine.keyboard.typed_line import Inserted
from rpn_reliability.machine.keyboard.words import read_keys
from rpn_reliability.tui.session.calculator import Calculator
from rpn_reliability.tui.session.notes import Notes

if TYPE_CHECKING:
    from rpn_reliability.cards.pack.shared.tables import DataEntry
    from rpn_reliability.modelfiles.tables.reading import Table

PASTE = "paste"
"""The name that stands for the latest pasted table, as in @paste."""


class Offer(Enum):
    """How a pasted table would be keyed in."""

    AS_THE_CARD_TAKES_IT = auto()
    WITH_A_KEY = auto()


class Tables:
    def __init__(self, calculator: Calculator, notes: Notes) -> None:
        self._calculator, self._notes = calculator, notes
        self.keyed: dict[str, DataEntry] = {}
        """The tables that were keyed in, by the names of their files."""
        self.offer: Offer | None = None
        """Set while the next line answers whether to key the pasted table in."""
        self._pasted: str | None = None

    def offer_pasted(self, table: str) -> None:
        from rpn_reliability.cards.keying.data_line import KeyNeededError, entry_for
        from rpn_reliability.cards.pack.shared.tables import row_entry
        from rpn_reliability.modelfiles.tables.questions import TableOptions

        self._pasted, self.offer = table, None
        try:
            try:
                entry = entry_for(self._calculator.card, table, TableOptions())
                offer, question = (
                    Offer.AS_THE_CARD_TAKES_IT,
                    "key them in? Enter says yes, and Esc no.",
                )
            except KeyNeededError as needed:
                entry = row_entry(table, TableOptions(), "ENTER")
                advice = needed.advice or "Type one, such as A or SUM+"
                offer, question = (
                    Offer.WITH_A_KEY,
                    f"which key should follow each? {advice}. Esc drops them.",
                )
        except InputError as error:
            self._notes.warn(f"The paste was not keyed in: {error}")
            return
        self.offer = offer
        self._notes.say(entry.reading.summary)
        self._notes.warn(f"{entry.what}: {question}")

    def decline(self) -> None:
        word = f"@{PASTE}:KEY" if self.offer is Offer.WITH_A_KEY else f"@{PASTE}"
        self.offer = None
        self._notes.say(f"The pasted table was not keyed in. {word} does so at any time.")

    def line_meant(self, text: str) -> str | None:
        """The line to carry out, if any, for the one that was typed in answer to the offer."""
        answer = text.lower()
        if self.offer is Offer.AS_THE_CARD_TAKES_IT and answer in ("", "y", "yes"):
            self.offer = None
            return f"@{PASTE}"
        if answer in ("n", "no"):
            self.decline()
            return None
        if self.offer is Offer.WITH_A_KEY and text[:1] not in (":", "@"):
            words = [] if answer in ("y", "yes") else read_keys(text)
            if not words:
                self._notes.warn("Type the key that should follow each row, or press Esc.")
                return None
            if len(words) == 1 and not words[0].is_number:
                self.offer = None
                return f"@{PASTE}:[{text.strip('[]')}]"
        if f"@{PASTE}" in text:
            self.offer = None
        else:
            self.decline()
        return text

    def read_line(self, text: str, read: Callable[[str], list[Word]]) -> Sequence[Word | Inserted]:
        """The words of a line with @FILE in it. `read` reads the keys around the tables."""
        from rpn_reliability.cards.keying.data_line import read_data_line

        card, machine = self._calculator.card, self._calculator.machine
        with noting_sources() as sources:
            line = read_data_line(text, card, machine, read, self._open_named)
        self._calculator.note_tables(sources)
        self.keyed |= line.entries
        for name, entry in line.entries.items():
            self._notes.say(f"{entry.what} from {name}. {entry.reading.summary}")
            for warning in entry.warnings:
                self._notes.warn(warning)
        return line.words

    def _open_named(self, name: str) -> "Table | None":

        if name == "-":
            raise InputError("the screen has no standard input: paste the table, or name a file")
        if name == PASTE and self._pasted is not None:
            note_source(Source("the pasted table", self._pasted.encode(errors="replace")))
            return self._pasted
        return None
