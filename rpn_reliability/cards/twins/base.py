"""What every twin has in common.

A twin has a generator for each label, `key_A` for A. It reads the numbers keyed in, and yields
once for each stop of the program: a Result, a NoVerdict, or None where nothing is shown that
could be right or wrong. R/S resumes the generator as it resumes the program.
"""

import math
from collections.abc import Callable, Iterator
from typing import ClassVar, TypeVar

from rpn_reliability.cards.keyed import CannotFollowError, Keyed
from rpn_reliability.cards.verdicts import NoVerdict, Result
from rpn_reliability.errors import InputError

T = TypeVar("T")
Stops = Iterator[Result | NoVerdict | None]


class Twin:
    how_to_start: ClassVar[str]
    inputs: ClassVar[str] = ""
    """The registers that the user stores into by hand."""

    def __init__(self, keyed: Keyed, cleared: bool) -> None:
        self.keyed = keyed
        self.cleared = cleared
        self.reset()

    def reset(self) -> None:
        """Forget the problem. `cleared` says whether the registers are known to be empty."""

    def begin(self, label: str) -> Stops:
        key: Callable[[], Stops] | None = getattr(self, f"key_{label}", None)
        if key is None:
            raise CannotFollowError(f"{label} is not one of this card's keys")
        return key()


def given(value: T | None, what: str) -> T:
    if value is None:
        raise CannotFollowError(f"keys came out of order: {what} must come first")
    return value


def answer(name: str, work: Callable[[], float | None], otherwise: str = "") -> Result:
    """A result. If the work refuses its figures, or gives None, no answer exists."""
    try:
        exact = work()
    except InputError as error:
        return Result(name, None, str(error))
    except ArithmeticError:
        exact = None
    if exact is None or not math.isfinite(exact):
        return Result(name, None, otherwise or "these figures lead to a division by zero")
    return Result(name, float(exact))


def to_digits(result: Result, digits: int) -> Result:
    """A result that the card promises to so many significant digits."""
    exact = result.exact or 0.0
    return result._replace(
        tolerates=lambda shown: math.isclose(shown, exact, rel_tol=5 * 0.1**digits)
    )


def to_within(result: Result, error: float) -> Result:
    """A result that the card promises to within this absolute error."""
    exact = result.exact or 0.0
    return result._replace(tolerates=lambda shown: abs(shown - exact) <= error)
