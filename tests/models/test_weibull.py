import math

import numpy as np
import pytest
from scipy import stats

from rpn_reliability.models import life
from rpn_reliability.models.life_model.solve import constant_rate_warnings


def test_the_fit_is_scipy_s_with_survivors():
    ages = 900 * np.random.default_rng(1).weibull(2.5, 60)
    failed, survived = ages[ages < 800], np.full((ages >= 800).sum(), 800.0)
    shape, _, scale = stats.weibull_min.fit(stats.CensoredData(failed, right=survived), floc=0)
    fit = life(failed, survived).weibull
    assert (fit.shape, fit.scale) == pytest.approx((shape, scale), rel=1e-4)
    assert fit.share_failed(fit.b10) == pytest.approx(0.1)


def test_the_intervals_cover_as_often_as_they_say(rounds):
    chooser, true = np.random.default_rng(2), (2, 100, 100 * math.sqrt(-math.log(0.9)))
    fits = [life(100 * chooser.weibull(2, 80)).weibull for _ in range(rounds(600))]
    for name, value in zip(("shape", "scale", "b10"), true, strict=True):
        ends = [getattr(fit, f"{name}_interval") for fit in fits]
        held = np.mean([low < value < high for low, high in ends])
        assert abs(held - 0.9) < 0.04 * math.sqrt(600 / len(fits))


def test_a_constant_rate_is_seldom_warned_of(rounds):
    chooser = np.random.default_rng(3)
    samples = chooser.exponential(1000, (rounds(3000), 20))
    warned = np.mean([bool(constant_rate_warnings(times)) for times in samples])
    assert abs(warned - 0.055) < 0.015 * math.sqrt(3000 / len(samples))
    for (warning,) in (constant_rate_warnings(samples[0] ** 9), life(samples[0] ** 9).warnings):
        assert "falls with age" in warning


@pytest.mark.parametrize(("shape", "says"), [(3, "rises with age"), (0.4, "falls with age")])
def test_the_warning_says_which_way_the_rate_goes(shape, says):
    (warning,) = life(np.random.default_rng(4).weibull(shape, 30)).warnings
    assert says in warning


@pytest.mark.parametrize(
    ("failures", "reason"),
    [
        ([], "no failures"),
        ([5], "only one failure"),
        ([5, 5, 5], "same time"),
        ([0, 5, 7], "time 0"),
    ],
)
def test_data_that_cannot_be_fitted_get_the_reason_and_the_rest(failures, reason):
    result = life(failures, [9])
    assert (result.weibull, reason in result.no_weibull) == (None, True)
    assert result.mtbf_interval[0] > 0


def test_a_truncated_sample_is_not_tested():
    assert "truncated" in life([1, 2, 3], truncated_at=9).no_weibull


@pytest.mark.parametrize(
    ("failures", "survivors"),
    [([1e-99, 1e99], []), ([1, 1 + 2e-16, 1], [0]), ([1e-9, 2e-9], [9e9] * 1000)],
)
def test_extreme_times_are_fitted(failures, survivors):
    fit = life(failures, survivors).weibull
    assert fit.shape_interval[0] < fit.shape < fit.shape_interval[1]
    assert 0 <= fit.p_constant_rate <= 1
