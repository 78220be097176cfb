"""The one cross-check behind the screen, `run` and `replay`: feeds a twin with what happened."""

from decimal import Decimal

from rpn_reliability.cards import twins
from rpn_reliability.cards.case import Card
from rpn_reliability.cards.keyed import CannotFollowError, Keyed, registers_used
from rpn_reliability.cards.twins.base import Stops
from rpn_reliability.cards.verdicts import Finding, NoVerdict, Result
from rpn_reliability.cards.watch import ERROR, RESUME, Event, Happened, goes_to_label
from rpn_reliability.machine.instructions import BY_NAME, INDIRECT
from rpn_reliability.machine.registers import NAMES, PRIMARY


class Checker:
    def __init__(self, card: Card) -> None:
        self._kind = twins.load(card.face.twin)
        self._keyed = Keyed()
        self._guarded = registers_used(card.program.steps) - set(
            map(NAMES.index, self._kind.inputs)
        )
        self._restart(cleared=False)
        self._expected: Result | NoVerdict | None = None
        self.latest: Finding | None = None

    def _restart(self, cleared: bool, why: str = "") -> None:
        self._twin = self._kind(self._keyed, cleared)
        self._why_lost = why
        self._label: str | None = None
        self._stops: Stops | None = None

    def _lose(self, why: str) -> None:
        why = self._why_lost or why
        self._restart(cleared=False, why=why)
        self._expected = NoVerdict(f"{why}; {self._kind.how_to_start}")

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
        elif happened is Happened.LOST:
            self._why_lost = ""
            self._lose(details[0])
        else:
            self._keyed.end_entry()
        return None

    def _by_hand(self, event: Event) -> None:
        state = self._keyed.state
        x, registers = state.x, state.registers[:]
        if event.happened is Happened.DATA:
            state.registers[:] = map(Decimal, event.details)
        else:
            self._press(event.details[0])
        if state.x is not x or state.entry:
            self.latest = None
        changed = [n for n in sorted(self._guarded) if state.registers[n] is not registers[n]]
        if event.details == ("CLREG",):
            self._restart(cleared=True)
        elif changed:
            self._lose(f"register {NAMES[changed[0]]} was changed by hand")

    def _press(self, name: str) -> None:
        instruction = BY_NAME[name]
        if goes_to_label(instruction):
            self._label = instruction.operand
        try:
            self._keyed.press(instruction)
        except CannotFollowError as error:
            self._keyed.after_run(None, False, ())
            if instruction.operand == INDIRECT:
                self._lose(str(error))

    def _start(self, label: str) -> None:
        start = self._label if label == RESUME else label
        self.latest = self._label = None
        try:
            if start is not None:
                self._stops = self._twin.begin(start)
            if self._stops is None:
                raise StopIteration
            self._expected = next(self._stops)
            self._why_lost = ""
        except StopIteration:
            self._lose("R/S came out of order")
        except CannotFollowError as error:
            self._lose(str(error))

    def _stop(self, x: str, notation: str, digits: str) -> Finding | None:
        expected, shown = self._expected, None if x == ERROR else Decimal(x)
        result = expected if isinstance(expected, Result) else Result("", None)
        self._keyed.after_run(result.exact, result.drops_stack, self._guarded)
        if shown is None:
            self._stops = None
            if expected is None or result.exact is not None:
                self._lose("the program stopped with Error")
        if expected is not None:
            self.latest = Finding(expected, shown, notation, int(digits))
        return self.latest
