"""Small plots in Braille dots, drawn by plotille."""

from collections.abc import Sequence
from itertools import pairwise

from rpn_reliability.reports.report import Plot, Scale, Series, Stroke
from rpn_reliability.text import printable

_HEIGHT = 10
_NARROWEST, _WIDEST = 20, 60
_LABEL_WIDTH = 8
_EMPTY_BRAILLE = "\u2800"


def _share(scale: Scale, value: float, first: float, last: float) -> float:
    """How far the value lies along its axis, from 0 to 1."""
    return (scale.place(value) - scale.place(first)) / (scale.place(last) - scale.place(first))


def _axis_label(value: float) -> str:
    label = f"{value:.4g}"
    return label if len(label) <= _LABEL_WIDTH else f"{float(label):.2g}"


def _with_y_axis(rows: Sequence[str], bottom: float, top: float) -> list[str]:
    labels = [""] * _HEIGHT
    labels[0], labels[-1] = _axis_label(top), _axis_label(bottom)
    return [
        f"{label:>{_LABEL_WIDTH}} │{row.replace(_EMPTY_BRAILLE, ' ')}".rstrip()
        for label, row in zip(labels, rows, strict=True)
    ]


def _x_axis(left: float, right: float, width: int) -> list[str]:
    margin = " " * _LABEL_WIDTH
    half = width // 2
    labels = f"{left:.5g}".ljust(half) + f"{right:.5g}".rjust(width - half)
    return [f"{margin} └{'─' * width}", f"{margin}  {labels}"]


def draw(plot: Plot, columns: int) -> str:
    """The plot as lines of text. It is empty if the plot is flat."""
    import plotille

    if plot.line:
        series = [Series("", plot.line), Series("", plot.marks, Stroke.MARKS)]
    else:
        series = [each for each in plot.series if each.group is not None]
    if not series:
        return ""
    xs, ys = zip(*(point for each in series for point in each.points), strict=True)
    left, right = min(xs), max(xs)
    bottom, top = min(ys), max(ys)
    if left == right or bottom == top:
        return ""
    width = max(_NARROWEST, min(_WIDEST, columns - _LABEL_WIDTH - 3))
    canvas = plotille.Canvas(width, _HEIGHT, xmin=0, ymin=0, xmax=1, ymax=1)

    def placed(x: float, y: float) -> tuple[float, float]:
        across = _share(plot.across.scale, x, left, right)
        up = _share(plot.up.scale, y, bottom, top)
        # The canvas leaves out its far edges, so the points stay one dot inside them.
        # A character is 2 dots wide and 4 high.
        return across * (1 - 1 / (2 * width)), up * (1 - 1 / (4 * _HEIGHT))

    for each in series:
        if each.stroke is Stroke.LINE:
            for start, end in pairwise(placed(*point) for point in each.points):
                canvas.line(*start, *end)
    # The marks come last, so that no line hides one.
    for each in series:
        if each.stroke is Stroke.MARKS:
            marker = "o" if each.group is None else str(each.group + 1)
            for point in each.points:
                canvas.point(*placed(*point), marker=marker)
    rows = _with_y_axis(canvas.plot("\n").split("\n"), bottom, top)
    return "\n".join([printable(plot.title), *rows, *_x_axis(left, right, width)])
