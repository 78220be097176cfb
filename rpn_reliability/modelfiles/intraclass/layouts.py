"""Applies a Plan to a table of scores. It guesses nothing, and knows no column by its header."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.modelfiles.intraclass.limits import MEANINGS, limit_columns, width_of
from rpn_reliability.modelfiles.intraclass.series import are_groups, operators_in
from rpn_reliability.modelfiles.tables.cells import unit_of
from rpn_reliability.modelfiles.tables.column import Column, forward_filled
from rpn_reliability.modelfiles.tables.kind import Applied, use
from rpn_reliability.modelfiles.tables.plan import NONE, Plan
from rpn_reliability.modelfiles.tables.sheet import Sheet
from rpn_reliability.wording import counted, figure, thousands

ROWS, COLUMNS = "rows", "columns"
"""As --subject: no column names the subjects, and each row or column is one."""
HEADER = "header"
"""As --rater: the headers of the scores name the operators."""
_CODES_FOR_MISSING = ("-99", "-999", "-9999")


@dataclass(frozen=True)
class Scores:
    groups: list[list[str]]
    """Each subject's scores, with every digit kept."""
    names: list[str] = field(compare=False)
    """Empty where the subjects are rows that no column names."""
    raters: list[list[str]] | None
    """Who gave each score, if the table says so."""
    by_rater: bool
    """Whether each subject has one score from every trial, in the same order."""
    tolerance: float | None = field(default=None, kw_only=True)
    """The upper limit less the lower, if the table says so."""


def is_keyword(sheet: Sheet, value: str | None, word: str) -> bool:
    """Whether an option's value is this word, and not the header of a column."""
    is_header = any(each.name.casefold() == word for each in sheet.columns)
    return value is not None and value.casefold() == word and not is_header


def is_transposed(sheet: Sheet, plan: Plan) -> bool:
    """Whether each column is a subject."""
    return is_keyword(sheet, plan.subject, COLUMNS)


def subject_column(sheet: Sheet, plan: Plan) -> Column | None:
    if plan.subject is None or is_keyword(sheet, plan.subject, ROWS) or is_transposed(sheet, plan):
        return None
    return sheet.named("--subject", plan.subject)


def rater_column(sheet: Sheet, plan: Plan) -> Column | None:
    if nested := sheet.with_role(plan, "nested"):
        if plan.rater and sheet.matching(plan.rater) != [nested]:
            raise sheet.refusal("--column nested= and --rater must name the same column")
        return nested
    if (
        plan.rater is None
        or is_keyword(sheet, plan.rater, HEADER)
        or is_keyword(sheet, plan.rater, NONE)
    ):
        return None
    return sheet.named("--rater", plan.rater)


def score_columns(sheet: Sheet, plan: Plan) -> list[Column]:
    """Where each row or column is a subject, they are all the numbers, unless some are named."""
    if plan.score or subject_column(sheet, plan):
        return list(dict.fromkeys(sheet.all_chosen(plan, "score")))
    return sheet.amounts(plan)


def subjects_in(column: Column) -> list[str]:
    """Each row's subject. In blocks of one length, each may be named on its first row alone."""
    if "" not in column.distinct or column.has_repeats:
        return column.cells
    filled = forward_filled(column.cells)
    is_regular = are_groups(filled) and len({*Counter(filled).values()}) == 1
    return filled if is_regular else column.cells


def has_several_rows(column: Column) -> bool:
    """Whether some subject that the column names has more than one row."""
    return column.has_repeats or subjects_in(column) is not column.cells


def is_long(sheet: Sheet, plan: Plan) -> bool:
    """Whether a column names the subjects, and gives them several rows."""
    subject = subject_column(sheet, plan)
    return bool(subject and has_several_rows(subject))


def raters_in(column: Column) -> list[str]:
    """Each row's operator, who is often named only on the first row of a block."""
    return forward_filled(column.names)


def row_labels(sheet: Sheet, scored: Sequence[Column]) -> Column | None:
    """Where each column is a subject, the first column may hold the headers of the rows."""
    return None if sheet.columns[0] in scored else sheet.columns[0]


