"""The report of `solve leak-rate`."""

from typing import TYPE_CHECKING

from rpn_reliability.reports.report import Report, facts
from rpn_reliability.wording import figure

if TYPE_CHECKING:
    from rpn_reliability.models.leak_rate_model import LeakRate

_FORMULAS = (
    "R = P·k·L·(1 − exp(−k·L·t₁/V))·exp(−k·L·t₂/V), from MIL-STD-883, method 1014.",
    "R is the reading and L the leak of air, in atm·cc/s. P is the pressure in atm, k the gas "
    "factor, t₁ the bomb time and t₂ the dwell time in seconds, and V the volume in cc.",
)
_ASSUMPTIONS = (
    "The flow is molecular, and the room is at 1 atm.",
    "A large leak empties the package before it is measured, so a fine and a gross leak can give "
    "the same reading. Only a gross leak test tells them apart.",
)


def _answer(result: "LeakRate") -> str:
    reading = f"reading of {figure(result.measured)} atm·cc/s"
    if result.leak_rate is None:
        return f"No leak can give a {reading} in this test."
    answer = f"The {reading} means a fine leak of {figure(result.leak_rate)} atm·cc/s"
    if result.gross_leak_rate is None:
        return answer
    return f"{answer}, unless it is a gross leak of {figure(result.gross_leak_rate)} atm·cc/s."


def leak_rate_report(result: "LeakRate") -> Report:
    """Take a leak result, and give a report of the fine leak, or that no leak fits the reading."""
    details = facts(
        ("a gross leak that reads the same", figure(result.gross_leak_rate)),
        ("the largest possible reading", figure(result.largest_reading)),
        title="Rates, in atm·cc/s",
        lead=[("the fine leak", figure(result.leak_rate))],
    )
    headline = f"Fine leak {figure(result.leak_rate)} atm·cc/s"
    if result.leak_rate is None:
        headline = f"No leak can give a reading of {figure(result.measured)}"
    return Report(
        headline,
        [details],
        answered=result.leak_rate is not None,
        title="Leak rate of a sealed package",
        answer=_answer(result),
        formulas=_FORMULAS,
        assumptions=_ASSUMPTIONS,
    )
