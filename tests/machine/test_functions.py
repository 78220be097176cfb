"""The floating-point fast paths round as exact decimal arithmetic does."""

from decimal import Decimal, localcontext

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rpn_reliability.machine.numeric import functions, trigonometry
from rpn_reliability.machine.numeric.arithmetic import EXACT, WIDE, certified
from tests.support import pressed


def numbers(least, most):
    digits = st.integers(10**9, 10**10 - 1)
    return st.builds(lambda d, e: Decimal(d).scaleb(e - 9), digits, st.integers(least, most))


near_one = st.integers(-1000, 1000).map(lambda n: 1 + Decimal(n).scaleb(-9))


@settings(max_examples=400)
@given(numbers(-99, 99) | near_one, numbers(-12, 1), st.sampled_from([1, -1]))
def test_logarithms_and_powers(y, x, sign):
    x *= sign
    with localcontext(WIDE):
        assert functions.ln(y) == +EXACT.ln(y)
        assert functions.log(y) == +EXACT.log10(y)
        assert functions.exp(x) == +EXACT.exp(x)
        if abs(x * y.log10()) < 99:
            assert functions.power(y, x) == +EXACT.power(y, x)


@settings(max_examples=300)
@given(numbers(-20, 9), numbers(-20, 9), st.sampled_from(["DEG", "RAD", "GRD"]))
def test_trigonometry_is_the_same_without_its_fast_path(y, x, mode):
    def results():
        circular = (trigonometry.sin, trigonometry.cos, trigonometry.tan)
        return [f(y, mode) for f in circular] + [trigonometry.bearing(y, -x, mode)]

    with localcontext(WIDE), pytest.MonkeyPatch.context() as patch:
        quick = results()
        patch.setattr(trigonometry, "certified", lambda *_: None)
        assert results() == quick


def test_a_value_near_a_tie_is_not_certified():
    assert certified(1.0000000005, 1e-15) is None
    assert certified(1.0000000004, 1e-15) == 1


def test_an_exact_tie_rounds_away_from_zero():
    assert pressed("5 15 y^x")["x"] == "3.051757813e10"
