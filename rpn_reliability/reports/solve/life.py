"""`rpn67 solve life`: its report, and last its options and solving step."""

import math
import re
from collections import Counter
from functools import partial
from typing import TYPE_CHECKING, Any

import click

from rpn_reliability import models
from rpn_reliability.errors import InputError, quoted
from rpn_reliability.modelfiles.life.reader import LifeFile, LifeOptions, read_life
from rpn_reliability.modelfiles.tables.source import open_table
from rpn_reliability.reports.report import Axis, Plot, Report, Scale, Series, Stroke, Table, facts
from rpn_reliability.reports.solve.model import (
    Answer,
    confidence_option,
    model,
    progress_bar,
    sheet_option,
    working_on,
)
from rpn_reliability.wording import counted, figure, given, percent, span, thousands

if TYPE_CHECKING:
    from rpn_reliability.modelfiles.tables.reading import Reading
    from rpn_reliability.models.life_model.solve import Life
    from rpn_reliability.models.life_model.weibull import Weibull

_MODEL_OPTIONS = ("confidence", "at", "b_life", "shape", "intervals", "truncated_at")
_LINE_POINTS = 60
# A probability plot has no room for a share of 0 or 1.
_EDGE = 1e-9
_ANY_UNIT = "the data's unit"
_PLAIN_UNIT = (
    r"(?:time|life|age)?[ _(\[]*(seconds|minutes|hours|days|weeks|months|years|cycles|km|miles)"
    r"[)\]]?(?: to failure)?"
)
_FORMULAS = (
    "With r failures in a total time on test T, the MTBF is T / r.",
    "Its interval, at the confidence 1 − α, is 2T / χ²(1 − α/2; 2r) to 2T / χ²(α/2; 2r). If the "
    "test ended by the clock, the lower limit takes 2r + 2.",
)
_OTHER_ESTIMATES = (
    "The MTBF from hazard rates is 1 / mean Z, where Z = failures / (gap × units at risk) at each "
    "failure time. That by least squares is −Σt² / Σ t·ln R, R being the product-limit estimate.",
    "The two-parameter scale is the time on test between the first failure and the last, over "
    "r − 1. The location is the first failure, less that scale over the units then on test.",
)
_WEIBULL = (
    "The Weibull life R(t) = exp(−(t/η)^β), of shape β and scale η, is fitted by maximum "
    "likelihood, with the survivors. B10 = η(−ln 0.9)^(1/β).",
    "Its intervals come from the observed information on the logarithms, and p from the "
    "likelihood-ratio test of β = 1.",
)
_TRUNCATED = "Truncated at x₀, the MTBF is the σ that solves mean − σ + x₀ / (exp(x₀/σ) − 1) = 0."
_ASSUMPTIONS = (
    "The MTBF and its interval take the failure rate as constant.",
    "The units are alike and fail independently. Why a survivor left the test has nothing to do "
    "with how soon it would have failed.",
)
_WEIBULL_LIMITS = (
    "The Weibull intervals and p are approximations for large samples. With few failures the "
    "fitted shape is too high, and a p above 0.05 proves little.",
    "Times that are really the dates of inspections bias the fit, and two modes of failure may fit "
    "no single Weibull life.",
)


def _details(result: "Life") -> Table:
    estimates = {
        "MTBF from hazard rates": result.hazard_rate_mtbf,
        "MTBF by least squares": result.least_squares_mtbf,
        "two-parameter scale": result.two_parameter_scale,
        "two-parameter location": result.two_parameter_location,
    }
    truncated = figure(result.truncated_mtbf)
    if result.truncated_mtbf is None:
        truncated = "none: the mean is half the limit or more"
    counts = f"{thousands(result.failures)} and {thousands(result.survivors)}"
    is_doubted = result.weibull and result.weibull.rejects_constant_rate
    return facts(
        ("MTBF, if the rate were constant", figure(result.mtbf)) if is_doubted else None,
        (f"{percent(result.confidence)} interval, two-sided", span(result.mtbf_interval)),
        ("failures and survivors", counts),
        ("time on test", figure(result.total_time)),
        ("the test ended", "by the clock" if result.ended_by_clock else "at a failure"),
        *((name, figure(value)) for name, value in estimates.items() if value is not None),
        (f"MTBF if truncated at {figure(result.truncated_at)}", truncated)
        if result.truncated_at
        else None,
        title="With a constant failure rate",
        lead=[] if is_doubted else [("MTBF", figure(result.mtbf))],
    )


