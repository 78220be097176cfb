"""Nothing is lost: follows each key's numbers from the record into the ledger.

The checker calls this around each key, with the twin that the key goes to. It gets back all that
an answer must say of the numbers that are not in it.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from rpn_reliability.cards.crosscheck import passed_over, waiting
from rpn_reliability.cards.crosscheck.ledger import Entry, Ledger, Shown
from rpn_reliability.cards.crosscheck.new_table import Sample, loses_survivors, new_problem
from rpn_reliability.cards.crosscheck.not_entered import NotEntered
from rpn_reliability.cards.crosscheck.notices import for_reader
from rpn_reliability.cards.crosscheck.numbers import Figure, Number, Source
from rpn_reliability.cards.crosscheck.record import Record
from rpn_reliability.cards.crosscheck.twin import Effect, Twin
from rpn_reliability.cards.crosscheck.unpressed import Typed, read_unpressed
from rpn_reliability.cards.crosscheck.verdicts import Result
from rpn_reliability.wording import number


class Before(NamedTuple):
    """What a card key may overwrite."""

    figure: float | None
    stored: Mapping[str, Number]


class _Answer(NamedTuple):
    name: str
    problem: str
    event_index: int
    """Where it was first given."""


class _OpenTable(NamedTuple):
    event_index: int
    earlier: Sample | None
    """The problem in hand as the table began."""
    has_started_problem: bool = False


class Accounts:
    def __init__(self, record: Record, fresh_start: str) -> None:
        """`fresh_start` is what the user types to begin another problem, such as ":new"."""
        self._record, self._fresh_start = record, fresh_start
        self.ledger = Ledger(fresh_start, max(record.event_index, 0))
        self._not_entered = NotEntered()
        self._line_has_card_key = False
        self._table: _OpenTable | None = None
        self._answer: _Answer | None = None
        self._unread: list[str] = []
        """Warnings of what was stored since the answer that the latest one only repeats."""

    def begin_table(self, in_hand: Sample | None) -> None:
        self._table = _OpenTable(self._record.event_index, in_hand)
        self._not_entered.table_entered()

    def end_table(self, in_hand: Sample | None) -> None:
        table, self._table = self._table, None
        if table and table.has_started_problem and table.earlier and in_hand:
            is_doubtful = loses_survivors(in_hand, table.earlier)
            self.ledger.started_by_table(new_problem(in_hand, table.earlier), is_doubtful)

    def end_line(self, is_spoiled: bool) -> None:
        # An Error may have stopped a table before its end.
        self._table = None
        self.ledger.end_line(is_spoiled, self._line_has_card_key)
        self._line_has_card_key = False

    def _new_start(self, start: Entry, place: int, moves_start: bool) -> None:
        """A key that the user never typed is named as the table that pressed it."""
        if self._table and place > self._table.event_index:
            self._table = self._table._replace(has_started_problem=True)
            start = start._replace(key="the table")
        # A line that is still warned of stays in the problem, where it can be fixed.
        self.ledger.new_start(start, min([place, *self._not_entered.event_indexes]), moves_start)

    def note_not_pressed(self, twin: Twin, text: str) -> None:
        not_entered, unpressed = self._not_entered, read_unpressed(text)
        not_entered.typed_again(self._record.newly_keyed())
        not_entered.add(unpressed.numbers, self._record.event_index)
        not_entered.add_tables(unpressed.tables)
        label = unpressed.first_label
        meant = label if label in twin.keys else label.swapcase()
        if twin.changes_without_numbers(meant) and not twin.changes_without_numbers(twin.last_key):
            not_entered.add_key(meant)

    def note_refused_by_program(self, key: str) -> None:
        """The key took its numbers, and has stopped on Error because they make no sense."""
        own = [each for each in self._record.taken if not each.origin.result]
        swallowed = [Typed(number(each), key=key) for each in own]
        self._not_entered.add(swallowed, self._record.event_index)

    def _note_entered(self, key: str, is_list: bool) -> None:
        for remark in self._not_entered.took(key, is_list):
            self.ledger.remark(remark)

    def _next_key(self, settles_stores: bool = True) -> None:
        self._not_entered.typed_again(self._record.newly_keyed())
        # Once the user has seen a store named beside an answer, it has been dealt with.
        were_seen = self.ledger.next_key()
        if were_seen and settles_stores:
            self._record.use(self._record.stored.values())

    def before_store(self, register: str) -> None:
        """Name the number that STO is about to replace, if that was an input or is unused."""
        record = self._record
        self._next_key()
        self._note_entered(f"STO {register}", is_list=False)
        old = record.stored.get(register)
        if (
            old
            and old.typed_at is not None
            and (old.is_only_stored or register in record.input_registers)
        ):
            self.ledger.replaced(old.value, float(record.state.x), f" in register {register}")

    def before_clreg(self, twin: Twin) -> None:
        start = Entry("CLREG", [])
        self._not_entered.new_start()
        self._new_start(start, self._record.event_index, moves_start=not twin.keeps_stack)
        self._drop_waiting(twin, "CLREG")

    def before_key(self, twin: Twin, key: str) -> Before:
        self._line_has_card_key = True
        # Where the inputs come by STO, asking again mends nothing: only another store does.
        self._next_key(settles_stores=not twin.reads_registers())
        if listed := twin.list_for(key):
            self.ledger.adding_to_list(len(listed.rows), listed.noun.split()[-1])
        return Before(twin.overwrites(key), dict(self._record.stored))

    def _drop_waiting(self, twin: Twin, key: str) -> None:
        """A clearing key takes no number. One that an Error stranded was given up on purpose."""
        record = self._record
        unused = passed_over.unused(record, twin, key)
        self.ledger.drop(key, [each.value for each in unused if not each.left_by_error])
        record.excuse(record.waiting)

    def note_start(self, twin: Twin, key: str, was_lost: bool) -> None:
        """After a slip, any key that begins or clears something is a new start."""
        record, effect = self._record, twin.effect(key)
        if twin.starts_problem(key) or (was_lost and effect in (Effect.STARTS, Effect.CLEARS)):
            places = [
                each.origin.typed_at for each in record.taken if each.origin.typed_at is not None
            ]
            place = min(places, default=record.event_index)
            # The registers outlast a new start, and so does what is still to be said of them.
            if twin.reads_registers():
                unsaid = self.ledger.unseen_remarks
            else:
                unsaid = []
                self._not_entered.new_start()
            self._new_start(Entry(key, record.taken), place, twin.starts_problem(key))
            for remark in unsaid:
                self.ledger.remark(remark)
        elif effect is Effect.CLEARS:
            adding = [label for label, each in twin.keys.items() if key in each.after]
            self.ledger.new_list(key, adding)
        if effect is Effect.CLEARS:
            self._drop_waiting(twin, key)

    def note_data(self, twin: Twin, key: str, before: Before) -> None:
        """The twin has accepted what the key took."""
        figures, effect = self._record.taken, twin.effect(key)
        self._note_overwritten(before)
        outlasts = key in twin.keys and twin.keys[key].survives_clearing
        is_listed = effect in (Effect.ADDS, Effect.APPENDS)
        entry = Entry(key, figures, can_be_corrected=not is_listed)
        self.ledger.took(entry, is_data=effect is not Effect.ASKS and not outlasts)
        if twin.reads_registers():
            self.ledger.typed_again(self._record.stored_inputs)
        self._note_typed_again(twin, key)

    def _note_typed_again(self, twin: Twin, key: str) -> None:
        not_entered, figures = self._not_entered, self._record.taken
        not_entered.typed_again(each for each in figures if each.origin.source is Source.WORKED)
        self._note_entered(key, is_list=not twin.holds_one_entry(key))
        if twin.changes_without_numbers(key):
            not_entered.key_pressed()
        elif figures and twin.effect(key) is not Effect.ASKS:
            not_entered.data_entered()

    def _note_overwritten(self, before: Before) -> None:
        record, old = self._record, before.figure
        place = old.origin.typed_at if isinstance(old, Figure) else None
        is_of_this_problem = place is None or place >= self.ledger.start
        if old is not None and is_of_this_problem:
            self.ledger.replaced(old, record.taken[0])
        for register, stored in before.stored.items():
            now = record.stored[register]
            if now is not stored and stored.is_only_stored:
                self.ledger.replaced(stored.value, now.value, f" in register {register}")

    def note_lost_in_slip(self, key: str, offered: Sequence[Number]) -> None:
        """These were typed for a key that made a slip, or that came after one."""
        typed = [each.value for each in offered if each.source is Source.KEYED]
        self.ledger.lost_in_slip(key, typed)

    def note_unused(self, twin: Twin) -> None:
        """Name what the card goes on without, although that is no slip."""
        record, ledger = self._record, self.ledger
        if twin.keeps_stack:
            for figure in record.taken:
                self._note_copy(twin, figure)
            ledger.pushed_off(list(map(waiting.short_value, waiting.pushed_off(record, twin))))
            return
        worked, used = record.pending, [*record.taken, *record.stored_inputs]
        record.excuse(worked)
        for each in worked:
            if each.value not in used:
                ledger.left_unused(each.value, was_seen=each.seen)

    def _note_copy(self, twin: Twin, figure: Figure) -> None:
        """A result that the user has read and typed again is joined in that way."""
        for each in waiting.on_the_stack(self._record, twin):
            if each.source is Source.RESULT and each.seen and figure.is_copy_of(each.value):
                self._record.use([each])
                self.ledger.remark(f"{number(figure)} is taken for the earlier result")
                return

    def _note_repeat(self, result: Result) -> None:
        """Whoever stores a number and asks again expects another answer."""
        last, self._unread = self._answer, []
        if last and (last.name, last.problem) == (result.name, result.problem):
            self._unread = waiting.stored_unread(self._record, since=last.event_index)
        else:
            self._answer = _Answer(result.name, result.problem, self._record.event_index)

    def _stored_twice(self, twin: Twin, of_two_units: bool) -> list[str]:
        return [
            waiting.in_both(self._record, first, second)
            for first, second in waiting.stored_twice(self._record)
            if (twin.input_units.get(first) != twin.input_units.get(second)) == of_two_units
        ]

    def note_answer(self, twin: Twin, result: Result) -> None:
        """The result is no mere step on the way, and its figures make sense."""
        self._note_repeat(result)
        key = twin.keys.get(twin.last_key)
        shown = Shown.ANSWER
        if key and key.effect is not Effect.ASKS and result.name in twin.subtotals:
            shown = Shown.SUBTOTAL
        elif key and key.adds_to:
            shown = Shown.RUNNING_ANSWER
        if result.exact is None:
            self.ledger.settle()
        else:
            self.ledger.shows(shown, self._record.event_index)
        if shown is not Shown.SUBTOTAL:
            self._not_entered.answered()

    def remarks(self, twin: Twin, result: Result | None) -> list[str]:
        remarks = self.ledger.remarks
        if result is None or result.name in twin.intermediate_results:
            # Its line has no answer for the warning to stand under.
            remarks += filter(None, [self.ledger.doubtful_table])
        if result and result.remark:
            remarks.append(result.remark)
        if result and not twin.reads_registers():
            remarks += waiting.only_stored(self._record)
        if result:
            remarks += self._stored_twice(twin, of_two_units=False)
        return remarks

    def history(self, twin: Twin) -> list[str]:
        """The remarks on the whole problem, in the words of a report."""
        stored = [] if twin.reads_registers() else waiting.only_stored(self._record)
        stored += self._stored_twice(twin, of_two_units=False)
        return [*self.ledger.history, *map(for_reader, stored)]

    def not_joined(self, twin: Twin) -> str:
        """A warning of what waits on the stack beside the answer, or nothing."""
        on_the_stack = waiting.on_the_stack(self._record, twin)
        below = [each for each in on_the_stack if each is not self._record.levels[0]]
        return waiting.not_joined(below, self._fresh_start) if below else ""

    def warnings(self, twin: Twin) -> list[str]:
        """One for each other kind of number that the problem's answer leaves out."""
        record, warnings = self._record, [*self.ledger.warnings, *self._not_entered.warnings]
        # Where the inputs come by STO, a store was meant for the card.
        if twin.reads_registers():
            warnings += [*waiting.only_stored(record), *self._unread]
            warnings += self._stored_twice(twin, of_two_units=True)
        return warnings
