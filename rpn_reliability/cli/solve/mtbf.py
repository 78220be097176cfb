"""`solve mtbf`."""

from typing import Any

import click

from rpn_reliability import models
from rpn_reliability.cli.solve.command import confidence_option, finish, model
from rpn_reliability.reports.solve.mtbf import mtbf_report


@model(
    "mtbf",
    "--hours 12000 --failures 3",
    "--mtbf 2500 --failures 1 --confidence 0.8",
    "--mtbf 2500 --hours 20000",
)
@click.option("--hours", type=float, help="The time on test of all units together.")
@click.option("--failures", type=int, help="How many failures there were, or may be.")
@click.option("--mtbf", type=float, help="The MTBF that a planned test is to show.")
@confidence_option(0.9)
@click.option(
    "--ended-at-failure", is_flag=True, help="The test stops at its last failure, not by the clock."
)
def mtbf(ended_at_failure: bool, **figures: Any) -> int:
    """Limits of the MTBF from hours and failures, or the test needed.

    Give two of --hours, --failures and --mtbf to find the third. With the time of each failure,
    rpn67 solve life also checks that the failure rate is constant.
    """
    result = models.mtbf(**figures, ended_by_clock=not ended_at_failure)
    return finish(result, mtbf_report(result), result.warnings)
