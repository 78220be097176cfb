"""The function `life`, and its result."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from rpn_reliability.errors import InputError, unknown
from rpn_reliability.models.input_checks import positive, proper_fraction
from rpn_reliability.models.life_model import doubts, weibull
from rpn_reliability.models.life_model.doubts import BELIEVABLE_SHAPES
from rpn_reliability.models.life_model.estimates import (
    Points,
    Steps,
    truncated_scale,
    two_parameter,
)
from rpn_reliability.models.life_model.goodness import goodness_of_fit
from rpn_reliability.models.life_model.likelihood import Likelihood
from rpn_reliability.models.life_model.observed import BetaProduct, Observed, why_not_observed
from rpn_reliability.models.life_model.records import LifeRecord, Lives, gather
from rpn_reliability.models.life_model.trend import RepairHistory, Trend, trend_or_reason
from rpn_reliability.models.life_model.weibull import Fit, Interval, Weibull, likeliest
from rpn_reliability.models.mtbf_model import mean_life, two_sided
from rpn_reliability.wording import figure, given, in_full, joined, span

INTERVALS = ("auto", "fisher")
_FAR_BEYOND = 1.5


@dataclass(frozen=True)
class Life:
    """An estimate is None where the data are too few for it, or lack the exact times it needs."""

    failures: int
    survivors: int
    total_time: float
    """The time for which units were seen working."""
    ended_by_clock: bool
    confidence: float
    mtbf: float | None
    mtbf_interval: Interval
    hazard_rate_mtbf: float | None = None
    least_squares_mtbf: float | None = None
    two_parameter_scale: float | None = None
    two_parameter_location: float | None = None
    truncated_at: float | None = None
    truncated_mtbf: float | None = None
    survival: Points = ()
    """Up to 200 points (time, share surviving) of the product-limit estimate."""
    weibull: Weibull | None = None
    no_weibull: str | None = None
    """Why there is no Weibull fit, and so no test of the constant rate."""
    plotting_positions: Points = ()
    """For a probability plot: the same times, each with the share failed halfway up its step."""
    warnings: tuple[str, ...] = ()
    inspected: bool = False
    """Whether some failures are known only to lie between two ages."""
    entered_late: bool = False
    """Whether some units were already old when they came under watch."""
    repaired: bool = False
    oldest: float = 0
    """The greatest age at which a unit was seen working. Beyond it, a fit extrapolates."""
    unanswered: str | None = None
    """The warning that `at`, `b_life` or `shape` was given where there is no Weibull fit."""
    youngest: float = 0
    """The least age at which a unit was under watch. Below it, a fit extrapolates too."""
    observed: Observed | None = None
    """The figures that need no model of the life."""
    no_observed: str | None = None
    """Why there are none."""
    trend: Trend | None = None
    """For repaired units whose failures have their ages."""
    no_trend: str | None = None
    """Why those ages allow no test of a trend."""

    @property
    def misfits(self) -> bool:
        """Whether there is a warning that the Weibull life does not fit."""
        has_trend = self.trend is not None and self.trend.is_found
        return self.weibull is not None and self.weibull.misfits and not has_trend

    def is_far_beyond(self, age: float) -> bool:
        """Whether a question about this age brings a warning of extrapolation."""
        return age > _FAR_BEYOND * self.oldest


def _truncated(lives: Lives, limit: float) -> float | None:
    if lives.survivors.units or not lives.units:
        raise InputError("a truncated sample holds failures only, and no survivors")
    if not lives.is_plain:
        raise InputError("a truncated sample needs the exact time of each failure, from new")
    if lives.failed.max() > limit:
        past = f"the failure at {in_full(lives.failed.max())} lies past the truncation point"
        raise InputError(f"{past} {in_full(limit)}")
    return truncated_scale(limit, float(lives.count @ lives.failed) / lives.units)


def _constant_rate(lives: Lives, confidence: float, by_clock: bool) -> Life:
    failures = lives.failures.units
    total = float(lives.count @ (lives.last_good - lives.entry))
    mtbf = mean_life(total, failures) if failures else None
    if lives.is_inspected and not total:
        raise InputError(
            "no unit was ever seen working, so the data set no lower limit to the life"
        )
    interval = two_sided(total, failures, by_clock, confidence)
    if lives.is_inspected:
        if weibull.fails_at_zero(lives):
            raise InputError(
                "a unit was found failed at the age of 0: leave it out and solve again"
            )
        fit = Fit(Likelihood(lives).at(0), lives, confidence, "auto", shape=1)
        mtbf, interval = fit.age(0), fit.ages(0)
    survivors = lives.units - failures
    oldest = float(lives.last_good.max(initial=0))
    return Life(failures, survivors, total, by_clock, confidence, mtbf, interval, oldest=oldest)


def _with_observed(
    result: Life, lives: Lives, steps: Steps, at: float | None, b_life: float | None
) -> Life:
    reason = "the sample is truncated" if result.truncated_at else why_not_observed(lives)
    if reason:
        return replace(result, no_observed=reason)
    return replace(result, observed=BetaProduct(lives, steps, result.confidence).result(at, b_life))


def _with_estimates(result: Life, lives: Lives, steps: Steps) -> Life:
    fit = result.weibull
    earliest = float(lives.entry.min())
    surviving_at_first = 1 - fit.share_failed(earliest) if fit else 1
    survival, positions = steps.curves(surviving_at_first)
    result = replace(result, survival=survival, plotting_positions=positions, youngest=earliest)
    if not lives.is_plain:
        return replace(result, inspected=lives.is_inspected, entered_late=bool(lives.entry.any()))
    scale, location = two_parameter(lives) if result.failures > 1 else (None, None)
    return replace(
        result,
        hazard_rate_mtbf=steps.hazard_rate_life(),
        least_squares_mtbf=steps.least_squares_life(),
        two_parameter_scale=scale,
        two_parameter_location=location,
    )


def asked_ages(fitted: Weibull | None) -> dict[str, float]:
    """The age of each figure that was asked for, by the figure's name."""
    ages = {}
    if fitted and fitted.at:
        ages[f"the reliability at {given(fitted.at.age)}"] = fitted.at.age
    if fitted and fitted.b_life:
        b_life = fitted.b_life
        ages[f"B{given(b_life.percent)}"] = b_life.age or b_life.interval[0]
    return ages


