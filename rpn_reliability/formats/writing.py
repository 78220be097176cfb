"""Chooses a format by the name of the file to be written."""

from pathlib import Path

from rpn_reliability.errors import InputError
from rpn_reliability.formats.cardfile.crd import write_crd
from rpn_reliability.formats.cardfile.hpp import write_hpp
from rpn_reliability.formats.cardfile.magnetic import write_sides
from rpn_reliability.formats.listing.writer import write_listing
from rpn_reliability.formats.program import Program
from rpn_reliability.formats.reading import side_paths
from rpn_reliability.machine.state import Status

CARD_SUFFIXES = (".crd", ".hpp")


def program_files(program: Program, path: Path, style: str = "plain") -> dict[Path, bytes]:
    """The file or files that hold the program. A card of two sides takes two."""
    suffix = path.suffix.lower()
    if suffix == ".hp97":
        raise InputError(f"{path}: .hp97 files are only read: write .txt, .crd or .hpp")
    if suffix not in CARD_SUFFIXES:
        return {path: write_listing(program, style).encode()}
    sides = write_sides(program.steps, program.status or Status())
    paths = [path]
    if len(sides) == 2:
        marked = len(side_paths(path, 2)) > 1
        first = path if marked else side_paths(path, 1)[-1]
        paths = [first, side_paths(first, 2)[0]]
    if suffix == ".crd":
        contents = [write_crd(records, program.legends) for records in sides]
    else:
        contents = [write_hpp(records, program.title) for records in sides]
    return dict(zip(paths, contents, strict=True))
