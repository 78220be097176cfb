"""Finds what was scored: the subjects may be named in a column, or be the rows or the columns."""

import re
from collections.abc import Sequence
from enum import Enum

from rpn_reliability.modelfiles.intraclass import names
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.sheet import Sheet

_SERIAL = re.compile(r"(?i)[a-z/#]{1,3}[-_ ]?[0-9]{3,}")


class Unnamed(Enum):
    """Subjects that no column names. The values are those of --subject."""

    ROWS = "rows"
    COLUMNS = "columns"


def is_repetition(column: Column) -> bool:
    """Tell whether a column says by whom, or at which trial, a score was taken."""
    is_label = not column.holds_amounts or bool(column.whole_numbers)
    if not (is_label and names.is_plainly(column, names.RATER | names.TRIAL)):
        return False
    if not column.holds_amounts or column.counts_up or column.is_called(names.RATER):
        return True
    numbers = sorted(column.whole_numbers)
    return numbers == list(range(numbers[0], numbers[0] + len(numbers))) and numbers[0] <= 1


def _same_groups(first: Column, second: Column) -> bool:
    pairs = len(set(zip(first.cells, second.cells, strict=True)))
    return pairs == len(first.distinct) == len(second.distinct)


def _lies_within(inner: Column, outer: Column) -> bool:
    """Whether each of the one's subjects belongs to a single group of the other."""
    return len(set(zip(inner.cells, outer.cells, strict=True))) == len(inner.distinct)


def _either(sheet: Sheet, first: Column, second: Column) -> Exception:
    return sheet.refusal(
        f"{first.label} or {second.label} could name the subjects: choose one with --subject "
        f"{first.option} or --subject {second.option}"
    )


def _is_unexplained_label(column: Column) -> bool:
    return not (
        column.holds_amounts
        or column.holds_dates
        or len(column.sample) < 2
        or "" in column.distinct
        or is_repetition(column)
        or column.is_called(names.BESIDE_THE_POINT | names.SCORE)
    )


def _by_name(sheet: Sheet) -> Column | None:
    def called(words: frozenset[str]) -> list[Column]:
        labels = (each for each in sheet.columns if not each.holds_amounts or each.whole_numbers)
        return [each for each in labels if names.is_plainly(each, words) and len(each.distinct) > 1]

    for column in sheet.columns:
        if column.words == ["subject"]:
            return column
    named = [each for each in called(names.SUBJECT) if not each.is_called(names.RATER)]
    groupings = [each for each in called(names.GROUPING) if each not in named]
    unexplained = [each for each in sheet.columns if _is_unexplained_label(each)]
    numbers = [each for each in sheet.columns if each.holds_amounts and not is_repetition(each)]
    if len({*numbers} - {*named, *groupings}) <= 1 and len({*named, *groupings, *unexplained}) > 1:
        # With one score to a row, a name that never repeats only numbers the rows.
        named, groupings, unexplained = (
            [each for each in found if each.has_repeats]
            for found in (named, groupings, unexplained)
        )
    if not named and not groupings:
        return None
    subject, *rivals = named or groupings
    if named:
        crossing = (each for each in groupings if not each.is_called(names.RATER))
        rivals += (each for each in crossing if not _lies_within(subject, each))
    else:
        rivals += unexplained
    for rival in rivals:
        if not _same_groups(subject, rival):
            raise _either(sheet, subject, rival)
    sheet.leave_out(*named, *groupings)
    return subject


def _in_columns(sheet: Sheet, labels: Sequence[Column], scored: Sequence[Column]) -> bool:
    """Whether the table is turned, with a row for each trial and a column for each subject."""
    heads = [each.name for each in scored if names.is_numbered(each.name) or len(each.name) == 1]
    if len(scored) < 2 or names.are_series_of(
        heads, names.RATER | names.TRIAL | names.SCORE, "jrt"
    ):
        return False
    rows = labels[0].sample if labels else []
    if names.are_series_of(rows, names.SUBJECT, "ps"):
        return False
    if names.are_series_of(heads, names.SUBJECT - {"sample"}, "p") and not _all_subjects(labels):
        return True
    if names.are_series_of(rows, names.RATER | names.TRIAL | names.SCORE, "j"):
        return True
    repetitions = [each for each in labels if is_repetition(each) and not _numbers_rows(each)]
    if not labels or len(repetitions) < len(labels):
        return False
    if len(labels) > 1 or any(names.stem(each.name) for each in scored if each.name in heads):
        return True
    raise sheet.refusal(
        f"{labels[0].label} could describe the rows or the columns: give --subject columns if "
        f"each column is a subject, or --subject {labels[0].option} if each row is"
    )


