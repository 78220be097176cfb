"""`rpn67 solve mtbf`: its report, and last its options and solving step."""

from typing import TYPE_CHECKING, Any

import click

from rpn_reliability import models
from rpn_reliability.reports.report import Report, facts
from rpn_reliability.reports.solve.model import Answer, confidence_option, model
from rpn_reliability.wording import (
    DOWN,
    UP,
    counted,
    figure,
    given,
    one_sided,
    percent,
    safely,
    span,
    thousands,
)

if TYPE_CHECKING:
    from rpn_reliability.models.mtbf_model import Mtbf

_FORMULAS = (
    "With T hours, r failures and the confidence γ, the one-sided lower limit is "
    "2T / χ²(γ; 2r + 2).",
    "The two-sided interval is 2T / χ²((1 + γ)/2; 2r + 2) to 2T / χ²((1 − γ)/2; 2r).",
    "To show an MTBF m takes m × χ²(γ; 2r + 2) / 2 hours.",
    "If the test ends at its last failure, 2r takes the place of 2r + 2.",
)
_ASSUMPTIONS = (
    "The failure rate is constant, which hours and failures alone cannot check. Many units that "
    "each ran a short time say nothing about wear-out.",
    "Planned hours are the least that can show the MTBF: a product that only just has it will "
    "usually fail such a test.",
)


def _hours(result: "Mtbf") -> str:
    """Hours that were solved for are rounded up, so that a test of just that length is enough."""
    if result.solved_for != "hours":
        return figure(result.hours, 12)
    return figure(safely(UP, result.hours), 12)


def _lower_limit(result: "Mtbf") -> str:
    return f"{figure(safely(DOWN, result.lower))}, {one_sided(result.confidence)}"


def _headline(result: "Mtbf") -> str:
    if result.solved_for == "mtbf":
        return f"The MTBF is at least {_lower_limit(result)}"
    hours = _hours(result)
    shown = f"an MTBF of at least {given(result.required)}, {one_sided(result.confidence)}"
    if not result.ended_by_clock:
        if result.failures is None:
            return f"{hours} hours are too few to show {shown}, even if the first failure ends them"
        last = f"failure number {thousands(result.failures)}"
        return f"If {last} comes no sooner than {hours} hours, the test shows {shown}"
    if result.failures is None:
        return f"{hours} hours are too few to show {shown}, even with no failure"
    allowed = f"at most {counted(result.failures, 'failure')}" if result.failures else "no failure"
    return f"{hours} hours with {allowed} show {shown}"


def mtbf_report(result: "Mtbf") -> Report:
    level = percent(result.confidence)
    failures = thousands(result.failures or 0)
    ends = "by the clock" if result.ended_by_clock else "at its last failure"
    if result.failures is None and not result.ended_by_clock:
        failures, ends = "none before the end", "at its first failure"
    details = facts(
        ("hours, of all units together", _hours(result)),
        ("failures", failures),
        ("hours for each failure", figure(result.mtbf)) if result.mtbf else None,
        ("lower limit", _lower_limit(result)),
        (f"{level} interval, two-sided", span(result.interval)),
        ("the test ends", ends),
        ("assumed", "a constant failure rate"),
    )
    return Report(
        _headline(result),
        [details],
        answered=result.failures is not None,
        title="MTBF from hours and failures",
        formulas=_FORMULAS,
        assumptions=_ASSUMPTIONS,
    )


@model(
    mtbf_report,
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
def solve(ended_at_failure: bool, **figures: Any) -> Answer:
    """Give two of --hours, --failures and --mtbf to find the third. With the time of each failure,
    rpn67 solve life also checks that the failure rate is constant.
    """
    result = models.mtbf(**figures, ended_by_clock=not ended_at_failure)
    return Answer(result, mtbf_report(result), result.warnings)
