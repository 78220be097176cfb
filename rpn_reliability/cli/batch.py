"""The calculator off the screen: presses lines of keys, and reports the outcome."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING

from rpn_reliability.cards.crosscheck.notices import Notice, for_reader
from rpn_reliability.cards.keying.checked_machine import CheckedMachine, not_checked
from rpn_reliability.cli import output
from rpn_reliability.errors import InputError, StepLimitError
from rpn_reliability.files import Source, noting_sources
from rpn_reliability.machine.display import compact
from rpn_reliability.machine.keyboard.keys import Key, Word
from rpn_reliability.machine.keyboard.typed_line import (
    Inserted,
    LineStoppedError,
    TypedLine,
)
from rpn_reliability.machine.keyboard.words import misreading, read_keys
from rpn_reliability.machine.snapshot import snapshot
from rpn_reliability.machine.state import EMPTY_PROGRAM
from rpn_reliability.text import printable

if TYPE_CHECKING:
    from rpn_reliability.cards.crosscheck.verdicts import Finding
    from rpn_reliability.cards.keycard.card import Card
    from rpn_reliability.machine.audit.findings import Audit
    from rpn_reliability.modelfiles.tables.reading import Reading
    from rpn_reliability.reports.report import Report


MOST_WARNINGS = 1000


class Batch:
    """A calculator that takes whole lines of keys, and collects the warnings that they cause.

    An Error stops the line if there is a program. With `as_machine` it never does: as on the real
    machine, the next key only clears it.
    """

    def __init__(
        self,
        card: "Card | None",
        max_steps: int,
        wdata: str | None = None,
        as_machine: bool = False,
    ) -> None:
        self.card = card
        self.checked = CheckedMachine(card)
        self.machine = self.checked.machine
        self.machine.write_data = self._write_data
        self.checked.on_finding = self._note_difference
        self._max_steps = max_steps
        self._data_file = wdata
        self._as_machine = as_machine
        self._data_written: set[str] = set()
        self._at_limit = ""
        """The message about the step limit, if the last line met that limit."""
        self._first_difference: Finding | None = None
        self._pending_warnings: list[str] = list(card.warnings) if card else []
        """The line's warnings, which wait until its display has been printed."""
        self.warnings: list[str] = []
        self.remarks: list[str] = []
        """The messages that only inform, and so are not among the warnings."""
        self.readings: dict[str, Reading] = {}
        """How each table of the last line was read, by the name of its file."""
        self.sources: list[Source] = []
        """The tables and registers that were read."""
        self.keys_are_piped = False
        self.cut_short = False
        """Whether the last line met the step limit, or an Error that CLX did not clear."""

    def _note_difference(self, finding: "Finding") -> None:
        if finding.differs and self._first_difference is None:
            self._first_difference = finding

    def _write_data(self, _registers: list[Decimal]) -> None:
        from rpn_reliability.formats.writing import save_data

        self._data_file, where = save_data(self.machine.state, self._data_file)
        if where not in self._data_written:
            self._pending_warnings.append(f"WDATA wrote the registers to {where}")
        self._data_written.add(where)

    def _stops_at_error(self) -> bool:
        return self.machine.state.programmed and not self._as_machine

    def _checked_words(self, text: str) -> list[Word]:
        words = read_keys(text)
        for word in words:
            if warning := misreading(word):
                self._pending_warnings.append(warning)
        return words

    def _read(self, text: str) -> Sequence[Word | Inserted]:
        self.readings = {}
        if "@" not in text and "--" not in text:
            return self._checked_words(text)
        from rpn_reliability.cards.keying.data_line import read_data_line
        from rpn_reliability.reports.table_options import split_options

        keys, options = split_options(text)
        line = read_data_line(
            keys,
            self.card,
            self.machine,
            self._checked_words,
            self._refuse_standard_input,
            options,
            self.checked.can_join_x,
        )
        for name, entry in line.entries.items():
            self.readings[name] = entry.reading
            self._pending_warnings += (f"{name}: {warning}" for warning in entry.warnings)
        return line.words

    def _refuse_standard_input(self, name: str) -> None:
        if name == "-" and self.keys_are_piped:
            raise InputError("standard input holds the keys here, so name a file after @")

    def _watching_for_empty_program(self, keys: Iterable[Key]) -> Iterator[Key]:
        """Pass the keys on. If one of them empties the program, drop the card and its check."""
        for key in keys:
            yield key
            if self.machine.state.editing and self.machine.state.program == EMPTY_PROGRAM:
                self.card = None
                self.checked.checker = None

    def _note_not_pressed(self, text: str) -> None:
        """Tell the check of a refused line, so that the answers to later lines can warn of it."""
        # A command of the screen has no numbers for the problem.
        if not text.lstrip().startswith(":"):
            self.checked.show_outcome()
            self.checked.report_not_pressed(text)

    def press(self, text: str) -> None:
        """Press a line of keys. A bad word or table raises an InputError, and presses nothing."""
        try:
            with noting_sources() as sources:
                words = self._read(text)
        except InputError as error:
            if not self.keys_are_piped:
                raise
            from rpn_reliability.cli.refusal import LineRefusedError

            self._note_not_pressed(text)
            raise LineRefusedError(error, text) from None
        self.sources += sources
        self._at_limit = ""
        self._first_difference = None
        stopped = False
        line = TypedLine(self.machine, words, self._pending_warnings.append, self._stops_at_error)
        self.checked.show_outcome()
        try:
            self.machine.press_all(self._watching_for_empty_program(line.keys), self._max_steps)
        except StepLimitError as error:
            self._at_limit = f"{error} (see --max-steps)"
        except LineStoppedError as error:
            self._pending_warnings.append(str(error))
            stopped = True
        self.checked.report_not_pressed(line.rest)
        self.cut_short = stopped or line.passed_error or bool(self._at_limit)
        if self.machine.state.shadow:
            from rpn_reliability.machine.audit.findings import take_warning

            if warning := take_warning(self.machine.state):
                self._pending_warnings.append(warning)

    def begin_audit(self) -> None:
        """Follow every key from now on with 40-digit values."""
        from rpn_reliability.machine.audit.shadow import begin_audit

        begin_audit(self.machine.state)

    @property
    def audit(self) -> "Audit | None":
        """What the audit says of X, if it was begun and X is an answer."""
        if self.machine.state.shadow is None or self.error:
            return None
        from rpn_reliability.machine.audit.findings import audit_of

        return audit_of(self.machine.state)

    @property
    def error(self) -> str | None:
        """Why there is no answer: the check's plain reason if it has one, then the machine's."""
        cause = self.machine.state.error
        finding = self.checked.finding
        if cause and finding and finding.explains_error:
            return f"{finding.explains_error}; the program stopped on {cause}"
        return self._at_limit or cause

    @property
    def unchecked(self) -> str | None:
        """What to say of the display once a card with no check at all has run without an Error."""
        has_result = self.machine.runner.steps_run and not self.error
        if self.card is None or self.card.keycard.is_checked or not has_result:
            return None
        return not_checked(None if self.machine.state.shadow else "run it with --audit")

    @property
    def status(self) -> int:
        finding = self.checked.finding
        if self.error:
            return output.NO_ANSWER
        return output.DIFFERS if finding and finding.differs else output.DONE

    def record(self, warning: str) -> None:
        """Keep a warning for the JSON."""
        if len(self.warnings) < MOST_WARNINGS:
            self.warnings.append(warning)
        elif len(self.warnings) == MOST_WARNINGS:
            self.warnings.append("there were more warnings, which went to standard error only")

    def name_remarks(self, remarks: Iterable[str], place: str = "") -> None:
        """Print remarks on standard error, since scripts read the display on standard output."""
        for remark in remarks:
            output.warn(f"{place}{remark}")
            if len(self.remarks) < MOST_WARNINGS:
                self.remarks.append(f"{place}{remark}")

    def warn_of_waiting(self) -> None:
        """Warn of numbers that no card key has taken. Call this after the last key."""
        checker = self.checked.checker
        if checker is None or self.machine.state.error:
            return
        if warning := checker.left_waiting:
            self.warn(warning)

    def warn(self, warning: str, *more_lines: str) -> None:
        output.warn(warning, *more_lines)
        self.record("\n".join([warning, *more_lines]) if more_lines else warning)

    @property
    def _earlier_difference(self) -> str:
        return f"earlier, {self._first_difference.describe()}" if self._first_difference else ""

    def warn_of_trouble(self, place: str = "", verdict_is_new: bool = True) -> None:
        """Say what the display does not. `place` goes before each message."""
        finding = self.checked.finding
        explained = bool(finding and finding.explains_error and verdict_is_new)
        if explained:
            output.warn(f"{place}the program stopped on {self.machine.state.error}")
        elif self.error:
            output.warn(f"{place}{self.error}")
        if finding and verdict_is_new:
            self._pending_warnings += finding.warnings
            if finding.reason:
                # A report says this in its headline.
                self.record(Notice(f"{place}no verdict: {finding.reason}", for_reader=""))
        checker = self.checked.checker
        if checker and checker.caution:
            self._pending_warnings.append(checker.caution)
        audit = self.audit
        if audit and audit.doubt:
            self.record(audit.describe())
        shows_difference = finding is not None and finding.differs
        if self._first_difference and not shows_difference:
            self._pending_warnings.append(self._earlier_difference)
        for warning in self._pending_warnings:
            # A Notice has a second wording for reports, which a new string would lose.
            self.warn(f"{place}{warning}" if place else warning)
        self._pending_warnings.clear()

    def print_display(self) -> None:
        """The tape printed since the last time, then the display."""
        tape = self.machine.printer.tape
        while tape:
            print(tape.popleft().text)
        print(compact(self.machine.display))

    def reading_lines(self) -> list[str]:
        return [printable(f"{name}: {each.summary}") for name, each in self.readings.items()]

    def report(self) -> "Report":
        """The last line's work, with all that was warned of."""
        from rpn_reliability.reports.card_report import card_report

        report = card_report(
            self.card, self.machine.state, self.checked.checker, bool(self._at_limit)
        )
        said = map(for_reader, [*self.warnings, *self._pending_warnings])
        warnings = dict.fromkeys([*report.warnings, *filter(None, said)])
        # The report has its own sentence for this.
        warnings.pop(self._earlier_difference, None)
        audit = [self.audit.describe()] if self.audit else []
        return report._replace(
            warnings=list(warnings),
            reading=" ".join(self.reading_lines()),
            remarks=[*report.remarks, *audit],
            sources=[*report.sources, *self.sources],
        )

    def print_json(self) -> None:
        finding = self.checked.finding
        check = finding.check if finding else None
        extra: dict[str, object] = {
            "error": self.error,
            "check": check._asdict() if check else None,
            "no_verdict": finding.reason if finding else self.unchecked,
            "remarks": self.remarks,
        }
        if self.readings:
            extra["read"] = self.readings
        if self.machine.state.shadow:
            extra["audit"] = self.audit.as_json() if self.audit else None
        output.print_json({**snapshot(self.machine), **extra}, self.warnings)
