"""The lists from which a person changes a Plan. Each choice leads to a Plan or to another list."""

import re
from collections.abc import Callable, Iterator, Sequence
from string import ascii_lowercase
from typing import Any, NamedTuple

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.modelfiles.number_rows import NUMBER_ROWS
from rpn_reliability.modelfiles.parts_list.reader import PARTS_IN_GROUPS
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.cutting import hidden_parts
from rpn_reliability.modelfiles.tables.kind import Kind
from rpn_reliability.modelfiles.tables.plan import ANY, BLANK, NONE, OPTIONS, Plan, flag_of
from rpn_reliability.modelfiles.tables.roles import roles_in
from rpn_reliability.modelfiles.tables.sheet import Sheet
from rpn_reliability.wording import some_of

_MOST_VALUES = 14
_LONGEST_VALUE = 28


class Menu(NamedTuple):
    title: str
    prompt: str
    take: "Callable[[str], Plan | Menu]"
    """Raises an InputError for a reply that it does not understand."""
    choices: Sequence[tuple[str, str]] = ()
    """What to type, and what that means."""
    shows_lines: bool = False
    """Whether it is about the file's lines, and not the table's columns."""


_Choice = tuple[str, Plan | Menu]


def _one_of(title: str, choices: Sequence[_Choice]) -> Menu:
    numbered = {str(n): each for n, each in enumerate(choices, 1)}

    def take(reply: str) -> Plan | Menu:
        if reply not in numbered:
            raise InputError(f"{quoted(reply)} is not in the list")
        return numbered[reply][1]

    listed = [(key, text) for key, (text, _) in numbered.items()]
    return Menu(title, f"Type a number from 1 to {len(choices)}", take, listed)


def _cleared(plan: Plan, *fields: str) -> Plan:
    return plan.changed(**{field: getattr(Plan(), field) for field in fields})


def _value_menu(title: str, prompt: str, plan: Plan, field: str) -> Menu:
    """Asks for the value of one option."""

    def take(reply: str) -> Plan:
        rest = _cleared(plan, field)
        return rest if reply.lower() == "none" else rest.with_words([flag_of(field), reply])

    return Menu(title, f"{prompt}, or none", take)


def _without_layout(plan: Plan) -> Plan:
    """Keep only the notation and the rows, so that the layout and the roles are guessed again."""
    kept = ("encoding", "sheet", "header", "skip", "rows", "decimal", "day_first")
    return Plan(**{field: getattr(plan, field) for field in kept})


# A column's role.

_PARTS = {
    "rate=": "failure rate",
    "mtbf=": "MTBF",
    "count": "quantity",
    "factor": "factor on the rate",
    "level": "level in an indented list",
    "name=": "name of the part",
}
_ROLES = {
    "life": {
        "time": "time, or the date of the end",
        "start": "start: a date, or a meter reading",
        "status": "status: failed or survived",
        "count": "count of units in the row",
        "failures=": "number of failures in that time",
        "until": "end for rows with no time",
        "entry": "age when it came under watch",
        "last_good": "last age when seen working",
        "unit": "name of the repaired unit",
        "by": "group",
        "failed=": "units that failed at that time",
        "survived=": "units taken off at that time",
        "survivor_time=": "survivors' times, in a list",
        "mode": "mode of failure",
    },
    "scores": {"score": "score", "subject": "subject", "rater": "operator or gauge"},
    "parts": _PARTS,
    "parts in groups": _PARTS | {"by": "parallel group"},
    "numbers": {"score": "a number to key in"},
}
"""The roles that a column can be given, with their texts, by `name_of_kind`.

A role that ends in = is set with --column ROLE=COLUMN. Any other is a field of the Plan, except
that "start" is the first of two columns in the field `time`.
"""
_EXCLUDES = {"rate": "mtbf", "mtbf": "rate", "failures": "failed", "failed": "failures"}
"""Roles that a table cannot have together."""


def name_of_kind(kind: Kind[Any]) -> str:
    """The key to `_ROLES` and `_LAYOUTS`. For most kinds, it is their section of roles.toml."""
    if kind is NUMBER_ROWS:
        return "numbers"
    return "parts in groups" if kind is PARTS_IN_GROUPS else kind.section


def _roles_of(kind: str) -> dict[str, str]:
    if kind in _ROLES:
        return _ROLES[kind]
    return {f"{role}=": role.replace("_", " ") for role in roles_in(kind)}


