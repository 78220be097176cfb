"""Units for `allocate`: unit, parent, reliability, price and lambda."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches

from rpn_reliability import models
from rpn_reliability.errors import InputError, quoted, unknown
from rpn_reliability.modelfiles.tables.cells import without_asides, words_of
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.reading import Reading
from rpn_reliability.modelfiles.tables.sheet import Sheet
from rpn_reliability.modelfiles.tables.source import TableText
from rpn_reliability.models.input_checks import FigureError

_COLUMNS = {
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
    reading: Reading
    warnings: list[str]

    @contextmanager
    def naming_lines(self) -> Iterator[None]:
        """Within the block, an error about a unit gains that unit's line."""
        try:
            yield
        except FigureError as error:
            if not error.names:
                raise
            raise InputError(f"line {self.lines[error.names[0]]}: {error}") from None


def _folded(name: str) -> str:
    return "_".join(words_of(without_asides(name)))


def _field_of(name: str) -> str | None:
    folded = _folded(name)
    return next((field for field, others in _COLUMNS.items() if folded in (field, *others)), None)


def _columns(sheet: Sheet) -> dict[str, Column]:
    """The column of each field. A field's own name comes before its other names."""
    found = {}
    for field in _COLUMNS:
        named = [each for each in sheet.columns if _field_of(each.name) == field]
        named = [each for each in named if _folded(each.name) == field] or named
        if len(named) > 1 and field != "unit":
            raise sheet.refusal(f"{named[0].label} and {named[1].label} could both be the {field}")
        if not named:
            others = [each.name for each in sheet.columns if not _field_of(each.name)]
            for name in others:
                if get_close_matches(_folded(name), [field], cutoff=0.7):
                    raise sheet.refusal(str(unknown("column", name, [field])))
            raise sheet.refusal(f"no column is called {quoted(field)}")
        found[field] = named[0]
        sheet.use(named[0], field)
    return found


def read_units(table: TableText) -> UnitsFile:
    """Take a table of units, and give them for `models.allocate`."""
    sheet = Sheet(table, lambda name: _field_of(name) is not None)
    columns = _columns(sheet)
    names, parents = columns["unit"].cells, columns["parent"].cells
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

    figures = sheet.numbers([columns[field].cells for field in ("reliability", "price", "lambda")])
    units = [
        models.Unit(name, parent_called(parent), *(float(cell) if cell else None for cell in cells))
        for name, parent, *cells in zip(names, parents, *figures, strict=True)
    ]
    return UnitsFile(units, lines, sheet.reading(), sheet.warnings)
