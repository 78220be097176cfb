"""Opens a file of any format, which is told by its content."""

from collections.abc import Sequence
from dataclasses import replace
from os.path import isfile, realpath
from pathlib import Path

from rpn_reliability.errors import InputError, located
from rpn_reliability.files import Source, noting_sources, read_bytes
from rpn_reliability.formats.cardfile import table
from rpn_reliability.formats.program import Chapter, Program, Registers
from rpn_reliability.formats.side_names import numbered_path

MOST_MEGABYTES = table.MOST_MEGABYTES
Content = Program | list[Chapter] | Registers


def first_file(path: Path) -> Path:
    """Where a card of that name was written as two sides, this is its first side."""
    if not path.name or isfile(path):
        return path
    first = numbered_path(path, 1)
    return first if isfile(first) else path


def _with_sources(content: Content, sources: tuple[Source, ...]) -> Content:
    if isinstance(content, Program):
        return replace(content, sources=sources)
    if isinstance(content, dict):
        return content
    chapters = []
    for chapter in content:
        if chapter.program:
            chapter = chapter._replace(program=replace(chapter.program, sources=sources))
        chapters.append(chapter)
    return chapters


def read_file(path: Path, named: Sequence[Path] = ()) -> Content:
    """The other side of a card is sought beside the file, and then among the `named` files."""
    path = first_file(path)
    with located(path), noting_sources() as sources:
        content = table.read_content(read_bytes(path, MOST_MEGABYTES))
        if not isinstance(content, Program | list | dict):
            from rpn_reliability.formats.cardfile.sides import whole_card

            content = whole_card(content, path, named)
    return _with_sources(content, tuple(sources))


def is_side_of_any(path: Path, others: Sequence[Path], named: Sequence[Path] = ()) -> bool:
    """One of the others must hold the rest of the card. `named` is as for `read_file`."""
    if not (isfile(path) and others):
        return False
    from rpn_reliability.formats.cardfile.sides import other_side

    found = other_side(path, [*others, *named])
    return found is not None and realpath(found) in map(realpath, others)


def as_program(content: Content, path: Path) -> Program:
    """Content that is not exactly one program is refused with the reason."""
    if isinstance(content, Program):
        return content
    if isinstance(content, dict):
        raise InputError(f"{path}: holds registers, not a program: load it with --data")
    if len(content) > 1:
        raise InputError(f"{path}: holds {len(content)} programs: part them with rpn67 transcribe")
    chapter = content[0] if content else Chapter("")
    if chapter.program is None:
        raise InputError(f"{path}: {chapter.refusal or 'holds no legible steps'}")
    return chapter.program


def read_program(path: Path, named: Sequence[Path] = ()) -> Program:
    return as_program(read_file(path, named), path)


def read_registers(path: Path) -> Registers:
    """Any program that the file holds too is ignored."""
    content = read_file(path)
    registers = content.registers if isinstance(content, Program) else content
    if isinstance(registers, list) or (isinstance(content, Program) and not registers):
        raise InputError(f"{path}: is not a data file that WDATA wrote, nor a card of registers")
    return registers
