"""Tells which cards some files hold: a keycard and its program are one, and so are two sides."""

import os
import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from os.path import isfile, realpath
from pathlib import Path
from typing import NamedTuple

from rpn_reliability.cards.keycard.card import is_keycard, program_path, read_keycard_file
from rpn_reliability.cards.keycard.reader import Keycard
from rpn_reliability.errors import InputError
from rpn_reliability.files import reason
from rpn_reliability.formats.cardfile.table import SUFFIXES
from rpn_reliability.formats.program import Program
from rpn_reliability.formats.reading import Content
from rpn_reliability.formats.side_names import lettered_paths, side_paths

CARD_SUFFIXES = (".toml", *SUFFIXES)
_LONGEST_NAME = 60
_LEFT_BY_EDITORS = ("~", "#", ".bak", ".orig", ".swp", ".tmp")


class CardFile(NamedTuple):
    name: str
    """Empty if the file's name has no letter or digit."""
    path: Path


def plain_name(text: str) -> str:
    """A card's name has small letters and digits, with a hyphen between words."""
    words = re.findall(r"[^\W_]+", unicodedata.normalize("NFC", text).lower())
    return "-".join(words)[:_LONGEST_NAME].strip("-")


def has_card_suffix(path: Path) -> bool:
    """The suffixes of keycards, listings and card files all count."""
    return path.suffix.lower() in CARD_SUFFIXES


def is_stray(path: Path, content: Content) -> bool:
    """Whether a file in a folder is not meant as a card.

    A text with notes that quote a step or two can be read as a listing, but only by leaving much
    out. A file of registers is read as a dict.
    """
    if isinstance(content, Program):
        return bool(content.notes) and not has_card_suffix(path)
    return isinstance(content, dict)


def files_in(folder: Path) -> list[Path]:
    """Hidden files and editors' copies are left out. An unreadable folder raises an InputError."""
    try:
        names = sorted(os.listdir(folder))
    except OSError as error:
        raise InputError(f"{folder}: cannot be read: {reason(error)}") from None
    paths = (
        folder / name
        for name in names
        if not name.startswith(".") and not name.lower().endswith(_LEFT_BY_EDITORS)
    )
    # A broken link is to be reported, but reading a pipe would wait for ever.
    return [path for path in paths if isfile(path) or not os.path.exists(path)]


def _other_side(path: Path) -> Path | None:
    """The file with the other side of the same card, if there is one."""
    if not path.name:
        return None
    # Files are read only if another has a fitting name, which keeps a large folder quick.
    names = (*side_paths(path, 1), *side_paths(path, 2), *lettered_paths(path))
    if not any(map(isfile, names)):
        return None
    from rpn_reliability.formats.cardfile.sides import other_side

    return other_side(path, ())


def _without_side(first: str, second: str) -> str:
    """What the names of two sides have in common: `pump` for `pump_1` and `pump_2`."""
    if len(first) != len(second):
        return min(first, second, key=len)
    return "".join(a for a, b in zip(first, second, strict=True) if a == b) or first


def _program_of(path: Path) -> Path | None:
    """The file of a keycard's program. Even a damaged keycard claims the program beside it."""
    keycard = Keycard()
    with suppress(InputError):
        keycard = read_keycard_file(path)
    with suppress(InputError):
        return program_path(path, keycard)
    return None


class _Precedence(NamedTuple):
    name: str
    suffix_rank: int
    has_other_spelling: bool


def _precedence(file: CardFile) -> _Precedence:
    suffix = file.path.suffix.lower()
    rank = CARD_SUFFIXES.index(suffix) if suffix in CARD_SUFFIXES else len(CARD_SUFFIXES)
    return _Precedence(file.name, rank, has_other_spelling=file.path.stem != file.name)


def card_files(paths: Sequence[Path]) -> list[CardFile]:
    """Each card gets one file, in the order of the cards' names.

    Of several with one name, a keycard comes first, and then a listing.
    """
    found = [CardFile(plain_name(path.stem), path) for path in paths if is_keycard(path)]
    programs = filter(None, (_program_of(each.path) for each in found))
    taken = set(map(realpath, programs))
    for path in paths:
        if is_keycard(path) or realpath(path) in taken:
            continue
        other = _other_side(path)
        if other is None or realpath(other) not in taken:
            stem = _without_side(path.stem, other.stem) if other else path.stem
            found.append(CardFile(plain_name(stem), path))
        taken.add(realpath(path))
    return sorted(found, key=_precedence)
