"""A line on the screen with 5,000 lines above it, against one with 5"""

import os
import tempfile
from collections.abc import Iterator

from benchmarks.timing import Row, best_times
from rpn_reliability.tui.line_runner import LineRunner
from rpn_reliability.tui.session.autosave import Autosave
from rpn_reliability.tui.session.workspace import Workspace
from rpn_reliability.tui.view.frame import Frame, View

PROBLEMS = {
    "a sum": ("0", "{} +"),
    "a failure time on exponential": (":card exponential", "9999 a", "{} b"),
    "a block in series": (":card blocks", ".9", ".9999{} A"),
}


class Window:
    """All that the screen does for a line, but for sending the frame to a terminal."""

    def __init__(self, home: str, start: list[str], line: str, above: int) -> None:
        os.environ["RPN67_HOME"] = home
        self._workspace, self._line, self._history = Workspace(), line, list[str]()
        self._autosave = Autosave(self._workspace)
        self._runner = LineRunner(self._workspace, None, lambda: None)
        for text in [*start, *(line.format(n) for n in range(1, above + 1))]:
            self._enter(text)
        self.type_line()

    def _enter(self, text: str) -> None:
        self._history.append(text)
        self._runner.submit(text)
        while self._runner.busy:
            self._runner.work()

    def type_line(self) -> None:
        self._enter(self._line.format(7))
        self._workspace.check.wait()
        self._autosave.save(self._history)
        Frame(View(self._workspace), 120, 39).lines()


def measure() -> Iterator[Row]:
    for name, (*start, line) in PROBLEMS.items():
        with tempfile.TemporaryDirectory() as one, tempfile.TemporaryDirectory() as other:
            short, long = Window(one, start, line, 5), Window(other, start, line, 5_000)
            few, many = best_times(9, short.type_line, long.type_line)
        yield Row(name, many / few, 1.2, f"{1000 * many:.0f} ms, against {1000 * few:.0f} ms")
