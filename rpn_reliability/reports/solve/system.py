"""The report of `solve system`."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from rpn_reliability.reports.figures import chance, figure
from rpn_reliability.reports.report import Plot, Report, Table, facts, first_rows

if TYPE_CHECKING:
    from rpn_reliability.models.system_model.solve import PartLife, System

_MOST_IMPORTANT = 10


def _headline(result: "System") -> str:
    target = chance(result.target)
    if result.target_met is False:
        best = chance(result.best_possible)
        return f"The target {target} is out of reach: the best possible is {best}"
    if result.required is not None:
        return f'Each part marked "?" needs {chance(result.required)} to reach {target}'
    if result.required_rates:
        if None in result.required_rates.values():
            return f'The target {target} is met whatever the failure rates marked "?" are'
        return f"These failure rates reach {target} over {figure(result.mission_time)}"
    if result.reliability is None:
        return "Give a mission_time for the reliability" + (
            f"; MTTF {figure(result.mttf)}" if result.mttf else ""
        )
    over = "" if result.mission_time is None else f" over {figure(result.mission_time)}"
    met = f", which meets the target {target}" if result.target_met else ""
    return f"Reliability {chance(result.reliability)}{over}{met}"


def _rates_table(rates: Mapping[str, float | None]) -> Table:
    rows = [
        (name, "any" if rate is None else figure(rate), figure(1 / rate) if rate else "")
        for name, rate in rates.items()
    ]
    return first_rows(["part", ">failure rate at most", ">MTBF at least"], rows)


def _lives_table(lives: "Mapping[str, PartLife]") -> Table:
    rows = []
    for name, part in lives.items():
        weibull = f"Weibull, shape {figure(part.shape)}, scale {figure(part.scale)}"
        life = "constant rate" if part.shape is None else weibull
        rows.append((name, life, figure(part.usage), chance(part.reliability)))
    return first_rows(["part", "life", ">usage", ">reliability"], rows)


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
    tables = [_rates_table(result.required_rates), details] if result.required_rates else [details]
    if missions:
        tables.append(first_rows(["mission", ">reliability"], missions))
    if result.standby_blocks:
        blocks = [(text, chance(value)) for text, value in result.standby_blocks.items()]
        tables.append(first_rows(["cold spares", ">reliability"], blocks))
    if result.part_lives:
        tables.append(_lives_table(result.part_lives))
    if importance:
        tables.append(first_rows(["part", ">Birnbaum importance"], importance, _MOST_IMPORTANT))
    plot = Plot("Reliability against time", result.curve) if result.curve else None
    return Report(
        _headline(result), tables, [plot] if plot else [], answered=result.target_met is not False
    )
