"""A model's report of a problem that was keyed into a card."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from rpn_reliability.cards.crosscheck.names import RowNames
from rpn_reliability.cards.crosscheck.twin import Solution
from rpn_reliability.errors import quoted
from rpn_reliability.reports.report import Box, Diagram, Frame, Report, Shape
from rpn_reliability.reports.solve import load_model

_FIELDS_BY_PART = ("importance", "failure_share", "copies", "failure_probability", "expected_cost")
_NAMED = "A part that has a name in its table goes by that name."


def _with_labels(result: Any, labels: Mapping[str, str]) -> Any:
    """Give the parts of a result the user's names.

    The model works with numbered parts, since a user's name may be any text.
    """
    fields: dict[str, object] = {}
    for field in _FIELDS_BY_PART:
        if values := getattr(result, field, None):
            fields[field] = {labels.get(part, part): value for part, value in values.items()}
    if single := getattr(result, "single_points_of_failure", ()):
        fields["single_points_of_failure"] = tuple(labels.get(part, part) for part in single)
    return replace(result, **fields)


def _labelled_warning(warning: str, labels: Mapping[str, str]) -> str:
    def labelled(match: re.Match[str]) -> str:
        part = match[1]
        return quoted(labels[part]) if part in labels else match[0]

    return re.sub(r"'([\w.]+)'", labelled, warning)


def _labelled_shape(shape: Shape, labels: Mapping[str, str]) -> Shape:
    if isinstance(shape, Box):
        return shape._replace(name=labels.get(shape.name, shape.name))
    if isinstance(shape, Frame):
        return shape._replace(block=_labelled_shape(shape.block, labels))
    return shape._replace(blocks=[_labelled_shape(each, labels) for each in shape.blocks])


def card_diagram(solution: Solution, names: RowNames) -> Diagram:
    from rpn_reliability.reports.solve.system_inputs import system_diagram

    diagram = system_diagram("The block diagram", solution.structure)
    if diagram.shape is None:
        return diagram
    return diagram._replace(shape=_labelled_shape(diagram.shape, names.labels(solution.parts)))


def model_report(solution: Solution, names: RowNames) -> Report:
    """What the model says, with the parts under their names and with the card's warnings."""
    labels = names.labels(solution.parts)
    result = _with_labels(solution.result, labels) if labels else solution.result
    report = load_model(solution.model).report(result)
    return report._replace(
        tables=[table for table in report.tables if table.rows],
        remarks=[*report.remarks, _NAMED] if labels else report.remarks,
        warnings=[_labelled_warning(each, labels) for each in solution.warnings],
    )


def report_for_screen(solution: Solution, names: RowNames) -> Report:
    """The model's report for the screen, which also says what was solved and how to go on."""
    report = model_report(solution, names)
    return report._replace(
        reading=f"Solved as rpn67 solve {solution.model} would, for {solution.problem}.",
        remarks=[*solution.remarks, *report.remarks],
    )
