"""What the audit says about the number in X."""

import math
from decimal import Decimal
from itertools import dropwhile
from typing import NamedTuple

from rpn_reliability.machine.audit.shadow import Shadow
from rpn_reliability.machine.audit.traced import Doubt, Loss, Traced, paired
from rpn_reliability.machine.audit.true_functions import NO_VALUE, TRUE, settled
from rpn_reliability.machine.instructions import BY_CODE
from rpn_reliability.machine.numeric.arithmetic import DIGITS, WIDE, written
from rpn_reliability.machine.state import State


class Audit(NamedTuple):
    exact: Decimal | None
    """None where there is no answer without rounding, or the audit does not know it."""
    sound_digits: int
    step: int | None
    instruction: str | None
    doubt: Doubt | None = None
    step_has_moved: bool = False
    """Whether the program has been edited or replaced since that step ran."""
    why_no_figure: str = ""

    def describe(self) -> str:
        if self.doubt is None:
            return self._counted()
        counted = self._counted()
        return f"If {self.doubt.value}: {counted[0].lower()}{counted[1:]}"

    def _counted(self) -> str:
        if self.sound_digits == DIGITS and not self.exact:
            return f"All {DIGITS} digits are sound, as far as 40 digits can tell this from zero."
        if self.sound_digits == DIGITS:
            return f"All {DIGITS} digits are sound."
        if self.exact is None:
            count = f"No digit is known to be sound: {self.why_no_figure}."
        else:
            verb = "is" if self.sound_digits == 1 else "are"
            count = (
                f"{self.sound_digits} of {DIGITS} digits {verb} sound: "
                f"{written(self.exact)} without rounding."
            )
        if self.instruction is None:
            return count
        earlier = ", of the earlier program" if self.step_has_moved else ""
        return f"{count} Most were lost at {_place(self.step, self.instruction)}{earlier}."

    def unsound_cells(self, display: str) -> list[int]:
        """The result holds the places, among the cells, of the digits that are not sound."""
        mantissa = display[: DIGITS + 2]
        places = [place for place, cell in enumerate(mantissa) if cell.isdigit()]
        # Zeros before the first other digit only place the point.
        significant = list(dropwhile(lambda place: mantissa[place] == "0", places))
        return (significant or places)[self.sound_digits :]

    def as_json(self) -> dict[str, object]:
        """`exact` is None if a float cannot hold it."""
        exact = None
        if self.exact is not None and (not self.exact or abs(self.exact.adjusted()) < 300):
            exact = float(self.exact or 0)
        return {
            "exact": exact,
            "sound_digits": self.sound_digits,
            "step": self.step,
            "instruction": self.instruction,
        }


def _place(step: int | None, instruction: str) -> str:
    return f"the key {instruction}" if step is None else f"step {step:03}, {instruction}"


def take_warning(state: State) -> str | None:
    """The warning names the first turn that has changed a result since the last one was taken."""
    if not isinstance(state.shadow, Shadow):
        return None
    turn = state.shadow.take_turn(state)
    if turn is None:
        return None
    return f"Rounding changed the outcome of {_place(turn.step, turn.instruction)}."


def _why_no_figure(value: Traced) -> str:
    if not value.is_nan():
        return "the audit's own 40 digits were lost too"
    if value.loss and value.loss.is_turn:
        return "without rounding, the program may go another way"
    return "without rounding, these steps have no finite answer"


def _sound_digits(exact: Decimal, shown: Decimal, loss: Loss | None) -> int:
    if WIDE.plus(exact) == shown:
        return DIGITS
    if not exact or (loss and loss.is_turn):
        return 0
    error = settled(TRUE.divide(TRUE.subtract(shown, exact), exact)).copy_abs()
    return min(max(math.floor(-TRUE.log10(error)), 0), DIGITS - 1)


def audit_of(state: State) -> Audit | None:
    """There is none if the audit is off or the display shows no number."""
    if not isinstance(state.shadow, Shadow) or state.error or state.editing:
        return None
    value = state.shadow.x
    assert isinstance(value, Traced)
    if state.shadow.astray:
        value = paired(NO_VALUE, NO_VALUE, state.x, state.shadow.astray)
    if value.is_known:
        exact, why = settled(value), ""
        digits = _sound_digits(exact, state.x, value.loss)
    else:
        exact, why = None, _why_no_figure(value)
        digits = 0
    if digits == DIGITS or value.loss is None:
        return Audit(exact, digits, None, None, value.doubt, why_no_figure=why)
    step, instruction, _ = value.loss
    has_moved = step is not None and (
        state.shadow.program != state.program
        or BY_CODE[state.program[step - 1]].name != instruction
    )
    return Audit(exact, digits, step, instruction, value.doubt, has_moved, why)
