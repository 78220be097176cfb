"""An immutable linked list, so that all its earlier versions can be kept without copies.

Undo and the notebook keep the journal as it was before every line. With tuples, each line would
copy all that came before it.
"""

from collections.abc import Iterable, Iterator
from typing import Generic, TypeVar

T = TypeVar("T")


class Log(Generic[T]):
    """It never changes. Adding gives a new log, which shares the items of this one."""

    __slots__ = ("_length", "before", "last", "oldest")

    def __init__(self, grown: "tuple[Log[T], T] | None" = None) -> None:
        """`grown` is an earlier log and the item that follows it.

        Without it the log is empty, and has no `before`, `last` or `oldest`.
        """
        self._length = 0
        if grown:
            self.before: Log[T] = grown[0]
            self.last: T = grown[1]
            self.oldest: T = self.before.oldest if self.before else self.last
            self._length = len(self.before) + 1

    def plus(self, items: Iterable[T]) -> "Log[T]":
        log = self
        for item in items:
            log = Log((log, item))
        return log

    def first(self, count: int) -> "Log[T]":
        """The log as it was at that length."""
        log = self
        while len(log) > count:
            log = log.before
        return log

    def after(self, count: int) -> list[T]:
        """The items that follow the first `count`."""
        return [stage.last for stage in self.stages(count + 1)]

    def stages(self, shortest: int) -> "list[Log[T]]":
        """The log as it was at each length, from the shortest one up."""
        if len(self) < shortest:
            return []
        stages = [self]
        while len(stages[-1]) > shortest:
            stages.append(stages[-1].before)
        return stages[::-1]

    def shared_length(self, other: "Log[T]") -> int:
        """How long both logs were when they were last one and the same."""
        mine, theirs = self.first(len(other)), other.first(len(self))
        while mine and mine is not theirs:
            mine, theirs = mine.before, theirs.before
        return len(mine)

    def grew_from(self, other: "Log[T]") -> bool:
        return self.shared_length(other) == len(other)

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[T]:
        return iter(self.after(0))

    def __reversed__(self) -> Iterator[T]:
        log = self
        while log:
            yield log.last
            log = log.before

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Log) or len(other) != len(self):
            return False
        shared = self.shared_length(other)
        return self.after(shared) == other.after(shared)
