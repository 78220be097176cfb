"""The report of `solve markov`."""

from typing import TYPE_CHECKING

from rpn_reliability.reports.figures import chance, figure
from rpn_reliability.reports.report import Report, first_rows

if TYPE_CHECKING:
    from rpn_reliability.models.markov_model.solve import Dependability


def markov_report(result: "Dependability") -> Report:
    """Take a solved Markov chain, and give a report of its mean life and each level's figures."""
    levels = result.levels.items()
    working = first_rows(
        ["working level", ">chance of entering (p)", ">mean time in it (u)"],
        ((name, chance(each.p), figure(each.u)) for name, each in levels if not each.failed),
    )
    failed = first_rows(
        ["failed level", ">chance of ending so (p)", ">share of life (w)", ">time between (v)"],
        (
            (name, chance(each.p), figure(each.w), figure(each.v))
            for name, each in levels
            if each.failed
        ),
    )
    headline = (
        f"Mean life {figure(result.mean_life)}, over {result.states:,} states, "
        f"starting in '{result.start}'"
    )
    return Report(headline, [working, failed])
