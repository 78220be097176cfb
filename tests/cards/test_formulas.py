import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rpn_reliability.cards.keycard.formulas.arithmetic import (
    NoValueError,
    OutOfReachError,
    SenselessError,
)
from rpn_reliability.cards.keycard.formulas.functions import FUNCTIONS
from rpn_reliability.cards.keycard.formulas.parser import parse
from rpn_reliability.errors import InputError
from tests.sweeps import sampled


def value(text, **figures):
    return parse(text, figures).value(figures)


VALUES = {
    **{"1 + 2 * 3": 7, "2 * 3 ^ 2": 18, "1 + 2 ** 3 * 2": 17, "-2^2": -4, "2^3^2": 512},
    **{"2^-1": 0.5, "8 / 4 / 2": 1, "1 - 2 - 3": -4, "(-2)^3": -8, "6 ÷ 2 × 3² − .5e1": 22},
    **{"0.1 + 0.2 - 0.3": 0, "sqrt(2)^2 - 2": 0, "1 - exp(-1e-60)": 1e-60, "ln(e)": 1},
    **{"LOG(1000)": 3, "log(8, 2)": 3, "ceil(log2(8))": 3, "floor(1 / 3 * 3)": 1},
    **{"int(-2.5)": -2, "frac(-2.5)": -0.5, "round(2.5)": 3, "round(1.005, 2)": 1.01},
    **{"mod(-1, 3)": 2, "min(3, 1, 2)": 1, "max(1, 2)": 2, "abs(-2) * sign(-3)": -2},
    **{"factorial(0)": 1, "factorial(200) / factorial(199)": 200, "comb(52, 5)": 2598960},
    **{"comb(1e9, 1e9 - 1)": 1e9, "comb(2, 3)": 0, "perm(5, 2)": 20, "gamma(5)": 24},
    **{"sin(pi)": 0, "sind(30)": 0.5, "cosd(90)": 0, "tand(-45)": -1, "cos(0)": 1},
    **{"sin(4)": math.sin(4), "cos(-9)": math.cos(9), "atan2d(1, -1)": 135, "asind(1)": 90},
    **{"degrees(acos(0))": 90, "sin(radians(90))": 1, "tanh(1)": math.tanh(1)},
    **{"if(1 < 2 <= 2, 5, 1 / 0)": 5, "if(1 != 1, 5, 6)": 6},
    **{"1 - normal_cdf(10)": 7.61985302416e-24, "binomial_quantile(0.5, 3, 0.5)": 1},
    **{"t_quantile(0.5, 3)": 0, "binomial_quantile(1, 7, 0.5)": 7, "poisson_cdf(0, 0)": 1},
}


@pytest.mark.parametrize("text", VALUES)
def test_values(text):
    assert value(text) == pytest.approx(VALUES[text], rel=1e-12, abs=0)


def test_an_input_may_have_any_name():
    figures = {"lambda": 2.0, "λ": 3.0, "e": 5.0, "gamma": 4.0}
    assert value("lambda * λ * e * gamma(gamma)", **figures) == 180


@pytest.mark.parametrize(
    ("name", "ours", "theirs", "arguments"),
    [
        ("normal", "3, 2", "norm", (3, 2)),
        ("binomial", "40, 0.3", "binom", (40, 0.3)),
        ("poisson", "6.5", "poisson", (6.5,)),
        ("chi2", "7", "chi2", (7,)),
        ("t", "5", "t", (5,)),
        ("f", "4, 9", "f", (4, 9)),
        ("exponential", "0.25", "expon", (0, 4)),
        ("weibull", "1.5, 20", "weibull_min", (1.5, 0, 20)),
        ("gamma", "2.5, 3", "gamma", (2.5, 0, 3)),
        ("beta", "2, 5", "beta", (2, 5)),
    ],
)
def test_distributions_match_scipy_stats(name, ours, theirs, arguments):
    from scipy import stats

    reference = getattr(stats, theirs)(*arguments)
    for chance in (1e-6, 0.05, 0.4, 0.9, 0.999999):
        x = float(reference.ppf(chance))
        assert value(f"{name}_quantile({chance}, {ours})") == pytest.approx(x, rel=1e-8)
        assert value(f"{name}_cdf(x, {ours})", x=x) == pytest.approx(reference.cdf(x), rel=1e-10)
    assert value(f"{name}_cdf(-1, {ours})") == pytest.approx(reference.cdf(-1))