def _raters_of_rows(sheet: Sheet, column: Column) -> list[str]:
    names = raters_in(column)
    if not names[0]:
        raise sheet.fail(0, f"the operator is missing in {column.label}: write it in this row")
    return names


def _raters_of_headers(sheet: Sheet, labels: list[str], spans: Sequence[str] = ()) -> list[str]:
    names = operators_in(labels, spans) or forward_filled(labels)
    if not all(names) or len({*names}) < 2:
        raise sheet.refusal("--rater header needs headers that name two operators or more")
    return names


def _subjects_in_columns(
    sheet: Sheet, plan: Plan, scored: list[Column], scores: list[list[str]]
) -> Scores:
    """A column for each subject."""
    raters = []
    if rater := rater_column(sheet, plan):
        raters = _raters_of_rows(sheet, rater)
    elif is_keyword(sheet, plan.rater, HEADER):
        labels = row_labels(sheet, scored)
        raters = _raters_of_headers(sheet, labels.cells if labels else [])
    return Scores(
        groups=[list(filter(None, own)) for own in scores],
        names=[each.name for each in scored],
        raters=[list(compress(raters, own)) for own in scores] if raters else None,
        by_rater=all(map(all, scores)),
    )


def _raters_by_column(sheet: Sheet, plan: Plan, scored: list[Column]) -> list[list[str]]:
    """For each column of scores, the operator of each row. Empty if there are no operators."""
    if rater := rater_column(sheet, plan):
        return [_raters_of_rows(sheet, rater)] * len(scored)
    if is_keyword(sheet, plan.rater, HEADER):
        headers, spans = [each.name for each in scored], [each.span for each in scored]
        return [[name] * len(sheet.lines) for name in _raters_of_headers(sheet, headers, spans)]
    return []


def _gathered(
    subjects: list[str], values: list[list[str]], scores: list[list[str]]
) -> dict[str, list[str]]:
    """By subject, the values that stand where there is a score."""
    groups: dict[str, list[str]] = {subject_name: [] for subject_name in dict.fromkeys(subjects)}
    for own_values, own_scores in zip(values, scores, strict=True):
        for subject_name, value in compress(zip(subjects, own_values, strict=True), own_scores):
            groups[subject_name].append(value)
    return {subject_name: own for subject_name, own in groups.items() if own}


def _subjects_in_rows(
    sheet: Sheet, plan: Plan, scored: list[Column], scores: list[list[str]]
) -> Scores:
    """A row for each subject, or several."""
    subject = subject_column(sheet, plan)
    subjects = subjects_in(subject) if subject else list(map(str, sheet.lines))
    if subject and "" in subjects:
        row = subjects.index("")
        advice = f"write it in every row, or give --skip {sheet.lines[row]}"
        raise sheet.fail(row, f"the subject is missing in {subject.label}: {advice}")
    groups = _gathered(subjects, scores, scores)
    raters = _raters_by_column(sheet, plan, scored)
    return Scores(
        groups=list(groups.values()),
        names=list(groups) if subject else [],
        raters=list(_gathered(subjects, raters, scores).values()) if raters else None,
        by_rater=all(map(all, scores)) and not (subject and has_several_rows(subject)),
    )


def _split_by_rater(found: Scores) -> Scores:
    """In a nested study, part 1 of one operator is not part 1 of the next."""
    assert found.raters is not None
    parts: dict[tuple[int, str], list[str]] = {}
    for place, (group, raters) in enumerate(zip(found.groups, found.raters, strict=True)):
        for score, rater in zip(group, raters, strict=True):
            parts.setdefault((place, rater), []).append(score)
    names = found.names or [str(number) for number in range(1, len(found.groups) + 1)]
    return Scores(
        groups=list(parts.values()),
        names=[f"{names[place]} ({rater})" for place, rater in parts],
        raters=[[rater] * len(own) for (_, rater), own in parts.items()],
        by_rater=False,
    )


