"""`rpn67 solve binomial`: its report, and last its options and solving step."""

from typing import TYPE_CHECKING, Any

import click

from rpn_reliability import models
from rpn_reliability.reports.report import Report, facts
from rpn_reliability.reports.solve.model import Answer, confidence_option, model
from rpn_reliability.wording import (
    DOWN,
    UP,
    chance,
    counted,
    figure,
    given,
    one_sided,
    safely,
    thousands,
)

if TYPE_CHECKING:
    from rpn_reliability.models.binomial_model import Binomial

_LIMIT = (
    "The lower limit is the R at which j failures or fewer in N trials have the chance "
    "1 − confidence (Clopper-Pearson). It is a quantile of the beta distribution with N − j and "
    "j + 1."
)
_PLAN = "A plan is the fewest trials, or the most failures, whose limit reaches the reliability."
_LONGER = (
    "With the Weibull shape β, a unit whose reliability for the required life is R passes a test "
    "of k such lives with the chance R^(k^β). That chance takes the place of R above."
)
_ONE_SHAPE = (
    "The life is Weibull, with a shape that is known from like parts, and the same mode of failure "
    "governs both the test and the required life."
)
_ASSUMPTIONS = (
    "The trials are independent, with one chance of success, and their number is fixed beforehand.",
    "The limit is one-sided: at 90% it is the lower end of a two-sided 80% interval.",
)


def _length(result: "Binomial") -> str:
    """A length that was solved for is rounded up, so that a test of just that length is enough."""
    if result.solved_for == "test_length" and result.test_length is not None:
        lives = figure(safely(UP, result.test_length))
    else:
        lives = given(result.test_length)
    return "one required life" if lives == "1" else f"{lives} times the required life"


def _advice_on_shape(result: "Binomial") -> list[str]:
    if result.test_length is None or result.test_length == 1:
        return []
    wrong = "smaller" if result.test_length > 1 else "larger"
    return [
        f"The answer hangs on the Weibull shape of {given(result.shape)}, which this test cannot "
        f"check. If the true shape is {wrong}, the test shows less."
    ]


def _lower_limit(result: "Binomial") -> str:
    return chance(result.lower, side=DOWN)


def _answer(result: "Binomial") -> str:
    trials = counted(result.trials, "trial")
    if result.test_length is not None:
        trials += f", each of {_length(result)},"
    least = _lower_limit(result) if result.reliability is None else given(result.reliability)
    shown = f"a reliability of at least {least}, {one_sided(result.confidence)}"
    if result.failures is None:
        return f"Even with no failures, {trials} cannot show {shown}."
    failures = counted(result.failures, "failure") if result.failures else "no failures"
    if result.solved_for == "lower":
        return f"A test of {trials} with {failures} shows {shown}."
    allowed = f"at most {failures}" if result.failures else failures
    if result.solved_for == "failures":
        return f"A test of {trials} may have {allowed} if it is to show {shown}."
    return f"It takes {trials} with {allowed} to show {shown}."


def _headline(result: "Binomial") -> str:
    trials = thousands(result.trials)
    if result.failures is None:
        return f"Even with no failures, {trials} trials cannot show {result.reliability}"
    if result.solved_for == "lower":
        return f"Reliability at least {_lower_limit(result)}, {one_sided(result.confidence)}"
    if result.solved_for == "trials":
        return f"Trials needed: {trials}"
    if result.solved_for == "test_length":
        return f"Test length needed: {_length(result)}"
    return f"Most failures allowed: {result.failures}"


def binomial_report(result: "Binomial") -> Report:
    has_length = result.test_length is not None
    limit = f"{_lower_limit(result)}, {one_sided(result.confidence)}"
    details = facts(
        ("trials", thousands(result.trials)),
        ("failures", thousands(result.failures or 0)),
        ("test length", _length(result)) if has_length else None,
        ("lower limit, for one life" if has_length else "lower limit", limit),
    )
    formulas = [_LIMIT]
    if result.solved_for in ("trials", "failures"):
        formulas.append(_PLAN)
    if has_length:
        formulas.append(_LONGER)
    return Report(
        _headline(result),
        [details],
        advice=_advice_on_shape(result),
        answered=result.failures is not None,
        title="Pass-or-fail test",
        answer=_answer(result),
        formulas=formulas,
        assumptions=[*_ASSUMPTIONS, _ONE_SHAPE] if has_length else _ASSUMPTIONS,
    )


@model(
    binomial_report,
    "--trials 20 --failures 1",
    "--trials 50 --reliability 0.87 --confidence 0.95",
    "--failures 0 --reliability 0.999",
    "--failures 0 --reliability 0.95 --shape 2 --test-length 2",
)
@click.option("--trials", type=int, help="How many units are tested.")
@click.option("--failures", type=int, help="How many of them fail.")
@click.option("--reliability", type=float, help="The reliability to be shown, such as 0.95.")
@confidence_option(0.9)
@click.option("--shape", type=float, help="The Weibull shape, known from like parts.")
@click.option(
    "--test-length", type=float, help="How long each unit runs, in required lives, such as 1.5."
)
def solve(**figures: Any) -> Answer:
    """Give two of --trials, --failures and --reliability to find the third. With --shape, a
    longer test needs fewer units: give --test-length, or all three to find it.
    """
    result = models.binomial(**figures)
    return Answer(result, binomial_report(result), result.warnings)
