"""A question about a table's notation, which must be settled before any column is read."""

import shlex
from collections.abc import Sequence
from typing import NamedTuple

from rpn_reliability.errors import InputError


class Choice(NamedTuple):
    meaning: str
    """Such as "it counts the units in each row"."""
    options: tuple[str, ...]
    """The words that say the same on a command line."""


def choice(meaning: str, *options: str) -> Choice:
    return Choice(meaning, options)


class Question(InputError):
    """A guess could change the answer. Where nobody can be asked, the message has the options."""

    def __init__(self, doubt: str, answers: Sequence[Choice]) -> None:
        ways = "; or ".join(f"{shlex.join(each.options)} if {each.meaning}" for each in answers)
        super().__init__(f"{doubt}: give {ways}")
        self.doubt, self.answers = doubt, answers
        self.rows: Sequence[Sequence[str]] = ()
        """The table's header and first rows, where they are known."""
