"""Guesses which columns hold the scores, and which columns and rows only sum them up."""

from collections.abc import Sequence

from rpn_reliability.modelfiles.intraclass import evidence
from rpn_reliability.modelfiles.intraclass.candidates import (
    codes_among,
    in_series,
    is_repetition,
    likely_scores,
    possible_scores,
)
from rpn_reliability.modelfiles.intraclass.layouts import (
    is_long,
    is_transposed,
    subject_column,
    units_differ,
)
from rpn_reliability.modelfiles.intraclass.series import (
    REPEATS,
    has_trials_above,
    is_numbered,
    operators_in,
    series_role,
    stem,
)
from rpn_reliability.modelfiles.tables.cells import unit_named, words_of
from rpn_reliability.modelfiles.tables.column import Column
from rpn_reliability.modelfiles.tables.guessing import Fork, Way
from rpn_reliability.modelfiles.tables.plan import Plan
from rpn_reliability.modelfiles.tables.roles import has_word, mentions, role_of
from rpn_reliability.modelfiles.tables.sheet import Sheet
from rpn_reliability.modelfiles.tables.totals import skipping
from rpn_reliability.wording import some_of

_ROWS_COMPARED = 200
_ROWS_SUMMED = range(4, 10_000)
_MOST_SUMMARIES = 4
_MOST_OFFERED = 6
_MUCH_THE_SAME = 0.8
_MOST_COMPARED = 20
_COST_OF_NO_AGREEMENT, _COST_OF_CODES = 3, 2


def refuse_mixed_units(sheet: Sheet, plan: Plan) -> Plan:
    for column in sheet.free(plan):
        if words_of(column.name) in (["unit"], ["units"], ["uom"]):
            written = list(map(unit_named, column.sample))
            if all(written) and units_differ(written):
                raise sheet.refusal(f"{column.label} has several units: convert the scores to one")
    return plan


def skip_summary_row(sheet: Sheet, plan: Plan) -> Plan | Fork:
    """The last row may sum up the others, whatever it is called."""
    if plan.rows == "all" or len(sheet.lines) not in _ROWS_SUMMED:
        return plan
    columns = [each for each in likely_scores(sheet, plan) if each.holds_amounts]
    if len(columns) < 2:
        return plan
    scores = sheet.given(*columns)
    statistic = evidence.summary_statistic([s[-1] for s in scores], [s[:-1] for s in scores])
    if not statistic:
        return plan
    return skipping(sheet, plan, [len(sheet.lines) - 1], f"the {statistic} of the rows above")


def ignore_summary_columns(sheet: Sheet, plan: Plan) -> Plan | Fork:
    """Summaries stand at the right, each worked from the scores that come before them all."""
    columns = possible_scores(sheet, plan)
    if plan.score or len(columns) < 3 or not all(each.holds_amounts for each in columns):
        return plan
    numbers = [each[:_ROWS_COMPARED] for each in sheet.given(*columns)]
    for count in range(max(2, len(numbers) - _MOST_SUMMARIES), len(numbers)):
        rows = list(zip(*numbers[:count], strict=True))
        summaries = columns[count:]
        if any(is_numbered(each.name) for each in summaries):
            continue
        statistics = [evidence.summary_statistic(each, rows) for each in numbers[count:]]
        if all(statistics):
            doubts = (
                f"{column.label} is left out, since it is the {statistic} of each row"
                for column, statistic in zip(summaries, statistics, strict=True)
            )
            return Fork("; ".join(doubts), [Way(plan.ignoring(*map(sheet.name_of, summaries)))])
    return plan


def _with_scores(sheet: Sheet, plan: Plan, columns: Sequence[Column]) -> Plan:
    return plan.filled(score=tuple(map(sheet.name_of, columns)))


