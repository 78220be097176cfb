import math

import numpy as np
import pytest

from rpn_reliability.models import LifeRecord, life_by_group
from rpn_reliability.models.life_model import groups as group_tests
from rpn_reliability.models.life_model.groups import compare_groups, pooling_warnings


def lot(random, size, scale=1.0, end=math.inf):
    lives = scale * random.weibull(2, size)
    return [LifeRecord(age, age) if age < end else LifeRecord(end) for age in lives]


def inspected(random, size):
    steps = np.floor(random.weibull(2, size) / 0.25)
    return [LifeRecord(step, step + 1) for step in steps]


def entered_late(random, size):
    entries = random.uniform(0, 1, size)
    ages = np.sqrt(entries**2 + random.exponential(1, size))
    return [LifeRecord(age, age, entry) for age, entry in zip(ages, entries, strict=True)]


def fleet(random, size=10**6):
    ages = np.sqrt(random.uniform(0, 1, random.poisson(4)))
    return [LifeRecord(1, count=size - len(ages)), *(LifeRecord(age, age) for age in ages)]


def repaired(random, units=2):
    records = []
    for _ in range(units):
        *gaps, last = np.diff([0, *np.sort(random.uniform(0, 1, random.poisson(1.5))), 1])
        records += [*(LifeRecord(gap, gap) for gap in gaps), LifeRecord(last)]
    return records


# The number of groups, how to draw one, and the shape if it is known.
DESIGNS = {
    "2 lots of 3": (2, lambda random: lot(random, 3), None),
    "2 lots of 5": (2, lambda random: lot(random, 5), None),
    "12 lots of 4": (12, lambda random: lot(random, 4), None),
    "3 lots of 10, half surviving": (3, lambda random: lot(random, 10, end=0.83), None),
    "lots that may have no failure": (5, lambda random: lot(random, 8, end=0.45), None),
    "a known shape": (6, lambda random: lot(random, 2), 2),
    "repaired units": (4, repaired, 1),
    "inspections": (3, lambda random: inspected(random, 5), None),
    "ages at entry": (3, lambda random: entered_late(random, 5), None),
    "large counts": (3, fleet, None),
    "60 lots of 3": (60, lambda random: lot(random, 3), None),
}


def p_values(design, samples):
    """A row for each sample: the p that the report gives, and that of the scales."""
    count, draw, shape = DESIGNS[design]
    random = np.random.default_rng(1)
    tests = [compare_groups([draw(random) for _ in range(count)], shape) for _ in range(samples)]
    return np.array([(scale if life is None else life, scale) for life, scale in tests], float)


def leeway(share, samples):
    return 3 * math.sqrt(share * (1 - share) / samples)


@pytest.mark.parametrize(
    ("design", "samples"),
    [
        ("2 lots of 3", 500),
        ("2 lots of 5", 200),
        ("12 lots of 4", 150),
        ("3 lots of 10, half surviving", 100),
        ("lots that may have no failure", 100),
        ("a known shape", 200),
        ("repaired units", 200),
        ("inspections", 50),
        ("ages at entry", 100),
        ("large counts", 50),
        ("60 lots of 3", 20),
    ],
)
@pytest.mark.slow
def test_like_groups_are_seldom_said_to_differ(rounds, design, samples):
    samples = rounds(samples)
    alarms = (p_values(design, samples) < 0.05).mean(axis=0)
    assert alarms.max() <= 0.05 + leeway(0.05, samples)


def test_a_threefold_life_is_found_two_times_in_three(rounds):
    random, samples = np.random.default_rng(2), rounds(400)
    pairs = [[lot(random, 5), lot(random, 5, scale=3)] for _ in range(samples)]
    found = np.mean([compare_groups(pair, None)[0] < 0.05 for pair in pairs])
    assert found == pytest.approx(2 / 3, abs=leeway(2 / 3, samples))


def failed(*ages):
    return [LifeRecord(age, age) for age in ages]


def test_the_scaling_is_bartletts_where_that_has_a_formula():
    # For k groups of r exponential lives it is 1 + (k + 1) / (6kr).
    random = np.random.default_rng(3)
    ratios = group_tests._ratios([lot(random, 2) for _ in range(40)], 2)
    assert ratios.simulated_excess().scale == pytest.approx(1 + 41 / 480, abs=0.03)


def test_fisher_keeps_the_plain_tests_which_cry_wolf():
    lots = {"a": failed(50, 80, 110), "b": failed(130, 170, 210)}
    plain, scaled = life_by_group(lots, intervals="fisher"), life_by_group(lots)
    assert (plain.differ, scaled.differ) == (True, False)
    assert plain.p_same_scale < scaled.p_same_scale
    assert life_by_group(lots).p_same_life == scaled.p_same_life
    assert not pooling_warnings({"Lot": list(lots.values())}, False)


def test_many_failures_need_no_scaling():
    random = np.random.default_rng(4)
    lots = [lot(random, 100), lot(random, 100)]
    assert compare_groups(lots, None) == compare_groups(lots, None, plain=True)


def test_a_column_whose_plain_p_is_large_is_not_simulated(monkeypatch):
    monkeypatch.delattr(group_tests, "inflation")
    assert not pooling_warnings({"Lot": [failed(50, 80, 110), failed(60, 70, 120)]}, False)


def test_spare_columns_share_the_risk_of_a_false_alarm():
    hot, cold = failed(210, 340, 450, 560, 720), failed(480, 800, 1150, 1500, 1900)
    p = life_by_group({"hot": hot, "cold": cold}).p_same_life
    assert 0.0125 < p < 0.05
    (warning,) = pooling_warnings({"Oven": [hot, cold]}, False)
    assert f"'Oven' differ (p = {p:.2g})" in warning
    assert not pooling_warnings(dict.fromkeys("abcd", (hot, cold)), False)


@pytest.mark.parametrize(
    "other",
    [
        [LifeRecord(1e-90), LifeRecord(0)],
        [LifeRecord(1e90, count=10**15)],
        failed(1e-90, 1e90),
        failed(100, 100 + 1e-12),
        [LifeRecord(70, 70, 70), LifeRecord(90, entry=89.999999)],
        [LifeRecord(0, 60, count=10**12), LifeRecord(60, count=10**12)],
    ],
)
@pytest.mark.parametrize("shape", [None, 0.01, 50])
def test_extreme_groups_get_a_p_no_smaller_than_the_plain_one(other, shape):
    lots = [failed(50, 80, 110), other]
    assert compare_groups(lots, shape, plain=True)[1] <= compare_groups(lots, shape)[1] <= 1


def test_groups_of_repaired_units_are_compared_by_their_mtbf_alone():
    regular = [LifeRecord(age, age) for age in range(91, 110, 2)]
    scattered = [LifeRecord(age, age) for age in (2, 8, 15, 30, 45, 70, 100, 150, 220, 360)]
    assert pooling_warnings({"Site": [regular, scattered]}, repaired=False)
    assert not pooling_warnings({"Site": [regular, scattered]}, repaired=True)
