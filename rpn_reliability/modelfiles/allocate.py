"""Units for `allocate`: unit, parent, reliability, price and lambda, and their bounds."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

from rpn_reliability import models
from rpn_reliability.errors import InputError, quoted
from rpn_reliability.modelfiles.named_columns import find_roles, refuse_other_roles, required
from rpn_reliability.modelfiles.tables.cells import NOT_GIVEN, is_percentage
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.kind import Applied, Doubt, Kind, use
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.reader import read
from rpn_reliability.modelfiles.tables.reading import Reading, Table
from rpn_reliability.modelfiles.tables.roles import role_of
from rpn_reliability.modelfiles.tables.sheet import Sheet
from rpn_reliability.models.input_checks import FigureError, some_names
from rpn_reliability.wording import counted

_ROLES = ("unit", "parent", "reliability", "price", "lambda")
_BOUNDS = ("min", "max")
_WITH_REMARK = re.compile(r"([^(]+)\(.*\)")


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


def _bound(sheet: Sheet, plan: Plan, which: str) -> list[int | None]:
    """Each unit's least or greatest number of copies, if it has one."""
    if not (column := sheet.with_role(plan, which)):
        return [None] * len(sheet.lines)
    (texts,) = sheet.given(column)
    for row, text in enumerate(texts):
        if text and not float(text).is_integer():
            raise sheet.fail(row, f"the {which} must be a whole number of copies, not {text}")
    return [int(float(text)) if text else None for text in texts]


def _limited_amounts(sheet: Sheet, limited: Sequence[str]) -> list[dict[str, float]]:
    """What one copy of each unit takes of each limited thing."""
    uses: list[dict[str, float]] = [{} for _ in sheet.lines]
    for name in limited:
        column = sheet.named("--limit", name)
        for own, text in zip(uses, *sheet.given(column), strict=True):
            if text:
                own[name] = float(text)
    return uses


def _is_in_per_cent(sheet: Sheet, column: Column, texts: Sequence[str]) -> bool:
    """Reliabilities that are nowhere over 1 are fractions, whatever their header says."""
    past_one = [row for row, text in enumerate(texts) if text and 1 < float(text) <= 100]
    if past_one and not re.search(r"(?i)%|per ?cent", column.heading):
        raise sheet.fail(
            past_one[0],
            f"the reliability {quoted(column.cells[past_one[0]])} is over 1: if it is in per cent, "
            "call the column 'reliability (%)'",
        )
    return bool(past_one)


def _fractions(column: Column, texts: Sequence[str]) -> list[str]:
    """A cell with its own per cent sign is a fraction already."""
    return [
        text if not text or is_percentage(cell) else str(Decimal(text) / 100)
        for text, cell in zip(texts, column.cells, strict=True)
    ]


def _cost_warnings(sheet: Sheet, units: "list[models.Unit]") -> Iterator[str]:
    small = []
    for line, unit in zip(sheet.lines, units, strict=True):
        if unit.price == 0 and unit.cost_base is not None and unit.cost_base <= 1:
            yield (
                f"line {line}: more copies of {quoted(unit.name)} cost nothing, so it can be "
                "copied without end: if it cannot be bought whole, leave its figures blank"
            )
        if unit.cost_base and 0 < unit.cost_base < 1:
            small.append(line)
    if small:
        yield (
            f"line {small[0]}: a lambda below 1 looks like a failure rate, but lambda is a cost: "
            "x copies cost price * x + lambda ^ x. Write 0 if copies cost only their price"
        )


