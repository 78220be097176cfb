"""Finds the file that holds the other side of a magnetic card, and joins the two."""

import re
from collections.abc import Sequence
from contextlib import suppress
from os.path import isfile, realpath
from pathlib import Path

from rpn_reliability.errors import InputError, located
from rpn_reliability.files import read_bytes
from rpn_reliability.formats.assembler import Assembler
from rpn_reliability.formats.cardfile.magnetic import CardFile, Place, read_modes
from rpn_reliability.formats.cardfile.table import MOST_MEGABYTES, read_content
from rpn_reliability.formats.keycodes import Choice
from rpn_reliability.formats.program import Program, without_filling
from rpn_reliability.formats.side_names import lettered_paths, side_paths
from rpn_reliability.machine.instructions import BY_CODE
from rpn_reliability.machine.numeric.arithmetic import ZERO
from rpn_reliability.machine.registers import NAMES, DataCard

_PLAIN_LETTER = re.compile(r"(?:[AB]|[-_ ][ab])$")


def _read_card(path: Path) -> CardFile | None:
    content = read_content(read_bytes(path, MOST_MEGABYTES))
    return content if isinstance(content, CardFile) else None


def sound_card(path: Path) -> CardFile | None:
    """None for a file that is absent, damaged, or no magnetic card."""
    with suppress(InputError):
        return _read_card(path) if isfile(path) else None
    return None


def lone_side(path: Path) -> Place | None:
    card = sound_card(path)
    return card.lone_side if card else None


def _names(path: Path, number: int) -> list[Path]:
    """What the file of that side may be called, the likeliest first."""
    *marked, extended = side_paths(path, number)
    # The last letter of a word such as "data" seldom names a side.
    if _PLAIN_LETTER.search(path.stem):
        return [*marked, *lettered_paths(path), extended]
    return [*marked, extended, *lettered_paths(path)]


def _beside(path: Path, side: Place) -> Path | None:
    """The file of that side, if it lies beside `path` under a matching name."""
    for candidate in _names(path, side.number):
        if lone_side(candidate) == side:
            return candidate
    return None


def other_side(path: Path, named: Sequence[Path]) -> Path | None:
    """It lies beside `path` with a matching name, or else is the only one of `named` that fits."""
    own = lone_side(path)
    if own is None:
        return None
    wanted = own.other
    if beside := _beside(path, wanted):
        return beside
    unpaired: dict[str, tuple[Path, Place]] = {}
    for each in (path, *named):
        side = lone_side(each)
        if side and not _beside(each, side.other):
            unpaired[realpath(each)] = (each, side)
    fitting = [each for each, side in unpaired.values() if side == wanted]
    return fitting[0] if len(fitting) == 1 and len(unpaired) == 2 else None


def _missing_side(path: Path, side: Place) -> InputError:
    number, kind = side.number, "data card" if side.is_data else "card"
    paths = _names(path, number)
    found = next(filter(isfile, paths), None)
    if found is None:
        return InputError(
            f"side {number} of this card is missing: expected {paths[0].name} beside it"
        )
    with located(f"side {number}, {found.name}"):
        _read_card(found)
    return InputError(f"side {number}, {found.name}: is not side {number} of a {kind}")


def whole_card(card: CardFile, path: Path, named: Sequence[Path]) -> Program | DataCard:
    """A side that the card lacks comes from `other_side`."""
    sides, notes = card.sides, []
    if card.lone_side:
        found = other_side(path, named)
        other = _read_card(found) if found else None
        if found is None or other is None:
            raise _missing_side(path, card.lone_side.other)
        if sides[0].number != 1:
            card = other
        sides = sorted(sides + other.sides)
        if sides[0].modes != sides[1].modes:
            if sides[0].registers:
                raise InputError(
                    f"{found.name} is a side of another card: its flags or modes differ"
                )
            notes.append(
                f"{path.name} and {found.name} were joined, but their flags or modes differ: "
                "check that they are the two sides of one card"
            )
    is_mixed = bool(sides[0].steps) != bool(sides[-1].steps)
    if is_mixed or [side.number for side in sides] not in ([1], [1, 2]):
        raise InputError("holds two sides that are not sides 1 and 2")
    if sides[0].registers:
        zeros = dict.fromkeys(range(len(NAMES)), ZERO)
        return DataCard(zeros | sides[0].registers | sides[-1].registers)
    assembler = Assembler(card.title, read_modes(sides[0].modes))
    assembler.legends, assembler.notes = card.legends, notes
    for code in b"".join(side.steps for side in sides):
        assembler.add(Choice(BY_CODE[code]))
    return without_filling(assembler.program())
