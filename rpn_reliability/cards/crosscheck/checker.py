"""The one cross-check behind the screen, `run` and `replay`: feeds a twin with what happened.

After a slip the twin is replaced by one that knows nothing. So whatever depends on the spoiled
problem gets no verdict, with the slip as its reason, until the card's keys have begun another.
"""

import math
from collections.abc import Sequence

from rpn_reliability.cards.crosscheck import events, passed_over
from rpn_reliability.cards.crosscheck.dropped import Dropped
from rpn_reliability.cards.crosscheck.names import RowNames
from rpn_reliability.cards.crosscheck.record import Fate, Number, Record
from rpn_reliability.cards.crosscheck.slips import (
    CannotFollowError,
    MissingNumberError,
    OutOfOrderError,
)
from rpn_reliability.cards.crosscheck.twin import (
    Effect,
    IncompleteError,
    Inputs,
    Solution,
    Stops,
    Twin,
)
from rpn_reliability.cards.crosscheck.verdicts import Answers, Finding, NoVerdict, Result
from rpn_reliability.cards.crosscheck.watched_machine import goes_to_label
from rpn_reliability.errors import InputError
from rpn_reliability.machine.instructions import INDIRECT, Instruction
from rpn_reliability.machine.registers import NAMES, PRIMARY


