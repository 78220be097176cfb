"""`rpn67 solve markov`: its report, and last its options and solving step."""

import math
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

import click

from rpn_reliability import models
from rpn_reliability.errors import InputError
from rpn_reliability.modelfiles import MOST_TOML_MEGABYTES
from rpn_reliability.modelfiles.markov import FIELDS, MarkovFile, read_markov
from rpn_reliability.modelfiles.toml_model import naming_lines
from rpn_reliability.models.input_checks import MOST_NAMED, Progress, no_progress, not_negative
from rpn_reliability.reports.report import (
    Axis,
    Plot,
    Report,
    Table,
    facts,
    first_rows,
    largest_bars,
)
from rpn_reliability.reports.solve.model import Answer, model, progress_bar, reading, titled
from rpn_reliability.wording import (
    LEAST_CHANCE,
    TOO_NEAR_1,
    Probability,
    chance,
    figure,
    given,
    joined,
    rounded,
    thousands,
)

if TYPE_CHECKING:
    from rpn_reliability.models.markov_model.solve import Dependability

_YEAR = 8760
_LEAST_LABELLED_FALL = 1e-3
# Up to this size a curve that nobody asked for costs about a second at most.
_MOST_STATES_PLOTTED = 600
_LIVES_PLOTTED = 3
_TIME = "time, in the rates' unit of time"
_P_AND_U = (">chance of entering (p)", ">mean time in it (u)")
_FORMULAS = (
    "With T the generator among the working states and π the start, the times in the states solve "
    "u·(−T) = π. A level's u is their sum, and the mean life is the sum of all.",
    "A failed level has p = u·r, where r holds the rates into it; w = u·(−T)⁻¹·r; and "
    "v = mean life / p, which is the time between such failures if each life starts as new.",
    "With Q the generator of the whole chain, the availability at t is the sum of π·exp(Qt) over "
    "the working states. The reliability is the sum of π·exp(Tt).",
)
_ASSUMPTIONS = (
    "Rates are constant, and if they are per hour, all times are in hours. The downtime in a year "
    "assumes that they are.",
    "Life ends at the first failed level. For availability the chain goes on through failed "
    "states, and repair brings it back.",
)
_PATTERNS = (
    "A state has a character for each component: a capital or 1 if it works, a small letter or 0 "
    "if it has failed, and * for either."
)
_OF_COMPONENTS = (
    "Components are independent, and each has a repair crew to itself. They go on failing and "
    "being repaired while the system is down."
)


def _near_1(value: float, complement: float, exact: bool) -> str:
    return chance(Probability(value, complement, exact))


def _pair(name: str, up: float | None, down: float | None, exact: bool) -> list[tuple[str, str]]:
    if up is None or down is None:
        return [(name, "none (see the warning)")]
    return [(name, _near_1(up, down, exact)), (f"un{name}", _near_1(down, up, exact))]


def yearly_downtime(unavailability: float, is_exact: bool) -> str:
    hours = _YEAR * unavailability
    return figure(hours) if is_exact or hours >= LEAST_CHANCE else f"below {LEAST_CHANCE}"


def _availability(result: "Dependability") -> Table:
    name, exact = "availability in the long run", result.always_available
    if result.unavailability is None:
        rows = [(name, f"none: {result.no_availability}")]
    else:
        rows = _pair(name, result.availability, result.unavailability, exact)
        downtime = yearly_downtime(result.unavailability, exact)
        rows.append((f"downtime in a year of {thousands(_YEAR)}", downtime))
    if result.time is not None:
        for name, up, down in (
            ("availability", result.availability_at_time, result.unavailability_at_time),
            ("reliability", result.reliability_at_time, result.unreliability_at_time),
        ):
            rows += _pair(f"{name} at {given(result.time)}", up, down, result.time == 0)
    return facts(*rows, title="Availability")


def reliability_plots(result: "Dependability") -> list[Plot]:
    """Empty if the chain has no curve, or a flat one."""
    title, fall = "Reliability against time", result.unreliability_at_time or 0
    if fall < TOO_NEAR_1 or not result.curve:
        return []
    if fall >= _LEAST_LABELLED_FALL:
        return [Plot(title, result.curve, across=Axis(_TIME), up=Axis("reliability, R(t)"))]
    # Both ends of the axis would read 1.
    unit = 10.0 ** math.floor(math.log10(fall))
    below = [(time, (reliability - 1) / unit) for time, reliability in result.curve]
    # The lowest point labels the axis, so it takes its digits from the complement.
    below[-1] = (below[-1][0], -fall / unit)
    title += f", as its difference from 1 in units of {unit:g}"
    return [Plot(title, below, across=Axis(_TIME), up=Axis(f"R(t) − 1, in units of {unit:g}"))]


def _start(result: "Dependability") -> str:
    ranked = sorted(result.start_chances.items(), key=lambda item: -item[1])
    states = [f"'{name}' (chance {given(share)})" for name, share in ranked if share]
    return joined(states, "or", MOST_NAMED) if len(states) > 1 else f"'{result.start}'"


def _long_run_share(result: "Dependability") -> str | None:
    """Only a chain with repair has one."""
    if result.availability is None or result.unavailability is None:
        return None
    return _near_1(result.availability, result.unavailability, result.always_available)


