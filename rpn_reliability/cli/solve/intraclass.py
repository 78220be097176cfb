"""`solve intraclass`."""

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
from rpn_reliability.modelfiles.intraclass import read_scores
from rpn_reliability.reports.solve.intraclass import intraclass_report


@model("intraclass", "gauges.csv", "gauges.csv --confidence 0.9")
@click.argument("file", type=click.Path())
@confidence_option(0.95)
def intraclass(file: str, confidence: float) -> int:
    """Intraclass correlation of repeated scores.

    FILE is CSV with a row for each subject, or with subject and score columns.
    """
    with reading(file, MOST_CSV_MEGABYTES) as text, progress_bar():
        groups, warnings = read_scores(text)
        result = models.intraclass(groups, confidence=confidence)
    return finish(result, intraclass_report(result), warnings)
