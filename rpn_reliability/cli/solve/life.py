"""`solve life`."""

from functools import partial
from typing import TYPE_CHECKING, Any

import click

from rpn_reliability import models
from rpn_reliability.cli.solve.command import (
    confidence_option,
    finish,
    model,
    progress_bar,
    sheet_option,
    working_on,
)
from rpn_reliability.errors import InputError
from rpn_reliability.modelfiles.life.reader import LifeFile, LifeOptions, read_life
from rpn_reliability.modelfiles.tables.source import open_table
from rpn_reliability.reports.solve.life import life_report, time_unit, with_lives

if TYPE_CHECKING:
    from rpn_reliability.models.life_model import Life


def solve_lives(
    lives: LifeFile, confidence: float = 0.9, truncated_at: float | None = None
) -> "Life":
    """Take the lives that were read from a table, and give their MTBF."""
    if lives.repairs is None:
        return models.life(
            lives.failures, lives.survivors, confidence=confidence, truncated_at=truncated_at
        )
    from rpn_reliability.models.life_model import repaired_life

    if truncated_at is not None:
        raise InputError("--truncated-at needs the time of each failure, which this table lacks")
    return repaired_life(lives.survivors, lives.repairs, confidence)


@model("life", "bearings.csv", "log.xlsx --time Hours --status Code --failed 2")
@click.argument("file", type=click.Path())
@confidence_option(0.9)
@click.option("--truncated-at", type=float, help="No life longer than this could be seen.")
@click.option(
    "--time",
    metavar="COLUMN",
    multiple=True,
    help="The times. Give it twice for a start and an end.",
)
@click.option("--status", metavar="COLUMN", help="What tells failures from survivors, or none.")
@click.option(
    "--failed",
    metavar="VALUE",
    multiple=True,
    help="A status that means failed, or blank for an empty cell. Give it for each.",
)
@click.option("--count", metavar="COLUMN", help="How many units each row stands for, or none.")
@click.option(
    "--day-first/--month-first", default=None, help="How to read a date such as 01/02/2024."
)
@sheet_option
def life(
    file: str, confidence: float, truncated_at: float | None, sheet: str | None, **columns: Any
) -> int:
    """The MTBF and a Weibull fit, from failure and survival times.

    FILE is CSV or Excel, with a time or two dates in each row, and perhaps a status and a count.
    A COLUMN is a name from the header, or a number.
    """
    with working_on(file) as path, progress_bar():
        lives = read_life(open_table(path, sheet), LifeOptions(**columns))
        result = solve_lives(lives, confidence, truncated_at)
    report = life_report(result, time_unit(lives.reading))
    warnings = [*result.warnings, *lives.warnings]
    return finish(result, report, warnings, lives.reading, partial(with_lives, lives=lives))
