"""The report of `solve markov`."""

import math
from typing import TYPE_CHECKING

from rpn_reliability.reports.figures import chance, figure
from rpn_reliability.reports.report import Plot, Report, Table, facts, first_rows

if TYPE_CHECKING:
    from rpn_reliability.models.markov_model.solve import Dependability

_YEAR = 8760
_TOO_NEAR_1 = 1e-12
_LEAST_LABELLED_FALL = 1e-3


def _small(value: float) -> str:
    return figure(value) if value else "below 1e-300"


def _near_1(value: float, complement: float) -> str:
    """A chance that is never rounded to a bare 1."""
    if complement >= _TOO_NEAR_1:
        return chance(value) if value else _small(value)
    return f"1 - {figure(complement)}" if complement else "within 1e-300 of 1"


def _pair(name: str, when: str, up: float | None, down: float | None) -> list[tuple[str, str]]:
    if up is None or down is None:
        return [(f"{name} {when}", "none (see the warning)")]
    return [(f"{name} {when}", _near_1(up, down)), (f"un{name} {when}", _small(down))]


def _availability(result: "Dependability") -> Table:
    when = "in the long run"
    if result.unavailability is None:
        rows = [(f"availability {when}", f"none: {result.no_availability}")]
    else:
        rows = _pair("availability", when, result.availability, result.unavailability)
        rows.append((f"downtime in a year of {_YEAR:,}", _small(_YEAR * result.unavailability)))
    if result.time is not None:
        when = f"at {figure(result.time)}"
        rows += _pair(
            "availability", when, result.availability_at_time, result.unavailability_at_time
        )
        rows += _pair("reliability", when, result.reliability_at_time, result.unreliability_at_time)
    return facts(*rows)


def _plots(result: "Dependability") -> list[Plot]:
    title, fall = "Reliability against time", result.unreliability_at_time or 0
    if fall < _TOO_NEAR_1:
        return []
    if fall >= _LEAST_LABELLED_FALL:
        return [Plot(title, result.curve)]
    # Both ends of the axis would read 1.
    unit = 10.0 ** math.floor(math.log10(fall))
    below = [(time, (reliability - 1) / unit) for time, reliability in result.curve]
    return [Plot(f"{title}, as its difference from 1 in units of {unit:g}", below)]


def markov_report(result: "Dependability") -> Report:
    """Take a solved Markov chain, and give a report of its mean life, levels and availability."""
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
    return Report(headline, [working, failed, _availability(result)], _plots(result))
