"""`rpn67 solve system`: its options, and the solving step for each kind of file."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import click

from rpn_reliability import models
from rpn_reliability.errors import InputError
from rpn_reliability.files import MEGABYTE, read_bytes
from rpn_reliability.modelfiles import MOST_TOML_MEGABYTES
from rpn_reliability.modelfiles.fault_tree import FaultTree
from rpn_reliability.modelfiles.system import FIELDS, read_system
from rpn_reliability.modelfiles.system_kinds import (
    is_parts_list,
    is_xml,
    model_text,
    most_megabytes,
    refuse_galileo,
)
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.toml_model import naming_lines
from rpn_reliability.models.input_checks import Progress, no_progress
from rpn_reliability.reports.solve import system_inputs
from rpn_reliability.reports.solve.model import Answer, model, progress_bar, working_on
from rpn_reliability.reports.solve.system_report import system_report
from rpn_reliability.reports.solve.system_tree import fault_tree_report
from rpn_reliability.reports.table_options import table_options
from rpn_reliability.wording import joined

_MOST_NAMED_FILES = 3
_NOTATION = (
    "A name that is written twice is one shared part. Copies, as in 3 * pump, are separate parts."
)


def _system_answer(text: str, progress: Progress, cut_sets: int | None) -> Answer:
    file = read_system(text)
    with naming_lines(file.fields):
        result = models.system(
            file.structure,
            file.components,
            blocks=file.blocks,
            missions=file.missions,
            mission_time=file.mission_time,
            target=file.target,
            progress=progress,
            cut_sets=cut_sets,
        )
    with_inputs = partial(system_inputs.with_system, file=file)
    report = system_report(result, has_structure=file.structure is not None)
    report = report._replace(assumptions=[*report.assumptions, _NOTATION])
    return Answer(result, report, result.warnings, with_inputs=with_inputs)


def _fault_tree_answer(tree: FaultTree, progress: Progress, cut_sets: int | None) -> Answer:
    with tree.naming_lines():
        result = models.system(
            tree.top, tree.components, blocks=tree.blocks, progress=progress, cut_sets=cut_sets
        )
    if tree.is_settled:
        # No basic event matters. The one part that was solved is only the top event itself.
        result = replace(
            result,
            parts=0,
            importance={},
            failure_share=None,
            cut_sets=None,
            single_points_of_failure=(),
            maintenance_reliability=None,
        )
    report = fault_tree_report(result, tree.top, tree.mission_time, tree.has_repair)
    with_inputs = partial(system_inputs.with_fault_tree, tree=tree, top_chance=result.unreliability)
    warnings = (*tree.warnings, *result.warnings)
    result = replace(result, mission_time=tree.mission_time, warnings=warnings)
    return Answer(result, report, result.warnings, with_inputs=with_inputs)


def solve_text(text: str, progress: Progress = no_progress, cut_sets: int | None = None) -> Answer:
    if is_xml(text):
        return _fault_tree_answer(FaultTree(text), progress, cut_sets)
    return _system_answer(text, progress, cut_sets)


def _refuse_table_options(options: Plan) -> None:
    if words := options.words():
        raise InputError(f"{words[0]} is for a parts list, but this file is TOML or XML")


def _refuse_top(top: str | None) -> None:
    if top is not None:
        raise InputError("--top is for a fault tree, but this file is not XML")


def _tree_texts(files: Sequence[str]) -> dict[str, str]:
    texts, size = {}, 0
    for file in dict.fromkeys(files):
        with working_on(file) as path:
            data = read_bytes(path, MOST_TOML_MEGABYTES)
            size += len(data)
            if size > MOST_TOML_MEGABYTES * MEGABYTE:
                raise InputError(f"the files together pass the limit of {MOST_TOML_MEGABYTES} MB")
            refuse_galileo(data)
            if is_parts_list(path, data, has_options=False) or not is_xml(model_text(data)):
                raise InputError("is not XML, and only a fault tree may be in several files")
            texts[file] = model_text(data)
    return texts


@model(
    system_report,
    "pump-station.toml",
    "tree.xml --cut-sets 10",
    "gates.xml rates.xml --mission-time 8760",
    "parts.xlsx --mission-time 8760",
    top_names=(*FIELDS, "opsa-mef", "open-psa"),
)
@click.argument("model_files", metavar="FILE...", nargs=-1, required=True, type=click.Path())
@click.option(
    "--cut-sets",
    type=int,
    metavar="N",
    help="Count the minimal cut sets, and list the N likeliest.",
)
@click.option(
    "--mission-time",
    type=float,
    metavar="T",
    help="For a parts list or a fault tree, in its unit of time.",
)
@click.option("--top", metavar="GATE", help="The top event of a fault tree.")
@table_options("column", "rate_unit", "count", "factor", "level")
def solve(
    model_files: Sequence[str],
    cut_sets: int | None,
    mission_time: float | None,
    top: str | None,
    **options: Any,
) -> Answer:
    """A fault tree may be in several files. A parts list is CSV or Excel, with each part's failure
    rate or MTBF. Its parts are taken to be in series.
    """
    plan = Plan.taken_from(options)
    if len(model_files) > 1:
        texts = _tree_texts(model_files)
        with working_on(joined(list(texts), most=_MOST_NAMED_FILES)), progress_bar() as progress:
            _refuse_table_options(plan)
            return _fault_tree_answer(FaultTree(texts, top, mission_time), progress, cut_sets)
    with working_on(model_files[0]) as path:
        data = read_bytes(path, most_megabytes(path))
        refuse_galileo(data)
        if is_parts_list(path, data, has_options=bool(plan.words())):
            _refuse_top(top)
            if cut_sets is not None:
                raise InputError("--cut-sets is not for a parts list, where each part is a cut set")
            from rpn_reliability.reports.solve.system_parts import solve_parts

            return solve_parts(data, plan, mission_time)
        text = model_text(data)
        _refuse_table_options(plan)
        with progress_bar() as progress:
            if is_xml(text):
                return _fault_tree_answer(FaultTree(text, top, mission_time), progress, cut_sets)
            _refuse_top(top)
            if mission_time is not None:
                raise InputError(
                    "--mission-time is for a parts list or a fault tree: "
                    "a TOML file has its own mission_time"
                )
            return _system_answer(text, progress, cut_sets)
