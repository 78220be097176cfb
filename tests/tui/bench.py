"""The screen's logic without a terminal."""

from rpn_reliability.tui.line_runner import LineRunner
from rpn_reliability.tui.session.settings import Speed
from rpn_reliability.tui.session.workspace import Workspace
from rpn_reliability.tui.view.frame import Frame, View
from tests.tui.reading import running_text


def _without_sources(checkpoint):
    return checkpoint._replace(table_sources=(), register_sources=())


def as_saved(memory):
    """All of a memory that the saved state keeps, in a form that can be compared."""
    notebook = memory.notebook
    lines = [
        (
            line.entered,
            *map(_without_sources, (line.before, line.after)),
            line.notes,
            line.checksums,
            line.obstacle,
        )
        for line in notebook.lines.after(notebook.page_start)
    ]
    return memory._replace(walk=None, notebook=lines)


class Bench:
    def __init__(self, *lines):
        self.workspace = Workspace()
        self.workspace.settings.set_speed(Speed.FAST)
        self.line_runner = LineRunner(self.workspace, 20_000, lambda: None)
        self.enter(*lines)

    def enter(self, *lines):
        for line in lines:
            self.line_runner.submit(line)
            while self.line_runner.busy and not self.line_runner.run.pausing:
                self.line_runner.work()
            self.line_runner.interrupt()
        return self

    def click(self, *keys):
        for key in keys:
            self.line_runner.submit(f"[{key}]", clicked=True)
            while self.line_runner.busy:
                self.line_runner.work()
        return self

    def lines(self, columns=80, rows=23):
        self.workspace.check.wait()
        return Frame(View(self.workspace), columns, rows).lines()

    def scroll(self, lines, columns=80, rows=23):
        self.lines(columns, rows)
        frame = Frame(View(self.workspace), columns, rows)
        self.workspace.pages.scroll_to(frame.scrolled_by(lines))
        return self

    @property
    def text(self):
        return self.text_at(80, 23)

    def text_at(self, columns, rows):
        return running_text([line.plain for line in self.lines(columns, rows)])
