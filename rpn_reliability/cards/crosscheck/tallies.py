"""Lists that keep their own sums, so that the 5,000th row costs no more than the first."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Generic, TypeVar

Row = TypeVar("Row", bound=Sequence[float])


class Sum:
    """A sum without rounding, so that a term can be taken out again and leave no trace."""

    def __init__(self) -> None:
        self._finite, self._infinite_terms = Fraction(), 0

    def add(self, value: float, times: int = 1) -> None:
        """Take a term, and add it so many times. -1 takes it out."""
        if value == math.inf:
            self._infinite_terms += times
        else:
            self._finite += times * Fraction(value)

    @property
    def total(self) -> float:
        """Give the sum, rounded once."""
        return math.inf if self._infinite_terms else float(self._finite)


class Tally:
    """Numbers, with their range and sum."""

    def __init__(self, values: Iterable[float] = ()) -> None:
        self.values: list[float] = []
        self.low, self.high, self._sum = math.inf, -math.inf, Sum()
        for value in values:
            self.append(value)

    def __len__(self) -> int:
        return len(self.values)

    def append(self, value: float) -> None:
        """Take a number, and put it at the end."""
        self.values.append(value)
        self.low, self.high = min(self.low, value), max(self.high, value)
        self._sum.add(value)

    @property
    def total(self) -> float:
        """Give the sum of the numbers."""
        return self._sum.total


class Groups:
    """Groups of numbers, with a tally of their sizes and one of all their members."""

    def __init__(self, groups: Iterable[Sequence[float]] = ()) -> None:
        self.groups: list[Sequence[float]] = []
        self.sizes, self.members = Tally(), Tally()
        for group in groups:
            self.append(group)

    def __len__(self) -> int:
        return len(self.groups)

    def append(self, group: Sequence[float]) -> None:
        """Take a complete group, and put it at the end."""
        self.groups.append(group)
        self.sizes.append(len(group))
        for value in group:
            self.members.append(value)


class Rows(Generic[Row]):
    """Rows of equal length, with the sum of each column."""

    def __init__(self, rows: Iterable[Row] = ()) -> None:
        self.rows: list[Row] = []
        self.sums: list[Sum] = []
        for row in rows:
            self.append(row)

    def __len__(self) -> int:
        return len(self.rows)

    def _count(self, row: Row, times: int) -> None:
        self.sums = self.sums or [Sum() for _ in row]
        for column, value in zip(self.sums, row, strict=True):
            column.add(value, times)

    def append(self, row: Row) -> None:
        """Take a row, and put it at the end."""
        self.rows.append(row)
        self._count(row, 1)

    def remove(self, row: Row) -> None:
        """Take a row that is among these, and take out the first that equals it."""
        self.rows.remove(row)
        self._count(row, -1)
