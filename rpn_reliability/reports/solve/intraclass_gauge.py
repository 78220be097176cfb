"""The report of a gauge study: its verdict, its tables and its charts."""

import math
from collections.abc import Mapping, Sequence
from statistics import fmean
from typing import TYPE_CHECKING, NamedTuple

from rpn_reliability.errors import quoted
from rpn_reliability.reports.report import MOST_GROUPS, Axis, Plot, Report, Series, Stroke, Table
from rpn_reliability.wording import figure, p_value, rounded, some_of, thousands

if TYPE_CHECKING:
    from rpn_reliability.modelfiles.intraclass.reader import ScoresFile
    from rpn_reliability.models.intraclass_gauge import Gauge

_ACCEPTABLE, _UNACCEPTABLE, _ENOUGH_CATEGORIES = 10, 30, 5
_DIGITS = 4
_FEWEST_RANGES = 8
_BY_CHANCE = 0.05
_MOST_RANGES = 200
_CROSSED = (
    "Each of o operators measures each of p parts r times. With the mean squares of operators (O), "
    "parts (P), their interaction (I) and the repeats (E), the variance of repeatability is E, of "
    "reproducibility (O − I)/pr + (I − E)/r, and of parts (P − I)/or. A term below 0 counts as 0. "
    "F is P/I for parts, O/I for operators, and I/E for the interaction."
)
_NESTED = (
    "Each operator measures p parts of their own r times. With the mean squares of operators (O), "
    "parts within operators (P) and the repeats (E), the variance of repeatability is E, of "
    "reproducibility (O − P)/pr, and of parts (P − E)/r. A term below 0 counts as 0. "
    "F is P/E for parts, and O/P for operators."
)
_FORMULAS = (
    "The variance of gauge R&R is that of repeatability plus that of reproducibility, and the "
    "total adds that of parts. In standard deviations, %GRR is 100 × R&R / total, and the number "
    "of distinct categories is 1.41 × parts / R&R, rounded down, and at least 1.",
    "The control limit of the ranges is D4 times their mean, and lies three of their standard "
    "deviations above that mean.",
)
_OF_TOLERANCE = "The percentage of the tolerance is 100 × 6 × R&R / tolerance."
_ASSUMPTIONS = (
    "The parts show the whole spread of the process. A bias that all operators share cannot be "
    "seen.",
    "Parts and operators are drawn at random, and their effects and the errors are normal.",
)
_NESTED_ASSUMPTION = (
    "The parts were dealt to the operators at random. Where a test destroys its piece, the pieces "
    "of one part or batch are alike: whatever differs between them counts as repeatability."
)


def _percent(value: float) -> str:
    return f"{figure(value, _DIGITS)}%"


def _judged(share: float) -> str:
    """The percentage is judged as it is shown."""
    shown = rounded(share, _DIGITS)
    if shown < _ACCEPTABLE:
        return f"under {_ACCEPTABLE}% is acceptable"
    if shown <= _UNACCEPTABLE:
        return f"{_ACCEPTABLE} to {_UNACCEPTABLE}% is marginal, and may do for some uses"
    return f"over {_UNACCEPTABLE}% is not acceptable"


def _verdict(gauge: "Gauge") -> str:
    shares = [(gauge.percent_grr, "the total variation")]
    if gauge.percent_tolerance is not None:
        shares.append((gauge.percent_tolerance, f"the tolerance of {figure(gauge.tolerance, 10)}"))
    shares.sort(reverse=True)
    worst, _ = shares[0]
    named = ", and ".join(f"{_percent(share)} of {whole}" for share, whole in shares)
    if gauge.categories is None:
        return (
            f"Gauge R&R is {named}. Every score of each part is the same. The gauge may read too "
            "coarsely to show its own error, so check its resolution before you accept it."
        )
    if gauge.too_coarse and rounded(worst, _DIGITS) <= _UNACCEPTABLE:
        return (
            f"Gauge R&R is {named}, but the gauge reads too coarsely for that to be trusted. "
            "Do not accept it on this study."
        )
    judged = _judged(worst)
    if gauge.tolerance:
        return f"Gauge R&R is {named}. The worse one counts: by AIAG's usual limits, {judged}."
    return (
        f"Gauge R&R is {named}. By AIAG's usual limits, {judged}. That is only against the spread "
        "of these parts, and not against a tolerance."
    )