def _weibull_table(fit: "Weibull", confidence: float) -> Table:
    shapes = fit.shape_interval or (None, None)
    return Table(
        ["Weibull fit", ">estimate", f"{percent(confidence)} interval, two-sided"],
        [
            ("shape (1 is a constant rate)", figure(fit.shape), span(shapes)),
            ("scale (63% have failed)", figure(fit.scale), span(fit.scale_interval)),
            ("B10 (10% have failed)", figure(fit.b10), span(fit.b10_interval)),
        ],
        title="With a failure rate that may change with age",
    )


def _test_of_constant_rate(result: "Life") -> str:
    fit = result.weibull
    if fit is None:
        return f"No Weibull fit, and so no test of the constant rate: {result.no_weibull}."
    if fit.rejects_constant_rate:
        return f"The data speak against a constant rate (p = {figure(fit.p_constant_rate, 2)})."
    return (
        f"The data do not speak against a constant rate (p = {figure(fit.p_constant_rate, 2)}), "
        "which does not prove one."
    )


def _survival_plot(result: "Life", mtbf: float, unit: str) -> Plot:
    times = [result.survival[-1][0] * n / _LINE_POINTS for n in range(_LINE_POINTS + 1)]
    constant = [(time, math.exp(-time / mtbf)) for time in times]
    series = [Series("observed (product-limit)", [(0, 1), *result.survival], Stroke.STEPS)]
    if fit := result.weibull:
        series.append(Series("Weibull fit", [(time, 1 - fit.share_failed(time)) for time in times]))
    return Plot(
        "Share surviving against time: o observed, the line for a constant rate",
        constant,
        result.survival,
        Axis(f"time, in {unit}"),
        Axis("share surviving"),
        "The share surviving against time, up to the last failure",
        [*series, Series("constant rate", constant, Stroke.DASHES)],
    )


def _on_paper(share: float) -> float:
    return min(max(share, _EDGE), 1 - _EDGE)


def _probability_plot(result: "Life", fit: "Weibull", mtbf: float, unit: str) -> Plot:
    marks = result.plotting_positions
    first, last = marks[0][0], marks[-1][0]
    # With only its ends, a line that runs off the paper would be drawn with the wrong slope.
    ages = [first * (last / first) ** (n / _LINE_POINTS) for n in range(_LINE_POINTS + 1)]
    fitted = [(age, _on_paper(fit.share_failed(age))) for age in ages]
    constant = [(age, _on_paper(-math.expm1(-age / mtbf))) for age in ages]
    return Plot(
        "Weibull plot of the share failed against log time: o observed, the line fitted",
        [(time, _on_paper(fit.share_failed(time))) for time in (first, last)],
        marks,
        Axis(f"time, in {unit}", Scale.LOG),
        Axis("share failed", Scale.WEIBULL),
        "Weibull plot. If a Weibull life fits, the marks lie along its straight line",
        [
            Series("observed", marks, Stroke.MARKS),
            Series(f"Weibull fit, shape {figure(fit.shape, 3)}", fitted),
            Series("constant rate", constant, Stroke.DASHES),
        ],
    )


def _aside(unit: str) -> str:
    return "" if unit == _ANY_UNIT else f" (times are in {unit})"


def _answer(result: "Life", unit: str) -> str:
    level, (low, high) = percent(result.confidence), result.mtbf_interval
    units = _aside(unit)
    if result.mtbf is None:
        return (
            f"There were no failures, so the MTBF has only a lower limit: {figure(low)}, the end "
            f"of a two-sided {level} interval{units}."
        )
    if result.truncated_at is not None:
        cut = f"Allowing for truncation at {figure(result.truncated_at)}"
        if result.truncated_mtbf is None:
            return f"{cut}, the MTBF has no estimate: the mean life is half that limit or more."
        return f"{cut}, the MTBF is {figure(result.truncated_mtbf)}{units}."
    return (
        f"From {counted(result.failures, 'failure')}, the MTBF is {figure(result.mtbf)}, with a "
        f"{level} interval of {span((low, high))}{units}."
    )


