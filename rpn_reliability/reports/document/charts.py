"""Plots and bars as SVG, drawn by matplotlib. It is slow to load, so import this only to draw."""

import io
import math
import warnings
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from matplotlib import style, ticker
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis as DrawnAxis
from matplotlib.figure import Figure

from rpn_reliability.reports.document.svg import INK, drawable, for_page
from rpn_reliability.reports.report import Bars, Plot, Scale, Series, Stroke
from rpn_reliability.wording import figure, percent

_WIDTH, _HEIGHT, _BAR_HEIGHT = 6.8, 3.1, 0.24
_LONGEST_NAME, _LEGEND_LETTERS = 36, 80
_BLUE, _ORANGE, _GREY = "#1f5c99", "#c2570c", "#6b7480"
_LOOK: dict[Any, Any] = {
    # Text stays text: a dollar sign starts no formula, and the browser supplies the letters.
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "rpn67",
    "font.sans-serif": ["Helvetica", "Arial", "DejaVu Sans"],
    "font.size": 9,
    "text.color": INK,
    "axes.edgecolor": _GREY,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#dde1e6",
    "legend.frameon": False,
}
# Each stroke differs in more than colour, for a printer that has none.
_STROKES: dict[Stroke, dict[str, Any]] = {
    Stroke.LINE: {"color": _BLUE},
    Stroke.DASHES: {"color": _ORANGE, "linestyle": "--"},
    Stroke.DOTS: {"color": _GREY, "linestyle": ":"},
    Stroke.STEPS: {"color": INK, "drawstyle": "steps-post", "linewidth": 1.1},
    Stroke.MARKS: {"color": INK, "linestyle": "", "marker": "o", "markersize": 4.5},
    Stroke.DIAMONDS: {"color": _BLUE, "linestyle": "", "marker": "D", "markerfacecolor": "white"},
    Stroke.BAND: {"color": _BLUE, "alpha": 0.15, "linewidth": 0},
}


class _GroupLook(NamedTuple):
    colour: str
    marker: str
    dashes: str | tuple[int, tuple[int, ...]]


_GROUPS = (
    _GroupLook(_BLUE, "o", "-"),
    _GroupLook(_ORANGE, "s", "--"),
    _GroupLook("#1b7a4b", "^", "-."),
    _GroupLook("#8a3fa0", "D", ":"),
    _GroupLook(INK, "v", (0, (8, 2))),
    _GroupLook("#9a7b00", "X", (0, (4, 1, 1, 1, 1, 1))),
)
_PAPER_SHARES = (0.632, 0.1, 0.01, 0.9, 0.99, 0.999, 0.3, 0.05, 0.02, 0.2, 0.5, 0.8, 0.005, 0.002)
_MOST_TICKS = 14


def _plain_number(value: float, _position: object = None) -> str:
    return f"{value:,.12g}" if 1e-4 <= abs(value) < 1e9 else figure(value, 12)


def _set_weibull_ticks(axis: DrawnAxis, low: float, high: float) -> None:
    """Mark an axis as on Weibull paper. The usual shares come first, and no two are too close."""
    placed: dict[float, str] = {}
    least_gap = (high - low) / _MOST_TICKS
    for share in (*_PAPER_SHARES, *(10.0**-power for power in range(3, 10))):
        place = Scale.WEIBULL.place(share)
        is_free = all(abs(place - other) > least_gap for other in placed)
        if is_free and low <= place <= high:
            placed[place] = percent(share, 3)
    axis.set_ticks(list(placed), list(placed.values()))


def _set_log_ticks(axis: DrawnAxis) -> None:
    low, high = axis.get_view_interval()
    decades = math.log10(high) - math.log10(low)
    if decades < 1:
        axis.set_major_locator(ticker.MaxNLocator(7, steps=[1, 2, 5, 10]))
    elif decades < 3:
        axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))
    axis.set_major_formatter(ticker.FuncFormatter(_plain_number))
    axis.set_minor_formatter(ticker.NullFormatter())


def _series(plot: Plot) -> Sequence[Series]:
    return plot.series or [Series("", plot.line), Series("", plot.marks, Stroke.MARKS)]


def _weibull_paper(axes: Axes, series: Iterable[Series]) -> None:
    """Fit the vertical axis to the observed marks. The lines may run off the paper."""
    marked = (each for each in series if "marker" in _STROKES[each.stroke])
    marks = [y for each in marked for _, y in each.points] or [0.002]
    low = Scale.WEIBULL.place(min([*marks, 0.05])) - 0.4
    high = Scale.WEIBULL.place(max([*marks, 0.9])) + 0.2
    axes.set_ylim(low, high)
    axes.margins(x=0)
    _set_weibull_ticks(axes.yaxis, low, high)