def _erratic_operator(gauge: "Gauge") -> str:
    """The name of an operator whose mean range is over twice that of every other, if any."""
    means = {
        name: fmean(ranges)
        for name, ranges in gauge.ranges.items()
        if len(ranges) >= _FEWEST_RANGES
    }
    if len(means) < 2:
        return ""
    worst, second, *_ = sorted(means, key=lambda name: -means[name])
    return worst if means[worst] > 2 * means[second] else ""


def _cause(gauge: "Gauge") -> str:
    if rounded(gauge.reproducibility) == rounded(gauge.repeatability):
        return "Operators and repeats add equally to the error."
    if gauge.reproducibility < gauge.repeatability:
        if erratic := _erratic_operator(gauge):
            return f"The repeats of {quoted(erratic)} differ most, so look first at that method."
        return "Repeats differ more than operators do, so look first at the gauge and its fixture."
    p_of_operators = gauge.tests["operators"].p if gauge.nested else None
    if p_of_operators is not None and p_of_operators > _BY_CHANCE:
        return (
            "Operators seem to differ more than repeats do, but their parts alone could differ "
            "that much by chance: measure more parts before you blame method or training."
        )
    return "Operators differ more than repeats do, so look first at method and training."


def _advice(gauge: "Gauge") -> list[str]:
    if gauge.categories is None:
        return []
    if gauge.too_coarse and gauge.categories >= _ENOUGH_CATEGORIES:
        return [
            f"The number of distinct categories of parts is {thousands(gauge.categories)}, but "
            "coarse readings can overstate it."
        ]
    enough = "enough" if gauge.categories >= _ENOUGH_CATEGORIES else "too few"
    categories = (
        f"The number of distinct categories of parts is {thousands(gauge.categories)}, which is "
        f"{enough}: AIAG asks for {_ENOUGH_CATEGORIES} or more."
    )
    return [categories, _cause(gauge)]


def _design(gauge: "Gauge") -> str:
    if gauge.nested:
        return "The study is nested: each operator measured parts of their own."
    if gauge.pooled:
        return "The interaction is pooled with the repeats, since its p is above 0.25."
    return "The interaction is kept. It is pooled only with --pool, and if its p is above 0.25."


def _sources_of_variation(gauge: "Gauge") -> Table:
    spreads = {
        "repeatability (repeats)": gauge.repeatability,
        "reproducibility (operators)": gauge.reproducibility,
        "gauge R&R": math.hypot(gauge.repeatability, gauge.reproducibility),
        "parts": gauge.parts,
        "total": gauge.total,
    }
    headers = ["source", ">standard deviation", ">against the total"]
    rows = [[name, figure(sd), _percent(100 * sd / gauge.total)] for name, sd in spreads.items()]
    if gauge.tolerance:
        headers.append(">against the tolerance")
        for row, sd in zip(rows, spreads.values(), strict=True):
            row.append(_percent(600 * sd / gauge.tolerance))
    note = "The percentages do not add up, but their squares add as the variances do."
    return Table(headers, rows, title="Gauge study", note=note)


def _anova(gauge: "Gauge") -> Table:
    rows = []
    for name, (df, mean_square) in gauge.anova.items():
        f = p = ""
        test = gauge.tests.get(name)
        if test and test.p is not None:
            f = "unbounded" if test.f is None else figure(test.f, _DIGITS)
            p = p_value(test.p).removeprefix("p ").removeprefix("= ")
        rows.append((name, thousands(df), figure(df * mean_square), figure(mean_square), f, p))
    headers = ["source", ">degrees of freedom", ">sum of squares", ">mean square", ">F", ">p"]
    return Table(headers, rows, title="Analysis of variance")


def _range_chart(gauge: "Gauge") -> Plot:
    """The operators stand side by side, as on AIAG's chart."""
    series = []
    drawn = 0
    for group, name in enumerate(list(gauge.ranges)[:MOST_GROUPS]):
        points = list(enumerate(gauge.ranges[name][:_MOST_RANGES], start=drawn + 1))
        series += [Series(name, points, stroke, group) for stroke in (Stroke.LINE, Stroke.MARKS)]
        drawn += len(points)
    limit = [(0.5, gauge.range_limit), (drawn + 0.5, gauge.range_limit)]
    series.append(
        Series(f"control limit {figure(gauge.range_limit, _DIGITS)}", limit, Stroke.STEPS)
    )
    title = "Each operator's ranges"
    if drawn < sum(map(len, gauge.ranges.values())):
        title += f", for at most {MOST_GROUPS} operators and {_MOST_RANGES} parts of each"
    return Plot(
        f"{title}. Check the scores of any range above the control limit, where chance alone "
        "puts up to 1 in 100",
        (),
        across=Axis("the parts in order, for one operator after another"),
        up=Axis("range of the repeats"),
        series=series,
    )


