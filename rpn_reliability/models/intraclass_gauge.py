"""A gauge study by AIAG's analysis of variance, crossed or nested."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import chain
from statistics import mode
from typing import NamedTuple

import numpy as np
from scipy import special

from rpn_reliability.errors import quoted
from rpn_reliability.models.chances import Floats
from rpn_reliability.models.intraclass_forms import mean_square
from rpn_reliability.wording import counted, rounded

POOLED_ABOVE = 0.25
"""An interaction may be pooled with the repeats if its p is above this."""


@dataclass(frozen=True)
class FTest:
    f: float | None
    """None where the mean square that it divides by is 0."""
    p: float | None
    """None where both mean squares are 0."""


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
    """The degrees of freedom and the mean square of each source, and of `pooled` if it is used."""
    tests: dict[str, FTest]
    """Whether the parts differ, whether the operators do, and whether they interact."""
    p_interaction: float | None
    """None in a nested study, which cannot show an interaction."""
    pooled: bool
    nested: bool
    tolerance: float | None
    percent_tolerance: float | None
    ranges: dict[str, list[float]]
    """For each operator, the range of the repeats on each part, in order."""
    range_limit: float
    """The upper control limit of those ranges."""
    step: float
    """The largest step of which every difference between scores is a multiple."""
    too_coarse: bool
    """Whether the step is over a tenth of the tolerance, or most of the ranges are 0."""


class _Source(NamedTuple):
    """A source of variation, with its degrees of freedom and its mean square."""

    df: int
    square: float


class _Analysis(NamedTuple):
    """The last three are variances."""

    sources: dict[str, _Source]
    tests: dict[str, FTest]
    repeatability: float
    reproducibility: float
    parts: float


def is_nested(raters: Sequence[Sequence[str]]) -> bool:
    """Whether each part belongs to one operator."""
    return all(len({*names}) <= 1 for names in raters)


def _operator_numbers(raters: Sequence[Sequence[str]]) -> dict[str, int]:
    """The operators are numbered in the order in which they first appear."""
    names = dict.fromkeys(chain.from_iterable(raters))
    return {name: number for number, name in enumerate(names)}


def _part_name(place: int, labels: Sequence[str]) -> str:
    return quoted(labels[place - 1]) if labels else f"{place} (counting in order)"


def _why_unbalanced_nested(raters: Sequence[Sequence[str]], labels: Sequence[str]) -> str | None:
    sizes = {place: len(names) for place, names in enumerate(raters, 1) if len(names)}
    usual = mode(sizes.values())
    for place, size in sizes.items():
        if size != usual:
            return (
                f"part {_part_name(place, labels)} has {counted(size, 'score')}, where {usual} is "
                "usual: in a nested study every part must be measured equally often"
            )
    parts_by_operator = Counter(names[0] for names in raters if len(names)).most_common()
    busiest, most = parts_by_operator[0]
    idlest, fewest = parts_by_operator[-1]
    if most != fewest:
        return (
            f"operator {idlest!r} has {counted(fewest, 'part')} and {busiest!r} has {most}: "
            "in a nested study every operator must have as many"
        )
    if most < 2:
        return "each operator has only one part, so operators cannot be told from parts"
    return None


def why_unbalanced(raters: Sequence[Sequence[str]], labels: Sequence[str]) -> str | None:
    """None if several operators measured every part, or as many of their own, equally often."""
    operators = _operator_numbers(raters)
    if len(operators) < 2:
        return "there is only one operator, and a gauge study needs two or more"
    if is_nested(raters):
        return _why_unbalanced_nested(raters, labels)
    parts = {place: Counter(names) for place, names in enumerate(raters, 1) if len(names)}
    usual = mode(times for part in parts.values() for times in part.values())
    for place, part in parts.items():
        for name in operators:
            if part[name] != usual:
                which = _part_name(place, labels)
                return (
                    f"operator {name!r} has {counted(part[name], 'score')} of part {which}, "
                    f"where {usual} is usual: every operator must "
                    "measure every part equally often"
                )
    return None


def crossed(scores: Floats, raters: Sequence[Sequence[str]]) -> Floats:
    """The scores of a balanced study, which come part by part, as [part, operator, repeat]."""
    numbers = _operator_numbers(raters)
    operators = [[numbers[name] for name in names] for names in raters if len(names)]
    order = np.argsort(operators, axis=1, kind="stable")
    ordered = np.take_along_axis(scores.reshape(order.shape), order, axis=1)
    return ordered.reshape(len(operators), len(numbers), -1)


def _nested(scores: Floats, raters: Sequence[Sequence[str]]) -> Floats:
    """As `crossed`, but a place on the first axis is another part for each operator."""
    numbers = _operator_numbers(raters)
    owners = [numbers[names[0]] for names in raters if len(names)]
    ordered = scores.reshape(len(owners), -1)[np.argsort(owners, kind="stable")]
    return ordered.reshape(len(numbers), len(owners) // len(numbers), -1).swapaxes(0, 1)


def _f_test(effect: _Source, error: _Source) -> FTest:
    f = effect.square / error.square if error.square else math.inf
    if math.isinf(f):
        return FTest(None, 0.0 if effect.square else None)
    return FTest(f, float(special.fdtrc(effect.df, error.df, f)))


def _excess(effect: _Source, error: _Source) -> float:
    return max(effect.square - error.square, 0)


def _source(deviations: Floats, scores: Floats, df: int) -> _Source:
    return _Source(df, mean_square(deviations, scores, df))


def _crossed_analysis(scores: Floats, cells: Floats, error: _Source, pool: bool) -> _Analysis:
    parts, operators, repeats = scores.shape
    rows, columns = cells.mean(axis=1, keepdims=True), cells.mean(axis=0, keepdims=True)
    by_parts = _source(rows, scores, parts - 1)
    by_operators = _source(columns, scores, operators - 1)
    interaction = _source(cells - rows - columns, scores, (parts - 1) * (operators - 1))
    sources = {
        "parts": by_parts,
        "operators": by_operators,
        "interaction": interaction,
        "repeats": error,
    }
    of_interaction = _f_test(interaction, error)
    if pool and of_interaction.p is not None and of_interaction.p > POOLED_ABOVE:
        df = interaction.df + error.df
        squares = interaction.df * interaction.square + error.df * error.square
        sources["pooled"] = _Source(df, squares / df)
        interaction = error = sources["pooled"]
    tests = {
        "parts": _f_test(by_parts, interaction),
        "operators": _f_test(by_operators, interaction),
        "interaction": of_interaction,
    }
    bias = _excess(by_operators, interaction) / (parts * repeats)
    return _Analysis(
        sources,
        tests,
        repeatability=error.square,
        reproducibility=bias + _excess(interaction, error) / repeats,
        parts=_excess(by_parts, interaction) / (operators * repeats),
    )


def _nested_analysis(scores: Floats, cells: Floats, error: _Source) -> _Analysis:
    parts, operators, repeats = scores.shape
    columns = cells.mean(axis=0, keepdims=True)
    by_parts = _source(cells - columns, scores, operators * (parts - 1))
    by_operators = _source(columns, scores, operators - 1)
    return _Analysis(
        {"parts": by_parts, "operators": by_operators, "repeats": error},
        {"parts": _f_test(by_parts, error), "operators": _f_test(by_operators, by_parts)},
        repeatability=error.square,
        reproducibility=_excess(by_operators, by_parts) / (parts * repeats),
        parts=_excess(by_parts, error) / repeats,
    )


@cache
def range_factor(repeats: int) -> float:
    """D4 of the control charts: 1 + 3 standard deviations of a normal range, over its mean."""
    step = 0.02
    lowest = np.arange(-8, 8, step)
    widths = np.arange(step / 2, 14, step)
    between = special.ndtr(lowest + widths[:, None]) - special.ndtr(lowest)
    density = np.exp(-(lowest**2) / 2) / math.sqrt(2 * math.pi)
    is_wider = 1 - repeats * step * (density * between ** (repeats - 1)).sum(axis=1)
    mean = step * float(is_wider.sum())
    mean_of_squares = step * float((2 * widths * is_wider).sum())
    return 1 + 3 * math.sqrt(mean_of_squares - mean**2) / mean


def _step(values: Floats) -> float:
    # Counting in a small decimal unit drops the noise in a float's last digits.
    unit = 10.0 ** (math.floor(math.log10(np.ptp(values))) - 9)
    counts = np.round((values - values.min()) / unit).astype(np.int64)
    return rounded(unit * int(np.gcd.reduce(counts)))


def is_wide_step(step: float, tolerance: float | None) -> bool:
    """AIAG's rule of ten: the tolerance should hold ten steps or more."""
    return tolerance is not None and rounded(10 * step) > rounded(tolerance)


