"""The report of `solve mtbf`."""

from decimal import ROUND_UP, Context
from typing import TYPE_CHECKING

from rpn_reliability.reports.figures import figure, percent, span
from rpn_reliability.reports.report import Report, facts

if TYPE_CHECKING:
    from rpn_reliability.models.mtbf_model import Mtbf


def _failures(count: int) -> str:
    return "1 failure" if count == 1 else f"{count:,} failures"


def _hours(result: "Mtbf") -> str:
    """Hours that were solved for are rounded up, so that a test of just that length is enough."""
    if result.solved_for != "hours":
        return f"{result.hours:.12g}"
    return f"{float(Context(6, ROUND_UP).create_decimal(result.hours)):.12g}"


def _headline(result: "Mtbf") -> str:
    sure, hours = f"with {percent(result.confidence)} confidence", _hours(result)
    if result.solved_for == "mtbf":
        return f"The MTBF is at least {figure(result.lower)}, {sure} (one-sided)"
    shown = f"an MTBF of at least {figure(result.required)} {sure} (one-sided)"
    if result.failures is None:
        return f"{hours} hours are too few to show {shown}, even with no failure"
    allowed = f"at most {_failures(result.failures)}" if result.failures else "no failure"
    return f"{hours} hours with {allowed} show {shown}"


def mtbf_report(result: "Mtbf") -> Report:
    """Take limits of the MTBF or a planned test, and give a report that names each limit's kind."""
    level = percent(result.confidence)
    details = facts(
        ("hours, of all units together", _hours(result)),
        ("failures", f"{result.failures or 0:,}"),
        ("hours for each failure", figure(result.mtbf)) if result.mtbf else None,
        (f"{level} lower limit, one-sided", figure(result.lower)),
        (f"{level} interval, two-sided", span(result.interval)),
        ("the test ends", "by the clock" if result.ended_by_clock else "at its last failure"),
        ("assumed", "a constant failure rate"),
    )
    return Report(_headline(result), [details], answered=result.failures is not None)
