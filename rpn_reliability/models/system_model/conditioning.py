"""Solves a large block with a few shared parts by taking each of them as working, then failed.

A wide k-of-n gate makes a huge decision diagram, yet with its shared parts fixed it is plain.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product

from rpn_reliability.models.chances import CERTAIN, Chance, Value
from rpn_reliability.models.system_model import modules
from rpn_reliability.models.system_model.decision_diagram import Formula
from rpn_reliability.models.system_model.gates import independent_rule

MOST_SHARED_PARTS = 6


def counting_work(formula: Formula | int) -> int:
    """About how many nodes its k-of-n gates would add to a decision diagram."""
    if isinstance(formula, int):
        return 0
    spare = len(formula.terms) - formula.needed
    return (formula.needed - 1) * spare + sum(map(counting_work, formula.terms))


def _as_independent(formula: Formula | int) -> modules.Node:
    if isinstance(formula, int):
        return str(formula)
    rule = independent_rule(formula.needed, [1] * len(formula.terms))
    return modules.Module(rule, tuple(map(_as_independent, formula.terms)))


class Conditioned:
    def __init__(self, formula: Formula | int, shared: Sequence[int]) -> None:
        self.tree, self.shared = _as_independent(formula), shared

    def _cases(self, inputs: Sequence[Chance]) -> Iterator[tuple[Value, dict[str, Chance]]]:
        """The chance of each combination of the shared parts, and the inputs under it."""
        for outcome in product((True, False), repeat=len(self.shared)):
            weight: Value = 1.0
            fixed = {str(number): each for number, each in enumerate(inputs)}
            for part, works in zip(self.shared, outcome, strict=True):
                weight = weight * (inputs[part].works if works else inputs[part].fails)
                fixed[str(part)] = CERTAIN if works else CERTAIN.opposite
            yield weight, fixed

    def chance(self, inputs: Iterable[Chance]) -> Chance:
        works: Value = 0.0
        fails: Value = 0.0
        for weight, fixed in self._cases(list(inputs)):
            case = modules.evaluate(self.tree, fixed.__getitem__)
            works, fails = works + weight * case.works, fails + weight * case.fails
        return Chance(works, fails)

    def importance(self, inputs: Sequence[Chance]) -> Sequence[float]:
        found = [0.0] * len(inputs)
        for weight, fixed in self._cases(inputs):
            _, shares = modules.chance_and_importance(self.tree, fixed)
            for name, share in shares.items():
                found[int(name)] += float(weight) * share
        for part in self.shared:
            up, down = (
                self.chance([*inputs[:part], forced, *inputs[part + 1 :]])
                for forced in (CERTAIN, CERTAIN.opposite)
            )
            found[part] = up.gain_over(down)
        return found
