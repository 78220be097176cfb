"""A number as the cross-check knows it: where it came from, and what has become of it."""

from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from rpn_reliability.cards.crosscheck.verdicts import Result

# A little over a half, for a figure that was rounded by the display and again by its reader.
_ROUNDING = 0.55
# A figure that was worked out has no last digit, and may come of others that were rounded.
_WORKED_ERROR = 1e-3


class Source(Enum):
    KEYED = "keyed digit by digit"
    WORKED = "worked out or recalled by hand"
    RESULT = "a result that the card gave"
    EARLIER = "on the stack before the card went in"
    PROGRAM = "left by the program, and not checked"
    COPY_OF_T = "the copy of T that is left when a full stack drops"
    REPLACED = "stranded by an Error, and keyed again since"


class Usage(Enum):
    WAITING = "nothing has used it yet"
    USED = "a key has taken it"
    PASSED_OVER = "a card key ran without it, and it has not been keyed again"
    EXCUSED = "it was never used, and that is no slip or has been dealt with"


@dataclass(eq=False)
class Number:
    """The copies that ENTER makes are one number."""

    source: Source
    value: float = 0.0
    usage: Usage = Usage.WAITING
    result: Result | None = None
    """The card's result that it is, or that it was worked out from."""
    follows: str = ""
    """The key pressed just before it was keyed."""
    seen: bool = False
    """Whether it was waiting, or on the stack, at the end of a line."""
    left_by_error: bool = False
    """Whether it was still waiting at the end of a line whose last key failed."""
    is_leftover: bool = False
    """Whether a program left it below X, where the user did not see it."""
    from_leftover: bool = False
    """Whether it was worked out from such a number."""
    typed_at: int | None = None
    """The place among the events at which the user began to type it, or what it comes of."""
    is_only_stored: bool = False
    """Whether STO is the only key that has used it."""
    strayed_from: str = ""
    """Where an earlier program left it, or a number that it comes of, such as "register 4"."""
    lone_operator: str = ""
    """The two-number key that it comes of, if the user had given that key only one number."""
    has_result_as_y: bool = False
    """Whether it comes of a two-number key whose first number was the card's result."""
    is_inverted: bool = False
    """Whether it comes of the key 1/x."""
    per_cent: "PerCent | None" = None
    """The use of the key % that it comes of."""


class PerCent(NamedTuple):
    """A typed number with % after it, which people mean as a sign and the calculator as a key."""

    typed: float
    base: Number
    """What the calculator took so many per cent of."""
    base_is_own: bool
    """Whether the user typed or recalled that for the purpose."""


class Figure(float):
    """A number as a card key receives it: its value, which also knows its history."""

    origin: Number
    last_place: int

    @property
    def earlier_result(self) -> Result | None:
        """The card's earlier result that this is, if nothing was done to it."""
        return self.origin.result if self.origin.source is Source.RESULT else None

    def is_copy_of(self, result: float) -> bool:
        """With fewer than three decimals it could as well be another figure."""
        return (
            self.origin.source is Source.KEYED and self.last_place < -2 and self.stands_for(result)
        )

    def stands_for(self, true: float) -> bool:
        """Whether it is the true value, to the digits that were keyed."""
        error = abs(self - true)
        if self.origin.source is not Source.KEYED:
            return error <= _WORKED_ERROR * abs(true)
        return error <= _ROUNDING * 10.0**self.last_place and bool(self) == bool(true)