def extrapolation_warnings(result: Life, ages: Mapping[str, float]) -> list[str]:
    """`ages` are those of some figures, by their names."""
    return [
        f"{name} is an extrapolation: no unit was seen working beyond {figure(result.oldest)}, "
        "and a new mode of failure may set in"
        for name, age in ages.items()
        if result.is_far_beyond(age)
    ]


def _with_fit(result: Life, lives: Lives, steps: Steps, fit: Fit, fitted: Weibull) -> Life:
    known = None if fitted.shape_interval else fitted.shape
    p, untested, misfits = goodness_of_fit(lives, steps, fit.best, is_free=not known)
    fitted = replace(fitted, p_fit=p, no_p_fit=untested, misfits=misfits)
    warnings = doubts.doubted_shape(lives, known) if known else doubts.steep_shape(fit.shape)
    if p and misfits:
        warnings.append(weibull.misfit_warning(p, fitted.p_constant_rate))
    else:
        warnings += weibull.rate_warnings(fit, fitted.p_constant_rate)
    warnings += extrapolation_warnings(result, asked_ages(fitted))
    return replace(result, weibull=fitted, warnings=tuple(warnings))


def _check_questions(at: float | None, b_life: float | None, shape: float | None) -> None:
    if at is not None:
        positive("the age for the reliability", at)
    least_shape, most_shape = BELIEVABLE_SHAPES
    if b_life is not None:
        if not 0 < b_life < 100:
            wanted = "a percentage above 0 and below 100"
            raise InputError(f"a B-life is {wanted}, not {in_full(b_life)}")
        positive("the percentage of a B-life", b_life)
    if shape is not None and not least_shape <= shape <= most_shape:
        raise InputError(
            f"a known shape must be from {span(BELIEVABLE_SHAPES)}, not {in_full(shape)}"
        )


def _remedy(lives: Lives, shape: float | None) -> str:
    if weibull.fails_at_zero(lives):
        return "If the unit was dead on arrival, leave it out and solve again"
    if shape:
        return "Check the shape that was given"
    return "Give a shape that is known from like parts with --shape, which is 1 for a constant rate"


def _questions(at: float | None, b_life: float | None, shape: float | None) -> list[str]:
    """The names of the figures that were asked for, and that need a fit."""
    asked = []
    if at is not None:
        asked.append(f"the reliability at {given(at)}")
    if b_life is not None:
        asked.append(f"B{given(b_life)}")
    if shape is not None and not asked:
        asked.append(f"a life of shape {given(shape)}")
    return asked


def _without_fit(result: Life, reason: str, remedy: str, asked: Sequence[str]) -> Life:
    """A question is never answered from the constant rate, unless a shape of 1 asks for that."""
    result = replace(result, no_weibull=reason)
    if not asked:
        return result
    warning = f"{joined(asked)} cannot be given, as there is no Weibull fit: {reason}. {remedy}"
    return replace(result, unanswered=warning, warnings=(warning,))


