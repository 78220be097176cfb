"""What a report of life data says where the units are in groups."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from rpn_reliability.errors import quoted
from rpn_reliability.reports.report import Report, Table, first_rows
from rpn_reliability.reports.solve import life_figures, life_method
from rpn_reliability.reports.solve.life_figures import (
    SHAPE,
    Pair,
    interval_header,
    one_end_confidence,
    trusted,
    with_unit,
)
from rpn_reliability.reports.solve.life_plots import groups_plots
from rpn_reliability.reports.solve.life_report import Row, cautions, mtbf_rows, unit_note
from rpn_reliability.wording import figure, joined, p_value, sentence, thousands

if TYPE_CHECKING:
    from rpn_reliability.models.life_model.groups import LifeGroups
    from rpn_reliability.models.life_model.solve import Life

_MOST_NAMED = 4
_MOST_CAUTIONS = 8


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


def _trusted_value(pair: Pair, life: "Life") -> str:
    best = trusted(pair, life)
    if best is None:
        return "not known"
    return f"{best} as observed" if best.is_observed else str(best)


def _answers(groups: Mapping[str, "Life"], unit: str) -> Iterator[str]:
    """A sentence for each figure that was asked for, with its value in each group."""
    values_by_figure = defaultdict(list)
    for group, life in groups.items():
        for pair in life_figures.asked(life, unit):
            values_by_figure[pair.name].append(f"{_trusted_value(pair, life)} for {quoted(group)}")
    for name, values in values_by_figure.items():
        yield sentence(f"{name} is {joined(values, most=_MOST_NAMED)}")


def _misfitting(groups: Mapping[str, "Life"]) -> Iterator[str]:
    names = [quoted(name) for name, life in groups.items() if life.misfits]
    if names:
        listed = joined(names, most=_MOST_NAMED)
        yield f"The Weibull life does not fit {listed}: there, rely on what was observed."


def _rows_by_figure(groups: Mapping[str, "Life"], unit: str) -> dict[str, list[Row]]:
    """The rows of each figure's table. A group's first row there is the one to be trusted."""
    rows = defaultdict(list)
    for group, life in groups.items():
        label = f"{group}, by Weibull (does not fit)" if life.misfits else group
        for fitted, observed in life_figures.pairs(life, unit):
            both = [(label, fitted), (f"{group}, observed", observed)]
            if life.misfits:
                both.reverse()
            for name, each in both:
                if each:
                    rows[each.heading].append(Row(name, *each.cells))
        if life.weibull:
            rows[SHAPE].append(Row(label, *life_figures.shape_cells(life.weibull)))
    # The MTBF comes after the Weibull figures of all the groups.
    for group, life in groups.items():
        for row in mtbf_rows(life, unit):
            rows[row.name].append(row._replace(name=group))
    return rows


def _test_of_fit(life: "Life") -> str:
    fit = life.weibull
    if fit is None or fit.p_fit is None:
        return "not tested"
    if fit.misfits:
        verdict = "rejected"
    elif fit.fit_is_doubted:
        verdict = "slightly off"
    else:
        verdict = "not rejected"
    return f"{verdict} ({p_value(fit.p_fit)})"


def _test_of_constant_rate(life: "Life") -> str:
    fit = life.weibull
    if fit is None or fit.p_constant_rate is None:
        return f"not tested: {life.no_weibull or 'the shape was given'}"
    verdict = "rejected" if fit.rejects_constant_rate else "not rejected"
    return f"{verdict} ({p_value(fit.p_constant_rate)})"


def _tables(groups: Mapping[str, "Life"], unit: str, by: str, confidence: float) -> Iterator[Table]:
    """A table for each figure, so that the groups can be compared, and one of their data."""
    headers = [by, ">estimate", interval_header(confidence)]
    for name, rows in _rows_by_figure(groups, unit).items():
        title = sentence(name).removesuffix(".")
        yield first_rows(headers, rows, title=title)._replace(is_headed=True)
    counts = [
        (
            group,
            thousands(life.failures),
            figure(life.total_time),
            _test_of_constant_rate(life),
            _test_of_fit(life),
        )
        for group, life in groups.items()
    ]
    time = with_unit("time seen working", unit)
    headers = [by, ">failures", f">{time}", "a constant rate is", "a Weibull life is"]
    yield first_rows(headers, counts, title="The groups")._replace(is_headed=True)


def _cautions(groups: Mapping[str, "Life"], unit: str) -> list[str]:
    """Each caution comes once. It names its groups, unless it holds for them all."""
    names_by_caution = defaultdict(list)
    for name, life in groups.items():
        for caution in cautions(life, unit):
            names_by_caution[caution].append(quoted(name))
    texts = []
    for caution, names in names_by_caution.items():
        if len(names) == len(groups):
            texts.append(caution)
        else:
            texts.append(f"{joined(names, most=_MOST_NAMED)}: {caution}")
    return texts[:_MOST_CAUTIONS]


def groups_report(result: "LifeGroups", unit: str, by: str) -> Report:
    """`by` is the name of the column that holds the groups."""
    groups = result.groups
    lives = list(groups.values())
    confidence = lives[0].confidence
    finding, advice = _comparison(result, by)
    sure = one_end_confidence(confidence)
    return Report(
        " ".join([*_answers(groups, unit), finding, *_misfitting(groups)]),
        list(_tables(groups, unit, by, confidence)),
        groups_plots(groups, unit),
        answered=not all(life.unanswered for life in lives),
        advice=[
            advice,
            f"Against a requirement, use a lower limit, which holds {sure}.",
            *_cautions(groups, unit),
            *unit_note(unit),
        ],
        title="Life data",
        formulas=[*life_method.formulas(lives), *life_method.comparison(result)],
        assumptions=life_method.assumptions(lives),
    )
