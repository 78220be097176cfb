"""What a user can do to the calculator, as far as a twin needs to know."""

from dataclasses import dataclass
from decimal import Decimal

from rpn_reliability.cards.crosscheck.writers import Writers
from rpn_reliability.machine.instructions import Instruction

_ALL_WRITTEN_BY_USER = Writers()


@dataclass(frozen=True)
class CardLoaded:
    """What the calculator held as the card went in."""

    lift: bool
    flags: tuple[int, ...]
    stack: tuple[Decimal, ...]
    """X, Y, Z, T and LAST X."""
    registers: tuple[Decimal, ...]
    writers: Writers = _ALL_WRITTEN_BY_USER
    """Who wrote each of these numbers. One that may be an input of this card counts as USER's."""


@dataclass(frozen=True)
class DataLoaded:
    registers: tuple[Decimal, ...]
    enables_lift: bool = False
    writers: Writers = _ALL_WRITTEN_BY_USER


@dataclass(frozen=True)
class KeyPressed:
    """An instruction was done from the keyboard."""

    instruction: Instruction


@dataclass(frozen=True)
class NumberEnded:
    """A key, or the end of a line, did nothing but end a number."""


@dataclass(frozen=True)
class NotPressed:
    """These words were typed, but were refused, or failed, or came after an Error."""

    text: str


@dataclass(frozen=True)
class OutcomeSeen:
    """The user has seen where the keys so far have led."""


@dataclass(frozen=True)
class ProgramMoved:
    """The program was moved to a step that no label marks."""


@dataclass(frozen=True)
class ProgramEdited:
    pass


@dataclass(frozen=True)
class RunStarted:
    label: str | None
    """None where R/S started it."""


@dataclass(frozen=True)
class RunStopped:
    x: Decimal | None
    """None for Error."""
    notation: str
    digits: int


@dataclass(frozen=True)
class TrackLost:
    """Something happened that no twin can follow, such as an edit of the program."""

    why: str


@dataclass(frozen=True)
class TableBegan:
    """The keys from here on enter a table."""


@dataclass(frozen=True)
class TableEnded:
    names: tuple[str, ...]
    raters: tuple[tuple[str, ...], ...] = ()
    """For each row of scores, who gave each score."""
    by_rater: bool = False
    """Whether each row has one score from every trial, in the same order."""
    tolerance: float | None = None
    """The width between the limits of the scores, if the table gives them."""


Event = (
    CardLoaded
    | DataLoaded
    | KeyPressed
    | NumberEnded
    | NotPressed
    | OutcomeSeen
    | ProgramMoved
    | ProgramEdited
    | RunStarted
    | RunStopped
    | TrackLost
    | TableBegan
    | TableEnded
)
