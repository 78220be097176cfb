"""The card case: finds a card by its name, number, subject or file."""

from functools import cache
from pathlib import Path

from rpn_reliability.cards.card import Card as Card
from rpn_reliability.cards.card import from_program as from_program
from rpn_reliability.cards.card import read_card as read_card
from rpn_reliability.cards.card import read_keycard_file
from rpn_reliability.cards.keycard import Keycard
from rpn_reliability.cards.search import Matches, search
from rpn_reliability.errors import InputError, quoted, suggest
from rpn_reliability.files import STANDARD_INPUT, is_file_or_loop
from rpn_reliability.text import slug

_SAME_TITLE = 0.9


def _folder(name: str) -> Path:
    """A wheel holds the folder inside the package, and a checkout beside it."""
    package = Path(__file__).resolve().parent.parent
    return package / name if (package / name).is_dir() else package.parent / name


def bundled_names() -> list[str]:
    """Give the names of the bundled cards, in alphabetical order."""
    return sorted(path.stem for path in _folder("keycards").glob("*.toml"))


@cache
def bundled_keycards() -> dict[str, Keycard]:
    """In the order of their numbers."""
    keycards = {
        name: read_keycard_file(_folder("keycards") / f"{name}.toml") for name in bundled_names()
    }
    return dict(sorted(keycards.items(), key=lambda item: item[1].number or 0))


def bundled_name(word: str) -> str | None:
    """The bundled card that a name or number stands for."""
    name = word.strip().lower().replace("_", "-")
    if name.isascii() and name.isdigit() and len(name) < 4:
        return next(
            (n for n, keycard in bundled_keycards().items() if keycard.number == int(name)), None
        )
    return name if name in bundled_names() else None


def search_cards(text: str) -> Matches:
    """Take a card's name or number, or words for what it does, and give the cards that fit."""
    name = bundled_name(text)
    return Matches([name]) if name else search(text, bundled_keycards())


def means_file(word: str) -> bool:
    """Tell whether a word that names no bundled card is a file's name, and not a subject."""
    path = Path(word)
    if path.suffix or path == STANDARD_INPUT or is_file_or_loop(path):
        return True
    keywords = (each for keycard in bundled_keycards().values() for each in keycard.keywords)
    has_folder = len(path.parts) > 1 or word.startswith((".", "~"))
    return has_folder and word.casefold() not in map(str.casefold, keywords)


def _unknown_card(word: str) -> InputError:
    """Off the screen a card is never chosen for the user, who would not see which it was."""
    matches, keycards = search_cards(word), bundled_keycards()
    if matches.only:
        hint = f": did you mean {matches.only}? {keycards[matches.only].summary}."
    elif matches.is_guess:
        hint = f"{suggest(matches.names)}: rpn67 cards lists all {len(keycards)}"
    else:
        hint = f": the cards for that are {', '.join(matches.names)}; rpn67 cards describes them"
    return InputError(f"unknown card {quoted(word)}{hint}")


def find_card(word: str, listing: str | None = None) -> Card:
    """A bundled card by name or number, or the card in a keycard, listing or card file."""
    if listing:
        return find_card(word).with_listing(Path(listing))
    if name := bundled_name(word):
        return read_card(_folder("keycards") / f"{name}.toml")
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
