"""`rpn67 solve life`: its options and solving step. Its report is in `life_report.py`."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import click

from rpn_reliability import models
from rpn_reliability.errors import InputError, quoted
from rpn_reliability.modelfiles.life.reader import LifeFile, read_life
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.reading import open_table
from rpn_reliability.models.life_model.groups import pooling_warnings
from rpn_reliability.models.life_model.solve import Life, tested_for_trend
from rpn_reliability.models.life_model.weibull import misfit_warning
from rpn_reliability.reports.report import Report
from rpn_reliability.reports.solve.life_figures import ANY_UNIT
from rpn_reliability.reports.solve.life_groups import groups_report
from rpn_reliability.reports.solve.life_inputs import data_table, with_group_records, with_records
from rpn_reliability.reports.solve.life_modes import modes_report
from rpn_reliability.reports.solve.life_report import life_report
from rpn_reliability.reports.solve.life_trend import histories_table, with_group_trends, with_trend
from rpn_reliability.reports.solve.model import (
    Answer,
    confidence_option,
    model,
    progress_bar,
    working_on,
)
from rpn_reliability.reports.table_options import table_options
from rpn_reliability.shell import shell_words


def _only_value(
    _: click.Context, option: click.Parameter, values: tuple[float, ...]
) -> float | None:
    """Refuse an option with two values, of which click would keep the last without a word."""
    if len(set(values)) > 1:
        raise InputError(f"{option.opts[0]} takes one value: solve once for each")
    return values[0] if values else None


_single_option = partial(click.option, type=float, multiple=True, callback=_only_value)


def _with_hint_on_modes(result: Life, columns: Sequence[str]) -> list[str]:
    """The result's warnings. If one life does not fit, they suggest a column for --mode."""
    fit = result.weibull
    if not (result.misfits and columns and fit and fit.p_fit):
        return list(result.warnings)
    misfit = misfit_warning(fit.p_fit, fit.p_constant_rate)
    advice = f"{shell_words(['--mode', columns[0]])} gives a life for each mode of failure"
    return [f"{each}. {advice}" if each == misfit else each for each in result.warnings]


def _as_one(lives: LifeFile, asked: Mapping[str, Any], book: bool) -> Answer:
    unit = lives.time_unit or ANY_UNIT
    histories = lives.histories.get("", {})  # without --by there is one group, with no name
    result = models.life(records=lives.records, **asked)
    if histories:
        result = tested_for_trend(result, list(histories.values()))
    report = life_report(result, unit, book)

    def with_inputs(plain: Report) -> Report:
        rate_changes = result.trend is not None and result.trend.changes
        if histories and (result.repaired or rate_changes):
            table = histories_table(histories, "Ages as they were read")
            return plain._replace(inputs=[*plain.inputs, table])
        full = with_records(plain, result, unit, lives.records)
        # That replaces all the plots, so any that `with_trend` added must be put back.
        trend_plots = plain.plots[len(report.plots) :]
        return full._replace(plots=[*full.plots, *trend_plots])

    warnings = _with_hint_on_modes(result, lives.possible_modes)
    return Answer(result, with_trend(report, result, unit), warnings, with_inputs=with_inputs)


def _by_group(lives: LifeFile, by: str, asked: Mapping[str, Any]) -> Answer:
    unit = lives.time_unit or ANY_UNIT
    result = models.life_by_group(lives.groups, **asked)
    groups = dict(result.groups)
    warnings = list(result.warnings)
    for name, histories in lives.histories.items():
        groups[name] = tested_for_trend(groups[name], list(histories.values()))
        trend = groups[name].trend
        if trend and trend.warnings:
            # The group's warnings after the test take the place of those from before it.
            warnings = [each for each in warnings if not each.startswith(f"{name}: ")]
            warnings += [f"{name}: {each}" for each in groups[name].warnings]
    result = replace(result, groups=groups, warnings=tuple(warnings))

    def with_inputs(plain: Report) -> Report:
        if not (lives.repaired and lives.histories):
            return with_group_records(plain, result, unit, lives.groups)
        tables = [
            histories_table(histories, f"Ages in {quoted(name)}")
            for name, histories in lives.histories.items()
        ]
        return plain._replace(inputs=[*plain.inputs, *tables])

    report = with_group_trends(groups_report(result, unit, by), groups, by)
    return Answer(result, report, result.warnings, with_inputs=with_inputs)


def _by_mode(lives: LifeFile, asked: Mapping[str, Any]) -> Answer:
    unit = lives.time_unit or ANY_UNIT
    survivors = [each for each in lives.records if each.failed is None]
    result = models.life_by_mode(lives.modes, survivors, **asked)

    def with_inputs(plain: Report) -> Report:
        by_title = {f"Failures by {quoted(name)}": own for name, own in lives.modes.items()}
        if survivors:
            by_title["Survivors"] = survivors
        tables = [data_table(records, title) for title, records in by_title.items()]
        return plain._replace(inputs=[*plain.inputs, *tables])

    return Answer(result, modes_report(result, unit), result.warnings, with_inputs=with_inputs)


@model(life_report, "bearings.csv", "log.xlsx --time Hours --status Code --failed 2")
@click.argument("file", type=click.Path())
@confidence_option(0.9)
@_single_option("--at", metavar="AGE", help="Give the reliability at this age.")
@_single_option("--b-life", metavar="PERCENT", help="Give the age by which this percentage fail.")
@_single_option("--shape", help="A Weibull shape that is known from like parts.")
@click.option(
    "--intervals",
    type=click.Choice(["auto", "fisher"]),
    default="auto",
    help="fisher gives the large-sample limits of other programs.",
)
@click.option("--truncated-at", type=float, help="No life longer than this could be seen.")
@click.option("--book", is_flag=True, help="Also show the other estimates of HP's book.")
@table_options(
    *("time", "time_unit", "times", "until", "population", "status", "failed", "count", "entry"),
    *("last_good", "mode", "unit", "by", "readouts", "block", "nevada", "day_first", "column"),
)
def solve(file: str, book: bool, **asked: Any) -> Answer:
    """FILE is CSV or Excel, with a time or two dates in each row, and perhaps a status and a count.
    A COLUMN is a name from the header, or a number.
    """
    options = Plan.taken_from(asked)
    with working_on(file) as path, progress_bar():
        lives = read_life(open_table(path), options)
        asked["repaired"] = lives.repaired
        if options.by and lives.groups:
            answer = _by_group(lives, options.by, asked)
        elif lives.modes:
            answer = _by_mode(lives, asked)
        else:
            answer = _as_one(lives, asked, book)
        pooled = pooling_warnings(lives.pooled, lives.repaired)
    return answer._replace(
        warnings=[*answer.warnings, *lives.warnings, *pooled], read=lives.reading
    )
