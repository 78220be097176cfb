"""A start that is a table of chances, and the figures of each state and of each level at a time."""

import itertools
import math
from pathlib import Path

import numpy as np
import pytest
from scipy.linalg import expm

from rpn_reliability.models import component_chain, listed_chain, markov
from rpn_reliability.models.markov_model import krylov, state_times, transient

NAMES = ["ABC", "ABc", "AbC", "Abc", "aBC", "aBc", "abC", "abc"]
LEVELS = {"full": [0], "worn": [1, 2], "weak": [4], "down": [3, 5], "lost": [6, 7]}
NAMED = {level: [NAMES[state] for state in states] for level, states in LEVELS.items()}
FAILED, UP = ["down", "lost"], [0, 1, 2, 4]
CAR = """failed = ["down"]
start = {}
[components]
A = 0.001
B = 0.001
[levels]
full = ["AB"]
worn = ["aB"]
down = ["*b"]
"""


def close(value):
    return pytest.approx(value, rel=1e-8, abs=1e-13)


def random_chain(kind, seed):
    """A chain, its generator and its start, which is 0 for some states."""
    chooser = np.random.default_rng(seed)
    start = chooser.random(8) * (chooser.random(8) < 0.5)
    start[chooser.choice(UP)] += 0.2
    start /= start.sum()
    chances, rates = dict(zip(NAMES, start, strict=True)), np.zeros((8, 8))
    if kind == "listed":
        rates = chooser.random((8, 8)) * (chooser.random((8, 8)) < 0.3) * (1 - np.eye(8))
        rates[UP, 3] += 0.1
        rates[[3, 5, 6, 7], 0] += 0.5
        flows = [(NAMES[a], NAMES[b], rate) for (a, b), rate in np.ndenumerate(rates) if rate]
        chain = listed_chain(flows, NAMED, start=chances)
    else:
        both = chooser.uniform(0.1, 1, (2, 3))
        for state, (part, bit) in itertools.product(range(8), enumerate([4, 2, 1])):
            rates[state, state ^ bit] = both[int(state & bit > 0), part]
        failure, repair = (dict(zip("ABC", each, strict=True)) for each in both)
        chain = component_chain(failure, NAMED, repair_rates=repair, start=chances)
    return chain, rates - np.diag(rates.sum(axis=1)), start


def chance_of_entering(generator, start, states):
    before = [state for state in UP if state not in states]
    times = start[before] @ np.linalg.inv(-generator[np.ix_(before, before)])
    return start[states].sum() + times @ generator[np.ix_(before, states)].sum(axis=1)


@pytest.mark.parametrize("method", ["squaring", "jumps", "projection"])
@pytest.mark.parametrize("kind", ["listed", "components"])
@pytest.mark.parametrize("seed", range(4))
def test_against_dense_matrices(seed, kind, method, monkeypatch):
    if method != "squaring":
        monkeypatch.setattr(transient, "MOST_DENSE_STATES", 0)
    if method == "projection":
        monkeypatch.setattr(transient, "_QUICK_WORK", 0)
        monkeypatch.setattr(transient, "_MOST_WORK", 0)
    chain, generator, start = random_chain(kind, seed)
    result = markov(chain, FAILED, time=2, each_state=True)
    inverse = np.linalg.inv(-generator[np.ix_(UP, UP)])
    times, stopped = np.zeros(8), np.zeros((8, 8))
    times[UP], stopped[UP] = start[UP] @ inverse, generator[UP]
    assert (result.start, result.mean_life) == (NAMES[start.argmax()], close(times.sum()))
    for name, states in LEVELS.items():
        level = result.levels[name]
        assert level.p == close(chance_of_entering(generator, start, states))
        assert level.chance_at_time == close((start @ expm(2 * stopped))[states].sum())
        if level.failed:
            assert level.w == close(times[UP] @ inverse @ generator[np.ix_(UP, states)].sum(axis=1))
        else:
            assert level.u == close(times[states].sum())
    assert {name: (each.p, each.u) for name, each in result.each_state.items()} == {
        NAMES[n]: close((chance_of_entering(generator, start, [n]), times[n])) for n in UP
    }
    assert result.availability_at_time == close((start @ expm(2 * generator))[UP].sum())
    assert result.availability == close((start @ expm(2000 * generator))[UP].sum())
    for time, reliability in result.curve[::30]:
        assert reliability == close((start @ expm(time * stopped))[UP].sum())


