"""Function reliability and design vulnerability, after Trewn and Yang (2000)."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from rpn_reliability.errors import InputError, quoted, unknown
from rpn_reliability.models.chances import from_reliability, in_series
from rpn_reliability.models.checks import FigureError, not_negative, probability


@dataclass(frozen=True)
class Component:
    failure_probability: float
    cost: float
    """What it costs to replace."""


@dataclass(frozen=True)
class Function:
    cost: float
    """What it costs to lose."""
    needs: Sequence[str]
    """Design parameters or components."""


@dataclass(frozen=True)
class Dependency:
    """When `failed` fails, it `causes` another component to fail with this probability."""

    failed: str
    causes: str
    probability: float


@dataclass(frozen=True)
class Vulnerability:
    functions: Mapping[str, float]
    reliability: float
    failure_probability: Mapping[str, float]
    """Equation 8, dependent failures included."""
    expected_cost: Mapping[str, float]
    index: float
    independent_index: float
    matrix: Mapping[str, tuple[str, ...]]
    """D: the components that each function needs."""
    warnings: tuple[str, ...] = ()


def all_survive(failure_probabilities: Iterable[float]) -> float:
    """Equation 6."""
    chances = (from_reliability(p).opposite for p in failure_probabilities)
    return float(in_series(chances).works)


def with_causes(own: float, causes: Iterable[tuple[float, float]]) -> float:
    """Equation 8. Each cause is (p of failing with it, p of the cause)."""
    return own + math.fsum(given * cause for given, cause in causes)


def expected_cost(failure_probability: float, replacement: float, lost_functions: float) -> float:
    """Equation 9."""
    return failure_probability * (replacement + lost_functions)


def _matrix(
    components: Mapping[str, Component],
    functions: Mapping[str, Function],
    parameters: Mapping[str, Sequence[str]],
) -> dict[str, tuple[str, ...]]:
    for name, members in parameters.items():
        if name in components:
            raise FigureError(
                f"{quoted(name)} is both a parameter and a component", "parameters", name
            )
        for member in members:
            if member not in components:
                raise FigureError(str(unknown("component", member, components)), "parameters", name)
    matrix = {}
    for name, function in functions.items():
        for need in function.needs:
            if need not in components and need not in parameters:
                error = unknown("parameter or component", need, [*parameters, *components])
                raise FigureError(str(error), "functions", name)
        needed = (member for need in function.needs for member in parameters.get(need, [need]))
        matrix[name] = tuple(dict.fromkeys(needed))
    return matrix


def _causes(
    own: Mapping[str, float], dependencies: Sequence[Dependency]
) -> dict[str, dict[str, tuple[float, float]]]:
    causes: dict[str, dict[str, tuple[float, float]]] = {name: {} for name in own}
    for each in dependencies:
        for name in (each.failed, each.causes):
            if name not in own:
                raise FigureError(str(unknown("component", name, own)), "dependencies", name)
        what = f"{quoted(each.failed)} causing {quoted(each.causes)} to fail"
        where = ("dependencies", each.failed, each.causes)
        if each.failed == each.causes or each.failed in causes[each.causes]:
            raise FigureError(f"{what} is counted already", *where)
        given = probability(f"the chance of {what}", each.probability, *where)
        causes[each.causes][each.failed] = (given, own[each.failed])
    return causes


def vulnerability(
    components: Mapping[str, Component],
    functions: Mapping[str, Function],
    *,
    parameters: Mapping[str, Sequence[str]] | None = None,
    dependencies: Sequence[Dependency] = (),
) -> Vulnerability:
    """How reliable each function of a design is, and what its failures are expected to cost."""
    if not components or not functions:
        raise InputError("a design needs components and functions")
    own = {}
    for name, component in components.items():
        where, what = ("components", name), f"the failure probability of {quoted(name)}"
        own[name] = probability(what, component.failure_probability, *where)
        not_negative(f"the cost of {quoted(name)}", component.cost, *where)
    matrix = _matrix(components, functions, parameters or {})
    lost = dict.fromkeys(components, 0.0)
    for name, function in functions.items():
        not_negative(f"the cost of {quoted(name)}", function.cost, "functions", name)
        for member in matrix[name]:
            lost[member] += function.cost
    causes = _causes(own, dependencies)
    total = {name: with_causes(own[name], causes[name].values()) for name in own}

    def costs(chances: Mapping[str, float]) -> dict[str, float]:
        return {
            name: expected_cost(p, components[name].cost, lost[name]) for name, p in chances.items()
        }

    used = dict.fromkeys(member for members in matrix.values() for member in members)
    warnings = [
        f"equation 8 gives {quoted(name)} a failure probability of {p:.4g}, more than 1, so its "
        "expected cost is overstated"
        for name, p in total.items()
        if p > 1 + 1e-12
    ]
    warnings += [
        f"no function needs {quoted(name)}, so the system's reliability leaves it out"
        for name in own
        if name not in used
    ]
    return Vulnerability(
        functions={name: all_survive(map(own.__getitem__, row)) for name, row in matrix.items()},
        reliability=all_survive(map(own.__getitem__, used)),
        failure_probability=total,
        expected_cost=costs(total),
        index=math.fsum(costs(total).values()),
        independent_index=math.fsum(costs(own).values()),
        matrix=matrix,
        warnings=tuple(warnings),
    )