def led_by_gauge(report: Report, gauge: "Gauge") -> Report:
    """Turn the report of a correlation into that of a gauge study, with the correlation last."""
    (icc,) = report.tables
    # The study has its own test of the parts, and a second F beside it would only puzzle.
    interval, _f, _p, *counts = icc.rows
    icc = icc._replace(rows=[*icc.lead_rows, interval, *counts], lead_rows=(), title=report.title)
    formulas = [_NESTED if gauge.nested else _CROSSED, *_FORMULAS]
    if gauge.pooled:
        formulas.insert(
            1, "Once the interaction is tested, I and E both become their pooled value."
        )
    if gauge.tolerance:
        formulas.append(_OF_TOLERANCE)
    assumptions = list(_ASSUMPTIONS)
    if gauge.nested:
        assumptions.append(_NESTED_ASSUMPTION)
    return report._replace(
        headline=_verdict(gauge),
        advice=_advice(gauge),
        tables=[_sources_of_variation(gauge), _anova(gauge), icc],
        remarks=[_design(gauge)],
        charts=[_range_chart(gauge)],
        title="Nested gauge study" if gauge.nested else "Gauge study",
        answer="",
        formulas=[*formulas, *report.formulas],
        assumptions=[*assumptions, *report.assumptions],
    )


class _Offset(NamedTuple):
    """How far a score lies from the mean that it is compared with."""

    part: int
    """Counted from 1."""
    value: float


def _offsets(gauge: "Gauge", scores: "ScoresFile") -> dict[str, list[_Offset]]:
    """Each operator's scores, less the mean of their parts.

    In a nested study only one operator measures a part, so the mean of all scores is used instead.
    """
    assert scores.raters is not None, "a gauge study has operators"
    overall = fmean(float(score) for group in scores.groups for score in group)
    offsets: dict[str, list[_Offset]] = {}
    for part, (group, operators) in enumerate(zip(scores.groups, scores.raters, strict=True), 1):
        if not group:
            continue
        mean = overall if gauge.nested else fmean(map(float, group))
        for score, name in zip(group, operators, strict=True):
            offsets.setdefault(name, []).append(_Offset(part, float(score) - mean))
    return offsets


def _operators_table(
    gauge: "Gauge", scores: "ScoresFile", offsets: Mapping[str, Sequence[_Offset]]
) -> Table:
    rows = []
    for name, ranges in gauge.ranges.items():
        bias = fmean(offset.value for offset in offsets[name])
        parts = dict.fromkeys(offset.part for offset in offsets[name])
        above = []
        for part, score_range in zip(parts, ranges, strict=True):
            if score_range > gauge.range_limit:
                above.append(scores.names[part - 1] if scores.names else f"no. {part}")
        rows.append((name, figure(bias, 3), figure(fmean(ranges), 3), some_of(above) or "none"))
    headers = ["operator", ">mean, less the mean of all", ">mean range", "parts above the limit"]
    return Table(headers, rows, title="Operators")


def _offsets_plot(gauge: "Gauge", offsets: Mapping[str, Sequence[_Offset]]) -> Plot:
    against = "the mean of all" if gauge.nested else "its part's mean"
    title = f"Each score against {against}"
    if len(offsets) > MOST_GROUPS:
        title += f", for the first {MOST_GROUPS} operators"
    drawn = list(offsets)[:MOST_GROUPS]
    return Plot(
        title,
        (),
        across=Axis("part, in order"),
        up=Axis(f"score, less {against}"),
        series=[
            Series(name, offsets[name], Stroke.MARKS, group) for group, name in enumerate(drawn)
        ],
    )


def with_operators(report: Report, gauge: "Gauge", scores: "ScoresFile") -> Report:
    """Add a table and a plot that compare the operators."""
    offsets = _offsets(gauge, scores)
    first, *others = report.tables
    return report._replace(
        tables=[first, _operators_table(gauge, scores, offsets), *others],
        charts=[*report.charts, _offsets_plot(gauge, offsets)],
    )
