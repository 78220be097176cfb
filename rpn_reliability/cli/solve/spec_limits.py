"""`solve spec-limits`."""

from typing import Any

import click

from rpn_reliability import models
from rpn_reliability.cli.solve.command import confidence_option, model
from rpn_reliability.cli.solve.report import (
    Report,
    figure,
    finish,
    first_rows,
    percent,
)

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
