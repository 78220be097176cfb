"""What a report of life data says where the failures have modes."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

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
from rpn_reliability.reports.solve.life_figures import (
    Figure,
    asked,
    at_name,
    b10,
    b_name,
    interval_header,
    one_end_confidence,
    shape_cells,
    suffix,
)
from rpn_reliability.reports.solve.life_plots import ages_on_log_scale, groups_plots
from rpn_reliability.wording import (
    chance,
    joined,
    percent,
    rough,
    rounded,
    sentence,
    thousands,
)

if TYPE_CHECKING:
    from rpn_reliability.models.life_model.modes import AllModes, LifeModes

_FORMULA = (
    "Each mode has its own Weibull life, in which a unit that failed in another mode is a "
    "survivor. The reliability of a unit is the product of the modes' reliabilities."
)
_ASSUMPTION = "The modes act independently: none brings on another, or keeps it off."


class _Row(NamedTuple):
    """A figure of all the modes together."""

    name: str
    fitted: str
    age: float
    """The age that the figure is about."""
    observed: Figure | None


def _rows(result: "LifeModes", together: "AllModes", unit: str) -> Iterator[_Row]:
    """What was asked for, or else B10."""
    observed = {pair.name: pair.observed for pair in asked(result, unit)}
    at, life = together.at, together.b_life
    if at:
        name = at_name(at.age, unit)
        value = chance(rounded(at.reliability, 4), at.unreliability)
        yield _Row(name, value, at.age, observed.get(name))
    if life:
        name = b_name(life.percent)
        yield _Row(name, f"{rough(life.age)}{suffix(unit)}", life.age, observed.get(name))
    if not (at or life):
        value = f"{rough(together.b10)}{suffix(unit)}"
        yield _Row(b_name(10), value, together.b10, b10(result, unit).observed)


def _answer(result: "LifeModes", rows: Sequence[_Row]) -> str:
    if not rows:
        return "These data give no life for all the modes together."
    if not result.misfits:
        figures = joined([f"{row.name} is {row.fitted}" for row in rows])
        return sentence(f"with all modes together, {figures}")
    figures = joined([f"{row.name} is {row.observed}" for row in rows if row.observed])
    answer = f"As observed, {figures}." if figures else "These data cannot answer the question."
    return f"{answer} The Weibull life of a mode does not fit."


def _advice(result: "LifeModes", together: "AllModes", rows: Sequence[_Row]) -> Iterator[str]:
    lows = [f"at least {row.observed.low}{row.observed.unit}" for row in rows if row.observed]
    if len(lows) == len(rows):
        sure = one_end_confidence(result.confidence)
        advice = "Against a requirement, use the lower limit of what was observed"
        yield f"{advice}: {joined(lows)}, {sure}."
    else:
        yield "The product of the modes has no limits, and what was observed gives none here."
    hazards = together.hazards(rows[0].age)
    first, *others = sorted(hazards, key=lambda name: -hazards[name])
    if others and hazards[first] > hazards[others[0]] and not result.misfits:
        yield f"Up to that age, the largest risk is that of {quoted(first)}."


def _together_table(result: "LifeModes", rows: Sequence[_Row]) -> Table:
    fitted = ">all modes (does not fit)" if result.misfits else ">all modes"
    headers = ["", fitted, ">observed", f"its {interval_header(result.confidence)}"]
    cells = []
    for row in rows:
        observed = row.observed.cells if row.observed else ("none", "")
        cells.append((row.name.removeprefix("the "), row.fitted, *observed))
    return Table(headers, cells)


def _modes_table(result: "LifeModes", age: float | None) -> Table:
    hazards = result.all_modes.hazards(age) if result.all_modes and age else {}
    total = sum(hazards.values())
    rows = []
    for name, mode in result.modes.items():
        share = percent(hazards[name] / total, 3) if 0 < total < float("inf") else ""
        shape, limits, b10_alone = "no fit", "", ""
        if mode.weibull:
            shape, limits = shape_cells(mode.weibull)
            b10_alone = rough(mode.weibull.b10)
        if mode.misfits:
            shape += " (does not fit)"
        rows.append((name, thousands(mode.failures), share, shape, limits, b10_alone))
    headers = [
        "mode",
        ">failures",
        f">share of the risk by {rough(age)}",
        ">shape",
        f"its {percent(result.confidence)} interval",
        ">B10 alone",
    ]
    return first_rows(headers, rows, title="Each mode")._replace(is_headed=True)


def _plots(result: "LifeModes", unit: str) -> list[Plot]:
    """The modes with most failures are drawn as groups, and all modes together as the last one."""
    by_failures = sorted(result.modes.items(), key=lambda item: -item[1].failures)
    drawn = dict(by_failures[: MOST_GROUPS - 1])
    plots = groups_plots(drawn, unit)
    together = result.all_modes
    marks = [(age, share) for age, share in result.plotting_positions if age]
    if not (plots and together and marks):
        return plots
    ages = ages_on_log_scale(marks[0][0], max(marks[-1][0], result.oldest))
    curve = [(age, together.share_failed(age)) for age in ages]
    line = [(age, share) for age, share in curve if 0 < share < 1]
    group = len(drawn)
    (plot,) = plots
    series = [
        *plot.series,
        Series("all modes", marks, Stroke.MARKS, group),
        Series("all modes", line, Stroke.LINE, group),
    ]
    title = f"{plot.title}, {group + 1} is all modes"
    caption = "Weibull plot, with marks and a line for each mode. All modes together make a curve"
    return [plot._replace(title=title, caption=caption, series=series)]


def modes_report(result: "LifeModes", unit: str) -> Report:
    together = result.all_modes
    rows = list(_rows(result, together, unit)) if together else []
    tables = [_modes_table(result, rows[0].age if rows else None)]
    if rows:
        tables.insert(0, _together_table(result, rows))
    totals = facts(
        ("failures", thousands(result.failures)), ("survivors", thousands(result.survivors))
    )
    modes = list(result.modes.values())
    return Report(
        _answer(result, rows),
        [*tables, totals],
        _plots(result, unit),
        answered=any(row.observed or not result.misfits for row in rows),
        advice=list(_advice(result, together, rows)) if together else [],
        title="Life data",
        formulas=[_FORMULA, *life_method.formulas(modes, with_mtbf=False)],
        assumptions=[_ASSUMPTION, *life_method.assumptions(modes, with_mtbf=False)],
    )
