"""Reads a typed line as keys, and says what may have been meant by one that is not."""

from collections.abc import Sequence

from rpn_reliability.cards.crosscheck.twin import Effect
from rpn_reliability.cards.keycard.card import Card
from rpn_reliability.cards.library.catalog import bundled_name, own_card
from rpn_reliability.cards.pack import module_of
from rpn_reliability.errors import InputError, quoted
from rpn_reliability.machine.instructions import BY_NAME
from rpn_reliability.machine.keyboard.keys import Key, LabelKey, Word
from rpn_reliability.machine.keyboard.spellings import nearest_names
from rpn_reliability.machine.keyboard.typed_line import Inserted
from rpn_reliability.machine.keyboard.words import UnknownWordError, misreading, read_keys
from rpn_reliability.reports.card_pages import search_with_models
from rpn_reliability.reports.screen_help import screen_help
from rpn_reliability.tui.commands.table import command_meant


def chooses_card(text: str) -> bool:
    """Whether a line typed at the list of cards is about that list, and not keys or a command."""
    if not text or bundled_name(text) or own_card(text):
        return True
    try:
        read_keys(text)
    except InputError:
        return text[0].isalpha()
    return False


def _subject(line: str, word: str) -> str | None:
    """The line, or else its unknown word, if some card or model is about that."""
    for text in (line, word):
        if not text[0].isalpha():
            continue
        matches = search_with_models(text)
        has_match = matches.names or matches.models
        # A near match counts only for a single word that resembles no key.
        is_doubtful = matches.is_guess and (text != word or nearest_names(word))
        if has_match and not is_doubtful:
            return text
    return None


def checked_words(text: str) -> list[Word]:
    """The words of a line. One that is unknown, or would be misread, raises an InputError."""
    try:
        words = read_keys(text)
    except InputError as error:
        if meant := command_meant(text):
            raise InputError(f"{quoted(text)} is not a key. Did you mean {meant}?") from None
        if screen_help(text):
            raise InputError(f"{quoted(text)} is not a key. Did you mean :help {text}?") from None
        if isinstance(error, UnknownWordError):
            subject = _subject(text, error.word)
            if subject:
                raise InputError(f"{error}. To find a card for it, type :card {subject}") from None
        raise
    for word in words:
        if warning := misreading(word):
            raise InputError(warning)
    return words


def starts_afresh(card: Card | None, first: Word | Inserted) -> bool:
    """Whether a line's first word is a key that takes no number and clears the card's problem."""
    module = module_of(card)
    if module is None or not isinstance(first, Word) or not first.keys:
        return False
    key = first.keys[0]
    if not isinstance(key, LabelKey):
        return key is BY_NAME["CLREG"]
    return key.label in module.TWIN.keys and module.TWIN.keys[key.label].effect is Effect.CLEARS


def typed_keys(words: Sequence[Word | Inserted]) -> list[Key]:
    """The keys that were typed, without the ENTER that two numbers get anyway."""
    typed: list[Key] = []
    for word in words:
        if isinstance(word, Word):
            typed += word.keys
    return [key for key in typed if key is not BY_NAME["ENTER"]]
