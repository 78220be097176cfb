"""A gauge study by AIAG's analysis of variance, which here always keeps the interaction."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rpn_reliability.errors import quoted
from rpn_reliability.models.chances import Floats
from rpn_reliability.models.intraclass_forms import mean_square
from rpn_reliability.wording import counted, rounded


@dataclass(frozen=True)
class Gauge:
    """The first four are standard deviations, in the unit of the scores."""

    repeatability: float
    reproducibility: float
    parts: float
    total: float
    percent_grr: float
    categories: int | None
    """None where the gauge shows no error at all, so that nothing limits them."""
    anova: dict[str, tuple[int, float]]
    """The degrees of freedom and the mean square of each source."""


def why_unbalanced(raters: Sequence[Sequence[str]], labels: Sequence[str]) -> str | None:
    """None if each of several operators measured every part equally often."""
    operators = dict.fromkeys(name for names in raters for name in names)
    if len(operators) < 2:
        return "there is only one operator, and a gauge study needs two or more"
    parts = {place: Counter(names) for place, names in enumerate(raters, 1) if len(names)}
    usual = Counter(times for part in parts.values() for times in part.values()).most_common()[0][0]
    for place, part in parts.items():
        for name in operators:
            if part[name] != usual:
                which = quoted(labels[place - 1]) if labels else f"{place} (counting in order)"
                return (
                    f"operator {name!r} has {counted(part[name], 'score')} of part {which}, "
                    f"where {usual} is usual: every operator must "
                    "measure every part equally often"
                )
    return None


def crossed(scores: Floats, raters: Sequence[Sequence[str]]) -> Floats:
    """The scores of a balanced study, which come part by part, as [part, operator, repeat]."""
    codes: dict[str, int] = {}
    who = [[codes.setdefault(name, len(codes)) for name in names] for names in raters if len(names)]
    order = np.argsort(who, axis=1, kind="stable")
    ordered = np.take_along_axis(scores.reshape(order.shape), order, axis=1)
    return ordered.reshape(len(who), len(codes), -1)


def gauge_study(scores: Floats) -> Gauge:
    """The scores are as `crossed` gives them."""
    parts, operators, repeats = scores.shape
    centred = scores - scores.mean()
    unit = float(np.abs(centred).max())
    cells = (centred / unit).mean(axis=2, keepdims=True)
    rows, columns = cells.mean(axis=1, keepdims=True), cells.mean(axis=0, keepdims=True)
    # Measuring each repeat from the first makes equal ones cancel exactly.
    within = (scores - scores[:, :, :1]) / unit
    error = float(within.var(axis=2, ddof=1).mean())
    by_parts = mean_square(rows, scores, parts - 1)
    by_operators = mean_square(columns, scores, operators - 1)
    interaction = mean_square(cells - rows - columns, scores, (parts - 1) * (operators - 1))

    bias = max(by_operators - interaction, 0) / (parts * repeats)
    reproducibility = bias + max(interaction - error, 0) / repeats
    of_parts = max(by_parts - interaction, 0) / (operators * repeats)
    grr = error + reproducibility
    return Gauge(
        repeatability=unit * math.sqrt(error),
        reproducibility=unit * math.sqrt(reproducibility),
        parts=unit * math.sqrt(of_parts),
        total=unit * math.sqrt(grr + of_parts),
        percent_grr=100 * math.sqrt(grr / (grr + of_parts)),
        categories=int(rounded(1.41 * math.sqrt(of_parts) / math.sqrt(grr))) if grr else None,
        anova={
            "parts": (parts - 1, unit * unit * by_parts),
            "operators": (operators - 1, unit * unit * by_operators),
            "interaction": ((parts - 1) * (operators - 1), unit * unit * interaction),
            "repeats": (parts * operators * (repeats - 1), unit * unit * error),
        },
    )
