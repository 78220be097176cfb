"""The states of the cross-check: how the problem stands, and where the program stands.

    Following ── a slip ──────────────────→ Lost ── a starting key ──→ Following
    Following ── a number is passed over ─→ Mendable ── it is keyed again ──→ Following
                                            Mendable ── any other card key ─→ Lost

After a slip the twin is replaced by one that knows nothing. So whatever depends on the spoiled
problem gets no verdict, with the slip as its reason, until the card's keys have begun another.
"""

from dataclasses import dataclass, field

from rpn_reliability.cards.crosscheck.twin import Stops, Twin
from rpn_reliability.cards.crosscheck.verdicts import NoVerdict, Result


@dataclass(frozen=True)
class Following:
    """The twin holds the problem as it was keyed."""

    twin: Twin


@dataclass(frozen=True)
class Lost:
    """A slip has spoiled the problem, and the twin is a new one that waits for the next."""

    twin: Twin
    why: str
    typed_at: int | None = field(default=None, kw_only=True)
    """The event index of the number that caused the slip, if a number did."""


@dataclass(frozen=True)
class Mendable(Lost):
    """A card key ran without some numbers that were typed for it.

    The problem is lost, unless the user types them again for the very next card key.
    """

    set_aside: Twin
    """The twin from before the slip, which lacks only those numbers."""


ProblemState = Following | Lost


@dataclass(frozen=True)
class AtLabel:
    """GTO has moved the program, so R/S does what this card key does."""

    label: str


@dataclass(frozen=True)
class AtStop:
    """R/S goes on to the next of a card key's stops."""

    stops: Stops


@dataclass(frozen=True)
class Elsewhere:
    """R/S leads to no answer that the twin knows of."""


Position = AtLabel | AtStop | Elsewhere


@dataclass
class Run:
    """The latest run of the program."""

    key: str = ""
    expected: Result | NoVerdict | None = None
    """None where the stop shows nothing that could be right or wrong."""
    withheld: NoVerdict | None = None
    """What is said instead of a verdict, if the result is right but not yet the whole answer."""
    is_unfinished: bool = False
