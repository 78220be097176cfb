"""The options `--report` and `--force`, which a shell's commands and the screen's `:solve` take."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from rpn_reliability.errors import InputError
from rpn_reliability.reports.writing import check_report_name, write_report

if TYPE_CHECKING:
    from rpn_reliability.reports.report import Report

_Function = TypeVar("_Function", bound=Callable[..., Any])


def _note_report(context: click.Context, _: click.Parameter, name: str | None) -> None:
    if name is not None and not context.resilient_parsing:
        check_report_name(Path(name))
        context.meta["report"] = Path(name)


def _note_force(context: click.Context, _: click.Parameter, force: bool) -> None:
    context.meta["force"] = force


def report_options(function: _Function) -> _Function:
    """Add the two options. Their values go to the context's `meta`, as "report" and "force"."""
    report = click.option(
        "--report",
        type=click.Path(readable=False),
        metavar="FILE",
        expose_value=False,
        callback=_note_report,
        help="Also write a report: FILE.html or FILE.md.",
    )
    force = click.option(
        "--force",
        is_flag=True,
        expose_value=False,
        callback=_note_force,
        help="Let the report overwrite a file.",
    )
    return report(force(function))


def grouped(command: click.Command, words: Iterable[str]) -> Iterator[list[str]]:
    """Split a command's words into groups.

    An option goes with its value, `--` with all that follows it, and any other word stands alone.
    """
    take_values = set()
    for param in command.params:
        if isinstance(param, click.Option) and not param.is_flag:
            take_values.update(param.opts)
    rest = iter(words)
    for word in rest:
        group = [word]
        if word == "--":
            group += rest
        elif word in take_values:
            group += islice(rest, 1)
        yield group


def words_to_repeat(command: click.Command, words: Iterable[str]) -> list[str]:
    """The words without `--report` and `--force`, so that repeating them writes over no report."""
    kept = []
    for group in grouped(command, words):
        if group[0].partition("=")[0] not in ("--report", "--force"):
            kept += group
    return kept


def save_report(
    make: "Callable[[], Report]", command: str, path: Path, force: bool, how: str = "--force"
) -> list[Path]:
    """As `write_report`, but whatever goes wrong raises an InputError, so that the answer stands.

    `command` is for a report that has none of its own.
    """
    try:
        report = make()
        return write_report(report._replace(command=report.command or command), path, force, how)
    except InputError as error:
        raise InputError(f"no report was written: {error}") from None
    except Exception as error:  # noqa: BLE001 - a failed report never costs the answer
        cause = str(error) or type(error).__name__
        raise InputError(f"no report was written: {path}: {cause}") from None
