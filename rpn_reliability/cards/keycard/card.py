"""A card, which is a program with its keycard, and how the two are read from their files."""

import re
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from rpn_reliability.cards.keycard.reader import Keycard, bundled_folder, read_keycard
from rpn_reliability.errors import InputError, located
from rpn_reliability.files import Source, is_file_or_loop, noting_sources, read_text
from rpn_reliability.formats.cardfile.table import SUFFIXES
from rpn_reliability.formats.program import Program
from rpn_reliability.formats.reading import MOST_MEGABYTES, first_file, read_program
from rpn_reliability.machine.instructions import used_steps
from rpn_reliability.machine.state import Status
from rpn_reliability.text import printable
from rpn_reliability.wording import joined

_ARROW = re.compile("→|->")


def spelled_out(key: str, legend: str) -> str:
    """Put a legend's ↑ and → into words.

    Any other legend is given back as it is, since nothing says whether it names what goes in or
    what comes out.
    """
    before, *after = (part.strip() for part in _ARROW.split(legend))
    if not after and "↑" not in before:
        return legend
    inputs = [name.strip() for name in before.split("↑") if name.strip()]
    outputs = ", then ".join(filter(None, after))
    if inputs and outputs:
        return f"type {joined(inputs)}, then press {key} to show {outputs}"
    if inputs:
        return f"type {joined(inputs)}, then press {key}"
    if outputs:
        return f"shows {outputs}"
    return legend


@dataclass(frozen=True)
class Card:
    name: str
    keycard: Keycard
    program: Program
    other_listing: str = ""
    """The name of the file whose program runs in place of the card's own, if one does."""

    @property
    def title(self) -> str:
        return self.keycard.title or self.program.title or self.name

    @property
    def heading(self) -> str:
        return f"{self.keycard.number} · {self.title}" if self.keycard.number else self.title

    @property
    def status(self) -> Status | None:
        """The keycard's starting modes and flags come before the program's."""
        return self.keycard.status or self.program.status

    @property
    def legends(self) -> dict[str, str]:
        """The keycard's labels come before the program's."""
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
        warnings = list(self.program.warnings)
        if self.keycard.fault:
            warnings.append(self.keycard.fault)
        return warnings

    @property
    def sources(self) -> list[Source]:
        return [*self.keycard.sources, *self.program.sources]

    def with_listing(self, path: Path) -> "Card":
        """The same keycard, over the program in another file."""
        card = replace(self, program=read_program(path))
        if self.keycard.twin:
            is_own = has_bundled_listing(card)
        else:
            is_same = used_steps(card.program.steps) == used_steps(self.program.steps)
            is_own = is_same and not self.other_listing
        return replace(card, other_listing="" if is_own else printable(path.name))


def is_keycard(path: Path) -> bool:
    """Only the file's name decides."""
    return path.suffix.lower() == ".toml"


def read_keycard_file(path: Path) -> Keycard:
    """The keycard's program is not read."""
    with located(path), noting_sources() as sources:
        keycard = replace(read_keycard(read_text(path, MOST_MEGABYTES)), sources=tuple(sources))
    return replace(keycard, fault=f"{path}: {keycard.fault}") if keycard.fault else keycard


def program_path(path: Path, keycard: Keycard) -> Path:
    """Find the file of a keycard's program. If there is none, raise an InputError."""
    if keycard.listing:
        places = [path.parent / keycard.listing]
    else:
        places = [path.with_suffix(suffix) for suffix in SUFFIXES]
        places.append(path.resolve().parent.parent / "programs" / f"{path.stem}.txt")
    listing = next(filter(is_file_or_loop, map(first_file, places)), None)
    if listing is None:
        raise InputError(f"{path}: its program is missing: expected {places[0].name} beside it")
    return listing


def from_program(program: Program, path: Path) -> Card:
    """A program from a file, under the keycard of the same name if one lies beside it."""
    beside = path.with_suffix(".toml")
    keycard = read_keycard_file(beside) if is_file_or_loop(beside) else Keycard()
    return Card(printable(path.stem), keycard, program)


def read_card(path: Path) -> Card:
    """The file may be a keycard, a listing or a card file."""
    if not is_keycard(path):
        return from_program(read_program(path), path)
    keycard = read_keycard_file(path)
    return Card(printable(path.stem), keycard, read_program(program_path(path, keycard)))


@cache
def _bundled_steps(name: str) -> bytes:
    return used_steps(read_program(bundled_folder("programs") / f"{name}.txt").steps)


def has_bundled_listing(card: Card) -> bool:
    """Whether a card with a twin runs this release's program, and not another under its keycard."""
    return used_steps(card.program.steps) == _bundled_steps(card.keycard.twin)