def _with_scores_briefly(sheet: Sheet, plan: Plan, columns: Sequence[Column]) -> Plan:
    """Where each column is a subject, it is shorter to name the numbers that are no scores."""
    numbers = sheet.amounts(plan)
    others = [each for each in numbers if each not in columns]
    if is_transposed(sheet, plan) and {*columns} <= {*numbers} and len(others) < len(columns):
        return plan.ignoring(*map(sheet.name_of, others))
    return _with_scores(sheet, plan, columns)


def _ask(sheet: Sheet, plan: Plan, doubt: str, *sets: Sequence[Column]) -> Fork:
    """Offers each set of columns as the scores, first those in which a subject's scores agree."""
    subject = subject_column(sheet, plan)
    ways = []
    codes = codes_among(possible_scores(sheet, plan))
    for place, columns in enumerate(dict.fromkeys(map(tuple, sets))):
        if is_transposed(sheet, plan):
            share = 1.0 if len(columns) > 1 else None
        else:
            share = evidence.agreement(evidence.by_subject(sheet, subject, columns))
        if share is None:
            continue
        cost = place / 2 + _COST_OF_NO_AGREEMENT * (1 - share)
        if any(each in codes for each in columns):
            cost += _COST_OF_CODES
        meaning = f"the scores are in {some_of([each.label for each in columns], 3)}"
        ways.append(Way(_with_scores(sheet, plan, columns), meaning, cost))
    if not ways:
        raise sheet.refusal(f"{doubt}: name the scores with --score")
    return Fork(doubt, sorted(ways, key=lambda way: way.cost or 0), must_ask=True)


def _agree(sheet: Sheet, columns: Sequence[Column]) -> bool:
    """Whether the columns give much the same number in each row."""
    return (evidence.agreement(evidence.by_subject(sheet, None, columns)) or 0) > _MUCH_THE_SAME


def _without(columns: Sequence[Column], unwanted: Column) -> list[Column]:
    return [each for each in columns if each is not unwanted]


def _stands_apart(sheet: Sheet, column: Column, rest: Sequence[Column]) -> bool:
    """Whether its numbers are of another size or kind than those of the other columns."""
    own, others = evidence.numbers_in(sheet, [column]), evidence.numbers_in(sheet, rest)
    if not (own and others):
        return False
    gap = max(min(own) - max(others), min(others) - max(own))
    if gap > min(max(own) - min(own), max(others) - min(others)):
        return True
    is_coarse = (bool(column.whole_numbers) or len({*own}) == 1) and len(own) > 2
    return is_coarse and not any(each.whole_numbers for each in rest)


def _differ(
    sheet: Sheet, subject: Column | None, usual: Sequence[Column], other: Sequence[Column]
) -> bool:
    return evidence.is_other_quantity(
        evidence.by_subject(sheet, subject, usual), evidence.by_subject(sheet, subject, other)
    )


def _odd_one_out(sheet: Sheet, plan: Plan, columns: list[Column]) -> Column | None:
    """A column whose numbers do not look like measurements of the same thing as the others."""
    compared = columns[-_MOST_COMPARED:]
    for column in reversed(compared):
        rest = _without(compared, column)
        if _stands_apart(sheet, column, rest):
            return column
        if not is_transposed(sheet, plan) and _differ(sheet, None, rest, [column]):
            return column
    return None


def _grouped(columns: Sequence[Column], keys: Sequence[str]) -> list[list[Column]]:
    groups: dict[str, list[Column]] = {}
    for column, key in zip(columns, keys, strict=True):
        groups.setdefault(key, []).append(column)
    return list(groups.values())


def _has_operators_and_trials(sheet: Sheet, plan: Plan) -> bool:
    """If columns give both, then the rows hold every repeat that a gauge study has."""
    roles = {each.role for each in sheet.free(plan) if is_repetition(each) and each.has_repeats}
    return "trial" in roles and (bool(plan.rater) or "rater" in roles)


