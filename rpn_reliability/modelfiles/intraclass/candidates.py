"""What a column of a study could be, by its header and its cells. All steps of the guess use it."""

import math
from collections import Counter
from collections.abc import Sequence

from rpn_reliability.modelfiles.intraclass.series import is_numbered, stem
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.numerals import is_number
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.roles import role_of
from rpn_reliability.modelfiles.tables.sheet import Sheet

LIMITS = ("lower", "upper", "tolerance", "limit")
"""The roles of columns that say what a score should be."""
SETTINGS = ("condition", "person")
"""The roles of columns that say under which conditions a score was taken."""


def is_label(column: Column, *roles: str) -> bool:
    """Whether it has one of these roles, and its cells could be names."""
    is_plain = column.role in roles and not is_numbered(column.name)
    return is_plain and (not column.holds_amounts or bool(column.whole_numbers))


def _counts_from_one(column: Column) -> bool:
    """Whether its numbers are 1, 2, 3 and so on, or start at 0, in any order."""
    numbers = sorted(column.whole_numbers)
    return bool(numbers) and numbers[0] <= 1 and numbers[-1] - numbers[0] == len(numbers) - 1


def is_repetition(column: Column) -> bool:
    """Whether a column says by whom, or at which trial, a score was taken."""
    if is_label(column, "rater"):
        return True
    if not is_label(column, "trial", "numbering"):
        return False
    return not column.holds_amounts or column.counts_up or _counts_from_one(column)


def is_code(column: Column) -> bool:
    """Whole numbers that each come equally often are more like names than like scores."""
    is_even = len({*column.tally.values()}) == 1 and column.has_repeats
    return bool(column.largest) and is_even and not column.is_constant


def in_series(columns: Sequence[Column]) -> list[Column]:
    """Those whose names differ only in a number or a letter, as `Trial 1` and `Trial 2` do."""
    stems = Counter(stem(each.name) for each in columns)
    return [each for each in columns if each.name and stems[stem(each.name)] > 1]


def codes_among(columns: Sequence[Column]) -> list[Column]:
    """Those whose numbers may well name parts, operators or trials, whatever their headers."""
    series = in_series(columns)
    suspects = [c for c in columns if is_code(c) or (c.counts_up and _counts_from_one(c))]
    measured = [each for each in columns if each not in suspects]

    def is_unlike_the_rest(column: Column) -> bool:
        """Ratings from 1 to 5 may count up, or come equally often, by chance."""
        are_larger = (min(c.whole_numbers, default=math.inf) > column.largest for c in measured)
        return bool(measured) and _counts_from_one(column) and all(are_larger)

    return [each for each in suspects if each not in series or is_unlike_the_rest(each)]


def _may_be_scores(column: Column) -> bool:
    is_name = is_repetition(column) or is_label(column, "subject", "grouping", "kind", "identifier")
    return not (column.holds_dates or is_name) and any(map(is_number, column.sample))


def _is_side_information(column: Column) -> bool:
    """Whether it only describes the test. A load or a mass does if it has only a few settings."""
    if column.is_constant and len(column.cells) > 2:
        return True
    is_setting = column.role in SETTINGS and 2 * len(column.distinct) <= len(column.cells)
    return column.role in ("aside", "note", "numbering") or (is_setting and column.largest > 0)


def _without_summaries(columns: list[Column]) -> list[Column]:
    named = [c for c in columns if "summary" in (c.role, role_of(stem(c.name), "scores"))]
    plain = [each for each in columns if each not in named] or columns
    if len(plain) == len(columns) and len(in_series(plain)) < 2:
        # `Max` may be a person.
        return plain
    short = [each for each in plain[2:] if role_of(each.name, "row") == "short_summary"]
    return [each for each in plain if each not in short]


def possible_scores(sheet: Sheet, plan: Plan) -> list[Column]:
    """The Plan's scores, or else the free columns of numbers that are not known as other things."""
    if plan.score:
        return list(dict.fromkeys(sheet.all_chosen(plan, "score")))
    numeric = list(filter(_may_be_scores, sheet.free(plan)))
    numeric = [each for each in numeric if each.role not in LIMITS] or numeric
    series = in_series(numeric)
    wanted = [each for each in numeric if each in series or not _is_side_information(each)]
    varied = [each for each in numeric if not each.is_constant]
    return _without_summaries(wanted or varied or numeric)


def likely_scores(sheet: Sheet, plan: Plan) -> list[Column]:
    """Those of `possible_scores` by which to judge a guess at the subjects."""
    columns = possible_scores(sheet, plan)
    if plan.score:
        return columns
    codes = codes_among(columns)
    measured = [each for each in columns if each not in codes]
    return in_series(measured) or measured or columns
