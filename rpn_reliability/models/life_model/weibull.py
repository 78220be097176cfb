"""The Weibull fit of `life`, its limits, and its test of a constant failure rate."""

import math
from dataclasses import dataclass

import numpy as np

from rpn_reliability.models.chances import risk_of
from rpn_reliability.models.life_model.approximate import Fisher, Profile, floor_of
from rpn_reliability.models.life_model.conditional import Conditional
from rpn_reliability.models.life_model.likelihood import LOG_SHAPES, FixedShape, Likelihood, exp
from rpn_reliability.models.life_model.records import Lives
from rpn_reliability.models.mtbf_model import two_sided
from rpn_reliability.wording import figure, p_value, rough

SIGNIFICANCE = 0.05
B10_PERCENT = 10
TOO_CLOSE = "the failures lie too close together to settle a shape"
# Below this many failures, a large-sample test gives twice as many false alarms as its p says.
_FEW_FAILURES = 6
# Ages at entry or inspections that lead to a smaller shape only show that they settle none.
_LEAST_SHAPE = 0.05

Interval = tuple[float, float | None]
"""Two-sided. An upper end that does not exist, or is too large for a float, is None."""


@dataclass(frozen=True)
class ReliabilityAt:
    age: float
    reliability: float | None
    interval: tuple[float, float]
    unreliability: float | None
    unreliability_interval: tuple[float, float]
    """These keep the digits that a reliability near 1 loses."""


@dataclass(frozen=True)
class BLife:
    """The age by which a percentage of the units have failed."""

    percent: float
    age: float | None
    interval: Interval


@dataclass(frozen=True)
class Weibull:
    """A known shape has no interval and no test. With no failure there are only limits."""

    shape: float
    scale: float | None
    shape_interval: Interval | None
    scale_interval: Interval
    b10: float | None
    b10_interval: Interval
    p_constant_rate: float | None
    intervals: str = "conditional"
    """How the limits were found: conditional, profile, fisher or chi-square."""
    at: ReliabilityAt | None = None
    b_life: BLife | None = None
    p_fit: float | None = None
    """Tests this life against what was observed."""
    no_p_fit: str | None = None
    """Why the fit was not tested."""
    misfits: bool = False
    """Whether `p_fit` is below 0.05, and the two curves differ enough to matter."""

    @property
    def rejects_constant_rate(self) -> bool:
        """Whether the data speak against a shape of 1."""
        return self.p_constant_rate is not None and self.p_constant_rate < SIGNIFICANCE

    @property
    def fit_is_doubted(self) -> bool:
        """Whether the test finds a misfit, however slight."""
        return self.p_fit is not None and self.p_fit < SIGNIFICANCE

    @property
    def changes_with_age(self) -> bool:
        """Whether the data, or a shape that was given, say that no MTBF describes the units."""
        is_shape_given = self.shape_interval is None
        return self.rejects_constant_rate or (is_shape_given and self.shape != 1)

    @property
    def b10_life(self) -> BLife:
        return BLife(B10_PERCENT, self.b10, self.b10_interval)

    def share_failed(self, age: float) -> float:
        """The share of the units that the fit expects to have failed by an age."""
        ratio = age / (self.scale or math.inf)
        return -math.expm1(-exp(self.shape * math.log(ratio))) if ratio else 0.0


class _KnownShape:
    """With each age raised to the shape, the failure rate is constant."""

    def __init__(self, best: FixedShape, lives: Lives, confidence: float) -> None:
        self._shape = best.shape
        if lives.is_inspected:
            self._rates = best.rates_above(floor_of(best, risk_of(confidence) / 2))
        else:
            low, high = two_sided(1, best.data.failures, lives.ended_by_clock, confidence)
            least = -math.log(high) - best.log_exposure if high else -math.inf
            self._rates = least, -math.log(low) - best.log_exposure

    def ages(self, log_hazard: float) -> tuple[float, float]:
        low, high = self._rates
        return (log_hazard - high) / self._shape, (log_hazard - low) / self._shape

    def hazards(self, log_age: float) -> tuple[float, float]:
        low, high = self._rates
        return low + self._shape * log_age, high + self._shape * log_age


def _finite(value: float) -> float | None:
    return value if value < math.inf else None


def _log_hazard(percent: float) -> float:
    return math.log(-math.log1p(-percent / 100))


