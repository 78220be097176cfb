"""`rpn67 solve leak-rate`: its report, and last its options and solving step."""

from typing import TYPE_CHECKING, Any

import click

from rpn_reliability import models
from rpn_reliability.models.leak_rate_model import BOMB_PRESSURE, HELIUM_FACTOR
from rpn_reliability.reports.report import Report, facts
from rpn_reliability.reports.solve.model import Answer, model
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


@model(leak_rate_report, "--measured 7.2e-8 --bomb-time 3600 --dwell-time 300 --volume 1.1684")
@click.option("--measured", type=float, required=True, help="The tracer gas reading, in atm·cc/s.")
@click.option("--bomb-time", type=float, required=True, help="Seconds under pressure.")
@click.option(
    "--dwell-time", type=float, required=True, help="Seconds from then until the reading."
)
@click.option("--volume", type=float, required=True, help="The package's inner volume, in cc.")
@click.option("--pressure", type=float, default=BOMB_PRESSURE, show_default=True, help="In atm.")
@click.option(
    "--gas-factor",
    type=float,
    default=HELIUM_FACTOR,
    show_default=True,
    help="The square root of air's molecular weight divided by the tracer gas's.",
)
def solve(**figures: Any) -> Answer:
    result = models.leak_rate(**figures)
    return Answer(result, leak_rate_report(result))