def life(
    failures: Sequence[float] = (),
    survivors: Sequence[float] = (),
    *,
    confidence: float = 0.9,
    truncated_at: float | None = None,
    records: Sequence[LifeRecord] = (),
    at: float | None = None,
    b_life: float | None = None,
    shape: float | None = None,
    intervals: str = "auto",
    repaired: bool = False,
) -> Life:
    """Give the MTBF and a Weibull life, with their two-sided intervals at `confidence`.

    `failures` are the times at which units failed, and `survivors` the times that other units ran
    without failing. `records` add counts, inspections and ages at entry. `truncated_at` says that
    no longer life could have been seen. `repaired` says that failed units were repaired and went
    on, so that there is an MTBF but no life to fit.

    `at` asks for the reliability at an age, and `b_life` for the age by which a percentage have
    failed. `shape` is one that is known from like parts. `intervals="fisher"` gives the
    large-sample limits of most other programs, which are too narrow with few failures.
    """
    proper_fraction("the confidence", confidence)
    _check_questions(at, b_life, shape)
    if intervals not in INTERVALS:
        raise unknown("kind of intervals", intervals, INTERVALS)
    lives = gather(failures, survivors, records)
    result = _constant_rate(lives, confidence, repaired or lives.ended_by_clock)
    questions = _questions(at, b_life, shape)
    if repaired:
        if truncated_at is not None:
            raise InputError("a truncated sample needs the time of each failure, from new")
        reason = "the units were repaired, so their times are not lives"
        remedy = "Give each part's own life, from new to its failure, as a row"
        result = replace(result, repaired=True, inspected=lives.is_inspected, no_observed=reason)
        return _without_fit(result, reason, remedy, questions)
    steps = Steps(lives)
    if truncated_at is not None:
        result = replace(
            result, truncated_at=truncated_at, truncated_mtbf=_truncated(lives, truncated_at)
        )
        remedy = "If the units that outlived the limit were counted, give them as survivors instead"
        result = _without_fit(result, "the sample is truncated", remedy, questions)
    else:
        best = likeliest(lives, shape)
        if isinstance(best, str):
            result = _without_fit(result, best, _remedy(lives, shape), questions)
            if not result.unanswered:
                result = replace(result, warnings=tuple(doubts.dead_on_arrival(lives)))
        else:
            fit = Fit(best, lives, confidence, intervals, shape or 0)
            result = _with_fit(result, lives, steps, fit, fit.result(at, b_life))
    slips = [*doubts.flags_for_times(failures, survivors), *doubts.heavy_ties(lives)]
    result = replace(result, warnings=(*slips, *result.warnings))
    result = _with_observed(result, lives, steps, at, b_life)
    return _with_estimates(result, lives, steps)


def tested_for_trend(result: Life, histories: Sequence[RepairHistory]) -> Life:
    """Add the test of a trend. If there is one, its warnings replace those about lives."""
    trend = trend_or_reason(histories, result.confidence)
    if isinstance(trend, str):
        return replace(result, no_trend=trend)
    # Lives that were never repaired need follow no power law.
    if not (result.repaired or trend.is_found):
        trend = replace(trend, recent=None)
    if not trend.changes:
        return replace(result, trend=trend, warnings=(*result.warnings, *trend.warnings))
    unanswered = result.unanswered
    if result.weibull and (result.weibull.at or result.weibull.b_life):
        unanswered = "with a trend the times between failures are no lives, so no life is given"
    warnings = trend.warnings
    if unanswered:
        warnings.append(unanswered)
    return replace(result, trend=trend, warnings=tuple(warnings), unanswered=unanswered)


def confidence_band(
    result: Life, records: Sequence[LifeRecord], ages: Sequence[float]
) -> list[tuple[float, float]]:
    """The limits of the share failed by each age, for a result with a fit, from its records."""
    assert result.weibull is not None
    fitted = result.weibull
    lives = gather((), (), records)
    best = Likelihood(lives).at(math.log(fitted.shape))
    known = 0 if fitted.shape_interval else fitted.shape
    fit = Fit(best, lives, result.confidence, fitted.intervals, known)
    return [fit.at(age).unreliability_interval for age in ages]


def observed_band(
    result: Life, records: Sequence[LifeRecord], ages: Sequence[float]
) -> list[tuple[float, float]]:
    """As `confidence_band`, for a result with `observed`."""
    lives = gather((), (), records)
    return BetaProduct(lives, Steps(lives), result.confidence).band(ages)


def constant_rate_warnings(failures: Sequence[float]) -> list[str]:
    """What `life` would say against an MTBF, without the work of its limits.

    The fit is tested only where advice would rest on it.
    """
    lives = gather(failures, (), ())
    best = likeliest(lives)
    if isinstance(best, str):
        return doubts.heavy_ties(lives) + doubts.dead_on_arrival(lives)
    fit = Fit(best, lives, 0.9, "auto")
    mtbf = mean_life(math.fsum(failures), len(failures))
    p_constant_rate = fit.p_constant_rate()
    warnings = weibull.rate_warnings(fit, p_constant_rate, mtbf)
    if warnings:
        p, _, misfits = goodness_of_fit(lives, Steps(lives), best, is_free=True)
        if p and misfits:
            warnings = [weibull.misfit_warning(p, p_constant_rate)]
    return doubts.heavy_ties(lives) + doubts.steep_shape(fit.shape) + warnings
