import json
import math
import random
from contextlib import suppress
from decimal import Decimal, localcontext

import numpy as np
import pytest

from rpn_reliability import InputError
from rpn_reliability.models import Part, system


def rated(**rates):
    return {name: Part(failure_rate=rate) for name, rate in rates.items()}


def in_turn(rates, switch, time):
    parts = {f"p{n}": Part(failure_rate=rate) for n, rate in enumerate(rates)}
    return system(f"standby({', '.join(parts)}, switch = {switch})", parts, mission_time=time)


def textbook(rates, switch, time):
    """The sum of exponentials in 600 digits, with equal rates moved a hair apart."""
    with localcontext(prec=600):
        rates = [Decimal(rate) + Decimal("1e-60") * (n + 1) for n, rate in enumerate(rates)]
        works = sum(
            Decimal(str(switch)) ** k
            * math.prod(rates[:k])
            * (-rate * Decimal(time)).exp()
            / math.prod(other - rate for other in rates[: k + 1] if other != rate)
            for k in range(len(rates))
            for rate in rates[: k + 1]
        )
        return works, 1 - works


@pytest.mark.parametrize("switch", [1, 0.9, 0.999999999999])
@pytest.mark.parametrize("time", [1e-9, 0.7, 90])
@pytest.mark.parametrize(
    "rates",
    [
        (1, 1),
        (1, 1 + 1e-12),
        (2, 0.3),
        (1e-7, 1e4),
        (1, 1, 1),
        (1, 1 + 1e-13, 1 - 1e-7, 1),
        (1e4, 1e-8, 3, 1e-8),
        (0.5, 2, 2, 0.5, 1, 3),
    ],
)
def test_close_and_distant_rates_and_tiny_risks_keep_their_digits(rates, time, switch):
    result = in_turn(rates, switch, time)
    exact = tuple(map(float, textbook(rates, switch, time)))
    assert (result.reliability, result.unreliability) == pytest.approx(exact, rel=1e-11, abs=0)
    mttf = sum(switch**k / rate for k, rate in enumerate(rates))
    assert result.mttf == pytest.approx(mttf, rel=1e-8)


@pytest.mark.parametrize("switch", [1, 0.8, 0])
@pytest.mark.parametrize("time", [1e-8, 2])
def test_copies_agree_with_parts_that_are_named_one_by_one(time, switch):
    copies = system(f"standby(4 * a, switch = {switch})", rated(a=1), mission_time=time)
    named = in_turn([1] * 4, switch, time)
    assert copies.unreliability == pytest.approx(named.unreliability, rel=1e-12, abs=0)
    assert copies.importance["a"] == pytest.approx(max(named.importance.values()), rel=1e-12, abs=0)
    assert (copies.parts, copies.maintenance_reliability) == (4, pytest.approx(math.exp(-time)))


@pytest.mark.parametrize("rates", [(2, 0.3), (0.5, 2, 1, 3)])
def test_importance_is_a_perfect_part_less_one_that_fails_at_once(rates):
    result = in_turn(rates, 0.9, 1.5)
    for n in range(len(rates)):
        perfect, dead = (textbook([*rates[:n], r, *rates[n + 1 :]], 0.9, 1.5)[0] for r in (0, 1e30))
        assert result.importance[f"p{n}"] == pytest.approx(float(perfect - dead), rel=1e-11)


@pytest.mark.parametrize("seed", range(5))
def test_standby_blocks_in_missions_against_a_simulation(seed):
    chooser, runs = np.random.default_rng(seed), 200_000
    a, b, c, d = chooser.uniform(0.3, 2, 4)
    switch = round(chooser.uniform(0.6, 1), 2)

    def standby_life(rates, switch):
        life, reached = np.zeros(runs), np.ones(runs, bool)
        for rate in rates:
            life += reached * chooser.exponential(1 / rate, runs)
            reached &= chooser.random(runs) < switch
        return life

    power, pumps = standby_life([a, b / 2, c], switch), standby_life([d] * 3, 0.9)
    wheel = 3 * chooser.weibull(2.5, runs) / 2
    out, back = np.minimum(power, pumps), np.maximum(power, wheel)
    block = f"standby(a, b, c, switch = {switch})"
    result = system(
        None,
        rated(a=a, c=c, d=d)
        | {"b": Part(failure_rate=b, usage=0.5), "wheel": Part(shape=2.5, scale=3, usage=2)},
        missions={
            "out": f"series({block}, standby(3 * d, switch = 0.9))",
            "back": f"parallel({block}, wheel)",
        },
        mission_time=1.2,
    )
    both, error = np.minimum(out, back), 4 * 0.5 / runs**0.5
    simulated = {"out": np.mean(out > 1.2), "back": np.mean(back > 1.2)}
    assert result.missions == pytest.approx(simulated, abs=error)
    assert result.all_missions == pytest.approx(np.mean(both > 1.2), abs=error)
    assert result.mttf == pytest.approx(both.mean(), abs=4 * both.std() / runs**0.5)
    for time, reliability in result.curve[::10]:
        assert reliability == pytest.approx(np.mean(both > time), abs=error)


