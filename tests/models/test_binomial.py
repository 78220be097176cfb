import math
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rpn_reliability import models
from rpn_reliability.errors import InputError
from rpn_reliability.reports.solve.binomial import binomial_report


@given(st.integers(0, 8), st.sampled_from([0.5, 0.8, 0.95]), st.sampled_from([0.6, 0.9, 0.99]))
def test_binomial_finds_the_least_trials_and_the_most_failures(failures, reliability, confidence):
    def risk(n):
        r = Fraction(str(reliability))
        return sum(math.comb(n, k) * (1 - r) ** k * r ** (n - k) for k in range(failures + 1))

    goal = {"reliability": reliability, "confidence": confidence}
    trials = models.binomial(failures=failures, **goal).trials
    assert risk(trials) <= 1 - Fraction(str(confidence)) < risk(trials - 1)
    assert models.binomial(trials=trials, **goal).failures == failures


def test_the_headline_rounds_the_limit_down():
    result = models.binomial(trials=2, failures=0)
    assert result.lower == pytest.approx(0.31622777)  # The nearest six digits are 0.316228.
    report = binomial_report(result)
    assert report.headline == "Reliability at least 0.316227, with 90% confidence, one-sided"
    assert "at least 0.316227, with 90% confidence, one-sided" in report.answer


def test_a_longer_test_needs_fewer_units():
    longer = {"shape": 2, "test_length": 2}
    assert models.binomial(reliability=0.95, failures=0, **longer).trials == 12
    assert models.binomial(trials=12, failures=1, **longer).lower == pytest.approx(0.9187483067)
    assert models.binomial(trials=11, reliability=0.95, **longer).failures is None
    assert models.binomial(trials=3, failures=3, **longer).lower == 0


@given(
    st.integers(4, 500),
    st.integers(0, 3),
    st.sampled_from([0.5, 0.95, 0.999999999]),
    st.sampled_from([0.7, 1, 3.5]),
)
def test_the_length_that_is_found_just_shows_the_reliability(trials, failures, reliability, shape):
    plan = {"failures": failures, "reliability": reliability, "shape": shape}
    length = models.binomial(trials=trials, **plan).test_length
    assert models.binomial(test_length=length * 1.000001, **plan).trials == trials
    assert models.binomial(test_length=length * 0.999999, **plan).trials == trials + 1


def test_the_report_rounds_the_length_up_and_says_that_it_hangs_on_the_shape():
    result = models.binomial(trials=1, failures=0, reliability=0.8, shape=1)
    assert result.test_length == pytest.approx(10.3188512)
    assert "shape is smaller, the test shows less" in str(binomial_report(result))
    result = models.binomial(trials=4, failures=0, reliability=0.5, shape=1)
    assert result.test_length == pytest.approx(0.83048202)
    assert binomial_report(result).headline.endswith("0.830483 times the required life")
    assert "shape is larger, the test shows less" in str(binomial_report(result))


def test_a_test_length_that_looks_like_hours_gets_a_warning():
    plan = {"failures": 0, "reliability": 0.95, "shape": 2}
    assert "looks like a time" in models.binomial(test_length=3000, **plan).warnings[0]
    assert not models.binomial(test_length=3, **plan).warnings


@pytest.mark.parametrize(
    ("figures", "reason"),
    [
        ({"test_length": 2}, "needs the Weibull shape"),
        ({"shape": 2}, "needs a test length"),
        ({"reliability": 0.9}, "add a shape"),
        ({"reliability": 0.9, "shape": 2, "test_length": 2}, "leave out the test length"),
        ({"failures": None, "shape": 2, "test_length": 2}, "exactly two"),
        ({"failures": 5, "reliability": 0.9, "shape": 2}, "no length of test"),
        ({"shape": 0, "test_length": 2}, "the shape must be more than 0"),
        ({"shape": 2, "test_length": math.nan}, "the test length must be more than 0"),
        ({"shape": 2000, "test_length": 2}, "to the power of the shape"),
        ({"reliability": 0.9, "shape": 1e-9}, "so small a shape"),
    ],
)
def test_figures_that_do_not_go_together_are_refused(figures, reason):
    with pytest.raises(InputError, match=reason):
        models.binomial(**{"trials": 5, "failures": 0, **figures})
