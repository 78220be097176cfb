"""`solve intraclass`."""

from functools import partial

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
from rpn_reliability.modelfiles.intraclass.reader import read_intraclass
from rpn_reliability.modelfiles.tables.source import open_table
from rpn_reliability.reports.solve.intraclass import intraclass_report, with_scores


@model("intraclass", "gauges.csv", "study.xlsx --subject Part --score Diameter")
@click.argument("file", type=click.Path())
@confidence_option(0.95)
@click.option(
    "--subject",
    metavar="COLUMN",
    help="The column that names what was scored; or rows, or columns, if each is a subject.",
)
@click.option(
    "--score", metavar="COLUMN", multiple=True, help="A column of scores. Give it for each."
)
@sheet_option
def intraclass(
    file: str, confidence: float, subject: str | None, score: tuple[str, ...], sheet: str | None
) -> int:
    """How well repeated scores agree: the intraclass correlation.

    FILE is CSV or Excel, with a row for each subject or for each score. A COLUMN is a name from
    the header, or a number.
    """
    with working_on(file) as path, progress_bar():
        scores = read_intraclass(open_table(path, sheet), subject, score)
        result = models.intraclass(scores.groups, confidence=confidence, by_rater=scores.by_rater)
    inputs = partial(with_scores, groups=scores.groups)
    return finish(result, intraclass_report(result), scores.warnings, scores.reading, inputs)
