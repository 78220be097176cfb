"""The figures of a report of life data. Each is rounded here, once, for sentence and table."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from rpn_reliability.wording import DOWN, UP, chance, figure, given, rough, rounded, safely

if TYPE_CHECKING:
    from rpn_reliability.models.life_model.observed import ObservedLife
    from rpn_reliability.models.life_model.solve import Life
    from rpn_reliability.models.life_model.weibull import BLife, Interval, ReliabilityAt, Weibull

_SCALE = "scale (63% have failed)"
_RELIABILITY_DIGITS = 4


class Figure(NamedTuple):
    """An estimate and its limits, as they are written."""

    name: str
    value: str | None
    low: str
    high: str | None
    unit: str = ""
    is_observed: bool = False

    def __str__(self) -> str:
        return f"{self.value or f'at least {self.low}'}{self.unit}"

    @property
    def heading(self) -> str:
        name = self.name.removeprefix("the ")
        return f"{name}, in{self.unit}" if self.unit else name

    @property
    def limits(self) -> str:
        return f"{self.low} to {self.high}" if self.high else f"{self.low} or more"

    @property
    def cells(self) -> tuple[str, str]:
        return self.value or ("not reached" if self.is_observed else "none"), self.limits


class Pair(NamedTuple):
    """One figure by the Weibull life, and as it was observed."""

    fitted: Figure | None
    observed: Figure | None


def suffix(unit: str) -> str:
    """Only a plain unit such as hours can follow a number."""
    return "" if unit.startswith("the ") else f" {unit}"


def at_name(at: "ReliabilityAt", unit: str) -> str:
    return f"the reliability at {given(at.age)}{suffix(unit)}"


def b_name(percent: float) -> str:
    return f"B{given(percent)} ({given(percent)}% have failed)"


def _reliability(at: "ReliabilityAt", unit: str, is_observed: bool = False) -> Figure:
    complements = (at.unreliability, *reversed(at.unreliability_interval))
    values = (at.reliability and rounded(at.reliability, _RELIABILITY_DIGITS), *at.interval)
    value, low, high = (
        chance(each and safely(side, each, _RELIABILITY_DIGITS), rest, side)
        for each, rest, side in zip(values, complements, (0, DOWN, UP), strict=True)
    )
    if at.reliability is None:
        return Figure(at_name(at, unit), None, low, None)
    return Figure(at_name(at, unit), value, low, high, is_observed=is_observed)


def _age(name: str, age: float | None, interval: "Interval", unit: str, digits: int = 3) -> Figure:
    write, (low, high) = rough if digits == 3 else figure, interval
    ages = (age, high and safely(UP, high, digits))
    value, most = (None if each is None else write(each) for each in ages)
    return Figure(name, value, write(safely(DOWN, low, digits)), most, suffix(unit))


def _fitted_age(life: "BLife", unit: str) -> Figure:
    return _age(b_name(life.percent), life.age, life.interval, unit)


def _observed_age(life: "ObservedLife", oldest: float, unit: str, name: str = "") -> Figure:
    """These are times of the data, so they keep their digits."""
    low, high = life.interval
    interval = (oldest if low is None else low, high)
    each = _age(name or b_name(life.percent), life.age, interval, unit, digits=6)
    return each._replace(is_observed=True)


def mtbf(result: "Life", unit: str) -> Figure:
    return _age("the MTBF", result.mtbf, result.mtbf_interval, unit, digits=6)


def shape_cells(fit: "Weibull") -> tuple[str, str]:
    if fit.shape_interval is None:
        return given(fit.shape), "given, not fitted"
    return _age("the shape", fit.shape, fit.shape_interval, "").cells


def b10(result: "Life", unit: str) -> Pair:
    fit, seen = result.weibull, result.observed
    return Pair(
        _fitted_age(fit.b10_life, unit) if fit else None,
        _observed_age(seen.b10_life, result.oldest, unit) if seen else None,
    )


def asked(result: "Life", unit: str) -> Iterator[Pair]:
    fit, seen = result.weibull, result.observed
    at = Pair(
        _reliability(fit.at, unit) if fit and fit.at else None,
        _reliability(seen.at, unit, is_observed=True) if seen and seen.at else None,
    )
    b_life = Pair(
        _fitted_age(fit.b_life, unit) if fit and fit.b_life else None,
        _observed_age(seen.b_life, result.oldest, unit) if seen and seen.b_life else None,
    )
    return filter(any, (at, b_life))


def pairs(result: "Life", unit: str) -> list[Pair]:
    """What was asked for, and then B10 and the scale of a Weibull life."""
    listed = list(asked(result, unit))
    if fit := result.weibull:
        seen = result.observed
        scale = Pair(
            _age(_SCALE, fit.scale, fit.scale_interval, unit),
            _observed_age(seen.b63, result.oldest, unit, _SCALE) if seen else None,
        )
        listed += [b10(result, unit), scale]
    return list(dict.fromkeys(listed))


def trusted(pair: Pair, result: "Life") -> Figure | None:
    """The one to act on. Where the life does not fit, there may be none."""
    return pair.observed if result.misfits or not pair.fitted else pair.fitted
