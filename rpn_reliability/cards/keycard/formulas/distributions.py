"""The distributions that a formula may use."""

import math
from collections.abc import Callable
from decimal import Decimal
from statistics import NormalDist
from typing import NamedTuple

from rpn_reliability.cards.keycard.formulas.arithmetic import (
    NoValueError,
    OutOfReachError,
    SenselessError,
    settled,
    shown,
    whole,
)

LARGEST_PARAMETER = 10**12
"""For counts, shapes and degrees of freedom. Past it, scipy's methods lose their digits."""
_ANY_SIZE = ("mean", "sd", "rate", "scale")


class Tails(NamedTuple):
    """The chances of a value up to some point, and of one above it."""

    lower: float
    upper: float


def _special(name: str, *arguments: float) -> float:
    from scipy import special

    return float(getattr(special, name)(*arguments))


def _normal(x: float, mean: float = 0, sd: float = 1) -> Tails:
    z = (x - mean) / sd / math.sqrt(2)
    return Tails(math.erfc(-z) / 2, math.erfc(z) / 2)


def _normal_quantile(tails: Tails, mean: float = 0, sd: float = 1) -> float:
    z = NormalDist().inv_cdf(min(tails))
    return mean + sd * (z if tails.lower < tails.upper else -z)


def _exponential(x: float, rate: float) -> Tails:
    hazard = rate * max(x, 0)
    return Tails(-math.expm1(-hazard), math.exp(-hazard))


def _exponential_quantile(tails: Tails, rate: float) -> float:
    if tails.lower < 0.5:
        return -math.log1p(-tails.lower) / rate
    return -math.log(tails.upper) / rate


def _weibull(x: float, shape: float, scale: float) -> Tails:
    return _exponential((max(x, 0) / scale) ** shape, 1)


def _weibull_quantile(tails: Tails, shape: float, scale: float) -> float:
    return scale * math.pow(_exponential_quantile(tails, 1), 1 / shape)


def _gamma(x: float, shape: float, scale: float) -> Tails:
    x = max(x, 0) / scale
    return Tails(_special("gammainc", shape, x), _special("gammaincc", shape, x))


def _gamma_quantile(tails: Tails, shape: float, scale: float) -> float:
    inverse = "gammaincinv" if tails.lower < tails.upper else "gammainccinv"
    return scale * _special(inverse, shape, min(tails))


def _beta(x: float, a: float, b: float) -> Tails:
    x = min(max(x, 0), 1)
    return Tails(_special("betainc", a, b, x), _special("betaincc", a, b, x))


def _beta_quantile(tails: Tails, a: float, b: float) -> float:
    inverse = "betaincinv" if tails.lower < tails.upper else "betainccinv"
    return _special(inverse, a, b, min(tails))


def _swapped(tails: Tails) -> Tails:
    return Tails(tails.upper, tails.lower)


def _f(x: float, df1: float, df2: float) -> Tails:
    x = max(x, 0)
    return Tails(_special("fdtr", df1, df2, x), _special("fdtrc", df1, df2, x))


def _f_quantile(tails: Tails, df1: float, df2: float) -> float:
    share = _beta_quantile(tails, df1 / 2, df2 / 2)
    rest = _beta_quantile(_swapped(tails), df2 / 2, df1 / 2)
    return df2 * share / (df1 * rest)


def _t(x: float, df: float) -> Tails:
    return Tails(_special("stdtr", df, x), _special("stdtr", df, -x))


def _t_quantile(tails: Tails, df: float) -> float:
    outside = 2 * min(tails)
    size = math.sqrt(_f_quantile(Tails(1 - outside, outside), 1, df))
    return -size if tails.lower < tails.upper else size


def _binomial(k: float, n: float, p: float) -> Tails:
    if k < 0:
        return Tails(0, 1)
    if k >= n:
        return Tails(1, 0)
    return _swapped(_beta(p, math.floor(k) + 1, n - math.floor(k)))


def _poisson(k: float, expected: float) -> Tails:
    return Tails(0, 1) if k < 0 else _swapped(_gamma(expected, math.floor(k) + 1, 1))


