import csv
import itertools
import math
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rpn_reliability import InputError
from rpn_reliability.models import Unit, allocate
from rpn_reliability.models.allocate_model import exact, tabu
from rpn_reliability.models.allocate_model.tabu import greedy_design
from rpn_reliability.models.allocate_model.tree import Tree
from tests.support import DATA
from tests.sweeps import sampled

with (DATA / "models" / "ship.csv").open() as file:
    SHIP = [Unit(n, p or None, *map(float, rest)) for n, p, *rest in list(csv.reader(file))[1:]]

# Jang and Kim's Table 4, in ten-thousandths, for the budgets 150, 160 ... 340.
COMPONENTS_ONLY = (
    "7687 7687 8455 8455 8878 8878 8959 8959 8959 9052 9174 9174 9258 9258 9342 9354 9354 9439 "
    "9439 9439"
)
MULTI_LEVEL = (
    "8057 8309 8511 8668 8878 9010 9136 9272 9319 9319 9457 9469 9609 9609 9609 9609 9755 9755 "
    "9755 9755"
)


@pytest.mark.parametrize(
    ("options", "printed"),
    [
        ({"components_only": True}, COMPONENTS_ONLY),
        ({}, MULTI_LEVEL),
        ({"method": "tabu"}, MULTI_LEVEL),
    ],
    ids=["components", "multi-level", "tabu"],
)
@pytest.mark.slow
def test_table_4(options, printed):
    found = [allocate(SHIP, budget, **options).reliability for budget in range(150, 350, 10)]
    assert [round(1e4 * value) for value in found] == list(map(int, printed.split()))


def test_the_two_moves_give_the_neighbours_of_table_2():
    tree = Tree([unit for unit in SHIP if not unit.name.startswith("13")], 1000, False)
    design = {tree.names.index(name): n for name, n in {"11": 2, "121": 2, "122": 1}.items()}
    around = tabu.Neighbourhood(tree, random.Random(0))
    costs = [around.after(around.totals(design), move).cost for move in around.moves(design)]
    assert sorted(costs) == sorted([125, 149, 114, 67, 77, 66, 112, 78, 103])


@st.composite
def trees(draw):
    parents = [None] + [draw(st.integers(0, n)) for n in range(draw(st.integers(0, 6)))]
    figures = st.tuples(
        st.sampled_from([0.5, 0.72, 0.8, 0.9, 1.0]),
        st.sampled_from([0, 0.1, 3.2, 7, 12.75]),
        st.sampled_from([2, 2.5, 4]),
    )
    return [
        Unit(
            str(n),
            None if parent is None else str(parent),
            *(() if n in parents and draw(st.booleans()) else draw(figures)),
        )
        for n, parent in enumerate(parents)
    ]


def copies_of(unit, x):
    return unit.price * x + unit.cost_base**x, 1 - (1 - unit.reliability) ** x


def every_design(units, unit, budget):
    own = [copies_of(unit, x) for x in range(1, 8)] if unit.price is not None else []
    below = [every_design(units, each, budget) for each in units if each.parent == unit.name]
    combined = itertools.product(*below) if below else []
    own += [(sum(c for c, _ in ways), math.prod(r for _, r in ways)) for ways in combined]
    return [(cost, reliability) for cost, reliability in own if cost <= budget + 1e-9]


@pytest.mark.parametrize("pruned", [False, True])
@settings(max_examples=sampled(200))
@given(trees(), st.integers(20, 700).map(lambda tenths: tenths / 10))
def test_against_brute_force(pruned, units, budget):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(exact, "_FULL_FRONTIER_CANDIDATES", -1 if pruned else 10**6)
        result = allocate(units, budget)
    designs = every_design(units, units[0], budget)
    assert result.reliability == pytest.approx(max((r for _, r in designs), default=None))
    if designs:
        chosen = [copies_of(units[int(name)], x) for name, x in result.allocation.items()]
        assert sum(cost for cost, _ in chosen) == pytest.approx(result.cost)
        assert math.prod(r for _, r in chosen) == pytest.approx(result.reliability)
        assert result.cost <= budget
        for cost, reliability in result.frontier:
            assert reliability == pytest.approx(max(r for c, r in designs if c <= cost + 1e-9))


