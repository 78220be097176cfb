"""A number's second value, with its error and the operation that caused most of it."""

from collections.abc import Sequence
from decimal import Context, Decimal
from enum import Enum
from operator import attrgetter
from typing import NamedTuple

from rpn_reliability.machine.audit.true_functions import NO_VALUE
from rpn_reliability.machine.instructions import Instruction

# Ten digits cannot be asked to be closer than this.
_LEAST_ERROR = 1e-10
_rough_difference = Context(4, traps=[]).subtract
_drift = attrgetter("drift")


class Loss(NamedTuple):
    step: int | None
    """None stands for a key that was pressed by hand."""
    instruction: str
    factor: float
    """How many times larger the relative error came out than it went in."""


class Doubt(Enum):
    """Something that the audit took as exact, though it may not be."""

    EARLIER_NUMBERS = "the numbers from before the audit were exact"
    CUT_OFF = "INT or RND had been given an exact number, which it was not"


class Traced(Decimal):
    """It computes as the 40-digit value. Results are plain numbers until they are traced."""

    __slots__ = ("doubt", "drift", "error", "loss", "on_machine")
    on_machine: Decimal
    drift: float
    """The absolute error of `on_machine`."""
    error: float
    """The relative error of `on_machine`, kept between _LEAST_ERROR and 1."""
    loss: Loss | None
    doubt: Doubt | None


def keyed(value: Decimal, doubt: Doubt | None = None) -> Traced:
    """The number is taken to be exact as the calculator holds it."""
    exact = Traced(value)
    exact.on_machine, exact.error, exact.loss, exact.doubt = value, _LEAST_ERROR, None, doubt
    exact.drift = 0.0
    return exact


def result(
    exact: Decimal,
    on_machine: Decimal,
    operands: Sequence[Traced],
    step: int | None,
    instruction: Instruction,
) -> Traced:
    """Pair an operation's exact result with the calculator's.

    It carries the greater loss of two: this operation's, and that of the operand from which most
    of its error comes.
    """
    doubt, worst = None, None
    for operand in operands:
        doubt = doubt or operand.doubt
        if worst is None or operand.error > worst.error:
            worst = operand
    if exact == on_machine:
        return keyed(on_machine, doubt)
    value = Traced(exact if exact.is_finite() else NO_VALUE)
    value.drift = drift = abs(float(_rough_difference(on_machine, exact)))
    size = abs(float(on_machine))
    value.error = max(drift / size, _LEAST_ERROR) if drift < size else 1.0
    value.on_machine, value.doubt = on_machine, doubt
    factor = value.error / (worst.error if worst is not None else _LEAST_ERROR)
    if instruction.operation.adds and not value.is_nan():
        # In a sum it is the absolute errors that count, and a small one is swamped by rounding.
        worst = max(operands, key=_drift)
        worst = worst if worst.drift > drift / 4 else None
    earlier = worst.loss if worst is not None else None
    is_greatest = earlier is None or factor > earlier.factor
    value.loss = Loss(step, instruction.name, factor) if is_greatest else earlier
    return value