def _without_column(plan: Plan, sheet: Sheet, column: Column) -> Plan:
    """The Plan in which no option names the column."""

    def is_other(name: str) -> bool:
        return sheet.matching(name) != [column]

    changes: dict[str, Any] = {}
    for flag, name in plan.named_columns():
        field = flag.removeprefix("--").replace("-", "_")
        if field == "column" or is_other(name):
            continue
        value = getattr(plan, field)
        if isinstance(value, tuple):
            changes[field] = tuple(filter(is_other, value))
        else:
            changes[field] = None
    if "status" in changes:
        changes["failed"] = ()
    roles = {role: name for role, name in plan.roles.items() if is_other(name)}
    return plan.changed(column=(), **changes).with_roles(**roles)


def _without_roles(plan: Plan, *roles: str) -> Plan:
    kept = {role: name for role, name in plan.roles.items() if role not in roles}
    return plan.changed(column=()).with_roles(**kept)


def _failed_values(plan: Plan, column: Column) -> Menu:
    values = [str(cell) or BLANK for cell in column.distinct]
    # Numbers as keys would be taken for the values themselves.
    has_numbers = any(value[0].isdigit() for value in values)
    keys = ascii_lowercase if has_numbers else [str(n) for n in range(1, _MOST_VALUES + 1)]
    by_key = dict(zip(keys, values[:_MOST_VALUES], strict=False))

    def take(reply: str) -> Plan:
        typed = re.split(r"[ ,]+", reply.lower())
        if all(key in by_key for key in typed):
            return plan.changed(failed=tuple(by_key[key] for key in dict.fromkeys(typed)))
        # The values themselves may be typed too, and one of them may hold a comma.
        pieces = [reply] if reply in values else reply.split(",")
        named = [each.strip() for each in pieces]
        known = {ANY, *(value.casefold() for value in values)}
        if not all(value.casefold() in known for value in named):
            raise InputError(f"{quoted(reply)} is not in the list")
        return plan.changed(failed=tuple(named))

    more = f" It has {len(values) - len(by_key)} more." if len(values) > len(by_key) else ""
    return Menu(
        f"Which values of {column.label} mean failed? All others survived.{more}",
        f"Type the {'letter' if has_numbers else 'number'} of each, or any for any entry",
        take,
        [(key, quoted(value, _LONGEST_VALUE)) for key, value in by_key.items()],
    )


def _with_role(plan: Plan, role: str, column: Column, name: str) -> Plan | Menu:
    """Give a role to a column that has none in the Plan. `name` is what an option calls it."""
    if role == "time":
        return plan.changed(time=(*plan.time[:-1], name), time_unit=None)
    if role == "start":
        return plan.changed(time=(name, *plan.time[-1:]), time_unit=None)
    if role == "status":
        plan = _without_roles(plan, "failures", "failed").changed(status=name, failed=())
        return plan if plan.readouts else _failed_values(plan, column)
    if role.endswith("="):
        role = role.removesuffix("=")
        if role in ("failures", "failed"):
            plan = _cleared(plan, "status", "failed")
        return _without_roles(plan, _EXCLUDES.get(role, role)).with_roles(**{role: name})
    earlier = getattr(plan, role)
    value = (*earlier, name) if isinstance(earlier, tuple) else name
    return plan.changed(**{role: value})


def column_menu(plan: Plan, sheet: Sheet, column: Column, kind: str) -> Menu:
    rest = _without_column(plan, sheet, column)
    name = sheet.name_of(column)
    is_end_of_period = len(plan.time) == 2 and rest.time == plan.time[:1]
    choices: list[_Choice] = []
    for role, text in _roles_of(kind).items():
        if role == "time" and is_end_of_period:
            # It has that role already, and must not take the place of the start.
            choices.append((text, plan))
        else:
            choices.append((text, _with_role(rest, role, column, name)))
    choices.append(("nothing: leave it out", rest.ignoring(name)))
    label = f"{column.number}, {column.label}" if column.name else str(column.number)
    if cells := some_of([quoted(cell, 12) for cell in column.sample[:3]]):
        label += f" ({cells})"
    return _one_of(f"What is column {label}?", choices)


# The rows.


def _lines_of(plan: Plan, reply: str) -> tuple[int, ...]:
    """The numbers of the lines in a reply such as "4 7-9", which is read as --skip reads it."""
    words = []
    for text in re.split(r"[ ,]+", reply):
        words += ["--skip", text]
    return _cleared(plan, "skip").with_words(words).skip