def _least_count(wanted: Tails, tails_at: Callable[[float], Tails]) -> float:
    """The least count whose cdf reaches the chance. A tie must not be lost to rounding."""
    low = -1
    high = 2 * LARGEST_PARAMETER
    while high - low > 1:
        middle = (low + high) // 2
        lower, upper = tails_at(middle)
        if wanted.lower < wanted.upper:
            reached = lower >= wanted.lower * (1 - 1e-13)
        else:
            reached = upper <= wanted.upper * (1 + 1e-13)
        if reached:
            high = middle
        else:
            low = middle
    return high


def _parameter(name: str, value: Decimal) -> float:
    if name == "n":
        value = whole("the number of trials", value, SenselessError)
    elif name == "p":
        _require_chance(value)
    elif name != "mean":
        may_be_0 = name == "expected"
        if value < 0 or (value == 0 and not may_be_0):
            raise SenselessError(f"a distribution's {name} must be above 0, not {shown(value)}")
    if value > LARGEST_PARAMETER and name not in _ANY_SIZE:
        raise OutOfReachError(f"a distribution's {name} is past the limit of 1e12")
    return float(value)


def _require_chance(value: Decimal) -> None:
    if not 0 <= settled(value) <= 1:
        raise SenselessError(f"a probability must be from 0 to 1, not {shown(value)}")


def _decimal(value: float) -> Decimal:
    if not math.isfinite(value):
        raise OutOfReachError("a distribution cannot be worked out for such extreme figures")
    return Decimal(repr(value))


class Distribution(NamedTuple):
    parameters: tuple[str, ...]
    tails: Callable[..., Tails]
    inverse: Callable[..., float] | None = None
    """The inverse of `tails`. A distribution of counts has none, and is searched."""
    lowest: float = 0
    highest: Callable[..., float] = lambda *parameters: math.inf

    def _checked(self, values: tuple[Decimal, ...]) -> list[float]:
        return [_parameter(*each) for each in zip(self.parameters, values, strict=False)]

    def cdf(self, x: Decimal, *parameters: Decimal) -> Decimal:
        lower, upper = self.tails(float(x), *self._checked(parameters))
        # From the smaller tail, so that 1 - cdf keeps its digits.
        return _decimal(lower) if lower < upper else 1 - _decimal(upper)

    def quantile(self, chance: Decimal, *parameters: Decimal) -> Decimal:
        """The quantile is the least point whose cdf reaches the chance."""
        figures = self._checked(parameters)
        _require_chance(chance)
        wanted = Tails(float(chance), float(1 - chance))
        if min(wanted) <= 0:
            end = self.lowest if wanted.lower <= 0 else self.highest(*figures)
            if math.isinf(end):
                raise NoValueError(f"the quantile of a probability of {shown(chance)} is infinite")
            return _decimal(end)
        if self.inverse:
            return _decimal(self.inverse(wanted, *figures))
        return _decimal(_least_count(wanted, lambda count: self.tails(count, *figures)))


DISTRIBUTIONS = {
    "normal": Distribution(("mean", "sd"), _normal, _normal_quantile, lowest=-math.inf),
    "binomial": Distribution(("n", "p"), _binomial, highest=lambda n, p: n),
    "poisson": Distribution(("expected",), _poisson),
    "chi2": Distribution(
        ("df",),
        lambda x, df: _gamma(x, df / 2, 2),
        lambda tails, df: _gamma_quantile(tails, df / 2, 2),
    ),
    "t": Distribution(("df",), _t, _t_quantile, lowest=-math.inf),
    "f": Distribution(("df1", "df2"), _f, _f_quantile),
    "exponential": Distribution(("rate",), _exponential, _exponential_quantile),
    "weibull": Distribution(("shape", "scale"), _weibull, _weibull_quantile),
    "gamma": Distribution(("shape", "scale"), _gamma, _gamma_quantile),
    "beta": Distribution(("a", "b"), _beta, _beta_quantile, highest=lambda a, b: 1),
}
