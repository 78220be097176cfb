"""A line of typed keys, with the guards that the real keyboard lacks.

On the real machine the key after an Error only clears it, and a number goes on until a key ends
it. Both are traps for someone who types a whole line without looking at the display.

So a number ends with its line. The exception is an exponent begun with the EEX key, since HP's
books print `23 EEX`, `6` and `CHS` in three rows.
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from rpn_reliability.errors import quoted
from rpn_reliability.machine.core import Machine
from rpn_reliability.machine.entry import Entry
from rpn_reliability.machine.execution.single_steps import continues_entry
from rpn_reliability.machine.instructions import BY_NAME, Instruction, find_label
from rpn_reliability.machine.keyboard.keys import LABEL_KEYS, Control, Key, LabelKey, Word, key_name
from rpn_reliability.machine.numeric.arithmetic import plain
from rpn_reliability.machine.state import State
from rpn_reliability.wording import joined

CLX, CHS, EEX = BY_NAME["CLX"], BY_NAME["CHS"], BY_NAME["EEX"]
NOTHING_PRESSED = "nothing of this line was pressed"
_SEEM_TO_END_A_NUMBER = ("CHS", "SPACE", "MERGE", "DEL", "CLPRGM")


class LineStoppedError(Exception):
    """An Error stopped the line. The message names the keys that were not pressed."""


class Inserted(NamedTuple):
    """Stands in a line for many words, each of which is asked for only when its turn has come."""

    text: str
    words: Iterator[Word]


class TypedLine:
    """Gives a line's keys one by one. The caller presses each, and waits for any run to end.

    `stops_at_error` says whether an Error is to stop the line; otherwise the next key is spent on
    it, with a warning. With `continues_number`, as for a click, the line may add to a number.
    """

    def __init__(
        self,
        machine: Machine,
        words: Iterable[Word | Inserted],
        warn: Callable[[str], None],
        stops_at_error: Callable[[], bool],
        continues_number: bool = False,
    ) -> None:
        self._machine = machine
        self._warn = warn
        self._stops_at_error = stops_at_error
        self._words = deque(words)
        self._pressed: list[Word] = []
        self._continues_number = continues_number
        self._begins_with_table = bool(self._words) and isinstance(self._words[0], Inserted)
        self.passed_error = False
        """Whether it began with a number while Error showed, and so cleared that first."""
        self.keys = self._keys()

    @property
    def rest(self) -> str:
        """These words have not been pressed yet."""
        return " ".join(word.text for word in self._words)

    def _keys(self) -> Iterator[Key]:
        while self._words:
            word, state = self._words[0], self._machine.state
            if isinstance(word, Inserted):
                yield from self._unpack(word)
                continue
            if not word.keys:
                self._warn(f"{word.text} did nothing: it is a prefix that the next key cancelled")
                self._words.popleft()
                yield from self._machine.keys_of([word])
                continue
            if state.error and self._must_clear_first(word):
                yield CLX
            if not self._pressed:
                self._end_earlier_number(word)
            entry = None if word.is_number and state.after_number else state.entry
            self._words.popleft()
            yield from self._machine.keys_of([word])
            if entry and self._pressed:
                self._warn_of_joining(entry, word)
            if entry and entry.exponent is not None:
                self._note_whole_exponent(word)
            self._warn_of_lone_point(word)
            self._warn_of_wrong_case(word)
            self._pressed.append(word)

    def _unpack(self, inserted: Inserted) -> Iterator[Key]:
        """Put its next word in front of it, or drop it if it has no more."""
        if self._machine.state.error and not self._pressed:
            self.passed_error = True
            yield CLX
        if self._machine.state.error:
            last = quoted(" ".join(word.text for word in self._pressed[-3:]))
            raise LineStoppedError(
                f"the Error after {last} stopped the line, and CLX clears it. "
                f"Not pressed: the rest of {quoted(self.rest)}"
            )
        if (word := next(inserted.words, None)) is None:
            self._words.popleft()
        else:
            self._words.appendleft(word)

    def _must_clear_first(self, word: Word) -> bool:
        """Decide what becomes of a word that meets an Error."""
        key, is_first = word.keys[0], not self._pressed
        if key is CLX or (is_first and key in (Control.PRGM, Control.RUN)):
            return False
        stops = self._stops_at_error()
        if stops and is_first and word.is_number:
            self.passed_error = True
            return True
        if stops and (not is_first or self._machine.state.programmed):
            raise LineStoppedError(
                f"the Error stopped the line, and CLX clears it. Not pressed: {quoted(self.rest)}"
            )
        spent = f"the first key of {word.text}" if len(word.keys) > 1 else word.text
        self._warn(f"{spent} only cleared the Error: {self._machine.state.error}")
        return False

    def _end_earlier_number(self, first: Word) -> None:
        """Keep the line's first word out of the last line's number, unless it belongs there."""
        state, key = self._machine.state, first.keys[0]
        entry = state.entry
        if entry is None or not (isinstance(key, Instruction) and continues_entry(key, entry)):
            return
        if self._belongs_to(entry, first):
            return
        if _exponent_is_open(state) and entry.awaits_exponent:
            self._warn(
                f"EEX got no exponent, so that number is {plain(state.x)}, "
                f"and {first.text} began another"
            )
        elif key is EEX and entry.exponent is None:
            self._warn(
                f"EEX began a new number, since {plain(state.x)} ended with its line: "
                "put a number and its EEX on one line"
            )
        self._machine.end_number()

    def _belongs_to(self, entry: Entry, first: Word) -> bool:
        is_sign = first.keys == (CHS,)
        if entry.exponent_is_whole:
            return is_sign
        if self._continues_number:
            return True
        if self._begins_with_table or not _exponent_is_open(self._machine.state):
            return False
        if is_sign:
            return True
        if first.is_number:
            return entry.awaits_exponent and _can_be_exponent(first)
        # A digit in brackets is one key, and may be the exponent's second.
        return _can_be_exponent(first) and (entry.exponent or "").startswith("0")

    def _note_whole_exponent(self, word: Word) -> None:
        """An exponent has all its digits once it was typed as a number, or CHS has followed one."""
        state = self._machine.state
        if state.entry is None:
            return
        is_signed = word.keys == (CHS,) and not state.entry.awaits_exponent
        if word.is_number or (is_signed and not self._continues_number):
            state.entry = state.entry._replace(exponent_is_whole=True)

    def _warn_of_joining(self, before: Entry, word: Word) -> None:
        previous, value = self._pressed[-1], plain(self._machine.state.x)
        if word.keys == (CHS,):
            if previous.is_number and EEX in previous.keys:
                self._warn(
                    f"CHS after {previous.text} changed the sign of the exponent, giving {value}: "
                    "for a negative number, type a minus sign in front"
                )
        elif word.is_number and _is_finished(before, previous):
            self._warn(
                f"{word.text} was added to the number before {previous.text}, giving {value}: "
                "put ENTER between two numbers"
            )
        elif word.is_number and before.awaits_exponent and not _can_be_exponent(word):
            self._warn(
                f"{word.text} went into the exponent, giving {value}: "
                "an exponent is a whole number of one or two digits"
            )

    def _warn_of_lone_point(self, word: Word) -> None:
        if word.is_number and word.text == ".":
            self._warn("a point alone is the number 0: type a number without spaces, as in 1.5")

    def _warn_of_wrong_case(self, word: Word) -> None:
        key, state = word.keys[0], self._machine.state
        if not (isinstance(key, LabelKey) and state.error):
            return
        labels = [each for each in LABEL_KEYS if find_label(state.program, each, 1)]
        other = key.label.swapcase()
        if key.label in labels or other not in labels:
            return
        has = f"this program has {other}: type CLX and then {other}"
        # Whoever follows the small keys of a card wants one of those, and hardly a capital.
        small = [label for label in labels if label.islower()]
        if key.label.islower() and small:
            has = f"of the small keys this program has only {joined(small)}"
        self._warn(f"{key.label} and {other} are different keys, and {has}")


def _exponent_is_open(state: State) -> bool:
    """Whether the number being keyed has an exponent that the next line may go on with.

    A number that was written with its exponent, as 2e-6 is, has no such exponent.
    """
    entry = state.entry
    if entry is None or entry.exponent is None:
        return False
    return entry.exponent_is_whole or not state.after_number


def _can_be_exponent(word: Word) -> bool:
    digits = [key_name(key) for key in word.keys if key is not CHS]
    return len(digits) <= 2 and all(map(str.isdigit, digits))


def _is_finished(entry: Entry, last_word: Word) -> bool:
    """Whether the typist surely meant the number to be complete, though the machine takes more."""
    return not entry.awaits_exponent and key_name(last_word.keys[0]) in _SEEM_TO_END_A_NUMBER
