"""Solves a large block with a few shared parts by taking each of them as working, then failed.

A wide k-of-n gate makes a huge decision diagram, yet with its shared parts fixed it is plain.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product

from rpn_reliability.models.chances import CERTAIN, Chance, Value
from rpn_reliability.models.system_model import modules
from rpn_reliability.models.system_model.formula import Formula
from rpn_reliability.models.system_model.gates import independent_rule

MOST_SHARED_PARTS = 6
_WORTH_CONDITIONING = 2_000


def _shared(formula: Formula) -> list[int]:
    return [term for term, times in formula.uses().items() if times > 1]


def is_worth_conditioning(formula: Formula) -> bool:
    shared = _shared(formula)
    if len(shared) > MOST_SHARED_PARTS or any(term >= formula.inputs for term in shared):
        return False
    # This is about how many nodes its k-of-n gates would add to a decision diagram.
    nodes = sum((needed - 1) * (len(terms) - needed) for needed, terms in formula.gates)
    cases: int = 2 ** len(shared)
    return nodes > _WORTH_CONDITIONING * cases


class Conditioned:
    def __init__(self, formula: Formula) -> None:
        self.formula = formula
        self.shared = _shared(formula)
        self.counts = [1] * formula.inputs
        nodes: list[modules.Node] = [str(number) for number in range(formula.inputs)]
        for needed, terms in formula.gates:
            rule = independent_rule(needed, [1] * len(terms))
            nodes.append(modules.Module(rule, tuple(nodes[term] for term in terms)))
        self.tree = nodes[-1]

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
            works = works + weight * case.works
            fails = fails + weight * case.fails
        return Chance(works, fails)

    def importance(self, inputs: Sequence[Chance]) -> Sequence[float]:
        found = [0.0] * len(inputs)
        for weight, fixed in self._cases(inputs):
            _, shares = modules.chance_and_importance(self.tree, fixed)
            for name, share in shares.items():
                found[int(name)] += float(weight) * share
        for part in self.shared:
            before, after = inputs[:part], inputs[part + 1 :]
            up = self.chance([*before, CERTAIN, *after])
            down = self.chance([*before, CERTAIN.opposite, *after])
            found[part] = float(up.gain_over(down))
        return found
