"""A table of failure times, as cards 3, 7 and 8 take it."""

from decimal import Decimal

from rpn_reliability.cards.data_entry.base import options_of, require_few, typed
from rpn_reliability.errors import InputError
from rpn_reliability.modelfiles.life.reader import LifeFile, LifeOptions, read_life
from rpn_reliability.modelfiles.tables.source import TableText
from rpn_reliability.wording import counted


def cannot_take(what: str) -> InputError:
    """Give the refusal of data that only the native model can take."""
    return InputError(f"has {what}, which this card cannot take: use rpn67 solve life")


def read_lives(table: TableText) -> LifeFile:
    """Give the lives in a table, if there are failures among them and each has its time."""
    with options_of("life"):
        lives = read_life(table, LifeOptions())
    if lives.repairs is not None:
        raise cannot_take("only the number of each unit's failures")
    if not lives.failures:
        raise cannot_take("no failures")
    require_few(len(lives.failures), "use rpn67 solve life")
    return lives


def require_all_failed(lives: LifeFile) -> None:
    """Refuse survivors. To leave them out would make the life look too short."""
    if lives.survivors:
        raise cannot_take(counted(len(lives.survivors), "survivor"))


def rising_times(lives: LifeFile) -> list[str]:
    """Give the failure times from the shortest up, as they are typed."""
    return sorted(map(typed, lives.failures), key=Decimal)
