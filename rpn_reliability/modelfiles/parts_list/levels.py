"""The levels of an indented parts list: 0, 1, 2; or .1, ..2; or 1, 1.1, 1.1.1."""

import re
from collections.abc import Sequence

from rpn_reliability.errors import quoted
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.sheet import Sheet

# A spreadsheet turns .1 into 0.1, and 2 into 2.0.
_NUMBERED = re.compile(r"(?:0\.(?=1$)|[-.…*_+> ]*|l|level ?)([0-9]{1,2})(?:\.0)?\.*", re.IGNORECASE)
_OUTLINE = re.compile(r"[0-9]+(\.[0-9]+)*\.?")


def _outline_depth(cell: str) -> int:
    return re.sub(r"(\.0+)*\.?$", "", cell).count(".")


def parents(sheet: Sheet, column: Column) -> list[int | None]:
    """For each row, the row of the assembly that holds it."""
    sheet.require_filled(column)
    numbered = [_NUMBERED.fullmatch(cell) for cell in column.cells]
    if all(numbered):
        depths = [int(match[1]) for match in numbered if match]
    elif all(map(_OUTLINE.fullmatch, column.cells)):
        depths = list(map(_outline_depth, column.cells))
    else:
        unnumbered = [row for row, match in enumerate(numbered) if not match]
        odd = [row for row in unnumbered if not _OUTLINE.fullmatch(column.cells[row])]
        row = (odd or unnumbered)[0]
        cause = f"{quoted(column.cells[row])} is no level"
        raise sheet.fail(row, f"{cause}: write them all like 2, like ..2 or like 1.2.3")

    found: list[int | None] = []
    above: list[int] = []
    top = min(depths)
    for row, depth in enumerate(depths):
        if depth - top > len(above):
            cause = f"the level {quoted(column.cells[row])} has no assembly just above it"
            raise sheet.fail(row, f"{cause}: each assembly must stand before its parts")
        del above[depth - top :]
        found.append(above[-1] if above else None)
        above.append(row)
    return found


def in_all(quantities: Sequence[int], held_by: Sequence[int | None]) -> list[int]:
    """Each row's quantity, times those of all the assemblies above it."""
    totals: list[int] = []
    for quantity, parent in zip(quantities, held_by, strict=True):
        totals.append(quantity if parent is None else quantity * totals[parent])
    return totals
