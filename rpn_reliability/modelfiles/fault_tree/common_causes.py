"""Turns a common-cause group into independent events, each of which fails some of its members."""

import math
from collections.abc import Callable, Iterator
from itertools import combinations

from rpn_reliability.errors import InputError, quoted
from rpn_reliability.modelfiles.fault_tree.definitions import Definition
from rpn_reliability.modelfiles.fault_tree.expressions import Expressions
from rpn_reliability.wording import figure, thousands

MOST_IN_A_GROUP = 4095
"""All the subsets of 12 members."""
MOST_IN_ALL = 100_000
_FIRST_LEVEL = {"beta-factor": 2, "mgl": 2, "alpha-factor": 1, "phi-factor": 1}


def _error(group: Definition, cause: str) -> InputError:
    return group.element.error(f"the group {quoted(group.name)} {cause}")


def _factors(group: Definition, model: str, size: int, expressions: Expressions) -> list[float]:
    """The group's factors, in the order of their levels. The highest levels may be left out."""
    written = []
    for part in group.element.children:
        if part.tag not in ("members", "distribution"):
            written += part.children if part.tag == "factors" else [part]
    by_level: dict[int, float] = {}
    first = _FIRST_LEVEL[model]
    level = first - 1
    for each in written:
        if each.tag != "factor":
            raise _error(group, f"holds {quoted(each.tag)}, which is not solved")
        text = each.attributes.get("level", str(level + 1))
        is_number = text.isdecimal() and len(text) <= 9
        if not (is_number and first <= int(text) <= size):
            raise _error(group, f"needs levels from {first} to {size}, not {quoted(text)}")
        level = int(text)
        if level in by_level:
            raise _error(group, f"has two factors of the level {level}")
        by_level[level] = expressions.probability(each.body("expression"), group)
    if model == "beta-factor":
        if len(by_level) != 1:
            raise _error(group, f"needs one factor, and has {len(by_level)}")
        return [*by_level.values()]
    levels = range(first, max(by_level, default=first) + 1)
    for level in levels:
        if level not in by_level:
            raise _error(group, f"has no factor of the level {level}")
    return [by_level[level] for level in levels]


def _shares(group: Definition, model: str, size: int, factors: list[float]) -> dict[int, float]:
    """For each k, the share of a member's chance that lies in events of k members."""
    if model == "beta-factor":
        return {1: 1 - factors[0], size: factors[0]}
    if model == "mgl":
        # Each factor is the chance that a cause which fails k members fails one more.
        shares = {}
        at_least = 1.0
        for k, further in enumerate([*factors, 0.0], 1):
            shares[k] = at_least * (1 - further)
            at_least *= further
        return shares
    if model == "alpha-factor":
        total = sum(k * alpha for k, alpha in enumerate(factors, 1))
        if not total:
            raise _error(group, "needs a factor above 0")
        return {k: k * alpha / total for k, alpha in enumerate(factors, 1)}
    if not math.isclose(sum(factors), 1, abs_tol=1e-4):
        raise _error(group, f"needs factors that add up to 1, not {figure(sum(factors))}")
    return dict(enumerate(factors, 1))


def _factor_warnings(group: Definition, model: str, size: int, factors: list[float]) -> list[str]:
    start = f"the group {quoted(group.name)} has"
    warnings = []
    if model == "alpha-factor" and not math.isclose(sum(factors), 1, abs_tol=0.01):
        warnings.append(f"{start} alpha factors that add up to {figure(sum(factors))}, not to 1")
    highest = _FIRST_LEVEL[model] + len(factors) - 1
    if model != "beta-factor" and highest < size:
        warnings.append(
            f"{start} no factor above the level {highest}, "
            f"so no common cause fails more than {highest} of its {size} members"
        )
    return warnings


def group_events(
    group: Definition,
    members: list[Definition],
    expressions: Expressions,
    warn: Callable[[str], None],
) -> Iterator[tuple[tuple[Definition, ...], float]]:
    """The members of each event, and its chance. Common causes with no share are left out."""
    written = group.element.attributes.get("model", "")
    model = written.lower()
    size = len(members)
    if model not in _FIRST_LEVEL:
        raise _error(
            group,
            f"has the model {quoted(written)}, which is not solved: "
            "only beta-factor, MGL, alpha-factor and phi-factor are",
        )
    totals = [each for each in group.element.children if each.tag == "distribution"]
    if len(totals) != 1:
        raise _error(group, f"needs one distribution, and has {len(totals)}")
    total = expressions.probability(totals[0].body("expression"), group)
    factors = _factors(group, model, size, expressions)
    shares = _shares(group, model, size, factors)
    for warning in _factor_warnings(group, model, size, factors):
        warn(warning)
    count = 0
    for k, share in shares.items():
        if k > 1 and not share:
            continue
        count += math.comb(size, k)
        if count > MOST_IN_A_GROUP:
            raise _error(
                group,
                f"of {thousands(size)} members passes the limit of "
                f"{thousands(MOST_IN_A_GROUP)} events in a group",
            )
        # A phi factor is for one event, and not for all those of its size.
        events_per_member = 1 if model == "phi-factor" else math.comb(size - 1, k - 1)
        for failed in combinations(members, k):
            yield failed, share * total / events_per_member
