"""The formulas for cold spares: parts with constant rates that run one after another.

Were every change-over to work, the number of parts that have failed by a time would be a pure
birth process. A switch that works with chance p lets the block reach its part k with p^k of that
chance. The textbook sum of exponentials divides by differences of rates, and so loses every digit
where rates are close or failure is rare. The forms here add positive terms instead.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import special

from rpn_reliability.models.chances import (
    Chance,
    Floats,
    Value,
    from_exposure,
    from_reliability,
    in_series,
)

# Terms of the series beyond an entry's first; 1/20! is below a float's last digit.
_EXTRA_TERMS = 20
# After so many mean lives of its slowest part, no float can tell that a block still changes.
_SETTLED = 2_000


def _counts_of_pair(first: Floats, second: Floats) -> Floats:
    """The chances of 0, 1 and 2 failures, from each part's rate times the time."""
    least, gap = np.minimum(first, second), np.abs(first - second)
    # This is 1 - exprel(-gap), without the cancellation.
    shortfall = -np.expm1(-gap) - special.gammainc(2, gap) / np.where(gap > 0, gap, 1)
    one = first * np.exp(-least) * special.exprel(-gap)
    both = special.gammainc(2, least) + least * np.exp(-least) * shortfall
    return np.stack([np.exp(-first), one, both], axis=1)


def _failure_counts(rates: Floats, times: Floats) -> Floats:
    """A row for each time, with the chances that 0, 1 ... all of the parts have failed.

    It is the first row of a matrix exponential. Time is counted in mean lives of the fastest part:
    a series covers the fraction of a step, and repeated squaring covers the whole steps.
    """
    if len(rates) == 1:
        return np.stack(from_exposure(rates[0] * times), axis=1)
    if len(rates) == 2:
        return _counts_of_pair(rates[0] * times, rates[1] * times)
    size = len(rates) + 1
    fastest = rates.max()
    if not fastest:
        return np.eye(1, size).repeat(len(times), axis=0)
    leaving = np.append(rates / fastest, 0)
    jump = np.diag(1 - leaving) + np.diag(leaving[:-1], 1)
    terms = [np.eye(size)]
    for order in range(1, size + _EXTRA_TERMS):
        terms.append(terms[-1] @ jump / order)
    series = np.array(terms)
    settled_time = _SETTLED / rates[rates > 0].min()
    fractions, steps = np.modf(np.minimum(times, settled_time) * fastest)
    counts = np.vander(fractions, len(terms), increasing=True) @ series[:, 0]
    counts *= np.exp(-fractions)[:, None]
    # `stride` moves the counts on by `span` whole steps.
    stride = series.sum(axis=0) / np.e
    span = 1.0
    while steps.any():
        # An error in the diagonal would double at each squaring, so it is set afresh.
        np.fill_diagonal(stride, np.exp(-leaving * span))
        steps, odd = np.divmod(steps, 2)
        counts = np.where(odd[:, None] > 0, counts @ stride, counts)
        stride = stride @ stride
        span *= 2
    return np.asarray(counts)


@dataclass(frozen=True)
class Standby:
    """Parts that run in turn. A change-over that fails ends the block."""

    members: tuple[tuple[str, int], ...]
    """Each name in the order of use, with the number of its copies."""
    named: tuple[str, ...]
    """The names that are written without `n *`, and so stand for one particular part."""
    switch: float

    @property
    def size(self) -> int:
        """The number of its parts."""
        return sum(count for _, count in self.members)

    @property
    def is_alike(self) -> bool:
        """Whether all its parts have one name."""
        return len({name for name, _ in self.members}) == 1

    @property
    def first(self) -> str:
        """The name of the part that runs from the start."""
        return self.members[0][0]

    def _in_turn(self, rates: Mapping[str, float]) -> Floats:
        return np.array([float(rates[name]) for name, count in self.members for _ in range(count)])

    def _change_overs(self) -> tuple[Floats, Floats]:
        """The chances that 0, 1 ... change-overs all work, and that not all of them do."""
        works = np.append(self.switch ** np.arange(self.size), 0)
        fails = from_reliability(self.switch).fails * np.cumsum(works[:-2])
        return works, np.concatenate([[0], fails, [1]])

    def _alike(self, count: int, exposure: Value) -> Chance:
        """Failures that the switch survives, and those that it does not, are two Poisson counts."""
        survived = self.switch * exposure
        switching = from_exposure(from_reliability(self.switch).fails * exposure)
        some_left = np.asarray(special.gammaincc(count, survived), float)
        used_up = np.asarray(special.gammainc(count, survived), float)
        return in_series([switching, Chance(some_left, used_up)])

    def chance(self, rates: Mapping[str, float], time: Value) -> Chance:
        """`time` may be an array."""
        if self.is_alike:
            return self._alike(self.size, rates[self.first] * time)
        counts = _failure_counts(self._in_turn(rates), np.atleast_1d(time))
        works, fails = ((counts @ side).reshape(np.shape(time)) for side in self._change_overs())
        return Chance(works, fails)

    def importance(self, rates: Mapping[str, float], time: float) -> dict[str, float]:
        """For each name, the block's reliability if it never fails, less that if it fails at once.

        Of several copies the first matters most, and it is the one given.
        """
        if self.size == 1:
            return {self.first: 1.0}
        if self.is_alike:
            rest = self._alike(self.size - 1, rates[self.first] * time)
            switch = from_reliability(self.switch)
            return {self.first: float(switch.fails + switch.works * rest.fails)}
        in_turn = self._in_turn(rates)
        reached, lost = self._change_overs()
        found: dict[str, float] = {}
        place = 0
        for name, count in self.members:
            # It matters once its turn has come, unless the parts after it would last instead.
            others = _failure_counts(np.delete(in_turn, place), np.array([time]))[0, place:]
            gain = reached[place] * (others[:-1] @ lost[1 : len(others)] + others[-1])
            found[name] = max(float(gain), found.get(name, 0.0))
            place += count
        return found

    def may_last_for_ever(self, rates: Mapping[str, float]) -> bool:
        """It may if the block can reach a part that has a failure rate of 0."""
        reachable = self.members if self.switch else self.members[:1]
        return any(not rates[name] for name, _ in reachable)
