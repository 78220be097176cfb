"""The report of `solve life`."""

import math
from typing import TYPE_CHECKING

from rpn_reliability.reports.figures import figure, percent, span
from rpn_reliability.reports.report import Axis, Plot, Report, Scale, Table, facts

if TYPE_CHECKING:
    from rpn_reliability.models.life_model import Life
    from rpn_reliability.models.weibull_model import Weibull

_LINE_POINTS = 60
# A probability plot has no room for a share of 0 or 1.
_EDGE = 1e-9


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
    is_doubted = result.weibull and result.weibull.rejects_constant_rate
    return facts(
        ("MTBF, if the rate were constant", figure(result.mtbf)) if is_doubted else None,
        (f"{percent(result.confidence)} interval, two-sided", span(result.mtbf_interval)),
        ("failures and survivors", f"{result.failures:,} and {result.survivors:,}"),
        ("time on test", figure(result.total_time)),
        ("the test ended", "by the clock" if result.ended_by_clock else "at a failure"),
        *((name, figure(value)) for name, value in estimates.items() if value is not None),
        (f"MTBF if truncated at {figure(result.truncated_at)}", truncated)
        if result.truncated_at
        else None,
    )


def _weibull_table(fit: "Weibull", confidence: float) -> Table:
    return Table(
        ["Weibull fit", ">estimate", f"{percent(confidence)} interval, two-sided"],
        [
            ("shape (1 is a constant rate)", figure(fit.shape), span(fit.shape_interval)),
            ("scale (63% have failed)", figure(fit.scale), span(fit.scale_interval)),
            ("B10 (10% have failed)", figure(fit.b10), span(fit.b10_interval)),
        ],
    )


def _test_of_constant_rate(result: "Life") -> str:
    fit = result.weibull
    if fit is None:
        return f"No Weibull fit, and so no test of the constant rate: {result.no_weibull}."
    if fit.rejects_constant_rate:
        return f"The data speak against a constant rate (p = {fit.p_constant_rate:.2g})."
    return (
        f"The data do not speak against a constant rate (p = {fit.p_constant_rate:.2g}), "
        "which does not prove one."
    )


def _survival_plot(result: "Life", mtbf: float) -> Plot:
    times = [result.survival[-1][0] * n / _LINE_POINTS for n in range(_LINE_POINTS + 1)]
    return Plot(
        "Share surviving against time: o observed, the line for a constant rate",
        [(time, math.exp(-time / mtbf)) for time in times],
        result.survival,
        Axis("time, in the data's unit"),
        Axis("share surviving"),
    )


def _probability_plot(result: "Life", fit: "Weibull") -> Plot:
    marks = result.plotting_positions
    ends = (marks[0][0], marks[-1][0])
    return Plot(
        "Weibull plot of the share failed against log time: o observed, the line fitted",
        [(time, min(max(fit.share_failed(time), _EDGE), 1 - _EDGE)) for time in ends],
        marks,
        Axis("time, in the data's unit", Scale.LOG),
        Axis("share failed", Scale.WEIBULL),
    )


def life_report(result: "Life") -> Report:
    """Take a life result, and give a report of the MTBF, led by any sign that it misleads."""
    from rpn_reliability.models.weibull_model import misfit

    mtbf, fit, tables = result.mtbf, result.weibull, [_details(result)]
    remarks = [_test_of_constant_rate(result)]
    if mtbf is None:
        return Report("No failures, so the MTBF has only a lower limit", tables, remarks=remarks)
    headline = f"MTBF {figure(mtbf)}"
    plots = [_survival_plot(result, mtbf)] if result.survival else []
    if fit:
        tables.append(_weibull_table(fit, result.confidence))
        plots.append(_probability_plot(result, fit))
    if fit and fit.rejects_constant_rate:
        headline = f"The {misfit(fit, mtbf)}"
        tables.reverse()
    unbounded = result.truncated_at is not None and result.truncated_mtbf is None
    return Report(headline, tables, plots, answered=not unbounded, remarks=remarks)
