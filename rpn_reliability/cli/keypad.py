"""The calculator off the screen: presses lines of keys, and reports the outcome."""

from decimal import Decimal
from typing import TYPE_CHECKING

from rpn_reliability.cards.session import Session
from rpn_reliability.cli import output
from rpn_reliability.errors import StepLimitError
from rpn_reliability.machine.display import compact
from rpn_reliability.machine.keyboard import misreading, read_keys
from rpn_reliability.machine.snapshot import snapshot

if TYPE_CHECKING:
    from rpn_reliability.cards.case import Card
    from rpn_reliability.cards.verdicts import Finding


class Keypad:
    def __init__(self, card: "Card | None", max_steps: int, wdata: str | None = None) -> None:
        self.session = Session(card)
        self.machine = self.session.machine
        self.machine.write_data = self._write_data
        self.session.on_finding = self._note
        self._max_steps, self._data_file = max_steps, wdata
        self._data_written = False
        self.stopped = ""
        self.first_difference: Finding | None = None
        for repair in card.program.repairs if card else ():
            output.warn(repair)

    def _note(self, finding: "Finding") -> None:
        if finding.differs and self.first_difference is None:
            self.first_difference = finding

    def _write_data(self, registers: list[Decimal]) -> None:
        from rpn_reliability.formats.datafile import save_data

        self._data_file = save_data(registers, self._data_file)
        if not self._data_written:
            output.warn(f"WDATA wrote the registers to {self._data_file}")
        self._data_written = True

    def press(self, line: str) -> None:
        words = read_keys(line)
        for warning in filter(None, map(misreading, words)):
            output.warn(warning)
        self.stopped, self.first_difference = "", None
        try:
            self.machine.enter(words, self._max_steps)
        except StepLimitError as error:
            self.stopped = f"{error} (see --max-steps)"

    @property
    def error(self) -> str | None:
        return self.stopped or self.machine.state.error

    @property
    def status(self) -> int:
        finding = self.session.finding
        if self.error:
            return output.NO_ANSWER
        return output.DIFFERS if finding and finding.differs else output.DONE

    def warn_of_trouble(self) -> None:
        """Say what the display does not: the cause of an Error, or an earlier wrong result."""
        if self.error:
            output.warn(self.error)
        if self.first_difference and self.status != output.DIFFERS and not self.error:
            output.warn(f"earlier, {self.first_difference.describe()}")

    def print_display(self) -> None:
        """The tape printed since the last time, then the display."""
        tape = self.machine.printer.tape
        while tape:
            print(tape.popleft().text)
        print(compact(self.machine.display))

    def print_json(self) -> None:
        finding = self.session.finding
        check = finding and finding.check
        extra = {
            "error": self.error,
            "check": check and check._asdict(),
            "no_verdict": finding.reason if finding else None,
        }
        output.print_json(snapshot(self.machine) | extra)
