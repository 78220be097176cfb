"""The kinds of result that twins give."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING

from rpn_reliability.cards.crosscheck.verdicts import Result
from rpn_reliability.errors import InputError

if TYPE_CHECKING:
    from rpn_reliability.models.chances import Chance

# Binary fractions leave about this share of the terms where decimals cancel exactly.
_FLOAT_NOISE = 1e-13
_COPYING_ERROR = 0.005


def refused(name: str, problem: str, reason: str) -> Result:
    """The result of figures that make no sense, on which the card should show Error."""
    return Result(name, None, problem, reason, senseless=True)


def answer(
    name: str, problem: str, work: Callable[[], float | None], otherwise: str = ""
) -> Result:
    """A result. If the work refuses its figures, or gives None, no answer exists."""
    try:
        exact = work()
    except InputError as error:
        return refused(name, problem, str(error))
    except ArithmeticError:
        exact = None
    if exact is None or not math.isfinite(exact):
        return Result(name, None, problem, otherwise or "these figures lead to a division by zero")
    return Result(name, float(exact), problem)


def reliability(name: str, problem: str, work: "Callable[[], Chance]") -> Result:
    """A chance of working, which knows how far it is from 1."""
    try:
        chance = work()
    except InputError as error:
        return refused(name, problem, str(error))
    return Result(name, chance.reliability, problem, unreliability=chance.unreliability)


def unreliability(name: str, problem: str, work: "Callable[[], Chance]") -> Result:
    """A chance of failing."""
    return answer(name, problem, lambda: work().unreliability)


def as_reliability(result: Result) -> Result:
    """The same, for a result whose distance from 1 is not worked out by itself."""
    return result if result.exact is None else result._replace(unreliability=1 - result.exact)


def without_noise(result: Result, size: float) -> Result:
    """A difference of terms of this size, which is 0 if they cancel."""
    if result.exact is None or abs(result.exact) > _FLOAT_NOISE * abs(size):
        return result
    return result._replace(exact=0.0)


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


def rounding_warning(result: Result, unrounded: float, what: str) -> Result:
    """A result of figures that were copied by hand, with a warning if too few digits were."""
    if result.exact is None or math.isclose(result.exact, unrounded, rel_tol=_COPYING_ERROR):
        return result
    better = f"with all their digits the {result.name} is {unrounded:.6g}"
    return result._replace(warning=f"the {what} were typed with few digits; {better}")
