"""Writes a program or the registers, in the format that the file's name asks for."""

from os.path import isfile
from pathlib import Path

from rpn_reliability.errors import InputError, located
from rpn_reliability.files import read_text, reason, unused_name, write_files
from rpn_reliability.formats.cardfile.magnetic import Place, write_data_sides, write_sides
from rpn_reliability.formats.cardfile.table import FORMATS, function
from rpn_reliability.formats.datafile import is_data, write_data
from rpn_reliability.formats.listing.writer import write_listing
from rpn_reliability.formats.program import Program
from rpn_reliability.formats.side_names import numbered_path, side_paths
from rpn_reliability.machine.state import State, Status
from rpn_reliability.wording import joined

_DATA_FILE = Path("registers.txt")
_CARD_WRITERS = {row.suffix: row.writer for row in FORMATS if row.writer}


def registers_path(program: Program, path: Path) -> Path | None:
    """A card file has no room for the registers, so a data file goes with it."""
    is_needed = path.suffix.lower() in _CARD_WRITERS and any(program.registers.values())
    return path.with_name(f"{path.stem}-registers.txt") if is_needed else None


def _side_files(
    sides: list[list[int]], program: Program, path: Path, style: str
) -> dict[Path, bytes]:
    paths = [path]
    if len(sides) == 2:
        marked = len(side_paths(path, 2)) > 1
        first = path if marked else numbered_path(path, 1)
        paths = [first, side_paths(first, 2)[0]]
    write = function(_CARD_WRITERS[path.suffix.lower()])
    return {each: write(side, program, style) for each, side in zip(paths, sides, strict=True)}


def program_files(program: Program, path: Path, style: str = "plain") -> dict[Path, bytes]:
    """A card of two sides takes two files, and its registers take another."""
    suffix = path.suffix.lower()
    if suffix == ".hp97":
        raise InputError(f"{path}: .hp97 files are only read: write .txt, .crd or .hpp")
    if suffix not in _CARD_WRITERS:
        return {path: write_listing(program, style).encode()}
    sides = write_sides(program.steps, program.status or Status())
    files = _side_files(sides, program, path, style)
    if path not in files and isfile(path):
        raise InputError(
            f"{path}: exists already, and would be read in place of the two new sides: "
            "remove it, or choose another name"
        )
    if data_path := registers_path(program, path):
        files[data_path] = write_data(program.registers)
    return files


def _data_card_files(state: State, path: Path) -> tuple[dict[Path, bytes], list[Path]]:
    """The files of a card of the registers, and those of an earlier one that it replaces."""
    from rpn_reliability.formats.cardfile.sides import lone_side, sound_card

    files = _side_files(write_data_sides(state.registers, state.status), Program(b""), path, "")
    card = sound_card(path)
    if card and card.lone_side == Place(2, is_data=True):
        raise InputError(f"{path}: is side 2 of a data card: name side 1 to replace both")
    earlier = [path] if card and card.sides[0].registers else []
    for number, each in enumerate(files, 1):
        # A file that the user did not name may belong to any other card.
        if each != path and isfile(each):
            if lone_side(each) != Place(number, is_data=True):
                raise InputError(f"{each}: exists already, and is not side {number} of a data card")
            earlier.append(each)
    return files, earlier


def save_data(state: State, name: str | None) -> tuple[str, str]:
    """Write the registers, by default to a new file here. Return its name, and words for a message.

    WDATA may replace an earlier data file or data card, but no other file.
    """
    path = Path(name) if name else unused_name(_DATA_FILE)
    if path.suffix.lower() in _CARD_WRITERS:
        files, earlier = _data_card_files(state, path)
    else:
        files, earlier = {path: write_data(dict(enumerate(state.registers)))}, []
    with located(path):
        if isfile(path) and path not in earlier and not is_data(read_text(path, 1)):
            raise InputError("exists already, and is not a data file")
    write_files(files, overwrite=True)
    if path not in files and isfile(path):
        # If it stayed, it would be read in place of the two new sides.
        try:
            path.unlink()
        except OSError as error:
            raise InputError(f"{path}: is out of date, and stays: {reason(error)}") from None
    over = f", in place of the data card in {joined(list(map(str, earlier)))}" if earlier else ""
    return str(path), joined(list(map(str, files))) + over