def _doubts(sheet: Sheet, plan: Plan, applied: "Applied[list[models.Unit]]") -> Iterator[Doubt]:
    for line, unit in zip(sheet.lines, applied.records, strict=True):
        if role_of(unit.name, "row") in ("total", "named_total") and unit.parent:
            yield Doubt(f"line {line}: {quoted(unit.name)} is taken for a unit, not for a sum")
    used = {each.number for each in applied.uses}
    for column in sheet.amounts(plan, "", "copies"):
        if column.number in used:
            continue
        if column.role and column.largest > 1:
            yield Doubt(
                f"{column.label} is not used, so the system needs just one of each unit: if it "
                "needs several, give each a row"
            )
        elif not column.role and not column.runs_like_serials:
            yield Doubt(f"the column {column.label.removeprefix('column ')} is not used")


def _parents(sheet: Sheet, names: Sequence[str], cells: Sequence[str]) -> list[str | None]:
    """The unit that each cell means. A remark may be left off, as in `1` for `1(system)`."""
    exact = set(names)
    in_any_case = {name.casefold(): name for name in names}
    without_remark: dict[str, list[str]] = {}
    for name in dict.fromkeys(names):
        if match := _WITH_REMARK.fullmatch(name):
            without_remark.setdefault(match[1].strip().casefold(), []).append(name)

    def meant(row: int, cell: str) -> str | None:
        if cell in exact:
            return cell
        # A column of numbers with a gap in it often comes back as 11.0 for 11.
        folded = cell.casefold().removesuffix(".0")
        if folded in NOT_GIVEN:
            return None
        if folded in in_any_case:
            return in_any_case[folded]
        units = without_remark.get(folded, [cell])
        if len(units) > 1:
            cause = f"the parent {quoted(cell)} could be any of {some_names(units)}"
            raise sheet.fail(row, f"{cause}: write its whole name")
        return units[0]

    return [meant(row, cell) for row, cell in enumerate(cells)]


def _apply(sheet: Sheet, plan: Plan, limited: Sequence[str]) -> "Applied[list[models.Unit]]":
    refuse_other_roles(plan, (*_ROLES, *_BOUNDS))
    unit, parent, reliability, price, cost_base = required(sheet, plan, _ROLES)
    names = list(map(str, unit.cells))
    if "" in names:
        raise sheet.fail(names.index(""), "the unit has no name")
    parents = _parents(sheet, names, list(map(str, parent.cells)))
    texts = sheet.given(reliability, price, cost_base)
    is_in_per_cent = _is_in_per_cent(sheet, reliability, texts[0])
    if is_in_per_cent:
        texts[0] = _fractions(reliability, texts[0])
    figures = [[float(text) if text else None for text in each] for each in texts]
    fewest, most = (_bound(sheet, plan, which) for which in _BOUNDS)
    units = list(
        map(models.Unit, names, parents, *figures, fewest, most, _limited_amounts(sheet, limited))
    )

    uses = {}
    for role in (*_ROLES, *_BOUNDS):
        if column := sheet.with_role(plan, role):
            meaning = "per cent" if is_in_per_cent and column is reliability else ""
            uses[column] = use(column, role, meaning)
    for name in limited:
        column = sheet.named("--limit", name)
        uses.setdefault(column, use(column, f"limited {name}"))
    assemblies = set(filter(None, parents))
    total = f"{counted(len(units), 'unit')} in {counted(len(assemblies), 'module')}"
    return Applied(units, list(uses.values()), total, warnings=list(_cost_warnings(sheet, units)))


def units_kind(limited: Sequence[str]) -> "Kind[list[models.Unit]]":
    return Kind(
        section="units",
        steps=(partial(find_roles, section="units", roles=_ROLES, optional=_BOUNDS),),
        no_guess_steps=(),
        apply=partial(_apply, limited=tuple(limited)),
        doubts=_doubts,
    )


def read_units(table: Table, options: Plan, limited: Sequence[str] = ()) -> UnitsFile:
    """`limited` names the columns that have limits."""
    found = read(table, options, units_kind(limited))
    names = (unit.name for unit in found.records)
    lines = dict(zip(names, found.sheet.lines, strict=True))
    return UnitsFile(found.records, lines, found.reading, found.warnings)
