"""Which states of a Markov chain lead to which."""

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import csgraph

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
