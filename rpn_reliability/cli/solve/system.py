"""`solve system`."""

from typing import TYPE_CHECKING

import click

from rpn_reliability.cli.solve.command import model, progress_bar, reading
from rpn_reliability.cli.solve.report import Report, chance, facts, figure, finish, first_rows
from rpn_reliability.modelfiles import MOST_TOML_MEGABYTES
from rpn_reliability.modelfiles.system import solve_system
from rpn_reliability.reports.plots import Plot

if TYPE_CHECKING:
    from rpn_reliability.models.system_model.solve import System

_MOST_IMPORTANT = 10


def _headline(result: "System") -> str:
    target = chance(result.target)
    if result.target_met is False:
        best = chance(result.best_possible)
        return f"The target {target} is out of reach: the best possible is {best}"
    if result.required is not None:
        return f'Each part marked "?" needs {chance(result.required)} to reach {target}'
    if result.reliability is None:
        return "Give a mission_time for the reliability" + (
            f"; MTTF {figure(result.mttf)}" if result.mttf else ""
        )
    over = "" if result.mission_time is None else f" over {figure(result.mission_time)}"
    met = f", which meets the target {target}" if result.target_met else ""
    return f"Reliability {chance(result.reliability)}{over}{met}"


def _report(result: "System") -> Report:
    figures = {
        "unreliability": result.unreliability,
        "no part needs repair": result.maintenance_reliability,
        "all missions together": result.all_missions,
        "mean time to failure": result.mttf,
    }
    details = facts(
        *((name, chance(value)) for name, value in figures.items() if value is not None),
        ("parts", f"{result.parts:,}"),
    )
    missions = [(name, chance(value)) for name, value in (result.missions or {}).items()]
    ranked = sorted((result.importance or {}).items(), key=lambda item: -float(f"{item[1]:.10g}"))
    importance = [(name, figure(value)) for name, value in ranked]
    parts = [
        details,
        first_rows(["mission", ">reliability"], missions) if missions else None,
        first_rows(["part", ">Birnbaum importance"], importance, _MOST_IMPORTANT)
        if ranked
        else None,
    ]
    plot = Plot("Reliability against time", result.curve) if result.curve else None
    return Report(_headline(result), parts, plot, answered=result.target_met is not False)


@model("system", "pump-station.toml")
@click.argument("file", type=click.Path())
def system(file: str) -> int:
    """A reliability block diagram, solved exactly. FILE is TOML."""
    with reading(file, MOST_TOML_MEGABYTES) as text, progress_bar() as progress:
        result = solve_system(text, progress)
    return finish(result, _report(result), result.warnings)
