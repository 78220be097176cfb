"""How a table was read, for the report and the JSON."""

from collections.abc import Sequence
from dataclasses import dataclass

_MOST_NAMED = 8


@dataclass(frozen=True)
class ColumnUse:
    number: int
    name: str
    role: str
    """What it was taken for, such as "time" or "status"."""
    meaning: str = ""
    """How its cells were understood, such as "1 = failed"."""


@dataclass(frozen=True)
class Reading:
    summary: str
    sheet: str | None
    header_line: int | None
    rows: int
    columns: tuple[ColumnUse, ...]
    left_out: tuple[str, ...]


def some_of(texts: Sequence[str]) -> str:
    """Give the first few texts as a list, and say how many more there are."""
    more = f" and {len(texts) - _MOST_NAMED:,} more" if len(texts) > _MOST_NAMED else ""
    return ", ".join(texts[:_MOST_NAMED]) + more
