"""Where the present problem began, and what became of its numbers.

`accounts.py` tells the ledger what each card key took and showed. A number that is in no answer
comes back from here, as a warning if it was dropped, or as a remark if it was only replaced.
"""

from collections import Counter, deque
from collections.abc import Collection, Iterable, Sequence
from enum import Enum
from typing import NamedTuple

from rpn_reliability.cards.crosscheck.notices import Notice, for_reader
from rpn_reliability.wording import counted, joined, number

_MOST_NAMED = 8
_MOST_REMARKS = 5
_MOST_IN_HISTORY = 20


class Entry(NamedTuple):
    """The numbers that one card key took, or that were typed for it."""

    key: str
    figures: Sequence[float]
    can_be_corrected: bool = False
    """Whether the same key again, with one figure changed, corrects it. In a list it adds."""
    is_lost_in_slip: bool = False
    """Whether a slip kept them out of the problem."""


class Shown(Enum):
    """What the card has shown of the data so far."""

    NOTHING = "no result, or only a count or a step on the way"
    SUBTOTAL = "a sum that a key shows as it adds, such as a cost, which is not yet the answer"
    RUNNING_ANSWER = "an answer that a key shows as it adds, which may or may not be the last"
    RUNNING_ANSWER_SEEN = "such an answer, at the end of a line"
    ANSWER = "an answer that was asked for, which alone ends a problem"


_RUNNING = (Shown.RUNNING_ANSWER, Shown.RUNNING_ANSWER_SEEN)


def _listed(values: Sequence[float]) -> str:
    names = [number(each) for each in values[:_MOST_NAMED]]
    if len(values) > _MOST_NAMED:
        names.append(f"{len(values) - _MOST_NAMED:,} more")
    return joined(names)


class _Missing:
    """Numbers that are in no answer. It is true until each of them has been typed again."""

    def __init__(self) -> None:
        self._values: list[float] = []
        self._not_typed_again: Counter[float] = Counter()

    def add(self, values: Sequence[float]) -> None:
        if values and not self._not_typed_again:
            self._values = []
        self._values += values
        self._not_typed_again.update(values)

    def typed_again(self, values: Iterable[float]) -> None:
        for value in values:
            if self._not_typed_again[value] > 1:
                self._not_typed_again[value] -= 1
            else:
                del self._not_typed_again[value]

    def __bool__(self) -> bool:
        return bool(self._not_typed_again)

    def __str__(self) -> str:
        return _listed(self._values)


def _left_out_for_reader(missing: _Missing | str) -> str:
    return f"this answer leaves out some of what was entered: {missing}"


def _replaced(old: float, new: float, where: str = "") -> str:
    return Notice(
        f"{number(new)} replaced {number(old)}{where}",
        f"{number(old)} was entered first, and then replaced by {number(new)}",
    )


def _replacement(earlier: Entry, later: Entry) -> tuple[float, float] | None:
    """The old figure and the new, if the later entry corrects just one of the earlier's."""
    if not earlier.can_be_corrected or earlier.key != later.key:
        return None
    pairs = zip(earlier.figures, later.figures, strict=False)
    changed = [(old, new) for old, new in pairs if old != new]
    return changed[0] if len(changed) == 1 else None


class _LeftOut:
    """What is in no answer of the present problem."""

    def __init__(self) -> None:
        self.dropped = _Missing()
        """The numbers that a new start dropped before any answer had used them."""
        self.dropped_by = ""
        """The key that dropped the latest."""
        self.given_up = _Missing()
        """Those that a new start left after a running answer, which may have been enough."""
        self.given_up_by = ""
        """Such as "A began a new problem". It is emptied once the user has seen the remark."""
        self.unused = _Missing()
        """Those that were worked out, and given to no key."""
        self.pushed_off = _Missing()
        """Those that went off the top of the stack."""
        self.doubtful_table = ""
        """A warning that a table took the place of a problem with survivors."""
        self._dropped_entries: list[Entry] = []
        self._next_entry: Entry | None = None
        """The first entry after the latest that was dropped."""

    def drop(self, key: str, entries: Sequence[Entry]) -> None:
        for entry in entries:
            self.dropped.add(entry.figures)
            self._dropped_entries.append(entry)
            self.dropped_by = key
            self._next_entry = None

    def give_up(self, how: str, entries: Sequence[Entry]) -> None:
        self.given_up = _Missing()
        self.given_up_by = how
        for entry in entries:
            self.given_up.add(entry.figures)

    def took(self, entry: Entry) -> None:
        self._next_entry = self._next_entry or entry

    @property
    def correction(self) -> tuple[float, float] | None:
        """The old figure and the new, if the user only typed one entry again to correct it.

        Two dropped entries are no correction. They suggest that the user pressed the starting key
        after each number of a list.
        """
        if len(self._dropped_entries) != 1 or self._next_entry is None:
            return None
        return _replacement(self._dropped_entries[0], self._next_entry)


