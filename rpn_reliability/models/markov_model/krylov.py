"""The chances at a time in a large, stiff chain, by the shift-and-invert Arnoldi method.

With Q the generator, M = s(s - Q)⁻¹ moves the chain on by a random time of mean 1/s. However fast
the repairs are, a few dozen such moves span all that matters at a time near 10/s. The chain is
projected on them, and the small system that results is followed instead.
"""

import numpy as np
from scipy import sparse

from rpn_reliability.errors import InputError
from rpn_reliability.models.chances import Floats
from rpn_reliability.models.markov_model.paths import STEPS, GroupedChain
from rpn_reliability.models.markov_model.state_times import sojourn_solver
from rpn_reliability.wording import thousands

MOST_MOVES = 80
MOST_GROUPS = 200
_MOVES_IN_TIME = 15
_SUBSTEPS = 512
_TOLERANCE = 1e-9
_CURVE_TOLERANCE = 1e-6
_NEGLIGIBLE = 1e-280
_MOST_CANCELLING = 1e5
# The (2, 3) Padé approximant of exp. It tends to 0 far out, and so damps the fastest rates.
_ZEROS = np.roots([1 / 20, 2 / 5, 1])
_POLES = np.roots([-1 / 60, 3 / 20, -3 / 5, 1])


def _followed(move: Floats, first: Floats) -> Floats:
    """From a small M, and the state after one move, the state at the end of each step."""
    identity = np.eye(len(move))
    # Q is s(1 - M⁻¹), but M is all but singular. So each factor is multiplied through by M.
    change = (move - identity) * (_MOVES_IN_TIME / STEPS / _SUBSTEPS)
    below = move - change / _POLES[2]
    substep, begun = np.linalg.solve(below, move), np.linalg.solve(below, first)
    for zero, pole in zip(_ZEROS, _POLES[:2], strict=True):
        factor = np.linalg.solve(move - change / pole, move - change / zero)
        substep, begun = factor @ substep, factor @ begun
    all_but_one = np.linalg.matrix_power(substep.real, _SUBSTEPS - 1)
    states = [all_but_one @ begun.real]
    step = all_but_one @ substep.real
    for _ in range(STEPS - 1):
        states.append(step @ states[-1])
    return np.array(states)


def _agree(chances: Floats, others: Floats) -> bool:
    """Whether two rounds agree. The last chances, except the largest, must agree closely."""
    smaller = np.argsort(np.abs(chances[-1]))[:-1]
    return (
        np.allclose(chances[-1, smaller], others[-1, smaller], rtol=_TOLERANCE, atol=_NEGLIGIBLE)
        and np.allclose(chances, others, rtol=0, atol=_CURVE_TOLERANCE)
        and abs(chances[-1].sum() - 1) < _CURVE_TOLERANCE
    )


class _Projection:
    """The chain as the Arnoldi method sees it: one move at a time, and within a small basis."""

    def __init__(self, chain: GroupedChain, time: float) -> None:
        # The states that are never left are kept apart, as one end for each group.
        is_end = chain.rates.sum(axis=1) == 0
        states = np.flatnonzero(~is_end)
        members = chain.members()
        ends = members[:, is_end]
        outflows = chain.rates[states]
        exits = outflows[:, is_end] @ ends.T
        start = chain.start[states]
        self.size = len(states)
        self._at_start = members @ chain.start
        self._ended_at_start = ends @ chain.start[is_end]
        self._shift = _MOVES_IN_TIME / time
        self._solve = sojourn_solver(
            outflows[:, states], exits.sum(axis=1) + self._shift, int(start.argmax())
        )
        # A state is measured against its chance after one move, so that rare ones count in full.
        self._scale = np.maximum(self._solve(self._shift * start), _NEGLIGIBLE)
        self._moved_ones = self._solve(self._shift * self._scale) / self._scale
        self._staying = sparse.diags_array(self._scale) @ members[:, states].T
        self._leaving = sparse.diags_array(self._scale / self._shift) @ exits

    def moved(self, vector: Floats) -> Floats:
        # The solver takes no negative inflow, so the vector is lifted, and the lift taken off.
        lift = 2 * max(-float(vector.min()), 0.0)
        lifted = self._solve(self._shift * self._scale * (vector + lift)) / self._scale
        return lifted - lift * self._moved_ones

    def chances_within(self, basis: Floats, move: Floats) -> tuple[Floats, Floats]:
        """The groups' chances at each step, and the size of the terms in those of the last step."""
        # Each end is one more coordinate, in units of the chance of reaching it in one move.
        end_units = self._leaving.sum(axis=0)
        count = len(basis)
        with_ends = np.eye(count + len(end_units))
        with_ends[:count, :count] = move
        into_ends = basis @ self._leaving / np.where(end_units, end_units, 1)
        with_ends[count:, :count] = into_ends.T @ move
        first = np.zeros(len(with_ends))
        first[0] = self.size**0.5
        first[count:] = 1
        readings = np.vstack([basis @ self._staying, np.diag(end_units)])
        followed = _followed(with_ends, first)
        later = followed @ readings + self._ended_at_start
        return np.vstack([self._at_start, later]), abs(followed[-1]) @ abs(readings)


def _finished(chances: Floats, terms: Floats) -> Floats:
    # What is left of a group that has died out is rounding error, on which rounds agree.
    if (terms > _MOST_CANCELLING * chances[-1] + _NEGLIGIBLE).any():
        raise InputError("a chance has fallen too low to compute. Give a shorter time")
    # The smaller chances have the more reliable digits, so the largest is taken from them.
    chances = np.clip(chances, 0, 1)
    largest = np.arange(len(chances)), chances.argmax(axis=1)
    chances[largest] = 0
    chances[largest] = 1 - chances.sum(axis=1)
    return chances


def projected(chain: GroupedChain, time: float) -> Floats:
    """The rows are those of `group_chances`. If they do not settle, this raises `InputError`."""
    if chain.groups > MOST_GROUPS:
        raise InputError(f"over so long a time the limit is {MOST_GROUPS} levels")
    projection = _Projection(chain, time)
    size = projection.size
    basis = np.zeros((MOST_MOVES + 1, size))
    basis[0] = size**-0.5
    move = np.zeros((MOST_MOVES + 1, MOST_MOVES))
    earlier: list[Floats] = []
    for count in range(1, MOST_MOVES + 1):
        known = basis[:count]
        vector = projection.moved(known[-1])
        length = np.linalg.norm(vector)
        # Only what is new is kept. A second pass takes out what rounding left in the first.
        for _ in range(2):
            overlaps = known @ vector
            move[:count, count - 1] += overlaps
            vector -= overlaps @ known
        new_length = np.linalg.norm(vector)
        move[count, count - 1] = new_length
        chances, terms = projection.chances_within(known, move[:count, :count])
        if new_length <= 1e-14 * length:
            # The move led to nothing new, so the small system is the whole chain. The comparison
            # with itself still finds chances that are NaN, or that do not add up to 1.
            if _agree(chances, chances):
                return _finished(chances, terms)
            break
        if len(earlier) >= 2 and all(_agree(chances, other) for other in earlier[-2:]):
            return _finished(chances, terms)
        if not np.isfinite(new_length):
            break
        earlier.append(chances)
        basis[count] = vector / new_length
    raise InputError(
        f"with {thousands(size)} states the figure did not settle within {MOST_MOVES} rounds. "
        "Give a shorter time, or merge states that are alike"
    )
