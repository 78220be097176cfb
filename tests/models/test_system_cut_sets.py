"""Cut sets, single points of failure and shares, against a listing of every state."""

import math

import pytest

from rpn_reliability import InputError
from rpn_reliability.models import Part, system
from rpn_reliability.models.system_model import cut_sets
from tests.models.test_system_blocks import fatal_states, random_blocks, solved
from tests.sweeps import sampled


def test_against_every_state():
    for seed in range(sampled(300)):
        parts, blocks = random_blocks(seed)
        fatal = fatal_states(parts, blocks)
        minimal = [each for each in fatal if not any(each - {part} in fatal for part in each)]
        chances = {tuple(sorted(each)): math.prod(1 - parts[p] for p in each) for each in minimal}
        result = solved(parts, blocks, cut_sets=1_000)
        assert result.cut_sets.count == len(result.cut_sets.likeliest) == len(minimal)
        assert {s.parts: s.chance for s in result.cut_sets.likeliest} == pytest.approx(chances)
        likeliest = [each.chance for each in solved(parts, blocks, cut_sets=2).cut_sets.likeliest]
        assert likeliest == pytest.approx(sorted(chances.values(), reverse=True)[:2])
        assert result.single_points_of_failure == tuple(p for p in parts if (p,) in chances)
        name, share = max(result.failure_share.items())
        left = sum(fatal_states(parts | {name: 1}, blocks).values())
        assert share == pytest.approx(1 - left / sum(fatal.values()))


def test_copies_are_numbered_and_a_standby_block_counts_as_one_part():
    parts = {"pump": 0.9, "valve": 1.0, "feed": Part(failure_rate=0.01)}
    structure = "series(k_of(2, 3 * pump), standby(2 * feed), 1 * valve)"
    result = system(structure, parts, mission_time=1, cut_sets=9)
    assert [each.parts for each in result.cut_sets.likeliest] == [
        ("pump[1]", "pump[2]"),
        ("pump[1]", "pump[3]"),
        ("pump[2]", "pump[3]"),
        ("standby(2 * feed)",),
        ("valve",),
    ]
    assert result.single_points_of_failure == ("valve",)


def test_a_wide_k_of_n_gate_with_a_shared_part_is_counted():
    voters = ", ".join(f"series(power, v{n})" for n in range(131))
    parts = {f"v{n}": 0.5 for n in range(131)} | {"power": 0.9}
    found = system(f"k_of(66, {voters})", parts, cut_sets=1).cut_sets
    assert (found.count, found.likeliest[0].parts) == (math.comb(131, 66) + 1, ("power",))


@pytest.mark.parametrize(
    ("structure", "limit"),
    [
        ("parallel(1000000 * a)", "100,000 parts"),
        ("parallel(400 * series(2 * a))", "1e100"),
        ("k_of(30, 60 * a)", "900 steps"),
    ],
)
def test_where_counting_is_too_costly_the_reliability_is_still_given(monkeypatch, structure, limit):
    if "steps" in limit:
        monkeypatch.setattr(cut_sets, "MOST_STEPS", 900)
    result = system(structure, {"a": 0.5}, cut_sets=3)
    assert (result.cut_sets, result.reliability) == (
        None,
        system(structure, {"a": 0.5}).reliability,
    )
    assert limit in result.warnings[0]


def test_cut_sets_need_a_mission_time_and_a_sensible_number():
    with pytest.raises(InputError, match="give a mission_time"):
        system("a", {"a": Part(failure_rate=1)}, cut_sets=1)
    with pytest.raises(InputError, match="from 0 to 1,000"):
        system("a", {"a": 0.5}, cut_sets=-1)
