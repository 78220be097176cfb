"""Bounds on copies and limits besides cost, against trying every design."""

import itertools
import math
import random

import pytest

from rpn_reliability import InputError
from rpn_reliability.models import Unit, allocate

LIMITED = ("weight", "volume", "power")


def random_units(chooser, modules, failing=0.3):
    def unit(name, parent):
        fewest = chooser.choice([None, 1, 1, 2])
        uses = {each: chooser.randint(0, 90) / 10 for each in LIMITED}
        figures = 1 - chooser.uniform(0.05, 1) * failing, chooser.randint(100, 2000) / 100, 2
        return Unit(name, parent, *figures, fewest, chooser.randint(2, 4), uses)

    units = [Unit("system")]
    for m in range(modules):
        units += [unit(f"m{m}", "system"), *(unit(f"m{m}.{c}", f"m{m}") for c in range(2))]
    return units


def designs(units, unit):
    """Every design of a unit, as lists of (unit, copies)."""
    if unit.reliability:
        yield from ([(unit, n)] for n in range(unit.min_copies or 1, unit.max_copies + 1))
    if children := [each for each in units if each.parent == unit.name]:
        for parts in itertools.product(*(list(designs(units, each)) for each in children)):
            yield [pair for part in parts for pair in part]


def least_unreliability(units, budget, limits):
    def fits(design):
        sums = {name: sum(unit.uses[name] * n for unit, n in design) for name in limits}
        cost = sum(unit.price * n + 2**n for unit, n in design)
        return cost <= budget + 1e-9 and all(sums[name] <= limits[name] + 1e-9 for name in limits)

    logs = [
        sum(math.log1p(-((1 - unit.reliability) ** n)) for unit, n in design)
        for design in designs(units, units[0])
        if fits(design)
    ]
    return -math.expm1(max(logs)) if logs else None


@pytest.mark.parametrize("failing", [0.3, 1e-5])
def test_the_optimum_is_that_of_trying_every_design(failing, capfd):
    chooser, outcomes = random.Random(13), set()
    for _ in range(80):
        units, budget = random_units(chooser, 3, failing), chooser.randint(60, 220)
        limits = {name: chooser.randint(120, 500) / 10 for name in LIMITED[: chooser.randint(0, 3)]}
        best, result = (
            least_unreliability(units, budget, limits),
            allocate(units, budget, limits=limits),
        )
        # Copies are added only until a float cannot tell the unit from perfect.
        assert result.unreliability == (best and pytest.approx(best, rel=1e-8, abs=5e-17))
        assert all(result.used[name] <= limits[name] for name in result.used)
        outcomes.add(best is None)
    assert outcomes == {True, False}
    assert capfd.readouterr().out == ""


def test_tabu_keeps_to_the_bounds():
    units = random_units(random.Random(1), 4)
    copies = allocate(units, 200, method="tabu").allocation
    assert all(
        (u.min_copies or 1) <= copies[u.name] <= u.max_copies for u in units if u.name in copies
    )


def test_a_limit_that_is_missed_by_a_hair_is_missed():
    units = [Unit("s"), *(Unit(name, "s", 0.9, 1, 1, uses={"mass": 1 + 1e-10}) for name in "ab")]
    assert sum(allocate(units, 99, limits={"mass": 4}).allocation.values()) == 3


def test_a_module_with_a_max_of_zero_is_built_from_its_parts():
    units = [Unit("m", None, 0.99, 1, 1, max_copies=0), Unit("part", "m", 0.5, 9, 1)]
    assert allocate(units, 20).allocation == {"part": 2}


@pytest.mark.parametrize(
    ("figures", "options", "cause"),
    [
        ({"min_copies": 3, "max_copies": 2}, {}, "min of 'a' is more than its max"),
        ({"max_copies": 1.5}, {}, "whole number"),
        ({"max_copies": 0}, {}, "a max of 0 and no children"),
        ({}, {"limits": {"mass": 5}}, "'mass' of 'a' is missing"),
        ({"uses": {"mass": -1}}, {"limits": {"mass": 5}}, "0 or more"),
        ({"uses": {"mass": 1}}, {"limits": {"mass": 5}, "method": "tabu"}, "exact method"),
    ],
)
def test_refusals(figures, options, cause):
    with pytest.raises(InputError, match=cause):
        allocate([Unit("a", None, 0.9, 1, 1, **figures)], 50, **options)


def test_too_many_choices_are_refused():
    parts = [Unit(f"p{n}", "s", 0.1, 1, 1, uses={"mass": 1}) for n in range(40)]
    with pytest.raises(InputError, match="10,000"):
        allocate([Unit("s"), *parts], 1e5, limits={"mass": 5000})
