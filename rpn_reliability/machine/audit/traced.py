"""A number's second value, with its error and the operation that caused most of it."""

from collections.abc import Iterable
from decimal import Context, Decimal
from typing import NamedTuple

from rpn_reliability.machine.audit.true_functions import NO_VALUE

# Ten digits cannot be asked to be closer than this.
_LEAST_ERROR = 1e-10
_ROUGH = Context(4, traps=[])


class Loss(NamedTuple):
    step: int | None
    """None stands for a key that was pressed by hand."""
    instruction: str
    factor: float
    """How many times larger the relative error came out than it went in."""


class Traced(Decimal):
    """It computes as the 40-digit value. Results are plain numbers until they are traced."""

    __slots__ = ("assumed", "error", "loss", "on_machine")
    on_machine: Decimal
    error: float
    """The relative error of `on_machine`, kept between _LEAST_ERROR and 1."""
    loss: Loss | None
    assumed: bool
    """Whether it rests on a number from before the audit, which had to be taken as exact."""


def keyed(value: Decimal, assumed: bool = False) -> Traced:
    """Give the second value of a number that is exact as the calculator holds it."""
    exact = Traced(value)
    exact.on_machine, exact.error, exact.loss = value, _LEAST_ERROR, None
    exact.assumed = assumed
    return exact


def result(
    exact: Decimal,
    on_machine: Decimal,
    operands: Iterable[Traced],
    step: int | None,
    instruction: str,
) -> Traced:
    """Pair an operation's exact result with the calculator's.

    It carries the greatest loss so far, which is this operation's or that of an operand.
    """
    worst_error, worst, assumed = _LEAST_ERROR, None, False
    for operand in operands:
        assumed = assumed or operand.assumed
        if operand.error > worst_error:
            worst_error = operand.error
        if operand.loss and (worst is None or operand.loss.factor > worst.factor):
            worst = operand.loss
    if exact == on_machine:
        return keyed(on_machine, assumed)
    value = Traced(exact if exact.is_finite() else NO_VALUE)
    error = abs(float(_ROUGH.divide(on_machine - exact, exact)))
    value.error = max(error, _LEAST_ERROR) if error < 1 else 1.0
    value.on_machine, value.assumed = on_machine, assumed
    factor, missing = value.error / worst_error, value.error / _LEAST_ERROR
    if worst is None or factor > worst.factor:
        worst = Loss(step, instruction, factor)
    elif worst.factor > missing:
        # An old loss that has since been diluted answers only for what is still missing.
        worst = Loss(worst.step, worst.instruction, missing)
    value.loss = worst
    return value
