"""What was observed, and the test of fit."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

from rpn_reliability.models import LifeRecord, life
from rpn_reliability.models.life_model import goodness
from rpn_reliability.models.life_model.estimates import Steps
from rpn_reliability.models.life_model.likelihood import Likelihood
from rpn_reliability.models.life_model.records import gather
from rpn_reliability.models.life_model.solve import constant_rate_warnings

WEAK = [*range(5, 60, 5), *range(900, 1590, 10)]


def quantiles(count):
    return (np.arange(count) + 0.5) / count


@pytest.mark.parametrize(
    ("failed", "left"), [(0, 30), (1, 4), (11, 69), (3, 10**9), (10**7, 10**7)]
)
def test_with_no_survivor_before_the_age_the_limits_are_clopper_pearson_s(failed, left):
    records = [LifeRecord(50, 50, count=failed), LifeRecord(100, count=left)]
    at = life(records=records, at=100).observed.at
    least = stats.beta.ppf(0.05, failed, left + 1) if failed else 0
    assert at.unreliability == pytest.approx(failed / (failed + left))
    assert at.unreliability_interval == pytest.approx(
        (least, stats.beta.ppf(0.95, failed + 1, left)), rel=1e-6, abs=0
    )


def test_the_estimate_is_scipy_s_product_limit():
    failed, survived = [10, 30, 30, 70, 90], [20, 30, 60, 120]
    curve = stats.ecdf(stats.CensoredData(failed, right=survived)).sf
    for age in (5, 30, 65, 120):
        at = life(failed, survived, at=age).observed.at
        assert at.reliability == pytest.approx(curve.evaluate(age))
    assert life(failed, survived, at=121).observed.at is None


def test_the_limits_of_b10_are_where_those_of_the_reliability_cross_a_tenth():
    observed = life(WEAK).observed
    assert (observed.b10, observed.b10_interval) == (40, (20, 920))
    for side, age in enumerate(observed.b10_interval):
        before, after = (life(WEAK, at=each).observed.at.interval[side] for each in (age - 1, age))
        assert after <= 0.9 < before


def test_a_limit_may_be_reached_at_once_or_never():
    assert life([100, 200, 300]).observed.b10_interval == (0, 200)
    assert life([100], [500] * 200).observed.b10_interval == (None, None)
    assert life([100, 200, 300], at=300).observed.at.interval[0] == 0


def test_a_unit_is_at_risk_only_from_its_entry():
    records = [LifeRecord(10, 10), LifeRecord(50, count=3), LifeRecord(50, None, 20, 96)]
    assert life(records=records, at=30).observed.at.reliability == pytest.approx(0.75)


def test_units_that_came_late_do_not_vouch_for_the_ages_before():
    late = LifeRecord(500, None, 100, 1000)
    for early, least in ((LifeRecord(500, count=2), 0.05**0.5), (LifeRecord(50, count=99), 0)):
        at = life(records=[early, late], at=300).observed.at
        assert at.interval == pytest.approx((least, 1))


@pytest.mark.parametrize(
    ("options", "why"),
    [
        ({"records": [LifeRecord(5, 9), LifeRecord(20)]}, "inspections"),
        ({"records": [LifeRecord(9, 9, 5)]}, "from new"),
        ({"failures": [1, 2, 3], "truncated_at": 9}, "truncated"),
    ],
)
def test_where_nothing_was_observed_there_is_a_reason(options, why):
    result = life(**options)
    assert result.observed is None
    assert why in result.no_observed


def test_only_a_question_far_beyond_the_oldest_unit_is_warned_of():
    times = [130, 410, 620, 1100, 1710, 4000]
    assert life(times, at=6000).warnings == ()
    for question in ({"at": 6001}, {"b_life": 99.9}):
        (warning,) = life(times, **question).warnings
        assert "extrapolation" in warning


def test_the_distance_is_anderson_and_darling_s():
    def integrand(share):
        return ((share > 0.2) * 0.3 + (share > 0.5) * 0.1 - share) ** 2 / share / (1 - share)

    hazards = -np.log1p(-np.array([0.2, 0.5, 0.7]))
    area, _ = integrate.quad(integrand, 0, 0.7, points=[0.2, 0.5])
    assert goodness._distance(hazards, np.array([1, 0.7, 0.6])) == pytest.approx(area)


def test_a_sample_is_refitted_as_the_data_are():
    ages, entries = np.array([0.3, 0.5, 0.9, 1.1, 1.6]), np.array([0, 0, 0, 0.2, 0.4])
    failed = np.array([True, True, False, True, True])
    rows = zip(ages, failed, entries, strict=True)
    fit = life(records=[LifeRecord(t, t if f else None, e) for t, f, e in rows]).weibull
    hazards = goodness._refitted(ages[np.newaxis], failed[np.newaxis], entries, True)
    assert hazards[0] == pytest.approx((ages / fit.scale) ** fit.shape, rel=1e-3)


def test_no_advice_rests_on_a_shape_that_does_not_fit():
    early = [*range(1, 21), *range(900, 1100, 10)]
    for times in (WEAK, early):
        result = life(times)
        (warning,) = result.warnings
        assert result.misfits
        assert "does not fit" in warning
        assert "burn-in" not in warning
        assert "replacements" not in warning
    assert constant_rate_warnings(early) == [warning]
    assert life(early).weibull.p_fit == result.weibull.p_fit


def test_a_shape_that_was_given_is_the_one_tested():
    times = stats.weibull_min.ppf(quantiles(40), 3)
    assert [life(times, shape=shape).misfits for shape in (3, 1)] == [False, True]


@pytest.mark.parametrize(
    ("records", "why"),
    [
        ([LifeRecord(age, age + 5) for age in (5, 15, 30)], "inspections"),
        ([LifeRecord(age, age, count=2) for age in WEAK], "rounded"),
        ([LifeRecord(age, age) for age in (5, 15)], "3 failures"),
    ],
)
def test_a_test_that_cannot_be_trusted_gives_its_reason(records, why):
    result = life(records=records)
    assert (result.weibull.p_fit, result.misfits) == (None, False)
    assert why in result.weibull.no_p_fit


def test_a_large_sample_is_warned_of_only_where_the_misfit_matters():
    slight = life(stats.gamma.ppf(quantiles(50_000), 1.3))
    assert (slight.weibull.p_fit < 0.05, slight.misfits) == (True, False)
    sound = stats.weibull_min.ppf(quantiles(50_000), 2)
    assert life([*sound, *quantiles(100) / 1000]).misfits


def test_a_few_failures_among_millions_are_tested():
    survivors = LifeRecord(1600, count=5_000_000)
    for times, misfits in ((WEAK, True), (1600 * quantiles(80) ** 0.5, False)):
        result = life(records=[*(LifeRecord(age, age) for age in times), survivors])
        assert (result.weibull.p_fit < 0.05, result.misfits) == (misfits, misfits)


def test_times_too_close_for_a_shape_get_a_reason():
    first, second, third = 999999.999999996, 999999.999999997, 999999.999999998
    records = [LifeRecord(first), LifeRecord(second, second, 0, 2)]
    records.append(LifeRecord(third, third, 0, 10**6))
    assert "too close together" in life(records=records).no_weibull
    assert "speak against the shape" in life(records=records, shape=0.1).warnings[0]


def ended(lives, ends):
    return gather(lives[lives <= ends], np.broadcast_to(ends, lives.shape)[lives > ends], ())


def weibull_lives(chooser):
    return ended(chooser.weibull(2, 12), np.inf)


def field_data(chooser):
    return ended(chooser.weibull(1.5, 100), chooser.uniform(0, 0.6, 100))


def rounded_times(chooser):
    return ended(np.maximum(np.round(40 * chooser.weibull(0.8, 60)), 1), np.inf)


def ages_at_entry(chooser):
    entries = chooser.uniform(0, 1, 40)
    ages = np.sqrt(entries**2 + chooser.exponential(1, 40))
    records = [
        LifeRecord(age, age, entry) if age < entry + 0.7 else LifeRecord(entry + 0.7, None, entry)
        for age, entry in zip(ages, entries, strict=True)
    ]
    return gather((), (), records)


def weak_units(chooser):
    is_weak = chooser.random(30) < 0.15
    return ended(np.where(is_weak, chooser.exponential(0.05, 30), chooser.weibull(4, 30)), np.inf)


def two_modes(chooser):
    return ended(np.minimum(8 * chooser.weibull(0.7, 100), chooser.weibull(5, 100)), np.inf)


def lognormal_lives(chooser):
    return ended(chooser.lognormal(0, 0.8, 100), np.inf)


def share_warned(draw, samples):
    chooser, warned = np.random.default_rng(29), 0
    for _ in range(samples):
        lives = draw(chooser)
        best = Likelihood(lives).best()
        warned += goodness.goodness_of_fit(lives, Steps(lives), best, is_free=True).misfits
    return warned / samples


@pytest.mark.parametrize("draw", [weibull_lives, field_data, rounded_times, ages_at_entry])
def test_a_weibull_life_is_seldom_said_not_to_fit(draw, rounds):
    samples = rounds(500)
    assert share_warned(draw, samples) < 0.05 + 2.5 * math.sqrt(0.05 * 0.95 / samples)


@pytest.mark.parametrize(
    ("draw", "share"), [(weak_units, 0.92), (two_modes, 0.96), (lognormal_lives, 0.86)]
)
def test_another_life_is_mostly_caught(draw, share, rounds):
    samples = rounds(300)
    assert share_warned(draw, samples) > share - 2.5 * math.sqrt(share * (1 - share) / samples)
