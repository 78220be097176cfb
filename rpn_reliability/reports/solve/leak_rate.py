"""The report of `solve leak-rate`."""

from typing import TYPE_CHECKING

from rpn_reliability.reports.figures import figure
from rpn_reliability.reports.report import Report, facts

if TYPE_CHECKING:
    from rpn_reliability.models.leak_rate_model import LeakRate


def leak_rate_report(result: "LeakRate") -> Report:
    """Take a leak result, and give a report of the fine leak, or that no leak fits the reading."""
    details = facts(
        ("a gross leak that reads the same", figure(result.gross_leak_rate)),
        ("the largest possible reading", figure(result.largest_reading)),
    )
    if result.leak_rate is None:
        headline = f"No leak can give a reading of {figure(result.measured)}"
        return Report(headline, [details], answered=False)
    return Report(f"Fine leak {figure(result.leak_rate)} atm·cc/s", [details])
