"""The one cross-check behind the screen, `run` and `replay`: feeds a twin with what happened.

After a slip the twin is replaced by one that knows nothing. So whatever depends on the spoiled
problem gets no verdict, with the slip as its reason, until the card's keys have begun another.
"""

from rpn_reliability.cards.crosscheck import events
from rpn_reliability.cards.crosscheck.answers import Answers
from rpn_reliability.cards.crosscheck.keyed_numbers import KeyedNumbers, registers_used
from rpn_reliability.cards.crosscheck.origins import Origin, Source
from rpn_reliability.cards.crosscheck.slips import (
    CannotFollowError,
    IncompleteError,
    MissingNumberError,
    OutOfOrderError,
)
from rpn_reliability.cards.crosscheck.twin import Inputs, Solution, Stops, Twin
from rpn_reliability.cards.crosscheck.unused_numbers import (
    UnusedNumbers,
    pending_reason,
    waiting_reason,
)
from rpn_reliability.cards.crosscheck.verdicts import Finding, NoVerdict, Result
from rpn_reliability.cards.crosscheck.watched_machine import goes_to_label
from rpn_reliability.errors import InputError
from rpn_reliability.machine.instructions import INDIRECT, Instruction
from rpn_reliability.machine.registers import NAMES, PRIMARY


