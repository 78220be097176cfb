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
        listed_chain([(*pair, r) for pair, r in rates.items()], LEVELS, start="a"), ["down", "lost"]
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


PAIR = [("two", "one", 4e-4), ("one", "none", 2e-4)]
REPAIRED = [*PAIR, ("one", "two", 0.1)]


def pair(transitions, start=None):
    named = {state for each in transitions for state in each[:2]}
    levels = {"up": ["one", "two", *named & {"spare"}], "down": ["none", "scrap"]}
    return markov(listed_chain(transitions, levels, start=start), ["down"])


@pytest.mark.parametrize(
    "more",
    [[], [("one", "two", 0)], [("none", "two", 1)], [("scrap", "none", 1)]],
    ids=["isolated failed state", "no repair", "repair after failure", "failed origin"],
)
def test_without_a_start_it_begins_where_nothing_leads(more):
    result = pair(PAIR + more)
    assert (result.start, result.mean_life) == ("two", pytest.approx(7500))
    assert "starts in 'two', the one state that nothing leads into" in result.warnings[0]


@pytest.mark.parametrize(
    ("transitions", "says"),
    [
        (REPAIRED, "listed. To settle it"),
        ([("one", "none", 1), ("none", "two", 1), ("two", "scrap", 1)], "any of 'one', 'two'"),
    ],
)
def test_with_no_single_origin_it_begins_in_the_first_state_listed(transitions, says):
    guessed = pair(transitions)
    given = pair(transitions, start="one")
    assert (guessed.start, guessed.levels) == (given.start, given.levels)
    assert given.warnings == ()
    assert "starts in 'one', the first state listed" in guessed.warnings[0]
    assert says in guessed.warnings[0]


@pytest.mark.parametrize(
    ("more", "missed", "guess"),
    [
        ([("spare", "one", 1)], "'two', 'spare'", "one"),
        ([("spare", "two", 0)], "'spare'", "two"),
        ([("two", "spare", 1), ("spare", "two", 1)], "'two', 'spare'", "one"),
        ([("two", "spare", 1), ("spare", "two", 1), ("none", "two", 1)], "'two', 'spare'", "one"),
    ],
    ids=["two origins", "idle origin", "worst first", "worst first, renewed after failure"],
)
def test_a_guess_that_misses_a_working_state_is_refused(more, missed, guess):
    with pytest.raises(InputError, match=f"reach {missed} from .* in '{guess}'.* write start = "):
        pair(PAIR + more)
    assert pair(PAIR + more, start=guess).start == guess


def test_a_refusal_mentions_that_the_start_was_guessed():
    with pytest.raises(InputError, match="in a failed level; no start is given"):
        markov(listed_chain(REPAIRED, {"down": ["none"], "up": ["two", "one"]}), ["down"])


@pytest.mark.parametrize(("start", "named"), [(None, "AB"), ("10", "Ab")])
def test_a_chain_of_components_names_its_start(start, named):
    chain = component_chain({"A": 1, "B": 1}, {"up": ["A*"], "down": ["a*"]}, start=start)
    result = markov(chain, ["down"])
    assert (result.start, result.warnings) == (named, ())
