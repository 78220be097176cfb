"""Numbers and lists as a verdict's sentences give them."""

from collections.abc import Sequence

from rpn_reliability.cards.crosscheck.tallies import Groups, Row, Rows, Tally
from rpn_reliability.wording import counted, number

# A list longer than this is summed up, so that a verdict stays within a few lines.
LONGEST_LIST = 130
MOST_LISTED = LONGEST_LIST // 3


def listed(values: Sequence[float] | Tally, noun: str) -> str:
    """Take values and the noun for one of them, and give their count followed by each value.

    A long list is given by its range and sum.
    """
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


def grouped(groups: Sequence[Sequence[float]] | Groups, group: str, member: str) -> str:
    """Take groups of values and the nouns for a group and a member, and give them in words.

    An example is `2 subjects, 4 scores (1 3 | 8 12)`. Long lists are summed up as in `listed`.
    """
    groups = groups if isinstance(groups, Groups) else Groups(groups)
    sizes, values = groups.sizes, groups.members
    how_many = counted(len(groups), group, number)
    if not groups:
        return how_many
    if each := _in_full(groups.groups):
        return f"{how_many}, {counted(len(values), member, number)} ({each})"
    if len(groups) <= MOST_LISTED // 2:
        return f"{how_many} of {'+'.join(map(str, sizes.values))} = {listed(values, member)}"
    return f"{how_many} of {_extent(sizes)}, {listed(values, member)}"


def tabled(rows: Sequence[Row] | Rows[Row], noun: str) -> str:
    """Take rows of figures and the noun for a row, and give their count followed by each row.

    A long table is given by the sums of its columns.
    """
    how_many = counted(len(rows), noun, number)
    if not rows:
        return how_many
    table = rows if isinstance(rows, Rows) else Rows(rows)
    sums = " ".join(number(column.total) for column in table.sums)
    return f"{how_many} ({_in_full(table.rows) or f'whose figures add up to {sums}'})"
