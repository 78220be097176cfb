"""Reads what follows `:solve MODEL` as a shell would, and says what may come next."""

import os
import re
from collections.abc import Iterator
from glob import glob
from typing import NamedTuple

import click
from rich.console import Group
from rich.text import Text

from rpn_reliability.errors import InputError, quoted, unknown
from rpn_reliability.files import STANDARD_INPUT
from rpn_reliability.machine.keyboard.plain_commands import HELP_WORDS
from rpn_reliability.reports.card_pages import KEY_STYLE, grid, section
from rpn_reliability.reports.report_option import grouped, words_to_repeat
from rpn_reliability.reports.solve import MODELS
from rpn_reliability.reports.solve.command import ModelCommand, model_command
from rpn_reliability.reports.solve.process import Problem
from rpn_reliability.shell import expanded_name, shell_comment
from rpn_reliability.tui.commands.call import Call
from rpn_reliability.tui.session.pages import Page
from rpn_reliability.tui.session.solving import ReportFile
from rpn_reliability.tui.session.tables import NO_STANDARD_INPUT, PASTE, PASTED_FILE
from rpn_reliability.tui.session.workspace import Workspace

# A backslash is a part of a name, as on Windows, unless it stands before a sign that shells escape.
_ESCAPED = r"""\\([ ()\[\]&;'"$!#])""" if os.sep == "/" else r"\\( )"
_PIECE = re.compile(rf"""\"([^"]*)"|'([^']*)'|{_ESCAPED}|(\S)""")
_WORD = re.compile(rf"(?:{_PIECE.pattern})+")
_SHELL_OPERATOR = re.compile(r"[<>|]|>>|2>|&&")


def words_of(text: str) -> list[str]:
    """Split the text as a shell would. An unclosed quote, as in Bob's.csv, is part of its word."""
    words = (match[0] for match in _WORD.finditer(text))
    return [_PIECE.sub(lambda piece: "".join(piece.groups("")), word) for word in words]


def _file_parameter(command: ModelCommand) -> click.Parameter | None:
    return next((each for each in command.params if isinstance(each, click.Argument)), None)


def _files(word: str, has_paste: bool) -> list[str]:
    """What a word stands for in the place of a file. The pasted table becomes `-`."""
    name = word if os.path.exists(word) else word.removeprefix("@")
    if name == str(STANDARD_INPUT):
        raise InputError(NO_STANDARD_INPUT)
    if name == PASTE:
        if has_paste:
            return [str(STANDARD_INPUT)]
        if not os.path.exists(name):
            raise InputError("no table has been pasted: paste one first, or name a file")
    name = expanded_name(name)
    if os.path.exists(name):
        return [name]
    return sorted(glob(name)) or [name]


def _expanded(command: ModelCommand, words: list[str], has_paste: bool) -> Iterator[list[str]]:
    """The words in their groups, with the names of files as a shell would pass them on."""
    for group in grouped(command, words):
        flag, equals, value = group[0].partition("=")
        if flag == "--json":
            raise InputError("--json is for scripts, and so only for a shell: leave it out here")
        is_option = flag.startswith("-") and flag != "-"
        if flag == "--report":
            names = [value] if equals else group[1:]
            yield [flag, *map(expanded_name, names)]
        elif flag == "--":
            names = []
            for word in group[1:]:
                names += _files(word, has_paste)
            yield [flag, *names]
        elif is_option or not _file_parameter(command):
            yield group
        else:
            for name in _files(group[0], has_paste):
                yield [name]


def _options_of(command: ModelCommand) -> dict[str, str]:
    """What each option does, by each of its names."""
    meanings = {}
    for parameter in command.params:
        if isinstance(parameter, click.Option):
            for flag in parameter.opts + parameter.secondary_opts:
                meanings[flag] = parameter.help or ""
    return meanings | {"--help": "List the options."}


def _values_of(command: ModelCommand, flag: str) -> list[str]:
    """The values that an option takes, if it has a fixed list of them."""
    values: list[str] = []
    for parameter in command.params:
        if flag in parameter.opts:
            values += getattr(parameter.type, "choices", ())
    return values


class Following(NamedTuple):
    typed: str
    """The word that has been begun."""
    choices: dict[str, str]
    """The words that may stand there, each with its meaning."""
    file: str | None = None
    """If a file may stand there, the start of its name."""


