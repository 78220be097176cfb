"""A number's second value, with its error and the operation that caused most of it."""

import math
from collections.abc import Sequence
from decimal import Context, Decimal
from enum import Enum
from operator import attrgetter
from typing import NamedTuple

from rpn_reliability.machine.audit.true_functions import DIGITS, NO_VALUE, TRUE, fraction
from rpn_reliability.machine.instructions import Instruction
from rpn_reliability.machine.numeric.arithmetic import (
    MAX_EXPONENT,
    ONE,
    WIDE,
    ZERO,
    overflows,
    unit,
)

# Ten digits cannot be asked to be closer than this.
_LEAST_ERROR = 1e-10
# Values that agree in so many digits, and in all that they have kept, are taken to be equal.
SURE_DIGITS = 20
# In a rough value this stands for a part that 40 digits cannot hold, to show where it matters.
_HIDDEN_PART = Decimal("1e-35")
_THOUSANDTH, _LAST_PLACE = unit(-3), unit(-DIGITS)
_MAGNIFIERS = ("y^x", "e^x", "10^x", "LN", "LOG")
_SERIES = ("y^x", "e^x", "10^x", "SIN", "COS", "TAN", "ASIN", "ACOS", "ATAN")
# The operand, counted from x, in which the places near the point matter, however large it is.
_BY_PLACE = {"INT": 0, "FRAC": 0, "SIN": 0, "COS": 0, "TAN": 0, "y^x": 0, "->R": 1}
_rough_difference = Context(4, traps=[]).subtract
_drift, _error = attrgetter("drift"), attrgetter("error", "drift")


class Loss(NamedTuple):
    step: int | None
    """None stands for a key that was pressed by hand."""
    instruction: str
    factor: float = math.inf
    """How many times larger the relative error came out than it went in. A turn has no limit."""

    @property
    def is_turn(self) -> bool:
        return self.factor == math.inf


class Doubt(Enum):
    """Something that the audit took as exact, though it may not be."""

    EARLIER_NUMBERS = "the numbers from before the audit were exact"


class Traced(Decimal):
    """It computes as the second value. Results are plain numbers until they are traced."""

    __slots__ = ("doubt", "drift", "error", "is_exact", "loss", "on_machine", "rough", "swamped")
    on_machine: Decimal
    rough: Decimal
    """The second value as it comes out without the five guard digits."""
    is_exact: bool
    """Whether all three values are the same."""
    swamped: bool
    """Whether it has a part that is too small for 40 digits to hold."""
    drift: float
    """The absolute error of `on_machine`."""
    error: float
    """The relative error of `on_machine`, kept between _LEAST_ERROR and 1."""
    loss: Loss | None
    doubt: Doubt | None

    @property
    def is_known(self) -> bool:
        """If the rough value has kept five digits, the guard digits make that ten."""
        gap = TRUE.subtract(self, self.rough).copy_abs()
        return gap.is_finite() and gap <= self.copy_abs().scaleb(-5, TRUE)

    @property
    def is_right(self) -> bool:
        """Whether the calculator has the second value, correctly rounded."""
        return self.is_known and WIDE.plus(self) == self.on_machine

    @property
    def spoiling_turn(self) -> Loss | None:
        """The turn that has left the calculator with another number, if one has."""
        return self.loss if self.loss and self.loss.is_turn and not self.is_right else None


def keyed(value: Decimal, doubt: Doubt | None = None) -> Traced:
    """The number is taken to be exact as the calculator holds it."""
    exact = Traced(value)
    exact.on_machine = exact.rough = value
    exact.is_exact = True
    exact.swamped = False
    exact.drift = 0.0
    exact.error = _LEAST_ERROR
    exact.loss = None
    exact.doubt = doubt
    return exact


def paired(exact: Decimal, rough: Decimal, on_machine: Decimal, loss: Loss | None) -> Traced:
    """A second value, together with its rough version and the calculator's own number."""
    value = Traced(exact if exact.is_finite() else NO_VALUE)
    value.on_machine = on_machine
    value.rough = rough
    value.is_exact = on_machine == exact == rough
    value.swamped = False
    value.loss = loss
    value.doubt = None
    value.drift = drift = abs(float(_rough_difference(on_machine, exact)))
    size = abs(float(on_machine))
    if drift < size:
        value.error = max(drift / size, _LEAST_ERROR)
    elif drift == 0:
        value.error = _LEAST_ERROR
    else:
        value.error = 1.0
    return value


def margin(exact: Decimal, rough: Decimal) -> Decimal:
    """How wrong a second value may be. Of its five guard digits, we count on three."""
    return abs(exact - rough) * _THOUSANDTH + abs(exact) * _LAST_PLACE


def _is_swamped(
    exact: Decimal, operands: Sequence[Traced], instruction: Instruction, hides_rounding: bool
) -> bool:
    """Whether the result lacks a part that is too small for 40 digits to hold."""
    places = [each.adjusted() for each in operands if each]
    if not (places and exact):
        return False
    if instruction.operation.adds and min(places) <= exact.adjusted() - DIGITS:
        return True
    if instruction.name in _SERIES and min(places) < -SURE_DIGITS:
        return True
    # The angle of a steep slope differs from a right angle by the slope's reciprocal.
    if instruction.name == "ATAN" and places[0] > SURE_DIGITS:
        return True
    if instruction.name == "->P" and max(places) - min(places) > SURE_DIGITS:
        return True
    if not hides_rounding:
        return False
    # Of digits that lie far apart, a product or a square reaches twice as far.
    for operand in operands:
        if operand == operand.rough:
            shifted = operand.scaleb(SURE_DIGITS - max(places))
            if shifted != shifted.to_integral_value():
                return True
    return False


