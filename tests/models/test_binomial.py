import math
from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from rpn_reliability import models


@given(st.integers(0, 8), st.sampled_from([0.5, 0.8, 0.95]), st.sampled_from([0.6, 0.9, 0.99]))
def test_binomial_finds_the_least_trials_and_the_most_failures(failures, reliability, confidence):
    def risk(n):
        r = Fraction(str(reliability))
        return sum(math.comb(n, k) * (1 - r) ** k * r ** (n - k) for k in range(failures + 1))

    goal = {"reliability": reliability, "confidence": confidence}
    trials = models.binomial(failures=failures, **goal).trials
    assert risk(trials) <= 1 - Fraction(str(confidence)) < risk(trials - 1)
    assert models.binomial(trials=trials, **goal).failures == failures
