"""Units for `allocate`: unit, parent, reliability, price and lambda."""

from typing import NamedTuple

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.modelfiles.sheet import Columns, Sheet
from rpn_reliability.models.units import Unit

_COLUMNS: Columns = {
    "unit": ("name", "id", "item"),
    "parent": ("parent_unit",),
    "reliability": ("r",),
    "price": ("cost",),
    "lambda": ("λ",),
}
_NO_PARENT = ("", "-", "–", "—", "none", "n/a", "na")


class Units(NamedTuple):
    units: list[Unit]
    lines: dict[str, int]
    warnings: tuple[str, ...]


def read_units(text: str) -> Units:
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
        return None if cell.casefold() in _NO_PARENT else in_any_case.get(cell.casefold(), cell)

    figures = sheet.numbers([places[field] for field in ("reliability", "price", "lambda")])
    units = [
        Unit(name, parent_called(parent), *(float(cell) if cell else None for cell in cells))
        for name, parent, *cells in zip(names, parents, *figures, strict=True)
    ]
    return Units(units, lines, warnings)
