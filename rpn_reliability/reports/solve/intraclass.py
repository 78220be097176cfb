"""`rpn67 solve intraclass`: its report, and last its options and solving step."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

import click

from rpn_reliability import models
from rpn_reliability.modelfiles.intraclass.reader import read_intraclass
from rpn_reliability.modelfiles.tables.source import open_table
from rpn_reliability.reports.report import Report, Table, facts
from rpn_reliability.reports.solve.model import (
    Answer,
    confidence_option,
    model,
    progress_bar,
    sheet_option,
    working_on,
)
from rpn_reliability.wording import figure, percent, span, thousands

if TYPE_CHECKING:
    from rpn_reliability.models.intraclass_model import Intraclass

_MEANINGS = {
    "ICC(1,1)": "one score, from any rater or trial",
    "ICC(2,1)": "one score, counting a rater's bias",
    "ICC(3,1)": "one score, forgiving a rater's bias",
    "ICC(1,k)": "the mean, from any raters or trials",
    "ICC(2,k)": "the mean, counting the raters' bias",
    "ICC(3,k)": "the mean, forgiving the raters' bias",
}
_WHICH = (
    "For repeat trials on one gauge, read ICC(1,1). If raters or gauges must give the same value, "
    "read ICC(2,1); if they need only rank alike, ICC(3,1)."
)
_ONLY_ONE = (
    "ICC(1,1) is the reliability of one score, with all that differs within a subject counted as "
    "error. The other forms need one score of each subject from each rater, and a column called "
    "Rater if each row is one score."
)
_FORMULAS = (
    "For J subjects with n scores each and N in all, c = (N − Σn²/N) / (J − 1). F is the mean "
    "square between subjects over that within them.",
    "ICC(1,1) = (F − 1) / (F + c − 1). Its interval puts the two-sided limits of F into the same "
    "formula, and p is the upper tail of F on J − 1 and N − J degrees of freedom.",
)
_OTHER_FORMS = (
    "With k raters, and the mean squares of subjects (B), of raters (C), within subjects (W) and "
    "of the residual (E): ICC(2,1) = (B − E) / (B + (k − 1)E + k(C − E)/J), and "
    "ICC(3,1) = (B − E) / (B + (k − 1)E).",
    "ICC(1,k) = (B − W) / B, ICC(2,k) = (B − E) / (B + (C − E)/J), and ICC(3,k) = (B − E) / B. The "
    "intervals of form 2 use Satterthwaite's degrees of freedom, and so are approximate.",
)
_ASSUMPTIONS = (
    "Subject effects and errors are normal, with one variance within subjects.",
    "For ICC(1,1), each score's rater is drawn at random.",
    "For unequal groups the interval is approximate. The estimate can be negative.",
)


def with_scores(report: Report, groups: Sequence[Sequence[str]]) -> Report:
    rows = [(str(number), "; ".join(scores)) for number, scores in enumerate(groups, 1)]
    table = Table([">subject, in order", "scores"], rows, title="Scores as they were read")
    return report._replace(inputs=[*report.inputs, table])


def intraclass_report(result: "Intraclass") -> Report:
    low, high = result.icc_interval
    details = facts(
        (f"{percent(result.confidence)} interval", f"{figure(low)} to {figure(high)}"),
        ("F ratio", "unbounded" if result.f is None else figure(result.f)),
        ("p, if subjects did not differ", figure(result.p)),
        ("subjects", thousands(result.subjects)),
        ("scores", thousands(result.scores)),
        lead=[(result.form, figure(result.icc))],
    )
    headline = f"Intraclass correlation {figure(result.icc)}, of the form {result.form}"
    report = Report(
        headline,
        [details],
        remarks=[_ONLY_ONE],
        title="Intraclass correlation",
        answer=f"The intraclass correlation {result.form} is {figure(result.icc)}, with a "
        f"{percent(result.confidence)} interval from {figure(low)} to {figure(high)}.",
        formulas=_FORMULAS,
        assumptions=_ASSUMPTIONS,
    )
    if result.forms is None:
        return report
    forms = Table(
        ["form", ">ICC", f"{percent(result.confidence)} interval", "reliability of"],
        [
            (name, figure(form.icc), span(form.interval), _MEANINGS[name])
            for name, form in result.forms.items()
        ],
        title="The six forms of Shrout and Fleiss",
    )
    return report._replace(
        tables=[details, forms], remarks=[_WHICH], formulas=[*_FORMULAS, *_OTHER_FORMS]
    )


@model(intraclass_report, "gauges.csv", "study.xlsx --subject Part --score Diameter")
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
def solve(
    file: str, confidence: float, subject: str | None, score: tuple[str, ...], sheet: str | None
) -> Answer:
    """FILE is CSV or Excel, with a row for each subject or for each score. A COLUMN is a name from
    the header, or a number.
    """
    with working_on(file) as path, progress_bar():
        scores = read_intraclass(open_table(path, sheet), subject, score)
        result = models.intraclass(scores.groups, confidence=confidence, by_rater=scores.by_rater)
    inputs = partial(with_scores, groups=scores.groups)
    return Answer(result, intraclass_report(result), scores.warnings, scores.reading, inputs)
