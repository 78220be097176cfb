"""Keeps all the cards in some files and folders, for `transcribe --keep`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from os.path import isdir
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
    plain_name,
)
from rpn_reliability.cards.library.catalog import find_card, means_file, name_for_title
from rpn_reliability.cards.library.keeping import Kept, keep
from rpn_reliability.errors import InputError, located
from rpn_reliability.files import STANDARD_INPUT
from rpn_reliability.formats.program import Chapter
from rpn_reliability.formats.reading import as_program, is_side_of_any, read_file


class KeptCard(NamedTuple):
    card: Card
    kept: Kept


class LeftOut(NamedTuple):
    source: str
    reason: str
    """It begins with the name of the file at fault."""


@dataclass
class Collection:
    kept: list[KeptCard] = field(default_factory=list)
    refused: list[LeftOut] = field(default_factory=list)
    passed_over: list[Path] = field(default_factory=list)
    """The files of a folder that are not meant as programs."""


class _Collector:
    def __init__(self, overwrite: bool) -> None:
        self.collection = Collection()
        self._overwrite = overwrite

    def refuse(self, source: object, reason: object) -> None:
        self.collection.refused.append(LeftOut(str(source), str(reason)))

    def keep(self, card: Card, source: object) -> None:
        """Keep a card. A name used earlier in this call gains a number, so none is replaced."""
        taken = {each.kept.name for each in self.collection.kept}
        name = card.name
        number = 1
        while plain_name(name) in taken:
            number += 1
            name = f"{card.name[:50]}-{number}"
        try:
            with located(source):
                kept = keep(card, name, self._overwrite, "--force")
            self.collection.kept.append(KeptCard(card, kept))
        except InputError as error:
            self.refuse(source, error)

    def _chapters(self, chapters: list[Chapter], file: CardFile) -> Iterator[Card]:
        for title, program, refusal in chapters:
            if program:
                titled = replace(program, title=program.title or title)
                yield Card(name_for_title(title) or file.name, Keycard(), titled)
            else:
                self.refuse(file.path, f"{file.path}: {title}: {refusal or 'it is illegible'}")

    def _cards(self, file: CardFile, named: Sequence[Path]) -> list[Card]:
        path = file.path
        name = file.name or path.stem
        if is_keycard(path):
            return [replace(read_card(path), name=name)]
        content = read_file(path, named)
        if isinstance(content, list) and content:
            return list(self._chapters(content, file))
        if is_stray(path, content) and path not in named:
            self.collection.passed_over.append(path)
            return []
        card = from_program(as_program(content, path), path)
        if path == STANDARD_INPUT:
            name = plain_name(card.program.title) or "program"
        return [replace(card, name=name)]

    def keep_file(self, file: CardFile, named: Sequence[Path]) -> None:
        """`named` are the files that the user named, and not only their folder."""
        try:
            for card in self._cards(file, named):
                self.keep(card, file.path)
        except InputError as error:
            if file.path in named or has_card_suffix(file.path):
                self.refuse(file.path, error)
            else:
                self.collection.passed_over.append(file.path)


def collect(sources: Sequence[str], overwrite: bool) -> Collection:
    """Every card in the sources is kept. They may be files, folders or names of cards."""
    collector = _Collector(overwrite)
    named: list[Path] = []
    in_folders: list[Path] = []
    for source in sources:
        try:
            if isdir(source):
                in_folders += files_in(Path(source))
            elif means_file(source):
                named.append(Path(source))
            else:
                collector.keep(find_card(source), source)
        except InputError as error:
            collector.refuse(source, error)
    done: list[Path] = []
    for file in card_files(list(dict.fromkeys([*named, *in_folders]))):
        # Two sides whose names do not match are joined if the user named both.
        if file.path in named and is_side_of_any(file.path, done, named):
            continue
        collector.keep_file(file, named)
        if file.path in named:
            done.append(file.path)
    return collector.collection
