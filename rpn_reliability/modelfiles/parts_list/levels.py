"""The levels of a parts list: 0, 1, 2; or .1, ..2; or 1, 1.1, 1.1.1; or each row's parent."""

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


def is_level(cell: str) -> bool:
    return bool(_NUMBERED.fullmatch(cell) or _OUTLINE.fullmatch(cell))


def _named_parents(sheet: Sheet, column: Column) -> list[int | None] | None:
    """Each row's parent row, or None if the cells name no rows. An unknown parent is the top."""
    wanted = set(filter(None, column.cells))
    others = [each for each in sheet.columns if each is not column]
    naming = max(others, key=lambda each: len(wanted.intersection(each.cells)), default=None)
    if not naming or wanted.isdisjoint(naming.cells):
        return None
    names = set(naming.cells)
    found: list[int | None] = []
    above: dict[str, int] = {}
    for row, (name, parent) in enumerate(zip(naming.cells, column.cells, strict=True)):
        if parent and parent in names and parent not in above:
            raise sheet.fail(row, f"the assembly {quoted(parent)} must stand before its parts")
        found.append(above.get(parent) if parent else None)
        above[name] = row
    return found


def _depths(sheet: Sheet, column: Column) -> list[int]:
    sheet.require_filled(column)
    numbered = [_NUMBERED.fullmatch(cell) for cell in column.cells]
    if all(numbered):
        return [int(match[1]) for match in numbered if match]
    if all(map(_OUTLINE.fullmatch, column.cells)):
        return list(map(_outline_depth, column.cells))
    unnumbered = [row for row, match in enumerate(numbered) if not match]
    in_neither_form = [row for row in unnumbered if not _OUTLINE.fullmatch(column.cells[row])]
    row = in_neither_form[0] if in_neither_form else unnumbered[0]
    cause = f"{quoted(column.cells[row])} is no level"
    raise sheet.fail(row, f"{cause}: write them all like 2, like ..2 or like 1.2.3")


def parents(sheet: Sheet, column: Column) -> list[int | None]:
    """For each row, the row of the assembly that holds it."""
    has_levels = any(map(is_level, column.sample))
    named = None if has_levels else _named_parents(sheet, column)
    if named:
        return named
    depths = _depths(sheet, column)
    found: list[int | None] = []
    # The latest row at each depth, from the top down.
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


def total_quantities(quantities: Sequence[int], parent_rows: Sequence[int | None]) -> list[int]:
    """Each row's quantity, times those of all the assemblies above it."""
    totals: list[int] = []
    for quantity, parent in zip(quantities, parent_rows, strict=True):
        totals.append(quantity if parent is None else quantity * totals[parent])
    return totals