def _features(sheet: Sheet, plan: Plan, columns: list[Column]) -> list[list[Column]]:
    """The columns of each feature, if a series such as `L1, L2, W1, W2` has several."""
    subject = subject_column(sheet, plan)
    headers = [each.name for each in columns]
    if is_transposed(sheet, plan):
        return []
    if operators := operators_in(headers, [each.span for each in columns]):
        are_people = series_role(list(dict.fromkeys(operators))) == "rater"
        groups = [] if are_people else _grouped(columns, operators)
    elif is_long(sheet, plan) and series_role(headers) != "rater":
        groups = [[each] for each in columns]
        is_unknown = bool(stem(headers[0])) and series_role(headers) not in REPEATS
        if is_unknown and _has_operators_and_trials(sheet, plan):
            return groups
    else:
        return []
    others = groups[1:_MOST_OFFERED]
    return groups if any(_differ(sheet, subject, groups[0], each) for each in others) else []


def _names_rater_or_trial(name: str) -> bool:
    return any(role_of(word, "scores") in ("rater", "trial") for word in name.split())


def _among_series(sheet: Sheet, plan: Plan, columns: list[Column]) -> Plan | Fork:
    stems = [stem(each.name) for each in columns]
    kinds = _grouped(columns, stems)
    if len(kinds) > 1 and not all(map(_names_rater_or_trial, stems)):
        doubt = f"{kinds[0][0].label} and {kinds[1][0].label} may not measure the same thing"
        return _ask(sheet, plan, doubt, columns, *kinds[:_MOST_OFFERED])
    if features := _features(sheet, plan, columns):
        first, second = features[0][0], features[1][0]
        doubt = f"{first.label} and {second.label} may be two features, and not repeats of one"
        return _ask(sheet, plan, doubt, *features[:_MOST_OFFERED], columns)
    return _with_scores_briefly(sheet, plan, columns)


def find_scores(sheet: Sheet, plan: Plan) -> Plan | Fork:
    if plan.score:
        return plan
    columns = possible_scores(sheet, plan)
    if not columns:
        raise sheet.refusal("no column holds scores: name one with --score COLUMN")
    has_long_form = is_long(sheet, plan)
    codes = codes_among(columns)
    measured = [each for each in columns if each not in codes]
    # Beside a subject's only row, `Trial 1` is a score even if it counts up.
    series = in_series(measured if has_long_form else columns)
    unlike = [each for each in columns if each not in series]
    named = [each for each in columns if each.role == "score"]
    if len(columns) == 1:
        return _with_scores(sheet, plan, columns)
    if has_long_form and len(named) == 1 and not series:
        if alike := [c for c in measured if c not in named and _agree(sheet, [*named, c])]:
            doubt = f"{alike[0].label} is much like {named[0].label}, and may hold scores too"
            return _ask(sheet, plan, doubt, [*named, *alike], named)
        return _with_scores(sheet, plan, named)
    if has_trials_above([each.name for each in columns], [each.span for each in columns]):
        return _with_scores_briefly(sheet, plan, columns)
    if not unlike:
        return _among_series(sheet, plan, columns)
    if series or has_long_form:
        kinds = _grouped(series, [stem(each.name) for each in series])[:_MOST_OFFERED]
        singles = [[each] for each in sorted(unlike, key=lambda c: c in codes)[:_MOST_OFFERED]]
        doubt = f"cannot tell whether {unlike[0].label} holds scores"
        return _ask(sheet, plan, doubt, series, measured, *kinds, *singles, columns)
    features = [each for each in columns if has_word(each.name, "feature")]
    if len({tuple(mentions(each.name, "feature")) for each in features}) > 1:
        doubt = f"{features[0].label} and {features[1].label} may be two features, and not repeats"
        return _ask(sheet, plan, f"{doubt} of one", columns)
    if odd := _odd_one_out(sheet, plan, columns):
        others = [_without(columns, each) for each in columns[:_MOST_OFFERED]]
        doubt = f"{odd.label} is unlike the other columns, and may hold no scores"
        return _ask(sheet, plan, doubt, _without(columns, odd), columns, *others)
    return _with_scores_briefly(sheet, plan, columns)
