"""`solve markov`."""

from typing import TYPE_CHECKING

import click

from rpn_reliability import models
from rpn_reliability.cli.solve.command import finish, model, progress_bar, reading
from rpn_reliability.modelfiles import MOST_TOML_MEGABYTES
from rpn_reliability.modelfiles.markov import read_markov
from rpn_reliability.modelfiles.toml_model import naming_lines
from rpn_reliability.models.input_checks import Progress, no_progress, not_negative
from rpn_reliability.reports.solve.markov import markov_report

if TYPE_CHECKING:
    from rpn_reliability.models.markov_model.solve import Dependability


def solve_text(
    text: str, progress: Progress = no_progress, time: float | None = None
) -> "Dependability":
    """Take the text of a chain's file and perhaps a time, and give its solution."""
    file = read_markov(text)
    with naming_lines(file.fields):
        return models.markov(file.chain, file.failed, time=time, progress=progress)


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
    return finish(result, markov_report(result), result.warnings)
