"""The report of `solve system`."""

from typing import TYPE_CHECKING

from rpn_reliability.reports.figures import chance, figure
from rpn_reliability.reports.report import Plot, Report, facts, first_rows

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


def system_report(result: "System") -> Report:
    """Take a solved block diagram, and give a report of the figures that were worked out for it."""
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
    tables = [details]
    if missions:
        tables.append(first_rows(["mission", ">reliability"], missions))
    if importance:
        tables.append(first_rows(["part", ">Birnbaum importance"], importance, _MOST_IMPORTANT))
    plot = Plot("Reliability against time", result.curve) if result.curve else None
    return Report(
        _headline(result), tables, [plot] if plot else [], answered=result.target_met is not False
    )
