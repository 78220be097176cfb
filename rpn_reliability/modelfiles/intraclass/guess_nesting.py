"""Guesses whether each operator has parts of their own, as where a test destroys the part."""

import re
from collections import Counter

from rpn_reliability.errors import quoted
from rpn_reliability.modelfiles.intraclass.candidates import is_label
from rpn_reliability.modelfiles.intraclass.guess_raters import Crossings
from rpn_reliability.modelfiles.intraclass.layouts import (
    is_long,
    is_transposed,
    rater_column,
    raters_in,
    score_columns,
    subject_column,
    subjects_in,
)
from rpn_reliability.modelfiles.intraclass.series import operators_in, series_role
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.guessing import Fork, Way
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.sheet import Sheet
from rpn_reliability.shell import shell_words

_SAYS_NESTED = re.compile(
    r"(?<!non-)(?<!non )(?<!not )\b(nested|destructive|geschachtelt|zerstörend\w*|anidad[oa])\b",
    re.IGNORECASE,
)


def accept_given(sheet: Sheet, plan: Plan) -> Plan:
    """The column of --column nested= also names the operators."""
    for column in sheet.columns:
        if column.role == "nested":
            name = sheet.name_of(column)
            return plan.filled(rater=name).with_roles(nested=name)
    return plan


def _parts_owned(sheet: Sheet, plan: Plan, column: Column) -> list[int]:
    """How many subjects each of the column's names has. Empty if any of them is shared."""
    subject = subject_column(sheet, plan)
    names = raters_in(column)
    parts = subjects_in(subject) if subject else list(map(str, sheet.lines))
    pairs = set(zip(parts, names, strict=True))
    if len(pairs) > len({*parts}) or not all(names):
        return []
    return list(Counter(name for _, name in pairs).values())


def find_nested_raters(sheet: Sheet, plan: Plan) -> Plan:
    """Finds operators who share no part's name, unless other operators do share the parts."""
    if plan.rater or is_transposed(sheet, plan):
        return plan
    scored = score_columns(sheet, plan)
    headers = [each.name for each in scored]
    if series_role(headers) == "rater" or operators_in(headers, [each.span for each in scored]):
        return plan
    has_trials = False
    if is_long(sheet, plan):
        crossings = Crossings(sheet, plan)
        if crossings.named_raters() or crossings.possible_raters():
            return plan
        has_trials = bool(crossings.trials())
    for column in sheet.free(plan):
        owned = _parts_owned(sheet, plan, column) if is_label(column, "rater") else []
        # Uneven shares make no gauge study, while the trials still give the six forms.
        is_of_use = len({*owned}) == 1 or not has_trials
        if len(owned) > 1 and min(owned) > 1 and is_of_use:
            return plan.filled(rater=sheet.name_of(column))
    return plan


def offer_nesting(sheet: Sheet, plan: Plan) -> Plan | Fork:
    """Where each operator's parts are numbered from 1, only words can tell that they differ."""
    if not plan.rater or "nested" in plan.roles:
        return plan
    name = sheet.workbook.name if sheet.workbook else ""
    texts = (*sheet.prose, name, *(each.name for each in sheet.columns))
    said = next((text for text in texts if _SAYS_NESTED.search(text)), None)
    if said is None:
        return plan
    doubt = f"{quoted(said.strip(), 60)} suggests that each operator has parts of their own"
    rater = rater_column(sheet, plan)
    if rater is None:
        advice = "if so, name the operators in a column, and give --column nested=COLUMN"
        return Fork(f"{doubt}: {advice}", [Way(plan)])
    if not is_label(rater, "rater", "person", ""):
        return plan
    if not is_transposed(sheet, plan) and _parts_owned(sheet, plan, rater):
        return plan
    nested = plan.with_roles(nested=sheet.name_of(rater))
    ways = [
        Way(nested, "each operator has parts of their own"),
        Way(plan, "all operators measured the same parts"),
    ]
    option = shell_words(["--column", f"nested={sheet.name_of(rater)}"])
    doubt = f"{doubt} ({option}), though their names are the same"
    return Fork(doubt, ways, settled_by=("subject",))
