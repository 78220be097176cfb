"""Opens a file of any format, told by its content, and finds the other side of a card."""

import re
from decimal import Decimal
from os.path import isfile
from pathlib import Path
from typing import NamedTuple

from rpn_reliability.errors import InputError, located
from rpn_reliability.files import decode, read_bytes
from rpn_reliability.formats import datafile
from rpn_reliability.formats.assembler import Assembler
from rpn_reliability.formats.cardfile import crd, hpp
from rpn_reliability.formats.cardfile.magnetic import RECORDS, Side, read_side
from rpn_reliability.formats.keycodes import Choice
from rpn_reliability.formats.listing import scan
from rpn_reliability.formats.listing.reader import read_listing
from rpn_reliability.formats.program import Program
from rpn_reliability.machine.instructions import BY_CODE, used_steps

MOST_MEGABYTES = 5
_XML_OPENINGS = ("<?xml", "<HP97Program", "<!--", "<!DOCTYPE")

Data = dict[int, Decimal]


class _CardFile(NamedTuple):
    sides: list[Side]
    title: str
    legends: dict[str, str]


def side_paths(path: Path, side: int) -> list[Path]:
    """What the file of that side may be called, the likeliest first."""
    marks = list(re.finditer(r"(?<=[_-])[12](?![0-9])", path.stem))
    other = [mark for mark in reversed(marks) if mark[0] != str(side)]
    stems = [f"{path.stem[: mark.start()]}{side}{path.stem[mark.end() :]}" for mark in other]
    return [path.with_name(stem + path.suffix) for stem in (*stems, f"{path.stem}_{side}")]


def _read_card_file(data: bytes) -> _CardFile | None:
    if hpp.is_hpp(data):
        records, title = hpp.read_hpp(data)
        return _CardFile([read_side(records)], title, {})
    text = decode(data)
    if not crd.is_crd(text):
        return None
    records, legends = crd.read_crd(text)
    halves = [records[:RECORDS], records[RECORDS:]] if len(records) == 2 * RECORDS else [records]
    return _CardFile([read_side(half) for half in halves], "", legends)


def _other_side(path: Path, number: int) -> _CardFile:
    paths = side_paths(path, number)
    found = next(filter(isfile, paths), None)
    if found is None:
        raise InputError(
            f"side {number} of this card is missing: expected {paths[0].name} beside it"
        )
    with located(f"side {number}, {found.name}"):
        card = _read_card_file(read_bytes(found, MOST_MEGABYTES))
        if card is None or [side.number for side in card.sides] != [number]:
            raise InputError(f"is not side {number} of a card")
    return card


def _card_program(card: _CardFile, path: Path) -> Program:
    sides = card.sides
    if len(sides) == 1 and sides[0].needs_other:
        other = _other_side(path, 3 - sides[0].number)
        card, sides = (card if sides[0].number == 1 else other), sorted(sides + other.sides)
    if [side.number for side in sides] not in ([1], [1, 2]):
        raise InputError("holds two sides that are not sides 1 and 2")
    assembler = Assembler(card.title, sides[0].status)
    assembler.legends = card.legends
    for code in used_steps(b"".join(side.steps for side in sides)) or sides[0].steps[:1]:
        assembler.add(Choice(BY_CODE[code]))
    return assembler.program()


def first_file(path: Path) -> Path:
    """The path, or where a card of that name was written as two sides, its first side."""
    if not path.name or isfile(path):
        return path
    return next(filter(isfile, side_paths(path, 1)[-1:]), path)


def read_file(path: Path) -> Program | list[scan.Chapter] | Data:
    """A program, the chapters of a book, or the registers of a data file."""
    path = first_file(path)
    with located(path):
        data = read_bytes(path, MOST_MEGABYTES)
        if card := _read_card_file(data):
            return _card_program(card, path)
        text = decode(data)
        if text.lstrip().startswith(_XML_OPENINGS):
            from rpn_reliability.formats.cardfile.hp97 import read_xml

            return read_xml(text)
        if datafile.is_data(text):
            return datafile.read_data(text)
        return scan.read_book(text) if scan.is_book(text) else read_listing(text)


def as_program(content: Program | list[scan.Chapter] | Data, path: Path) -> Program:
    if isinstance(content, Program):
        return content
    if isinstance(content, dict):
        raise InputError(f"{path}: holds registers, not a program: load it with --data")
    if len(content) > 1:
        raise InputError(f"{path}: holds {len(content)} programs: part them with rpn67 transcribe")
    chapter = content[0] if content else scan.Chapter("")
    if chapter.program is None:
        raise InputError(f"{path}: {chapter.refusal or 'holds no legible steps'}")
    return chapter.program


def read_program(path: Path) -> Program:
    return as_program(read_file(path), path)


def read_registers(path: Path) -> Data:
    content = read_file(path)
    if not isinstance(content, dict):
        raise InputError(f"{path}: is not a data file that WDATA wrote")
    return content
