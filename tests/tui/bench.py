"""The screen's logic without a terminal."""

from rpn_reliability.tui.line_runner import Driver
from rpn_reliability.tui.session.background_check import Referee
from rpn_reliability.tui.session.workspace import Desk
from rpn_reliability.tui.view.frame import Frame, View


class Bench:
    def __init__(self, *lines):
        self.desk = Desk()
        self.driver = Driver(self.desk, 20_000, lambda: None)
        self.referee = Referee(lambda: None)
        self.enter(*lines)

    def enter(self, *lines):
        for line in lines:
            self.driver.submit(line)
            while self.driver.busy and not self.driver.pausing:
                self.driver.work()
            self.driver.interrupt()
        return self

    def click(self, *keys):
        for key in keys:
            self.driver.submit(f"[{key}]", clicked=True)
            while self.driver.busy:
                self.driver.work()
        return self

    def lines(self, columns=80, rows=23):
        if self.desk.card and self.desk.card.face.twin:
            self.referee.ask(self.desk.card, self.desk.journal)
            self.referee.catch_up()
        return Frame(View(self.desk, self.referee.ruling), columns, rows).lines()

    @property
    def text(self):
        return " ".join(" ".join(line.plain.strip("│") for line in self.lines()).split())
