"""Prints a model's result: as JSON, or as short tables in plain words and a plot."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rich.console import RenderableType
from rich.text import Text

from rpn_reliability.cli import output
from rpn_reliability.cli.options import wants_json
from rpn_reliability.reports.plots import Plot, draw
from rpn_reliability.reports.terminal import console, table
from rpn_reliability.text import printable

MOST_ROWS = 20
_DIGITS = 6


class Report(NamedTuple):
    headline: str
    parts: Sequence[RenderableType | None] = ()
    plot: Plot | None = None
    answered: bool = True


def figure(value: float | None) -> str:
    if value is None:
        return "none"
    return f"{value:.0f}" if 10**_DIGITS <= abs(value) < 1e10 else f"{value:.{_DIGITS}g}"


def chance(value: float | None) -> str:
    """A probability, with enough digits to tell it from 1."""
    if value is None or not 0.999 < value < 1:
        return figure(value)
    nines = -math.floor(math.log10(1 - value)) - 1
    return f"{value:.{min(nines + 4, 16)}g}"


def percent(share: float) -> str:
    return f"{100 * share:.10g}%"


def facts(*rows: tuple[str, str] | None) -> RenderableType:
    return table(["", ""], filter(None, rows))


def first_rows(
    headers: Sequence[str], rows: Iterable[Sequence[str]], most: int = MOST_ROWS
) -> RenderableType:
    listed = list(rows)
    made = table(headers, listed[:most])
    if len(listed) > most:
        made.caption, made.caption_justify = f"and {len(listed) - most:,} more in --json", "left"
    return made


def finish(result: object, report: Report, warnings: Sequence[str] = ()) -> int:
    """Print the result, and return the exit status."""
    if wants_json():
        fields = result if isinstance(result, dict) else vars(result)
        output.print_json(fields, warnings)
    else:
        screen = console()
        screen.print(Text(printable(report.headline), "bold"))
        for part in filter(None, report.parts):
            screen.print()
            screen.print(part)
        try:
            picture = report.plot and draw(report.plot, screen.width)
        except Exception as error:  # noqa: BLE001 - whatever the library does, the answer stands
            picture = None
            output.warn(f"the plot failed: {error}")
        if picture:
            screen.print(f"\n{picture}", soft_wrap=True)
    for warning in warnings:
        output.warn(f"warning: {warning}")
    return output.DONE if report.answered else output.NO_ANSWER