def life_report(result: "Life", unit: str = _ANY_UNIT) -> Report:
    """Any sign that the MTBF misleads comes first."""
    from rpn_reliability.models.life_model.weibull import misfit

    mtbf, fit, tables = result.mtbf, result.weibull, [_details(result)]
    headline, answer = f"MTBF {figure(mtbf)}", _answer(result, unit)
    plots, formulas, assumptions = [], [*_FORMULAS], [*_ASSUMPTIONS]
    if mtbf is None:
        headline = "No failures, so the MTBF has only a lower limit"
    elif result.survival:
        plots.append(_survival_plot(result, mtbf, unit))
        formulas += _OTHER_ESTIMATES
    if fit and mtbf:
        tables.append(_weibull_table(fit, result.confidence))
        plots.append(_probability_plot(result, fit, mtbf, unit))
        formulas += _WEIBULL
        assumptions += _WEIBULL_LIMITS
        if fit.rejects_constant_rate:
            headline = f"The {misfit(fit.shape, fit.b10, mtbf)}"
            answer = f"{headline}{_aside(unit)}."
            tables.reverse()
    if result.truncated_at is not None:
        formulas.append(_TRUNCATED)
    unbounded = result.truncated_at is not None and result.truncated_mtbf is None
    return Report(
        headline,
        tables,
        plots,
        answered=not unbounded,
        remarks=[_test_of_constant_rate(result)],
        title="Life data",
        answer=answer,
        formulas=formulas,
        assumptions=assumptions,
    )


def time_unit(read: "Reading") -> str:
    """A header is quoted unless it is only a unit, since "Hours (1000s)" may scale it."""
    if any("times are in days" in column.meaning for column in read.columns):
        return "days"
    names = [each.name for each in read.columns if each.role in ("time", "failure times")]
    if not names or names[0].casefold() in ("", "time", "t"):
        return _ANY_UNIT
    plain = re.fullmatch(_PLAIN_UNIT, names[0].casefold())
    return plain[1] if plain else f"the unit of {quoted(names[0])}"


def with_lives(report: Report, lives: LifeFile) -> Report:
    failed, survived = Counter(lives.failures), Counter(lives.survivors)
    times, title = sorted(failed | survived), "Times as they were read"
    if lives.repairs is None:
        rows = [(given(time), thousands(failed[time]), thousands(survived[time])) for time in times]
        table = Table([">time", ">failed", ">survived"], rows, title=title)
    else:
        note = f"These had {counted(lives.repairs, 'failure')} in all."
        totals = [(given(time), thousands(survived[time])) for time in times]
        table = Table([">whole time", ">units or groups"], totals, title=title, note=note)
    return report._replace(inputs=[*report.inputs, table])


def solve_lives(lives: LifeFile, **options: Any) -> "Life":
    if lives.repairs is None:
        return models.life(lives.failures, lives.survivors, **options)
    if options.get("truncated_at") is not None:
        raise InputError("--truncated-at needs the time of each failure, which this table lacks")
    # A failure as a unit enters adds no time.
    repairs = [models.LifeRecord(1, 1, 1, lives.repairs)]
    return models.life((), lives.survivors, records=repairs, repaired=True, **options)


@model(life_report, "bearings.csv", "log.xlsx --time Hours --status Code --failed 2")
@click.argument("file", type=click.Path())
@confidence_option(0.9)
@click.option("--at", type=float, metavar="AGE", help="Give the reliability at this age.")
@click.option(
    "--b-life", type=float, metavar="PERCENT", help="Give the age by which this percentage fail."
)
@click.option("--shape", type=float, help="A Weibull shape that is known from like parts.")
@click.option(
    "--intervals",
    type=click.Choice(["auto", "fisher"]),
    default="auto",
    help="fisher gives the large-sample limits of other programs.",
)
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
def solve(file: str, sheet: str | None, **options: Any) -> Answer:
    """FILE is CSV or Excel, with a time or two dates in each row, and perhaps a status and a count.
    A COLUMN is a name from the header, or a number.
    """
    asked = {name: options.pop(name) for name in _MODEL_OPTIONS}
    with working_on(file) as path, progress_bar():
        lives = read_life(open_table(path, sheet), LifeOptions(**options))
        result = solve_lives(lives, **asked)
    report = life_report(result, time_unit(lives.reading))
    warnings = [*result.warnings, *lives.warnings]
    return Answer(result, report, warnings, lives.reading, partial(with_lives, lives=lives))
