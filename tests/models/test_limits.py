"""A stated limit is itself accepted, and a number just beyond it is never shown as the limit."""

import math
import re

import pytest

from rpn_reliability import InputError, models
from rpn_reliability.models import (
    Component,
    Dependency,
    Function,
    LifeRecord,
    Part,
    Unit,
    spec_limits_model,
)
from rpn_reliability.models.system_model import blocks

LINE = {"intercept": 0, "slope": 1, "sd": 1, "lower": -1, "upper": 1}
DOWN, UP = -math.inf, math.inf


def one_part(mission_time=1, **fields):
    return models.system("a", {"a": Part(**fields)}, mission_time=mission_time)


def two_states(rate):
    chain = models.listed_chain([("a", "b", rate)], {"up": ["a"], "down": ["b"]}, start="a")
    return models.markov(chain, ["down"])


TAKE_ANY_FIGURE = {
    "hours": lambda x: models.mtbf(hours=x, failures=1),
    "failure time": lambda x: models.life([x]),
    "age": lambda x: models.life([1, 2, 3], at=x),
    "failure rate": lambda x: one_part(failure_rate=x),
    "scale": lambda x: one_part(shape=2, scale=x),
    "mission time": lambda x: one_part(x, failure_rate=1),
    "transition": two_states,
    "budget": lambda x: models.allocate([Unit("a", None, 0.9, 1, 1)], x),
    "volume": lambda x: models.leak_rate(measured=1e-8, bomb_time=1, dwell_time=1, volume=x),
    "deviation": lambda x: models.spec_limits(**LINE | {"sd": x}),
    "score": lambda x: models.intraclass([[0, x], [0, 0]]),
    "test length": lambda x: models.binomial(trials=9, failures=0, shape=1, test_length=x),
}
LIMITS = {
    **{f"least {name}": (solve, 1e-100, DOWN) for name, solve in TAKE_ANY_FIGURE.items()},
    **{f"most {name}": (solve, 1e100, UP) for name, solve in TAKE_ANY_FIGURE.items()},
    "intercept": (lambda x: models.spec_limits(**LINE | {"intercept": x}), -1e100, DOWN),
    "reliability": (lambda x: one_part(reliability=x), 1, UP),
    "least shape of a part": (lambda x: one_part(shape=x, scale=1), 0.1, DOWN),
    "most shape of a part": (lambda x: one_part(shape=x, scale=1), 1000, UP),
    "least known shape": (lambda x: models.life([1, 2], shape=x), 0.01, DOWN),
    "most known shape": (lambda x: models.life([1, 2], shape=x), 100, UP),
    "B-life": (lambda x: models.life([1, 2, 3], b_life=x), 1e-100, DOWN),
    "truncation": (lambda x: models.life([1, x], truncated_at=9), 9, UP),
    "last good age": (lambda x: models.life(records=[LifeRecord(x, 9)]), 9, UP),
}


@pytest.mark.parametrize(("solve", "limit", "outwards"), LIMITS.values(), ids=LIMITS)
def test_a_limit_is_accepted_and_the_next_float_is_refused_in_full(solve, limit, outwards):
    solve(limit)
    solve(math.nextafter(limit, -outwards))
    beyond = math.nextafter(limit, outwards)
    with pytest.raises(InputError, match=re.escape(repr(beyond))):
        solve(beyond)


@pytest.mark.parametrize(
    ("trials", "shown"),
    [(10**15 + 1, "1000000000000001"), (3.0000000000001, "3.0000000000001"), (2e15, "2e+15")],
)
def test_a_refused_count_does_not_look_allowed(trials, shown):
    assert models.binomial(trials=10**15, failures=0).trials == 10**15
    with pytest.raises(InputError, match=f"to 1e15, not {re.escape(shown)}$"):
        models.binomial(trials=trials, failures=0)


@pytest.mark.parametrize("end", [0, 1])
def test_a_fraction_says_that_its_ends_are_left_out(end):
    with pytest.raises(InputError, match=f"above 0 and below 1, such as 0.95, not {end}$"):
        models.mtbf(hours=1, failures=1, confidence=end)
    with pytest.raises(InputError, match=f"above 0 and below 1, such as 0.95, not {end}$"):
        models.system("a", {"a": 0.9}, target=end)


@pytest.mark.parametrize(("length", "shape"), [(10, 100), (0.1, 100), (1e4, 25), (1e20, 5)])
def test_a_power_of_the_test_length_may_reach_the_limit(length, shape):
    models.binomial(trials=9, failures=0, shape=shape, test_length=length)
    with pytest.raises(InputError, match="from 1e-100 to 1e100"):
        models.binomial(trials=9, failures=0, shape=shape + 1e-9, test_length=length)


def test_the_failures_allowed_are_not_cut_off_at_their_limit():
    assert models.mtbf(hours=1e15, mtbf=1).failures == pytest.approx(1e15)
    with pytest.raises(InputError, match="more than 1e15 failures"):
        models.mtbf(hours=2e15, mtbf=1)


def test_a_table_may_have_the_most_rows_and_no_more(monkeypatch):
    monkeypatch.setattr(spec_limits_model, "MOST_ROWS", 3)
    assert len(models.spec_limits(**LINE, start=0, stop=0.2, step=0.1).rows) == 3
    with pytest.raises(InputError, match="at most 3 rows"):
        models.spec_limits(**LINE, start=0, stop=0.3, step=0.1)


def test_specification_limits_in_the_wrong_order_are_told_apart():
    with pytest.raises(InputError, match=r"1\.0000002 must be below the upper limit 1\.0000001"):
        models.spec_limits(**LINE | {"lower": 1.0000002, "upper": 1.0000001})


def test_a_probability_just_over_1_is_not_shown_as_1():
    components = {"a": Component(0.5, 1), "b": Component(0.50001, 1)}
    result = models.vulnerability(
        components, {"f": Function(1, ["a", "b"])}, dependencies=[Dependency("a", "b", 1)]
    )
    assert "of 1.00001, more than 1" in result.warnings[0]


@pytest.mark.parametrize("innermost", ["series(a)", "series(2 * a)", "standby(2 * a)"])
def test_gates_may_be_nested_150_deep(innermost):
    def solve(depth):
        structure = "series(" * (depth - 1) + innermost + ")" * (depth - 1)
        return models.system(structure, {"a": Part(failure_rate=0.1)}, mission_time=1)

    assert solve(150).reliability == solve(1).reliability
    with pytest.raises(InputError, match="deeper than the limit of 150"):
        solve(151)


@pytest.mark.parametrize("gate", ["series({})", "series(1 * {})", "parallel({0}, {0})"])
def test_named_blocks_may_be_nested_500_deep(gate):
    def solve(depth):
        named = {f"b{n}": gate.format(f"b{n - 1}") for n in range(1, depth + 1)}
        return models.system(f"b{depth}", {"b0": 0.9}, blocks=named)

    assert solve(500).reliability == pytest.approx(0.9)
    with pytest.raises(InputError, match="deeper than the limit of 500"):
        solve(501)


def test_blocks_may_be_written_out_to_their_limit(monkeypatch):
    monkeypatch.setattr(blocks, "MOST_WRITTEN_OUT", 4)
    parts = {"a": 0.9, "b": 0.9}
    assert models.system("x", parts, blocks={"x": "series(a, 2 * b)"}).parts == 3
    with pytest.raises(InputError, match="limit of 4 names and gates"):
        models.system("x", parts, blocks={"x": "series(a, b, 2 * b)"})
