"""The options that say how to read a table, for `solve`, `run` and `keys`."""

import re
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, NamedTuple, TypeVar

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
    if TAKES_VALUE[flag] and len(values) != 1:
        raise InputError(f"{flag} takes a value")
    if not TAKES_VALUE[flag] and values:
        raise InputError(f"{flag} takes no value")
    # A wrong value is refused before any key of the line is pressed.
    Plan().with_words([flag, *values])
    return [flag, *values]


class OptionWord(NamedTuple):
    """A flag or a value of a table's option, in a line of keys."""

    word: str
    file: str | None
    """The @FILE that the option follows. If it follows none, it is for every file of the line."""


def options_of(file: str, option_words: Iterable[OptionWord]) -> list[str]:
    return [each.word for each in option_words if each.file in (file, None)]


def _option_pattern() -> str:
    """It matches an option, and has one group for the flag and one for the value."""
    flags = "|".join(TAKES_VALUE)
    # The word after a blank is a value, unless the flag takes none or the word is an option too.
    not_after_a_switch = "".join(f"(?<!{flag})" for flag in _FLAGS if not takes_value(flag))
    value = rf"(?:=|{not_after_a_switch}\s+(?!--[a-z]))({QUOTED_PIECE}+)"
    return rf"(?<!\S)({flags})(?:{value})?(?!\S)"


def split_options(line: str) -> tuple[str, dict[str, list[str]]]:
    """Split a line into its keys, and the options of each @FILE among them, by the file's name.

    Options right after an @FILE are its own. Any others are for every file of the line.
    """
    from rpn_reliability.cards.keying.data_line import name_and_key

    keys: list[str] = []
    names: list[str] = []
    option_words: list[OptionWord] = []
    current_file = None
    for match in re.finditer(rf"{FILE_WORD.pattern}|{_option_pattern()}|\s+|\S+", line):
        file_word, flag, value = match.groups()
        if flag:
            words = _option_words(flag, value or "")
            option_words += [OptionWord(word, current_file) for word in words]
            continue
        keys.append(match[0])
        if match[0].isspace():
            continue
        current_file = name_and_key(file_word)[0] if file_word else None
        if current_file:
            names.append(current_file)
    if option_words and not names:
        first = option_words[0].word
        raise InputError(f"{first} says how to read a table, but no @FILE is among the keys")
    return "".join(keys), {name: options_of(name, option_words) for name in names}
