"""Reads a line of keys in which `@FILE` may stand for the keys that enter a table."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from glob import escape, glob
from os.path import exists
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from rpn_reliability.cards.crosscheck.events import TableEnded
from rpn_reliability.cards.crosscheck.watched_machine import WatchedMachine
from rpn_reliability.cards.pack import module_of
from rpn_reliability.cards.pack.shared.tables import (
    DataEntry,
    Keyboard,
    NeedsModelError,
    joined_rows_entry,
    row_entry,
    time_rows_entry,
)
from rpn_reliability.errors import InputError, located, quoted
from rpn_reliability.machine.core import Machine
from rpn_reliability.machine.keyboard.keys import Word
from rpn_reliability.machine.keyboard.typed_line import Inserted
from rpn_reliability.machine.keyboard.words import FILE_WORD, read_keys
from rpn_reliability.modelfiles.tables.plan import OPTIONS, Plan, flag_of
from rpn_reliability.modelfiles.tables.reading import Table, open_table
from rpn_reliability.shell import expanded_name, shell_words

if TYPE_CHECKING:
    from rpn_reliability.cards.keycard.card import Card

# The fields of a Plan that each kind of table uses. A card's module may list its own.
_FOR_EVERY_TABLE = (
    *("encoding", "sheet", "header", "skip", "rows", "decimal", "day_first", "ignore", "no_guess"),
    "column",
)
_FOR_PARTS = ("rate_unit", "factor", "level")
_FOR_SCORES = ("subject", "rater", "score")
# Where these are not used they get a warning and no refusal, so that existing commands work.
_ONLY_WARNED_OF = ("count", *_FOR_SCORES)
_WHAT_AN_OPTION_IS_FOR = {
    "count": "a parts list or a table of failure times, with no key after its name",
    "by": "the card series-parallel, or rpn67 solve life",
    "score": "a table of scores, or @FILE:KEY",
    **dict.fromkeys(("subject", "rater"), "a table of scores"),
    **dict.fromkeys(_FOR_PARTS, "a parts list, with no key after its name"),
}


class KeyNeededError(InputError):
    """The card has no one way to take a table. `advice` says which keys it could take one with."""

    advice = ""


class DataLine(NamedTuple):
    words: list[Word | Inserted]
    entries: dict[str, DataEntry]
    """The tables among them, by the names of their files."""


def entry_for(card: "Card | None", table: Table, options: Plan, name: str = "FILE") -> DataEntry:
    """Raises a KeyNeededError if the card has no one way to take a table."""
    module = module_of(card)
    if entry := getattr(module, "entry", None):
        made: DataEntry = entry(table, options)
        return made
    advice = getattr(module, "WHICH_KEY", "")
    if advice:
        # The advice begins with the name of a key.
        message = f"say which key follows each row, as in @{name}:{advice[0]}. {advice}"
    else:
        message = f"say which key follows each row, as in @{name}:A"
    error = KeyNeededError(message)
    error.advice = advice
    raise error


def name_and_key(text: str) -> tuple[str, str]:
    """Split FILE:KEY into its two parts. A colon may also belong to a file's name."""
    is_quoted = text[:1] in ("'", '"') and text[0] in text[1:]
    if is_quoted:
        name, _, rest = text[1:].rpartition(text[0])
        if rest:
            return name, rest.removeprefix(":")
        text = name
    name, colon, key = text.rpartition(":")
    is_one_letter = len(name) == 1 and name.isalpha()
    is_drive = is_one_letter and len(key) > 1 and key.startswith(("\\", "/"))
    if not colon or is_drive or exists(expanded_name(text)):
        return text, ""
    return name, key


def _words(entry: DataEntry, machine: Machine, can_join_x: Callable[[], bool]) -> Iterator[Word]:
    if machine.state.editing:
        raise InputError("a table would be recorded as program steps: type RUN first")
    watched = machine if isinstance(machine, WatchedMachine) else None
    if watched:
        watched.begin_table()
    for keys in entry.keys(Keyboard(machine, can_join_x)):
        yield from read_keys(keys)
    if watched:
        raters = tuple(map(tuple, entry.raters))
        watched.end_table(TableEnded(tuple(entry.names), raters, entry.by_rater, entry.tolerance))


