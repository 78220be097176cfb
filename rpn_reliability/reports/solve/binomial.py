"""`rpn67 solve binomial`: its report, and last its options and solving step."""

from typing import TYPE_CHECKING, Any

import click

from rpn_reliability import models
from rpn_reliability.reports.report import Report, facts
from rpn_reliability.reports.solve.model import Answer, confidence_option, model
from rpn_reliability.wording import DOWN, chance, counted, given, percent, thousands

if TYPE_CHECKING:
    from rpn_reliability.models.binomial_model import Binomial

_LIMIT = (
    "The lower limit is the R at which j failures or fewer in N trials have the chance "
    "1 − confidence (Clopper-Pearson). It is a quantile of the beta distribution with N − j and "
    "j + 1."
)
_PLAN = "A plan is the fewest trials, or the most failures, whose limit reaches the reliability."
_ASSUMPTIONS = (
    "The trials are independent, with one chance of success, and their number is fixed beforehand.",
    "The limit is one-sided: at 90% it is the lower end of a two-sided 80% interval.",
)


def _answer(result: "Binomial") -> str:
    trials = counted(result.trials, "trial")
    least = (
        chance(result.lower, side=DOWN) if result.reliability is None else given(result.reliability)
    )
    shown = f"a reliability of at least {least}, with {percent(result.confidence)} confidence"
    if result.failures is None:
        return f"Even with no failures, {trials} cannot show {shown}."
    failures = counted(result.failures, "failure") if result.failures else "no failures"
    if result.solved_for == "lower":
        return f"A test of {trials} with {failures} shows {shown}."
    allowed = f"at most {failures}" if result.failures else failures
    if result.solved_for == "trials":
        return f"It takes {trials} with {allowed} to show {shown}."
    return f"A test of {trials} may have {allowed} if it is to show {shown}."


def binomial_report(result: "Binomial") -> Report:
    trials = thousands(result.trials)
    headline = {
        "lower": f"Reliability at least {chance(result.lower, side=DOWN)}",
        "trials": f"Trials needed: {trials}",
        "failures": f"Most failures allowed: {result.failures}",
    }[result.solved_for]
    if result.failures is None:
        headline = f"Even with no failures, {trials} trials cannot show {result.reliability}"
    details = facts(
        ("trials", trials),
        ("failures", thousands(result.failures or 0)),
        ("lower limit", chance(result.lower, side=DOWN)),
        ("confidence", f"{percent(result.confidence)}, one-sided"),
    )
    return Report(
        headline,
        [details],
        answered=result.failures is not None,
        title="Pass-or-fail test",
        answer=_answer(result),
        formulas=[_LIMIT] if result.solved_for == "lower" else [_LIMIT, _PLAN],
        assumptions=_ASSUMPTIONS,
    )


@model(
    binomial_report,
    "--trials 20 --failures 1",
    "--trials 50 --reliability 0.87 --confidence 0.95",
    "--failures 0 --reliability 0.999",
)
@click.option("--trials", type=int, help="How many units are tested.")
@click.option("--failures", type=int, help="How many of them fail.")
@click.option("--reliability", type=float, help="The reliability to be shown, such as 0.95.")
@confidence_option(0.9)
def solve(**figures: Any) -> Answer:
    """Give two of --trials, --failures and --reliability to find the third."""
    result = models.binomial(**figures)
    return Answer(result, binomial_report(result), result.warnings)
