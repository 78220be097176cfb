"""The card case: the bundled cards, and a user's own from their files."""

from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from rpn_reliability.cards.keycard import Keycard, read_keycard
from rpn_reliability.cards.legends import spelled_out
from rpn_reliability.cards.search import Matches, search
from rpn_reliability.errors import InputError, located, quoted, suggest
from rpn_reliability.files import STANDARD_INPUT, is_file_or_loop, read_text
from rpn_reliability.formats.cardfile.table import SUFFIXES
from rpn_reliability.formats.program import Program
from rpn_reliability.formats.reading import MOST_MEGABYTES, first_file, read_program
from rpn_reliability.machine.state import Status
from rpn_reliability.text import printable, slug

_SAME_TITLE = 0.9


@dataclass(frozen=True)
class Card:
    name: str
    keycard: Keycard
    program: Program

    @property
    def title(self) -> str:
        return self.keycard.title or self.program.title or self.name

    @property
    def heading(self) -> str:
        """Give the title, with the card's number before it if it has one."""
        return f"{self.keycard.number} · {self.title}" if self.keycard.number else self.title

    @property
    def status(self) -> Status | None:
        """Give the starting modes and flags: the keycard's, or else the program's, or None."""
        return self.keycard.status or self.program.status

    @property
    def legends(self) -> dict[str, str]:
        """Give the short label of each key: the keycard's labels, or else the program's."""
        return self.keycard.legends or self.program.legends

    @property
    def hints(self) -> dict[str, str]:
        """What each key does in full words: the keycard's own, or else its legend spelled out."""
        spelled = {key: spelled_out(key, legend) for key, legend in self.legends.items()}
        return spelled | {key: hint for key, hint in self.keycard.hints.items() if hint}

    @property
    def has_instructions(self) -> bool:
        return bool(self.keycard.instructions or self.keycard.example)

    @property
    def labelled_program(self) -> Program:
        """The program with as much of the keycard as a listing or card file can hold."""
        return replace(self.program, title=self.title, status=self.status, legends=self.legends)

    @property
    def warnings(self) -> list[str]:
        """What was guessed or found wrong while its files were read."""
        return [*self.program.warnings, *filter(None, [self.keycard.fault])]

    def with_listing(self, path: Path) -> "Card":
        """Take the path of a program file, and give a copy of this card with that program."""
        return replace(self, program=read_program(path))


def _folder(name: str) -> Path:
    """A wheel holds the folder inside the package, and a checkout beside it."""
    package = Path(__file__).resolve().parent.parent
    return package / name if (package / name).is_dir() else package.parent / name


def bundled_names() -> list[str]:
    """Give the names of the bundled cards, in alphabetical order."""
    return sorted(path.stem for path in _folder("keycards").glob("*.toml"))


def _read_keycard_file(path: Path) -> Keycard:
    with located(path):
        keycard = read_keycard(read_text(path, MOST_MEGABYTES))
    return replace(keycard, fault=f"{path}: {keycard.fault}") if keycard.fault else keycard


def _from_keycard(path: Path) -> Card:
    keycard = _read_keycard_file(path)
    places = [path.with_suffix(suffix) for suffix in SUFFIXES]
    places.append(path.resolve().parent.parent / "programs" / f"{path.stem}.txt")
    if keycard.listing:
        places = [path.parent / keycard.listing]
    listing = next(filter(is_file_or_loop, map(first_file, places)), None)
    if listing is None:
        raise InputError(f"{path}: its program is missing: expected {places[0].name} beside it")
    return Card(printable(path.stem), keycard, read_program(listing))


def from_program(program: Program, path: Path) -> Card:
    """A program from a file, under the keycard of the same name if one lies beside it."""
    beside = path.with_suffix(".toml")
    keycard = _read_keycard_file(beside) if is_file_or_loop(beside) else Keycard()
    return Card(printable(path.stem), keycard, program)


@cache
def bundled_keycards() -> dict[str, Keycard]:
    """In the order of their numbers."""
    keycards = {
        name: _read_keycard_file(_folder("keycards") / f"{name}.toml") for name in bundled_names()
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
        return _from_keycard(_folder("keycards") / f"{name}.toml")
    if not means_file(word):
        raise _unknown_card(word)
    return read_card(Path(word))


def read_card(path: Path) -> Card:
    """Take the path of a keycard, listing or card file, and give the card that it holds."""
    if path.suffix.lower() == ".toml":
        return _from_keycard(path)
    return from_program(read_program(path), path)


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
