"""The chances that a Markov chain is in each group of its states, from time 0 to a given time.

Each chance is summed for itself, so that a small one keeps its digits. `scipy.linalg.expm`
would not serve: its error is absolute, and grows with the fastest rate times the time.
"""

import math

import numpy as np
from scipy import sparse

from rpn_reliability.errors import InputError
from rpn_reliability.models.chances import Floats
from rpn_reliability.models.markov_model.krylov import projected
from rpn_reliability.models.markov_model.paths import STEPS, GroupedChain
from rpn_reliability.wording import thousands

MOST_DENSE_STATES = 600
MOST_STIFF_STATES = 70_000
_SERIES_TERMS = 18
# Work is counted in multiplications. A jump also has a fixed cost, and one for each group.
_JUMP_WORK = 10_000
_GROUP_WORK = 200
_QUICK_WORK = 400_000_000
_MOST_WORK = 5_000_000_000


def _jumps(chain: GroupedChain, jump_rate: float) -> sparse.csr_array:
    """The uniformized chain: where one jump leads, if all states jump at the given rate."""
    staying = 1 - chain.rates.sum(axis=1) / jump_rate
    return sparse.csr_array(chain.rates / jump_rate + sparse.diags_array(staying))


def _squared(chain: GroupedChain, jump_rate: float, time: float) -> Floats:
    """Sum the series for a very short time, then double that time again and again."""
    mean_jumps = jump_rate * time / STEPS
    doublings = max(math.ceil(math.log2(mean_jumps)) + 2, 0)
    jump = _jumps(chain, jump_rate).toarray() * math.ldexp(mean_jumps, -doublings)
    step = identity = np.eye(len(jump))
    for term in range(_SERIES_TERMS, 0, -1):
        step = identity + step @ jump / term
    # Each row is made to sum to 1 again, or its rounding error would double with the time.
    step /= step.sum(axis=1, keepdims=True)
    for _ in range(doublings):
        step = step @ step
        step /= step.sum(axis=1, keepdims=True)
    chances = [chain.start]
    for _ in range(STEPS):
        chances.append(chances[-1] @ step)
    rows: Floats = np.array(chances) @ chain.members().T
    return rows


def _enough_jumps(mean: float) -> int:
    """A Poisson count with this mean has less than a chance of 1e-300 to be greater."""
    return math.ceil(mean + 38 * math.sqrt(mean) + 170)


def _uniformized(chain: GroupedChain, jump_rate: float, time: float) -> Floats:
    """Follow the chain jump by jump, and weigh each number of jumps by its Poisson chance."""
    jump = sparse.csr_array(_jumps(chain, jump_rate).T)
    members = chain.members()
    counts = np.arange(_enough_jumps(jump_rate * time))
    chances = chain.start
    after = np.empty((len(counts), chain.groups))
    for count in counts:
        after[count] = members @ chances
        chances = jump @ chances
    log_factorials = np.array([math.lgamma(count + 1) for count in counts])
    rows = [after[0]]
    for mean in np.linspace(0, jump_rate * time, STEPS + 1)[1:]:
        rows.append(np.exp(counts * math.log(mean) - mean - log_factorials) @ after)
    return np.array(rows)


def _by_best_method(chain: GroupedChain, time: float) -> Floats:
    size = len(chain.start)
    # A little faster than any state is left, so that the chance of staying keeps its digits.
    jump_rate = 1.02 * float(chain.rates.sum(axis=1).max())
    if size <= MOST_DENSE_STATES:
        return _squared(chain, jump_rate, time)
    each_jump = chain.rates.nnz + size + _JUMP_WORK + _GROUP_WORK * chain.groups
    work = _enough_jumps(jump_rate * time) * each_jump
    if work > _QUICK_WORK and size <= MOST_STIFF_STATES:
        try:
            return projected(chain, time)
        except InputError:
            if work > _MOST_WORK:
                raise
    if work > _MOST_WORK:
        raise InputError(
            f"over so long a time the limit is {thousands(MOST_STIFF_STATES)} states, and this "
            f"chain has {thousands(size)}. Give a shorter time, or merge states that are alike"
        )
    return _uniformized(chain, jump_rate, time)


def group_chances(chain: GroupedChain, time: float) -> Floats:
    """A column for each group, and a row for each of `STEPS` + 1 even times from 0 to `time`.

    It raises `InputError` with the reason where the chain is beyond every method.
    """
    if not time:
        return np.tile(chain.members() @ chain.start, (STEPS + 1, 1))
    chances = _by_best_method(chain, time)
    shares: Floats = chances / chances.sum(axis=1, keepdims=True)
    return shares
