"""Several modes of failure: a Weibull life for each, and the life of a unit that has them all."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from rpn_reliability.errors import InputError, located, quoted
from rpn_reliability.models.life_model.likelihood import exp, root
from rpn_reliability.models.life_model.records import LifeRecord
from rpn_reliability.models.life_model.solve import Life, asked_ages, extrapolation_warnings, life
from rpn_reliability.models.life_model.weibull import B10_PERCENT
from rpn_reliability.wording import given


@dataclass(frozen=True)
class SharesAt:
    age: float
    reliability: float
    unreliability: float


@dataclass(frozen=True)
class AgeAt:
    percent: float
    age: float


@dataclass(frozen=True)
class AllModes:
    """A unit survives only if it survives every mode, so the modes' reliabilities multiply."""

    b10: float
    curves: dict[str, tuple[float, float]]
    """The shape and the scale of each mode. One that has no fit has a constant rate."""
    at: SharesAt | None = None
    b_life: AgeAt | None = None

    def hazards(self, age: float) -> dict[str, float]:
        return _hazards(self.curves, math.log(age))

    def share_failed(self, age: float) -> float:
        return -math.expm1(-sum(self.hazards(age).values()))


@dataclass(frozen=True)
class LifeModes(Life):
    """The fields of `Life` are those of all the failures, whatever their mode."""

    modes: dict[str, Life] = field(default_factory=dict)
    """In each, a unit that failed in another mode is a survivor."""
    all_modes: AllModes | None = None
    """None if some mode has neither a fit nor an MTBF."""

    @property
    def misfits(self) -> bool:
        """Whether the Weibull life of some mode does not fit, and so neither does their product."""
        return any(mode.misfits for mode in self.modes.values())


def _hazards(curves: Mapping[str, tuple[float, float]], log_age: float) -> dict[str, float]:
    """The cumulative hazard of each mode."""
    return {
        name: exp(shape * (log_age - math.log(scale))) for name, (shape, scale) in curves.items()
    }


def _age_at(curves: Mapping[str, tuple[float, float]], percent: float) -> float:
    hazard = -math.log1p(-percent / 100)
    # All the modes together bring so many failures no later than the worst one alone.
    latest = min(math.log(scale) + math.log(hazard) / shape for shape, scale in curves.values())
    return exp(root(lambda log_age: sum(_hazards(curves, log_age).values()) - hazard, latest))


def _all_modes(
    modes: Mapping[str, Life], at: float | None, percent: float | None
) -> AllModes | None:
    curves = {}
    for name, mode in modes.items():
        if mode.weibull and mode.weibull.scale:
            curves[name] = mode.weibull.shape, mode.weibull.scale
        elif mode.mtbf:
            curves[name] = 1.0, mode.mtbf
        else:
            return None
    shares = None
    if at is not None:
        hazard = sum(_hazards(curves, math.log(at)).values())
        shares = SharesAt(at, math.exp(-hazard), -math.expm1(-hazard))
    b_life = None if percent is None else AgeAt(percent, _age_at(curves, percent))
    return AllModes(_age_at(curves, B10_PERCENT), curves, shares, b_life)


def records_of_mode(
    name: str, failures: Mapping[str, Sequence[LifeRecord]], survivors: Sequence[LifeRecord]
) -> list[LifeRecord]:
    """A unit that failed in another mode had survived this one for as long as it worked."""
    records = list(failures[name])
    for mode, own in failures.items():
        if mode != name:
            for last_good, _, entry, count in own:
                records.append(LifeRecord(max(last_good, entry), None, entry, count))
    return [*records, *survivors]


def _warnings(modes: Mapping[str, Life]) -> Iterator[str]:
    """Each mode's own. Whether a question lies beyond the data is said once, for all together."""
    for name, mode in modes.items():
        left_out = [mode.unanswered, *extrapolation_warnings(mode, asked_ages(mode.weibull))]
        for warning in mode.warnings:
            if warning not in left_out:
                yield f"{name}: {warning}"
        if mode.weibull is None:
            reason = f"it has no Weibull fit, as {mode.no_weibull}"
            yield f"{name}: {reason}, so its rate is taken as constant"


def _extrapolations(pooled: Life, together: AllModes) -> list[str]:
    ages = {}
    if together.at:
        ages[f"the reliability at {given(together.at.age)}"] = together.at.age
    if together.b_life:
        ages[f"B{given(together.b_life.percent)}"] = together.b_life.age
    return extrapolation_warnings(pooled, ages or {"B10": together.b10})


def life_by_mode(
    failures: Mapping[str, Sequence[LifeRecord]],
    survivors: Sequence[LifeRecord] = (),
    **options: Any,
) -> LifeModes:
    """Give `life`, with its options, for each mode of failure, and then for all modes together.

    `failures` has each mode's records. The modes are taken to act independently.
    """
    listed = [record for own in failures.values() for record in own]
    if not listed or not all(failures.values()):
        raise InputError("every mode needs a failure, and there must be a mode")
    if any(each.failed is None for each in listed) or any(each.failed for each in survivors):
        raise InputError("give the failures under their modes, and the survivors apart")
    if options.get("repaired") or options.get("truncated_at") is not None:
        raise InputError("modes need lives: they do not go with repairs or a truncated sample")
    pooled = life(records=[*listed, *survivors], **options)
    modes = {}
    for name in failures:
        with located(f"the mode {quoted(name)}"):
            modes[name] = life(records=records_of_mode(name, failures, survivors), **options)
    together = _all_modes(modes, options.get("at"), options.get("b_life"))
    warnings = list(_warnings(modes))
    if together:
        warnings += _extrapolations(pooled, together)
    fields: dict[str, Any] = vars(pooled) | {"warnings": tuple(warnings), "unanswered": None}
    return LifeModes(**fields, modes=modes, all_modes=together)
