"""The Weibull limits keep their word, and agree with other ways of working them out."""

import math
import random
import re

import numpy as np
import pytest
from scipy import integrate, optimize, special, stats

from rpn_reliability import InputError
from rpn_reliability.models import LifeRecord, life, life_by_group
from tests.support import ROOT
from tests.sweeps import WHOLE

SAMPLES = 1000
B10_HAZARD = -math.log(0.9)


def complete(draw):
    return [draw() for _ in range(3)], []


def stopped_at_a_failure(draw):
    ages = sorted(draw() for _ in range(20))
    return ages[:4], [ages[3]] * 16


def watched_until(draw, ends):
    units = [(draw(), end) for end in ends]
    return [age for age, end in units if age < end], [end for age, end in units if age >= end]


def stopped_by_the_clock(draw):
    return watched_until(draw, [0.18] * 30)


def field_data(draw):
    return watched_until(draw, [(unit + 1) / 200 for unit in range(50)])


DESIGNS = {
    "3 units, all failed": complete,
    "20 units, stopped at the 4th failure": stopped_at_a_failure,
    "30 units, stopped by the clock, about 5 failures": stopped_by_the_clock,
    "50 units of all ages in the field, about 6 failures": field_data,
}


def holds(interval, truth):
    return interval[0] < truth < (interval[1] or math.inf)


@pytest.mark.parametrize("design", DESIGNS)
@pytest.mark.slow
def test_ninety_percent_intervals_hold_the_truth_ninety_times_in_a_hundred(design, rounds):
    """A power of the ages changes no count, so a shape of 1 stands for every shape."""
    chooser, outcomes = random.Random(20), []
    while len(outcomes) < rounds(SAMPLES) // (1 if WHOLE else 2):
        failures, survivors = DESIGNS[design](lambda: chooser.expovariate(1))
        if len(failures) < 2:
            continue
        fit = life(failures, survivors, at=0.05).weibull
        fisher = life(failures, survivors, intervals="fisher").weibull
        assert holds(fit.shape_interval, 1) == (fit.p_constant_rate > 0.1)
        outcomes.append(
            [
                holds(fit.shape_interval, 1),
                holds(fit.scale_interval, 1),
                holds(fit.b10_interval, B10_HAZARD),
                holds(fit.at.interval, math.exp(-0.05)),
                holds(fisher.b10_interval, B10_HAZARD),
                fit.rejects_constant_rate,
            ]
        )
    *held, _, rejected = counts = 100 * np.mean(outcomes, axis=0)
    # A sample of the sweep is allowed three of its standard errors.
    slack = 0 if WHOLE else 90 / math.sqrt(len(outcomes))
    assert 85 - slack <= min(held) <= max(held) <= 96 + slack
    assert rejected <= 8 + slack
    row = f"| {design} | {' | '.join(f'{count:.0f}' for count in counts)} |"
    assert not WHOLE or row in (ROOT / "docs/models/life.md").read_text("utf-8")


@pytest.mark.parametrize("age", [0.5, 150])
def test_the_conditional_limits_against_plain_quadrature(age):
    failures, everything = np.array([100, 230]) / 400, np.array([100, 230, 230, 400]) / 400

    def weight(shape):
        return shape**0.25 * np.prod(failures**shape) / np.sum(everything**shape) ** 2

    def chance_below(hazard):
        def term(shape):
            expected = hazard * np.sum(everything**shape) / (age / 400) ** shape
            return weight(shape) * special.gammainc(2, expected)

        return integrate.quad(term, 0, 30, limit=200)[0] / integrate.quad(weight, 0, 30)[0]

    limits = life([100, 230], [230, 400], at=age).weibull.at.unreliability_interval
    chances = [chance_below(-math.log1p(-each)) for each in limits]
    assert chances == pytest.approx([0.05, 0.95], rel=1e-6)


RECORDS = [
    LifeRecord(0, 100, count=2),
    LifeRecord(100, 250, count=4),
    LifeRecord(310, 310, entry=120),
    LifeRecord(200, 420, entry=50, count=3),
    LifeRecord(500, entry=200, count=2),
    LifeRecord(150),
]


def log_likelihood(shape, scale):
    law, total = stats.weibull_min(shape, scale=scale), 0
    for good, failed, entry, count in RECORDS:
        seen = law.pdf(good) if failed == good else law.sf(good) - law.sf(failed or math.inf)
        total += count * math.log(seen / law.sf(entry))
    return total


def test_mixed_records_have_the_likeliest_fit_and_its_profile_limits():
    fit = life(records=RECORDS, at=200).weibull
    most = log_likelihood(fit.shape, fit.scale)
    for by_shape, by_scale in [(1.001, 1), (0.999, 1), (1, 1.001), (1, 0.999)]:
        assert log_likelihood(fit.shape * by_shape, fit.scale * by_scale) < most

    def deviance(age, hazard):
        def loss(shape):
            return -log_likelihood(shape, age / hazard ** (1 / shape))

        return 2 * (most + optimize.minimize_scalar(loss, bounds=(0.05, 2)).fun)

    ends = [(fit.b10_interval[0], B10_HAZARD), (fit.scale_interval[1], 1)]
    ends.append((200, -math.log(fit.at.interval[0])))
    assert [deviance(*end) for end in ends] == pytest.approx([2.7055435] * 3, rel=1e-5)
    assert (fit.intervals, life(records=RECORDS).hazard_rate_mtbf) == ("profile", None)