def rows_menu(plan: Plan, sheet: Sheet | None) -> Menu:
    def with_header(reply: str) -> Plan:
        return _without_layout(plan).with_words(["--header", reply])

    def leave_out(reply: str) -> Plan:
        return plan.skipping(_lines_of(plan, reply))

    def bring_back(reply: str) -> Plan:
        lines = set(_lines_of(plan, reply))
        if lines.isdisjoint(plan.skip):
            raise InputError(f"{quoted(reply)} is not among the lines that are left out")
        return plan.changed(skip=tuple(line for line in plan.skip if line not in lines))

    def asking(title: str, prompt: str, take: Callable[[str], Plan]) -> Menu:
        return Menu(title, prompt, take, shows_lines=True)

    lines = "Type their numbers, such as 4 7-9"
    header = asking("Which line is the header?", "Type its number, or 0 for none", with_header)
    choices: list[_Choice] = [
        ("another line is the header", header),
        ("leave out lines", asking("Which lines are no data?", lines, leave_out)),
    ]
    if plan.skip:
        choices.append(("bring back lines", asking("Which lines count?", lines, bring_back)))
    if plan.rows == "visible":
        choices.append(("what is hidden or struck out counts too", plan.changed(rows="all")))
    elif sheet and hidden_parts(sheet):
        choices.append(("leave out what is hidden or struck out", plan.changed(rows="visible")))
    return _one_of("What is to change?", choices)._replace(shows_lines=True)


# The layouts.


def _end_menu(plan: Plan) -> Menu:
    title = "Until when did the survivors run that have no time of their own?"
    return _value_menu(title, "Type an age, a date or a column's header", plan, "until")


def _population_menu(plan: Plan) -> Menu:
    """It goes on to ask how long the unlisted units ran, if the Plan does not say."""
    menu = _value_menu("How many units were there in all?", "Type their number", plan, "population")

    def take(reply: str) -> Plan | Menu:
        changed = menu.take(reply)
        assert isinstance(changed, Plan)
        has_end = changed.until or changed.readouts
        return _end_menu(changed) if changed.population and not has_end else changed

    return menu._replace(take=take)


def _life_layouts(plan: Plan) -> Iterator[_Choice]:
    if plan.block or plan.nevada:
        rows = _without_layout(plan)
    else:
        rows = _cleared(plan, "times", "readouts", "unit")
    repairs = rows.changed(unit=plan.unit)
    readouts = _cleared(rows, "failed", "entry", "last_good")
    yield "each row is the life of a unit, or of several like ones", rows.changed(times="lives")
    yield "a log of repairs, with the age at each failure", repairs.changed(times="cumulative")
    yield "a log of repairs, with the times between failures", repairs.changed(times="between")
    yield "read-outs of a batch, with the new failures", readouts.changed(readouts="new")
    yield "read-outs of a batch, with the failures so far", readouts.changed(readouts="total")
    yield "every number is a time of failure", _without_layout(plan).changed(block=True)
    yield "a Nevada table of shipments and returns", _without_layout(plan).changed(nevada=True)
    yield f"rows with no time survived until {plan.until or '...'}", _end_menu(plan)
    population = f"there were {plan.population or '...'} units, and those not listed survived"
    yield population, _population_menu(plan)
    title = "What is the unit of the times?"
    unit_menu = _value_menu(title, "Type one, such as days", plan, "time_unit")
    yield f"the times are in {plan.time_unit or '...'}", unit_menu


def _score_layouts(plan: Plan) -> Iterator[_Choice]:
    bare = _without_layout(plan)
    yield "each row is a subject", bare.changed(subject="rows")
    yield "each column is a subject", bare.changed(subject="columns")
    yield "the headers of the scores name the operators", plan.changed(rater="header")
    yield "there are no operators", plan.changed(rater=NONE)


def _rate_units(plan: Plan) -> Iterator[_Choice]:
    meanings = {
        "hour": "failures per hour",
        "thousand": "failures per thousand hours",
        "million": "failures per million hours",
        "fit": "FIT, which is failures per billion hours",
        "percent-thousand": "per cent per thousand hours",
        "year": "failures per year",
    }
    rest = _without_roles(plan, "rate_unit")
    for unit in OPTIONS["rate_unit"].choices:
        yield f"the rates are in {meanings[unit]}", rest.changed(rate_unit=unit)


_LAYOUTS = {
    "life": _life_layouts,
    "scores": _score_layouts,
    "parts": _rate_units,
    "parts in groups": _rate_units,
}


def has_layouts(kind: str) -> bool:
    return kind in _LAYOUTS


def layout_menu(plan: Plan, kind: str) -> Menu:
    return _one_of("How is the table laid out?", list(_LAYOUTS[kind](plan)))
