"""Finds the turns: steps at which rounding changed a decision, and not only some digits."""

from collections.abc import Callable
from decimal import Decimal
from functools import cache

from rpn_reliability.machine.audit.traced import SURE_DIGITS, Loss, Traced, keyed, margin, paired
from rpn_reliability.machine.audit.true_functions import NO_VALUE
from rpn_reliability.machine.execution.single_steps import define
from rpn_reliability.machine.instructions import BY_CODE, Instruction
from rpn_reliability.machine.numeric.arithmetic import WIDE, ZERO
from rpn_reliability.machine.numeric.functions import integer_part
from rpn_reliability.machine.state import State

CUTS = ("INT", "RND", "FRAC")
_CLOSE = 1e-5
_ZERO = keyed(ZERO)
_MODES = ("angle", "notation", "digits")


@cache
def _condition(source: str) -> Callable[[Decimal, Decimal], bool]:
    """ISZ and DSZ call the number that they test v."""
    holds: Callable[[Decimal, Decimal], bool] = define(
        [f"def run(x, y): v = x; return bool({source})"], {}
    )
    return holds


def outcomes(test: Instruction, x: Traced, y: Traced) -> tuple[bool, bool | None]:
    """Whether a test holds on the calculator, and without rounding. None is for not known."""
    holds = _condition(test.operation.condition)
    y = y if test.operation.takes == 2 else _ZERO
    own, true = holds(x.on_machine, y.on_machine), holds(x, y)
    if x.is_exact and y.is_exact:
        return own, own
    within = margin(x, x.rough) + margin(y, y.rough)
    if x is y or within <= abs(x).scaleb(-SURE_DIGITS):
        return own, holds(x, x) if abs(x - y) <= within else true
    return own, true if abs(x - y) > within and true == holds(x.rough, y.rough) else None


def after_turn(turn: Loss, true: Traced, own: Decimal) -> Traced:
    """Pair a number at the end of the true path with the calculator's.

    If they differ widely, the number may depend on how many digits are carried, as does the count
    of a loop that waits for two values to be equal. Then 40 digits say no more than ten.
    """
    value = paired(true, true.rough, own, None if WIDE.plus(true) == own else turn)
    return (
        value if value.is_known and value.error < _CLOSE else paired(NO_VALUE, NO_VALUE, own, turn)
    )


def reads(instruction: Instruction, mode: str) -> bool:
    return f", m.{mode}" in instruction.operation.source


def sets(instruction: Instruction, mode: str) -> bool:
    return instruction.operation.source.startswith(f"m.{mode} =")


def modes_in_doubt(own: State, true: State | None) -> list[str]:
    """If the end of the true path is unknown, these are all the modes that the program can set."""
    if true:
        return [mode for mode in _MODES if getattr(own, mode) != getattr(true, mode)]
    return [mode for mode in _MODES if any(sets(BY_CODE[code], mode) for code in set(own.program))]


def changes_whole_part(value: Traced) -> bool:
    if value.is_exact:
        return False
    return not value.is_known or integer_part(value) != integer_part(value.on_machine)


def changes_cut(instruction: Instruction, before: Traced, after: Traced) -> bool:
    """Whether rounding changed what INT or RND gives, or the integer part that FRAC drops."""
    if instruction.name == "FRAC":
        return before.is_known and changes_whole_part(before)
    return instruction.name in CUTS and after.is_known and WIDE.plus(after) != after.on_machine
