"""Makes sure that each number of the user's is in the answer, or is named beside it.

The checker calls `Accounts` before and after each key, with the twin that the key goes to. It gets
back the warnings and remarks about the numbers that an answer leaves out.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from rpn_reliability.cards.crosscheck import passed_over, waiting
from rpn_reliability.cards.crosscheck.ledger import Entry, Ledger, Shown
from rpn_reliability.cards.crosscheck.new_table import SampleSize, loses_survivors, new_problem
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
    """When it was first given."""


class _OpenTable(NamedTuple):
    event_index: int
    earlier: SampleSize | None
    """The problem in hand as the table began."""
    has_started_problem: bool = False


class Accounts:
    def __init__(self, record: Record, fresh_start: str) -> None:
        """`fresh_start` is what the user types to begin another problem, such as ":new"."""
        self._record = record
        self._fresh_start = fresh_start
        self.ledger = Ledger(fresh_start, max(record.event_index, 0))
        self._not_entered = NotEntered()
        self._line_has_card_key = False
        self._table: _OpenTable | None = None
        self._answer: _Answer | None = None
        self._unread: list[str] = []
        """If the latest answer repeats an earlier one, a warning for each store between them."""

    def begin_table(self, in_hand: SampleSize | None) -> None:
        self._table = _OpenTable(self._record.event_index, in_hand)
        self._not_entered.table_entered()

    def end_table(self, in_hand: SampleSize | None) -> None:
        table = self._table
        self._table = None
        if table is None or not table.has_started_problem:
            return
        if table.earlier and in_hand:
            is_doubtful = loses_survivors(in_hand, table.earlier)
            self.ledger.started_by_table(new_problem(in_hand, table.earlier), is_doubtful)

    def end_line(self, is_spoiled: bool) -> None:
        # An Error may have stopped a table before its end.
        self._table = None
        self.ledger.end_line(is_spoiled, self._line_has_card_key)
        self._line_has_card_key = False

    def _new_start(self, start: Entry, event_index: int, moves_start: bool) -> None:
        if self._table and event_index > self._table.event_index:
            # The user never typed this key, so a message names the table that pressed it.
            self._table = self._table._replace(has_started_problem=True)
            start = start._replace(key="the table")
        # A line that is still warned of stays in the problem, where it can be fixed.
        earliest = min([event_index, *self._not_entered.event_indexes])
        self.ledger.new_start(start, earliest, moves_start)

    def note_not_pressed(self, twin: Twin, text: str) -> None:
        """The text was typed, but its keys were refused or came after an Error."""
        not_entered = self._not_entered
        unpressed = read_unpressed(text)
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
        refused = [Typed(number(each), key=key) for each in own]
        self._not_entered.add(refused, self._record.event_index)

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
        """Make a remark of the number that STO is about to replace, if it is an input or unused."""
        record = self._record
        self._next_key()
        self._note_entered(f"STO {register}", is_list=False)
        old = record.stored.get(register)
        if old is None or old.typed_at is None:
            return
        if old.is_only_stored or register in record.input_registers:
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
            short_noun = listed.noun.split()[-1]
            self.ledger.adding_to_list(len(listed.rows), short_noun)
        return Before(twin.overwrites(key), dict(self._record.stored))

    def _drop_waiting(self, twin: Twin, key: str) -> None:
        """A clearing key drops the numbers that wait for a key.

        Those that an Error left behind get no warning, since the user gives them up on purpose.
        """
        record = self._record
        unused = passed_over.unused(record, twin, key)
        self.ledger.drop(key, [each.value for each in unused if not each.left_by_error])
        record.excuse(record.waiting)

    def note_start(self, twin: Twin, key: str, was_lost: bool) -> None:
        """Note whether the key has begun a new problem or a new list."""
        effect = twin.effect(key)
        # After a slip, any key that begins or clears something is a new start.
        starts_after_slip = was_lost and effect in (Effect.STARTS, Effect.CLEARS)
        if twin.starts_problem(key) or starts_after_slip:
            self._start_problem(twin, key)
        elif effect is Effect.CLEARS:
            adding_keys = [label for label, each in twin.keys.items() if key in each.after]
            self.ledger.new_list(key, adding_keys)
        if effect is Effect.CLEARS:
            self._drop_waiting(twin, key)

    def _start_problem(self, twin: Twin, key: str) -> None:
        taken = self._record.taken
        typed_at = [each.origin.typed_at for each in taken if each.origin.typed_at is not None]
        first_typed_at = min(typed_at, default=self._record.event_index)
        # The registers keep their numbers at a new start, so the remarks on them still hold.
        if twin.reads_registers():
            kept_remarks = self.ledger.unseen_remarks
        else:
            kept_remarks = []
            self._not_entered.new_start()
        self._new_start(Entry(key, taken), first_typed_at, moves_start=twin.starts_problem(key))
        for remark in kept_remarks:
            self.ledger.remark(remark)

    def note_data(self, twin: Twin, key: str, before: Before) -> None:
        """The twin has accepted what the key took."""
        figures = self._record.taken
        effect = twin.effect(key)
        self._note_overwritten(before)
        survives_clearing = key in twin.keys and twin.keys[key].survives_clearing
        is_listed = effect in (Effect.ADDS, Effect.APPENDS)
        entry = Entry(key, figures, can_be_corrected=not is_listed)
        self.ledger.took(entry, is_data=effect is not Effect.ASKS and not survives_clearing)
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
        old = before.figure
        typed_at = old.origin.typed_at if isinstance(old, Figure) else None
        is_of_this_problem = typed_at is None or typed_at >= self.ledger.start
        if old is not None and is_of_this_problem:
            self.ledger.replaced(old, self._record.taken[0])
        for register, stored in before.stored.items():
            present = self._record.stored[register]
            if present is not stored and stored.is_only_stored:
                self.ledger.replaced(stored.value, present.value, f" in register {register}")

    def note_lost_in_slip(self, key: str, offered: Sequence[Number]) -> None:
        """These were typed for a key that made a slip, or that came after one."""
        typed = [each.value for each in offered if each.source is Source.KEYED]
        self.ledger.lost_in_slip(key, typed)

    def note_unused(self, twin: Twin) -> None:
        """Note the numbers that the key left unused, where that is no slip."""
        record = self._record
        if twin.keeps_stack:
            for figure in record.taken:
                self._note_copy(twin, figure)
            pushed_off = waiting.pushed_off(record, twin)
            self.ledger.pushed_off([waiting.short_value(each) for each in pushed_off])
            return
        worked_out = record.pending
        used = [*record.taken, *record.stored_inputs]
        record.excuse(worked_out)
        for each in worked_out:
            if each.value not in used:
                self.ledger.left_unused(each.value, was_seen=each.seen)

    def _note_copy(self, twin: Twin, figure: Figure) -> None:
        """If the figure is a waiting result that the user typed again, that result is used."""
        for each in waiting.on_the_stack(self._record, twin):
            if each.source is Source.RESULT and each.seen and figure.is_copy_of(each.value):
                self._record.use([each])
                self.ledger.remark(f"{number(figure)} is taken for the earlier result")
                return

    def _note_repeat(self, result: Result) -> None:
        """Warn of a store that left the answer unchanged, since the user expected it to change."""
        last = self._answer
        self._unread = []
        if last and (last.name, last.problem) == (result.name, result.problem):
            self._unread = waiting.stored_unread(self._record, since=last.event_index)
        else:
            self._answer = _Answer(result.name, result.problem, self._record.event_index)

    def _stored_twice(self, twin: Twin, of_two_units: bool) -> list[str]:
        """A message for each number in two registers, whose units differ or else are the same."""
        messages = []
        for first, second in waiting.stored_twice(self._record):
            units_differ = twin.input_units.get(first) != twin.input_units.get(second)
            if units_differ == of_two_units:
                messages.append(waiting.in_both(self._record, first, second))
        return messages

    def note_answer(self, twin: Twin, result: Result) -> None:
        """Call this for a result that is not intermediate, and whose figures make sense."""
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
        has_answer = result is not None and result.name not in twin.intermediate_results
        if self.ledger.doubtful_table and not has_answer:
            # Warnings stand only under an answer, so until there is one this is a remark.
            remarks.append(self.ledger.doubtful_table)
        if result is None:
            return remarks
        if result.remark:
            remarks.append(result.remark)
        return remarks + self._remarks_on_stores(twin)

    def _remarks_on_stores(self, twin: Twin) -> list[str]:
        # Where the inputs come by STO, an unused store is a warning instead.
        unused = [] if twin.reads_registers() else waiting.only_stored(self._record)
        return unused + self._stored_twice(twin, of_two_units=False)

    def history(self, twin: Twin) -> list[str]:
        """The remarks on the whole problem, in the words of a report."""
        return [*self.ledger.history, *map(for_reader, self._remarks_on_stores(twin))]

    def not_joined(self, twin: Twin) -> str:
        """A warning of what waits on the stack beside the answer, or nothing."""
        on_the_stack = waiting.on_the_stack(self._record, twin)
        below = [each for each in on_the_stack if each is not self._record.levels[0]]
        return waiting.not_joined(below, self._fresh_start) if below else ""

    def warnings(self, twin: Twin) -> list[str]:
        """A warning for each kind of number that the answer leaves out, except `not_joined`."""
        warnings = [*self.ledger.warnings, *self._not_entered.warnings]
        # Where the inputs come by STO, a store was meant for the card.
        if twin.reads_registers():
            warnings += [*waiting.only_stored(self._record), *self._unread]
            warnings += self._stored_twice(twin, of_two_units=True)
        return warnings
