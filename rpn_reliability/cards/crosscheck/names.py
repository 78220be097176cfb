"""What a user's tables call the rows of a twin's lists.

A name belongs to the very object that the twin keeps, and not to a place or a value. So it stays
with its row, whatever is typed before, between or after the tables.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import count
from typing import NamedTuple

from rpn_reliability.cards.crosscheck.events import TableEnded
from rpn_reliability.cards.crosscheck.numbers import Figure, Number
from rpn_reliability.text import printable


class WholeTable(NamedTuple):
    rows: list[object]
    about: TableEnded


class RowNames:
    def __init__(self) -> None:
        # Each row is held too, so that no other object can take its id.
        self._names: dict[int, tuple[object, str]] = {}
        self._earlier: dict[int, object] = {}
        self.last_table: WholeTable | None = None

    def begin_table(self, rows: Iterable[object], on_stack: Iterable[Number]) -> None:
        self._earlier = {id(each): each for each in (*rows, *on_stack)}

    def _is_new(self, row: object) -> bool:
        origin = row.origin if isinstance(row, Figure) else row
        return id(row) not in self._earlier and id(origin) not in self._earlier

    def end_table(self, rows: Iterable[object], table: TableEnded) -> None:
        """Unless the table added just one row for each name, no row is named."""
        new, names = list(filter(self._is_new, rows)), table.names
        self.last_table = WholeTable(new, table)
        if len(new) == len(names):
            for row, name in zip(new, names, strict=True):
                self._names[id(row)] = row, printable(" ".join(name.split()))

    def of(self, row: object) -> str:
        """Empty if the row has no name."""
        return self._names.get(id(row), (row, ""))[1]

    def labels(self, parts: Mapping[str, object]) -> dict[str, str]:
        """The names of those parts that have one. A name that is not unique gains a number."""
        names = {part: name for part, row in parts.items() if (name := self.of(row))}
        uses = Counter(names.get(part, part) for part in parts)
        copies = {name: count(1) for name in uses}
        labels = {
            part: name if uses[name] == 1 else f"{name} (no. {next(copies[name])})"
            for part, name in names.items()
        }
        if len({labels.get(part, part) for part in parts}) < len(parts):
            return {part: f"{name} ({part})" for part, name in names.items()}
        return labels
