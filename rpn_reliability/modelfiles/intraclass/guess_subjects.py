"""Guesses what was scored: the subjects may be named in a column, or be the rows or the columns."""

import re
from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

from rpn_reliability.errors import quoted
from rpn_reliability.modelfiles.intraclass import evidence
from rpn_reliability.modelfiles.intraclass.candidates import (
    LIMITS,
    SETTINGS,
    codes_among,
    in_series,
    is_code,
    is_label,
    is_repetition,
    likely_scores,
    possible_scores,
)
from rpn_reliability.modelfiles.intraclass.layouts import (
    COLUMNS,
    ROWS,
    has_several_rows,
    subject_column,
)
from rpn_reliability.modelfiles.intraclass.series import REPEATS, is_numbered, series_role, stem
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.guessing import Fork, Way
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.sheet import Sheet

_SERIAL = re.compile(r"(?i)[a-z/#]{1,3}[-_ ]?[0-9]{3,}")
_VAGUE_NAMES = ("name", "id", "person")
_MOST_COMPARED = 12
_CLEAR_AGREEMENT = 0.5
_COST_OF_NO_AGREEMENT = 4
_Subjects = Column | str
"""A column that names them, or ROWS, or COLUMNS."""


class _Undecided(NamedTuple):
    """The headers do not settle the subjects."""

    doubt: str


_SEVERAL = _Undecided("several columns could name the subjects")
_UNNAMED = _Undecided("no column is named as the subject")


def _with_subjects(sheet: Sheet, plan: Plan, subjects: _Subjects) -> Plan:
    return plan.filled(subject=subjects if isinstance(subjects, str) else sheet.name_of(subjects))


def _agreement(sheet: Sheet, plan: Plan, subjects: _Subjects) -> float | None:
    """How alike each subject's scores would be. None if there would be nothing to compare."""
    scored = likely_scores(sheet, _with_subjects(sheet, plan, subjects))[:_MOST_COMPARED]
    if subjects == COLUMNS:
        return evidence.agreement(evidence.by_column(sheet, scored))
    column = subjects if isinstance(subjects, Column) else None
    if not (column and has_several_rows(column)):
        return evidence.agreement(evidence.by_subject(sheet, column, scored))
    # Each column is judged alone, since two of them may be different features.
    shares = (evidence.agreement(evidence.by_subject(sheet, column, [each])) for each in scored)
    known = [share for share in shares if share is not None]
    return fmean(known) if known else None


def _cost_by_headers(sheet: Sheet, plan: Plan, subjects: _Subjects) -> float:
    """How much the headers speak against these subjects."""
    if isinstance(subjects, Column):
        if is_repetition(subjects) or subjects.role in ("aside", "note", "score", *LIMITS):
            return 2
        return 0 if subjects.role == "subject" else 0.2
    if subjects == ROWS:
        return 0.5
    # Any two quantities differ as clearly as two subjects do.
    scored = likely_scores(sheet, plan)
    are_many_alike = len(scored) > 2 and (in_series(scored) or not sheet.header_line)
    return 0.2 if are_many_alike else 2.5


def _may_hold_names(column: Column) -> bool:
    return column.holds_text or (column.largest > 0 and has_several_rows(column))


def _ask(sheet: Sheet, plan: Plan, doubt: str) -> Fork:
    """Offer whatever could be the subjects, with those first whose scores agree best."""
    free = [each for each in sheet.free(plan) if not each.is_constant]
    columns = [each for each in free if each is free[0] or _may_hold_names(each)]
    candidates: list[_Subjects] = [*columns[:_MOST_COMPARED], ROWS, COLUMNS]
    ways = []
    for each in candidates:
        share = _agreement(sheet, plan, each)
        if share is None:
            continue
        if isinstance(each, Column):
            meaning = f"{each.label} names the subjects"
        else:
            meaning = f"each {each.removesuffix('s')} is a subject"
        cost = _COST_OF_NO_AGREEMENT * (1 - share) + _cost_by_headers(sheet, plan, each)
        ways.append(Way(_with_subjects(sheet, plan, each), meaning, cost))
    if not ways:
        raise sheet.refusal(
            "it takes two subjects, and some with several scores: "
            "name them with --subject and --score"
        )
    ways.sort(key=lambda way: way.cost or 0)
    return Fork(str(sheet.refusal(doubt)), ways, must_ask=True)


def _is_unexplained_label(column: Column) -> bool:
    is_known = is_repetition(column) or column.role in ("aside", "score", "note", *LIMITS)
    return column.holds_text and len(column.sample) > 1 and not column.has_gaps and not is_known


def _is_unexplained_code(column: Column) -> bool:
    is_open = column.role in ("", "identifier") and bool(stem(column.name))
    return is_open and is_code(column) and len(column.tally) > 2 and not is_numbered(column.name)


