"""What is said of a table that takes the place of the problem in hand."""

import math
from typing import NamedTuple

from rpn_reliability.cards.crosscheck.notices import Notice
from rpn_reliability.wording import counted, thousands


class SampleSize(NamedTuple):
    """The size of a problem, on a card where a table begins a new problem."""

    failures: int = 0
    survivors: int = 0
    adding_key: str = ""
    """The key that adds a table's times to it, if there is one."""
    room: float = math.inf
    """How many more times that key can take."""


def loses_survivors(new: SampleSize, old: SampleSize | None) -> bool:
    """Whether only the old problem has survivors, which the user may have meant to keep."""
    return bool(old and old.survivors and not new.survivors)


def new_problem(new: SampleSize, old: SampleSize | None, name: str = "FILE") -> str:
    """The message that a table starts a new problem. `name` is what the user types after @."""
    fact = "the table starts a new problem"
    if new.failures and not new.survivors:
        every = "its one unit" if new.failures == 1 else f"all {thousands(new.failures)} units"
        fact += f", in which {every} failed"
    if old is None:
        return fact
    if loses_survivors(new, old):
        fact += f", but the earlier one had {counted(old.survivors, 'unit')} that had not failed"
    cure = "for one problem, put all the data in one table"
    if old.adding_key and new.failures <= old.room:
        cure = f"to add to the earlier problem instead, use @{name}:{old.adding_key}"
    return Notice(f"{fact}; {cure}", fact)
