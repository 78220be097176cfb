"""How far the user of a card has come, in a few words that the screen can keep."""

from collections.abc import Sequence
from typing import NamedTuple

from rpn_reliability.cards.crosscheck.checker import Checker
from rpn_reliability.cards.crosscheck.twin import InputList
from rpn_reliability.cards.keycard.card import Card
from rpn_reliability.cards.library.catalog import bundled_keycards
from rpn_reliability.machine.operations import LEVELS
from rpn_reliability.wording import counted, number

_LAST_NUMBERS = 8
_LAST_ROWS = 3


class Progress(NamedTuple):
    steps: tuple[int, ...] = ()
    """The numbers of the instructions that may be followed next."""
    entered: str = ""
    """The problem's numbers, with the end of each list."""
    waiting: str = ""
    """The numbers that were typed and wait for a key."""
    is_finished: bool = False
    """Whether the instructions have been followed to their end."""


def _last(values: Sequence[float], separator: str, most: int = _LAST_NUMBERS) -> str:
    earlier = ["..."] if len(values) > most else []
    return separator.join([*earlier, *map(number, values[-most:])])


def _end_of(listed: InputList) -> str:
    rows, most = listed.rows, _LAST_ROWS if listed.columns else _LAST_NUMBERS
    last_rows = listed.figures(slice(-most, None))
    texts = listed.as_typed[-most:] or [_last(row, " ") for row in last_rows]
    earlier = ["..."] if len(rows) > most else []
    separator = " | " if listed.columns else ", "
    return f"{counted(len(rows), listed.noun, number)} ({separator.join([*earlier, *texts])})"


def progress_of(card: Card, checker: Checker) -> Progress:
    """A twin's steps are the bundled keycard's, so a keycard with its own words gets none."""
    inputs, bundled = checker.inputs, bundled_keycards().get(card.keycard.twin)
    parts = [
        f"{name} {value if isinstance(value, str) else number(value)}"
        for name, value in inputs.figures.items()
        if value is not None
    ]
    parts += (_end_of(listed) for listed in inputs.lists if listed.rows)
    same_words = bundled and card.keycard.instructions == bundled.instructions
    steps = checker.next_steps if same_words else ()
    waiting = _last([each.value for each in checker.pending], ", ", len(LEVELS))
    return Progress(steps, ", ".join(parts), waiting, bool(same_words) and not steps)