def test_counts_are_weights():
    records = [LifeRecord(10, 10, count=3), LifeRecord(25, 25, count=2), LifeRecord(20, count=4)]
    assert life(records=records) == life([10, 10, 10, 25, 25], [20] * 4)
    fleet = life(records=[*records, LifeRecord(30, count=10**12)])
    assert (fleet.survivors, fleet.weibull.shape > 0) == (10**12 + 4, True)


def test_tied_failures_are_each_a_point_of_the_least_squares_line():
    times = np.array([10, 10, 10, 25, 25])
    logs = np.log(np.arange(999, 994, -1) / 1000)
    expected = -(times @ times) / (times @ logs)
    assert life(times, [30] * 995).least_squares_mtbf == pytest.approx(expected, rel=1e-11)


def test_inspections_share_their_failures_among_the_ages():
    records = [LifeRecord(0, 100), LifeRecord(100, 200, count=3), LifeRecord(0, 200, count=4)]
    curve = life(records=[*records, LifeRecord(200, count=2)]).survival
    assert np.array(curve) == pytest.approx(np.array([(100, 0.8), (200, 0.2)]), rel=1e-6)


@pytest.mark.parametrize(
    ("records", "reason"),
    [
        ([LifeRecord(0, 100, count=3), LifeRecord(100, count=7)], "same age"),
        ([LifeRecord(0, 100, count=3), LifeRecord(100, 200, count=7)], "same age"),
        ([LifeRecord(0, 100, count=3), LifeRecord(200, count=7)], "settle no shape"),
        (
            [LifeRecord(101, 101, 100), LifeRecord(102, 102, 100), LifeRecord(900, None, 100)],
            "no shape",
        ),
    ],
)
def test_data_that_settle_no_fit_get_a_reason(records, reason):
    result = life(records=records)
    assert (result.weibull, reason in result.no_weibull) == (None, True)
    assert life(records=records, shape=2).weibull.scale > 0


def test_a_known_shape_is_the_mtbf_of_the_raised_times():
    fit = life([30], [40, 50], shape=2, at=10).weibull
    raised = life([900], [1600, 2500])
    assert [end**2 for end in fit.scale_interval] == pytest.approx(raised.mtbf_interval)
    assert fit.at.reliability == pytest.approx(math.exp(-100 / raised.mtbf))
    unfailed = life([], [40, 50], shape=2, at=10).weibull
    assert (unfailed.scale, unfailed.b10, unfailed.at.reliability) == (None, None, None)
    assert unfailed.at.interval == pytest.approx((0.05 ** (100 / 4100), 1))


def test_a_known_shape_that_the_data_speak_against_is_warned_of():
    worn = [880, 930, 960, 1000, 1020, 1070, 1100]
    assert "speak against the shape of 1.5" in life(worn, shape=1.5).warnings[0]
    assert not life(worn, shape=12).warnings


@pytest.mark.parametrize(
    "wrong",
    [
        {"records": [LifeRecord(9, 5)]},
        {"records": [LifeRecord(5, entry=9)]},
        {"records": [LifeRecord(5, count=1.5)]},
        {"records": [LifeRecord(5, math.nan)]},
        {"records": [LifeRecord(5, 9)], "truncated_at": 20},
        {"at": 0},
        {"b_life": 100},
        {"shape": math.nan},
        {"intervals": "wald"},
    ],
)
def test_senseless_figures_are_refused(wrong):
    with pytest.raises(InputError):
        life([1, 2, 4], **wrong)


def test_groups_are_compared_even_where_one_has_no_fit():
    early, late = ([LifeRecord(k * age, k * age) for age in (3, 5, 8, 9)] for k in (1, 10))
    same = life_by_group({"a": early, "b": early})
    assert (same.p_same_life, same.p_same_scale) == pytest.approx((1, 1), abs=1e-4)
    assert life_by_group({"a": early, "b": late}, intervals="fisher").p_same_life < 0.001
    assert life_by_group({"a": early, "b": late}).p_same_life < 0.01
    unfailed = life_by_group({"a": early, "b": [LifeRecord(20, count=5)]})
    assert (unfailed.p_same_life, unfailed.p_same_scale < 0.01) == (None, True)


def test_any_records_give_finite_figures_or_a_reason(rounds):
    chooser = random.Random(5)
    for _ in range(rounds(200)):
        sizes = chooser.choice([[0, 1, 2, 3, 5], [0, 1e-50, 1, 1e50], [100, 101, 102, 500]])
        records = []
        for _ in range(chooser.randint(1, 6)):
            entry, good, failed = sorted(chooser.choices(sizes, k=3))
            found, late = chooser.choice([None, good, failed]), chooser.choice([0, entry])
            records.append(LifeRecord(good, found, late, chooser.choice([1, 3, 10**9])))
        options = chooser.choice([{}, {"shape": 3}, {"intervals": "fisher"}])
        try:
            with np.errstate(over="raise", invalid="raise", divide="raise"):
                result = life(records=records, at=2, **options)
        except InputError:
            continue
        assert not re.search(r"\b(nan|inf)\b", repr(result)), records
        if (fit := result.weibull) and fit.at.reliability is not None:
            assert 0 <= fit.at.interval[0] <= fit.at.interval[1] <= 1, records
