"""The one cross-check behind the screen, `run` and `replay`: feeds a twin with what happened.

`states.py` names the states that it moves between.
"""

import math
from collections.abc import Mapping, Sequence

from rpn_reliability.cards.crosscheck import events, passed_over, waiting
from rpn_reliability.cards.crosscheck.ledger import Entry, Ledger, Shown
from rpn_reliability.cards.crosscheck.names import RowNames
from rpn_reliability.cards.crosscheck.record import Fate, Figure, Number, Record, Source
from rpn_reliability.cards.crosscheck.slips import (
    CannotFollowError,
    MissingNumberError,
    OutOfOrderError,
    meant_as_a_sign,
    per_cent_advice,
    strays_in_the_way,
)
from rpn_reliability.cards.crosscheck.states import (
    AtLabel,
    AtStop,
    Elsewhere,
    Following,
    Lost,
    Mendable,
    Position,
    Run,
    Standing,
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
        self, steps: bytes, kind: type[Twin], is_bundled: bool = False, on_screen: bool = True
    ) -> None:
        """Only of a bundled listing is it known where it keeps the user's figures."""
        self._kind, self._is_bundled = kind, is_bundled
        self._fresh_start = ":new" if on_screen else f"{kind.starting_key()} (on the screen, :new)"
        self._ledger = Ledger(self._fresh_start)
        self._record = Record(steps, kind.input_registers)
        self.answers = Answers()
        self.names = RowNames()
        self.latest: Finding | None = None
        self._standing: Standing = Following(kind(self._record, cleared=False))
        self._position: Position = Elsewhere()
        self._run = Run()
        self._last_key_failed = False

    @property
    def _twin(self) -> Twin:
        return self._standing.twin

    @property
    def _shown_twin(self) -> Twin:
        """The twin whose problem the user can go on with."""
        standing = self._standing
        return standing.set_aside if isinstance(standing, Mendable) else standing.twin

    def _new_twin(self, cleared: bool) -> Twin:
        self.answers.drop()
        self._position = Elsewhere()
        return self._kind(self._record, cleared)

    def _lose(self, why: str) -> None:
        self._ledger.spoiled()
        self._standing = Lost(self._new_twin(cleared=False), why)
        self._run.expected = NoVerdict(f"{why}: {self._kind.how_to_start}")

    def _stay_lost(self, why: str) -> None:
        """Like `_lose`, for what may only follow from an earlier slip, whose reason then stands."""
        self._lose(self._standing.why if isinstance(self._standing, Lost) else why)

    @property
    def unfinished(self) -> bool:
        """Whether a run has started and has not come to its stop."""
        return self._run.is_unfinished

    @property
    def problem_start(self) -> int:
        """The place, among the events that were fed, of the present problem's first."""
        return self._ledger.start

    @property
    def remarks(self) -> list[str]:
        """What is only named at the latest card key, whether or not that key had a finding."""
        if isinstance(self._standing, Lost):
            return []
        remarks = self._ledger.remarks
        result = self._run.expected
        if isinstance(result, Result) and result.remark:
            remarks.append(result.remark)
        if isinstance(result, Result) and not self._needs_store():
            remarks += (waiting.not_read(*each) for each in self._only_stored())
        return remarks

    def _only_stored(self) -> list[tuple[str, float]]:
        return list(waiting.only_stored(self._record).items())

    def _needs_store(self) -> bool:
        """Whether the card takes its inputs from registers, so that a store was meant for it."""
        return self._twin.key_for([0.0], self._twin.last_key) == "STO"

    @property
    def _left_out(self) -> list[str]:
        """A warning for each kind of number that the problem's answer leaves out."""
        record, warnings = self._record, self._ledger.warnings
        if self._kind.keeps_stack:
            below = waiting.on_the_stack(record, self._twin)
            if others := [each for each in below if each is not record.levels[0]]:
                warnings.append(waiting.not_joined(others, self._fresh_start))
        if self._needs_store():
            warnings += (waiting.not_read(*each) for each in self._only_stored())
        return warnings

    @property
    def on_the_stack(self) -> list[Number]:
        """On a card that keeps the stack, the results and numbers there that no key has used."""
        return waiting.on_the_stack(self._record, self._twin) if self._kind.keeps_stack else []

    @property
    def pieces(self) -> list[waiting.Piece]:
        """On a card that keeps the stack, the latest result and all that is not joined to it."""
        return waiting.pieces(self._record, self._twin) if self._kind.keeps_stack else []

    @property
    def slip(self) -> str:
        """What has spoiled the problem and how to go on, or nothing."""
        match self._standing:
            case Mendable(set_aside=twin):
                return passed_over.cure(self._record, twin)
            case Lost(why=why):
                return f"{why}: {self._kind.how_to_start}"
        return ""

    @property
    def caution(self) -> str:
        """A warning about what was worked out by hand in X, or nothing."""
        in_x = self._record.levels[0]
        per_cent = meant_as_a_sign(in_x)
        # A per cent of an answer is an ordinary sum.
        if per_cent and (in_x.from_leftover or not in_x.result):
            return f"type {per_cent_advice(per_cent)}"
        if not in_x.from_leftover:
            return ""
        return (
            "this was worked out from a number that the program left in the stack, which is no "
            "answer: type an earlier answer again, or keep it with STO"
        )

    @property
    def pending(self) -> list[Number]:
        """The user's numbers that wait for a key. Work on a card's result is not such."""
        return [
            each for each in self._record.waiting if not (each.result or math.isnan(each.value))
        ]

    @property
    def left_waiting(self) -> str:
        """A warning of the typed numbers that no key has taken, for when no more keys will come."""
        typed = [each for each in self.pending if each.source is Source.KEYED]
        # Beneath a result, they are named by that result's own verdict.
        if not typed or (self.latest and self.on_the_stack):
            return ""
        return passed_over.left_at_the_end(typed)

    @property
    def inputs(self) -> Inputs:
        return self._shown_twin.inputs()

    @property
    def next_steps(self) -> tuple[int, ...]:
        return self._shown_twin.next_steps()

    def is_working(self, finding: Finding) -> bool:
        """Whether its result is only a step on the way to an answer."""
        return isinstance(finding.expected, Result) and finding.expected.name in self._kind.working

    def solve(self, error_shows: bool = False) -> Solution:
        """An InputError says what to do if the problem is not whole, or may not be as meant."""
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
            raise InputError(f"{error}: {self._kind.how_to_start}") from None
        except InputError as error:
            raise InputError(f"the native model cannot take these figures: {error}") from None
        except ArithmeticError:
            raise InputError("these figures are too large or too small to be solved") from None
        return solution._replace(warnings=[*solution.warnings, *self._left_out])

    def feed(self, event: events.Event) -> Finding | None:
        """Follow one event, and give the finding if it was a stop with a result."""
        self._record.place += 1
        if isinstance(event, events.TableBegan | events.TableEnded):
            self._name_rows(event)
            return None
        # A key that shows Error at once is reported as one that did nothing but end the number.
        # If it was a search for a missing label, the program has moved as well.
        failed = self._last_key_failed
        if not isinstance(event, events.ProgramMoved):
            self._last_key_failed = isinstance(event, events.NumberEnded)
        match event:
            case events.RunStopped():
                return self._stop(event)
            case events.RunStarted(label):
                self._start(label)
            case events.KeyPressed() | events.DataLoaded():
                self._by_hand(event)
            case events.CardLoaded(registers=registers):
                self._run.is_unfinished = False
                self._record.start_from(event)
                self._ledger = Ledger(self._fresh_start, self._record.place)
                cleared = not any(registers[n] for n in PRIMARY)
                self._standing = Following(self._new_twin(cleared))
            case events.ProgramMoved():
                self._position = Elsewhere()
            case events.ProgramEdited():
                self._position, self.latest = Elsewhere(), None
            case events.TrackLost(why):
                self._run.is_unfinished = False
                self._lose(why)
            case events.NumberEnded():
                self._record.end_entry()
            case events.OutcomeSeen():
                self._record.end_line(failed)
                self._ledger.end_line(is_spoiled=isinstance(self._standing, Lost))
        return None

    def _name_rows(self, event: events.TableBegan | events.TableEnded) -> None:
        rows = self._shown_twin.table_rows()
        if isinstance(event, events.TableBegan):
            self.names.begin_table(rows, self._record.levels)
        else:
            self.names.end_table(rows, event)

    def _by_hand(self, event: events.KeyPressed | events.DataLoaded) -> None:
        record, state = self._record, self._record.state
        x, before = state.x, state.registers[:]
        cleared = isinstance(event, events.KeyPressed) and event.instruction.name == "CLREG"
        if cleared:
            self._begin_problem("CLREG", [])
            self._drop_waiting("CLREG")
        if isinstance(event, events.DataLoaded):
            record.load_registers(event.registers, event.writers)
            record.end_entry()
            state.lift |= event.enables_lift
            self.latest = None
        else:
            self._press(event.instruction)
        changed = [name for n, name in enumerate(NAMES) if state.registers[n] is not before[n]]
        guarded = [name for name in changed if name in record.guarded]
        new_inputs = any(name in record.inputs for name in changed)
        if isinstance(event, events.KeyPressed) and len(guarded) == 1 and self._what_if(*guarded):
            guarded = []
            self.latest = None
            self.answers.drop()
        if state.x is not x or state.entry or cleared or guarded or new_inputs:
            self.latest = None
        if new_inputs:
            self._outdate_answers("STO")
        if cleared:
            self._standing = Following(self._new_twin(cleared=True))
        elif guarded:
            self._stay_lost(f"register {guarded[0]} was changed by hand")

    def _what_if(self, register: str) -> bool:
        value = self._record.register(register)
        if not self._is_bundled or math.isnan(value):
            return False
        try:
            is_taken = self._twin.store_by_hand(register, value)
        except (CannotFollowError, InputError):
            return False
        if is_taken and register in self._record.stored:
            self._record.use([self._record.stored[register]])
        if is_taken and isinstance(self._position, AtStop):
            self._position = Elsewhere()
        return is_taken

    def _outdate_answers(self, key: str) -> None:
        self.answers.drop(lambda name: self._twin.outdates(key, name))

    def _note_store(self, register: str) -> None:
        """Name the number that a store is about to replace, if that was an input or is unused."""
        record = self._record
        self._next_key()
        old = record.stored.get(register)
        if old and old.place is not None and (old.is_only_stored or register in record.inputs):
            self._ledger.replaced(old.value, float(record.state.x), f" in register {register}")

    def _next_key(self) -> None:
        if self._ledger.next_key():
            self._record.use(self._record.stored.values())

    def _press(self, instruction: Instruction) -> None:
        if instruction.mnemonic == "STO":
            self._note_store(instruction.operand)
        if goes_to_label(instruction):
            self._position = AtLabel(instruction.operand)
        if not self._record.press(instruction) and instruction.operand == INDIRECT:
            self._lose("a key used a number that was left over by the program")

    def _start(self, label: str | None) -> None:
        """A run begins at a label, or with None goes on from where the program stands."""
        if label is None and isinstance(self._position, AtLabel):
            label = self._position.label
        record, key = self._record, label or "R/S"
        self.latest, self._run = None, Run(is_unfinished=True)
        self._outdate_answers(key)
        self._next_key()
        record.replace_stranded(record.waiting)
        offered, record.taken = record.waiting, []
        self._mend(key)
        twin, stored = self._twin, dict(record.stored)
        overwritten, listed = twin.overwrites(key), twin.list_for(key)
        if listed:
            self._ledger.joins(len(listed.rows), listed.noun.split()[-1])
        try:
            self._run.expected = self._next_stop(label)
        except OutOfOrderError as error:
            self._stay_lost(f"{error}{strays_in_the_way(record, twin.done)}")
        except MissingNumberError as error:
            self._miss_number(key, f"{key} {error}")
        except (CannotFollowError, InputError) as error:
            self._lose(str(error))
        else:
            self._note_data(key, overwritten)
            self._note_card_stores(stored)
            self._require_all_used(key, [each for each in offered if each.fate is Fate.USED])
        if isinstance(self._standing, Lost):
            typed = [each.value for each in offered if each.source is Source.KEYED]
            self._ledger.typed_in_vain(key, typed)

    def _begin_problem(self, key: str, figures: Sequence[Figure]) -> None:
        places = [each.origin.place for each in figures if each.origin.place is not None]
        is_bounded = not self._kind.keeps_stack and (
            key == "CLREG" or self._twin.starts_problem(key)
        )
        self._ledger.new_start(key, min(places, default=self._record.place), is_bounded)

    def _drop_waiting(self, key: str) -> None:
        """A clearing key takes no number. One that an Error stranded was given up on purpose."""
        record = self._record
        unused = passed_over.unused(record, self._twin, key)
        self._ledger.drop(key, [each.value for each in unused if not each.stranded])
        record.excuse(record.waiting)

    def _note_data(self, key: str, overwritten: float | None) -> None:
        twin, ledger, figures = self._twin, self._ledger, self._record.taken
        effect, result = twin.effect(key), self._run.expected
        starts_again = isinstance(self._standing, Lost) and effect is Effect.STARTS
        if twin.starts_problem(key) or starts_again:
            self._begin_problem(key, figures)
        if effect is Effect.CLEARS:
            self._drop_waiting(key)
        if isinstance(result, Result) and result.senseless:
            return
        if overwritten is not None and figures and self._is_of_this_problem(overwritten):
            ledger.replaced(overwritten, figures[0])
        outlasts = key in twin.keys and twin.keys[key].outlasts_start
        is_listed = effect in (Effect.ADDS, Effect.APPENDS)
        is_data = (
            effect is not Effect.ASKS and not outlasts and isinstance(self._standing, Following)
        )
        ledger.took(Entry(key, figures, not is_listed), is_data or starts_again)

    def _is_of_this_problem(self, figure: float) -> bool:
        place = figure.origin.place if isinstance(figure, Figure) else None
        return place is None or place >= self._ledger.start

    def _note_card_stores(self, before: Mapping[str, Number]) -> None:
        """Name a number that the user stored for this problem, and that the card overwrote."""
        for register, old in before.items():
            new = self._record.stored[register]
            if new is not old and old.is_only_stored:
                self._ledger.replaced(old.value, new.value, f" in register {register}")

    def _mend(self, key: str) -> None:
        """Go back to the twin that was set aside, if this key takes the numbers that it lacks."""
        standing = self._standing
        if isinstance(standing, Mendable):
            if again := passed_over.keyed_again(self._record, standing.set_aside, key):
                self._record.mend(again)
                self._ledger.mended()
                self._standing = Following(standing.set_aside)
                return
            self._standing = Lost(standing.twin, standing.why)
        self._record.give_up_mending()

    def _next_stop(self, label: str | None) -> Result | NoVerdict | None:
        if label is not None:
            self._position = AtStop(self._twin.begin(label))
        if isinstance(self._position, AtStop):
            for expected in self._position.stops:
                return self._twin.completed(expected) if isinstance(expected, Result) else expected
        raise OutOfOrderError("R/S was pressed, but the card had no further answer to show")

    def _miss_number(self, key: str, why: str) -> None:
        twin = self._twin
        if twin.effect(key) is Effect.ASKS and not passed_over.unused(self._record, twin, key):
            self._position = Elsewhere()
            self._run.expected = NoVerdict(f"{why}: type it, and press {key} again")
        else:
            self._lose(why)

    def _require_all_used(self, key: str, taken: list[Number]) -> None:
        record, twin, effect = self._record, self._twin, self._twin.effect(key)
        if effect is Effect.STARTS and not twin.keeps_stack:
            record.excuse(passed_over.false_start(record, taken))
        unused = passed_over.unused(record, twin, key)
        below = record.levels[2:] if twin.keeps_stack else []
        if below and below[0] in unused:
            left = [each for each in unused if each in below]
            self._run.withheld = NoVerdict(passed_over.below_the_result(left))
        unused = [each for each in unused if each not in below]
        if unused or record.with_fate(Fate.PASSED_OVER):
            self._pass_over(unused, key)
            return
        if effect in (Effect.STARTS, Effect.CLEARS):
            self._standing = Following(twin)
        self._note_unused()

    def _note_unused(self) -> None:
        """Name what the card goes on without, although that is no slip."""
        record, ledger = self._record, self._ledger
        if self._kind.keeps_stack:
            for figure in record.taken:
                self._note_copy(figure)
            ledger.pushed_off(list(map(waiting.rough, waiting.pushed_off(record, self._twin))))
            return
        worked = self.pending
        record.excuse(worked)
        ledger.left_unused([each.value for each in worked if not each.seen])
        # A sum that had a line of its own may have been done only to be seen.
        for each in worked:
            if each.seen and each.value not in record.taken:
                ledger.remark(f"the {number(each.value)} that you worked out is not in the problem")

    def _note_copy(self, figure: Figure) -> None:
        """A result that the user has read and typed again is joined in that way."""
        for each in self.on_the_stack:
            if each.source is Source.RESULT and each.seen and figure.is_copy_of(each.value):
                self._record.use([each])
                self._ledger.remark(f"{number(figure)} is taken for the earlier result")
                return

    def _pass_over(self, unused: list[Number], key: str) -> None:
        record, twin = self._record, self._twin
        record.pass_over(unused, key)
        why = passed_over.cause(record, twin)
        self._lose(why)
        if cure := passed_over.cure(record, twin):
            self._standing = Mendable(self._twin, why, set_aside=twin)
            self._run.expected = NoVerdict(cure)

    def _levels_left(self) -> str:
        """The old levels of the stack that are known to lie above a result, such as "ztt"."""
        if self._kind.keeps_stack:
            return "ztt"
        key = self._kind.keys.get(self._twin.last_key)
        return "x" if key and key.lifts and self._is_bundled else ""

    def _stop(self, stop: events.RunStopped) -> Finding | None:
        run, shown = self._run, stop.x
        run.is_unfinished = False
        if isinstance(run.expected, Result) and run.expected.senseless and shown is not None:
            self._lose(run.expected.note)
        expected = run.expected
        result = expected if isinstance(expected, Result) else None
        has_answer = result is not None and result.exact is not None
        kept = self._twin.kept() if self._is_bundled else {}
        self._record.after_run(result, self._levels_left() if has_answer else "", kept)
        if shown is None:
            self._position = Elsewhere()
            if expected is None or has_answer:
                self._stay_lost("the program stopped with Error")
        elif run.withheld and has_answer:
            expected = run.withheld
        if expected is not None:
            self.latest = self._with_ledger(Finding(expected, shown, stop.notation, stop.digits))
            self.answers.add(self.latest, self.is_working(self.latest))
        return self.latest

    def _shown_by(self, result: Result) -> Shown:
        key = self._kind.keys.get(self._twin.last_key)
        if key is None or key.effect is Effect.ASKS:
            return Shown.ANSWER
        if result.name in self._kind.subtotals:
            return Shown.SUBTOTAL
        return Shown.RUNNING_ANSWER if key.adds_to else Shown.ANSWER

    def _with_ledger(self, finding: Finding) -> Finding:
        """Tell the ledger of an answer, and the answer what it leaves out."""
        result = finding.expected
        finding = finding._replace(problem_remarks=tuple(self.remarks))
        if isinstance(result, NoVerdict) or result.senseless or self.is_working(finding):
            return finding
        if result.exact is None:
            self._ledger.settle()
            return finding
        self._ledger.shows(self._shown_by(result), self._record.place)
        return finding._replace(problem_warnings=tuple(self._left_out))