@settings(max_examples=sampled(25))
@given(trees(), st.integers(0, 9))
def test_tabu_is_repeatable_and_within_budget(units, seed):
    result = allocate(units, 90, method="tabu", seed=seed)
    assert result == allocate(units, 90, method="tabu", seed=seed)
    if result.allocation:
        assert result.cost <= 90
        assert result.gap == pytest.approx(1 - result.reliability / result.optimum, abs=1e-9)


@pytest.mark.parametrize(
    ("units", "message"),
    [
        ([Unit("a", "b"), Unit("b", "a")], "cycle: 'a → b → a'"),
        ([Unit("top"), Unit("a", "tpo", 0.9, 1, 2)], r"unknown parent 'tpo' \(nearest: top"),
        ([Unit("a", None, 1.2, 1, 2)], "reliability of 'a'.*not 1.2"),
        ([Unit("a", None, 0.9, None, 2)], "all of reliability, price and lambda"),
        ([Unit("a")], "neither figures nor children"),
        ([Unit("a"), Unit("a")], "listed twice"),
    ],
)
def test_a_bad_tree_is_refused_by_name(units, message):
    with pytest.raises(InputError, match=message):
        allocate(units, 100)


@settings(max_examples=sampled(60))
@given(trees(), st.integers(200, 900).map(lambda tenths: tenths / 10))
def test_tabu_runs_past_the_limit_on_candidates_and_its_bound_holds(units, budget):
    units = [Unit("top"), Unit("0", "top", 0.9, 1, 2), *units[1:], Unit("z", "top", 0.8, 1, 2)]
    best = allocate(units, budget).reliability
    if best is None:
        return
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(exact, "_MOST_AT_ONCE", 0)
        with pytest.raises(InputError, match=r"candidates.*--method tabu"):
            allocate(units, budget)
        result = allocate(units, budget, method="tabu")
    assert (result.optimum, result.gap, result.frontier_complete) == (None, None, False)
    assert "distance from the optimum is unknown" in result.warnings[0]
    assert result.cost <= budget
    assert 0.97 * best <= result.reliability <= best * (1 + 1e-12)
    assert best <= result.upper_bound * (1 + 1e-12)


def test_a_search_that_may_do_no_work_still_gives_the_greedy_design(monkeypatch):
    monkeypatch.setattr(exact, "_MOST_AT_ONCE", 0)
    monkeypatch.setattr(tabu, "MOST_CHANGES", 0)
    tree = Tree(SHIP, 260, False)
    greedy = greedy_design(tree, exact.convex_hulls(tree))
    assert allocate(SHIP, 260, method="tabu").cost == tree.cost(greedy)


@given(trees(), st.integers(200, 900).map(lambda tenths: tenths / 10))
def test_the_greedy_design_matches_every_affordable_point_of_the_hull(units, budget):
    tree = Tree(units, budget, False)
    hulls = exact.convex_hulls(tree)
    costs, logs = hulls[tree.root]
    design = greedy_design(tree, hulls)
    assert tree.cost(design) <= max(budget, costs[0]) + 1e-9
    assert all(logs[costs <= budget] <= tree.log_reliability(design) + 1e-12)


@pytest.mark.parametrize(("reliability", "budget"), [(0.02, 12), (1e-3, 50), (1e-8, 1e6)])
def test_tabu_runs_past_the_limit_on_copies(reliability, budget):
    units = [Unit("top"), *(Unit(name, "top", reliability, 0.005, 1) for name in "ab")]
    with pytest.raises(InputError, match=r"'a'.*1,000 copies.*--method tabu"):
        allocate(units, budget)
    result = allocate(units, budget, method="tabu")
    assert (result.optimum, result.gap, result.upper_bound) == (None, None, None)
    chosen = [copies_of(units[1], x) for x in result.allocation.values()]
    assert sum(cost for cost, _ in chosen) == pytest.approx(result.cost)
    assert math.prod(r for _, r in chosen) == pytest.approx(result.reliability)
    assert result.cost <= budget
    halves = copies_of(units[1], (budget - 2) / 0.01)[1] ** 2
    assert result.reliability == pytest.approx(halves, rel=0.01)


def test_a_module_that_may_not_be_copied_does_not_count_against_the_limit():
    units = [Unit("top", None, 0.02, 0, 1), Unit("a", "top", 0.9, 1, 2)]
    assert allocate(units, 10, components_only=True).allocation == {"a": 2}