def gauge_study(
    values: Floats, raters: Sequence[Sequence[str]], tolerance: float | None, pool: bool
) -> Gauge:
    """The values of a balanced study come part by part, and each operator repeats them."""
    nested = is_nested(raters)
    scores = _nested(values, raters) if nested else crossed(values, raters)
    parts, operators, repeats = scores.shape
    centred = scores - scores.mean()
    unit = float(np.abs(centred).max())
    cells = (centred / unit).mean(axis=2, keepdims=True)
    # Measuring each repeat from the first makes equal ones cancel exactly.
    within = (scores - scores[:, :, :1]) / unit
    error = _Source(parts * operators * (repeats - 1), float(within.var(axis=2, ddof=1).mean()))
    if nested:
        found = _nested_analysis(scores, cells, error)
    else:
        found = _crossed_analysis(scores, cells, error, pool)

    grr = found.repeatability + found.reproducibility
    categories = None  # AIAG's number of distinct categories
    if grr:
        categories = max(int(rounded(1.41 * math.sqrt(found.parts) / math.sqrt(grr))), 1)
    ranges = np.ptp(scores, axis=2)
    names = _operator_numbers(raters)
    step = _step(values)
    most_ranges_are_0 = float((ranges == 0).mean()) > 0.5
    return Gauge(
        repeatability=unit * math.sqrt(found.repeatability),
        reproducibility=unit * math.sqrt(found.reproducibility),
        parts=unit * math.sqrt(found.parts),
        total=unit * math.sqrt(grr + found.parts),
        percent_grr=100 * math.sqrt(grr / (grr + found.parts)),
        categories=categories,
        anova={name: (df, unit * unit * square) for name, (df, square) in found.sources.items()},
        tests=found.tests,
        p_interaction=None if nested else found.tests["interaction"].p,
        pooled="pooled" in found.sources,
        nested=nested,
        tolerance=tolerance,
        percent_tolerance=600 * unit * math.sqrt(grr) / tolerance if tolerance else None,
        ranges=dict(zip(names, ranges.T.tolist(), strict=True)),
        range_limit=range_factor(repeats) * float(ranges.mean()),
        step=step,
        too_coarse=is_wide_step(step, tolerance) or most_ranges_are_0,
    )
