"""After `:keep`: asks for a legend for each key that has none, and writes it into the kept card."""

import re

from rpn_reliability.cards.keycard.card import Card, read_card
from rpn_reliability.cards.library.keeping import Kept, add_legend
from rpn_reliability.errors import InputError, quoted
from rpn_reliability.machine.instructions import find_label
from rpn_reliability.machine.keyboard.keys import LABEL_KEYS
from rpn_reliability.machine.keyboard.words import read_keys
from rpn_reliability.tui.session.calculator import Calculator
from rpn_reliability.tui.session.notes import Notes

_IN_QUOTES = re.compile(r"""(["'])(.+)\1""")
_STARTS_WITH_NUMBER = re.compile(r"[-+]?[.,]?[0-9][-+0-9.,eE]*(\s|$)")
_WORD = re.compile(r"[A-Za-z][a-z]{2,}")


def _reads_as_keys(text: str) -> bool:
    try:
        read_keys(text)
    except InputError:
        return False
    return True


def _is_for_the_calculator(text: str) -> bool:
    """A command or keys, even mistyped ones. A lone word such as "mean" is likelier a legend."""
    if text.startswith((":", "@")) or _STARTS_WITH_NUMBER.match(text):
        return True
    return _reads_as_keys(text) and not _WORD.fullmatch(text)


def _check_of(card: Card) -> object:
    """A value that is equal for two cards if their answers are checked in the same way."""
    return card.keycard.twin, {key: each.describe() for key, each in card.keycard.checks.items()}


class Labelling:
    def __init__(self, calculator: Calculator, notes: Notes) -> None:
        self._calculator, self._notes = calculator, notes
        self._kept: Kept | None = None
        self._keys: list[str] = []

    @property
    def key(self) -> str | None:
        """The key whose legend is being asked for."""
        return self._keys[0] if self._keys else None

    def offer(self, kept: Kept) -> None:
        card = read_card(kept.keycard)
        keys = [key for key in LABEL_KEYS if find_label(card.program.steps, key, 1)]
        self._kept = kept
        self._keys = [key for key in keys if key not in card.legends]
        self._ask()

    def _ask(self) -> None:
        if self.key:
            self._notes.say(
                f"Label the key {self.key}? Type a few words, such as r → area. "
                "Enter skips it, and Esc ends."
            )

    def end(self) -> None:
        if self.key and self._kept:
            self._notes.say(f"No more labels. :keep {self._kept.name} asks again.")
        self._keys = []

    def takes(self, text: str, is_typed: bool) -> bool:
        """Whether the line was an answer. Any other ends the questions, and is to be carried out.

        Only a line that `is_typed` can be an answer: a paste was written before the question.
        """
        key, kept = self.key, self._kept
        if key is None or kept is None:
            return False
        if not is_typed or text.startswith(":"):
            self._keys = []
            return False
        if text and _is_for_the_calculator(text):
            self._keys = []
            self._notes.say(
                f"{quoted(text)} was taken for keys, and {key} has no label. "
                f":keep {kept.name} asks again, and takes any label in quotes."
            )
            return False
        remaining = self._keys[1:]
        # If the label cannot be written, that error ends the questions.
        self._keys = []
        if text:
            self._label(kept, key, text)
        self._keys = remaining
        self._ask()
        return True

    def _label(self, kept: Kept, key: str, text: str) -> None:
        in_quotes = _IN_QUOTES.fullmatch(text)
        legend = (in_quotes[2] if in_quotes else text).replace("->", "→")
        self._replace_card(add_legend(kept, key, legend))
        said = f"{key} is now labelled {quoted(legend)} on the card {kept.name}."
        if _reads_as_keys(text):
            said += " The key of that name was not pressed."
        self._notes.say(said)

    def _replace_card(self, card: Card) -> None:
        """The kept card takes the place of the one in the calculator. No number changes."""
        calculator = self._calculator
        snapshot = calculator.remember()
        earlier = calculator.checked_card
        has_same_check = earlier is not None and _check_of(earlier) == _check_of(card)
        is_edited = snapshot.loaded_program != snapshot.state.program
        snapshot = snapshot._replace(
            card=card, card_in_file=True, loaded_program=snapshot.state.program
        )
        calculator.restore(snapshot)
        involves_a_check = earlier is not None or card.keycard.is_checked
        journal_still_holds = has_same_check and not is_edited
        if involves_a_check and not journal_still_holds:
            calculator.lose_track("the program became a card")
