"""`:solve`: the work goes on in the background, and the lines that follow wait for its answer.

A model's answer is what `:report` writes, until the calculator is worked on again.
"""

import threading
import time
from collections.abc import Callable, Iterable
from concurrent.futures import Future, wait
from enum import Enum
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from rich.text import Text

from rpn_reliability.cards.crosscheck.events import Event
from rpn_reliability.cards.keycard.card import Card
from rpn_reliability.cards.pack import checker_for
from rpn_reliability.errors import InputError, quoted
from rpn_reliability.text import printable
from rpn_reliability.tui.session.calculator import Calculator
from rpn_reliability.tui.session.notes import Notes
from rpn_reliability.tui.session.pages import Page, Pages
from rpn_reliability.tui.session.tables import Tables

if TYPE_CHECKING:
    from rpn_reliability.cards.crosscheck.checker import Checker
    from rpn_reliability.reports.report import Report
    from rpn_reliability.reports.solve.process import ModelProcess, Problem

T = TypeVar("T")
_TITLE = "The fuller answer"
_POLL_SECONDS = 0.03
_LONGEST_LINE = 100


class ReportFile(NamedTuple):
    path: Path
    force: bool
    how: str
    """What the user types to overwrite a file, such as `--force`. A refusal names it."""


class _Task(Enum):
    SOLVING = "Solving"
    WRITING = "Writing the report"


class _Work(NamedTuple):
    future: Future[Any]
    then: Callable[[Any], None]
    """Takes the result, on the screen's own thread."""
    task: _Task
    began: float


def checker_after(card: Card, journal: Iterable[Event]) -> "Checker":
    """A new checker that has followed the whole journal, which can be slow."""
    checker = checker_for(card)
    for event in journal:
        checker.feed(event)
    return checker


def checker_of(calculator: Calculator) -> "Checker | None":
    """A new checker for the calculator. The background check's own belongs to its thread."""
    card = calculator.checked_card
    calculator.flush_events()
    return checker_after(card, calculator.journal) if card else None


def _not_solved(why: str) -> Page:
    return Page(_TITLE, Text(f"Not solved: {printable(why)}.", "bold yellow"), full=False)


def _card_answer(card: Card, journal: Iterable[Event], error_shows: bool) -> Page:
    from rpn_reliability.reports.card_model import report_for_screen
    from rpn_reliability.reports.terminal import as_page

    try:
        checker = checker_after(card, journal)
        return Page(_TITLE, as_page(report_for_screen(checker.solve(error_shows), checker.names)))
    except InputError as error:
        return _not_solved(str(error))
    except Exception as error:  # noqa: BLE001 - the screen must outlive the model
        return _not_solved(f"the model failed with {error!r}")


def _in_background(work: Callable[[], T]) -> Future[T]:
    """Unlike an executor's thread, this one does not hold up the program's end."""
    future: Future[T] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except InputError as error:
            future.set_exception(error)
        except Exception as error:  # noqa: BLE001 - or the screen would wait for ever
            future.set_exception(InputError(f"the model failed with {error!r}"))

    threading.Thread(target=run, daemon=True).start()
    return future


