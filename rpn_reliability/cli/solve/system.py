"""`solve system`."""

from functools import partial
from typing import TYPE_CHECKING

import click

from rpn_reliability import models
from rpn_reliability.cli.solve.command import finish, model, progress_bar, reading
from rpn_reliability.modelfiles import MOST_TOML_MEGABYTES
from rpn_reliability.modelfiles.system import read_system
from rpn_reliability.modelfiles.toml_model import naming_lines
from rpn_reliability.models.input_checks import Progress, no_progress
from rpn_reliability.reports.report import Report
from rpn_reliability.reports.solve.system import system_report

if TYPE_CHECKING:
    from rpn_reliability.models.system_model.solve import System


def solve_text(text: str, progress: Progress = no_progress) -> "System":
    """Take the text of a diagram's file, and give its solution."""
    file = read_system(text)
    with naming_lines(file.fields):
        return models.system(
            file.structure,
            file.components,
            missions=file.missions,
            mission_time=file.mission_time,
            target=file.target,
            progress=progress,
        )


def _with_inputs(text: str, report: Report) -> Report:
    from rpn_reliability.reports.solve.system_inputs import with_system

    return with_system(report, read_system(text))


@model("system", "pump-station.toml")
@click.argument("file", type=click.Path())
def system(file: str) -> int:
    """A reliability block diagram, solved exactly. FILE is TOML."""
    with reading(file, MOST_TOML_MEGABYTES) as text, progress_bar() as progress:
        result = solve_text(text, progress)
    return finish(
        result, system_report(result), result.warnings, with_inputs=partial(_with_inputs, text)
    )
