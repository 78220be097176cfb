"""The one cross-check behind the screen, `run` and `replay`: feeds a twin with what happened.

`states.py` names the states that it moves between.
"""

import math
from collections.abc import Sequence
from decimal import Decimal

from rpn_reliability.cards.crosscheck import events, passed_over, waiting
from rpn_reliability.cards.crosscheck.accounts import Accounts, Before
from rpn_reliability.cards.crosscheck.names import RowNames
from rpn_reliability.cards.crosscheck.new_table import SampleSize
from rpn_reliability.cards.crosscheck.notices import Notice
from rpn_reliability.cards.crosscheck.numbers import Number, Source, Usage
from rpn_reliability.cards.crosscheck.record import Record, StackAfterRun
from rpn_reliability.cards.crosscheck.slips import (
    CannotFollowError,
    MissingNumberError,
    OutOfOrderError,
    leftovers_clause,
    meant_as_percentage,
    per_cent_advice,
)
from rpn_reliability.cards.crosscheck.states import (
    AtLabel,
    AtStop,
    Elsewhere,
    Following,
    Lost,
    Mendable,
    Position,
    ProblemState,
    Run,
)
from rpn_reliability.cards.crosscheck.twin import (
    Effect,
    IncompleteError,
    Inputs,
    Solution,
    Twin,
)
from rpn_reliability.cards.crosscheck.verdicts import Answers, Finding, NoVerdict, Result
from rpn_reliability.cards.crosscheck.watched_machine import goes_to_label
from rpn_reliability.errors import InputError
from rpn_reliability.machine.instructions import INDIRECT, Instruction
from rpn_reliability.machine.registers import NAMES, PRIMARY
from rpn_reliability.wording import number


