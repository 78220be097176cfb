"""Units for `allocate`: unit, parent, reliability, price and lambda."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from rpn_reliability import models
from rpn_reliability.errors import InputError, quoted
from rpn_reliability.modelfiles.tables.sheet import Columns, Sheet
from rpn_reliability.models.input_checks import FigureError

_COLUMNS: Columns = {
    "unit": ("name", "id", "item"),
    "parent": ("parent_unit",),
    "reliability": ("r",),
    "price": ("cost",),
    "lambda": ("λ",),
}
_NO_PARENT = ("", "-", "–", "—", "none", "n/a", "na")


@dataclass(frozen=True)
class UnitsFile:
    units: "list[models.Unit]"
    lines: dict[str, int]
    warnings: tuple[str, ...]

    @contextmanager
    def naming_lines(self) -> Iterator[None]:
        """Within the block, an error about a unit gains that unit's line."""
        try:
            yield
        except FigureError as error:
            if not error.names:
                raise
            raise InputError(f"line {self.lines[error.names[0]]}: {error}") from None


def read_units(text: str) -> UnitsFile:
    """Take the text of a table of units, and give them for `models.allocate`."""
    sheet = Sheet(text, _COLUMNS)
    places = sheet.fields()
    warnings = sheet.unused(places)
    for field in _COLUMNS:
        if field not in places:
            raise InputError(f"line {sheet.header_line or 1}: no column is called {quoted(field)}")
    names, parents = sheet.columns[places["unit"]], sheet.columns[places["parent"]]
    if "" in names:
        raise sheet.fail(names.index(""), "the unit has no name")
    lines = dict(zip(names, sheet.lines, strict=True))
    in_any_case = {name.casefold(): name for name in names}

    def parent_called(cell: str) -> str | None:
        if cell in lines:
            return cell
        # A column of numbers with a gap in it often comes back as 11.0 for 11.
        folded = cell.casefold().removesuffix(".0")
        return None if folded in _NO_PARENT else in_any_case.get(folded, cell)

    figures = sheet.numbers([places[field] for field in ("reliability", "price", "lambda")])
    units = [
        models.Unit(name, parent_called(parent), *(float(cell) if cell else None for cell in cells))
        for name, parent, *cells in zip(names, parents, *figures, strict=True)
    ]
    return UnitsFile(units, lines, warnings)
