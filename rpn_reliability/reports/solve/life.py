"""The report of `solve life`."""

import math
from typing import TYPE_CHECKING

from rpn_reliability.reports.figures import figure, percent
from rpn_reliability.reports.report import Plot, Report, facts

if TYPE_CHECKING:
    from rpn_reliability.models.life_model import Life


def life_report(result: "Life") -> Report:
    """Take a life result, and give a report of the MTBF, its interval and other estimates."""
    (low, high), mtbf = result.mtbf_interval, result.mtbf
    interval = f"{figure(low)} or more" if high is None else f"{figure(low)} to {figure(high)}"
    estimates = {
        "MTBF from hazard rates": result.hazard_rate_mtbf,
        "MTBF by least squares": result.least_squares_mtbf,
        "two-parameter scale": result.two_parameter_scale,
        "two-parameter location": result.two_parameter_location,
    }
    unbounded = result.truncated_at is not None and result.truncated_mtbf is None
    truncated = (
        "none: the mean is half the limit or more" if unbounded else figure(result.truncated_mtbf)
    )
    details = facts(
        (f"{percent(result.confidence)} interval, two-sided", interval),
        ("failures and survivors", f"{result.failures:,} and {result.survivors:,}"),
        ("time on test", figure(result.total_time)),
        ("the test ended", "by the clock" if result.ended_by_clock else "at a failure"),
        *((name, figure(value)) for name, value in estimates.items() if value is not None),
        (f"MTBF if truncated at {figure(result.truncated_at)}", truncated)
        if result.truncated_at
        else None,
    )
    if mtbf is None:
        return Report("No failures, so the MTBF has only a lower limit", [details])
    if not result.survival:
        return Report(f"MTBF {figure(mtbf)}", [details])
    times = [result.survival[-1][0] * n / 60 for n in range(61)]
    fit = [(time, math.exp(-time / mtbf)) for time in times]
    plot = Plot("Share surviving against time: o observed, the line fitted", fit, result.survival)
    return Report(f"MTBF {figure(mtbf)}", [details], plot, answered=not unbounded)
