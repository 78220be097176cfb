"""`solve binomial`."""

from typing import Any

import click

from rpn_reliability import models
from rpn_reliability.cli.solve.command import confidence_option, model
from rpn_reliability.cli.solve.report import (
    Report,
    chance,
    facts,
    finish,
    percent,
)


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
