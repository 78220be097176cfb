"""What the cross-check makes of the journal, and of each line of the notebook."""

from collections import deque
from dataclasses import dataclass
from typing import NamedTuple

from rpn_reliability.cards.crosscheck.events import Event, RunStarted, TrackLost
from rpn_reliability.cards.crosscheck.verdicts import AGREES, Finding
from rpn_reliability.cards.keycard.card import Card
from rpn_reliability.cards.pack import checker_for
from rpn_reliability.reports.progress import Progress, progress_of
from rpn_reliability.tui.session.log import Log
from rpn_reliability.tui.session.notebook import Line, Notebook
from rpn_reliability.tui.session.pages import Page

_KEPT_FINDINGS = 200
_MOST_IN_A_LINE = 3
_BEFORE_THE_JOURNAL = -1


@dataclass(frozen=True, eq=False)
class Outcome:
    """What came of one line."""

    lines_before_problem: int
    """How many lines of the notebook come before the problem that it is part of."""
    findings: tuple[Finding, ...] = ()
    """The results of its earlier stops, except counters and echoes that are right."""
    on_display: Finding | None = None
    """The result that it left on display, unless that is a counter or an echo that is right."""
    remarks: tuple[str, ...] = ()
    caution: str = ""


class Slips(NamedTuple):
    """Where in the journal the user's slips lie. A slip withholds verdicts until it is mended."""

    began: int | None = None
    """Where the slip began that now spoils the problem."""
    ended: int = _BEFORE_THE_JOURNAL
    """Where the slip before it came to an end."""

    def after(self, place: int, is_spoiled: bool) -> "Slips":
        """The slips after the event at `place`, which left the problem spoiled or not."""
        was_spoiled = self.began is not None
        if is_spoiled and not was_spoiled:
            return Slips(began=place, ended=self.ended)
        if was_spoiled and not is_spoiled:
            return Slips(began=None, ended=place)
        return self

    def began_since(self, place: int) -> bool:
        """Whether there is a slip now, and going back to that place would leave none."""
        return self.began is not None and self.ended < place <= self.began


class CheckResults(NamedTuple):
    journal: Log[Event] = Log()
    card: Card | None = None
    failure: str = ""
    latest: Finding | None = None
    """The result of the last run, as for `Outcome.on_display`, while it still holds."""
    has_run: bool = False
    progress: Progress = Progress()
    slip: str = ""
    """What has spoiled the problem, and how to go on."""
    slips: Slips = Slips()
    slip_line: int | None = None
    """How many lines of the notebook come before the one with the number that is to blame.

    If no number is to blame, it is the line in which the slip came to light.
    """
    is_slip_located: bool = False
    """Whether a number is to blame."""

    def in_place_of(self, page: Page) -> Page:
        """The page to show: after a slip, its `after_slip` version if it has one."""
        return page.after_slip if self.slip and page.after_slip else page


def _lines_before(place: int, lines: Log[Line], least: int) -> int:
    """How many lines come before the one that has this place in the journal, or else `least`."""
    while len(lines) > least + 1 and len(lines.last.before.journal) > place:
        lines = lines.before
    return len(lines) - 1


