"""Tells the columns of scores from trial numbers, totals and the other numbers of a table."""

from collections import Counter
from collections.abc import Sequence

from rpn_reliability.modelfiles.intraclass import subjects
from rpn_reliability.modelfiles.intraclass.subjects import is_label, is_repetition, stem
from rpn_reliability.modelfiles.tables.cells import unit_named, unit_of, words_of
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.mutable_sheet import Sheet
from rpn_reliability.modelfiles.tables.numerals import is_number
from rpn_reliability.modelfiles.tables.questions import Question
from rpn_reliability.modelfiles.tables.roles import role_of
from rpn_reliability.modelfiles.tables.rows import working_of
from rpn_reliability.wording import joined

_ROWS_COMPARED = 200
_MOST_SUMMARIES = 4
_MOST_OFFERED = 6


def _differ(units: Sequence[str]) -> bool:
    """Letters alone, as in `Rater (A)` and `Rater (C)`, are not taken for units."""
    return len({*units}) > 1 and any(len(unit.lstrip("°")) > 1 or unit == "°f" for unit in units)


def require_one_unit(sheet: Sheet, columns: Sequence[Column]) -> None:
    units = {unit: each for each in columns if (unit := unit_of(each.name, each.unit))}
    if _differ(list(units)):
        column, other, *_ = units.values()
        advice = "convert the scores to one unit, or name the columns that share one with --score"
        raise sheet.refusal(f"{column.label} and {other.label} have different units: {advice}")
    for column in sheet.columns:
        written = list(map(unit_named, column.sample))
        is_named = words_of(column.name) in (["unit"], ["units"], ["uom"])
        if is_named and all(written) and _differ(written):
            raise sheet.refusal(f"{column.label} has several units: convert the scores to one")


def _series(columns: Sequence[Column]) -> list[Column]:
    """Those whose names differ only in a number or a letter, as `Trial 1` and `Trial 2` do."""
    stems = Counter(stem(each.name) for each in columns)
    return [each for each in columns if each.name and stems[stem(each.name)] > 1]


def _without_summaries(sheet: Sheet, columns: list[Column]) -> list[Column]:
    named = [c for c in columns if "summary" in (c.role, role_of(stem(c.name), "scores"))]
    plain = [each for each in columns if each not in named] or columns
    if len(plain) < len(columns) or len(_series(plain)) > 1:
        short = [each for each in plain[2:] if role_of(each.name, "row") == "short_summary"]
        plain = [each for each in plain if each not in short]
    numbers = [each[:_ROWS_COMPARED] for each in sheet.given(*plain)] if len(plain) > 2 else []
    # Summaries stand at the right, each worked from the scores that come before them all.
    for count in range(max(2, len(numbers) - _MOST_SUMMARIES), len(numbers)):
        rows = list(zip(*numbers[:count], strict=True))
        workings = [working_of(each, rows) for each in numbers[count:]]
        if all(workings) and not any(subjects.is_numbered(each.name) for each in plain[count:]):
            for column, working in zip(plain[count:], workings, strict=True):
                sheet.warn(f"{column.label} is left out, since it is the {working} of each row")
            return plain[:count]
    return plain


def _which(sheet: Sheet, doubtful: Column, *sets: Sequence[Column]) -> Question:
    answers = []
    for columns in filter(None, dict.fromkeys(map(tuple, sets))):
        labels = joined([each.label for each in columns], most=_MOST_OFFERED)
        options = (word for each in columns for word in ("--score", sheet.option(each)))
        answers.append(sheet.that(f"the scores are in {labels}", *options))
    return sheet.ask(f"cannot tell whether {doubtful.label} holds scores", *answers)


def _odd_one(sheet: Sheet, columns: Sequence[Column], unlike: Sequence[Column]) -> Column | None:
    """Columns with names of their own must look like measurements of one thing."""
    tops = ([float(c) for c in each[:_ROWS_COMPARED] if c] for each in sheet.given(*columns))
    values = dict(zip(columns, tops, strict=True))
    for column in unlike[::-1]:
        rest = [each for each in columns if each is not column]
        own, others = values[column], [value for each in rest for value in values[each]]
        if own and others:
            gap = max(min(own) - max(others), min(others) - max(own))
            is_apart = gap > min(max(own) - min(own), max(others) - min(others))
            is_odd_kind = (column.whole_numbers or len({*own}) == 1) and len(own) > 2
            if is_apart or (is_odd_kind and not any(each.whole_numbers for each in rest)):
                return column
    return None


def _is_aside(column: Column) -> bool:
    """A load or a mass may be what was measured, unless it has only a few settings."""
    if column.is_constant and len(column.cells) > 2:
        return True
    is_setting = column.role == "condition" and 2 * len(column.distinct) <= len(column.cells)
    return column.role in ("aside", "note", "numbering") or (is_setting and column.largest > 0)


def _may_be_scores(column: Column) -> bool:
    is_name = is_repetition(column) or is_label(column, "subject", "grouping", "identifier")
    return any(map(is_number, column.sample)) and not (column.holds_dates or is_name)


def score_columns(sheet: Sheet, is_long: bool) -> list[Column]:
    """`is_long` says that a subject has several rows."""
    numeric = list(filter(_may_be_scores, sheet.unused()))
    series = _series(numeric)
    asides = [each for each in numeric if _is_aside(each) and each not in series]
    varied = [each for each in numeric if not each.is_constant]
    numeric = [each for each in numeric if each not in asides] or varied or numeric
    if not numeric:
        raise sheet.refusal("no column holds scores: name one with --score COLUMN")
    numeric = _without_summaries(sheet, numeric)
    series = _series(numeric)
    unlike = [each for each in numeric if each not in series]
    named = [each for each in numeric if each.role == "score"]
    if len(numeric) == 1 or (is_long and len(named) == 1 and not series):
        return named or numeric
    stems = dict.fromkeys(stem(each.name) for each in series)
    kinds = [[each for each in series if stem(each.name) == own] for own in stems]
    singles = [[each] for each in unlike[:_MOST_OFFERED]] if is_long else []
    if unlike and (series or is_long):
        raise _which(sheet, unlike[0], series, *singles, *kinds, numeric)
    roles = ({role_of(word, "scores") for word in own.split()} for own in stems)
    is_by_rater = all(own & {"rater", "trial"} for own in roles)
    if len(stems) > 1 and not is_by_rater:
        raise _which(sheet, kinds[1][0], numeric, *kinds)
    if odd := _odd_one(sheet, numeric, unlike):
        others = ([c for c in numeric if c is not out] for out in (odd, *unlike[:_MOST_OFFERED]))
        raise _which(sheet, odd, *others, numeric)
    return numeric
