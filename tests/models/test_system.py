import itertools
import math
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rpn_reliability import InputError
from rpn_reliability.models import Part, system
from rpn_reliability.models.system_model import conditioning, diagram_builder
from tests.sweeps import sampled

NAMES = "abcde"


def gates(children):
    inputs = st.lists(st.tuples(st.sampled_from([0, 0, 0, 2]), children), min_size=1, max_size=4)
    return st.tuples(st.integers(1, 4), inputs)


diagrams = gates(st.recursive(st.sampled_from(NAMES), gates, max_leaves=5))
chances = st.fixed_dictionaries(dict.fromkeys(NAMES, st.sampled_from([0.0, 0.1, 0.5, 0.93, 1.0])))


def needed(block):
    return min(block[0], sum(copies or 1 for copies, _ in block[1]))


def written(block):
    if isinstance(block, str):
        return block
    inputs = (f"{copies} * " * bool(copies) + written(each) for copies, each in block[1])
    return f"k_of({needed(block)}, {', '.join(inputs)})"


def expanded(block, scope=()):
    """The block with a name of its own for every part of every copy."""
    if isinstance(block, str):
        return (block, scope)
    inputs = []
    for copies, each in block[1]:
        scopes = [object() for _ in range(copies)] or [scope]
        inputs += [expanded(each, inner) for inner in scopes]
    return [needed(block), *inputs]


def parts_of(tree):
    return {tree} if isinstance(tree, tuple) else set().union(*map(parts_of, tree[1:]))


def works(tree, up):
    return up[tree] if isinstance(tree, tuple) else sum(works(t, up) for t in tree[1:]) >= tree[0]


def brute_force(tree, reliability):
    total = 0
    for states in itertools.product((False, True), repeat=len(reliability)):
        up = dict(zip(reliability, states, strict=True))
        total += works(tree, up) and math.prod(
            r if up[p] else 1 - r for p, r in reliability.items()
        )
    return total


@pytest.mark.parametrize("is_conditioned", [False, True])
@settings(max_examples=sampled(150))
@given(diagrams.filter(lambda block: len(parts_of(expanded(block))) <= 8), chances)
def test_reliability_and_importance_against_brute_force(is_conditioned, block, given_chances):
    tree = expanded(block)
    each = {part: given_chances[part[0]] for part in parts_of(tree)}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(conditioning, "_WORTH_CONDITIONING", -1 if is_conditioned else 10**6)
        result = system(written(block), given_chances)
    exact = brute_force(tree, each)
    assert (result.reliability, result.unreliability) == pytest.approx(
        (exact, 1 - exact), abs=1e-12
    )
    assert result.maintenance_reliability == pytest.approx(math.prod(each.values()))
    importance = {}
    for part in each:
        gain = brute_force(tree, each | {part: 1}) - brute_force(tree, each | {part: 0})
        importance[part[0]] = max(gain, importance.get(part[0], 0))
    assert result.importance == pytest.approx(importance, abs=1e-12)


def test_the_primers_parts_count_and_first_allocation():
    """Its other case studies are in data/models/cases.json."""
    part = system("series(1000 * p)", {"p": "?"}, target=0.95).required
    assert part == pytest.approx(0.9999487, abs=5e-8)
    assert system("series(2000 * p)", {"p": part}).reliability == pytest.approx(0.9025)
    share = system("series(4 * p, q)", {"p": "?", "q": 0.99}, target=0.9).required
    assert share == pytest.approx(0.976, abs=5e-4)


def test_a_tiny_risk_survives_shared_parts():
    parts = dict.fromkeys("abc", Part(unreliability=1e-20))
    result = system("parallel(series(a, b), series(a, c), series(b, c))", parts)
    assert result.unreliability == pytest.approx(3e-40, rel=1e-12, abs=0)
    assert result.importance["a"] == pytest.approx(2e-20, rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("structure", "rates", "mttf"),
    [
        ("k_of(500, 1000 * a)", {"a": 1}, sum(1 / k for k in range(500, 1001))),
        ("parallel(a, b)", {"a": 1e-9, "b": 1}, 1e9 + 1 - 1 / (1 + 1e-9)),
        ("k_of(2, a, b, c, d)", dict.fromkeys("abcd", 2), (1 / 4 + 1 / 3 + 1 / 2) / 2),
        (
            "parallel(series(a, d), series(b, e), series(a, c, e), series(b, c, d))",
            dict.fromkeys("abcde", 1),
            49 / 60,
        ),
    ],
)
def test_mean_time_to_failure(structure, rates, mttf):
    parts = {name: Part(failure_rate=rate) for name, rate in rates.items()}
    assert system(structure, parts).mttf == pytest.approx(mttf, rel=1e-9)


