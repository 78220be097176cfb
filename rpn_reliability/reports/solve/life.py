"""`rpn67 solve life`: its options and solving step. Its report is in `life_report.py`."""

from functools import partial
from typing import TYPE_CHECKING, Any

import click

from rpn_reliability import models
from rpn_reliability.errors import InputError
from rpn_reliability.modelfiles.life.reader import read_life
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.reading import open_table
from rpn_reliability.models.life_model.groups import pooling_warnings
from rpn_reliability.reports.solve.life_report import (
    ANY_UNIT,
    groups_report,
    life_report,
    with_group_records,
    with_records,
)
from rpn_reliability.reports.solve.model import (
    Answer,
    confidence_option,
    model,
    progress_bar,
    working_on,
)
from rpn_reliability.reports.table_options import table_options

if TYPE_CHECKING:
    from rpn_reliability.models.life_model.groups import LifeGroups
    from rpn_reliability.models.life_model.solve import Life


def _once(_: click.Context, option: click.Parameter, values: tuple[float, ...]) -> float | None:
    if len({*values}) > 1:
        raise InputError(f"{option.opts[0]} takes one value: solve once for each")
    return values[0] if values else None


_question = partial(click.option, type=float, multiple=True, callback=_once)


@model(life_report, "bearings.csv", "log.xlsx --time Hours --status Code --failed 2")
@click.argument("file", type=click.Path())
@confidence_option(0.9)
@_question("--at", metavar="AGE", help="Give the reliability at this age.")
@_question("--b-life", metavar="PERCENT", help="Give the age by which this percentage fail.")
@_question("--shape", help="A Weibull shape that is known from like parts.")
@click.option(
    "--intervals",
    type=click.Choice(["auto", "fisher"]),
    default="auto",
    help="fisher gives the large-sample limits of other programs.",
)
@click.option("--truncated-at", type=float, help="No life longer than this could be seen.")
@table_options(
    *("time", "time_unit", "times", "until", "population", "status", "failed", "count", "entry"),
    *("last_good", "unit", "by", "readouts", "block", "nevada", "day_first", "column"),
)
def solve(file: str, **asked: Any) -> Answer:
    """FILE is CSV or Excel, with a time or two dates in each row, and perhaps a status and a count.
    A COLUMN is a name from the header, or a number.
    """
    options = Plan.taken_from(asked)
    with working_on(file) as path, progress_bar():
        lives = read_life(open_table(path), options)
        unit, asked["repaired"] = lives.time_unit or ANY_UNIT, lives.repaired
        result: Life | LifeGroups
        if options.by and lives.groups:
            result = groups = models.life_by_group(lives.groups, **asked)
            report = groups_report(groups, unit, options.by)
            inputs = partial(with_group_records, result=groups, unit=unit, groups=lives.groups)
        else:
            result = life = models.life(records=lives.records, **asked)
            report = life_report(life, unit)
            inputs = partial(with_records, result=life, unit=unit, records=lives.records)
        pooled = pooling_warnings(lives.pooled, lives.repaired)
    warnings = [*result.warnings, *lives.warnings, *pooled]
    return Answer(result, report, warnings, lives.reading, inputs)
