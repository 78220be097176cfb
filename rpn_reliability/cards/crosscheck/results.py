"""The kinds of result that twins give."""

import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from rpn_reliability.cards.crosscheck.verdicts import Result
from rpn_reliability.errors import InputError

if TYPE_CHECKING:
    from rpn_reliability.models.chances import Chance

# Binary fractions leave about this share of the terms where decimals cancel exactly.
_FLOAT_NOISE = 1e-13
_COPYING_ERROR = 0.005


def refused(name: str, problem: str, reason: str) -> Result:
    """Take a result's name, its problem and why its figures make no sense, and give that result.

    It has no value, so the card should show Error.
    """
    return Result(name, None, problem, reason, senseless=True)


def answer(
    name: str, problem: str, work: Callable[[], float | None], otherwise: str = ""
) -> Result:
    """Take a result's name, its problem and the function that works it out, and give the result.

    If the function refuses its figures or gives None, no answer exists. `otherwise` is the reason
    for None.
    """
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
    """Take a name, a problem and a function that gives a chance, and give the chance of working.

    The result also knows how far it is from 1.
    """
    try:
        chance = work()
    except InputError as error:
        return refused(name, problem, str(error))
    return Result(name, chance.reliability, problem, unreliability=chance.unreliability)


def unreliability(name: str, problem: str, work: "Callable[[], Chance]") -> Result:
    """Take a name, a problem and a function that gives a chance, and give the chance of failing."""
    return answer(name, problem, lambda: work().unreliability)


def as_reliability(result: Result) -> Result:
    """Take a result that is a reliability, and give it with its distance from 1 filled in."""
    return result if result.exact is None else result._replace(unreliability=1 - result.exact)


def without_noise(result: Result, size: float) -> Result:
    """Take a difference and the size of its terms, and give it as 0 if the terms cancel."""
    if result.exact is None or abs(result.exact) > _FLOAT_NOISE * abs(size):
        return result
    return result._replace(exact=0.0)


def to_digits(result: Result, digits: int) -> Result:
    """Take a result, and give it with a tolerance of so many significant digits."""
    exact = result.exact or 0.0
    return result._replace(
        tolerates=lambda shown: math.isclose(shown, exact, rel_tol=5 * 0.1**digits)
    )


def to_within(result: Result, error: float) -> Result:
    """Take a result, and give it with a tolerance of this absolute error."""
    exact = result.exact or 0.0
    return result._replace(tolerates=lambda shown: abs(shown - exact) <= error)


def rounding_warning(result: Result, unrounded: float, what: str) -> Result:
    """Take a result of figures copied by hand, and give it with a warning if they were too short.

    `unrounded` is its value with all their digits, and `what` names the figures.
    """
    if result.exact is None or math.isclose(result.exact, unrounded, rel_tol=_COPYING_ERROR):
        return result
    better = f"with all their digits the {result.name} is {unrounded:.6g}"
    return result._replace(warning=f"the {what} were typed with few digits; {better}")


def constant_rate_warning(result: Result, failures: Sequence[float]) -> Result:
    """Take a mean life or a rate and its failure times, and warn if the rate is not constant."""
    from rpn_reliability.models.life_model import life

    if result.exact is None or not any(failures):
        return result
    warnings = filter(None, [result.warning, *life(failures).warnings])
    return result._replace(warning="; ".join(warnings))
