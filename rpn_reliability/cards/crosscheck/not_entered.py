"""What was typed but never reached the problem, because its line was refused or met an Error.

It is a warning until it has been typed again. A line that is fixed or dropped leaves no trace,
since the events are then followed afresh.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field

from rpn_reliability.cards.crosscheck.notices import Notice
from rpn_reliability.cards.crosscheck.unpressed import Typed
from rpn_reliability.errors import quoted
from rpn_reliability.wording import joined, number

_MOST_NAMED = 8
_MEND = "on the screen change the line with :fix or :drop"


@dataclass
class _Line:
    """The numbers of one line that were not entered."""

    event_index: int
    count: int = 0
    """How many were missing at first."""
    missing: list[Typed] = field(default_factory=list)
    replaced: dict[Typed, str] = field(default_factory=dict)
    """For a missing number that was at fault, what its key has taken since."""
    was_warned_of: bool = False
    """Whether an answer has warned of it."""

    def take_out(self, again: Typed) -> bool:
        for each in self.missing:
            if each.is_repeated_by(again):
                self.missing.remove(each)
                return True
        return False

    def replace(self, key: str, by: str, is_list: bool) -> None:
        """The key has taken a new number, which may correct a faulty one of this line."""
        at_fault = [each for each in self.missing if each.value is None and each.key == key]
        # In a list the new number may simply be the next one. So it counts as a correction only
        # for the one faulty number of a longer line, whose other numbers must be typed again too.
        if is_list and (len(at_fault) > 1 or self.count == 1):
            return
        for each in at_fault:
            self.replaced.setdefault(each, by)

    @property
    def is_corrected(self) -> bool:
        return all(each in self.replaced for each in self.missing)


class NotEntered:
    def __init__(self) -> None:
        self._lines: list[_Line] = []
        self._new_numbers: list[float] = []
        """The numbers typed since the last card key that repeat none of the missing ones."""
        self._tables: list[str] = []
        self._missing_key = ""
        """A card key that was not pressed, and would have changed the problem without a number."""
        self._key_is_too_late = False
        """Whether more data have come since, so that pressing that key cannot put it right."""

    @property
    def event_indexes(self) -> list[int]:
        """When each of the lines that are still warned of was typed."""
        return [line.event_index for line in self._lines]

    def add(self, numbers: list[Typed], event_index: int) -> None:
        """The numbers that caused an Error, and those typed after them, count as one line."""
        is_same_line = bool(self._lines) and self._lines[-1].event_index == event_index - 1
        line = self._lines.pop() if is_same_line else _Line(event_index)
        for each in numbers:
            self._take_out(each)
        line.missing += numbers
        line.count += len(numbers)
        self._lines = [each for each in [*self._lines, line] if each.missing]
        self._new_numbers = []

    def add_tables(self, tables: Iterable[str]) -> None:
        for table in tables:
            if table not in self._tables:
                self._tables.append(table)

    def add_key(self, label: str) -> None:
        self._missing_key = self._missing_key or label

    def _take_out(self, again: Typed) -> bool:
        """If the number repeats a missing one, remove that one and return True."""
        return any(line.take_out(again) for line in self._lines)

    def typed_again(self, values: Iterable[float]) -> None:
        if not self._lines:
            return
        for value in values:
            was_missing = self._take_out(Typed.of(value))
            if not was_missing:
                self._new_numbers.append(value)

    def table_entered(self) -> None:
        """Any table makes up for the first that failed, whose name or key may have been wrong."""
        if self._tables:
            self._tables.pop(0)

    def key_pressed(self) -> None:
        """A key of the same kind as the missing one was pressed."""
        if not self._key_is_too_late:
            self._missing_key = ""

    def data_entered(self) -> None:
        self._key_is_too_late = bool(self._missing_key)

    def took(self, key: str, is_list: bool) -> list[str]:
        """A card key or STO has taken its numbers. Gives a remark for each that it replaced."""
        new = joined(list(map(number, self._new_numbers)))
        self._new_numbers = []
        remarks: list[str] = []
        for line in self._lines:
            if new:
                line.replace(key, new, is_list)
            if line.is_corrected and line.missing:
                olds = joined([each.text for each in line.missing])
                news = dict.fromkeys(line.replaced[each] for each in line.missing)
                remarks.append(f"{joined(list(news))} replaced {olds}")
        self._lines = [line for line in self._lines if not line.is_corrected]
        return remarks

    def answered(self) -> None:
        for line in self._lines:
            line.was_warned_of = True

    def new_start(self) -> None:
        """Keep the numbers that no answer has warned of, which may be meant for the new problem."""
        self._lines = [line for line in self._lines if not line.was_warned_of]
        self._tables = []
        self._missing_key = ""
        self._key_is_too_late = False

    @property
    def warnings(self) -> list[str]:
        missing = [each.text for line in self._lines for each in line.missing]
        missing += (f"rows of {quoted(table)}" for table in self._tables)
        warnings: list[str] = []
        if missing:
            names = joined(missing, most=_MOST_NAMED)
            fault = f"this answer leaves out what was typed, but never entered: {names}"
            warnings.append(Notice(f"{fault}; type that again, or {_MEND}", fault))
        if self._missing_key:
            warnings.append(
                Notice(
                    f"a key failed where {self._missing_key} was needed, and this answer is "
                    f"without that step: start again, or {_MEND}",
                    "a step in entering the data failed, and was never repeated: check that the "
                    "inputs are the ones meant",
                )
            )
        return warnings
