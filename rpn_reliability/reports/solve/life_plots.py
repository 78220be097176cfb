"""The plots of life data: the Weibull plot, and the share surviving."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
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
# An age that was asked for is drawn only within this factor of the data, or it would squeeze them.
_REACH = 30


def _on_paper(share: float) -> float:
    return min(max(share, _EDGE), 1 - _EDGE)


def ages_on_log_scale(first: float, last: float) -> list[float]:
    """The ages at which a line is drawn.

    Its two ends would not do, since a line that runs off the paper would get the wrong slope.
    """
    return [first * (last / first) ** (n / _LINE_POINTS) for n in range(_LINE_POINTS + 1)]


def _line(share_failed: Callable[[float], float], ages: Sequence[float]) -> Points:
    return [(age, _on_paper(share_failed(age))) for age in ages]


def _outline(ages: Sequence[float], limits: Iterable[tuple[float, float]]) -> Points:
    """The outline of a band: out along its lower limits, and back along the upper."""
    by_age = list(zip(ages, limits, strict=True))
    lower = [(age, low) for age, (low, _) in by_age]
    upper = [(age, high) for age, (_, high) in by_age]
    return [*lower, *reversed(upper)]


def _fitted_band(result: "Life", records: Sequence["LifeRecord"], ages: Sequence[float]) -> Points:
    from rpn_reliability.models.life_model.solve import confidence_band

    return _outline(ages, confidence_band(result, records, ages))


def _observed_band(result: "Life", records: Sequence["LifeRecord"], start: float) -> Points:
    """The band of the observed share failed, whose limits step at each failure."""
    from rpn_reliability.models.life_model.solve import observed_band

    steps = {age for age, _ in result.survival}
    just_before = {math.nextafter(age, 0) for age in steps}
    # The upper limit also rises between failures, as survivors leave.
    between = {result.oldest * n / _LINE_POINTS for n in range(_LINE_POINTS)}
    every = {start, result.oldest, *steps, *just_before, *between}
    ages = sorted(age for age in every if age >= start)
    return _outline(ages, observed_band(result, records, ages))


def _trusted_band(result: "Life", records: Sequence["LifeRecord"], ages: Sequence[float]) -> Points:
    """The band for a Weibull plot. That of a life which does not fit would mislead."""
    if not result.misfits:
        band = _fitted_band(result, records, ages)
    elif result.observed:
        first_age, _ = result.plotting_positions[0]
        band = _observed_band(result, records, first_age)
    else:
        return []
    return [(age, _on_paper(share)) for age, share in band]


def _weibull_paper(title: str, caption: str, series: Sequence[Series], unit: str) -> Plot:
    return Plot(
        title,
        line=(),
        across=Axis(f"age, in {unit}", Scale.LOG),
        up=Axis("share failed", Scale.WEIBULL),
        caption=caption,
        series=series,
    )


def _is_scaled_by_fit(result: "Life") -> bool:
    """If no unit was watched from new, the observed curve has to start from the fitted one."""
    return bool(result.youngest and result.weibull)


def _note_on_scaling(*results: "Life") -> str:
    if not any(map(_is_scaled_by_fit, results)):
        return ""
    return ". What was observed starts from the fit's share at the first entry, which nobody saw"


def _asked(result: "Life") -> Iterator[tuple[float, float]]:
    """The age and the share failed of each figure that was asked for."""
    source = result.observed if result.misfits else result.weibull
    if source and source.at and source.at.unreliability:
        yield source.at.age, source.at.unreliability
    if source and source.b_life and source.b_life.age:
        yield source.b_life.age, source.b_life.percent / 100


def _label_of_fit(fit: "Weibull") -> str:
    if fit.shape_interval:
        return f"fit, shape {figure(fit.shape, 3)}"
    return f"given shape {given(fit.shape)}"


def _weibull_caption(result: "Life", fit: "Weibull") -> str:
    if result.misfits:
        return "Weibull plot. The marks leave the straight line, so the life does not fit"
    if fit.scale:
        return "Weibull plot. If a Weibull life fits, the marks lie along its straight line"
    return "Weibull plot. With no failure, the share failed has only an upper limit"


def _weibull_plot(
    result: "Life", fit: "Weibull", unit: str, records: Sequence["LifeRecord"]
) -> Plot:
    marks = result.plotting_positions
    if marks:
        first, last = marks[0][0], max(marks[-1][0], result.oldest)
    else:
        first, last = result.oldest / 10, 2 * result.oldest
    asked = []
    for age, share in _asked(result):
        is_near_the_data = first / _REACH < age < last * _REACH
        if is_near_the_data and _EDGE < share < 0.9999:
            asked.append((age, share))
    shown = [first, last, *(age for age, _ in asked)]
    ages = ages_on_log_scale(min(shown) / 1.5, max(shown) * 1.25)

    series = [Series("observed", marks, Stroke.MARKS)]
    if fit.scale:
        series.append(Series(_label_of_fit(fit), _line(fit.share_failed, ages)))
    caption = _weibull_caption(result, fit)
    band = _trusted_band(result, records, ages) if records else []
    if band:
        level = percent(result.confidence)
        whose = "observed" if result.misfits else "fit's"
        series.append(Series(f"{level} band", band, Stroke.BAND))
        caption += f". The band joins the {whose} two-sided {level} intervals at each age"
    mtbf = result.mtbf
    if mtbf and fit.shape != 1:
        constant = _line(lambda age: -math.expm1(-age / mtbf), ages)
        series.append(Series("constant rate", constant, Stroke.DASHES))
    series.append(Series("asked for", asked, Stroke.DIAMONDS))
    if not marks and not records:
        # With neither marks nor a band there is nothing to show.
        series = []

    title = "Weibull plot, share failed against log time: o observed, the line fitted"
    plot = _weibull_paper(title, caption + _note_on_scaling(result), series, unit)
    ends = [marks[0][0], marks[-1][0]] if marks else []
    return plot._replace(line=_line(fit.share_failed, ends), marks=marks)


def _constant_rate(result: "Life", times: Sequence[float]) -> Points:
    """The share surviving at a constant rate. Under truncation it reaches 0 at the limit."""
    limit = result.truncated_at
    mtbf = result.mtbf if limit is None else result.truncated_mtbf
    if not mtbf:
        return []
    seen = 1 if limit is None else -math.expm1(-limit / mtbf)
    return [(time, 1 + math.expm1(-time / mtbf) / seen) for time in times]


def _survival_plot(result: "Life", unit: str, records: Sequence["LifeRecord"]) -> Plot:
    fit = result.weibull
    last_age, last_share = result.survival[-1]
    end = max(last_age, result.oldest)
    times = [end * n / _LINE_POINTS for n in range(_LINE_POINTS + 1)]
    constant = _constant_rate(result, times)
    fitted = [(time, 1 - fit.share_failed(time)) for time in times] if fit else []
    is_weibull = fit is not None and (fit.changes_with_age or result.misfits)
    line = "the Weibull life" if is_weibull else "a constant rate"
    steps = [*result.survival, (end, last_share)]
    # With late entry, nothing was seen of the age 0.
    if not result.entered_late:
        steps.insert(0, (0, 1))
    observed = f"observed ({'Turnbull' if result.inspected else 'product-limit'})"
    if _is_scaled_by_fit(result):
        observed += ", scaled by the fit"
    truncated = "" if result.truncated_at is None else ", truncated"
    series = [
        Series(observed, steps, Stroke.STEPS),
        Series("Weibull life (does not fit)" if result.misfits else "Weibull life", fitted),
        Series(f"constant rate{truncated}", constant, Stroke.DASHES),
    ]
    caption = f"The share surviving against age{_note_on_scaling(result)}"
    if records and result.observed:
        level = percent(result.confidence)
        band = [(age, 1 - share) for age, share in _observed_band(result, records, 0)]
        series.append(Series(f"{level} band, observed", band, Stroke.BAND))
        caption += f". The band joins the observed {level} intervals, which need no model"
    return Plot(
        f"Share surviving against time: o observed, the line for {line}{truncated}",
        line=fitted if is_weibull else constant,
        marks=result.survival,
        across=Axis(f"age, in {unit}"),
        up=Axis("share surviving"),
        caption=caption,
        series=series,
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
    drawn = failing[:MOST_GROUPS]
    series = []
    caption = "Weibull plot, with marks for each group that had failures, and a line for each fit"
    for number, name in enumerate(drawn):
        life = groups[name]
        marks = [(age, share) for age, share in life.plotting_positions if age]
        series.append(Series(name, marks, Stroke.MARKS, number))
        if fit := life.weibull:
            ages = ages_on_log_scale(marks[0][0] / 1.25, marks[-1][0] * 1.25)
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
    caption += _note_on_scaling(*(groups[name] for name in drawn))
    key = ", ".join(f"{number} is {name}" for number, name in enumerate(drawn, 1))
    title = f"Weibull plot of the share failed against log time: {key}"
    return (
        [_weibull_paper(title, caption, series, unit)]
        if any(each.points for each in series)
        else []
    )