def test_the_start_weighs_groups_that_are_never_left():
    flows = [("a", "x", 1), ("x", "a", 1), ("b", "y", 1), ("y", "b", 3), ("new", "b", 1)]
    levels, start = {"up": ["a", "b", "new"], "down": ["x", "y"]}, {"x": 0.2, "b": 0.5, "new": 0.3}
    result = markov(listed_chain(flows, levels, start=start), ["down"])
    assert result.availability == close(0.2 * 0.5 + 0.8 * 0.75)


def test_a_component_that_stays_as_it_started_makes_the_availability_an_average():
    levels, start = {"up": ["AB"], "down": ["a*", "Ab"]}, {"AB": 0.8, "Ab": 0.2}
    chain = component_chain({"A": 1, "B": 0}, levels, repair_rates={"A": 3}, start=start)
    result = markov(chain, ["down"])
    assert result.availability == close(0.8 * 0.75)
    assert "'B' will stay working in some systems" in result.warnings[0]


def test_a_tiny_chance_at_a_time_keeps_its_digits():
    levels = {"full": ["AB"], "worn": ["aB"], "down": ["*b"]}
    result = markov(component_chain({"A": 1, "B": 1e-30}, levels), ["down"], time=200)
    chances = [level.chance_at_time for level in result.levels.values()]
    assert chances == pytest.approx([math.exp(-200), 1, 2e-28], rel=1e-11, abs=0)


def test_the_reliability_stands_where_the_levels_are_past_a_limit(monkeypatch):
    chain = random_chain("components", 0)[0]
    want = markov(chain, FAILED, time=2).reliability_at_time
    for limit in ("MOST_DENSE_STATES", "_QUICK_WORK", "_MOST_WORK"):
        monkeypatch.setattr(transient, limit, 0)
    monkeypatch.setattr(krylov, "MOST_GROUPS", 2)
    result = markov(chain, FAILED, time=2)
    assert (result.reliability_at_time, result.levels["full"].chance_at_time) == (close(want), None)
    assert "each level's chance at 2 is left out" in result.warnings[-1]


def test_with_fast_repair_a_state_has_the_figures_of_a_level_of_its_own():
    levels = {name: [name] for name in NAMES}
    failure, repair = {"A": 1e-12, "B": 1e-9, "C": 1e-30}, {"A": 10, "B": 1}
    chain = component_chain(failure, levels, repair_rates=repair)
    result = markov(chain, ["abC", "abc"], each_state=True)
    assert len(result.each_state) == 6
    for name, each in result.each_state.items():
        level = result.levels[name]
        assert (each.p, each.u) == pytest.approx((level.p, level.u), rel=1e-12, abs=0)


def test_each_state_is_limited_only_where_the_chain_can_return(rpn67, monkeypatch):
    monkeypatch.setattr(state_times, "MOST_REVISITED_STATES", 2)
    answer = solved(rpn67, '"AB"', "--each-state", "--json").json["each_state"]
    assert answer == {"AB": close({"p": 1, "u": 500}), "aB": close({"p": 0.5, "u": 500})}
    refusal = rpn67("solve markov --example --each-state")
    assert (refusal.status, "this chain has 3" in refusal.err) == (2, True)