@pytest.mark.parametrize(
    ("error", "texts"),
    [
        (NoValueError, "1/0 0/0 ln(0) log(-1) sqrt(-1) 0^0 0^-1 (-8)^.5 asin(2) tand(90) 10^400"),
        (NoValueError, "factorial(-1) factorial(1.5) gamma(0) mod(1,0) normal_quantile(1)"),
        (SenselessError, "normal_quantile(2) binomial_cdf(1,2.5,.5) weibull_cdf(1,0,1)"),
        (OutOfReachError, "9^9^9^9 factorial(1e9) comb(1e9,5e8) exp(1e99) poisson_cdf(1,1e99)"),
    ],
)
def test_formulas_without_a_value(error, texts):
    for text in texts.split():
        with pytest.raises(ArithmeticError) as raised:
            value(text)
        assert raised.type is error, text


REFUSALS = {
    "mtfb": "nearest: mtbf",
    "r1": "nearest: R1",
    "sqr(2)": "nearest: sqrt",
    "norm_cdf(2)": "nearest: normal_cdf",
    "sqrt": r"the function is sqrt\(x\)",
    "sqrt(1, 2)": "is given 2 arguments",
    "normal_cdf(1, 2)": r"normal_cdf\(x, mean, sd\)",
    "if(1 > 2, 3)": "three arguments",
    "if(1, 2, 3)": "must compare",
    "2 mtbf": "operator such as",
    "mtbf(2)": "operator such as",
    "(1": "never closed",
    "1)": "closes no bracket",
    "1 +": "it ends",
    " ": "empty",
    "0,5": "decimal point",
    "3!": "factorial",
    "1 < 2": "comparison belongs",
    "mtbf.real": "cannot follow",
    "print(mtbf)": "unknown function",
    "'text'": "a number or a name is needed",
    "1e9999": "three digits",
    "(" * 31 + "1" + ")" * 31: "30 levels",
    "-" * 900 + "1": "30 levels",
    "1+" * 500 + "1": "1,000 characters",
}


@pytest.mark.parametrize("text", REFUSALS, ids=lambda text: text[:20])
def test_refusals(text):
    with pytest.raises(InputError, match=REFUSALS[text]):
        parse(text, ["mtbf"])


def test_the_limits_themselves_are_allowed():
    assert value("abs(" * 30 + "1" + ")" * 30) == 1
    assert value("1+" * 499 + "10") == 509


@given(st.lists(st.sampled_from([*"+-*/^(),<.12x ", "if(", "ln(", "1e99"])).map("".join))
def test_any_text_is_refused_or_worked_out(text):
    try:
        assert math.isfinite(value(text, x=2.0))
    except (InputError, NoValueError, OutOfReachError) as error:
        assert str(error)


EXTREMES = st.sampled_from(["0", "1", "-1", ".5", "7", "1e-99", "1e12", "-1e99", "1e999", "1e-999"])


@pytest.mark.parametrize("name", FUNCTIONS)
@settings(max_examples=sampled(15))
@given(st.lists(EXTREMES, min_size=3, max_size=3))
def test_every_function_survives_extreme_figures(name, figures):
    count = next(n for n in (3, 2, 1) if n in FUNCTIONS[name].counts)
    try:
        assert math.isfinite(value(f"{name}({', '.join(figures[:count])})"))
    except (NoValueError, OutOfReachError) as error:
        assert str(error)
