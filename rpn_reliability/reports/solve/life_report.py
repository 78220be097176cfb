"""What a report of life data says. `life_plots.py` has its plots, and `life_method.py` its method.

A finding that is a warning of the model's, such as a rate that is not constant, is left to it.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from rpn_reliability.errors import quoted
from rpn_reliability.reports.report import Report, Table, facts, first_rows
from rpn_reliability.reports.solve import life_method
from rpn_reliability.reports.solve.life_plots import groups_plots, life_plots
from rpn_reliability.reports.solve.model import filled_columns
from rpn_reliability.wording import (
    DOWN,
    UP,
    chance,
    counted,
    figure,
    given,
    joined,
    p_value,
    percent,
    rough,
    rounded,
    safely,
    sentence,
    span,
    thousands,
)

if TYPE_CHECKING:
    from rpn_reliability.models.life_model.groups import LifeGroups
    from rpn_reliability.models.life_model.records import LifeRecord
    from rpn_reliability.models.life_model.solve import Life
    from rpn_reliability.models.life_model.weibull import BLife, Interval, ReliabilityAt, Weibull

ANY_UNIT = "the data's unit"
_MOST_NAMED = 4


class _Figure(NamedTuple):
    """An estimate and its limits, for a sentence."""

    name: str
    value: str | None
    low: str
    high: str | None
    unit: str = ""

    def __str__(self) -> str:
        return f"{self.value or f'at least {self.low}'}{self.unit}"


def _suffix(unit: str) -> str:
    """Only a plain unit such as hours can follow a number."""
    return "" if unit.startswith("the ") else f" {unit}"


def _unit_note(unit: str) -> list[str]:
    return [] if unit == ANY_UNIT or _suffix(unit) else [f"Times are in {unit}."]


def _reliabilities(at: "ReliabilityAt", digits: int) -> list[str]:
    complements = (at.unreliability, *reversed(at.unreliability_interval))
    values = (at.reliability and rounded(at.reliability, digits), *at.interval)
    return [
        chance(value and safely(side, value, digits), rest, side)
        for value, rest, side in zip(values, complements, (0, DOWN, UP), strict=True)
    ]


def _at_name(at: "ReliabilityAt", unit: str) -> str:
    return f"reliability at {given(at.age)}{_suffix(unit)}"


def _b_name(life: "BLife") -> str:
    return f"B{given(life.percent)} ({given(life.percent)}% have failed)"


def _age(name: str, age: float | None, interval: "Interval", unit: str, digits: int = 3) -> _Figure:
    write, (low, high) = rough if digits == 3 else figure, interval
    ages = (age, high and safely(UP, high, digits))
    value, most = (None if each is None else write(each) for each in ages)
    return _Figure(name, value, write(safely(DOWN, low, digits)), most, _suffix(unit))


def _asked(fit: "Weibull | None", unit: str) -> Iterator[_Figure]:
    if fit and (at := fit.at):
        value, low, high = _reliabilities(at, 4)
        known = None if at.reliability is None else value
        yield _Figure(f"the {_at_name(at, unit)}", known, low, high)
    if fit and (life := fit.b_life):
        yield _age(_b_name(life), life.age, life.interval, unit)


def _leading(result: "Life", unit: str) -> list[_Figure]:
    """What was asked for, or else the one figure that describes these data."""
    fit = result.weibull
    if asked := [*_asked(fit, unit)]:
        return asked
    if fit and fit.changes_with_age:
        return [_age(_b_name(fit.b10_life), fit.b10, fit.b10_interval, unit)]
    return [_age("the MTBF", result.mtbf, result.mtbf_interval, unit, digits=6)]


def _stated(each: _Figure, result: "Life") -> str:
    if each.value is None:
        return f"{each.name} is {each}, with {life_method.one_sided(result)} confidence"
    limits = f"{each.low} to {each.high}" if each.high else f"{each.low} or more"
    return f"{each.name} is {each}, with a {percent(result.confidence)} interval of {limits}"


def _answer(result: "Life", unit: str) -> tuple[str, list[str]]:
    """The answer, and what to do with it."""
    fit, leading = result.weibull, _leading(result, unit)
    if result.unanswered:
        return "These data cannot answer the question.", []
    if result.truncated_at is not None:
        cut = f"Allowing for truncation at {figure(result.truncated_at)}"
        if result.truncated_mtbf is None:
            return f"{cut}, the MTBF has no estimate: the mean life is half that limit or more.", []
        answer = f"{cut}, the MTBF is {figure(result.truncated_mtbf)}{_suffix(unit)}."
        return answer, ["This estimate has no interval."]
    sentences = [sentence(_stated(each, result)) for each in leading]
    if fit and fit.shape_interval is None:
        sentences.append(f"This rests on the shape of {given(fit.shape)} that was given.")
    if not result.failures:
        return " ".join(sentences), ["No unit failed, so there are only lower limits, one-sided."]
    lows = joined([f"at least {each.low}{each.unit}" for each in leading])
    limits = "lower limits" if len(leading) > 1 else "lower limit"
    advice = (
        f"Against a requirement, use the {limits}: {lows}, with "
        f"{life_method.one_sided(result)} confidence, one-sided."
    )
    return " ".join(sentences), [advice]


def _pointer(result: "Life") -> str:
    """The terminal prints warnings last, and perhaps elsewhere, so its headline points to them."""
    if result.unanswered:
        return " There is no Weibull fit: see the warning."
    if result.weibull and result.weibull.rejects_constant_rate:
        return " The failure rate is not constant: see the warning."
    return ""


def _cautions(result: "Life", unit: str) -> Iterator[str]:
    """What bears on the leading figures, and is no cause for alarm."""
    if approximate := life_method.approximation(result):
        yield approximate
    if not (fit := result.weibull):
        return
    ages = {f"the {_at_name(fit.at, unit)}": fit.at.age} if fit.at else {}
    for life in filter(None, [fit.b_life, fit.b10_life]):
        ages[f"B{given(life.percent)}"] = life.age or life.interval[0]
    end, start = (f"{figure(age)}{_suffix(unit)}" for age in (result.oldest, result.youngest))
    late = [name for name, age in ages.items() if age > result.oldest]
    early = [name for name, age in ages.items() if age < result.youngest]
    for names, why in (
        (late, f"seen working beyond {end}, and a new mode of failure may set in"),
        (early, f"watched before {start}, so early failures could not be seen"),
    ):
        if names:
            are = "are extrapolations" if len(names) > 1 else "is an extrapolation"
            yield sentence(f"{joined(names)} {are}: no unit was {why}")
    if fit.b_life and (share := fit.b_life.percent) < 1:
        yield (
            f"B{given(share)} is for 1 unit in {rough(100 / share)}. "
            f"For {percent(share)}, ask for --b-life {figure(100 * share)}."
        )


def _test_of_constant_rate(result: "Life") -> Iterator[str]:
    fit = result.weibull
    if fit is None and not result.unanswered:
        yield f"No Weibull fit, and so no test of the constant rate: {result.no_weibull}."
    if fit is None or fit.shape_interval is None or fit.p_constant_rate is None:
        return
    low, high = fit.shape_interval
    holds_1 = low <= 1 <= (high or 1)
    p, interval = p_value(fit.p_constant_rate), f"{percent(result.confidence)} interval"
    if fit.rejects_constant_rate:
        if holds_1:
            yield f"The shape's {interval} still holds 1, but any p below 0.05 brings the warning."
    elif holds_1:
        yield f"The data do not speak against a constant rate ({p}), which does not prove one."
    else:
        yield (
            f"There is a hint of {'wear-out' if fit.shape > 1 else 'early failures'}: the shape's "
            f"{interval} leaves out 1. To reject a constant rate takes stronger evidence, a p "
            f"below 0.05, and here {p}. Until more failures settle it, check a decision "
            "against both the MTBF and the Weibull figures."
        )


_Row = tuple[str, str, str]


def _timed(name: str, unit: str) -> str:
    return f"{name}, in {unit}" if _suffix(unit) else name


def _weibull_rows(fit: "Weibull", unit: str) -> Iterator[_Row]:
    if at := fit.at:
        value, low, high = _reliabilities(at, 6)
        limits = f"{low} or more" if at.reliability is None else f"{low} to {high}"
        yield _at_name(at, unit), value, limits
    for life in dict.fromkeys(filter(None, [fit.b_life, fit.b10_life])):
        yield _timed(_b_name(life), unit), figure(life.age), span(life.interval)
    yield _timed("scale (63% have failed)", unit), figure(fit.scale), span(fit.scale_interval)
    shapes = span(fit.shape_interval) if fit.shape_interval else "given, not fitted"
    yield "shape (1 is a constant rate)", figure(fit.shape), shapes


def _mtbf_rows(result: "Life", unit: str) -> Iterator[_Row]:
    name = _timed("MTBF", unit)
    if result.truncated_at is not None:
        yield f"{name}, allowing for truncation", figure(result.truncated_mtbf), "none"
        name += ", if truncation were ignored"
    elif result.weibull and result.weibull.changes_with_age:
        name += ", if the rate were constant"
    yield name, figure(result.mtbf), span(result.mtbf_interval)


def _limits_header(result: "Life") -> str:
    return f"{percent(result.confidence)} interval, two-sided"


def _tables(result: "Life", unit: str) -> Iterator[Table]:
    fit, headers = result.weibull, ["", ">estimate", _limits_header(result)]
    rows = [*_mtbf_rows(result, unit)]
    if fit:
        fitted = [*_weibull_rows(fit, unit)]
        rows = fitted + rows if fit.changes_with_age or fit.at or fit.b_life else rows + fitted
    yield Table(headers, rows)
    is_test = not (result.repaired or result.inspected)
    ended = "by the clock" if result.ended_by_clock else "at a failure"
    yield facts(
        ("failures", thousands(result.failures)),
        None if result.repaired else ("survivors", thousands(result.survivors)),
        (_timed("time seen working", unit), figure(result.total_time)),
        ("the test ended", ended) if is_test else None,
    )
    others = {
        "MTBF from hazard rates": result.hazard_rate_mtbf,
        "MTBF by least squares": result.least_squares_mtbf,
        "two-parameter scale": result.two_parameter_scale,
        "two-parameter location": result.two_parameter_location,
    }
    if listed := [(name, figure(value)) for name, value in others.items() if value is not None]:
        title = "The other estimates of HP's book, only for comparison"
        yield facts(*listed, title=title)._replace(is_aside=True)


def life_report(result: "Life", unit: str = ANY_UNIT) -> Report:
    answer, advice = _answer(result, unit)
    unbounded = result.truncated_at is not None and result.truncated_mtbf is None
    return Report(
        answer + _pointer(result),
        [*_tables(result, unit)],
        life_plots(result, unit),
        answered=not (unbounded or result.unanswered),
        advice=[*advice, *_cautions(result, unit), *_unit_note(unit)],
        remarks=[*_test_of_constant_rate(result)],
        title="Life data",
        answer=answer,
        formulas=life_method.formulas([result]),
        assumptions=life_method.assumptions([result]),
    )


def _comparison(result: "LifeGroups", by: str) -> tuple[str, str]:
    """Whether the groups differ, and what to do about it."""
    groups = f"{thousands(len(result.groups))} groups by {quoted(by)}"
    if len(result.groups) < 2:
        return f"There is only one group by {quoted(by)}.", "There is nothing to compare it with."
    if result.p_alike is None:
        return f"These data allow no test of whether the {groups} differ.", "Read each by itself."
    what = "scale" if result.p_same_life is None else "life"
    evidence = f"in {what} ({p_value(result.p_alike)})"
    if result.differ:
        advice = "Use each group's own figures: one fit of all the units would describe none."
        return f"The {groups} differ {evidence}.", advice
    advice = "That does not prove them alike. If nothing else sets them apart, solve without --by."
    return f"The data do not show that the {groups} differ {evidence}.", advice


def _asked_of_groups(groups: Mapping[str, "Life"], unit: str) -> Iterator[str]:
    values: dict[str, list[str]] = {}
    for name, life in groups.items():
        for each in _asked(life.weibull, unit):
            values.setdefault(each.name, []).append(f"{each} for {quoted(name)}")
    for name, listed in values.items():
        yield sentence(f"{name} is {joined(listed, most=_MOST_NAMED)}")


def _group_tables(groups: Mapping[str, "Life"], unit: str, by: str) -> Iterator[Table]:
    """A table for each figure, so that the groups stand side by side."""
    rows: dict[str, list[_Row]] = {}
    for group, life in groups.items():
        for name, value, limits in _weibull_rows(life.weibull, unit) if life.weibull else ():
            rows.setdefault(name, []).append((group, value, limits))
    for group, life in groups.items():
        for name, value, limits in _mtbf_rows(life, unit):
            rows.setdefault(name, []).append((group, value, limits))
    headers = [by, ">estimate", _limits_header(next(iter(groups.values())))]
    for name, listed in rows.items():
        yield first_rows(headers, listed, title=sentence(name)[:-1])._replace(is_headed=True)
    counts = (
        (group, thousands(life.failures), figure(life.total_time), _rate(life))
        for group, life in groups.items()
    )
    headers = [by, ">failures", f">{_timed('time seen working', unit)}", "a constant rate is"]
    yield first_rows(headers, counts, title="The groups")._replace(is_headed=True)


def _rate(result: "Life") -> str:
    fit = result.weibull
    if fit is None or fit.p_constant_rate is None:
        return f"not tested: {result.no_weibull or 'the shape was given'}"
    verdict = "rejected" if fit.rejects_constant_rate else "not rejected"
    return f"{verdict} ({p_value(fit.p_constant_rate)})"


def groups_report(result: "LifeGroups", unit: str, by: str) -> Report:
    """`by` is the name of the column that holds the groups."""
    groups, (finding, advice) = result.groups, _comparison(result, by)
    lives = [*groups.values()]
    cautions: dict[str, list[str]] = {}
    for name, life in groups.items():
        for caution in _cautions(life, unit):
            cautions.setdefault(caution, []).append(quoted(name))
    return Report(
        " ".join([*_asked_of_groups(groups, unit), finding]),
        [*_group_tables(groups, unit, by)],
        groups_plots(groups, unit),
        answered=not all(life.unanswered for life in lives),
        advice=[
            advice,
            "Against a requirement, use a lower limit, which holds with "
            f"{life_method.one_sided(lives[0])} confidence, one-sided.",
            *[
                text if len(names) == len(lives) else f"{joined(names, most=_MOST_NAMED)}: {text}"
                for text, names in cautions.items()
            ][: 2 * _MOST_NAMED],
            *_unit_note(unit),
        ],
        title="Life data",
        formulas=[*life_method.formulas(lives, books=False), *life_method.comparison(result)],
        assumptions=life_method.assumptions(lives),
    )


def data_table(records: Sequence["LifeRecord"], repaired: bool, title: str) -> Table:
    units: Counter[tuple[float, float | None, float]] = Counter()
    for last_good, failed, entry, count in records:
        units[last_good, failed, entry] += count
    # Of a repaired unit, a failure at the very age of entry is one whose age was not recorded.
    undated = sum(units.pop(key) for key in list(units) if repaired and key[1] == key[2])
    note = f"These had {counted(undated, 'failure')} at ages that are not given." if undated else ""
    kinds = sorted(+units, key=lambda kind: (kind[1] or kind[0], kind[1] is None, kind[0], kind[2]))
    columns = {
        ">under watch from": [given(entry or None) for _, _, entry in kinds],
        ">last seen working": [given(None if good == end else good) for good, end, _ in kinds],
        ">time": [given(good if end is None else end) for good, end, _ in kinds],
        "state": ["working" if end is None else "failed" for _, end, _ in kinds],
        ">count": [thousands(units[kind]) for kind in kinds],
    }
    if all(end in (None, good) for good, end, _ in kinds):
        del columns[">last seen working"]
    return filled_columns(title, columns)._replace(note=note)


def with_records(
    report: Report, result: "Life", unit: str, records: Sequence["LifeRecord"]
) -> Report:
    """Add what only a file shows: the data, and the band, which takes a second fit."""
    table = data_table(records, result.repaired, "Times as they were read")
    return report._replace(plots=life_plots(result, unit, records), inputs=[*report.inputs, table])


def with_group_records(
    report: Report, result: "LifeGroups", unit: str, groups: Mapping[str, Sequence["LifeRecord"]]
) -> Report:
    tables = [
        data_table(records, result.groups[name].repaired, f"Times of {quoted(name)}")
        for name, records in groups.items()
    ]
    plots = groups_plots(result.groups, unit, groups)
    return report._replace(plots=plots, inputs=[*report.inputs, *tables])
