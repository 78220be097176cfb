"""Finds the turns: steps at which rounding changed a decision, and not only some digits."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from rpn_reliability.machine.audit.traced import SURE_DIGITS, Loss, Traced, keyed, margin, paired
from rpn_reliability.machine.audit.true_functions import DIGITS, NO_VALUE, TRUE
from rpn_reliability.machine.execution.single_steps import define
from rpn_reliability.machine.instructions import BY_CODE, Instruction
from rpn_reliability.machine.numeric.arithmetic import MAX_EXPONENT, WIDE, ZERO, unit
from rpn_reliability.machine.numeric.functions import integer_part
from rpn_reliability.machine.state import State

CUTS = ("INT", "RND", "FRAC")
_CLOSE = 1e-5
# A loop that converges stops where its last two digits no longer change, short of its limit.
_LAST_TWO_DIGITS = unit(-8)
_SMALLEST, _TEN_DIGITS_LESS = unit(-MAX_EXPONENT), unit(-10)
_ZERO = keyed(ZERO)
_MODES = ("angle", "notation", "digits")


@cache
def _condition(source: str) -> Callable[[Decimal, Decimal], bool]:
    """ISZ and DSZ call the number that they test v."""
    holds: Callable[[Decimal, Decimal], bool] = define(
        [f"def run(x, y): v = x; return bool({source})"], {}
    )
    return holds


def _compared_with(test: Instruction, y: Traced) -> Traced:
    return y if test.operation.takes == 2 else _ZERO


def outcomes(test: Instruction, x: Traced, y: Traced) -> tuple[bool, bool | None]:
    """Whether a test holds on the calculator, and without rounding. None is for not known."""
    holds = _condition(test.operation.condition)
    y = _compared_with(test, y)
    own = holds(x.on_machine, y.on_machine)
    if x.is_exact and y.is_exact:
        return own, own
    true = holds(x, y)
    within = margin(x, x.rough) + margin(y, y.rough)
    is_sharp = x is y or within <= abs(x).scaleb(-SURE_DIGITS)
    if is_sharp:
        are_equal = abs(x - y) <= within
        return own, (holds(x, x) if are_equal else true)
    is_certain = abs(x - y) > within and true == holds(x.rough, y.rough)
    return own, (true if is_certain else None)


def gap(test: Instruction, x: Traced, y: Traced) -> Decimal:
    """How far apart the two sides of a test may truly be."""
    y = _compared_with(test, y)
    return abs(x - y) + margin(x, x.rough) + margin(y, y.rough)


class TurnedTest(NamedTuple):
    """The test at which the true path parted from the calculator's."""

    step: int
    gap: Decimal
    held: bool
    """Whether it held on the calculator."""

    def has_closed(self, gap_now: Decimal, is_decided: bool) -> bool:
        """Whether the true path is back at this test with a gap too small to follow any further.

        Its loop has then converged, and may end as the calculator's did. Without rounding, one
        that waits for a term to become zero would go on for ever.
        """
        if is_decided:
            return ZERO < gap_now <= min(self.gap, _SMALLEST).scaleb(-DIGITS)
        return gap_now <= self.gap * _TEN_DIGITS_LESS


def _is_ten_digit_number(value: Traced) -> bool:
    return value == value.rough == WIDE.plus(value)


def _is_same_answer(true: Traced, own: Traced) -> bool:
    """Whether two paths lead to one number, but for what rounding has cost it in any case."""
    if not (true.is_known and own.is_known):
        return False
    if own.is_exact and _is_ten_digit_number(true):
        return true == own
    apart = TRUE.subtract(true, own).copy_abs()
    is_within_rounding = own.error < _CLOSE and apart <= own.drift
    return is_within_rounding or apart <= TRUE.multiply(true, _LAST_TWO_DIGITS).copy_abs()


def _blame_after(turn: Loss, true: Traced, own: Traced) -> Loss:
    """What spoiled the last digits of an answer that the turn has left as it was."""
    apart = TRUE.subtract(true, own).copy_abs()
    if own.loss and apart <= own.drift:
        return own.loss
    return turn._replace(factor=1)


def after_turn(turn: Loss, true: Traced, own: Traced) -> Traced:
    """Pair a number at the end of the true path with the one at the end of the calculator's.

    If they differ widely, the number may depend on how many digits are carried, as does the count
    of a loop that waits for two values to be equal. Then 40 digits say no more than ten.
    """
    if true is own:
        return own
    value = paired(true, true.rough, own.on_machine, turn)
    if value.is_right:
        value.loss = None
    elif _is_same_answer(true, own):
        value.loss = _blame_after(turn, true, own)
    elif not (value.is_known and value.error < _CLOSE):
        return paired(NO_VALUE, NO_VALUE, own.on_machine, turn)
    value.doubt, value.swamped = true.doubt or own.doubt, true.swamped
    if value.swamped:
        value.loss = value.loss or true.loss
    return value


def _without_repeats(values: Sequence[Traced]) -> list[Traced]:
    kept = list(values[:1])
    for value in values[1:]:
        if not _is_same_answer(value, kept[-1]):
            kept.append(value)
    return kept


def show_alike(true: Sequence[Traced], own: Sequence[Traced]) -> bool:
    """Whether two paths print the same, but for further rounds that only repeat the answer."""
    true, own = _without_repeats(true), _without_repeats(own)
    if len(true) != len(own):
        return False
    return all(a is b or _is_same_answer(a, b) for a, b in zip(true, own, strict=True))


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
    if instruction.name == "RND" and after.on_machine == before.on_machine:
        # With all ten digits shown it decides nothing, and passes on the error of the last.
        return after.is_known and after.error > _LAST_TWO_DIGITS
    return instruction.name in CUTS and after.is_known and not after.is_right
