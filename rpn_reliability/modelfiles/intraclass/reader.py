"""Reads each subject's scores from a table, or refuses it with the option that would settle it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from rpn_reliability.errors import quoted
from rpn_reliability.modelfiles.intraclass import names
from rpn_reliability.modelfiles.intraclass.scores import (
    read_scores,
    require_one_unit,
    score_columns,
)
from rpn_reliability.modelfiles.intraclass.subjects import (
    Unnamed,
    check_not_turned,
    find_subjects,
    is_repetition,
)
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.labels import drop_reference_rows, warn_of_odd_labels
from rpn_reliability.modelfiles.tables.reading import Reading
from rpn_reliability.modelfiles.tables.sheet import Sheet
from rpn_reliability.modelfiles.tables.source import TableText
from rpn_reliability.modelfiles.tables.summaries import drop_summary_rows, working_of

_CODES_FOR_MISSING = ("-99", "-999", "-9999")
_MOST_ROWS_SUMMED = 10_000
_FEWEST_SUMMED = 3


@dataclass(frozen=True)
class ScoresFile:
    groups: list[list[str]]
    """Each subject's scores, with every digit kept."""
    reading: Reading
    warnings: list[str]
    by_rater: bool
    """Whether each subject has one score from every rater or trial, in the same order."""


def _by_subject(sheet: Sheet, subject: Column, scores: Sequence[list[str]]) -> list[list[str]]:
    if "" in subject.distinct:
        missing = f"the subject is missing in {subject.label}: write it in every row"
        raise sheet.fail(subject.cells.index(""), missing)
    spellings: dict[str, str] = {}
    for label in subject.distinct:
        first = spellings.setdefault("".join(label.casefold().split()), label)
        if first is not label:
            sheet.warn(f"{quoted(first)} and {quoted(label)} are taken for two subjects")
    groups: defaultdict[str, list[str]] = defaultdict(list)
    for column in scores:
        for label, score in zip(subject.cells, column, strict=True):
            if score:
                groups[label].append(score)
    return list(groups.values())


def _by_rater(sheet: Sheet, subject: Column, scores: list[str]) -> list[list[str]] | None:
    """Order a row-for-each-score table by its rater or trial, if it is complete by one."""
    subjects, count = subject.distinct, len(scores)
    repetitions = [each for each in sheet.columns if each is not subject and is_repetition(each)]
    for column in sorted(repetitions, key=lambda each: not each.is_called(names.RATER)):
        raters = column.distinct
        if len(subjects) * len(raters) != count or "" in raters:
            continue
        table = dict(zip(zip(subject.cells, column.cells, strict=True), scores, strict=True))
        if len(table) == count:
            sheet.use(column, "rater")
            return [[table[each, rater] for rater in raters] for each in subjects]
    return None


def _warn_of_odd_scores(sheet: Sheet, scores: Sequence[list[str]]) -> None:
    for code in _CODES_FOR_MISSING:
        for column in scores:
            if code in column:
                line = sheet.lines[column.index(code)]
                sheet.warn(f"line {line}: {code} is taken as a score: if it is missing, clear it")
    if len(scores) > 1 and _FEWEST_SUMMED < len(sheet.lines) < _MOST_ROWS_SUMMED:
        working = working_of([each[-1] for each in scores], [each[:-1] for each in scores])
        if working:
            raise sheet.fail(
                -1,
                f"this row is the {working} of those above it: label it Total or Average, or if "
                "it really holds scores, move it up",
            )


def read_intraclass(
    table: TableText, subject: str | None = None, score: Sequence[str] = ()
) -> ScoresFile:
    """Take a table, and perhaps the names of its columns, and give each subject's scores."""
    sheet = Sheet(table, lambda name: names.is_known(name) or name == subject)
    drop_summary_rows(sheet, lambda column: names.is_plainly(column, names.SUBJECT | names.TRIAL))
    drop_reference_rows(sheet, lambda each: names.is_plainly(each, names.SUBJECT | names.RATER))
    scored = list(dict.fromkeys(sheet.named("--score", name) for name in score))
    subjects = find_subjects(sheet, subject, scored)
    named = subjects if isinstance(subjects, Column) else None
    if named in scored:
        raise sheet.refusal("one column cannot be both the subject and a score")
    if named:
        sheet.use(named, "subject")
    if scored:
        sheet.leave_out(*sheet.columns)
    scored = scored or score_columns(sheet, named)
    scores = read_scores(sheet, scored)
    _warn_of_odd_scores(sheet, scores)
    require_one_unit(sheet, scored)
    if named and subject is None:
        check_not_turned(sheet, named, scored)
    if subjects is Unnamed.COLUMNS and sheet.columns[0] not in scored:
        warn_of_odd_labels(sheet, sheet.columns[0], "a row of scores")
    remarks = []
    if named:
        warn_of_odd_labels(sheet, named, "a subject")
        groups = _by_subject(sheet, named, scores)
    else:
        lines = scores if subjects is Unnamed.COLUMNS else zip(*scores, strict=True)
        groups = [list(filter(None, each)) for each in lines]
        remarks.append(f"each {'column' if subjects is Unnamed.COLUMNS else 'row'} is a subject")
    by_rater = named is None or not named.has_repeats
    if missing := sum(each.count("") for each in scores):
        remarks.append(f"{missing:,} missing")
    elif named and len(scores) == 1 and (ordered := _by_rater(sheet, named, scores[0])):
        groups, by_rater = ordered, True
    for column in scored:
        sheet.require_unmerged(column)
        sheet.use(column, "scores")
    for column in sheet.undecided:
        if is_repetition(column) or column.is_called(names.BESIDE_THE_POINT):
            sheet.leave_out(column)
    reading = sheet.reading("; ".join(remarks))
    return ScoresFile(groups, reading, sheet.warnings, by_rater and not missing)
