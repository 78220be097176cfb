"""What a user's tables call the rows of a twin's lists.

A name belongs to the very object that the twin keeps, and not to a place or a value. So it stays
with its row, whatever is typed before, between or after the tables.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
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
        """Name the rows that the table added. If names and rows differ in number, name none."""
        new = list(filter(self._is_new, rows))
        names = table.names
        self.last_table = WholeTable(new, table)
        if len(new) == len(names):
            for row, name in zip(new, names, strict=True):
                self._names[id(row)] = row, printable(" ".join(name.split()))

    def of(self, row: object) -> str:
        """The row's name, or nothing if it has none."""
        if id(row) not in self._names:
            return ""
        _, name = self._names[id(row)]
        return name

    def labels(self, parts: Mapping[str, object]) -> dict[str, str]:
        """The names of those parts that have one. A name that is not unique gains a number."""
        names = {part: self.of(row) for part, row in parts.items() if self.of(row)}
        uses = Counter(names.get(part, part) for part in parts)
        uses_so_far: Counter[str] = Counter()
        labels = {}
        for part, name in names.items():
            uses_so_far[name] += 1
            labels[part] = name if uses[name] == 1 else f"{name} (no. {uses_so_far[name]})"
        # The table may itself have a name such as "pump (no. 2)".
        are_unique = len({labels.get(part, part) for part in parts}) == len(parts)
        if are_unique:
            return labels
        return {part: f"{name} ({part})" for part, name in names.items()}