class JournalChecker:
    """Feeds one card's checker with a journal as that grows."""

    def __init__(self, card: Card) -> None:
        self._card, self._checker = card, checker_for(card)
        self._journal: Log[Event] = Log()
        self._lines: Log[Line] = Log()
        self._findings: deque[tuple[int, Finding]] = deque(maxlen=_KEPT_FINDINGS)
        """The latest that are worth a look, each with its place in the journal."""
        self._last_run = -1
        self._slips = Slips()
        self._slip_line: int | None = None
        self._slip_typed_at: int | None = None
        self._problem_start = 0
        self._lines_before_problem = 0

    def can_follow(self, card: Card, journal: Log[Event]) -> bool:
        return card is self._card and journal.grew_from(self._journal)

    def _is_quiet(self, finding: Finding) -> bool:
        """Whether it needs no message, because it is only a counter or an echo, and is right."""
        check = finding.check
        is_right = check is not None and check.verdict == AGREES and not finding.warnings
        return is_right and self._checker.is_intermediate(finding)

    def _latest(self) -> Finding | None:
        latest = self._checker.latest
        return None if latest is None or self._is_quiet(latest) else latest

    def _feed(self, journal: Log[Event]) -> None:
        fed = len(self._journal)
        for place, event in enumerate(journal.after(fed), fed):
            finding = self._checker.feed(event)
            if finding and not self._is_quiet(finding):
                self._findings.append((place, finding))
            if isinstance(event, RunStarted):
                self._last_run = place
            if isinstance(event, TrackLost):
                # The reason may lie further back, such as an edit.
                self._slips = Slips(began=_BEFORE_THE_JOURNAL)
            else:
                self._slips = self._slips.after(place, bool(self._checker.slip))
            if self._slips.began == place:
                self._slip_typed_at = self._checker.slip_typed_at
        if len(journal) > fed:
            self._journal = journal

    def _findings_since(self, start: int, but_last: bool) -> tuple[Finding, ...]:
        """The last few findings from `start` on, after the first wrong one among the others."""
        findings: list[Finding] = []
        for place, finding in reversed(self._findings):
            if place < start:
                break
            findings.insert(0, finding)
        if but_last:
            del findings[-1:]
        # A slip is told once, by the stop that is on display.
        findings = [each.without_unjoined_warning() for each in findings if each.check]
        wrong = [each for each in findings[:-_MOST_IN_A_LINE] if each.differs]
        return (*wrong[:1], *findings[-_MOST_IN_A_LINE:])

    def _find_problem_start(self, lines: Log[Line], page_start: int) -> None:
        """`lines` end with the one that has just been followed."""
        place = self._checker.problem_start
        if place != self._problem_start:
            self._problem_start = place
            self._lines_before_problem = _lines_before(place, lines, page_start)
        self._lines_before_problem = max(self._lines_before_problem, page_start)

    def _find_slip_line(self, lines: Log[Line]) -> None:
        """`lines` end with the one that has just been followed."""
        began = self._slips.began
        if began is None or began == _BEFORE_THE_JOURNAL:
            self._slip_line = None
        elif began >= len(lines.last.before.journal):
            place = began if self._slip_typed_at is None else self._slip_typed_at
            self._slip_line = _lines_before(place, lines, self._lines_before_problem)

    def _outcome(self, lines: Log[Line], page_start: int) -> Outcome:
        line, checker = lines.last, self._checker
        start = len(line.before.journal)
        self._feed(line.after.journal)
        self._find_problem_start(lines, page_start)
        self._find_slip_line(lines)
        latest = self._latest()
        shown = latest.on_display(line.after.state) if latest else None
        findings = self._findings_since(start, but_last=shown is not None)
        remarks = tuple(checker.remarks) if self._last_run >= start else ()
        return Outcome(self._lines_before_problem, findings, shown, remarks, checker.caution)

    def follow_lines(self, notebook: Notebook) -> list[tuple[Line, Outcome]]:
        """The outcomes of the lines that are new since the last time."""
        known = max(notebook.lines.shared_length(self._lines), notebook.page_start)
        self._lines = notebook.lines
        return [
            (lines.last, self._outcome(lines, notebook.page_start))
            for lines in notebook.lines.stages(known + 1)
        ]

    def results(self, journal: Log[Event]) -> CheckResults:
        self._feed(journal)
        return CheckResults(
            journal,
            self._card,
            latest=self._latest(),
            has_run=self._last_run >= 0,
            progress=progress_of(self._card, self._checker),
            slip=self._checker.slip,
            slips=self._slips,
            slip_line=self._slip_line,
            is_slip_located=self._slip_typed_at is not None,
        )
