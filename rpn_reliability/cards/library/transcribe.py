"""Gathers the programs in some files, each with a name to write it under."""

from collections.abc import Iterator, Sequence
from os.path import isfile
from pathlib import Path
from typing import NamedTuple

from rpn_reliability.cards.keycard.card import is_keycard
from rpn_reliability.cards.library.catalog import bundled_name, find_card, name_for_title, own_card
from rpn_reliability.formats.program import Program
from rpn_reliability.formats.reading import as_program, is_side_of_any, read_file
from rpn_reliability.text import printable, slug


class Transcribed(NamedTuple):
    """Without a program it was illegible, or refused for the reason given."""

    name: str
    title: str
    program: Program | None
    refusal: str = ""


def _from_source(source: str, named: Sequence[Path]) -> Iterator[Transcribed]:
    path = Path(source)
    if is_keycard(path) or (bundled_name(source) and not isfile(path)) or own_card(source):
        card = find_card(source)
        yield Transcribed(slug(card.name), card.title, card.labelled_program)
        return
    content, stem = read_file(path, named), printable(path.stem)
    if not isinstance(content, list):
        program = as_program(content, path)
        yield Transcribed(slug(stem), program.title or stem, program)
        return
    for title, program_or_none, refusal in content:
        name = name_for_title(title) or slug(stem)
        yield Transcribed(name, title or stem, program_or_none, refusal and f"{path}: {refusal}")


def transcribe(sources: Sequence[str]) -> list[Transcribed]:
    """The sources are paths or names of cards. Two sides of a card make one program.

    A name that is already taken gets a number, as in `binomial-2`.
    """
    found: dict[str, Transcribed] = {}
    named = list(map(Path, sources))
    for index, source in enumerate(sources):
        if is_side_of_any(named[index], named[:index], named):
            continue
        for each in _from_source(source, named):
            name = first = each.name or "program"
            number = 1
            while name in found:
                number += 1
                name = f"{first}-{number}"
            found[name] = each._replace(name=name)
    return list(found.values())
