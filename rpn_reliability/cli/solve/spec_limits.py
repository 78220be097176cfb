"""`solve spec-limits`."""

from typing import Any

import click

from rpn_reliability import models
from rpn_reliability.cli.solve.command import confidence_option, finish, model
from rpn_reliability.reports.solve.spec_limits import spec_limits_report


@model(
    "spec-limits",
    "--intercept 20 --slope 1.5 --sd 4 --lower 50 --upper 80 --from 15 --to 45 --step 5",
)
@click.option("--intercept", type=float, required=True, help="Y where X is 0.")
@click.option("--slope", type=float, required=True, help="The change in Y for each unit of X.")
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
    return finish(result, spec_limits_report(result))