def _count_pairs(first: Column, second: Column) -> int:
    return len(set(zip(first.cells, second.cells, strict=True)))


def _only(columns: Sequence[Column]) -> Column | _Undecided:
    """The first column, unless another one groups the rows differently."""
    first, *others = columns
    groups = len(first.distinct)
    for other in others:
        if len(other.distinct) != groups or _count_pairs(first, other) != groups:
            return _SEVERAL
    return first


def _by_name(sheet: Sheet, plan: Plan) -> Column | _Undecided | None:
    columns = [each for each in sheet.free(plan) if not each.is_constant]
    if plain := [each for each in columns if each.name.casefold() == "subject"]:
        return plain[0]
    named = [each for each in columns if is_label(each, "subject")]
    kinds = [each for each in columns if is_label(each, "kind")]
    groupings = [each for each in columns if is_label(each, "grouping")]
    others = [c for c in columns if _is_unexplained_label(c) and c not in named + kinds + groupings]
    numbers = [c for c in sheet.amounts(plan, "", "score", "trial") if not is_repetition(c)]
    has_one_score = sum(not each.is_constant for each in numbers) + len(plan.score) <= 1
    if has_one_score and len(named + kinds + groupings + others) > 1:
        # With one score to a row, a name that never repeats only numbers the rows.
        named, kinds, groupings, others = (
            list(filter(has_several_rows, own)) for own in (named, kinds, groupings, others)
        )
    if not named:
        named, kinds = kinds, []
    if not named:
        return _only(groupings + others) if groupings else None
    # Part 1 of one lot may not be part 1 of the next. An instrument is taken for an operator.
    wider = [each for each in kinds + groupings if each.name.casefold() != "instrument"]
    crossing = [each for each in wider if _count_pairs(named[0], each) > len(named[0].distinct)]
    return _only(named + crossing)


def _transposed(labels: Sequence[Column], scored: Sequence[Column]) -> str | _Undecided | None:
    """COLUMNS, if there is a row for each trial and a column for each subject."""
    headers = [each.name for each in scored if is_numbered(each.name) or len(each.name) == 1]
    across = series_role(headers)
    down = series_role(labels[0].sample) if labels else ""
    if len(scored) < 2 or across in REPEATS or down in ("subject", "initial"):
        return None
    if across == "subject" and not all(stem(name) == "sample" for name in headers):
        if labels and not labels[0].name and down not in REPEATS:
            return _Undecided("the rows or the columns could be the subjects")
        return COLUMNS
    if not labels or any(map(_is_unexplained_label, labels[1:])):
        return None
    if down in ("rater", "score") or (down == "trial" and stem(labels[0].sample[0])):
        return COLUMNS
    if not all(is_repetition(each) and each.role != "numbering" for each in labels):
        return None
    if len(labels) > 1 or any(map(stem, headers)):
        return COLUMNS
    return _Undecided(f"{labels[0].label} could describe the rows or the columns")


def _first_column(sheet: Sheet, plan: Plan) -> _Subjects | _Undecided:
    """Without a name to say so, the first column holds subjects only if it plainly does."""
    columns = sheet.free(plan)
    first, *others = columns
    if stem(first.name) and stem(first.name) in (stem(each.name) for each in others):
        return COLUMNS if series_role([each.name for each in columns]) == "subject" else ROWS
    codes = [each for each in others if each.whole_numbers and not is_repetition(each)]
    if first.has_repeats and 0 < len(codes) < len(others):
        return _SEVERAL
    is_pair = len(others) == 1 and len(first.distinct) <= len(first.cells) / 2
    if sheet.header_line and (first.counts_up or is_pair or not first.name):
        return first
    return _Undecided("cannot tell whether the first column holds subjects or scores")


def _by_layout(sheet: Sheet, plan: Plan) -> _Subjects | _Undecided:
    columns = sheet.free(plan)
    if not columns:
        raise sheet.refusal("no column is left to name the subjects: give --subject rows")
    first = [each for each in columns[:1] if each.holds_text]
    labels = [c for c in columns if c in first or is_repetition(c) or _is_unexplained_label(c)]
    numbers = sheet.amounts(plan, "", "score", "trial", "subject", "identifier")
    numbers = [each for each in numbers if each not in labels]
    codes = list(filter(_is_unexplained_code, numbers))
    if codes and len(columns) + len(plan.score) > 2:
        if all(is_repetition(each) or each.role == "person" for each in labels):
            is_only_identifier = len(codes) == 1 and codes[0].role == "identifier"
            return codes[0] if is_only_identifier else _UNNAMED
        if all(each.has_repeats for each in labels):
            # Numbered parts beside named operators, under headers that say nothing.
            return _UNNAMED
    if transposed := _transposed([each for each in labels if each.role not in SETTINGS], numbers):
        return transposed
    texts = [each for each in labels if not is_repetition(each)]
    texts = [each for each in texts if each.role not in SETTINGS] or texts
    has_one_score = len(numbers) == 1 or len(plan.score) == 1
    if texts and has_one_score:
        return _only([each for each in texts if each.has_repeats] or texts)
    if texts:
        return _only(texts) if texts[0].has_repeats else texts[0]
    if len(labels) == 1 and labels[0].has_repeats and len(numbers) == 1:
        return labels[0]
    if labels and labels[0].role != "numbering":
        return _UNNAMED
    return _first_column(sheet, plan)


