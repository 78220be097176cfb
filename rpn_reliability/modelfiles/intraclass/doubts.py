"""What may speak against a Plan for a table of scores. Nothing here changes the reading."""

from collections.abc import Iterator

from rpn_reliability.errors import quoted
from rpn_reliability.modelfiles.intraclass import evidence
from rpn_reliability.modelfiles.intraclass.candidates import is_label
from rpn_reliability.modelfiles.intraclass.guess_raters import Crossings
from rpn_reliability.modelfiles.intraclass.guess_subjects import is_vague
from rpn_reliability.modelfiles.intraclass.layouts import (
    Scores,
    is_long,
    is_transposed,
    row_labels,
    score_columns,
    subject_column,
)
from rpn_reliability.modelfiles.intraclass.series import REPEATS, are_groups, series_role, stem
from rpn_reliability.modelfiles.tables.cells import shape, words_of
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.doubts import doubts_about_rows
from rpn_reliability.modelfiles.tables.kind import Applied, Doubt
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.roles import role_of
from rpn_reliability.modelfiles.tables.sheet import Sheet
from rpn_reliability.modelfiles.tables.totals import series_shape
from rpn_reliability.shell import shell_words

_SHORTEST_SERIES = 3
_FEWEST_SUBJECTS = 4


def _odd_labels(sheet: Sheet, column: Column, taken_for: str) -> Iterator[Doubt]:
    """Doubts a word among labels such as P1, P2, P3, and any label like `Nominal`."""
    labels = column.sample
    form = series_shape(labels)
    is_series = sum(shape(label) == form for label in labels) >= _SHORTEST_SERIES
    for label in labels:
        words = words_of(label)
        is_worded = any(len(word) > 2 for word in words) and not any(map(str.isdigit, words))
        if role_of(label, "row") == "limit" or (is_series and is_worded):
            line = sheet.lines[column.cells.index(label)]
            doubt = f"{quoted(label)} is unlike the other labels, but is taken for {taken_for}"
            yield Doubt(f"line {line}: {doubt} (--skip {line} leaves it out)")


def _disagreement(sheet: Sheet, subject: Column | None, scored: list[Column]) -> Iterator[Doubt]:
    """A poor gauge may give a correlation below 0. A wrong guess does so far more often."""
    headers = [each.name for each in scored]
    are_repeats = series_role(headers) in REPEATS
    may_be_features = len(headers) > 1 and all(stem(c.name) and not c.role for c in scored)
    if are_repeats or not (may_be_features or subject is None or is_vague(subject)):
        return
    groups = evidence.by_subject(sheet, subject, scored)
    if len(groups) >= _FEWEST_SUBJECTS and (evidence.agreement(groups) or 0) < 0:
        doubt = "a subject's scores differ more than the subjects do, so they may not be repeats"
        yield Doubt(doubt, ("subject", "score"))


def _other_factors(sheet: Sheet, plan: Plan) -> Iterator[Doubt]:
    """Stations or shifts may stand for the operators of a gauge study."""
    crossings = Crossings(sheet, plan)
    for column in crossings.free:
        is_condition = is_label(column, "condition") or column.words == {"shift"}
        if is_condition and crossings.is_factor(column):
            option = shell_words(["--rater", sheet.name_of(column)])
            doubt = f"{column.label} could stand for the operators of a gauge study ({option})"
            yield Doubt(doubt, ("rater", "score"))


def doubts(sheet: Sheet, plan: Plan, applied: Applied[Scores]) -> Iterator[Doubt]:
    yield from doubts_about_rows(sheet, plan)
    subject = subject_column(sheet, plan)
    scored = score_columns(sheet, plan)
    if not applied.records.raters and (is_transposed(sheet, plan) or is_long(sheet, plan)):
        yield from _other_factors(sheet, plan)
    if is_transposed(sheet, plan):
        if labels := row_labels(sheet, scored):
            yield from _odd_labels(sheet, labels, "a row of scores")
        return
    if subject:
        yield from _odd_labels(sheet, subject, "a subject")
    if not applied.records.raters and are_groups([each.name for each in scored]):
        doubt = f"{scored[0].label} comes more than once, but no row above names the operators"
        yield Doubt(doubt, ("rater",))
    yield from _disagreement(sheet, subject, scored)
