"""The twin of a keycard with `[checks]`. Each key is a whole problem, which a formula solves."""

from collections.abc import Mapping, Sequence
from typing import ClassVar

from rpn_reliability.cards.crosscheck.results import refused, to_within
from rpn_reliability.cards.crosscheck.rounding import EITHER_SIDE
from rpn_reliability.cards.crosscheck.twin import Effect, Inputs, Key, Stops, Twin
from rpn_reliability.cards.crosscheck.verdicts import NoVerdict, Result
from rpn_reliability.cards.keycard.checks import KeyCheck
from rpn_reliability.cards.keycard.formulas.arithmetic import (
    NoValueError,
    OutOfReachError,
    SenselessError,
)
from rpn_reliability.cards.keycard.reader import Keycard
from rpn_reliability.wording import number, percent

# An answer that is off by just the tolerance must not fail on a binary fraction.
_ROUNDING = 1 + 1e-9
_HIDDEN_TOLERANCE = 1e-6


def _result(check: KeyCheck, figures: Mapping[str, float], problem: str) -> Result | NoVerdict:
    try:
        for condition in check.requires:
            if not condition.value(figures):
                raise SenselessError(f"the keycard requires {condition.text}")
        exact = check.exact.value(figures)
    except SenselessError as error:
        return refused(check.name, problem, str(error))
    except NoValueError as error:
        return Result(check.name, None, problem, str(error))
    except OutOfReachError as error:
        subject = f"the formula for {problem}" if problem else "the formula"
        return NoVerdict(f"{subject} cannot be worked out: {error}")
    result = Result(
        check.name, exact, problem, advice="; ".join(check.exact.advice), unsafe=EITHER_SIDE
    )
    # Our own cards choose a display that suits them, but at FIX 2 every good part shows 1.00.
    result = result._replace(hidden_tolerance=check.tolerance or _HIDDEN_TOLERANCE)
    if not check.tolerance:
        return result
    advice = [f"the keycard's tolerance is {percent(check.tolerance)}", *check.exact.advice]
    allowed = check.tolerance * abs(exact) * _ROUNDING
    return to_within(result, allowed)._replace(advice="; ".join(advice))


class FormulaTwin(Twin):
    keycard: ClassVar[Keycard]

    def reset(self) -> None:
        self._taken: dict[str, float] = {}
        self._unchecked_key = ""

    def inputs(self) -> Inputs:
        return Inputs(self._taken)

    def outdates(self, pressed: str, name: str) -> bool:
        return pressed == "STO" or (pressed in self.keys and bool(self.keys[pressed].roles))

    def reads_registers(self) -> bool:
        check = self.keycard.checks.get(self.last_key)
        return bool(check and check.registers)

    def key_needed_for(self, unused: Sequence[float], pressed: str) -> str:
        check = self.keycard.checks.get(pressed)
        return "STO" if check and check.registers and len(unused) == 1 else ""

    def begin(self, label: str) -> Stops:
        self.last_key = label
        if check := self.keycard.checks.get(label):
            yield self._checked(check)
            unchecked = (
                f"R/S is not checked: the keycard's formula is for the first stop of {label}"
            )
        else:
            self._unchecked_key = label
            unchecked = f"{label} is not checked: the keycard has no [checks.{label}]"
        while True:
            # Nothing says how many numbers the program takes here, so none can be called unused.
            self.record.excuse(self.record.waiting)
            yield NoVerdict(unchecked, is_slip=False)

    def _checked(self, check: KeyCheck) -> Result | NoVerdict:
        figures: dict[str, float] = dict(zip(check.inputs, self.take(*check.inputs), strict=True))
        self._taken = dict(figures)
        for name, register in check.registers.items():
            holds = self.keycard.registers.get(register)
            what = f"{holds} ({name})" if holds else name
            figures[name] = self._taken[what] = self.stored(register, what)
        problem = ", ".join(f"{name} {number(value)}" for name, value in self._taken.items())
        result = _result(check, figures, problem)
        if isinstance(result, NoVerdict) or not (self._unchecked_key and check.registers):
            return result
        doubt = f"if {self._unchecked_key} stored a register, the formula does not know of it"
        return result._replace(advice="; ".join(filter(None, [result.advice, doubt])))


def twin_of(own: Keycard) -> type[Twin]:
    declared = {label: Key(Effect.STARTS, check.inputs) for label, check in own.checks.items()}
    stored = {name for check in own.checks.values() for name in check.registers.values()}
    typed = any(check.inputs for check in own.checks.values())
    steps = ["store each input with STO"] if stored else []
    steps += ["type the key's numbers"] if typed else []

    class OwnTwin(FormulaTwin):
        keycard = own
        how_to_start = ", ".join([*steps, "and press the key again"]).removeprefix("and ")
        input_registers = tuple(sorted(stored))
        keys = declared

    return OwnTwin
