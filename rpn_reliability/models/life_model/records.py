"""One form of record for every kind of life data."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rpn_reliability.errors import InputError
from rpn_reliability.models.chances import Floats
from rpn_reliability.models.input_checks import not_negative, whole
from rpn_reliability.wording import in_full

NO_FLAGS = "give the times of the failures in one list, and those of the survivors in the other"


class LifeRecord(NamedTuple):
    """What was seen of one unit, or of `count` like ones.

    A survivor at 900 is `LifeRecord(900)`, and a failure at exactly 300 is `LifeRecord(300, 300)`.
    `LifeRecord(200, 300)` is a failure between two inspections, and `LifeRecord(0, 100)` one before
    the first.
    """

    last_good: float
    """The last age at which it was seen working."""
    failed: float | None = None
    """The age at which it was found failed."""
    entry: float = 0.0
    """The age at which it came under watch. An earlier failure could not have been seen."""
    count: int = 1  # type: ignore[assignment]  # the field's name hides tuple.count


@dataclass(frozen=True)
class Lives:
    """Records as columns. A survivor's `failed` is infinite."""

    last_good: Floats
    failed: Floats
    entry: Floats
    count: Floats

    def __getitem__(self, rows: NDArray[np.bool_] | NDArray[np.intp]) -> "Lives":
        return Lives(self.last_good[rows], self.failed[rows], self.entry[rows], self.count[rows])

    @property
    def failures(self) -> "Lives":
        return self[np.isfinite(self.failed)]

    @property
    def survivors(self) -> "Lives":
        return self[np.isinf(self.failed)]

    @property
    def units(self) -> int:
        return int(self.count.sum())

    @property
    def is_inspected(self) -> bool:
        """Whether any failure is known only to lie between two ages."""
        return bool((np.isfinite(self.failed) & (self.failed > self.last_good)).any())

    @property
    def is_plain(self) -> bool:
        """Whether every unit was watched from new, and every failure has its exact time."""
        return not (self.is_inspected or self.entry.any())

    @property
    def ended_by_clock(self) -> bool:
        return bool(self.last_good.max(initial=0) > self.failures.failed.max(initial=-1))


def _refuse_order(earlier: Floats, later: Floats, first: str, second: str) -> None:
    for row in np.flatnonzero(earlier > later)[:1]:
        raise InputError(
            f"{first}, {in_full(earlier[row])}, is above {second}, {in_full(later[row])}"
        )


def _check_ages(what: str, ages: Floats) -> None:
    for extreme in (ages.min(initial=0), ages.max(initial=0), ages[ages > 0].min(initial=1)):
        not_negative(what, float(extreme))


def gather(
    failures: Sequence[float], survivors: Sequence[float], records: Sequence[LifeRecord]
) -> Lives:
    """Check the records, and join those that are alike. Counts stay weights throughout."""
    times, ends = (np.asarray(each, dtype=np.float64) for each in (failures, survivors))
    goods, founds, entries, counts = zip(*records, strict=True) if len(records) else [()] * 4
    if {bool, np.bool_} & set(map(type, chain(failures, survivors, goods, founds))):
        raise InputError(f"True and False are not times: {NO_FLAGS}")
    _check_ages("a failure time", np.append(times, [age for age in founds if age is not None]))
    _check_ages("a survivor's time", ends)
    _check_ages("a last good age", np.array(goods, dtype=np.float64))
    _check_ages("an age at entry", np.array(entries, dtype=np.float64))
    for count in set(counts):
        whole("a count", count)
    found = [np.inf if age is None else age for age in founds]
    failed = np.concatenate([times, np.full(len(ends), np.inf), found])
    good = np.concatenate([times, ends, goods])
    entry = np.append(np.zeros(len(times) + len(ends)), entries)
    weights = np.append(np.ones(len(times) + len(ends)), counts)
    _refuse_order(good, failed, "a last good age", "the age found failed")
    _refuse_order(entry, np.where(failed < np.inf, failed, good), "an age at entry", "the time")
    # A unit that came under watch was working then.
    lives = Lives(np.maximum(good, entry), failed, entry, weights)[weights > 0]
    lives = lives[np.lexsort((lives.entry, lives.last_good, lives.failed))]
    rows = np.stack([lives.last_good, lives.failed, lives.entry])
    is_new = np.append(True, (rows[:, 1:] != rows[:, :-1]).any(axis=0))[: len(lives.count)]
    return Lives(*rows[:, is_new], np.bincount(np.cumsum(is_new) - 1, lives.count))  # type: ignore[call-arg]
