"""The leaves of a diagram, which are its parts and its standby blocks, over time."""

import math
from collections import Counter
from collections.abc import Callable, Mapping
from functools import lru_cache

import numpy as np

from rpn_reliability.models.chances import Chance, Value, from_exposure
from rpn_reliability.models.system_model.parts import Life
from rpn_reliability.models.system_model.standby import Standby

# Fewer than one part in 1e17 outlives this exposure.
_LAST_EXPOSURE = 40


def physical_parts(leaves: Counter[str], standbys: Mapping[str, Standby]) -> Counter[str]:
    """Each standby block among the leaves is counted as its parts."""
    counts = leaves.copy() if standbys else leaves
    for text in standbys:
        if blocks := counts.pop(text, 0):
            for name, count in standbys[text].members:
                counts[name] += blocks * count
    return counts


class Leaves:
    """The leaves that fail over time. A standby block goes by its text."""

    def __init__(self, lives: Mapping[str, Life], standbys: Mapping[str, Standby]) -> None:
        self.lives, self.standbys = lives, standbys
        self.rates = {name: life.rate for name, life in lives.items()}

    def chances(self, time: float) -> dict[str, Chance]:
        # One call of numpy serves all the constant rates; the other leaves are few.
        works, fails = np.array(from_exposure(np.array([*self.rates.values()]) * time)).tolist()
        found = dict(zip(self.rates, map(Chance, works, fails), strict=True))
        weibull = [name for name, life in self.lives.items() if life.shape is not None]
        chance = self.over(time)
        return found | {leaf: chance(leaf).as_floats() for leaf in (*weibull, *self.standbys)}

    def over(self, times: Value) -> Callable[[str], Chance]:
        """A function that gives any leaf's chances at these times."""

        @lru_cache(1_000)
        def standby(text: str) -> Chance:
            return self.standbys[text].chance(self.rates, times)

        def chance(leaf: str) -> Chance:
            return standby(leaf) if leaf in self.standbys else self.lives[leaf].chance(times)

        return chance

    def may_last_for_ever(self, leaf: str) -> bool:
        if leaf in self.standbys:
            return self.standbys[leaf].may_last_for_ever(self.rates)
        return not self.rates[leaf]

    def cannot_fail(self, leaf: str) -> bool:
        block = self.standbys.get(leaf)
        if block and block.switch < 1:
            # Any change-over may fail, so the first part must never need one.
            return self.may_last_for_ever(block.first)
        return self.may_last_for_ever(leaf)

    def span(self, counts: Counter[str]) -> tuple[float, float]:
        """One time is near the first failure, and the other is past the last."""
        parts = counts.total()
        total_rate = sum(self.rates[name] * count for name, count in counts.items())
        first = 1 / total_rate
        last = 0.0
        for name in counts:
            life = self.lives[name]
            if not life.rate:
                continue
            shape = life.shape or 1
            exposure = math.log(parts) + _LAST_EXPOSURE + life.wear**shape
            if shape < 1:
                # Such parts start to fail early, and yet a few last very long.
                first = min(first, parts ** (-1 / shape) / life.rate)
                exposure += 3 / shape
            last = max(last, exposure ** (1 / shape) / life.rate)
        most_in_turn = max((block.size for block in self.standbys.values()), default=1)
        return first, last * most_in_turn

    def importance(self, of_leaves: Mapping[str, float], time: float) -> dict[str, float]:
        """The importance of each leaf is passed on to its parts."""
        found = {leaf: share for leaf, share in of_leaves.items() if leaf not in self.standbys}
        for text in of_leaves.keys() & self.standbys.keys():
            for name, share in self.standbys[text].importance(self.rates, time).items():
                found[name] = max(of_leaves[text] * share, found.get(name, 0.0))
        return found