class Checker:
    def __init__(self, steps: bytes, kind: type[Twin], is_bundled: bool = False) -> None:
        """Only of a bundled listing is it known where it keeps the user's figures."""
        self._kind, self._is_bundled = kind, is_bundled
        self._dropped = Dropped()
        self._record = Record(steps, kind.input_registers)
        self.answers = Answers()
        self.names = RowNames()
        self._restart(cleared=False)
        self._expected: Result | NoVerdict | None = None
        self._below_result: list[Number] = []
        self._last_key_failed = False
        self.latest: Finding | None = None
        self.unfinished = False
        """Whether a run has started and has not come to its stop."""

    def _restart(self, cleared: bool, why: str = "") -> None:
        self._twin = self._kind(self._record, cleared)
        self._record.kept.clear()
        self.answers.drop()
        self._why_lost = why
        self._label: str | None = None
        self._stops: Stops | None = None
        self._set_aside: Twin | None = None
        """The twin that lacks only the numbers passed over, while that can be mended."""

    def _lose(self, why: str) -> None:
        self._restart(cleared=False, why=why)
        self._dropped = Dropped()
        self._expected = NoVerdict(f"{why}: {self._kind.how_to_start}")

    @property
    def slip(self) -> str:
        """What has spoiled the problem and how to go on, or nothing."""
        if self._set_aside:
            return passed_over.cure(self._record, self._set_aside)
        return f"{self._why_lost}: {self._kind.how_to_start}" if self._why_lost else ""

    @property
    def caution(self) -> str:
        """A warning about what was worked out by hand in X, or nothing."""
        if not self._record.levels[0].from_leftover:
            return ""
        return (
            "this was worked out from a number that the program left in the stack, which is no "
            "answer: type an earlier answer again, or keep it with STO"
        )

    @property
    def pending(self) -> list[Number]:
        """The user's numbers that wait for a key. Work on a card's result is not such."""
        return [each for each in self._record.waiting if not each.result]

    @property
    def inputs(self) -> Inputs:
        return (self._set_aside or self._twin).inputs()

    @property
    def next_steps(self) -> tuple[int, ...]:
        return (self._set_aside or self._twin).next_steps()

    def is_working(self, finding: Finding) -> bool:
        """Whether its result is only a step on the way to an answer."""
        return isinstance(finding.expected, Result) and finding.expected.name in self._kind.working

    def solve(self, error_shows: bool = False) -> Solution:
        """An InputError says what to do if the problem is not whole, or may not be as meant."""
        if self.slip:
            raise InputError(self.slip)
        if self.unfinished:
            raise InputError("the program has not finished: press R/S to let it go on")
        refused = self._expected
        if error_shows and isinstance(refused, Result) and refused.senseless:
            raise InputError(f"{refused.note}. Type CLX to clear the Error, and put that right")
        if self.pending:
            raise InputError(passed_over.still_waiting(self.pending))
        try:
            return self._twin.solve()
        except IncompleteError as error:
            raise InputError(str(error)) from None
        except CannotFollowError as error:
            raise InputError(f"{error}: {self._kind.how_to_start}") from None
        except InputError as error:
            raise InputError(f"the native model cannot take these figures: {error}") from None
        except ArithmeticError:
            raise InputError("these figures are too large or too small to be solved") from None

    def feed(self, event: events.Event) -> Finding | None:
        """Follow one event, and give the finding if it was a stop with a result."""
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
                self.unfinished = False
                return self._stop(event)
            case events.RunStarted(label):
                self.unfinished = True
                self._start(label or self._label)
            case events.KeyPressed() | events.DataLoaded():
                self._by_hand(event)
            case events.CardLoaded(registers=registers):
                self.unfinished = False
                self._record.start_from(event)
                self._restart(cleared=not any(registers[n] for n in PRIMARY))
            case events.ProgramMoved():
                self._label = self._stops = None
            case events.ProgramEdited():
                self._label = self._stops = self.latest = None
            case events.TrackLost(why):
                self.unfinished = False
                self._lose(why)
            case events.NumberEnded():
                self._record.end_entry()
            case events.OutcomeSeen():
                self._record.end_line(failed)
        return None

    def _name_rows(self, event: events.TableBegan | events.TableEnded) -> None:
        rows = (self._set_aside or self._twin).table_rows()
        if isinstance(event, events.TableBegan):
            self.names.begin_table(rows, self._record.levels)
        else:
            self.names.end_table(rows, event.names)

    def _by_hand(self, event: events.KeyPressed | events.DataLoaded) -> None:
        record, state = self._record, self._record.state
        x, before = state.x, state.registers[:]
        if isinstance(event, events.DataLoaded):
            record.load_registers(event.registers)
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
        cleared = isinstance(event, events.KeyPressed) and event.instruction.name == "CLREG"
        if state.x is not x or state.entry or cleared or guarded or new_inputs:
            self.latest = None
        if new_inputs:
            self._outdate_answers("STO")
        if cleared:
            self._dropped.new_start("CLREG")
            self._restart(cleared=True)
        elif guarded:
            self._lose(self._why_lost or f"register {guarded[0]} was changed by hand")

    def _what_if(self, register: str) -> bool:
        value = self._record.register(register)
        if not self._is_bundled or math.isnan(value):
            return False
        try:
            is_taken = self._twin.what_if(register, value)
        except (CannotFollowError, InputError):
            return False
        if is_taken:
            self._record.kept[register], self._stops = value, None
        return is_taken

    def _outdate_answers(self, key: str) -> None:
        self.answers.drop(lambda name: self._twin.outdates(key, name))

    def _press(self, instruction: Instruction) -> None:
        if goes_to_label(instruction):
            self._label = instruction.operand
        if not self._record.press(instruction) and instruction.operand == INDIRECT:
            self._lose("a key used a number that was left over by the program")

    def _start(self, start: str | None) -> None:
        """A run begins at a label, or with None goes on from where it stopped."""
        record, key = self._record, start or "R/S"
        self.latest = self._label = None
        self._below_result = []
        self._outdate_answers(key)
        record.replace_stranded(record.waiting)
        offered, record.taken = record.waiting, []
        self._mend(key)
        try:
            self._expected = self._next_stop(start)
        except OutOfOrderError as error:
            self._lose(self._why_lost or str(error))
        except MissingNumberError as error:
            self._miss_number(key, f"{key} {error}")
        except (CannotFollowError, InputError) as error:
            self._lose(str(error))
        else:
            self._note_data(key, record.taken)
            self._require_all_used(key, [each for each in offered if each.fate is Fate.USED])

    def _note_data(self, key: str, figures: Sequence[float]) -> None:
        effect, result = self._twin.effect(key), self._expected
        if effect in (Effect.STARTS, Effect.CLEARS) and self._twin.outdates(key, ""):
            self._dropped.new_start(key, figures)
        self._dropped.taken(key, effect, figures)
        if isinstance(result, Result) and (
            result.name not in self._kind.working or result.senseless
        ):
            self._dropped.settled()
            warning = "; ".join(filter(None, [result.warning, self._dropped.warning]))
            self._expected = result._replace(warning=warning)

    def _mend(self, key: str) -> None:
        """Bring back the twin from before a slip, if this key takes what was passed over."""
        twin, self._set_aside = self._set_aside, None
        if twin and (again := passed_over.keyed_again(self._record, twin, key)):
            self._record.mend(again)
            self._twin, self._why_lost = twin, ""
        else:
            self._record.give_up_mending()

    def _next_stop(self, start: str | None) -> Result | NoVerdict | None:
        if start is not None:
            self._stops = self._twin.begin(start)
        for expected in self._stops or ():
            if isinstance(expected, Result):
                return expected._replace(in_words=self._kind.symbols.get(expected.name, ""))
            return expected
        raise OutOfOrderError("R/S was pressed, but the card had no further answer to show")

    def _miss_number(self, key: str, why: str) -> None:
        twin = self._twin
        if twin.effect(key) is Effect.ASKS and not passed_over.unused(self._record, twin, key):
            self._stops = None
            self._expected = NoVerdict(f"{why}: type it, and press {key} again")
        else:
            self._lose(why)

    def _require_all_used(self, key: str, taken: list[Number]) -> None:
        record, twin, effect = self._record, self._twin, self._twin.effect(key)
        if effect is Effect.CLEARS:
            record.excuse(record.waiting)
        elif effect is Effect.STARTS and not twin.keeps_stack:
            record.excuse(passed_over.false_start(record, taken))
        unused = passed_over.unused(record, twin, key)
        below = record.levels[2:] if twin.keeps_stack else []
        if below and below[0] in unused:
            self._below_result = [each for each in unused if each in below]
        unused = [each for each in unused if each not in below]
        if unused or record.with_fate(Fate.PASSED_OVER):
            record.pass_over(unused, key)
            self._lose(passed_over.cause(record, twin))
            if cure := passed_over.cure(record, twin):
                self._set_aside, self._expected = twin, NoVerdict(cure)
        elif effect in (Effect.STARTS, Effect.CLEARS):
            self._why_lost = ""

    def _stop(self, stop: events.RunStopped) -> Finding | None:
        shown = stop.x
        if isinstance(self._expected, Result) and self._expected.senseless and shown is not None:
            self._lose(self._expected.note)
        expected = self._expected
        result = expected if isinstance(expected, Result) else None
        has_answer = result is not None and result.exact is not None
        if not self._is_bundled:
            self._record.kept.clear()
        key = self._kind.keys.get(self._twin.last_key)
        leaves = (
            "ztt" if self._kind.keeps_stack else "x" * bool(key and key.lifts and self._is_bundled)
        )
        self._record.after_run(result, leaves if has_answer else "")
        if shown is None:
            self._stops = None
            if expected is None or has_answer:
                self._lose(self._why_lost or "the program stopped with Error")
        elif self._below_result and has_answer:
            expected = NoVerdict(passed_over.below_the_result(self._below_result))
        if expected is not None:
            self.latest = Finding(expected, shown, stop.notation, stop.digits)
            self.answers.add(self.latest, self.is_working(self.latest))
        return self.latest
