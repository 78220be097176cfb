"""The report of `solve intraclass`."""

from typing import TYPE_CHECKING

from rpn_reliability.reports.figures import figure, percent
from rpn_reliability.reports.report import Report, facts

if TYPE_CHECKING:
    from rpn_reliability.models.intraclass_model import Intraclass


def intraclass_report(result: "Intraclass") -> Report:
    """Take an intraclass correlation, and give a report of it with its interval and F test."""
    low, high = result.icc_interval
    details = facts(
        (f"{percent(result.confidence)} interval", f"{figure(low)} to {figure(high)}"),
        ("F ratio", "unbounded" if result.f is None else figure(result.f)),
        ("p, if subjects did not differ", figure(result.p)),
        ("subjects", f"{result.subjects:,}"),
        ("scores", f"{result.scores:,}"),
    )
    return Report(f"Intraclass correlation {figure(result.icc)}", [details])
