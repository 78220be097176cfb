"""The commonest slip: a card key runs without a number that was typed before it.

Such a number is *passed over*. This module finds those numbers, and says how to put that right.
"""

from collections.abc import Sequence
from typing import NamedTuple

from rpn_reliability.cards.crosscheck.notices import Notice
from rpn_reliability.cards.crosscheck.numbers import Number, Source, Usage
from rpn_reliability.cards.crosscheck.record import Record
from rpn_reliability.cards.crosscheck.slips import meant_as_percentage, per_cent_advice
from rpn_reliability.cards.crosscheck.twin import Effect, Twin
from rpn_reliability.machine.state import NOTATIONS
from rpn_reliability.wording import joined, number

_MOST_NAMED = 5


def unused(record: Record, twin: Twin, key: str) -> list[Number]:
    """The waiting numbers that were meant for the card. A side calculation is not among them."""
    return [each for each in record.waiting if _is_meant_for_card(each, twin, key)]


def _is_meant_for_card(each: Number, twin: Twin, key: str) -> bool:
    if each.source is Source.KEYED:
        return True
    if meant_as_percentage(each) and not each.seen:
        return True
    return not each.result and twin.looks_like_input(key, each.value)


def false_start(record: Record, taken: Sequence[Number]) -> list[Number]:
    """The numbers of an earlier attempt to begin the problem that `taken` began. They are no slip.

    They are whatever an Error left unused, and the very same numbers on an earlier line.
    """
    if not taken or any(each.left_by_error for each in taken):
        return []
    left = [each for each in record.waiting if not each.left_by_error]
    is_repeat = [each.value for each in left] == [each.value for each in taken]
    if is_repeat and all(each.seen for each in left):
        return record.waiting
    return [each for each in record.waiting if each.left_by_error]


def _may_mend(record: Record, twin: Twin, key: str) -> bool:
    """Whether a passed-over number that comes again before this key is meant as a repair."""
    if twin.effect(record.passed_over_by) is not Effect.ASKS:
        # In a list the same number may come again by chance, unless the user has seen the slip.
        return record.passing_over_was_seen and key == record.passed_over_by
    is_fitting_key = twin.effect(key) is Effect.ASKS or key == _needed(record, twin).key
    return record.passing_over_was_seen or is_fitting_key


def keyed_again(record: Record, twin: Twin, key: str) -> list[Number]:
    """The passed-over numbers that were typed again for `key`, if no others were typed."""
    if not _may_mend(record, twin, key):
        return []
    remaining = record.with_usage(Usage.PASSED_OVER)
    repeated = []
    for offered in unused(record, twin, key):
        same = next((each for each in remaining if each.value == offered.value), None)
        if same is None:
            return []
        remaining.remove(same)
        repeated.append(same)
    return repeated


def _named(numbers: Sequence[Number]) -> str:
    """Such as "5 was" or "5 and 7 were"."""
    names = joined([number(each.value) for each in numbers], most=_MOST_NAMED)
    return f"{names} {'was' if len(numbers) == 1 else 'were'}"


def _it(numbers: Sequence[Number]) -> str:
    return "it" if len(numbers) == 1 else "them"


def _statement(numbers: Sequence[Number]) -> str:
    how = "keyed" if all(each.source is Source.KEYED for each in numbers) else "worked out"
    return f"{_named(numbers)} {how} but not used"


class _NeededKey(NamedTuple):
    key: str
    """It is empty if it cannot be told."""
    when: str


def _needed(record: Record, twin: Twin) -> _NeededKey:
    """The key that should have taken the passed-over numbers."""
    numbers = record.with_usage(Usage.PASSED_OVER)
    if numbers[0].follows in NOTATIONS:
        return _NeededKey("DSP", "before it, to set the decimals")
    key = twin.key_needed_for([each.value for each in numbers], record.passed_over_by)
    if len(numbers) == 1:
        return _NeededKey(key, "after it")
    follows_each = key == "STO" or (key in twin.keys and twin.keys[key].follows_each)
    return _NeededKey(key, "after each" if follows_each else "after them")


def _per_cent_cause(record: Record) -> str:
    for each in record.with_usage(Usage.PASSED_OVER):
        if per_cent := meant_as_percentage(each):
            return f"a number was not used, and should be {per_cent_advice(per_cent)}"
    return ""


def cause(record: Record, twin: Twin) -> str:
    """The slip in words."""
    if per_cent := _per_cent_cause(record):
        return per_cent
    statement = _statement(record.with_usage(Usage.PASSED_OVER))
    key, when = _needed(record, twin)
    return f"{statement} ({key} was needed {when})" if key else statement


def cure(record: Record, twin: Twin) -> str:
    """How to go on without starting again, or nothing if that cannot be done."""
    if _per_cent_cause(record):
        return ""
    key, when = _needed(record, twin)
    effect = twin.effect(record.passed_over_by)
    order_does_not_matter = key == record.passed_over_by and effect is Effect.ADDS
    can_be_added_late = order_does_not_matter or effect is Effect.ASKS
    if key in ("", "DSP") or not can_be_added_late:
        return ""
    numbers = record.with_usage(Usage.PASSED_OVER)
    return f"{_statement(numbers)}: press {key} {when} (type {_it(numbers)} again first)"


def below_the_result(numbers: Sequence[Number]) -> str:
    """Why a result is not the whole answer, on a card that keeps the stack."""
    return (
        f"{_named(numbers)} keyed but not used yet: "
        "press A to add a block in series, or B in parallel"
    )


def _not_used_yet(numbers: Sequence[Number]) -> str:
    return f"{_named(numbers)} typed but not used yet"


def left_at_the_end(numbers: Sequence[Number]) -> str:
    return Notice(
        f"{_named(numbers)} typed, but no key of the card came to take {_it(numbers)}",
        _not_used_yet(numbers),
    )


def still_waiting(numbers: Sequence[Number]) -> str:
    """Why the problem cannot be solved as it stands."""
    return (
        f"{_not_used_yet(numbers)}: press the card's key that takes "
        f"{_it(numbers)}, or take {_it(numbers)} back (on the screen, with :undo)"
    )