def _answer(result: "Dependability") -> str:
    answer = (
        f"Starting in {_start(result)}, the mean time to the first failure is "
        f"{figure(result.mean_life)}."
    )
    if share := _long_run_share(result):
        answer = f"The availability in the long run is {share}. {answer}"
    if result.reliability_at_time is not None and result.unreliability_at_time is not None:
        share = _near_1(result.reliability_at_time, result.unreliability_at_time, result.time == 0)
        answer += f" The reliability at {given(result.time)} is {share}."
    return answer


def with_chain(report: Report, file: MarkovFile) -> Report:
    assumptions = [*report.assumptions]
    if components := file.chain.components:
        rows = [
            (each.name, given(each.failure_rate), given(each.repair_rate or "never repaired"))
            for each in components
        ]
        rates = Table(["component", ">failure rate", ">repair rate"], rows, title="Components")
        assumptions.append(_OF_COMPONENTS)
    else:
        rows = [
            (each.need("from", str), each.need("to", str), given(each.need("rate", float)))
            for each in file.fields.tables("transitions")
        ]
        rates = Table(["from", "to", ">rate"], rows, title="Transitions")
    listed = file.fields.table("levels")
    states = [
        (name, "failed" if name in file.failed else "working", ", ".join(listed.texts(name)))
        for name in listed.values
    ]
    note = _PATTERNS if components else ""
    levels = Table(["level", "counts as", "states"], states, title="Levels", note=note)
    inputs = [rates, levels]
    if len(file.chain.start) > 1:
        starts = [(file.chain.state_name(each), given(p)) for each, p in file.chain.start.items()]
        inputs.append(Table(["state", ">chance of starting in it"], starts, title="Start"))
    return titled(report, file.fields)._replace(inputs=inputs, assumptions=assumptions)


def _levels_at_time(result: "Dependability") -> list[Table]:
    rows = [
        (name, chance(each.chance_at_time))
        for name, each in result.levels.items()
        if each.chance_at_time is not None
    ]
    headers = ["level", f">chance at {given(result.time)}, if a failure is final"]
    return [first_rows(headers, rows, title="Levels at the time")] if rows else []


def _each_state(result: "Dependability") -> list[Table]:
    if result.each_state is None:
        return []
    # This p is a quotient, so next to 1 its last digits are rounding error.
    rows = ((name, chance(rounded(s.p)), figure(s.u)) for name, s in result.each_state.items())
    return [first_rows(["working state", *_P_AND_U], rows, title="Working states")]


def markov_report(result: "Dependability") -> Report:
    levels = result.levels.items()
    working = first_rows(
        ["working level", *_P_AND_U],
        ((name, chance(each.p), figure(each.u)) for name, each in levels if not each.failed),
    )
    failed = first_rows(
        [
            "failed level",
            ">chance of ending so (p)",
            ">part of life (w)",
            ">time between, if renewed (v)",
        ],
        (
            (name, chance(each.p), figure(each.w), figure(each.v))
            for name, each in levels
            if each.failed
        ),
    )
    life = (
        f"{figure(result.mean_life)}, over {thousands(result.states)} states, "
        f"starting in {_start(result)}"
    )
    tables = [working, failed, *_each_state(result), *_levels_at_time(result)]
    if share := _long_run_share(result):
        headline = f"Availability {share} in the long run. Mean life {life}"
        tables.insert(0, _availability(result))
    else:
        headline = f"Mean life {life}"
        tables.append(_availability(result))
    times = [(name, each.u) for name, each in levels if each.u is not None]
    bars = largest_bars(
        "The mean time at each working level, before the first failure", _TIME, times
    )
    return Report(
        headline,
        tables,
        reliability_plots(result),
        title="Markov chain",
        answer=_answer(result),
        charts=[bars] if len(times) > 1 else [],
        formulas=_FORMULAS,
        assumptions=_ASSUMPTIONS,
    )


def solve_file(
    file: MarkovFile,
    progress: Progress = no_progress,
    time: float | None = None,
    each_state: bool = False,
) -> "Dependability":
    with naming_lines(file.fields):
        return models.markov(
            file.chain, file.failed, time=time, each_state=each_state, progress=progress
        )


def _with_inputs(file: MarkovFile, result: "Dependability", report: Report) -> Report:
    """Without --time the result has no curve, so one is worked out for the report."""
    if result.time is None and result.states <= _MOST_STATES_PLOTTED:
        with suppress(InputError):
            over_time = solve_file(file, time=_LIVES_PLOTTED * result.mean_life)
            report = report._replace(plots=reliability_plots(over_time))
    return with_chain(report, file)


@model(markov_report, "power-supply.toml", "--example --time 8760", top_names=FIELDS)
@click.argument("file", type=click.Path())
@click.option(
    "--time",
    type=float,
    metavar="T",
    help="Also give availability, reliability and each level's chance at this time.",
)
@click.option("--each-state", is_flag=True, help="Also give p and u of every working state.")
def solve(file: str, time: float | None, each_state: bool) -> Answer:
    if time is not None:
        not_negative("--time", time)
    with reading(file, MOST_TOML_MEGABYTES) as text, progress_bar() as progress:
        read = read_markov(text)
        result = solve_file(read, progress, time, each_state)
    inputs = partial(_with_inputs, read, result)
    return Answer(result, markov_report(result), result.warnings, with_inputs=inputs)
