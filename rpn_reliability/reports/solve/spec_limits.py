"""The report of `solve spec-limits`."""

from typing import TYPE_CHECKING

from rpn_reliability.reports.figures import figure, percent
from rpn_reliability.reports.report import Report, first_rows

if TYPE_CHECKING:
    from rpn_reliability.models.spec_limits_model import SpecLimits

_TABLE_ROWS = 200


def spec_limits_report(result: "SpecLimits") -> Report:
    """Take a specification limits result, and give a report of where the limits are met."""
    where = "for every X" if result.can_comply else "for no X"
    if result.x_range:
        where = f"for X from {figure(result.x_range[0])} to {figure(result.x_range[1])}"
    rows = (
        [*map(figure, (r.x, r.y, r.z_lower, r.z_upper)), f"{r.p_lower:.6f}", f"{r.p_upper:.6f}"]
        for r in result.rows
    )
    listed = first_rows(
        [">X", ">Y", ">Z lower", ">Z upper", ">P lower", ">P upper"], rows, _TABLE_ROWS
    )
    headline = f"Each limit is met at {percent(result.confidence)} {where}"
    return Report(headline, [listed], answered=result.can_comply)
