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
from rpn_reliability.reports.report_option import command_to_repeat, save_report

if TYPE_CHECKING:
    from rpn_reliability.reports.report import Report


def _save_report(make: "Callable[[], Report]") -> str | None:
    """Write any report that --report asks for. A failure is returned, for the caller to show."""
    context = click.get_current_context()
    path: Path | None = context.meta.get("report")
    if path is None:
        return None
    with suppress(OSError):
        sys.stdout.flush()
    command = command_to_repeat(context.command, sys.argv[1:])
    try:
        written = save_report(make, command, path, context.meta["force"])
    except InputError as error:
        return str(error)
    output.warn(f"wrote {', '.join(map(str, written))}")
    return None


def answer_and_report(
    print_answer: Callable[[Sequence[str]], None], make: "Callable[[], Report]"
) -> bool:
    """Print the answer, save any report, and return whether nothing failed.

    The answer comes first, except in JSON: there `print_answer` is given the report's failure, to
    list among its warnings.
    """
    if wants_json():
        failure = _save_report(make)
        print_answer([failure] if failure else [])
    else:
        print_answer([])
        failure = _save_report(make)
    if failure:
        output.warn(failure)
    return failure is None
