"""The chances at a time in a large, stiff chain, by the shift-and-invert Arnoldi method.

With Q the generator, M = s(s - Q)⁻¹ moves the chain on by a random time of mean 1/s. However fast
the repairs are, a few dozen such moves span all that matters at a time near 10/s. The chain is
projected on them, and the small system that results is followed instead.
"""

import numpy as np
from scipy import sparse

from rpn_reliability.errors import InputError
from rpn_reliability.models.chances import Floats
from rpn_reliability.models.markov_model.paths import STEPS, Course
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
    states, step = [all_but_one @ begun.real], all_but_one @ substep.real
    for _ in range(STEPS - 1):
        states.append(step @ states[-1])
    return np.array(states)


def _agree(chances: Floats, others: Floats) -> bool:
    smaller = np.argsort(np.abs(chances[-1]))[:-1]
    return (
        np.allclose(chances[-1, smaller], others[-1, smaller], rtol=_TOLERANCE, atol=_NEGLIGIBLE)
        and np.allclose(chances, others, rtol=0, atol=_CURVE_TOLERANCE)
        and abs(chances[-1].sum() - 1) < _CURVE_TOLERANCE
    )


def projected(course: Course, time: float) -> Floats:
    """The rows are those of `group_chances`. If they do not settle, this raises `InputError`."""
    if course.groups > MOST_GROUPS:
        raise InputError(f"over so long a time the limit is {MOST_GROUPS} levels")
    # The states that are never left are kept apart, as one end for each group.
    is_end = course.rates.sum(axis=1) == 0
    states, members = np.flatnonzero(~is_end), course.members()
    outflows, start, ends = course.rates[states], course.start[states], members[:, is_end]
    exits = outflows[:, is_end] @ ends.T
    shift, size = _MOVES_IN_TIME / time, len(states)
    solve = sojourn_solver(outflows[:, states], exits.sum(axis=1) + shift, int(start.argmax()))
    # Each state is measured against its chance after one move, so that rare states count in full.
    scale = np.maximum(solve(shift * start), _NEGLIGIBLE)
    moved_ones = solve(shift * scale) / scale
    staying = sparse.diags_array(scale) @ members[:, states].T
    leaving = sparse.diags_array(scale / shift) @ exits
    gone = leaving.sum(axis=0)

    def moved(vector: Floats) -> Floats:
        # The solver takes no negative inflow, so the vector is lifted, and the lift taken off.
        lift = 2 * max(-float(vector.min()), 0.0)
        return solve(shift * scale * (vector + lift)) / scale - lift * moved_ones

    def chances_within(basis: Floats, move: Floats) -> tuple[Floats, Floats]:
        """The chances, and for each of the last the size of the terms that it is a sum of."""
        # The chance of having reached an end is one more coordinate, in units of its `gone`.
        count = len(basis)
        whole, first = np.eye(count + len(gone)), np.zeros(count + len(gone))
        whole[:count, :count] = move
        whole[count:, :count] = (basis @ leaving / np.where(gone, gone, 1)).T @ move
        first[0], first[count:] = size**0.5, 1
        readings = np.vstack([basis @ staying, np.diag(gone)])
        followed = _followed(whole, first)
        later = followed @ readings + ends @ course.start[is_end]
        return np.vstack([members @ course.start, later]), abs(followed[-1]) @ abs(readings)

    basis, move = np.zeros((MOST_MOVES + 1, size)), np.zeros((MOST_MOVES + 1, MOST_MOVES))
    basis[0] = size**-0.5
    found: list[Floats] = []
    for count in range(1, MOST_MOVES + 1):
        known, vector = basis[:count], moved(basis[count - 1])
        length = np.linalg.norm(vector)
        for _ in range(2):
            overlaps = known @ vector
            move[:count, count - 1] += overlaps
            vector -= overlaps @ known
        rest = move[count, count - 1] = np.linalg.norm(vector)
        chances, terms = chances_within(known, move[:count, :count])
        # Where a move leads to nothing new, the small system is the whole chain.
        spanned = rest <= 1e-14 * length
        earlier = [chances] if spanned else found[-2:]
        if (spanned or count > 2) and all(_agree(chances, other) for other in earlier):
            # What is left of a group that has died out is rounding error, on which rounds agree.
            if (terms > _MOST_CANCELLING * chances[-1] + _NEGLIGIBLE).any():
                raise InputError("a chance has fallen too low to compute. Give a shorter time")
            # The smaller chances have the sounder digits, so the largest is taken from them.
            chances = np.clip(chances, 0, 1)
            largest = np.arange(len(chances)), chances.argmax(axis=1)
            chances[largest] = 0
            chances[largest] = 1 - chances.sum(axis=1)
            return chances
        if spanned or not np.isfinite(rest):
            break
        found.append(chances)
        basis[count] = vector / rest
    raise InputError(
        f"with {thousands(size)} states the figure did not settle within {MOST_MOVES} rounds. "
        "Give a shorter time, or merge states that are alike"
    )
