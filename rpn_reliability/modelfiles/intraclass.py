"""Scores for `intraclass`: a row a subject, or a subject column and a score column."""

from collections import defaultdict

from rpn_reliability.errors import InputError
from rpn_reliability.modelfiles.tables.numerals import is_number
from rpn_reliability.modelfiles.tables.sheet import Columns, Sheet

_COLUMNS: Columns = {
    "subject": (
        *("subjects", "subject_id", "id", "group", "name", "item", "part", "unit", "sample"),
        *("patient", "person", "participant", "target", "instrument", "batch", "lot"),
    ),
    "score": ("scores", "value", "measurement", "rating", "result", "reading", "response"),
}
_MISSING = frozenset(("na", "n/a", "#n/a", "-", "–", "—", "."))


def _subject_column(sheet: Sheet) -> int:
    """Without a header to say so, the first column names subjects only if it plainly does."""
    labels = sheet.columns[0]
    counting = list(dict.fromkeys(labels)) == [str(n + 1) for n in range(len(set(labels)))]
    repeating = len(sheet.columns) == 2 and len(set(labels)) <= len(labels) / 2 and sheet.header
    if not any(map(is_number, labels[:100])) or (sheet.header and counting) or repeating:
        return 0
    raise InputError(
        f"line {sheet.lines[0]}: cannot tell whether the first column holds subjects or scores: "
        "put a header above, with a column called subject"
    )


def _has_one_score_column(sheet: Sheet) -> bool:
    return sum(cell.casefold().startswith("score") for cell in sheet.header) <= 1


def _score_columns(sheet: Sheet, subject: int) -> list[int]:
    """Those with numbers after the subject, or if it comes last, those before it."""
    numeric = [n for n, column in enumerate(sheet.columns) if any(map(is_number, column))]
    return [n for n in numeric if n > subject] or [n for n in numeric if n < subject]


def read_scores(text: str) -> tuple[list[list[str]], tuple[str, ...]]:
    """Each subject's scores, with every digit kept, and any warnings."""
    sheet = Sheet(text, _COLUMNS)
    warnings = sheet.drop_summary()
    places = sheet.fields() if _has_one_score_column(sheet) else sheet.fields(["subject"])
    subject = places["subject"] if "subject" in places else _subject_column(sheet)
    scored = [places["score"]] if "score" in places else _score_columns(sheet, subject)
    warnings += sheet.unused(places, also_used=[subject, *scored])
    for n in scored:
        absent = {cell for cell in set(sheet.columns[n]) if cell.casefold() in _MISSING}
        if absent:
            sheet.columns[n] = ["" if cell in absent else cell for cell in sheet.columns[n]]
    labels = sheet.columns[subject]
    if "" in labels:
        raise sheet.fail(labels.index(""), "the subject is missing")
    groups: defaultdict[str, list[str]] = defaultdict(list)
    for column in sheet.numbers(scored):
        for label, score in zip(labels, column, strict=True):
            if score:
                groups[label].append(score)
    return list(groups.values()), warnings
