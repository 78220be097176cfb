"""`solve markov`."""

from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

import click

from rpn_reliability import models
from rpn_reliability.cli.solve.command import finish, model, progress_bar, reading
from rpn_reliability.errors import InputError
from rpn_reliability.modelfiles import MOST_TOML_MEGABYTES
from rpn_reliability.modelfiles.markov import read_markov
from rpn_reliability.modelfiles.toml_model import naming_lines
from rpn_reliability.models.input_checks import Progress, no_progress, not_negative
from rpn_reliability.reports.report import Report
from rpn_reliability.reports.solve.markov import markov_report, reliability_plots, with_chain

if TYPE_CHECKING:
    from rpn_reliability.models.markov_model.solve import Dependability

# Up to this size a curve that nobody asked for costs about a second at most.
_MOST_STATES_PLOTTED = 600
_LIVES_PLOTTED = 3


def solve_text(
    text: str, progress: Progress = no_progress, time: float | None = None
) -> "Dependability":
    """Take the text of a chain's file and perhaps a time, and give its solution."""
    file = read_markov(text)
    with naming_lines(file.fields):
        return models.markov(file.chain, file.failed, time=time, progress=progress)


def _with_inputs(text: str, result: "Dependability", report: Report) -> Report:
    """Without --time the result has no curve, so one is worked out for the report."""
    if result.time is None and result.states <= _MOST_STATES_PLOTTED:
        with suppress(InputError):
            over_time = solve_text(text, time=_LIVES_PLOTTED * result.mean_life)
            report = report._replace(plots=reliability_plots(over_time))
    return with_chain(report, read_markov(text))


@model("markov", "power-supply.toml", "--example --time 8760")
@click.argument("file", type=click.Path())
@click.option(
    "--time", type=float, metavar="T", help="Also give availability and reliability at this time."
)
def markov(file: str, time: float | None) -> int:
    """Availability, time and risk at each level of a Markov chain. FILE is TOML."""
    if time is not None:
        not_negative("--time", time)
    with reading(file, MOST_TOML_MEGABYTES) as text, progress_bar() as progress:
        result = solve_text(text, progress, time)
    inputs = partial(_with_inputs, text, result)
    return finish(result, markov_report(result), result.warnings, with_inputs=inputs)
