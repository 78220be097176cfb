"""Prints a command's answer, and writes the report that `--report` asks for."""

import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

import click

from rpn_reliability.cli import output
from rpn_reliability.cli.options import wants_json
from rpn_reliability.errors import InputError
from rpn_reliability.reports.report_option import save_report, words_to_repeat

if TYPE_CHECKING:
    from rpn_reliability.reports.report import Report
    from rpn_reliability.reports.table_commands import OptionsByFile


def _save_report(make: "Callable[[], Report]", tables: "OptionsByFile") -> str | None:
    """Write any report that --report asks for. A failure is returned, for the caller to show."""
    context = click.get_current_context()
    path: Path | None = context.meta.get("report")
    if path is None:
        return None
    with suppress(OSError):
        sys.stdout.flush()
    from rpn_reliability.cli.refusal import arguments_with
    from rpn_reliability.reports.table_commands import shell_command

    command = shell_command(arguments_with(words_to_repeat(context.command, sys.argv[1:]), tables))
    try:
        written = save_report(make, command, path, context.meta["force"])
    except InputError as error:
        return str(error)
    output.warn(f"wrote {', '.join(map(str, written))}")
    return None


def answer_and_report(
    print_answer: Callable[[Sequence[str]], None],
    make: "Callable[[], Report]",
    tables: "OptionsByFile | None" = None,
) -> bool:
    """Print the answer, save any report, and return whether nothing failed.

    The answer comes first, except in JSON: there `print_answer` is given the report's failure, to
    list among its warnings. `tables` has the options with which the report's command reads them.
    """
    if wants_json():
        failure = _save_report(make, tables or {})
        print_answer([failure] if failure else [])
    else:
        print_answer([])
        failure = _save_report(make, tables or {})
    if failure:
        output.warn(failure)
    return failure is None
