"""Figures at the ends of their ranges give a result that JSON can hold, or a plain refusal."""

import json
import random
from contextlib import suppress

import pytest

from rpn_reliability import InputError, models

SIZES = [1e-100, 1e-50, 1e-9, 0.5, 2, 1e9, 1e50, 9.9e99]
AMOUNTS = [0, *SIZES]
SIGNED = [*AMOUNTS, 1e-160, *(-size for size in SIZES)]
SHARES = [5e-324, 1e-9, 0.1, 0.9, 1 - 1e-9, 1 - 2**-53]
COUNTS = [1, 2, 10, 10**6, 10**14, 10**15]
LEVELS = {"up": ["a"], "weak": ["b", "c"], "x": ["x"], "y": ["y"]}


def each(pick, names, values):
    return {name: pick(values) for name in names.split()}


def chain(transitions):
    return models.markov(models.listed_chain(transitions, LEVELS, start="a"), ["x", "y"])


PROBLEMS = {
    "intraclass": lambda pick: models.intraclass(
        [[pick(SIGNED), pick(SIGNED)], [pick(SIGNED)]], confidence=pick(SHARES)
    ),
    "life": lambda pick: models.life(
        [pick(AMOUNTS), pick(AMOUNTS)], [pick(AMOUNTS)], confidence=pick(SHARES)
    ),
    "binomial": lambda pick: models.binomial(
        **each(pick, "trials failures", COUNTS), confidence=pick(SHARES)
    ),
    "leak-rate": lambda pick: models.leak_rate(
        **each(pick, "measured bomb_time dwell_time volume pressure gas_factor", SIZES)
    ),
    "spec-limits": lambda pick: models.spec_limits(
        **each(pick, "intercept slope lower upper", SIGNED), sd=pick(SIZES)
    ),
    "system": lambda pick: models.system(
        "parallel(series(a, b), k_of(2, a, 9 * c))",
        {name: models.Part(failure_rate=pick(AMOUNTS)) for name in "abc"},
        mission_time=pick(AMOUNTS),
    ),
    "markov": lambda pick: chain([(a, b, pick(AMOUNTS)) for a in "abc" for b in "abcxy" if a != b]),
    "allocate": lambda pick: models.allocate(
        [models.Unit("a", None, pick(SHARES), pick(AMOUNTS), pick(AMOUNTS))], pick(AMOUNTS)
    ),
    "vulnerability": lambda pick: models.vulnerability(
        {"a": models.Component(pick(SHARES), pick(AMOUNTS))},
        {"f": models.Function(pick(AMOUNTS), ["a"])},
    ),
}


@pytest.mark.parametrize("model", PROBLEMS)
@pytest.mark.slow
def test_no_result_holds_infinity_or_nan(model):
    pick, solved = random.Random(67).choice, 0
    for _ in range(150):
        with suppress(InputError):
            json.dumps(PROBLEMS[model](pick), default=vars, allow_nan=False)
            solved += 1
    assert solved > 30


def test_an_f_ratio_past_the_range_of_a_float_is_none():
    result = models.intraclass([[0, 1e-160], [1]])
    assert (result.f, result.p, result.icc) == (None, 0, 1)


def test_a_time_between_failures_past_the_range_of_a_float_is_none():
    result = chain([("a", "x", 1e-100), ("a", "b", 1e-100), ("b", "x", 9e99), ("b", "y", 1e-99)])
    assert result.levels["y"].v == pytest.approx(9e298)
    rare = [("a", "x", 1e-50), ("a", "b", 1e-100), ("b", "x", 9e99), ("b", "c", 1e-100)]
    result = chain([*rare, ("c", "x", 1), ("c", "y", 1e-20)])
    assert result.levels["y"].p > 0
    assert result.levels["y"].v is None
    assert "'y' is so rare" in result.warnings[0]


def test_the_largest_reading_does_not_overflow_on_the_way():
    small = dict.fromkeys(["measured", "bomb_time", "dwell_time", "gas_factor"], 1e-100)
    assert 1e297 < models.leak_rate(**small, volume=1e99, pressure=1e99).largest_reading < 1e298


@pytest.mark.parametrize(("trials", "failures"), [(10**9, 999), (10**12, 10**11)])
def test_the_median_limit_of_very_many_trials_is_near_the_share_that_failed(trials, failures):
    lower = models.binomial(trials=trials, failures=failures, confidence=0.5).lower
    assert 1 - lower == pytest.approx(failures / trials, rel=1e-3)


def test_a_budget_within_rounding_of_the_least_cost_buys_the_cheapest_design():
    assert models.allocate([models.Unit("a", None, 0.9, 1, 1e-10)], 1).allocation == {"a": 1}
