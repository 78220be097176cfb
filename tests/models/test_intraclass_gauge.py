from dataclasses import astuple
from decimal import Decimal

import numpy as np
import pytest
from scipy import stats

from rpn_reliability import models
from rpn_reliability.errors import InputError
from rpn_reliability.models.intraclass_gauge import range_factor

# By hand, the mean squares are 288 of parts, 32 of operators, 8 of their interaction, 2 of repeats.
STUDY = [[0, 2, 2, 4], [10, 12, 16, 18]]
RATERS = ["AABB", "AABB"]
BY_HAND = (2**0.5, 3, 70**0.5, 9, 100 * 11**0.5 / 9, 3)


def test_a_study_worked_by_hand():
    result = models.intraclass(STUDY, raters=RATERS)
    assert astuple(result.gauge)[:6] == pytest.approx(BY_HAND)
    assert (result.icc, result.forms, result.no_gauge) == (models.intraclass(STUDY).icc, None, None)


def test_scores_may_come_in_any_order_and_a_part_may_have_none():
    result = models.intraclass([[2, 0, 4, 2], [], [10, 18, 16, 12]], raters=["BABA", "", "ABBA"])
    assert astuple(result.gauge)[:6] == pytest.approx(BY_HAND)


def test_shared_leading_digits_cost_a_gauge_nothing():
    groups = [[Decimal(10**20 + score) for score in part] for part in STUDY]
    gauge = models.intraclass(groups, raters=RATERS).gauge
    assert astuple(gauge)[:6] == pytest.approx(BY_HAND, rel=1e-12)


def test_each_negative_term_is_dropped_by_itself():
    """The operators' mean square is 0, the interaction's 8 and the repeats' 2."""
    gauge = models.intraclass([[0, 2, 2, 4], [12, 14, 10, 12]], raters=RATERS).gauge
    assert gauge.reproducibility == pytest.approx(3**0.5)


def test_a_gauge_that_repeats_exactly():
    gauge = models.intraclass([[0.1] * 6, [0.7] * 6, [0.3] * 6], raters=["AAABBB"] * 3).gauge
    assert (gauge.repeatability, gauge.reproducibility, gauge.percent_grr) == (0, 0, 0)
    assert gauge.categories is None


def test_one_score_from_each_operator_gives_the_six_forms():
    result = models.intraclass([[1, 2], [6, 4], [7, 8]], raters=["AB", "BA", "AB"])
    assert result == models.intraclass([[1, 2], [4, 6], [7, 8]], by_rater=True)


@pytest.mark.parametrize(
    ("raters", "says"),
    [
        (["AABB", "AAB"], "'B' has 1 score of part 2"),
        (["AABB", "AA"], "'B' has 0 scores of part 2"),
        (["AAABB", "AABB"], "'A' has 3 scores of part 1"),
        (["AA", "AA"], "only one operator"),
        (["AA", "BB"], "only one part"),
        (["AA", "AA", "BB"], "'B' has 1 part and 'A' has 2"),
        (["AA", "AA", "BB", "B"], "part 4 (counting in order) has 1 score"),
    ],
)
def test_an_unbalanced_study_says_what_is_short(raters, says):
    result = models.intraclass([range(len(each)) for each in raters], raters=raters)
    assert (result.gauge, result.forms) == (None, None)
    assert says in result.no_gauge


def test_raters_must_match_the_scores():
    with pytest.raises(InputError, match="shape of groups"):
        models.intraclass(STUDY, raters=["AAB", "AABBB"])


def test_the_tolerance_and_the_tests_by_hand():
    gauge = models.intraclass(STUDY, raters=RATERS, tolerance=60).gauge
    assert gauge.percent_tolerance == pytest.approx(10 * 11**0.5)
    assert [each.f for each in gauge.tests.values()] == pytest.approx([36, 4, 4])
    assert gauge.tests["operators"].p == pytest.approx(stats.f.sf(4, 1, 1))
    assert gauge.p_interaction == pytest.approx(stats.f.sf(4, 1, 4))


@pytest.mark.parametrize("tolerance", [0, -1, float("nan"), float("inf")])
def test_a_tolerance_is_a_width(tolerance):
    with pytest.raises(InputError, match="the tolerance must be"):
        models.intraclass(STUDY, raters=RATERS, tolerance=tolerance)


def test_only_an_interaction_that_is_not_there_is_pooled():
    kept = models.intraclass(STUDY, raters=RATERS, pool=True)
    assert kept == models.intraclass(STUDY, raters=RATERS)
    # The mean squares are 200, 32, 0 and 2, so the pooled one is 8 / 5.
    gauge = models.intraclass([[0, 2, 4, 6], [10, 12, 14, 16]], raters=RATERS, pool=True).gauge
    assert gauge.pooled
    assert np.square(astuple(gauge)[:3]) == pytest.approx([1.6, 30.4 / 4, 198.4 / 4])
    assert gauge.tests["operators"].p == pytest.approx(stats.f.sf(20, 1, 5))


def test_a_nested_study_by_hand():
    """The mean squares are 200 of operators, 16 of their parts, and 5 of repeats."""
    groups = [[0, 2], [9, 13], [4, 6], [13, 17]]
    gauge = models.intraclass(groups, raters=["AA", "BB", "AA", "BB"]).gauge
    assert (gauge.nested, gauge.p_interaction) == (True, None)
    assert np.square(astuple(gauge)[:3]) == pytest.approx([5, 184 / 4, 11 / 2])
    assert [each.f for each in gauge.tests.values()] == pytest.approx([16 / 5, 200 / 16])
    assert (gauge.ranges, gauge.categories) == ({"A": [2, 2], "B": [4, 4]}, 1)


def test_the_factor_of_the_control_limit_is_that_of_the_tables():
    factors = [range_factor(repeats) for repeats in (2, 3, 4, 5, 10, 25)]
    assert factors == pytest.approx([3.267, 2.575, 2.282, 2.114, 1.777, 1.541], abs=6e-4)


@pytest.mark.parametrize(("interaction", "least", "most"), [(0, 0.01, 0.1), (1, 0.85, 1)])
def test_how_often_an_interaction_is_found(rounds, interaction, least, most):
    rng, found = np.random.default_rng(1), []
    for _ in range(rounds(2000)):
        cells = rng.normal(0, 5, (10, 1, 1)) + rng.normal(0, interaction, (10, 3, 1))
        groups = (cells + rng.normal(size=(10, 3, 3))).reshape(10, 9).tolist()
        gauge = models.intraclass(groups, raters=["AAABBBCCC"] * 10).gauge
        found.append(gauge.p_interaction < 0.05)
    assert least <= np.mean(found) <= most