class Checker:
    def __init__(self, steps: bytes, kind: type[Twin]) -> None:
        self._kind = kind
        self._guarded = registers_used(steps) - set(map(NAMES.index, self._kind.input_registers))
        self._keyed = KeyedNumbers(self._kind.input_registers, self._guarded)
        self.answers = Answers()
        self._restart(cleared=False)
        self._expected: Result | NoVerdict | None = None
        self._waiting = ""
        self._last_key_failed = False
        self.latest: Finding | None = None
        self.unfinished = False
        """Whether a run has started and has not come to its stop."""

    def _restart(self, cleared: bool, why: str = "") -> None:
        self._twin = self._kind(self._keyed, cleared)
        self.answers.drop()
        self._why_lost = why
        self._label: str | None = None
        self._stops: Stops | None = None
        self._unused: UnusedNumbers | None = None

    def _lose(self, why: str) -> None:
        self._restart(cleared=False, why=why)
        self._expected = NoVerdict(f"{why}: {self._kind.how_to_start}")

    @property
    def slip(self) -> str:
        """Give what has spoiled the problem and how to go on, or an empty text if nothing has."""
        if self._unused:
            return self._unused.cure
        return f"{self._why_lost}: {self._kind.how_to_start}" if self._why_lost else ""

    @property
    def pending(self) -> list[Origin]:
        """Give the user's numbers that wait for a key. Work on a card's result is not such."""
        return [each for each in self._keyed.origins.unused() if not each.result]

    @property
    def _in_hand(self) -> Twin:
        """After a slip that can be mended, the user goes on with the twin from before it."""
        return self._unused.twin if self._unused else self._twin

    @property
    def inputs(self) -> Inputs:
        """Give the numbers of the problem so far."""
        return self._in_hand.inputs()

    @property
    def next_steps(self) -> tuple[int, ...]:
        """Give the numbers of the bundled keycard's instructions that may be followed next."""
        return self._in_hand.next_steps()

    def is_working(self, finding: Finding) -> bool:
        """Take a finding, and say whether its result is only a step on the way to an answer."""
        return isinstance(finding.expected, Result) and finding.expected.name in self._kind.working

    def solve(self, error_shows: bool = False) -> Solution:
        """Take whether the calculator shows Error, and give the native answer to the problem.

        If the problem is not whole, or may not be the one meant, this raises an InputError that
        says what to do.
        """
        if self.slip:
            raise InputError(self.slip)
        if self.unfinished:
            raise InputError("the program has not finished: press R/S to let it go on")
        refused = self._expected
        if error_shows and isinstance(refused, Result) and refused.senseless:
            raise InputError(f"{refused.note}. Type CLX to clear the Error, and put that right")
        if self.pending:
            raise InputError(pending_reason(self.pending))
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
                self._keyed.start_from(event)
                self._restart(cleared=not any(registers[n] for n in PRIMARY))
            case events.ProgramMoved():
                self._label = self._stops = None
            case events.ProgramEdited():
                self._label = self._stops = self.latest = None
            case events.TrackLost(why):
                self.unfinished = False
                self._lose(why)
            case events.NumberEnded():
                self._keyed.end_entry()
            case events.OutcomeSeen():
                self._end_line(failed)
        return None

    def _end_line(self, failed: bool) -> None:
        self._keyed.origins.end_line(failed)
        if self._unused:
            self._unused.seen = True

    def _by_hand(self, event: events.KeyPressed | events.DataLoaded) -> None:
        state = self._keyed.state
        x, registers = state.x, state.registers[:]
        if isinstance(event, events.DataLoaded):
            self._keyed.load_registers(event.registers)
            self.latest = None
        else:
            self._press(event.instruction)
        changed = [n for n in range(len(NAMES)) if state.registers[n] is not registers[n]]
        guarded = [NAMES[n] for n in changed if n in self._guarded]
        new_inputs = any(NAMES[n] in self._kind.input_registers for n in changed)
        cleared = isinstance(event, events.KeyPressed) and event.instruction.name == "CLREG"
        if state.x is not x or state.entry or cleared or guarded or new_inputs:
            self.latest = None
        if new_inputs:
            self._outdate_answers("STO")
        if cleared:
            self._restart(cleared=True)
        elif guarded:
            self._lose(self._why_lost or f"register {guarded[0]} was changed by hand")

    def _outdate_answers(self, key: str) -> None:
        self.answers.drop(lambda name: self._twin.outdates(key, name))

    def _press(self, instruction: Instruction) -> None:
        if goes_to_label(instruction):
            self._label = instruction.operand
        try:
            self._keyed.press(instruction)
        except CannotFollowError as error:
            if instruction.operand == INDIRECT:
                self._lose(str(error))

    def _start(self, start: str | None) -> None:
        """A run begins at a label, or with None goes on from where it stopped."""
        key, self._waiting = start or "R/S", ""
        self.latest = self._label = None
        self._outdate_answers(key)
        origins = self._keyed.origins
        origins.replace_stranded(origins.unused())
        offered, mended = origins.unused(), self._mend(key)
        try:
            self._expected = self._next_stop(start)
        except OutOfOrderError as error:
            self._lose(self._why_lost or str(error))
        except MissingNumberError as error:
            self._miss_number(key, f"{key} {error}")
        except CannotFollowError as error:
            self._lose(str(error))
        else:
            if key in self._kind.starting and not self._kind.keeps_stack:
                origins.excuse_false_start([each for each in offered if each.used])
            self._require_all_used(key, mended)

    def _next_stop(self, start: str | None) -> Result | NoVerdict | None:
        if start is not None:
            self._stops = self._twin.begin(start)
        for expected in self._stops or ():
            if isinstance(expected, Result):
                return expected._replace(in_words=self._kind.symbols.get(expected.name, ""))
            return expected
        raise OutOfOrderError("R/S was pressed, but the card had no further answer to show")

    def _miss_number(self, key: str, why: str) -> None:
        if key in self._kind.questions and not self._unused_numbers(key):
            self._stops = None
            self._expected = NoVerdict(f"{why}: type it, and press {key} again")
        else:
            self._lose(why)

    def _unused_numbers(self, key: str) -> list[Origin]:
        """A side calculation may be left unused, unless it looks like one of the card's inputs."""
        return [
            origin
            for origin in self._keyed.origins.unused()
            if origin.source is Source.KEYED
            or (not origin.result and self._twin.looks_like_input(key, origin.value))
        ]

    def _mend(self, key: str) -> UnusedNumbers | None:
        """Bring back the twin from before a slip, if this key takes what was left unused."""
        slip, self._unused = self._unused, None
        if slip is None or not slip.mend(key, self._unused_numbers(key)):
            return None
        self._twin, self._why_lost = slip.twin, ""
        self._keyed.stores_in_doubt = False
        return slip

    def _require_all_used(self, key: str, mended: UnusedNumbers | None) -> None:
        if key in self._kind.clearing:
            self._keyed.origins.excuse_unused()
        unused = self._unused_numbers(key)
        if self._kind.keeps_stack:
            below = self._keyed.origins.levels[2:]
            if below[0] in unused:
                self._waiting = waiting_reason([each for each in unused if each in below])
            unused = [each for each in unused if each not in below]
        if mended and (unused or mended.numbers):
            mended.numbers += unused
            self._leave_unused(mended)
        elif unused:
            self._leave_unused(UnusedNumbers(self._twin, key, unused))
        elif key in self._kind.starting + self._kind.clearing:
            self._why_lost = ""

    def _leave_unused(self, slip: UnusedNumbers) -> None:
        self._lose(slip.cause)
        self._keyed.stores_in_doubt = True
        if cure := slip.cure:
            self._unused, self._expected = slip, NoVerdict(cure)

    def _stop(self, stop: events.RunStopped) -> Finding | None:
        shown = stop.x
        if isinstance(self._expected, Result) and self._expected.senseless and shown is not None:
            self._lose(self._expected.note)
        expected = self._expected
        result = expected if isinstance(expected, Result) else None
        has_answer = result is not None and result.exact is not None
        self._keyed.after_run(result, self._kind.keeps_stack and has_answer)
        if shown is None:
            self._stops = None
            if expected is None or has_answer:
                self._lose(self._why_lost or "the program stopped with Error")
        elif self._waiting and has_answer:
            expected = NoVerdict(self._waiting)
        if expected is not None:
            self.latest = Finding(expected, shown, stop.notation, stop.digits)
            self.answers.add(self.latest, self.is_working(self.latest))
        return self.latest
