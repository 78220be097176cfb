"""Tables and reports on the terminal. Every cell is plain text, and never taken for markup."""

from collections.abc import Callable, Iterable, Sequence

from rich import box
from rich.console import Console, ConsoleOptions, Group, RenderableType, RenderResult
from rich.table import Table
from rich.text import Text

from rpn_reliability.reports import plots
from rpn_reliability.reports.report import Plot, Report
from rpn_reliability.reports.report import Table as ReportTable
from rpn_reliability.shell import is_wine
from rpn_reliability.text import printable
from rpn_reliability.wording import thousands


class _Console(Console):
    def on_broken_pipe(self) -> None:
        raise BrokenPipeError


def console(stderr: bool = False) -> Console:
    """A console that prints text as it is, without looking for markup."""
    is_legacy = True if is_wine() else None
    made = _Console(
        stderr=stderr, markup=False, highlight=False, emoji=False, legacy_windows=is_legacy
    )
    if not made.is_terminal:
        made.width = max(made.width, 100)
    return made


def table(headers: Sequence[str], rows: Iterable[Sequence[str | Text]]) -> Table:
    """A header that starts with > is aligned right. Without any names there is no header row."""
    named = any(header.strip(">") for header in headers)
    made = Table(
        box=box.SIMPLE_HEAD if named else None, show_header=named, show_edge=False, pad_edge=False
    )
    for header in headers:
        title = Text(printable(header.removeprefix(">")))
        is_right = header.startswith(">")
        made.add_column(title, justify="right" if is_right else "left", overflow="fold")
    for row in rows:
        made.add_row(*(cell if isinstance(cell, Text) else Text(printable(cell)) for cell in row))
    return made


def _heading(report: Report) -> list[RenderableType]:
    advice = [Text(printable(each)) for each in report.advice]
    reading = [Text(printable(report.reading))] if report.reading else []
    return [Text(printable(report.headline), "bold"), *advice, *reading]


def _table_parts(listed: ReportTable, where_the_rest_is: str) -> list[RenderableType]:
    drawn = table(listed.headers, listed.rows)
    if listed.rows_left_out:
        drawn.caption = f"and {thousands(listed.rows_left_out)} more{where_the_rest_is}"
        drawn.caption_justify = "left"
    if listed.is_headed or listed.is_aside:
        return [Text(), Text(printable(listed.title), "bold"), drawn]
    return [Text(), drawn]


def _body(report: Report, where_the_rest_is: str) -> list[RenderableType]:
    tables: list[RenderableType] = []
    asides: list[RenderableType] = []
    for each in report.tables:
        if each.is_aside:
            asides += _table_parts(each, where_the_rest_is)
        else:
            tables += _table_parts(each, where_the_rest_is)
    remarks = [Text(f"\n{printable(remark)}") for remark in report.remarks]
    return [*tables, *remarks, *asides]


def print_report(report: Report, warn: Callable[[str], None]) -> None:
    """If a plot cannot be drawn, that is only a warning."""
    screen = console()
    for part in (*_heading(report), *_body(report, " in --json")):
        screen.print(part)
    for plot in report.plots:
        try:
            picture = plots.draw(plot, screen.width)
        except Exception as error:  # noqa: BLE001 - whatever the library does, the answer stands
            warn(f"the plot failed: {error}")
            return
        if picture:
            screen.print(f"\n{picture}", soft_wrap=True)


class _Picture:
    """A plot that is drawn once the width of its page is known."""

    def __init__(self, plot: Plot) -> None:
        self._plot = plot

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        try:
            picture = plots.draw(self._plot, options.max_width)
        except Exception as error:  # noqa: BLE001 - whatever the library does, the answer stands
            yield _warning(f"the plot failed: {error}")
            return
        if picture:
            title, _, rows = picture.partition("\n")
            yield Text(f"\n{title}")
            yield Text(rows, no_wrap=True, overflow="crop")


def _warning(text: str) -> Text:
    return Text(f"! {printable(text)}", "bold yellow")


def as_page(report: Report) -> RenderableType:
    """A page of any width, with the warnings under the headline."""
    return Group(
        *_heading(report),
        *map(_warning, report.warnings),
        *_body(report, ""),
        *map(_Picture, report.plots),
    )
