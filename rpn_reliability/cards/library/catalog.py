"""Finds a card by its name, number, subject or file."""

from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from rpn_reliability.cards.keycard.card import Card, read_card, read_keycard_file
from rpn_reliability.cards.keycard.reader import Keycard, bundled_folder, bundled_names
from rpn_reliability.cards.library.search import Matches, search
from rpn_reliability.errors import InputError, quoted, suggest
from rpn_reliability.files import STANDARD_INPUT, is_file_or_loop
from rpn_reliability.formats.reading import first_file
from rpn_reliability.text import slug

# The user's folder is looked into only when needed, so that a bundled card starts without it.
if TYPE_CHECKING:
    from rpn_reliability.cards.library.own_folder import OwnCard

_SAME_TITLE = 0.9


@cache
def bundled_keycards() -> dict[str, Keycard]:
    """In the order of their numbers."""
    keycards = {
        name: read_keycard_file(bundled_folder("keycards") / f"{name}.toml")
        for name in bundled_names()
    }
    return dict(sorted(keycards.items(), key=lambda item: item[1].number or 0))


def bundled_name(word: str) -> str | None:
    """The bundled card that a name or number stands for."""
    name = word.strip().lower().replace("_", "-")
    is_number = name.isascii() and name.isdigit() and len(name) < 4
    if not is_number:
        return name if name in bundled_names() else None
    for bundled, keycard in bundled_keycards().items():
        if keycard.number == int(name):
            return bundled
    return None


def _is_file(word: str) -> bool:
    path = Path(word)
    return is_file_or_loop(first_file(path) if path.suffix else path)


def own_card(word: str) -> "OwnCard | None":
    """The user's card of that name, unless the word means a bundled card or a file."""
    word = word.strip()
    looks_like_a_name = word[:1].isalnum() and "/" not in word and "\\" not in word
    if not looks_like_a_name or _is_file(word):
        return None
    from rpn_reliability.cards.library.card_files import plain_name
    from rpn_reliability.cards.library.own_folder import folder_card

    name = plain_name(word)
    return None if bundled_name(word) or bundled_name(name) else folder_card(name)


def _why_hidden(name: str, earlier: "dict[str, OwnCard]") -> str:
    """Why the name of a card in the folder does not lead to it, if it does not."""
    if not any(map(str.isalnum, name)):
        return "its name has no letter or digit"
    if bundled := bundled_name(name):
        return f"{name} means the bundled card {bundled}"
    if name in earlier:
        return f"{name} means {earlier[name].path.name}"
    if _is_file(name):
        return f"{name} means the file of that name in the current folder"
    return ""


def own_cards() -> "dict[str, OwnCard]":
    """The user's cards, each under the word that finds it: its name, or else its path."""
    from rpn_reliability.cards.library.own_folder import folder_cards

    cards: dict[str, OwnCard] = {}
    for each in folder_cards():
        why_hidden = _why_hidden(each.name, cards)
        word = str(each.path) if why_hidden else each.name
        cards[word] = each._replace(hidden_by=why_hidden)
    return cards


def all_keycards() -> dict[str, Keycard]:
    """The bundled ones come before the user's own. Each goes by the word that finds its card."""
    return bundled_keycards() | {word: each.keycard for word, each in own_cards().items()}


def search_cards(text: str) -> Matches:
    """The text is a card's name or number, or words for what it does."""
    if name := bundled_name(text):
        return Matches([name])
    own = own_card(text)
    if own and not _is_file(own.name):
        return Matches([own.name])
    return search(text, all_keycards())


def _is_keyword(word: str) -> bool:
    return any(
        word.casefold() in map(str.casefold, keycard.keywords)
        for keycard in bundled_keycards().values()
    )


def means_file(word: str) -> bool:
    """Whether a word that names no bundled card means a file, not a user's card or a subject."""
    path = Path(word)
    if path == STANDARD_INPUT or _is_file(word):
        return True
    if path.suffix:
        return not own_card(word)
    has_folder = len(path.parts) > 1 or word.startswith((".", "~"))
    # A keyword may have a slash in it too.
    return has_folder and not _is_keyword(word)


class UnknownCardError(InputError):
    pass


def _unknown_card(word: str) -> InputError:
    """Suggest cards, but choose none: off the screen, the user would not see which it was."""
    from rpn_reliability.cards.library.own_folder import folder_fault

    matches = search_cards(word)
    keycards = all_keycards()
    if fault := folder_fault():
        hint = f"{suggest(matches.names)}, and your own cards are out of reach: {fault}"
    elif matches.only:
        about = keycards[matches.only].summary or keycards[matches.only].title
        hint = f": did you mean {matches.only}?"
        if about:
            hint += f" {about}."
    elif matches.is_guess:
        hint = f"{suggest(matches.names)}: rpn67 cards lists all {len(keycards)}"
    else:
        hint = f": the cards for that are {', '.join(matches.names)}; rpn67 cards describes them"
    return UnknownCardError(f"unknown card {quoted(word)}{hint}")


def find_card(word: str, listing: str | None = None) -> Card:
    """The word may mean a bundled card, a file, or one of the user's own cards.

    With `listing`, the program in that file takes the place of the card's.
    """
    if listing:
        return find_card(word).with_listing(Path(listing))
    if name := bundled_name(word):
        card = read_card(bundled_folder("keycards") / f"{name}.toml")
        # These files are a part of the release, and no input of the user's.
        return Card(name, replace(card.keycard, sources=()), replace(card.program, sources=()))
    if own := own_card(word):
        if own.card is None:
            raise InputError(own.fault)
        return own.card
    if not means_file(word):
        raise _unknown_card(word)
    return read_card(Path(word))


def name_for_title(title: str) -> str:
    """A file name for a program of a book: its card's name, if we bundle that card."""
    from difflib import get_close_matches

    names = {
        slug(keycard.book_title): name
        for name, keycard in bundled_keycards().items()
        if keycard.book_title
    }
    matches = get_close_matches(slug(title), names, n=1, cutoff=_SAME_TITLE)
    return names[matches[0]] if matches else slug(title)
