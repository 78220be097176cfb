"""The chances at a time in a large, stiff chain, by the shift-and-invert Arnoldi method.

With Q the generator, M = s(s - Q)⁻¹ moves the chain on by a random time of mean 1/s. However fast
the repairs are, a few dozen such moves span all that matters at a time near 10/s. The chain is
projected on them, and the small system that results is followed instead.
"""

import numpy as np

from rpn_reliability.errors import InputError
from rpn_reliability.models.chances import Floats
from rpn_reliability.models.markov_model.paths import STEPS, Course
from rpn_reliability.models.markov_model.state_times import sojourn_solver
from rpn_reliability.wording import thousands

MOST_MOVES = 80
_MOVES_IN_TIME = 15
_SUBSTEPS = 512
_TOLERANCE = 1e-9
_CURVE_TOLERANCE = 1e-6
_NEGLIGIBLE = 1e-280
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
    smaller = np.abs(chances[-1]).argmin()
    return (
        np.allclose(chances[-1, smaller], others[-1, smaller], rtol=_TOLERANCE, atol=_NEGLIGIBLE)
        and np.allclose(chances, others, rtol=0, atol=_CURVE_TOLERANCE)
        and abs(chances[-1].sum() - 1) < _CURVE_TOLERANCE
    )


def projected(course: Course, time: float) -> Floats:
    """The rows are those of `up_and_down`. If they do not settle, this raises `InputError`."""
    shift, size, sides = _MOVES_IN_TIME / time, len(course.exits), course.sides()
    solve = sojourn_solver(course.rates, course.exits + shift, course.start)
    # Each state is measured against its chance after one move, so that rare states count in full.
    scale = np.maximum(solve(shift * np.eye(1, size, course.start).ravel()), _NEGLIGIBLE)
    moved_ones = solve(shift * scale) / scale
    leaving = scale * course.exits / shift
    gone = float(leaving.sum())

    def moved(vector: Floats) -> Floats:
        # The solver takes no negative inflow, so the vector is lifted, and the lift taken off.
        lift = 2 * max(-float(vector.min()), 0.0)
        return solve(shift * scale * (vector + lift)) / scale - lift * moved_ones

    def chances_within(basis: Floats, move: Floats) -> Floats:
        # The chance of having left is one more coordinate, in units of `gone`.
        count = len(basis)
        whole, first = np.eye(count + 1), np.zeros(count + 1)
        whole[:count, :count] = move
        whole[count, :count] = basis @ leaving @ move / (gone or 1)
        first[0], first[count] = size**0.5, 1
        readings = np.vstack([basis @ (scale[:, None] * sides[:-1]), gone * sides[-1]])
        return np.vstack([sides[course.start], _followed(whole, first) @ readings])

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
        chances = chances_within(known, move[:count, :count])
        # Where a move leads to nothing new, the small system is the whole chain.
        spanned = rest <= 1e-14 * length
        earlier = [chances] if spanned else found[-2:]
        if (spanned or count > 2) and all(_agree(chances, other) for other in earlier):
            # The smaller chance has the sounder digits, so the larger is taken from it.
            smaller: Floats = np.clip(chances.min(axis=1, keepdims=True), 0, 1)
            chances = np.where(chances.argmin(axis=1)[:, None] == [0, 1], smaller, 1 - smaller)
            return chances
        if spanned or not np.isfinite(rest):
            break
        found.append(chances)
        basis[count] = vector / rest
    raise InputError(
        f"with {thousands(size)} states the figure did not settle within {MOST_MOVES} rounds. "
        "Give a shorter time, or merge states that are alike"
    )
