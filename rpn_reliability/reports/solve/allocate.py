"""The report of `solve allocate`."""

from typing import TYPE_CHECKING

from rpn_reliability.reports.figures import chance, figure
from rpn_reliability.reports.report import Axis, Plot, Report, facts, first_rows

if TYPE_CHECKING:
    from rpn_reliability.models.allocate_model.solve import Allocation


def _distance(result: "Allocation") -> str:
    if result.gap is not None:
        return f"{result.gap:.3%} below {chance(result.optimum)}" if result.gap else "none"
    if result.upper_bound is None:
        return "unknown"
    return f"unknown, but no design can pass {chance(result.upper_bound)}"


def allocate_report(result: "Allocation") -> Report:
    """Take an allocation, and give a report of the design chosen, or that none fits the budget."""
    if result.allocation is None or result.cost is None or result.reliability is None:
        headline = f"No design fits the budget: the cheapest costs {result.least_cost:.12g}"
        if result.least_cost <= result.budget:
            limits = ", ".join(f"{name} {limit:.12g}" for name, limit in result.limits.items())
            headline = f"No design within the budget meets the limits: {limits}"
        return Report(headline, answered=False)
    details = facts(
        ("unreliability", figure(result.unreliability)),
        ("budget left", f"{round(result.budget - result.cost, 9):.12g}"),
        *(
            (name, f"{used:.12g} of {result.limits[name]:.12g}")
            for name, used in result.used.items()
        ),
        ("distance from the optimum", _distance(result)) if result.method == "tabu" else None,
    )
    copies = first_rows(["unit", ">copies"], ((u, str(n)) for u, n in result.allocation.items()))
    title = "The best reliability against cost: o this design"
    plot = Plot(
        title,
        result.frontier,
        [(result.cost, result.reliability)],
        Axis("cost"),
        Axis("reliability"),
    )
    headline = f"Reliability {chance(result.reliability)} at a cost of {result.cost:.12g}"
    return Report(headline, [details, copies], [plot])
