"""Solves for the expected time in each transient state of a Markov chain.

With fast repair and rare failure the usual elimination subtracts nearly equal rates and loses
every digit. The methods here add positive terms only, or check the balance of what they find.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial

import numpy as np
from numpy.lib.stride_tricks import as_strided
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import csgraph, linalg

from rpn_reliability.errors import InputError
from rpn_reliability.models.chances import Floats
from rpn_reliability.wording import thousands

Solver = Callable[[Floats], Floats]
"""From the flow into each state from outside, the time spent in each."""

MOST_SWEEPS = 500
MOST_REVISITED_STATES = 5000
_MOST_IMBALANCE = 1e-8
_MOST_CLASSES = 4096
_MOST_BAND_WORK = 300_000_000
_MOST_BAND_CELLS = 20_000_000


def _triangular(matrix: sparse.csr_array) -> Solver:
    """Substitution in a triangular system, for a row vector of unknowns."""
    factors = linalg.splu(sparse.csc_array(matrix.T), permc_spec="NATURAL", diag_pivot_thresh=0)
    return factors.solve


def _leaving(rates: sparse.csr_array, exits: Floats) -> sparse.csr_array:
    return sparse.csr_array(sparse.diags_array(rates.sum(axis=1) + exits))


def _banded(rates: sparse.csr_array, exits: Floats, bandwidth: int) -> Solver:
    """The elimination of Grassmann, Taksar and Heyman: each pivot is a sum of outflows."""
    size = len(exits)
    store = np.zeros(size * (2 * bandwidth + 1) + 1)
    # Indexed like the full matrix, but only cells within the band have storage of their own.
    band = as_strided(
        store[bandwidth:], (size, size), (2 * bandwidth * store.itemsize, store.itemsize)
    )
    listed = rates.tocoo()
    band[listed.row, listed.col] = listed.data
    exits = exits.copy()
    pivots = np.empty(size)
    spans = [slice(k + 1, k + 1 + bandwidth) for k in range(size)]
    for k, span in enumerate(spans):
        pivots[k] = exits[k] + band[k, span].sum()
        shares = band[span, k] / pivots[k]
        band[span, span] += np.outer(shares, band[k, span])
        exits[span] += shares * exits[k]

    def solve(inflow: Floats) -> Floats:
        times = inflow.copy()
        for k, span in enumerate(spans):
            times[span] += band[k, span] * (times[k] / pivots[k])
        for k in reversed(range(size)):
            times[k] = (times[k] + times[spans[k]] @ band[spans[k], k]) / pivots[k]
        return times

    return solve


def _resting_state(rates: sparse.csr_array, exits: Floats, state: int) -> int:
    """Follow the fastest transition for as long as it leads to a state that is left more slowly."""
    leaving = rates.sum(axis=1) + exits
    while (row := rates[[state]]).nnz:
        following = int(row.indices[row.data.argmax()])
        if leaving[following] >= leaving[state]:
            break
        state = following
    return state


def _iterative(rates: sparse.csr_array, exits: Floats, start: int) -> Solver:
    """Solve for one excursion from the start, which is well conditioned, then count excursions."""
    # Excursions are short only from a state to which repair keeps bringing the chain back.
    size = len(exits)
    start = _resting_state(rates, exits, start)
    at_start = np.eye(1, size, start).ravel()
    returning = rates @ at_start
    not_start = (np.arange(size) != start).astype(np.float64)
    onward = sparse.csr_array(rates @ sparse.diags_array(not_start))
    leaving = _leaving(rates, exits)
    forward = _triangular(sparse.csr_array(leaving - sparse.triu(onward)))
    backward = sparse.csr_array(sparse.tril(onward).T)
    system = linalg.LinearOperator(
        (size, size), matvec=lambda times: times - forward(backward @ times), dtype=np.float64
    )

    def excursion(inflow: Floats) -> Floats:
        first = forward(inflow)
        times = np.maximum(linalg.gmres(system, first, rtol=1e-14, restart=60, maxiter=5)[0], 0)
        # Sweeps bring the rarely visited states, which decide failure, to full relative accuracy.
        for _ in range(MOST_SWEEPS):
            before = times
            times = first + forward(backward @ times)
            if np.allclose(times, before, rtol=1e-12, atol=1e-300):
                return times
        raise InputError(f"the chain is too entangled to solve within {MOST_SWEEPS} sweeps")

    from_start = excursion(at_start)

    def solve(inflow: Floats) -> Floats:
        if not np.delete(inflow, start).any():
            return from_start * float(inflow[start] / (from_start @ exits))
        direct = excursion(inflow)
        times = direct + from_start * float((direct @ returning) / (from_start @ exits))
        if abs(times @ exits / inflow.sum() - 1) > _MOST_IMBALANCE:
            raise InputError("the chain is too entangled to solve: its flows do not balance")
        return times

    return solve


def _class_by_class(rates: sparse.csr_array, exits: Floats, labels: NDArray[np.int32]) -> Solver:
    """Solve each class of states that lead to each other, then pass its outflow to later ones."""
    classes = []
    for label in reversed(range(labels.max() + 1)):
        states = np.flatnonzero(labels == label)
        outflows = rates[states]
        leaving = exits[states] + outflows @ (labels != label).astype(np.float64)
        classes.append((states, outflows.T, sojourn_solver(outflows[:, states], leaving, 0)))

    def solve(inflow: Floats) -> Floats:
        inflow = inflow.copy()
        times = np.zeros(len(exits))
        for states, onward, solve_class in classes:
            times[states] = solve_class(inflow[states])
            inflow += onward @ times[states]
        return times

    return solve


def _with_fallback(first: Callable[[], Solver], second: Callable[[], Solver]) -> Solver:
    """Make and use the first solver and, from its first refusal on, the second."""
    first, second = cache(first), cache(second)
    refused = False

    def solve(inflow: Floats) -> Floats:
        nonlocal refused
        if not refused:
            with suppress(InputError):
                return first()(inflow)
        refused = True
        return second()(inflow)

    return solve


def _reordered(order: NDArray[np.intp], solver: Solver) -> Solver:
    return lambda inflow: solver(inflow[order])[np.argsort(order)]


def sojourn_solver(rates: sparse.csr_array, exits: Floats, start: int) -> Solver:
    """For rates among transient states, and the rate at which each leaves them for good."""
    size = len(exits)
    classes, labels = csgraph.connected_components(rates, connection="strong")
    order = np.argsort(-labels)
    ordered = rates[order][:, order]
    never_returns = classes == size and not sparse.tril(ordered).nnz
    if never_returns:
        return _reordered(order, _triangular(_leaving(ordered, exits[order]) - ordered))
    order = csgraph.reverse_cuthill_mckee(rates).astype(np.intp)
    ordered = rates[order][:, order]
    listed = ordered.tocoo()
    bandwidth = int(np.abs(listed.row - listed.col).max())
    if size * bandwidth**2 <= _MOST_BAND_WORK and size * bandwidth <= _MOST_BAND_CELLS / 2:
        return _reordered(order, _banded(ordered, exits[order], bandwidth))
    listed = rates.tocoo()
    classes_are_in_order = (labels[listed.row] >= labels[listed.col]).all()
    if 1 < classes <= _MOST_CLASSES and classes_are_in_order:
        # A part that is never repaired ends the returns to the start, on which sweeps rely.
        return _with_fallback(
            partial(_iterative, rates, exits, start), partial(_class_by_class, rates, exits, labels)
        )
    return _iterative(rates, exits, start)


def _inverse(rates: Floats, exits: Floats) -> Floats:
    """The time in each state from each start, by blocks. The diagonal of `rates` is not read."""
    if len(exits) == 1:
        return 1 / exits[:, None]
    # `a` is the first half of the states, and `b` the second.
    a, b = slice(len(exits) // 2), slice(len(exits) // 2, None)
    within = _inverse(rates[a, a], exits[a] + rates[a, b].sum(axis=1))
    onward, back = within @ rates[a, b], rates[b, a] @ within
    # The second half by itself, with each detour through the first as one transition.
    rest = _inverse(rates[b, b] + rates[b, a] @ onward, exits[b] + back @ exits[a])
    returning = rest @ back
    return np.block([[within + onward @ returning, onward @ rest], [returning, rest]])


def times_once_entered(rates: sparse.csr_array, exits: Floats) -> Floats:
    """The time in each state, over all its visits, for a chain that starts there."""
    labels = csgraph.connected_components(rates, connection="strong")[1]
    revisited = np.bincount(labels)[labels] > 1
    states = np.flatnonzero(revisited)
    if len(states) > MOST_REVISITED_STATES:
        raise InputError(
            f"the figures of each state are limited to {thousands(MOST_REVISITED_STATES)} working "
            f"states that the chain can return to, and this chain has {thousands(len(states))}. "
            "Leave out --each-state, and give each state that matters a level of its own"
        )
    times: Floats = 1 / (rates.sum(axis=1) + exits)
    if len(states):
        outflows = rates[states]
        leaving = exits[states] + outflows @ (~revisited).astype(np.float64)
        times[states] = _inverse(outflows[:, states].toarray(), leaving).diagonal()
    if not np.isfinite(times).all():
        raise InputError("the rates lie too far apart for the figures of each state")
    return times