class Solving:
    def __init__(self, calculator: Calculator, notes: Notes, pages: Pages, tables: Tables) -> None:
        self._calculator, self._notes, self._pages, self._tables = calculator, notes, pages, tables
        self._work: _Work | None = None
        self._has_lines_waiting = False
        self._line = ""
        """The latest `:solve MODEL`, for as long as `:report` is about that."""
        self._process: ModelProcess | None = None
        """The process that works on that line or holds its answer. None if the line failed."""
        self._calculator_then: object = None

    @property
    def is_busy(self) -> bool:
        return self._work is not None

    @property
    def line(self) -> str:
        """The latest `:solve MODEL`, unless the calculator has been worked on since."""
        return self._line

    @property
    def status(self) -> str:
        """What is being waited for, if anything is."""
        if self._work is None:
            return ""
        seconds = int(time.monotonic() - self._work.began)
        so_far = f" {seconds} s." if seconds else ""
        return f"{self._work.task.value}...{so_far} Esc or Ctrl-C gives it up."

    def _start(self, task: _Task, work: Callable[[], T], then: Callable[[T], None]) -> None:
        self._work = _Work(_in_background(work), then, task, time.monotonic())

    def solve_card(self, card: Card) -> None:
        """Give the problem that was keyed into the card to its model."""
        self._forget()
        calculator = self._calculator
        calculator.flush_events()
        work = partial(_card_answer, card, calculator.journal, bool(calculator.state.error))
        self._start(_Task.SOLVING, work, self._pages.open)

    def begin_model_line(self, line: str) -> None:
        """From now on `:report` is about this line, even if it should give no answer."""
        self._forget()
        self._line = line
        self._calculator_then = self._calculator_now()

    def solve_model(self, problem: "Problem", report_file: ReportFile | None) -> None:
        """Begin to solve the problem of the line that `begin_model_line` was last given."""
        from rpn_reliability.reports.solve.process import ModelProcess

        self._process = ModelProcess()
        self._has_lines_waiting = False
        work = partial(self._process.solve, problem)
        self._start(_Task.SOLVING, work, partial(self._show, report_file))

    def _show(self, report_file: ReportFile | None, report: "Report") -> None:
        from rpn_reliability.reports.terminal import as_page

        self._pages.open(Page(printable(self._line), as_page(report), is_other_problem=True))
        if self._has_lines_waiting:
            # The next line will close the page before any frame has shown it.
            for text in (report.headline, *report.warnings):
                self._notes.announce(text)
        if report_file:
            self.write_report(report_file)
        else:
            self._notes.say(":report FILE writes this answer.")

    def write_report(self, file: ReportFile) -> bool:
        """Begin the report of the model's answer. False means that the calculator's is wanted."""
        self.forget_if_outdated()
        line = quoted(self._line, _LONGEST_LINE)
        if not self._line:
            return False
        if self._process is None:
            self._forget()
            raise InputError(
                f"no report was written, because {line} failed or was given up. "
                "Another :report writes the calculator's problem instead"
            )

        def tell(written: list[Path]) -> None:
            self._notes.say(f"Wrote {', '.join(map(str, written))}. It has the answer of {line}.")

        self._start(_Task.WRITING, partial(self._process.write_report, *file), tell)
        return True

    def go_on(self) -> None:
        """Wait a moment for the work, and show its outcome if it has ended.

        A failure raises an InputError. So does a table's picture, as it does for @FILE.
        """
        work = self._work
        if work is None or not wait([work.future], _POLL_SECONDS).done:
            return
        self._work = None
        try:
            result = work.future.result()
        except InputError as error:
            if work.task is _Task.SOLVING:
                self._stop_process()
            raise InputError(self._tables.ask_about(self._line, error) or error) from None
        work.then(result)

    def say_that_it_waits(self, line: str) -> None:
        self._has_lines_waiting = True
        self._notes.say(f"{quoted(line)} waits for the answer.")

    def give_up(self) -> None:
        if self._work:
            self._notes.warn(f"{self._work.task.value} was given up.")
            self._work = None
            self._stop_process()

    def forget_if_outdated(self) -> None:
        """Let go of the model's answer if the calculator has been worked on since."""
        if not self._line or self.is_busy:
            return
        if self._calculator_now() != self._calculator_then:
            if self._process:
                self._notes.say(":report now writes the calculator's problem, not the model's.")
            self._forget()

    def _calculator_now(self) -> object:
        """A value that changes whenever the calculator is worked on."""
        calculator = self._calculator
        calculator.flush_events()
        return calculator.card, len(calculator.journal), calculator.state.copy()

    def _stop_process(self) -> None:
        if self._process:
            self._process.stop()
        self._process = None

    def _forget(self) -> None:
        self._stop_process()
        self._line = ""
