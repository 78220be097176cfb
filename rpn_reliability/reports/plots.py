"""Small plots in Braille dots, drawn by plotille."""

from itertools import pairwise

from rpn_reliability.reports.report import Plot, Scale, Series, Stroke
from rpn_reliability.text import printable

_HEIGHT = 10
_WIDEST = 60
_LABEL = 8


def _share(scale: Scale, value: float, first: float, last: float) -> float:
    return (scale.place(value) - scale.place(first)) / (scale.place(last) - scale.place(first))


def draw(plot: Plot, columns: int) -> str:
    """Empty if the plot is flat."""
    import plotille

    series = [each for each in plot.series if each.group is not None]
    if plot.line:
        series = [Series("", plot.line), Series("", plot.marks, Stroke.MARKS)]
    if not series:
        return ""
    xs, ys = zip(*(point for each in series for point in each.points), strict=True)
    (left, right), (bottom, top) = (min(xs), max(xs)), (min(ys), max(ys))
    if left == right or bottom == top:
        return ""
    width = max(20, min(_WIDEST, columns - _LABEL - 3))
    # The canvas leaves out its far edges, so the points go just inside them.
    canvas = plotille.Canvas(width, _HEIGHT, xmin=0, ymin=0, xmax=1, ymax=1)

    def placed(x: float, y: float) -> tuple[float, float]:
        across = _share(plot.across.scale, x, left, right)
        up = _share(plot.up.scale, y, bottom, top)
        return across * (1 - 1 / (2 * width)), up * (1 - 1 / (4 * _HEIGHT))

    for line in (each for each in series if each.stroke is Stroke.LINE):
        for start, end in pairwise(placed(*point) for point in line.points):
            canvas.line(*start, *end)
    for marks in (each for each in series if each.stroke is Stroke.MARKS):
        marker = "o" if marks.group is None else str(marks.group + 1)
        for point in marks.points:
            canvas.point(*placed(*point), marker=marker)
    labels = [f"{top:.4g}", *[""] * (_HEIGHT - 2), f"{bottom:.4g}"]
    labels = [label if len(label) <= _LABEL else f"{float(label):.2g}" for label in labels]
    rows = zip(labels, canvas.plot("\n").split("\n"), strict=True)
    lines = [f"{label:>{_LABEL}} │{row.replace(chr(0x2800), ' ')}".rstrip() for label, row in rows]
    axis = f"{'':{_LABEL}} └{'─' * width}"
    ends = f"{'':{_LABEL + 2}}{left:<{width // 2}.5g}{right:>{width - width // 2}.5g}"
    return "\n".join([printable(plot.title), *lines, axis, ends])
