"""`rpn67 solve allocate`: its report, and last its options and solving step."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import click

from rpn_reliability import models
from rpn_reliability.modelfiles.allocate import UnitsFile, read_units
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.reading import open_table
from rpn_reliability.reports.report import Axis, Plot, Report, Series, Stroke, facts, first_rows
from rpn_reliability.reports.solve.model import (
    Answer,
    filled_columns,
    model,
    progress_bar,
    working_on,
)
from rpn_reliability.reports.table_options import table_options
from rpn_reliability.wording import TOO_NEAR_1, UP, chance, figure, given, percent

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


def _amount(value: float | None) -> str:
    """A cost or a use: a sum of the user's own figures, so it keeps more digits than a result."""
    return figure(value, 12)


def _chances(result: "Allocation") -> tuple[str, str]:
    """The reliability and the unreliability, without digits that the search did not optimise."""
    if result.as_good_as_perfect:
        return f"above 1 - {TOO_NEAR_1}", f"below {TOO_NEAR_1}"
    return chance(result.reliability), chance(result.unreliability)


def _distance(result: "Allocation") -> str:
    """How far the design of a tabu search is from the optimum."""
    if result.as_good_as_perfect:
        return f"below {TOO_NEAR_1}"
    if result.gap == 0:
        return "none"
    if result.gap is not None:
        gap = f"{result.gap:.3%}" if result.gap >= 1e-5 else percent(result.gap, 2)
        return f"{gap} below {chance(result.optimum)}"
    if result.upper_bound is None:
        return "unknown"
    return f"unknown, but no design can pass {chance(result.upper_bound, side=UP)}"


def _answer(result: "Allocation") -> str:
    within = f"within the budget of {given(result.budget)}"
    if result.limits:
        within += " and the other limits"
    if result.as_good_as_perfect:
        return (
            f"The search stopped at a design {within} that is as good as perfect. It has a "
            f"reliability {_chances(result)[0]}, and costs {_amount(result.cost)}."
        )
    has = f"has a reliability of {chance(result.reliability)}, and costs {_amount(result.cost)}"
    if result.method == "tabu":
        return (
            f"The best design that tabu search found {within} {has}. "
            f"Its distance from the optimum is {_distance(result)}."
        )
    return f"The most reliable design {within} {has}."


def _frontier_plot(result: "Allocation", design: tuple[float, float]) -> Plot:
    if result.frontier_complete:
        best = Series("the best for each cost", result.frontier, Stroke.STEPS)
    else:
        best = Series("some of the best designs, joined by lines", result.frontier)
    return Plot(
        "The best reliability against cost: o this design",
        line=result.frontier,
        marks=[design],
        across=Axis("cost, in the unit of the prices"),
        up=Axis("reliability"),
        caption="The cost frontier: the best reliability that each cost can buy",
        series=[best, Series("this design", [design], Stroke.MARKS)] if result.frontier else [],
    )


def with_units(report: Report, units: "Sequence[Unit]") -> Report:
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


def _why_no_design(result: "Allocation") -> str:
    if result.least_cost > result.budget:
        return f"No design fits the budget: the cheapest costs {_amount(result.least_cost)}"
    limits = ", ".join(f"{name} {_amount(limit)}" for name, limit in result.limits.items())
    return f"No design within the budget meets the limits: {limits}"


def allocate_report(result: "Allocation") -> Report:
    report = Report("", title="Redundancy allocation", formulas=_FORMULAS, assumptions=_ASSUMPTIONS)
    if result.allocation is None or result.cost is None or result.reliability is None:
        return report._replace(headline=_why_no_design(result), answered=False)
    reliability, unreliability = _chances(result)
    details = facts(
        ("unreliability", unreliability),
        ("budget left", _amount(round(result.budget - result.cost, 9))),
        *(
            (name, f"{_amount(used)} of {_amount(result.limits[name])}")
            for name, used in result.used.items()
        ),
        ("distance from the optimum", _distance(result)) if result.method == "tabu" else None,
        lead=[("reliability", reliability), ("cost", _amount(result.cost))],
    )
    rows = ((unit, str(copies)) for unit, copies in result.allocation.items())
    return report._replace(
        headline=f"Reliability {reliability} at a cost of {_amount(result.cost)}",
        tables=[details, first_rows(["unit", ">copies"], rows, title="The design")],
        plots=[_frontier_plot(result, (result.cost, result.reliability))],
        answer=_answer(result),
    )


def solve_units(file: UnitsFile, **options: Any) -> "Allocation":
    with file.naming_lines():
        result = models.allocate(file.units, **options)
    return replace(result, warnings=(*file.warnings, *result.warnings))


def _limits(_: click.Context, __: click.Parameter, texts: tuple[str, ...]) -> dict[str, float]:
    """Read each --limit, which is written as weight=65 or weight<=65."""
    limits: dict[str, float] = {}
    for text in texts:
        name, _equals, amount = text.rpartition("=")
        name = name.removesuffix("<").strip()
        if name.casefold() in map(str.casefold, limits):
            raise click.BadParameter(f"{name} is limited twice")
        wrong_form = f"write a column and a number, as in weight=65, not {text}"
        if not name:
            raise click.BadParameter(wrong_form)
        try:
            limits[name] = float(amount)
        except ValueError:
            raise click.BadParameter(wrong_form) from None
    return limits


@model(
    allocate_report,
    "radar.csv --budget 260",
    "units.csv --budget 260 --limit weight=40",
    "radar.csv --budget 260 --method tabu --seed 7",
)
@click.argument("file", type=click.Path())
@click.option("--budget", type=float, required=True)
@click.option(
    "--limit",
    "limits",
    metavar="COLUMN=N",
    multiple=True,
    callback=_limits,
    help="The most that the column times the copies may sum to. Give it for each limit.",
)
@click.option("--method", type=click.Choice(["exact", "tabu"]), default="exact", show_default=True)
@click.option("--seed", type=int, default=0, show_default=True, help="For the tabu search.")
@click.option("--components-only", is_flag=True, help="Copy no module or system whole.")
@table_options("column")
def solve(file: str, **options: Any) -> Answer:
    """FILE is CSV or Excel, with the columns unit, parent, reliability, price and lambda. Here
    lambda is not a failure rate, but the cost of joining copies: x copies cost price * x + lambda ^
    x. A unit that can only be built from its parts has blank figures. The columns min and max, if
    present, bound the copies of a unit that is used.
    """
    with working_on(file) as path, progress_bar() as progress:
        units = read_units(open_table(path), Plan.taken_from(options), list(options["limits"]))
        result = solve_units(units, progress=progress, **options)
    inputs = partial(with_units, units=units.units)
    return Answer(result, allocate_report(result), result.warnings, units.reading, inputs)
