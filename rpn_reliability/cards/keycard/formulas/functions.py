"""The constants and functions that a formula may name."""

import math
from collections.abc import Callable, Container
from decimal import ROUND_CEILING, ROUND_DOWN, ROUND_FLOOR, ROUND_HALF_UP, Decimal
from typing import NamedTuple

from rpn_reliability.cards.keycard.formulas.arithmetic import (
    LONG,
    NoValueError,
    OutOfReachError,
    add,
    divide,
    settled,
    shown,
    whole,
)
from rpn_reliability.cards.keycard.formulas.distributions import DISTRIBUTIONS
from rpn_reliability.wording import thousands

MOST_FACTORS = 10_000
_PI = Decimal(
    "3.1415926535897932384626433832795028841971693993751058209749445923"
    "07816406286208998628034825342117067982148086513282306647093844609"
)
CONSTANTS = {"pi": _PI, "π": _PI, "e": LONG.exp(1)}
_RADIANS = "the formula's angles are in radians, and sind, cosd and tand take degrees"
_TO_RADIANS = "the formula's angles are in radians, and asind, acosd and atand give degrees"


class Function(NamedTuple):
    work: Callable[..., Decimal]
    arguments: str = "x"
    """Their names, as a message gives them."""
    counts: Container[int] = (1,)
    """How many arguments it may be given."""
    advice: str = ""
    """How it is often misunderstood, to be said beside a result that does not agree."""


def _sqrt(x: Decimal) -> Decimal:
    if x < 0:
        raise NoValueError(f"these figures lead to the square root of {shown(x)}")
    return x.sqrt()


def _ln(x: Decimal) -> Decimal:
    if x <= 0:
        raise NoValueError(f"these figures lead to the logarithm of {shown(x)}")
    return x.ln()


def _log(x: Decimal, base: Decimal = Decimal(10)) -> Decimal:
    return divide(_ln(x), _ln(base))


def _rounded(rounding: str) -> Callable[[Decimal], Decimal]:
    return lambda x: settled(x).to_integral_value(rounding)


_floor, _int, _nearest = _rounded(ROUND_FLOOR), _rounded(ROUND_DOWN), _rounded(ROUND_HALF_UP)


def _round(x: Decimal, decimals: Decimal = Decimal(0)) -> Decimal:
    scale = 10 ** _int(decimals)
    return _nearest(x * scale) / scale


def _falling_factorial(n: Decimal, count: Decimal) -> Decimal:
    """n × (n - 1) × ..., with `count` factors."""
    if count > MOST_FACTORS:
        raise OutOfReachError(
            f"a factorial has more than the limit of {thousands(MOST_FACTORS)} factors"
        )
    return math.prod((n - each for each in range(int(count))), start=Decimal(1))


def _factorial(n: Decimal) -> Decimal:
    n = whole("the number in a factorial", n)
    return _falling_factorial(n, n)


def _perm(n: Decimal, k: Decimal) -> Decimal:
    n = whole("n in perm(n, k)", n)
    k = whole("k in perm(n, k)", k)
    return _falling_factorial(n, k) if k <= n else Decimal(0)


def _comb(n: Decimal, k: Decimal) -> Decimal:
    n = whole("n in comb(n, k)", n)
    k = whole("k in comb(n, k)", k)
    if k > n:
        return Decimal(0)
    fewer = min(k, n - k)
    return _falling_factorial(n, fewer) / _falling_factorial(fewer, fewer)


def _in_floats(function: Callable[..., float]) -> Callable[..., Decimal]:
    def work(*arguments: Decimal) -> Decimal:
        figures = list(map(float, arguments))
        if any(map(math.isinf, figures)):
            raise OverflowError
        try:
            return Decimal(repr(function(*figures)))
        except ValueError:
            call = f"{function.__name__}({', '.join(map(shown, arguments))})"
            raise NoValueError(f"these figures lead to {call}, which has no value") from None

    return work


