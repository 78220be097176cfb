"""What a report of life data says.

`life_figures.py` has its figures, `life_plots.py` its plots, `life_method.py` its formulas and
assumptions, and `life_inputs.py` its data. `life_groups.py`, `life_modes.py` and `life_trend.py`
are for groups, modes of failure and repaired units.

What the model warns of, such as a rate that is not constant, is not said again here.
"""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from rpn_reliability.reports.report import Report, Table, facts
from rpn_reliability.reports.solve import life_figures, life_method
from rpn_reliability.reports.solve.life_figures import (
    ANY_UNIT,
    SHAPE,
    Figure,
    Pair,
    at_name,
    interval_header,
    one_end_confidence,
    suffix,
    trusted,
    with_unit,
)
from rpn_reliability.reports.solve.life_plots import life_plots
from rpn_reliability.wording import (
    figure,
    given,
    joined,
    p_value,
    percent,
    rough,
    sentence,
    thousands,
)

if TYPE_CHECKING:
    from rpn_reliability.models.life_model.solve import Life
    from rpn_reliability.models.life_model.weibull import Weibull


class Row(NamedTuple):
    """A row of the table of estimates."""

    name: str
    estimate: str
    interval: str


def unit_note(unit: str) -> list[str]:
    """Name a unit that is known, but that cannot follow the numbers."""
    if unit == ANY_UNIT or suffix(unit):
        return []
    return [f"Times are in {unit}."]


def _rate_changes(result: "Life") -> bool:
    return result.misfits or (result.weibull is not None and result.weibull.changes_with_age)


def _leading(result: "Life", unit: str) -> list[Pair]:
    """What was asked for, or else the one figure that describes these data."""
    if asked := life_figures.asked(result, unit):
        return asked
    if _rate_changes(result):
        return [life_figures.b10(result, unit)]
    return [] if result.unanswered else [Pair(life_figures.mtbf(result, unit), None)]


def _stated(pair: Pair, result: "Life") -> str:
    """The figure to be trusted, as a clause."""
    best = trusted(pair, result)
    if best is None:
        why = result.no_observed or "no unit was seen working for so long"
        return f"these data cannot tell {pair.name}: {why}"
    start = f"as observed, {best.name} is" if best.is_observed else f"{best.name} is"
    if best.value is None and best.low == "0":
        return f"{start} not reached, and the units are too few to give it a lower limit"
    if best.value is None:
        return f"{start} {best}, {one_end_confidence(result.confidence)}"
    return f"{start} {best}, with a {percent(result.confidence)} interval of {best.limits}"


def _against_a_requirement(figures: Sequence[Figure], result: "Life") -> Iterator[str]:
    estimates = [each for each in figures if each.value]
    unbounded = [each for each in estimates if each.is_observed and each.low == "0"]
    lows = [f"at least {each.low}{each.unit}" for each in estimates if each not in unbounded]
    if lows:
        limits = "lower limits" if len(lows) > 1 else "lower limit"
        sure = one_end_confidence(result.confidence)
        yield f"Against a requirement, use the {limits}: {joined(lows)}, {sure}."
    for each in unbounded:
        yield f"Too few units were seen to show that {each.name} is above 0."


def _answer(result: "Life", unit: str) -> tuple[str, list[str]]:
    """The answer, and what to do with it."""
    fit = result.weibull
    leading = _leading(result, unit)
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
    figures = list(filter(None, [trusted(pair, result) for pair in leading]))
    return " ".join(sentences), [*_against_a_requirement(figures, result)]


def _pointer_to_warning(result: "Life") -> str:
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
    """The age of each figure that was asked for. With no estimate, its lower limit stands in."""
    fit = result.weibull
    ages = {}
    if fit and fit.at:
        ages[at_name(fit.at.age, unit)] = fit.at.age
    if fit and fit.b_life:
        ages[f"B{given(fit.b_life.percent)}"] = fit.b_life.age or fit.b_life.interval[0]
    return ages


def _extrapolated(names: Sequence[str], why: str) -> str:
    are = "are extrapolations" if len(names) > 1 else "is an extrapolation"
    return sentence(f"{joined(names)} {are}: {why}")


