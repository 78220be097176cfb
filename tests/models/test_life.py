import math

import pytest

from rpn_reliability import models


def test_life_as_in_the_book():
    result = models.life([11.12, 12.55, 13.47, 14.58], [14.58])
    estimates = (result.two_parameter_scale, result.two_parameter_location)
    assert estimates == pytest.approx((3.567, 10.407), abs=5e-4)
    assert not result.ended_by_clock
    assert models.life([1, 3], truncated_at=5).truncated_mtbf == pytest.approx(4.065, abs=5e-4)
    assert models.life([2, 3], truncated_at=5).truncated_mtbf is None


def test_life_without_failures_has_a_lower_limit():
    result = models.life([], [500, 500])
    assert result.mtbf is None
    assert result.mtbf_interval == (pytest.approx(1000 / -math.log(0.05)), None)


def test_life_with_ties_and_early_survivors():
    result = models.life([10, 10, 30], [5, 20])
    assert [share for _, share in result.survival] == pytest.approx([0.75, 0.5, 0])
    assert result.hazard_rate_mtbf == pytest.approx(2 / (2 / 40 + 1 / 20))
