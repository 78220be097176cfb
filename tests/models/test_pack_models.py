import math
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from rpn_reliability import InputError, models
from rpn_reliability.models.leak_rate_model import LeakTest

SCORES = [[10, 8, 5, 12, 14, 11], [6, 9, 8, 13], [14, 13, 10, 17, 16]]


def test_intraclass_against_scipy_and_the_textbook_interval():
    result, anova = models.intraclass(SCORES), stats.f_oneway(*SCORES)
    assert (result.f, result.p) == pytest.approx((anova.statistic, anova.pvalue))
    size = (15 - 77 / 15) / 2
    ratios = (result.f / stats.f.ppf(0.975, 2, 12), result.f * stats.f.ppf(0.975, 12, 2))
    assert result.icc_interval == pytest.approx([(f - 1) / (f + size - 1) for f in ratios])


@pytest.mark.parametrize(("kind", "zeros"), [(str, 12), (float, 12), (str, 25)])
def test_shared_leading_digits_cost_nothing(kind, zeros):
    """The design of NIST's SmLs07, whose certified F is 21."""
    centres = [4, 3, 5, 3, 5, 3, 5, 3, 5]
    groups = [[kind(f"{10**zeros}.{c + d}") for d in [0] + [-1, 1] * 10] for c in centres]
    assert models.intraclass(groups).f == pytest.approx(21, rel=1e-12)


def test_scores_that_repeat_exactly():
    result = models.intraclass([[0.1, 0.1, 0.1], [0.7, 0.7]])
    assert (result.icc, result.f, result.p) == (1, None, 0)


def test_spec_limits_as_in_the_book():
    line = {"intercept": 20, "slope": 1.5, "sd": 4, "lower": 50, "upper": 80}
    result = models.spec_limits(**line, start=15, stop=45, step=5)
    assert [round(row.p_lower, 3) for row in result.rows] == [0.03, 0.5, 0.97, 1, 1, 1, 1]
    assert result.x_range == pytest.approx((23.42, 36.58), abs=0.005)
    falling = models.spec_limits(**line | {"slope": -1.5})
    assert falling.x_range == pytest.approx((-36.58, -23.42), abs=0.005)
    assert not models.spec_limits(**line | {"sd": 40}).can_comply


def test_life_as_in_the_book():
    result = models.life([11.12, 12.55, 13.47, 14.58], [14.58])
    estimates = (result.two_parameter_scale, result.two_parameter_location)
    assert estimates == pytest.approx((3.567, 10.407), abs=5e-4)
    assert not result.ended_by_clock
    assert models.life([1, 3], truncated_at=5).truncated_mtbf == pytest.approx(4.065, abs=5e-4)
    assert models.life([2, 3], truncated_at=5).truncated_mtbf is None


def test_life_without_failures_has_a_lower_limit():
    result = models.life([], [500, 500])
    assert result.mtbf is None
    assert result.mtbf_interval == (pytest.approx(1000 / -math.log(0.05)), None)


def test_life_with_ties_and_early_survivors():
    result = models.life([10, 10, 30], [5, 20])
    assert [share for _, share in result.survival] == pytest.approx([0.75, 0.5, 0])
    assert result.hazard_rate_mtbf == pytest.approx(2 / (2 / 40 + 1 / 20))


@given(st.integers(0, 8), st.sampled_from([0.5, 0.8, 0.95]), st.sampled_from([0.6, 0.9, 0.99]))
def test_binomial_finds_the_least_trials_and_the_most_failures(failures, reliability, confidence):
    def risk(n):
        r = Fraction(str(reliability))
        return sum(math.comb(n, k) * (1 - r) ** k * r ** (n - k) for k in range(failures + 1))

    goal = {"reliability": reliability, "confidence": confidence}
    trials = models.binomial(failures=failures, **goal).trials
    assert risk(trials) <= 1 - Fraction(str(confidence)) < risk(trials - 1)
    assert models.binomial(trials=trials, **goal).failures == failures


@given(st.floats(-10, -4), st.floats(0.01, 20))
def test_both_leaks_give_the_reading(exponent, volume):
    test = {"bomb_time": 3600, "dwell_time": 300, "volume": volume, "pressure": 3}
    result = models.leak_rate(measured=10**exponent, **test)
    if result.leak_rate is None:
        assert result.largest_reading < 10**exponent
    else:
        readings = map(LeakTest(**test).reading, (result.leak_rate, result.gross_leak_rate))
        assert list(readings) == pytest.approx([10**exponent] * 2, rel=1e-10, abs=0)
        assert result.leak_rate < result.gross_leak_rate


@pytest.mark.parametrize(
    ("work", "message"),
    [
        (lambda: models.intraclass([[1, 2]]), "two subjects"),
        (lambda: models.intraclass([[1, 1], [1, 1]]), "all the scores are equal"),
        (lambda: models.intraclass([[1, math.nan], [1, 2]]), "a score must be"),
        (lambda: models.life([-1, 5]), "not -1"),
        (lambda: models.life([1], confidence=90), "between 0 and 1"),
        (lambda: models.binomial(trials=3, failures=5), "5 failures"),
        (lambda: models.binomial(trials=3), "exactly two"),
    ],
)
def test_senseless_figures_are_refused(work, message):
    with pytest.raises(InputError, match=message):
        work()
