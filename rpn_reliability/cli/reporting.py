"""The options `--report` and `--force`, for each command that can write a report."""

import shlex
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from rpn_reliability.cli import output
from rpn_reliability.cli.options import wants_json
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
    """Add the options that `answer_and_report` acts on."""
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


def _command(context: click.Context) -> str:
    """The command as it was typed, without the options that would write over this report."""
    options = [each for each in context.command.params if isinstance(each, click.Option)]
    take_values = {name for each in options if not each.is_flag for name in each.opts}
    kept, words = ["rpn67"], iter(sys.argv[1:])
    for word in words:
        group = [word]
        if word == "--":
            group += words
        elif word in take_values:
            group.append(next(words, ""))
        if word.partition("=")[0] not in ("--report", "--force"):
            kept += group
    return shlex.join(kept)


def _save_report(make: "Callable[[], Report]") -> str | None:
    """Write any report that --report asks for. A failure is returned, for the caller to show."""
    context = click.get_current_context()
    path: Path | None = context.meta.get("report")
    if path is None:
        return None
    with suppress(OSError):
        sys.stdout.flush()
    try:
        report = make()
        report = report._replace(command=report.command or _command(context))
        written = write_report(report, path, context.meta["force"])
    except InputError as error:
        return f"no report was written: {error}"
    except Exception as error:  # noqa: BLE001 - a failed report never costs the answer
        return f"no report was written: {path}: {str(error) or type(error).__name__}"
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
