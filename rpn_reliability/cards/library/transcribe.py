"""Gathers the programs in some files, each with a name to write it under."""

from collections.abc import Iterator, Sequence
from os.path import isfile
from pathlib import Path

from rpn_reliability.cards.keycard.card import is_keycard
from rpn_reliability.cards.library.catalog import bundled_name, find_card, name_for_title, own_card
from rpn_reliability.formats.program import Chapter
from rpn_reliability.formats.reading import as_program, is_side_of_any, read_file
from rpn_reliability.text import printable, slug


def _from_source(source: str, named: Sequence[Path]) -> Iterator[tuple[str, Chapter]]:
    path = Path(source)
    is_bundled = bundled_name(source) and not isfile(path)
    if is_keycard(path) or is_bundled or own_card(source):
        card = find_card(source)
        yield slug(card.name), Chapter(card.title, card.labelled_program)
        return
    content = read_file(path, named)
    stem = printable(path.stem)
    if not isinstance(content, list):
        program = as_program(content, path)
        yield slug(stem), Chapter(program.title or stem, program)
        return
    for title, program_or_none, refusal in content:
        name = name_for_title(title) or slug(stem)
        located_refusal = f"{path}: {refusal}" if refusal else refusal
        yield name, Chapter(title or stem, program_or_none, located_refusal)


def transcribe(sources: Sequence[str]) -> dict[str, Chapter]:
    """The sources are paths or names of cards. Two sides of a card make one program.

    A name that is already taken gets a number, as in `binomial-2`.
    """
    found: dict[str, Chapter] = {}
    named = list(map(Path, sources))
    for index, source in enumerate(sources):
        if is_side_of_any(named[index], named[:index], named):
            continue
        for wanted, chapter in _from_source(source, named):
            first = wanted or "program"
            name = first
            number = 1
            while name in found:
                number += 1
                name = f"{first}-{number}"
            found[name] = chapter
    return found
