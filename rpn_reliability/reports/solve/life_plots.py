"""The plots of life data: the Weibull plot, and the share surviving."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from rpn_reliability.reports.report import MOST_GROUPS, Axis, Plot, Points, Scale, Series, Stroke
from rpn_reliability.wording import figure, given, percent, thousands

if TYPE_CHECKING:
    from rpn_reliability.models.life_model.records import LifeRecord
    from rpn_reliability.models.life_model.solve import Life
    from rpn_reliability.models.life_model.weibull import Weibull

_LINE_POINTS = 60
_MOST_BANDS = 3
# A probability plot has no room for a share of 0 or 1.
_EDGE = 1e-9
# An age that was asked for is drawn up to this factor from the data, which it would else squeeze.
_REACH = 30


def _on_paper(share: float) -> float:
    return min(max(share, _EDGE), 1 - _EDGE)


def _ages(first: float, last: float) -> list[float]:
    """With only its ends, a line that runs off the paper would be drawn with the wrong slope."""
    return [first * (last / first) ** (n / _LINE_POINTS) for n in range(_LINE_POINTS + 1)]


def _line(share_failed: Callable[[float], float], ages: Sequence[float]) -> Points:
    return [(age, _on_paper(share_failed(age))) for age in ages]


def _band(result: "Life", records: Sequence["LifeRecord"], ages: Sequence[float]) -> Points:
    from rpn_reliability.models.life_model.solve import confidence_band

    limits = list(zip(ages, confidence_band(result, records, ages), strict=True))
    lower = [(age, _on_paper(low)) for age, (low, _) in limits]
    return lower + [(age, _on_paper(high)) for age, (_, high) in reversed(limits)]


def _observed_band(result: "Life", records: Sequence["LifeRecord"], start: float) -> Points:
    """The way round the limits of the share failed, which step at each failure."""
    from rpn_reliability.models.life_model.solve import observed_band

    steps = {age for age, _ in result.survival}
    just_before = {math.nextafter(age, 0) for age in steps}
    # The upper limit also rises between failures, as survivors leave.
    between = {result.oldest * n / _LINE_POINTS for n in range(_LINE_POINTS)}
    every = {start, result.oldest, *steps, *just_before, *between}
    ages = sorted(age for age in every if age >= start)
    limits = list(zip(ages, observed_band(result, records, ages), strict=True))
    lower = [(age, low) for age, (low, _) in limits]
    return lower + [(age, high) for age, (_, high) in reversed(limits)]


def _trusted_band(result: "Life", records: Sequence["LifeRecord"], ages: Sequence[float]) -> Points:
    """For a Weibull plot. The band of a life that does not fit would mislead."""
    if not result.misfits:
        return _band(result, records, ages)
    if not result.observed:
        return []
    band = _observed_band(result, records, result.plotting_positions[0][0])
    return [(age, _on_paper(share)) for age, share in band]


def _paper(title: str, caption: str, series: Sequence[Series], unit: str) -> Plot:
    across, up = Axis(f"age, in {unit}", Scale.LOG), Axis("share failed", Scale.WEIBULL)
    return Plot(title, (), (), across, up, caption, series)


def _scaling(*results: "Life") -> str:
    if not any(each.youngest and each.weibull for each in results):
        return ""
    return ". What was observed starts from the fit's share at the first entry, which nobody saw"


def _asked(result: "Life") -> Iterator[tuple[float, float]]:
    """The points that lead the report."""
    source = result.observed if result.misfits else result.weibull
    if source and source.at and source.at.unreliability:
        yield source.at.age, source.at.unreliability
    if source and source.b_life and source.b_life.age:
        yield source.b_life.age, source.b_life.percent / 100


def _weibull_plot(
    result: "Life", fit: "Weibull", unit: str, records: Sequence["LifeRecord"]
) -> Plot:
    marks, mtbf = result.plotting_positions, result.mtbf
    seen = [age for age, _ in marks] or [result.oldest / 10, 2 * result.oldest]
    first, last = seen[0], max(seen[-1], result.oldest)
    near = [
        (age, share)
        for age, share in _asked(result)
        if first / _REACH < age < last * _REACH and _EDGE < share < 0.9999
    ]
    shown = [first, last, *(age for age, _ in near)]
    ages = _ages(min(shown) / 1.5, max(shown) * 1.25)
    series = [Series("observed", marks, Stroke.MARKS)]
    caption = "Weibull plot. With no failure, the share failed has only an upper limit"
    if fit.scale:
        name = "fit, shape" if fit.shape_interval else "given shape"
        shape = figure(fit.shape, 3) if fit.shape_interval else given(fit.shape)
        series.append(Series(f"{name} {shape}", _line(fit.share_failed, ages)))
        caption = "Weibull plot. If a Weibull life fits, the marks lie along its straight line"
    if result.misfits:
        caption = "Weibull plot. The marks leave the straight line, so the life does not fit"
    if records and (band := _trusted_band(result, records, ages)):
        level, whose = percent(result.confidence), "observed" if result.misfits else "fit's"
        series.append(Series(f"{level} band", band, Stroke.BAND))
        caption += f". The band joins the {whose} two-sided {level} intervals at each age"
    if mtbf and fit.shape != 1:
        constant = _line(lambda age: -math.expm1(-age / mtbf), ages)
        series.append(Series("constant rate", constant, Stroke.DASHES))
    series.append(Series("asked for", near, Stroke.DIAMONDS))
    if not marks and not records:
        series = []
    title = "Weibull plot, share failed against log time: o observed, the line fitted"
    ends = [marks[0][0], marks[-1][0]] if marks else []
    plot = _paper(title, caption + _scaling(result), series, unit)
    return plot._replace(line=_line(fit.share_failed, ends), marks=marks)


def _constant_rate(result: "Life", times: Sequence[float]) -> Points:
    limit = result.truncated_at
    mtbf = result.mtbf if limit is None else result.truncated_mtbf
    if not mtbf:
        return []
    seen = 1 if limit is None else -math.expm1(-limit / mtbf)
    return [(time, 1 + math.expm1(-time / mtbf) / seen) for time in times]


def _survival_plot(result: "Life", unit: str, records: Sequence["LifeRecord"]) -> Plot:
    fit, (last, left) = result.weibull, result.survival[-1]
    end = max(last, result.oldest)
    times = [end * n / _LINE_POINTS for n in range(_LINE_POINTS + 1)]
    constant = _constant_rate(result, times)
    fitted = [(time, 1 - fit.share_failed(time)) for time in times] if fit else []
    is_weibull = fit is not None and (fit.changes_with_age or result.misfits)
    line = "the Weibull life" if is_weibull else "a constant rate"
    # Nothing was seen of the ages before the first entry.
    steps = [*([] if result.entered_late else [(0, 1)]), *result.survival, (end, left)]
    observed = f"observed ({'Turnbull' if result.inspected else 'product-limit'})"
    observed += ", scaled by the fit" if _scaling(result) else ""
    truncated = "" if result.truncated_at is None else ", truncated"
    series = [
        Series(observed, steps, Stroke.STEPS),
        Series("Weibull life (does not fit)" if result.misfits else "Weibull life", fitted),
        Series(f"constant rate{truncated}", constant, Stroke.DASHES),
    ]
    caption = f"The share surviving against age{_scaling(result)}"
    if records and result.observed:
        level = percent(result.confidence)
        band = [(age, 1 - share) for age, share in _observed_band(result, records, 0)]
        series.append(Series(f"{level} band, observed", band, Stroke.BAND))
        caption += f". The band joins the observed {level} intervals, which need no model"
    return Plot(
        f"Share surviving against time: o observed, the line for {line}{truncated}",
        fitted if is_weibull else constant,
        result.survival,
        Axis(f"age, in {unit}"),
        Axis("share surviving"),
        caption,
        series,
    )


def life_plots(result: "Life", unit: str, records: Sequence["LifeRecord"] = ()) -> list[Plot]:
    """With the records, the plots have their bands."""
    fit = result.weibull
    plots = [_weibull_plot(result, fit, unit, records)] if fit else []
    # Without a fit, nothing says what share had survived to the first entry.
    if result.survival and (fit or not result.entered_late):
        plots.append(_survival_plot(result, unit, records))
    return plots


def groups_plots(
    groups: Mapping[str, "Life"],
    unit: str,
    records: Mapping[str, Sequence["LifeRecord"]] | None = None,
) -> list[Plot]:
    failing = [name for name, life in groups.items() if life.plotting_positions]
    drawn, series = failing[:MOST_GROUPS], []
    caption = "Weibull plot, with marks for each group that had failures, and a line for each fit"
    for number, name in enumerate(drawn):
        life = groups[name]
        marks = [(age, share) for age, share in life.plotting_positions if age]
        series.append(Series(name, marks, Stroke.MARKS, number))
        if fit := life.weibull:
            ages = _ages(marks[0][0] / 1.25, marks[-1][0] * 1.25)
            series.append(Series(name, _line(fit.share_failed, ages), Stroke.LINE, number))
            if records and len(drawn) <= _MOST_BANDS:
                band = _trusted_band(life, records[name], ages)
                series.append(Series(name, band, Stroke.BAND, number))
    if any(each.stroke is Stroke.BAND for each in series):
        level = percent(life.confidence)
        caption += f". The bands join the two-sided {level} intervals at each age"
        if any(groups[name].misfits for name in drawn):
            caption += ", as observed where the life does not fit"
    if failing != drawn:
        caption += f". These are the first {len(drawn)} of {thousands(len(failing))} groups"
    caption += _scaling(*(groups[name] for name in drawn))
    key = ", ".join(f"{number} is {name}" for number, name in enumerate(drawn, 1))
    title = f"Weibull plot of the share failed against log time: {key}"
    return [_paper(title, caption, series, unit)] if any(each.points for each in series) else []
