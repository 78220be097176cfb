"""Guesses whether the rows stack several features or studies, which must not be pooled unasked."""

from collections import Counter

from rpn_reliability.errors import quoted
from rpn_reliability.modelfiles.intraclass import evidence
from rpn_reliability.modelfiles.intraclass.candidates import (
    is_label,
    is_repetition,
    likely_scores,
    possible_scores,
)
from rpn_reliability.modelfiles.intraclass.layouts import (
    is_long,
    is_transposed,
    rater_column,
    raters_in,
    row_labels,
    subject_column,
    subjects_in,
)
from rpn_reliability.modelfiles.intraclass.series import series_role, stem
from rpn_reliability.modelfiles.tables.column import Column, forward_filled
from rpn_reliability.modelfiles.tables.guessing import Fork, Way
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.roles import has_word
from rpn_reliability.modelfiles.tables.sheet import Sheet

_MOST_FEATURES, _MOST_PARTED = 30, 2_000


def ways_to_keep_one_name(sheet: Sheet, plan: Plan, column: Column, cost: float = 0) -> list[Way]:
    """For each of the column's first two names, the way that keeps only that name's rows."""
    if len(sheet.lines) > _MOST_PARTED:
        return []
    names = forward_filled(column.names)
    ways = []
    for name in list(dict.fromkeys(names))[:2]:
        others = [line for line, own in zip(sheet.lines, names, strict=True) if own != name]
        ways.append(Way(plan.skipping(others), f"only the rows of {quoted(name)} count", cost))
    return ways


def _ask(sheet: Sheet, plan: Plan, column: Column) -> Fork:
    pooled = Way(plan.ignoring(sheet.name_of(column)), "all rows measure one thing", 0.25)
    doubt = f"{column.label} may tell apart features or studies, which must not be pooled"
    ways = [*ways_to_keep_one_name(sheet, plan, column), pooled]
    return Fork(doubt, ways, must_ask=True, settled_by=("subject", "score"))


def _has_few_names(column: Column) -> bool:
    are_names = column.holds_text or bool(column.whole_numbers)
    return are_names and 1 < len(column.sample) <= _MOST_FEATURES


def find_one_feature(sheet: Sheet, plan: Plan) -> Plan | Fork:
    """Finds stacked features by their figures, which tell even where some parts lack a feature."""
    subject = subject_column(sheet, plan)
    if not (subject and plan.score and is_long(sheet, plan)):
        return plan
    for column in filter(_has_few_names, sheet.free(plan)):
        if column.has_gaps or is_repetition(column):
            continue
        parts = evidence.by_name_and_subject(sheet, subject, possible_scores(sheet, plan), column)
        groups = list(parts.values())
        if any(evidence.is_other_quantity(groups[0], each) for each in groups[1:]):
            return _ask(sheet, plan, column)
    return plan


def _are_named_like_trials(column: Column) -> bool:
    """Whether its names are only marks, such as 1, B or `second`, or are like `Run 1`."""
    are_marks = not any(map(stem, column.sample))
    return are_marks or series_role(column.sample) == "trial"


def find_one_study(sheet: Sheet, plan: Plan) -> Plan | Fork:
    """Finds stacked studies by a spare column that crosses parts and operators, and is no trial."""
    if not (is_long(sheet, plan) or is_transposed(sheet, plan)):
        return plan
    subject, rater = subject_column(sheet, plan), rater_column(sheet, plan)
    scored = likely_scores(sheet, plan)
    blanks = [""] * len(sheet.lines)
    subjects = subjects_in(subject) if subject else blanks
    raters = raters_in(rater) if rater else blanks
    pairs = list(zip(subjects, raters, strict=True))
    # Where each column is a subject, the labels of the rows may name the operators.
    labels = row_labels(sheet, scored) if plan.rater and not (subject or rater) else None
    for column in filter(_has_few_names, sheet.free(plan)):
        is_trial = is_repetition(column) and not is_label(column, "rater")
        # Without operators, a condition gets a doubt of its own, since it could stand for them.
        may_be_rater = not plan.rater and is_label(column, "condition")
        if is_trial or may_be_rater or column in (labels, *scored):
            continue
        names = forward_filled(column.names)
        combinations = Counter(zip(pairs, names, strict=True))
        is_crossed = all(names) and len(combinations) == len({*pairs}) * len({*names})
        is_once_each = max(combinations.values()) == 1
        gives_only_repeats = not plan.rater and (subject is None or len(scored) == 1)
        could_count = gives_only_repeats or _are_named_like_trials(column)
        counts_trials = is_once_each and could_count and not has_word(column.name, "feature_name")
        if is_crossed and not counts_trials:
            return _ask(sheet, plan, column)
    return plan
