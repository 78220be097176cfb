"""The one cross-check behind the screen, `run` and `replay`: feeds a twin with what happened.

After a slip the twin is replaced by one that knows nothing. So whatever depends on the spoiled
problem gets no verdict, with the slip as its reason, until the card's keys have begun another.
"""

from decimal import Decimal

from rpn_reliability.cards import twins
from rpn_reliability.cards.catalog import Card
from rpn_reliability.cards.crosscheck.events import (
    EDITED,
    ERROR,
    RESUME,
    SEEN,
    Event,
    Happened,
    goes_to_label,
)
from rpn_reliability.cards.crosscheck.keyed_numbers import KeyedNumbers, registers_used
from rpn_reliability.cards.crosscheck.origins import Origin, Source
from rpn_reliability.cards.crosscheck.slips import (
    CannotFollowError,
    MissingNumberError,
    OutOfOrderError,
)
from rpn_reliability.cards.crosscheck.unused_numbers import UnusedNumbers, waiting_reason
from rpn_reliability.cards.crosscheck.verdicts import Finding, NoVerdict, Result
from rpn_reliability.cards.twins.base import Stops
from rpn_reliability.machine.instructions import BY_NAME, INDIRECT
from rpn_reliability.machine.registers import NAMES, PRIMARY


class Checker:
    def __init__(self, card: Card) -> None:
        self._kind = twins.load(card.keycard.twin)
        self._guarded = registers_used(card.program.steps) - set(
            map(NAMES.index, self._kind.inputs)
        )
        self._keyed = KeyedNumbers(self._kind.inputs, self._guarded)
        self._restart(cleared=False)
        self._expected: Result | NoVerdict | None = None
        self._waiting = ""
        self.latest: Finding | None = None

    def _restart(self, cleared: bool, why: str = "") -> None:
        self._twin = self._kind(self._keyed, cleared)
        self._why_lost = why
        self._label: str | None = None
        self._stops: Stops | None = None
        self._unused: UnusedNumbers | None = None

    def _lose(self, why: str) -> None:
        self._restart(cleared=False, why=why)
        self._expected = NoVerdict(f"{why}: {self._kind.how_to_start}")

    def feed(self, event: Event) -> Finding | None:
        """Follow one event. Returns the finding if it was a stop with a result."""
        happened, details = event
        if happened is Happened.STOP:
            return self._stop(*details)
        if happened is Happened.LOAD:
            self._keyed.start_from(*details)
            self._restart(cleared=not any(self._keyed.state.registers[n] for n in PRIMARY))
        elif happened in (Happened.KEY, Happened.DATA):
            self._by_hand(event)
        elif happened is Happened.START:
            self._start(details[0])
        elif happened is Happened.MOVED:
            self._label = self._stops = None
            if details == (EDITED,):
                self.latest = None
        elif happened is Happened.LOST:
            self._lose(details[0])
        elif details != (SEEN,):
            self._keyed.end_entry()
        elif self._unused:
            self._unused.seen = True
        return None

    def _by_hand(self, event: Event) -> None:
        state = self._keyed.state
        x, registers = state.x, state.registers[:]
        if event.happened is Happened.DATA:
            self._keyed.load_registers(event.details)
        else:
            self._press(event.details[0])
        changed = [n for n in range(len(NAMES)) if state.registers[n] is not registers[n]]
        guarded = [NAMES[n] for n in changed if n in self._guarded]
        new_inputs = any(NAMES[n] in self._kind.inputs for n in changed)
        cleared = event.details == ("CLREG",)
        if state.x is not x or state.entry or cleared or guarded or new_inputs:
            self.latest = None
        if cleared:
            self._restart(cleared=True)
        elif guarded:
            self._lose(self._why_lost or f"register {guarded[0]} was changed by hand")

    def _press(self, name: str) -> None:
        instruction = BY_NAME[name]
        if goes_to_label(instruction):
            self._label = instruction.operand
        try:
            self._keyed.press(instruction)
        except CannotFollowError as error:
            if instruction.operand == INDIRECT:
                self._lose(str(error))

    def _start(self, label: str) -> None:
        start = self._label if label == RESUME else label
        key, self._waiting = start or RESUME, ""
        self.latest = self._label = None
        mended = self._mend(key)
        try:
            self._expected = self._next_stop(start)
        except OutOfOrderError as error:
            self._lose(self._why_lost or str(error))
        except MissingNumberError as error:
            self._miss_number(key, f"{key} {error}")
        except CannotFollowError as error:
            self._lose(str(error))
        else:
            self._require_all_used(key, mended)

    def _next_stop(self, start: str | None) -> Result | NoVerdict | None:
        if start is not None:
            self._stops = self._twin.begin(start)
        for expected in self._stops or ():
            return expected
        raise OutOfOrderError("R/S was pressed where the card had nothing more to give")

    def _miss_number(self, key: str, why: str) -> None:
        if key in self._kind.questions and not self._unused_numbers(key):
            self._stops = None
            self._expected = NoVerdict(f"{why}: key it, and press {key} again")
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

    def _stop(self, x: str, notation: str, digits: str) -> Finding | None:
        shown = None if x == ERROR else Decimal(x)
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
            self.latest = Finding(expected, shown, notation, int(digits))
        return self.latest
