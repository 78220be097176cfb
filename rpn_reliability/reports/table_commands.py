"""Writes a table's options into what a person typed: a shell's command, or a line of keys."""

import re
import shlex
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import islice

from rpn_reliability.machine.keyboard.words import FILE_WORD
from rpn_reliability.modelfiles.tables.unsettled import Offer
from rpn_reliability.reports.table_options import QUOTED_PIECE, TAKES_VALUE, OptionWord, options_of
from rpn_reliability.shell import expanded_name, shell_words

OptionsByFile = Mapping[str, Sequence[str]]
"""The words of the options, by the file's name. The name matters only with several @FILEs."""


def shell_command(words: Iterable[str]) -> str:
    return shell_words(["rpn67", *words])


def model_command_for(offer: Offer, file: str) -> str:
    """The `rpn67 solve` command for a reading of a table that a model can use, but no card."""
    return shell_command(["solve", offer.model, expanded_name(file), *offer.plan.words()])


def words_of_line(line: str) -> list[str]:
    """Split a line into words, which keep their quotes."""
    return [match[0] for match in re.finditer(f"{FILE_WORD.pattern}|{QUOTED_PIECE}+", line)]


def _file_of(word: str) -> str | None:
    from rpn_reliability.cards.keying.data_line import name_and_key

    return name_and_key(word[1:])[0] if word.startswith("@") else None


def _split_off_options(words: Sequence[str]) -> tuple[list[str], list[OptionWord]]:
    """The words that are no options of a table, and those that are."""
    others: list[str] = []
    option_words: list[OptionWord] = []
    file = None
    rest = iter(words)
    for word in rest:
        flag, equals, _ = word.partition("=")
        if flag in TAKES_VALUE:
            option_words.append(OptionWord(word, file))
            if TAKES_VALUE[flag] and not equals:
                option_words += [OptionWord(value, file) for value in islice(rest, 1)]
            continue
        others.append(word)
        if not word.startswith("--"):
            file = _file_of(word)
    return others, option_words


def with_options(
    words: Sequence[str], options: OptionsByFile, quote: Callable[[str], str] = str
) -> list[str]:
    """The words, in which these options take the place of those that the files had.

    The options go last. If there are several @FILEs, each is followed by its own.
    """
    if not any(options.values()):
        return list(words)
    others, old_options = _split_off_options(words)
    files = set(filter(None, map(_file_of, others)))
    if len(files) < 2:
        new = [quote(word) for own in options.values() for word in own]
        # After --, a shell's command would take them for files.
        end = others.index("--") if "--" in others and not files else len(others)
        return [*others[:end], *new, *others[end:]]
    result = []
    for word in others:
        result.append(word)
        name = _file_of(word)
        if name is None or name not in files:
            continue
        files.remove(name)  # a file that is named twice gets its options once
        if options.get(name):
            result += map(quote, options[name])
        else:
            result += options_of(name, old_options)
    return result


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
    """What to enter in place of a line of keys, so that the table is read as offered."""
    if offer.model:
        return model_command_for(offer, file)
    return line_with_options(line, {file: offer.plan.words()})
