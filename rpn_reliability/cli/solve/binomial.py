"""`solve binomial`."""

from typing import Any

import click

from rpn_reliability import models
from rpn_reliability.cli.solve.command import confidence_option, finish, model
from rpn_reliability.reports.solve.binomial import binomial_report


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
    return finish(result, binomial_report(result), result.warnings)