class Fit:
    """Works out each limit only when it is asked for.

    The methods of limits give ages and cumulative hazards as logarithms, and ages as shares of the
    longest.
    """

    def __init__(
        self, best: FixedShape, lives: Lives, confidence: float, method: str, shape: float = 0
    ) -> None:
        """A `shape` is one that was known beforehand."""
        self.best = best
        self.shape = shape or best.shape
        self._rate = best.best_rate() if best.data.failures else -math.inf
        self._free_shape_limits: Conditional | Profile | Fisher | None = None
        tail = risk_of(confidence) / 2
        if shape:
            self.method = "profile" if lives.is_inspected else "chi-square"
        elif method == "fisher":
            self.method = "fisher"
            self._free_shape_limits = Fisher(best, tail)
        elif lives.is_plain:
            self.method = "conditional"
            self._free_shape_limits = Conditional(best, lives, tail)
        else:
            self.method = "profile"
            self._free_shape_limits = Profile(best, tail)
        self._limits = self._free_shape_limits or _KnownShape(best, lives, confidence)

    def _age(self, log_age: float) -> float:
        return exp(log_age + math.log(self.best.data.longest))

    def age(self, log_hazard: float) -> float | None:
        return _finite(self._age((log_hazard - self._rate) / self.shape))

    def ages(self, log_hazard: float) -> Interval:
        low, high = map(self._age, self._limits.ages(log_hazard))
        return min(low, 1e308), _finite(high)

    def b_life(self, percent: float) -> BLife:
        return BLife(percent, self.age(_log_hazard(percent)), self.ages(_log_hazard(percent)))

    def at(self, age: float) -> ReliabilityAt:
        log_age = self.best.data.log_age(age)
        least, most = map(exp, self._limits.hazards(log_age))
        reliability = unreliability = None
        if self.best.data.failures:
            hazard = exp(self._rate + self.shape * log_age)
            reliability, unreliability = math.exp(-hazard), -math.expm1(-hazard)
        return ReliabilityAt(
            age,
            reliability,
            (math.exp(-most), math.exp(-least)),
            unreliability,
            (-math.expm1(-least), -math.expm1(-most)),
        )

    def shapes(self) -> Interval | None:
        if self._free_shape_limits is None:
            return None
        low, high = map(exp, self._free_shape_limits.shapes())
        return low, _finite(high)

    def p_constant_rate(self) -> float | None:
        return self._free_shape_limits.p_constant_rate() if self._free_shape_limits else None

    def result(self, at: float | None, b_life: float | None) -> Weibull:
        b10 = self.b_life(B10_PERCENT)
        return Weibull(
            shape=self.shape,
            scale=self.age(0),
            shape_interval=self.shapes(),
            scale_interval=self.ages(0),
            b10=b10.age,
            b10_interval=b10.interval,
            p_constant_rate=self.p_constant_rate(),
            intervals=self.method,
            at=None if at is None else self.at(at),
            b_life=None if b_life is None else self.b_life(b_life),
        )


def fails_at_zero(lives: Lives) -> bool:
    return bool((lives.failed == 0).any())


def _why_no_shape(lives: Lives) -> str | None:
    failures = lives.failures
    if failures.units < 2:
        return "there is only one failure" if failures.units else "there are no failures"
    if not lives.is_inspected and not np.ptp(failures.failed):
        return "all the failures have the same time"
    if lives.is_inspected and lives.last_good.max() <= failures.failed.min():
        return "all the units may have failed at the same age, as far as the inspections show"
    return None


def _why_unsettled(best: FixedShape, lives: Lives) -> str | None:
    """Why the shape at which the search ended is no estimate, if it is none."""
    is_at_upper_end = best.log_shape >= LOG_SHAPES[1]
    if lives.is_plain:
        return TOO_CLOSE if is_at_upper_end else None
    is_peak = best.most() > best.data.at(best.log_shape + 1).most() + 1e-6
    if is_peak and best.shape > _LEAST_SHAPE and not is_at_upper_end:
        return None
    return "these ages settle no shape"


def likeliest(lives: Lives, shape: float | None = None) -> FixedShape | str:
    """The likelihood at the known shape or the best one, or else the reason why there is none."""
    reason = None if shape else _why_no_shape(lives)
    if reason:
        return reason
    if fails_at_zero(lives):
        return "a unit failed at time 0, which no Weibull life allows"
    data = Likelihood(lives)
    if shape:
        best = data.at(math.log(shape))
    else:
        best = data.best()
        if reason := _why_unsettled(best, lives):
            return reason
    if data.failures:
        scale = data.longest * exp(-best.best_rate() / best.shape)
        if not 0 < scale < math.inf:
            return "its scale would be too large to hold"
    return best


def misfit_warning(p_fit: float, p_constant_rate: float | None) -> str:
    """A shape that was given has no `p_constant_rate`."""
    finding = f"does not fit ({p_value(p_fit)})"
    advice = "Rely on what was observed, and not on the Weibull figures or the MTBF"
    if p_constant_rate is None:
        return f"the Weibull life of the shape that was given {finding}. {advice}"
    if p_constant_rate < SIGNIFICANCE:
        finding += f", and the failure rate is not constant ({p_value(p_constant_rate)})"
    return f"the Weibull life {finding}. {advice}"


def rate_warnings(fit: Fit, p: float | None, mtbf: float | None = None) -> list[str]:
    """Where no report gives the figures, pass the `mtbf`, and the warning compares them."""
    if p is None or p >= SIGNIFICANCE:
        return []
    evidence = p_value(p)
    failures = fit.best.data.failures
    if failures < _FEW_FAILURES and fit.method != "conditional":
        evidence += f", though {failures} failures are few for this test"
    trend = "rises with age (wear-out)"
    advice = "Plan replacements from the Weibull figures, not from the MTBF"
    if fit.shape < 1:
        trend = "falls with age (early failures)"
        advice = (
            "Look for faults of manufacture, consider burn-in, and do not predict from the MTBF"
        )
    if mtbf is None:
        return [f"the failure rate is not constant ({evidence}): it {trend}. {advice}"]
    tenth = _log_hazard(B10_PERCENT)
    return [
        f"the failure rate is not constant: it {trend}. A tenth of the units fail by "
        f"{rough(fit.age(tenth))}, not by the {rough(mtbf * math.exp(tenth))} that an MTBF of "
        f"{figure(mtbf)} implies (Weibull shape {figure(fit.shape, 3)}, {evidence}). {advice}"
    ]
