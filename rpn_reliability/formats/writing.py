"""Chooses a format by the name of the file to be written."""

from pathlib import Path

from rpn_reliability.errors import InputError
from rpn_reliability.formats.cardfile.magnetic import write_sides
from rpn_reliability.formats.cardfile.table import FORMATS, function
from rpn_reliability.formats.datafile import write_some_data
from rpn_reliability.formats.listing.writer import write_listing
from rpn_reliability.formats.program import Program
from rpn_reliability.formats.side_names import side_paths
from rpn_reliability.machine.state import Status

_CARD_WRITERS = {row.suffix: row.writer for row in FORMATS if row.writer}


def registers_path(program: Program, path: Path) -> Path | None:
    """A card file has no room for the registers, so a data file goes with it."""
    is_needed = path.suffix.lower() in _CARD_WRITERS and any(program.registers.values())
    return path.with_name(f"{path.stem}-registers.txt") if is_needed else None


def program_files(program: Program, path: Path, style: str = "plain") -> dict[Path, bytes]:
    """A card of two sides takes two files, and its registers take another."""
    suffix = path.suffix.lower()
    if suffix == ".hp97":
        raise InputError(f"{path}: .hp97 files are only read: write .txt, .crd or .hpp")
    if suffix not in _CARD_WRITERS:
        return {path: write_listing(program, style).encode()}
    sides = write_sides(program.steps, program.status or Status())
    paths = [path]
    if len(sides) == 2:
        marked = len(side_paths(path, 2)) > 1
        first = path if marked else side_paths(path, 1)[-1]
        paths = [first, side_paths(first, 2)[0]]
    write = function(_CARD_WRITERS[suffix])
    files = {each: write(side, program, style) for each, side in zip(paths, sides, strict=True)}
    if data_path := registers_path(program, path):
        files[data_path] = write_some_data(program.registers)
    return files
