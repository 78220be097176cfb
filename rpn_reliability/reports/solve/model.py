"""How a model is declared, what its solving step returns, and the pieces that several use."""

import gc
import re
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import click

from rpn_reliability import shell
from rpn_reliability.errors import InputError, located
from rpn_reliability.files import read_text
from rpn_reliability.modelfiles.tables.reading import Reading
from rpn_reliability.models.input_checks import Progress, no_progress
from rpn_reliability.reports.report import Report, Table
from rpn_reliability.wording import MANTISSA

if TYPE_CHECKING:
    from rpn_reliability.tomlfile import Fields


class Answer(NamedTuple):
    result: object
    """A dataclass or a dict, whose fields are those of the JSON."""
    report: Report
    warnings: Sequence[str] = ()
    read: Reading | None = None
    """How the input was read, if it was a table."""
    with_inputs: Callable[[Report], Report] = lambda report: report
    """Adds what the model's file held. It is called only for a report in a file."""


_Solve = Callable[..., Answer]


class Model(NamedTuple):
    solve: _Solve
    """Called with the values of `params`. Its docstring follows the summary in the help."""
    params: Sequence[click.Parameter]
    report: Callable[[Any], Report]
    """The report of a result by itself, for a problem that was keyed into a card."""
    examples: Sequence[str]
    top_names: Sequence[str] = ()
    """The top-level fields of its TOML files and the root tags of its XML, to recognise them by."""


class _WholeNumber(click.types.IntParamType):
    """It may be written with an exponent, as in 1e15."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if re.fullmatch(rf"-?{MANTISSA}[eE]\+?[0-9]{{1,2}}", str(value)):
            written = Decimal(value)
            if written == int(written):
                value = int(written)
        return super().convert(value, param, ctx)


def _params(solve: _Solve) -> list[click.Parameter]:
    params = click.command()(solve).params
    for each in params:
        if each.type is click.INT:
            each.type = _WholeNumber()
    return params


def model(
    report: Callable[[Any], Report], *examples: str, top_names: Sequence[str] = ()
) -> Callable[[_Solve], Model]:
    """Declare a module's `solve`, above its click options.

    Each example is a line of arguments. `--example` runs the first, and looks for its file, if it
    starts with one, in the package's `examples/`.
    """
    return lambda solve: Model(solve, _params(solve), report, examples, top_names)


def confidence_option(default: float) -> Callable[[_Solve], _Solve]:
    return click.option("--confidence", type=float, default=default, show_default=True)


@contextmanager
def working_on(file: str) -> Iterator[Path]:
    """Wrap the reading and solving of a file, so that any InputError names that file."""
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
    """As `working_on`, with the file's text."""
    with working_on(file) as path:
        yield read_text(path, megabytes)


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """A bar on standard error, if that is a terminal. It vanishes when the work ends."""
    # On Windows rich moves the cursor through standard output, and could not erase the bar.
    can_erase = shell.is_terminal(sys.stdout) or not shell.IS_WINDOWS
    if not (shell.is_terminal(sys.stderr) and can_erase):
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


def filled_columns(title: str, columns: Mapping[str, Sequence[str]]) -> Table:
    """A table of those columns that are not empty."""
    filled = {header: cells for header, cells in columns.items() if any(cells)}
    return Table(list(filled), list(zip(*filled.values(), strict=True)), title=title)


def titled(report: Report, fields: "Fields") -> Report:
    """Add the TOML file's title, if it has one."""
    title = str(fields.values.get("title", "")).strip()
    return report._replace(title=f"{report.title}: {title}") if title else report
