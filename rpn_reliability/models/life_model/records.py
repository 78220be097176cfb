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
        """Whether the test went on past its last failure, and so was not ended by that."""
        return bool(self.last_good.max(initial=0) > self.failures.failed.max(initial=-1))


def _refuse_order(earlier: Floats, later: Floats, first: str, second: str) -> None:
    wrong_rows = np.flatnonzero(earlier > later)
    if len(wrong_rows):
        row = wrong_rows[0]
        raise InputError(
            f"{first}, {in_full(earlier[row])}, is above {second}, {in_full(later[row])}"
        )


def _check_ages(what: str, ages: Floats) -> None:
    for extreme in (ages.min(initial=0), ages.max(initial=0), ages[ages > 0].min(initial=1)):
        not_negative(what, float(extreme))


def _merged(lives: Lives) -> Lives:
    """The rows in order, with those that are alike joined into one."""
    lives = lives[np.lexsort((lives.entry, lives.last_good, lives.failed))]
    columns = np.stack([lives.last_good, lives.failed, lives.entry])
    is_new = np.ones(len(lives.count), dtype=bool)
    is_new[1:] = (columns[:, 1:] != columns[:, :-1]).any(axis=0)
    last_good, failed, entry = columns[:, is_new]
    counts = np.bincount(np.cumsum(is_new) - 1, lives.count).astype(np.float64)
    return Lives(last_good, failed, entry, counts)


def gather(
    failures: Sequence[float], survivors: Sequence[float], records: Sequence[LifeRecord]
) -> Lives:
    """Check the records, and join those that are alike. Counts stay weights throughout."""
    failure_times = np.asarray(failures, dtype=np.float64)
    survivor_times = np.asarray(survivors, dtype=np.float64)
    good_ages = [last_good for last_good, _, _, _ in records]
    failed_ages = [failed for _, failed, _, _ in records]
    entries = [entry for _, _, entry, _ in records]
    counts = [count for _, _, _, count in records]
    if {bool, np.bool_} & set(map(type, chain(failures, survivors, good_ages, failed_ages))):
        raise InputError(f"True and False are not times: {NO_FLAGS}")
    found_failed = [age for age in failed_ages if age is not None]
    _check_ages("a failure time", np.append(failure_times, found_failed))
    _check_ages("a survivor's time", survivor_times)
    _check_ages("a last good age", np.array(good_ages, dtype=np.float64))
    _check_ages("an age at entry", np.array(entries, dtype=np.float64))
    for count in set(counts):
        whole("a count", count)

    # Each column has the failures, then the survivors, and then the records.
    failed_or_never = [np.inf if age is None else age for age in failed_ages]
    failed = np.concatenate([failure_times, np.full(len(survivor_times), np.inf), failed_or_never])
    good = np.concatenate([failure_times, survivor_times, good_ages])
    bare_times = len(failure_times) + len(survivor_times)
    entry = np.append(np.zeros(bare_times), entries)
    weights = np.append(np.ones(bare_times), counts)
    _refuse_order(good, failed, "a last good age", "the age found failed")
    _refuse_order(entry, np.where(failed < np.inf, failed, good), "an age at entry", "the time")
    # A unit that came under watch was working then.
    lives = Lives(np.maximum(good, entry), failed, entry, weights)
    return _merged(lives[weights > 0])
