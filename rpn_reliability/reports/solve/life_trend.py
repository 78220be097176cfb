"""What a report of life data says of repaired units whose failures have their ages."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from rpn_reliability.reports.report import Axis, Plot, Report, Series, Stroke, Table, first_rows
from rpn_reliability.wording import (
    DOWN,
    figure,
    given,
    one_sided,
    p_value,
    percent,
    safely,
    span,
    thousands,
)

if TYPE_CHECKING:
    from rpn_reliability.models.life_model.solve import Life
    from rpn_reliability.models.life_model.trend import RepairHistory, Trend

_LINE_POINTS = 60
_FORMULAS = (
    "The test of a trend takes 2 Σ ln(T / t) on χ²(2N), over the N failures at the ages t of units "
    "that were watched until the age T. A failure that ends a record is left out, and a unit that "
    "came under watch later is counted from then. p is twice the smaller tail.",
    "By the age t a unit has had λt^β failures (the power-law process), fitted by maximum "
    "likelihood. The current MTBF is 1 / (λβT^(β − 1)) at the oldest unit's age, and its limits "
    "come from the profile likelihood.",
)
_ASSUMPTIONS = (
    "The units are alike, and a repair leaves a unit as it was just before the failure.",
    "The test finds a rate that rises or falls steadily. It may miss one that does both.",
)


def _in(unit: str) -> str:
    """Only a plain unit such as hours can follow a number."""
    return "" if unit.startswith("the ") else f" {unit}"


def _plot(result: "Life", trend: "Trend", unit: str) -> Plot:
    start = trend.first_age
    ages = [start + (trend.age - start) * n / _LINE_POINTS for n in range(_LINE_POINTS + 1)]
    by_the_end = trend.age / (trend.shape * trend.current_mtbf)
    so_far = [by_the_end * (age / trend.age) ** trend.shape for age in ages]
    fitted = [(age, count - so_far[0]) for age, count in zip(ages, so_far, strict=True)]
    constant = [(age, (age - start) / (result.mtbf or 1)) for age in ages]
    steps = [(start, 0.0), *trend.failures_so_far, (trend.age, trend.failures_so_far[-1][1])]
    line = "the trend" if trend.is_found else "a constant rate"
    return Plot(
        f"Failures of a unit so far, against its age: o observed, the line for {line}",
        fitted if trend.is_found else constant,
        trend.failures_so_far,
        Axis(f"age, in {unit}"),
        Axis("failures of a unit so far"),
        "Failures so far against age. At a constant rate they follow a straight line",
        [
            Series("observed", steps, Stroke.STEPS),
            Series(f"trend, shape {figure(trend.shape, 3)}", fitted),
            Series("constant rate", constant, Stroke.DASHES),
        ],
    )


def _led_by_trend(report: Report, result: "Life", trend: "Trend", unit: str) -> Report:
    limits, level = trend.current_mtbf_interval, percent(result.confidence)
    answer = (
        f"The current MTBF is {figure(trend.current_mtbf)}{_in(unit)}, with a {level} interval "
        f"of {span(limits)}."
    )
    rows = [
        (
            f"current MTBF, at the age of {figure(trend.age)}",
            figure(trend.current_mtbf),
            span(limits),
        ),
        ("MTBF over the whole time", figure(result.mtbf), "none, given the trend"),
        ("shape (1 is no trend)", figure(trend.shape), ""),
    ]
    least = f"{figure(safely(DOWN, limits[0]))}{_in(unit)}"
    way = "worse, so it will fall" if trend.shape > 1 else "better, so it may rise"
    return report._replace(
        headline=f"{answer} There is a trend: see the warning.",
        answer=answer,
        tables=[
            Table(["", ">estimate", f"{level} interval, two-sided"], rows),
            *report.tables[1:2],
        ],
        advice=[
            f"Against a requirement, use the lower limit: at least {least}, "
            f"{one_sided((1 + result.confidence) / 2)}.",
            f"That is for the oldest unit. The units are getting {way} further.",
        ],
        remarks=[],
        formulas=_FORMULAS,
    )


def with_trend(report: Report, result: "Life", unit: str) -> Report:
    """Add the test to a report of life data. A trend that it finds takes the lead."""
    trend = result.trend
    # Of repaired units, the report would else say that nothing was tested.
    remarks = [] if result.repaired else list(report.remarks)
    if trend is None:
        untested = f"No trend in the failure rate could be tested: {result.no_trend}."
        return report._replace(remarks=[*remarks, untested]) if result.no_trend else report
    plot = _plot(result, trend, unit)
    if trend.is_found and not result.unanswered:
        report = _led_by_trend(report, result, trend, unit)
        return report._replace(plots=[plot], assumptions=_ASSUMPTIONS)
    if not trend.is_found:
        evidence = f"({p_value(trend.p)}), which does not prove that there is none"
        remarks.append(f"The failures show no trend with age {evidence}.")
    assumptions = _ASSUMPTIONS if result.repaired else [*report.assumptions, _ASSUMPTIONS[1]]
    return report._replace(
        remarks=remarks,
        plots=[*report.plots, plot],
        formulas=[*report.formulas, *_FORMULAS],
        assumptions=assumptions,
    )


def with_group_trends(report: Report, groups: Mapping[str, "Life"], by: str) -> Report:
    trends = {name: life.trend for name, life in groups.items() if life.trend}
    if not trends:
        return report
    rows = []
    for name, trend in trends.items():
        current = (figure(trend.current_mtbf), span(trend.current_mtbf_interval))
        way = "worse" if trend.shape > 1 else "better"
        finding = f"{way if trend.is_found else 'none found'} ({p_value(trend.p)})"
        rows.append((name, finding, *(current if trend.is_found else ("", ""))))
    headers = [by, "trend", ">current MTBF", "its interval"]
    table = first_rows(headers, rows, title="Trends with age")._replace(is_headed=True)
    is_found = any(trend.is_found for trend in trends.values())
    return report._replace(
        tables=[table, *report.tables] if is_found else [*report.tables, table],
        formulas=[*report.formulas, *_FORMULAS],
        assumptions=_ASSUMPTIONS,
    )


def histories_table(histories: Mapping[str, "RepairHistory"], title: str) -> Table:
    rows = [
        (name, given(entry), given(end), thousands(len(ages)), ", ".join(map(given, sorted(ages))))
        for name, (ages, end, entry, _) in histories.items()
    ]
    headers = ["unit", ">watched from", ">until", ">failures", "at the ages"]
    return Table(headers, rows, title=title)