def units_differ(units: Sequence[str]) -> bool:
    """Letters alone, as in `Rater (A)` and `Rater (C)`, are not taken for units."""
    return len({*units}) > 1 and any(len(unit.lstrip("°")) > 1 or unit == "°f" for unit in units)


def _check(sheet: Sheet, plan: Plan, scored: list[Column]) -> None:
    if plan.subject is None:
        raise sheet.refusal("name the subjects with --subject COLUMN, rows or columns")
    if not scored:
        raise sheet.refusal("no column holds scores: name one with --score COLUMN")
    subject, rater = subject_column(sheet, plan), rater_column(sheet, plan)
    if subject in scored:
        raise sheet.refusal("one column cannot be both the subject and a score")
    if rater and rater in (subject, *scored):
        raise sheet.refusal(f"{rater.label} cannot name the operators and have another role too")
    units = {unit: each for each in scored if (unit := unit_of(each.name, each.unit))}
    if units_differ(list(units)):
        column, other, *_ = units.values()
        advice = "convert the scores to one unit, or name the columns that share one with --score"
        raise sheet.refusal(f"{column.label} and {other.label} have different units: {advice}")
    for column in scored:
        sheet.require_unmerged(column)


def _warnings(sheet: Sheet, subject: Column | None, scores: list[list[str]]) -> Iterator[str]:
    for own in scores:
        for code in _CODES_FOR_MISSING:
            if code in own:
                line = sheet.lines[own.index(code)]
                yield f"line {line}: {code} is taken as a score: if it is missing, clear it"
    if subject is None:
        return
    spellings: dict[str, str] = {}
    for label in subject.distinct:
        first = spellings.setdefault("".join(label.casefold().split()), label)
        if first != label:
            yield f"{quoted(first)} and {quoted(label)} are taken for two subjects"


def _total(found: Scores) -> str:
    scores = counted(sum(map(len, found.groups)), "score")
    total = f"{scores} of {counted(len(found.groups), 'subject')}"
    if not found.raters:
        return total
    return f"{total}, by {counted(len(set().union(*found.raters)), 'rater')}"


def _tolerance(sheet: Sheet, limits: dict[str, Column], scored: list[Column]) -> float:
    for column in limits.values():
        if column in scored:
            raise sheet.refusal(f"{column.label} cannot hold both limits and scores")
    try:
        return width_of(sheet, limits, scored)
    except InputError as error:
        raise InputError(f"{error}: leave out --column, and give --tolerance WIDTH") from None


def apply(sheet: Sheet, plan: Plan) -> Applied[Scores]:
    scored = score_columns(sheet, plan)
    _check(sheet, plan, scored)
    subject, rater = subject_column(sheet, plan), rater_column(sheet, plan)
    scores = sheet.given(*scored)
    transposed = is_transposed(sheet, plan)
    layout = _subjects_in_columns if transposed else _subjects_in_rows
    found = layout(sheet, plan, scored, scores)
    if "nested" in plan.roles:
        found = _split_by_rater(found)

    uses = [use(each, "scores") for each in scored]
    remarks = []
    if subject:
        uses.insert(0, use(subject, "subject"))
    else:
        remarks.append(f"each {'column' if transposed else 'row'} is a subject")
    if rater:
        uses.append(use(rater, "rater"))
    elif found.raters and transposed:
        uses.append(use(sheet.columns[0], "rater"))
    elif found.raters:
        remarks.append("the headers name the raters")
    if "nested" in plan.roles:
        remarks.append("each rater has subjects of their own")
    if limits := limit_columns(sheet, plan):
        found = replace(found, tolerance=_tolerance(sheet, limits, scored))
        uses += [use(column, MEANINGS[role]) for role, column in limits.items()]
        remarks.append(f"the whole width of the tolerance is {figure(found.tolerance, 10)}")
    for names in filter(None, (subject, rater)):
        if "" in names.distinct:
            remarks.append(f"a gap in {names.label} takes the name above")
    if missing := sum(each.count("") for each in scores):
        remarks.append(f"{thousands(missing)} missing")
    return Applied(found, uses, _total(found), remarks, list(_warnings(sheet, subject, scores)))
