import itertools
import math
import random
from decimal import Decimal, localcontext

import numpy as np
import pytest

from rpn_reliability.models import component_chain, listed_chain, markov
from rpn_reliability.models.markov_model import krylov, state_times, transient


def close(value, rel):
    return pytest.approx(value, rel=rel, abs=1e-280)


def exact_chances(transitions, size, time):
    """The first row of exp(Qt), in 120 digits."""
    with localcontext() as context:
        context.prec = 120
        short = np.full((size, size), Decimal(0))
        for source, target, rate in transitions:
            flow = Decimal(rate) * Decimal(time) / 2**80
            short[source, target] += flow
            short[source, source] -= flow
        power = identity = np.eye(size, dtype=int).astype(object)
        for term in range(12, 0, -1):
            power = identity + power @ short / term
        for _ in range(80):
            power = power @ power
        return power[0]


@pytest.mark.parametrize("method", ["squaring", "for large chains"])
@pytest.mark.parametrize("time", [1e-3, 10, 1e5, 1e9])
@pytest.mark.parametrize("seed", range(6))
@pytest.mark.slow
def test_stiff_chains_against_120_digits(seed, time, method, monkeypatch):
    if method != "squaring":
        monkeypatch.setattr(transient, "MOST_DENSE_STATES", 0)
    chooser = random.Random(seed)
    flows = [(k, k + 1, 10 ** chooser.uniform(-9, -2)) for k in range(5)]
    flows += [(k, chooser.randrange(k), 10 ** chooser.uniform(-4, 1)) for k in range(1, 6)]
    named = [(str(source), str(target), rate) for source, target, rate in flows]
    chain = listed_chain(named, {"up": list("0123"), "down": list("45")}, start="0")
    result = markov(chain, ["down"], time=time)
    onward = exact_chances(flows, 6, time)
    stopped = exact_chances([flow for flow in flows if flow[0] < 4], 6, time)
    rel = 1e-12 if method == "squaring" else 1e-8
    assert result.availability_at_time == close(float(sum(onward[:4])), rel)
    assert result.unavailability_at_time == close(float(sum(onward[4:])), rel)
    assert result.reliability_at_time == close(float(sum(stopped[:4])), rel)
    assert result.unreliability_at_time == close(float(stopped[4]), rel)


def parallel(failure, repair):
    names, count = "ABCDEFGHIJKLMN", len(failure)
    patterns = ["0" * k + "1" + "*" * (count - k - 1) for k in range(count)]
    return component_chain(
        dict(zip(names, failure, strict=False)),
        {"up": patterns, "down": ["0" * count]},
        repair_rates=dict(zip(names, repair, strict=False)),
    )


@pytest.mark.parametrize(
    ("failure", "repair", "time"),
    [(1e-9, 10, 1e9), (1e-9, 10, 0.1), (1e-3, 0, 3000), (1e-3, 0, 1e5), (0.5, 1, 1e5)],
)
@pytest.mark.slow
def test_14_like_components_match_their_birth_and_death_chain(failure, repair, time):
    steps = [(str(k), str(k + 1), (14 - k) * failure) for k in range(14)]
    steps += [(str(k), str(k - 1), k * repair) for k in range(1, 15)]
    narrow = listed_chain(steps, {"up": [*map(str, range(14))], "down": ["14"]}, start="0")
    got = markov(parallel([failure] * 14, [repair] * 14), ["down"], time=time)
    want = markov(narrow, ["down"], time=time)
    for field in ("reliability_at_time", "unreliability_at_time", "unavailability_at_time"):
        assert getattr(got, field) == close(getattr(want, field), 1e-8)
    assert np.array(got.curve) == pytest.approx(np.array(want.curve), abs=1e-6)


def test_parts_without_repair_beside_fast_repair_are_solved_class_by_class(monkeypatch):
    chain = parallel([1e-3, 1e-7, 2e-3, 1e-8, 1e-4, 1e-6], [1, 0, 10, 0, 0.1, 0])
    want = markov(chain, ["down"], time=1e8)
    # The whole chain is then too wide for elimination, and the sweeps give up at once.
    monkeypatch.setattr(state_times, "_MOST_BAND_WORK", 1000)
    monkeypatch.setattr(state_times, "MOST_SWEEPS", 0)
    monkeypatch.setattr(transient, "MOST_DENSE_STATES", 0)
    got = markov(chain, ["down"], time=1e8)
    assert got.mean_life == close(want.mean_life, 1e-12)
    assert got.unreliability_at_time == close(want.unreliability_at_time, 1e-8)


def test_the_curve_runs_from_0_to_the_time_and_keeps_the_digits_of_a_small_reliability():
    curve = markov(parallel([2], [5]), ["down"], time=300).curve
    assert curve == tuple((5 * k, close(math.exp(-10 * k), 1e-11)) for k in range(61))


def test_a_long_run_of_stages_is_a_poisson_count():
    names = [*map(str, range(1001))]
    steps = [(source, target, 1) for source, target in itertools.pairwise(names)]
    chain = listed_chain(steps, {"up": names[:-1], "down": names[-1:]}, start="0")
    poisson = (math.exp(k * math.log(700) - 700 - math.lgamma(k + 1)) for k in range(1000, 1500))
    assert markov(chain, ["down"], time=700).unreliability_at_time == close(sum(poisson), 1e-9)


@pytest.mark.parametrize(
    ("module", "limit", "value", "says"),
    [
        (transient, "MOST_STIFF_STATES", 1000, "the limit is 1,000 states"),
        (krylov, "MOST_MOVES", 2, "did not settle within 2 rounds"),
    ],
)
def test_past_a_limit_the_rest_of_the_answer_stands(module, limit, value, says, monkeypatch):
    monkeypatch.setattr(module, limit, value)
    result = markov(parallel([1e-3] * 10, [1] * 10), ["down"], time=1e9)
    assert (result.reliability_at_time, result.curve) == (None, ())
    assert result.unavailability_at_time == close(1001.0**-10, 1e-12)
    assert says in result.warnings[0]
