"""What a report of life data says.

`life_figures.py` has its figures, `life_plots.py` its plots, and `life_method.py` its method.
A finding that is a warning of the model's, such as a rate that is not constant, is left to it.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from rpn_reliability.errors import quoted
from rpn_reliability.reports.report import Report, Table, facts, first_rows
from rpn_reliability.reports.solve import life_figures, life_method
from rpn_reliability.reports.solve.life_figures import Figure, Pair, at_name, suffix, trusted
from rpn_reliability.reports.solve.life_plots import groups_plots, life_plots
from rpn_reliability.reports.solve.model import filled_columns
from rpn_reliability.wording import (
    counted,
    figure,
    given,
    joined,
    one_sided,
    p_value,
    percent,
    rough,
    sentence,
    thousands,
)

if TYPE_CHECKING:
    from rpn_reliability.models.life_model.groups import LifeGroups
    from rpn_reliability.models.life_model.records import LifeRecord
    from rpn_reliability.models.life_model.solve import Life
    from rpn_reliability.models.life_model.weibull import Weibull

ANY_UNIT = "the data's unit"
_MOST_NAMED = 4


def _unit_note(unit: str) -> list[str]:
    return [] if unit == ANY_UNIT or suffix(unit) else [f"Times are in {unit}."]


def _one_sided(result: "Life") -> str:
    """The words for one end of a two-sided interval."""
    return one_sided((1 + result.confidence) / 2)


def _rate_changes(result: "Life") -> bool:
    return result.misfits or (result.weibull is not None and result.weibull.changes_with_age)


def _leading(result: "Life", unit: str) -> list[Pair]:
    """What was asked for, or else the one figure that describes these data."""
    if asked := [*life_figures.asked(result, unit)]:
        return asked
    if _rate_changes(result):
        return [life_figures.b10(result, unit)]
    return [] if result.unanswered else [Pair(life_figures.mtbf(result, unit), None)]


def _stated(pair: Pair, result: "Life") -> str:
    each = trusted(pair, result)
    if each is None:
        assert pair.fitted is not None
        why = result.no_observed or "no unit was seen working for so long"
        return f"these data cannot tell {pair.fitted.name}: {why}"
    start = f"{'as observed, ' if each.is_observed else ''}{each.name} is"
    if each.value is None and each.low == "0":
        return f"{start} not reached, and the units are too few to give it a lower limit"
    if each.value is None:
        return f"{start} {each}, {_one_sided(result)}"
    return f"{start} {each}, with a {percent(result.confidence)} interval of {each.limits}"


def _against_a_requirement(figures: Sequence[Figure], result: "Life") -> Iterator[str]:
    estimates = [each for each in figures if each.value]
    unbounded = [each for each in estimates if each.is_observed and each.low == "0"]
    if lows := [f"at least {each.low}{each.unit}" for each in estimates if each not in unbounded]:
        limits = "lower limits" if len(lows) > 1 else "lower limit"
        yield f"Against a requirement, use the {limits}: {joined(lows)}, {_one_sided(result)}."
    for each in unbounded:
        yield f"Too few units were seen to show that {each.name} is above 0."


def _answer(result: "Life", unit: str) -> tuple[str, list[str]]:
    """The answer, and what to do with it."""
    fit, leading = result.weibull, _leading(result, unit)
    sentences = [sentence(_stated(pair, result)) for pair in leading]
    if result.unanswered and leading:
        return " ".join(["These data cannot answer the question by a model.", *sentences]), []
    if result.unanswered:
        return "These data cannot answer the question.", []
    if result.truncated_at is not None:
        cut = f"Allowing for truncation at {figure(result.truncated_at)}"
        if result.truncated_mtbf is None:
            return f"{cut}, the MTBF has no estimate: the mean life is half that limit or more.", []
        answer = f"{cut}, the MTBF is {figure(result.truncated_mtbf)}{suffix(unit)}."
        return answer, ["This estimate has no interval."]
    if fit and fit.shape_interval is None and not result.misfits:
        sentences.append(f"This rests on the shape of {given(fit.shape)} that was given.")
    if not result.failures:
        return " ".join(sentences), ["No unit failed, so there are only lower limits."]
    figures = [each for pair in leading if (each := trusted(pair, result))]
    return " ".join(sentences), [*_against_a_requirement(figures, result)]


def _pointer(result: "Life") -> str:
    """The terminal prints warnings last, and perhaps elsewhere, so its headline points to them."""
    fit = result.weibull
    if result.unanswered:
        return " There is no Weibull fit: see the warning."
    if result.misfits:
        return " The Weibull life does not fit: see the warning."
    if any(map(result.is_far_beyond, _ages_asked(result, ANY_UNIT).values())):
        return " The question goes far beyond the data: see the warning."
    if fit and fit.rejects_constant_rate:
        return " The failure rate is not constant: see the warning."
    return ""


def _ages_asked(result: "Life", unit: str) -> dict[str, float]:
    fit, ages = result.weibull, {}
    if fit and fit.at:
        ages[at_name(fit.at, unit)] = fit.at.age
    if fit and (life := fit.b_life):
        ages[f"B{given(life.percent)}"] = life.age or life.interval[0]
    return ages


def _extrapolations(result: "Life", fit: "Weibull", unit: str) -> Iterator[str]:
    asked = _ages_asked(result, unit)
    warned = [name for name, age in asked.items() if result.is_far_beyond(age)]
    ages = asked | {"B10": fit.b10 or fit.b10_interval[0]}
    end, start = (f"{figure(age)}{suffix(unit)}" for age in (result.oldest, result.youngest))
    late = [name for name, age in ages.items() if age > result.oldest and name not in warned]
    early = [name for name, age in ages.items() if age < result.youngest]
    for names, why in (
        (late, f"seen working beyond {end}, and a new mode of failure may set in"),
        (early, f"watched before {start}, so early failures could not be seen"),
    ):
        if names:
            are = "are extrapolations" if len(names) > 1 else "is an extrapolation"
            yield sentence(f"{joined(names)} {are}: no unit was {why}")


def _cautions(result: "Life", unit: str) -> Iterator[str]:
    """What bears on the leading figures, and is no cause for alarm."""
    if approximate := life_method.approximation(result):
        yield approximate
    if not (fit := result.weibull):
        return
    if not result.misfits:
        yield from _extrapolations(result, fit, unit)
    if fit.b_life and (share := fit.b_life.percent) < 1:
        yield (
            f"B{given(share)} is for 1 unit in {rough(100 / share)}. "
            f"For {percent(share)}, ask for --b-life {figure(100 * share)}."
        )


def _test_of_fit(result: "Life") -> Iterator[str]:
    fit = result.weibull
    if fit is None or not result.failures:
        return
    if fit.p_fit is None:
        yield f"The fit of the Weibull life was not tested: {fit.no_p_fit}."
    elif fit.fit_is_doubted and not fit.misfits:
        yield (
            f"So many failures show a departure from the Weibull life ({p_value(fit.p_fit)}), "
            "but it is slight."
        )
    elif not fit.misfits:
        yield f"The test of fit finds nothing against the Weibull life ({p_value(fit.p_fit)})."
    if result.no_observed:
        yield f"No observed figure stands beside the Weibull ones: {result.no_observed}."


def _test_of_constant_rate(result: "Life") -> Iterator[str]:
    fit = result.weibull
    if fit is None and not result.unanswered:
        yield f"No Weibull fit, and so no test of the constant rate: {result.no_weibull}."
    if fit is None or fit.shape_interval is None or fit.p_constant_rate is None or fit.misfits:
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


_SHAPE = "shape (1 is a constant rate)"


def _timed(name: str, unit: str) -> str:
    return f"{name}, in {unit}" if suffix(unit) else name


def _life_rows(result: "Life", unit: str) -> Iterator[_Row]:
    """Each figure that is to be trusted, with its counterpart under it."""
    for fitted, observed in life_figures.pairs(result, unit):
        if observed and (result.misfits or not fitted):
            yield f"{observed.heading}, observed", *observed.cells
            if fitted:
                yield "the same by Weibull (does not fit)", *fitted.cells
        elif fitted:
            doubt = ", by Weibull (does not fit)" if result.misfits else ""
            yield fitted.heading + doubt, *fitted.cells
            if observed:
                yield "the same, observed", *observed.cells
    if fit := result.weibull:
        name = "Weibull shape (does not fit)" if result.misfits else _SHAPE
        yield name, *life_figures.shape_cells(fit)


def _mtbf_rows(result: "Life", unit: str) -> Iterator[_Row]:
    name = _timed("MTBF", unit)
    if result.truncated_at is not None:
        yield f"{name}, allowing for truncation", figure(result.truncated_mtbf), "none"
        name += ", if truncation were ignored"
    elif _rate_changes(result):
        name += ", if the rate were constant"
    yield name, *life_figures.mtbf(result, unit).cells


def _limits_header(result: "Life") -> str:
    return f"{percent(result.confidence)} interval, two-sided"


def _tables(result: "Life", unit: str) -> Iterator[Table]:
    lives, mtbfs = [*_life_rows(result, unit)], [*_mtbf_rows(result, unit)]
    life_leads = _rate_changes(result) or any(life_figures.asked(result, unit))
    rows = lives + mtbfs if life_leads else mtbfs + lives
    yield Table(["", ">estimate", _limits_header(result)], rows)
    is_test = not (result.repaired or result.inspected)
    ended = "by the clock" if result.ended_by_clock else "at a failure"
    yield facts(
        ("failures", thousands(result.failures)),
        None if result.repaired else ("survivors", thousands(result.survivors)),
        (_timed("time seen working", unit), figure(result.total_time)),
        ("the test ended", ended) if is_test else None,
    )


def _books_estimates(result: "Life") -> Iterator[Table]:
    others = {
        "MTBF from hazard rates": result.hazard_rate_mtbf,
        "MTBF by least squares": result.least_squares_mtbf,
        "two-parameter scale": result.two_parameter_scale,
        "two-parameter location": result.two_parameter_location,
    }
    if listed := [(name, figure(value)) for name, value in others.items() if value is not None]:
        title = "The other estimates of HP's book, only for comparison"
        yield facts(*listed, title=title)._replace(is_aside=True)


def life_report(result: "Life", unit: str = ANY_UNIT, book: bool = True) -> Report:
    """`book` adds the other estimates of HP's book, which the user of a card has come for."""
    answer, advice = _answer(result, unit)
    books = [*_books_estimates(result)] if book else []
    unbounded = result.truncated_at is not None and result.truncated_mtbf is None
    return Report(
        answer + _pointer(result),
        [*_tables(result, unit), *books],
        life_plots(result, unit),
        answered=not (unbounded or result.unanswered),
        advice=[*advice, *_cautions(result, unit), *_unit_note(unit)],
        remarks=[*_test_of_constant_rate(result), *_test_of_fit(result)],
        title="Life data",
        answer=answer,
        formulas=life_method.formulas([result], books=book),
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
        for pair in life_figures.asked(life, unit):
            each, named = trusted(pair, life), next(filter(None, pair))
            value = f"{each or 'not known'}{' as observed' if each and each.is_observed else ''}"
            values.setdefault(named.name, []).append(f"{value} for {quoted(name)}")
    for name, listed in values.items():
        yield sentence(f"{name} is {joined(listed, most=_MOST_NAMED)}")


def _misfitting(groups: Mapping[str, "Life"]) -> Iterator[str]:
    if names := [quoted(name) for name, life in groups.items() if life.misfits]:
        listed = joined(names, most=_MOST_NAMED)
        yield f"The Weibull life does not fit {listed}: there, rely on what was observed."


def _group_rows(groups: Mapping[str, "Life"], unit: str) -> dict[str, list[_Row]]:
    """Under each figure's name. A group's first row is the one to be trusted."""
    rows: dict[str, list[_Row]] = {}
    for group, life in groups.items():
        label = f"{group}, by Weibull (does not fit)" if life.misfits else group
        for fitted, observed in life_figures.pairs(life, unit):
            both = [(label, fitted), (f"{group}, observed", observed)]
            if life.misfits:
                both.reverse()
            for name, each in both:
                if each:
                    rows.setdefault(each.heading, []).append((name, *each.cells))
        if life.weibull:
            rows.setdefault(_SHAPE, []).append((label, *life_figures.shape_cells(life.weibull)))
    for group, life in groups.items():
        for name, value, limits in _mtbf_rows(life, unit):
            rows.setdefault(name, []).append((group, value, limits))
    return rows


def _group_tables(groups: Mapping[str, "Life"], unit: str, by: str) -> Iterator[Table]:
    """A table for each figure, so that the groups stand side by side."""
    headers = [by, ">estimate", _limits_header(next(iter(groups.values())))]
    for name, listed in _group_rows(groups, unit).items():
        yield first_rows(headers, listed, title=sentence(name)[:-1])._replace(is_headed=True)
    counts = (
        (group, thousands(life.failures), figure(life.total_time), _rate(life), _fit(life))
        for group, life in groups.items()
    )
    time = _timed("time seen working", unit)
    headers = [by, ">failures", f">{time}", "a constant rate is", "a Weibull life is"]
    yield first_rows(headers, counts, title="The groups")._replace(is_headed=True)


def _fit(result: "Life") -> str:
    fit = result.weibull
    if fit is None or fit.p_fit is None:
        return "not tested"
    verdict = "slightly off" if fit.fit_is_doubted else "not rejected"
    return f"{'rejected' if fit.misfits else verdict} ({p_value(fit.p_fit)})"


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
        " ".join([*_asked_of_groups(groups, unit), finding, *_misfitting(groups)]),
        [*_group_tables(groups, unit, by)],
        groups_plots(groups, unit),
        answered=not all(life.unanswered for life in lives),
        advice=[
            advice,
            f"Against a requirement, use a lower limit, which holds {_one_sided(lives[0])}.",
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
