"""`rpn67 solve intraclass`: its report, and last its options and solving step."""

import math
from functools import partial
from statistics import fmean
from typing import TYPE_CHECKING, Any

import click

from rpn_reliability import models
from rpn_reliability.modelfiles.intraclass.reader import read_intraclass
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.reading import open_table
from rpn_reliability.reports.report import (
    MOST_GROUPS,
    Axis,
    Plot,
    Report,
    Series,
    Stroke,
    Table,
    facts,
)
from rpn_reliability.reports.solve.model import (
    Answer,
    confidence_option,
    filled_columns,
    model,
    progress_bar,
    working_on,
)
from rpn_reliability.reports.table_options import table_options
from rpn_reliability.wording import LEAST_CHANCE, figure, percent, rounded, span, thousands

if TYPE_CHECKING:
    from rpn_reliability.modelfiles.intraclass.reader import ScoresFile
    from rpn_reliability.models.intraclass_gauge import Gauge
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
_ACCEPTABLE, _UNACCEPTABLE, _ENOUGH_CATEGORIES = 10, 30, 5
_GAUGE_FORMULAS = (
    "Each of o operators measures each of p parts r times. With the mean squares of operators (O), "
    "parts (P), their interaction (I) and the repeats (E), the variance of repeatability is E, of "
    "reproducibility (O − I)/pr + (I − E)/r, and of parts (P − I)/or. A term below 0 counts as 0.",
    "The variance of gauge R&R is that of repeatability plus that of reproducibility, and the "
    "total adds that of parts. In standard deviations, %GRR is 100 × R&R / total, and the number "
    "of distinct categories is 1.41 × parts / R&R, rounded down.",
)
_GAUGE_ASSUMPTIONS = (
    "The parts show the whole spread of the process: the gauge is judged against that spread, and "
    "not against a tolerance. A bias that all operators share cannot be seen.",
    "Parts and operators are drawn at random, and their effects and the errors are normal. The "
    "interaction is always kept, so a program that pools it with the repeats may differ a little.",
)


def _with_operators(report: Report, gauge: "Gauge", scores: "ScoresFile") -> Report:
    offsets: dict[str, list[tuple[float, float]]] = {}
    for part, (group, raters) in enumerate(zip(scores.groups, scores.raters or (), strict=True), 1):
        mean = fmean(map(float, group or ["0"]))
        for score, name in zip(group, raters, strict=True):
            offsets.setdefault(name, []).append((part, float(score) - mean))
    biases = [(name, figure(fmean(y for _, y in own), 3)) for name, own in offsets.items()]
    squares = [
        (name, thousands(df), figure(df * ms), figure(ms)) for name, (df, ms) in gauge.anova.items()
    ]
    headers = ["source", ">degrees of freedom", ">sum of squares", ">mean square"]
    tables = [
        Table(["operator", ">mean, less the mean of all"], biases, title="Operators"),
        Table(headers, squares, title="Analysis of variance"),
    ]
    drawn = enumerate([*offsets][:MOST_GROUPS])
    plot = Plot(
        "Each score against its part's mean"
        + (f", for the first {MOST_GROUPS} operators" if len(offsets) > MOST_GROUPS else ""),
        (),
        across=Axis("part, in order"),
        up=Axis("score, less its part's mean"),
        series=[Series(name, offsets[name], Stroke.MARKS, n) for n, name in drawn],
    )
    return report._replace(tables=[report.tables[0], *tables, *report.tables[1:]], charts=[plot])


def with_scores(report: Report, scores: "ScoresFile", gauge: "Gauge | None") -> Report:
    cells: dict[tuple[int, str], list[str]] = {}
    for n, group in enumerate(scores.groups):
        raters = scores.raters[n] if scores.raters else [""] * len(group)
        for rater, score in zip(raters, group, strict=True):
            cells.setdefault((n, rater), []).append(score)
    columns = {
        ">no.": [str(n + 1) for n, _ in cells],
        "subject": [scores.names[n] if scores.names else "" for n, _ in cells],
        "operator" if gauge else "rater": [rater for _, rater in cells],
        "scores": ["; ".join(each) for each in cells.values()],
    }
    table = filled_columns("Scores as they were read", columns)
    report = report._replace(inputs=[*report.inputs, table])
    return _with_operators(report, gauge, scores) if gauge else report


