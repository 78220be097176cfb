"""Life data in groups: an answer for each, and the tests of whether they differ."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, NamedTuple

from scipy import special

from rpn_reliability.errors import InputError, located, quoted
from rpn_reliability.models.life_model.like_groups import SHARED_LOG_SHAPES, Inflation, inflation
from rpn_reliability.models.life_model.likelihood import FixedShape, Likelihood
from rpn_reliability.models.life_model.records import LifeRecord, Lives, gather
from rpn_reliability.models.life_model.solve import Life, life
from rpn_reliability.models.life_model.weibull import SIGNIFICANCE, fails_at_zero, likeliest
from rpn_reliability.shell import shell_word
from rpn_reliability.wording import p_value

_MANY_FAILURES = 100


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


class _Ratios(NamedTuple):
    """Twice the gain in log-likelihood over the pooled fit, and what it was found from."""

    groups: list[Lives]
    pooled: FixedShape
    is_shape_free: bool
    scale: float
    """The ratio where each group has its own scale."""
    life: float | None
    """The ratio where each has its own shape as well."""

    def p_values(self, excess: Inflation) -> tuple[float | None, float]:
        freedom = len(self.groups) - 1
        same_life = None if self.life is None else _p_of(self.life / excess.life, 2 * freedom)
        return same_life, _p_of(self.scale / excess.scale, freedom)

    def p_alike(self, excess: Inflation) -> float:
        same_life, same_scale = self.p_values(excess)
        return same_scale if same_life is None else same_life

    def simulated_excess(self) -> Inflation:
        # A group of r failures adds about 3/r to a ratio, whose standard deviation is about 2√k
        # for k groups. With so many failures in each, that is too little to move p.
        enough = max(_MANY_FAILURES, 20 * math.sqrt(len(self.groups)))
        if all(lives.failures.units >= enough for lives in self.groups):
            return Inflation()
        return inflation(self.groups, self.pooled, is_shape_free=self.is_shape_free)


def _p_of(ratio: float, freedom: int) -> float:
    return float(special.chdtrc(freedom, max(ratio, 0)))


def _most_with_one_shape(groups: Sequence[Lives], pooled: FixedShape, is_shape_free: bool) -> float:
    """The greatest log-likelihood where the groups share a shape, and each has its own scale."""
    from scipy.optimize import minimize_scalar

    likelihoods = [Likelihood(lives) for lives in groups]

    def loss(log_shape: float) -> float:
        return -sum(group.at(log_shape).most() for group in likelihoods)

    if not is_shape_free:
        return -loss(pooled.log_shape)
    near = (pooled.log_shape + SHARED_LOG_SHAPES[0], pooled.log_shape + SHARED_LOG_SHAPES[1])
    return -float(minimize_scalar(loss, bounds=near, method="bounded").fun)


def _ratios(groups: Sequence[Sequence[LifeRecord]], shape: float | None) -> _Ratios | None:
    """None where the data allow no test."""
    by_group = [gather((), (), records) for records in groups]
    pooled = gather((), (), list(chain.from_iterable(groups)))
    all_seen_working = all((lives.last_good > lives.entry).any() for lives in by_group)
    if len(by_group) < 2 or not all_seen_working:
        return None
    if not pooled.failures.units or fails_at_zero(pooled):
        return None
    best = likeliest(pooled, shape)
    is_shape_free = not shape
    if isinstance(best, str):
        best = Likelihood(pooled).at(math.log(shape or 1))
        is_shape_free = False
    of_scale = 2 * (_most_with_one_shape(by_group, best, is_shape_free) - best.most())
    of_life = None
    if is_shape_free:
        fits = [fit for fit in map(likeliest, by_group) if isinstance(fit, FixedShape)]
        if len(fits) == len(by_group):
            of_life = 2 * (sum(fit.most() for fit in fits) - best.most())
    return _Ratios(by_group, best, is_shape_free, of_scale, of_life)


def compare_groups(
    groups: Sequence[Sequence[LifeRecord]], shape: float | None, plain: bool = False
) -> tuple[float | None, float | None]:
    """`p_same_life` and `p_same_scale`, by the likelihood ratio.

    Unless the test is to be `plain`, each ratio is scaled by its mean in groups that are alike.
    """
    ratios = _ratios(groups, shape)
    if ratios is None:
        return None, None
    return ratios.p_values(Inflation() if plain else ratios.simulated_excess())


def pooling_warnings(
    columns: Mapping[str, Sequence[Sequence[LifeRecord]]], repaired: bool
) -> list[str]:
    """One for each column of a table whose groups differ, though they were pooled.

    The columns share the risk of a false alarm, so that it does not grow with their number.
    """
    warnings = []
    for name, groups in columns.items():
        threshold = SIGNIFICANCE / len(columns)
        ratios = _ratios(groups, 1 if repaired else None)
        # Scaling never lowers p, so most columns need no simulation.
        if ratios is None or ratios.p_alike(Inflation()) >= threshold:
            continue
        p = ratios.p_alike(ratios.simulated_excess())
        if p < threshold:
            doubt = f"the groups in {quoted(name)} differ ({p_value(p)}), but are pooled"
            advice = "gives an answer for each, and --ignore pools them on purpose"
            warnings.append(f"{doubt}: --by {shell_word(name)} {advice}")
    return warnings


def life_by_group(groups: Mapping[str, Sequence[LifeRecord]], **options: Any) -> LifeGroups:
    """Give `life`, with its options, for each group of records, and test whether they differ.

    The tests are corrected for few failures, unless `intervals="fisher"` asks for the plain ones.
    """
    if not groups:
        raise InputError("there are no groups")
    results = {}
    for name, records in groups.items():
        with located(f"the group {quoted(name)}"):
            results[name] = life(records=records, **options)
    shape = 1.0 if options.get("repaired") else options.get("shape")
    p_same_life = p_same_scale = None
    if options.get("truncated_at") is None:
        plain = options.get("intervals") == "fisher"
        p_same_life, p_same_scale = compare_groups(list(groups.values()), shape, plain)
    warnings = []
    for name, result in results.items():
        warnings += [f"{name}: {warning}" for warning in result.warnings]
    return LifeGroups(results, p_same_life, p_same_scale, tuple(warnings))
