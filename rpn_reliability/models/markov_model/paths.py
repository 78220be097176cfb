"""Which states of a Markov chain lead to which, and the part that is followed through time."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import csgraph

from rpn_reliability.models.chances import Floats

Mask = NDArray[np.bool_]

STEPS = 60
"""Into how many equal steps the time is divided, for the curve."""


def reached_from(rates: sparse.csr_array, sources: Mask) -> Mask:
    """The states that the sources lead to, and themselves. A stored rate of 0 counts as a path."""
    hops = csgraph.dijkstra(rates, indices=np.flatnonzero(sources), unweighted=True, min_only=True)
    return np.isfinite(hops)


def stopping_in(rates: sparse.csr_array, absorbing: Mask) -> sparse.csr_array:
    """Rates of 0 are dropped, and so are those that leave an absorbing state."""
    kept = sparse.csr_array(sparse.diags_array((~absorbing).astype(np.float64)) @ rates)
    kept.eliminate_zeros()
    return kept


def closed_classes(rates: sparse.csr_array) -> tuple[NDArray[np.int32], Mask]:
    """Number the classes of states that lead to each other, and mark those that are never left.

    Both arrays have an entry for each state.
    """
    labels = csgraph.connected_components(rates, connection="strong")[1]
    listed = rates.tocoo()
    sources, targets = labels[listed.row], labels[listed.col]
    return labels, ~np.isin(labels, sources[sources != targets])


@dataclass(frozen=True)
class GroupedChain:
    """A chain whose chances are wanted for groups of its states, such as levels."""

    rates: sparse.csr_array
    """The rates among the states, all of which can be reached from the start."""
    start: Floats
    group_of: NDArray[np.int64]
    groups: int

    def members(self) -> sparse.csr_array:
        """Each group has a row, with a 1 for each of its states."""
        size = len(self.start)
        return sparse.csr_array(
            (np.ones(size), (self.group_of, np.arange(size))), shape=(self.groups, size)
        )
