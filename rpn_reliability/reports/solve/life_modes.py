"""What a report of life data says where the failures have modes."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from rpn_reliability.errors import quoted
from rpn_reliability.reports.report import (
    MOST_GROUPS,
    Plot,
    Report,
    Series,
    Stroke,
    Table,
    facts,
    first_rows,
)
from rpn_reliability.reports.solve import life_method
from rpn_reliability.reports.solve.life_plots import groups_plots
from rpn_reliability.wording import (
    DOWN,
    UP,
    chance,
    figure,
    given,
    joined,
    one_sided,
    percent,
    sentence,
    span,
    thousands,
)

if TYPE_CHECKING:
    from rpn_reliability.models.life_model.modes import AllModes, LifeModes

_LINE_POINTS = 60
_FORMULA = (
    "Each mode has its own Weibull life, in which a unit that failed in another mode is a "
    "survivor. The reliability of a unit is the product of the modes' reliabilities."
)
_ASSUMPTION = "The modes act independently: none brings on another, or keeps it off."


def _leading(together: "AllModes", unit: str) -> Iterator[tuple[str, str, float]]:
    """What was asked for, or else B10: each name and value, with the age that it is about."""
    suffix = "" if unit.startswith("the ") else f" {unit}"
    if at := together.at:
        value = chance(at.reliability, at.unreliability)
        yield f"the reliability at {given(at.age)}{suffix}", value, at.age
    if life := together.b_life:
        name = f"B{given(life.percent)} ({given(life.percent)}% have failed)"
        yield name, f"{figure(life.age)}{suffix}", life.age
    if not (at or life):
        yield "B10 (10% have failed)", f"{figure(together.b10)}{suffix}", together.b10


def _observed(result: "LifeModes") -> Iterator[tuple[str, str, str, str]]:
    """Each figure of all modes, beside what was observed and the limits of that."""
    together, seen = result.all_modes, result.observed
    if not (together and seen):
        return
    if together.at and seen.at:
        limits = zip(
            seen.at.interval, reversed(seen.at.unreliability_interval), (DOWN, UP), strict=True
        )
        low, high = (chance(value, rest, side) for value, rest, side in limits)
        fitted = chance(together.at.reliability, together.at.unreliability)
        observed = chance(seen.at.reliability, seen.at.unreliability)
        yield f"reliability at {given(together.at.age)}", fitted, observed, f"{low} to {high}"
    lives = [(together.b10, seen.b10_life)]
    if together.b_life and seen.b_life:
        lives.insert(0, (together.b_life.age, seen.b_life))
    for age, life in lives:
        observed = "not reached" if life.age is None else figure(life.age)
        yield f"B{given(life.percent)}", figure(age), observed, span(life.interval)


def _modes_table(result: "LifeModes", age: float | None) -> Table:
    hazards = result.all_modes.hazards(age) if result.all_modes and age else {}
    total, rows = sum(hazards.values()), []
    for name, mode in result.modes.items():
        fit = mode.weibull
        share = percent(hazards[name] / total, 3) if 0 < total < float("inf") else ""
        shape = figure(fit.shape, 3) if fit else "no fit"
        limits = span(fit.shape_interval) if fit and fit.shape_interval else ""
        b10 = figure(fit.b10) if fit else ""
        rows.append((name, thousands(mode.failures), share, shape, limits, b10))
    headers = [
        "mode",
        ">failures",
        f">share of the risk by {figure(age)}",
        ">shape",
        f"its {percent(result.confidence)} interval",
        ">B10 alone",
    ]
    return first_rows(headers, rows, title="Each mode")._replace(is_headed=True)


def _plots(result: "LifeModes", unit: str) -> list[Plot]:
    drawn = sorted(result.modes.items(), key=lambda each: -each[1].failures)[: MOST_GROUPS - 1]
    plots, together = groups_plots(dict(drawn), unit), result.all_modes
    ages = [age for age, _ in result.plotting_positions if age]
    if not (plots and together and ages):
        return plots
    first, last, number = ages[0], max(ages[-1], result.oldest), len(drawn)
    steps = [first * (last / first) ** (n / _LINE_POINTS) for n in range(_LINE_POINTS + 1)]
    line = [(age, share) for age in steps if 0 < (share := together.share_failed(age)) < 1]
    (plot,) = plots
    caption = "Weibull plot, with marks and a line for each mode. All modes together make a curve"
    return [
        plot._replace(
            title=f"{plot.title}, {number + 1} is all modes",
            caption=caption,
            series=[
                *plot.series,
                Series(
                    "all modes",
                    [m for m in result.plotting_positions if m[0]],
                    Stroke.MARKS,
                    number,
                ),
                Series("all modes", line, Stroke.LINE, number),
            ],
        )
    ]


def _without_mtbf(sentences: Sequence[str]) -> list[str]:
    """This report gives no MTBF."""
    return [each for each in sentences if "MTBF" not in each]


def modes_report(result: "LifeModes", unit: str) -> Report:
    leading = list(_leading(result.all_modes, unit)) if result.all_modes else []
    answer = "These data give no life for all the modes together."
    advice = []
    if result.all_modes:
        figures = joined([f"{name} is {value}" for name, value, _ in leading])
        answer = sentence(f"with all modes together, {figures}")
        hazards = result.all_modes.hazards(leading[0][2])
        worst = max(hazards, key=lambda name: hazards[name])
        advice.append(f"Up to that age, the largest risk is that of {quoted(worst)}.")
    tables = [_modes_table(result, leading[0][2] if leading else None)]
    if rows := list(dict.fromkeys(_observed(result))):
        level = percent(result.confidence)
        tables.insert(
            0, Table(["", ">all modes", ">observed", f"its {level} interval, two-sided"], rows)
        )
        advice.append(
            "The product has no limits of its own. Against a requirement, use the lower limit of "
            f"what was observed, which holds {one_sided((1 + result.confidence) / 2)}."
        )
    totals = facts(
        ("failures", thousands(result.failures)), ("survivors", thousands(result.survivors))
    )
    modes = list(result.modes.values())
    return Report(
        answer,
        [*tables, totals],
        _plots(result, unit),
        answered=bool(leading),
        advice=advice,
        title="Life data",
        formulas=[_FORMULA, *_without_mtbf(life_method.formulas(modes, books=False))],
        assumptions=[_ASSUMPTION, *_without_mtbf(life_method.assumptions(modes))],
    )
