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
_P_W_AND_V = (">chance of ending so (p)", ">part of life (w)", ">time between, if renewed (v)")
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


def _chance_text(value: float, complement: float, is_exact: bool) -> str:
    return chance(Probability(value, complement, is_exact))


def _with_complement(
    name: str, value: float | None, complement: float | None, is_exact: bool
) -> list[tuple[str, str]]:
    """The rows of a figure such as the availability, and of its complement, the unavailability."""
    if value is None or complement is None:
        return [(name, "none (see the warning)")]
    return [
        (name, _chance_text(value, complement, is_exact)),
        (f"un{name}", _chance_text(complement, value, is_exact)),
    ]


def yearly_downtime(unavailability: float, is_exact: bool) -> str:
    hours = _YEAR * unavailability
    return figure(hours) if is_exact or hours >= LEAST_CHANCE else f"below {LEAST_CHANCE}"


def _availability(result: "Dependability") -> Table:
    name = "availability in the long run"
    if result.unavailability is None:
        rows = [(name, f"none: {result.no_availability}")]
    else:
        is_exact = result.always_available
        rows = _with_complement(name, result.availability, result.unavailability, is_exact)
        downtime = yearly_downtime(result.unavailability, is_exact)
        rows.append((f"downtime in a year of {thousands(_YEAR)}", downtime))
    if result.time is not None:
        at = f"at {given(result.time)}"
        is_exact = result.time == 0
        rows += _with_complement(
            f"availability {at}",
            result.availability_at_time,
            result.unavailability_at_time,
            is_exact,
        )
        rows += _with_complement(
            f"reliability {at}", result.reliability_at_time, result.unreliability_at_time, is_exact
        )
    return facts(*rows, title="Availability")


def reliability_plots(result: "Dependability") -> list[Plot]:
    """Empty if the chain has no curve, or a flat one."""
    title = "Reliability against time"
    fall = result.unreliability_at_time or 0
    if fall < TOO_NEAR_1 or not result.curve:
        return []
    if fall >= _LEAST_LABELLED_FALL:
        return [Plot(title, result.curve, across=Axis(_TIME), up=Axis("reliability, R(t)"))]
    # Both ends of the axis would read 1, so the plot shows the difference from 1.
    unit = 10.0 ** math.floor(math.log10(fall))
    below = [(time, (reliability - 1) / unit) for time, reliability in result.curve]
    # The lowest point labels the axis, so it takes its digits from the complement.
    last_time, _ = below[-1]
    below[-1] = (last_time, -fall / unit)
    title += f", as its difference from 1 in units of {unit:g}"
    return [Plot(title, below, across=Axis(_TIME), up=Axis(f"R(t) − 1, in units of {unit:g}"))]


def _start(result: "Dependability") -> str:
    ranked = sorted(result.start_chances.items(), key=lambda item: -item[1])
    states = [f"'{name}' (chance {given(share)})" for name, share in ranked if share]
    return joined(states, "or", MOST_NAMED) if len(states) > 1 else f"'{result.start}'"


def _long_run_availability(result: "Dependability") -> str | None:
    """Only a chain with repair has one."""
    if result.availability is None or result.unavailability is None:
        return None
    return _chance_text(result.availability, result.unavailability, result.always_available)


def _answer(result: "Dependability") -> str:
    answer = (
        f"Starting in {_start(result)}, the mean time to the first failure is "
        f"{figure(result.mean_life)}."
    )
    if availability := _long_run_availability(result):
        answer = f"The availability in the long run is {availability}. {answer}"
    works, fails = result.reliability_at_time, result.unreliability_at_time
    if works is not None and fails is not None:
        reliability = _chance_text(works, fails, is_exact=result.time == 0)
        answer += f" The reliability at {given(result.time)} is {reliability}."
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
    rows = [
        (name, chance(rounded(state.p)), figure(state.u))
        for name, state in result.each_state.items()
    ]
    return [first_rows(["working state", *_P_AND_U], rows, title="Working states")]


def _level_tables(result: "Dependability") -> list[Table]:
    """One for the working levels, and one for the failed."""
    working, failed = [], []
    for name, level in result.levels.items():
        if level.failed:
            failed.append([name, chance(level.p), figure(level.w), figure(level.v)])
        else:
            working.append([name, chance(level.p), figure(level.u)])
    return [
        first_rows(["working level", *_P_AND_U], working),
        first_rows(["failed level", *_P_W_AND_V], failed),
    ]


def markov_report(result: "Dependability") -> Report:
    life = (
        f"{figure(result.mean_life)}, over {thousands(result.states)} states, "
        f"starting in {_start(result)}"
    )
    tables = [*_level_tables(result), *_each_state(result), *_levels_at_time(result)]
    if availability := _long_run_availability(result):
        headline = f"Availability {availability} in the long run. Mean life {life}"
        tables.insert(0, _availability(result))
    else:
        headline = f"Mean life {life}"
        tables.append(_availability(result))
    times = [(name, level.u) for name, level in result.levels.items() if level.u is not None]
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
