import pytest

from rpn_reliability import models


def test_spec_limits_as_in_the_book():
    line = {"intercept": 20, "slope": 1.5, "sd": 4, "lower": 50, "upper": 80}
    result = models.spec_limits(**line, start=15, stop=45, step=5)
    assert [round(row.p_lower, 3) for row in result.rows] == [0.03, 0.5, 0.97, 1, 1, 1, 1]
    assert result.x_range == pytest.approx((23.42, 36.58), abs=0.005)
    falling = models.spec_limits(**line | {"slope": -1.5})
    assert falling.x_range == pytest.approx((-36.58, -23.42), abs=0.005)
    assert not models.spec_limits(**line | {"sd": 40}).can_comply
