"""Ties, ends of ranges and degrees of freedom, where a small slip in a model would hide."""

import math
from statistics import NormalDist

import pytest

from rpn_reliability import models

LINE = {"intercept": 20, "slope": 1.5, "sd": 4, "lower": 50, "upper": 80}


def test_a_risk_that_is_met_exactly_is_met():
    goal = {"reliability": 0.5, "confidence": 0.875}
    assert models.binomial(failures=0, **goal).trials == 3
    assert models.binomial(trials=3, **goal).failures == 0


def test_hours_too_few_to_end_at_a_failure_give_the_limit_for_none():
    result = models.mtbf(hours=100, mtbf=1000, ended_by_clock=False)
    assert result.failures is None
    assert result.lower == pytest.approx(100 / math.log(10))


def test_the_interval_of_agreement_for_shrout_and_fleisss_judges():
    scores = [[9, 2, 5, 8], [6, 1, 3, 2], [8, 4, 6, 8], [7, 1, 2, 6], [10, 5, 6, 9], [6, 2, 4, 7]]
    form = models.intraclass(scores, by_rater=True).forms["ICC(2,1)"]
    assert form.interval == pytest.approx((0.0188, 0.7611), abs=5e-5)


def test_a_table_reaches_its_last_x_by_steps_that_binary_cannot_hold():
    rows = models.spec_limits(**LINE, start=0, stop=0.3, step=0.1).rows
    assert [row.x for row in rows] == pytest.approx([0, 0.1, 0.2, 0.3])


@pytest.mark.parametrize(("y", "complies"), [(55, False), (56, True), (74, True), (75, False)])
def test_a_level_line_complies_only_well_inside_the_limits(y, complies):
    assert models.spec_limits(**LINE | {"slope": 0, "intercept": y}).can_comply == complies


def test_the_chance_of_meeting_the_upper_limit_is_that_of_lying_below_it():
    (row,) = models.spec_limits(**LINE, start=36, stop=36).rows
    assert row.p_upper == pytest.approx(NormalDist(74, 4).cdf(80))


def test_the_largest_reading_when_the_bomb_time_is_short():
    # With x = leak × gas factor × time / volume, the reading is 0.05 x (1 - e^-x) e^-x.
    largest = max(0.05 * x * -math.expm1(-x) * math.exp(-x) for x in (n / 500 for n in range(2000)))
    result = models.leak_rate(measured=0.99 * largest, bomb_time=100, dwell_time=100, volume=1)
    assert result.largest_reading == pytest.approx(largest, rel=1e-5)
    assert result.leak_rate < result.gross_leak_rate