def _sine(turns: Decimal) -> Decimal:
    """The sine of an angle in turns. It is reduced in decimal, so that half a turn gives just 0."""
    if abs(turns) > 10**30:
        raise OverflowError
    halves = _nearest(2 * turns)
    rest = add(2 * turns, -halves) * _PI
    # The Taylor series.
    total = term = rest
    for n in range(3, 111, 2):
        term *= -rest * rest / (n * (n - 1))
        total += term
    return settled(-total if halves % 2 else total)


def _cosine(turns: Decimal) -> Decimal:
    return _sine(add(turns, Decimal("0.25")))


def _trigonometry(
    suffix: str, turn: Decimal, advice: str, inverse_advice: str
) -> dict[str, Function]:
    """The functions for a unit of angle in which a whole turn is `turn`."""

    def arc(function: Callable[..., float]) -> Callable[..., Decimal]:
        return lambda *sides: _in_floats(function)(*sides) * turn / (2 * _PI)

    functions = {
        "sin": Function(lambda x: _sine(x / turn), advice=advice),
        "cos": Function(lambda x: _cosine(x / turn), advice=advice),
        "tan": Function(lambda x: divide(_sine(x / turn), _cosine(x / turn)), advice=advice),
        "asin": Function(arc(math.asin), advice=inverse_advice),
        "acos": Function(arc(math.acos), advice=inverse_advice),
        "atan": Function(arc(math.atan), advice=inverse_advice),
        "atan2": Function(arc(math.atan2), "y, x", (2,), inverse_advice),
    }
    return {name + suffix: function for name, function in functions.items()}


def _distributions() -> dict[str, Function]:
    functions = {}
    for name, each in DISTRIBUTIONS.items():
        names = ", ".join(each.parameters)
        counts = [1 + len(each.parameters)]
        if name == "normal":
            # Without its parameters, it is the standard normal distribution.
            counts.append(1)
        functions[f"{name}_cdf"] = Function(each.cdf, f"x, {names}", counts)
        functions[f"{name}_quantile"] = Function(each.quantile, f"probability, {names}", counts)
    return functions


FUNCTIONS = {
    "sqrt": Function(_sqrt),
    "exp": Function(Decimal.exp),
    "ln": Function(_ln),
    "log": Function(_log, "x, base", (1, 2), "log(x) is to base 10, and ln(x) to base e"),
    "log10": Function(_log),
    "log2": Function(lambda x: _log(x, Decimal(2))),
    "abs": Function(abs),
    "sign": Function(lambda x: x.compare(0)),
    "min": Function(min, "a, b, ...", range(2, 1000)),
    "max": Function(max, "a, b, ...", range(2, 1000)),
    "floor": Function(_floor),
    "ceil": Function(_rounded(ROUND_CEILING)),
    "int": Function(_int),
    "frac": Function(lambda x: add(x, -_int(x))),
    "round": Function(_round, "x, decimals", (1, 2)),
    "mod": Function(lambda a, b: add(a, -b * _floor(divide(a, b))), "a, b", (2,)),
    "factorial": Function(_factorial, "n"),
    "comb": Function(_comb, "n, k", (2,)),
    "perm": Function(_perm, "n, k", (2,)),
    "radians": Function(lambda x: x * _PI / 180),
    "degrees": Function(lambda x: x * 180 / _PI),
    **{
        each.__name__: Function(_in_floats(each))
        for each in (math.sinh, math.cosh, math.tanh, math.asinh, math.acosh, math.atanh)
    },
    **{
        each.__name__: Function(_in_floats(each))
        for each in (math.gamma, math.lgamma, math.erf, math.erfc)
    },
    **_trigonometry("", LONG.multiply(2, _PI), _RADIANS, _TO_RADIANS),
    **_trigonometry("d", Decimal(360), "", ""),
    **_distributions(),
}