def what_may_follow(name: str, text: str, workspace: Workspace) -> Following:
    """`text` is what has been typed after the model's name."""
    has_open_quote = text.count('"') % 2 == 1
    closed = f'{text}"' if has_open_quote else text
    begun = [word for word in _WORD.finditer(closed) if word.end() == len(closed)]
    last_word_at = begun[0].start() if begun else len(text)
    typed = text[last_word_at:]
    unquoted = "".join(words_of(closed[last_word_at:]))
    command = model_command(name)
    *groups, last_group = grouped(command, [*words_of(text[:last_word_at]), unquoted])
    is_value_of_option = len(last_group) > 1
    if is_value_of_option:
        flag = last_group[0]
        if flag == "--report":
            return Following(typed, {}, unquoted)
        return Following(typed, dict.fromkeys(_values_of(command, flag), ""))
    file = _file_parameter(command)
    has_file = any(not group[0].startswith("-") or group == ["--example"] for group in groups)
    takes_a_file = file is not None and not (has_file and file.nargs == 1)
    if unquoted.startswith("-") or not takes_a_file:
        return Following(typed, _options_of(command))
    choices = {"--example": "Solve the example.", "--help": "List the options."}
    if workspace.tables.pasted is not None:
        choices[PASTE] = "The table that you last pasted."
    return Following(typed, choices, unquoted.removeprefix("@"))


def _usage_error(command: ModelCommand, error: click.UsageError, has_paste: bool) -> InputError:
    start = f":solve {command.name}"
    if isinstance(error, click.NoSuchOption):
        cause = str(unknown("option", error.option_name, _options_of(command)))
    elif isinstance(error, click.MissingParameter) and error.param is _file_parameter(command):
        pasted = f"{start} {PASTE} takes the pasted table, and " if has_paste else ""
        return InputError(
            f"type the name of a file after {start}. {pasted}{start} --example solves an example"
        )
    elif "extra argument" in error.message and _file_parameter(command):
        cause = f"{error.message}: a name with blanks in it goes in quotes"
    else:
        cause = " ".join(error.format_message().split()).removesuffix(".")
    return InputError(f"{cause}. {start} --help lists the options")


def _help_page(command: ModelCommand) -> Page:
    context = click.Context(command)
    start = f":solve {command.name}"
    usage = " ".join([start, *command.collect_usage_pieces(context)])
    about = " ".join((command.help or "").split())
    examples = Text("\n".join(f"{start} {line}" for line in command.examples), KEY_STYLE)
    options = (
        section(heading, grid(records, KEY_STYLE))
        for heading, records in command.option_sections(context).items()
    )
    return Page(usage, Group(Text(about), section("Examples", examples), *options))


def _page_asked_for(command: ModelCommand, words: list[str]) -> Page | None:
    flags = [group[0] for group in grouped(command, words)]
    if any(flag.lower() in HELP_WORDS and not os.path.exists(flag) for flag in flags):
        return _help_page(command)
    if "--show-example" in words:
        return Page(f"The example of {command.name}", Text(command.example_text))
    return None


def _problem(name: str, command: ModelCommand, groups: list[list[str]], pasted: str) -> Problem:
    words: list[str] = []
    for_a_shell = ["solve", name]
    for group in groups:
        words += group
        if group == [str(STANDARD_INPUT)]:
            for_a_shell.append(PASTED_FILE)
        else:
            for_a_shell += group
    repeats = words_to_repeat(command, for_a_shell)
    if [str(STANDARD_INPUT)] not in groups:
        return Problem(name, words, "", repeats, "")
    note = shell_comment(f"with the pasted table in {PASTED_FILE}")
    return Problem(name, words, pasted, repeats, note)


def _shell_operator(text: str, words: list[str]) -> str | None:
    """The first sign such as > or |, unless it stands inside a quoted word."""
    for piece in text.split():
        if _SHELL_OPERATOR.fullmatch(piece):
            return piece if piece in words else None
    return None


def carry_out(call: Call, name: str, text: str, shows_table: bool = False) -> None:
    """`text` is what follows the model's name."""
    workspace = call.workspace
    command = model_command(name)
    words = words_of(text)
    operator = _shell_operator(text, words)
    page = None if operator else _page_asked_for(command, words)
    if page:
        workspace.pages.open(page)
        return
    workspace.tables.end_questions()
    start = ":solve!" if call.forced else ":solve"
    workspace.solving.begin_model_line(f"{start} {name} {text}".strip())
    if operator:
        raise InputError(f"{quoted(operator)} works only in a shell. :report FILE writes an answer")
    pasted = workspace.tables.pasted
    groups = list(_expanded(command, words, pasted is not None))
    problem = _problem(name, command, groups, pasted or "")
    try:
        meta = command.make_context(name, list(problem.words)).meta
    except click.UsageError as error:
        raise _usage_error(command, error, pasted is not None) from None
    report_file = None
    if "report" in meta:
        report_file = ReportFile(meta["report"], meta["force"] or call.forced, how="--force")
    workspace.solving.solve_model(problem._replace(sees_sure_tables=shows_table), report_file)


def show_table(call: Call, line: str) -> None:
    """Carry out an earlier `:solve MODEL ...` again, but only as far as its table's picture."""
    start, name, *rest = line.split(maxsplit=2)
    text = rest[0] if rest else ""
    if name not in MODELS or "--no-guess" not in _options_of(model_command(name)):
        raise InputError(f"{quoted(line)} read no table")
    carry_out(call._replace(forced=start.endswith("!")), name, text, shows_table=True)
