"""`solve intraclass`."""

import click

from rpn_reliability import models
from rpn_reliability.cli.solve.command import confidence_option, model, progress_bar, reading
from rpn_reliability.cli.solve.report import Report, facts, figure, finish, percent
from rpn_reliability.modelfiles import MOST_CSV_MEGABYTES
from rpn_reliability.modelfiles.intraclass import read_scores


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
    low, high = result.icc_interval
    details = facts(
        (f"{percent(confidence)} interval", f"{figure(low)} to {figure(high)}"),
        ("F ratio", "unbounded" if result.f is None else figure(result.f)),
        ("p, if subjects did not differ", figure(result.p)),
        ("subjects", f"{result.subjects:,}"),
        ("scores", f"{result.scores:,}"),
    )
    return finish(
        result, Report(f"Intraclass correlation {figure(result.icc)}", [details]), warnings
    )
