"""Blocks whose inputs are independent: series, parallel and k-of-n.

Each kind gives its chance from its inputs' chances, and how much its reliability moves with that
of one copy of each input (Birnbaum's importance).
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from typing import Protocol

import numpy as np
from scipy import special

from rpn_reliability.errors import InputError
from rpn_reliability.models.chances import CERTAIN, Chance, Floats, in_series, series_of
from rpn_reliability.wording import thousands

MOST_COUNTING_CELLS = 10_000_000
# However few cells an input touches, it costs as much as this many.
_STEP_COST = 200


class Rule(Protocol):
    @property
    def counts(self) -> Sequence[int]:
        """How many independent copies it has of each input."""

    def chance(self, inputs: Iterable[Chance]) -> Chance: ...

    def importance(self, inputs: Sequence[Chance]) -> Sequence[float]:
        """This is the Birnbaum importance of one copy of each input."""


def _products_of_others(factors: Sequence[float]) -> list[float]:
    """For each factor, the product of all the others. Dividing would fail at 0."""
    products = []
    before = after = 1.0
    for factor in factors:
        products.append(before)
        before *= factor
    for index in range(len(factors) - 1, -1, -1):
        products[index] *= after
        after *= factors[index]
    return products


class Series:
    def __init__(self, counts: Sequence[int]) -> None:
        self.counts = counts
        self.needed = sum(counts)
        self.has_copies = self.needed > len(counts)

    def _groups(self, inputs: Iterable[Chance]) -> Iterator[Chance]:
        for count, each in zip(self.counts, inputs, strict=True):
            yield each if count == 1 else series_of(count, each)

    def chance(self, inputs: Iterable[Chance]) -> Chance:
        return in_series(self._groups(inputs) if self.has_copies else inputs)

    def importance(self, inputs: Sequence[Chance]) -> Sequence[float]:
        others = _products_of_others([float(group.works) for group in self._groups(inputs)])
        if not self.has_copies:
            return others
        return [
            share * (1.0 if count == 1 else float(series_of(count - 1, each).works))
            for share, count, each in zip(others, self.counts, inputs, strict=True)
        ]


class Parallel:
    """A series with working and failing exchanged. Without copies a direct loop is faster."""

    def __init__(self, counts: Sequence[int]) -> None:
        self.counts = counts
        self.needed = 1
        self.dual = Series(counts)

    def chance(self, inputs: Iterable[Chance]) -> Chance:
        if self.dual.has_copies:
            return self.dual.chance(each.opposite for each in inputs).opposite
        works, fails = CERTAIN.opposite
        for each in inputs:
            works, fails = works + fails * each.works, fails * each.fails
        return Chance(works, fails)

    def importance(self, inputs: Sequence[Chance]) -> Sequence[float]:
        if self.dual.has_copies:
            return self.dual.importance([each.opposite for each in inputs])
        return _products_of_others([float(each.fails) for each in inputs])


class KOfLikeBlocks:
    """k of n copies of one block: a binomial tail."""

    def __init__(self, needed: int, count: int) -> None:
        self.counts = [count]
        self.needed = needed
        self.fatal = count - needed + 1
        """So many failures fail the block."""

    def chance(self, inputs: Iterable[Chance]) -> Chance:
        (each,) = inputs
        works, fails = np.minimum(each.works, 1), np.minimum(each.fails, 1)
        return Chance(
            special.betainc(self.needed, self.fatal, works),
            special.betainc(self.fatal, self.needed, fails),
        )

    def importance(self, inputs: Sequence[Chance]) -> Sequence[float]:
        (each,) = inputs
        log_working = special.xlogy(self.needed - 1, each.works)
        log_failed = special.xlogy(self.fatal - 1, each.fails)
        slope = np.exp(log_working + log_failed - special.betaln(self.needed, self.fatal))
        return [float(slope) / (self.needed + self.fatal - 1)]


class KOfUnlikeBlocks:
    """k of n unlike blocks. Counts working inputs up to k, or failed ones if that is shorter."""

    def __init__(self, needed: int, counts: Sequence[int]) -> None:
        self.counts = counts
        self.needed = needed
        fatal = sum(counts) - needed + 1
        self.counts_failures = fatal < needed
        self.enough = min(needed, fatal)
        if max(self.enough, _STEP_COST) * sum(counts) > MOST_COUNTING_CELLS:
            raise InputError(
                f"{thousands(needed)} of {thousands(sum(counts))} unlike blocks is too large to "
                f"solve exactly: n may be {thousands(MOST_COUNTING_CELLS // _STEP_COST)} at most, "
                f"and n times the lesser of k and n-k+1 {thousands(MOST_COUNTING_CELLS)}"
            )

    def _copies(self, inputs: Iterable[Chance]) -> Iterator[Chance]:
        for count, each in zip(self.counts, inputs, strict=True):
            yield from [each.opposite if self.counts_failures else each] * count

    def _tallies(self, copies: Iterable[Chance]) -> Iterator[Floats]:
        """After each input, the chances of a count of 0, 1 ... and last of enough or more."""
        tally = np.eye(self.enough + 1, 1)
        yield tally
        for each in copies:
            moved = tally[:-1] * each.works
            reached = tally[-1] + moved[-1]
            tally = tally * each.fails
            tally[1:] += moved
            tally[-1] = reached
            yield tally

    def chance(self, inputs: Iterable[Chance]) -> Chance:
        for tally in self._tallies(self._copies(inputs)):
            last = tally
        reached = Chance(last[-1].squeeze(), last[:-1].sum(axis=0).squeeze())
        return reached.opposite if self.counts_failures else reached

    def importance(self, inputs: Sequence[Chance]) -> Sequence[float]:
        copies = list(self._copies(inputs))
        # For each copy, the tally of all those after it.
        after = list(self._tallies(reversed(copies)))[-2::-1]
        # An input matters when the others come to exactly one short.
        each_copy = [
            float(left[:-1, 0] @ right[-2::-1, 0])
            for left, right in zip(self._tallies(copies), after, strict=False)
        ]
        return [each_copy[end - 1] for end in accumulate(self.counts)]


Independent = Series | Parallel | KOfLikeBlocks | KOfUnlikeBlocks


def independent_rule(needed: int, counts: Sequence[int]) -> Independent:
    """The block needs so many of these counts of copies."""
    if needed == sum(counts):
        return Series(counts)
    if needed == 1:
        return Parallel(counts)
    if len(counts) == 1:
        return KOfLikeBlocks(needed, counts[0])
    return KOfUnlikeBlocks(needed, counts)
