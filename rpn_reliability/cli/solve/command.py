"""What every `solve` subcommand shares: its example, its input file, progress and output."""

import gc
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from rpn_reliability.cli import output
from rpn_reliability.cli.options import examples, json_option, wants_json
from rpn_reliability.cli.reporting import answer_and_report, report_options
from rpn_reliability.cli.solve.given import given_table
from rpn_reliability.errors import InputError, located
from rpn_reliability.files import STANDARD_INPUT, read_text
from rpn_reliability.modelfiles.tables.reading import Reading
from rpn_reliability.models.input_checks import Progress, confidence_warnings, no_progress
from rpn_reliability.reports.report import Report
from rpn_reliability.reports.solve.inputs import reading_table
from rpn_reliability.reports.terminal import print_report

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


class _Model(click.Command):
    example: list[str]

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        file = EXAMPLES / self.example[0]
        if "--show-example" in args and not ctx.resilient_parsing:
            print(file.read_text("utf-8").rstrip() if file.is_file() else " ".join(self.example))
            ctx.exit()
        if "--example" in args:
            args = [str(file) if file.is_file() else self.example[0], *self.example[1:], *args]
        return super().parse_args(ctx, args)


def model(name: str, example: str, *more: str) -> Callable[[Callable[..., Any]], click.Command]:
    """Declare a subcommand. The example is its arguments, starting with its file if it has one."""

    def declare(function: Callable[..., Any]) -> click.Command:
        for option in (
            json_option,
            report_options,
            click.option(
                "--show-example", is_flag=True, expose_value=False, help="Print its input."
            ),
            click.option("--example", is_flag=True, expose_value=False, help="Solve the example."),
        ):
            function = option(function)
        lines = (f"solve {name} {arguments}" for arguments in ("--example", example, *more))
        command = click.command(name, cls=_Model, epilog=examples(*lines))(function)
        command.example = example.split()
        return command

    return declare


def confidence_option(default: float) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Take the default confidence, and give a decorator that adds `--confidence` to a command."""
    return click.option("--confidence", type=float, default=default, show_default=True)


@contextmanager
def working_on(file: str) -> Iterator[Path]:
    """Give the file's path. Any InputError from the block names the file."""
    # A large model is millions of objects with no cycles; collecting would only scan them again.
    gc.disable()
    try:
        with located(file):
            yield Path(file)
    except MemoryError:
        raise InputError(f"{file}: the problem is too large for this machine's memory") from None
    finally:
        gc.freeze()
        gc.enable()


@contextmanager
def reading(file: str, megabytes: int) -> Iterator[str]:
    """The same, but give the file's text."""
    with working_on(file) as path:
        yield read_text(path, megabytes)


sheet_option = click.option("--sheet", metavar="NAME", help="The sheet of an Excel workbook.")


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """A bar on standard error, if that is a terminal. It vanishes when the work ends."""
    if not sys.stderr.isatty():
        yield no_progress
        return
    from rich import progress
    from rich.console import Console

    columns = (
        progress.SpinnerColumn("line"),
        "solving",
        progress.BarColumn(),
        progress.TimeElapsedColumn(),
    )
    with progress.Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("", total=None)
        yield lambda share: bar.update(task, total=1, completed=min(share, 0.99))


def finish(
    result: object,
    report: Report,
    warnings: Sequence[str] = (),
    read: Reading | None = None,
    with_inputs: Callable[[Report], Report] = lambda report: report,
) -> int:
    """Print the result as JSON or as its report, write any report file, and give the exit status.

    `read` says how the input was read, if it was a table. `with_inputs` adds what the model's file
    held, and is called only for a report in a file.
    """
    confidence = click.get_current_context().params.get("confidence")
    warnings = [*warnings, *(confidence_warnings(confidence) if confidence else ())]
    report = report._replace(reading=read.summary if read else "", warnings=warnings)

    def for_file() -> Report:
        full = with_inputs(report)
        file = click.get_current_context().params.get("file")
        if file and full.title == report.title and Path(file) != STANDARD_INPUT:
            full = full._replace(title=f"{report.title}: {Path(file).name}")
        columns = [reading_table(read)] if read else []
        return full._replace(inputs=[given_table(EXAMPLES), *columns, *full.inputs])

    def print_answer(failures: Sequence[str]) -> None:
        if wants_json():
            fields = result if isinstance(result, dict) else vars(result)
            output.print_json(fields | {"read": read} if read else fields, [*warnings, *failures])
        else:
            print_report(report, output.warn)
        for warning in warnings:
            output.warn(f"warning: {warning}")

    if not answer_and_report(print_answer, for_file):
        return output.BAD_INPUT
    return output.DONE if report.answered else output.NO_ANSWER
