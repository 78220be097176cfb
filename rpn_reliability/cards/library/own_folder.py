"""The user's own folder of cards, and what lies in it."""

import os
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from rpn_reliability.cards.keycard.card import Card, from_program, is_keycard, read_card
from rpn_reliability.cards.keycard.reader import Keycard
from rpn_reliability.cards.library.card_files import (
    CardFile,
    card_files,
    files_in,
    has_card_suffix,
    is_stray,
)
from rpn_reliability.errors import InputError
from rpn_reliability.formats.reading import as_program, read_file
from rpn_reliability.text import printable


class OwnCard(NamedTuple):
    name: str
    path: Path
    card: Card | None
    """None if it cannot be read."""
    fault: str = ""
    """Why it cannot be read."""
    hidden_by: str = ""
    """Why its name does not lead to it, if only its path does."""

    @property
    def keycard(self) -> Keycard:
        """Lists and the search need a title, so this keycard always has one."""
        if self.card is None:
            return Keycard()
        return replace(self.card.keycard, title=self.card.title)

    @property
    def description(self) -> str:
        if self.card is None:
            return "(cannot be read)"
        return self.card.keycard.summary or self.card.title

    @property
    def note(self) -> str:
        """The note says how to reach the card, and is empty if its name does."""
        if not self.hidden_by:
            return ""
        return printable(f"{self.hidden_by}: rename this file, or give its path, {self.path}")


def user_folder(name: str) -> Path:
    """The folder lies among the user's data, and need not exist yet."""
    if chosen := os.environ.get("RPN67_HOME"):
        return Path(chosen, name)
    from platformdirs import user_data_path

    return user_data_path("rpn67", appauthor=False) / name


def cards_folder() -> Path:
    """The folder need not exist yet."""
    return user_folder("cards")


def folder_fault() -> str:
    """Why the folder cannot be read, or nothing. It is no fault if it does not exist."""
    try:
        if os.path.lexists(cards_folder()):
            files_in(cards_folder())
    except InputError as error:
        return str(error)
    return ""


class _Stamp(NamedTuple):
    """Changes whenever a file does, so that an open screen sees what was edited meanwhile."""

    path: Path
    inode: int = 0
    size: int = 0
    changed: int = 0


def _stamp(path: Path) -> _Stamp:
    with suppress(OSError):
        status = path.stat()
        changed = max(status.st_mtime_ns, status.st_ctime_ns)
        return _Stamp(path, status.st_ino, status.st_size, changed)
    return _Stamp(path)


def _stamps() -> tuple[_Stamp, ...]:
    try:
        return tuple(map(_stamp, files_in(cards_folder())))
    except InputError:
        return ()


@lru_cache(maxsize=1)
def _files(stamps: tuple[_Stamp, ...]) -> tuple[CardFile, ...]:
    return tuple(card_files([stamp.path for stamp in stamps]))


def _read(file: CardFile) -> OwnCard | None:
    """None stands for a file that is not meant as a card: registers, a picture or some notes."""
    name = file.name or printable(file.path.stem)
    path = file.path
    try:
        if is_keycard(path):
            card = read_card(path)
        else:
            content = read_file(path)
            if is_stray(path, content):
                return None
            card = from_program(as_program(content, path), path)
    except InputError as error:
        return OwnCard(name, path, None, str(error)) if has_card_suffix(path) else None
    return OwnCard(name, path, replace(card, name=name))


@lru_cache(maxsize=1)
def _cards(stamps: tuple[_Stamp, ...]) -> tuple[OwnCard, ...]:
    return tuple(filter(None, map(_read, _files(stamps))))


def folder_cards() -> tuple[OwnCard, ...]:
    """All the cards in the folder, even damaged ones. A shared name belongs to the first."""
    return _cards(_stamps())


def folder_card(name: str) -> OwnCard | None:
    """The card with this name, as `plain_name` writes it. No other card's program is read."""
    files = (file for file in _files(_stamps()) if file.name == name)
    return next(filter(None, map(_read, files)), None)
