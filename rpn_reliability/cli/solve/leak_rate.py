"""`solve leak-rate`."""

from typing import Any

import click

from rpn_reliability import models
from rpn_reliability.cli.solve.command import model
from rpn_reliability.cli.solve.report import (
    Report,
    facts,
    figure,
    finish,
)
from rpn_reliability.models.leak_rate_model import BOMB_PRESSURE, HELIUM_FACTOR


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
