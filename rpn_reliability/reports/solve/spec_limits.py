"""`rpn67 solve spec-limits`: its report, and last its options and solving step."""

from typing import TYPE_CHECKING, Any

import click

from rpn_reliability import models
from rpn_reliability.reports.report import Axis, Plot, Report, Series, Stroke, first_rows
from rpn_reliability.reports.solve.model import Answer, confidence_option, model
from rpn_reliability.wording import DOWN, UP, Probability, chance, figure, given, percent, safely

if TYPE_CHECKING:
    from rpn_reliability.models.spec_limits_model import SpecLimits

_TABLE_ROWS = 200
_LINE_POINTS = 300
_FORMULAS = (
    "Y = intercept + slope·X. L and U are the limits, S is the standard deviation, and Φ is the "
    "standard normal distribution function.",
    "Z lower = (Y − L) / S, Z upper = (U − Y) / S, and each P = Φ(Z).",
    "With z = Φ⁻¹(confidence), each limit is met where Y is from L + z·S to U − z·S.",
)
_ASSUMPTIONS = (
    "The scatter is normal with a constant S. The line and S are known exactly, so this is no "
    "tolerance interval for a small sample.",
    "Each limit is judged alone. The chance of meeting both is P lower + P upper − 1.",
)


def _between(first: float, last: float) -> list[float]:
    return [first + (last - first) * n / _LINE_POINTS for n in range(_LINE_POINTS + 1)]


def _chances_plot(result: "SpecLimits") -> Plot:
    from rpn_reliability.models.spec_limits_model import normal_share

    # Each Z is a straight line in X, so the table's ends give the whole curve.
    first, last = result.rows[0], result.rows[-1]
    xs = _between(first.x, last.x)

    def curve(first_z: float, last_z: float) -> list[tuple[float, float]]:
        return [(x, normal_share(z)) for x, z in zip(xs, _between(first_z, last_z), strict=True)]

    lower = curve(first.z_lower, last.z_lower)
    upper = curve(first.z_upper, last.z_upper)
    wanted = [(first.x, result.confidence), (last.x, result.confidence)]
    return Plot(
        "The chance of meeting each limit",
        lower,
        across=Axis("X, in the unit of the regression"),
        up=Axis("chance of meeting the limit"),
        series=[
            Series("lower limit", lower),
            Series("upper limit", upper, Stroke.DASHES),
            Series(f"{percent(result.confidence)} wanted", wanted, Stroke.DOTS),
        ],
    )


def _chance_of_meeting(z: float) -> str:
    from rpn_reliability.models.spec_limits_model import normal_share

    return chance(Probability(normal_share(z), normal_share(-z)))


def _answer(result: "SpecLimits", where: str) -> str:
    sure = f"with a chance of at least {percent(result.confidence)}"
    if result.can_comply:
        return f"Y meets each limit {sure} {where}."
    return f"There is no X at which Y meets each limit {sure}."


def _where_met(result: "SpecLimits") -> str:
    """The range of X is rounded inwards. One that is too narrow for that keeps all its digits."""
    if not result.x_range:
        return "for every X" if result.can_comply else "for no X"
    first, last = result.x_range
    low, high = safely(UP, first), safely(DOWN, last)
    if low <= high:
        return f"for X from {figure(low)} to {figure(high)}"
    return f"for X from {given(first)} to {given(last)}"


def spec_limits_report(result: "SpecLimits") -> Report:
    where = _where_met(result)
    rows = []
    for row in result.rows:
        figures = [figure(value) for value in (row.x, row.y, row.z_lower, row.z_upper)]
        rows.append([*figures, _chance_of_meeting(row.z_lower), _chance_of_meeting(row.z_upper)])
    listed = first_rows(
        [">X", ">Y", ">Z lower", ">Z upper", ">P lower", ">P upper"], rows, _TABLE_ROWS
    )
    headline = f"Each limit is met at {percent(result.confidence)} {where}"
    return Report(
        headline,
        [listed],
        answered=result.can_comply,
        title="Specification limits",
        answer=_answer(result, where),
        charts=[_chances_plot(result)] if len(result.rows) > 1 else [],
        formulas=_FORMULAS,
        assumptions=_ASSUMPTIONS,
    )


@model(
    spec_limits_report,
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
def solve(**figures: Any) -> Answer:
    result = models.spec_limits(**figures)
    return Answer(result, spec_limits_report(result))