def _look(series: Series) -> dict[str, Any]:
    look = dict(_STROKES[series.stroke])
    if series.group is None:
        return look
    group = _GROUPS[series.group]
    look["color"] = group.colour
    if series.stroke is Stroke.MARKS:
        look["marker"] = group.marker
    elif series.stroke is Stroke.LINE:
        look["linestyle"] = group.dashes
    return look


def _draw_series(axes: Axes, series: Series, scale: Scale) -> list[Artist]:
    xs, ys = zip(*series.points, strict=True)
    # matplotlib has no Weibull scale, so those heights are converted here.
    heights = [scale.place(y) for y in ys] if scale is Scale.WEIBULL else ys
    draw = axes.fill if series.stroke is Stroke.BAND else axes.plot
    return list(draw(xs, heights, **_look(series)))


def _set_axes(axes: Axes, plot: Plot, series: Iterable[Series]) -> None:
    if plot.across.scale is Scale.LOG:
        axes.set_xscale("log")
        axes.grid(which="minor", axis="x", linewidth=0.4)
        _set_log_ticks(axes.xaxis)
    else:
        axes.xaxis.set_major_locator(ticker.MaxNLocator(7, steps=[1, 2, 2.5, 5, 10]))
        axes.xaxis.set_major_formatter(ticker.FuncFormatter(_plain_number))
    if plot.up.scale is Scale.WEIBULL:
        _weibull_paper(axes, series)
    elif plot.up.scale is Scale.LOG:
        axes.set_yscale("log")
        _set_log_ticks(axes.yaxis)
    axes.set_xlabel(drawable(plot.across.label))
    axes.set_ylabel(drawable(plot.up.label))
    axes.grid()


def _plot(plot: Plot) -> Figure:
    drawing = Figure(figsize=(_WIDTH, _HEIGHT), layout="constrained")
    axes = drawing.add_subplot()
    series = [each for each in _series(plot) if each.points]
    # Series with the same label and group share an entry of the legend.
    entries: dict[tuple[str, int | None], list[Artist]] = {}
    for each in series:
        drawn = _draw_series(axes, each, plot.up.scale)
        entries.setdefault((each.label, each.group), []).extend(drawn)
    _set_axes(axes, plot, series)
    if all(each.label for each in series):
        # The blank is for older versions, which drop a label that starts with an underscore.
        labels = [f" {_shortened(drawable(label))}" for label, _ in entries]
        fits_one_row = sum(map(len, labels)) < _LEGEND_LETTERS
        columns = len(labels) if fits_one_row else 2
        # A tuple of artists is drawn as one entry, which matplotlib's type hints do not know.
        handles: list[Any] = [tuple(artists) for artists in entries.values()]
        drawing.legend(handles, labels, loc="outside upper center", ncols=columns)
    return drawing


def _shortened(name: str) -> str:
    """Long names often differ only at their ends, so it is the middle that goes."""
    half = _LONGEST_NAME // 2
    return name if len(name) <= _LONGEST_NAME else f"{name[:half]}…{name[1 - half :]}"


def _bars(bars: Bars) -> Figure:
    names, values = zip(*bars.values, strict=True)
    drawing = Figure(figsize=(_WIDTH, 0.65 + _BAR_HEIGHT * len(names)), layout="constrained")
    axes = drawing.add_subplot()
    places = range(len(names))
    drawn = axes.barh(places, values, height=0.65, color=_BLUE)
    texts = bars.texts or [figure(value) for value in values]
    axes.bar_label(drawn, texts, padding=3, fontsize=8)
    axes.set_yticks(places, [_shortened(drawable(name)) for name in names])
    axes.set_ylim(len(names) - 0.4, -0.6)
    # The longest bar needs room for its label.
    longest = max(values)
    axes.set_xlim(0, 1.18 * longest if longest else 1)
    axes.xaxis.set_major_locator(ticker.MaxNLocator(6, steps=[1, 2, 2.5, 5, 10]))
    axes.xaxis.set_major_formatter(ticker.FuncFormatter(_plain_number))
    axes.set_xlabel(drawable(bars.label))
    axes.grid(axis="x")
    axes.spines[["top", "right"]].set_visible(False)
    return drawing


def chart_svg(chart: Plot | Bars, prefix: str) -> str:
    """An SVG element whose ids start with the prefix."""
    source = io.StringIO()
    # The user's own settings do not apply. Nor does a warning of a letter that the font lacks.
    with style.context(["default", _LOOK]), warnings.catch_warnings(action="ignore"):
        drawing = _plot(chart) if isinstance(chart, Plot) else _bars(chart)
        drawing.savefig(source, format="svg")
    return for_page(source.getvalue(), prefix)
