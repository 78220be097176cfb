"""`rpn67 solve intraclass`: its report, and last its options and solving step."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

import click

from rpn_reliability import models
from rpn_reliability.modelfiles.intraclass.reader import read_intraclass
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.reading import open_table
from rpn_reliability.reports.report import (
    Report,
    Table,
    facts,
)
from rpn_reliability.reports.solve.intraclass_gauge import led_by_gauge, with_operators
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

# A study may be nested if its interaction has a small p and a large F, and its parts a large p.
_SMALL_P_OF_INTERACTION = 0.001
_LARGE_F_OF_INTERACTION = 10
_LARGE_P_OF_PARTS = 0.05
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
_RANDOM_RATERS = "For ICC(1,1), each score's rater is drawn at random."
_ASSUMPTIONS = (
    "Subject effects and errors are normal, with one variance within subjects.",
    _RANDOM_RATERS,
    "For unequal groups the interval is approximate. The estimate can be negative.",
)


def with_scores(report: Report, scores: "ScoresFile", gauge: "Gauge | None") -> Report:
    cells: dict[tuple[int, str], list[str]] = {}
    for subject, group in enumerate(scores.groups):
        raters = scores.raters[subject] if scores.raters else [""] * len(group)
        for rater, score in zip(raters, group, strict=True):
            cells.setdefault((subject, rater), []).append(score)
    columns = {
        ">no.": [str(subject + 1) for subject, _ in cells],
        "subject": [scores.names[subject] if scores.names else "" for subject, _ in cells],
        "operator" if gauge else "rater": [rater for _, rater in cells],
        "scores": ["; ".join(each) for each in cells.values()],
    }
    table = filled_columns("Scores as they were read", columns)
    report = report._replace(inputs=[*report.inputs, table])
    return with_operators(report, gauge, scores) if gauge else report


def _why_no_gauge_study(result: "Intraclass") -> list[str]:
    """A remark with the reason, unless a warning gives it already."""
    reason = result.no_gauge
    if not reason or any(reason in warning for warning in result.warnings):
        return []
    return [f"There is no gauge study: {reason}."]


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
        title="Intraclass correlation",
        answer=f"The intraclass correlation {result.form} is {figure(result.icc)}, with a "
        f"{percent(result.confidence)} interval from {span(result.icc_interval)}.",
        formulas=_FORMULAS,
        assumptions=_ASSUMPTIONS,
    )
    if result.gauge:
        return led_by_gauge(report._replace(assumptions=[_RANDOM_RATERS]), result.gauge)
    why_not = _why_no_gauge_study(result)
    if result.forms is None:
        return report._replace(remarks=[*why_not, _ONLY_ONE])
    forms = Table(
        ["form", ">ICC", f"{percent(result.confidence)} interval", "reliability of"],
        [
            (name, figure(form.icc), span(form.interval), _MEANINGS[name])
            for name, form in result.forms.items()
        ],
        title="The six forms of Shrout and Fleiss",
    )
    return report._replace(
        tables=[details, forms], remarks=[*why_not, _WHICH], formulas=[*_FORMULAS, *_OTHER_FORMS]
    )


def _why_options_are_unused(result: "Intraclass", scores: "ScoresFile") -> str:
    if result.no_gauge and scores.raters:
        operators = {name for of_subject in scores.raters for name in of_subject}
        has_repeats = any(len(set(of_subject)) < len(of_subject) for of_subject in scores.raters)
        if len(operators) > 1 and has_repeats:
            return f"{result.no_gauge}. Measure again to fill the gap, or leave the odd part out"
    return "it takes a gauge study, in which two operators or more repeat their scores"


def _may_be_nested(gauge: "Gauge") -> list[str]:
    """Warn if each operator's "part 1" seems to be another piece.

    The differences between the pieces then show as an interaction, and not between the parts.
    """
    if gauge.p_interaction is None or gauge.p_interaction > _SMALL_P_OF_INTERACTION:
        return []
    f_of_interaction = gauge.tests["interaction"].f
    p_of_parts = gauge.tests["parts"].p
    interaction_is_large = f_of_interaction is None or f_of_interaction > _LARGE_F_OF_INTERACTION
    parts_seem_alike = p_of_parts is not None and p_of_parts >= _LARGE_P_OF_PARTS
    if not (interaction_is_large and parts_seem_alike):
        return []
    return [
        "the parts hardly differ, yet the operators disagree widely on each: if each operator had "
        "parts of their own, the study is nested, so name the operators' column in "
        "--column nested=COLUMN"
    ]


def _unused_options(
    result: "Intraclass", scores: "ScoresFile", tolerance: float | None, pool: bool
) -> Iterator[str]:
    reason = _why_options_are_unused(result, scores)
    if tolerance is not None and not result.gauge:
        yield f"--tolerance is not used: {reason}"
    if pool and not result.gauge:
        yield f"--pool is not used: {reason}"
    if pool and result.gauge and result.gauge.nested:
        yield "--pool is not used: a nested study has no interaction to pool"


def _tolerance_warnings(scores: "ScoresFile", given: float | None) -> list[str]:
    if given is None:
        return [scores.unused_limits] if scores.unused_limits else []
    if scores.tolerance is None or rounded(scores.tolerance) == rounded(given):
        return []
    return [
        f"--tolerance {figure(given, 10)} is used, but the table's own is "
        f"{figure(scores.tolerance, 10)}: it should be the upper limit less the lower"
    ]


@model(intraclass_report, "gauges.csv", "study.xlsx --subject Part --score Diameter")
@click.argument("file", type=click.Path())
@confidence_option(0.95)
@click.option(
    "--tolerance",
    type=float,
    metavar="WIDTH",
    help="Judge the gauge against this too: the upper limit less the lower.",
)
@click.option(
    "--pool", is_flag=True, help="Pool the interaction with the repeats if its p is above 0.25."
)
@table_options("subject", "score", "rater", "column")
def solve(
    file: str, confidence: float, tolerance: float | None, pool: bool, **options: Any
) -> Answer:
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
            tolerance=scores.tolerance if tolerance is None else tolerance,
            pool=pool,
        )
    inputs = partial(with_scores, scores=scores, gauge=result.gauge)
    warnings = [*result.warnings, *scores.warnings]
    warnings += _unused_options(result, scores, tolerance, pool)
    if result.gauge:
        warnings += _tolerance_warnings(scores, tolerance)
        warnings += _may_be_nested(result.gauge)
    return Answer(result, intraclass_report(result), warnings, scores.reading, inputs)
