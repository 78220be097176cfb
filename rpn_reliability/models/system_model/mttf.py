"""Integrates R(t) for the mean time to failure.

Each pass over a large diagram is slow but takes any number of times at once. So the integral is
cut into panels, and one pass serves every panel that has not yet settled.
"""

import math
from collections.abc import Callable

import numpy as np

from rpn_reliability.models.chances import Floats

_NODES = np.cos(np.linspace(np.pi, 0, 33))
_TOLERANCE = 1e-9
_MOST_PASSES = 30
_CURVE_END = 0.02


def _weights(nodes: Floats) -> Floats:
    """Clenshaw-Curtis weights on [-1, 1]. The ends are nodes, so no sudden drop goes unseen."""
    moments = [2 / (1 - n * n) if n % 2 == 0 else 0 for n in range(len(nodes))]
    chebyshev = np.cos(np.outer(np.arange(len(nodes)), np.arccos(nodes)))
    return np.asarray(np.linalg.solve(chebyshev, np.array(moments)))


def mean_life(
    reliability: Callable[[Floats], Floats], first: float, last: float
) -> tuple[float, tuple[tuple[float, float], ...]]:
    """The integral of R(t), and points (t, R) until little is left.

    `first` is a time near the first failure, and `last` one that nothing outlives.
    """
    fine, coarse = _weights(_NODES), _weights(_NODES[::2])
    panels = math.ceil(math.log(last, 4) - math.log(first, 4))
    edges = np.append(0, np.geomspace(first, last, panels + 1))
    starts, ends = edges[:-1], edges[1:]
    settled = 0.0
    seen: dict[float, float] = {}
    for passes_left in range(_MOST_PASSES, 0, -1):
        halves = (ends - starts) / 2
        times = starts[:, None] + halves[:, None] * (_NODES + 1)
        values = reliability(times.ravel()).reshape(times.shape)
        seen.update(zip(times.ravel().tolist(), values.ravel().tolist(), strict=True))
        areas = halves * (values @ fine)
        errors = np.abs(areas - halves * (values[:, ::2] @ coarse))
        unsettled = errors > _TOLERANCE * (settled + areas.sum())
        if passes_left == 1:
            unsettled[:] = False  # The last pass takes every panel as it is.
        settled += float(areas[~unsettled].sum())
        if not unsettled.any():
            break
        cuts = np.linspace(starts[unsettled], ends[unsettled], 5)
        starts, ends = cuts[:-1].ravel(), cuts[1:].ravel()
    known_times, known = np.array(sorted(seen.items())).T
    grid = np.linspace(0, known_times[np.argmax(known < _CURVE_END)], 61)
    curve = zip(grid.tolist(), np.minimum(reliability(grid), 1).tolist(), strict=True)
    return settled, tuple(curve)
