"""A number as the cross-check knows it: where it came from, and what has become of it."""

from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from rpn_reliability.cards.crosscheck.verdicts import Result

# A little over a half, for a figure that was rounded by the display and again by its reader.
_ROUNDING = 0.55
# A figure that was worked out has no last digit, and may come from others that were rounded.
_WORKED_ERROR = 1e-3


class Source(Enum):
    KEYED = "keyed digit by digit"
    WORKED = "worked out or recalled by hand"
    RESULT = "a result that the card gave"
    EARLIER = "on the stack before the card went in"
    PROGRAM = "left by the program, and not checked"
    COPY_OF_T = "the copy of T that is left when a full stack drops"
    REPLACED = "left on the stack by an Error, and keyed again since"


class Usage(Enum):
    WAITING = "nothing has used it yet"
    USED = "a key has taken it"
    PASSED_OVER = "a card key ran without it, and it has not been keyed again"
    EXCUSED = "it was never used, and that is no slip or has been dealt with"


@dataclass(eq=False)
class Number:
    """One number and its history. The copies that ENTER makes are all the same object."""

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
    """The event index at which the user began to type it, or the first number it came from."""
    is_only_stored: bool = False
    """Whether STO is the only key that has used it."""
    strayed_from: str = ""
    """Where an earlier program left it or a number that it came from, such as "register 4"."""
    lone_operator: str = ""
    """The operator that made it, such as "-", if the user gave that operator only one number."""
    has_result_as_y: bool = False
    """Whether it came from an operator whose first number was the card's result."""
    is_inverted: bool = False
    """Whether it came from the key 1/x. A second 1/x undoes the first."""
    per_cent: "PerCent | None" = None
    """The use of the key % that it came from, if there was one."""


class PerCent(NamedTuple):
    """A typed number with % after it.

    People often mean a percentage, but the calculator takes so many per cent of the number before.
    """

    typed: float
    base: Number
    """What the calculator took so many per cent of."""
    base_is_own: bool
    """Whether the user typed or recalled the base for this, and did not just find it there."""


class Figure(float):
    """A number as a card key receives it: its value, which also knows its history."""

    origin: Number
    last_place: int
    """The power of ten of its last digit, such as -2 for 0.95."""

    @property
    def earlier_result(self) -> Result | None:
        """The card's earlier result that this is, if nothing was done to it."""
        return self.origin.result if self.origin.source is Source.RESULT else None

    def is_copy_of(self, result: float) -> bool:
        """Whether the user read the result from the display and typed it again."""
        # With fewer than three decimals it could as well be another figure.
        has_enough_decimals = self.last_place <= -3
        was_keyed = self.origin.source is Source.KEYED
        return was_keyed and has_enough_decimals and self.stands_for(result)

    def stands_for(self, true: float) -> bool:
        """Whether it is the true value, to the digits that were keyed. Only 0 stands for 0."""
        error = abs(self - true)
        if self.origin.source is not Source.KEYED:
            return error <= _WORKED_ERROR * abs(true)
        if not self or not true:
            return self == true
        return error <= _ROUNDING * 10.0**self.last_place
