"""Puts a card into the user's own folder, as a listing and a keycard of the same name."""

import os
import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from rpn_reliability.cards.keycard.card import Card, read_card, read_keycard_file
from rpn_reliability.cards.keycard.reader import Keycard
from rpn_reliability.cards.keycard.writer import new_keycard, with_legends, with_listing_name
from rpn_reliability.cards.library.card_files import CARD_SUFFIXES, plain_name
from rpn_reliability.cards.library.catalog import bundled_name
from rpn_reliability.cards.library.own_folder import cards_folder, folder_card
from rpn_reliability.errors import InputError, located, quoted
from rpn_reliability.files import read_bytes, unused_name, write_files
from rpn_reliability.formats.listing.writer import write_listing
from rpn_reliability.formats.reading import MOST_MEGABYTES
from rpn_reliability.machine.instructions import used_steps
from rpn_reliability.text import one_line

# Windows has devices of these names, and `rpn67 run help` explains the command.
_RESERVED = re.compile("con|prn|aux|nul|com[0-9]|lpt[0-9]|help")


class Kept(NamedTuple):
    name: str
    listing: Path
    keycard: Path
    is_new: bool = True
    """False if the very same files were there already."""
    earlier: tuple[Path, ...] = ()
    """Where the files that it replaced now are."""
    has_old_keycard: bool = False
    """Whether the program went under the keycard that was there."""


def _without_suffix(text: str) -> str:
    stem, suffix = os.path.splitext(text)
    return stem if suffix.lower() in CARD_SUFFIXES else text


def _safe_name(text: str) -> str:
    if "/" in text or "\\" in text:
        raise InputError(f"{quoted(text)} is a path: a card needs only a name, such as pump-life")
    name = plain_name(text)
    if not name:
        raise InputError(f"{quoted(text)} cannot be a card's name: use letters and digits")
    if bundled := bundled_name(name):
        raise InputError(
            f"{quoted(name)} means the bundled card {bundled}: "
            f"give yours another name, such as my-{name}"
        )
    if _RESERVED.fullmatch(name):
        raise InputError(f"the name {quoted(name)} is reserved: use another, such as my-{name}")
    return name


def _bytes_in(path: Path) -> bytes | None:
    with suppress(InputError):
        return read_bytes(path, MOST_MEGABYTES) if os.path.isfile(path) else None
    return None


def _written_keycard(path: Path) -> Keycard | None:
    """The keycard in a file, if the user has added checks, instructions or samples to it."""
    with suppress(InputError):
        keycard = read_keycard_file(path)
        if keycard.is_checked or keycard.instructions or keycard.samples:
            return keycard
    return None


def _contents(card: Card, title: str, kept: Kept) -> dict[Path, bytes]:
    program = replace(card.labelled_program, title=title)
    if card.keycard.text:
        with located(f"the keycard of {card.name}"):
            keycard = with_listing_name(card.keycard.text, kept.listing.name)
    else:
        keycard = new_keycard(program)
    return {kept.listing: write_listing(program).encode(), kept.keycard: keycard.encode()}


def _backups(contents: dict[Path, bytes]) -> dict[Path, bytes]:
    """Copies of the files that would change. The user may have edited them, with no other copy."""
    backups = {}
    for path, new in contents.items():
        old = _bytes_in(path)
        if old and old != new:
            backups[unused_name(path.with_name(f"{path.name}.bak"))] = old
    return backups


def keep(card: Card, wanted: str, overwrite: bool, how: str) -> Kept:
    """The card is written to the user's folder, and the result says where it went.

    A name that cannot be used raises an InputError. So does one that another card has, unless
    `overwrite` is set; `how` tells the user how to set it.
    """
    if not used_steps(card.program.steps):
        raise InputError("there is no program to keep")
    wanted = _without_suffix(wanted)
    name = _safe_name(wanted)
    folder = cards_folder()
    kept = Kept(name, folder / f"{name}.txt", folder / f"{name}.toml")
    if not card.keycard.text:
        written = _written_keycard(kept.keycard)
        if written:
            card = replace(card, keycard=written)
            kept = kept._replace(has_old_keycard=True)
    title = card.keycard.title or card.program.title or one_line(wanted)
    contents = _contents(card, title, kept)
    if all(_bytes_in(path) == data for path, data in contents.items()):
        return kept._replace(is_new=False)
    if not overwrite and folder_card(name):
        raise InputError(
            f"you have a card {quoted(name)} already: use another name, or {how} to replace it"
        )
    backups = _backups(contents) if overwrite else {}
    write_files(backups | contents, overwrite, how)
    return kept._replace(earlier=tuple(backups))


def add_legend(kept: Kept, key: str, legend: str) -> Card:
    """Add a legend to both files. They are read again, since the user may have edited them."""
    card = read_card(kept.keycard)
    legends = card.legends | {key: one_line(legend)}
    with located(kept.keycard):
        keycard = with_legends(card.keycard.text, legends)
    listing = write_listing(replace(card.program, legends=legends))
    write_files({kept.listing: listing.encode(), kept.keycard: keycard.encode()}, overwrite=True)
    return read_card(kept.keycard)
