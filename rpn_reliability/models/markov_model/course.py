"""The part of a Markov chain that is followed through time."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from rpn_reliability.models.chances import Floats
from rpn_reliability.models.markov_model.paths import Mask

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
