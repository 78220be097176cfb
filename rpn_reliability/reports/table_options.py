"""The options that say how to read a table, for `solve`, `run` and `keys`."""

import re
import shlex
from collections.abc import Callable
from typing import Any, TypeVar

import click

from rpn_reliability.errors import InputError
from rpn_reliability.machine.keyboard.words import FILE_WORD

_Function = TypeVar("_Function", bound=Callable[..., Any])
_ONE: dict[str, Any] = {"metavar": "COLUMN"}
_SEVERAL = _ONE | {"multiple": True}
_OPTIONS: dict[str, tuple[str, dict[str, Any]]] = {
    "--time": ("The times. Give it twice for a start and an end.", _SEVERAL),
    "--status": ("What tells failures from survivors, or none.", _ONE),
    "--failed": (
        "A status that means failed, or blank for an empty cell. Give it for each.",
        _SEVERAL | {"metavar": "VALUE"},
    ),
    "--count": ("How many units each row stands for, or none.", _ONE),
    "--entry": ("The age at which each unit came under watch.", _ONE),
    "--last-good": ("The last age at which each failed unit was seen working.", _ONE),
    "--unit": ("What names the repaired units, whose times are cumulative.", _ONE),
    "--by": ("What puts the rows into groups.", _ONE),
    "--day-first/--month-first": ("How to read a date such as 01/02/2024.", {"default": None}),
    "--subject": ("What names the subjects; or rows, or columns, if each is a subject.", _ONE),
    "--score": ("A column of scores. Give it for each.", _SEVERAL),
    "--rater": ("What names the operators or gauges.", _ONE),
    "--column": (
        "The column that has a role, as in price=Cost.",
        _SEVERAL | {"metavar": "ROLE=COLUMN"},
    ),
    "--ignore": ("A column that does not matter. Give it for each.", _SEVERAL),
    "--rows": (
        "Whether hidden and struck-out rows count.",
        {"type": click.Choice(["all", "visible"])},
    ),
    "--decimal": ("The decimal mark.", {"type": click.Choice(["point", "comma"])}),
    "--sheet": ("The sheet of an Excel workbook.", {"metavar": "NAME"}),
}
_FOR_EVERY_TABLE = ("ignore", "rows", "decimal", "sheet")
TAKES_VALUE = {flag: "/" not in flags for flags in _OPTIONS for flag in flags.split("/")}
_VALUE = r"""(?:"[^"]*"|'[^']*'|\S)"""


def table_options(*names: str) -> Callable[[_Function], _Function]:
    """Those named, or all, and those that every table takes. Each fills a field of TableOptions."""

    def add(function: _Function) -> _Function:
        for flags, (text, settings) in reversed(_OPTIONS.items()):
            if not names or flags[2:].partition("/")[0] in (*names, *_FOR_EVERY_TABLE):
                function = click.option(flags, help=text, **settings)(function)
        return function

    return add


def _option_words(flag: str, written: str) -> list[str]:
    try:
        values = shlex.split(written)
    except ValueError:
        values = [written]
    if len(values) != TAKES_VALUE[flag]:
        raise InputError(f"{flag} takes {'a' if TAKES_VALUE[flag] else 'no'} value")
    kind = _OPTIONS[flag][1].get("type") if values else None
    if kind and values[0] not in kind.choices:
        raise InputError(f"{flag} takes {' or '.join(kind.choices)}")
    return [flag, *values]


def part_options(line: str) -> tuple[str, dict[str, list[str]]]:
    """A line's keys, and the options of each @FILE among them, by its name.

    Options right after an @FILE are its own. Any others are for every file of the line.
    """
    from rpn_reliability.cards.keying.data_line import name_and_key

    flags = "|".join(TAKES_VALUE)
    value = rf"(?:=|(?<!-first)\s+(?!--[a-z]))({_VALUE}+)"
    option = rf"(?<!\S)({flags})(?:{value})?(?!\S)"
    given: list[tuple[str | None, str]] = []
    keys, names, owner = [], [], None
    for match in re.finditer(rf"{FILE_WORD.pattern}|{option}|\s+|\S+", line):
        file, flag, written = match.groups()
        if flag:
            given += [(owner, word) for word in _option_words(flag, written or "")]
            continue
        keys.append(match[0])
        if match[0].strip():
            owner = file and name_and_key(file)[0]
            names += [owner] if owner else []
    if given and not names:
        raise InputError(f"{given[0][1]} says how to read a table, but no @FILE is among the keys")
    return "".join(keys), {name: [w for of, w in given if of in (name, None)] for name in names}
