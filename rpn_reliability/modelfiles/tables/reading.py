"""A table before it is read, and the account of how it was read. Both load without the reader."""

from dataclasses import dataclass
from pathlib import Path

from rpn_reliability.files import read_bytes

MOST_MEGABYTES = 50

Table = str | bytes
"""Text that was pasted, or a file's bytes."""


def open_table(path: Path) -> Table:
    return read_bytes(path, MOST_MEGABYTES)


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
    options: tuple[str, ...] = ()
    """With these the same file gives the same answer. They end in --no-guess."""