def _loses_its_place(operands: Sequence[Traced], name: str) -> bool:
    """Whether the result hangs on digits that both values lack, so that they agree by chance."""
    argument = operands[_BY_PLACE[name]]
    if name in ("INT", "FRAC") and argument.swamped and argument and not fraction(argument):
        return True
    if name not in ("INT", "FRAC", "y^x") and overflows(argument):
        # The audit's π is long enough only for the angles that the calculator can hold.
        return True
    return name != "INT" and not abs(argument - argument.rough) < 1


def _size_that_cancels(operands: Sequence[Traced], instruction: Instruction) -> Decimal:
    """How large the terms are that would have cancelled in a result of zero. 0 if none can."""
    name = instruction.name
    if name == "%CH":
        return Decimal(100)
    if name in ("SIN", "COS", "TAN"):
        return min(abs(operands[0]), ONE)
    if name == "->R":
        radius, angle = operands
        return abs(radius) * min(abs(angle), ONE)
    if name in ("SUM+", "SUM-"):
        # The last operand is the sum as it was.
        return abs(operands[-1])
    if instruction.operation.adds or name in (*_MAGNIFIERS, "HMS+"):
        return max(map(abs, operands))
    return ZERO


def _snapped(
    exact: Decimal, rough: Decimal, operands: Sequence[Traced], instruction: Instruction
) -> tuple[Decimal, Decimal]:
    """Both values become the ten-digit number from which they cannot be told, if there is one."""
    if not (exact.is_finite() and rough.is_finite()):
        return exact, rough
    near = WIDE.plus(exact)
    scale = abs(exact)
    within = margin(exact, rough)
    if scale <= within and (cancelled := _size_that_cancels(operands, instruction)):
        near, scale = ZERO, cancelled
        # A number less its own copy is truly zero, whatever part of it was too small to hold.
        has_copies = len({id(each) for each in operands}) < len(operands)
        if any(each.swamped for each in operands) and not has_copies:
            # All that is left is the part that was too small to hold.
            return ZERO, max(abs(rough), scale * _HIDDEN_PART)
    is_near = abs(exact - near) <= within <= scale.scaleb(-SURE_DIGITS)
    return (near, near) if is_near else (exact, rough)


def _blame(
    value: Traced, operands: Sequence[Traced], step: int | None, instruction: Instruction
) -> Loss:
    """The greater loss: this operation's, or that of the operand that brought most of its error."""
    for operand in operands:
        if operand.loss and (operand.loss.is_turn or (operand.swamped and not value.is_known)):
            return operand.loss
    worst = max(operands, key=_error, default=None)
    factor = value.error / (worst.error if worst is not None else _LEAST_ERROR)
    if instruction.operation.adds and not value.is_nan():
        # In a sum it is the absolute errors that count, and a small one is swamped by rounding.
        worst = max(operands, key=_drift)
        if worst.drift <= value.drift / 4:
            # The sum itself has dropped digits of its smaller term.
            smaller = max(float(min(map(abs, operands))), value.drift)
            factor = max(factor, value.drift / (smaller or 1) / _LEAST_ERROR)
            worst = None
    elif worst is not None and value.error < 10 * _LEAST_ERROR and not value.is_nan():
        # So small an error may be mostly this operation's own rounding.
        is_inherited = worst.drift * abs(float(value)) > value.drift * abs(float(worst)) / 2
        if not is_inherited:
            worst = None
    if worst is None or worst.loss is None:
        return Loss(step, instruction.name, factor)
    # The margin is for a cancellation that only lays bare what a sum has dropped.
    if factor <= 2 * worst.loss.factor:
        return worst.loss
    if instruction.name in _MAGNIFIERS and worst.drift and abs(value.adjusted()) <= MAX_EXPONENT:
        return worst.loss._replace(factor=factor)
    return Loss(step, instruction.name, factor)


def result(
    values: tuple[Decimal, Decimal, Decimal],
    operands: Sequence[Traced],
    step: int | None,
    instruction: Instruction,
    was_rounded: bool,
) -> Traced:
    """Trace an operation's result. The values are the true, the rough and the calculator's."""
    exact, rough, on_machine = values
    if instruction.name in _BY_PLACE and _loses_its_place(operands, instruction.name):
        rough = NO_VALUE
    if exact == rough == on_machine and exact:
        value = keyed(on_machine)
    else:
        value = paired(*_snapped(exact, rough, operands, instruction), on_machine, None)
        if not value.is_exact:
            value.loss = _blame(value, operands, step, instruction)
    is_swamped = _is_swamped(exact, operands, instruction, was_rounded and exact == rough)
    swamping = Loss(step, instruction.name, 1) if is_swamped else None
    for operand in operands:
        value.doubt = value.doubt or operand.doubt
        if operand.swamped and (value or value.rough) and instruction.name not in ("INT", "RND"):
            swamping = operand.loss
    if swamping:
        value.swamped = True
        if value == value.rough:
            # Parts in proportion would cancel, as they do in SDEV, so each number gets its own.
            part = value * _HIDDEN_PART * (97 + hash(value) % 97) / 97
            value.rough = value + part
            value.loss = value.loss or swamping
            value.is_exact = False
    return value
