"""The twin of a keycard with `[checks]`. Each key is a whole problem, which a formula solves."""

from collections.abc import Mapping, Sequence
from typing import ClassVar

from rpn_reliability.cards.crosscheck.results import refused, to_within
from rpn_reliability.cards.crosscheck.rounding import EITHER_SIDE
from rpn_reliability.cards.crosscheck.twin import Effect, Inputs, Key, Stops, Twin
from rpn_reliability.cards.crosscheck.verdicts import ALLOWING_FOR_FLOATS, NoVerdict, Result
from rpn_reliability.cards.keycard.checks import KeyCheck
from rpn_reliability.cards.keycard.formulas.arithmetic import (
    NoValueError,
    OutOfReachError,
    SenselessError,
)
from rpn_reliability.cards.keycard.reader import Keycard
from rpn_reliability.wording import number, percent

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
    # The user's display may hide an error: at FIX 2, every high reliability shows as 1.00.
    result = result._replace(hidden_tolerance=check.tolerance or _HIDDEN_TOLERANCE)
    if not check.tolerance:
        return result
    advice = [f"the keycard's tolerance is {percent(check.tolerance)}", *check.exact.advice]
    allowed = check.tolerance * abs(exact) * ALLOWING_FOR_FLOATS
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
            meaning = self.keycard.registers.get(register)
            role = f"{meaning} ({name})" if meaning else name
            figures[name] = self.stored(register, role)
            self._taken[role] = figures[name]
        problem = ", ".join(f"{name} {number(value)}" for name, value in self._taken.items())
        result = _result(check, figures, problem)
        registers_may_have_changed = self._unchecked_key and check.registers
        if isinstance(result, NoVerdict) or not registers_may_have_changed:
            return result
        doubt = f"if {self._unchecked_key} stored a register, the formula does not know of it"
        return result._replace(advice="; ".join(filter(None, [result.advice, doubt])))


def _how_to_start(has_stored_inputs: bool, has_typed_inputs: bool) -> str:
    steps = []
    if has_stored_inputs:
        steps.append("store each input with STO")
    if has_typed_inputs:
        steps.append("type the key's numbers")
    if not steps:
        return "press the key again"
    return f"{', '.join(steps)}, and press the key again"


def twin_of(own: Keycard) -> type[Twin]:
    declared_keys = {label: Key(Effect.STARTS, check.inputs) for label, check in own.checks.items()}
    registers: set[str] = set()
    for check in own.checks.values():
        registers.update(check.registers.values())
    has_typed_inputs = any(check.inputs for check in own.checks.values())

    class OwnTwin(FormulaTwin):
        keycard = own
        how_to_start = _how_to_start(bool(registers), has_typed_inputs)
        input_registers = tuple(sorted(registers))
        keys = declared_keys

    return OwnTwin
