"""Which states of a Markov chain lead to which, and the part that is followed through time."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import csgraph

from rpn_reliability.models.chances import Floats

Mask = NDArray[np.bool_]


def reached_from(rates: sparse.csr_array, sources: Mask) -> Mask:
    """A stored rate of 0 counts as a path."""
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


STEPS = 60
"""Into how many equal steps the time is divided, for the curve."""


@dataclass(frozen=True)
class Course:
    rates: sparse.csr_array
    """The rates among the states, all of which can be reached from the start."""
    exits: Floats
    """The rate at which each state is left for good. The system is down from then on."""
    start: int
    down: Mask

    def sides(self) -> Floats:
        """Each state has a row, and the exit the last one: (1, 0) if up, (0, 1) if down."""
        down = np.append(self.down, True)
        return np.column_stack([~down, down]).astype(np.float64)
