"""The figures of a report of life data. Each is rounded here, once, for sentence and table."""

from typing import TYPE_CHECKING, NamedTuple

from rpn_reliability.wording import (
    DOWN,
    UP,
    chance,
    figure,
    given,
    one_sided,
    percent,
    rough,
    rounded,
    safely,
)

if TYPE_CHECKING:
    from rpn_reliability.models.life_model.observed import ObservedLife
    from rpn_reliability.models.life_model.solve import Life
    from rpn_reliability.models.life_model.weibull import BLife, Interval, ReliabilityAt, Weibull

ANY_UNIT = "the data's unit"
"""It stands for a unit of time that is not known."""
SHAPE = "shape (1 is a constant rate)"
_SCALE = "scale (63% have failed)"
_RELIABILITY_DIGITS = 4
_ROUGH_DIGITS, _FULL_DIGITS = 3, 6


class Figure(NamedTuple):
    """An estimate and its limits, as they are written."""

    name: str
    value: str | None
    """None if the data give only a lower limit."""
    low: str
    high: str | None
    unit: str = ""
    """With a blank before it, as `suffix` gives it."""
    is_observed: bool = False

    def __str__(self) -> str:
        value = self.value or f"at least {self.low}"
        return f"{value}{self.unit}"

    @property
    def heading(self) -> str:
        name = self.name.removeprefix("the ")
        return f"{name}, in{self.unit}" if self.unit else name

    @property
    def limits(self) -> str:
        return f"{self.low} to {self.high}" if self.high else f"{self.low} or more"

    @property
    def cells(self) -> tuple[str, str]:
        """The estimate and the interval, for a table."""
        no_value = "not reached" if self.is_observed else "none"
        return self.value or no_value, self.limits


class Pair(NamedTuple):
    """One figure by the Weibull life, and as it was observed."""

    fitted: Figure | None
    observed: Figure | None

    @property
    def name(self) -> str:
        either = self.fitted or self.observed
        assert either is not None
        return either.name


def suffix(unit: str) -> str:
    """The unit as it follows a number. One such as "the data's unit" cannot, and gives nothing."""
    return "" if unit.startswith("the ") else f" {unit}"


def with_unit(name: str, unit: str) -> str:
    """The heading of a time, such as "MTBF, in hours"."""
    return f"{name}, in {unit}" if suffix(unit) else name


def one_end_confidence(confidence: float) -> str:
    """The words for one end of a two-sided interval. One end of 90% has 95%."""
    return one_sided((1 + confidence) / 2)


def interval_header(confidence: float) -> str:
    return f"{percent(confidence)} interval, two-sided"


def at_name(age: float, unit: str) -> str:
    return f"the reliability at {given(age)}{suffix(unit)}"


def b_name(percent_failed: float) -> str:
    return f"B{given(percent_failed)} ({given(percent_failed)}% have failed)"


def _reliability_limit(side: int, limit: float, complement: float) -> str:
    return chance(safely(side, limit, _RELIABILITY_DIGITS), complement, side)


def _reliability(at: "ReliabilityAt", unit: str, is_observed: bool = False) -> Figure:
    name = at_name(at.age, unit)
    lowest, highest = at.interval
    least_failed, most_failed = at.unreliability_interval
    low = _reliability_limit(DOWN, lowest, most_failed)
    if at.reliability is None:
        return Figure(name, None, low, None)
    value = chance(rounded(at.reliability, _RELIABILITY_DIGITS), at.unreliability)
    high = _reliability_limit(UP, highest, least_failed)
    return Figure(name, value, low, high, is_observed=is_observed)


def _estimate(
    name: str, value: float | None, interval: "Interval", unit: str = "", in_full: bool = False
) -> Figure:
    """An age or a shape, with its limits rounded outwards. `unit` is empty for a shape."""
    write = figure if in_full else rough
    digits = _FULL_DIGITS if in_full else _ROUGH_DIGITS
    low, high = interval
    return Figure(
        name,
        value=None if value is None else write(value),
        low=write(safely(DOWN, low, digits)),
        high=None if high is None else write(safely(UP, high, digits)),
        unit=suffix(unit) if unit else "",
    )


def _fitted_age(life: "BLife", unit: str) -> Figure:
    return _estimate(b_name(life.percent), life.age, life.interval, unit)


def _observed_age(life: "ObservedLife", oldest: float, unit: str, name: str = "") -> Figure:
    """These are times of the data, so they keep their digits."""
    low, high = life.interval
    interval = (oldest if low is None else low, high)
    each = _estimate(name or b_name(life.percent), life.age, interval, unit, in_full=True)
    return each._replace(is_observed=True)


def mtbf(result: "Life", unit: str) -> Figure:
    return _estimate("the MTBF", result.mtbf, result.mtbf_interval, unit, in_full=True)


def shape_cells(fit: "Weibull") -> tuple[str, str]:
    if fit.shape_interval is None:
        return given(fit.shape), "given, not fitted"
    return _estimate("the shape", fit.shape, fit.shape_interval).cells


def b10(result: "Life", unit: str) -> Pair:
    fit, seen = result.weibull, result.observed
    return Pair(
        _fitted_age(fit.b10_life, unit) if fit else None,
        _observed_age(seen.b10_life, result.oldest, unit) if seen else None,
    )


def asked(result: "Life", unit: str) -> list[Pair]:
    """The figures that --at and --b-life asked for."""
    fit, seen = result.weibull, result.observed
    at = Pair(
        _reliability(fit.at, unit) if fit and fit.at else None,
        _reliability(seen.at, unit, is_observed=True) if seen and seen.at else None,
    )
    b_life = Pair(
        _fitted_age(fit.b_life, unit) if fit and fit.b_life else None,
        _observed_age(seen.b_life, result.oldest, unit) if seen and seen.b_life else None,
    )
    return [pair for pair in (at, b_life) if pair.fitted or pair.observed]


def pairs(result: "Life", unit: str) -> list[Pair]:
    """What was asked for, and then B10 and the scale of a Weibull life."""
    listed = asked(result, unit)
    if fit := result.weibull:
        seen = result.observed
        scale = Pair(
            _estimate(_SCALE, fit.scale, fit.scale_interval, unit),
            _observed_age(seen.b63, result.oldest, unit, _SCALE) if seen else None,
        )
        listed += [b10(result, unit), scale]
    return list(dict.fromkeys(listed))


def trusted(pair: Pair, result: "Life") -> Figure | None:
    """The figure to act on. If the Weibull life does not fit, there may be none."""
    if pair.fitted and not result.misfits:
        return pair.fitted
    return pair.observed
