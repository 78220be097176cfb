"""`solve life`."""

import click

from rpn_reliability import models
from rpn_reliability.cli.solve.command import (
    confidence_option,
    finish,
    model,
    progress_bar,
    reading,
)
from rpn_reliability.modelfiles import MOST_CSV_MEGABYTES
from rpn_reliability.modelfiles.life import read_times
from rpn_reliability.reports.solve.life import life_report


@model("life", "bearings.csv", "bearings.csv --confidence 0.95")
@click.argument("file", type=click.Path())
@confidence_option(0.9)
@click.option("--truncated-at", type=float, help="No life longer than this could be seen.")
def life(file: str, confidence: float, truncated_at: float | None) -> int:
    """Exponential life from failures and survivors.

    FILE is CSV with a time column, and perhaps status (failed or survived) and count columns.
    """
    with reading(file, MOST_CSV_MEGABYTES) as text, progress_bar():
        failures, survivors, warnings = read_times(text)
        result = models.life(failures, survivors, confidence=confidence, truncated_at=truncated_at)
    return finish(result, life_report(result), warnings)
