import itertools
import random
import statistics

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rpn_reliability import InputError
from rpn_reliability.models import component_chain, listed_chain, markov

LEVELS = {"full": ["a"], "degraded": ["b", "c"], "down": ["x"], "lost": ["y"]}
PAIRS = [pair for pair in itertools.product("abc", "abcxy") if pair[0] != pair[1]]


def one_life(rates, chooser):
    state, times = "a", dict.fromkeys("abc", 0.0)
    while state in times:
        ways = {target: rate for (source, target), rate in rates.items() if source == state}
        times[state] += chooser.expovariate(sum(ways.values()))
        (state,) = chooser.choices(list(ways), list(ways.values()))
    life, degraded = sum(times.values()), times["b"] + times["c"]
    return life, degraded, degraded > 0, state == "x", life * (state == "x")


@settings(max_examples=15)
@given(st.fixed_dictionaries(dict.fromkeys(PAIRS, st.sampled_from([0, 0.5, 1, 4]))))
def test_against_a_simulation(rates):
    rates |= {(state, "y"): 0.5 for state in "abc"}
    result = markov(
        listed_chain([(*pair, r) for pair, r in rates.items()], LEVELS), ["down", "lost"]
    )
    degraded, down = result.levels["degraded"], result.levels["down"]
    chooser = random.Random(97)
    lives = [one_life(rates, chooser) for _ in range(4000)]
    solved = (result.mean_life, degraded.u, degraded.p, down.p, down.w)
    for value, sample in zip(solved, zip(*lives, strict=True), strict=True):
        error = statistics.stdev(map(float, sample)) / len(sample) ** 0.5
        assert value == pytest.approx(statistics.fmean(sample), abs=5 * error)


def test_fast_repair_loses_no_digits():
    failure, repair = 1e-12, 10.0
    chain = component_chain(
        dict.fromkeys("AB", failure),
        {"up": ["AB", "aB", "Ab"], "down": ["ab"]},
        repair_rates=dict.fromkeys("AB", repair),
    )
    exact = (3 * failure + repair) / (2 * failure**2)
    assert markov(chain, ["down"]).mean_life == pytest.approx(exact, rel=1e-12)


@pytest.mark.parametrize("repair", [0, 1e-3, 1])
def test_many_like_components_match_their_birth_and_death_chain(repair):
    names = "ABCDEFGHIJKL"
    levels = {}
    for pattern in itertools.product("10", repeat=12):
        levels.setdefault(str(pattern.count("0")), []).append("".join(pattern))
    wide = component_chain(
        dict.fromkeys(names, 1e-3), levels, repair_rates=dict.fromkeys(names, repair)
    )
    steps = [(str(k), str(k + 1), (12 - k) * 1e-3) for k in range(11)]
    steps += [(str(k), str(k - 1), k * repair) for k in range(1, 11)]
    narrow = listed_chain(steps, {str(k): [str(k)] for k in range(12)})
    got, want = markov(wide, ["11", "12"]), markov(narrow, ["11"])
    assert got.mean_life == pytest.approx(want.mean_life, rel=1e-9)
    assert got.levels["7"].u == pytest.approx(want.levels["7"].u, rel=1e-9)
    assert got.levels["11"].w == pytest.approx(want.levels["11"].w, rel=1e-9)


def test_the_papers_triple_modular_redundancy():
    levels = {"full": ["ABC"], "two": ["aBC", "AbC", "ABc"], "failed": ["abC", "aBc", "Abc"]}
    result = markov(component_chain(dict.fromkeys("ABC", 0.01), levels), ["failed"])
    assert result.mean_life == pytest.approx(100 * 5 / 6)


@pytest.mark.parametrize(
    ("rates", "levels", "message"),
    [
        ((1, 1), {"up": ["AB"], "down": ["a*"]}, "'Ab' is in no level"),
        ((1, 1), {"up": ["A*"], "down": ["*b", "aB"]}, "'Ab' is in two levels"),
        ((0, 1), {"up": ["A*"], "down": ["a*"]}, "can never fail"),
        ((1, 1), {"up": ["AB", "*b"], "down": ["aB"]}, "can never fail once it is in the state"),
        ((1, 1), {"up": ["AX"], "down": ["a*"]}, "'X' stands where 'B' belongs"),
        ((-1, 1), {"up": ["A*"], "down": ["a*"]}, "failure rate of 'A'"),
    ],
)
def test_a_bad_chain_is_refused_by_name(rates, levels, message):
    with pytest.raises(InputError, match=message):
        markov(component_chain(dict(zip("AB", rates, strict=True)), levels), ["down"])
