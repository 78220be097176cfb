"""What an answer leaves waiting, on the stack or in a register, and the words for it."""

from itertools import combinations
from typing import NamedTuple

from rpn_reliability.cards.crosscheck.notices import Notice
from rpn_reliability.cards.crosscheck.numbers import Number, Source, Usage
from rpn_reliability.cards.crosscheck.record import Record
from rpn_reliability.cards.crosscheck.twin import Twin
from rpn_reliability.wording import joined, number, rounded

_RESULT_DIGITS = 6
_NEAR_1 = 0.9999


def _is_unjoined(each: Number, twin: Twin) -> bool:
    """Whether it is a block or a diagram that no key has used yet."""
    if not twin.keeps_stack or each.usage is not Usage.WAITING:
        return False
    if each.source is Source.RESULT:
        return each.result is not None and each.result.name in twin.joinable
    return each.source in (Source.KEYED, Source.WORKED) and not each.from_leftover


def on_the_stack(record: Record, twin: Twin) -> list[Number]:
    """For a card that keeps the stack: all that is still to be joined, the oldest first."""
    numbers = dict.fromkeys(reversed(record.levels))
    return [each for each in numbers if _is_unjoined(each, twin)]


class Piece(NamedTuple):
    number: Number
    is_latest: bool
    """Whether it is the latest result, to which the others are not joined."""


def pieces(record: Record, twin: Twin) -> list[Piece]:
    """Like `on_the_stack`, but the latest result is included even if it cannot be joined."""
    if not twin.keeps_stack:
        return []
    found = []
    for each in dict.fromkeys(reversed(record.levels)):
        is_latest = each is record.last_result and each.source is Source.RESULT
        if is_latest or _is_unjoined(each, twin):
            found.append(Piece(each, is_latest))
    return found


def pushed_off(record: Record, twin: Twin) -> list[Number]:
    """The unjoined numbers that have gone off the top of the stack since the last run."""
    gone = [each for each in dict.fromkeys(record.pushed_off) if each not in record.levels]
    return [each for each in gone if _is_unjoined(each, twin)]


def _named(numbers: list[Number]) -> str:
    typed = [number(each.value) for each in numbers if each.source is not Source.RESULT]
    results = [number(short_value(each)) for each in numbers if each.source is Source.RESULT]
    if results:
        noun = "result" if len(results) == 1 else "results"
        results[0] = f"the earlier {noun} {results[0]}"
    return joined([*typed, *results])


def short_value(each: Number) -> float:
    """The value, with just enough digits for the user to recognise it."""
    return rounded(each.value, _RESULT_DIGITS) if each.value < _NEAR_1 else each.value


def not_joined(numbers: list[Number], fresh_start: str) -> str:
    names = _named(numbers)
    verb, it = ("is", "it") if len(numbers) == 1 else ("are", "them")
    return Notice(
        f"{names} {verb} not joined to this yet: press A to add {it} in series, or B in parallel; "
        f"{fresh_start} starts a fresh problem",
        f"{names} {verb} not joined to the diagram, and so not in this answer",
    )


def _stored_but_unused(each: Number, register: str) -> str:
    value = number(each.value)
    return Notice(
        f"{value} was stored in register {register}, and is not in this answer",
        f"{value} was entered, but is not in this answer",
    )


def only_stored(record: Record) -> list[str]:
    """A message for each number that was only stored in a register that the card does not read."""
    inputs = record.stored_inputs
    messages = []
    for name, each in record.stored.items():
        is_input = name in record.input_registers or each.value in inputs
        if each.is_only_stored and not is_input:
            messages.append(_stored_but_unused(each, name))
    return messages


def stored_unread(record: Record, since: int) -> list[str]:
    """A message for each input, typed after that event index, that the latest key did not read."""
    messages = []
    for name, each in record.stored.items():
        is_unread_input = name in record.input_registers and name not in record.registers_read
        is_new = each.typed_at is not None and each.typed_at > since
        if is_unread_input and is_new:
            messages.append(_stored_but_unused(each, name))
    return messages


def stored_twice(record: Record) -> list[tuple[str, str]]:
    """Pairs of registers that the latest key read, and that got one number, typed only once."""
    stored = record.stored
    read = [name for name in record.input_registers if name in record.registers_read]
    filled = [name for name in read if name in stored]
    pairs = combinations(filled, 2)
    return [(first, second) for first, second in pairs if stored[first] is stored[second]]


def in_both(record: Record, first: str, second: str) -> str:
    value = number(record.register(first))
    return Notice(
        f"{value} was typed once, and stored in both registers {first} and {second}",
        f"{value} was entered once, and stands for two of the inputs",
    )
