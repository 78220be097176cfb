"""Named blocks, against a listing of every state of the parts."""

import itertools
import math
import random

import pytest

from rpn_reliability import InputError
from rpn_reliability.models import Part, system
from rpn_reliability.models.system_model import diagram_builder
from tests.sweeps import sampled


def random_blocks(seed):
    """Each block needs some of a few parts and earlier blocks."""
    chooser = random.Random(seed)
    parts = {name: chooser.choice([0.3, 0.62, 0.9, 0.97]) for name in "abcdefg"}
    blocks = {}
    for number in range(chooser.randint(2, 9)):
        inputs = chooser.sample([*parts, *blocks, *blocks, *blocks], chooser.randint(1, 4))
        blocks[f"b{number}"] = (chooser.choice([1, len(inputs), min(2, len(inputs))]), inputs)
    return parts, blocks


def solved(parts, blocks, **options):
    texts = {name: f"k_of({k}, {', '.join(inputs)})" for name, (k, inputs) in blocks.items()}
    return system([*blocks][-1], parts, blocks=dict(reversed(texts.items())), **options)


def fatal_states(parts, blocks):
    """The chance of each set of failed parts that fails the last block."""
    found = {}
    for states in itertools.product((False, True), repeat=len(parts)):
        up = dict(zip(parts, states, strict=True))
        for name, (needed, inputs) in blocks.items():
            up[name] = sum(up[each] for each in inputs) >= needed
        if not up[name]:
            chance = math.prod(r if up[part] else 1 - r for part, r in parts.items())
            found[frozenset(part for part in parts if not up[part])] = chance
    return found


@pytest.mark.parametrize("turn", [2, 50_000], ids=["racing", "at once"])
def test_shared_blocks_against_every_state(monkeypatch, turn):
    monkeypatch.setattr(diagram_builder, "_FIRST_ROOM", turn)
    for seed in range(sampled(200)):
        parts, blocks = random_blocks(seed)
        result = solved(parts, blocks)
        assert result.unreliability == pytest.approx(sum(fatal_states(parts, blocks).values()))
        name, importance = max(result.importance.items())
        down, up = (sum(fatal_states(parts | {name: r}, blocks).values()) for r in (0, 1))
        assert importance == pytest.approx(down - up)


@pytest.mark.parametrize(
    ("structure", "reliability", "parts"),
    [
        ("series(parallel(pair, b), parallel(pair, b))", 1 - 0.01 * 0.2, 3),
        ("series(2 * pair, b)", 0.99**2 * 0.8, 5),
        ("series(pair, 1 * pair, b)", 0.99**2 * 0.8, 5),
    ],
)
def test_a_block_is_shared_with_its_copies_inside_unless_it_is_copied(
    structure, reliability, parts
):
    result = system(structure, {"a": 0.9, "b": 0.8}, blocks={"pair": "parallel(2 * a)"})
    assert (result.reliability, result.parts) == (pytest.approx(reliability), parts)


def test_a_named_standby_block_is_one_block():
    blocks = {"cold": "standby(2 * a)", "idle": "standby(2 * b)"}
    parts = {"a": Part(failure_rate=1), "b": 0.5}
    result = system("parallel(cold, series(cold, b))", parts, blocks=blocks, mission_time=1)
    assert result.reliability == pytest.approx(2 / math.e)
    assert result.warnings == ("not in the diagram: 'idle'",)


def ladder(rungs, rung="series({0}, parallel({0}, a))"):
    return {f"b{n}": rung.format(f"b{n - 1}" if n else "a") for n in range(rungs)}


@pytest.mark.parametrize(
    "blocks", [ladder(249), ladder(499, "series({0}, 1 * sure)")], ids=["shared", "plain"]
)
def test_the_deepest_blocks_are_solved(blocks):
    result = system([*blocks][-1], {"a": 0.9, "sure": 1.0}, blocks=blocks)
    assert result.reliability == pytest.approx(0.9)


@pytest.mark.parametrize(
    ("blocks", "message"),
    [
        (
            {"x": "y", "y": "series(a, z)", "z": "x"},
            "'x' holds 'y', which holds 'z', which holds 'x'",
        ),
        ({"x": "series(2 * x)"}, "'x' holds 'x'"),
        ({"y": "a", "x": "series(a, yy)"}, "blocks x: unknown component or block 'yy'"),
        ({"a": "a"}, "both a block and a component"),
        ({"y": "a", "x": "standby(a, y)"}, "'y' is a block"),
        (ladder(251), "deeper than the limit of 500"),
        (ladder(40, "series(1 * {0}, 1 * {0})"), "the limit of 2,000"),
    ],
    ids=range(7),
)
def test_bad_blocks_are_refused(monkeypatch, blocks, message):
    monkeypatch.setattr("rpn_reliability.models.system_model.blocks.MOST_WRITTEN_OUT", 2_000)
    with pytest.raises(InputError, match=message):
        system([*blocks][-1], {"a": 0.9}, blocks=blocks)


def test_a_block_written_twice_side_by_side_is_warned_of():
    blocks = {"line": "series(a)", "both": "parallel(line, line)"}
    (warning,) = system("both", {"a": 0.9}, blocks=blocks).warnings
    assert warning.startswith("block 'both': 'line' is written 2 times")


def test_a_part_inside_and_outside_copies_is_counted_as_several():
    blocks, parts = {"train": "series(pump, bus)"}, {"pump": 0.9, "bus": 0.99}
    result = system("series(bus, parallel(2 * train))", parts, blocks=blocks)
    assert result.copies == {"bus": 3, "pump": 2}


def test_a_part_inside_and_outside_a_copied_block_is_warned_of():
    parts = {"bus": 0.9, "supply": 0.8, "battery": 0.7}
    blocks = {"channel": "series(bus, supply)"}
    mixed = system("series(parallel(2 * channel), parallel(bus, battery))", parts, blocks=blocks)
    assert ["'bus': written both inside and outside" in each for each in mixed.warnings] == [True]
    assert system("series(bus, supply, battery, parallel(2 * bus))", parts).warnings == ()
