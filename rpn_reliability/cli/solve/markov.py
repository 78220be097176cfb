"""`solve markov`."""

from typing import TYPE_CHECKING

import click

from rpn_reliability import models
from rpn_reliability.cli.solve.command import finish, model, progress_bar, reading
from rpn_reliability.modelfiles import MOST_TOML_MEGABYTES
from rpn_reliability.modelfiles.markov import read_markov
from rpn_reliability.modelfiles.toml_model import naming_lines
from rpn_reliability.models.input_checks import Progress, no_progress
from rpn_reliability.reports.solve.markov import markov_report

if TYPE_CHECKING:
    from rpn_reliability.models.markov_model.solve import Dependability


def solve_text(text: str, progress: Progress = no_progress) -> "Dependability":
    """Take the text of a chain's file, and give its solution."""
    file = read_markov(text)
    with naming_lines(file.fields):
        return models.markov(file.chain, file.failed, progress=progress)


@model("markov", "power-supply.toml")
@click.argument("file", type=click.Path())
def markov(file: str) -> int:
    """Time and risk at each service level of a Markov chain. FILE is TOML."""
    with reading(file, MOST_TOML_MEGABYTES) as text, progress_bar() as progress:
        result = solve_text(text, progress)
    return finish(result, markov_report(result), result.warnings)
