"""Minimal cut sets: the least sets of parts whose failure together fails the system.

There may be billions, so they are never listed. Each module's sets are a zero-suppressed decision
diagram over its inputs, and an input that is a module stands for any one of its own sets.
"""

import heapq
import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import count, islice
from typing import NamedTuple

from rpn_reliability.errors import InputError
from rpn_reliability.models.chances import Chance, in_parallel
from rpn_reliability.models.input_checks import LARGEST
from rpn_reliability.models.system_model.conditioning import Conditioned
from rpn_reliability.models.system_model.decision_diagram import Diagram
from rpn_reliability.models.system_model.diagram_builder import Work, build, recursion_room
from rpn_reliability.models.system_model.formula import Formula, FormulaGate
from rpn_reliability.models.system_model.gates import Independent, Rule
from rpn_reliability.models.system_model.modules import Node
from rpn_reliability.wording import rounded, thousands

MOST_LISTED = 1_000
MOST_PARTS = 100_000
MOST_STEPS = 8_000_000
MOST_SEARCH_STEPS = 2_000_000
_NO_SET, _EMPTY_SET = 0, 1
_KEY_FACTOR = 1_000_000_007
"""Two node numbers make the one key `a * _KEY_FACTOR + b`, which is much smaller than a tuple."""
# A part that cannot fail ranks behind any set of parts that can.
_RARITY_OF_NEVER = 1e9
_END_OF_LIST = -1


@dataclass(frozen=True)
class CutSet:
    parts: tuple[str, ...]
    chance: float


@dataclass(frozen=True)
class CutSets:
    count: int
    likeliest: tuple[CutSet, ...]


def _too_many(limit: float, what: str) -> InputError:
    return InputError(f"they pass the limit of {thousands(int(limit))} {what}")


class _MinimalSets:
    """A node is an input, the sets that lack it, and what remains of the sets that hold it.

    The input is given by its height, which is its place in `inputs`. There can be millions of
    nodes, so they are plain tuples.
    """

    def __init__(self, diagram: Diagram, steps_left: int) -> None:
        self.nodes = [(-1, _NO_SET, _NO_SET), (-1, _NO_SET, _NO_SET)]
        self.steps_left = steps_left
        self._numbers: dict[tuple[int, int, int], int] = {}
        self._differences: dict[int, int] = {}
        # The first two nodes of a diagram are its ends, which decide nothing.
        decided = diagram.decided[2:].tolist()
        lows, highs = diagram.lows[2:].tolist(), diagram.highs[2:].tolist()
        self.inputs = [*dict.fromkeys(decided)]
        heights = {number: height for height, number in enumerate(self.inputs)}
        found = [_EMPTY_SET, _NO_SET]
        with recursion_room(2 * len(heights)):
            for number, low, high in zip(decided, lows, highs, strict=True):
                # No failure helps, so a set that is not minimal here equals one without the input.
                holding = self._difference(found[low], found[high])
                found.append(self._node(heights[number], found[high], holding))
        self.root = found[-1]

    def _node(self, height: int, lacking: int, holding: int) -> int:
        if holding == _NO_SET:
            return lacking
        node = (height, lacking, holding)
        number = self._numbers.setdefault(node, len(self.nodes))
        if number == len(self.nodes):
            self.nodes.append(node)
        return number

    def _difference(self, a: int, b: int) -> int:
        """The sets of the node `a` that are not among those of `b`."""
        height, lacking, holding = self.nodes[a]
        while self.nodes[b][0] > height:
            b = self.nodes[b][1]
        if a in (b, _NO_SET):
            return _NO_SET
        if b == _NO_SET:
            return a
        pair = a * _KEY_FACTOR + b
        found = self._differences.get(pair)
        if found is None:
            self.steps_left -= 1
            if self.steps_left < 0:
                raise _too_many(MOST_STEPS, "steps")
            if self.nodes[b][0] == height:
                _, b, others = self.nodes[b]
                holding = self._difference(holding, others)
            found = self._node(height, self._difference(lacking, b), holding)
            self._differences[pair] = found
        return found


class _Family(NamedTuple):
    """Cut sets: one part alone, or each of `first` with each of `rest`, and also the `others`."""

    size: int
    rarity: float
    """Minus the logarithm of the chance of its likeliest set."""
    part: tuple[str, str] | None = None
    """A part's own name, and its name as one of several copies."""
    first: int = _NO_SET
    rest: int = _NO_SET
    others: int = _NO_SET


class _Branch(NamedTuple):
    """A cut set that is partly chosen. `waiting` and `chosen` are linked lists of families."""

    loss: float
    """How much more rarity its likeliest set has than the likeliest of all."""
    turn: int
    """Of equally likely branches, the one that was found first goes first."""
    waiting: int
    chosen: int


