"""The report of `solve binomial`."""

from typing import TYPE_CHECKING

from rpn_reliability.reports.figures import chance, percent
from rpn_reliability.reports.report import Report, facts

if TYPE_CHECKING:
    from rpn_reliability.models.binomial_model import Binomial


def binomial_report(result: "Binomial") -> Report:
    """Take a binomial result, and give a report headed by the figure that was solved for."""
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
    return Report(headline, [details], answered=result.failures is not None)
