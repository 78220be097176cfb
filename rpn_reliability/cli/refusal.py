"""The refusal of a table where nobody can be asked: its cause, and whole commands that read it."""

from collections.abc import Iterator, Sequence
from os.path import exists

from rpn_reliability.errors import InputError
from rpn_reliability.files import STANDARD_INPUT
from rpn_reliability.machine.keyboard.typed_line import NOTHING_PRESSED
from rpn_reliability.modelfiles.tables.unsettled import Offer, Unsettled
from rpn_reliability.reports.table_commands import (
    OptionsByFile,
    line_for,
    model_command_for,
    shell_command,
    with_options,
    words_of_line,
)
from rpn_reliability.shell import split_words


def _unquoted(word: str) -> str:
    if word.startswith("@"):
        return word
    try:
        return "".join(split_words(word))
    except ValueError:
        return word if word.startswith("@") else "".join(split_words(word))
    return word


def _single_words(arguments: Sequence[str]) -> Iterator[str]:
    """One argument may hold several keys, as in "@times.csv --time Hours B"."""
    for before, argument in zip(["", *arguments], arguments, strict=False):
        name = argument.removeprefix("@")
        is_file = exists(name) or exists(name.rpartition(":")[0])
        is_value = before.startswith("--") and not argument.startswith("@")
        has_table = "@" in argument or " --" in argument
        is_one_word = " " not in argument or is_file or is_value
        if has_table and not is_one_word:
            yield from map(_unquoted, words_of_line(argument))
        else:
            yield argument


def arguments_with(arguments: Sequence[str], options: OptionsByFile) -> list[str]:
    """The arguments of `rpn67`, with these options for its tables."""
    if not any(options.values()):
        return list(arguments)
    return with_options(list(_single_words(arguments)), options)


def lines_of_error(error: InputError, arguments: Sequence[str]) -> list[str]:
    """What to say of an error that stopped the command with these arguments."""
    if not isinstance(error, Unsettled) or not error.offers:
        return [str(error)]
    file = error.place

    def command_for(offer: Offer) -> str:
        if offer.model:
            return model_command_for(offer, file)
        return shell_command(arguments_with(arguments, {file: offer.plan.words()}))

    lines = error.refusal(command_for)
    if file == str(STANDARD_INPUT):
        lines.append("Pipe the same table into the command again.")
    return lines


class LineRefusedError(InputError):
    """A piped line of keys was not pressed. `more_lines` offer lines to take its place."""

    def __init__(self, error: InputError, line: str) -> None:
        if isinstance(error, Unsettled) and error.offers:
            cause, *offered = error.refusal(lambda offer: line_for(offer, line, error.place))
        else:
            cause, offered = str(error), []
        if offered:
            cause = cause.removesuffix(".")
        super().__init__(f"{cause}; {NOTHING_PRESSED}")
        self.more_lines = offered
