"""The report of `solve allocate`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from rpn_reliability.reports.report import (
    Axis,
    Plot,
    Report,
    Series,
    Stroke,
    facts,
    first_rows,
)
from rpn_reliability.reports.solve.inputs import filled_columns
from rpn_reliability.wording import chance, figure, given

if TYPE_CHECKING:
    from rpn_reliability.models.allocate_model.solve import Allocation
    from rpn_reliability.models.allocate_model.tree import Unit

_FORMULAS = (
    "For a unit of reliability r, x copies cost price·x + λˣ and have the reliability "
    "1 − (1 − r)ˣ. Here λ is a cost factor, not a failure rate.",
    "Each unit is either bought whole, in parallel copies, or built from its children in series. "
    "Costs add and reliabilities multiply.",
)
_ASSUMPTIONS = (
    "Copies are alike, always running and independent.",
    "A module's reliability is the one in the table, whatever its children multiply to.",
)


def _distance(result: "Allocation") -> str:
    if result.gap is not None:
        return f"{result.gap:.3%} below {chance(result.optimum)}" if result.gap else "none"
    if result.upper_bound is None:
        return "unknown"
    return f"unknown, but no design can pass {chance(result.upper_bound)}"


def _answer(result: "Allocation") -> str:
    within = f"within the budget of {given(result.budget)}"
    if result.limits:
        within += " and the other limits"
    reliability = chance(result.reliability, result.unreliability)
    has = f"has a reliability of {reliability}, and costs {result.cost:.12g}"
    if result.method == "tabu":
        return (
            f"The best design that tabu search found {within} {has}. "
            f"Its distance from the optimum is {_distance(result)}."
        )
    return f"The most reliable design {within} {has}."


def _frontier_plot(result: "Allocation", design: tuple[float, float]) -> Plot:
    best = Series("the best for each cost", result.frontier, Stroke.STEPS)
    if not result.frontier_complete:
        best = Series("some of the best designs, joined by lines", result.frontier)
    return Plot(
        "The best reliability against cost: o this design",
        result.frontier,
        [design],
        Axis("cost, in the unit of the prices"),
        Axis("reliability"),
        "The cost frontier: the best reliability that each cost can buy",
        [best, Series("this design", [design], Stroke.MARKS)] if result.frontier else [],
    )


def with_units(report: Report, units: "Sequence[Unit]") -> Report:
    """Take a report and the units that were read, and give it with those among its inputs."""
    columns = {
        "unit": [unit.name for unit in units],
        "parent": [given(unit.parent) for unit in units],
        ">reliability": [given(unit.reliability) for unit in units],
        ">price": [given(unit.price) for unit in units],
        ">λ": [given(unit.cost_base) for unit in units],
        ">fewest copies": [given(unit.min_copies) for unit in units],
        ">most copies": [given(unit.max_copies) for unit in units],
    }
    for name in dict.fromkeys(name for unit in units for name in unit.uses):
        columns[f">{name} of a copy"] = [given(unit.uses.get(name)) for unit in units]
    return report._replace(inputs=[*report.inputs, filled_columns("Units", columns)])


def allocate_report(result: "Allocation") -> Report:
    """Take an allocation, and give a report of the design chosen, or that none fits the budget."""
    report = Report("", title="Redundancy allocation", formulas=_FORMULAS, assumptions=_ASSUMPTIONS)
    if result.allocation is None or result.cost is None or result.reliability is None:
        headline = f"No design fits the budget: the cheapest costs {result.least_cost:.12g}"
        if result.least_cost <= result.budget:
            limits = ", ".join(f"{name} {limit:.12g}" for name, limit in result.limits.items())
            headline = f"No design within the budget meets the limits: {limits}"
        return report._replace(headline=headline, answered=False)
    reliability = chance(result.reliability, result.unreliability)
    details = facts(
        ("unreliability", figure(result.unreliability)),
        ("budget left", f"{round(result.budget - result.cost, 9):.12g}"),
        *(
            (name, f"{used:.12g} of {result.limits[name]:.12g}")
            for name, used in result.used.items()
        ),
        ("distance from the optimum", _distance(result)) if result.method == "tabu" else None,
        lead=[("reliability", reliability), ("cost", f"{result.cost:.12g}")],
    )
    rows = ((unit, str(copies)) for unit, copies in result.allocation.items())
    return report._replace(
        headline=f"Reliability {reliability} at a cost of {result.cost:.12g}",
        tables=[details, first_rows(["unit", ">copies"], rows, title="The design")],
        plots=[_frontier_plot(result, (result.cost, result.reliability))],
        answer=_answer(result),
    )
