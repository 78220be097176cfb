"""Writes a table's options into what a person typed: a shell's command, or a line of keys."""

import os
import re
import shlex
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import islice

from rpn_reliability.machine.keyboard.words import FILE_WORD
from rpn_reliability.modelfiles.tables.unsettled import Offer
from rpn_reliability.reports.table_options import QUOTED_PIECE, TAKES_VALUE
from rpn_reliability.shell import shell_words

OptionsByFile = Mapping[str, Sequence[str]]
"""The name only matters where there are several @FILEs."""


def shell_command(words: Iterable[str]) -> str:
    return shell_words(["rpn67", *words])


def model_command_for(offer: Offer, file: str) -> str:
    """For a reading that only a model can take."""
    return shell_command(["solve", offer.model, os.path.expanduser(file), *offer.plan.words()])


def words_of_line(line: str) -> list[str]:
    """Each keeps its quotes."""
    return [match[0] for match in re.finditer(f"{FILE_WORD.pattern}|{QUOTED_PIECE}+", line)]


def _file_of(word: str) -> str | None:
    from rpn_reliability.cards.keying.data_line import name_and_key

    return name_and_key(word[1:])[0] if word.startswith("@") else None


def _parted(words: Sequence[str]) -> tuple[list[str], list[tuple[str | None, str]]]:
    """The other words, and each word of a table's options with the @FILE that it follows."""
    others: list[str] = []
    given: list[tuple[str | None, str]] = []
    owner, rest = None, iter(words)
    for word in rest:
        flag, equals, _ = word.partition("=")
        if flag in TAKES_VALUE:
            value = islice(rest, 1 if TAKES_VALUE[flag] and not equals else 0)
            given += [(owner, each) for each in (word, *value)]
            continue
        others.append(word)
        if not word.startswith("--"):
            owner = _file_of(word)
    return others, given


def with_options(
    words: Sequence[str], options: OptionsByFile, quote: Callable[[str], str] = str
) -> list[str]:
    """The words, in which these options take the place of those that the files had.

    They go last, or with several @FILEs right after their own.
    """
    if not any(options.values()):
        return list(words)
    others, given = _parted(words)
    files = set(filter(None, map(_file_of, others)))
    if len(files) < 2:
        end = others.index("--") if "--" in others and not files else len(others)
        new = [quote(word) for own in options.values() for word in own]
        return [*others[:end], *new, *others[end:]]
    whole = []
    for word in others:
        whole.append(word)
        if (name := _file_of(word)) and name in files:
            files.remove(name)
            kept = [each for owner, each in given if owner in (name, None)]
            whole += map(quote, options[name]) if options.get(name) else kept
    return whole


def line_with_options(line: str, options: OptionsByFile) -> str:
    """As `with_options`, for a line of keys or a command of the screen."""
    words = words_of_line(line)
    # The apostrophe of Bob's.csv would pair with the first quote that follows it.
    has_apostrophe = any(word.count("'") % 2 for word in words)

    def quote(word: str) -> str:
        needs_quotes = shlex.quote(word) != word
        if has_apostrophe and needs_quotes and '"' not in word:
            return f'"{word}"'
        return shlex.quote(word)

    return " ".join(with_options(words, options, quote)) if options else line


def line_for(offer: Offer, line: str, file: str) -> str:
    """What to enter in place of a line of keys, to have the offer's reading."""
    if offer.model:
        return model_command_for(offer, file)
    return line_with_options(line, {file: offer.plan.words()})
