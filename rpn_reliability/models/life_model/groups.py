"""Life data in groups: an answer for each, and the tests of whether they differ."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from scipy import special

from rpn_reliability.errors import InputError, located, quoted
from rpn_reliability.models.life_model.likelihood import FixedShape, Likelihood
from rpn_reliability.models.life_model.records import LifeRecord, gather
from rpn_reliability.models.life_model.solve import Life, life
from rpn_reliability.models.life_model.weibull import SIGNIFICANCE, fails_at_zero, likeliest
from rpn_reliability.wording import figure

_GROUPS_DIFFER = 0.01
_FAILURES_FOR_A_SCALE, _FAILURES_FOR_A_SHAPE = 3, 5


@dataclass(frozen=True)
class LifeGroups:
    groups: dict[str, Life]
    p_same_life: float | None
    """Tests one Weibull life for all against one for each. None unless every group has a fit."""
    p_same_scale: float | None
    """Tests one scale for all, where the groups share a shape. It needs no fit of each group."""
    warnings: tuple[str, ...] = ()

    @property
    def p_alike(self) -> float | None:
        return self.p_same_scale if self.p_same_life is None else self.p_same_life

    @property
    def differ(self) -> bool:
        return self.p_alike is not None and self.p_alike < SIGNIFICANCE


def _p_of(gain: float, freedom: int) -> float:
    return float(special.chdtrc(freedom, max(2 * gain, 0)))


def compare_groups(
    groups: Sequence[Sequence[LifeRecord]], shape: float | None
) -> tuple[float | None, float | None]:
    """`p_same_life` and `p_same_scale`, by the likelihood ratio."""
    from scipy.optimize import minimize_scalar

    each = [gather((), (), records) for records in groups]
    pooled = gather((), (), [record for records in groups for record in records])
    is_watched = all((lives.last_good > lives.entry).any() for lives in each)
    if len(each) < 2 or not is_watched or not pooled.failures.units or fails_at_zero(pooled):
        return None, None
    best, data = likeliest(pooled, shape), [Likelihood(lives) for lives in each]
    is_free = not (shape or isinstance(best, str))
    if isinstance(best, str):
        best = Likelihood(pooled).at(math.log(shape or 1))

    def loss(log_shape: float) -> float:
        return -sum(group.at(log_shape).most() for group in data)

    if is_free:
        near = (best.log_shape - 2, best.log_shape + 3)
        least = float(minimize_scalar(loss, bounds=near, method="bounded").fun)
    else:
        least = loss(best.log_shape)
    same_scale = _p_of(-least - best.most(), len(each) - 1)
    own = [fit for lives in each if is_free and isinstance(fit := likeliest(lives), FixedShape)]
    if len(own) < len(each):
        return None, same_scale
    return _p_of(sum(fit.most() for fit in own) - best.most(), 2 * (len(each) - 1)), same_scale


def _p_of_pooling(groups: Sequence[Sequence[LifeRecord]], repaired: bool) -> float:
    """The test needs failures. With few, groups drawn by lot would often seem to differ."""
    failures = [sum(each.count for each in group if each.failed is not None) for group in groups]
    is_scant = sum(failures) < _FAILURES_FOR_A_SCALE * len(groups)
    same_life, same_scale = compare_groups(groups, 1 if repaired or is_scant else None)
    p = same_scale if same_life is None or min(failures) < _FAILURES_FOR_A_SHAPE else same_life
    return 1 if p is None else p


def pooling_warnings(
    columns: Mapping[str, Sequence[Sequence[LifeRecord]]], repaired: bool
) -> list[str]:
    """One for each column of a table whose groups differ, though they were pooled."""
    warnings = []
    for name, groups in columns.items():
        if (p := _p_of_pooling(groups, repaired)) < _GROUPS_DIFFER:
            doubt = f"the groups in {quoted(name)} differ (p = {figure(p, 2)}), but are pooled"
            advice = "gives an answer for each, and --ignore pools them on purpose"
            warnings.append(f"{doubt}: --by {quoted(name)} {advice}")
    return warnings


def life_by_group(groups: Mapping[str, Sequence[LifeRecord]], **options: Any) -> LifeGroups:
    """Give `life`, with its options, for each group of records, and test whether they differ."""
    if not groups:
        raise InputError("there are no groups")
    results = {}
    for name, records in groups.items():
        with located(f"the group {quoted(name)}"):
            results[name] = life(records=records, **options)
    shape = 1.0 if options.get("repaired") else options.get("shape")
    is_whole = options.get("truncated_at") is None
    tests = compare_groups(list(groups.values()), shape) if is_whole else (None, None)
    warnings = (f"{name}: {warning}" for name, each in results.items() for warning in each.warnings)
    return LifeGroups(results, *tests, tuple(warnings))