class _Families:
    """They go by their numbers, since a chain of objects may be too long for Python to free."""

    def __init__(self, chances: Mapping[str, Chance], counts: Counter[str]) -> None:
        self.chances, self.counts = chances, counts
        self.all = [_Family(0, math.inf), _Family(1, 0.0)]
        self._met: Counter[str] = Counter()
        self._sets: dict[Rule, _MinimalSets] = {}
        self._work = Work()
        self._steps_left = MOST_STEPS

    def _add(self, family: _Family) -> int:
        if family.size > LARGEST:
            raise InputError("there are more than 1e100 of them")
        if len(self.all) > MOST_STEPS:
            raise _too_many(MOST_STEPS, "steps")
        self.all.append(family)
        return len(self.all) - 1

    def _minimal_sets(self, rule: Rule) -> _MinimalSets:
        if rule not in self._sets:
            if isinstance(rule, Independent):
                inputs = sum(rule.counts)
                formula = Formula(inputs, (FormulaGate(rule.needed, tuple(range(inputs))),))
                diagram = build(formula, self._work)
            elif isinstance(rule, Conditioned):
                diagram = build(rule.formula, self._work)
            else:
                assert isinstance(rule, Diagram)
                diagram = rule
            self._sets[rule] = _MinimalSets(diagram, self._steps_left)
            self._steps_left = self._sets[rule].steps_left
        return self._sets[rule]

    def of(self, node: Node) -> int:
        """The number of the family of all the node's minimal cut sets."""
        if isinstance(node, str):
            self._met[node] += 1
            label = f"{node}[{self._met[node]}]" if self.counts[node] > 1 else node
            fails = self.chances[node].unreliability
            rarity = -math.log(fails) if fails else _RARITY_OF_NEVER
            return self._add(_Family(1, rarity, (node, label)))
        inputs = []
        for each, copies in zip(node.inputs, node.rule.counts, strict=True):
            inputs += [self.of(each) for _ in range(copies)]
        sets = self._minimal_sets(node.rule)
        found = [_NO_SET, _EMPTY_SET]
        for height, lacking, holding in sets.nodes[2:]:
            numbers = inputs[sets.inputs[height]], found[holding], found[lacking]
            first, rest, others = (self.all[number] for number in numbers)
            size = first.size * rest.size + others.size
            rarity = min(first.rarity + rest.rarity, others.rarity)
            found.append(self._add(_Family(size, rarity, None, *numbers)))
        return found[sets.root]

    def likeliest_first(self, whole: int) -> Iterator[list[tuple[str, str]]]:
        """Follows the likelier side of each choice, and keeps the other side for a later set."""
        # A link is a family and the link before it, so that sets share what they have in common.
        links: list[tuple[int, int]] = [(whole, _END_OF_LIST)]

        def link(family: int, before: int) -> int:
            if len(links) > MOST_SEARCH_STEPS:
                raise _too_many(MOST_SEARCH_STEPS, "steps of searching. Ask for fewer")
            links.append((family, before))
            return len(links) - 1

        turn = count()
        branches = [_Branch(0.0, next(turn), waiting=0, chosen=_END_OF_LIST)]
        while branches:
            loss, _, waiting, chosen = heapq.heappop(branches)
            while waiting != _END_OF_LIST:
                number, waiting = links[waiting]
                _, _, part, first, rest, others = self.all[number]
                if part:
                    chosen = link(number, chosen)
                elif first != _NO_SET:
                    gap = self.all[others].rarity - self.all[first].rarity - self.all[rest].rarity
                    with_first = link(first, link(rest, waiting))
                    without_first = link(others, waiting)
                    if gap >= 0:
                        waiting, later = with_first, without_first
                    else:
                        waiting, later = without_first, with_first
                    if others != _NO_SET:
                        heapq.heappush(
                            branches, _Branch(loss + abs(gap), next(turn), later, chosen)
                        )
            parts = []
            while chosen != _END_OF_LIST:
                number, chosen = links[chosen]
                parts.append(self.all[number].part)
            yield [part for part in parts if part]


def minimal_cut_sets(
    root: Node, chances: Mapping[str, Chance], counts: Counter[str], listed: int
) -> CutSets:
    """An InputError says which limit they pass."""
    if counts.total() > MOST_PARTS:
        raise _too_many(MOST_PARTS, "parts")
    families = _Families(chances, counts)
    whole = families.of(root)
    found = []
    for parts in islice(families.likeliest_first(whole), listed):
        all_fail = in_parallel(chances[name] for name, _ in parts).opposite
        is_certain = any(not chances[name].fails for name, _ in parts) or not all_fail.fails
        labels = tuple(sorted(label for _, label in parts))
        found.append(CutSet(labels, all_fail.probability(is_certain)))
    found.sort(key=lambda each: (-rounded(each.chance), len(each.parts), each.parts))
    return CutSets(families.all[whole].size, tuple(found))
