"""`solve allocate`."""

from typing import TYPE_CHECKING, Any

import click

from rpn_reliability.cli.solve.command import model, progress_bar, reading
from rpn_reliability.cli.solve.report import Report, chance, facts, figure, finish, first_rows
from rpn_reliability.modelfiles import MOST_CSV_MEGABYTES
from rpn_reliability.modelfiles.allocate import solve_allocation
from rpn_reliability.reports.plots import Plot

if TYPE_CHECKING:
    from rpn_reliability.models.allocate_model.solve import Allocation


def _distance(result: "Allocation") -> str:
    if result.gap is not None:
        return f"{result.gap:.3%} below {chance(result.optimum)}" if result.gap else "none"
    if result.upper_bound is None:
        return "unknown"
    return f"unknown, but no design can pass {chance(result.upper_bound)}"


def _report(result: "Allocation") -> Report:
    if result.allocation is None or result.cost is None or result.reliability is None:
        headline = f"No design fits the budget: the cheapest costs {result.least_cost:.12g}"
        return Report(headline, answered=False)
    details = facts(
        ("unreliability", figure(result.unreliability)),
        ("budget left", f"{round(result.budget - result.cost, 9):.12g}"),
        ("distance from the optimum", _distance(result)) if result.method == "tabu" else None,
    )
    copies = first_rows(["unit", ">copies"], ((u, str(n)) for u, n in result.allocation.items()))
    title = "The best reliability against cost: o this design"
    plot = Plot(title, result.frontier, [(result.cost, result.reliability)])
    headline = f"Reliability {chance(result.reliability)} at a cost of {result.cost:.12g}"
    return Report(headline, [details, copies], plot)


@model("allocate", "radar.csv --budget 260", "radar.csv --budget 260 --method tabu --seed 7")
@click.argument("file", type=click.Path())
@click.option("--budget", type=float, required=True)
@click.option("--method", type=click.Choice(["exact", "tabu"]), default="exact", show_default=True)
@click.option("--seed", type=int, default=0, show_default=True, help="For the tabu search.")
@click.option("--components-only", is_flag=True, help="Copy no module or system whole.")
def allocate(file: str, **options: Any) -> int:
    """The most reliable redundancy within a budget.

    FILE is CSV with the columns unit, parent, reliability, price and lambda.
    """
    with reading(file, MOST_CSV_MEGABYTES) as text, progress_bar() as progress:
        result, warnings = solve_allocation(text, progress=progress, **options)
    return finish(result, _report(result), warnings)
