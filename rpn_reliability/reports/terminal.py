"""Tables and reports on the terminal. Every cell is plain text, and never taken for markup."""

from collections.abc import Callable, Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from rpn_reliability.reports import plots
from rpn_reliability.reports.report import Report
from rpn_reliability.text import printable


class _Console(Console):
    def on_broken_pipe(self) -> None:
        raise BrokenPipeError


def console(stderr: bool = False) -> Console:
    """Give a console on standard output, or on `stderr`, that takes no text for markup."""
    made = _Console(stderr=stderr, markup=False, highlight=False, emoji=False)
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
        made.add_column(title, justify="right" if header[:1] == ">" else "left", overflow="fold")
    for row in rows:
        made.add_row(*(cell if isinstance(cell, Text) else Text(printable(cell)) for cell in row))
    return made


def print_report(report: Report, warn: Callable[[str], None]) -> None:
    """Print a report. If its plot cannot be drawn, that is only a warning."""
    screen = console()
    screen.print(Text(printable(report.headline), "bold"))
    if report.reading:
        screen.print(Text(printable(report.reading)))
    for each in report.tables:
        drawn = table(each.headers, each.rows)
        if each.rows_left_out:
            drawn.caption = f"and {each.rows_left_out:,} more in --json"
            drawn.caption_justify = "left"
        screen.print()
        screen.print(drawn)
    for remark in report.remarks:
        screen.print(Text(f"\n{printable(remark)}"))
    for plot in report.plots:
        try:
            picture = plots.draw(plot, screen.width)
        except Exception as error:  # noqa: BLE001 - whatever the library does, the answer stands
            warn(f"the plot failed: {error}")
            return
        if picture:
            screen.print(f"\n{picture}", soft_wrap=True)
