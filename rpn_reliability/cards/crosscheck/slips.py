"""The slips that withhold a verdict as a key takes its numbers. Each is a rule over the record.

`passed_over.py` has the other kind, a number that no key takes.
"""

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

from rpn_reliability.cards.crosscheck.numbers import Figure, Number, PerCent, Source
from rpn_reliability.cards.crosscheck.record import Record
from rpn_reliability.cards.crosscheck.writers import PROGRAM
from rpn_reliability.machine.registers import NAMES
from rpn_reliability.wording import counted, joined, number

_MOST_NAMED = 5


class CannotFollowError(Exception):
    """The keys look like a slip, or the twin has lost track of the problem."""

    def __init__(self, why: str, typed_at: int | None = None) -> None:
        """`typed_at` is the event index of the number that caused the slip, if a number did."""
        super().__init__(why)
        self.typed_at = typed_at


class OutOfOrderError(CannotFollowError):
    """A key needs an earlier one. After a slip, that slip is the better reason to give."""


class MissingNumberError(CannotFollowError):
    """A card key found too few keyed numbers. The message goes on from the key's name."""


class _Offer(NamedTuple):
    """What a key finds on the stack for its roles."""

    record: Record
    roles: Sequence[str]
    figures: Sequence[Figure]
    accepts_result: bool

    def has(self, source: Source) -> bool:
        return any(figure.origin.source is source for figure in self.figures)


def per_cent_advice(per_cent: PerCent) -> str:
    typed = per_cent.typed
    return (
        f"{number(typed / 100)} for {number(typed)}%, since % is the calculator's key for a per "
        "cent of the number before it"
    )


def meant_as_percentage(each: Number, beside: Sequence[Number] = ()) -> PerCent | None:
    """The number's use of the key %, if the user meant it as the sign of a percentage.

    `beside` are the numbers that the same card key takes.
    """
    per_cent = each.per_cent
    if per_cent is None or not per_cent.base_is_own:
        return per_cent
    # `200 2 %` may well be the trials and the failures, but `.9 95 %` is two fractions.
    if per_cent.base in beside and abs(per_cent.base.value) <= 1:
        return per_cent
    return None


def _per_cent_sign(offer: _Offer) -> None:
    origins = [figure.origin for figure in offer.figures]
    for each in origins:
        if per_cent := meant_as_percentage(each, origins):
            offer.record.use(origins)
            raise MissingNumberError(f"needs {per_cent_advice(per_cent)}")


def _lost_off_the_stack(offer: _Offer) -> None:
    if offer.has(Source.COPY_OF_T):
        raise CannotFollowError(
            "the stack holds only four numbers, so one was lost or a key was pressed too often"
        )


def _used_twice(offer: _Offer) -> None:
    if offer.has(Source.REPLACED):
        raise CannotFollowError(
            "a number from before the Error was still on the stack, and so was used twice"
        )


def _strayed_in(offer: _Offer) -> None:
    for role, figure in zip(offer.roles, offer.figures, strict=True):
        if place := figure.origin.strayed_from:
            raise CannotFollowError(
                f"{number(figure)} is not {role}: it comes from what an earlier program left "
                f"in {place}"
            )


def _lacks_an_operand(each: Number, role: str) -> str:
    """Why a number that was worked out is not as meant, or nothing."""
    if not each.lone_operator:
        return ""
    hint = "it goes after both numbers"
    if each.lone_operator == "-":
        hint = "a minus sign has no space after it, as in -0.5"
    return (
        f"{number(each.value)} is not {role}, because the key {each.lone_operator} had only one "
        f"number to work on ({hint})"
    )


def _operator_lacked_a_number(offer: _Offer) -> None:
    for role, figure in zip(offer.roles, offer.figures, strict=True):
        if why := _lacks_an_operand(figure.origin, role):
            raise CannotFollowError(why, figure.origin.typed_at)


def _left_beside_a_result(offer: _Offer) -> None:
    if offer.accepts_result and len(offer.roles) > 1 and offer.has(Source.PROGRAM):
        raise OutOfOrderError("one of the numbers was left over by the program, not typed")


