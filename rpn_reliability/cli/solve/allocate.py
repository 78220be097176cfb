"""`solve allocate`."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import click

from rpn_reliability import models
from rpn_reliability.cli.solve.command import finish, model, progress_bar, sheet_option, working_on
from rpn_reliability.modelfiles.allocate import UnitsFile, read_units
from rpn_reliability.modelfiles.tables.source import open_table
from rpn_reliability.reports.solve.allocate import allocate_report, with_units

if TYPE_CHECKING:
    from rpn_reliability.models.allocate_model.solve import Allocation


def solve_units(file: UnitsFile, **options: Any) -> "Allocation":
    """Take the units that were read from a table, and give the best design."""
    with file.naming_lines():
        result = models.allocate(file.units, **options)
    return replace(result, warnings=(*file.warnings, *result.warnings))


def _limits(_: click.Context, __: click.Parameter, given: tuple[str, ...]) -> dict[str, float]:
    limits: dict[str, float] = {}
    for each in given:
        name, _sign, amount = each.rpartition("=")
        name = name.removesuffix("<").strip()
        if name.casefold() in map(str.casefold, limits):
            raise click.BadParameter(f"{name} is limited twice")
        try:
            limits[name] = float(amount if name else "")
        except ValueError:
            raise click.BadParameter(
                f"write a column and a number, as in weight=65, not {each}"
            ) from None
    return limits


@model(
    "allocate",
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
@sheet_option
def allocate(file: str, sheet: str | None, **options: Any) -> int:
    """The most reliable redundancy within a budget.

    FILE is CSV or Excel, with the columns unit, parent, reliability, price and lambda. Here lambda
    is not a failure rate, but the cost of joining copies: x copies cost price * x + lambda ^ x. A
    unit that can only be built from its parts has blank figures. The columns min and max, if
    present, bound the copies of a unit that is used.
    """
    with working_on(file) as path, progress_bar() as progress:
        units = read_units(open_table(path, sheet), list(options["limits"]))
        result = solve_units(units, progress=progress, **options)
    inputs = partial(with_units, units=units.units)
    return finish(result, allocate_report(result), result.warnings, units.reading, inputs)
