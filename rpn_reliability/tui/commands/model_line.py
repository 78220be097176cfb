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
from rpn_reliability.shell import shell_comment
from rpn_reliability.tui.commands.call import Call
from rpn_reliability.tui.session.pages import Page
from rpn_reliability.tui.session.solving import ReportFile
from rpn_reliability.tui.session.tables import NO_STANDARD_INPUT, PASTE, PASTED_FILE
from rpn_reliability.tui.session.workspace import Workspace

# A backslash is a part of a name, as on Windows, unless it stands before a sign that shells escape.
_ESCAPED = r"""\\([ ()\[\]&;'"$!#])""" if os.sep == "/" else r"\\( )"
_PIECE = re.compile(rf"""\"([^"]*)"|'([^']*)'|{_ESCAPED}|(\S)""")
_WORD = re.compile(rf"(?:{_PIECE.pattern})+")
_FOR_A_SHELL = re.compile(r"[<>|]|>>|2>|&&")


def words_of(text: str) -> list[str]:
    """A quote that is never closed is a letter like any other, as in Bob's.csv."""
    words = (match[0] for match in _WORD.finditer(text))
    return [_PIECE.sub(lambda piece: "".join(piece.groups("")), word) for word in words]


def _file_parameter(command: ModelCommand) -> click.Parameter | None:
    return next((each for each in command.params if isinstance(each, click.Argument)), None)


def _files(word: str, has_paste: bool) -> list[str]:
    """What a word stands for in the place of a file. The pasted table becomes `-`."""
    name = word if os.path.exists(word) else word.removeprefix("@")
    if name == str(STANDARD_INPUT):
        raise InputError(NO_STANDARD_INPUT)
    if name == PASTE and has_paste:
        return [str(STANDARD_INPUT)]
    if name == PASTE and not os.path.exists(name):
        raise InputError("no table has been pasted: paste one first, or name a file")
    name = os.path.expanduser(name)
    return [name] if os.path.exists(name) else sorted(glob(name)) or [name]


def _expanded(command: ModelCommand, words: list[str], has_paste: bool) -> Iterator[list[str]]:
    """The words in their groups, with the names of files as a shell would pass them on."""
    for group in grouped(command, words):
        flag, equals, value = group[0].partition("=")
        if flag == "--json":
            raise InputError("--json is for scripts, and so only for a shell: leave it out here")
        if flag == "--report":
            yield [flag, *map(os.path.expanduser, [value] if equals else group[1:])]
        elif flag == "--":
            yield [flag, *(name for word in group[1:] for name in _files(word, has_paste))]
        elif (flag.startswith("-") and flag != "-") or not _file_parameter(command):
            yield group
        else:
            yield from ([name] for name in _files(group[0], has_paste))


def _options_of(command: ModelCommand) -> dict[str, str]:
    """What each option does, by each of its names."""
    options = [each for each in command.params if isinstance(each, click.Option)]
    named = {flag: each.help or "" for each in options for flag in each.opts + each.secondary_opts}
    return named | {"--help": "List the options."}


class Following(NamedTuple):
    typed: str
    """The word that has been begun."""
    choices: dict[str, str]
    """The words that may stand there, each with its meaning."""
    file: str | None = None
    """If a file may stand there, the start of its name."""


def what_may_follow(name: str, text: str, workspace: Workspace) -> Following:
    """`text` is what has been typed after the model's name."""
    closed = text + '"' if text.count('"') % 2 else text
    begun = [word for word in _WORD.finditer(closed) if word.end() == len(closed)]
    place = begun[0].start() if begun else len(text)
    earlier, typed, start = text[:place], text[place:], "".join(words_of(closed[place:]))
    command, words = model_command(name), words_of(earlier)
    *groups, last = grouped(command, [*words, start])
    if last[0] == "--report" and len(last) > 1:
        return Following(typed, {}, start)
    if len(last) > 1:
        kinds = [each.type for each in command.params if last[0] in each.opts]
        values = [value for each in kinds for value in getattr(each, "choices", ())]
        return Following(typed, dict.fromkeys(values, ""))
    file = _file_parameter(command)
    has_file = any(not group[0].startswith("-") or group == ["--example"] for group in groups)
    if file is None or start.startswith("-") or (has_file and file.nargs == 1):
        return Following(typed, _options_of(command))
    choices = {"--example": "Solve the example.", "--help": "List the options."}
    if workspace.tables.pasted is not None:
        choices[PASTE] = "The table that you last pasted."
    return Following(typed, choices, start.removeprefix("@"))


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
    context, start = click.Context(command), f":solve {command.name}"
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
    words = [word for group in groups for word in group]
    is_pasted = [str(STANDARD_INPUT)] in groups
    saved = [word for each in groups for word in ([PASTED_FILE] if each == ["-"] else each)]
    note = shell_comment(f"with the pasted table in {PASTED_FILE}") if is_pasted else ""
    repeats = words_to_repeat(command, ["solve", name, *saved])
    return Problem(name, words, pasted if is_pasted else "", repeats, note)


def carry_out(call: Call, name: str, text: str, shows_table: bool = False) -> None:
    """`text` is what follows the model's name."""
    workspace, command, words = call.workspace, model_command(name), words_of(text)
    sign = next(filter(_FOR_A_SHELL.fullmatch, text.split()), None)
    if sign not in words and (page := _page_asked_for(command, words)):
        workspace.pages.open(page)
        return
    workspace.tables.end_questions()
    workspace.solving.turn_to(f":solve{'!' if call.forced else ''} {name} {text}".strip())
    if sign in words:
        raise InputError(f"{quoted(sign)} works only in a shell. :report FILE writes an answer")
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
    start, name, text = [*line.split(maxsplit=2), ""][:3]
    if name not in MODELS or "--no-guess" not in _options_of(model_command(name)):
        raise InputError(f"{quoted(line)} read no table")
    carry_out(call._replace(forced=start.endswith("!")), name, text, shows_table=True)
