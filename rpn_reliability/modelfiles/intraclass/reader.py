"""Reads each subject's scores from a table, and who gave them."""

from dataclasses import dataclass
from functools import partial

from rpn_reliability.modelfiles.intraclass import (
    guess_features,
    guess_limits,
    guess_nesting,
    guess_raters,
    guess_scores,
    guess_subjects,
)
from rpn_reliability.modelfiles.intraclass.doubts import doubts
from rpn_reliability.modelfiles.intraclass.layouts import Scores, apply
from rpn_reliability.modelfiles.tables.kind import Kind
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.reader import read
from rpn_reliability.modelfiles.tables.reading import Reading, Table
from rpn_reliability.modelfiles.tables.totals import skip_labelled, skip_notes

SCORES = Kind(
    section="scores",
    steps=(
        guess_scores.refuse_mixed_units,
        guess_nesting.accept_given,
        skip_notes,
        guess_raters.skip_block_titles,
        partial(skip_labelled, naming_roles=("subject", "kind", "trial", "rater")),
        guess_scores.skip_summary_row,
        # These two act only if the user named both the subjects and the scores.
        guess_features.find_one_feature,
        guess_raters.accept_given,
        guess_subjects.find_subjects,
        guess_raters.find_raters_of_rows,
        guess_limits.find_limits,
        guess_scores.ignore_summary_columns,
        guess_scores.find_scores,
        # Now that the scores are known, a row may show that it sums them up.
        guess_scores.skip_summary_row,
        guess_features.find_one_feature,
        guess_nesting.find_nested_raters,
        guess_raters.find_raters,
        guess_features.find_one_study,
        guess_nesting.offer_nesting,
        guess_subjects.refuse_marked_repeats,
    ),
    no_guess_steps=(),
    apply=apply,
    doubts=doubts,
)


@dataclass(frozen=True)
class ScoresFile(Scores):
    reading: Reading
    warnings: list[str]
    unused_limits: str
    """Why limits that stand in the table gave no tolerance. Only a gauge study needs one."""


def read_intraclass(table: Table, options: Plan) -> ScoresFile:
    found = read(table, options, SCORES)
    scores = found.records
    unused = ""
    # In a gauge study, an operator scores a subject more than once.
    is_gauge_study = scores.raters and any(len(set(own)) < len(own) for own in scores.raters)
    if is_gauge_study and scores.tolerance is None:
        used = {each.number for each in found.reading.columns}
        if cause := guess_limits.unused_limits(found.sheet, found.plan, options, used):
            unused = (
                f"the gauge is not judged against a tolerance: {cause}. If there are two limits, "
                "give the upper less the lower to solve intraclass as --tolerance WIDTH"
            )
    return ScoresFile(
        scores.groups,
        scores.names,
        scores.raters,
        scores.by_rater,
        found.reading,
        found.warnings,
        unused,
        tolerance=scores.tolerance,
    )
