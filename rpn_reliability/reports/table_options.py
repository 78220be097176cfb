"""The options that say how to read a table, for `solve`, `run` and `keys`."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

import click

from rpn_reliability.errors import InputError
from rpn_reliability.machine.keyboard.words import FILE_WORD
from rpn_reliability.modelfiles.tables.plan import OPTIONS, Plan, flag_of, takes_value
from rpn_reliability.shell import split_words

_Function = TypeVar("_Function", bound=Callable[..., Any])
_FOR_EVERY_TABLE = ("encoding", "sheet", "header", "skip", "rows", "decimal", "ignore", "no_guess")
_FLAGS = [*map(flag_of, OPTIONS), "--month-first"]
TAKES_VALUE = {flag: takes_value(flag) for flag in _FLAGS}
QUOTED_PIECE = r"""(?:"[^"]*"|'[^']*'|\S)"""
TABLE_HEADING = "Options for reading the table"


class TableOption(click.Option):
    """The help lists these under `TABLE_HEADING`."""


_option = partial(click.option, cls=TableOption)


def _click_option(field: str) -> Callable[[_Function], _Function]:
    text, value, choices = OPTIONS[field]
    flag = flag_of(field)
    if field == "day_first":
        return _option(f"{flag}/--month-first", help=text, default=None)
    if choices:
        return _option(flag, help=text, type=click.Choice(choices))
    if not value:
        return _option(flag, help=text, is_flag=True)
    is_repeated = isinstance(getattr(Plan(), field), tuple)
    return _option(flag, help=text, metavar=value, multiple=is_repeated)


def table_options(*fields: str) -> Callable[[_Function], _Function]:
    """The options for these fields of a Plan, and those that every table takes."""

    def add(function: _Function) -> _Function:
        for field in reversed([*fields, *_FOR_EVERY_TABLE]):
            function = _click_option(field)(function)
        return function

    return add


def _option_words(flag: str, written: str) -> list[str]:
    try:
        values = split_words(written)
    except ValueError:
        values = [written]
    if len(values) != TAKES_VALUE[flag]:
        raise InputError(f"{flag} takes {'a' if TAKES_VALUE[flag] else 'no'} value")
    # A wrong value is refused before any key of the line is pressed.
    Plan().with_words([flag, *values])
    return [flag, *values]


def part_options(line: str) -> tuple[str, dict[str, list[str]]]:
    """A line's keys, and the options of each @FILE among them, by its name.

    Options right after an @FILE are its own. Any others are for every file of the line.
    """
    from rpn_reliability.cards.keying.data_line import name_and_key

    flags = "|".join(TAKES_VALUE)
    after_no_switch = "".join(f"(?<!{flag})" for flag in _FLAGS if not takes_value(flag))
    value = rf"(?:=|{after_no_switch}\s+(?!--[a-z]))({QUOTED_PIECE}+)"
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
