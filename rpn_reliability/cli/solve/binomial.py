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
@click.option("--trials", type=int, help="How many units are tested.")
@click.option("--failures", type=int, help="How many of them fail.")
@click.option("--reliability", type=float, help="The reliability to be shown, such as 0.95.")
@confidence_option(0.9)
def binomial(**figures: Any) -> int:
    """Plan or judge a pass-or-fail test.

    Give two of --trials, --failures and --reliability to find the third.
    """
    result = models.binomial(**figures)
    return finish(result, binomial_report(result), result.warnings)