def _extrapolations(result: "Life", fit: "Weibull", unit: str) -> Iterator[str]:
    asked = _ages_asked(result, unit)
    warned = [name for name, age in asked.items() if result.is_far_beyond(age)]
    ages = asked | {"B10": fit.b10 or fit.b10_interval[0]}
    late = [name for name, age in ages.items() if age > result.oldest and name not in warned]
    if late:
        end = f"{figure(result.oldest)}{suffix(unit)}"
        why = f"no unit was seen working beyond {end}, and a new mode of failure may set in"
        yield _extrapolated(late, why)
    early = [name for name, age in ages.items() if age < result.youngest]
    if early:
        start = f"{figure(result.youngest)}{suffix(unit)}"
        why = f"no unit was watched before {start}, so early failures could not be seen"
        yield _extrapolated(early, why)


def cautions(result: "Life", unit: str) -> Iterator[str]:
    """What the reader should know about the leading figures, but is no cause for a warning."""
    if approximate := life_method.approximation(result):
        yield approximate
    fit = result.weibull
    if fit is None:
        return
    if not result.misfits:
        yield from _extrapolations(result, fit, unit)
    if fit.b_life and fit.b_life.percent < 1:
        # Whoever types --b-life 0.1 may well mean 10%.
        typed = fit.b_life.percent
        yield (
            f"B{given(typed)} is for 1 unit in {rough(100 / typed)}. "
            f"For {percent(typed)}, ask for --b-life {figure(100 * typed)}."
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
    holds_1 = low <= 1 and (high is None or high >= 1)
    p = p_value(fit.p_constant_rate)
    interval = f"{percent(result.confidence)} interval"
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


def _life_rows(result: "Life", unit: str) -> Iterator[Row]:
    """Each figure that is to be trusted, with its counterpart under it."""
    for fitted, observed in life_figures.pairs(result, unit):
        if observed and (result.misfits or not fitted):
            yield Row(f"{observed.heading}, observed", *observed.cells)
            if fitted:
                yield Row("the same by Weibull (does not fit)", *fitted.cells)
        elif fitted:
            doubt = ", by Weibull (does not fit)" if result.misfits else ""
            yield Row(fitted.heading + doubt, *fitted.cells)
            if observed:
                yield Row("the same, observed", *observed.cells)
    if fit := result.weibull:
        name = "Weibull shape (does not fit)" if result.misfits else SHAPE
        yield Row(name, *life_figures.shape_cells(fit))


def mtbf_rows(result: "Life", unit: str) -> Iterator[Row]:
    name = with_unit("MTBF", unit)
    if result.truncated_at is not None:
        yield Row(f"{name}, allowing for truncation", figure(result.truncated_mtbf), "none")
        name += ", if truncation were ignored"
    elif _rate_changes(result):
        name += ", if the rate were constant"
    yield Row(name, *life_figures.mtbf(result, unit).cells)


def _estimates_table(result: "Life", unit: str) -> Table:
    lives, mtbfs = list(_life_rows(result, unit)), list(mtbf_rows(result, unit))
    life_leads = _rate_changes(result) or life_figures.asked(result, unit)
    rows = lives + mtbfs if life_leads else mtbfs + lives
    return Table(["", ">estimate", interval_header(result.confidence)], rows)


def _counts_table(result: "Life", unit: str) -> Table:
    rows = [("failures", thousands(result.failures))]
    if not result.repaired:
        rows.append(("survivors", thousands(result.survivors)))
    rows.append((with_unit("time seen working", unit), figure(result.total_time)))
    if not (result.repaired or result.inspected):
        rows.append(("the test ended", "by the clock" if result.ended_by_clock else "at a failure"))
    return facts(*rows)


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
    tables = [_estimates_table(result, unit), _counts_table(result, unit)]
    if book:
        tables += _books_estimates(result)
    unbounded = result.truncated_at is not None and result.truncated_mtbf is None
    return Report(
        answer + _pointer_to_warning(result),
        tables,
        life_plots(result, unit),
        answered=not (unbounded or result.unanswered),
        advice=[*advice, *cautions(result, unit), *unit_note(unit)],
        remarks=[*_test_of_constant_rate(result), *_test_of_fit(result)],
        title="Life data",
        answer=answer,
        formulas=life_method.formulas([result], book),
        assumptions=life_method.assumptions([result]),
    )
