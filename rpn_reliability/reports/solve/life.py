"""`rpn67 solve life`: its options and solving step. Its report is in `life_report.py`."""

import re
from collections import Counter
from typing import TYPE_CHECKING, Any

import click

from rpn_reliability import models
from rpn_reliability.errors import InputError, quoted
from rpn_reliability.modelfiles.life.reader import LifeFile, LifeOptions, read_life
from rpn_reliability.modelfiles.tables.source import open_table
from rpn_reliability.reports.solve.life_report import ANY_UNIT, life_report, with_records
from rpn_reliability.reports.solve.model import (
    Answer,
    confidence_option,
    model,
    progress_bar,
    sheet_option,
    working_on,
)

if TYPE_CHECKING:
    from rpn_reliability.modelfiles.tables.reading import Reading
    from rpn_reliability.models.life_model.records import LifeRecord
    from rpn_reliability.models.life_model.solve import Life

_MODEL_OPTIONS = ("confidence", "at", "b_life", "shape", "intervals", "truncated_at")
_PLAIN_UNIT = (
    r"(?:time|life|age)?[ _(\[]*(seconds|minutes|hours|days|weeks|months|years|cycles|km|miles)"
    r"[)\]]?(?: to failure)?"
)


def time_unit(read: "Reading") -> str:
    """A header is quoted unless it is only a unit, since "Hours (1000s)" may scale it."""
    if any("times are in days" in column.meaning for column in read.columns):
        return "days"
    names = [each.name for each in read.columns if each.role in ("time", "failure times")]
    if not names or names[0].casefold() in ("", "time", "t"):
        return ANY_UNIT
    plain = re.fullmatch(_PLAIN_UNIT, names[0].casefold())
    return plain[1] if plain else f"the unit of {quoted(names[0])}"


def _records(lives: LifeFile) -> list["LifeRecord"]:
    records = [models.LifeRecord(age, age, 0, n) for age, n in Counter(lives.failures).items()]
    records += (models.LifeRecord(age, None, 0, n) for age, n in Counter(lives.survivors).items())
    return [*records, models.LifeRecord(1, 1, 1, lives.repairs or 0)]


def solve_lives(lives: LifeFile, **options: Any) -> "Life":
    if lives.repairs is None:
        return models.life(lives.failures, lives.survivors, **options)
    if options.get("truncated_at") is not None:
        raise InputError("--truncated-at needs the time of each failure, which this table lacks")
    # A failure as a unit enters adds no time.
    repairs = [models.LifeRecord(1, 1, 1, lives.repairs)]
    return models.life((), lives.survivors, records=repairs, repaired=True, **options)


@model(life_report, "bearings.csv", "log.xlsx --time Hours --status Code --failed 2")
@click.argument("file", type=click.Path())
@confidence_option(0.9)
@click.option("--at", type=float, metavar="AGE", help="Give the reliability at this age.")
@click.option(
    "--b-life", type=float, metavar="PERCENT", help="Give the age by which this percentage fail."
)
@click.option("--shape", type=float, help="A Weibull shape that is known from like parts.")
@click.option(
    "--intervals",
    type=click.Choice(["auto", "fisher"]),
    default="auto",
    help="fisher gives the large-sample limits of other programs.",
)
@click.option("--truncated-at", type=float, help="No life longer than this could be seen.")
@click.option(
    "--time",
    metavar="COLUMN",
    multiple=True,
    help="The times. Give it twice for a start and an end.",
)
@click.option("--status", metavar="COLUMN", help="What tells failures from survivors, or none.")
@click.option(
    "--failed",
    metavar="VALUE",
    multiple=True,
    help="A status that means failed, or blank for an empty cell. Give it for each.",
)
@click.option("--count", metavar="COLUMN", help="How many units each row stands for, or none.")
@click.option(
    "--day-first/--month-first", default=None, help="How to read a date such as 01/02/2024."
)
@sheet_option
def solve(file: str, sheet: str | None, **options: Any) -> Answer:
    """FILE is CSV or Excel, with a time or two dates in each row, and perhaps a status and a count.
    A COLUMN is a name from the header, or a number.
    """
    asked = {name: options.pop(name) for name in _MODEL_OPTIONS}
    with working_on(file) as path, progress_bar():
        lives = read_life(open_table(path, sheet), LifeOptions(**options))
        result = solve_lives(lives, **asked)
    unit = time_unit(lives.reading)
    warnings = [*result.warnings, *lives.warnings]
    return Answer(
        result,
        life_report(result, unit),
        warnings,
        lives.reading,
        lambda report: with_records(report, result, unit, _records(lives)),
    )
