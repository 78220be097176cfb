"""Reliability block diagrams: missions, importance, mean life and apportionment."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from rpn_reliability.errors import InputError, quoted, unknown
from rpn_reliability.models.chances import (
    CERTAIN,
    Chance,
    Floats,
    for_mission,
    from_exposure,
    from_reliability,
)
from rpn_reliability.models.input_checks import (
    FigureError,
    Progress,
    goal_warnings,
    no_progress,
    no_rate_warnings,
    not_negative,
    probability,
    proper_fraction,
    rate_warnings,
)
from rpn_reliability.models.system_model import modules
from rpn_reliability.models.system_model.decomposition import plan
from rpn_reliability.models.system_model.gates import Series
from rpn_reliability.models.system_model.mttf import mean_life
from rpn_reliability.models.system_model.parser import Block, Gate, parse, part_counts
from rpn_reliability.models.system_model.repeats import repeat_warnings

SOUGHT = "?"
MOST_PARTS = 10**15


@dataclass(frozen=True, kw_only=True)
class Part:
    """A component of a block diagram. It takes exactly one of these figures."""

    reliability: float | None = None
    unreliability: float | None = None
    failure_rate: float | None = None


@dataclass(frozen=True)
class System:
    """A figure is None, or empty, where the input does not call for it."""

    parts: int
    reliability: float | None = None
    unreliability: float | None = None
    maintenance_reliability: float | None = None
    importance: Mapping[str, float] | None = None
    missions: Mapping[str, float] | None = None
    all_missions: float | None = None
    mission_time: float | None = None
    mttf: float | None = None
    curve: tuple[tuple[float, float], ...] = ()
    target: float | None = None
    target_met: bool | None = None
    required: float | None = None
    best_possible: float | None = None
    warnings: tuple[str, ...] = ()


def _part(name: str, given: float | str | Part) -> Part | None:
    """A checked part, or None for one whose reliability is sought."""
    where = ("components", name)
    if isinstance(given, str):
        if given.strip() != SOUGHT:
            raise FigureError(
                f'{quoted(name)} must be a number or "?", not {quoted(given)}', *where
            )
        return None
    part = given if isinstance(given, Part) else Part(reliability=given)
    figures = (part.reliability, part.unreliability, part.failure_rate)
    if figures.count(None) != 2:
        wanted = "exactly one of reliability, unreliability and failure_rate"
        raise FigureError(f"{quoted(name)} needs {wanted}", *where)
    if part.failure_rate is not None:
        not_negative(f"the failure rate of {quoted(name)}", part.failure_rate, *where)
    elif part.reliability is not None:
        probability(f"the reliability of {quoted(name)}", part.reliability, *where)
    elif part.unreliability is not None:
        probability(f"the unreliability of {quoted(name)}", part.unreliability, *where)
    return part


def _chance(name: str, part: Part | None, time: float | None) -> Chance:
    if part is None:
        return CERTAIN
    if part.reliability is not None:
        return from_reliability(part.reliability)
    if part.unreliability is not None:
        return from_reliability(part.unreliability).opposite
    if time is None or part.failure_rate is None:
        raise FigureError(
            f"{quoted(name)} has a failure rate, so give a mission_time", "components", name
        )
    return for_mission(part.failure_rate, time)


def _parsed(text: str, known: Mapping[str, object], *where: str) -> Block:
    try:
        block = parse(text)
        counts = part_counts(block)
        if counts.total() > MOST_PARTS:
            raise InputError("the copies come to more than the limit of 1e15 parts")
        for name in counts:
            if name not in known:
                raise unknown("component", name, known)
    except InputError as error:
        raise FigureError(f"{' '.join(where)}: {error}", *where) from None
    return block


def _with_mean_life(
    result: System, root: modules.Node, rates: Mapping[str, float], counts: Counter[str]
) -> System:
    at_the_end = modules.evaluate(root, lambda name: from_reliability(float(not rates[name])))
    if at_the_end.works > 0.5:
        warning = "parts with a failure rate of 0 keep the system working, so it has no MTTF"
        return replace(result, warnings=(*result.warnings, warning))

    def reliability(times: Floats) -> Floats:
        chance = modules.evaluate(root, lambda name: from_exposure(rates[name] * times))
        return np.asarray(chance.works)

    mttf, curve = mean_life(
        reliability,
        sum(rates[name] * count for name, count in counts.items()),
        min(filter(None, rates.values())),
        counts.total(),
    )
    return replace(result, mttf=mttf, curve=curve)


def _apportion(
    result: System, root: modules.Node, chances: dict[str, Chance], sought: list[str], target: float
) -> System:
    """Give the sought parts, in `chances`, the least equal reliability that meets the target."""
    from scipy.optimize import brentq

    wanted = from_reliability(proper_fraction("the target", target))

    def surplus(reliability: float) -> float:
        chances.update(dict.fromkeys(sought, Chance(reliability, 1 - reliability)))
        got = modules.evaluate(root, chances.__getitem__)
        return float(wanted.fails - got.fails if target > 0.5 else got.works - wanted.works)

    required: float | None = None
    best = modules.evaluate(root, chances.__getitem__).reliability
    most_surplus = surplus(1)
    met = most_surplus >= -1e-14 * min(wanted.reliability, wanted.unreliability)
    if met and sought:
        if surplus(0) >= 0:
            required = 0.0
        else:
            required = brentq(surplus, 0, 1, xtol=1e-17, maxiter=500) if most_surplus > 0 else 1.0
        surplus(required)
    return replace(result, target=target, target_met=met, required=required, best_possible=best)


def system(
    structure: str | None,
    components: Mapping[str, float | str | Part],
    *,
    missions: Mapping[str, str] | None = None,
    mission_time: float | None = None,
    target: float | None = None,
    progress: Progress = no_progress,
) -> System:
    """Give the exact reliability of a block diagram, and the importance of its parts.

    `structure` is text such as "series(pump, parallel(2 * valve))". `components` gives each name a
    reliability, a `Part`, or "?" for a reliability that is to be found so as to meet `target`.
    `mission_time` turns failure rates into reliabilities, and with failure rates the result also
    has the MTTF. `missions` names further structures; without `structure`, the system is all of
    them together. `progress` is told what share of the work is done.
    """
    if mission_time is not None:
        not_negative("the mission_time", mission_time, "mission_time")
    given = {name: _part(name, value) for name, value in components.items()}
    blocks = {
        name: _parsed(text, given, "missions", name) for name, text in (missions or {}).items()
    }
    every_mission = Gate(len(blocks), tuple(blocks.values()))
    if structure is None and not blocks:
        raise InputError("give a structure, or missions")
    main = every_mission if structure is None else _parsed(structure, given, "structure")
    counts = part_counts(main)
    used = counts.keys() | part_counts(every_mission).keys()
    parts = {name: part for name, part in given.items() if name in used}
    unused = [name for name in given if name not in used]
    warnings = [f"not in the diagram: {quoted(', '.join(unused), 200)}"] if unused else []
    written = {} if structure is None else {"structure": main}
    written |= {f"mission {quoted(name)}": block for name, block in blocks.items()}
    warnings += repeat_warnings(written)
    warnings += rate_warnings(
        {name: part.reliability for name, part in parts.items() if part},
        "if it is one, write { failure_rate = ... } in place of the number",
    )
    rates = {n: p.failure_rate for n, p in parts.items() if p and p.failure_rate is not None}
    warnings += no_rate_warnings(rates, mission_time)
    warnings += goal_warnings("the target", target)
    sought = [name for name, part in parts.items() if part is None]
    if sought and target is None:
        raise FigureError(f'{quoted(sought[0])} is "?", so give a target', "components", sought[0])

    root = plan(main)
    progress(0.3)
    result = System(counts.total(), mission_time=mission_time, warnings=tuple(warnings))
    if counts.keys() <= rates.keys():
        result = _with_mean_life(result, root, {name: rates[name] for name in counts}, counts)
        if mission_time is None and target is None and not blocks:
            return result
    progress(0.7)
    chances = {name: _chance(name, part, mission_time) for name, part in parts.items()}
    if target is not None:
        result = _apportion(result, root, chances, sought, target)

    def solved(node: modules.Node) -> Chance:
        return modules.evaluate(node, chances.__getitem__)

    if blocks:
        each = {name: solved(plan(block)).reliability for name, block in blocks.items()}
        together = root if main is every_mission else plan(every_mission)
        result = replace(result, missions=each, all_missions=solved(together).reliability)
    chance, importance = modules.chance_and_importance(root, chances)
    return replace(
        result,
        reliability=chance.reliability,
        unreliability=chance.unreliability,
        maintenance_reliability=solved(
            modules.Module(Series([*counts.values()]), (*counts,))
        ).reliability,
        importance={name: importance[name] for name in parts if name in importance},
    )
