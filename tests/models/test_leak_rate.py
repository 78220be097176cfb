import pytest
from hypothesis import given
from hypothesis import strategies as st

from rpn_reliability import models
from rpn_reliability.models.leak_rate_model import LeakTest


@given(st.floats(-10, -4), st.floats(0.01, 20))
def test_both_leaks_give_the_reading(exponent, volume):
    test = {"bomb_time": 3600, "dwell_time": 300, "volume": volume, "pressure": 3}
    result = models.leak_rate(measured=10**exponent, **test)
    if result.leak_rate is None:
        assert result.largest_reading < 10**exponent
    else:
        readings = map(LeakTest(**test).reading, (result.leak_rate, result.gross_leak_rate))
        assert list(readings) == pytest.approx([10**exponent] * 2, rel=1e-10, abs=0)
        assert result.leak_rate < result.gross_leak_rate
