"""A Plan says how to read a table. It holds exactly what options can say, and nothing else.

The options that a user gave are a Plan too, whose other fields are still open.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace
from itertools import groupby
from typing import Any, NamedTuple

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.wording import thousands

NONE = "none"
"""As a status, a count or a grouping, it says that the table has none."""
BLANK, ANY = "blank", "any"
"""As values of --failed: an empty cell, and any entry at all."""
_MOST_SKIPPED = 1_000_000
_LARGEST_WHOLE = 10**15


class Option(NamedTuple):
    help: str
    value: str = "COLUMN"
    """What the help calls its value. A switch has none."""
    choices: tuple[str, ...] = ()


RATE_UNITS = ("hour", "thousand", "million", "fit", "percent-thousand", "year")
OPTIONS = {
    "encoding": Option("The text's encoding, such as cp1251.", "NAME"),
    "sheet": Option("The sheet of a workbook.", "NAME"),
    "header": Option("The header's line, or 0 if there is none.", "LINE"),
    "skip": Option("A line to leave out, or a range such as 7-9. Give it for each.", "LINE"),
    "rows": Option("Whether what is hidden or struck out counts.", "", ("all", "visible")),
    "decimal": Option("The decimal mark.", "", ("point", "comma")),
    "day_first": Option("How to read a date such as 01/02/2024.", ""),
    "block": Option("Every number in the table is a time of failure.", ""),
    "nevada": Option("Each row is a shipment of --count units, and then its returns.", ""),
    "entry": Option("The age at which each unit came under watch."),
    "last_good": Option("The last age at which each failed unit was seen working."),
    "time": Option("The times. Give it twice for a start and an end."),
    "time_unit": Option("The unit of the times, such as days.", "UNIT"),
    "times": Option(
        "The times are lives, one repaired unit's ages at its failures, or the times between them.",
        "",
        ("lives", "cumulative", "between"),
    ),
    "until": Option("A row with no time survived until this column, date or age.", "END"),
    "population": Option("There were N units, and those that are not listed survived.", "N"),
    "readouts": Option(
        "The times are inspections of one batch, and --status counts its new or total failures.",
        "",
        ("new", "total"),
    ),
    "status": Option("What tells failures from survivors, or none."),
    "failed": Option(
        "A status that means failed, blank for an empty cell, or any. Give it for each.", "VALUE"
    ),
    "mode": Option("What names each failure's mode. It is blank for a survivor."),
    "unit": Option("What names the repaired units, whose times are cumulative."),
    "subject": Option("What names the subjects; or rows, or columns, if each is a subject."),
    "rater": Option("What names the operators or gauges, or header if the headers do."),
    "score": Option("A column of scores. Give it for each."),
    "column": Option("The column that has a role, as in price=Cost.", "ROLE=COLUMN"),
    "rate_unit": Option(
        "The rates are per hour, per thousand or million hours, in FIT, in % per thousand hours, "
        "or per year. MTBFs are in that much time.",
        "",
        RATE_UNITS,
    ),
    "count": Option("How many units each row stands for, or none."),
    "factor": Option("What multiplies each rate of a parts list. Give it for each."),
    "level": Option("The levels of an indented parts list."),
    "by": Option("What puts the rows into groups."),
    "ignore": Option("A column that does not matter. Give it for each."),
    "no_guess": Option("Read only what the options name, and drop no row.", ""),
}
"""By the Plan's field, in the order in which they are written."""
_COLUMN_FIELDS = tuple(field for field, option in OPTIONS.items() if option.value == "COLUMN")
_DATE_ORDERS = {"--day-first": True, "--month-first": False}


def flag_of(field: str) -> str:
    return f"--{field.replace('_', '-')}"


def _field_of(flag: str) -> str:
    return "day_first" if flag in _DATE_ORDERS else flag[2:].replace("-", "_")


def takes_value(flag: str) -> bool:
    option = OPTIONS[_field_of(flag)]
    return bool(option.value or option.choices)


def _whole(flag: str, text: str) -> int:
    if not re.fullmatch("[0-9]+", text.strip()):
        raise InputError(f"{flag} takes a whole number, not {quoted(text)}")
    # int() refuses a text of thousands of digits, and float() does not.
    number = float(text)
    if number > _LARGEST_WHOLE:
        raise InputError(f"{flag} takes a whole number up to 1e15, not {quoted(text)}")
    return int(number)


def _lines(text: str) -> range:
    first, _, last = text.partition("-")
    lines = range(_whole("--skip", first or text), _whole("--skip", last or first) + 1)
    if not lines:
        raise InputError(f"--skip takes a line, or a range such as 7-9, not {quoted(text)}")
    if len(lines) > _MOST_SKIPPED:
        limit = f"the limit of {thousands(_MOST_SKIPPED)} lines in one range"
        raise InputError(f"--skip {quoted(text)} has more than {limit}")
    return lines


def _ranges(lines: Sequence[int]) -> Iterator[str]:
    """Sorted lines as values of --skip, such as "3" and "7-9"."""
    # Along a run of consecutive lines, the line less its index stays the same.
    for _, pairs in groupby(enumerate(lines), key=lambda pair: pair[1] - pair[0]):
        run = [line for _, line in pairs]
        yield str(run[0]) if len(run) == 1 else f"{run[0]}-{run[-1]}"


