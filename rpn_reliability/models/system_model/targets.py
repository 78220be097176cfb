"""Finds the reliabilities, or the failure rates, that the parts marked "?" need for a target."""

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

from rpn_reliability.errors import quoted
from rpn_reliability.models.chances import CERTAIN, Chance, from_reliability
from rpn_reliability.models.input_checks import (
    LARGEST,
    SMALLEST,
    FigureError,
    proper_fraction,
    some_names,
)
from rpn_reliability.models.system_model import modules
from rpn_reliability.models.system_model.leaves import Leaves
from rpn_reliability.models.system_model.parts import Life, Parts, part_error
from rpn_reliability.models.system_model.standby import Standby

# A rate times the mission time below the first is as good as 0, and above the second as endless.
_LEAST_EXPOSURE, _MOST_EXPOSURE = 1e-50, 1e20


class Outcome(NamedTuple):
    parts: Parts
    """The parts with each "?" filled in. They are perfect if the target is out of reach."""
    met: bool
    best: float
    reliability: float | None = None
    rates: Mapping[str, float | None] | None = None
    has_rates: bool = True
    """False if failure rates were sought, and no particular ones were found."""
    warnings: tuple[str, ...] = ()


def check_sought(parts: Parts, target: float | None, time: float | None) -> None:
    """Refuse a target that makes no sense, or a "?" that lacks what it needs."""
    sought = [*parts.sought_reliabilities, *parts.sought_rates]
    if sought and target is None:
        raise part_error(sought[0], 'is "?", so give a target')
    if target is not None:
        proper_fraction("the target", target, "target")
    if parts.sought_reliabilities and parts.sought_rates:
        raise part_error(
            sought[0],
            f'has a reliability of "?", but {quoted(sought[-1])} has a failure rate of "?". '
            "One target settles only one kind, so write them all in the same way",
        )
    if parts.sought_rates and not time:
        raise part_error(sought[0], 'has a failure rate of "?", so give a mission_time above 0')


def _surplus(got: Chance, target: float) -> float:
    """By how much a system passes the target, taken on the side where it does not cancel."""
    wanted = from_reliability(target)
    if target > 0.5:
        return float(wanted.fails - got.fails)
    return float(got.works - wanted.works)


def _is_met(got: Chance, target: float) -> bool:
    return _surplus(got, target) >= -1e-14 * min(target, from_reliability(target).unreliability)


def _root(function: Callable[[float], float], low: float, high: float, within: float) -> float:
    from scipy.optimize import brentq

    return float(brentq(function, low, high, xtol=within, maxiter=500))


def _equal_reliability(
    target: float, root: modules.Node, parts: Parts, chances: Mapping[str, Chance]
) -> Outcome:
    """The sought parts get the least equal reliability that meets the target."""

    def filled(each: Chance) -> dict[str, Chance]:
        return dict.fromkeys(parts.sought_reliabilities, each)

    def solved(each: Chance) -> Chance:
        return modules.evaluate(root, {**chances, **filled(each)}.__getitem__)

    def surplus(each: Chance) -> float:
        return _surplus(solved(each), target)

    def least_needed() -> Chance:
        if surplus(CERTAIN.opposite) >= 0:
            return CERTAIN.opposite
        # The search is for the smaller of the two chances, which keeps its digits.
        if surplus(Chance(0.5, 0.5)) >= 0:
            works = _root(lambda r: surplus(Chance(r, 1 - r)), 0, 0.5, 1e-17)
            return Chance(works, 1 - works)
        if _surplus(best, target) > 0:
            fails = _root(lambda q: surplus(Chance(1 - q, q)), 0, 0.5, 1e-45)
            return Chance(1 - fails, fails)
        return CERTAIN

    best = solved(CERTAIN)
    met = _is_met(best, target)
    needed = CERTAIN
    required = None
    if met and parts.sought_reliabilities:
        needed = least_needed()
        required = needed.probability(is_certain=needed.works == 0 or needed.fails == 0)
    fixed = parts.fixed | filled(needed)
    return Outcome(Parts(fixed, parts.lives), met, best.reliability, reliability=required)


def _rates_by_weight(
    target: float, root: modules.Node, parts: Parts, standbys: Mapping[str, Standby], time: float
) -> Outcome:
    """Each sought part gets its weight times the greatest factor that meets the target."""
    shares = {name: each.weight * each.usage for name, each in parts.sought_rates.items()}
    changing = {
        text: block
        for text, block in standbys.items()
        if any(name in shares for name, _ in block.members)
    }
    steady = {text: block for text, block in standbys.items() if text not in changing}
    known = parts.fixed | Leaves(parts.lives, steady).chances(time)

    def filled(factor: float) -> Parts:
        lives = {name: Life(factor * share) for name, share in shares.items()}
        return Parts(parts.fixed, parts.lives | lives)

    def solved(factor: float) -> Chance:
        chance = Leaves(filled(factor).lives, changing).over(time)
        return modules.evaluate(root, lambda leaf: known.get(leaf) or chance(leaf))

    def surplus(log_factor: float) -> float:
        return _surplus(solved(math.exp(log_factor)), target)

    best = solved(0.0)
    outcome = Outcome(filled(0.0), _is_met(best, target), best.reliability, has_rates=False)
    if not outcome.met:
        return outcome
    least, most = min(shares.values()), max(shares.values())
    endless = _MOST_EXPOSURE / time / least
    low = math.log(max(_LEAST_EXPOSURE / time / most, SMALLEST / least))
    high = math.log(min(endless, LARGEST / most))
    if endless <= LARGEST / most and _is_met(solved(endless), target):
        warning = (
            f"the target is met even if {some_names(list(shares))} should fail at once, so any "
            "failure rate will do. The other figures are for that worst case"
        )
        rates = dict.fromkeys(shares)
        return outcome._replace(parts=filled(endless), rates=rates, warnings=(warning,))
    if _surplus(best, target) <= 0:
        factor = 0.0
    elif low < high and surplus(low) > 0 > surplus(high):
        factor = math.exp(_root(surplus, low, high, 1e-15))
    else:
        cause = "the target needs failure rates outside the limits of 1e-100 and 1e100"
        raise FigureError(cause, "target")
    rates = {name: factor * each.weight for name, each in parts.sought_rates.items()}
    return outcome._replace(parts=filled(factor), rates=rates, has_rates=True)


def meet(
    target: float, root: modules.Node, parts: Parts, standbys: Mapping[str, Standby], time: float
) -> Outcome:
    """The result is what the parts marked "?" need, if the diagram has any."""
    if parts.sought_rates:
        return _rates_by_weight(target, root, parts, standbys, time)
    chances = parts.fixed | Leaves(parts.lives, standbys).chances(time)
    return _equal_reliability(target, root, parts, chances)