class Checker:
    def __init__(
        self, steps: bytes, twin_class: type[Twin], is_bundled: bool = False, on_screen: bool = True
    ) -> None:
        """`is_bundled` says that the steps are the bundled listing's.

        Only then is it known in which registers the program keeps the user's figures.
        """
        self._twin_class = twin_class
        self._is_bundled = is_bundled
        self._fresh_start = (
            ":new" if on_screen else f"{twin_class.starting_key()} (on the screen, :new)"
        )
        self._record = Record(steps, twin_class.input_registers)
        self._accounts = Accounts(self._record, self._fresh_start)
        self.answers = Answers()
        self.names = RowNames()
        self.latest: Finding | None = None
        self._problem_state: ProblemState = Following(twin_class(self._record, cleared=False))
        self._position: Position = Elsewhere()
        self._run = Run()
        self._last_key_failed = False

    @property
    def _twin(self) -> Twin:
        return self._problem_state.twin

    @property
    def _usable_twin(self) -> Twin:
        """The twin whose problem the user can go on with."""
        state = self._problem_state
        return state.set_aside if isinstance(state, Mendable) else state.twin

    def _new_twin(self, cleared: bool) -> Twin:
        self.answers.drop()
        self._position = Elsewhere()
        return self._twin_class(self._record, cleared)

    def _lose(self, why: str, typed_at: int | None = None) -> None:
        """A slip has spoiled the problem. A new twin waits for the next one."""
        self._accounts.ledger.spoiled()
        self._problem_state = Lost(self._new_twin(cleared=False), why, typed_at=typed_at)
        self._run.expected = NoVerdict(f"{why}: {self._twin_class.how_to_start}")

    def _stay_lost(self, why: str) -> None:
        """Like `_lose`, but if the problem is lost already, the earlier reason is kept."""
        if isinstance(self._problem_state, Lost):
            self._lose(self._problem_state.why, self._problem_state.typed_at)
        else:
            self._lose(why)

    @property
    def unfinished(self) -> bool:
        """Whether a run has started and has not come to its stop."""
        return self._run.is_unfinished

    @property
    def problem_start(self) -> int:
        """The event index at which the present problem began."""
        return self._accounts.ledger.start

    @property
    def remarks(self) -> list[str]:
        """The remarks at the latest card key, whether or not that key had a finding."""
        if isinstance(self._problem_state, Lost):
            return []
        expected = self._run.expected
        result = expected if isinstance(expected, Result) else None
        return self._accounts.remarks(self._twin, result)

    @property
    def history(self) -> list[str]:
        """What was replaced, added late or left behind in this problem, for a report."""
        if isinstance(self._problem_state, Lost):
            return []
        return self._accounts.history(self._twin)

    @property
    def pieces(self) -> list[waiting.Piece]:
        """On a card that keeps the stack, the latest result and all that is not joined to it."""
        return waiting.pieces(self._record, self._twin)

    @property
    def slip(self) -> str:
        """What has spoiled the problem and how to go on, or nothing."""
        match self._problem_state:
            case Mendable(set_aside=twin):
                return passed_over.cure(self._record, twin)
            case Lost(why=why):
                return f"{why}: {self._twin_class.how_to_start}"
        return ""

    @property
    def slip_typed_at(self) -> int | None:
        """The event index of the number that caused the slip, if a number did."""
        return self._problem_state.typed_at if isinstance(self._problem_state, Lost) else None

    @property
    def caution(self) -> str:
        """A warning about what was worked out by hand in X, or nothing."""
        in_x = self._record.levels[0]
        per_cent = meant_as_percentage(in_x)
        # To take a per cent of an answer is an ordinary use of the key.
        is_of_answer = in_x.result is not None and not in_x.from_leftover
        if per_cent and not is_of_answer:
            misread = f"{number(per_cent.typed)}% was not taken as a percentage"
            return Notice(f"type {per_cent_advice(per_cent)}", misread)
        if not in_x.from_leftover:
            return ""
        return Notice(
            "this was worked out from a number that the program left in the stack, which is no "
            "answer: type an earlier answer again, or keep it with STO",
            "the last result was worked out from a number that is neither an input nor an answer",
        )

    @property
    def has_own_x(self) -> bool:
        """Whether X was typed or worked out under this card, and has not been cleared since."""
        return self._record.has_own_x

    @property
    def can_join_x(self) -> bool:
        """Whether X is a number that the user has given, or a result."""
        return self.has_own_x and self._record.levels[0].source is not Source.PROGRAM

    @property
    def sample(self) -> SampleSize | None:
        return self._usable_twin.sample()

    @property
    def pending(self) -> list[Number]:
        """The user's numbers that wait for a key, except those worked out from a card's result."""
        return self._record.pending

    @property
    def left_waiting(self) -> str:
        """A warning of the typed numbers that no key has taken, for when no more keys will come."""
        typed = [each for each in self.pending if each.source is Source.KEYED]
        # On a card that keeps the stack, a result's own verdict names the numbers below it.
        are_named_already = self.latest is not None and self._twin_class.keeps_stack
        if not typed or are_named_already:
            return ""
        return passed_over.left_at_the_end(typed)

    @property
    def inputs(self) -> Inputs:
        return self._usable_twin.inputs()

    @property
    def next_steps(self) -> tuple[int, ...]:
        return self._usable_twin.next_steps()

    def is_intermediate(self, finding: Finding) -> bool:
        """Whether its result is only a step on the way to an answer."""
        return (
            isinstance(finding.expected, Result)
            and finding.expected.name in self._twin_class.intermediate_results
        )

    def solve(self, error_shows: bool = False) -> Solution:
        """Give the problem to the card's model, for a fuller answer than the program's.

        An InputError says what to do if the problem is incomplete, or may not be the one meant.
        """
        if self.slip:
            raise InputError(self.slip)
        if self.unfinished:
            raise InputError("the program has not finished: press R/S to let it go on")
        refused = self._run.expected
        if error_shows and isinstance(refused, Result) and refused.senseless:
            raise InputError(f"{refused.note}. Type CLX to clear the Error, and put that right")
        if self.pending:
            raise InputError(passed_over.still_waiting(self.pending))
        try:
            solution = self._twin.solve_with(self.names)
        except IncompleteError as error:
            raise InputError(str(error)) from None
        except CannotFollowError as error:
            raise InputError(f"{error}: {self._twin_class.how_to_start}") from None
        except InputError as error:
            raise InputError(f"these figures cannot be solved: {error}") from None
        except ArithmeticError:
            raise InputError("these figures are too large or too small to be solved") from None
        left_out = [*self._accounts.warnings(self._twin), self._accounts.not_joined(self._twin)]
        return solution._replace(warnings=[*solution.warnings, *filter(None, left_out)])

    def feed(self, event: events.Event) -> Finding | None:
        """Follow one event, and give the finding if it was a stop with a result."""
        self._record.event_index += 1
        if isinstance(event, events.TableBegan | events.TableEnded):
            self._follow_table(event)
            return None
        if isinstance(event, events.NotPressed):
            self._accounts.note_not_pressed(self._usable_twin, event.text)
            return None
        # A key that shows Error at once is reported as one that did nothing but end the number.
        # If it was a search for a missing label, the program has moved as well.
        previous_key_failed = self._last_key_failed
        if not isinstance(event, events.ProgramMoved):
            self._last_key_failed = isinstance(event, events.NumberEnded)
        match event:
            case events.RunStopped():
                return self._stop(event)
            case events.RunStarted(label):
                self._start(label)
            case events.KeyPressed(instruction):
                self._follow_key(instruction)
            case events.DataLoaded():
                self._load_data(event)
            case events.CardLoaded():
                self._load_card(event)
            case events.ProgramMoved():
                self._position = Elsewhere()
            case events.ProgramEdited():
                self._position = Elsewhere()
                self.latest = None
            case events.TrackLost(why):
                self._run.is_unfinished = False
                self._lose(why)
            case events.NumberEnded():
                self._record.end_entry()
            case events.OutcomeSeen():
                self._record.end_line(previous_key_failed)
                self._accounts.end_line(is_spoiled=isinstance(self._problem_state, Lost))
        return None

    def _follow_table(self, event: events.TableBegan | events.TableEnded) -> None:
        rows = self._usable_twin.table_rows()
        if isinstance(event, events.TableBegan):
            self.names.begin_table(rows, self._record.levels)
            self._accounts.begin_table(self.sample)
        else:
            self.names.end_table(rows, event)
            self._accounts.end_table(self.sample)

    def _load_card(self, loaded: events.CardLoaded) -> None:
        self._run.is_unfinished = False
        self._record.start_from(loaded)
        self._accounts = Accounts(self._record, self._fresh_start)
        cleared = not any(loaded.registers[n] for n in PRIMARY)
        self._problem_state = Following(self._new_twin(cleared))

    def _load_data(self, loaded: events.DataLoaded) -> None:
        record = self._record
        before = record.state.registers[:]
        record.load_registers(loaded.registers, loaded.writers)
        record.end_entry()
        if loaded.enables_lift:
            record.state.lift = True
        self.latest = None
        changed = self._changed_registers(before)
        self._note_new_inputs(changed)
        overwritten = [name for name in changed if name in record.program_registers]
        if overwritten:
            self._lose_to_store(overwritten[0])

    def _follow_key(self, instruction: Instruction) -> None:
        """Follow a key that runs no program, such as a digit, + or STO."""
        record = self._record
        old_x = record.state.x
        old_registers = record.state.registers[:]
        is_clreg = instruction.name == "CLREG"
        if is_clreg:
            self._accounts.before_clreg(self._twin)
        self._press(instruction)

        changed = self._changed_registers(old_registers)
        overwritten = [name for name in changed if name in record.program_registers]
        is_accepted = len(overwritten) == 1 and self._twin_accepts_store(overwritten[0])
        if is_accepted:
            self.answers.drop()
        display_has_changed = record.state.x is not old_x or record.state.entry
        if display_has_changed or is_clreg or overwritten:
            self.latest = None
        self._note_new_inputs(changed)
        if is_clreg:
            self._problem_state = Following(self._new_twin(cleared=True))
        elif overwritten and not is_accepted:
            self._lose_to_store(overwritten[0])

    def _changed_registers(self, before: Sequence[Decimal]) -> list[str]:
        after = self._record.state.registers
        return [name for n, name in enumerate(NAMES) if after[n] is not before[n]]

    def _note_new_inputs(self, changed: Sequence[str]) -> None:
        if any(name in self._record.input_registers for name in changed):
            self.latest = None
            self._outdate_answers("STO")

    def _lose_to_store(self, register: str) -> None:
        self._stay_lost(f"register {register} was changed by hand")

    def _twin_accepts_store(self, register: str) -> bool:
        """Offer the twin what the user stored in one of the program's registers, as a new input."""
        value = self._record.register(register)
        stored = self._record.stored.get(register)
        is_doubtful = math.isnan(value) or (stored and stored.lone_operator)
        if is_doubtful or not self._is_bundled:
            return False
        try:
            if not self._twin.store_by_hand(register, value):
                return False
        except (CannotFollowError, InputError):
            return False
        if stored:
            self._record.use([stored])
        if isinstance(self._position, AtStop):
            self._position = Elsewhere()
        return True

    def _outdate_answers(self, key: str) -> None:
        self.answers.drop(lambda name: self._twin.outdates(key, name))

    def _press(self, instruction: Instruction) -> None:
        if instruction.mnemonic == "STO":
            self._accounts.before_store(instruction.operand)
        if goes_to_label(instruction):
            self._position = AtLabel(instruction.operand)
        has_worked = self._record.press(instruction)
        if not has_worked and instruction.operand == INDIRECT:
            self._lose("a key used a number that was left over by the program")

    def _start(self, label: str | None) -> None:
        """A run begins at a label, or with None goes on from where the program stands."""
        if label is None and isinstance(self._position, AtLabel):
            label = self._position.label
        key = label or "R/S"
        self.latest = None
        self._run = Run(key, is_unfinished=True)
        self._outdate_answers(key)

        record = self._record
        record.withdraw_if_typed_again(record.waiting)
        offered = record.waiting
        record.taken = []
        record.registers_read = set()
        self._mend(key)

        twin = self._twin
        before = self._accounts.before_key(twin, key)
        not_taken = offered
        try:
            self._run.expected = self._next_stop(label)
        except OutOfOrderError as error:
            self._stay_lost(f"{error}{leftovers_clause(record, twin.keys_done)}")
        except MissingNumberError as error:
            self._miss_number(key, f"{key} {error}")
        except CannotFollowError as error:
            self._lose(str(error), error.typed_at)
        except InputError as error:
            self._lose(str(error))
        else:
            self._account_for_key(key, before)
            self._require_all_used(key, [each for each in offered if each.usage is Usage.USED])
            not_taken = [each for each in offered if each.usage is Usage.PASSED_OVER]
        if isinstance(self._problem_state, Lost):
            self._accounts.note_lost_in_slip(key, not_taken)

    def _account_for_key(self, key: str, before: Before) -> None:
        """The twin has followed the key without a slip."""
        twin = self._twin
        expected = self._run.expected
        self._accounts.note_start(twin, key, was_lost=isinstance(self._problem_state, Lost))
        figures_are_refused = isinstance(expected, Result) and expected.senseless
        if not figures_are_refused:
            self._accounts.note_data(twin, key, before)
        if isinstance(expected, NoVerdict) and twin.effect(key) is Effect.ASKS:
            self._accounts.ledger.refused(key, self._record.taken)

    def _mend(self, key: str) -> None:
        """If this key takes the numbers that were passed over, go on with the earlier problem."""
        state = self._problem_state
        if isinstance(state, Mendable):
            if again := passed_over.keyed_again(self._record, state.set_aside, key):
                self._record.mend(again)
                self._accounts.ledger.mended()
                self._problem_state = Following(state.set_aside)
                return
            self._problem_state = Lost(state.twin, state.why, typed_at=state.typed_at)
        self._record.give_up_mending()

    def _next_stop(self, label: str | None) -> Result | NoVerdict | None:
        """What the twin expects the program to show when it next stops."""
        if label is not None:
            self._position = AtStop(self._twin.begin(label))
        if isinstance(self._position, AtStop):
            for expected in self._position.stops:
                return self._twin.completed(expected) if isinstance(expected, Result) else expected
        raise OutOfOrderError("R/S was pressed, but the card had no further answer to show")

    def _miss_number(self, key: str, why: str) -> None:
        """A key found too few numbers. If it only asks a question, the problem is not spoiled."""
        twin = self._twin
        if twin.effect(key) is Effect.ASKS and not passed_over.unused(self._record, twin, key):
            self._position = Elsewhere()
            self._run.expected = NoVerdict(f"{why}: type it, and press {key} again")
        else:
            self._lose(why)

    def _require_all_used(self, key: str, taken: list[Number]) -> None:
        """It is a slip if a number was typed before the key, and the key did not take it."""
        record, twin = self._record, self._twin
        effect = twin.effect(key)
        if effect is Effect.STARTS and not twin.keeps_stack:
            record.excuse(passed_over.false_start(record, taken))
        unused = passed_over.unused(record, twin, key)
        if twin.keeps_stack:
            # Numbers in Z and T may wait for a later key, but then this result is not the answer.
            z_and_t = record.levels[2:]
            if z_and_t[0] in unused:
                below = [each for each in unused if each in z_and_t]
                self._run.withheld = NoVerdict(passed_over.below_the_result(below))
            unused = [each for each in unused if each not in z_and_t]
        if unused or record.with_usage(Usage.PASSED_OVER):
            self._pass_over(unused, key)
            return
        if effect in (Effect.STARTS, Effect.CLEARS):
            self._problem_state = Following(twin)
        self._accounts.note_unused(twin)

    def _pass_over(self, unused: list[Number], key: str) -> None:
        record, twin = self._record, self._twin
        record.pass_over(unused, key)
        why = passed_over.cause(record, twin)
        typed_at = record.with_usage(Usage.PASSED_OVER)[0].typed_at
        self._lose(why, typed_at)
        if cure := passed_over.cure(record, twin):
            self._problem_state = Mendable(self._twin, why, set_aside=twin, typed_at=typed_at)
            self._run.expected = NoVerdict(cure)

    def _stack_after_answer(self) -> StackAfterRun:
        if self._twin_class.keeps_stack:
            return StackAfterRun.DROPPED
        key = self._twin_class.keys.get(self._twin.last_key)
        if key and key.lifts and self._is_bundled:
            return StackAfterRun.LIFTED
        return StackAfterRun.UNKNOWN

    def _stop(self, stop: events.RunStopped) -> Finding | None:
        """Compare what the program shows with what the twin expected."""
        run, shown = self._run, stop.x
        run.is_unfinished = False
        if isinstance(run.expected, Result) and run.expected.senseless:
            if shown is None:
                self._accounts.note_refused_by_program(run.key)
            else:
                self._lose(run.expected.note)
        expected = run.expected
        result = expected if isinstance(expected, Result) else None
        has_answer = result is not None and result.exact is not None
        kept = self._twin.kept() if self._is_bundled else {}
        stack_after = self._stack_after_answer() if has_answer else StackAfterRun.UNKNOWN
        self._record.after_run(result, stack_after, kept)
        if shown is None:
            self._position = Elsewhere()
            if expected is None or has_answer:
                self._stay_lost("the program stopped with Error")
        elif run.withheld and has_answer:
            expected = run.withheld
        if expected is not None:
            self.latest = self._with_accounts(Finding(expected, shown, stop.notation, stop.digits))
            self.answers.add(self.latest, self.is_intermediate(self.latest))
        return self.latest

    def _with_accounts(self, finding: Finding) -> Finding:
        """Add the remarks and warnings about the numbers that the finding leaves out."""
        result = finding.expected
        finding = finding._replace(problem_remarks=tuple(self.remarks))
        if isinstance(result, NoVerdict) or result.senseless or self.is_intermediate(finding):
            return finding
        self._accounts.note_answer(self._twin, result)
        return finding._replace(
            problem_warnings=tuple(self._accounts.warnings(self._twin)),
            not_joined=self._accounts.not_joined(self._twin),
        )
