"""The kinds of result that twins give."""

import math
from collections.abc import Callable, Sequence
from decimal import Context, Decimal
from typing import TYPE_CHECKING

from rpn_reliability.cards.crosscheck.notices import Notice
from rpn_reliability.cards.crosscheck.verdicts import Better, Result
from rpn_reliability.errors import InputError
from rpn_reliability.wording import figure

if TYPE_CHECKING:
    from rpn_reliability.models.chances import Chance

# Where decimal terms would cancel exactly, floats leave an error of about this share of them.
_FLOAT_NOISE = 1e-13
_COPYING_ERROR = 0.0005
_DECIMAL = Context(prec=30, traps=[])


def refused(name: str, problem: str, reason: str) -> Result:
    """The figures make no sense, so the card should show Error."""
    return Result(name, None, problem, reason, senseless=True)


def answer(
    name: str, problem: str, work: Callable[[], float | None], otherwise: str = ""
) -> Result:
    """The result that `work` gives.

    No answer exists if it refuses its figures, or if it gives None. `otherwise` is the reason then.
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
    try:
        chance = work()
    except InputError as error:
        return refused(name, problem, str(error))
    return Result(name, chance.reliability, problem, unreliability=chance.unreliability)


def unreliability(name: str, problem: str, work: "Callable[[], Chance]") -> Result:
    return answer(name, problem, lambda: work().unreliability)


def as_reliability(result: Result) -> Result:
    """Mark the result as a reliability, by filling in its distance from 1."""
    return result if result.exact is None else result._replace(unreliability=1 - result.exact)


def difference(first: float, second: float) -> float:
    """Subtract in decimal. In binary, two close figures would leave mostly rounding error."""
    return float(_DECIMAL.subtract(Decimal(f"{first:.15g}"), Decimal(f"{second:.15g}")))


def without_noise(result: Result, size: float) -> Result:
    """Make the result 0 if it is only the rounding error left by terms of this size."""
    if result.exact is None or abs(result.exact) > _FLOAT_NOISE * abs(size):
        return result
    return result._replace(exact=0.0)


def to_digits(result: Result, digits: int) -> Result:
    """Let the calculator's answer pass as within tolerance, if about so many digits are right."""
    exact = result.exact or 0.0
    return result._replace(
        tolerates=lambda shown: math.isclose(shown, exact, rel_tol=5 * 0.1**digits)
    )


def to_within(result: Result, error: float) -> Result:
    """Let the calculator's answer pass as within tolerance, if it is off by no more than this."""
    exact = result.exact or 0.0
    return result._replace(tolerates=lambda shown: abs(shown - exact) <= error)


def warned(result: Result, *warnings: str) -> Result:
    """Add warnings to a result. Empty ones are skipped, and a result with no answer gets none."""
    if result.exact is None:
        return result
    return result._replace(warnings=(*result.warnings, *filter(None, warnings)))


def with_better_figure(result: Result, warning: str, better: Better) -> Result:
    """Add a warning that says to use another figure. A report leads with that figure."""
    return warned(result._replace(better=better), warning)


def compared_with_better(result: Result, better: Better, key: str, allowed_ratio: float) -> Result:
    """Warn if an estimate by a poor method is far from the better one that `key` gives."""
    if not (result.exact and better.value):
        return result
    ratio = result.exact / better.value
    if 1 / allowed_ratio <= ratio <= allowed_ratio:
        return result
    far_off = f"gives {figure(ratio, 2)} times the better estimate: use {figure(better.value)}"
    warning = Notice(
        f"the book's method {far_off}, from the key {key}", f"the method of HP's book {far_off}"
    )
    return with_better_figure(result, warning, better)


def rounding_warning(result: Result, unrounded: float, what: str) -> Result:
    """Warn if copying `what` by hand changed the result. All the digits would give `unrounded`."""
    if result.exact is None or math.isclose(result.exact, unrounded, rel_tol=_COPYING_ERROR):
        return result
    in_full = f"with all their digits the {result.name} is {figure(unrounded)}"
    better = Better(f"{result.name} from unrounded {what}", unrounded)
    return with_better_figure(result, f"the {what} were typed with few digits; {in_full}", better)


def constant_rate_warning(result: Result, failures: Sequence[float]) -> Result:
    from rpn_reliability.models.life_model.solve import constant_rate_warnings

    if result.exact is None or not any(failures):
        return result
    return warned(result, *constant_rate_warnings(failures))