def is_vague(subject: Column) -> bool:
    """Whether its header leaves it open that the column names what was scored."""
    return subject.role not in ("subject", "kind") or subject.name.casefold() in _VAGUE_NAMES


def _agrees_better_transposed(sheet: Sheet, plan: Plan, subject: Column, least: float) -> bool:
    own, transposed = _agreement(sheet, plan, subject), _agreement(sheet, plan, COLUMNS)
    return own is not None and own < least and (transposed or 0) > _CLEAR_AGREEMENT


def _checked(sheet: Sheet, plan: Plan, subject: Column) -> Plan | Fork:
    """The Plan with this column as the subjects, unless the rest of the table speaks against it."""
    chosen = _with_subjects(sheet, plan, subject)
    scored = possible_scores(sheet, chosen)
    if not scored:
        return chosen
    is_too_few = subject.is_constant or (len(scored) == 1 and not has_several_rows(subject))
    if is_too_few and len(sheet.columns) > 2:
        return _ask(sheet, plan, "it takes two subjects, and some with several scores")
    if not is_vague(subject):
        return chosen
    has_raters = plan.rater or sheet.free(plan, "rater")
    if subject.has_repeats and len(scored) > 1 and not has_raters:
        return _ask(sheet, plan, f"{subject.label} could name the subjects, or only groups of them")
    if is_repetition(subject) and subject.has_repeats:
        return Fork(f"{_UNNAMED.doubt}, so {subject.label} is taken for it", [Way(chosen)])
    return _rows_or_columns(sheet, plan, subject, scored)


def _rows_or_columns(
    sheet: Sheet, plan: Plan, subject: Column, scored: Sequence[Column]
) -> Plan | Fork:
    """The rows of a table may be people, and its columns the parts that they scored."""
    chosen = _with_subjects(sheet, plan, subject)
    headers = [each.name for each in scored]
    across = series_role(headers)
    if across in REPEATS or stem(headers[0]) == "item":
        return chosen
    if series_role(subject.sample) in ("subject", "initial"):
        return chosen
    doubt = f"columns such as {scored[0].label} could be the subjects"
    are_lots = across == "grouping" and not subject.role
    are_things = across in ("subject", "kind", "numbering") or are_lots
    if are_things and subject.role != "grouping":
        return _ask(sheet, plan, doubt)
    are_serials = len(headers) > 1 and all(map(_SERIAL.fullmatch, headers))
    if (across == "initial" or are_serials) and not any(map(is_numbered, subject.sample)):
        if _agrees_better_transposed(sheet, plan, subject, _CLEAR_AGREEMENT):
            return _ask(sheet, plan, doubt)
        return Fork(f"{doubt} (--subject columns)", [Way(chosen)])
    if len(scored) > 2 and _agrees_better_transposed(sheet, plan, subject, 0):
        cause = f"with {subject.label} as the subject, the correlation is below 0"
        return _ask(sheet, plan, f"{cause}, and {doubt}")
    return chosen


def find_subjects(sheet: Sheet, plan: Plan) -> Plan | Fork:
    if plan.subject:
        return plan
    found = _by_name(sheet, plan) or _by_layout(sheet, plan)
    if isinstance(found, _Undecided):
        return _ask(sheet, plan, found.doubt)
    if isinstance(found, Column):
        return _checked(sheet, plan, found)
    codes = codes_among(sheet.amounts(plan)) if found == ROWS else []
    if codes:
        return _ask(sheet, plan, f"{codes[0].label} could hold names, and not scores")
    return _with_subjects(sheet, plan, found)


def refuse_marked_repeats(sheet: Sheet, plan: Plan) -> Plan:
    """With names such as `W-101` and `W-101 DUP`, no subject has a second score."""
    subject = subject_column(sheet, plan)
    if not subject or len(plan.score) != 1 or has_several_rows(subject):
        return plan
    first_with: dict[str, str] = {}
    for label in subject.sample:
        unmarked = re.sub(r"[-_ /(]*[^\W\d_]+\)?$", "", label)
        first = first_with.setdefault(unmarked, label)
        if unmarked and first != label:
            cause = f"{quoted(first)} and {quoted(label)} are taken for two subjects"
            advice = f"give repeats the same name in {subject.label}"
            raise sheet.refusal(f"{cause}, and no subject has two scores: {advice}")
    return plan