def test_a_system_that_cannot_fail_has_no_mean_life():
    result = system("parallel(a, b)", {"a": Part(failure_rate=0), "b": Part(failure_rate=1)})
    assert result.mttf is None
    assert "no MTTF" in result.warnings[0]


def test_a_wide_k_of_n_gate_on_one_power_supply():
    voters = ", ".join(f"series(power, v{n})" for n in range(1001))
    parts = {f"v{n}": 0.5 for n in range(1001)} | {"power": 0.9}
    assert system(f"k_of(501, {voters})", parts).reliability == pytest.approx(0.45)


@pytest.mark.parametrize("limit", ["MOST_STEPS", "MOST_NODES"])
@pytest.mark.slow
def test_too_entangled_is_refused_at_the_stated_limit(monkeypatch, limit):
    monkeypatch.setattr(diagram_builder, "_FIRST_ROOM", 1_000)
    monkeypatch.setattr(diagram_builder, limit, 20_000)
    chooser, names = random.Random(1), [f"p{n}" for n in range(80)]
    paths = ", ".join(f"series({', '.join(chooser.sample(names, 5))})" for _ in range(150))
    with pytest.raises(InputError, match=r"too entangled.*20,000"):
        system(f"parallel({paths})", dict.fromkeys(names, 0.5))


@pytest.mark.parametrize(
    ("structure", "message"),
    [
        ("series(a, pmup)", r"unknown component 'pmup' \(nearest: pump"),
        ("paralel(a)", "nearest: parallel"),
        ("series(a, pump", "expected ',' or '\\)'"),
        ("k_of(3, a, pump)", "3 of only 2"),
        ("__import__('os').getcwd()", "unknown kind of block"),
        ("series(" * 151 + "a" + ")" * 151, "deeper than the limit of 150"),
    ],
    ids=range(6),
)
def test_a_bad_structure_is_refused(structure, message):
    with pytest.raises(InputError, match=message):
        system(structure, {"a": 0.9, "pump": 0.8})


@pytest.mark.parametrize("level", ["series(1 * {})", "parallel(a, series({}, a))"])
def test_the_deepest_nesting_allowed_is_solved(level):
    structure = "a"
    for _ in range(149 // level.count("(")):
        structure = level.format(structure)
    assert system(structure, {"a": 0.9}).reliability == pytest.approx(0.9)


@pytest.mark.parametrize(
    ("structure", "cure"),
    [
        ("parallel(a, b, a)", "2 * a"),
        ("series(a, a, a, b)", "3 * a"),
        ("k_of(2, a, b, b)", "2 * b"),
        ("series(b, 2 * parallel(a, a))", "2 * a"),
        ("parallel(series(a, b), series(b, a))", "2 * series(a, b)"),
        ("series(k_of(2, a, 2 * b), k_of(2, a, 2 * b))", "2 * k_of(2, a, 2 * b)"),
    ],
)
def test_a_repeat_in_one_block_is_warned_of(structure, cure):
    parts = {"a": 0.9, "b": 0.8}
    (warning,) = system(structure, parts).warnings
    assert warning.endswith(f"write {cure}")
    in_a_mission = system(None, parts, missions={"trip": structure}).warnings
    assert in_a_mission == (warning.replace("structure", "mission 'trip'"),)


@pytest.mark.parametrize(
    "structure",
    [
        "parallel(series(a, d), series(b, e), series(a, c, e), series(b, c, d))",
        "series(a, 2 * a, 2 * a, b, c, d, e)",
        "parallel(series(2 * a), series(2 * a), b, c, d, e)",
        "k_of(2, series(a, b), parallel(a, b), c, d, e)",
    ],
)
def test_real_sharing_and_real_copies_are_not_warned_of(structure):
    missions = {"out": structure, "back": structure}
    assert system(structure, dict.fromkeys(NAMES, 0.9), missions=missions).warnings == ()


@pytest.mark.parametrize(
    ("part", "warns"),
    [
        (3e-5, True),
        (Part(reliability=0.01), True),
        (0.0, False),
        (0.05, False),
        (Part(unreliability=0.99997), False),
        (Part(failure_rate=3e-5), False),
    ],
)
def test_a_reliability_that_looks_like_a_rate_is_warned_of(part, warns):
    warnings = system("relay", {"relay": part}, mission_time=500).warnings
    assert any("'relay'" in each and "failure_rate" in each for each in warnings) == warns


def test_a_target_that_looks_like_a_rate_is_warned_of():
    assert "the target is 0.0001" in system("a", {"a": "?"}, target=1e-4).warnings[0]


def test_a_thousand_slips_make_a_few_warnings():
    parts = {f"p{n}": 3e-5 for n in range(1000)}
    pairs = ", ".join(f"parallel({name}, {name})" for name in parts)
    *named, repeats, rates = system(f"series({pairs})", parts).warnings
    assert len(named) == 5
    assert "995 more" in repeats
    assert "994 more" in rates