def _entry_with_key(card: "Card | None", table: Table, options: Plan, key: str) -> DataEntry:
    module = module_of(card)
    label = key.strip("[]")
    if label in getattr(module, "JOINING_KEYS", ()):
        return joined_rows_entry(table, options, key)
    if label == getattr(module, "TIME_KEY", None):
        return time_rows_entry(table, options, key)
    return row_entry(table, options, key)


def _options_used(card: "Card | None", entry: DataEntry, key: str) -> Sequence[str]:
    """The options that this kind of table uses, beside those for every table."""
    if entry.of_lives:
        return [field for field in OPTIONS if field not in (*_FOR_PARTS, *_FOR_SCORES)]
    if key:
        return ["score"]
    if entry.sample:
        # Apart from lives, only scores make a sample.
        return _FOR_SCORES
    return getattr(module_of(card), "TABLE_OPTIONS", [])


def _unused_option_warnings(options: Plan, used: Sequence[str]) -> list[str]:
    """Warn of the options that were given and are not used. Most of them raise an InputError."""
    warnings = []
    for field in OPTIONS:
        if options.is_open(field) or field in _FOR_EVERY_TABLE or field in used:
            continue
        purpose = _WHAT_AN_OPTION_IS_FOR.get(
            field, "a card that takes failure times, or rpn67 solve life"
        )
        if field not in _ONLY_WARNED_OF:
            raise InputError(f"{flag_of(field)} is for {purpose}")
        warnings.append(f"{flag_of(field)} is for {purpose}, and is not used here")
    return warnings


def read_entry(
    card: "Card | None", table: Table, words: Sequence[str], name: str, key: str = ""
) -> DataEntry:
    """Read a table for a card. `words` are the options that were typed after its name."""
    options = Plan().with_words(words)
    try:
        if key:
            entry = _entry_with_key(card, table, options, key)
        else:
            entry = entry_for(card, table, options, name)
    except NeedsModelError as error:
        raise InputError(f"{error} {shell_words([expanded_name(name), *words])}") from None
    unused = _unused_option_warnings(options, _options_used(card, entry, key))
    return entry._replace(warnings=[*entry.warnings, *unused])


def _open_file(name: str) -> Table:
    """A name ends at its first blank, so a missing file may be the start of a longer name."""
    path = Path(expanded_name(name))
    if not exists(path) and glob(f"{escape(str(path))} *"):
        raise InputError('cannot be read: put a name with blanks in quotes, as in @"my times.csv"')
    return open_table(path)


def read_data_line(
    text: str,
    card: "Card | None",
    machine: Machine,
    read_words: Callable[[str], list[Word]],
    open_named: Callable[[str], Table | None],
    options: Mapping[str, Sequence[str]],
    can_join_x: Callable[[], bool],
) -> DataLine:
    """Each table is read, but nothing is pressed yet.

    `read_words` reads the keys between the files. `open_named` may give a table that is no file.
    `can_join_x` asks the cross-check, at the moment when a table's turn has come.
    """
    line = DataLine([], {})
    # The parts are keys and files' names in turn.
    for place, part in enumerate(FILE_WORD.split(text)):
        if place % 2 == 0:
            line.words.extend(read_words(part))
            continue
        name, key = name_and_key(part)
        if not name:
            raise InputError("write a file's name right after @, as in @times.csv")
        if key and read_keys(key)[0].is_number:
            raise InputError(f"a key must follow the colon in {quoted('@' + part)}, not a number")
        with located(name):
            table = open_named(name) or _open_file(name)
            entry = read_entry(card, table, options.get(name, ()), name, key)
        line.words.append(Inserted(f"@{part}", _words(entry, machine, can_join_x)))
        line.entries[name] = entry
    return line
