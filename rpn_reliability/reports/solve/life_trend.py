"""What a report of life data says of repaired units whose failures have their ages."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from rpn_reliability.errors import quoted
from rpn_reliability.reports.report import Axis, Plot, Report, Series, Stroke, Table, first_rows
from rpn_reliability.reports.solve.life_figures import interval_header, one_end_confidence, suffix
from rpn_reliability.wording import (
    DOWN,
    figure,
    given,
    joined,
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
_RECENT = (
    "The power law fails Cramér and von Mises' test at the level of 1%. So the MTBF is the time "
    "over the last quarter of the failures, divided by their number, with its χ² limits."
)
_FEW_FAILURES = "With fewer than ten failures, a rate that both rises and falls is not looked for."
_ASSUMPTIONS = (
    "The units are alike, and a repair leaves a unit as it was just before the failure.",
    _FEW_FAILURES,
)


def _plot(result: "Life", trend: "Trend", unit: str) -> Plot:
    start = trend.first_age
    ages = [start + (trend.age - start) * n / _LINE_POINTS for n in range(_LINE_POINTS + 1)]
    failures_by_the_end = trend.age / (trend.shape * trend.current_mtbf)

    def failures_by(age: float) -> float:
        return float(failures_by_the_end * (age / trend.age) ** trend.shape)

    fitted = [(age, failures_by(age) - failures_by(start)) for age in ages]
    constant = [(age, (age - start) / (result.mtbf or 1)) for age in ages]
    _, last_count = trend.failures_so_far[-1]
    steps = [(start, 0.0), *trend.failures_so_far, (trend.age, last_count)]
    line = "the trend" if trend.is_found else "a constant rate"
    return Plot(
        f"Failures of a unit so far, against its age: o observed, the line for {line}",
        line=fitted if trend.is_found else constant,
        marks=trend.failures_so_far,
        across=Axis(f"age, in {unit}"),
        up=Axis("failures of a unit so far"),
        caption="Failures so far against age. At a constant rate they follow a straight line",
        series=[
            Series("observed", steps, Stroke.STEPS),
            Series(f"trend, shape {figure(trend.shape, 3)}", fitted),
            Series("constant rate", constant, Stroke.DASHES),
        ],
    )


def _led_by_trend(report: Report, result: "Life", trend: "Trend", unit: str) -> Report:
    rows = [("MTBF over the whole time", figure(result.mtbf), "none, as the rate changes")]
    if recent := trend.recent:
        name = f"MTBF since the age of {figure(recent.since)}"
        mtbf, limits = recent.mtbf, recent.interval
        pointer = "No steady trend fits"
        outlook = "The rate may change again. For several units, --by gives each its own trend."
    else:
        name = "current MTBF"
        mtbf, limits = trend.current_mtbf, trend.current_mtbf_interval
        pointer = "There is a trend"
        way = "worse, so it will fall" if trend.shape > 1 else "better, so it may rise"
        outlook = (
            f"That is at the oldest unit's age of {figure(trend.age)}. The units are getting {way}."
        )
        rows.append(("shape (1 is no trend)", figure(trend.shape, 3), ""))
    level = percent(result.confidence)
    answer = (
        f"The {name} is {figure(mtbf)}{suffix(unit)}, with a {level} interval of {span(limits)}."
    )
    if result.unanswered:
        answer = f"These data cannot answer the question. {answer}"
    least = f"{figure(safely(DOWN, limits[0]))}{suffix(unit)}"
    headers = ["", ">estimate", interval_header(result.confidence)]
    estimates = Table(headers, [(name, figure(mtbf), span(limits)), *rows])
    _old_estimates, counts, *_ = report.tables
    return report._replace(
        headline=f"{answer} {pointer}: see the warning.",
        answer=answer,
        tables=[estimates, counts],
        advice=[
            f"Against a requirement, use the lower limit: at least {least}, "
            f"{one_end_confidence(result.confidence)}.",
            outlook,
        ],
        remarks=[],
        formulas=[*_FORMULAS, _RECENT] if recent else _FORMULAS,
    )


def with_trend(report: Report, result: "Life", unit: str) -> Report:
    """Add the test to a report of life data. A trend that it finds takes the lead."""
    trend = result.trend
    # For repaired units the remarks say that the rate was not tested, but here it is.
    remarks = [] if result.repaired else list(report.remarks)
    if trend is None:
        untested = f"No trend in the failure rate could be tested: {result.no_trend}."
        return report._replace(remarks=[*remarks, untested]) if result.no_trend else report
    plot = _plot(result, trend, unit)
    if trend.changes:
        report = _led_by_trend(report, result, trend, unit)
        return report._replace(plots=[plot], assumptions=_ASSUMPTIONS)
    evidence = f"({p_value(trend.p)}), which does not prove that there is none"
    remarks.append(f"The failures show no trend with age {evidence}.")
    assumptions = _ASSUMPTIONS if result.repaired else [*report.assumptions, _FEW_FAILURES]
    return report._replace(
        remarks=remarks,
        plots=[*report.plots, plot],
        formulas=[*report.formulas, *_FORMULAS],
        assumptions=assumptions,
    )


def _group_row(name: str, trend: "Trend") -> list[str]:
    """A current MTBF is given only where the rate changes."""
    if recent := trend.recent:
        finding = f"no steady one, so since {figure(recent.since)}"
        return [name, finding, figure(recent.mtbf), span(recent.interval)]
    if not trend.is_found:
        return [name, f"none found ({p_value(trend.p)})", "", ""]
    way = "worse" if trend.shape > 1 else "better"
    finding = f"{way} ({p_value(trend.p)})"
    return [name, finding, figure(trend.current_mtbf), span(trend.current_mtbf_interval)]


def with_group_trends(report: Report, groups: Mapping[str, "Life"], by: str) -> Report:
    trends = {name: life.trend for name, life in groups.items() if life.trend}
    if not trends:
        return report
    rows = [_group_row(name, trend) for name, trend in trends.items()]
    headers = [by, "trend", ">current MTBF", "its interval"]
    table = first_rows(headers, rows, title="Trends with age")._replace(is_headed=True)
    report = report._replace(formulas=[*report.formulas, *_FORMULAS], assumptions=_ASSUMPTIONS)
    changing = [quoted(name) for name, trend in trends.items() if trend.changes]
    if not changing:
        return report._replace(tables=[*report.tables, table])
    return report._replace(
        headline=f"The failure rate changes with age for {joined(changing, most=4)}.",
        tables=[table, *report.tables],
        advice=[
            "For those, use the current MTBF. The other tables are for the whole time, and "
            "neither describe them now nor show whether the groups are alike."
        ],
    )


def histories_table(histories: Mapping[str, "RepairHistory"], title: str) -> Table:
    rows = []
    for name, history in histories.items():
        count = thousands(len(history.failures))
        ages = ", ".join(map(given, sorted(history.failures)))
        rows.append((name, given(history.entry), given(history.end), count, ages))
    headers = ["unit", ">watched from", ">until", ">failures", "at the ages"]
    return Table(headers, rows, title=title)
