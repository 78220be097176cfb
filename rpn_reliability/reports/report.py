"""What a result says, apart from how it is drawn."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

MOST_ROWS = 20

Points = Sequence[tuple[float, float]]


class Table(NamedTuple):
    headers: Sequence[str]
    """A header that starts with > is aligned right. Without any names there is no header row."""
    rows: Sequence[Sequence[str]]
    rows_left_out: int = 0


class Plot(NamedTuple):
    title: str
    line: Points
    marks: Points = ()


class Report(NamedTuple):
    headline: str
    tables: Sequence[Table] = ()
    plot: Plot | None = None
    answered: bool = True
    reading: str = ""
    """How the input was read."""


def facts(*rows: tuple[str, str] | None) -> Table:
    """Make a table of names and values, leaving out any row that is None."""
    return Table(["", ""], list(filter(None, rows)))


def first_rows(
    headers: Sequence[str], rows: Iterable[Sequence[str]], most: int = MOST_ROWS
) -> Table:
    """Make a table of the first rows, which says how many more there are."""
    listed = list(rows)
    return Table(headers, listed[:most], max(len(listed) - most, 0))
