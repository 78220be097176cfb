"""Reliability block diagrams: missions, importance, mean life and apportionment."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from rpn_reliability.errors import InputError
from rpn_reliability.models.chances import CERTAIN, NEAR_1, Chance, Floats
from rpn_reliability.models.input_checks import (
    FigureError,
    Progress,
    goal_warnings,
    no_progress,
    not_negative,
)
from rpn_reliability.models.system_model import modules, spares, targets
from rpn_reliability.models.system_model.availability import (
    NOT_A_TARGET,
    check_repair,
    long_run,
    part_in_the_long_run,
    repair_warnings,
)
from rpn_reliability.models.system_model.blocks import DEEPEST_NAMED
from rpn_reliability.models.system_model.cut_sets import MOST_LISTED, CutSets, minimal_cut_sets
from rpn_reliability.models.system_model.decomposition import Planner
from rpn_reliability.models.system_model.diagram_builder import Work, recursion_room
from rpn_reliability.models.system_model.diagrams import Diagrams
from rpn_reliability.models.system_model.gates import Series
from rpn_reliability.models.system_model.leaves import Leaves, physical_parts
from rpn_reliability.models.system_model.mttf import mean_life
from rpn_reliability.models.system_model.parts import Part as Part
from rpn_reliability.models.system_model.parts import Parts, part_error, part_warnings, sorted_parts
from rpn_reliability.models.system_model.standby import Standby
from rpn_reliability.wording import LEAST_CHANCE, Probability, thousands


@dataclass(frozen=True)
class PartLife:
    """A part with a Weibull life or a usage, and its reliability if it runs the whole mission."""

    shape: float | None
    scale: float | None
    usage: float
    reliability: float
    age: float = 0.0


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
    required_rates: Mapping[str, float | None] | None = None
    standby_blocks: Mapping[str, float] | None = None
    part_lives: Mapping[str, PartLife] | None = None
    single_points_of_failure: tuple[str, ...] = ()
    failure_share: Mapping[str, float] | None = None
    cut_sets: CutSets | None = None
    copies: Mapping[str, int] | None = None
    availability: Probability | None = None
    unavailability: Probability | None = None
    outage_rate: float | None = None
    mean_down_time: float | None = None
    downtime_share: Mapping[str, float] | None = None


def _with_mean_life(
    result: System, root: modules.Node, leaves: Leaves, counts: Counter[str]
) -> System:
    def at_the_end(leaf: str) -> Chance:
        return CERTAIN if leaves.may_last_for_ever(leaf) else CERTAIN.opposite

    some_never_fail = not all(leaves.rates.values())
    if some_never_fail and modules.evaluate(root, at_the_end).works > 0.5:
        warning = "parts with a failure rate of 0 keep the system working, so it has no MTTF"
        return replace(result, warnings=(*result.warnings, warning))

    def reliability(times: Floats) -> Floats:
        works, fails = modules.evaluate(root, leaves.over(times))
        return np.where(fails < NEAR_1, 1 - fails, works)

    mttf, curve = mean_life(reliability, *leaves.span(counts))
    return replace(result, mttf=mttf, curve=curve)


def _with_availability(
    result: System, root: modules.Node, parts: Parts, names: Counter[str]
) -> System:
    def at_worst(name: str) -> Chance:
        may_be_down = parts.lives[name].rate and parts.repair_times[name]
        return CERTAIN.opposite if may_be_down else CERTAIN

    up, outage_rate = long_run(root, parts)
    chances = {name: part_in_the_long_run(name, parts).up for name in names}
    _, importance = modules.chance_and_importance(root, chances)
    is_certain = not up.fails and modules.evaluate(root, at_worst).reliability > 0.5
    return replace(
        result,
        availability=up.probability(is_certain),
        unavailability=up.opposite.probability(is_certain),
        outage_rate=outage_rate,
        mean_down_time=up.unreliability / outage_rate if outage_rate else None,
        downtime_share=_failure_share(up, importance, chances),
    )


def _no_repair(diagrams: Diagrams) -> modules.Module:
    """It works if no part fails. A cold spare cannot fail before the first part has."""
    standbys, leaves = diagrams.standbys, diagrams.leaves
    running = tuple(standbys[leaf].first if leaf in standbys else leaf for leaf in leaves)
    return modules.Module(Series([*leaves.values()]), running)


def _single_points(
    root: modules.Node, standbys: Mapping[str, Standby], components: Mapping[str, object]
) -> tuple[str, ...]:
    fatal = modules.single_points(root)
    for text in fatal & standbys.keys():
        if standbys[text].size == 1 or not standbys[text].switch:
            fatal.add(standbys[text].first)
    return tuple(name for name in components if name in fatal)


def _failure_share(
    whole: Chance, importance: Mapping[str, float], chances: Mapping[str, Chance]
) -> dict[str, float] | None:
    fails = whole.unreliability
    if not fails:
        return None
    return {
        leaf: min(float(importance[leaf] * each.fails / fails), 1.0)
        for leaf, each in chances.items()
        if leaf in importance
    }


def _with_cut_sets(
    result: System,
    root: modules.Node,
    chances: Mapping[str, Chance],
    counts: Counter[str],
    listed: int,
) -> System:
    try:
        return replace(result, cut_sets=minimal_cut_sets(root, chances, counts, listed))
    except InputError as error:
        return replace(result, warnings=(*result.warnings, f"no cut sets are given: {error}"))


def _part_lives(
    components: Mapping[str, float | str | Part],
    leaves: Leaves,
    reliability_of: Callable[[str], float],
) -> dict[str, PartLife]:
    lives = {}
    for name in leaves.lives:
        part = components[name]
        if isinstance(part, Part) and (part.shape or part.usage):
            usage, age = part.usage or 1.0, part.age or 0.0
            lives[name] = PartLife(part.shape, part.scale, usage, reliability_of(name), age)
    return lives


class _AtMissionEnd:
    """The chances of the leaves at the end of the mission, and those of any block of them."""

    def __init__(self, parts: Parts, leaves: Leaves, time: float) -> None:
        self._fixed, self._leaves, self._time = parts.fixed, leaves, time
        self.chances = parts.fixed | leaves.chances(time)

    def _is_certain(self, leaf: str) -> bool:
        if leaf in self._fixed:
            return self.chances[leaf].works == 0 or self.chances[leaf].fails == 0
        return self._time == 0 or self._leaves.cannot_fail(leaf)

    def reliability(self, node: modules.Node, known: Chance | None = None) -> Probability:
        """Pass the node's chance if it is `known`, which saves working it out again."""
        found = known or modules.evaluate(node, self.chances.__getitem__)
        if min(found.as_floats()) >= LEAST_CHANCE:
            return found.probability()
        # An outcome is certain if it holds even when every uncertain part goes against it.
        against = CERTAIN.opposite if found.works > 0.5 else CERTAIN

        def at_worst(leaf: str) -> Chance:
            return self.chances[leaf] if self._is_certain(leaf) else against

        worst = modules.evaluate(node, at_worst)
        return found.probability(is_certain=round(worst.reliability) == round(found.reliability))