class Ledger:
    def __init__(self, fresh_start: str, start: int = 0) -> None:
        """`fresh_start` is what the user types to begin another problem, such as ":new"."""
        self.start = start
        """The event index at which the present problem began."""
        self._fresh_start = fresh_start
        self._answered_at: int | None = None
        """The event index of the present problem's latest answer."""
        self._shown = Shown.NOTHING
        self._unanswered: list[Entry] = []
        """The entries that no answer has used yet."""
        self._left_out = _LeftOut()
        self._side_calculations = _Missing()
        self._slip_was_seen = False
        """Whether the user has seen that the problem is spoiled, and must be typed again."""
        self._remarks: deque[str] = deque(maxlen=_MOST_REMARKS)
        self._history: deque[str] = deque(maxlen=_MOST_IN_HISTORY)
        """The present problem's remarks, including those that the user has seen."""
        self._adding_remark = ""
        self._refusal = ""
        """A remark for the next key, unless the line ends first and so shows the refusal."""
        self._remarks_were_seen = False
        """Whether the user has seen an answer with the remarks, which need not be repeated."""

    def next_key(self) -> bool:
        """Call this before a card key or STO. It says whether an answer was seen since the last."""
        were_seen = self._remarks_were_seen
        self._remarks_were_seen = False
        if were_seen:
            self._forget_remarks()
            self._left_out.given_up_by = ""
        if self._refusal:
            self.remark(self._refusal)
            self._refusal = ""
        return were_seen

    def _forget_remarks(self) -> None:
        self._remarks.clear()
        self._adding_remark = ""
        self._side_calculations = _Missing()

    def _comes_before_each_row(self, start: Entry) -> bool:
        """Whether the same start comes again after a list of only one row.

        The user then seems to repeat it before each row, and hardly means a new problem.
        """
        if self._shown not in _RUNNING or len(self._unanswered) != 2:
            return False
        earlier = self._unanswered[0]
        return (earlier.key, earlier.figures) == (start.key, start.figures)

    def new_start(self, start: Entry, event_index: int, moves_start: bool) -> None:
        """A key begins a new problem, so the data that no answer has used are left out.

        `event_index` is where the first number that the key took was typed. With `moves_start`, the
        present problem is counted from there.
        """
        unanswered = [] if self._slip_was_seen else self._unanswered
        may_be_finished = self._shown in _RUNNING
        was_answered = self._answered_at is not None
        if self._comes_before_each_row(start):
            unanswered = unanswered[1:]
            may_be_finished = False
        # Once a problem is over, the next need not say what that one left out.
        if was_answered or self._slip_was_seen or may_be_finished:
            self._left_out = _LeftOut()
        if self._answered_at is not None and moves_start:
            self.start = max(event_index, self._answered_at + 1)
        self._forget_remarks()
        self._history.clear()
        self._left_out.doubtful_table = ""
        if may_be_finished:
            self._left_out.give_up(f"{start.key} began a new problem", unanswered)
        else:
            self._left_out.drop(start.key, unanswered)
        self._unanswered = []
        self._answered_at = None
        self._shown = Shown.NOTHING
        self._slip_was_seen = False
        self._remarks_were_seen = False

    def started_by_table(self, notice: str, is_doubtful: bool) -> None:
        if is_doubtful:
            self._left_out.doubtful_table = notice
        else:
            self.remark(notice)

    @property
    def doubtful_table(self) -> str:
        """The warning that a table took the place of a problem with survivors, or nothing."""
        return self._left_out.doubtful_table

    def new_list(self, key: str, adding_keys: Collection[str]) -> None:
        """A key empties the list that these keys add to, and leaves the rest of the problem."""
        emptied = [each for each in self._unanswered if each.key in adding_keys]
        if emptied:
            self._left_out.give_up(f"{key} began a new list", emptied)
            self._unanswered = [each for each in self._unanswered if each.key not in adding_keys]

    def drop(self, key: str, values: Sequence[float]) -> None:
        """These numbers were waiting on the stack when a key cleared the problem."""
        if values:
            self._left_out.drop(key, [Entry(key, values)])

    def took(self, entry: Entry, is_data: bool) -> None:
        """A key has taken an entry. `is_data` is False for the figures of a single question."""
        if not entry.figures:
            return
        self._left_out.took(entry)
        self.typed_again(entry.figures)
        if is_data:
            self._unanswered.append(entry)
            self._shown = Shown.NOTHING

    def typed_again(self, values: Sequence[float]) -> None:
        left_out = self._left_out
        for missing in (
            left_out.dropped,
            left_out.given_up,
            left_out.unused,
            self._side_calculations,
        ):
            missing.typed_again(values)

    def adding_to_list(self, earlier_count: int, noun: str) -> None:
        """A key adds to a list that has so many rows. After an answer, that gets a remark."""
        if self._shown not in (Shown.ANSWER, Shown.RUNNING_ANSWER_SEEN) or not earlier_count:
            return
        earlier = counted(earlier_count, f"earlier {noun}")
        self._adding_remark = f"added to the {earlier}; {self._fresh_start} starts a fresh problem"
        if self._shown is Shown.ANSWER:
            self._history.append(
                f"after an answer for {counted(earlier_count, noun)}, more were added to the same "
                "problem: check that they belong together"
            )

    def replaced(self, old: float, new: float, where: str = "") -> None:
        if old != new:
            self.remark(_replaced(old, new, where))

    def remark(self, clause: str) -> None:
        if clause not in self._remarks:
            self._remarks.append(clause)
            self._history.append(clause)

    @property
    def unseen_remarks(self) -> list[str]:
        return list(self._remarks)

    def left_unused(self, value: float, was_seen: bool) -> None:
        """A number was worked out, and no key took it."""
        if was_seen:
            # It ended a line, so the user may only have wanted to see it. That is no warning.
            self._side_calculations.add([value])
        else:
            self._left_out.unused.add([value])

    def refused(self, key: str, figures: Sequence[float]) -> None:
        """The key took these, and got no verdict, although the problem is not spoiled."""
        if figures:
            listed = _listed(figures)
            self._refusal = Notice(
                f"{key} had no checked answer for {listed}", _left_out_for_reader(listed)
            )

    def pushed_off(self, values: Sequence[float]) -> None:
        self._left_out.pushed_off.add(values)

    def spoiled(self) -> None:
        self._shown = Shown.NOTHING

    def lost_in_slip(self, key: str, figures: Sequence[float]) -> None:
        """Keep the figures that came with a slip or after it.

        They are warned of if the user starts again without having seen the slip.
        """
        if figures:
            self._unanswered.append(Entry(key, figures, is_lost_in_slip=True))

    def mended(self) -> None:
        while self._unanswered and self._unanswered[-1].is_lost_in_slip:
            self._unanswered.pop()
        self._slip_was_seen = False

    def shows(self, shown: Shown, event_index: int) -> None:
        self._shown = shown
        if shown is Shown.ANSWER:
            self._answered_at = event_index
            self.settle()

    def settle(self) -> None:
        """An answer has used the data, or has said why there is none."""
        self._unanswered = []

    def end_line(self, is_spoiled: bool, had_card_key: bool) -> None:
        """Remarks are shown only under a line with a card key, and so not under a lone STO."""
        if is_spoiled:
            self._slip_was_seen = True
        self._refusal = ""
        if self._shown is Shown.RUNNING_ANSWER:
            self._shown = Shown.RUNNING_ANSWER_SEEN
        if had_card_key and self._shown in (Shown.RUNNING_ANSWER_SEEN, Shown.ANSWER):
            self._remarks_were_seen = True

    @property
    def remarks(self) -> list[str]:
        left_out = self._left_out
        remarks = []
        if left_out.correction:
            remarks.append(_replaced(*left_out.correction))
        if left_out.given_up and left_out.given_up_by:
            remarks.append(f"{left_out.given_up_by}, without the earlier {left_out.given_up}")
        remarks += self._remarks
        if self._adding_remark:
            remarks.append(self._adding_remark)
        if self._side_calculations:
            remarks.append(f"worked out, but not part of the problem: {self._side_calculations}")
        return remarks

    @property
    def history(self) -> list[str]:
        """What became of the present problem's numbers, in the words of a report."""
        left_out = self._left_out
        history = []
        if left_out.given_up:
            history.append(f"these earlier entries are not in this answer: {left_out.given_up}")
        if left_out.correction:
            history.append(for_reader(_replaced(*left_out.correction)))
        history += map(for_reader, self._history)
        if self._side_calculations:
            history.append(_left_out_for_reader(self._side_calculations))
        return history

    @property
    def warnings(self) -> list[str]:
        """The warnings that go with every answer of the present problem."""
        left_out = self._left_out
        warnings = [left_out.doubtful_table] if left_out.doubtful_table else []
        if left_out.dropped and not left_out.correction:
            began = (
                f"{left_out.dropped_by} began a new problem, so this answer leaves out what was "
                f"typed before it: {left_out.dropped}"
            )
            warnings.append(Notice(began, _left_out_for_reader(left_out.dropped)))
        if left_out.unused:
            unused = (
                "this answer leaves out what was worked out, but given to no key: "
                f"{left_out.unused}"
            )
            warnings.append(Notice(unused, _left_out_for_reader(left_out.unused)))
        if left_out.pushed_off:
            too_many = (
                "the stack holds only four numbers, so this answer leaves out what went off its "
                f"top: {left_out.pushed_off}; {self._fresh_start} starts a fresh problem"
            )
            warnings.append(Notice(too_many, _left_out_for_reader(left_out.pushed_off)))
        return warnings