def by_failures(failure, repair, start=None):
    """Seven components, and a level for each number that have failed."""
    levels = {}
    for pattern in itertools.product("10", repeat=7):
        levels.setdefault(str(pattern.count("0")), []).append("".join(pattern))
    rates = {name: failure * (1 + place / 5) for place, name in enumerate("ABCDEFG")}
    repairs = dict(zip(rates, itertools.cycle(repair)))
    return component_chain(rates, levels, repair_rates=repairs, start=start)


@pytest.mark.parametrize("start", ["1110000", {"1111111": 0.3, "1100000": 0.7}])
def test_sweeps_serve_a_start_to_which_the_chain_seldom_returns(start, monkeypatch):
    chain = by_failures(1e-5, [1], start)
    want = markov(chain, ["7"])
    monkeypatch.setattr(state_times, "_MOST_BAND_WORK", 1000)
    for name, level in markov(chain, ["7"]).levels.items():
        exact = want.levels[name]
        assert (level.p, level.u or level.w) == pytest.approx(
            (exact.p, exact.u or exact.w), rel=1e-9, abs=0
        )


def test_rounding_error_is_not_given_as_the_chance_of_a_level_that_died_out(monkeypatch):
    chain = by_failures(2e-5, [1, 0])
    want = markov(chain, ["7"], time=1e6).unreliability_at_time
    monkeypatch.setattr(transient, "MOST_DENSE_STATES", 0)
    result = markov(chain, ["7"], time=1e6)
    assert result.levels["0"].chance_at_time is None
    assert result.unreliability_at_time == pytest.approx(want, rel=1e-8, abs=0)
    assert "each level's chance at 1000000 is left out" in result.warnings[-1]


def solved(rpn67, start, *options):
    Path("car.toml").write_text(CAR.format(start))
    return rpn67("solve", "markov", "car.toml", *options)


def test_the_reports_give_the_whole_start(rpn67):
    start = "{ aB = 0.25, 11 = 0.75, ab = 0 }"
    answer = solved(rpn67, start, "--json").json
    assert (answer["start"], answer["start_chances"]) == ("AB", {"aB": 0.25, "AB": 0.75, "ab": 0})
    out = solved(rpn67, start, "--time", "1000", "--report", "car.md").out
    assert "'AB' (chance 0.75) or 'aB' (chance 0.25)" in out
    assert f"{0.75 * math.exp(-2):.6g}" in out
    assert "chance of starting in it" in Path("car.md").read_text("utf-8")


def test_systems_that_are_dead_on_arrival_have_failed_at_time_0(rpn67):
    outcome = solved(rpn67, "{ AB = 0.9999, Ab = 0.0001 }", "--time", "0", "--json")
    assert outcome.json["unreliability_at_time"] == close(0.0001)
    assert outcome.json["mean_life"] == close(999.9)


@pytest.mark.parametrize(
    ("start", "cause"),
    [
        ("{ AB = 0.5, aB = 0.25 }", "add up to 0.75, not to 1"),
        ("{ AB = 90, aB = 10 }", "add up to 100, not to 1: write 90% as 0.9"),
        ("{}", "add up to 0,"),
        ("{ AB = 1.5, aB = -0.5 }", "starting in 'aB' must be 0 or more"),
        ("{ AB = nan }", "must be 0 or more"),
        ('{ AB = "90%" }', "'AB' must be a number"),
        ("{ AB = true }", "'AB' must be a number"),
        ("{ AB = 0.5, 11 = 0.5 }", "the state '11' twice"),
        ("{ AB = 1, AX = 0 }", "in the pattern 'AX'"),
        ('{ "A*" = 1 }', "must be one state"),
        ("{ AB = 0, ab = 1 }", "the start 'ab' is in a failed level"),
    ],
)
def test_a_bad_start_is_refused_with_its_line(rpn67, start, cause):
    outcome = solved(rpn67, start)
    assert (outcome.status, "line 2" in outcome.err, cause in outcome.err) == (2, True, True)
