"""A question about a table's notation, which must be settled before any column is read."""

from collections.abc import Sequence
from typing import NamedTuple

from rpn_reliability.errors import InputError
from rpn_reliability.shell import shell_words


class Choice(NamedTuple):
    meaning: str
    """Such as "it counts the units in each row"."""
    options: tuple[str, ...]
    """The words that say the same on a command line."""


def choice(meaning: str, *options: str) -> Choice:
    return Choice(meaning, options)


class Question(InputError):
    """The reader follows each answer to a whole Plan, and offers those."""

    def __init__(self, doubt: str, answers: Sequence[Choice], must_ask: bool = True) -> None:
        """Without `must_ask`, the user is not asked if all the answers give the same records."""
        ways = "; or ".join(f"{shell_words(each.options)} if {each.meaning}" for each in answers)
        super().__init__(f"{doubt}: give {ways}")
        self.doubt, self.answers, self.must_ask = doubt, answers, must_ask
