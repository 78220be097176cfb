"""The lines that `:undo` and `:redo` go through."""

from collections import deque
from collections.abc import Callable
from typing import NamedTuple

from rpn_reliability.tui.session.memory import Memory

UNDO_LINES = 200
FRESH = "--fresh"


class UndoStep(NamedTuple):
    line: str
    memory: Memory


class History:
    def __init__(self, remember: Callable[[], Memory], restore: Callable[[Memory], None]) -> None:
        self._remember, self._restore = remember, restore
        self.past: deque[UndoStep] = deque(maxlen=UNDO_LINES)
        self._future: list[UndoStep] = []

    @property
    def line_to_redo(self) -> str | None:
        return self._future[-1].line if self._future else None

    def record(self, line: str, before: Memory) -> None:
        """Make a line undoable, if it changed anything."""
        if self._remember() != before:
            self.past.append(UndoStep(line, before))
            self._future.clear()

    def travel(self, back: bool) -> str | None:
        """Undo or redo one line, and return it."""
        source, target = (self.past, self._future) if back else (self._future, self.past)
        if not source:
            return None
        line, memory = source.pop()
        target.append(UndoStep(line, self._remember()))
        self._restore(memory)
        return line
