"""What every card's way of taking a table has in common."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from typing import NamedTuple

from rpn_reliability.errors import InputError
from rpn_reliability.machine.core import Machine
from rpn_reliability.machine.numeric.arithmetic import DIGITS, WIDE, clamp, plain
from rpn_reliability.machine.operations import Kind
from rpn_reliability.modelfiles.tables.reading import Reading

MOST_NUMBERS = 5_000

Keys = Iterator[str]
"""Each text is pressed before the next is asked for, so that a figure can be carried from X."""


class DataEntry(NamedTuple):
    what: str
    """What the table holds, such as "30 failure times"."""
    keys: Callable[[Machine], Keys]
    reading: Reading
    warnings: Sequence[str]


def typed(value: Decimal | float | str) -> str:
    """Give a number, rounded to ten digits, in a form that loses none of them at the keys."""
    rounded = WIDE.create_decimal(str(value))
    if clamp(rounded) != rounded:
        raise InputError(f"{value} is beyond the calculator's range of 1e-99 to 9.999999999e99")
    text = plain(rounded)
    # Zeros in front use up the ten digits that can be keyed.
    return f"{rounded:e}" if "e" not in text and sum(map(str.isdigit, text)) > DIGITS else text


def require_few(count: int, instead: str) -> None:
    """Refuse more numbers than can be keyed in a few seconds, and say what to do instead."""
    if count > MOST_NUMBERS:
        raise InputError(
            f"has {count:,} numbers, past the calculator's limit of {MOST_NUMBERS:,}: {instead}"
        )


@contextmanager
def options_of(model: str) -> Iterator[None]:
    """Within the block, a refusal that suggests options says which command has them."""
    try:
        yield
    except InputError as error:
        if "--" not in str(error):
            raise
        raise InputError(
            f"{error}. Only rpn67 solve {model} has these options: for a card, give the table a "
            "header that names each column plainly"
        ) from None


def follows_key(machine: Machine, label: str) -> bool:
    """Tell whether the last key pressed was this one of the card's."""
    last = machine.last_instruction
    return last is not None and last.name == f"GSB {label}"


def follows_number(machine: Machine) -> bool:
    """Tell whether the last key pressed was part of a number, or the ENTER after one."""
    last = machine.last_instruction
    return last is not None and (last.operation.kind is Kind.ENTRY or last.name == "ENTER")
