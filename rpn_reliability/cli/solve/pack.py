"""`solve spec-limits`, `binomial` and `leak-rate`: models whose figures are options."""

from typing import Any

import click

from rpn_reliability import models
from rpn_reliability.cli.solve.command import confidence_option, model
from rpn_reliability.cli.solve.report import (
    Report,
    chance,
    facts,
    figure,
    finish,
    first_rows,
    percent,
)
from rpn_reliability.models.leak_rate_model import BOMB_PRESSURE, HELIUM_FACTOR

_TABLE_ROWS = 200


@model(
    "spec-limits",
    "--intercept 20 --slope 1.5 --sd 4 --lower 50 --upper 80 --from 15 --to 45 --step 5",
)
@click.option("--intercept", type=float, required=True, help="Y where X is 0.")
@click.option("--slope", type=float, required=True)
@click.option("--sd", type=float, required=True, help="The standard deviation about the line.")
@click.option("--lower", type=float, required=True, help="The lower limit of Y.")
@click.option("--upper", type=float, required=True, help="The upper limit of Y.")
@click.option("--from", "start", type=float, help="The table's first X.")
@click.option("--to", "stop", type=float, help="The table's last X.")
@click.option("--step", type=float, help="The table's step in X.")
@confidence_option(0.9)
def spec_limits(**figures: Any) -> int:
    """The chance of meeting two limits along a regression line."""
    result = models.spec_limits(**figures)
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
    return finish(result, Report(headline, [listed], answered=result.can_comply))


@model(
    "binomial",
    "--trials 20 --failures 1",
    "--trials 50 --reliability 0.87 --confidence 0.95",
    "--failures 0 --reliability 0.999",
)
@click.option("--trials", type=int)
@click.option("--failures", type=int)
@click.option("--reliability", type=float, help="The lower limit to be demonstrated.")
@confidence_option(0.9)
def binomial(**figures: Any) -> int:
    """From two of trials, failures and reliability, the third."""
    result = models.binomial(**figures)
    headline = {
        "lower": f"Reliability at least {chance(result.lower)}",
        "trials": f"Trials needed: {result.trials:,}",
        "failures": f"Most failures allowed: {result.failures}",
    }[result.solved_for]
    if result.failures is None:
        headline = (
            f"Even with no failures, {result.trials:,} trials cannot show {result.reliability}"
        )
    details = facts(
        ("trials", f"{result.trials:,}"),
        ("failures", f"{result.failures or 0:,}"),
        ("lower limit", chance(result.lower)),
        ("confidence", f"{percent(result.confidence)}, one-sided"),
    )
    report = Report(headline, [details], answered=result.failures is not None)
    return finish(result, report, result.warnings)


@model("leak-rate", "--measured 7.2e-8 --bomb-time 3600 --dwell-time 300 --volume 1.1684")
@click.option("--measured", type=float, required=True, help="The tracer gas reading, in atm·cc/s.")
@click.option("--bomb-time", type=float, required=True, help="Seconds under pressure.")
@click.option("--dwell-time", type=float, required=True, help="Seconds from bomb to measurement.")
@click.option("--volume", type=float, required=True, help="The cavity, in cc.")
@click.option("--pressure", type=float, default=BOMB_PRESSURE, show_default=True, help="In atm.")
@click.option(
    "--gas-factor",
    type=float,
    default=HELIUM_FACTOR,
    show_default=True,
    help="The root of air's molecular weight over the tracer's.",
)
def leak_rate(**figures: Any) -> int:
    """The true leak rate by MIL-STD-883, method 1014."""
    result = models.leak_rate(**figures)
    details = facts(
        ("a gross leak that reads the same", figure(result.gross_leak_rate)),
        ("the largest possible reading", figure(result.largest_reading)),
    )
    if result.leak_rate is None:
        headline = f"No leak can give a reading of {figure(result.measured)}"
        return finish(result, Report(headline, [details], answered=False))
    return finish(result, Report(f"Fine leak {figure(result.leak_rate)} atm·cc/s", [details]))