def _gauge_reading(gauge: "Gauge") -> list[str]:
    """What AIAG's usual limits make of the gauge, and where its error comes from."""
    if gauge.categories is None:
        return [
            "Every score of each part is the same. The gauge may read too coarsely to show its "
            "own error, so check its resolution before you accept it."
        ]
    share = rounded(gauge.percent_grr)
    if share < _ACCEPTABLE:
        verdict = f"under {_ACCEPTABLE}% is acceptable"
    elif share <= _UNACCEPTABLE:
        verdict = f"{_ACCEPTABLE} to {_UNACCEPTABLE}% is marginal, and may do for some uses"
    else:
        verdict = f"over {_UNACCEPTABLE}% is not acceptable"
    enough = "enough" if gauge.categories >= _ENOUGH_CATEGORIES else "too few"
    if rounded(gauge.reproducibility) == rounded(gauge.repeatability):
        cause = "Operators and repeats add equally to the error."
    elif gauge.reproducibility > gauge.repeatability:
        cause = "Operators differ more than repeats do, so look first at method and training."
    else:
        cause = "Repeats differ more than operators do, so look first at the gauge and its fixture."
    return [
        f"By AIAG's usual limits, {verdict}.",
        f"The number of distinct categories of parts is {thousands(gauge.categories)}, which is "
        f"{enough}: AIAG asks for {_ENOUGH_CATEGORIES} or more.",
        cause,
    ]


def _led_by_gauge(report: Report, gauge: "Gauge") -> Report:
    spreads = {
        "repeatability (repeats)": gauge.repeatability,
        "reproducibility (operators)": gauge.reproducibility,
        "gauge R&R": math.hypot(gauge.repeatability, gauge.reproducibility),
        "parts": gauge.parts,
        "total": gauge.total,
    }
    sources = Table(
        ["source", ">standard deviation", ">against the total"],
        [(name, figure(sd), percent(sd / gauge.total, 4)) for name, sd in spreads.items()],
        title="Gauge study",
        note="The percentages do not add up to 100, but their squares add as the variances do.",
    )
    (icc,) = report.tables
    icc = icc._replace(rows=[*icc.lead_rows, *icc.rows], lead_rows=(), title=report.title)
    headline = f"Gauge R&R is {figure(gauge.percent_grr)}% of the total variation"
    reading = " ".join(_gauge_reading(gauge))
    return report._replace(
        headline=f"{headline}. {reading}",
        tables=[sources, icc],
        remarks=[],
        title="Gauge study",
        answer="",
        formulas=[*_GAUGE_FORMULAS, *report.formulas],
        assumptions=[*_GAUGE_ASSUMPTIONS, *_ASSUMPTIONS[1:2]],
    )


def intraclass_report(result: "Intraclass") -> Report:
    details = facts(
        (f"{percent(result.confidence)} interval", span(result.icc_interval)),
        ("F ratio", "unbounded" if result.f is None else figure(result.f)),
        (
            "p, if subjects did not differ",
            figure(result.p) if result.p else f"below {LEAST_CHANCE}",
        ),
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
        f"{percent(result.confidence)} interval from {span(result.icc_interval)}.",
        formulas=_FORMULAS,
        assumptions=_ASSUMPTIONS,
    )
    if result.gauge:
        return _led_by_gauge(report, result.gauge)
    if result.no_gauge and not any(result.no_gauge in each for each in result.warnings):
        return report._replace(remarks=[f"There is no gauge study: {result.no_gauge}.", _ONLY_ONE])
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
@table_options("subject", "score", "rater")
def solve(file: str, confidence: float, **options: Any) -> Answer:
    """FILE is CSV or Excel, with a row for each subject or for each score. A COLUMN is a name from
    the header, or a number.
    """
    with working_on(file) as path, progress_bar():
        scores = read_intraclass(open_table(path), Plan.taken_from(options))
        result = models.intraclass(
            scores.groups,
            confidence=confidence,
            by_rater=scores.by_rater,
            raters=scores.raters,
            names=scores.names,
        )
    inputs = partial(with_scores, scores=scores, gauge=result.gauge)
    warnings = [*result.warnings, *scores.warnings]
    return Answer(result, intraclass_report(result), warnings, scores.reading, inputs)
