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
        """`typed_at` is the place among the events of the number that is to blame, if one is."""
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
    """`200 2 %` may well be the trials and the failures, but `.9 95 %` is two fractions."""
    per_cent = each.per_cent
    if per_cent is None or not per_cent.base_is_own:
        return per_cent
    return per_cent if per_cent.base in beside and abs(per_cent.base.value) <= 1 else None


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


def _worked_from_nothing(offer: _Offer) -> None:
    for role, figure in zip(offer.roles, offer.figures, strict=True):
        if why := _lacks_an_operand(figure.origin, role):
            raise CannotFollowError(why, figure.origin.typed_at)


def _left_beside_a_result(offer: _Offer) -> None:
    if offer.accepts_result and len(offer.roles) > 1 and offer.has(Source.PROGRAM):
        raise OutOfOrderError("one of the numbers was left over by the program, not typed")


def _too_few(offer: _Offer) -> None:
    origins = [figure.origin for figure in offer.figures]
    allowed = {Source.KEYED, Source.WORKED, *([Source.RESULT] if offer.accepts_result else [])}
    # Numbers from before the card count only together: one alone is likely a leftover.
    if all(each.source is Source.EARLIER for each in origins) and any(offer.figures):
        allowed.add(Source.EARLIER)
    other_inputs = [offer.record.stored.get(name) for name in offer.record.input_registers]
    found = sum(each.source in allowed and each not in other_inputs for each in origins)
    if found < len(offer.roles):
        some = f"only {counted(found, 'number')}" if found else "no new number"
        raise MissingNumberError(f"takes {joined(offer.roles)}, but found {some} before it")


def _worked_from_a_leftover(offer: _Offer) -> None:
    guarded = offer.record.program_registers
    where = (
        f", which overwrites registers {joined(guarded)}" if 0 < len(guarded) < len(NAMES) else ""
    )
    for role, figure in zip(offer.roles, offer.figures, strict=True):
        if math.isnan(figure):
            raise CannotFollowError(f"{role} is a number left over by the program{where}")


_RULES = (
    _per_cent_sign,
    _lost_off_the_stack,
    _used_twice,
    _left_beside_a_result,
    _too_few,
    _strayed_in,
    _worked_from_nothing,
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
    """In a list, a sum with the count or the total on display is one that lacked a number."""
    for figure in figures:
        if figure.origin.result:
            raise CannotFollowError(
                f"the {number(figure)} for {key} was worked out from the card's last result"
            )


def refuse_if_from_old_answer(figures: Sequence[Figure], key: str) -> None:
    """At a new start, a sum with the last problem's answer is one that lacked a number."""
    refuse_if_from_result([each for each in figures if each.origin.has_result_as_y], key)


def take_register(record: Record, name: str, role: str) -> float:
    """The input that the user stored in a register, unless there is a slip."""
    value, origin = record.register(name), record.stored.get(name)
    record.registers_read.add(name)
    if record.stores_in_doubt:
        raise OutOfOrderError("the inputs must be stored first")
    if writer := record.strays.get(name):
        how = "an earlier program left" if writer == PROGRAM else "was stored for another card"
        raise CannotFollowError(
            f"register {name} should hold {role}, but holds {number(value)}, which {how}"
        )
    if origin and (per_cent := meant_as_percentage(origin)):
        raise CannotFollowError(f"STO {name} needs {per_cent_advice(per_cent)}")
    if origin and origin.strayed_from:
        raise CannotFollowError(
            f"STO {name} stored as {role} what an earlier program left in {origin.strayed_from}"
        )
    if origin and (why := _lacks_an_operand(origin, role)):
        raise CannotFollowError(why, origin.typed_at)
    if math.isnan(value) or (origin and origin.source is Source.RESULT):
        raise CannotFollowError(
            f"STO {name} stored a result as {role}, not a number that you typed"
        )
    if not value and origin is None:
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
