"""The exact optimum under limits besides cost, as an integer program.

A variable says for each unit and number of copies whether it is bought, and another says for each
unit whether it is built from its children. The solver works to tolerances, so the objective is
scaled until those are negligible, and each answer is checked again in plain arithmetic.
"""

import math
import time
from collections.abc import Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from rpn_reliability.errors import InputError
from rpn_reliability.models.allocate_model.solver_process import solve_quietly
from rpn_reliability.models.allocate_model.tree import Design, Tree
from rpn_reliability.models.chances import Floats
from rpn_reliability.wording import thousands

MOST_CHOICES = 10_000
MOST_SECONDS = 20
# The solver's tolerances are absolute, about 1e-6, so sums are scaled to this size.
_SIZE = 1e5
_RESCALE_AT = 30
"""A loss this many times below the one that set the scale is too small for that scale."""
_OPTIMAL, _OUT_OF_TIME, _INFEASIBLE = 0, 1, 2
_CURE = "bound the copies with a column max, or leave out a --limit"


class _Constraint(NamedTuple):
    """The matrix times the variables must lie between `lower` and `upper`."""

    matrix: Floats | sparse.csr_matrix
    lower: ArrayLike
    upper: ArrayLike


class _Program:
    def __init__(self, tree: Tree) -> None:
        self.choices: list[tuple[int, int]] = []
        """A unit and its option, for each variable of the first kind."""
        for unit, copies in enumerate(tree.copies):
            self.choices += [(unit, option) for option in range(1, len(copies) + 1)]
        self.losses = self._padded([-each.logs for each in tree.options])
        can_be_built = [bool(children) for children in tree.children]
        self.allowed = np.append(np.ones(len(self.choices)), can_be_built)
        self.constraints = [self._covering(tree)]
        self._bound(self._padded([each.costs for each in tree.options]), tree.budget)
        for name, limit in tree.limits.items():
            amounts = [
                each * copies for each, copies in zip(tree.uses[name], tree.copies, strict=True)
            ]
            self._bound(self._padded(amounts), limit)

    def _padded(self, by_unit: Sequence[ArrayLike]) -> Floats:
        """Every variable gets a figure. Building a unit from its children adds nothing."""
        return np.concatenate([*by_unit, np.zeros(len(by_unit))])

    def _covering(self, tree: Tree) -> _Constraint:
        """A unit is bought or built exactly when its parent is built."""
        choices, units = len(self.choices), len(tree.names)
        entries = [(unit, variable, 1) for variable, (unit, _) in enumerate(self.choices)]
        for unit, parent in enumerate(tree.parents):
            entries.append((unit, choices + unit, 1))
            if parent is not None:
                entries.append((unit, choices + parent, -1))
        rows, columns, signs = zip(*entries, strict=True)
        needed = np.arange(units) == tree.root
        return _Constraint(sparse.csr_matrix((signs, (rows, columns))), needed, needed)

    def _bound(self, amounts: Floats, limit: float) -> None:
        fits = amounts <= limit * (1 + 1e-12)
        self.allowed[~fits] = 0
        if limit:
            scaled = np.where(fits, np.minimum(amounts, limit), 0) / limit * _SIZE
            self.constraints.append(_Constraint(scaled, -math.inf, _SIZE))

    def forbid(self, design: Design) -> None:
        bought = [design.get(unit) == option for unit, option in self.choices]
        row = np.append(bought, np.zeros(len(self.losses) - len(bought)))
        self.constraints.append(_Constraint(row, -math.inf, len(design) - 1))

    def solve(self, most_loss: float, seconds: float) -> Design | None:
        """No design is wanted that loses more ln R than `most_loss`."""
        allowed = self.allowed * (self.losses <= most_loss * (1 + 1e-9))
        found = solve_quietly(
            c=allowed * self.losses / (most_loss or 1) * _SIZE,
            constraints=self.constraints,
            integrality=np.ones(len(allowed), dtype=np.int64),
            bounds=(0, allowed),
            options={"mip_rel_gap": 0, "time_limit": max(seconds, 0.01)},
        )
        # scipy gives the same status to a program that the solver rejects as malformed.
        if found.status == _INFEASIBLE and "infeasible" in found.message.lower():
            return None
        if found.status == _OUT_OF_TIME:
            raise InputError(
                f"the best design was not proved within {MOST_SECONDS} seconds: {_CURE}"
            )
        if found.status != _OPTIMAL or found.values is None:
            raise InputError(
                f"the solver failed, so it is not known whether a design fits: {found.message}"
            )
        return dict(compress(self.choices, found.values > 0.5))


def limited_optimum(tree: Tree) -> Design | None:
    """None if no design is within the budget and the tree's limits."""
    choices = sum(map(len, tree.copies))
    if tree.sampled or choices > MOST_CHOICES:
        raise InputError(
            f"with limits, the units may have {thousands(MOST_CHOICES)} numbers of copies to "
            f"choose from in all, and 1,000 each, but these have more: {_CURE}"
        )
    program = _Program(tree)
    deadline = time.monotonic() + MOST_SECONDS
    most_loss = math.fsum(-each.logs[0] for each in tree.options if len(each.logs))
    best = None
    while (design := program.solve(most_loss, deadline - time.monotonic())) is not None:
        if not tree.allows(design):
            program.forbid(design)
            continue
        best = design
        loss = -tree.log_reliability(design)
        if loss >= most_loss / _RESCALE_AT or not loss:
            break
        # The tolerances may hide a better design, so the search is repeated on this one's scale.
        most_loss = loss
    return best
