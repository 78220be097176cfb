"""Lists that keep their own sums, so that the 5,000th row costs no more than the first."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Generic, TypeVar

from rpn_reliability.wording import counted, number

Row = TypeVar("Row", bound=Sequence[float])


class Sum:
    """A sum without rounding, so that a term can be taken out again and leave no trace."""

    def __init__(self) -> None:
        self._finite = Fraction()
        self._infinite_terms = 0

    def add(self, value: float, times: int = 1) -> None:
        if value == math.inf:
            self._infinite_terms += times
        else:
            self._finite += times * Fraction(value)

    @property
    def total(self) -> float:
        return math.inf if self._infinite_terms else float(self._finite)


class Tally:
    """Numbers, with their range and sum."""

    def __init__(self, values: Iterable[float] = ()) -> None:
        self.values: list[float] = []
        self.low = math.inf
        self.high = -math.inf
        self._sum = Sum()
        for value in values:
            self.append(value)

    def __len__(self) -> int:
        return len(self.values)

    def append(self, value: float) -> None:
        self.values.append(value)
        self.low = min(self.low, value)
        self.high = max(self.high, value)
        self._sum.add(value)

    @property
    def total(self) -> float:
        return self._sum.total


class Groups:
    """Groups of numbers, with a tally of their sizes and one of all their members."""

    def __init__(self, groups: Iterable[Sequence[float]] = ()) -> None:
        self.groups: list[Sequence[float]] = []
        self.sizes = Tally()
        self.members = Tally()
        for group in groups:
            self.append(group)

    def __len__(self) -> int:
        return len(self.groups)

    def append(self, group: Sequence[float]) -> None:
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
        self.rows.append(row)
        self._count(row, 1)

    def remove(self, row: Row) -> None:
        """Remove the first row that equals this one."""
        self.rows.remove(row)
        self._count(row, -1)


# A list longer than this is summed up, so that a verdict stays within a few lines.
LONGEST_LIST = 130
MOST_LISTED = LONGEST_LIST // 3


def listed(values: Sequence[float] | Tally, noun: str) -> str:
    """The count and each value, or for a long list its range and sum."""
    tally = values if isinstance(values, Tally) else Tally(values)
    how_many = counted(len(values), noun, number)
    if not values:
        return how_many
    each = ", ".join(map(number, tally.values[:MOST_LISTED]))
    if len(values) <= MOST_LISTED and len(each) <= LONGEST_LIST:
        return f"{how_many} ({each})"
    return f"{how_many} ({_extent(tally)}, sum {number(tally.total)})"


def _extent(tally: Tally) -> str:
    return f"{number(tally.low)} to {number(tally.high)}"


def _in_full(groups: Sequence[Sequence[float]]) -> str:
    """Every value, with a bar between the groups, or nothing if that would be too long."""
    if len(groups) > MOST_LISTED or sum(map(len, groups)) > MOST_LISTED:
        return ""
    each = " | ".join(" ".join(map(number, group)) for group in groups)
    return each if len(each) <= LONGEST_LIST else ""


def grouped(groups: Sequence[Sequence[float]] | Groups, group_noun: str, member_noun: str) -> str:
    """Such as `2 subjects, 4 scores (1 3 | 8 12)`. Long lists are summed up as in `listed`."""
    groups = groups if isinstance(groups, Groups) else Groups(groups)
    how_many = counted(len(groups), group_noun, number)
    if not groups:
        return how_many
    if in_full := _in_full(groups.groups):
        return f"{how_many}, {counted(len(groups.members), member_noun, number)} ({in_full})"
    members = listed(groups.members, member_noun)
    if len(groups) <= MOST_LISTED // 2:
        sizes = "+".join(map(str, groups.sizes.values))
        return f"{how_many} of {sizes} = {members}"
    return f"{how_many} of {_extent(groups.sizes)}, {members}"


def tabled(rows: Sequence[Row] | Rows[Row], noun: str) -> str:
    """The count and each row, or for a long table the sums of its columns."""
    how_many = counted(len(rows), noun, number)
    if not rows:
        return how_many
    table = rows if isinstance(rows, Rows) else Rows(rows)
    sums = " ".join(number(column.total) for column in table.sums)
    details = _in_full(table.rows) or f"whose figures add up to {sums}"
    return f"{how_many} ({details})"
