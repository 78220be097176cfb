"""Tells the columns of scores from trial numbers, totals and the other numbers of a table."""

import re
from collections import Counter
from collections.abc import Sequence

from rpn_reliability.modelfiles.intraclass import names
from rpn_reliability.modelfiles.intraclass.subjects import is_repetition
from rpn_reliability.modelfiles.tables import summaries
from rpn_reliability.modelfiles.tables.cells import is_missing, unit_named, words_of
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.numerals import is_number
from rpn_reliability.modelfiles.tables.sheet import Sheet

_ROWS_COMPARED = 200
_MOST_SUMMARIES = 4


def read_scores(sheet: Sheet, columns: Sequence[Column]) -> list[list[str]]:
    """Give the columns' scores as plain numbers, with a blank for each that is missing."""
    cleaned = []
    for column in columns:
        marks = {cell for cell in column.distinct if len(cell) < 8 and cell and is_missing(cell)}
        cleaned.append(["" if c in marks else c for c in column.cells] if marks else column.cells)
    return sheet.numbers(cleaned)


def _unit_of(column: Column) -> str:
    asides = re.findall(r"[(\[]([^()\[\]]*)[)\]]", column.name[:200])
    return next(filter(None, map(unit_named, [column.unit, *asides])), "")


def _differ(units: Sequence[str]) -> bool:
    """Letters alone, as in `Rater (A)` and `Rater (C)`, are not taken for units."""
    return len({*units}) > 1 and any(len(unit.lstrip("°")) > 1 or unit == "°f" for unit in units)


def require_one_unit(sheet: Sheet, columns: Sequence[Column]) -> None:
    """Refuse scores in different units, whether their header or another column names these."""
    units = {unit: each for each in columns if (unit := _unit_of(each))}
    if _differ(list(units)):
        column, other, *_ = units.values()
        raise sheet.refusal(
            f"{column.label} and {other.label} have different units: convert the scores "
            "to one unit, or name the columns that share one with --score"
        )
    for column in sheet.columns:
        if column.is_called({"unit", "units", "uom"}):
            written = list(map(unit_named, column.sample))
            if all(written) and _differ(written):
                raise sheet.refusal(f"{column.label} has several units: convert the scores to one")


def _series(columns: Sequence[Column]) -> list[Column]:
    """Those whose names differ only in a number or a letter, as `Trial 1` and `Trial 2` do."""
    stems = Counter(names.stem(each.name) for each in columns)
    return [each for each in columns if each.name and stems[names.stem(each.name)] > 1]


def _is_named_summary(column: Column) -> bool:
    words = words_of(column.name)
    return words[:2] == ["x", "bar"] or column.is_called(summaries.SURE_WORDS - {"mtbf", "mttf"})


def _without_summaries(sheet: Sheet, columns: list[Column]) -> list[Column]:
    plain = [each for each in columns if not _is_named_summary(each)] or columns
    if len(plain) < len(columns) or len(_series(plain)) > 1:
        short = [each for each in plain if each.words and {*each.words} <= summaries.DOUBTFUL_WORDS]
        plain = [each for each in plain if each not in short or each in plain[:2]]
    sheet.leave_out(*{*columns} - {*plain})
    numbers = (
        [each[:_ROWS_COMPARED] for each in read_scores(sheet, plain)] if len(plain) > 2 else []
    )
    # Summaries stand at the right, each worked from the scores that come before them all.
    for count in range(max(2, len(numbers) - _MOST_SUMMARIES), len(numbers)):
        rows = list(zip(*numbers[:count], strict=True))
        workings = [summaries.working_of(each, rows) for each in numbers[count:]]
        if all(workings) and not any(names.is_numbered(each.name) for each in plain[count:]):
            for column, working in zip(plain[count:], workings, strict=True):
                sheet.leave_out(column)
                sheet.warn(f"{column.label} is left out, since it is the {working} of each row")
            return plain[:count]
    return plain


def _which(sheet: Sheet, doubtful: Column, likely: Column) -> Exception:
    return sheet.refusal(
        f"cannot tell whether {doubtful.label} holds scores like those of {likely.label}: name "
        f"each column of scores with --score, as in --score {likely.option}"
    )


def _require_alike(sheet: Sheet, columns: Sequence[Column], unlike: Sequence[Column]) -> None:
    """Columns with names of their own must look like measurements of one thing."""
    values = {
        column: [float(cell) for cell in cells[:_ROWS_COMPARED] if cell]
        for column, cells in zip(columns, read_scores(sheet, columns), strict=True)
    }
    for column in unlike:
        rest = [each for each in columns if each is not column]
        own, others = values[column], [value for each in rest for value in values[each]]
        if not own or not others:
            continue
        gap = max(min(own) - max(others), min(others) - max(own))
        is_apart = gap > min(max(own) - min(own), max(others) - min(others))
        is_odd_kind = (column.counts_up or len({*own}) == 1) and len(own) > 2
        if is_apart or (is_odd_kind and not all(each.whole_numbers for each in rest)):
            raise _which(sheet, column, rest[-1])


def score_columns(sheet: Sheet, subject: Column | None) -> list[Column]:
    """Give the columns of scores. `subject` is the column that names the subjects, if any."""
    numeric = [
        each for each in sheet.undecided if each is not subject and any(map(is_number, each.sample))
    ]
    repetitions = [each for each in sheet.undecided if is_repetition(each)]
    labels = [each for each in numeric if names.is_plainly(each, names.SUBJECT | names.GROUPING)]
    labels = [each for each in labels if each.whole_numbers or not each.holds_amounts]
    numeric = [each for each in numeric if each not in repetitions + labels]
    asides = [
        each
        for each in numeric
        if each.is_called(names.BESIDE_THE_POINT) and each not in _series(numeric)
    ]
    if len(asides) < len(numeric):
        numeric = [each for each in numeric if each not in asides]
    sheet.leave_out(*repetitions, *labels, *asides)
    if not numeric:
        raise sheet.refusal("no column holds scores: name one with --score COLUMN")
    numeric = _without_summaries(sheet, numeric)
    if len(numeric) == 1:
        return numeric
    series = _series(numeric)
    unlike = [each for each in numeric if each not in series]
    if subject and subject.has_repeats and unlike:
        named = [each for each in numeric if each.is_called(names.SCORE)]
        if len(named) == 1 and not series:
            return named
        raise _which(sheet, unlike[0], (series or unlike)[-1])
    stems = {names.stem(each.name) for each in series}
    if unlike and series:
        raise _which(sheet, unlike[0], series[0])
    if len(stems) > 1 and not all({*each.split()} & (names.RATER | names.TRIAL) for each in stems):
        first = series[0]
        other = next(each for each in series if names.stem(each.name) != names.stem(first.name))
        raise _which(sheet, other, first)
    _require_alike(sheet, numeric, unlike)
    return numeric
