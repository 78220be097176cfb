"""Reads a table as rows of numbers for a card's keys: as they stand, or by their columns' roles."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial

from rpn_reliability.errors import quoted
from rpn_reliability.modelfiles.named_columns import (
    find_names,
    find_roles,
    names_of,
    refuse_other_roles,
    required,
)
from rpn_reliability.modelfiles.parts_list.rate_units import power_in, time_in, time_warnings
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.doubts import doubts_about_rows
from rpn_reliability.modelfiles.tables.kind import Applied, Doubt, Kind, use
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.reader import read
from rpn_reliability.modelfiles.tables.reading import Reading, Table
from rpn_reliability.modelfiles.tables.roles import role_of
from rpn_reliability.modelfiles.tables.sheet import Sheet
from rpn_reliability.modelfiles.tables.totals import skip_labelled, skip_notes
from rpn_reliability.wording import counted

_FEWEST_NUMBERED = 4


@dataclass(frozen=True)
class NumberRows:
    rows: list[tuple[str, ...]]
    names: list[str]
    reading: Reading
    warnings: list[str]


@dataclass(frozen=True)
class _Rows:
    rows: list[tuple[str, ...]]
    names: list[str] = field(compare=False)


def _applied(
    sheet: Sheet, plan: Plan, columns: Sequence[Column], roles: Sequence[str], naming_role: str
) -> Applied[_Rows]:
    for column in columns:
        sheet.require_filled(column)
    rows = list(zip(*sheet.numbers(*(each.cells for each in columns)), strict=True))
    names, naming = names_of(sheet, plan, naming_role)
    total = f"{counted(len(rows), 'row')} of {counted(len(columns), 'number')}"
    return Applied(_Rows(rows, names), [*map(use, columns, roles), *naming], total)


def _apply_as_they_stand(sheet: Sheet, plan: Plan) -> Applied[_Rows]:
    refuse_other_roles(plan, ["name"])
    columns = sheet.all_chosen(plan, "score")
    return _applied(sheet, plan, columns, ["numbers"] * len(columns), "name")


def _apply_by_roles(
    sheet: Sheet, plan: Plan, roles: Sequence[str], naming_role: str
) -> Applied[_Rows]:
    refuse_other_roles(plan, [*roles, naming_role])
    return _applied(sheet, plan, required(sheet, plan, roles), roles, naming_role)


def _numbers(sheet: Sheet, plan: Plan) -> list[Column]:
    ignored = sheet.all_chosen(plan, "ignore")
    return [each for each in sheet.columns if each.holds_amounts and each not in ignored]


def _find_numbers(sheet: Sheet, plan: Plan) -> Plan:
    """All columns of numbers. A guess leaves out those that only name the rows."""
    if plan.score:
        return plan
    numbers = [each for each in _numbers(sheet, plan) if each is not sheet.with_role(plan, "name")]
    if not numbers:
        raise sheet.refusal("no column holds numbers")
    if not plan.no_guess:
        naming = ("identifier", "numbering", "name")
        numbers = [each for each in numbers if each.role not in naming] or numbers
    return plan.changed(score=tuple(map(sheet.name_of, numbers)))


def _find_in_order(sheet: Sheet, plan: Plan, roles: Sequence[str]) -> Plan:
    """A table without a header has its numbers in the order of the roles."""
    numbers = _numbers(sheet, plan)
    is_told = any(each.is_role_given for each in sheet.columns)
    if sheet.header_line or is_told or len(numbers) != len(roles):
        return plan
    return plan.with_roles(**dict(zip(roles, map(sheet.name_of, numbers), strict=True)))


def _doubts_about_rows(sheet: Sheet, plan: Plan, _: Applied[_Rows]) -> Iterator[Doubt]:
    # A remark such as DNP may stand in the column that names the rows.
    return doubts_about_rows(sheet, plan.changed(column=()))


def _warnings(sheet: Sheet, plan: Plan) -> Iterator[str]:
    """These are about what the keys do with the numbers, which no other reading would change."""
    columns = sheet.all_chosen(plan, "score")
    for column in columns:
        is_numbering = column.counts_up and len(column.cells) >= _FEWEST_NUMBERED
        may_be_unwanted = is_numbering and len(columns) > 1 and not column.name
        if may_be_unwanted and not plan.no_guess:
            yield f"{column.label} is keyed in too: if it only numbers the rows, give --ignore"
        if power_in(column.heading):
            yield (
                f"{column.label} is keyed in as it stands, and is not made a rate per hour: "
                "convert the column, or the answer will be wrong"
            )
        if column.role == "count":
            yield f"{column.label} is keyed in as a number, and does not repeat its row"
        if column.role in ("rate", "mtbf"):
            yield from time_warnings(column, time_in(column.heading))
    if plan.no_guess:
        return
    for column in sheet.free(plan.changed(column=())):
        is_status = role_of(column.name, "life") == "status"
        words = (cell for cell in column.sample if is_status or len(cell) > 1)
        survivors = [cell for cell in words if role_of(cell, "status") == "survived"]
        if survivors and not column.is_constant:
            line = sheet.lines[column.cells.index(survivors[0])]
            doubt = f"{quoted(survivors[0])} may mark a survivor, but each row is keyed in alike"
            yield f"line {line}: {doubt}: for life data, use solve life"


NUMBER_ROWS = Kind(
    section="parts",
    steps=(skip_notes, skip_labelled, _find_numbers, find_names),
    no_guess_steps=(_find_numbers,),
    apply=_apply_as_they_stand,
    doubts=_doubts_about_rows,
)


def read_number_rows(table: Table, options: Plan) -> NumberRows:
    """The columns of --score, or else all columns of numbers that do not just name the rows."""
    found = read(table, options, NUMBER_ROWS)
    warnings = [*found.warnings, *_warnings(found.sheet, found.plan)]
    return NumberRows(found.records.rows, found.records.names, found.reading, warnings)


def named_columns_kind(section: str, roles: Sequence[str]) -> Kind[_Rows]:
    naming_role = "unit" if section == "units" else "name"
    return Kind(
        section=section,
        steps=(
            skip_notes,
            skip_labelled,
            partial(_find_in_order, roles=roles),
            partial(find_roles, section=section, roles=roles),
            partial(find_names, role=naming_role),
        ),
        no_guess_steps=(),
        apply=partial(_apply_by_roles, roles=roles, naming_role=naming_role),
        doubts=_doubts_about_rows,
    )


def read_named_columns(
    table: Table, options: Plan, section: str, roles: Sequence[str]
) -> NumberRows:
    """In the order of `roles`, which is also that of a table without a header."""
    found = read(table, options, named_columns_kind(section, roles))
    return NumberRows(found.records.rows, found.records.names, found.reading, found.warnings)