def _with_target(result: System, target: float, outcome: targets.Outcome) -> System:
    return replace(
        result,
        target=target,
        target_met=outcome.met,
        best_possible=outcome.best,
        required=outcome.reliability,
        required_rates=outcome.rates,
        warnings=(*result.warnings, *outcome.warnings),
    )


@recursion_room(6 * DEEPEST_NAMED)
def system(
    structure: str | None,
    components: Mapping[str, float | str | Part],
    *,
    missions: Mapping[str, str] | None = None,
    mission_time: float | None = None,
    target: float | None = None,
    progress: Progress = no_progress,
    blocks: Mapping[str, str] | None = None,
    cut_sets: int | None = None,
) -> System:
    """Give the exact reliability of a block diagram, and the importance of its parts.

    `structure` is text such as "series(pump, parallel(2 * valve))", in which cold spares are
    "standby(mains, generator, switch = 0.98)". `components` gives each name a reliability, a
    `Part`, or "?" for a reliability that is to be found so as to meet `target`. A `Part` may have a
    Weibull life, its own usage, or a failure rate of "?" that is to be allocated. `mission_time`
    turns rates and lives into reliabilities, and if every part has one the result also has the
    MTTF. `missions` names further structures; without `structure`, the system is all of them
    together. `blocks` names structures that may be used like parts. `cut_sets` asks for the count
    of the minimal cut sets, and so many of the likeliest. `progress` is told what share of the work
    is done. If every part has an `mttr`, the result also has the availability and the outages;
    its other figures are still those without repair.
    """
    if mission_time is not None:
        not_negative("the mission_time", mission_time, "mission_time")
    if cut_sets is not None and not 0 <= cut_sets <= MOST_LISTED:
        raise InputError(
            f"from 0 to {thousands(MOST_LISTED)} cut sets can be listed, not {cut_sets}"
        )
    diagrams = Diagrams(structure, missions or {}, blocks or {}, components)
    standbys = diagrams.standbys
    parts = sorted_parts(components, diagrams.used)
    spares.check_rates(standbys, parts)
    targets.check_sought(parts, target, mission_time)
    warnings = diagrams.warnings() + part_warnings(components, parts, mission_time)
    warnings += goal_warnings("the target", target)
    counts = physical_parts(diagrams.leaves, standbys)
    check_repair(parts, counts, standbys)
    if parts.repair_times and target is not None and mission_time is None:
        raise FigureError(NOT_A_TARGET, "target")
    warnings += repair_warnings(parts, target is not None, has_missions_only=structure is None)
    has_mean_life = all(name in parts.lives or name in parts.sought_rates for name in counts)
    needs_chances = target is not None or missions or cut_sets is not None
    only_mean_life = mission_time is None and has_mean_life and not needs_chances
    if mission_time is None and parts.lives and not only_mean_life:
        name, life = next(iter(parts.lives.items()))
        kind = "a failure rate" if life.shape is None else "a Weibull life"
        raise part_error(name, f"has {kind}, so give a mission_time")

    plan = Planner(Work(lambda share: progress(0.6 * share))).plan
    root = plan(diagrams.main)
    progress(0.6)
    result = System(
        counts.total(),
        mission_time=mission_time,
        warnings=tuple(warnings),
        single_points_of_failure=_single_points(root, standbys, components),
        copies={name: count for name, count in counts.items() if count > 1} or None,
    )
    if parts.repair_times:
        result = _with_availability(result, root, parts, counts)
    time = mission_time or 0.0
    if target is not None:
        outcome = targets.meet(target, root, parts, standbys, time)
        parts = outcome.parts
        has_mean_life = has_mean_life and outcome.has_rates
        result = _with_target(result, target, outcome)
    leaves = Leaves(parts.lives, standbys)
    if has_mean_life:
        result = _with_mean_life(result, root, leaves, counts)
    if only_mean_life:
        return result
    progress(0.8)
    at_end = _AtMissionEnd(parts, leaves, time)
    chances, reliability_of = at_end.chances, at_end.reliability
    if missions:
        each = {name: reliability_of(plan(block)) for name, block in diagrams.missions.items()}
        together = root if structure is None else plan(diagrams.every_mission)
        result = replace(result, missions=each, all_missions=reliability_of(together))
    chance, importance = modules.chance_and_importance(root, chances)
    result = replace(result, failure_share=_failure_share(chance, importance, chances))
    if cut_sets is not None:
        result = _with_cut_sets(result, root, chances, diagrams.leaves, cut_sets)
    if standbys:
        importance = leaves.importance(importance, time)
    reliability = reliability_of(root, chance)
    return replace(
        result,
        reliability=reliability,
        unreliability=chance.opposite.probability(reliability.is_certain),
        maintenance_reliability=reliability_of(_no_repair(diagrams)),
        importance={name: min(importance[name], 1.0) for name in components if name in counts},
        standby_blocks={text: reliability_of(text) for text in standbys} or None,
        part_lives=_part_lives(components, leaves, reliability_of) or None,
    )
