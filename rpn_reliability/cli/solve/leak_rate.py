"""`solve leak-rate`."""

from typing import Any

import click

from rpn_reliability import models
from rpn_reliability.cli.solve.command import finish, model
from rpn_reliability.models.leak_rate_model import BOMB_PRESSURE, HELIUM_FACTOR
from rpn_reliability.reports.solve.leak_rate import leak_rate_report


@model("leak-rate", "--measured 7.2e-8 --bomb-time 3600 --dwell-time 300 --volume 1.1684")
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
def leak_rate(**figures: Any) -> int:
    """The true leak rate by MIL-STD-883, method 1014."""
    result = models.leak_rate(**figures)
    return finish(result, leak_rate_report(result))