def test_a_block_written_twice_is_shared_and_copies_of_it_are_not():
    parts = rated(a=1, b=1, c=1, d=1)
    block, one = 2 / math.e, 1 / math.e
    paths = "parallel(series(standby(a, b), c), series(STANDBY(a,b,switch=1), d))"
    shared = system(paths, parts, mission_time=1)
    assert (shared.reliability, shared.parts) == (pytest.approx(block * (1 - (1 - one) ** 2)), 4)
    for structure in ("series(2 * standby(a, b))", "series(standby(2 * a), standby(2 * a))"):
        separate = system(structure, parts, mission_time=1)
        assert (separate.reliability, separate.parts) == (pytest.approx(block**2), 4)


def test_the_longest_blocks_allowed():
    assert system("standby(10000 * a)", rated(a=2)).mttf == pytest.approx(5000, rel=1e-8)
    assert system("standby(a, 49 * b)", rated(a=1, b=7)).mttf == pytest.approx(8, rel=1e-8)


def test_a_spare_that_cannot_fail_leaves_no_mean_life_unless_it_is_never_reached():
    assert "no MTTF" in in_turn([1, 0, 1], 0.6, 1).warnings[0]
    assert in_turn([1, 0, 1], 0.1, 1).mttf is None
    assert in_turn([1, 0, 1], 0, 1).mttf == pytest.approx(1)


def test_parts_may_still_be_called_standby_and_switch():
    result = system(
        "series(switch, parallel(standby, a))", {"switch": 0.9, "standby": 0.5, "a": 0.5}
    )
    assert (result.reliability, result.warnings) == (pytest.approx(0.675), ())
    result = system("standby(switch, standby, switch = 0.5)", rated(switch=1, standby=1))
    assert (result.mttf, result.warnings) == (pytest.approx(1.5), ())


@pytest.mark.parametrize(
    ("structure", "message"),
    [
        ("series(standby(a, b), b)", "'b' is in 'standby.a, b.' .* cannot be shared"),
        ("series(a, standby(a, b))", "'a' is in .* cannot be shared"),
        ("series(standby(a, b), standby(c, b))", "'b' is in .* cannot be shared"),
        ("series(2 * parallel(standby(a, b), b))", "'b' is in .* cannot be shared"),
        ("k_of(2, c, standby(a, 2 * b), standby(a, 2 * b))", "would share 'a'"),
        ("standby(a, a)", r"write 2 \* a"),
        ("standby(a, worn)", "'worn' has a Weibull life"),
        ("standby(a, fixed)", "'fixed' has a reliability"),
        ("standby(a, series(b, c))", "not a block such as 'series"),
        ("standby(2 * standby(b, c))", "not a block such as 'standby"),
        ("standby(a, b, switch = 95)", "from 0 to 1, not 95"),
        ("standby(a, b, switch = 95%)", "not 95%"),
        ("standby(a, b, switch = 0,95)", "decimal point"),
        ("standby(a, b, switch = c)", "the chance that a change-over works"),
        ("standby(a, b, swich = 0.9)", "nearest: switch"),
        ("standby(a, b, switch = 0.9, switch = 0.8)", "only one switch"),
        ("parallel(a, b, switch = 0.9)", "only a standby block"),
        ("standby(switch = 0.9)", "expected"),
        ("standby(a, b, switch =", "expected"),
        ("standby(a, bb)", "unknown component 'bb'"),
        ("standby(10001 * a)", "limit of 10,000 like"),
        ("standby(a, 50 * b)", "limit of 50 unlike"),
        pytest.param(
            f"series({', '.join(f'standby(a, 49 * b, switch = 0.{n})' for n in range(10, 80))})",
            "3,000 parts in all",
            id="many",
        ),
    ],
)
def test_what_the_formulas_do_not_cover_is_refused_by_name(structure, message):
    parts = rated(a=1, b=1, c=1) | {"worn": Part(shape=2, scale=1), "fixed": 0.9}
    with pytest.raises(InputError, match=message):
        system(structure, parts, mission_time=1)


def test_a_spare_that_another_mission_uses_is_refused():
    with pytest.raises(InputError, match=r"missions back: 'b' .* cannot be shared"):
        system(None, rated(a=1, b=1), missions={"out": "standby(a, b)", "back": "b"})


@pytest.mark.parametrize(
    ("structure", "message"),
    [
        ("standby(a)", "no spare"),
        ("standby(2 * a, switch = 0.02)", "more often than not"),
        ("standby(a, switch)", "one more spare"),
    ],
)
def test_a_doubtful_block_is_warned_of(structure, message):
    assert message in system(structure, rated(a=1, switch=1)).warnings[-1]


def test_extreme_figures_give_a_finite_result_or_a_refusal(rounds):
    pick, solved = random.Random(13).choice, 0
    sizes = [1e-100, 1e-50, 1e-9, 0.5, 2, 1e9, 1e50, 9.9e99]
    for _ in range(rounds(80)):
        parts = {name: Part(failure_rate=pick([0, "?", *sizes])) for name in "abcde"}
        parts["w"] = Part(shape=pick([0.1, 1, 1000]), scale=pick(sizes), usage=pick([1, *sizes]))
        structure = "k_of(2, standby(a, b, c, switch = 0.9), standby(d, e), standby(3 * a), 9 * w)"
        with suppress(InputError), np.errstate(over="raise", invalid="raise", divide="raise"):
            result = system(structure, parts, mission_time=pick([0, *sizes]), target=0.9)
            json.dumps(result, default=vars, allow_nan=False)
            assert result.reliability + result.unreliability == pytest.approx(1)
            solved += 1
    assert solved > rounds(80) * 3 / 8