def _too_few(offer: _Offer) -> None:
    origins = [figure.origin for figure in offer.figures]
    allowed = {Source.KEYED, Source.WORKED}
    if offer.accepts_result:
        allowed.add(Source.RESULT)
    # Numbers from before the card count only together: one alone is likely a leftover.
    if all(each.source is Source.EARLIER for each in origins) and any(offer.figures):
        allowed.add(Source.EARLIER)
    stored_inputs = [offer.record.stored.get(name) for name in offer.record.input_registers]
    found = [each for each in origins if each.source in allowed and each not in stored_inputs]
    if len(found) < len(offer.roles):
        some = f"only {counted(len(found), 'number')}" if found else "no new number"
        raise MissingNumberError(f"takes {joined(offer.roles)}, but found {some} before it")


def _worked_from_a_leftover(offer: _Offer) -> None:
    registers = offer.record.program_registers
    for role, figure in zip(offer.roles, offer.figures, strict=True):
        if math.isnan(figure):
            why = f"{role} is a number left over by the program"
            if 0 < len(registers) < len(NAMES):
                why += f", which overwrites registers {joined(registers)}"
            raise CannotFollowError(why)


_RULES = (
    _per_cent_sign,
    _lost_off_the_stack,
    _used_twice,
    _left_beside_a_result,
    _too_few,
    _strayed_in,
    _operator_lacked_a_number,
    _worked_from_a_leftover,
)


def take(record: Record, roles: Sequence[str], accepts_result: bool) -> list[Figure]:
    """A figure from the stack for each role, unless one of the rules finds a slip."""
    offer = _Offer(record, roles, record.figures(len(roles)), accepts_result)
    for rule in _RULES:
        rule(offer)
    record.use(figure.origin for figure in offer.figures)
    return list(offer.figures)


def refuse_if_from_result(figures: Sequence[Figure], key: str) -> None:
    """It is a slip if a figure for a list was worked out from the count or total on display.

    That happens when an operator is given only one of its two numbers.
    """
    for figure in figures:
        if figure.origin.result:
            raise CannotFollowError(
                f"the {number(figure)} for {key} was worked out from the card's last result"
            )


def refuse_if_from_old_answer(figures: Sequence[Figure], key: str) -> None:
    """It is a slip if an operator took the last problem's answer for a new problem's figure."""
    refuse_if_from_result([each for each in figures if each.origin.has_result_as_y], key)


def _check_stored_number(stored: Number, name: str, role: str) -> None:
    if per_cent := meant_as_percentage(stored):
        raise CannotFollowError(f"STO {name} needs {per_cent_advice(per_cent)}")
    if stored.strayed_from:
        raise CannotFollowError(
            f"STO {name} stored as {role} what an earlier program left in {stored.strayed_from}"
        )
    if why := _lacks_an_operand(stored, role):
        raise CannotFollowError(why, stored.typed_at)


def take_register(record: Record, name: str, role: str) -> float:
    """The input that the user stored in a register, unless there is a slip."""
    value = record.register(name)
    stored = record.stored.get(name)
    record.registers_read.add(name)
    if record.stores_in_doubt:
        raise OutOfOrderError("the inputs must be stored first")
    if writer := record.strays.get(name):
        how = "an earlier program left" if writer == PROGRAM else "was stored for another card"
        raise CannotFollowError(
            f"register {name} should hold {role}, but holds {number(value)}, which {how}"
        )
    if stored:
        _check_stored_number(stored, name, role)
    if math.isnan(value) or (stored and stored.source is Source.RESULT):
        raise CannotFollowError(
            f"STO {name} stored a result as {role}, not a number that you typed"
        )
    if value == 0 and stored is None:
        raise CannotFollowError(f"{role} was never stored with STO {name}")
    return value


def leftovers_clause(record: Record, keys_done: Collection[str]) -> str:
    """A clause to add where a card was never started, and so worked with what it found."""
    names = [name for name in record.program_registers if name in record.strays]
    if keys_done or not names:
        return ""
    which = f"register {names[0]} holds"
    if len(names) > 1:
        which = f"registers {joined(names, most=_MOST_NAMED)} hold"
    return f" ({which} numbers from before this card went in)"