def _as_tuple(value: Any) -> tuple[Any, ...]:
    """An option that may be repeated has a tuple of values, and any other has a single one."""
    return value if isinstance(value, tuple) else (value,)


@dataclass(frozen=True)
class Plan:
    """Each field is the option of its name. A column is named by its header or its number."""

    encoding: str | None = None
    sheet: str | None = None
    header: int | None = None
    skip: tuple[int, ...] = ()
    rows: str | None = None
    decimal: str | None = None
    day_first: bool | None = None
    block: bool = False
    nevada: bool = False
    entry: str | None = None
    last_good: str | None = None
    time: tuple[str, ...] = ()
    time_unit: str | None = None
    times: str | None = None
    until: str | None = None
    population: int | None = None
    readouts: str | None = None
    status: str | None = None
    failed: tuple[str, ...] = ()
    mode: str | None = None
    unit: str | None = None
    subject: str | None = None
    rater: str | None = None
    score: tuple[str, ...] = ()
    column: tuple[str, ...] = ()
    """Each is ROLE=COLUMN, for a role that has no option of its own."""
    rate_unit: str | None = None
    count: str | None = None
    factor: tuple[str, ...] = ()
    level: str | None = None
    by: str | None = None
    ignore: tuple[str, ...] = ()
    no_guess: bool = False

    @classmethod
    def taken_from(cls, values: dict[str, Any]) -> "Plan":
        """Remove the table's options from a command's option values, and make a Plan of them."""
        plan = cls()
        for field in OPTIONS:
            value = values.pop(field, None)
            if isinstance(value, bool):
                plan = plan.changed(**{field: value})
            elif value is not None:
                for text in _as_tuple(value):
                    plan = plan._with_value(field, text)
        return plan

    def with_words(self, words: Sequence[str]) -> "Plan":
        """This Plan with more options added, which are given as the words of a command line."""
        plan, rest = self, iter(words)
        for flag in rest:
            if takes_value(flag):
                plan = plan._with_value(_field_of(flag), next(rest))
            else:
                plan = plan.changed(**{_field_of(flag): _DATE_ORDERS.get(flag, True)})
        return plan

    def _with_value(self, field: str, text: str) -> "Plan":
        flag, choices = flag_of(field), OPTIONS[field].choices
        if choices and text not in choices:
            raise InputError(f"{flag} takes {' or '.join(choices)}")
        if field == "skip":
            return self.skipping(_lines(text))
        if field in ("header", "population"):
            return self.changed(**{field: _whole(flag, text)})
        if isinstance(earlier := getattr(self, field), tuple):
            return self.changed(**{field: (*earlier, text)})
        if field in ("status", "count", "by") and text.casefold() == NONE:
            text = NONE
        return self.changed(**{field: text})

    def words(self) -> list[str]:
        """The options that say this Plan, for a command line."""
        words = []
        for field in OPTIONS:
            value = getattr(self, field)
            if self.is_open(field):
                continue
            if field == "day_first":
                words.append("--day-first" if value else "--month-first")
            elif value is True:
                words.append(flag_of(field))
            elif field == "skip":
                for lines in _ranges(value):
                    words += [flag_of(field), lines]
            else:
                for each in _as_tuple(value):
                    words += [flag_of(field), str(each)]
        return words

    def is_open(self, field: str) -> bool:
        """Whether the field still has its default, so that a guess may fill it in."""
        value = getattr(self, field)
        return value is _DEFAULTS[field] or value == ()

    def changed(self, **values: Any) -> "Plan":
        return replace(self, **values)

    def filled(self, **values: Any) -> "Plan":
        """Like `changed`, but a field that already has a value keeps it."""
        return self.changed(**{name: value for name, value in values.items() if self.is_open(name)})

    def skipping(self, lines: Sequence[int]) -> "Plan":
        return self.changed(skip=tuple(sorted({*self.skip, *lines})))

    def ignoring(self, *names: str) -> "Plan":
        return self.changed(ignore=(*self.ignore, *names))

    @property
    def roles(self) -> dict[str, str]:
        """The column that --column gives each role."""
        pairs = (each.partition("=") for each in self.column)
        return {role.strip().casefold(): name for role, _, name in pairs}

    def with_roles(self, **names: str) -> "Plan":
        roles = self.roles | names
        return self.changed(column=tuple(f"{role}={name}" for role, name in roles.items()))

    def keeps(self, given: "Plan") -> bool:
        """Whether this Plan agrees with all the given options. It may skip and ignore more."""
        for field in OPTIONS:
            if field == "column" or given.is_open(field):
                continue
            own, wanted = getattr(self, field), getattr(given, field)
            if field in ("skip", "ignore"):
                if not set(wanted) <= set(own):
                    return False
            elif own != wanted:
                return False
        return True

    def named_columns(self) -> Iterator[tuple[str, str]]:
        """Each option that may name a column, with that name."""
        for field in _COLUMN_FIELDS:
            value = getattr(self, field)
            for name in _as_tuple(value):
                if name is not None and name != NONE:
                    yield flag_of(field), name
        for name in self.roles.values():
            yield "--column", name
        # A bare number is an age.
        if self.until and not re.fullmatch(r"[0-9.,eE+]+", self.until):
            yield "--until", self.until


_DEFAULTS = {each.name: each.default for each in fields(Plan)}