def check_not_turned(sheet: Sheet, subject: Column, scored: Sequence[Column]) -> None:
    """Refuse, or warn of, a table whose rows may be people and whose columns may be parts."""
    is_vague = not subject.is_called(names.SUBJECT - {"name", "id", "person"})
    if not is_vague or any(map(names.is_numbered, subject.sample)):
        return
    heads = [each.name for each in scored]
    ways = (
        f"give --subject columns if each column is a subject, or --subject {subject.option} if "
        "each row is"
    )
    if not names.are_series_of(heads, names.SUBJECT, "ps"):
        if not all(map(_SERIAL.fullmatch, heads)) or len(heads) < 2:
            return
    elif all(each.is_called({"item"}) for each in scored):
        # The items of a questionnaire are scores.
        return
    elif all(each.is_called(names.SUBJECT - {"sample"}) for each in scored):
        raise sheet.refusal(f"columns such as {scored[0].label} are named like subjects: {ways}")
    sheet.warn(f"each row is taken for a subject, but {scored[0].label} could be one: {ways}")


def _all_subjects(labels: Sequence[Column]) -> bool:
    return bool(labels) and all(map(_is_unexplained_label, labels)) and not labels[0].name


def _numbers_rows(column: Column) -> bool:
    return set(column.words) <= {"no", "nr", "number", "num", "row", "index", "line"}


def _first_column(sheet: Sheet) -> Column | Unnamed:
    """Without a name to say so, the first column holds subjects only if it plainly does."""
    first, *others = sheet.columns
    stems = [names.stem(each.name) for each in sheet.columns if each.name]
    is_in_series = bool(first.name) and stems.count(names.stem(first.name)) > 1
    if sheet.header_line and first.name and is_in_series and names.stem(first.name):
        return Unnamed.ROWS
    codes = [each for each in others if each.whole_numbers and not is_repetition(each)]
    if first.has_repeats and len(others) > 1 and 0 < len(codes) < len(others):
        raise _either(sheet, first, codes[0])
    is_pair = len(others) == 1 and len(first.distinct) <= len(first.cells) / 2
    if sheet.header_line and (first.counts_up or is_pair or not first.name):
        return first
    raise sheet.refusal(
        f"cannot tell whether the first column holds subjects or scores: give --subject "
        f"{first.option} if subjects, or --subject rows if each row is a subject's scores alone"
    )


def find_subjects(sheet: Sheet, chosen: str | None, scored: Sequence[Column]) -> Column | Unnamed:
    """Give the column that names the subjects, or say that they are the rows or the columns."""
    if chosen is not None:
        is_a_name = any(each.name.casefold() == chosen.casefold() for each in sheet.columns)
        if chosen.casefold() in ("rows", "columns") and not is_a_name:
            return Unnamed(chosen.casefold())
        return sheet.named("--subject", chosen)
    if (named := _by_name(sheet)) and named not in scored:
        return named
    labels = [
        each
        for each in sheet.columns
        if is_repetition(each) or _is_unexplained_label(each) or _is_first_text(sheet, each)
    ]
    numbers = [each for each in sheet.columns if each.holds_amounts and each not in labels]
    if _in_columns(sheet, labels, numbers):
        return Unnamed.COLUMNS
    texts = [each for each in labels if not is_repetition(each)]
    if len(numbers) == 1:
        texts = [each for each in texts if each.has_repeats] or texts
    for rival in texts[1:]:
        if not _same_groups(texts[0], rival) and (texts[0].has_repeats or len(numbers) == 1):
            raise _either(sheet, texts[0], rival)
    if texts:
        return texts[0]
    if len(labels) == 1 and labels[0].has_repeats and len(numbers) == 1:
        sheet.warn(f"no column is named as the subject, so {labels[0].label} is taken for it")
        return labels[0]
    if labels and not _numbers_rows(labels[0]):
        raise sheet.refusal("no column is named as the subject: name one with --subject COLUMN")
    return _first_column(sheet)


def _is_first_text(sheet: Sheet, column: Column) -> bool:
    return column is sheet.columns[0] and bool(column.sample) and not column.holds_amounts
